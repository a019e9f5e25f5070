//! Making a formula fit by adding decision trees for just the examples that it gets wrong.

use std::cmp::Reverse;

use ltlf_core::examples::Examples;
use ltlf_core::term::{Symbol, Term};
use ltlf_core::{Operator, OperatorSet};

use crate::separator::separator;

/// The fewest of `mistakes` that must be mended for the rest to be within `allowance`.
pub fn to_mend(examples: &Examples, mut mistakes: Vec<usize>, allowance: i64) -> Vec<usize> {
    // Of two that cost the same, the longer trace has more steps to be told apart by.
    mistakes.sort_by_key(|&index| Reverse((examples.items[index].cost, examples.items[index].trace.len())));
    let mut left = examples.cost_of(&mistakes);
    let is_needed = |index: &usize| {
        let needed = left > allowance;
        left -= examples.items[*index].cost;
        needed
    };
    mistakes.into_iter().take_while(is_needed).collect()
}

/// `(term | a) & b`, which is right on the examples at `mend` and wherever `term` is, with the work
/// done. There is none if the operators cannot spell it, or `stop` says to give up.
pub fn patch(
    examples: &Examples,
    term: &[Symbol],
    mend: &[usize],
    operators: OperatorSet,
    stop: &dyn Fn() -> bool,
) -> Option<(Term, u64)> {
    let (mut patched, mut work) = (term.to_vec(), 0);
    for (positive, connective) in [(true, Operator::Or), (false, Operator::And)] {
        let wrong: Vec<_> = mend
            .iter()
            .map(|&index| examples.items[index])
            .filter(|item| item.positive == positive)
            .collect();
        if wrong.is_empty() {
            continue;
        } else if !operators.contains(connective) {
            return None;
        }
        let others = examples.items.iter().copied().filter(|item| item.positive != positive);
        let tree = separator(&examples.with_items(wrong.into_iter().chain(others)), operators, stop);
        patched.extend(tree.front.points().first()?.term.iter().copied().chain([connective.into()]));
        work += tree.work;
    }
    Some((patched, work))
}
