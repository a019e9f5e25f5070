//! Why a search could not start, or its answer was withheld.

use ltlf_core::{Formula, Operator, UnknownProposition};

/// Why a search has no outcome. Finding no formula is not an
/// error: the outcome says why.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The sample has no positive and no negative trace.
    #[error("there is no labelled trace to learn from")]
    NoLabels,
    /// A trace is in both classes, and no errors were allowed.
    #[error(
        "the positive trace {positive:?} and the negative trace {negative:?} are the same, so no formula fits; \
         unavoidable errors: {unavoidable_errors}"
    )]
    #[non_exhaustive]
    Conflict {
        /// The name of a positive copy.
        positive: String,
        /// The name of a negative copy.
        negative: String,
        /// The fewest errors that any formula makes on the sample.
        unavoidable_errors: usize,
    },
    /// The holdout leaves no trace to test on, or takes all of a class.
    #[error("the holdout must take at least one trace, and leave some of each class to learn from")]
    Holdout,
    /// The formula to start from names a proposition that the sample lacks.
    #[error("cannot start from that formula: {0}")]
    StartProposition(UnknownProposition),
    /// The formula to start from has an operator that the search may not use.
    #[error("cannot start from that formula: {0} is not among the operators allowed")]
    StartOperator(Operator),
    /// The sketch names a proposition that the sample lacks.
    #[error("cannot complete that sketch: {0}")]
    SketchProposition(UnknownProposition),
    /// The formula to start from is no completion of the sketch.
    #[error("cannot start from that formula: it does not have the shape of the sketch")]
    StartShape,
    /// A question was asked for, and the traces are lassos.
    #[error("cannot ask which trace to label next: that needs finite traces, and these are lassos")]
    InfiniteQuestion,
    /// A setting that only the default algorithm has was given to another.
    #[error("only the default algorithm can {0}")]
    Unsupported(&'static str),
    /// The reference semantics disagrees with the search about this formula. That is a bug in Bolt.
    #[error("internal error: the reference semantics disagrees with the search about {0}")]
    CheckFailed(Formula),
}
