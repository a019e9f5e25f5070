//! An index that finds the tables which meet a [`Goal`], 512 to an instruction.
//!
//! Tables are stored transposed: one row for each step of each trace, with one bit for each table.
//! The tables that meet a goal are then the intersection of the rows at which it demands "hold" and
//! the complements of those at which it demands "fail".
#![allow(clippy::assign_op_pattern, reason = "vectors have only the operators that make a new one")]

use super::goal::{GOAL_GROUPS, Goal};
use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::table_id::{TableId, TableIds};
use super::vector::{Simd, Vector, Words};
use crate::halt::Halt;

/// The demands looked up in the index. Each halves the tables that are left, at best.
const INDEXED_DEMANDS: usize = 64;

/// Some consecutive tables, transposed: for each bit that goals cover, the tables that have it.
#[derive(Debug)]
pub struct BitIndex {
    ids: TableIds,
    /// For each 512 tables, one block for each bit.
    rows: Vec<Block>,
    bits: usize,
}

impl BitIndex {
    /// The bytes that the index takes for each table.
    pub fn bytes_per_table(layout: &Layout) -> usize {
        layout.groups().min(GOAL_GROUPS) * size_of::<Block>()
    }

    /// Indexes the tables `ids` of `tables`, unless `halt` comes first.
    pub fn new(layout: &Layout, tables: &[Block], ids: TableIds, halt: &Halt) -> Option<Self> {
        let groups = &layout.groups[..layout.groups().min(GOAL_GROUPS)];
        let bits = groups.len() * 512;
        let mut rows = Vec::with_capacity(ids.len().div_ceil(512) * bits);
        dispatch!(layout.instruction_set, simd => {
            let mut square = [simd.splat(0); 64];
            for (batch, members) in ids.clone().chunks(64).enumerate() {
                if batch % 8 == 0 {
                    if halt.is_due() {
                        return None;
                    }
                    rows.resize(rows.len() + bits, Block::default());
                }
                for (covered, group) in groups.iter().enumerate() {
                    for (id, row) in (members.start().index()..).zip(&mut square) {
                        let block = id * layout.blocks() + group.blocks.start;
                        *row = if id < ids.end().index() { simd.load(&tables[block]) } else { simd.splat(0) };
                    }
                    transpose(simd, &mut square);
                    let rows = &mut rows[batch / 8 * bits + covered * 512..][..512];
                    for (bit, row) in square.iter().enumerate() {
                        for (word, having) in Words::to_block(*row).0.into_iter().enumerate() {
                            rows[word * 64 + bit].0[batch % 8] = having;
                        }
                    }
                }
            }
            Some(())
        })?;
        Some(Self { ids, rows, bits })
    }

    /// Appends the tables that may meet `goal` to `found`, in ascending order; none that does is
    /// left out. Returns the number of block operations done.
    pub fn find(&self, layout: &Layout, goal: &Goal, found: &mut Vec<TableId>) -> u64 {
        dispatch!(layout.instruction_set, simd => {
            let mut picked = [(0, 0); INDEXED_DEMANDS];
            let count = pick_demands(&goal.demands[..self.bits / 512], &mut picked);
            let mut work = 2 * count as u64;
            let (start, end) = (self.ids.start().index(), self.ids.end().index());
            for (rows, first) in self.rows.chunks_exact(self.bits).zip((start..end).step_by(512)) {
                let mut alive = !simd.splat(0);
                for run in picked[..count].chunks(16) {
                    for &(bit, flip) in run {
                        alive = alive & (simd.load(&rows[bit]) ^ simd.splat(flip));
                    }
                    work += run.len() as u64;
                    if simd.is_zero(alive) {
                        break;
                    }
                }
                if simd.is_zero(alive) {
                    continue;
                }
                for (mut word, first) in Words::to_block(alive).0.into_iter().zip((first..end).step_by(64)) {
                    word &= u64::MAX >> (first + 64).saturating_sub(end);
                    while word != 0 {
                        found.push(TableId::at(first + word.trailing_zeros() as usize));
                        word &= word - 1;
                    }
                }
            }
            work
        })
    }
}

/// Picks demands as their bit and a mask that is all ones for "fail". Neighbouring steps tend to
/// agree, so it takes one from each word in turn.
#[inline(always)]
fn pick_demands(demands: &[[Block; 2]], picked: &mut [(usize, u64); INDEXED_DEMANDS]) -> usize {
    let mut left = [0; GOAL_GROUPS * 8];
    let mut live = 0_u32;
    for (word, left) in left[..demands.len() * 8].iter_mut().enumerate() {
        *left = demands[word / 8][0].0[word % 8] | demands[word / 8][1].0[word % 8];
        live |= u32::from(*left != 0) << word;
    }
    let (mut count, mut turn) = (0, 0_u32);
    while live != 0 && count < INDEXED_DEMANDS {
        let mut words = live;
        while words != 0 && count < INDEXED_DEMANDS {
            let word = words.trailing_zeros() as usize;
            words &= words - 1;
            // The search starts from a top bit of a lane, and from a far one at each turn.
            let from = turn.reverse_bits() >> 26;
            let bit = 63 - (left[word].rotate_left(from).leading_zeros() + from) % 64;
            left[word] ^= 1 << bit;
            live ^= u32::from(left[word] == 0) << word;
            picked[count] =
                (word * 64 + bit as usize, (demands[word / 8][0].0[word % 8] >> bit & 1).wrapping_neg());
            count += 1;
        }
        turn += 1;
    }
    count
}

/// Transposes the eight 64 by 64 bit matrices that lie side by side in `square`.
#[inline(always)]
fn transpose<S: Simd>(simd: S, square: &mut [Vector<S>; 64]) {
    let mut low_half = u64::MAX;
    for stride in [32, 16, 8, 4, 2, 1] {
        low_half ^= low_half << stride;
        for row in (0..64).filter(|row| row & stride == 0) {
            let swapped = ((square[row] >> stride as u32) ^ square[row + stride]) & simd.splat(low_half);
            square[row] = square[row] ^ swapped << stride as u32;
            square[row + stride] = square[row + stride] ^ swapped;
        }
    }
}
