//! Factors: propositions at consecutive steps, somewhere in the trace.
//!
//! `F(a & X[!](b & X[!] c))` has 8 nodes, far more than the cover can enumerate, yet there are few
//! such formulas and logs are often told apart by them.

use std::collections::VecDeque;

use ltlf_core::Operator;
use ltlf_core::unstable::{Block, Symbol, Term};

use crate::problem::Problem;

/// The most steps in a factor.
const LONGEST: usize = 4;

/// Factors of two steps or more that occur in some example, shortest first, as far as about `work`
/// reaches. `visit` gets each with its table. Returns the work done.
pub(crate) fn factors(problem: &Problem, work: u64, mut visit: impl FnMut(Term, &[Block])) -> u64 {
    use Operator::{And, Eventually, StrongNext};
    if ![And, Eventually, StrongNext].into_iter().all(|operator| problem.parts.operators().contains(operator))
    {
        return 0;
    }
    let (layout, parts) = (&problem.examples.layout, &problem.parts);
    let is_letter = |(term, _): &(Term, _)| matches!(term[0], Symbol::Proposition(_));
    let letters: Vec<(Term, &[Block])> =
        parts.level(1).map(|id| (parts.term(id), parts.table(id))).filter(is_letter).collect();
    let nowhere = vec![Block::default(); layout.blocks()];
    let [mut later, mut starts, mut somewhere] = [(); 3].map(|()| nowhere.clone());
    let mut tails: VecDeque<Term> = letters.iter().map(|(term, _)| term.clone()).collect();
    let mut spent = 0;
    while let Some(tail) = tails.pop_front().filter(|_| spent < work) {
        layout.apply(StrongNext, &problem.examples.table(&tail), &nowhere, &mut later);
        spent += problem.examples.work_of(&tail);
        for (letter, table) in &letters {
            layout.apply(And, table, &later, &mut starts);
            spent += 20 + 2 * layout.blocks() as u64;
            if starts == nowhere {
                continue;
            }
            let mut term = [letter.as_slice(), &tail, &[StrongNext.into(), And.into()]].concat();
            if term.len() < 3 * LONGEST - 2 {
                tails.push_back(term.clone());
            }
            term.push(Eventually.into());
            layout.apply(Eventually, &starts, &nowhere, &mut somewhere);
            visit(term, &somewhere);
            spent += 150 + 4 * layout.blocks() as u64;
        }
    }
    spent
}
