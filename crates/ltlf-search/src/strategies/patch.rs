//! Making a formula fit by adding decision trees for just the examples that it gets wrong.

use std::cmp::Reverse;

use ltlf_core::unstable::{Examples, Symbol, Term};
use ltlf_core::{Operator, OperatorSet};

use super::separator::separator;
use crate::front::Point;
use crate::problem::Problem;
use crate::{Job, Round, Stage, Strategy};

/// The nodes that a tree is reckoned to spend on each example that it corrects. Fewer would try
/// patches that are no smaller than a tree for the whole sample.
const NODES_PER_CORRECTION: usize = 4;
/// About the work of a patch, for each example.
const WORK_PER_EXAMPLE: u64 = 30_000;

/// Patches a formula that does not fit, whenever that promises a smaller answer.
#[derive(Debug)]
pub(super) struct Patch;

/// The formula that does not fit and should be smallest once patched, if that is smaller than the answer.
fn nearest<'a>(round: &Round<'a>) -> Option<&'a Point> {
    let Problem { allowance, unit_cost, .. } = *round.problem;
    let patched_size = |point: &&Point| {
        let corrections: usize = ((point.cost - allowance) as u64).div_ceil(unit_cost as u64) as usize;
        point.term.len() + NODES_PER_CORRECTION * corrections
    };
    let unfit = round.front.points().iter().filter(|point| point.cost > allowance);
    unfit.min_by_key(patched_size).filter(|point| patched_size(point) < round.best_size())
}

impl Strategy for Patch {
    fn stage(&self) -> Stage {
        Stage::Separator
    }

    fn applies(&self, round: &Round<'_>) -> bool {
        nearest(round).is_some()
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        vec![WORK_PER_EXAMPLE * round.examples.items.len() as u64]
    }

    fn run(&self, job: &mut Job<'_>) {
        let (round, stop) = (job.round, job.limits.stop);
        let Some(nearest) = nearest(&round).filter(|_| !stop()) else { return };
        let wrong =
            to_correct(round.examples, round.examples.mistakes(&nearest.term), round.problem.allowance);
        if let Some((term, work)) = patch(round.examples, &nearest.term, &wrong, round.operators(), stop) {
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
