//! What one run of a guided search is given, and what it gives back.

use std::sync::{Mutex, PoisonError};

use ltlf_core::OperatorSet;
use ltlf_core::unstable::{Block, Examples, Sketch, Symbol};
use ltlf_enum::unstable::Levels;

use crate::front::Front;

/// The bytes of small formulas' tables. More offer better parts, and fall out of the cache.
const PARTS_BYTES: u64 = 4 << 20;
/// The size of the largest parts.
const LARGEST_PART: usize = 4;

/// The nodes that an arena has room for from the start.
const USUAL_NODES: usize = 128;

/// The examples that a search runs on, and the small formulas, or *parts*, that it builds with.
#[derive(Debug)]
pub(crate) struct Problem<'a> {
    /// The examples.
    pub(crate) examples: Examples<'a>,
    /// The propositions to build with, in ascending order.
    pub(crate) propositions: Vec<usize>,
    /// Small formulas, with their tables on the examples.
    pub(crate) parts: Levels,
    /// If there is one, only its completions are searched.
    pub(crate) sketch: Option<&'a Sketch>,
    /// What the errors of an answer may cost.
    pub(crate) allowance: i64,
    /// The cost of an error on one usual trace.
    pub(crate) unit_cost: i64,
    /// The bytes of formulas that one run may store.
    pub(crate) memory: usize,
    arenas: Mutex<Vec<Vec<Block>>>,
}

impl<'a> Problem<'a> {
    /// Prepares a search over `operators`, with parts of size 1 until more are enumerated.
    pub(crate) fn new(
        examples: Examples<'a>,
        propositions: Vec<usize>,
        operators: OperatorSet,
        allowance: i64,
        memory: usize,
    ) -> Self {
        let parts = Levels::of(&examples, &propositions, operators);
        let mut costs: Vec<i64> = examples.items.iter().map(|example| example.cost).collect();
        costs.sort_unstable();
        let unit_cost = costs.get(costs.len() / 4).copied().unwrap_or(1);
        Self {
            examples,
            propositions,
            parts,
            sketch: None,
            allowance,
            unit_cost,
            memory,
            arenas: Mutex::default(),
        }
    }

    /// Adds the levels of parts that runs of this much `work` can make use of. Returns the work done.
    pub(crate) fn enumerate_parts(&mut self, work: u64) -> u64 {
        let (parts, mut spent) = (&mut self.parts, 0);
        while parts.largest() < LARGEST_PART
            && parts.next_candidates().saturating_mul(parts.bytes_per_formula() as u64) <= PARTS_BYTES
            && parts.next_work() <= work / 2
        {
            spent += parts.next_work();
            if parts.grow(usize::MAX, &|| false).is_err() {
                break;
            }
            self.arenas = Mutex::default();
        }
        spent
    }

    /// Calls `run` with a copy of the parts' tables that it may append to. Copies are kept for later
    /// runs, since fresh memory costs as much as a short run does.
    pub(crate) fn with_arena<T>(&self, run: impl FnOnce(&mut Vec<Block>) -> T) -> T {
        let arenas = || self.arenas.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = arenas().pop();
        let mut arena = kept.unwrap_or_else(|| {
            let mut arena =
                Vec::with_capacity(self.parts.tables().len() + USUAL_NODES * self.examples.layout.blocks());
            arena.extend_from_slice(self.parts.tables());
            arena
        });
        let result = run(&mut arena);
        arena.truncate(self.parts.tables().len());
        arenas().push(arena);
        result
    }

    /// The best part at each size, unless a sketch rules parts out as answers.
    pub(crate) fn best_parts(&self) -> Front {
        let mut front = Front::default();
        for id in self.parts.ids().filter(|_| self.sketch.is_none()) {
            let cost = self.examples.layout.cost(self.parts.table(id), &self.examples.costs);
            if front.points().last().is_none_or(|best| cost < best.cost) {
                front.offer(&self.parts.term(id), cost);
            }
        }
        front
    }

    /// The cost of the errors of `term`.
    pub(crate) fn cost(&self, term: &[Symbol]) -> i64 {
        self.examples.cost_of(&self.examples.mistakes(term))
    }
}

/// The number of negative examples, and of positive ones.
pub(crate) fn class_sizes(examples: &Examples) -> [usize; 2] {
    [false, true].map(|class| examples.items.iter().filter(|item| item.positive == class).count())
}

/// When one run of a search ends.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    /// The work to do, in block operations.
    pub(crate) work: u64,
    /// The size of an answer that ends the run.
    pub(crate) target: usize,
    /// The size of the best answer so far. Larger ones are of no use.
    pub(crate) best_size: usize,
    /// Says when to give up. It may read the clock.
    pub(crate) stop: &'a (dyn Fn() -> bool + Sync),
}

impl std::fmt::Debug for Limits<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Limits")
            .field("work", &self.work)
            .field("target", &self.target)
            .finish_non_exhaustive()
    }
}

/// What one run of a search found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// The best formula at each size.
    pub(crate) front: Front,
    /// The work done, in block operations.
    pub(crate) work: u64,
}
