//! The cost of the chosen elements that a row holds, by population counts that can stop early.

use std::collections::BTreeMap;

use fearless_simd::{Level, dispatch};

use crate::score::{Term, digit_masks};
use crate::{Problem, bits};

/// Words counted at once: a cache line.
const BLOCK_WORDS: usize = 8;

/// A block with fewer words in use than this is counted word by word.
const DENSE_BLOCK_WORDS: usize = 3;

/// The costs of a problem as a sum of rows, each with a factor.
#[derive(Debug)]
pub(super) struct CostPlanes(Vec<(u64, Vec<u64>)>);

impl CostPlanes {
    /// For each class, a plane for its least cost, and one for each binary
    /// digit of the excess. Weighting a class thus adds no plane.
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let Some(costs) = problem.costs else {
            return Self(vec![(1, problem.elements())]);
        };
        let mut planes: Vec<(u64, Vec<u64>)> = Vec::new();
        for class in [problem.positives(), problem.negatives()] {
            let least: u32 = bits::elements(class).map(|e| costs[e]).min().unwrap_or(1);
            let in_steps: bool = least > 1 && bits::elements(class).all(|e| costs[e].is_multiple_of(least));
            let step: u32 = if in_steps { least } else { 1 };
            let mut digits = BTreeMap::<u64, Vec<u64>>::new();
            for (word, (&members, costs)) in class.iter().zip(costs.chunks(bits::WORD_BITS)).enumerate() {
                let mut excess = [0_u32; bits::WORD_BITS];
                for bit in bits::ones(members) {
                    excess[bit] = if in_steps { costs[bit] / step - 1 } else { costs[bit] - least };
                }
                for (worth, mask) in digit_masks(&excess) {
                    digits.entry(worth * u64::from(step)).or_insert_with(|| vec![0; class.len()])[word] =
                        mask;
                }
            }
            planes.push((least.into(), class.to_vec()));
            planes.extend(digits);
        }
        Self(planes)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The total cost of `elements`.
    pub(super) fn cost(&self, elements: &[u64]) -> u64 {
        self.common_cost(elements, elements)
    }

    /// The total cost of the elements in both rows.
    pub(super) fn common_cost(&self, first: &[u64], second: &[u64]) -> u64 {
        dispatch!(Level::new(), _ => {
            let mut cost: u64 = 0;
            for (factor, plane) in &self.0 {
                let mut count: u64 = 0;
                for ((plane, first), second) in plane.iter().zip(first).zip(second) {
                    count += u64::from((plane & first & second).count_ones());
                }
                cost += factor * count;
            }
            cost
        })
    }
}

#[derive(Debug)]
struct Block {
    elements: [u64; BLOCK_WORDS],
    first_word: usize,
    cost: u64,
}

/// Some elements, laid out to be counted against many rows. Words without any are never read.
#[derive(Debug)]
pub(super) struct Tally {
    blocks: Vec<Block>,
    terms: Vec<Term>,
}

impl Tally {
    pub(super) fn new(planes: &CostPlanes, elements: &[u64]) -> Self {
        let (mut blocks, mut terms) = (Vec::new(), Vec::new());
        for &(cost, ref plane) in &planes.0 {
            let mut left: Vec<u64> = bits::intersection(plane, elements);
            for word in 0..left.len() {
                if left[word] == 0 {
                    continue;
                }
                // The last block reaches back, over words already taken, to stay within the row.
                let first_word: usize = word.min(left.len().saturating_sub(BLOCK_WORDS));
                match left[first_word..].first_chunk_mut::<BLOCK_WORDS>() {
                    Some(block) if block.iter().filter(|&&bits| bits != 0).count() >= DENSE_BLOCK_WORDS => {
                        blocks.push(Block { elements: std::mem::take(block), first_word, cost });
                    }
                    _ => terms.push(Term { word, elements: std::mem::take(&mut left[word]), cost }),
                }
            }
        }
        Self { blocks, terms }
    }

    /// The cost of the elements in `row ^ invert`, or anything from `limit` up if it is that much.
    /// Adds what the count took to `work`.
    #[inline(always)]
    pub(super) fn cost(&self, row: &[u64], invert: u64, limit: u64, work: &mut u64) -> u64 {
        let mut cost: u64 = 0;
        for block in &self.blocks {
            let words: &[u64] = &row[block.first_word..][..BLOCK_WORDS];
            let mut count: u64 = 0;
            #[expect(
                clippy::needless_range_loop,
                reason = "this unrolls even without link-time optimisation"
            )]
            for word in 0..BLOCK_WORDS {
                count += u64::from(((words[word] ^ invert) & block.elements[word]).count_ones());
            }
            cost += block.cost * count;
            *work += BLOCK_WORDS as u64;
            if cost >= limit {
                return cost;
            }
        }
        for term in &self.terms {
            cost += term.cost * u64::from(((row[term.word] ^ invert) & term.elements).count_ones());
        }
        *work += self.terms.len() as u64;
        cost
    }
}
