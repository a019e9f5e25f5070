//! Simulated annealing on whole formulas.
//!
//! The energy of a formula is its size plus a weight for each error. A step draws the energy it
//! may end on first, so that the sieve can drop most of a batch of moves on the first few traces,
//! and takes the best move that is left.

mod moves;
mod parameters;
mod sketched;
mod strategies;
mod tree;

use std::ops::Range;

use ltlf_core::unstable::{Costs, Sieve, Symbol, Tables, Visit};

use self::moves::Batch;
use self::parameters::Parameters;
pub(crate) use self::strategies::{Anneal, Shrink, WithinSizes};
use self::tree::Tree;
use crate::front::Front;
use crate::problem::{Findings, Limits, Problem};
use crate::rng::Rng;

/// The noise on the choice among a batch's moves, as a share of the temperature. It breaks ties.
const CHOICE_NOISE: f64 = 0.3;
/// The nodes that a move is given time to pay for, as the groups are visited.
const USUAL_GROWTH: f64 = 3.0;
/// The energy of one node. Energies are whole numbers, so that sums do not depend on their order.
const NODE: i64 = 1 << 16;
/// What drawing a batch costs, in block operations.
const WORK_PER_BATCH: u64 = 150;
/// Work between two polls.
const WORK_PER_POLL: u64 = 1 << 18;
/// The most blocks of tables that a starting formula may need: 64 MiB.
const LARGEST_START_BLOCKS: usize = 1 << 20;

/// How one run starts, and what it is after.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Aim<'a> {
    /// From nothing, a formula that fits.
    Explore,
    /// From this formula, a better one, free to wander far from it.
    Vary(&'a [Symbol]),
    /// From this formula, a smaller one, with errors so dear that it keeps fitting.
    Shrink(&'a [Symbol]),
    /// From this formula or nothing, the fewest errors within this many nodes.
    Within(usize, Option<&'a [Symbol]>),
    /// From this formula or nothing, the least energy when a unit of cost weighs this many nodes.
    Rule(f64, Option<&'a [Symbol]>),
}

/// One run of annealing.
pub(crate) fn anneal(problem: &Problem, aim: Aim, seed: u64, limits: &Limits) -> Findings {
    let start = match aim {
        Aim::Explore => None,
        Aim::Vary(term) | Aim::Shrink(term) => Some(term),
        Aim::Within(_, term) | Aim::Rule(_, term) => term,
    };
    let (examples, layout) = (&problem.examples, &problem.examples.layout);
    if problem.parts.is_empty()
        || start.is_some_and(|term| term.len() * layout.blocks() > LARGEST_START_BLOCKS)
    {
        return Findings::default();
    }
    let mut rng = Rng::new(seed);
    let completion =
        problem.sketch.map(|sketch| sketched::first_completion(problem, sketch, (aim, start), &mut rng));
    let start = match &completion {
        Some(None) => return Findings::default(),
        Some(completion) => completion.as_deref(),
        None => start,
    };
    let parameters = Parameters::draw(problem, aim, &mut rng);
    let largest = if let Aim::Within(size, _) = aim { size } else { usize::MAX };
    problem.with_arena(|arena| {
        let mut tree = Tree::new(&problem.parts, arena);
        if let Some(term) = start {
            tree.reset(term, |proposition, table| examples.load(proposition, table));
        }
        let mut run = Run {
            problem,
            error_weight: parameters.lightest_error(),
            weights: parameters.weights(problem),
            by_group: vec![0; layout.groups()],
            visits: Vec::new(),
            fillings: Vec::new(),
            energy: 0,
            front: Front::default(),
            tree,
            rng,
        };
        run.cool(&parameters, largest, limits);
        Findings { front: run.front, work: run.tree.work }
    })
}

struct Run<'a> {
    problem: &'a Problem<'a>,
    tree: Tree<'a>,
    rng: Rng,
    weights: Costs,
    /// The energy of the cheapest error.
    error_weight: f64,
    /// The energy of the current errors in each group.
    by_group: Vec<i64>,
    visits: Vec<Visit>,
    /// In a sketch, each hole with the nodes of its filling.
    fillings: Vec<(usize, Range<usize>)>,
    energy: i64,
    front: Front,
}

impl Run<'_> {
    fn cool(&mut self, parameters: &Parameters, largest: usize, limits: &Limits) {
        let (layout, allowance) = (&self.problem.examples.layout, self.problem.allowance);
        let mut batch = Batch::new(&self.problem.parts, &mut self.tree);
        let mut sieve = Sieve::default();
        let mut next_poll = 0;
        self.observe();
        while self.tree.work < limits.work {
            if self.tree.work >= next_poll {
                next_poll = self.tree.work + WORK_PER_POLL;
                if (limits.stop)() {
                    return;
                }
            }
            let temperature = parameters.temperature(self.tree.work as f64 / limits.work as f64);
            let threshold = self.energy + (temperature * self.rng.exponential()) as i64;
            let largest = largest.max(self.tree.size());
            let Some((node, repeated_hole)) = self.draw_node() else { return };
            batch.draw(&mut self.tree, &mut self.rng, node, threshold, largest);
            if let Some(hole) = repeated_hole {
                self.tree.work += WORK_PER_BATCH;
                if self.move_everywhere(&batch, hole, threshold, largest)
                    && self.observe()
                    && self.front.reaches(limits.target, allowance)
                {
                    return;
                }
                continue;
            }
            self.tree.work += WORK_PER_BATCH
                + sieve.run(
                    (layout, &self.weights),
                    Tables(self.tree.tables, &[]),
                    &batch.context,
                    &self.visits,
                    &mut batch.candidates,
                );

            let mut merit =
                |budget: i64| budget + (CHOICE_NOISE * temperature * self.rng.exponential()) as i64;
            if let Some(best) = batch.candidates.iter().max_by_key(|candidate| merit(candidate.budget)) {
                let pieces = batch.pieces(&self.tree, best);
                self.tree.replace(batch.node, &pieces);
                if self.observe() && self.front.reaches(limits.target, allowance) {
                    return;
                }
            }
        }
    }

    /// Takes note of a new formula, and says whether it is the best yet of its size.
    fn observe(&mut self) -> bool {
        let examples = &self.problem.examples;
        let table = self.tree.table(self.tree.id(self.tree.root()));
        let errors = examples.layout.cost_by_group(table, &self.weights, &mut self.by_group);
        let cost = examples.layout.cost(table, &examples.costs);
        self.energy = self.tree.size() as i64 * NODE + errors;
        self.tree.work += 100 + 12 * self.by_group.len() as u64;
        self.plan_visits(errors);
        if let Some((_, fillings)) = self.problem.sketch.and_then(|sketch| sketch.split(&self.tree.term)) {
            self.fillings = fillings;
            self.tree.work += 300;
        }
        self.front.offer(&self.tree.term, cost)
    }

    /// Groups with errors come first, since a move that grows the formula must mend some. A move is
    /// dropped once it is so far behind the current formula that the other groups are unlikely to
    /// make up for it.
    fn plan_visits(&mut self, errors: i64) {
        let groups = self.by_group.len();
        let first = self.rng.below(groups);
        let rotation = || (first..groups).chain(0..first);
        self.visits.clear();
        let mut unseen = errors;
        for group in rotation().filter(|&group| self.by_group[group] > 0) {
            unseen -= self.by_group[group];
            let chance = ((errors - unseen) as f64 * self.error_weight).sqrt();
            let growth = USUAL_GROWTH * NODE as f64 * unseen as f64 / errors as f64;
            let margin = self.error_weight + chance / 2.0 + growth;
            self.visits.push(Visit { group, reserve: (unseen - margin as i64).max(0) });
        }
        self.visits.extend(
            rotation().filter(|&group| self.by_group[group] == 0).map(|group| Visit { group, reserve: 0 }),
        );
    }
}
