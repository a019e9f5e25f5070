//! Exhaustive search: every distinct set that an expression describes, by increasing weight.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{ControlFlow, Range};

use hashbrown::HashTable;

use crate::expr::LinkedNode;
use crate::restriction::Restriction;
use crate::{Budget, Connective, Expr, Node, Problem, Solver, bits};

/// What an expression takes beside its row: its node and its place in the hash table.
const OVERHEAD_BYTES: usize = 48;

/// A solver whose solutions have the least possible weight.
///
/// It keeps one expression for each distinct set, so its time and memory are exponential in the
/// weight of the answer. At its memory limit it gives up and returns its closest attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Exhaustive {
    memory_limit: usize,
}

impl Exhaustive {
    /// The exhaustive solver, with a memory limit of 256 MiB.
    pub const fn new() -> Self {
        Self { memory_limit: 256 << 20 }
    }

    /// Sets roughly how many bytes of expressions it may store.
    #[must_use]
    pub const fn with_memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes }
    }
}

impl Default for Exhaustive {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for Exhaustive {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.solve_with_bound(problem, budget).0
    }

    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        if let Some(constant) = problem.constant_solution() {
            return (Some(constant), 0);
        }
        let restriction = Restriction::new(problem);
        let mut enumeration = Enumeration {
            problem,
            capacity: self.memory_limit / (OVERHEAD_BYTES + 8 * restriction.words()),
            candidate: vec![0; restriction.words()],
            restriction,
            nodes: Vec::new(),
            rows: Vec::new(),
            distinct: HashTable::new(),
            closest: None,
            weight: 0,
        };
        let is_whole: bool = enumeration.run(budget).is_continue();
        let closest = enumeration.closest.map(|(_, root)| Expr::from_linked(&enumeration.nodes, root));
        (closest, if is_whole { problem.max_weight().saturating_add(1) } else { enumeration.weight })
    }
}

struct Enumeration<'a> {
    problem: &'a Problem<'a>,
    restriction: Restriction,
    capacity: usize,
    nodes: Vec<LinkedNode>,
    rows: Vec<u64>,
    distinct: HashTable<usize>,
    candidate: Vec<u64>,
    /// The cost and node of the best expression seen.
    closest: Option<(u64, LinkedNode)>,
    /// The weight being enumerated.
    weight: u64,
}

impl Enumeration<'_> {
    fn run(&mut self, budget: &mut Budget<'_>) -> ControlFlow<()> {
        let (family, max_weight) = (self.problem.family, self.problem.max_weight());
        let mut groups = family.groups(max_weight).iter().peekable();
        let mut weights: BTreeSet<u64> = groups.clone().map(|group| group.weight).collect();
        let mut levels = BTreeMap::<u64, Range<usize>>::new();
        while let Some(weight) = weights.pop_first() {
            self.weight = weight;
            let start = self.nodes.len();
            let group = groups.next_if(|group| group.weight == weight);
            for set in group.into_iter().flat_map(|g| family.batches(g)).flat_map(|b| b.sets()) {
                self.restriction.restrict(family.row(set), &mut self.candidate);
                self.consider(Node::Item(set), self.restriction.work(), budget)?;
            }
            for (&left_weight, lefts) in &levels {
                spend(budget, 20)?;
                if let Some(rights) = levels.get(&(weight - 1 - left_weight)) {
                    self.combine(lefts, rights, budget)?;
                }
            }
            if self.nodes.len() > start {
                levels.insert(weight, start..self.nodes.len());
                let sums = levels.keys().map_while(|other| weight.checked_add(other + 1));
                weights.extend(sums.take_while(|&sum| sum <= max_weight));
            }
        }
        ControlFlow::Continue(())
    }

    fn combine(
        &mut self,
        lefts: &Range<usize>,
        rights: &Range<usize>,
        budget: &mut Budget<'_>,
    ) -> ControlFlow<()> {
        let words = self.restriction.words();
        for connective in self.problem.connectives().iter() {
            for left in lefts.clone() {
                let commutes = connective != Connective::Implication;
                let first_right = if commutes { left.max(rights.start) } else { rights.start };
                for right in first_right..rights.end {
                    for (word, members) in self.candidate.iter_mut().enumerate() {
                        let (l, r) = (self.rows[left * words + word], self.rows[right * words + word]);
                        *members = connective.apply_to_words(l, r) & self.restriction.scorer.elements[word];
                    }
                    self.consider(Node::Binary(connective, left, right), words as u64, budget)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Stores the candidate if it is new. Breaks at a solution or a limit.
    fn consider(&mut self, node: LinkedNode, work: u64, budget: &mut Budget<'_>) -> ControlFlow<()> {
        let words = self.restriction.words();
        spend(budget, 20 + work + 2 * words as u64)?;
        let row = |index: &usize| &self.rows[index * words..][..words];
        let hash = |row: &[u64]| bits::fingerprint(row.iter().copied());
        let fingerprint = hash(&self.candidate);
        if self.distinct.find(fingerprint, |index| row(index) == self.candidate).is_some() {
            return ControlFlow::Continue(());
        }
        let cost = self.restriction.scorer.cost(&self.candidate);
        if self.closest.is_none_or(|(least, _)| cost < least) {
            self.closest = Some((cost, node));
        }
        if cost <= self.problem.allowance() || self.nodes.len() >= self.capacity {
            return ControlFlow::Break(());
        }
        self.distinct.insert_unique(fingerprint, self.nodes.len(), |index| hash(row(index)));
        self.nodes.push(node);
        self.rows.extend_from_slice(&self.candidate);
        ControlFlow::Continue(())
    }
}

fn spend(budget: &mut Budget<'_>, work: u64) -> ControlFlow<()> {
    budget.spend(work).map_or(ControlFlow::Break(()), ControlFlow::Continue)
}
