//! Each operator on one block.
//!
//! The future lies in the low bits, so until is the carry chain of an addition: `b` generates a
//! carry and `a` passes it on. The top bit of each lane is kept out of the sum, which stops the
//! carry there and lets lanes of any width share one 64-bit addition.

use fearless_simd::{Bytes, Simd, SimdBase, SimdMask, i8x64, u64x8};

use super::layout::{Block, Masks};
use crate::Operator;

pub(super) type Vector<S> = u64x8<S>;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, block: &Block) -> Vector<S> {
    Vector::load_array_ref(simd, &block.0)
}

#[inline(always)]
pub(super) fn store<S: Simd>(vector: Vector<S>) -> Block {
    Block(vector.to_array())
}

#[inline(always)]
pub(super) fn zero<S: Simd>(simd: S) -> Vector<S> {
    simd.splat_u64x8(0)
}

/// The top bit of each byte, among which are the verdicts.
#[inline(always)]
pub(super) fn top_bits<S: Simd>(simd: S, vector: Vector<S>) -> u64 {
    let bytes: i8x64<S> = vector.bitcast();
    bytes.simd_lt(simd.splat_i8x64(0)).to_bitmask()
}

#[inline(always)]
pub(super) fn is_zero<S: Simd>(simd: S, vector: Vector<S>) -> bool {
    let (low, high) = simd.split_u64x8(vector);
    (low | high).simd_eq(simd.splat_u64x4(0)).all_true()
}

/// A block's masks, in registers.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    pub(super) simd: S,
    pub(super) valid: Vector<S>,
    pub(super) has_next: Vector<S>,
    body: Vector<S>,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, masks: &Masks) -> Self {
        Self {
            simd,
            valid: load(simd, &masks.valid),
            has_next: load(simd, &masks.has_next),
            body: load(simd, &masks.body),
        }
    }

    #[inline(always)]
    fn until(self, a: Vector<S>, b: Vector<S>, carry: Vector<S>) -> Vector<S> {
        let sum = ((a | b) & self.body) + (b & self.body) + carry;
        b | (a & (sum ^ self.body))
    }

    #[inline(always)]
    fn release(self, a: Vector<S>, b: Vector<S>, carry: Vector<S>) -> Vector<S> {
        let sum = (!(a & b) & self.body) + (!b & self.body) + carry;
        b & !(!a & (sum ^ self.body))
    }

    /// `operator` on one block, given the carry out of the block that holds the next 64 steps.
    /// Operands beyond the operator's arity are ignored.
    #[inline(always)]
    pub(super) fn apply_with_carry(
        self,
        operator: Operator,
        a: Vector<S>,
        b: Vector<S>,
        carry: Vector<S>,
    ) -> Vector<S> {
        match operator {
            Operator::True => self.valid,
            Operator::False => zero(self.simd),
            Operator::Not => a ^ self.valid,
            Operator::Eventually => a | (self.valid & ((self.body + (a & self.body) + carry) ^ self.body)),
            Operator::Always => self.release(zero(self.simd), a, carry),
            Operator::StrongNext => ((a + a) | carry) & self.has_next,
            Operator::WeakNext => self.valid ^ (!((a + a) | carry) & self.has_next),
            Operator::And => a & b,
            Operator::Or => a | b,
            Operator::Implies => (a ^ self.valid) | b,
            Operator::Iff => a ^ b ^ self.valid,
            Operator::Xor => a ^ b,
            Operator::Until => self.until(a, b, carry),
            Operator::Release => self.release(a, b, carry),
            Operator::WeakUntil => self.release(b, a | b, carry),
            Operator::StrongRelease => self.until(b, a & b, carry),
        }
    }

    /// `operator` on a block that holds its traces whole.
    #[inline(always)]
    pub(super) fn apply(self, operator: Operator, a: Vector<S>, b: Vector<S>) -> Vector<S> {
        self.apply_with_carry(operator, a, b, zero(self.simd))
    }

    /// What the block before this one must know of it.
    #[inline(always)]
    pub(super) fn carry(self, operator: Operator, a: Vector<S>, result: Vector<S>) -> Vector<S> {
        let passed_on = match operator {
            Operator::StrongNext | Operator::WeakNext => a,
            // These run until's chain on negated values.
            Operator::Always | Operator::Release | Operator::WeakUntil => result ^ self.valid,
            _ => result,
        };
        passed_on >> 63
    }
}

/// Runs `$body` with `$operator` as a constant, so that a loop in it has no branch on the operator.
macro_rules! specialise {
    ($operator:ident => $body:expr) => {
        specialise!($operator => $body; True False Not Eventually Always StrongNext WeakNext
            And Or Implies Until Release Iff Xor WeakUntil StrongRelease)
    };
    ($operator:ident => $body:expr; $($variant:ident)*) => {
        match $operator {
            $($crate::Operator::$variant => {
                let $operator = $crate::Operator::$variant;
                $body
            })*
        }
    };
}

pub(super) use specialise;
