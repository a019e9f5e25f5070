//! The nine specification patterns behind the fixed and random-conjuncts families.

use std::fmt;
use std::str::FromStr;

use crate::UnknownName;

/// A common specification over propositions `p`, `q` and `r`, as the paper's suite has it.
///
/// They go back to Dwyer, Avrunin and Corbett's catalogue, by way of Neider and Gavran's benchmarks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Pattern {
    /// `G !p`.
    #[default]
    Absence1,
    /// `F p -> (!p U q)`.
    Absence2,
    /// `G(q -> G !p)`.
    Absence3,
    /// `F p`.
    Existence1,
    /// `G !p | F(p & F q)`.
    Existence2,
    /// `G(p & (!q -> (!q U (r & !q))))`.
    Existence3,
    /// `G p`.
    Universality1,
    /// `F q -> (p U q)`.
    Universality2,
    /// `G(q -> G p)`.
    Universality3,
}

impl Pattern {
    /// Every pattern.
    pub const ALL: &[Self] = &[
        Self::Absence1,
        Self::Absence2,
        Self::Absence3,
        Self::Existence1,
        Self::Existence2,
        Self::Existence3,
        Self::Universality1,
        Self::Universality2,
        Self::Universality3,
    ];

    /// The most propositions that a pattern uses.
    pub(crate) const MAX_ARITY: usize = 3;

    /// The name that it parses from and displays as, such as `absence1`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Absence1 => "absence1",
            Self::Absence2 => "absence2",
            Self::Absence3 => "absence3",
            Self::Existence1 => "existence1",
            Self::Existence2 => "existence2",
            Self::Existence3 => "existence3",
            Self::Universality1 => "universality1",
            Self::Universality2 => "universality2",
            Self::Universality3 => "universality3",
        }
    }

    /// The number of propositions that it uses.
    pub(crate) const fn arity(self) -> usize {
        match self {
            Self::Absence1 | Self::Existence1 | Self::Universality1 => 1,
            Self::Existence3 => 3,
            _ => 2,
        }
    }

    /// The pattern's text over the given names.
    pub(crate) fn text(self, [p, q, r]: [String; Self::MAX_ARITY]) -> String {
        match self {
            Self::Absence1 => format!("G !{p}"),
            Self::Absence2 => format!("F {p} -> (!{p} U {q})"),
            Self::Absence3 => format!("G({q} -> G !{p})"),
            Self::Existence1 => format!("F {p}"),
            Self::Existence2 => format!("G !{p} | F({p} & F {q})"),
            Self::Existence3 => format!("G({p} & (!{q} -> (!{q} U ({r} & !{q}))))"),
            Self::Universality1 => format!("G {p}"),
            Self::Universality2 => format!("F {q} -> ({p} U {q})"),
            Self::Universality3 => format!("G({q} -> G {p})"),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Pattern {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::look_up("pattern", Self::ALL, Self::name, name)
    }
}
