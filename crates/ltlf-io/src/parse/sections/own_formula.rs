//! The formula that a `.trace` file says its traces were made from. It shows whether they are meant as finite.

use ltlf_core::{Formula, Label, Sample, Trace};

/// A longer formula is not looked at, since it would take longer than reading the file.
const MOST_BYTES: usize = 1000;

/// Whether one of the formulas on `line` fits the labels of the finite `traces`, and none fits them as lassos that
/// loop back to their start.
pub(super) fn fits_only_finite(line: &str, names: &[String], traces: &[Trace], labels: &[Label]) -> bool {
    // Tools disagree on whether their `X` is strong.
    let readings = |text: &str| [text.replace("X(", "X[!]("), text.to_owned()];
    let written = line.split(';').filter(|_| line.len() <= MOST_BYTES).flat_map(readings);
    let formulas: Vec<Formula> = written.filter_map(|text| text.parse().ok()).collect();
    let fits = |is_infinite: bool| {
        let Ok(mut sample) = Sample::new(names) else { return false };
        let mut pairs = labels.iter().zip(traces.iter().cloned());
        pairs.all(|(&label, trace)| {
            sample.push(label, if is_infinite { trace.with_loop(0) } else { trace }).is_ok()
        }) && formulas
            .iter()
            .any(|formula| formula.confusion(&sample).is_ok_and(|confusion| confusion.errors() == 0))
    };
    !formulas.is_empty() && !fits(true) && fits(false)
}
