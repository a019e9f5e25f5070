//! Trying many candidates in the hole of one context.
//!
//! The sieve takes the traces a group at a time. It runs each operator of the context over all
//! the candidates that are left, so it branches once for an operator and not once for a
//! candidate, and then drops those whose errors have used up their budget.

use super::apply::apply_to_group;
use super::characteristic_sequence::{Lanes, specialise};
use super::costs::Costs;
use super::isa::dispatch;
use super::lasso::LassoLanes;
use super::layout::{Block, Layout};
use super::table_id::TableId;
use super::vector::{Simd, Words};
use crate::Operator;

/// One operator on the way from a context's root to its hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The operator.
    pub operator: Operator,
    /// Whether the hole is under the left operand. It is for a unary operator.
    pub hole_is_left: bool,
    /// The other operand's table. A unary operator ignores it, but it must exist.
    pub sibling: TableId,
}

impl Step {
    /// The step through a unary operator.
    pub fn unary(operator: Operator) -> Self {
        Self { operator, hole_is_left: true, sibling: TableId::FIRST }
    }
}

/// An operator applied to two tables, to be put in the hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// The operator.
    pub operator: Operator,
    /// The first operand's table.
    pub left: TableId,
    /// The second operand's table. A unary operator ignores it, but it must exist.
    pub right: TableId,
    /// The cost of errors that the candidate can still afford.
    pub budget: i64,
}

impl Candidate {
    /// A table as it stands, written `table & table`.
    #[inline]
    pub fn bare(table: TableId, budget: i64) -> Self {
        Self { operator: Operator::And, left: table, right: table, budget }
    }

    /// Whether this stands for its left table alone.
    #[inline]
    pub fn is_bare(&self) -> bool {
        self.operator == Operator::And && self.left == self.right
    }
}

/// One group to try the candidates on.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    /// The group.
    pub group: usize,
    /// The budget that a candidate must have left after it. Only 0 drops no good candidate.
    pub reserve: i64,
}

/// The tables that steps and candidates refer to, end to end: the stored ones, and then a few more that
/// only steps may refer to.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a>(pub &'a [Block], pub &'a [Block]);

impl<'a> Tables<'a> {
    /// The blocks from the start of table `id` on.
    #[inline(always)]
    pub(super) fn from(self, id: TableId, layout: &Layout) -> &'a [Block] {
        let start = id.index() * layout.blocks();
        if start < self.0.len() { &self.0[start..] } else { &self.1[start - self.0.len()..] }
    }
}

/// Room for the candidates' values.
#[derive(Debug, Default)]
pub struct Sieve {
    values: Vec<Block>,
}

impl Sieve {
    /// Charges each candidate for its errors in `context`, whose steps run from the root to the
    /// hole, and keeps those that pass every visit, in their order.
    /// Returns the number of block operations done.
    pub fn run(
        &mut self,
        (layout, costs): (&Layout, &Costs),
        tables: Tables,
        context: &[Step],
        visits: &[Visit],
        candidates: &mut Vec<Candidate>,
    ) -> u64 {
        if self.values.len() < candidates.len() {
            self.values.resize(candidates.len(), Block::default());
        }
        dispatch!(layout.instruction_set, simd => {
            let mut work = 0;
            for visit in visits {
                if candidates.is_empty() {
                    break;
                }
                let blocks = &layout.groups[visit.group].blocks;
                let pass = Pass { simd, layout, tables, context, start: blocks.start };
                // Counting one more candidate stands for the branches on the operators.
                let operations = ((candidates.len() + 1) * (context.len() + 3) * blocks.len()) as u64;
                work += operations;
                if layout.is_infinite() {
                    // Each operator takes about three times as long.
                    work += 2 * operations;
                    on_lassos(layout, tables, context, visit.group, candidates, &mut self.values);
                } else if blocks.len() == 1 {
                    pass.one_block(candidates, &mut self.values[..candidates.len()]);
                } else {
                    pass.many_blocks(blocks.len(), candidates, &mut self.values);
                }
                let labels = costs.groups[visit.group].clone();
                work += candidates.len() as u64 * labels.extra_work();
                let (mut kept, all) = (0, candidates.as_mut_slice());
                for (index, value) in self.values[..all.len()].iter().enumerate() {
                    let mut candidate = all[index];
                    candidate.budget -= costs.of_verdicts(&labels, simd.top_bits(simd.load(value)));
                    all[kept] = candidate;
                    kept += usize::from(candidate.budget >= visit.reserve);
                }
                candidates.truncate(kept);
            }
            work
        })
    }
}

/// What [`Pass`] does, on a group of lassos. It is apart so that finite traces pay nothing for it.
#[inline(never)]
fn on_lassos(
    layout: &Layout,
    tables: Tables,
    context: &[Step],
    group: usize,
    candidates: &[Candidate],
    values: &mut [Block],
) {
    let blocks = layout.groups[group].blocks.clone();
    let table = |id: TableId| &tables.from(id, layout)[blocks.clone()];
    if blocks.len() > 1 {
        let [mut value, mut next] = [(); 2].map(|()| vec![Block::default(); blocks.len()]);
        for (candidate, first) in candidates.iter().zip(values) {
            layout.apply_to_long_lassos(
                group,
                candidate.operator,
                [table(candidate.left), table(candidate.right)],
                &mut value,
            );
            for step in context.iter().rev() {
                let operands = if step.hole_is_left {
                    [&value, table(step.sibling)]
                } else {
                    [table(step.sibling), &value]
                };
                layout.apply_to_long_lassos(group, step.operator, operands, &mut next);
                std::mem::swap(&mut value, &mut next);
            }
            *first = value[0];
        }
        return;
    }
    dispatch!(layout.instruction_set, simd => {
        let lanes = LassoLanes::new(simd, layout, group);
        for (candidate, value) in candidates.iter().zip(values.iter_mut()) {
            let (a, b) = (simd.load(&table(candidate.left)[0]), simd.load(&table(candidate.right)[0]));
            *value = lanes.apply(candidate.operator, a, b).to_block();
        }
        for step in context.iter().rev() {
            let sibling = simd.load(&table(step.sibling)[0]);
            for value in &mut values[..candidates.len()] {
                let (a, b) = if step.hole_is_left { (simd.load(value), sibling) } else { (sibling, simd.load(value)) };
                *value = lanes.apply(step.operator, a, b).to_block();
            }
        }
    });
}

/// The evaluation of the candidates on one group, which leaves each one's first block in `values`.
struct Pass<'a, S> {
    simd: S,
    layout: &'a Layout,
    tables: Tables<'a>,
    context: &'a [Step],
    start: usize,
}

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    fn one_block(&self, candidates: &[Candidate], values: &mut [Block]) {
        let (simd, stride, tables) = (self.simd, self.layout.blocks(), &self.tables.0[self.start..]);
        let lanes = Lanes::new(simd, &self.layout.masks[self.start]);
        for (candidate, value) in candidates.iter().zip(values.iter_mut()) {
            let a = simd.load(&tables[candidate.left.index() * stride]);
            let b = simd.load(&tables[candidate.right.index() * stride]);
            *value = Words::to_block(lanes.apply(candidate.operator, a, b, simd.splat(0)));
        }
        for &Step { operator, hole_is_left, sibling } in self.context.iter().rev() {
            let sibling = simd.load(&self.tables.from(sibling, self.layout)[self.start]);
            specialise!(operator, operation => if hole_is_left {
                for value in values.iter_mut() {
                    *value = Words::to_block(operation(lanes, simd.load(value), sibling, simd.splat(0)));
                }
            } else {
                for value in values.iter_mut() {
                    *value = Words::to_block(operation(lanes, sibling, simd.load(value), simd.splat(0)));
                }
            });
        }
    }

    #[inline(always)]
    fn many_blocks(&self, blocks: usize, candidates: &[Candidate], values: &mut Vec<Block>) {
        if values.len() < candidates.len() + 2 * blocks {
            values.resize(candidates.len() + 2 * blocks, Block::default());
        }
        let (firsts, spare) = values.split_at_mut(candidates.len());
        let (mut value, mut next) = spare[..2 * blocks].split_at_mut(blocks);
        let masks = &self.layout.masks[self.start..][..blocks];
        let table = |id: TableId| &self.tables.from(id, self.layout)[self.start..][..blocks];
        for (candidate, first) in candidates.iter().zip(firsts) {
            apply_to_group(
                self.simd,
                masks,
                candidate.operator,
                [table(candidate.left), table(candidate.right)],
                value,
            );
            for step in self.context.iter().rev() {
                let operands = if step.hole_is_left {
                    [value, table(step.sibling)]
                } else {
                    [table(step.sibling), value]
                };
                apply_to_group(self.simd, masks, step.operator, operands, next);
                std::mem::swap(&mut value, &mut next);
            }
            *first = value[0];
        }
    }
}
