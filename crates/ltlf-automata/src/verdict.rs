//! What is known of a trace that may go on.

use std::fmt;

/// What is known of a formula on a trace that may go on. The order is from worst to best, so the verdict of
/// a conjunction is at most the least of its members'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// The trace fails, whatever follows.
    Violated,
    /// The trace would fail if it ended here, and can still pass.
    Pending,
    /// The trace would pass if it ended here, and can still fail.
    Holds,
    /// The trace passes, whatever follows.
    Satisfied,
}

impl Verdict {
    /// Whether the trace would pass if it ended here.
    pub fn passes(self) -> bool {
        self >= Self::Holds
    }

    /// Whether no further step can change it.
    pub fn is_certain(self) -> bool {
        matches!(self, Self::Violated | Self::Satisfied)
    }

    /// The verdict if the trace ends here, which is certain.
    #[must_use]
    pub fn closed(self) -> Self {
        if self.passes() { Self::Satisfied } else { Self::Violated }
    }

    /// The word that it displays as: `violated`, `pending`, `holds` or `satisfied`.
    pub const fn name(self) -> &'static str {
        ["violated", "pending", "holds", "satisfied"][self as usize]
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
