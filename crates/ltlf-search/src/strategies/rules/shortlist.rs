//! The best rules met for one residual.

use boolset::{Confusion, DescriptionLength};
use ltlf_core::OperatorSet;
use ltlf_core::unstable::{Block, Term, hash_words};

use super::residual::Residual;
use crate::description::Description;
use crate::spelling::with_negation;

/// The rules kept by each measure. More give the cover more choice, and each is evaluated on every example.
const LENGTH: usize = 32;

#[derive(Clone, Debug)]
struct Entry {
    /// Less is better.
    score: f64,
    /// The hash of its verdicts.
    key: u64,
    term: Term,
    is_expanded: bool,
}

/// Rules by three measures:
///
/// - How much the rule says of the labels of the residual. A part of a true rule does well by this.
/// - How much it mends for what it breaks. A true rule does, even if it mends little.
/// - The description length of the whole, whose best is often a rough stand-in for several rules.
pub(super) struct Shortlist<'a> {
    residual: &'a Residual<'a>,
    description: &'a Description,
    operators: OperatorSet,
    /// The wrong verdicts that a rule must mend for each right one that it breaks, by the second measure.
    caution: f64,
    lists: [Vec<Entry>; 3],
    verdicts: Vec<u64>,
}

impl<'a> Shortlist<'a> {
    pub(super) fn new(
        residual: &'a Residual<'a>,
        description: &'a Description,
        operators: OperatorSet,
        caution: f64,
    ) -> Self {
        // Where few examples must be kept, any rule breaks few.
        let (costs, kept) = (residual.scaled(residual.copies), usize::from(residual.is_conjunct));
        let caution = caution * (costs[1 - kept] / costs[kept].max(1.0)).max(1.0);
        Self { residual, description, operators, caution, lists: Default::default(), verdicts: Vec::new() }
    }

    /// Takes note of the rule with `table`, and of its negation. Returns its score by the first measure,
    /// unless it is constant, and the work done.
    #[inline]
    pub(super) fn offer(
        &mut self,
        table: &[Block],
        weight: u32,
        term: impl Fn() -> Term,
    ) -> (Option<f64>, u64) {
        /// The bits that mending one copy is reckoned to save, by the second measure.
        const BITS_PER_COPY: f64 = 4.0;
        let residual = self.residual;
        let (rejected, copies) = (residual.rejected(table), residual.copies);
        let mut work = 15 + 3 * table.len() as u64;
        if rejected == [0.0; 2] || rejected == copies {
            return (None, work);
        }
        // Only one of the two has verdicts that go with the labels.
        let is_negated = rejected[0] * copies[1] < rejected[1] * copies[0];
        let accepted = [copies[0] - rejected[0], copies[1] - rejected[1]];
        let (rejected, accepted) = if is_negated { (accepted, rejected) } else { (rejected, accepted) };
        let (mended, broken) = match residual.is_conjunct {
            true => (rejected[0], residual.scaled(rejected)[1] / residual.scaled([1.0; 2])[0]),
            false => (accepted[1], residual.scaled(accepted)[0] / residual.scaled([1.0; 2])[1]),
        };
        let ([true_negatives, false_negatives], [false_positives, true_positives]) =
            (rejected.map(|copies| copies as u64), accepted.map(|copies| copies as u64));
        let local = DescriptionLength::new(1.0)
            .smooth_bits(0, Confusion { true_positives, false_positives, false_negatives, true_negatives });
        // A draw holds only its share of the evidence, and chance looks larger when it is scaled up.
        let bits = self.description.length.smooth_bits(0, residual.confusion(rejected)) * residual.share;
        let scores = [local, BITS_PER_COPY * (self.caution * broken - mended), bits]
            .map(|score| score + f64::from(weight));
        work += 150;
        for (list, score) in self.lists.iter_mut().zip(scores) {
            if list.len() == LENGTH && list[LENGTH - 1].score <= score {
                continue;
            }
            self.verdicts.clear();
            residual.examples.layout.push_verdicts(table, &mut self.verdicts);
            let key = hash_words(self.verdicts.iter().copied().chain([u64::from(is_negated)]));
            work += 100 + 4 * table.len() as u64;
            if list.iter().any(|entry| entry.key == key && entry.score <= score) {
                continue;
            }
            let term =
                if is_negated { with_negation(&term(), self.operators)[1].take() } else { Some(term()) };
            work += if is_negated { 3000 } else { 300 };
            if let Some(term) = term {
                list.retain(|entry| entry.key != key);
                list.insert(
                    list.partition_point(|entry| entry.score <= score),
                    Entry { score, key, term, is_expanded: false },
                );
                list.truncate(LENGTH);
            }
        }
        (Some(local), work)
    }

    /// The best rule by `measure` that has not been given out before.
    pub(super) fn next_to_expand(&mut self, measure: usize) -> Option<Term> {
        let term = self.lists[measure % 3].iter().find(|entry| !entry.is_expanded)?.term.clone();
        self.lists.iter_mut().flatten().for_each(|entry| entry.is_expanded |= entry.term == term);
        Some(term)
    }

    /// The rules, the best of each measure first.
    pub(super) fn into_terms(self) -> Vec<Term> {
        let mut terms: Vec<Term> = Vec::new();
        for entry in (0..LENGTH).flat_map(|rank| self.lists.iter().filter_map(move |list| list.get(rank))) {
            if !terms.contains(&entry.term) {
                terms.push(entry.term.clone());
            }
        }
        terms
    }
}
