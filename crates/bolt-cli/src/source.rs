//! Where a command gets its traces: from files, or from a caller that has them in memory.

use std::borrow::Cow;

use bolt::io::{Dataset, Origin};
use bolt::{OperatorSet, Sample};

/// What a command works on.
#[derive(Debug)]
pub struct Traces<'a> {
    /// The traces, with the propositions of their attributes.
    pub sample: Cow<'a, Sample>,
    /// The operators that the input allows, if it lists any.
    pub operators: Option<OperatorSet>,
    /// The traces before thresholds were chosen, if they have attributes. Each fold chooses its own.
    pub bare: Option<Cow<'a, Dataset>>,
    /// As [`Dataset::suggested_prefix`].
    pub suggested_prefix: Option<usize>,
}

/// Traces that may go on, with what is known of where they came from.
#[derive(Debug)]
pub enum Located<'a> {
    /// They were read with their origins.
    Read(Box<Dataset>),
    /// They have no origins.
    Listed {
        /// The traces.
        sample: Cow<'a, Sample>,
        /// Whether each step gave every proposition a value.
        has_rows: bool,
    },
}

impl Located<'_> {
    pub(crate) fn sample(&self) -> &Sample {
        match self {
            Self::Read(dataset) => dataset.sample(),
            Self::Listed { sample, .. } => sample,
        }
    }

    pub(crate) fn origin(&self, trace: usize, step: usize) -> Option<Origin<'_>> {
        if let Self::Read(dataset) = self { dataset.origin(trace, step) } else { None }
    }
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

    /// As [`Source::traces`], with thresholds from all traces, and the origin of each step if it has one.
    ///
    /// # Errors
    ///
    /// As [`Source::traces`].
    fn located(&self, propositions: &[String]) -> Result<Located<'_>, String>;
}
