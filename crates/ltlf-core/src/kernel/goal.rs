//! What a context demands of its hole.
//!
//! A formula that fits must hold at the first step of each positive trace, and fail at that of each
//! negative one. Each operator on the way to the hole turns such demands into others. They are kept for
//! a layout's first few groups.

use super::characteristic_sequence::Lanes;
use super::costs::Costs;
use super::demands::{Demands, Inverse, Literals, Surroundings};
use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::sieve::{Step, Tables};
use super::table_id::TableId;
use super::vector::{Simd, Words};
use crate::Operator;
use crate::hash::hash_words;

/// The groups that a goal covers. More rule out more, and make each context dearer.
pub(super) const GOAL_GROUPS: usize = 2;

/// What a formula must do, to have a chance to fit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Goal {
    pub(super) groups: [GroupGoal; GOAL_GROUPS],
}

/// The [`Demands`] on the first block of one group. Each pair is where to fail, and where to hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct GroupGoal {
    pub(super) units: [Block; 2],
    pub(super) clauses: [Block; 2],
    pub(super) active: Block,
}

impl Goal {
    /// The goal of a whole formula that makes no error.
    pub fn of_root(layout: &Layout, costs: &Costs) -> Self {
        let mut goal = Self::default();
        for ((goal, group), labels) in goal.groups.iter_mut().zip(&layout.groups).zip(&costs.groups) {
            for byte in (0..64).filter(|byte| group.firsts >> byte & 1 == 1) {
                goal.units[(labels.positive >> byte & 1) as usize].0[byte / 8] |= 0x80 << (byte % 8 * 8);
            }
        }
        goal
    }

    /// A hash of the goal.
    pub fn fingerprint(&self) -> u64 {
        hash_words(
            self.groups.iter().flat_map(|group| [Layout::hash(&group.units), Layout::hash(&group.clauses)]),
        )
    }

    /// Writes what this goal demands of the operand under `step`, or says that none can do.
    pub fn narrow(&self, layout: &Layout, tables: Tables, step: Step, narrowed: &mut Self) -> bool {
        let sibling = (step.operator.arity() == 2).then(|| tables.from(step.sibling, layout));
        self.narrow_beside(layout, (step.operator, step.hole_is_left), sibling, narrowed)
    }

    /// Writes what this goal demands of one operand of `operator`, whatever the other is, or says that none can do.
    pub fn narrow_alone(
        &self,
        layout: &Layout,
        operator: Operator,
        is_left: bool,
        narrowed: &mut Self,
    ) -> bool {
        self.narrow_beside(layout, (operator, is_left), None, narrowed)
    }

    fn narrow_beside(
        &self,
        layout: &Layout,
        (operator, hole_is_left): (Operator, bool),
        sibling: Option<&[Block]>,
        narrowed: &mut Self,
    ) -> bool {
        let Inverse { rule, negates_result, negates_sibling, negates_hole } =
            Inverse::of(operator, hole_is_left);
        let all_if = |condition: bool| u64::from(condition).wrapping_neg();
        let (is_unary, finite) = (all_if(operator.arity() == 1), all_if(!layout.is_infinite()));
        dispatch!(layout.instruction_set, simd => {
            for ((outer, inner), group) in self.groups.iter().zip(&mut narrowed.groups).zip(&layout.groups) {
                let lanes = Lanes::new(simd, &layout.masks[group.blocks.start]);
                let (must, may) = match sibling {
                    Some(table) => {
                        let known = simd.load(&table[group.blocks.start]) ^ (lanes.valid & simd.splat(all_if(negates_sibling)));
                        (known, known)
                    }
                    None => (lanes.valid & simd.splat(is_unary), lanes.valid),
                };
                let ends = lanes.valid ^ lanes.has_next;
                let edge = (ends & simd.splat(!finite)) | (lanes.has_next & simd.splat(1));
                let (fail, hold) = (usize::from(negates_result), usize::from(!negates_result));
                let demands = Demands {
                    units: Literals { fail: simd.load(&outer.units[fail]), hold: simd.load(&outer.units[hold]) },
                    clauses: Literals { fail: simd.load(&outer.clauses[fail]), hold: simd.load(&outer.clauses[hold]) },
                    active: simd.load(&outer.active),
                    unmet: simd.splat(0),
                };
                let Demands { units, clauses, active, unmet } =
                    demands.through(rule, Surroundings { lanes, last: ends & simd.splat(finite), edge, must, may });
                if !simd.is_zero(unmet) {
                    return false;
                }
                let (fail, hold) = (usize::from(negates_hole), usize::from(!negates_hole));
                (inner.units[fail], inner.units[hold]) = (units.fail.to_block(), units.hold.to_block());
                (inner.clauses[fail], inner.clauses[hold]) = (clauses.fail.to_block(), clauses.hold.to_block());
                inner.active = active.to_block();
            }
            true
        })
    }

    /// Keeps those of `ids` whose tables meet the goal. Returns the number of block operations done.
    pub fn retain(&self, layout: &Layout, tables: &[Block], ids: &mut Vec<TableId>) -> u64 {
        dispatch!(layout.instruction_set, simd => {
            let (mut work, stride) = (0, layout.blocks());
            for (goal, group) in self.groups.iter().zip(&layout.groups) {
                let (lanes, tables) = (Lanes::new(simd, &layout.masks[group.blocks.start]), &tables[group.blocks.start..]);
                let (must_fail, must_hold) = (simd.load(&goal.units[0]), simd.load(&goal.units[1]));
                let (fail, hold, active) = (simd.load(&goal.clauses[0]), simd.load(&goal.clauses[1]), simd.load(&goal.active));
                let (mut kept, all) = (0, ids.as_mut_slice());
                for index in 0..all.len() {
                    let id = all[index];
                    let table = simd.load(&tables[id.index() * stride]);
                    let broken = (table & must_fail) | (!table & must_hold);
                    all[kept] = id;
                    kept += usize::from(simd.is_zero(broken | (active & !lanes.any((table & hold) | (!table & fail)))));
                }
                work += 2 * all.len() as u64;
                ids.truncate(kept);
            }
            work
        })
    }
}
