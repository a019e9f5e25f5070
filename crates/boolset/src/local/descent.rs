//! The order of the steps: greedy growth, descent to a local minimum, and restarts near it.

use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::operand::Operands;
use super::search::{Measure, Scored, Search};
use super::tree::{Site, Tree, dual};
use crate::Connective::{self, Intersection, Union};
use crate::Interrupted;

/// Operands added in a row without gain before growth ends. A rule gains more once the others have
/// made the verdicts reliable, so the first ones may not pay. Each takes a pass over the family.
const PATIENCE: u32 = 3;

/// No restart begins after this much work, so small instances get many and large ones none.
const RESTART_WORK: u64 = 100_000_000;

/// Restarts in a row without gain before the search ends. More finds shorter mixed expressions.
const RESTART_PATIENCE: u32 = 12;

/// In a tree whose sets have more words than this, only steps that pay at once are tried. More finds shorter large
/// trees, in time that grows with the square of their size.
const SMALL_TREE_WORDS: usize = 8192;

/// A restart drops each operand with a chance of one in this many. Fewer strays further.
const RESTART_DROP_ODDS: u32 = 3;

impl Search<'_, '_> {
    /// Searches from `start`, which is a constant if there is nothing to go by.
    pub(crate) fn run(&mut self, start: Tree) -> Result<(), Interrupted> {
        // A search for a solution has a limit of its own.
        let restarts_end: u64 =
            if self.seeks_solution { u64::MAX } else { self.budget.spent().saturating_add(RESTART_WORK) };
        let start: Scored = self.score(start);
        self.problem.family.order_within(self.budget)?;
        self.budget.spend(0)?;
        if start.weight > 0 {
            return self.settle(start);
        }
        let mut forms: Vec<Scored> = Vec::new();
        for connective in [Intersection, Union] {
            let empty: Scored = self.score(Tree::neutral(connective));
            let cautious: Scored = self.grow_cautiously(empty.clone(), connective)?;
            for start in [empty, cautious] {
                forms.push(self.grow(
                    start,
                    Operands { connective, clauses: false, banned: &[] },
                    PATIENCE,
                )?);
            }
        }
        forms.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        forms.dedup_by_key(|form| form.bits);
        for (rank, form) in forms.into_iter().enumerate() {
            if rank == 0 || self.budget.spent() < restarts_end {
                self.settle(form)?;
            }
        }
        for connective in [Intersection, Union] {
            if self.budget.spent() < restarts_end {
                self.restart(Tree::neutral(connective), connective, &[])?;
            }
        }
        let mut failures: u32 = 0;
        while failures < RESTART_PATIENCE && self.budget.spent() < restarts_end && self.shortest.weight > 0 {
            let before: f64 = self.shortest.bits;
            let mut dropped: Vec<usize> = Vec::new();
            let connective: Connective = if self.rng.random() { Intersection } else { Union };
            let kept: Tree = thin(&self.shortest.tree, connective, &mut self.rng, &mut dropped);
            self.measure = Measure::Smooth;
            let mut kept: Scored = self.score(kept);
            if self.rng.random_ratio(1, 3) {
                let own: Connective = self.shortest.tree.connective().unwrap_or(connective);
                kept = self.grow_cautiously(kept, own)?;
            }
            let banned: &[usize] = if self.rng.random() { &dropped } else { &[] };
            self.restart(kept.tree, connective, banned)?;
            failures = if self.shortest.bits < before { 0 } else { failures + 1 };
        }
        Ok(())
    }

    fn restart(&mut self, tree: Tree, connective: Connective, banned: &[usize]) -> Result<(), Interrupted> {
        self.measure = Measure::Smooth;
        let start: Scored = self.score(tree);
        let grown: Scored = self.grow(start, Operands { connective, clauses: true, banned }, PATIENCE)?;
        if grown.tree == self.shortest.tree { Ok(()) } else { self.settle(grown) }
    }

    /// Descends by the smooth length and then by the true one, and tries for an exact fit.
    fn settle(&mut self, start: Scored) -> Result<(), Interrupted> {
        let mut tree: Tree = start.tree;
        self.measure = Measure::Smooth;
        // On an exact fit, the smooth length would give up the rarest rules.
        if start.confusion.mistakes() > 0 {
            tree = self.descend(tree)?.tree;
        }
        self.measure = Measure::Length;
        let settled: Scored = self.descend(tree)?;
        if self.seeks_solution && settled.weight > 0 {
            return self.tighten(settled);
        }
        if let Some(exact) = self.complete(settled)? {
            self.descend(exact.tree)?;
        }
        Ok(())
    }

    /// Joins operands to the whole tree, and returns the shortest tree on the way.
    fn grow(&mut self, start: Scored, operands: Operands<'_>, patience: u32) -> Result<Scored, Interrupted> {
        let mut best: Scored = self.prune(start.clone())?;
        let mut current: Scored = start;
        let mut failures: u32 = 0;
        while failures < patience {
            let bound: f64 = if failures + 1 == patience { current.bits } else { f64::INFINITY };
            let root: Site<'_> = current.tree.root(self.problem.family);
            let Some(longer) = self.extend(&current, &root, operands, bound)? else { break };
            let pruned: Scored = self.prune(longer.clone())?;
            if pruned.bits < best.bits {
                (best, current, failures) = (pruned.clone(), pruned, 0);
            } else {
                // An operand that pays for itself only makes up for those that did not.
                failures += u32::from(longer.bits >= current.bits);
                current = longer;
            }
        }
        Ok(best)
    }

    /// Joins the safest sets to the whole tree, for as long as one pays.
    ///
    /// The sets that gain most are often proxies for several rules, and a few of them leave no
    /// single rule anything to gain. The sets that break least are rules, or parts of rules, which
    /// a descent then replaces with the whole.
    fn grow_cautiously(
        &mut self,
        mut current: Scored,
        connective: Connective,
    ) -> Result<Scored, Interrupted> {
        while let Some(longer) = self.extend_cautiously(&current, connective)? {
            current = self.prune(longer)?;
        }
        Ok(current)
    }

    /// Visits the subtrees in turn until a whole round of them brings no gain.
    pub(super) fn descend(&mut self, start: Tree) -> Result<Scored, Interrupted> {
        let start: Scored = self.score(start);
        let mut current: Scored = self.prune(start)?;
        let mut turn: usize = 0;
        loop {
            self.spend_on(&current.tree, 6)?;
            let sites: Vec<Site<'_>> = current.tree.sites(self.problem.family);
            let mut shorter: Option<Scored> = None;
            for _ in 0..sites.len() {
                turn %= sites.len();
                shorter = self.improve(&current, &sites[turn])?;
                turn += 1;
                if shorter.is_some() {
                    break;
                }
            }
            match shorter {
                Some(shorter) => current = shorter,
                None => return Ok(current),
            }
        }
    }

    /// A shorter tree that differs from `current` at `site`.
    fn improve(&mut self, current: &Scored, site: &Site<'_>) -> Result<Option<Scored>, Interrupted> {
        let shorter = |attempt: Scored| (attempt.bits < current.bits).then_some(attempt);
        let is_gate: bool = site.tree.connective().is_some();
        if site.parent.is_none() {
            let own: Connective = site.tree.connective().unwrap_or(Intersection);
            for (clauses, connective) in [(false, own), (true, own), (true, dual(own))] {
                let patience: u32 = if clauses { 1 } else { PATIENCE };
                let grown =
                    self.grow(current.clone(), Operands { connective, clauses, banned: &[] }, patience)?;
                if grown.bits < current.bits {
                    return Ok(Some(grown));
                }
            }
        }
        let Some(parent) = site.parent else { return Ok(None) };
        // The old set is banned because it may be a proxy, better than each of the sets it stands for.
        let banned: Vec<usize> = if is_gate { Vec::new() } else { site.tree.sets() };
        let operands = Operands { connective: parent, clauses: is_gate, banned: &banned };
        // A worse operand may leave others idle, but finding that out takes a look at the whole tree.
        let is_small: bool = current.tree.set_count() * self.problem.family.words() <= SMALL_TREE_WORDS;
        let bound: f64 = if is_small { f64::INFINITY } else { current.bits };
        if let Some(other) = self.substitute(current, site, operands, bound)? {
            let patience: u32 = u32::from(site.path.len() == 1 && other.tree != current.tree);
            if let Some(other) = shorter(self.grow(other, operands, patience)?) {
                return Ok(Some(other));
            }
        }
        if is_small
            && let Some(other) = self.generalise(current, site, parent)?
            && let Some(other) = shorter(self.prune(other)?)
        {
            return Ok(Some(other));
        }
        let operands = Operands { connective: dual(parent), clauses: is_gate, banned: &[] };
        self.extend(current, site, operands, current.bits)?.map(|longer| self.prune(longer)).transpose()
    }

    /// Mends the last mistakes, though no single step pays, while an exact fit may still be the
    /// shortest description.
    fn complete(&mut self, mut current: Scored) -> Result<Option<Scored>, Interrupted> {
        let max_weight: f64 = self.length.exact_weight_within(self.shortest.bits);
        while current.confusion.mistakes() > 0 {
            let root: Site<'_> = current.tree.root(self.problem.family);
            let connective: Connective =
                if current.confusion.false_positives > 0 { Intersection } else { Union };
            let measure: Measure = std::mem::replace(&mut self.measure, Measure::Mending);
            let longer = self.extend(
                &current,
                &root,
                Operands { connective, clauses: true, banned: &[] },
                f64::INFINITY,
            );
            self.measure = measure;
            let Some(longer) = longer? else { return Ok(None) };
            let left: u64 = longer.confusion.mistakes();
            let mended: u64 = current.confusion.mistakes().saturating_sub(left);
            // Later steps are unlikely to mend more for their weight than this one.
            let to_come: f64 = (longer.weight - current.weight) as f64 * left as f64 / mended as f64;
            if mended == 0 || longer.weight as f64 + to_come > max_weight {
                return Ok(None);
            }
            if left == 0 {
                return Ok(Some(longer));
            }
            current = longer;
        }
        Ok(None)
    }
}

/// `tree`, an operand under `parent`, without some of its subtrees. Their sets go to `dropped`.
fn thin(tree: &Tree, parent: Connective, rng: &mut Xoshiro256PlusPlus, dropped: &mut Vec<usize>) -> Tree {
    let Tree::Gate(connective, ref operands) = *tree else {
        dropped.extend(tree.sets());
        return Tree::neutral(parent);
    };
    let mut kept = Tree::neutral(connective);
    for operand in operands {
        if rng.random_ratio(1, RESTART_DROP_ODDS) {
            dropped.extend(operand.sets());
        } else if operand.connective().is_some() && rng.random_ratio(1, RESTART_DROP_ODDS) {
            kept = kept.join(connective, thin(operand, connective, rng, dropped));
        } else {
            kept = kept.join(connective, operand.clone());
        }
    }
    if matches!(kept, Tree::Constant(_)) { Tree::neutral(parent) } else { kept }
}
