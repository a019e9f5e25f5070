//! The plot of tasks solved against time.

use std::path::Path;

use plotters::prelude::*;

use super::{COLOURS, decades, frame, plottable, save, styled, tick};
use crate::failure::Result;

/// Each run is a name and the seconds of its solved tasks. `tasks` is the most that a run has.
pub(crate) fn solved_against_time(path: &Path, runs: &[(String, Vec<f64>)], tasks: usize) -> Result {
    let span = decades(runs.iter().flat_map(|run| run.1.iter().copied()));
    let colours = COLOURS.into_iter().cycle();
    let legend: Vec<_> = colours
        .clone()
        .zip(runs)
        .map(|(colour, (name, times))| (colour, format!("{} solved: {name}", times.len())))
        .collect();
    save(path, (760, 460), &legend, |canvas| {
        let mut chart = frame(canvas, "Tasks solved against time")
            .build_cartesian_2d(span.clone().log_scale(), 0..tasks + tasks.div_ceil(25).max(1))?;
        styled(&mut chart.configure_mesh())
            .x_desc("seconds for a task")
            .y_desc("tasks solved within that time")
            .x_label_formatter(&tick)
            .draw()?;
        for ((_, times), colour) in runs.iter().zip(colours) {
            let mut times: Vec<_> = times.iter().copied().map(plottable).collect();
            times.sort_by(f64::total_cmp);
            let rises =
                times.iter().enumerate().flat_map(|(before, &time)| [(time, before), (time, before + 1)]);
            let stairs = [(span.start, 0)].into_iter().chain(rises).chain([(span.end, times.len())]);
            chart.draw_series(LineSeries::new(stairs, colour.stroke_width(2)))?;
        }
        Ok(())
    })
}
