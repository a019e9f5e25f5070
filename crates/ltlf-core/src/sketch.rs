//! A template bound to a sample, whose completions a search ranges over.

use std::ops::Range;

use crate::template::of_template;
use crate::term::{self, Symbol, Term};
use crate::{Operator, OperatorSet, Sample, Template, UnknownProposition};

/// One node of a sketch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// A proposition or operator that is given.
    Given(Symbol),
    /// A hole for a formula, by its number.
    Hole(usize),
    /// A hole for an operator, by its number.
    OperatorHole(usize),
}

/// What fills the holes of a sketch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// The formula in each hole for one.
    pub formulas: Vec<Term>,
    /// The operator in each hole for one.
    pub operators: Vec<Operator>,
}

/// A formula with holes.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// The nodes, in postfix order.
    pub parts: Vec<Part>,
    /// For each node, the index at which its subtree starts.
    pub starts: Vec<usize>,
    /// How often each hole for a formula occurs.
    pub occurrences: Vec<usize>,
    /// The operators that may fill each hole for one.
    pub choices: Vec<Vec<Operator>>,
}

/// A hole, and the nodes that fill one occurrence of it.
pub type Filling = (usize, Range<usize>);

impl Sketch {
    /// `template` over the propositions of `sample`, to be completed with `operators`.
    ///
    /// # Errors
    ///
    /// If the template names a proposition that the sample lacks.
    pub fn new(
        template: &Template,
        sample: &Sample,
        operators: OperatorSet,
    ) -> Result<Self, UnknownProposition> {
        let (mut term, holes) = (of_template(template).to_vec(), template.holes().len());
        if sample.is_infinite() {
            term = term::with_next(&term, Operator::StrongNext);
        }
        let mut occurrences = vec![0; holes];
        let bind = |&symbol: &Symbol| match symbol {
            Symbol::Proposition(leaf) if (leaf as usize) < holes => {
                occurrences[leaf as usize] += 1;
                Ok(Part::Hole(leaf as usize))
            }
            Symbol::Proposition(leaf) => {
                let index = sample.index_of(&template.propositions()[leaf as usize - holes])?;
                Ok(Part::Given(Symbol::Proposition(index as u32)))
            }
            operator => Ok(Part::Given(operator)),
        };
        let mut parts: Vec<Part> = term.iter().map(bind).collect::<Result<_, _>>()?;
        let (mut names, mut choices): (Vec<&str>, Vec<Vec<Operator>>) = Default::default();
        for (node, name) in template.operator_holes() {
            parts[*node] =
                Part::OperatorHole(names.iter().position(|known| known == name).unwrap_or_else(|| {
                    names.push(name);
                    choices.push(
                        operators.for_traces(sample.is_infinite()).of_arity(term[*node].arity()).collect(),
                    );
                    names.len() - 1
                }));
        }
        Ok(Self { parts, starts: term::starts(&term), occurrences, choices })
    }

    /// The number of ways to fill the holes for operators, or `u64::MAX` if there are more.
    pub fn operator_fillings(&self) -> u64 {
        self.choices.iter().fold(1, |count, choices| count.saturating_mul(choices.len() as u64))
    }

    /// One of those ways, by its number.
    pub fn operators(&self, mut number: u64) -> Vec<Operator> {
        let pick = |choices: &Vec<Operator>| {
            let count = choices.len() as u64;
            let operator = choices[(number % count) as usize];
            number /= count;
            operator
        };
        self.choices.iter().map(pick).collect()
    }

    /// The symbol at `node` when the holes for operators have `operators`, or else the number of the hole there.
    ///
    /// # Errors
    ///
    /// If the node is a hole for a formula.
    #[inline]
    pub fn symbol(&self, node: usize, operators: &[Operator]) -> Result<Symbol, usize> {
        match self.parts[node] {
            Part::Given(symbol) => Ok(symbol),
            Part::OperatorHole(hole) => Ok(operators[hole].into()),
            Part::Hole(hole) => Err(hole),
        }
    }

    /// The formula that `completion` makes of the sketch.
    pub fn fill(&self, completion: &Completion) -> Term {
        let mut term = Term::new();
        for node in 0..self.parts.len() {
            match self.symbol(node, &completion.operators) {
                Ok(symbol) => term.push(symbol),
                Err(hole) => term.extend(&completion.formulas[hole]),
            }
        }
        term
    }

    /// If `term` is a completion of the sketch: what fills the holes, and where.
    pub fn split(&self, term: &[Symbol]) -> Option<(Completion, Vec<Filling>)> {
        let (starts, mut end) = (term::starts(term), term.len());
        let mut formulas: Vec<Option<&[Symbol]>> = vec![None; self.occurrences.len()];
        let (mut operators, mut spans) = (vec![None; self.choices.len()], Vec::new());
        for &part in self.parts.iter().rev() {
            let root = end.checked_sub(1)?;
            let agrees = match (part, term[root]) {
                (Part::Given(given), symbol) => given == symbol,
                (Part::OperatorHole(hole), Symbol::Operator(operator)) => {
                    self.choices[hole].contains(&operator)
                        && *operators[hole].get_or_insert(operator) == operator
                }
                (Part::OperatorHole(_), _) => false,
                (Part::Hole(hole), _) => {
                    spans.push((hole, starts[root]..end));
                    *formulas[hole].get_or_insert(&term[starts[root]..end]) == &term[starts[root]..end]
                }
            };
            end = agrees.then_some(if matches!(part, Part::Hole(_)) { starts[root] } else { root })?;
        }
        let formulas =
            formulas.into_iter().map(|formula| formula.map(<[Symbol]>::to_vec)).collect::<Option<_>>()?;
        Some((Completion { formulas, operators: operators.into_iter().collect::<Option<_>>()? }, spans))
    }
}
