//! The plot of errors against formula size.

use std::path::Path;

use bolt::{Answer, Confusion};
use plotters::prelude::*;

use super::{COLOURS, GREY, frame, save, styled, tick};
use crate::failure::Result;

/// `answers` are in order of size.
pub(crate) fn tradeoff(path: &Path, answers: &[Answer]) -> Result {
    let wrong = |accuracy: Option<f64>| accuracy.map(|rate| 100.0 * (1.0 - rate));
    let curve = |confusion: fn(&Answer) -> Option<Confusion>| -> Vec<(usize, f64)> {
        answers
            .iter()
            .filter_map(|answer| Some((answer.size(), wrong(confusion(answer)?.accuracy())?)))
            .collect()
    };
    let curves = [curve(|answer| Some(answer.confusion())), curve(Answer::holdout)];
    let judged_on = answers.first().map(|answer| answer.holdout().unwrap_or(answer.confusion()));
    let baseline = wrong(judged_on.and_then(|confusion| confusion.majority_baseline()));
    let highest = curves.iter().flatten().map(|point| point.1).chain(baseline).fold(1.0, f64::max);
    let right = answers.last().map_or(1, Answer::size) + 1;

    let mut legend = vec![(COLOURS[0], "traces learned from".to_owned())];
    legend.extend(curves[1].first().map(|_| (COLOURS[1], "traces held out".to_owned())));
    legend.extend(baseline.map(|_| (GREY, "always answering the larger class".to_owned())));
    save(path, (760, 460), &legend, |canvas| {
        let mut chart = frame(canvas, "The best formula at each size")
            .build_cartesian_2d(0..right, 0.0..highest * 1.08)?;
        styled(&mut chart.configure_mesh())
            .x_desc("formula size")
            .y_desc("misclassified traces (%)")
            .y_label_formatter(&tick)
            .draw()?;
        if let Some(level) = baseline {
            chart.draw_series(DashedLineSeries::new(
                [(0, level), (right, level)],
                6,
                4,
                GREY.stroke_width(2),
            ))?;
        }
        for (points, colour) in curves.iter().zip(COLOURS) {
            // A formula stays the best until the next point's size, so the line is a staircase.
            let ends = points.iter().skip(1).map(|point| point.0).chain([right]);
            let stairs =
                points.iter().zip(ends).flat_map(|(&(size, errors), end)| [(size, errors), (end, errors)]);
            chart.draw_series(LineSeries::new(stairs, colour.stroke_width(2)))?;
            chart.draw_series(points.iter().map(|&point| Circle::new(point, 4, colour.filled())))?;
        }
        Ok(())
    })
}
