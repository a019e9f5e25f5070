//! Which jobs make up a round, and how much work each gets.

use ltlf_search::Dice;
use ltlf_search::anneal::Aim;
use ltlf_search::chains::Style;
use ltlf_search::ground::Ground;
use ltlf_search::invariants::rare_class;

use super::jobs::{Job, Task};
use super::population::Population;
use crate::Stage;
use crate::schedule::auto::SMALL_BLOCKS;
use crate::schedule::ledger::Ledger;

/// The work of one annealing run in the first round. Less gives a first answer sooner.
pub(super) const FIRST_RUN: u64 = 180_000;
/// The work of a run once it stops growing by half each round. Longer runs share less often.
const USUAL_RUN: u64 = 8_000_000;
/// The annealing runs of the first round. Each round has one more, until it has all of `RUNS`.
const FIRST_RUNS: usize = 4;
/// By what each run of a round divides the work. The last are short, so that threads end together.
const RUNS: [u64; 13] = [1, 1, 1, 1, 1, 1, 1, 2, 2, 4, 4, 8, 8];
/// The cover and the chains run in this many first rounds, then once in as many.
const PERIOD: usize = 4;
/// The work of the cover and of the invariants, in annealing runs.
const COVER_RUNS: u64 = 3;
const INVARIANTS_RUNS: u64 = 30;
/// In how many runs of a hundred the annealer shrinks the answer, shrinks a promising formula, and
/// varies one. The other runs start from nothing.
const AIMS: [usize; 3] = [10, 15, 45];

/// The work of one annealing run in `round`.
pub(super) fn run_work(ground: &Ground, round: usize) -> u64 {
    let growing = (0..round.min(16)).fold(FIRST_RUN, |work, _| work * 3 / 2);
    // Long searches need some long runs, and large tables make each move dearer.
    let patience = (round as u64 / 32 + 1).isqrt();
    growing.min(USUAL_RUN) * patience * (ground.examples.layout.blocks() as u64 / SMALL_BLOCKS).clamp(1, 4)
}

/// The jobs of `round`, cut down to about `work` if they come to more.
pub(super) fn jobs<'p>(
    ledger: &Ledger,
    (ground, population): (&Ground, &'p Population),
    round: usize,
    work: u64,
    dice: &mut Dice,
) -> Vec<Job<'p>> {
    let run = run_work(ground, round);
    // Long jobs come first, so that the short ones fill the gaps between threads.
    let mut tasks = Vec::new();
    // This stage gains more from one long run than from many short ones.
    if (round == 0 || round == 5 || round % 16 == 10) && rare_class(ground).is_some() {
        tasks.extend([true, false].map(|delayed| (Task::Invariants { delayed }, run * INVARIANTS_RUNS)));
    }
    if round < PERIOD || round % PERIOD == 1 {
        tasks.push((Task::Cover(&population.partials), run * COVER_RUNS));
    }
    if round < PERIOD || round % PERIOD == 2 {
        tasks.extend(Style::ALL.map(|style| (Task::Chains(style), run / 2)));
    }
    for divisor in RUNS.into_iter().take(FIRST_RUNS + round) {
        tasks.push((Task::Anneal(aim(ledger, ground, population, dice)), run / divisor));
    }
    tasks.retain(|(task, _)| ledger.runs(task.stage()));

    let planned: u64 = tasks.iter().map(|&(_, work)| work).sum();
    let share = |own: u64| (u128::from(own) * u128::from(work.min(planned)) / u128::from(planned)) as u64;
    tasks
        .into_iter()
        .map(|(task, own)| Job { task, work: share(own).max(own.min(FIRST_RUN)), seed: dice.bits() })
        .collect()
}

fn aim<'p>(ledger: &Ledger, ground: &Ground, population: &'p Population, dice: &mut Dice) -> Aim<'p> {
    let (roll, may_shrink) = (dice.below(100), ledger.runs(Stage::Shrink));
    match (population.front.fitting(ground.allowance), population.pick(dice)) {
        (Some(answer), _) if may_shrink && roll < AIMS[0] => Aim::Shrink(&answer.term),
        (_, Some(promising)) if may_shrink && roll < AIMS[0] + AIMS[1] => Aim::Shrink(promising),
        (_, Some(promising)) if roll < AIMS.iter().sum() => Aim::Vary(promising),
        _ => Aim::Explore,
    }
}
