//! Each operator on the characteristic sequences of one block, by bitwise operations.
//!
//! The future lies in the low bits, so until is the carry chain of an addition: `b` generates a
//! carry and `a` passes it on. The top bit of each lane is kept out of the sum, which stops the
//! carry there and lets lanes of any width share one 64-bit addition.

use super::layout::Masks;
use super::vector::{Simd, Vector};
use crate::Operator;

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
            valid: simd.load(&masks.valid),
            has_next: simd.load(&masks.has_next),
            body: simd.load(&masks.body),
        }
    }

    /// The top bit of each lane.
    #[inline(always)]
    pub(super) fn firsts(self) -> Vector<S> {
        self.valid ^ self.body
    }

    /// `operator` on one block, given the carry out of the block that holds the next 64 steps.
    #[inline(always)]
    pub(super) fn apply(self, operator: Operator, a: Vector<S>, b: Vector<S>, carry: Vector<S>) -> Vector<S> {
        specialise!(operator, operation => operation(self, a, b, carry))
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

/// Gives every operator a function of one signature, which ignores operands beyond its arity.
macro_rules! operations {
    ($($name:ident($lanes:pat, $a:pat, $b:pat, $carry:pat) = $result:expr;)*) => {$(
        #[inline(always)]
        pub(super) fn $name<S: Simd>($lanes: Lanes<S>, $a: Vector<S>, $b: Vector<S>, $carry: Vector<S>) -> Vector<S> {
            $result
        }
    )*};
}

operations! {
    truth(lanes, _, _, _) = lanes.valid;
    falsity(lanes, _, _, _) = lanes.simd.splat(0);
    not(lanes, a, _, _) = a ^ lanes.valid;
    eventually(Lanes { valid, body, .. }, a, _, carry) = a | (valid & ((body + (a & body) + carry) ^ body));
    always(Lanes { body, .. }, a, _, carry) = a & !((body + (!a & body) + carry) ^ body);
    strong_next(lanes, a, _, carry) = ((a + a) | carry) & lanes.has_next;
    weak_next(lanes, a, _, carry) = lanes.valid ^ (!((a + a) | carry) & lanes.has_next);
    and(_, a, b, _) = a & b;
    or(_, a, b, _) = a | b;
    implies(lanes, a, b, _) = (a ^ lanes.valid) | b;
    iff(lanes, a, b, _) = a ^ b ^ lanes.valid;
    xor(_, a, b, _) = a ^ b;
    until(Lanes { body, .. }, a, b, carry) = b | (a & ((((a | b) & body) + (b & body) + carry) ^ body));
    release(Lanes { body, .. }, a, b, carry) = b & !(!a & (((!(a & b) & body) + (!b & body) + carry) ^ body));
    weak_until(lanes, a, b, carry) = release(lanes, b, a | b, carry);
    strong_release(lanes, a, b, carry) = until(lanes, b, a & b, carry);
}

/// Runs `$body` with `$operation` bound to the function of `$operator`, so that a loop in it has no
/// branch on the operator.
macro_rules! specialise {
    ($operator:expr, $operation:ident => $body:expr) => {
        specialise!($operator, $operation => $body; True truth False falsity Not not Eventually eventually
            Always always StrongNext strong_next WeakNext weak_next And and Or or Implies implies Until until
            Release release Iff iff Xor xor WeakUntil weak_until StrongRelease strong_release)
    };
    ($operator:expr, $operation:ident => $body:expr; $($variant:ident $function:ident)*) => {
        match $operator {
            $($crate::Operator::$variant => {
                let $operation = $crate::kernel::characteristic_sequence::$function;
                $body
            })*
        }
    };
}

pub(super) use specialise;
