//! The three uses of annealing: to explore, to shrink, and to map the trade-off.

use super::{Aim, anneal};
use crate::rng::Rng;
use crate::strategies::is_left_to_invariants;
use crate::{Job, Round, Stage, Strategy};

/// The runs of the first round. Each round has one more, until it has all of `RUNS`.
const FIRST_RUNS: usize = 4;
/// By what each run of a round divides the usual work. The last are short, so that threads end together.
const RUNS: [u64; 13] = [1, 1, 1, 1, 1, 1, 1, 2, 2, 4, 4, 8, 8];
/// One run in this many shrinks.
const RUNS_PER_SHRINKING: usize = 4;
/// The percentage of those that start from the answer, and not from a formula that nearly fits.
const SHRINK_ANSWER_PERCENT: usize = 40;
/// The percentage of the others that vary a promising formula, and do not start from nothing.
const VARY_PERCENT: usize = 60;
/// By what the work is divided where exploring is unlikely to help.
const FUTILE_DIVISOR: u64 = 8;

/// The work of each run of `round` that is `shrinking`, or of each that is not.
fn runs(round: &Round, shrinking: bool) -> Vec<u64> {
    let has_start = round.population.leader().is_some();
    let shrinks = |run: usize| has_start && (run + round.number).is_multiple_of(RUNS_PER_SHRINKING);
    let runs = (0..RUNS.len().min(FIRST_RUNS + round.number)).filter(|&run| shrinks(run) == shrinking);
    let is_futile =
        !shrinking && round.number > FIRST_RUNS && is_left_to_invariants(round.problem, round.best_size());
    let work = round.usual_work / if is_futile { FUTILE_DIVISOR } else { 1 };
    runs.flat_map(|run| std::iter::repeat_n(work / RUNS[run], round.width)).collect()
}

/// Annealing from nothing, or from a promising formula.
#[derive(Debug)]
pub(crate) struct Anneal;

impl Strategy for Anneal {
    fn stage(&self) -> Stage {
        Stage::Anneal
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        runs(round, false)
    }

    fn run(&self, job: &mut Job<'_>) {
        let mut rng = Rng::new(job.seed);
        let start = job.round.population.pick(&mut rng).filter(|_| rng.chance(VARY_PERCENT));
        job.findings =
            anneal(job.round.problem, start.map_or(Aim::Explore, Aim::Vary), rng.bits(), &job.limits);
    }
}

/// Annealing that keeps a formula fitting.
#[derive(Debug)]
pub(crate) struct Shrink;

impl Strategy for Shrink {
    fn stage(&self) -> Stage {
        Stage::Shrink
    }

    fn applies(&self, round: &Round<'_>) -> bool {
        round.population.leader().is_some()
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        runs(round, true)
    }

    fn run(&self, job: &mut Job<'_>) {
        let (Round { problem, population, .. }, mut rng) = (job.round, Rng::new(job.seed));
        let answer =
            population.front.fitting(problem.allowance).filter(|_| rng.chance(SHRINK_ANSWER_PERCENT));
        if let Some(start) = answer.map(|answer| answer.term.as_slice()).or_else(|| population.pick(&mut rng))
        {
            job.findings = anneal(problem, Aim::Shrink(start), rng.bits(), &job.limits);
        }
    }
}

/// Annealing for the fewest errors within each of these sizes, with this much work in a round.
#[derive(Debug)]
pub(crate) struct WithinSizes(pub(crate) Vec<usize>, pub(crate) u64);

impl Strategy for WithinSizes {
    fn stage(&self) -> Stage {
        Stage::Anneal
    }

    fn plan(&self, _: &Round<'_>) -> Vec<u64> {
        /// Small sizes have few formulas, and need no more than this, doubled for each node.
        const WORK_AT_SIZE_0: u64 = 22_500;
        let Self(sizes, work) = self;
        sizes.iter().map(|&size| (work / sizes.len() as u64).min(WORK_AT_SIZE_0 << size.min(30))).collect()
    }

    fn run(&self, job: &mut Job<'_>) {
        // Every other round starts from the formulas found so far.
        let (round, size) = (job.round, self.0[job.index]);
        let start = round.population.front.points().iter().rfind(|point| point.term.len() <= size);
        let start = start.filter(|_| round.number % 2 == 1).map(|point| point.term.as_slice());
        job.findings = anneal(round.problem, Aim::Within(size, start), job.seed, &job.limits);
    }
}
