//! The formula that a `.trace` file says its traces were made from. It shows whether they are meant as finite.

use ltlf_core::{Formula, Label, Operator, Sample, Trace};

/// A longer formula is not looked at, since it would take longer than reading the file.
const MOST_BYTES: usize = 1000;

/// Whether one of the formulas on `line` fits the labels of the finite `traces`, and none fits them as lassos that
/// loop back to their start.
pub(super) fn fits_only_finite(line: &str, names: &[String], traces: &[Trace], labels: &[Label]) -> bool {
    let written: Vec<&str> = line.split(';').filter(|_| line.len() <= MOST_BYTES).collect();
    // Tools disagree on whether their `X` is strong.
    let formulas: Vec<Formula> = [Operator::StrongNext, Operator::WeakNext]
        .into_iter()
        .flat_map(|next| {
            written.iter().filter_map(move |text| prefix(text, next).or_else(|| text.parse().ok()))
        })
        .collect();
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

/// A formula such as `G(->(x1,F(x0)))`. Its brackets and commas say nothing that the order does not.
fn prefix(text: &str, next: Operator) -> Option<Formula> {
    let mut operands: Vec<Formula> = Vec::new();
    for word in text.rsplit(['(', ')', ',', ' ']).filter(|word| !word.is_empty()) {
        let formula: Formula = match if word == "X" { Ok(next) } else { word.parse() } {
            Ok(operator) => {
                let own: Vec<Formula> = operands.split_off(operands.len().checked_sub(operator.arity())?);
                Formula::apply(operator, own.into_iter().rev()).ok()?
            }
            Err(_) if word.starts_with(char::is_alphabetic) => Formula::proposition(word),
            Err(_) => return None,
        };
        operands.push(formula);
    }
    operands.pop().filter(|_| operands.is_empty())
}
