//! Formula progression: what a formula asks of the current step, and what it leaves for the next.
//!
//! An *obligation* is a variable that stands for "this subformula holds from the next step".
//! Propositions take the first levels of the diagrams and obligations the last, so a diagram reads
//! a step and then arrives at a function of obligations alone: the next state.

use fxhash::FxHashMap;
use ltlf_core::{Formula, Node, Operator};

use super::bdd::{Bdd, CONSTANT_LEVEL, Diagrams, Exhausted, FALSE, TRUE};

/// When a formula holds from the current step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Meaning {
    /// If more steps follow: a function of the propositions and the obligations.
    pub(super) ongoing: Bdd,
    /// If the step is the last: a function of the propositions.
    pub(super) last: Bdd,
}

impl Meaning {
    const fn always(function: Bdd) -> Self {
        Self { ongoing: function, last: function }
    }
}

pub(super) struct Progression {
    pub(super) diagrams: Diagrams,
    /// The meaning of each obligation's subformula, in order of creation.
    obligations: Vec<Meaning>,
    variables: FxHashMap<Meaning, Bdd>,
    fixpoints: FxHashMap<(Operator, Meaning, Meaning), Meaning>,
    /// The result of `advance` on each function of obligations met so far.
    advanced: FxHashMap<Bdd, Meaning>,
}

impl Progression {
    pub(super) fn new(max_nodes: usize) -> Self {
        let constants = [FALSE, TRUE].map(|constant| (constant, Meaning::always(constant)));
        Self {
            diagrams: Diagrams::new(max_nodes),
            obligations: Vec::new(),
            variables: constants.iter().map(|&(constant, meaning)| (meaning, constant)).collect(),
            fixpoints: FxHashMap::default(),
            advanced: constants.into_iter().collect(),
        }
    }

    /// The state in which `formula` must hold. A proposition's level is its place in the formula.
    pub(super) fn start(&mut self, formula: &Formula) -> Result<Bdd, Exhausted> {
        let levels: FxHashMap<&str, u32> =
            formula.propositions().iter().map(String::as_str).zip(0..).collect();
        let meaning = formula.fold(|node: Node<Result<Meaning, Exhausted>>| match node {
            Node::Constant(value) => Ok(Meaning::always(if value { TRUE } else { FALSE })),
            Node::Proposition(name) => self.diagrams.variable(levels[name]).map(Meaning::always),
            Node::Unary(operator, operand) => self.unary(operator, operand?),
            Node::Binary(operator, left, right) => self.binary(operator, left?, right?),
            _ => unreachable!("ltlf-core is pinned to a version with these nodes"),
        })?;
        self.obligation(meaning)
    }

    /// What a state asks of the next step: each obligation is replaced by its meaning.
    pub(super) fn advance(&mut self, state: Bdd) -> Result<Meaning, Exhausted> {
        let mut pending = vec![state];
        while let Some(&function) = pending.last() {
            let test = self.diagrams.test(function);
            let [whole, low, high] = [function, test.low, test.high].map(|f| self.advanced.get(&f).copied());
            match (whole, low, high) {
                (Some(_), ..) => _ = pending.pop(),
                (_, None, _) => pending.push(test.low),
                (_, _, None) => pending.push(test.high),
                (None, Some(low), Some(high)) => {
                    let condition = self.obligations[(CONSTANT_LEVEL - 1 - test.level) as usize];
                    let meaning = self.ite(condition, high, low)?;
                    self.advanced.insert(function, meaning);
                }
            }
        }
        Ok(self.advanced[&state])
    }

    fn unary(&mut self, operator: Operator, a: Meaning) -> Result<Meaning, Exhausted> {
        match operator {
            Operator::Not => self.not(a),
            Operator::StrongNext => Ok(Meaning { ongoing: self.obligation(a)?, last: FALSE }),
            Operator::WeakNext => Ok(Meaning { ongoing: self.obligation(a)?, last: TRUE }),
            Operator::Eventually => self.fixpoint(Operator::Until, Meaning::always(TRUE), a),
            Operator::Always => self.fixpoint(Operator::Release, Meaning::always(FALSE), a),
            _ => unreachable!("ltlf-core is pinned to a version with these unary operators"),
        }
    }

    fn binary(&mut self, operator: Operator, a: Meaning, b: Meaning) -> Result<Meaning, Exhausted> {
        let (then, otherwise) = match operator {
            Operator::And => (b, Meaning::always(FALSE)),
            Operator::Or => (Meaning::always(TRUE), b),
            Operator::Implies => (b, Meaning::always(TRUE)),
            Operator::Iff => (b, self.not(b)?),
            Operator::Xor => (self.not(b)?, b),
            _ => return self.fixpoint(operator, a, b),
        };
        self.ite(a, then, otherwise)
    }

    /// A binary temporal operator, unrolled once around an obligation for itself.
    fn fixpoint(&mut self, operator: Operator, a: Meaning, b: Meaning) -> Result<Meaning, Exhausted> {
        if let Some(&meaning) = self.fixpoints.get(&(operator, a, b)) {
            return Ok(meaning);
        }
        let itself = self.next_variable()?;
        let diagrams = &mut self.diagrams;
        let ongoing = if matches!(operator, Operator::Until | Operator::WeakUntil) {
            let postponed = diagrams.and(a.ongoing, itself)?;
            diagrams.or(b.ongoing, postponed)?
        } else {
            let released = diagrams.or(a.ongoing, itself)?;
            diagrams.and(b.ongoing, released)?
        };
        let last = match operator {
            Operator::Until | Operator::Release => b.last,
            Operator::WeakUntil => diagrams.or(a.last, b.last)?,
            Operator::StrongRelease => diagrams.and(a.last, b.last)?,
            _ => unreachable!("ltlf-core is pinned to a version with these binary operators"),
        };
        let meaning = Meaning { ongoing, last };
        self.define(itself, meaning);
        self.fixpoints.insert((operator, a, b), meaning);
        Ok(meaning)
    }

    /// The function of obligations which says that `meaning` holds from the next step.
    fn obligation(&mut self, meaning: Meaning) -> Result<Bdd, Exhausted> {
        if let Some(&variable) = self.variables.get(&meaning) {
            return Ok(variable);
        }
        // One variable for both `X a` and `X !a` keeps contradictory states from arising.
        let negation = self.not(meaning)?;
        if let Some(&variable) = self.variables.get(&negation) {
            return self.diagrams.not(variable);
        }
        let variable = self.next_variable()?;
        self.define(variable, meaning);
        Ok(variable)
    }

    /// Outer subformulas get levels above inner ones, so wrapping a formula in one more operator
    /// does not rebuild its diagram.
    fn next_variable(&mut self) -> Result<Bdd, Exhausted> {
        self.diagrams.variable(CONSTANT_LEVEL - 1 - self.obligations.len() as u32)
    }

    fn define(&mut self, variable: Bdd, meaning: Meaning) {
        self.obligations.push(meaning);
        self.variables.entry(meaning).or_insert(variable);
    }

    fn not(&mut self, a: Meaning) -> Result<Meaning, Exhausted> {
        self.ite(a, Meaning::always(FALSE), Meaning::always(TRUE))
    }

    fn ite(&mut self, condition: Meaning, then: Meaning, otherwise: Meaning) -> Result<Meaning, Exhausted> {
        Ok(Meaning {
            ongoing: self.diagrams.ite(condition.ongoing, then.ongoing, otherwise.ongoing)?,
            last: self.diagrams.ite(condition.last, then.last, otherwise.last)?,
        })
    }
}
