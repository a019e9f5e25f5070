//! The operators of LTLf.

use std::fmt;

/// A constant, Boolean connective or temporal operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Operator {
    /// `true`.
    True,
    /// `false`.
    False,
    /// `!a`.
    Not,
    /// `F a`: `a` holds now or later.
    Eventually,
    /// `G a`: `a` holds from now to the end.
    Always,
    /// `X[!] a`: there is a next step, and `a` holds there.
    StrongNext,
    /// `X a`: if there is a next step, `a` holds there.
    WeakNext,
    /// `a & b`.
    And,
    /// `a | b`.
    Or,
    /// `a -> b`.
    Implies,
    /// `a U b`: `b` holds now or later, and `a` holds at every step before that.
    Until,
    /// `a R b`: `b` holds up to and including the first step with `a`, or to the end.
    Release,
    /// `a <-> b`.
    Iff,
    /// `a xor b`.
    Xor,
    /// `a W b`: `a U b`, or `G a`.
    WeakUntil,
    /// `a M b`: `a R b`, and `F a`.
    StrongRelease,
}

impl Operator {
    /// Every operator, the plainer ones first.
    pub(crate) const ALL: [Self; 16] = [
        Self::True,
        Self::False,
        Self::Not,
        Self::Eventually,
        Self::Always,
        Self::StrongNext,
        Self::WeakNext,
        Self::And,
        Self::Or,
        Self::Implies,
        Self::Until,
        Self::Release,
        Self::Iff,
        Self::Xor,
        Self::WeakUntil,
        Self::StrongRelease,
    ];

    /// The number of operands: 0, 1 or 2.
    #[inline]
    pub const fn arity(self) -> usize {
        match self {
            Self::True | Self::False => 0,
            Self::Not | Self::Eventually | Self::Always | Self::StrongNext | Self::WeakNext => 1,
            _ => 2,
        }
    }

    /// The operator as Spot writes it.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::True => "true",
            Self::False => "false",
            Self::Not => "!",
            Self::Eventually => "F",
            Self::Always => "G",
            Self::StrongNext => "X[!]",
            Self::WeakNext => "X",
            Self::And => "&",
            Self::Or => "|",
            Self::Implies => "->",
            Self::Until => "U",
            Self::Release => "R",
            Self::Iff => "<->",
            Self::Xor => "xor",
            Self::WeakUntil => "W",
            Self::StrongRelease => "M",
        }
    }

    /// Whether the operator looks past the current step.
    #[inline]
    pub const fn is_temporal(self) -> bool {
        matches!(
            self,
            Self::Eventually
                | Self::Always
                | Self::StrongNext
                | Self::WeakNext
                | Self::Until
                | Self::Release
                | Self::WeakUntil
                | Self::StrongRelease
        )
    }

    /// Whether it is one of the two nexts.
    #[inline]
    pub const fn is_next(self) -> bool {
        matches!(self, Self::StrongNext | Self::WeakNext)
    }

    /// Whether swapping the two operands never changes the meaning.
    #[inline]
    pub const fn is_commutative(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Iff | Self::Xor)
    }

    /// The operator `d` for which `!self(a, b)` is `d(!a, !b)`. Implication has none.
    pub const fn dual(self) -> Option<Self> {
        Some(match self {
            Self::True => Self::False,
            Self::False => Self::True,
            Self::Not => Self::Not,
            Self::Eventually => Self::Always,
            Self::Always => Self::Eventually,
            Self::StrongNext => Self::WeakNext,
            Self::WeakNext => Self::StrongNext,
            Self::And => Self::Or,
            Self::Or => Self::And,
            Self::Implies => return None,
            Self::Until => Self::Release,
            Self::Release => Self::Until,
            Self::Iff => Self::Xor,
            Self::Xor => Self::Iff,
            Self::WeakUntil => Self::StrongRelease,
            Self::StrongRelease => Self::WeakUntil,
        })
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.symbol())
    }
}
