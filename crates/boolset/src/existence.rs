//! The existence test: a solution needs every positive to be separable from every negative.
//!
//! With union and intersection, `p` is separable from `n` when some set holds `p` and not `n`.
//! Implication and equivalence also turn a set that holds `n` and not `p` round, given any set
//! without `n`. No connective excludes an element that is in both its operands.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::ControlFlow;

use crate::{Budget, Interrupted, Problem, bits};

/// The most words of conflicts held before they are settled. More weighs more of the positives
/// that share a conflict together; a row for each could take far more memory than the family.
const MAX_CONFLICT_WORDS: usize = 1 << 22;

/// Rows of negatives, each with the positives that conflict with just those.
type Conflicts = BTreeMap<Vec<u64>, Vec<usize>>;

/// The witness that no solution exists: every expression that holds `positive` holds `negative`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct InseparablePair {
    /// The index of the positive element.
    pub positive: usize,
    /// The index of the negative element.
    pub negative: usize,
}

impl fmt::Display for InseparablePair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { positive, negative } = self;
        write!(f, "nothing separates positive element {positive} from negative element {negative}")
    }
}

pub(crate) fn inseparable_pair(
    problem: &Problem<'_>,
    budget: &mut Budget<'_>,
) -> Result<Option<InseparablePair>, Interrupted> {
    let mut pair = None;
    visit_conflicts(problem, budget, |positive, negatives, _| {
        let negative = bits::elements(negatives).next();
        pair = negative.map(|negative| InseparablePair { positive, negative });
        Ok(ControlFlow::Break(()))
    })?;
    Ok(pair)
}

/// Cheap elements to give up so that the rest is separable.
///
/// Positives that conflict with the same negatives are weighed against them together. That is the
/// cheapest choice when conflicts come from identical elements, and a heuristic otherwise.
pub(crate) fn elements_to_give_up(
    problem: &Problem<'_>,
    budget: &mut Budget<'_>,
) -> Result<Vec<u64>, Interrupted> {
    let words = problem.family.words();
    let mut given_up = vec![0; words];
    let mut settle = |conflicts: Conflicts, budget: &mut Budget<'_>| {
        for (negatives, positives) in conflicts {
            budget.elapse(10 * words as u64)?;
            let positives = bits::from_elements(words, positives);
            let negatives = bits::difference(&negatives, &given_up);
            let cheaper = std::cmp::min_by_key(positives, negatives, |side| problem.total_cost(side));
            given_up = bits::union(&given_up, &cheaper);
        }
        Ok(())
    };
    let mut conflicts = Conflicts::new();
    visit_conflicts(problem, budget, |positive, negatives, budget| {
        conflicts.entry(negatives.to_vec()).or_default().push(positive);
        if conflicts.len() * words > MAX_CONFLICT_WORDS {
            settle(std::mem::take(&mut conflicts), budget)?;
        }
        Ok(ControlFlow::Continue(()))
    })?;
    settle(conflicts, budget)?;
    Ok(given_up)
}

/// Calls `visit` with each positive that has inseparable negatives, and with those negatives.
fn visit_conflicts(
    problem: &Problem<'_>,
    budget: &mut Budget<'_>,
    mut visit: impl FnMut(usize, &[u64], &mut Budget<'_>) -> Result<ControlFlow<()>, Interrupted>,
) -> Result<(), Interrupted> {
    let words = problem.family.words();
    let in_every_set = negatives_in_every_set(problem, budget)?;
    // One word of positives per pass bounds the memory, and the pass ends once they are all settled.
    for (word, &positives) in problem.positives().iter().enumerate().filter(|(_, p)| **p != 0) {
        let unseparated = unseparated_negatives(problem, word, budget)?;
        for bit in bits::ones(positives) {
            budget.elapse(2 * words as u64)?;
            let negatives = bits::union(&unseparated[bit * words..][..words], &in_every_set);
            let positive = word * bits::WORD_BITS + bit;
            if !bits::is_empty(&negatives) && visit(positive, &negatives, budget)?.is_break() {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn negatives_in_every_set(problem: &Problem<'_>, budget: &mut Budget<'_>) -> Result<Vec<u64>, Interrupted> {
    let mut negatives = problem.negatives().to_vec();
    for (_, _, row) in problem.sets() {
        budget.spend(1 + row.len() as u64)?;
        if !keep_common(&mut negatives, row, 0) {
            break;
        }
    }
    Ok(negatives)
}

/// For each positive in `word`, at the row of its bit, the negatives that no set tells from it.
fn unseparated_negatives(
    problem: &Problem<'_>,
    word: usize,
    budget: &mut Budget<'_>,
) -> Result<Vec<u64>, Interrupted> {
    let words = problem.family.words();
    let negating = problem.connectives().negating().is_some();
    let mut unseparated: Vec<u64> = Vec::with_capacity(bits::WORD_BITS * words);
    for _ in 0..bits::WORD_BITS {
        budget.elapse(words as u64)?;
        unseparated.extend_from_slice(problem.negatives());
    }
    let mut open = problem.positives()[word];
    for batch in problem.family.batches_up_to(u64::MAX) {
        for set in batch.sets() {
            let row = problem.family.row(set);
            let mut work = 1;
            for bit in bits::ones(if negating { open } else { open & row[word] }) {
                // A set that lacks the positive separates it, once negated, from the negatives it holds.
                let complement = (row[word] >> bit & 1).wrapping_sub(1);
                if !keep_common(&mut unseparated[bit * words..][..words], row, complement) {
                    open &= !(1 << bit);
                }
                work += 2 + words as u64 / 4;
            }
            budget.spend(work)?;
            if open == 0 {
                return Ok(unseparated);
            }
        }
    }
    Ok(unseparated)
}

/// Intersects `elements` with `row ^ complement`, and tells whether any is left.
#[inline]
fn keep_common(elements: &mut [u64], row: &[u64], complement: u64) -> bool {
    let mut left = 0;
    for (elements, row) in elements.iter_mut().zip(row) {
        *elements &= row ^ complement;
        left |= *elements;
    }
    left != 0
}
