//! Which names constrain each other, and the values on which each of them holds.

use std::ops::Range;

use fxhash::FxHashMap;
use ltlf_core::unstable::{Condition, Relation, canonical};

#[derive(PartialEq, Eq, Hash)]
enum Subject<'a> {
    Events,
    Attribute(&'a str),
    Alone(usize),
}

/// The names of each variable.
pub(crate) fn groups(comparisons: &[Option<(&str, Condition)>], is_events: bool) -> Vec<Vec<usize>> {
    let is_ordered = |attribute: &str| {
        comparisons
            .iter()
            .any(|other| matches!(other, Some((name, Condition::Compares(..))) if *name == attribute))
    };
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut numbers: FxHashMap<Subject, usize> = FxHashMap::default();
    for (name, comparison) in comparisons.iter().enumerate() {
        let subject: Subject = match *comparison {
            // Which number `1,000` or `5%` is, if any, depends on how the log is read.
            Some((attribute, Condition::Is(text)))
                if number(text).is_none()
                    && text.contains(|c: char| c.is_ascii_digit())
                    && is_ordered(attribute) =>
            {
                Subject::Alone(name)
            }
            Some((attribute, _)) => Subject::Attribute(attribute),
            None if is_events => Subject::Events,
            None => Subject::Alone(name),
        };
        let group: usize = *numbers.entry(subject).or_insert(groups.len());
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(name);
    }
    groups
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The values on which each of the conditions on one attribute holds.
///
/// All that the attribute can be is laid on a line: missing, then each text, then the numbers in order. A
/// number has a place for each of its spellings, since `= 5` asks for one, and a place for all others. The
/// values are the pieces into which the conditions cut that line.
pub(crate) fn ranges(conditions: &[Condition]) -> Vec<Range<usize>> {
    let bound = |condition: &Condition| match *condition {
        Condition::Is(text) => number(text),
        Condition::Compares(_, bound) => Some(bound),
    };
    let mut bounds: Vec<f64> = conditions.iter().filter_map(bound).collect();
    bounds.sort_by(f64::total_cmp);
    let stride: usize = conditions.len() + 2;
    let (bottom, top): (usize, usize) = (stride, (bounds.len() + 2) * stride);
    let place = |bound: f64| bottom + 1 + stride * bounds.partition_point(|&other| other < bound);
    let mut texts: FxHashMap<&str, usize> = FxHashMap::default();
    let on_line = |condition: &Condition<'_>, spelling: usize| match *condition {
        Condition::Is(text) => {
            let start: usize = number(text).map_or(0, place) + 1 + spelling;
            start..start + 1
        }
        Condition::Compares(Relation::Below, bound) => bottom..place(bound),
        Condition::Compares(Relation::AtMost, bound) => bottom..place(bound) + stride - 1,
        Condition::Compares(Relation::AtLeast, bound) => place(bound)..top,
        Condition::Compares(Relation::Above, bound) => place(bound) + stride - 1..top,
    };
    let mut spans: Vec<Range<usize>> = Vec::new();
    for condition in conditions {
        let text: &str = if let Condition::Is(text) = condition { canonical(text) } else { "" };
        let fresh: usize = texts.len();
        spans.push(on_line(condition, *texts.entry(text).or_insert(fresh)));
    }
    let mut cuts: Vec<usize> = spans.iter().flat_map(|span| [span.start, span.end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let value = |cut: usize| 1 + cuts.partition_point(|&other| other < cut);
    spans.iter().map(|span| value(span.start)..value(span.end)).collect()
}
