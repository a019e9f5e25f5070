//! Sampling: solve for a few of the elements, and check the answer on all of them.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{Budget, Expr, Problem, Solver, bits};

/// Elements of each class in the first sample: trades its cost against answers that fit it by luck.
const FIRST_SAMPLE: usize = 256;
/// How much a sample grows after a wrong answer: trades the rounds wasted against their size.
const GROWTH: usize = 4;
/// A sample must be this many times smaller than the problem to be worth a round.
const LEAST_SAVING: usize = 8;

/// Runs a solver on growing samples of a large universe, since a light answer that fits a few
/// hundred elements usually fits them all. With an allowance, a sample says too little.
#[derive(Debug)]
pub(crate) struct Sampling<S> {
    pub(crate) solver: S,
    pub(crate) seed: u64,
}

impl<S: Solver> Solver for Sampling<S> {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let (positives, negatives) = (problem.positives(), problem.negatives());
        let elements = bits::count(positives) + bits::count(negatives);
        let mut counterexamples = vec![0; positives.len()];
        let mut size = FIRST_SAMPLE;
        while problem.allowance() == 0 && ((2 * size * LEAST_SAVING) as u64) < elements {
            budget.spend(elements / 2).ok()?;
            let [positives, negatives] = [positives, negatives].map(|class| {
                let known = bits::intersection(class, &counterexamples);
                bits::union(&known, &random_words(class, size, &mut rng))
            });
            let sample = problem.over(positives, negatives);
            let answer = self.solver.solve(&sample, budget)?;
            // A solver that fails on the sample would hardly do better on the whole.
            if !sample.is_solution(&answer) || problem.is_solution(&answer) {
                return Some(answer);
            }
            let mistakes = problem.mistakes(&problem.evaluate(&answer));
            let fresh = random_words(&mistakes, size, &mut rng);
            counterexamples = bits::union(&counterexamples, &fresh);
            size *= GROWTH;
        }
        self.solver.solve(problem, budget)
    }
}

/// About `size` elements of `row`, taken a word at a time so that scoring reads few words.
fn random_words(row: &[u64], size: usize, rng: &mut impl Rng) -> Vec<u64> {
    let mut words: Vec<usize> = (0..row.len()).filter(|&word| row[word] != 0).collect();
    words.shuffle(rng);
    let mut sample = vec![0; row.len()];
    let mut taken = 0;
    while let Some(word) = words.pop().filter(|_| taken < size) {
        sample[word] = row[word];
        taken += row[word].count_ones() as usize;
    }
    sample
}
