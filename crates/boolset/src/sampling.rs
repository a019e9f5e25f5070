//! Sampling: solve for a few of the elements, and check the answer on all of them.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::family::Family;
use crate::{Budget, Expr, Problem, Solver, bits};

/// Elements of each class in the first sample: trades its cost against answers that fit it by luck.
const FIRST_SAMPLE: usize = 256;
/// How much a sample grows after a wrong answer: trades the rounds wasted against their size.
const GROWTH: usize = 4;
/// A sample must be this many times smaller than the problem to be worth a round, or a copy.
const LEAST_SAVING: usize = 8;

/// The work of copying one word out of a long row, which misses the cache.
const GATHER_WORK: u64 = 10;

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
            let answer = solve_gathered(&self.solver, &sample, budget)?;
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

/// Solves `sample` on a copy of the words that it uses, if they are few: a solver reads the family
/// many times, and short rows stay in the cache. Sets keep their indices.
fn solve_gathered(
    solver: &impl Solver,
    sample: &Problem<'_>,
    budget: &mut Budget<'_>,
) -> Option<Expr<usize>> {
    let (family, elements) = (sample.family, sample.elements());
    let used: Vec<usize> = (0..elements.len()).filter(|&word| elements[word] != 0).collect();
    if used.len() * LEAST_SAVING > elements.len() {
        return solver.solve(sample, budget);
    }
    let mut rows = Vec::with_capacity(family.len() * used.len());
    for set in 0..family.len() {
        budget.spend(GATHER_WORK * used.len() as u64).ok()?;
        rows.extend(used.iter().map(|&word| family.row(set)[word]));
    }
    let weights = (0..family.len()).map(|set| family.weight(set)).collect();
    let family = Family::new(used.len(), weights, rows);
    family.order_within(budget).ok()?;
    // Only the last word can have fewer costs than bits, and it stays last.
    let costs: Option<Vec<u32>> = sample.costs.map(|costs| {
        let by_word: Vec<&[u32]> = costs.chunks(bits::WORD_BITS).collect();
        used.iter().flat_map(|&word| by_word[word]).copied().collect()
    });
    let gather = |row: &[u64]| used.iter().map(|&word| row[word]).collect();
    let (positives, negatives) = (gather(sample.positives()), gather(sample.negatives()));
    let gathered = Problem::new(&family, costs.as_deref(), positives, negatives)
        .with_connectives(sample.connectives())
        .with_max_weight(sample.max_weight())
        .with_scalable_weights(sample.has_scalable_weights);
    solver.solve(&gathered, budget)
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
