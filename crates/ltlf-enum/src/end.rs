//! Why an enumeration ended.

use std::fmt;

use ltlf_core::unstable::Halt;

use crate::vfb::Shortfall;

/// Why an enumeration ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// A separating formula was found.
    Found,
    /// No larger formula can add anything: the bank holds every behaviour, or none separates.
    Exhausted,
    /// The largest size was reached.
    MaxSize,
    /// The next size would pass the memory limit.
    Memory,
    /// The time ran out.
    Timeout,
    /// The cancellation flag was raised, or the observer stopped it.
    Cancelled,
}

impl End {
    pub(crate) fn of(shortfall: Shortfall, halt: &Halt) -> Self {
        match shortfall {
            Shortfall::Memory => Self::Memory,
            Shortfall::Halted if halt.is_cancelled() => Self::Cancelled,
            Shortfall::Halted => Self::Timeout,
        }
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Found => "a formula was found",
            Self::Exhausted => "no larger formula behaves in a new way",
            Self::MaxSize => "the largest size was reached",
            Self::Memory => "the memory limit was reached",
            Self::Timeout => "the time ran out",
            Self::Cancelled => "cancelled",
        })
    }
}
