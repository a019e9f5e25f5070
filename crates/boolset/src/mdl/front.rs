//! One pass over the family for the sets worth joining to an expression.

use fearless_simd::{Level, dispatch};

use super::tally::{CostPlanes, Tally};
use crate::family::Family;
use crate::{Budget, Connective, Interrupted};

/// The work of looking at a set, beside counting its elements.
const SET_WORK: u64 = 16;

/// The elements whose verdict an operand would overturn: by lacking them under an intersection,
/// or by holding them under a union.
#[derive(Clone, Debug)]
pub(super) struct Stakes {
    pub(super) connective: Connective,
    /// Those that are now misclassified.
    pub(super) wrong: Vec<u64>,
    /// Those that are now classified correctly.
    pub(super) right: Vec<u64>,
}

impl Stakes {
    /// `row ^ invert` holds the elements that the set `row` overturns.
    pub(super) fn invert(&self) -> u64 {
        if self.connective == Connective::Intersection { u64::MAX } else { 0 }
    }
}

/// A set with the costs of the wrong and of the right verdicts that it overturns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Candidate {
    pub(super) set: usize,
    pub(super) mended: u64,
    pub(super) broken: u64,
}

/// The Pareto front of weight, mended and broken verdicts, with a few sets that are just off it.
/// Whatever the measure, the best set to join is among them, so no logarithm is taken here.
pub(super) fn pareto_front(
    family: &Family,
    planes: &CostPlanes,
    stakes: &Stakes,
    max_weight: u64,
    banned: &[usize],
    budget: &mut Budget<'_>,
) -> Result<Vec<Candidate>, Interrupted> {
    let (wrong, right) = (Tally::new(planes, &stakes.wrong), Tally::new(planes, &stakes.right));
    let (simd, invert) = (Level::new(), stakes.invert());
    let mut candidates: Vec<Candidate> = Vec::new();
    // The front of the sets so far, all no heavier than the next: both costs strictly increase.
    let mut stairs: Vec<Candidate> = Vec::new();
    budget.spend(4 * (planes.len() * family.words()) as u64)?;
    for batch in family.batches_up_to(max_weight) {
        let mut work: u64 = SET_WORK * batch.len() as u64;
        dispatch!(simd, _ => {
            for position in 0..batch.len() {
                let set: usize = batch.set(position);
                let mended: u64 = wrong.cost(family.row(set), invert, u64::MAX, &mut work);
                let above: usize = stairs.partition_point(|stair| stair.mended < mended);
                let limit: u64 = stairs.get(above).map_or(u64::MAX, |stair| stair.broken);
                if mended == 0 || limit == 0 {
                    continue;
                }
                let broken: u64 = right.cost(family.row(set), invert, limit, &mut work);
                if broken < limit && !banned.contains(&set) {
                    candidates.push(Candidate { set, mended, broken });
                    insert(&mut stairs, Candidate { set, mended, broken });
                }
            }
        });
        budget.spend(work)?;
    }
    Ok(candidates)
}

/// Puts an undominated candidate in the place of the stairs that it dominates.
fn insert(stairs: &mut Vec<Candidate>, candidate: Candidate) {
    let start: usize = stairs.partition_point(|stair| stair.broken < candidate.broken);
    let end: usize = stairs.partition_point(|stair| stair.mended <= candidate.mended);
    stairs.splice(start..end, [candidate]);
    debug_assert!(stairs.is_sorted_by(|low, high| low.mended < high.mended && low.broken < high.broken));
}
