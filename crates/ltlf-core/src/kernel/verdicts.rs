//! Collapsing tables to verdict vectors: one bit for each trace, in the layout's order.

use fearless_simd::Simd;

use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::vector::{Lanes, load, specialise, top_bits, zero};
use crate::Operator;

/// The bits of `word` that `mask` selects, moved together at the low end.
#[inline(always)]
fn extract<S: Simd>(simd: S, word: u64, mut mask: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2() {
        fearless_simd::kernel!(
            #[inline(always)]
            fn pext(_avx2: Avx2, word: u64, mask: u64) -> u64 {
                std::arch::x86_64::_pext_u64(word, mask)
            }
        );
        return pext(avx2, word, mask);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = simd;
    let mut packed = 0;
    for place in 0..mask.count_ones() {
        packed |= (word >> mask.trailing_zeros() & 1) << place;
        mask &= mask - 1;
    }
    packed
}

/// Packs runs of bits into words.
struct BitWriter<'a> {
    words: &'a mut Vec<u64>,
    pending: u64,
    filled: u32,
}

impl BitWriter<'_> {
    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, verdicts: u64, firsts: u64) {
        let (bits, count) = (extract(simd, verdicts, firsts), firsts.count_ones());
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
                    writer.push(simd, top_bits(simd, load(simd, &table[group.blocks.start])), group.firsts);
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
        if self.groups.len() < self.blocks() {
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
                        let result = operation(Lanes::new(simd, masks), load(simd, a), load(simd, b), zero(simd));
                        writer.push(simd, top_bits(simd, result), group.firsts);
                    }
                    writer.end_vector();
                }
            });
        });
    }
}
