//! The binary connectives, and choices among them.

use std::fmt;

/// A way to combine two sets. Each use adds 1 to the weight of an expression.
///
/// The list is closed, so a `match` on it needs no wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Connective {
    /// The elements in either operand, printed `|`.
    Union,
    /// The elements in both operands, printed `&`.
    Intersection,
    /// The elements outside the left operand or in the right one, printed `->`.
    Implication,
    /// The elements in both operands or in neither, printed `<->`.
    Equivalence,
}

impl Connective {
    const ALL: [Self; 4] = [Self::Union, Self::Intersection, Self::Implication, Self::Equivalence];

    /// Whether an element is in the result, given whether it is in each operand.
    pub fn apply(self, left: bool, right: bool) -> bool {
        self.apply_to_words(left.into(), right.into()) & 1 == 1
    }

    pub(crate) const fn is_monotone(self) -> bool {
        Connectives::MONOTONE.contains(self)
    }

    #[inline(always)]
    pub(crate) fn apply_to_words(self, left: u64, right: u64) -> u64 {
        match self {
            Self::Union => left | right,
            Self::Intersection => left & right,
            Self::Implication => !left | right,
            Self::Equivalence => !(left ^ right),
        }
    }
}

impl fmt::Display for Connective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Union => "|",
            Self::Intersection => "&",
            Self::Implication => "->",
            Self::Equivalence => "<->",
        })
    }
}

/// The connectives that an expression may use: union and intersection by default.
///
/// ```
/// use boolset::{Connective, Connectives};
///
/// let connectives = Connectives::ALL.without(Connective::Union);
/// assert_eq!(connectives.iter().count(), 3);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "Vec<Connective>", into = "Vec<Connective>")
)]
pub struct Connectives(u8);

impl Connectives {
    /// No connective: only a single set can be a solution.
    pub const NONE: Self = Self(0);
    /// Union and intersection.
    pub const MONOTONE: Self = Self::NONE.with(Connective::Union).with(Connective::Intersection);
    /// Union, intersection, implication and equivalence.
    pub const ALL: Self = Self::MONOTONE.with(Connective::Implication).with(Connective::Equivalence);

    /// These connectives and one more.
    #[must_use]
    pub const fn with(self, connective: Connective) -> Self {
        Self(self.0 | 1 << connective as u8)
    }

    /// These connectives except one.
    #[must_use]
    pub const fn without(self, connective: Connective) -> Self {
        Self(self.0 & !(1 << connective as u8))
    }

    /// Whether `connective` is allowed.
    pub const fn contains(self, connective: Connective) -> bool {
        self.0 >> connective as u8 & 1 == 1
    }

    /// The allowed connectives.
    pub fn iter(self) -> impl Iterator<Item = Connective> {
        Connective::ALL.into_iter().filter(move |&c| self.contains(c))
    }

    /// A connective that complements its left operand when the right one is empty.
    pub(crate) fn negating(self) -> Option<Connective> {
        [Connective::Implication, Connective::Equivalence].into_iter().find(|&c| self.contains(c))
    }
}

impl Default for Connectives {
    fn default() -> Self {
        Self::MONOTONE
    }
}

impl fmt::Debug for Connectives {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl FromIterator<Connective> for Connectives {
    fn from_iter<I: IntoIterator<Item = Connective>>(connectives: I) -> Self {
        connectives.into_iter().fold(Self::NONE, Self::with)
    }
}

impl From<Vec<Connective>> for Connectives {
    fn from(connectives: Vec<Connective>) -> Self {
        connectives.into_iter().collect()
    }
}

impl From<Connectives> for Vec<Connective> {
    fn from(connectives: Connectives) -> Self {
        connectives.iter().collect()
    }
}
