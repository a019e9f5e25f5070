//! Domination: a set is redundant beside one that is no heavier and makes only mistakes of its.

use crate::score::Scorer;
use crate::{Problem, bits};

/// How hard [`Instance::remove_dominated`](crate::Instance::remove_dominated) looks.
///
/// A set *dominates* another when it is no heavier and classifies correctly every element that the
/// other does. Of several sets that dominate each other, the first is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Domination {
    /// Compares each set with every set kept, which leaves an antichain in quadratic time.
    Exact,
    /// Compares each set with the `k` best kept of each weight, in linear time after sorting.
    /// The paper uses 10.
    Top(usize),
}

/// For each set, whether to keep it.
pub(crate) fn undominated(problem: &Problem<'_>, domination: Domination) -> Vec<bool> {
    let top = match domination {
        Domination::Exact => usize::MAX,
        Domination::Top(k) => k,
    };
    let family = problem.family;
    let elements = problem.elements();
    let scorer = Scorer::new(problem.positives(), &elements, problem.costs);
    let mut keep = vec![false; family.len()];
    let mut dominators = Dominators::new(family.words());
    let mut mistakes = vec![0; family.words()];
    let (mut costs, mut ranked) = (Vec::new(), Vec::new());
    // By weight and then by cost, so that a set comes after all that dominate it.
    for group in family.groups(u64::MAX) {
        ranked.clear();
        for batch in family.batches(group) {
            scorer.score(family, &batch, &mut costs);
            ranked.extend(costs.iter().copied().zip(batch.sets()));
        }
        ranked.sort_unstable();
        let mut kept = 0;
        for &(_, set) in &ranked {
            for (word, mistakes) in mistakes.iter_mut().enumerate() {
                *mistakes = (family.row(set)[word] ^ problem.positives()[word]) & elements[word];
            }
            if !dominators.dominate(&mistakes) {
                keep[set] = true;
                if kept < top {
                    dominators.insert(&mistakes);
                }
                kept += 1;
            }
        }
    }
    keep
}

/// The mistakes of expressions that are no heavier than any still to be tested.
///
/// Weights no longer matter among them, so they are kept as an antichain under inclusion.
#[derive(Debug)]
pub(crate) struct Dominators {
    words: usize,
    len: usize,
    mistakes: Vec<u64>,
}

impl Dominators {
    pub(crate) fn new(words: usize) -> Self {
        Self { words, len: 0, mistakes: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Adds mistakes that include those of no member.
    pub(crate) fn insert(&mut self, mistakes: &[u64]) {
        let words = self.words;
        let mut kept = 0;
        for start in (0..self.len).map(|member| member * words) {
            if !bits::is_subset(mistakes, &self.mistakes[start..][..words]) {
                self.mistakes.copy_within(start..start + words, kept * words);
                kept += 1;
            }
        }
        self.mistakes.truncate(kept * words);
        self.mistakes.extend_from_slice(mistakes);
        self.len = kept + 1;
    }

    /// Whether some member makes only mistakes among `mistakes`.
    pub(crate) fn dominate(&self, mistakes: &[u64]) -> bool {
        let mut members = (0..self.len).rev().map(|m| &self.mistakes[m * self.words..][..self.words]);
        members.any(|member| bits::is_subset(member, mistakes))
    }
}
