//! Collapsing tables to verdict vectors: one bit for each trace, in the layout's order.

use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::vector::Simd;

impl Layout {
    /// The number of words in a verdict vector.
    pub fn verdict_words(&self) -> usize {
        self.traces().div_ceil(64)
    }

    /// Appends the verdict vector of each of the consecutive `tables` to `words`.
    pub fn push_verdicts(&self, tables: &[Block], words: &mut Vec<u64>) {
        let (blocks, width, start) = (self.blocks(), self.verdict_words(), words.len());
        let count = tables.len() / blocks;
        words.resize(start + count * width, 0);
        let words = &mut words[start..];
        dispatch!(self.instruction_set, simd => {
            // A group's verdicts go to the same place in every vector, so the inner loops have no branch.
            let mut filled = 0;
            for group in self.groups.iter().filter(|group| group.firsts != 0) {
                let (word, shift, traces) = (filled / 64, filled % 64, group.firsts.count_ones() as usize);
                let straddles = shift + traces > 64;
                for index in 0..count {
                    let block = simd.load(&tables[index * blocks + group.blocks.start]);
                    let verdicts = simd.extract(simd.top_bits(block), group.firsts);
                    words[index * width + word] |= verdicts << shift;
                    if straddles {
                        words[index * width + word + 1] = verdicts >> (64 - shift);
                    }
                }
                filled += traces;
            }
        });
    }
}
