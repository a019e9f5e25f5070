//! Templates: formulas with holes.

use std::{fmt, str::FromStr};

use crate::formula::renumber;
use crate::parse::parse;
use crate::print::{spot_name, write_term};
use crate::term::{self, Symbol, Term};
use crate::token::Leaf;
use crate::{Formula, ParseError, Syntax};

/// A formula with holes, such as `G(?x -> F ?y)`.
///
/// It is written as a [`Formula`] is, with these holes:
///
/// | Hole | Stands for |
/// |---|---|
/// | `?x`, `?1` | one formula, wherever it occurs; a name is letters, digits and `_` |
/// | `?` | a formula of its own |
/// | `?u1`, `?u2` | one unary operator, wherever it occurs |
/// | `?b1`, `?b2` | one binary operator, which binds as `U` does |
///
/// ```
/// use ltlf_core::Template;
///
/// let template: Template = "G(?x -> F(?y | abort))".parse()?;
/// assert_eq!(template.holes(), ["x", "y"]);
/// let formula = template.fill(&["open".parse()?, "X close".parse()?])?;
/// assert_eq!(formula.to_string(), "G(open -> F(X close | abort))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
pub struct Template {
    /// Its leaves index the holes, and then the propositions.
    term: Term,
    holes: Vec<String>,
    propositions: Vec<String>,
    /// The nodes whose operator is a hole, in ascending order, each with the hole as it is written.
    operator_holes: Vec<(usize, String)>,
}

/// A template was given more or fewer formulas than it has holes, or has a hole for an operator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", if holes == given { "the template has a hole for an operator".to_owned() } else { format!("the template takes {holes} formulas, not {given}") })]
pub struct FillError {
    holes: usize,
    given: usize,
}

impl Template {
    /// The names of the holes that take a formula: without the `?`, each once, and sorted. Each
    /// bare `?` has an empty name, and these come first, from left to right.
    pub fn holes(&self) -> &[String] {
        &self.holes
    }

    /// Whether it has a hole for an operator. Only a search can fill those.
    pub fn has_operator_holes(&self) -> bool {
        !self.operator_holes.is_empty()
    }

    pub(crate) fn operator_holes(&self) -> &[(usize, String)] {
        &self.operator_holes
    }

    /// The names of the propositions that occur, each once, from left to right.
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }

    /// The number of nodes, a hole counting as one.
    pub fn size(&self) -> usize {
        self.term.len()
    }

    /// The formula with `fillings` in place of the holes, in the order of [`Template::holes`].
    ///
    /// # Errors
    ///
    /// If there is not one formula for each hole, or there is a hole for an operator.
    pub fn fill(&self, fillings: &[Formula]) -> Result<Formula, FillError> {
        if fillings.len() != self.holes.len() || self.has_operator_holes() {
            return Err(FillError { holes: self.holes.len(), given: fillings.len() });
        }
        Ok(term::fold(&self.term, |symbol, operands| match symbol {
            Symbol::Operator(operator) => Formula::join(operator, operands),
            Symbol::Proposition(leaf) => match (leaf as usize).checked_sub(fillings.len()) {
                None => fillings[leaf as usize].clone(),
                Some(proposition) => Formula::proposition(&self.propositions[proposition]),
            },
        }))
    }

    /// The template that `text` spells, which also takes a formula for each of the `unused` holes.
    pub(crate) fn parse_with_holes(text: &str, unused: &[String]) -> Result<Self, ParseError> {
        let (annotated, leaves) = parse(text, Syntax::Spot, true)?;
        let (mut term, mut operator_holes, mut symbols) = (Term::new(), Vec::new(), annotated.into_iter());
        while let Some(symbol) = symbols.next() {
            if let Symbol::Proposition(leaf) = symbol
                && let Leaf::OperatorHole(name) = &leaves[leaf as usize]
            {
                operator_holes.push((term.len() - 1, format!("?{name}")));
                symbols.next();
            } else {
                term.push(symbol);
            }
        }
        let (mut holes, mut propositions) = (unused.to_vec(), Vec::new());
        for leaf in &leaves {
            match leaf {
                Leaf::Hole(name) => holes.push(name.clone()),
                Leaf::Proposition(name) => propositions.push(name.clone()),
                Leaf::OperatorHole(_) => {}
            }
        }
        holes.sort_unstable();
        holes.dedup();
        let mut proposition: usize = holes.len();
        let index = |leaf: &Leaf| match leaf {
            Leaf::Hole(name) => holes.partition_point(|hole| hole < name),
            Leaf::OperatorHole(_) => 0,
            Leaf::Proposition(_) => {
                proposition += 1;
                proposition - 1
            }
        };
        let indices: Vec<usize> = leaves.iter().map(index).collect();
        holes.iter_mut().filter(|name| name.starts_with(' ')).for_each(String::clear);
        Ok(Self { term: renumber(&term, &indices).collect(), holes, propositions, operator_holes })
    }
}

/// `template` as a term whose leaves index its holes, and then its propositions.
pub fn of_template(template: &Template) -> &[Symbol] {
    &template.term
}

impl FromStr for Template {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse_with_holes(text, &[])
    }
}

impl TryFrom<String> for Template {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        text.parse()
    }
}

impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let holes = self.holes.iter().map(|name| format!("?{name}"));
        let spellings: Vec<String> =
            holes.chain(self.propositions.iter().map(|name| spot_name(name))).collect();
        let place = |node: usize| self.operator_holes.binary_search_by_key(&node, |&(node, _)| node).ok();
        f.pad(&write_term(&self.term, &spellings, Syntax::Spot, false, |node| {
            Some(&self.operator_holes[place(node)?].1)
        }))
    }
}

impl fmt::Debug for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Template({self})")
    }
}

impl From<Template> for String {
    fn from(template: Template) -> Self {
        template.to_string()
    }
}
