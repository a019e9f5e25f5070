//! The operators on lassos.
//!
//! A lasso's table has one bit a step, like any other. Only the last step's future differs: it is the
//! step that the loop starts at. Until, run as on a finite trace, is already right there, since a witness
//! lies within one round of the loop. So it is run again, with that value after the last step.

use super::apply::apply_to_group;
use super::characteristic_sequence::{self as finite, Lanes};
use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::vector::{Simd, Vector, Words};
use crate::Operator;

/// The loops of one group.
#[derive(Clone, Debug, Default)]
pub(super) struct Loops {
    /// In a group of one block: the steps that start a loop.
    starts: Block,
    /// The top bit of each lane of a word, and its distance from the lane's bottom.
    tops: u64,
    drop: u32,
    /// In a longer group: the word of each trace, the start of its loop, and its last step.
    long: Vec<(usize, usize, usize)>,
}

impl Loops {
    /// Adds a lasso whose lane of `width` bits starts `shift` below the top of `word`.
    pub(super) fn add(&mut self, word: usize, shift: usize, width: usize, len: usize, start: usize) {
        if len > 64 {
            return self.long.push((word, start, len - 1));
        }
        self.starts.0[word] |= 1 << (63 - shift - start);
        self.tops = (0..64).step_by(width).map(|offset| 1 << (63 - offset)).sum();
        self.drop = width as u32 - 1;
    }
}

/// The masks of one block of lassos, in registers.
#[derive(Clone, Copy)]
pub(super) struct LassoLanes<S: Simd> {
    lanes: Lanes<S>,
    starts: Vector<S>,
    tops: Vector<S>,
    drop: u32,
}

/// `operator(a, b)` as an until, if it is one in disguise: its operands, and whether it is negated.
macro_rules! as_until {
    ($operator:expr, $a:expr, $b:expr, $valid:expr) => {
        match $operator {
            Operator::Eventually => Some(($valid, $a, false)),
            Operator::Always => Some(($valid, $a ^ $valid, true)),
            Operator::Until => Some(($a, $b, false)),
            Operator::Release => Some(($a ^ $valid, $b ^ $valid, true)),
            Operator::WeakUntil => Some(($b ^ $valid, ($a | $b) ^ $valid, true)),
            Operator::StrongRelease => Some(($b, $a & $b, false)),
            _ => None,
        }
    };
}

impl<S: Simd> LassoLanes<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, layout: &Layout, group: usize) -> Self {
        let (loops, masks) = (&layout.loops[group], &layout.masks[layout.groups[group].blocks.start]);
        Self {
            lanes: Lanes::new(simd, masks),
            starts: simd.load(&loops.starts),
            tops: simd.splat(loops.tops),
            drop: loops.drop,
        }
    }

    /// At each last step, the value of `a` at the start of the loop. A carry takes it to the top of the
    /// lane, a shift to the bottom, and another carry up to the last step.
    #[inline(always)]
    fn after_last(self, a: Vector<S>) -> Vector<S> {
        let Self { lanes: Lanes { valid, has_next, .. }, starts, tops, drop } = self;
        let bottoms = (((a & starts) + !tops) & tops) >> drop;
        (bottoms + !(valid | tops)) & (valid ^ has_next)
    }

    #[inline(always)]
    pub(super) fn apply(self, operator: Operator, a: Vector<S>, b: Vector<S>) -> Vector<S> {
        let (lanes, zero) = (self.lanes, self.lanes.simd.splat(0));
        if let Some((a, b, is_negated)) = as_until!(operator, a, b, lanes.valid) {
            let later = self.after_last(finite::until(lanes, a, b, zero));
            let until = finite::until(lanes, a, b | (a & later), zero);
            return if is_negated { until ^ lanes.valid } else { until };
        }
        match operator {
            Operator::StrongNext | Operator::WeakNext => {
                finite::strong_next(lanes, a, b, zero) | self.after_last(a)
            }
            Operator::And => a & b,
            Operator::Or => a | b,
            Operator::Xor => a ^ b,
            Operator::Not => a ^ lanes.valid,
            Operator::Implies => finite::implies(lanes, a, b, zero),
            Operator::Iff => finite::iff(lanes, a, b, zero),
            Operator::True => lanes.valid,
            _ => zero,
        }
    }
}

impl Layout {
    /// As [`Layout::apply`], on lassos.
    #[inline(never)]
    pub(super) fn apply_to_lassos(&self, operator: Operator, a: &[Block], b: &[Block], out: &mut [Block]) {
        let short = self.loops.partition_point(|loops| loops.long.is_empty());
        dispatch!(self.instruction_set, simd => for (group, out) in out[..short].iter_mut().enumerate() {
            *out = LassoLanes::new(simd, self, group).apply(operator, simd.load(&a[group]), simd.load(&b[group])).to_block();
        });
        for group in short..self.groups.len() {
            let blocks = || self.groups[group].blocks.clone();
            self.apply_to_long_lassos(group, operator, [&a[blocks()], &b[blocks()]], &mut out[blocks()]);
        }
    }

    /// `operator` on the blocks of one group of lassos of over 64 steps.
    #[inline(never)]
    pub(super) fn apply_to_long_lassos(
        &self,
        group: usize,
        operator: Operator,
        [a, b]: [&[Block]; 2],
        out: &mut [Block],
    ) {
        let masks = &self.masks[self.groups[group].blocks.clone()];
        let finite = |operator: Operator, operands: [&[Block]; 2], out: &mut [Block]| {
            dispatch!(self.instruction_set, simd => apply_to_group(simd, masks, operator, operands, out));
        };
        let holds =
            |table: &[Block], word: usize, step: usize| table[step / 64].0[word] >> (63 - step % 64) & 1;
        let loops = &self.loops[group].long;
        if operator.is_next() {
            finite(Operator::StrongNext, [a, b], out);
            for &(word, start, last) in loops {
                out[last / 64].0[word] |= holds(a, word, start) << (63 - last % 64);
            }
            return;
        } else if !operator.is_temporal() {
            return finite(operator, [a, b], out);
        }
        let (mut left, mut right, mut is_negated) = (a.to_vec(), b.to_vec(), false);
        for ((left, right), masks) in left.iter_mut().zip(&mut right).zip(masks) {
            for ((a, b), &valid) in left.0.iter_mut().zip(&mut right.0).zip(&masks.valid.0) {
                (*a, *b, is_negated) = as_until!(operator, *a, *b, valid).unwrap_or_default();
            }
        }
        finite(Operator::Until, [&left, &right], out);
        for &(word, start, last) in loops {
            right[last / 64].0[word] |=
                (holds(out, word, start) & holds(&left, word, last)) << (63 - last % 64);
        }
        finite(Operator::Until, [&left, &right], out);
        if is_negated {
            left.copy_from_slice(out);
            finite(Operator::Not, [&left, &left], out);
        }
    }
}
