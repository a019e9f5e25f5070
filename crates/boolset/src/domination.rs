//! Domination: a set is redundant beside one that is no heavier and right wherever it is.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};

use crate::columns::{Column, Columns, LANES};
use crate::score::Scorer;
use crate::{Budget, Interrupted, Problem};

/// The sets of a weight that are sorted at first. More are sorted if these hold too few of the best.
const FIRST_SORTED: usize = 16;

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
    /// Compares each set with the `k` best kept of each weight, in about linear time. The paper
    /// measures `k` from 3 to 50, and does not say which its tool uses.
    Top(usize),
}

/// For each set, whether to keep it. Those that `budget` leaves no time to test are kept.
pub(crate) fn undominated(
    problem: &Problem<'_>,
    domination: Domination,
    budget: &mut Budget<'_>,
) -> Vec<bool> {
    let mut keep: Vec<bool> = vec![true; problem.family.len()];
    // The budget remembers an interruption, for the caller to read.
    strike_dominated(problem, domination, &mut keep, budget).ok();
    keep
}

fn strike_dominated(
    problem: &Problem<'_>,
    domination: Domination,
    keep: &mut [bool],
    budget: &mut Budget<'_>,
) -> Result<(), Interrupted> {
    let top = match domination {
        Domination::Exact => usize::MAX,
        Domination::Top(k) => k,
    };
    let family = problem.family;
    let elements = problem.elements();
    let scorer = Scorer::new(problem.positives(), &elements, problem.costs);
    let mut dominators = Dominators::new(&scorer);
    let mut mistakes = vec![0; family.words()];
    let (mut costs, mut ranked) = (Vec::new(), Vec::new());
    // By weight and then by cost, so that a set comes after all that dominate it.
    for group in family.groups(u64::MAX) {
        ranked.clear();
        for batch in family.batches(group) {
            budget.spend(scorer.work(&batch))?;
            scorer.score(family, &batch, &mut costs);
            ranked.extend(costs.iter().copied().zip(batch.sets()));
        }
        let (mut kept, mut sorted): (usize, usize) = (0, 0);
        for place in 0..ranked.len() {
            // Once the best are known the order no longer matters, so it is found a part at a time.
            if place == sorted && kept < top {
                sorted = (4 * sorted + FIRST_SORTED).min(ranked.len());
                ranked[place..].select_nth_unstable(sorted - place - 1).0.sort_unstable();
            }
            let set: usize = ranked[place].1;
            budget.spend(dominators.work() + mistakes.len() as u64)?;
            for (word, mistakes) in mistakes.iter_mut().enumerate() {
                *mistakes = (family.row(set)[word] ^ problem.positives()[word]) & elements[word];
            }
            keep[set] = !dominators.dominate(&mistakes);
            if keep[set] && kept < top {
                dominators.insert(&mistakes);
                kept += 1;
            }
        }
    }
    Ok(())
}

/// The mistakes of expressions that are no heavier than any still to be tested.
///
/// Weights no longer matter among them, so they are kept as an antichain under inclusion.
#[derive(Debug)]
pub(crate) struct Dominators {
    simd: Level,
    mistakes: Columns,
}

impl Dominators {
    pub(crate) fn new(scorer: &Scorer) -> Self {
        Self { simd: scorer.simd, mistakes: Columns::new(scorer.elements.len()) }
    }

    /// The work of a test or an insertion.
    pub(crate) fn work(&self) -> u64 {
        2 * self.mistakes.block_count() as u64
    }

    /// Adds mistakes that include those of no member.
    pub(crate) fn insert(&mut self, mistakes: &[u64]) {
        dispatch!(self.simd, simd => {
            for block in (0..self.mistakes.block_count()).rev() {
                let mut lanes = subset_lanes::<_, true>(simd, self.mistakes.block(block), mistakes);
                lanes &= (1 << LANES.min(self.mistakes.len() - block * LANES)) - 1;
                // From the last to the first, so that what moves into a gap has been tested.
                while let Some(lane) = lanes.checked_ilog2() {
                    self.mistakes.swap_remove(block * LANES + lane as usize);
                    lanes ^= 1 << lane;
                }
            }
        });
        self.mistakes.push(mistakes);
    }

    /// Whether some member makes only mistakes among `mistakes`.
    #[inline]
    pub(crate) fn dominate(&self, mistakes: &[u64]) -> bool {
        dispatch!(self.simd, simd => {
            // The latest members make the fewest mistakes. An unused lane matches only a row of
            // nothing but mistakes, which the members beside it dominate too.
            for block in (0..self.mistakes.block_count()).rev() {
                if subset_lanes::<_, false>(simd, self.mistakes.block(block), mistakes) != 0 {
                    return true;
                }
            }
            false
        })
    }
}

/// The lanes whose row is a subset of `row`, or a superset if `REVERSED`.
#[inline(always)]
fn subset_lanes<S: Simd, const REVERSED: bool>(simd: S, block: &[Column], row: &[u64]) -> u64 {
    let zero = u64x8::splat(simd, 0);
    let mut excess = zero;
    let mut lanes = (1 << LANES) - 1;
    for (column, &word) in block.iter().zip(row) {
        let members = u64x8::load_array_ref(simd, column);
        excess |= if REVERSED { !members & word } else { members & !word };
        lanes = excess.simd_eq(zero).to_bitmask();
        if lanes == 0 {
            break;
        }
    }
    lanes
}
