//! Infinite traces: a prefix, and a loop that repeats for ever.

use crate::Trace;
use crate::trace::bit;

/// Where a lasso loops back to, and the shortest way to write the same infinite word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loop {
    pub(crate) start: usize,
    /// The normal form, with the shortest loop and the earliest start, is a prefix of the steps.
    pub(crate) normal_start: usize,
    pub(crate) normal_len: usize,
}

impl Loop {
    pub(crate) fn new(trace: &Trace, start: usize) -> Self {
        let agree = |one: usize, other: usize| {
            trace.columns().all(|(_, column)| bit(column, one) == bit(column, other))
        };
        let steps = trace.len() - start;
        let repeats_after = |&period: &usize| {
            steps.is_multiple_of(period)
                && (start + period..trace.len()).all(|step| agree(step - period, step))
        };
        let period = (1..steps).find(repeats_after).unwrap_or(steps);
        let normal_start = (1..=start).rfind(|&step| !agree(step - 1, step - 1 + period)).unwrap_or(0);
        Self { start, normal_start, normal_len: normal_start + period }
    }
}
