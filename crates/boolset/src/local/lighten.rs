//! Choosing the operands of a union or an intersection afresh.
//!
//! They are a set cover of the elements that the rest of the expression leaves to them, and any set that does no
//! harm there could join in.

use super::front::Stakes;
use super::search::{Scored, Search};
use super::tree::{Site, Tree};
use super::weighting::SetCover;
use crate::Connective::{self, Intersection};
use crate::restriction::Restriction;
use crate::{Interrupted, bits};

/// The most words of rows that a cover takes. The heaviest sets are left out past that.
const MAX_WORDS: usize = 1 << 20;

impl Search<'_, '_> {
    /// The solution `current` with lighter operands, at each gate that has them.
    pub(super) fn lighten(&mut self, mut current: Scored) -> Result<Scored, Interrupted> {
        let mut turn: usize = 0;
        loop {
            self.spend_on(&current.tree, 6)?;
            let sites: Vec<Site<'_>> = current.tree.sites(self.problem.family);
            let mut gates = sites.iter().filter_map(|site| Some((site, site.tree.connective()?)));
            let Some((site, connective)) = gates.nth(turn) else { return Ok(current) };
            let subtree: Tree = self.cover(&current, site, connective)?;
            if subtree.weight(self.problem.family) < site.tree.weight(self.problem.family) {
                current = self.score(current.tree.replace(&site.path, &subtree));
            }
            turn += 1;
        }
    }

    /// The lightest operands found for the gate at `site`.
    fn cover(
        &mut self,
        current: &Scored,
        site: &Site<'_>,
        connective: Connective,
    ) -> Result<Tree, Interrupted> {
        let family = self.problem.family;
        let bare = Site { row: Tree::neutral(connective).row(family), ..site.clone() };
        let stakes: Stakes = self.stakes(&bare, connective);
        let invert: u64 = stakes.invert();
        // What the gate gets wrong already, another operand may get wrong too.
        let harmful: Vec<u64> = bits::zip(&stakes.right, &site.row, |right, row| right & !(row ^ invert));
        let missed: Vec<u64> = bits::zip(&stakes.wrong, &site.row, |wrong, row| wrong & !(row ^ invert));
        let slack: u64 = self.problem.allowance() - current.confusion.mistakes();
        let costs = bits::elements(&stakes.wrong).map(|element| self.problem.cost_of(element));
        let mut cover: SetCover = SetCover::new(costs.collect(), slack + self.planes.cost(&missed));

        let restriction = Restriction::new(&self.problem.over(stakes.wrong.clone(), vec![0; family.words()]));
        let held = |row: &[u64]| {
            let mut held: Vec<u64> = vec![0; restriction.words()];
            restriction.restrict(row, &mut held);
            bits::zip(&held, &restriction.scorer.elements, |held, elements| (held ^ invert) & elements)
        };
        let mut own: Vec<&Tree> = site.tree.operands().iter().collect();
        own.sort_by_key(|operand| std::cmp::Reverse(operand.weight(family)));
        let (mut operands, mut start): (Vec<Tree>, Vec<usize>) = (Vec::new(), Vec::new());
        let mut sets = family.batches_up_to(site.tree.weight(family) - 1).flat_map(|batch| batch.sets());
        // Both lists go into the cover by weight.
        loop {
            let set: Option<usize> = sets.next().filter(|_| operands.len() * restriction.words() < MAX_WORDS);
            let weight: u64 = set.map_or(u64::MAX, |set| family.weight(set).into());
            while let Some(operand) = own.pop_if(|operand| operand.weight(family) <= weight) {
                start.push(cover.push(operand.weight(family) + 1, &held(&operand.row(family))));
                operands.push(operand.clone());
            }
            let Some(set) = set else { break };
            let row: &[u64] = family.row(set);
            let harm: Option<usize> =
                row.iter().zip(&harmful).position(|(row, harmful)| (row ^ invert) & harmful != 0);
            self.budget.spend(4 + harm.unwrap_or(row.len()) as u64)?;
            if harm.is_none() && !site.tree.operands().contains(&Tree::Set(set)) {
                let held: Vec<u64> = held(row);
                self.budget.spend(100 + restriction.work() + 2 * bits::count(&held))?;
                if !cover.can_match(weight + 1, &held) {
                    cover.push(weight + 1, &held);
                    operands.push(Tree::Set(set));
                }
            }
        }
        // A tree of one gate has no other search to rely on.
        let mut chosen: Vec<usize> =
            cover.improve(start, current.tree.depth() == 1, &mut self.rng, self.budget);
        chosen.sort_unstable();
        let join = |all: Tree, operand: usize| all.join(connective, operands[operand].clone());
        Ok(chosen.into_iter().fold(Tree::Constant(connective == Intersection), join))
    }
}
