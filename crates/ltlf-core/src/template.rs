//! Templates: formulas with holes.

use std::{fmt, str::FromStr};

use crate::formula::renumber;
use crate::parse::{Leaf, parse};
use crate::print::{spot_name, write_term};
use crate::term::{self, Symbol, Term};
use crate::{Formula, ParseError, Syntax};

/// A formula with holes, such as `G(?x -> F ?y)`.
///
/// It is written as a [`Formula`] is. A hole is `?` and a name of letters, digits and `_`, and
/// stands for the same formula wherever it occurs. A bare `?` is reserved, and so are `?u` and `?b`
/// with a number, as in `?u1`.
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
}

/// A template was given more or fewer formulas than it has holes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the template takes {holes} formulas, not {given}")]
pub struct FillError {
    holes: usize,
    given: usize,
}

impl Template {
    /// The names of the holes that take a formula: without the `?`, each once, and sorted.
    pub fn holes(&self) -> &[String] {
        &self.holes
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
    /// If there is not one formula for each hole.
    pub fn fill(&self, fillings: &[Formula]) -> Result<Formula, FillError> {
        if fillings.len() != self.holes.len() {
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
        let (term, leaves) = parse(text, refuse_reserved)?;
        let (mut holes, mut propositions) = (unused.to_vec(), Vec::new());
        for leaf in &leaves {
            match leaf {
                Leaf::Hole(name) => holes.push(name.clone()),
                Leaf::Proposition(name) => propositions.push(name.clone()),
            }
        }
        holes.sort_unstable();
        holes.dedup();
        let mut proposition: usize = holes.len();
        let index = |leaf: &Leaf| match leaf {
            Leaf::Hole(name) => holes.partition_point(|hole| hole < name),
            Leaf::Proposition(_) => {
                proposition += 1;
                proposition - 1
            }
        };
        let indices: Vec<usize> = leaves.iter().map(index).collect();
        Ok(Self { term: renumber(&term, &indices).collect(), holes, propositions })
    }
}

/// `template` as a term whose leaves index its holes, and then its propositions.
pub fn of_template(template: &Template) -> &[Symbol] {
    &template.term
}

/// Keeps free the spellings of an anonymous hole and of holes for unary and binary operators.
fn refuse_reserved(name: &str) -> Result<(), String> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if name.is_empty() {
        Err("a hole needs a name, as in ?x".to_owned())
    } else if name.strip_prefix(['u', 'b']).is_some_and(is_number) {
        Err(format!("?{name} is reserved for an operator; give this hole another name"))
    } else {
        Ok(())
    }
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
        f.pad(&write_term(&self.term, &spellings, Syntax::Spot))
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
