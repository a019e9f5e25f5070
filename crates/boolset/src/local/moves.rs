//! The steps of the local search: joining an operand to a subtree, and dropping operands.

use super::front::Stakes;
use super::operand::{Clause, Operands};
use super::search::{Scored, Search};
use super::tree::{MAX_DEPTH, Site, Tree, dual};
use crate::Confusion;
use crate::Connective::{self, Intersection};
use crate::{Interrupted, bits};

/// The observations that a cautious step expects a set to break beyond those it does. More favours
/// sets that mend much over sets that break nothing.
const UNSEEN_HARM: f64 = 0.5;

impl Search<'_, '_> {
    /// Drops operands, the most useless first, while that does not lengthen the description.
    pub(super) fn prune(&mut self, mut current: Scored) -> Result<Scored, Interrupted> {
        loop {
            self.spend_on(&current.tree, 12)?;
            let removals = current.tree.sites(self.problem.family).into_iter().filter_map(|site| {
                let (weight, confusion) = self.without(&current, &site, site.parent?);
                Some((self.bits(weight, confusion), site.parent?, site.path))
            });
            match removals.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((bits, parent, path)) if bits <= current.bits => {
                    current = self.score(current.tree.replace(&path, &Tree::neutral(parent)));
                    debug_assert_eq!(current.bits, bits);
                }
                _ => return Ok(current),
            }
        }
    }

    /// The tree with the best operand joined to the subtree at `site`, if that takes fewer than
    /// `bound` bits. It may well be longer than `current`.
    pub(super) fn extend(
        &mut self,
        current: &Scored,
        site: &Site<'_>,
        operands: Operands<'_>,
        bound: f64,
    ) -> Result<Option<Scored>, Interrupted> {
        let stakes: Stakes = self.stakes(site, operands.connective);
        let weight: u64 = current.weight + u64::from(current.weight > 0);
        let operand = self.best_operand(weight, current.confusion, &stakes, operands, bound)?;
        let subtree = operand.map(|operand| site.tree.clone().join(operands.connective, operand));
        self.graft(current, site, subtree)
    }

    /// The whole tree with the set that breaks least for what it mends, among those that pay.
    pub(super) fn extend_cautiously(
        &mut self,
        current: &Scored,
        connective: Connective,
    ) -> Result<Option<Scored>, Interrupted> {
        let root: Site<'_> = current.tree.root(self.problem.family);
        let weight: u64 = current.weight + u64::from(current.weight > 0);
        if weight > 0 && !self.problem.connectives().contains(connective) {
            return Ok(None);
        }
        let room: u64 = self.problem.max_weight().saturating_sub(weight);
        let sets: Vec<Clause> =
            self.lengthen(&Clause::default(), &self.stakes(&root, connective), room, &[])?;
        let pays = |set: &Clause| {
            self.bits(weight + set.weight, current.confusion.overturn(connective, set.mended, set.broken))
                < current.bits
        };
        let unseen: f64 = UNSEEN_HARM * self.length.observation_cost(connective == Intersection);
        let risk = |set: &Clause| (set.broken as f64 + unseen) / set.mended as f64;
        let safest = sets.into_iter().filter(pays).min_by(|a, b| risk(a).total_cmp(&risk(b)));
        self.graft(
            current,
            &root,
            safest.map(|set| current.tree.clone().join(connective, Tree::Set(set.sets[0]))),
        )
    }

    /// The tree with the best operand in the place of the one at `site`, if that takes fewer than `bound` bits.
    pub(super) fn substitute(
        &mut self,
        current: &Scored,
        site: &Site<'_>,
        operands: Operands<'_>,
        bound: f64,
    ) -> Result<Option<Scored>, Interrupted> {
        let (weight, confusion) = self.without(current, site, operands.connective);
        let neutral =
            Site { row: Tree::neutral(operands.connective).row(self.problem.family), ..site.clone() };
        let stakes: Stakes = self.stakes(&neutral, operands.connective);
        let operand =
            self.best_operand(weight + u64::from(weight > 0), confusion, &stakes, operands, bound)?;
        self.graft(current, site, operand)
    }

    /// The tree with the set at `site` replaced by the safest other one that mends all it does,
    /// even where the other operands do so too. Several of them may then be idle.
    pub(super) fn generalise(
        &mut self,
        current: &Scored,
        site: &Site<'_>,
        parent: Connective,
    ) -> Result<Option<Scored>, Interrupted> {
        let family = self.problem.family;
        let neutral = Site { row: Tree::neutral(parent).row(family), ..site.clone() };
        let everywhere = Site { decides: self.problem.elements(), ..site.clone() };
        let stakes =
            Stakes { wrong: self.stakes(&everywhere, dual(parent)).right, ..self.stakes(&neutral, parent) };
        let all: u64 = self.planes.cost(&stakes.wrong);
        let room: u64 = self.problem.max_weight().saturating_sub(current.weight - site.tree.weight(family));
        let sets: Vec<Clause> = self.lengthen(&Clause::default(), &stakes, room, &site.tree.sets())?;
        let safest = sets.into_iter().filter(|set| set.mended == all).min_by_key(|set| set.broken);
        self.graft(current, site, safest.map(|set| Tree::Set(set.sets[0])))
    }

    fn graft(
        &mut self,
        current: &Scored,
        site: &Site<'_>,
        subtree: Option<Tree>,
    ) -> Result<Option<Scored>, Interrupted> {
        let tree = subtree.map(|subtree| current.tree.replace(&site.path, &subtree));
        let Some(tree) = tree.filter(|tree| tree.depth() <= MAX_DEPTH) else { return Ok(None) };
        let scored: Scored = self.score(tree);
        self.spend_on(&current.tree, 4)?;
        Ok(Some(scored))
    }

    /// The weight and verdicts once the operand at `site` is gone from its gate.
    fn without(&self, current: &Scored, site: &Site<'_>, parent: Connective) -> (u64, Confusion) {
        let (open, [wrong, right]) = self.open(site, dual(parent));
        let [mended, broken]: [u64; 2] = [wrong, right].map(|class| self.planes.common_cost(&open, class));
        let confusion: Confusion = current.confusion.overturn(dual(parent), mended, broken);
        (current.weight.saturating_sub(site.tree.weight(self.problem.family) + 1), confusion)
    }

    pub(super) fn stakes(&self, site: &Site<'_>, connective: Connective) -> Stakes {
        let (open, classes) = self.open(site, connective);
        let [wrong, right]: [Vec<u64>; 2] = classes.map(|class| bits::intersection(&open, class));
        Stakes { connective, wrong, right }
    }

    /// The elements whose verdict an operand joined at `site` could overturn; the class that is now wrong on
    /// those, and the other.
    fn open(&self, site: &Site<'_>, connective: Connective) -> (Vec<u64>, [&[u64]; 2]) {
        let (positives, negatives) = (self.problem.positives(), self.problem.negatives());
        match connective {
            Intersection => (bits::intersection(&site.decides, &site.row), [negatives, positives]),
            _ => (bits::difference(&site.decides, &site.row), [positives, negatives]),
        }
    }
}
