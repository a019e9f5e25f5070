//! Making a formula fit by adding decision trees for just the examples that it gets wrong.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering};

use ltlf_core::unstable::{Examples, Symbol, Term};
use ltlf_core::{Operator, OperatorSet};

use super::separator::separator;
use crate::front::Point;
use crate::{Job, Round, Stage, Strategy};

/// The nodes that a tree is reckoned to spend on each example that it corrects. Fewer would try
/// patches that are no smaller than a tree for the whole sample.
const NODES_PER_CORRECTION: usize = 8;
/// The most work before the first patch, which otherwise comes a third of the way through.
const LATEST_FIRST_PATCH: u64 = 400_000_000;
/// What a patch may cost for each example. On a huge sample, an early one would take the whole budget.
const WORK_PER_EXAMPLE: u64 = 30_000;

/// Patches the best formula that does not fit: at the end, and a few times while there is still time
/// to shrink the result.
#[derive(Debug, Default)]
pub(super) struct Patch {
    /// The work of the search at the last patch.
    last: AtomicU64,
}

fn nearest<'a>(round: &Round<'a>) -> Option<&'a Point> {
    round.front.points().iter().rfind(|point| point.cost > round.problem.allowance)
}

impl Strategy for Patch {
    fn stage(&self) -> Stage {
        Stage::Separator
    }

    fn applies(&self, round: &Round<'_>) -> bool {
        let first = (round.budget / 3)
            .min(LATEST_FIRST_PATCH)
            .max(WORK_PER_EXAMPLE * round.examples.items.len() as u64);
        round.spent >= first.max(self.last.load(Ordering::Relaxed).saturating_mul(2))
            && nearest(round).is_some()
    }

    fn run(&self, job: &mut Job<'_>) {
        let (round, stop) = (job.round, job.limits.stop);
        self.last.store(round.spent, Ordering::Relaxed);
        let Some(nearest) = nearest(&round).filter(|_| !stop()) else { return };
        let wrong =
            to_correct(round.examples, round.examples.mistakes(&nearest.term), round.problem.allowance);
        if nearest.term.len() + NODES_PER_CORRECTION * wrong.len() < round.best_size()
            && let Some((term, work)) = patch(round.examples, &nearest.term, &wrong, round.operators(), stop)
        {
            job.spend(work);
            job.judge(&term);
        }
    }

    fn finish(&self, job: &mut Job<'_>) {
        self.run(job);
    }
}

/// The fewest of `mistakes` that must be corrected for the rest to be within `allowance`.
pub(crate) fn to_correct(examples: &Examples, mut mistakes: Vec<usize>, allowance: i64) -> Vec<usize> {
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

/// `(term | a) & b`, which is right on the examples at `wrong` and wherever `term` is, with the work
/// done. There is none if the operators cannot spell it, or `stop` says to give up.
pub(crate) fn patch(
    examples: &Examples,
    term: &[Symbol],
    wrong: &[usize],
    operators: OperatorSet,
    stop: &dyn Fn() -> bool,
) -> Option<(Term, u64)> {
    let (mut patched, mut work) = (term.to_vec(), 0);
    for (positive, connective) in [(true, Operator::Or), (false, Operator::And)] {
        let wrong: Vec<_> = wrong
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
