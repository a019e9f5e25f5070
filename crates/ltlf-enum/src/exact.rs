//! Exact search: one size after another, on as few of the examples as will do.
//!
//! A size at which nothing fits some examples is one at which nothing fits them all. A formula that
//! fits only the chosen ones brings in those it gets wrong, and the size starts over.

use ltlf_core::OperatorSet;
use ltlf_core::unstable::{BitIndex, Examples, Goal, Halt, Sketch, Subset, TableIds, Term};

use crate::completions::{SketchJob, filled_nodes};
use crate::contexts::{FEW_TO_INDEX, Job, Space};
use crate::vfb::{Levels, Shortfall};
use crate::workers::Workers;

/// The examples to start on. Fewer make small levels, and more formulas that fit by chance.
const FIRST_EXAMPLES: usize = 40;
/// More examples to start on for each error allowed: a poor formula errs on a third or so.
const EXAMPLES_PER_ERROR: usize = 4;
/// The fewest jobs between two looks at the budget.
const JOBS_PER_WAVE: usize = 32;
/// Less work than this is no reason to do without a level.
const TRIFLING_WORK: u64 = 10_000;
/// Levels are also added ahead of need while that takes at most the work so far divided by this.
const CHEAP_LEVEL: u64 = 64;
/// Up to this much work, a level stays in the cache and about halves the work on contexts. It is then
/// added if it takes at most twice as much as those of the last size did.
const CACHED_LEVEL: u64 = 16_000_000;
/// The most levels added ahead of need. Nexts on lassos behave in new ways for as long as their loops take to meet.
const MOST_AHEAD: usize = 200;
/// What listing a job costs, in block operations.
const WORK_PER_JOB: u64 = 30;
/// What preparing a size costs for each of its nodes. Where few operators leave each size a handful of
/// formulas, sizes run into the thousands and this is nearly all the work.
const WORK_PER_NODE: u64 = 200;
/// Levels are added ahead of need while they are chosen from at most this many formulas. That is
/// how a small set of operators is seen to run out of behaviours.
const FEW_CANDIDATES: u64 = 64;

/// What became of one size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// These formulas of that size fit.
    Found(Vec<Term>),
    /// No formula of that size fits, unless a smaller one does.
    Absent,
    /// No formula of any size fits.
    Impossible,
    /// The budget ran out; the next call goes on from there.
    Paused,
    /// Memory or time ran out.
    Short(Shortfall),
}

enum AnyJob<'e> {
    Free(Job),
    Completing(&'e Sketch, SketchJob),
}

/// An exact search under way.
#[derive(Debug)]
pub struct Exact<'a, 'e> {
    all: &'e Examples<'a>,
    /// If there is one, only its completions count.
    sketch: Option<&'e Sketch>,
    subset: Subset<'a>,
    levels: Levels,
    indices: Vec<BitIndex>,
    allowance: i64,
    memory: usize,
    /// No job runs past this much work in all.
    work_limit: u64,
    size: usize,
    next_job: usize,
    found: Vec<Term>,
    work: u64,
    /// The work on contexts at the current size since it last started, and at the one before it.
    context_work: [u64; 2],
}

impl<'a, 'e> Exact<'a, 'e> {
    /// A search for formulas whose errors on `all` cost at most `allowance`, in `memory` bytes.
    pub fn new(all: &'e Examples<'a>, operators: OperatorSet, allowance: i64, memory: usize) -> Self {
        let mean_cost = all.class_costs().iter().sum::<i64>() / all.items.len().max(1) as i64;
        let errors = (allowance / mean_cost.max(1)) as usize;
        let subset = Subset::new(all, FIRST_EXAMPLES + errors.saturating_mul(EXAMPLES_PER_ERROR));
        let levels = Levels::new(subset.examples.layout.clone(), operators);
        let (indices, found) = (Vec::new(), Vec::new());
        Self {
            all,
            sketch: None,
            subset,
            levels,
            indices,
            allowance,
            memory,
            work_limit: u64::MAX,
            size: 1,
            next_job: 0,
            found,
            work: 0,
            context_work: [0; 2],
        }
    }

    /// The size that is being decided.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Starts at `size`, after another search spent `work` on the sizes below it.
    #[must_use]
    pub fn starting_at(self, size: usize, work: u64) -> Self {
        Self { size, context_work: [0, work], ..self }
    }

    /// Searches among the completions of `sketch`, if there is one.
    #[must_use]
    pub fn with_sketch(self, sketch: Option<&'e Sketch>) -> Self {
        Self { sketch, ..self }
    }

    /// The smallest level that the current size cannot be searched without, and the most useful one.
    fn level_range(&self) -> (usize, usize) {
        match self.sketch.map(|sketch| filled_nodes(sketch, self.size).unwrap_or(0)) {
            None => ((self.size - 1) / 2, self.size.div_ceil(2)),
            Some(nodes) => (nodes / 2, nodes.div_ceil(2)),
        }
    }

    /// Pauses in the middle of a job, and loses it, rather than do much more than `work` in all.
    #[must_use]
    pub fn with_work_limit(self, work: u64) -> Self {
        Self { work_limit: work, ..self }
    }

    /// The block operations done so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The largest level that the current size is searched with.
    fn levels_needed(&self) -> usize {
        /// One level more than the least saves many contexts, unless it dwarfs all work so far.
        const LARGEST_SHARE: u64 = 20;
        let (least, best) = self.level_range();
        let affordable =
            self.levels.next_work() <= LARGEST_SHARE * self.work.max(self.context_work[1]).max(TRIFLING_WORK);
        if self.levels.largest() < least || affordable { best } else { least }
    }

    /// A guess at the work left to decide every size up to `size`.
    pub fn forecast(&self, size: usize) -> u64 {
        let [so_far, last] = self.context_work;
        // With n leaves and b binary operators, formulas multiply by about sqrt(n * b) with each size.
        let binary = self.levels.operators().of_arity(2).count() as u64;
        let leaves =
            if self.levels.is_empty() { self.all.propositions + 2 } else { self.levels.level(1).len() };
        let growth = 1 + (binary * leaves as u64).isqrt();
        let levels = if self.levels.largest() < self.levels_needed() { self.levels.next_work() } else { 0 };
        let later = growth.saturating_pow(u32::try_from(size.saturating_sub(self.size)).unwrap_or(u32::MAX));
        let contexts = last.max(1).saturating_mul(growth).saturating_mul(later);
        contexts.saturating_sub(so_far).max(last).saturating_add(levels)
    }

    /// Whether no formula of the current size or more behaves in a new way on the chosen examples.
    pub fn has_seen_every_behaviour(&self) -> bool {
        let Some(sketch) = self.sketch else {
            return self.levels.is_saturated() && self.size > self.levels.largest();
        };
        let holes: usize = sketch.occurrences.iter().sum();
        (holes == 0 || self.levels.is_saturated())
            && filled_nodes(sketch, self.size) > Some(holes * self.levels.largest())
    }

    /// Works on the current size for about `budget`, and moves to the next once it is decided.
    /// Finds at least `wanted` formulas if the levels hold that many, though not only different ones.
    pub fn decide(&mut self, wanted: usize, budget: u64, workers: &Workers, halt: &Halt) -> Decision {
        let end = self.work.saturating_add(budget);
        'size: loop {
            self.work += WORK_PER_NODE * self.size as u64;
            if let Err(shortfall) = self.prepare(halt) {
                return Decision::Short(shortfall);
            }
            let examples = &self.subset.examples;
            let fits = |id| examples.layout.cost(self.levels.table(id), &examples.costs) <= self.allowance;
            let is_exhausted = match self.sketch {
                // Whoever goes on past a size that has a fit asks whether every behaviour has been seen.
                Some(sketch) => self.has_seen_every_behaviour() || sketch.operator_fillings() == 0,
                None => self.levels.is_saturated() && !self.levels.ids().any(fits),
            };
            if is_exhausted {
                return Decision::Impossible;
            }
            let forecast = self.forecast(self.size);
            let space = Space {
                levels: &self.levels,
                costs: &examples.costs,
                root: Goal::of_root(&examples.layout, &examples.costs),
                indices: &self.indices,
                allowance: self.allowance,
            };
            let jobs: Vec<AnyJob> = match self.sketch {
                None => space.jobs(self.size, self.context_work[1]).into_iter().map(AnyJob::Free).collect(),
                Some(sketch) => match space.sketch_jobs(sketch, self.size) {
                    Some(jobs) => jobs.into_iter().map(|job| AnyJob::Completing(sketch, job)).collect(),
                    None => return Decision::Short(Shortfall::Memory),
                },
            };
            self.work += WORK_PER_JOB * jobs.len() as u64;
            while self.next_job < jobs.len() && self.found.len() < wanted {
                if self.work >= end && self.found.is_empty() {
                    return Decision::Paused;
                } else if self.work >= end {
                    break;
                }
                let wave =
                    &jobs[self.next_job..jobs.len().min(self.next_job + JOBS_PER_WAVE.max(jobs.len() / 4))];
                let left = self.work_limit.saturating_sub(self.work);
                let run = |job: &AnyJob, overtaken: &(dyn Fn() -> bool + Sync)| {
                    // Reading the clock takes longer than a job of a small size does.
                    let stop = |work: u64| work > left || overtaken() || halt.is_due();
                    if forecast > TRIFLING_WORK && stop(0) {
                        Default::default()
                    } else {
                        match job {
                            AnyJob::Free(job) => space.run(job, wanted, &stop),
                            AnyJob::Completing(sketch, job) => {
                                space.run_sketch((sketch, examples), job, wanted, &stop)
                            }
                        }
                    }
                };
                let results =
                    workers.map_until(wave, forecast, run, |(terms, work)| !terms.is_empty() || *work > left);
                if halt.is_due() {
                    return Decision::Short(Shortfall::Halted);
                }
                let finished = results.iter().take_while(|&&(_, work)| work <= left).count();
                let is_cut_short = finished < results.len();
                self.next_job += finished;
                let work: u64 = results.iter().map(|(_, work)| work).sum();
                #[cfg(feature = "unstable-simulation")]
                crate::simulation::play(results.iter().map(|&(_, work)| work));
                self.work += work;
                self.context_work[0] += work;
                for term in results.into_iter().flat_map(|(terms, _)| terms) {
                    self.work += self.all.work_of(&term);
                    let mistakes = if self.subset.is_whole() { Vec::new() } else { self.all.mistakes(&term) };
                    if self.all.cost_of(&mistakes) > self.allowance {
                        self.start_over(&mistakes);
                        continue 'size;
                    }
                    if !self.found.contains(&term) {
                        self.found.push(term);
                    }
                }
                if is_cut_short && self.found.is_empty() {
                    return Decision::Paused;
                } else if is_cut_short {
                    break;
                }
            }
            self.context_work = [0, self.context_work[0]];
            (self.size, self.next_job) = (self.size + 1, 0);
            return if self.found.is_empty() {
                Decision::Absent
            } else {
                Decision::Found(std::mem::take(&mut self.found))
            };
        }
    }

    fn start_over(&mut self, mistakes: &[usize]) {
        // Each example makes the levels larger. But with an allowance, a formula must err on many to be ruled out.
        let count = self.subset.examples.items.len() / if self.allowance == 0 { 6 } else { 1 };
        let grew = self.subset.add(self.all, mistakes, count.max(1));
        debug_assert!(grew, "a formula that fits the subset errs outside it");
        self.levels = Levels::new(self.subset.examples.layout.clone(), self.levels.operators());
        self.indices.clear();
        (self.next_job, self.context_work[0]) = (0, 0);
    }

    /// Builds the levels and indices that the current size needs, once.
    fn prepare(&mut self, halt: &Halt) -> Result<(), Shortfall> {
        if self.next_job > 0 {
            return Ok(());
        }
        let table_bytes = self.levels.bytes_per_formula();
        let memory =
            self.memory / (table_bytes + BitIndex::bytes_per_table(self.levels.layout())) * table_bytes;
        if self.levels.largest() == 0 {
            let examples = &self.subset.examples;
            let load = |proposition, table: &mut _| examples.load(proposition, table);
            self.levels.add_leaves(0..examples.propositions, load, memory, &|| halt.is_due())?;
            self.work += (examples.propositions
                * (examples.items.len().min(64) + 20 * examples.layout.blocks()))
                as u64;
        }
        let cached = self.context_work[1].saturating_mul(2).min(CACHED_LEVEL);
        let is_cheap = |levels: &Levels, work: u64| {
            levels.next_candidates() <= FEW_CANDIDATES || levels.next_work() <= cached.max(work / CHEAP_LEVEL)
        };
        while !self.levels.is_saturated()
            && (self.levels.largest() < self.levels_needed()
                || (self.levels.largest() < self.size + MOST_AHEAD && is_cheap(&self.levels, self.work)))
        {
            let work = self.levels.next_work();
            match self.levels.grow(memory, &|| halt.is_due()) {
                Ok(()) => self.work += work,
                Err(Shortfall::Memory) if self.levels.largest() >= self.level_range().0 => break,
                Err(shortfall) => return Err(shortfall),
            }
        }
        while self.allowance == 0 && self.indices.len() < self.levels.largest().min(self.size) {
            let ids = self.levels.level(self.indices.len() + 1);
            let ids = if ids.len() <= FEW_TO_INDEX { TableIds::default() } else { ids };
            let index = BitIndex::new(self.levels.layout(), self.levels.tables(), ids, halt);
            self.indices.push(index.ok_or(Shortfall::Halted)?);
        }
        Ok(())
    }
}
