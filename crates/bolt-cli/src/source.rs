//! Where a command gets its traces: from files, or from a caller that has them in memory.

use std::borrow::Cow;

use bolt::{OperatorSet, Sample};

/// What a command works on.
#[derive(Debug)]
pub struct Traces<'a> {
    /// The traces, with the propositions of their attributes.
    pub sample: Cow<'a, Sample>,
    /// The operators that the input allows, if it lists any.
    pub operators: Option<OperatorSet>,
}

/// Gives a command its traces.
pub trait Source {
    /// The traces, for formulas over `propositions`, which may compare attributes. `learned_from` is called
    /// once, before thresholds are chosen: they come from the traces that it picks, or else from all.
    ///
    /// # Errors
    ///
    /// What to tell the user, if the traces cannot be read.
    fn traces(
        &self,
        propositions: &[String],
        learned_from: impl FnOnce(&Sample) -> Option<Vec<usize>>,
    ) -> Result<Traces<'_>, String>;
}
