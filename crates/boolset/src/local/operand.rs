//! The best set, or clause of sets, to join to an expression.

use super::front::{Candidate, Stakes};
use super::search::Search;
use super::tree::{Tree, dual};
use crate::Confusion;
use crate::Connective::{self, Intersection};
use crate::{Interrupted, bits};

/// Partial clauses kept at each length. More finds clauses whose sets are weak alone, at a pass
/// over the family each.
const CLAUSE_BEAM_WIDTH: usize = 3;

/// The most sets in a clause grown in one step. Later steps can lengthen it.
const MAX_CLAUSE_SETS: usize = 6;

/// The work of measuring a description.
const MEASURE_WORK: u64 = 100;

/// What may be joined to a subtree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operands<'s> {
    pub(super) connective: Connective,
    /// Also clauses: sets joined by the other connective.
    pub(super) clauses: bool,
    pub(super) banned: &'s [usize],
}

/// A clause being grown, with the costs of the verdicts that it overturns.
#[derive(Clone, Debug, Default)]
pub(super) struct Clause {
    pub(super) sets: Vec<usize>,
    pub(super) weight: u64,
    pub(super) mended: u64,
    pub(super) broken: u64,
}

impl Search<'_, '_> {
    /// The operand that gives the fewest bits under `bound`, when added to `weight` and `confusion`.
    ///
    /// Clauses are grown by beam search. Most of their prefixes do harm, so those are ranked by
    /// how well they part the wrong verdicts at stake from the right ones.
    pub(super) fn best_operand(
        &mut self,
        weight: u64,
        confusion: Confusion,
        stakes: &Stakes,
        operands: Operands<'_>,
        mut bound: f64,
    ) -> Result<Option<Tree>, Interrupted> {
        let (connective, inner) = (operands.connective, dual(operands.connective));
        let allowed = |connective| self.problem.connectives().contains(connective);
        if weight > 0 && !allowed(connective) {
            return Ok(None);
        }
        let longest: usize = if operands.clauses && allowed(inner) { MAX_CLAUSE_SETS } else { 1 };
        let (wrong, right) = (self.planes.cost(&stakes.wrong), self.planes.cost(&stakes.right));
        let at_stake: Confusion = match connective {
            Intersection => {
                Confusion { true_positives: right, false_positives: wrong, ..Confusion::default() }
            }
            _ => Confusion { false_negatives: wrong, true_negatives: right, ..Confusion::default() },
        };
        let mut best: Option<Vec<usize>> = None;
        let mut beam =
            vec![(f64::INFINITY, Clause { sets: Vec::new(), weight: 0, mended: wrong, broken: right })];
        for _ in 0..longest {
            let mut longer: Vec<(f64, Clause)> = Vec::new();
            for (rank, prefix) in &beam {
                // At best, one more set of weight 1 undoes all the harm and none of the good.
                let ideal: Confusion = confusion.overturn(connective, prefix.mended, 0);
                if prefix.mended == 0 || self.bits(weight + prefix.weight + 1, ideal) >= bound {
                    continue;
                }
                let room: u64 = self.problem.max_weight().saturating_sub(weight);
                for clause in self.lengthen(prefix, stakes, room, operands.banned)? {
                    let after = |before: Confusion| before.overturn(connective, clause.mended, clause.broken);
                    let bits: f64 = self.bits(weight + clause.weight, after(confusion));
                    if bits < bound && clause.mended > 0 {
                        (bound, best) = (bits, Some(clause.sets.clone()));
                    }
                    if longest > 1 && clause.broken > 0 {
                        let own_rank: f64 = self.length.smooth_bits(clause.weight, after(at_stake));
                        longer.extend((own_rank < *rank).then_some((own_rank, clause)));
                    }
                }
            }
            longer.sort_by(|a, b| a.0.total_cmp(&b.0));
            longer.dedup_by_key(|(_, clause)| (clause.mended, clause.broken));
            longer.truncate(CLAUSE_BEAM_WIDTH);
            beam = longer;
        }
        Ok(best.map(|sets| {
            sets.into_iter().fold(Tree::neutral(inner), |all, set| all.join(inner, Tree::Set(set)))
        }))
    }

    /// The clauses of weight at most `room` that are worth making from `prefix` and one more set.
    pub(super) fn lengthen(
        &mut self,
        prefix: &Clause,
        stakes: &Stakes,
        room: u64,
        banned: &[usize],
    ) -> Result<Vec<Clause>, Interrupted> {
        let family = self.problem.family;
        let first: bool = prefix.sets.is_empty();
        let overturned = |elements: &Vec<u64>| {
            let narrow = |all: Vec<u64>, &set: &usize| {
                bits::zip(&all, family.row(set), |a, s| a & (s ^ stakes.invert()))
            };
            prefix.sets.iter().fold(elements.clone(), narrow)
        };
        // A later set takes verdicts back, so it mends what the prefix broke, and breaks what that mended.
        let taken_back = (!first).then(|| Stakes {
            connective: dual(stakes.connective),
            wrong: overturned(&stakes.right),
            right: overturned(&stakes.wrong),
        });
        let weight: u64 = prefix.weight + u64::from(!first);
        let stakes: Stakes = taken_back.unwrap_or_else(|| stakes.clone());
        let front = self.fronts.get(
            family,
            &self.planes,
            stakes,
            room.saturating_sub(weight),
            banned,
            self.budget,
        )?;
        self.budget.spend(2 * MEASURE_WORK * front.len() as u64)?;
        let clause = |&Candidate { set, mended, broken }| {
            let (mended, broken) =
                if first { (mended, broken) } else { (prefix.mended - broken, prefix.broken - mended) };
            let sets: Vec<usize> = [&prefix.sets[..], &[set]].concat();
            Clause { sets, weight: weight + u64::from(family.weight(set)), mended, broken }
        };
        Ok(front.iter().map(clause).collect())
    }
}
