//! One run of the beam search.

use std::collections::BTreeSet;

use super::BeamSearch;
use super::level::{Combination, Level, Mistakes, Pairing};
use super::queue::Queue;
use crate::expr::LinkedNode;
use crate::family::Group;
use crate::preview::previewed;
use crate::restriction::Restriction;
use crate::score::Scorer;
use crate::{Budget, Connective, Expr, Interrupted, Node, Problem, bits};

/// The work of setting up a search or a level, whatever its size.
const SETUP_WORK: u64 = 500;

/// Scaled weights let about this many of the heaviest sets be joined. More blurs the lighter ones.
const HEAVY_SETS_IN_REACH: u64 = 8;

/// Against a level of so many words, this many expressions are paired at a time, which threads can share.
const WORDS_WORTH_SHARING: usize = 4096;
const PAIRINGS_PER_WAVE: usize = 64;

/// Stands for a number of words that has no unrolled code of its own.
const ANY_WIDTH: usize = 0;

/// Why a level was left unfinished.
enum Halt {
    Solved(LinkedNode),
    Interrupted,
}

impl From<Interrupted> for Halt {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    /// Scores the family's own rows; everything else here is restricted.
    full_scorer: &'a Scorer,
    restriction: Restriction,
    positives_scorer: Scorer,
    negatives_cost: i64,
    /// Whether to keep expressions that hold every negative, as `a` does in a solution `a -> b`.
    wants_antecedents: bool,
    queue: Queue,
    nodes: Vec<LinkedNode>,
    /// The cost and node of the best expression kept that gets a negative right.
    closest: Option<(i64, LinkedNode)>,
    candidate: Vec<u64>,
    combinations: Vec<Combination>,
}

/// Neither class of `problem` is empty.
pub(super) fn run(
    settings: &BeamSearch,
    problem: &Problem<'_>,
    budget: &mut Budget<'_>,
) -> Option<Expr<usize>> {
    budget.spend(SETUP_WORK + 50 * problem.family.words() as u64).ok()?;
    let unit: u64 = unit_of_weight(settings, problem);
    // In a coarser unit, rounding and its connective add less than 2 to the weight of each set.
    let max_weight: u64 = match unit {
        1 => settings.max_weight.min(problem.max_weight()),
        _ => settings.max_weight.min(problem.max_weight().div_ceil(unit).saturating_mul(3)),
    };
    let full_scorer = Scorer::new(problem.positives(), &problem.elements(), problem.costs);
    let mut search = Search::new(settings, problem, &full_scorer);
    let mut levels: Vec<Level> = Vec::new();
    // The sets of a weight are read only on reaching it, so a light answer spares the heavy ones.
    let mut groups: &[Group] =
        problem.family.groups(max_weight.saturating_mul(unit).min(problem.max_weight()));
    let level_of = |group: &Group| group.weight.div_ceil(unit);
    // The weights still to come that two kept expressions and a connective add up to.
    let mut sums = BTreeSet::new();
    while let Some(weight) = groups.first().map(level_of).into_iter().chain(sums.first().copied()).min() {
        debug_assert!(weight <= max_weight && levels.last().is_none_or(|last| last.weight < weight));
        sums.remove(&weight);
        let reached: &[Group];
        (reached, groups) = groups.split_at(groups.partition_point(|group| level_of(group) <= weight));
        let halt = search.fill_queue(weight, reached, &levels, budget).err();
        if let Some(Halt::Solved(root)) = halt {
            return Some(Expr::from_linked(&search.nodes, root));
        }
        search.update_closest();
        let Some(level) = halt.is_none().then(|| search.close_level(weight, budget).ok()).flatten() else {
            break;
        };
        if level.len() > 0 {
            levels.push(level);
            let combined = levels.iter().map_while(|other| weight.checked_add(other.weight + 1));
            sums.extend(combined.take_while(|&sum| sum <= max_weight));
        }
    }
    search.closest.map(|(_, root)| Expr::from_linked(&search.nodes, root))
}

/// The weight that counts as 1. It is more than 1 only if the problem allows that, and the search
/// could otherwise join only a few of the heaviest sets.
fn unit_of_weight(settings: &BeamSearch, problem: &Problem<'_>) -> u64 {
    match problem.heavy_weights().filter(|_| problem.has_scalable_weights) {
        Some((lightest, heaviest)) if heaviest > settings.max_weight / HEAVY_SETS_IN_REACH => {
            lightest.max(heaviest.div_ceil((settings.max_weight / HEAVY_SETS_IN_REACH).max(1)))
        }
        _ => 1,
    }
}

impl<'a> Search<'a> {
    fn new(settings: &BeamSearch, problem: &'a Problem<'a>, full_scorer: &'a Scorer) -> Self {
        let restriction = Restriction::new(problem);
        let wants_antecedents = problem.connectives().contains(Connective::Implication);
        Self {
            problem,
            full_scorer,
            positives_scorer: restriction.scorer.on_target(),
            negatives_cost: problem.total_cost(problem.negatives()) as i64,
            wants_antecedents,
            queue: Queue::new(settings, &restriction.scorer, wants_antecedents),
            nodes: Vec::new(),
            closest: None,
            candidate: vec![0; restriction.words()],
            combinations: Vec::new(),
            restriction,
        }
    }

    fn fill_queue(
        &mut self,
        weight: u64,
        groups: &[Group],
        levels: &[Level],
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        budget.spend(SETUP_WORK + 20 * levels.len() as u64)?;
        for group in groups {
            self.offer_sets(group, budget)?;
        }
        for light in levels.iter().take_while(|light| light.weight <= (weight - 1) / 2) {
            let rest = weight - 1 - light.weight;
            if let Ok(heavy) = levels.binary_search_by_key(&rest, |level| level.weight) {
                let offer_pairs = match self.restriction.words() {
                    1 => Self::offer_pairs::<1>,
                    2 => Self::offer_pairs::<2>,
                    3 => Self::offer_pairs::<3>,
                    4 => Self::offer_pairs::<4>,
                    _ => Self::offer_pairs::<ANY_WIDTH>,
                };
                offer_pairs(self, light, &levels[heavy], budget)?;
            }
        }
        Ok(())
    }

    fn offer_sets(&mut self, group: &Group, budget: &mut Budget<'_>) -> Result<(), Halt> {
        let (problem, scorer) = (self.problem, self.full_scorer);
        let mut costs = Vec::new();
        for (batch, least) in previewed(problem.family, group, budget, |batch, [costs, _]| {
            scorer.score(problem.family, batch, costs)
        }) {
            let (mut work, mut threshold) = (scorer.work(&batch), self.queue.threshold());
            let least = least
                .filter(|&least| least as i64 >= threshold)
                .unwrap_or_else(|| scorer.score(problem.family, &batch, &mut costs));
            // Most batches hold nothing good enough.
            let costs = if (least as i64) < threshold { costs.as_slice() } else { &[] };
            for (position, &cost) in costs.iter().enumerate() {
                if (cost as i64) < threshold {
                    work += self.offer_set(batch.set(position), cost)?;
                    threshold = self.queue.threshold();
                }
            }
            budget.spend(work + self.queue.take_work())?;
        }
        Ok(())
    }

    /// Returns the work done.
    #[inline]
    fn offer_set(&mut self, set: usize, cost: u64) -> Result<u64, Halt> {
        if cost <= self.problem.allowance() {
            return Err(Halt::Solved(Node::Item(set)));
        }
        let row = self.problem.family.row(set);
        let work = 3 + row.len() as u64;
        if bits::is_disjoint(row, self.problem.positives())
            || !self.wants_antecedents && bits::is_subset(self.problem.negatives(), row)
        {
            return Ok(work);
        }
        // The rotation keeps full rows apart from restricted ones in the shared cache.
        let members = row.iter().zip(&self.full_scorer.elements).map(|(row, kept)| row & kept);
        if self.queue.is_recent(bits::fingerprint(members).rotate_left(1)) {
            return Ok(work);
        }
        self.restriction.restrict(row, &mut self.candidate);
        for (word, target) in self.candidate.iter_mut().zip(&self.restriction.scorer.target) {
            *word ^= target;
        }
        self.queue.offer(&self.candidate, cost as i64, Node::Item(set));
        Ok(work + self.restriction.work())
    }

    fn offer_pairs<const WORDS: usize>(
        &mut self,
        light: &Level,
        heavy: &Level,
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        let scorer = &self.restriction.scorer;
        let words = if WORDS == ANY_WIDTH { self.restriction.words() } else { WORDS };
        let (target, elements) = (&scorer.target[..words], &scorer.elements[..words]);
        let candidate = &mut self.candidate[..words];
        let (connectives, negatives) = (self.problem.connectives(), self.negatives_cost);
        let combine = |own: usize, threshold: i64, found: &mut Vec<Combination>| {
            let (row, mistakes) = (light.row(own), light.mistakes(own));
            let partners = if light.weight == heavy.weight { own } else { heavy.len() };
            heavy.combine(
                &Pairing { scorer, connectives, negatives, row, mistakes, partners, threshold },
                found,
            )
        };
        let mut wave = Vec::new().into_iter();
        for own in 0..light.len() {
            // A wave keeps the threshold that it starts with, threads or not. Any solution is below it.
            let threshold = self.queue.threshold();
            if wave.len() == 0 && threshold < i64::MAX && heavy.len() * words >= WORDS_WORTH_SHARING {
                let owns: Vec<usize> = (own..light.len()).take(PAIRINGS_PER_WAVE).collect();
                let scored = budget.map(&owns, |&own| {
                    let mut found = Vec::new();
                    (combine(own, threshold, &mut found), found)
                });
                wave = scored.into_iter();
            }
            let work = match wave.next() {
                Some((work, found)) => {
                    self.combinations = found;
                    work
                }
                None => combine(own, threshold, &mut self.combinations),
            };
            for &Combination { partner, connective, swapped, cost } in &self.combinations {
                if cost >= self.queue.threshold() {
                    continue;
                }
                if WORDS == ANY_WIDTH {
                    budget.elapse(8 * words as u64)?;
                }
                let mut left = (light.first_node + own, &light.row(own)[..words]);
                let mut right = (heavy.first_node + partner, &heavy.row(partner)[..words]);
                if swapped {
                    std::mem::swap(&mut left, &mut right);
                }
                let node = Node::Binary(connective, left.0, right.0);
                if cost as u64 <= self.problem.allowance() {
                    return Err(Halt::Solved(node));
                }
                for (word, mistakes) in candidate.iter_mut().enumerate() {
                    let members = connective.apply_to_words(left.1[word], right.1[word]);
                    *mistakes = (members ^ target[word]) & elements[word];
                }
                if !self.queue.is_recent(bits::fingerprint(candidate.iter().copied())) {
                    self.queue.offer(candidate, cost, node);
                }
            }
            let offers = self.combinations.len() as u64 * (8 + 2 * words as u64);
            budget.spend(work + offers + self.queue.take_work())?;
        }
        Ok(())
    }

    /// Takes the queue's cheapest entry that gets a negative right, if none before was as cheap.
    fn update_closest(&mut self) {
        let target: &[u64] = &self.restriction.scorer.target;
        let elements: &[u64] = &self.restriction.scorer.elements;
        let negatives: Vec<u64> = bits::difference(elements, target);
        let best = self.queue.entries().find(|(_, mistakes)| !bits::is_subset(&negatives, mistakes));
        if let Some((entry, _)) =
            best.filter(|(entry, _)| self.closest.is_none_or(|(cost, _)| entry.cost < cost))
        {
            self.closest = Some((entry.cost, entry.node));
        }
    }

    fn close_level(&mut self, weight: u64, budget: &mut Budget<'_>) -> Result<Level, Interrupted> {
        let mut level = Level::new(weight, self.nodes.len(), self.restriction.words());
        let target = &self.restriction.scorer.target;
        self.queue.drain(|entry, mistakes| {
            for ((row, mistakes), target) in self.candidate.iter_mut().zip(mistakes).zip(target) {
                *row = mistakes ^ target;
            }
            let positives = self.positives_scorer.cost(&self.candidate) as i64;
            debug_assert!((0..=self.negatives_cost).contains(&(entry.cost - positives)));
            level.push(&self.candidate, Mistakes { positives, negatives: entry.cost - positives });
            self.nodes.push(entry.node);
            budget.elapse(8 * mistakes.len() as u64)
        })?;
        Ok(level)
    }
}
