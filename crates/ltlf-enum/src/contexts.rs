//! Deciding one size with only the levels up to half of it.
//!
//! From the root of a formula, go down into the larger operand until what is left is small enough
//! to be in the levels. Every operand passed on the way is in the levels too. So a formula is a
//! context, built from stored formulas, around a stored formula; and a context often shows, before
//! any formula is put in it, that none can fit.

use ltlf_core::unstable::{BitIndex, Costs, Goal, Step, TableId, TableIds, Term};
use ltlf_core::{Operator, OperatorSet};
use smallvec::SmallVec;

use crate::redundancy::is_redundant_in;
use crate::vfb::Levels;
use crate::walk::Walk;

/// Into about how many jobs the siblings of one operator and size are cut, by the nodes that may still join a prefix.
const JOBS_PER_BRANCH: [usize; 4] = [1, 2, 8, 32];
/// Up to this many siblings, each may join a prefix.
const FEW_SIBLINGS: usize = 8;
/// Up to this many formulas are tested one by one sooner than the index is asked.
pub(crate) const FEW_TO_INDEX: usize = 64;

pub(crate) type Context = SmallVec<[Step; 8]>;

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
    pub(crate) operator: Operator,
    pub(crate) hole_is_left: bool,
    pub(crate) siblings: TableIds,
    pub(crate) hole: usize,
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
    /// What can come next in `context`, whose hole has `size` nodes. See [`is_redundant_in`].
    pub(crate) fn branches(
        &self,
        context: (&[Step], bool),
        size: usize,
    ) -> impl Iterator<Item = Branch> + use<'_> {
        let is_useful = |&inner: &Operator| !is_redundant_in(context, inner, size, self.levels);
        let operators: OperatorSet = self.levels.operators().iter().filter(is_useful).collect();
        let unary = operators.of_arity(1);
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
        let binary = operators.of_arity(2).flat_map(splits);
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

    /// Writes those of `ids`, which are of one size, that meet `goal`. If over `most` might, it may stop at
    /// any such number. Returns the work done.
    pub(crate) fn find(&self, goal: &Goal, (ids, most): (TableIds, usize), found: &mut Vec<TableId>) -> u64 {
        let (layout, mut work) = (self.levels.layout(), 0);
        found.clear();
        if ids.len() <= FEW_TO_INDEX {
            found.extend(ids);
        } else {
            work = self.indices[self.levels.size(ids.start()) - 1].find(layout, goal, (ids, most), found);
        }
        if found.len() > most { work } else { work + goal.retain(layout, self.levels.tables(), found) }
    }

    /// Cuts the search for `size` into jobs, given the `work` that the size before it took.
    pub(crate) fn jobs(&self, size: usize, work: u64) -> Vec<Job> {
        /// Each node of the prefixes makes about eight times as many jobs. Deeper ones hold little of the work.
        const DEEPEST_CUT: usize = JOBS_PER_BRANCH.len() - 1;
        /// Less work is not cut at all. Siblings in different jobs cannot share a search.
        const LEAST_TO_CUT: u64 = 500_000;
        let depth =
            ((work / LEAST_TO_CUT).checked_ilog(8).map_or(0, |log| log + 1) as usize).min(DEEPEST_CUT);
        let mut jobs = Vec::new();
        if !self.levels.is_empty() {
            self.push_jobs(&mut Context::new(), size, depth, &mut jobs);
        }
        jobs
    }

    /// The steps that add up to `depth` nodes to `prefix` have jobs of their own.
    fn push_jobs(&self, prefix: &mut Context, hole: usize, depth: usize, jobs: &mut Vec<Job>) {
        if hole <= self.levels.largest() {
            return jobs.push(Job { prefix: prefix.clone(), hole, branch: None });
        }
        for branch in self.branches((prefix, true), hole) {
            let Branch { operator, hole_is_left, .. } = branch;
            let nodes = hole - branch.hole;
            if nodes <= depth
                && branch.hole > self.levels.largest() + 1
                && branch.siblings.len() <= FEW_SIBLINGS
            {
                for sibling in branch.siblings {
                    prefix.push(Step { operator, hole_is_left, sibling });
                    self.push_jobs(prefix, branch.hole, depth - nodes, jobs);
                    prefix.pop();
                }
                continue;
            }
            let chunk = branch.siblings.len().div_ceil(JOBS_PER_BRANCH[depth]).max(1);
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
        // Breaking means that enough were found, or that the caller knows why.
        let _ = walk.fill_under((&job.prefix, false), job.hole, job.branch.as_ref());
        (walk.found, walk.work)
    }
}
