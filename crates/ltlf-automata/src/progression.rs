//! Formula progression: what a formula asks of the current step, and what it leaves for the next.
//!
//! An *obligation* is a variable that stands for "this subformula holds from the next step".
//! Propositions take the first levels of the diagrams and obligations the last, so a diagram reads
//! a step and then arrives at a function of obligations alone: the next state.
//!
//! Independent variables would give a chain of 20 untils a state for each set of its links, although
//! each link implies the one before it. So where an earlier obligation `p` is seen to imply a new one
//! `q`, the new one is written `q | p`, and `q & p` in the reverse case. That means the same, and makes
//! the states that differ only by the implication one function.

use fxhash::FxHashMap;
use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, Operator};

use crate::Undecided;
use crate::bdd::{Bdd, CONSTANT_LEVEL, Diagrams, FALSE, TRUE};
use crate::budget::Budget;

/// The latest obligations that a new one is compared with. More finds implications between subformulas
/// that lie further apart; fewer is quicker on formulas of thousands of operators.
const COMPARED: usize = 32;

/// When a formula holds from the current step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Meaning {
    /// If more steps follow: a function of the propositions and the obligations.
    pub ongoing: Bdd,
    /// If the step is the last: a function of the propositions.
    pub last: Bdd,
}

impl Meaning {
    const fn always(function: Bdd) -> Self {
        Self { ongoing: function, last: function }
    }
}

/// The states of one formula, found as they are asked for.
#[derive(Debug)]
pub struct Progression<'a> {
    /// The table that states and meanings are in.
    pub diagrams: Diagrams<'a>,
    /// The meaning of each obligation's subformula, in order of creation.
    obligations: Vec<Meaning>,
    /// The function of obligations which says that a meaning holds from the next step.
    variables: FxHashMap<Meaning, Bdd>,
    fixpoints: FxHashMap<(Operator, Meaning, Meaning), Meaning>,
    /// The result of `advance` on each function of obligations met so far.
    advanced: FxHashMap<Bdd, Meaning>,
    compared: usize,
}

impl<'a> Progression<'a> {
    /// Without `uses_implications`, obligations are independent variables.
    pub fn new(budget: &'a Budget, uses_implications: bool) -> Self {
        let constants = [FALSE, TRUE].map(|constant| (constant, Meaning::always(constant)));
        Self {
            diagrams: Diagrams::new(budget),
            obligations: Vec::new(),
            variables: constants.iter().map(|&(constant, meaning)| (meaning, constant)).collect(),
            fixpoints: FxHashMap::default(),
            advanced: constants.into_iter().collect(),
            compared: if uses_implications { COMPARED } else { 0 },
        }
    }

    /// The state in which `formula` must hold. A proposition's level is its place in the formula.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn start(&mut self, formula: &Formula) -> Result<Bdd, Undecided> {
        self.start_with(term::of(formula), Diagrams::variable)
    }

    /// The state in which `term` must hold, where `proposition` gives the function of each index.
    pub(crate) fn start_with(
        &mut self,
        term: &[Symbol],
        mut proposition: impl FnMut(&mut Diagrams<'a>, u32) -> Result<Bdd, Undecided>,
    ) -> Result<Bdd, Undecided> {
        let visit = |symbol: Symbol, operands: Vec<Result<Meaning, Undecided>>| match (symbol, &operands[..])
        {
            (Symbol::Proposition(index), _) => proposition(&mut self.diagrams, index).map(Meaning::always),
            (Symbol::Operator(operator), &[operand]) => self.unary(operator, operand?),
            (Symbol::Operator(operator), &[left, right]) => self.binary(operator, left?, right?),
            (Symbol::Operator(Operator::True), _) => Ok(Meaning::always(TRUE)),
            (Symbol::Operator(_), _) => Ok(Meaning::always(FALSE)),
        };
        let meaning: Meaning = term::fold(term, visit)?;
        self.obligation(meaning)
    }

    /// What a state asks of the next step: each obligation is replaced by its meaning.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn advance(&mut self, state: Bdd) -> Result<Meaning, Undecided> {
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

    fn unary(&mut self, operator: Operator, a: Meaning) -> Result<Meaning, Undecided> {
        match operator {
            Operator::Not => self.not(a),
            Operator::StrongNext => Ok(Meaning { ongoing: self.obligation(a)?, last: FALSE }),
            Operator::WeakNext => Ok(Meaning { ongoing: self.obligation(a)?, last: TRUE }),
            Operator::Eventually => self.fixpoint(Operator::Until, Meaning::always(TRUE), a),
            Operator::Always => self.fixpoint(Operator::Release, Meaning::always(FALSE), a),
            _ => unreachable!("ltlf-core is pinned to a version with these unary operators"),
        }
    }

    fn binary(&mut self, operator: Operator, a: Meaning, b: Meaning) -> Result<Meaning, Undecided> {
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
    fn fixpoint(&mut self, operator: Operator, a: Meaning, b: Meaning) -> Result<Meaning, Undecided> {
        if let Some(&meaning) = self.fixpoints.get(&(operator, a, b)) {
            return Ok(meaning);
        }
        let variable: Bdd = self.next_variable()?;
        let unrolled: Meaning = self.unroll(operator, a, b, variable)?;
        let itself: Bdd = self.relate(variable, unrolled)?;
        let meaning: Meaning =
            if itself == variable { unrolled } else { self.unroll(operator, a, b, itself)? };
        self.define(itself, meaning);
        self.fixpoints.insert((operator, a, b), meaning);
        Ok(meaning)
    }

    fn unroll(
        &mut self,
        operator: Operator,
        a: Meaning,
        b: Meaning,
        itself: Bdd,
    ) -> Result<Meaning, Undecided> {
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
        Ok(Meaning { ongoing, last })
    }

    /// The function of obligations which says that `meaning` holds from the next step.
    fn obligation(&mut self, meaning: Meaning) -> Result<Bdd, Undecided> {
        if let Some(&variable) = self.variables.get(&meaning) {
            return Ok(variable);
        }
        // One variable for both `X a` and `X !a` keeps contradictory states from arising.
        let negation = self.not(meaning)?;
        if let Some(&variable) = self.variables.get(&negation) {
            return self.diagrams.not(variable);
        }
        let variable: Bdd = self.next_variable()?;
        let itself: Bdd = self.relate(variable, meaning)?;
        self.define(itself, meaning);
        Ok(itself)
    }

    /// The `variable` of `meaning`, joined to the latest obligation that implies it and to the latest that
    /// it implies.
    fn relate(&mut self, variable: Bdd, meaning: Meaning) -> Result<Bdd, Undecided> {
        let (mut stronger, mut weaker): (Option<Bdd>, Option<Bdd>) = (None, None);
        for &earlier in self.obligations.iter().rev().take(self.compared) {
            if stronger.is_none() && self.implies(earlier, meaning)? {
                stronger = Some(self.variables[&earlier]);
            }
            if weaker.is_none() && self.implies(meaning, earlier)? {
                weaker = Some(self.variables[&earlier]);
            }
        }
        let widened: Bdd = self.diagrams.or(variable, stronger.unwrap_or(FALSE))?;
        self.diagrams.and(widened, weaker.unwrap_or(TRUE))
    }

    fn implies(&self, a: Meaning, b: Meaning) -> Result<bool, Undecided> {
        Ok(self.diagrams.implies(a.last, b.last)? && self.diagrams.implies(a.ongoing, b.ongoing)?)
    }

    /// Outer subformulas get levels above inner ones, so wrapping a formula in one more operator
    /// does not rebuild its diagram.
    fn next_variable(&mut self) -> Result<Bdd, Undecided> {
        self.diagrams.variable(CONSTANT_LEVEL - 1 - self.obligations.len() as u32)
    }

    fn define(&mut self, variable: Bdd, meaning: Meaning) {
        self.obligations.push(meaning);
        self.variables.entry(meaning).or_insert(variable);
    }

    fn not(&mut self, a: Meaning) -> Result<Meaning, Undecided> {
        self.ite(a, Meaning::always(FALSE), Meaning::always(TRUE))
    }

    fn ite(&mut self, condition: Meaning, then: Meaning, otherwise: Meaning) -> Result<Meaning, Undecided> {
        Ok(Meaning {
            ongoing: self.diagrams.ite(condition.ongoing, then.ongoing, otherwise.ongoing)?,
            last: self.diagrams.ite(condition.last, then.last, otherwise.last)?,
        })
    }
}
