//! The result of a run.

use std::fmt;

use crate::{Assessment, Expr, InseparablePair, Interrupted};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum StopReason {
    /// A solution was found, even if the budget then cut its improvement short.
    Solved,
    /// No solution exists, as this pair shows.
    Inseparable(InseparablePair),
    /// The solver gave up. A solution may exist.
    NotFound,
    /// The budget ended the run before a solution was found.
    Interrupted(Interrupted),
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved => f.write_str("solved"),
            Self::Inseparable(pair) => pair.fmt(f),
            Self::NotFound => f.write_str("the solver found no solution"),
            Self::Interrupted(reason) => reason.fmt(f),
        }
    }
}

/// What [`Cover`](crate::Cover) found: the best expression over items of type `T`, and why it
/// stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Outcome<T> {
    pub(crate) best: Expr<T>,
    pub(crate) assessment: Assessment,
    pub(crate) stop_reason: StopReason,
    pub(crate) work: u64,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) is_lightest: bool,
}

impl<T> Outcome<T> {
    /// The solution, if one was found.
    pub fn solution(&self) -> Option<&Expr<T>> {
        (self.stop_reason == StopReason::Solved).then_some(&self.best)
    }

    /// The solution, or else the closest attempt within the greatest weight: at worst a constant.
    pub fn best(&self) -> &Expr<T> {
        &self.best
    }

    /// Takes the expression that [`best`](Self::best) shows.
    pub fn into_best(self) -> Expr<T> {
        self.best
    }

    /// The weight of [`best`](Self::best).
    pub fn weight(&self) -> u64 {
        self.assessment.weight
    }

    /// The cost of the elements that [`best`](Self::best) misclassifies.
    pub fn cost(&self) -> u64 {
        self.assessment.cost
    }

    /// Whether there is a solution, and the solver has proved that none is lighter.
    pub fn is_lightest(&self) -> bool {
        self.is_lightest
    }

    /// Why the run ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// The work that this run spent, in the units of [`Budget`](crate::Budget).
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The same outcome over other items, such as clones that outlive the instance.
    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Outcome<U> {
        let Self { best, assessment, stop_reason, work, is_lightest } = self;
        Outcome { best: best.map(convert), assessment, stop_reason, work, is_lightest }
    }
}
