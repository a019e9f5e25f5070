//! One run of the beam search.

use std::collections::BTreeSet;

use super::BeamSearch;
use super::level::{Combination, Level, Mistakes, Pairing};
use super::queue::Queue;
use crate::expr::LinkedNode;
use crate::family::Group;
use crate::restriction::Restriction;
use crate::score::Scorer;
use crate::{Budget, Connective, Expr, Interrupted, Node, Problem, bits};

/// The work of setting up a search or a level, whatever its size.
const SETUP_WORK: u64 = 500;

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
    full_scorer: Scorer,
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
    let max_weight = settings.max_weight.min(problem.max_weight());
    let mut search = Search::new(settings, problem);
    let mut levels: Vec<Level> = Vec::new();
    // The sets of a weight are read only on reaching it, so a light answer spares the heavy ones.
    let mut groups = problem.family.groups(max_weight).iter().peekable();
    let mut sums = BTreeSet::new();
    while let Some(&weight) = groups.peek().map(|g| &g.weight).into_iter().chain(sums.first()).min() {
        sums.remove(&weight);
        let group = groups.next_if(|group| group.weight == weight);
        let halt = search.fill_queue(weight, group, &levels, budget).err();
        if let Some(Halt::Solved(root)) = halt {
            return Some(Expr::from_linked(&search.nodes, root));
        }
        let level = search.close_level(weight);
        if halt.is_some() {
            break;
        }
        if level.len() > 0 {
            levels.push(level);
            let combined = levels.iter().map_while(|other| weight.checked_add(other.weight + 1));
            sums.extend(combined.take_while(|&sum| sum <= max_weight));
        }
    }
    search.closest.map(|(_, root)| Expr::from_linked(&search.nodes, root))
}

impl<'a> Search<'a> {
    fn new(settings: &BeamSearch, problem: &'a Problem<'a>) -> Self {
        let restriction = Restriction::new(problem);
        let wants_antecedents = problem.connectives().contains(Connective::Implication);
        Self {
            problem,
            full_scorer: Scorer::new(problem.positives(), &problem.elements(), problem.costs),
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
        group: Option<&Group>,
        levels: &[Level],
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        budget.spend(SETUP_WORK + 20 * levels.len() as u64)?;
        if let Some(group) = group {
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
        let problem = self.problem;
        let mut costs = Vec::new();
        for batch in problem.family.batches(group) {
            let least = self.full_scorer.score(problem.family, &batch, &mut costs);
            let mut work = self.full_scorer.work(&batch);
            let mut threshold = self.queue.threshold();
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
        for own in 0..light.len() {
            let pairing = Pairing {
                scorer,
                connectives: self.problem.connectives(),
                negatives: self.negatives_cost,
                row: light.row(own),
                mistakes: light.mistakes(own),
                partners: if light.weight == heavy.weight { own } else { heavy.len() },
                threshold: self.queue.threshold(),
            };
            let work = heavy.combine(&pairing, &mut self.combinations);
            for &Combination { partner, connective, swapped, cost } in &self.combinations {
                if cost >= self.queue.threshold() {
                    continue;
                }
                let mut left = (light.first_node + own, &pairing.row[..words]);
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

    fn close_level(&mut self, weight: u64) -> Level {
        let mut level = Level::new(weight, self.nodes.len(), self.restriction.words());
        let target = &self.restriction.scorer.target;
        self.queue.drain(|entry, mistakes| {
            for ((row, mistakes), target) in self.candidate.iter_mut().zip(mistakes).zip(target) {
                *row = mistakes ^ target;
            }
            let positives = self.positives_scorer.cost(&self.candidate) as i64;
            level.push(&self.candidate, Mistakes { positives, negatives: entry.cost - positives });
            self.nodes.push(entry.node);
            let separates = entry.cost - positives < self.negatives_cost;
            if separates && self.closest.is_none_or(|(cost, _)| entry.cost < cost) {
                self.closest = Some((entry.cost, entry.node));
            }
        });
        level
    }
}
