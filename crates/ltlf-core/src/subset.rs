//! A few of the examples to search on, grown by counterexamples.

use crate::examples::Examples;

/// Traces this many times longer than the median stay out until they are needed.
const OUTLIER_FACTOR: usize = 4;

/// Some of the examples of a larger set.
#[derive(Clone, Debug)]
pub struct Subset<'a> {
    /// The chosen examples, the latest counterexamples first.
    pub examples: Examples<'a>,
    chosen: Vec<bool>,
}

impl<'a> Subset<'a> {
    /// The first `count` examples of `all`, leaving out unusually long ones.
    pub fn new(all: &Examples<'a>, count: usize) -> Self {
        let by_length = all.layout.order();
        let median = by_length.get(by_length.len() / 2).map_or(0, |&index| all.layout.len_of(index));
        let longest = OUTLIER_FACTOR * median.max(64);
        let mut chosen = vec![false; all.items.len()];
        let usual = (0..all.items.len()).filter(|&index| all.layout.len_of(index) <= longest);
        let items = usual.take(count).map(|index| {
            chosen[index] = true;
            all.items[index]
        });
        Self { examples: all.with_items(items), chosen }
    }

    /// Whether every example is in.
    pub fn is_whole(&self) -> bool {
        self.examples.items.len() == self.chosen.len()
    }

    /// Adds up to `count` of the examples of `all` at `mistakes`, the shortest first, and fills up
    /// to `count` with others that are no longer than those already in. Says whether any was new.
    pub fn add(&mut self, all: &Examples<'a>, mistakes: &[usize], count: usize) -> bool {
        let words = |index: usize| all.layout.len_of(index).div_ceil(64);
        let mut added: Vec<usize> = mistakes.iter().copied().filter(|&index| !self.chosen[index]).collect();
        added.sort_by_key(|&index| words(index));
        let Some(&shortest) = added.first() else { return false };
        let longest = self.examples.items.iter().map(|item| item.trace.len().div_ceil(64)).max().unwrap_or(1);
        added.retain(|&index| words(index) <= OUTLIER_FACTOR * words(shortest).max(longest));
        added.truncate(count);
        for &index in &added {
            self.chosen[index] = true;
        }
        let others = (0..all.items.len()).filter(|&index| !self.chosen[index] && words(index) <= longest);
        let others: Vec<usize> = others.take(count - added.len()).collect();
        for &index in &others {
            self.chosen[index] = true;
        }
        let item = |&index: &usize| all.items[index];
        let items =
            added.iter().map(item).chain(self.examples.items.iter().copied()).chain(others.iter().map(item));
        self.examples = all.with_items(items);
        true
    }
}
