//! The families' formulas, and the ways of drawing traces that some of them have of their own.

pub(crate) mod conjuncts;
pub(crate) mod counter;
pub(crate) mod factors;
pub(crate) mod hamming;
pub(crate) mod nim;
pub(crate) mod notation;
pub(crate) mod sequence;

use ltlf_core::Trace;

use crate::random::Random;

/// A formula whose positive traces are made by planting a witness in a random trace.
///
/// These formulas have no negation, so whatever else holds in the trace does no harm.
pub(crate) trait Plantable {
    /// The formula, over the propositions that [`notation::letter`] names.
    fn text(&self) -> String;

    /// Random `(step, proposition)` pairs that together make the formula hold.
    fn witness(&self, length: usize, random: &mut Random) -> Vec<(usize, usize)>;

    /// A uniformly random trace with a witness planted in it.
    fn plant(&self, length: usize, propositions: usize, random: &mut Random) -> Trace {
        let mut grid = Grid::random(length, propositions, random);
        for (step, proposition) in self.witness(length, random) {
            grid.set(step, proposition);
        }
        grid.trace()
    }
}

/// A trace under construction, in the layout of [`Trace::from_columns`].
#[derive(Clone)]
struct Grid {
    length: usize,
    words: Vec<u64>,
}

impl Grid {
    fn random(length: usize, propositions: usize, random: &mut Random) -> Self {
        Self { length, words: (0..length.div_ceil(64) * propositions).map(|_| random.word()).collect() }
    }

    fn set(&mut self, step: usize, proposition: usize) {
        *self.word(step, proposition) |= 1 << (63 - step % 64);
    }

    fn flip(&mut self, step: usize, proposition: usize) {
        *self.word(step, proposition) ^= 1 << (63 - step % 64);
    }

    fn word(&mut self, step: usize, proposition: usize) -> &mut u64 {
        &mut self.words[proposition * self.length.div_ceil(64) + step / 64]
    }

    fn trace(&self) -> Trace {
        Trace::from_columns(self.length, &self.words)
    }
}
