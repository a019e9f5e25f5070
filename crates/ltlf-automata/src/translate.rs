//! From a formula to its least machine.
//!
//! The formula is cut at the Boolean operators that lie under no temporal one. Each piece is explored by
//! [progression](crate::progression) and minimised. The pieces are then multiplied, the smallest first,
//! and each product is minimised before the next, so that states which differ in spelling alone never multiply.
//!
//! The outermost conjunction or disjunction is handed back as a list of machines. Only an
//! [`Automaton`](crate::Automaton) or a monitor needs it multiplied out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ltlf_core::unstable::{Symbol, Term, term};
use ltlf_core::{Formula, Operator};

use crate::Undecided;
use crate::bdd::{Bdd, TRUE, Test};
use crate::budget::Budget;
use crate::encoding::Encoding;
use crate::machine::{Machine, Point, Source};
use crate::product::Connective;
use crate::progression::{Meaning, Progression};

/// Neighbouring parts are merged while their product cannot pass this many states. More keeps more of one
/// rule together, which shortens proofs; fewer keeps different rules apart.
const MERGED_STATES: usize = 16;

/// Machines that all hold, or of which one does. The budget holds room for each.
#[derive(Clone, Debug)]
pub(crate) struct Junction {
    connective: Connective,
    parts: Vec<Machine>,
}

impl Junction {
    pub(crate) fn of(formula: &Formula, encoding: &Encoding, budget: &Budget) -> Result<Self, Undecided> {
        let term: Term = encoding.term(formula);
        let starts: Vec<usize> = term::starts(&term);
        let mut stack: Vec<Self> = Vec::new();
        for (node, role) in roles(&term, &starts) {
            let junction: Result<Self, Undecided> = match role {
                Role::Piece { is_negated } => {
                    piece(&term[starts[node]..=node], encoding, budget).map(|machine| {
                        Self::single(if is_negated { machine.complement() } else { machine }, budget)
                    })
                }
                Role::Join(connective) => {
                    let operands: Vec<Self> = stack.split_off(stack.len() - 2);
                    Self::join(connective, operands, budget)
                }
            };
            stack.push(junction?);
        }
        Ok(stack.swap_remove(0))
    }

    fn single(machine: Machine, budget: &Budget) -> Self {
        budget.hold(machine.room());
        Self { connective: Connective::And, parts: vec![machine] }
    }

    fn join(connective: Connective, operands: Vec<Self>, budget: &Budget) -> Result<Self, Undecided> {
        let mut parts: Vec<Machine> = Vec::new();
        for operand in operands {
            let mut more: Vec<Machine> = operand.into_parts(connective, budget)?;
            if parts.is_empty() { parts = more } else { parts.append(&mut more) }
        }
        Ok(Self { connective, parts })
    }

    /// Machines that `connective` joins to the same effect.
    fn into_parts(self, connective: Connective, budget: &Budget) -> Result<Vec<Machine>, Undecided> {
        if self.connective == connective { Ok(self.parts) } else { Ok(vec![self.multiplied(budget)?]) }
    }

    /// The least machine of the whole formula.
    pub(crate) fn multiplied(self, budget: &Budget) -> Result<Machine, Undecided> {
        let Self { connective, parts } = self;
        let mut smallest: BinaryHeap<Reverse<(usize, usize)>> =
            parts.iter().map(Machine::size).zip(0..).map(Reverse).collect();
        let mut parts: Vec<Option<Machine>> = parts.into_iter().map(Some).collect();
        loop {
            let mut take = || smallest.pop().and_then(|Reverse((_, part))| parts[part].take());
            let first: Machine = take().expect("a junction has a part");
            let Some(second) = take() else { return Ok(first) };
            let product: Machine = merge(first, connective, second, budget)?;
            smallest.push(Reverse((product.size(), parts.len())));
            parts.push(Some(product));
        }
    }

    /// Machines that all accept a trace just when the formula holds on it.
    pub(crate) fn conjuncts(self, budget: &Budget) -> Result<Vec<Machine>, Undecided> {
        let mut merged: Vec<Machine> = Vec::new();
        for part in self.into_parts(Connective::And, budget)? {
            let next: Machine = match merged.pop_if(|last| last.states() * part.states() <= MERGED_STATES) {
                Some(last) => merge(last, Connective::And, part, budget)?,
                None => part,
            };
            merged.push(next);
        }
        Ok(merged)
    }

    /// The ways in which the formula can hold, each as [`Junction::conjuncts`] gives it.
    pub(crate) fn cases(self, budget: &Budget) -> Result<Vec<Vec<Machine>>, Undecided> {
        Ok(match self.connective {
            Connective::Or => self.parts.into_iter().map(|part| vec![part]).collect(),
            _ => vec![self.conjuncts(budget)?],
        })
    }

    pub(crate) fn complement(&self, budget: &Budget) -> Self {
        self.parts.iter().for_each(|part| budget.hold(part.room()));
        let (connective, flipped): (Connective, usize) = match self.connective {
            Connective::And => (Connective::Or, self.parts.len()),
            Connective::Or => (Connective::And, self.parts.len()),
            Connective::Xor => (Connective::Xor, 1),
        };
        let flip = |(index, part): (usize, Machine)| if index < flipped { part.complement() } else { part };
        Self { connective, parts: self.parts.iter().cloned().enumerate().map(flip).collect() }
    }
}

/// The product of two machines that the budget holds, in their place.
fn merge(a: Machine, connective: Connective, b: Machine, budget: &Budget) -> Result<Machine, Undecided> {
    let product: Machine = a.product(connective, &b, budget)?;
    budget.release(a.room() + b.room());
    budget.hold(product.room());
    Ok(product)
}

enum Role {
    Piece { is_negated: bool },
    Join(Connective),
}

/// The Boolean top of `term` in postfix order, with its negations pushed down to the pieces.
fn roles(term: &[Symbol], starts: &[usize]) -> impl Iterator<Item = (usize, Role)> {
    let mut roles: Vec<(usize, Role)> = Vec::new();
    let mut pending: Vec<(usize, bool)> = vec![(term.len() - 1, false)];
    while let Some((node, is_negated)) = pending.pop() {
        let (and, or): (Connective, Connective) =
            if is_negated { (Connective::Or, Connective::And) } else { (Connective::And, Connective::Or) };
        let (connective, negations): (Connective, [bool; 2]) = match term[node] {
            Symbol::Operator(Operator::Not) => {
                pending.push((node - 1, !is_negated));
                continue;
            }
            Symbol::Operator(Operator::And) => (and, [is_negated; 2]),
            Symbol::Operator(Operator::Or) => (or, [is_negated; 2]),
            Symbol::Operator(Operator::Implies) => (or, [!is_negated, is_negated]),
            Symbol::Operator(Operator::Xor) => (Connective::Xor, [is_negated, false]),
            Symbol::Operator(Operator::Iff) => (Connective::Xor, [!is_negated, false]),
            _ => {
                roles.push((node, Role::Piece { is_negated }));
                continue;
            }
        };
        roles.push((node, Role::Join(connective)));
        let (left, right): (usize, usize) = term::operands(starts, node);
        pending.extend([(left, negations[0]), (right, negations[1])]);
    }
    roles.into_iter().rev()
}

fn piece(term: &[Symbol], encoding: &Encoding, budget: &Budget) -> Result<Machine, Undecided> {
    let mut progression: Progression = Progression::new(budget, true);
    let initial: Bdd = progression.start_with(term, |diagrams, name| encoding.function(diagrams, name))?;
    Machine::explore(Piece { progression, levels: encoding.levels() }, (initial, TRUE), budget)
}

struct Piece<'a> {
    progression: Progression<'a>,
    /// The first level that is not a bit of the step.
    levels: u32,
}

impl Source for Piece<'_> {
    /// The two diagrams of a [`Meaning`], walked together. The key of a state has `TRUE` for the second.
    type Key = (Bdd, Bdd);

    fn root(&mut self, (state, _): Self::Key) -> Result<Self::Key, Undecided> {
        self.progression.advance(state).map(|Meaning { ongoing, last }| (ongoing, last))
    }

    #[inline]
    fn point(&self, (ongoing, last): Self::Key) -> Point<Self::Key> {
        let test: Test<Self::Key> = self.progression.diagrams.halves(ongoing, last);
        if test.level < self.levels { Point::Test(test) } else { Point::Leaf((ongoing, TRUE), last == TRUE) }
    }

    fn room(&self) -> usize {
        self.progression.diagrams.nodes()
    }
}
