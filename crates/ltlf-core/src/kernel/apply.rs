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
    #[inline]
    pub fn apply(&self, operator: Operator, a: &[Block], b: &[Block], out: &mut [Block]) {
        self.apply_to_pairs(operator, &a[..self.blocks()], &b[..self.blocks()], &mut out[..self.blocks()]);
    }

    /// As [`Layout::apply`], for each of the consecutive tables in `lefts` and, within that, each in
    /// `rights`, until `out` is full.
    pub fn apply_to_pairs(&self, operator: Operator, lefts: &[Block], rights: &[Block], out: &mut [Block]) {
        let (masks, blocks) = (&self.masks[..], self.blocks());
        macro_rules! for_each_pair {
            ($a:ident, $b:ident, $table:ident => $body:expr) => {{
                let (mut left, mut right, mut out) = (0, 0, out);
                while let Some(($table, rest)) = out.split_at_mut_checked(blocks) {
                    let ($a, $b) = (&lefts[left..][..blocks], &rights[right..][..blocks]);
                    $body;
                    (out, right) = (rest, right + blocks);
                    if right == rights.len() {
                        (left, right) = (left + blocks, 0);
                    }
                }
            }};
        }
        if self.is_infinite() {
            for_each_pair!(a, b, table => self.apply_to_lassos(operator, a, b, table));
        } else if self.groups.len() < blocks {
            for_each_pair!(a, b, table => self.apply_to_groups(operator, a, b, table));
        } else {
            dispatch!(self.instruction_set, simd => specialise!(operator, operation => for_each_pair!(a, b, table => {
                for block in 0..blocks {
                    let (a, b) = (simd.load(&a[block]), simd.load(&b[block]));
                    table[block] = Words::to_block(operation(Lanes::new(simd, &masks[block]), a, b, simd.splat(0)));
                }
            })));
        }
    }

    /// As [`Layout::apply`], where some traces have over 64 steps.
    #[inline(never)]
    fn apply_to_groups(&self, operator: Operator, a: &[Block], b: &[Block], out: &mut [Block]) {
        dispatch!(self.instruction_set, simd => for group in &self.groups {
            let blocks = || group.blocks.clone();
            apply_to_group(simd, &self.masks[blocks()], operator, [&a[blocks()], &b[blocks()]], &mut out[blocks()]);
        });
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
    #[inline]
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
