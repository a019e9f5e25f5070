//! Deciding one size with only the levels up to half of it.
//!
//! From the root of a formula, go down into the larger operand until what is left is small enough
//! to be in the levels. Every operand passed on the way is in the levels too. So a formula is a
//! context, built from stored formulas, around a stored formula; and a context often shows, before
//! any formula is put in it, that none can fit.

use std::ops::ControlFlow;

use ltlf_core::Operator;
use ltlf_core::unstable::{
    BitIndex, Block, Candidate, Costs, Goal, Sieve, Step, TableId, TableIds, Tables, Term, Visit,
};
use smallvec::SmallVec;

use crate::redundancy::is_redundant;
use crate::vfb::Levels;

/// What narrowing a goal costs, in block operations.
const WORK_PER_CONTEXT: u64 = 40;
/// Work between two polls.
const WORK_PER_POLL: u64 = 1 << 18;
/// Candidates sieved at a time; their values should stay in the first-level cache.
const BATCH: usize = 256;
/// Into about how many jobs the siblings of one operator and size are cut.
const JOBS_PER_BRANCH: usize = 8;

type Context = SmallVec<[Step; 8]>;

/// The search for formulas of one size.
pub(crate) struct Space<'a> {
    pub(crate) levels: &'a Levels,
    pub(crate) costs: &'a Costs,
    pub(crate) root: Goal,
    /// The index of each level from size 1 on. With an allowance there are no goals, and none.
    pub(crate) indices: &'a [BitIndex],
    pub(crate) allowance: i64,
}

/// Some steps that can come next in a context, and the size that they leave for the hole.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    operator: Operator,
    hole_is_left: bool,
    siblings: TableIds,
    hole: usize,
}

/// A part of the search: the formulas that start with `prefix`, then go through `branch`.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    prefix: Context,
    /// The size of the prefix's hole.
    hole: usize,
    /// Without one, the hole is filled from the levels.
    branch: Option<Branch>,
}

impl Space<'_> {
    pub(crate) fn branches(
        &self,
        outer: Option<&Step>,
        size: usize,
    ) -> impl Iterator<Item = Branch> + use<'_> {
        let operators = self.levels.operators();
        let outer = outer.map(|step| step.operator);
        let useful =
            move |&inner: &Operator| outer.is_none_or(|outer| !is_redundant(outer, inner, self.levels));
        let unary = operators.of_arity(1).filter(useful);
        let unary = unary.map(move |operator| Branch {
            operator,
            hole_is_left: true,
            siblings: TableId::FIRST.alone(),
            hole: size - 1,
        });
        let splits = move |operator| {
            (1..=(size - 1) / 2)
                .flat_map(move |sibling| [(operator, sibling, false), (operator, sibling, true)])
        };
        let binary = operators.of_arity(2).filter(useful).flat_map(splits);
        unary.chain(binary.filter_map(move |(operator, sibling, hole_is_left): (Operator, _, _)| {
            let hole = size - 1 - sibling;
            let mirrors_another = hole_is_left && (operator.is_commutative() || hole == sibling);
            (!mirrors_another).then(|| Branch {
                operator,
                hole_is_left,
                siblings: self.levels.operands(sibling),
                hole,
            })
        }))
    }

    /// Cuts the search for `size` into jobs.
    pub(crate) fn jobs(&self, size: usize) -> Vec<Job> {
        let mut jobs = Vec::new();
        if !self.levels.is_empty() {
            self.push_jobs(&mut Context::new(), size, &mut jobs);
        }
        jobs
    }

    fn push_jobs(&self, prefix: &mut Context, hole: usize, jobs: &mut Vec<Job>) {
        /// Deeper prefixes hold little of the work, and there are exponentially many.
        const DEEPEST_CUT: usize = 3;
        if hole <= self.levels.largest() {
            return jobs.push(Job { prefix: prefix.clone(), hole, branch: None });
        }
        for branch in self.branches(prefix.last(), hole) {
            if branch.operator.arity() == 1 && prefix.len() < DEEPEST_CUT {
                prefix.push(Step::unary(branch.operator));
                self.push_jobs(prefix, branch.hole, jobs);
                prefix.pop();
                continue;
            }
            let chunk = branch.siblings.len().div_ceil((JOBS_PER_BRANCH >> prefix.len()).max(1)).max(1);
            for siblings in branch.siblings.clone().chunks(chunk) {
                jobs.push(Job {
                    prefix: prefix.clone(),
                    hole,
                    branch: Some(Branch { siblings, ..branch.clone() }),
                });
            }
        }
    }

    /// Up to `wanted` formulas of the job that fit, and the work done. Gives up when `stop`, which
    /// is given that work, says so.
    pub(crate) fn run(&self, job: &Job, wanted: usize, stop: &dyn Fn(u64) -> bool) -> (Vec<Term>, u64) {
        let mut walk = Walk::new(self, wanted, stop);
        if job.prefix.iter().all(|&step| walk.enter(step)) {
            // Breaking means that enough were found, or that the caller knows why.
            let _ = match &job.branch {
                Some(branch) => walk.follow(branch),
                None => walk.descend(job.hole),
            };
        }
        (walk.found, walk.work)
    }
}

/// A depth-first walk over contexts.
pub(crate) struct Walk<'a> {
    space: &'a Space<'a>,
    context: Context,
    /// The steps at the start of the context that are a sketch's, and so no part of what is found.
    given: usize,
    /// The tables beside those of the levels that these steps refer to.
    pub(crate) extra: Vec<Block>,
    /// The goal at each depth of the context, and stale ones below.
    goals: Vec<Goal>,
    visits: Vec<Visit>,
    sieve: Sieve,
    ids: Vec<TableId>,
    candidates: Vec<Candidate>,
    pub(crate) found: Vec<Term>,
    wanted: usize,
    pub(crate) work: u64,
    next_poll: u64,
    stop: &'a dyn Fn(u64) -> bool,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(space: &'a Space<'a>, wanted: usize, stop: &'a dyn Fn(u64) -> bool) -> Self {
        Self {
            space,
            context: Context::new(),
            given: 0,
            extra: Vec::new(),
            goals: vec![space.root.clone()],
            visits: (0..space.levels.layout().groups()).map(|group| Visit { group, reserve: 0 }).collect(),
            sieve: Sieve::default(),
            ids: Vec::new(),
            candidates: Vec::new(),
            found: Vec::new(),
            wanted,
            work: 0,
            next_poll: WORK_PER_POLL,
            stop,
        }
    }

    /// Finds formulas of `size` that fit under the `given` steps: all, or those that start with `branch`.
    pub(crate) fn fill_under(
        &mut self,
        given: &[Step],
        size: usize,
        branch: Option<&Branch>,
    ) -> ControlFlow<()> {
        self.context.clear();
        self.given = given.len();
        match (given.iter().all(|&step| self.enter(step)), branch) {
            (false, _) => self.poll(),
            (true, Some(branch)) => self.follow(branch),
            (true, None) => self.descend(size),
        }
    }

    /// Adds `step` to the context, unless nothing could fit under it.
    fn enter(&mut self, step: Step) -> bool {
        if self.space.allowance == 0 {
            let depth = self.context.len();
            if self.goals.len() == depth + 1 {
                self.goals.push(Goal::default());
            }
            self.work += WORK_PER_CONTEXT;
            let (outer, inner) = self.goals.split_at_mut(depth + 1);
            let levels = self.space.levels;
            if !outer[depth].narrow(
                levels.layout(),
                Tables(levels.tables(), &self.extra),
                step,
                &mut inner[0],
            ) {
                return false;
            }
        }
        self.context.push(step);
        true
    }

    pub(crate) fn poll(&mut self) -> ControlFlow<()> {
        if self.work >= self.next_poll {
            self.next_poll = self.work + WORK_PER_POLL;
            if (self.stop)(self.work) {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }

    fn follow(&mut self, branch: &Branch) -> ControlFlow<()> {
        for sibling in branch.siblings.clone() {
            if self.enter(Step { operator: branch.operator, hole_is_left: branch.hole_is_left, sibling }) {
                self.descend(branch.hole)?;
                self.context.pop();
            }
            self.poll()?;
        }
        ControlFlow::Continue(())
    }

    fn descend(&mut self, hole: usize) -> ControlFlow<()> {
        let Space { levels, costs, indices, allowance, .. } = *self.space;
        if hole > levels.largest() {
            return self
                .space
                .branches(self.context[self.given..].last(), hole)
                .try_for_each(|branch| self.follow(&branch));
        }
        debug_assert!(hole > 0 && (allowance > 0 || self.goals.len() > self.context.len()));
        self.ids.clear();
        match indices.get(hole - 1) {
            Some(index) => {
                self.work += index.find(levels.layout(), &self.goals[self.context.len()], &mut self.ids)
            }
            None => self.ids.extend(levels.level(hole)),
        }
        for first in (0..self.ids.len()).step_by(BATCH) {
            self.candidates.clear();
            self.candidates
                .extend(self.ids[first..].iter().take(BATCH).map(|&id| Candidate::bare(id, allowance)));
            self.work += self.sieve.run(
                (levels.layout(), costs),
                Tables(levels.tables(), &self.extra),
                &self.context,
                &self.visits,
                &mut self.candidates,
            );
            for candidate in &self.candidates {
                self.found.push(fill(levels, &self.context[self.given..], candidate.left));
                if self.found.len() >= self.wanted {
                    return ControlFlow::Break(());
                }
            }
            self.poll()?;
        }
        ControlFlow::Continue(())
    }
}

fn fill(levels: &Levels, context: &[Step], hole: TableId) -> Term {
    let mut term = Term::new();
    for step in context.iter().filter(|step| !step.hole_is_left) {
        levels.push_recipe(levels.recipe(step.sibling), &mut term);
    }
    levels.push_recipe(levels.recipe(hole), &mut term);
    for step in context.iter().rev() {
        if step.hole_is_left && step.operator.arity() == 2 {
            levels.push_recipe(levels.recipe(step.sibling), &mut term);
        }
        term.push(step.operator.into());
    }
    term
}
