//! Where a command gets its traces: from files, or from a caller that has them in memory.

use std::borrow::Cow;

use bolt::io::{Dataset, Origin, Reader};
use bolt::rules::RuleSet;
use bolt::{OperatorSet, Sample};

use crate::note::Note;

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

    /// The settings that rules mined from these traces should remember.
    fn to_remember(&self) -> Vec<(&'static str, String)>;

    /// The traces as `rules` remember reading theirs, and the notes on that which are yet to be told. There are none
    /// if that is how they are read anyway.
    ///
    /// # Errors
    ///
    /// As [`Source::traces`].
    fn as_remembered(
        &self,
        rules: &RuleSet,
        keeps_origins: bool,
    ) -> Result<Option<(Dataset, Vec<String>)>, String>;
}

/// `reader`, with the settings that `rules` remember where it has none of its own.
///
/// # Errors
///
/// What to tell the user, if the rules name a setting that there is not.
pub fn remembering(reader: Reader, rules: &RuleSet) -> Result<Reader, String> {
    reader
        .with_remembered(rules.reading())
        .map_err(|error| format!("under \"reading\" in the rules: {error}"))
}

/// The traces of `source` to check `rules` on, and notes on how they were read.
pub(crate) fn sample_for<'a>(
    source: &'a impl Source,
    rules: &RuleSet,
) -> Result<(Cow<'a, Sample>, Vec<Note>), String> {
    Ok(match source.as_remembered(rules, false)? {
        Some((dataset, notes)) => {
            (Cow::Owned(dataset.into_sample()), notes.iter().map(Note::warning).collect())
        }
        None => (source.traces(rules.formula().propositions(), |_| None)?.sample, Vec::new()),
    })
}

/// As [`sample_for`], with the origin of each step.
pub(crate) fn located_for<'a>(
    source: &'a impl Source,
    rules: &RuleSet,
) -> Result<(Located<'a>, Vec<Note>), String> {
    Ok(match source.as_remembered(rules, true)? {
        Some((dataset, notes)) => {
            (Located::Read(Box::new(dataset)), notes.iter().map(Note::warning).collect())
        }
        None => (source.located(rules.formula().propositions())?, Vec::new()),
    })
}
