//! Setting traces aside, to test an answer on.

use std::collections::HashMap;

use ltlf_core::{Label, Sample};
use ltlf_search::Dice;

use crate::{Error, Share};

/// The traces to learn from, and `share` of each class to test on. The split depends on the traces
/// and the seed, not on their order or ids.
pub(crate) fn split(sample: &Sample, share: Share, seed: u64) -> Result<(Sample, Sample), Error> {
    let salt = Dice::new(seed).bits();
    let (mut learned, mut held) = (Vec::new(), Vec::new());
    for class in [Label::Positive, Label::Negative] {
        let mut copies: HashMap<u64, u64> = HashMap::new();
        let mut members = Vec::new();
        for (index, (_, trace)) in sample.iter().enumerate().filter(|(_, (label, _))| *label == class) {
            // Each copy of a trace draws its own lot.
            let copy = copies.entry(trace.fingerprint()).or_default();
            *copy += 1;
            members.push((
                Dice::new((trace.fingerprint() ^ salt ^ class as u64).wrapping_add(*copy << 1)).bits(),
                index,
            ));
        }
        members.sort_unstable();
        let rounded = share.of(2 * members.len() as u64).div_ceil(2) as usize;
        if rounded > 0 && rounded == members.len() && share.percent() >= 100.0 {
            return Err(Error::Holdout);
        }
        let (test, train) = members.split_at(rounded.min(members.len().saturating_sub(1)));
        held.extend(test.iter().map(|&(_, index)| index));
        learned.extend(train.iter().map(|&(_, index)| index));
    }
    if held.is_empty() {
        return Err(Error::Holdout);
    }
    held.sort_unstable();
    learned.sort_unstable();
    Ok((sample.select(learned), sample.select(held)))
}
