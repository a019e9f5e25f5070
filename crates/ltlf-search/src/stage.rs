//! The stages of a search, and what each did.

use std::fmt;
use std::time::Duration;

/// One way of finding formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Stage {
    /// What needs no search: the formula to start from, a constant, or a formula of a few nodes.
    Start,
    /// Enumeration by size. It gives the lower bound.
    Exact,
    /// Boolean Set Cover.
    Cover,
    /// Beam search for sequential patterns.
    Chains,
    /// Equivalences that hold all along a class of very few traces.
    Invariants,
    /// Simulated annealing.
    Anneal,
    /// Annealing that keeps an answer fitting while it makes it smaller.
    Shrink,
    /// The decision tree over single steps, which always fits.
    Separator,
    /// Learning rule by rule: a conjunction or disjunction of many small formulas.
    Rules,
    /// A [`Strategy`](crate::Strategy) of the caller's own.
    Custom,
}

impl Stage {
    /// The stages that search, which `without_stage` can turn off.
    pub const SEARCHES: &'static [Self] = &[
        Self::Exact,
        Self::Cover,
        Self::Chains,
        Self::Invariants,
        Self::Anneal,
        Self::Shrink,
        Self::Separator,
        Self::Rules,
    ];

    /// The stage's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Exact => "exact",
            Self::Cover => "cover",
            Self::Chains => "chains",
            Self::Invariants => "invariants",
            Self::Anneal => "anneal",
            Self::Shrink => "shrink",
            Self::Separator => "separator",
            Self::Rules => "rules",
            Self::Custom => "custom",
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What one stage did in a search.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct StageStatistics {
    pub(crate) stage: Stage,
    pub(crate) runs: u64,
    pub(crate) work: u64,
    pub(crate) time: Duration,
    pub(crate) improvements: u64,
}

impl StageStatistics {
    /// The stage.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// How often it ran.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The work it did, in units of about a nanosecond that do not depend on the machine.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The time its runs took, added up although some overlap.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// How often it found a smaller answer than the best so far.
    pub fn improvements(&self) -> u64 {
        self.improvements
    }
}
