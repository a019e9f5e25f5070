//! Random draws that are the same on every platform.
//!
//! Only the raw words come from a dependency. `rand` may change how it maps them to ranges from one
//! version to the next, which would change every task.

use fxhash::FxHashMap;
use num_bigint::BigUint;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

/// What the draws are for. One seed gives unrelated draws for each purpose, so that, for
/// instance, adding noise keeps a task's traces.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Formula = 1,
    Traces = 2,
    Noise = 3,
    FreshTraces = 4,
    SuiteParameters = 5,
}

pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: u64, purpose: Purpose) -> Self {
        let mixed = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        Self(Xoshiro256PlusPlus::seed_from_u64(mixed ^ purpose as u64))
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform number below `bound`, which is not zero.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        let mask = (bound as u64).next_power_of_two() - 1;
        loop {
            let candidate = self.word() & mask;
            if candidate < bound as u64 {
                return candidate as usize;
            }
        }
    }

    /// A uniform number below `bound`, which is not zero.
    pub(crate) fn below_big(&mut self, bound: &BigUint) -> BigUint {
        let digits = bound.bits().div_ceil(32);
        loop {
            let bits = BigUint::new((0..digits).map(|_| self.word() as u32).collect());
            let candidate = bits >> (digits * 32 - bound.bits());
            if candidate < *bound {
                return candidate;
            }
        }
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// `count` different numbers below `bound`, in random order: the start of a Fisher-Yates
    /// shuffle that stores only the entries it has moved.
    pub(crate) fn distinct(&mut self, count: usize, bound: usize) -> Vec<usize> {
        let mut moved = FxHashMap::default();
        let draw = |front: usize| {
            let chosen = front + self.below(bound - front);
            let displaced = moved.get(&front).copied().unwrap_or(front);
            moved.insert(chosen, displaced).unwrap_or(chosen)
        };
        (0..count).map(draw).collect()
    }

    /// As [`Random::distinct`], in ascending order.
    pub(crate) fn ascending(&mut self, count: usize, bound: usize) -> Vec<usize> {
        let mut numbers = self.distinct(count, bound);
        numbers.sort_unstable();
        numbers
    }
}
