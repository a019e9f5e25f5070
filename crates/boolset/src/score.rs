//! Scores: the cost of the elements that a set misclassifies, by population counts.

use fearless_simd::{Level, dispatch};

use crate::bits;
use crate::family::{Batch, Family};

/// Elements of one word that each add `cost` when misclassified.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) word: usize,
    pub(crate) elements: u64,
    pub(crate) cost: u64,
}

/// Measures how far rows are from a target on some of the elements.
#[derive(Clone, Debug)]
pub(crate) struct Scorer {
    pub(crate) simd: Level,
    pub(crate) target: Vec<u64>,
    pub(crate) elements: Vec<u64>,
    /// Absent when counting all the words is quicker: costs are 1, and few words are unused.
    pub(crate) terms: Option<Vec<Term>>,
}

/// Rows up to this many words have an unrolled loop, which beats skipping their unused words.
const UNROLLED_WORDS: usize = 4;

impl Scorer {
    pub(crate) fn new(target: &[u64], elements: &[u64], costs: Option<&[u32]>) -> Self {
        let used = || elements.iter().copied().enumerate().filter(|&(_, bits)| bits != 0);
        let sparse = elements.len() > UNROLLED_WORDS.max(2 * used().count());
        let terms = match costs {
            Some(costs) => Some(used().flat_map(|(word, bits)| cost_terms(word, bits, costs)).collect()),
            None if sparse => Some(used().map(|(word, elements)| Term { word, elements, cost: 1 }).collect()),
            None => None,
        };
        Self { simd: Level::new(), target: target.to_vec(), elements: elements.to_vec(), terms }
    }

    /// A scorer that counts only the mistakes on members of the target.
    pub(crate) fn on_target(&self) -> Self {
        let mut scorer = self.clone();
        scorer.elements = bits::intersection(&self.elements, &self.target);
        for term in scorer.terms.iter_mut().flatten() {
            term.elements &= self.target[term.word];
        }
        scorer
    }

    /// The population counts that one row takes.
    pub(crate) fn counts_per_row(&self) -> u64 {
        self.terms.as_ref().map_or(self.elements.len(), |terms| 2 * terms.len()) as u64
    }

    /// The work of scoring `batch`.
    pub(crate) fn work(&self, batch: &Batch<'_>) -> u64 {
        // Scattered rows miss the cache.
        let fetch = if matches!(batch, Batch::Scattered(_)) { 4 } else { 1 };
        batch.len() as u64 * (fetch + self.counts_per_row()) / 2
    }

    pub(crate) fn cost(&self, row: &[u64]) -> u64 {
        dispatch!(self.simd, _ => self.inlined_cost(row))
    }

    /// Replaces `costs` with the cost of each set in `batch`, and returns the least.
    pub(crate) fn score(&self, family: &Family, batch: &Batch<'_>, costs: &mut Vec<u64>) -> u64 {
        costs.resize(batch.len(), 0);
        let costs = costs.as_mut_slice();
        dispatch!(self.simd, _ => {
            match (&self.terms, family.words()) {
                (None, 1) => self.score_unrolled::<1>(family, batch, costs),
                (None, 2) => self.score_unrolled::<2>(family, batch, costs),
                (None, 3) => self.score_unrolled::<3>(family, batch, costs),
                (None, 4) => self.score_unrolled::<4>(family, batch, costs),
                _ => {
                    for (position, cost) in costs.iter_mut().enumerate() {
                        *cost = self.inlined_cost(family.row(batch.set(position)));
                    }
                }
            }
            // Costs fit in 63 bits, and vectors compare signed integers faster.
            let mut least = i64::MAX;
            for &cost in &*costs {
                least = least.min(cost as i64);
            }
            least as u64
        })
    }

    #[inline(always)]
    fn score_unrolled<const WORDS: usize>(&self, family: &Family, batch: &Batch<'_>, costs: &mut [u64]) {
        let rows = family.rows().as_chunks::<WORDS>().0;
        let target = self.target.as_chunks::<WORDS>().0[0];
        let elements = self.elements.as_chunks::<WORDS>().0[0];
        match batch {
            Batch::Adjacent(sets) => {
                for (cost, row) in costs.iter_mut().zip(&rows[sets.clone()]) {
                    *cost = count_mistakes(row, &target, &elements);
                }
            }
            Batch::Scattered(sets) => {
                for (cost, &set) in costs.iter_mut().zip(*sets) {
                    *cost = count_mistakes(&rows[set as usize], &target, &elements);
                }
            }
        }
    }

    #[inline(always)]
    fn inlined_cost(&self, row: &[u64]) -> u64 {
        let Some(terms) = &self.terms else {
            return count_mistakes(row, &self.target, &self.elements);
        };
        let mut cost = 0;
        for term in terms {
            let mistakes = (row[term.word] ^ self.target[term.word]) & term.elements;
            cost += term.cost * u64::from(mistakes.count_ones());
        }
        cost
    }
}

#[inline(always)]
fn count_mistakes(row: &[u64], target: &[u64], elements: &[u64]) -> u64 {
    let mut count = 0;
    for ((row, target), elements) in row.iter().zip(target).zip(elements) {
        count += u64::from(((row ^ target) & elements).count_ones());
    }
    count
}

/// For each binary digit that some of the `values` has, its worth and the positions of those values.
pub(crate) fn digit_masks(values: &[u32]) -> impl Iterator<Item = (u64, u64)> {
    debug_assert!(values.len() <= bits::WORD_BITS);
    bits::ones(values.iter().fold(0, |digits, value| digits | value).into()).map(|digit| {
        (1 << digit, values.iter().rfold(0, |mask, value| mask << 1 | u64::from(value >> digit & 1)))
    })
}

/// One term per distinct cost in the word, or one per binary digit of the costs if that is fewer.
fn cost_terms(word: usize, elements: u64, costs: &[u32]) -> Vec<Term> {
    let costs: &[u32] = &costs[word * bits::WORD_BITS..costs.len().min((word + 1) * bits::WORD_BITS)];
    let digits = digit_masks(costs).map(|(cost, mask)| Term { word, elements: elements & mask, cost });
    let by_digit: Vec<Term> = digits.filter(|term| term.elements != 0).collect();
    let mut by_value: Vec<Term> = Vec::new();
    let mut left: u64 = elements;
    while left != 0 {
        if by_value.len() == by_digit.len() {
            return by_digit;
        }
        // The elements of one cost are those that agree with it on every digit.
        let cost = u64::from(costs[left.trailing_zeros() as usize]);
        let agree = |same: u64, digit: &Term| {
            same & if cost & digit.cost == 0 { !digit.elements } else { digit.elements }
        };
        let elements: u64 = by_digit.iter().fold(left, agree);
        by_value.push(Term { word, elements, cost });
        left &= !elements;
    }
    by_value
}
