//! Sets of operators, which say what a search may use.

use std::{fmt, str::FromStr};

use crate::Operator;

/// A set of operators.
///
/// As text, it is a list of Spot's symbols split by commas or spaces. The names `default`,
/// `simple` and `all` stand for the constants below, and may be part of a list.
///
/// ```
/// use ltlf_core::{Operator, OperatorSet};
///
/// let operators: OperatorSet = "simple, W".parse()?;
/// assert_eq!(operators, OperatorSet::SIMPLE.with(Operator::WeakUntil));
/// # Ok::<(), ltlf_core::UnknownOperator>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
pub struct OperatorSet(u32);

impl OperatorSet {
    /// No operator: only bare propositions remain.
    pub const EMPTY: Self = Self(0);

    /// The operators that people write: `! & | -> X[!] F G U`.
    pub const SIMPLE: Self = Self::EMPTY
        .with(Operator::Not)
        .with(Operator::And)
        .with(Operator::Or)
        .with(Operator::Implies)
        .with(Operator::StrongNext)
        .with(Operator::Eventually)
        .with(Operator::Always)
        .with(Operator::Until);

    /// The paper's operators: `true false ! X X[!] F G & | -> <-> U R`.
    pub const DEFAULT: Self = Self::SIMPLE
        .with(Operator::True)
        .with(Operator::False)
        .with(Operator::WeakNext)
        .with(Operator::Iff)
        .with(Operator::Release);

    /// The default operators and `W M xor`.
    pub const ALL: Self =
        Self::DEFAULT.with(Operator::WeakUntil).with(Operator::StrongRelease).with(Operator::Xor);

    /// This set and `operator`.
    #[must_use]
    pub const fn with(self, operator: Operator) -> Self {
        Self(self.0 | 1 << operator as u32)
    }

    /// This set less `operator`.
    #[must_use]
    pub const fn without(self, operator: Operator) -> Self {
        Self(self.0 & !(1 << operator as u32))
    }

    /// Whether `operator` is in the set.
    #[inline]
    pub const fn contains(self, operator: Operator) -> bool {
        self.0 >> operator as u32 & 1 == 1
    }

    /// The operators, the plainer ones first.
    pub fn iter(self) -> impl Iterator<Item = Operator> + Clone {
        Operator::ALL.into_iter().filter(move |&operator| self.contains(operator))
    }

    /// The operators worth building with. On infinite traces the two nexts are one, so there the strong
    /// one stands for either.
    #[must_use]
    pub fn for_traces(self, is_infinite: bool) -> Self {
        if is_infinite && self.contains(Operator::WeakNext) {
            self.without(Operator::WeakNext).with(Operator::StrongNext)
        } else {
            self
        }
    }

    /// The operators that take `arity` operands, the plainer ones first.
    pub fn of_arity(self, arity: usize) -> impl Iterator<Item = Operator> + Clone {
        self.iter().filter(move |operator| operator.arity() == arity)
    }
}

impl Default for OperatorSet {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl FromIterator<Operator> for OperatorSet {
    fn from_iter<I: IntoIterator<Item = Operator>>(operators: I) -> Self {
        operators.into_iter().fold(Self::EMPTY, Self::with)
    }
}

/// A word that names no operator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown operator {word:?}; the operators are {}", OperatorSet::ALL)]
pub struct UnknownOperator {
    word: String,
}

impl UnknownOperator {
    /// The word as it was given.
    pub fn word(&self) -> &str {
        &self.word
    }
}

impl FromStr for Operator {
    type Err = UnknownOperator;

    fn from_str(word: &str) -> Result<Self, UnknownOperator> {
        let symbol = match word {
            "&&" => "&",
            "||" => "|",
            "X!" => "X[!]",
            other => other,
        };
        let mut operators = Self::ALL.into_iter();
        let found = operators.find(|operator| operator.symbol() == symbol);
        found.ok_or_else(|| UnknownOperator { word: word.to_owned() })
    }
}

impl FromStr for OperatorSet {
    type Err = UnknownOperator;

    fn from_str(text: &str) -> Result<Self, UnknownOperator> {
        let words = text.split(|c: char| c == ',' || c.is_whitespace());
        words.filter(|word| !word.is_empty()).try_fold(Self::EMPTY, |set, word| {
            let named = match word {
                "default" => Self::DEFAULT,
                "simple" => Self::SIMPLE,
                "all" => Self::ALL,
                symbol => Self::EMPTY.with(symbol.parse()?),
            };
            Ok(Self(set.0 | named.0))
        })
    }
}

impl fmt::Display for OperatorSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.iter().map(Operator::symbol).collect::<Vec<_>>().join(" "))
    }
}

impl fmt::Debug for OperatorSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OperatorSet({self})")
    }
}

impl From<OperatorSet> for String {
    fn from(operators: OperatorSet) -> Self {
        operators.to_string()
    }
}

impl TryFrom<String> for OperatorSet {
    type Error = UnknownOperator;

    fn try_from(text: String) -> Result<Self, UnknownOperator> {
        text.parse()
    }
}
