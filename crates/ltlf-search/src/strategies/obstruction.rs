//! Proofs that no formula over some operators exists.

use fxhash::FxHashMap;
use ltlf_core::unstable::{Example, Examples};
use ltlf_core::{Operator, OperatorSet, Trace};
use ltlf_enum::unstable::Levels;

use super::cover::hardest_pair;
use super::separator::always_answers;
use crate::problem::Limits;
use crate::{Job, Round, Stage, Strategy};

/// The most bytes of formulas stored to exhaust the behaviours on one pair.
const MEMORY: usize = 64 << 20;

/// When nothing fits, the operators may be too few. A pair that no small formula separates is the
/// likeliest proof of that.
#[derive(Debug)]
pub(super) struct InseparablePair;

impl Strategy for InseparablePair {
    fn stage(&self) -> Stage {
        Stage::Separator
    }

    fn applies(&self, round: &Round<'_>) -> bool {
        round.best.is_none() && round.problem.allowance == 0 && !always_answers(round.operators)
    }

    fn run(&self, job: &mut Job<'_>) {
        let Round { problem, population, operators, .. } = job.round;
        job.spend(job.limits.work);
        job.is_impossible = hardest_pair(problem, &population.partials, &job.limits)
            .is_some_and(|pair| is_inseparable(&problem.examples, pair, operators, &job.limits));
    }
}

/// The cost that every formula over `operators` pays on traces that it cannot tell apart: without
/// a next, finite ones that differ only in how often a step repeats; without any temporal operator,
/// those that start alike.
pub(crate) fn indistinguishable_cost(examples: &Examples, operators: OperatorSet) -> i64 {
    if operators.iter().any(Operator::is_next) {
        return 0;
    }
    let sees_past_the_first = operators.iter().any(Operator::is_temporal);
    if sees_past_the_first && examples.layout.is_infinite() {
        return 0;
    }
    let mut totals: FxHashMap<Trace, [i64; 2]> = FxHashMap::default();
    for &Example { trace, positive, cost, .. } in &examples.items {
        let visible = if sees_past_the_first { trace.len() } else { 1 };
        let mut steps: Vec<Vec<usize>> = (0..visible).map(|step| trace.step(step).collect()).collect();
        steps.dedup();
        let occurrences = steps
            .iter()
            .enumerate()
            .flat_map(|(step, holding)| holding.iter().map(move |&index| (step, index)));
        totals.entry(Trace::from_occurrences(steps.len(), occurrences)).or_default()
            [usize::from(positive)] += cost;
    }
    totals.values().map(|&[negative, positive]| negative.min(positive)).sum()
}

/// Whether the formulas over `operators` run out of behaviours on two examples, within the limits,
/// with none that gets both right.
fn is_inseparable(examples: &Examples, pair: [usize; 2], operators: OperatorSet, limits: &Limits) -> bool {
    let pair = examples.with_items(pair.map(|index| examples.items[index]));
    // Those that hold in neither trace all have one table, so the first of them stands for the rest.
    let occurs = |proposition: &usize| pair.containing(*proposition).len() > 0;
    let absent = (0..pair.propositions).find(|proposition| !occurs(proposition));
    let propositions: Vec<usize> = (0..pair.propositions).filter(occurs).chain(absent).collect();
    let mut levels = Levels::of(&pair, &propositions, operators);
    let mut work = 0;
    loop {
        if levels.level(levels.largest()).any(|id| pair.layout.cost(levels.table(id), &pair.costs) == 0) {
            return false;
        } else if levels.is_saturated() {
            return true;
        }
        work += levels.next_work();
        if work > limits.work || levels.grow(MEMORY, limits.stop).is_err() {
            return false;
        }
    }
}
