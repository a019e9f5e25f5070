//! The three families whose formula is a list of letters: ordered sequence, subword and subset.

use super::Plantable;
use super::notation::{all, letter, nest};
use crate::random::Random;

/// `a U (b U (c ...))`.
pub(crate) struct OrderedSequence(Vec<usize>);

impl OrderedSequence {
    /// Neighbours differ, as `a U (a U b)` is only `a U b`. That takes two propositions.
    pub(crate) fn random(size: usize, propositions: usize, random: &mut Random) -> Self {
        let mut word = vec![random.below(propositions)];
        for previous in 0..size - 1 {
            word.push((word[previous] + 1 + random.below(propositions - 1)) % propositions);
        }
        Self(word)
    }
}

impl Plantable for OrderedSequence {
    fn text(&self) -> String {
        nest(&self.0, "U ")
    }

    /// Each letter holds until the next takes over, at distinct steps. A uniform positive trace
    /// would settle the formula within a few steps and leave most of the sequence unseen.
    fn witness(&self, length: usize, random: &mut Random) -> Vec<(usize, usize)> {
        let last = self.0.len() - 1;
        let mut witness = Vec::new();
        let mut start = 0;
        for (handover, &letter) in random.ascending(last, length).into_iter().zip(&self.0) {
            witness.extend((start..handover).map(|step| (step, letter)));
            start = handover;
        }
        witness.push((start, self.0[last]));
        witness
    }
}

/// `F(a & X[!] F(b & ...))`.
pub(crate) struct Subword(Vec<usize>);

impl Subword {
    pub(crate) fn random(size: usize, propositions: usize, random: &mut Random) -> Self {
        Self((0..size).map(|_| random.below(propositions)).collect())
    }
}

impl Plantable for Subword {
    fn text(&self) -> String {
        format!("F({})", nest(&self.0, "& X[!] F"))
    }

    fn witness(&self, length: usize, random: &mut Random) -> Vec<(usize, usize)> {
        random.ascending(self.0.len(), length).into_iter().zip(self.0.iter().copied()).collect()
    }
}

/// `F a & F b & ...`.
pub(crate) struct Subset(Vec<usize>);

impl Subset {
    pub(crate) fn random(size: usize, propositions: usize, random: &mut Random) -> Self {
        Self(random.distinct(size, propositions))
    }
}

impl Plantable for Subset {
    fn text(&self) -> String {
        all(self.0.iter().map(|&member| format!("F {}", letter(member))))
    }

    fn witness(&self, length: usize, random: &mut Random) -> Vec<(usize, usize)> {
        self.0.iter().map(|&member| (random.below(length), member)).collect()
    }
}
