//! What a context demands of its hole: the operators run backwards.
//!
//! A formula that fits must hold at the first step of each positive trace, and fail at that of each
//! negative one. Given such demands on `a op _`, and the table of `a`, each operator has a rule for
//! what they imply about the hole. Only `!`, `&`, the strong next and until have rules of their own.
//! The others are their duals: swap "hold" and "fail", apply the rule, and swap back.
//!
//! A goal is necessary, not sufficient: it leaves out demands of the form "at some step", and
//! everything past a trace's first 64 steps, the end of a lasso's first loop or a layout's first few groups.

use super::characteristic_sequence::Lanes;
use super::costs::Costs;
use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::sieve::{Step, Tables};
use super::vector::{Simd, Vector, Words};
use crate::Operator;

/// The groups that a goal covers. More rule out more, and make each context dearer.
pub(super) const GOAL_GROUPS: usize = 4;

/// The steps at which a formula must hold, and those at which it must fail.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    /// For the first block of each covered group, where to fail and where to hold.
    pub(super) demands: [[Block; 2]; GOAL_GROUPS],
}

impl Goal {
    /// The goal of a whole formula that makes no error.
    pub fn of_root(layout: &Layout, costs: &Costs) -> Self {
        let mut goal = Self::default();
        for ((demands, group), labels) in goal.demands.iter_mut().zip(&layout.groups).zip(&costs.groups) {
            for byte in (0..64).filter(|byte| group.firsts >> byte & 1 == 1) {
                demands[(labels.positive >> byte & 1) as usize].0[byte / 8] |= 0x80 << (byte % 8 * 8);
            }
        }
        goal
    }

    /// Writes what this goal demands of the operand under `step`, or says that none can do.
    pub fn narrow(&self, layout: &Layout, tables: Tables, step: Step, narrowed: &mut Self) -> bool {
        let (sibling, finite) =
            (tables.from(step.sibling, layout), if layout.is_infinite() { 0 } else { u64::MAX });
        dispatch!(layout.instruction_set, simd => {
            for ((outer, inner), group) in self.demands.iter().zip(&mut narrowed.demands).zip(&layout.groups) {
                let lanes = Lanes::new(simd, &layout.masks[group.blocks.start]);
                let outer = Demands { fail: simd.load(&outer[0]), hold: simd.load(&outer[1]), unmet: simd.splat(0) };
                let demands = outer.through(lanes, (lanes.valid ^ lanes.has_next) & simd.splat(finite), step, simd.load(&sibling[group.blocks.start]));
                if !simd.is_zero(demands.unmet | (demands.fail & demands.hold)) {
                    return false;
                }
                *inner = [Words::to_block(demands.fail), Words::to_block(demands.hold)];
            }
            true
        })
    }
}

/// A goal on one block.
#[derive(Clone, Copy)]
struct Demands<S: Simd> {
    fail: Vector<S>,
    hold: Vector<S>,
    /// Demands that no operand can meet.
    unmet: Vector<S>,
}

impl<S: Simd> Demands<S> {
    /// The demands on `a`, given these on `!a`.
    #[inline(always)]
    fn negated(self) -> Self {
        Self { fail: self.hold, hold: self.fail, unmet: self.unmet }
    }

    /// The demands on the hole under `step`, whose other operand has the values `sibling`. The
    /// traces end at the steps `last`.
    #[inline(always)]
    fn through(self, lanes: Lanes<S>, last: Vector<S>, step: Step, sibling: Vector<S>) -> Self {
        let Self { fail, hold, unmet } = self;
        let (left, opposite) = (step.hole_is_left, sibling ^ lanes.valid);
        match step.operator {
            Operator::True | Operator::False => unreachable!("a constant has no operand"),
            Operator::Not => self.negated(),
            Operator::And => self.under_and(sibling),
            Operator::Or => self.negated().under_and(opposite).negated(),
            Operator::Implies if left => self.negated().under_and(opposite),
            Operator::Implies => self.negated().under_and(sibling).negated(),
            Operator::Iff | Operator::Xor => {
                // The hole is the result, or its negation, as the sibling says.
                let flipped = (fail | hold) & if step.operator == Operator::Iff { opposite } else { sibling };
                Self { fail: fail ^ flipped, hold: hold ^ flipped, unmet }
            }
            Operator::StrongNext => self.under_next(lanes, last),
            Operator::WeakNext => self.negated().under_next(lanes, last).negated(),
            // `F _` is `true U _`.
            Operator::Eventually => self.under_until(lanes, last, lanes.valid, false, true),
            Operator::Always => self.negated().under_until(lanes, last, lanes.valid, false, true).negated(),
            Operator::Until | Operator::WeakUntil => {
                self.under_until(lanes, last, sibling, left, step.operator == Operator::Until)
            }
            Operator::Release | Operator::StrongRelease => self
                .negated()
                .under_until(lanes, last, opposite, left, step.operator == Operator::Release)
                .negated(),
        }
    }

    /// Where the sibling fails, so does the conjunction, whatever the hole does.
    #[inline(always)]
    fn under_and(self, sibling: Vector<S>) -> Self {
        Self { fail: self.fail & sibling, hold: self.hold, unmet: self.hold & !sibling }
    }

    /// Each demand moves one step on, which is one bit down. At the last step the strong next fails.
    #[inline(always)]
    fn under_next(self, lanes: Lanes<S>, last: Vector<S>) -> Self {
        Self {
            fail: (self.fail & lanes.has_next) >> 1,
            hold: (self.hold & lanes.has_next) >> 1,
            unmet: self.hold & last,
        }
    }

    /// By `a U b = b | (a & X(a U b))`, where the next is the strong one for a `strong` until.
    #[inline(always)]
    fn under_until(
        self,
        lanes: Lanes<S>,
        last: Vector<S>,
        sibling: Vector<S>,
        hole_is_left: bool,
        strong: bool,
    ) -> Self {
        let (strong_last, weak_last) =
            if strong { (last, lanes.simd.splat(0)) } else { (lanes.simd.splat(0), last) };
        if hole_is_left {
            // `_ U b` holds only if the hole does at every step before the next `b`, which must come.
            let hold = reach(self.hold, !sibling & lanes.has_next) & !sibling;
            // Where the until is sure to hold one step later, only the hole can make it fail now.
            let settled_next = ((sibling + sibling) & lanes.has_next) | weak_last;
            Self { fail: self.fail & settled_next, hold, unmet: (self.fail & sibling) | (hold & strong_last) }
        } else {
            // `a U _` fails only if the hole does for as long as `a` holds, and one step more. It holds
            // by the hole alone where there is no `a` to pass the demand on, or no step to pass it to.
            let fail = reach(self.fail, sibling & lanes.has_next);
            Self { fail, hold: self.hold & (!sibling | strong_last), unmet: fail & sibling & weak_last }
        }
    }
}

/// The steps reached from `from` by moving on from every step that is `open`. Carries run the
/// other way, so this doubles its stride instead.
#[inline(always)]
fn reach<V: Words>(mut from: V, mut open: V) -> V {
    for stride in [1, 2, 4, 8, 16, 32] {
        from = from | (from & open) >> stride;
        open = open & open << stride;
    }
    from
}
