//! Benchmark suites: lists of task specifications over all families.

use std::iter::FusedIterator;
use std::ops::Range;

use crate::Parameter::{Bits, Distance, Heaps, Length, Negatives, Positives, Propositions, Size, Tokens};
use crate::random::{Purpose, Random};
use crate::{Family, Pattern, TaskSpec};

/// The trace lengths and the traces in each class that the paper's suite has.
const LENGTHS: [usize; 3] = [16, 32, 64];
const CLASS_SIZES: [usize; 3] = [5, 20, 100];

/// Task seeds set aside for each suite seed. It exceeds any suite's length, so that suites share
/// no task, and is round, so that a file name shows both numbers.
const SEEDS_PER_SUITE: u64 = 100_000;

/// The number of tasks of each family.
type Plan = [(Family, usize); 10];

/// Gives the small families enough tasks to show in a score.
const SMALL: Plan = [
    (Family::Fixed, 9),
    (Family::Hamming, 12),
    (Family::OrderedSequence, 15),
    (Family::Subword, 15),
    (Family::Subset, 15),
    (Family::SingleCounter, 6),
    (Family::DoubleCounter, 6),
    (Family::Nim, 6),
    (Family::RandomConjuncts, 21),
    (Family::BooleanFactors, 15),
];

/// The family sizes in the paper's results.
const FULL: Plan = [
    (Family::Fixed, 81),
    (Family::Hamming, 500),
    (Family::OrderedSequence, 2160),
    (Family::Subword, 1256),
    (Family::Subset, 1800),
    (Family::SingleCounter, 46),
    (Family::DoubleCounter, 18),
    (Family::Nim, 63),
    (Family::RandomConjuncts, 8172),
    (Family::BooleanFactors, 1499),
];

/// A benchmark suite: an iterator over task specifications, family by family.
///
/// Listing them costs nothing, and each generates on its own, so a suite can be filtered, split
/// or generated in parallel. No two of them have the same [stem](TaskSpec::stem).
///
/// ```
/// use ltlf_gen::{Family, Suite};
///
/// for spec in Suite::small(1).filter(|spec| spec.family() == Some(Family::Hamming)) {
///     let task = spec.with_noise(0.1).generate()?;
///     assert!(task.formula().is_none());
/// }
/// # Ok::<(), ltlf_gen::GenerateError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Suite {
    plan: &'static Plan,
    seed: u64,
    remaining: Range<usize>,
}

impl Suite {
    /// 120 tasks from all families. Each seed gives other parameters, formulas and traces.
    pub fn small(seed: u64) -> Self {
        Self::new(&SMALL, seed)
    }

    /// 15,595 tasks: as many of each family as the paper's suite has.
    pub fn full(seed: u64) -> Self {
        Self::new(&FULL, seed)
    }

    fn new(plan: &'static Plan, seed: u64) -> Self {
        Self { plan, seed, remaining: 0..plan.iter().map(|entry| entry.1).sum() }
    }

    fn spec(&self, index: usize) -> Option<TaskSpec> {
        let seed = self.seed.wrapping_mul(SEEDS_PER_SUITE).wrapping_add(index as u64);
        let mut place = index;
        for &(family, tasks) in self.plan {
            if place < tasks {
                return Some(self.member(family, place, seed));
            }
            place -= tasks;
        }
        None
    }

    /// Lengths and class sizes go round their grid rather than being drawn, because they decide
    /// most of a task's difficulty, which should not swing from seed to seed.
    fn member(&self, family: Family, place: usize, seed: u64) -> TaskSpec {
        let random = &mut Random::new(seed, Purpose::SuiteParameters);
        let turn = place + (self.seed % 9) as usize;
        let (length, traces) = (LENGTHS[(turn + turn / 3) % 3], CLASS_SIZES[turn % 3]);
        let spec = TaskSpec::new(family).with_seed(seed).with(Length, length).with(Negatives, traces);
        let sized = |random: &mut Random, propositions: &[usize], sizes: &[usize]| {
            spec.clone().with(Propositions, random.pick(propositions)).with(Size, random.pick(sizes))
        };
        let spec = match family {
            Family::Hamming => {
                let propositions = random.pick(&[2, 3, 4]);
                // There are only as many traces at distance 1 as there are bits.
                let distances: &[_] = if traces <= length * propositions { &[1, 2, 2, 3] } else { &[2, 3] };
                return spec.with(Propositions, propositions).with(Distance, random.pick(distances));
            }
            Family::Fixed => {
                let pattern = Pattern::ALL[(place + place / 9) % Pattern::ALL.len()];
                spec.with_pattern(pattern).with(Propositions, pattern.arity().max(2))
            }
            Family::OrderedSequence => sized(random, &[3, 4, 5, 6], &[3, 4, 5, 6, 7, 8, 9]),
            Family::Subword => {
                // A long trace that lacks a short word is so sparse that density gives it away.
                let length = if length == 64 { 16 } else { length };
                let sizes: &[_] = if length == 16 { &[3, 4, 5, 6, 8] } else { &[4, 6, 8, 12] };
                sized(random, &[2, 3, 4, 5], sizes).with(Length, length)
            }
            Family::Subset => {
                let propositions = random.pick(&[4, 6, 6, 8, 10, 15, 20]);
                let sizes: Vec<_> =
                    [3, 4, 5, 6, 8, 10].into_iter().filter(|&size| size <= propositions).collect();
                sized(random, &[propositions], &sizes)
            }
            Family::SingleCounter => spec.with(Bits, random.pick(&[1, 2, 3, 4])),
            Family::DoubleCounter => spec.with(Bits, random.pick(&[1, 2])),
            Family::Nim => {
                let (heaps, tokens) = random.pick(&[(1, 1), (1, 2), (1, 3), (2, 1), (2, 2)]);
                spec.with(Heaps, heaps).with(Tokens, tokens)
            }
            Family::RandomConjuncts => sized(random, &[4, 5, 6, 8], &[2, 3, 3, 4, 5, 7]),
            Family::BooleanFactors => sized(random, &[3, 4, 5], &[2, 3, 4, 5, 6]),
            _ => unreachable!("suites hold only the families of the paper"),
        };
        spec.with(Positives, traces)
    }
}

impl Iterator for Suite {
    type Item = TaskSpec;

    fn next(&mut self) -> Option<TaskSpec> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<TaskSpec> {
        self.remaining.nth(skipped).and_then(|index| self.spec(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.remaining.size_hint()
    }
}

impl ExactSizeIterator for Suite {}

impl FusedIterator for Suite {}
