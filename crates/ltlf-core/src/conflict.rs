//! Traces that are in both classes.

use fxhash::FxHashMap;

use crate::{Label, Sample, Trace};

/// A trace that is in both classes, so that no formula classifies all its copies rightly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    positive: Vec<usize>,
    negative: Vec<usize>,
}

impl Conflict {
    /// The indices of the positive copies: at least one, in ascending order.
    pub fn positive(&self) -> &[usize] {
        &self.positive
    }

    /// The indices of the negative copies: at least one, in ascending order.
    pub fn negative(&self) -> &[usize] {
        &self.negative
    }

    /// The number of copies that even the best formula gets wrong.
    pub fn unavoidable_errors(&self) -> usize {
        self.positive.len().min(self.negative.len())
    }
}

impl Sample {
    /// The traces that are in both classes, in order of their first positive copy.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut copies: FxHashMap<&Trace, Conflict> = FxHashMap::default();
        for (index, (label, trace)) in self.iter().enumerate() {
            let entry =
                copies.entry(trace).or_insert(Conflict { positive: Vec::new(), negative: Vec::new() });
            match label {
                Label::Positive => entry.positive.push(index),
                Label::Negative => entry.negative.push(index),
                Label::Unlabelled => {}
            }
        }
        let mut conflicts: Vec<_> =
            copies.into_values().filter(|copies| copies.unavoidable_errors() > 0).collect();
        conflicts.sort_unstable_by_key(|conflict| conflict.positive[0]);
        conflicts
    }
}
