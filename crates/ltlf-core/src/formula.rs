//! Formulas: flat syntax trees over named propositions.

use std::{fmt, ops};

use fxhash::FxHashMap;

use crate::term::{self, Symbol};
use crate::{Operator, OperatorSet};

/// An LTLf formula.
///
/// It parses from and displays as Spot's syntax, in which `X` is the weak next and `X[!]` the
/// strong one. Its nodes lie in one vector, so nothing done to it recurses, however deep it is.
/// Two formulas are equal when their syntax trees are.
///
/// ```
/// use ltlf_core::Formula;
///
/// let formula = !Formula::proposition("open") | Formula::proposition("ER Triage").eventually();
/// assert_eq!(formula.to_string(), r#"!open | F "ER Triage""#);
/// assert_eq!(formula.to_string().parse::<Formula>()?, formula);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
pub struct Formula {
    term: Vec<Symbol>,
    /// Distinct and in order of first use, so that the derived equality is structural.
    names: Vec<String>,
}

/// A node of a syntax tree, as [`Formula::fold`] meets it, with its operands already folded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Node<'a, T> {
    /// `true` or `false`.
    Constant(bool),
    /// A proposition's name.
    Proposition(&'a str),
    /// An operator and its operand.
    Unary(Operator, T),
    /// An operator and its left and right operands.
    Binary(Operator, T, T),
}

/// An operator was given the wrong number of operands.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{operator} takes {} operands, not {given}", operator.arity())]
pub struct ArityError {
    operator: Operator,
    given: usize,
}

impl ArityError {
    pub(crate) fn check(operator: Operator, given: usize) -> Result<(), Self> {
        if given == operator.arity() { Ok(()) } else { Err(Self { operator, given }) }
    }
}

impl Formula {
    /// `true` or `false`.
    pub fn constant(value: bool) -> Self {
        Self::join(if value { Operator::True } else { Operator::False }, [])
    }

    /// The formula that holds at the steps where the proposition `name` does.
    pub fn proposition(name: impl Into<String>) -> Self {
        Self { term: vec![Symbol::Proposition(0)], names: vec![name.into()] }
    }

    /// `operator` applied to `operands`. For an operator that is known in advance there is a method
    /// that cannot fail, such as [`Formula::until`], or one of Rust's own `!`, `&`, `|` and `^`.
    ///
    /// # Errors
    ///
    /// If the number of operands is not the operator's arity.
    pub fn apply(operator: Operator, operands: impl IntoIterator<Item = Self>) -> Result<Self, ArityError> {
        let operands: Vec<Self> = operands.into_iter().collect();
        ArityError::check(operator, operands.len())?;
        Ok(Self::join(operator, operands))
    }

    /// `F self`.
    #[must_use]
    pub fn eventually(self) -> Self {
        Self::join(Operator::Eventually, [self])
    }

    /// `G self`.
    #[must_use]
    pub fn always(self) -> Self {
        Self::join(Operator::Always, [self])
    }

    /// `X[!] self`.
    #[must_use]
    pub fn strong_next(self) -> Self {
        Self::join(Operator::StrongNext, [self])
    }

    /// `X self`.
    #[must_use]
    pub fn weak_next(self) -> Self {
        Self::join(Operator::WeakNext, [self])
    }

    /// `self -> right`.
    #[must_use]
    pub fn implies(self, right: Self) -> Self {
        Self::join(Operator::Implies, [self, right])
    }

    /// `self <-> right`.
    #[must_use]
    pub fn iff(self, right: Self) -> Self {
        Self::join(Operator::Iff, [self, right])
    }

    /// `self U right`.
    #[must_use]
    pub fn until(self, right: Self) -> Self {
        Self::join(Operator::Until, [self, right])
    }

    /// `self R right`.
    #[must_use]
    pub fn release(self, right: Self) -> Self {
        Self::join(Operator::Release, [self, right])
    }

    /// `self W right`.
    #[must_use]
    pub fn weak_until(self, right: Self) -> Self {
        Self::join(Operator::WeakUntil, [self, right])
    }

    /// `self M right`.
    #[must_use]
    pub fn strong_release(self, right: Self) -> Self {
        Self::join(Operator::StrongRelease, [self, right])
    }

    pub(crate) fn join(operator: Operator, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut operands = operands.into_iter();
        let mut joined = operands.next().unwrap_or(Self { term: Vec::new(), names: Vec::new() });
        for Self { term, names } in operands {
            let mut index_of = |name: String| {
                joined.names.iter().position(|known| *known == name).unwrap_or_else(|| {
                    joined.names.push(name);
                    joined.names.len() - 1
                })
            };
            let indices: Vec<usize> = names.into_iter().map(&mut index_of).collect();
            joined.term.extend(renumber(&term, &indices));
        }
        joined.term.push(operator.into());
        joined
    }

    /// The formula that a well-formed `term` spells, its propositions indexing the distinct `names`.
    pub(crate) fn from_term(term: &[Symbol], names: &[impl AsRef<str>]) -> Self {
        let mut used = Vec::new();
        let mut indices = FxHashMap::default();
        let rename = |&symbol: &Symbol| match symbol {
            Symbol::Proposition(index) => Symbol::Proposition(*indices.entry(index).or_insert_with(|| {
                used.push(names[index as usize].as_ref().to_owned());
                used.len() as u32 - 1
            })),
            operator => operator,
        };
        Self { term: term.iter().map(rename).collect(), names: used }
    }

    /// As [`Formula::from_term`], for `names` that all occur, and are in the order of their first use.
    pub(crate) fn from_parts(term: Vec<Symbol>, names: Vec<String>) -> Self {
        Self { term, names }
    }

    /// The same formula, with each proposition called what `rename` makes of its name.
    ///
    /// ```
    /// let formula: ltlf_core::Formula = "a U b".parse()?;
    /// assert_eq!(formula.with_names(|name| format!("{name}1")).to_string(), "a1 U b1");
    /// # Ok::<(), ltlf_core::ParseError>(())
    /// ```
    #[must_use]
    pub fn with_names(&self, mut rename: impl FnMut(&str) -> String) -> Self {
        let names: Vec<String> = self.names.iter().map(|name| rename(name)).collect();
        let places: FxHashMap<&String, usize> = names.iter().zip(0..).collect();
        let indices: Vec<usize> = names.iter().map(|name| places[name]).collect();
        Self::from_term(&renumber(&self.term, &indices).collect::<Vec<Symbol>>(), &names)
    }

    /// The same formula with `X[!]` for each `X`, which is what tools that have only one next mean by it.
    #[must_use]
    pub fn with_strong_nexts(&self) -> Self {
        Self { term: term::with_next(&self.term, Operator::StrongNext), names: self.names.clone() }
    }

    pub(crate) fn term(&self) -> &[Symbol] {
        &self.term
    }

    /// The number of nodes in the syntax tree: 1 for `true`, 2 for `!p`.
    pub fn size(&self) -> usize {
        self.term.len()
    }

    /// The names of the propositions that occur, each once, from left to right.
    pub fn propositions(&self) -> &[String] {
        &self.names
    }

    /// The operators that occur.
    pub fn operators(&self) -> OperatorSet {
        let operator = |symbol: &Symbol| match *symbol {
            Symbol::Operator(operator) => Some(operator),
            Symbol::Proposition(_) => None,
        };
        self.term.iter().filter_map(operator).collect()
    }

    /// The subformula at each node, operands before their operator and the whole formula last.
    pub fn subformulas(&self) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + '_ {
        let starts = term::starts(&self.term).into_iter().enumerate();
        starts.map(|(node, start)| Self::from_term(&self.term[start..=node], &self.names))
    }

    /// Turns the formula into a value of your own, from the leaves up.
    ///
    /// ```
    /// use ltlf_core::{Formula, Node};
    ///
    /// let depth = "a U F b".parse::<Formula>()?.fold(|node: Node<usize>| match node {
    ///     Node::Unary(_, operand) => operand + 1,
    ///     Node::Binary(_, left, right) => left.max(right) + 1,
    ///     _ => 0,
    /// });
    /// assert_eq!(depth, 2);
    /// # Ok::<(), ltlf_core::ParseError>(())
    /// ```
    pub fn fold<'a, T>(&'a self, visit: impl FnMut(Node<'a, T>) -> T) -> T {
        self.fold_in(self.term.iter().map(|&symbol| (symbol, false)), visit)
    }

    /// Folds the nodes in `order`, which says of each whether its right operand came before its left one.
    pub(crate) fn fold_in<'a, T>(
        &'a self,
        order: impl Iterator<Item = (Symbol, bool)>,
        mut visit: impl FnMut(Node<'a, T>) -> T,
    ) -> T {
        let mut stack: Vec<T> = Vec::new();
        for (symbol, is_swapped) in order {
            let mut operand = |place: usize| if place <= symbol.arity() { stack.pop() } else { None };
            let node: Node<'a, T> = match (symbol, operand(1), operand(2)) {
                (Symbol::Proposition(index), ..) => Node::Proposition(&self.names[index as usize]),
                (Symbol::Operator(operator), None, _) => Node::Constant(operator == Operator::True),
                (Symbol::Operator(operator), Some(only), None) => Node::Unary(operator, only),
                (Symbol::Operator(operator), Some(a), Some(b)) if is_swapped => Node::Binary(operator, a, b),
                (Symbol::Operator(operator), Some(b), Some(a)) => Node::Binary(operator, a, b),
            };
            stack.push(visit(node));
        }
        stack.pop().expect("a term has a root")
    }
}

/// `term` with proposition `i` replaced by `indices[i]`.
pub(crate) fn renumber<'a>(term: &'a [Symbol], indices: &'a [usize]) -> impl Iterator<Item = Symbol> + 'a {
    term.iter().map(|&symbol| match symbol {
        Symbol::Proposition(index) => Symbol::Proposition(indices[index as usize] as u32),
        operator => operator,
    })
}

impl ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self::join(Operator::Not, [self])
    }
}

impl ops::BitAnd for Formula {
    type Output = Self;

    fn bitand(self, right: Self) -> Self {
        Self::join(Operator::And, [self, right])
    }
}

impl ops::BitOr for Formula {
    type Output = Self;

    fn bitor(self, right: Self) -> Self {
        Self::join(Operator::Or, [self, right])
    }
}

impl ops::BitXor for Formula {
    type Output = Self;

    fn bitxor(self, right: Self) -> Self {
        Self::join(Operator::Xor, [self, right])
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}

impl From<Formula> for String {
    fn from(formula: Formula) -> Self {
        formula.to_string()
    }
}
