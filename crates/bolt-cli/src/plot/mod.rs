//! SVG plots, and the look that they share.

#[cfg(feature = "bench")]
mod run_against_run;
#[cfg(feature = "bench")]
mod solved;
mod tradeoff;

use std::path::Path;

use plotters::chart::MeshStyle;
use plotters::coord::Shift;
use plotters::prelude::*;

#[cfg(feature = "bench")]
pub(crate) use self::run_against_run::{Pair, run_against_run};
#[cfg(feature = "bench")]
pub(crate) use self::solved::solved_against_time;
pub(crate) use self::tradeoff::tradeoff;
use crate::failure::{Failure, Result};
use crate::output;
use crate::text::{printable, shortened};

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

const TITLE: (&str, u32) = ("sans-serif", 22);
const TEXT: (&str, u32) = ("sans-serif", 16);
const GRID: RGBColor = RGBColor(225, 225, 225);
const GREY: RGBColor = RGBColor(120, 120, 120);
/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
/// The height of one entry of the legend.
const LEGEND_PITCH: u32 = 22;

/// Saves a chart of `size` with a legend below it, where it covers no data.
fn save(
    path: &Path,
    (width, height): (u32, u32),
    legend: &[(RGBColor, String)],
    draw: impl FnOnce(&Canvas<'_>) -> Drawn,
) -> Result {
    let mut svg = String::new();
    let size = (width, height + LEGEND_PITCH * legend.len() as u32 + 10);
    let paint = |svg: &mut String| {
        let canvas = SVGBackend::with_string(svg, size).into_drawing_area();
        canvas.fill(&WHITE)?;
        let (chart, below) = canvas.split_vertically(height);
        draw(&chart)?;
        for ((colour, name), y) in legend.iter().zip((0..).step_by(LEGEND_PITCH as usize)) {
            below.draw(&Circle::new((90, y + 8), 5, colour.filled()))?;
            below.draw(&Text::new(label(name), (104, y + 2), TEXT))?;
        }
        canvas.present()
    };
    paint(&mut svg).map_err(|error| Failure::at(path, format!("cannot draw: {error}")))?;
    output::save(Some(path), |file| file.write_all(svg.as_bytes()))
}

/// A chart with a title and room for the labels of both axes.
fn frame<'a, 'b>(canvas: &'a Canvas<'b>, title: &str) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut frame = ChartBuilder::on(canvas);
    frame.caption(title, TITLE).margin(15).margin_right(30).x_label_area_size(50).y_label_area_size(70);
    frame
}

/// The grid and the lettering of every chart.
fn styled<'m, 'a, 'b, X, Y, B>(mesh: &'m mut MeshStyle<'a, 'b, X, Y, B>) -> &'m mut MeshStyle<'a, 'b, X, Y, B>
where
    X: Ranged,
    Y: Ranged,
    B: DrawingBackend,
{
    mesh.max_light_lines(1).light_line_style(TRANSPARENT).bold_line_style(GRID).label_style(TEXT)
}

/// A name as text in a plot. The back end escapes markup, but not control characters.
fn label(name: &str) -> String {
    printable(&shortened(name, 70))
}

/// The times that a logarithmic axis can show. A result file may hold any number.
#[cfg(feature = "bench")]
fn plottable(seconds: f64) -> f64 {
    seconds.clamp(1e-6, 1e9)
}

/// Whole powers of ten around `times`.
#[cfg(feature = "bench")]
fn decades(times: impl Iterator<Item = f64> + Clone) -> std::ops::Range<f64> {
    let exponents = times.map(|seconds| plottable(seconds).log10());
    let low = exponents.clone().reduce(f64::min).unwrap_or(-3.0).floor();
    let high = exponents.reduce(f64::max).unwrap_or(0.0).floor() + 1.0;
    // A little lower, or rounding drops the first label.
    0.9 * 10_f64.powf(low)..10_f64.powf(high)
}

/// A number on an axis, without the noise of binary fractions.
fn tick(value: &f64) -> String {
    format!("{value:.6}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
