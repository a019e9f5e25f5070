//! Why a question has no answer, and why a trace cannot be read.

/// The limit that a question reached before it was answered. It says nothing about the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Undecided {
    /// See [`Reasoner::with_memory_limit`](crate::Reasoner::with_memory_limit).
    #[error("undecided within the memory limit")]
    MemoryLimit,
    /// See [`Reasoner::with_work_limit`](crate::Reasoner::with_work_limit).
    #[error("undecided within the limit on work")]
    WorkLimit,
    /// See [`Reasoner::with_timeout`](crate::Reasoner::with_timeout).
    #[error("undecided within the timeout")]
    Timeout,
    /// See [`Reasoner::with_cancel_flag`](crate::Reasoner::with_cancel_flag).
    #[error("cancelled before it was decided")]
    Cancelled,
}

/// A trace or a step that an automaton cannot read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// The trace is a lasso.
    #[error("the traces are infinite (lassos), and automata and monitors are for finite traces only")]
    Infinite,
    /// The [`Alphabet`](crate::Alphabet) has no such step: it has two events, or comparisons that no value
    /// meets.
    #[error("no step of the alphabet has {holding:?}{}", if lacking.is_empty() { String::new() } else { format!(" without {lacking:?}") })]
    #[non_exhaustive]
    ImpossibleStep {
        /// The names at the step that are at fault.
        holding: Vec<String>,
        /// The names that follow from those, and that the step lacks.
        lacking: Vec<String>,
    },
}
