//! Collapsing tables to verdict vectors: one bit for each trace, in the layout's order.

use super::characteristic_sequence::{Lanes, specialise};
use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::vector::Simd;
use crate::Operator;

/// Packs runs of bits into words.
struct BitWriter<'a> {
    words: &'a mut Vec<u64>,
    pending: u64,
    filled: u32,
}

impl BitWriter<'_> {
    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, verdicts: u64, firsts: u64) {
        let (bits, count) = (simd.extract(verdicts, firsts), firsts.count_ones());
        self.pending |= bits << self.filled;
        if self.filled + count >= 64 {
            self.words.push(self.pending);
            self.pending = bits >> 1 >> (63 - self.filled);
        }
        self.filled = (self.filled + count) % 64;
    }

    #[inline(always)]
    fn end_vector(&mut self) {
        if self.filled > 0 {
            self.words.push(self.pending);
        }
        (self.pending, self.filled) = (0, 0);
    }
}

impl Layout {
    /// The number of words in a verdict vector.
    pub fn verdict_words(&self) -> usize {
        self.traces().div_ceil(64)
    }

    /// Appends the verdict vector of each of the consecutive `tables` to `words`.
    pub fn push_verdicts(&self, tables: &[Block], words: &mut Vec<u64>) {
        dispatch!(self.instruction_set, simd => {
            let mut writer = BitWriter { words, pending: 0, filled: 0 };
            for table in tables.chunks_exact(self.blocks()) {
                for group in &self.groups {
                    writer.push(simd, simd.top_bits(simd.load(&table[group.blocks.start])), group.firsts);
                }
                writer.end_vector();
            }
        });
    }

    /// Appends the verdict vector of `operator(a, b)`, for each of the consecutive tables `a` in
    /// `lefts` and, within that, each `b` in `rights`. No table is stored.
    pub fn push_verdicts_of(
        &self,
        operator: Operator,
        lefts: &[Block],
        rights: &[Block],
        words: &mut Vec<u64>,
    ) {
        let (lefts, rights) = (lefts.chunks_exact(self.blocks()), rights.chunks_exact(self.blocks()));
        if self.groups.len() < self.blocks() || self.is_infinite() {
            let mut table = vec![Block::default(); self.blocks()];
            for a in lefts {
                for b in rights.clone() {
                    self.apply(operator, a, b, &mut table);
                    self.push_verdicts(&table, words);
                }
            }
            return;
        }
        dispatch!(self.instruction_set, simd => {
            let mut writer = BitWriter { words, pending: 0, filled: 0 };
            specialise!(operator, operation => for a in lefts {
                for b in rights.clone() {
                    for (((group, masks), a), b) in self.groups.iter().zip(&self.masks).zip(a).zip(b) {
                        let result = operation(Lanes::new(simd, masks), simd.load(a), simd.load(b), simd.splat(0));
                        writer.push(simd, simd.top_bits(result), group.firsts);
                    }
                    writer.end_vector();
                }
            });
        });
    }
}
