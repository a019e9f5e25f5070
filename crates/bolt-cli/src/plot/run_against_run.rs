//! The plot of one run's time for each task against another's.

use std::cmp::Ordering;
use std::path::Path;

use plotters::prelude::*;

use super::{COLOURS, GREY, decades, frame, label, plottable, save, styled, tick};
use crate::failure::Result;

/// One task in two runs. A size is `None` if the task was not solved.
pub(crate) struct Pair {
    pub(crate) seconds: [f64; 2],
    pub(crate) sizes: [Option<usize>; 2],
}

/// What a point's colour says, in the order of [`Pair::class`].
const CLASSES: [(RGBColor, &str); 6] = [
    (GREY, "formulas of the same size"),
    (COLOURS[0], "smaller formula in B"),
    (COLOURS[1], "smaller formula in A"),
    (COLOURS[2], "solved only in B"),
    (COLOURS[3], "solved only in A"),
    (COLOURS[6], "solved in neither"),
];

impl Pair {
    fn class(&self) -> usize {
        match self.sizes {
            [Some(a), Some(b)] => match b.cmp(&a) {
                Ordering::Equal => 0,
                Ordering::Less => 1,
                Ordering::Greater => 2,
            },
            [None, Some(_)] => 3,
            [Some(_), None] => 4,
            [None, None] => 5,
        }
    }
}

pub(crate) fn run_against_run(path: &Path, [a, b]: [&str; 2], pairs: &[Pair]) -> Result {
    let span = decades(pairs.iter().flat_map(|pair| pair.seconds));
    let members = |class| pairs.iter().filter(move |pair| pair.class() == class);
    let entry = |(class, (colour, meaning))| {
        members(class).next().map(|_| (colour, format!("{meaning} ({})", members(class).count())))
    };
    let legend: Vec<_> = CLASSES.into_iter().enumerate().filter_map(entry).collect();
    save(path, (660, 640), &legend, |canvas| {
        let mut chart = frame(canvas, "Time per task: B is faster below the diagonal")
            .build_cartesian_2d(span.clone().log_scale(), span.clone().log_scale())?;
        styled(&mut chart.configure_mesh())
            .x_desc(label(&format!("seconds in A: {a}")))
            .y_desc(label(&format!("seconds in B: {b}")))
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .draw()?;
        chart.draw_series(LineSeries::new([(span.start, span.start), (span.end, span.end)], BLACK))?;
        for (class, (colour, _)) in CLASSES.into_iter().enumerate() {
            let points = members(class).map(|pair| pair.seconds.map(plottable));
            chart.draw_series(points.map(|[x, y]| Circle::new((x, y), 4, colour.mix(0.7).filled())))?;
        }
        Ok(())
    })
}
