//! One job of exact search: a depth-first walk over contexts, and the stored formulas that fit in them.

use std::ops::ControlFlow;

use ltlf_core::Operator;
use ltlf_core::unstable::{Block, Candidate, Goal, Sieve, Step, TableId, TableIds, Tables, Term, Visit};

use crate::classes::Classes;
use crate::contexts::{Branch, Context, FEW_TO_INDEX, Space};
use crate::vfb::Levels;

/// What adding a step to the context and narrowing its goal costs, in block operations.
const WORK_PER_CONTEXT: u64 = 40;
/// Work between two polls.
const WORK_PER_POLL: u64 = 1 << 18;
/// Candidates sieved at a time; their values should stay in the first-level cache.
const BATCH: usize = 256;
/// With so few siblings, listing the other operands first saves nothing.
const FEW_SIBLINGS: usize = 2;

pub(crate) struct Walk<'a> {
    space: &'a Space<'a>,
    context: Context,
    /// The steps at the start of the context that are a sketch's, and so no part of what is found.
    given: usize,
    /// The tables beside those of the levels that these steps refer to.
    pub(crate) extra: Vec<Block>,
    /// The goal at each depth of the context, and stale ones below.
    goals: Vec<Goal>,
    /// Some of those depths, each with all the siblings there that give its goal.
    choices: Vec<(usize, Vec<TableId>)>,
    visits: Vec<Visit>,
    sieve: Sieve,
    ids: Vec<TableId>,
    /// Lists to use again.
    spare: Vec<Vec<TableId>>,
    spare_classes: Vec<Classes>,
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
            choices: Vec::new(),
            visits: (0..space.levels.layout().groups()).map(|group| Visit { group, reserve: 0 }).collect(),
            sieve: Sieve::default(),
            ids: Vec::new(),
            spare: Vec::new(),
            spare_classes: Vec::new(),
            candidates: Vec::new(),
            found: Vec::new(),
            wanted,
            work: 0,
            next_poll: WORK_PER_POLL,
            stop,
        }
    }

    /// Finds formulas of `size` that fit under the `given` steps, which may be a sketch's: all, or those
    /// that start with `branch`.
    pub(crate) fn fill_under(
        &mut self,
        (given, is_sketch): (&[Step], bool),
        size: usize,
        branch: Option<&Branch>,
    ) -> ControlFlow<()> {
        self.context.clear();
        self.choices.clear();
        self.given = if is_sketch { given.len() } else { 0 };
        match (given.iter().all(|&step| self.enter(step)), branch) {
            (false, _) => self.poll(),
            (true, Some(branch)) => self.follow(branch),
            (true, None) => self.descend(size),
        }
    }

    /// Adds `step` to the context, unless nothing could fit under it.
    fn enter(&mut self, step: Step) -> bool {
        self.work += WORK_PER_CONTEXT;
        if self.space.allowance == 0 {
            let levels = self.space.levels;
            let (outer, inner) = goals_at(&mut self.goals, self.context.len());
            if !outer.narrow(levels.layout(), Tables(levels.tables(), &self.extra), step, inner) {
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
        let Branch { operator, hole_is_left, ref siblings, hole } = *branch;
        let step = |sibling| Step { operator, hole_is_left, sibling };
        if operator.arity() == 1 || self.space.allowance > 0 {
            // A branch with no siblings takes time too.
            self.work += 1;
            return siblings.clone().try_for_each(|sibling| self.descend_under(step(sibling), hole));
        }
        let viable = self.operands(operator, !hole_is_left, (siblings.clone(), usize::MAX));
        if hole > self.space.levels.largest() || viable.len() <= FEW_SIBLINGS {
            self.for_each_class((operator, hole_is_left), &viable, &mut |walk, _| walk.descend(hole))?;
        } else {
            self.pair(branch, &viable)?;
        }
        self.spare.push(viable);
        self.poll()
    }

    /// Follows a `branch` whose hole is stored too, given its `viable` siblings. The operand that has
    /// fewer viable formulas makes the contexts, and the other is looked up in each.
    fn pair(&mut self, branch: &Branch, viable: &[TableId]) -> ControlFlow<()> {
        let (&Branch { operator, hole_is_left, .. }, levels) = (branch, self.space.levels);
        let level = levels.level(branch.hole);
        let is_symmetric = operator.is_commutative() && level.start() <= branch.siblings.start();
        // The index takes longer on a larger level, so a longer list still beats it.
        let longest = |ids: &TableIds| FEW_TO_INDEX * (1 + ids.len() / 2048);
        let listed =
            self.operands(operator, hole_is_left, (level.clone(), viable.len().max(longest(&level))));
        let (siblings, fillings, range, hole_is_left) = if listed.len() < viable.len() && !is_symmetric {
            (&listed[..], viable, branch.siblings.clone(), !hole_is_left)
        } else {
            (viable, &listed[..], level, hole_is_left)
        };
        self.for_each_class((operator, hole_is_left), siblings, &mut |walk, sibling| {
            let first = if is_symmetric { sibling } else { range.start() };
            let goal = &walk.goals[walk.context.len()];
            // A list that was cut short is longer than this.
            walk.work += if fillings.len() <= longest(&range) {
                walk.ids.clear();
                walk.ids.extend_from_slice(&fillings[fillings.partition_point(|&id| id < first)..]);
                goal.retain(levels.layout(), levels.tables(), &mut walk.ids)
            } else {
                walk.space.find(goal, (first.up_to(range.end()), usize::MAX), &mut walk.ids)
            };
            walk.sift()
        })?;
        self.spare.push(listed);
        ControlFlow::Continue(())
    }

    /// Adds a step to the context for each goal that `siblings` leave, and calls `search` with the first
    /// sibling that leaves it.
    fn for_each_class(
        &mut self,
        (operator, hole_is_left): (Operator, bool),
        mut siblings: &[TableId],
        search: &mut dyn FnMut(&mut Self, TableId) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (levels, depth) = (self.space.levels, self.context.len());
        let step = |sibling| Step { operator, hole_is_left, sibling };
        let mut classes = self.spare_classes.pop().unwrap_or_default();
        while !siblings.is_empty() {
            classes.clear();
            while !classes.is_full()
                && let Some(&sibling) = siblings.split_off_first()
            {
                let (outer, tables) = (&self.goals[depth], Tables(levels.tables(), &self.extra));
                classes.insert(sibling, |inner| outer.narrow(levels.layout(), tables, step(sibling), inner));
                self.work += WORK_PER_CONTEXT;
            }
            for class in 0..classes.len() {
                let mut members = self.spare.pop().unwrap_or_default();
                goals_at(&mut self.goals, depth).1.clone_from(classes.get(class, &mut members));
                let first = members[0];
                self.context.push(step(first));
                self.choices.push((depth, members));
                search(self, first)?;
                self.spare.extend(self.choices.pop().map(|(_, members)| members));
                self.context.pop();
                self.poll()?;
            }
        }
        self.spare_classes.push(classes);
        ControlFlow::Continue(())
    }

    /// Those of `ids` that can be one operand of `operator`, next in the context, beside some other
    /// operand. A list of over `most` may be cut short.
    fn operands(
        &mut self,
        operator: Operator,
        is_left: bool,
        (ids, most): (TableIds, usize),
    ) -> Vec<TableId> {
        let (outer, inner) = goals_at(&mut self.goals, self.context.len());
        let mut found = self.spare.pop().unwrap_or_default();
        found.clear();
        self.work += WORK_PER_CONTEXT;
        if matches!(operator, Operator::Iff | Operator::Xor) {
            found.extend(ids.take(most.saturating_add(1)));
        } else if outer.narrow_alone(self.space.levels.layout(), operator, is_left, inner) {
            self.work += self.space.find(inner, (ids, most), &mut found);
        }
        found
    }

    fn descend_under(&mut self, step: Step, hole: usize) -> ControlFlow<()> {
        if self.enter(step) {
            self.descend(hole)?;
            self.context.pop();
        }
        self.poll()
    }

    fn descend(&mut self, hole: usize) -> ControlFlow<()> {
        let Space { levels, allowance, .. } = *self.space;
        if hole > levels.largest() {
            return self
                .space
                .branches((&self.context[self.given..], self.given == 0), hole)
                .try_for_each(|branch| self.follow(&branch));
        } else if allowance == 0 {
            self.work += self.space.find(
                &self.goals[self.context.len()],
                (levels.level(hole), usize::MAX),
                &mut self.ids,
            );
        } else {
            self.ids.clear();
            self.ids.extend(levels.level(hole));
        }
        self.sift()
    }

    /// Tries `self.ids` in the hole, with each choice of siblings.
    fn sift(&mut self) -> ControlFlow<()> {
        if self.ids.is_empty() { ControlFlow::Continue(()) } else { self.sift_from(0) }
    }

    /// The same, once the siblings before `choice` are chosen.
    fn sift_from(&mut self, choice: usize) -> ControlFlow<()> {
        if let Some((depth, members)) =
            self.choices.get(choice).map(|(depth, members)| (*depth, members.len()))
        {
            return (0..members).try_for_each(|member| {
                self.context[depth].sibling = self.choices[choice].1[member];
                self.sift_from(choice + 1)
            });
        }
        let Space { levels, costs, allowance, .. } = *self.space;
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

/// The goal at `depth`, and room for the next.
fn goals_at(goals: &mut Vec<Goal>, depth: usize) -> (&Goal, &mut Goal) {
    goals.resize_with(goals.len().max(depth + 2), Goal::default);
    let (outer, inner) = goals.split_at_mut(depth + 1);
    (&outer[depth], &mut inner[0])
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
