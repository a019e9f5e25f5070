//! What can go wrong in naming or generating a task.

use std::ops::RangeInclusive;

use ltlf_core::{Label, SampleError};

use crate::{Family, Parameter};

/// Why a task, a sampler or a sample could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// A parameter is too small or too large, by itself or for the other parameters.
    #[error("{parameter} must be from {} to {} here, not {value}", allowed.start(), allowed.end())]
    #[non_exhaustive]
    OutOfRange {
        /// The parameter.
        parameter: Parameter,
        /// The value it was given.
        value: usize,
        /// The values it may have.
        allowed: RangeInclusive<usize>,
    },
    /// A setting was given to a kind of task that does not have it.
    #[error("{} tasks have no {setting} parameter", family.map_or("formula", Family::name))]
    #[non_exhaustive]
    Inapplicable {
        /// The name of a [`Parameter`], or `pattern` or `lassos`.
        setting: &'static str,
        /// The task's family, or `None` for a task from a formula.
        family: Option<Family>,
    },
    /// The share of labels to flip is not from 0 to 1.
    #[error("noise must be from 0 to 1, not {0}")]
    InvalidNoise(f64),
    /// More distinct traces were asked for than exist.
    #[error(
        "{requested} distinct {} traces of length {length} were asked for, and only {available} can be drawn",
        if *label == Label::Positive { "positive" } else { "negative" }
    )]
    #[non_exhaustive]
    NotEnoughTraces {
        /// The class that is short of traces.
        label: Label,
        /// The length of the traces.
        length: usize,
        /// How many were asked for.
        requested: usize,
        /// How many exist, less any that had to be avoided.
        available: usize,
    },
    /// The formula's automaton needs more decision-diagram nodes than allowed, or more work than
    /// goes with that many.
    #[error(
        "the formula's automaton passes the limit of {max_nodes} nodes; raise it or use a smaller formula"
    )]
    #[non_exhaustive]
    AutomatonTooLarge {
        /// The limit in force.
        max_nodes: usize,
    },
    /// Counting the traces of this length would take too much memory or work.
    #[error(
        "counting the traces of length {length} in an automaton of {states} states passes the limit on \
         memory or work; use shorter traces or a smaller formula"
    )]
    #[non_exhaustive]
    CountsTooLarge {
        /// The length of the traces.
        length: usize,
        /// The number of states of the automaton.
        states: usize,
    },
    /// The traces asked for would take too much memory.
    #[error("the sample would take more than {max_mebibytes} MiB; ask for fewer or shorter traces")]
    #[non_exhaustive]
    SampleTooLarge {
        /// The limit.
        max_mebibytes: u64,
    },
    /// Every random conjunction that was tried has too few positive or negative traces.
    #[error(
        "none of {attempts} random conjunctions has enough traces; use fewer conjuncts or more propositions"
    )]
    #[non_exhaustive]
    NoUsableConjunction {
        /// How many were tried.
        attempts: usize,
    },
    /// No further rule was found that leaves traces of both classes and makes no rule idle.
    #[error(
        "only {found} rules were found that all matter; use fewer rules, more propositions or longer traces"
    )]
    #[non_exhaustive]
    TooManyRules {
        /// How many were found.
        found: usize,
    },
    /// Random walks kept meeting the same traces of a rule-based family, or the same lassos.
    #[error(
        "{requested} distinct {} traces were asked for, and only {found} were found; use longer traces or more propositions",
        if *label == Label::Positive { "positive" } else { "negative" }
    )]
    #[non_exhaustive]
    TracesExhausted {
        /// The class that is short of traces.
        label: Label,
        /// How many were asked for.
        requested: usize,
        /// How many were found.
        found: usize,
    },
    /// Fresh traces were asked of a task that no formula generated.
    #[error("a Hamming task has no generating formula to draw fresh traces from")]
    NoFormula,
    /// The propositions do not make a sample: one is named twice.
    #[error(transparent)]
    Sample(#[from] SampleError),
}

/// Text that names no [`Family`], [`Pattern`](crate::Pattern) or [`Parameter`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {kind} {name:?}; expected one of {expected}")]
pub struct UnknownName {
    kind: &'static str,
    name: String,
    expected: String,
}

impl UnknownName {
    /// The member of `all` that is called `name`.
    pub(crate) fn look_up<T: Copy>(
        kind: &'static str,
        all: &[T],
        name_of: fn(T) -> &'static str,
        name: &str,
    ) -> Result<T, Self> {
        all.iter().copied().find(|&member| name_of(member) == name).ok_or_else(|| {
            let names: Vec<_> = all.iter().copied().map(name_of).collect();
            Self { kind, name: name.to_owned(), expected: names.join(", ") }
        })
    }

    /// The text that was not understood.
    pub fn name(&self) -> &str {
        &self.name
    }
}
