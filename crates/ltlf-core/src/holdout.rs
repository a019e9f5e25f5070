//! Setting traces aside, to test an answer on.

use fxhash::FxHashMap;

use crate::hash::hash_words;
use crate::{Label, Sample, Share};

impl Share {
    /// Sets this share of each class of `sample` aside. Returns the indices of the traces to learn
    /// from and of those to test on, both ascending, for [`Sample::select`].
    ///
    /// The split depends on the traces and the seed, not on their order or ids. Copies of a trace may
    /// fall on both sides. There is none if it would leave nothing to test on, or nothing to learn from.
    pub fn split(self, sample: &Sample, seed: u64) -> Option<(Vec<usize>, Vec<usize>)> {
        let (mut learned, mut held): (Vec<usize>, Vec<usize>) = (Vec::new(), Vec::new());
        for class in [Label::Positive, Label::Negative] {
            let members: Vec<usize> = shuffled(sample, class, seed);
            let rounded = self.of(2 * members.len() as u64).div_ceil(2) as usize;
            let (test, train) = members.split_at(rounded.min(members.len().saturating_sub(1)));
            held.extend(test);
            learned.extend(train);
        }
        held.sort_unstable();
        learned.sort_unstable();
        (!held.is_empty() && self.percent() < 100.0).then_some((learned, held))
    }
}

/// The indices of the traces of `class`, in an order that depends on the traces and the seed alone.
pub(crate) fn shuffled(sample: &Sample, class: Label, seed: u64) -> Vec<usize> {
    let mut copies: FxHashMap<u64, u64> = FxHashMap::default();
    let mut members: Vec<(u64, usize)> = Vec::new();
    for (index, (_, trace)) in sample.iter().enumerate().filter(|(_, (label, _))| *label == class) {
        // Each copy of a trace draws its own lot.
        let fingerprint: u64 = trace.fingerprint();
        let copy: &mut u64 = copies.entry(fingerprint).or_default();
        *copy += 1;
        members.push((hash_words([seed, class as u64, *copy, fingerprint, 0]), index));
    }
    members.sort_unstable();
    members.into_iter().map(|(_, index)| index).collect()
}
