//! Operators on whole tables.

use super::characteristic_sequence::{Lanes, specialise};
use super::isa::dispatch;
use super::layout::{Block, Layout, Masks};
use super::vector::{Simd, Words};
use crate::Operator;
use crate::hash::folded_multiply;
use crate::term::Symbol;

/// `operator` on the blocks of one group, from the end of its traces to their start.
#[inline(always)]
pub(super) fn apply_to_group<S: Simd>(
    simd: S,
    masks: &[Masks],
    operator: Operator,
    [a, b]: [&[Block]; 2],
    out: &mut [Block],
) {
    let mut carry = simd.splat(0);
    for (((masks, a), b), out) in masks.iter().zip(a).zip(b).zip(out).rev() {
        let (lanes, a) = (Lanes::new(simd, masks), simd.load(a));
        let result = lanes.apply(operator, a, simd.load(b), carry);
        carry = lanes.carry(operator, a, result);
        *out = Words::to_block(result);
    }
}

impl Layout {
    /// Writes the table of `operator` applied to `a` and `b`. An operand beyond the operator's
    /// arity is ignored, but must be a table too.
    pub fn apply(&self, operator: Operator, a: &[Block], b: &[Block], out: &mut [Block]) {
        if self.is_infinite() {
            return self.apply_to_lassos(operator, a, b, out);
        }
        dispatch!(self.instruction_set, simd => self.apply_inline(simd, operator, a, b, out));
    }

    #[inline(always)]
    pub(super) fn apply_inline<S: Simd>(
        &self,
        simd: S,
        operator: Operator,
        a: &[Block],
        b: &[Block],
        out: &mut [Block],
    ) {
        if self.groups.len() == self.masks.len() {
            specialise!(operator, operation => for (((masks, a), b), out) in self.masks.iter().zip(a).zip(b).zip(out) {
                *out = Words::to_block(operation(Lanes::new(simd, masks), simd.load(a), simd.load(b), simd.splat(0)));
            });
        } else {
            for group in &self.groups {
                let blocks = || group.blocks.clone();
                apply_to_group(
                    simd,
                    &self.masks[blocks()],
                    operator,
                    [&a[blocks()], &b[blocks()]],
                    &mut out[blocks()],
                );
            }
        }
    }

    /// The table of `term`, given a way to write the table of a proposition.
    pub fn evaluate(&self, term: &[Symbol], load: impl Fn(usize, &mut [Block])) -> Vec<Block> {
        let blocks = self.blocks();
        // A stack of tables on top of one that stands in for missing operands.
        let mut stack = vec![Block::default(); blocks];
        for &symbol in term {
            let top = stack.len();
            stack.resize(top + blocks, Block::default());
            let (below, table) = stack.split_at_mut(top);
            match symbol {
                Symbol::Proposition(index) => load(index as usize, table),
                Symbol::Operator(operator) => {
                    let first = top - operator.arity().max(1) * blocks;
                    self.apply(operator, &below[first..][..blocks], &below[top - blocks..], table);
                    stack.drain(top - operator.arity() * blocks..top);
                }
            }
        }
        stack.split_off(blocks)
    }

    /// The number of steps at which `table` and each of `masks` both hold.
    pub fn count_steps(&self, table: &[Block], masks: [&[Block]; 2]) -> [u64; 2] {
        dispatch!(self.instruction_set, simd => {
            let mut counts = [0; 2];
            for (count, mask) in counts.iter_mut().zip(masks) {
                for (block, mask) in table.iter().zip(mask) {
                    let both = Words::to_block(simd.load(block) & simd.load(mask));
                    *count += both.0.iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
                }
            }
            counts
        })
    }

    /// A hash of a table. Equal hashes do not make equal tables.
    pub fn hash(table: &[Block]) -> u64 {
        const KEYS: [u64; 4] =
            [0x2d35_8dcc_aa6c_78a5, 0x8bb8_4b93_962e_acc9, 0x4b33_a62e_d433_d4a3, 0x4d5a_2da5_1de1_aa47];
        // Four independent chains, so that the multiplications overlap.
        let mut states = KEYS;
        for block in table {
            for (chain, state) in states.iter_mut().enumerate() {
                *state =
                    folded_multiply(block.0[2 * chain] ^ *state, block.0[2 * chain + 1] ^ KEYS[3 - chain]);
            }
        }
        folded_multiply(states[0] ^ states[2], states[1] ^ states[3] ^ KEYS[0])
    }
}
