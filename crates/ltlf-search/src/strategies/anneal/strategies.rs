//! The three uses of annealing: to explore, to shrink, and to map the trade-off.

use super::{Aim, anneal};
use crate::rng::Rng;
use crate::{Job, Round, Stage, Strategy};

/// By what each run of a turn divides the usual work, when exploring and when shrinking. The last are
/// short, so that threads end together.
const EXPLORING_RUNS: [u64; 7] = [1, 1, 1, 2, 4, 4, 8];
const SHRINKING_RUNS: [u64; 3] = [1, 1, 4];
/// The percentage of shrinking runs that start from the answer, and not from a formula that nearly fits.
const SHRINK_ANSWER_PERCENT: usize = 40;
/// The percentage of exploring runs that vary a promising formula, and do not start from nothing.
const VARY_PERCENT: usize = 60;

/// The work of each run of a turn.
fn runs(round: &Round, divisors: &[u64]) -> Vec<u64> {
    divisors.iter().flat_map(|divisor| std::iter::repeat_n(round.usual_work / divisor, round.width)).collect()
}

/// Annealing from nothing, or from a promising formula.
#[derive(Debug)]
pub(crate) struct Anneal;

impl Strategy for Anneal {
    fn stage(&self) -> Stage {
        Stage::Anneal
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        runs(round, &EXPLORING_RUNS)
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
        runs(round, &SHRINKING_RUNS)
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
