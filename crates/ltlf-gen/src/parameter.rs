//! The numbers that shape a task.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::{GenerateError, UnknownName};

/// A number that shapes a task. [`Family::defaults`](crate::Family::defaults) lists those of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Parameter {
    /// The number of steps in every trace, or in the longest of a rule-based family.
    Length,
    /// The number of propositions, whether or not the formula uses them all.
    Propositions,
    /// The number of positive traces, before noise.
    Positives,
    /// The number of negative traces, before noise.
    Negatives,
    /// The number of parts in the formula: letters, conjuncts, factors or rules. For an anchored
    /// motif, its offset.
    Size,
    /// The most bits in which a negative Hamming trace differs from the positive one, or the most
    /// edits that make a near miss.
    Distance,
    /// The width of a counter.
    Bits,
    /// The number of heaps in Nim.
    Heaps,
    /// The number of tokens that each Nim heap starts with.
    Tokens,
}

impl Parameter {
    /// Every parameter.
    pub const ALL: &[Self] = &[
        Self::Length,
        Self::Propositions,
        Self::Positives,
        Self::Negatives,
        Self::Size,
        Self::Distance,
        Self::Bits,
        Self::Heaps,
        Self::Tokens,
    ];

    /// The name that it parses from and displays as: `length`, `propositions` and so on.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Propositions => "propositions",
            Self::Positives => "positives",
            Self::Negatives => "negatives",
            Self::Size => "size",
            Self::Distance => "distance",
            Self::Bits => "bits",
            Self::Heaps => "heaps",
            Self::Tokens => "tokens",
        }
    }

    /// The values that any task may have. The upper ends keep a formula's text and a trace's bits
    /// small, so that a mistyped number fails before anything is allocated for it.
    pub(crate) const fn range(self) -> RangeInclusive<usize> {
        match self {
            Self::Length => 1..=100_000,
            Self::Positives | Self::Negatives => 0..=10_000_000,
            Self::Propositions | Self::Size | Self::Distance => 1..=1000,
            Self::Bits | Self::Heaps | Self::Tokens => 1..=16,
        }
    }

    pub(crate) fn check(self, value: usize, allowed: RangeInclusive<usize>) -> Result<(), GenerateError> {
        if allowed.contains(&value) {
            Ok(())
        } else {
            Err(GenerateError::OutOfRange { parameter: self, value, allowed })
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Parameter {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::look_up("parameter", Self::ALL, Self::name, name)
    }
}
