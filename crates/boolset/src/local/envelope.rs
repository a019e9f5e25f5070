//! Runs of neighbouring sets that are much alike, as thresholds on one number are. What the union and the
//! intersection of a run can do bounds what each of its sets can, so a pass may skip the run unread.

use std::ops::Range;

use crate::family::{Batch, Family};
use crate::{Budget, Interrupted, bits};

/// The sets of a run differ on at most one element in this many. More makes the runs shorter, and their bounds tighter.
const LIKENESS: usize = 16;
/// A shorter run saves no more than it costs.
const SHORTEST_RUN: usize = 4;

#[derive(Debug)]
pub(super) struct Envelope {
    /// The places of its sets in their batch.
    pub(super) positions: Range<usize>,
    union: Vec<u64>,
    intersection: Vec<u64>,
}

impl Envelope {
    /// The envelopes in each batch of `family`, in order.
    pub(super) fn all(family: &Family, budget: &mut Budget<'_>) -> Result<Vec<Vec<Self>>, Interrupted> {
        let of_batch = |batch: Batch<'_>| {
            budget.spend((batch.len() * (4 + family.words())) as u64)?;
            Ok(Self::in_batch(family, &batch))
        };
        family.batches_up_to(u64::MAX).map(of_batch).collect()
    }

    fn in_batch(family: &Family, batch: &Batch<'_>) -> Vec<Self> {
        let most: u32 = (family.words() * bits::WORD_BITS / LIKENESS) as u32;
        let (mut envelopes, mut start): (Vec<Self>, usize) = (Vec::new(), 0);
        let (mut union, mut intersection): (Vec<u64>, Vec<u64>) = (Vec::new(), Vec::new());
        while start + SHORTEST_RUN <= batch.len() {
            family.row(batch.set(start)).clone_into(&mut union);
            intersection.clone_from(&union);
            let mut joins = |&position: &usize| {
                let row: &[u64] = family.row(batch.set(position));
                let differing = (0..row.len()).map(|at| (union[at] | row[at]) ^ (intersection[at] & row[at]));
                let is_alike: bool = differing.map(u64::count_ones).sum::<u32>() <= most;
                for at in (0..row.len()).filter(|_| is_alike) {
                    (union[at], intersection[at]) = (union[at] | row[at], intersection[at] & row[at]);
                }
                is_alike
            };
            let end: usize =
                (start + 1..batch.len()).find(|position| !joins(position)).unwrap_or(batch.len());
            if end - start >= SHORTEST_RUN {
                envelopes.push(Self {
                    positions: start..end,
                    union: union.clone(),
                    intersection: intersection.clone(),
                });
            }
            start = end;
        }
        envelopes
    }

    /// Two rows that, with `invert` applied, hold the most and the fewest elements that a set of the run then does.
    pub(super) fn extremes(&self, invert: u64) -> [&[u64]; 2] {
        if invert == 0 { [&self.union, &self.intersection] } else { [&self.intersection, &self.union] }
    }
}
