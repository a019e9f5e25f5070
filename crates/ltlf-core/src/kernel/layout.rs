//! Where each step of each trace lies in a table.
//!
//! A trace of up to 64 steps takes a lane of as many bytes as it needs inside one word, with its
//! first step in the lane's top bit and zeros below its last. Longer traces take one word in each
//! of several consecutive blocks, eight traces side by side. The lanes of lassos are equally wide within a
//! block, so that one shift moves a bit from the top of each to its bottom.

use std::ops::Range;

use super::lasso::Loops;
use crate::{InstructionSet, Trace};

/// 512 bits of a table: one cache line, and one vector or two or four.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, align(64))]
pub struct Block(pub [u64; 8]);

/// What the kernels must know about the lanes of one block.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Masks {
    /// The bits that are steps.
    pub(super) valid: Block,
    /// The steps that are not the last of their trace.
    pub(super) has_next: Block,
    /// The steps that are not the top bit of their lane.
    pub(super) body: Block,
}

/// Blocks that hold some traces whole: one block, unless the traces are longer than 64 steps.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub(super) blocks: Range<usize>,
    /// One bit for each byte of the first block: set where the byte's top bit is a first step.
    pub(super) firsts: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lane {
    group: usize,
    /// The byte of the group's first block whose top bit is the first step.
    top_byte: usize,
    len: usize,
    loop_start: Option<usize>,
}

/// The arrangement of some traces, known by their index, in tables.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(super) instruction_set: InstructionSet,
    pub(super) masks: Vec<Masks>,
    pub(super) groups: Vec<Group>,
    /// The loops of each group, if the traces are lassos.
    pub(super) loops: Vec<Loops>,
    pub(crate) lanes: Vec<Lane>,
    order: Vec<usize>,
    shortest: usize,
}

/// A word with its first `count` bits set, or all 64.
fn top_bits(count: usize) -> u64 {
    !u64::MAX.checked_shr(count.min(64) as u32).unwrap_or(0)
}

impl Layout {
    /// Arranges `traces`, of which none is empty, and all or none are lassos. Shorter traces come first,
    /// and those with lanes of one width keep their order.
    pub fn new<'a>(traces: impl IntoIterator<Item = &'a Trace>, instruction_set: InstructionSet) -> Self {
        let lane =
            |trace: &Trace| Lane { len: trace.len(), loop_start: trace.loop_start(), ..Lane::default() };
        let lanes: Vec<Lane> = traces.into_iter().map(lane).collect();
        let lengths: Vec<usize> = lanes.iter().map(|lane| lane.len).collect();
        let is_infinite = lanes.first().is_some_and(|lane| lane.loop_start.is_some());
        let mut order: Vec<usize> = (0..lengths.len()).collect();
        let bytes = |trace: usize| match lengths[trace] {
            len @ ..=64 if is_infinite => len.div_ceil(8).next_power_of_two(),
            len @ ..=64 => len.div_ceil(8),
            len => len.next_multiple_of(64) / 8,
        };
        order.sort_by_key(|&trace| bytes(trace));
        let (short, long) = order.split_at(order.partition_point(|&trace| lengths[trace] <= 64));
        let mut layout = Self {
            instruction_set,
            masks: Vec::new(),
            groups: Vec::new(),
            loops: Vec::new(),
            lanes,
            order: Vec::new(),
            shortest: lengths.iter().copied().min().unwrap_or(0),
        };

        let mut used: usize = 64;
        for (place, &trace) in short.iter().enumerate() {
            if used % 8 + bytes(trace) > 8 {
                used = used.next_multiple_of(8);
            }
            if used == 64 || (is_infinite && bytes(trace) != bytes(short[place - 1])) {
                layout.open_group(1);
                used = 0;
            }
            used += bytes(trace);
            layout.place(trace, used - 1, lengths[trace]);
        }
        // A group is as long as its longest trace, so the incomplete one gets the shortest.
        for traces in long.rchunks(8).rev() {
            layout.open_group(bytes(traces[traces.len() - 1]) / 8);
            for (word, &trace) in traces.iter().enumerate() {
                layout.place(trace, word * 8 + 7, lengths[trace]);
            }
        }
        if layout.groups.is_empty() {
            // Tables are found by multiplying with their length, which therefore is never 0.
            layout.open_group(1);
        }
        if is_infinite {
            layout.loops.resize(layout.groups.len(), Loops::default());
            for &trace in &order {
                let (Lane { group, len, loop_start, .. }, (_, word, shift)) =
                    (layout.lanes[trace], layout.locate(trace));
                layout.loops[group].add(word, shift, 8 * bytes(trace), len, loop_start.unwrap_or_default());
            }
        }
        layout.order = order;
        layout
    }

    fn open_group(&mut self, blocks: usize) {
        let blocks = self.masks.len()..self.masks.len() + blocks;
        self.masks.resize(blocks.end, Masks::default());
        self.groups.push(Group { blocks, firsts: 0 });
    }

    fn place(&mut self, trace: usize, top_byte: usize, len: usize) {
        let group = self.groups.len() - 1;
        self.lanes[trace] = Lane { group, top_byte, ..self.lanes[trace] };
        self.groups[group].firsts |= 1 << top_byte;
        let (first_block, word, shift) = self.locate(trace);
        let top_bits = |count: usize| top_bits(count) >> shift;
        for (block, before) in (0..len).step_by(64).enumerate() {
            let masks = &mut self.masks[first_block + block];
            masks.valid.0[word] |= top_bits(len - before);
            masks.has_next.0[word] |= top_bits(len - before - 1);
            masks.body.0[word] |= top_bits(len - before) ^ top_bits(1);
        }
    }

    /// The first block of a trace, its word in each block, and its distance from that word's top.
    #[inline]
    fn locate(&self, trace: usize) -> (usize, usize, usize) {
        let Lane { group, top_byte, .. } = self.lanes[trace];
        (self.groups[group].blocks.start, top_byte / 8, 56 - top_byte % 8 * 8)
    }

    /// The instruction set that the kernels run on.
    pub fn instruction_set(&self) -> InstructionSet {
        self.instruction_set
    }

    /// Whether the traces are lassos.
    #[inline]
    pub fn is_infinite(&self) -> bool {
        !self.loops.is_empty()
    }

    /// The number of blocks in a table.
    #[inline]
    pub fn blocks(&self) -> usize {
        self.masks.len()
    }

    /// The number of groups. A kernel can stop early only between two of them.
    #[inline]
    pub fn groups(&self) -> usize {
        self.groups.len()
    }

    /// The number of traces.
    pub fn traces(&self) -> usize {
        self.lanes.len()
    }

    /// The number of steps of a trace.
    pub fn len_of(&self, trace: usize) -> usize {
        self.lanes[trace].len
    }

    /// The number of steps of the shortest trace.
    #[inline]
    pub fn shortest(&self) -> usize {
        self.shortest
    }

    /// The trace that each bit of a verdict vector speaks of.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// A trace's group, and its bit in that group's verdict word.
    pub(super) fn verdict_bit(&self, trace: usize) -> (usize, u64) {
        (self.lanes[trace].group, 1 << self.lanes[trace].top_byte)
    }

    /// The value in `table` at one step of one trace.
    pub fn get(&self, table: &[Block], trace: usize, step: usize) -> bool {
        let (block, word, shift) = self.locate(trace);
        table[block + step / 64].0[word] >> (63 - shift - step % 64) & 1 == 1
    }

    /// The values in `table` at from 1 to 64 `steps` of one trace, the last in the lowest bit.
    #[inline]
    pub fn get_run(&self, table: &[Block], trace: usize, steps: Range<usize>) -> u64 {
        let (block, word, shift) = self.locate(trace);
        let [high, low] =
            [steps.start, steps.end - 1].map(|step| u128::from(table[block + step / 64].0[word]));
        ((high << 64 | low) << (shift + steps.start % 64) >> (128 - steps.len())) as u64
    }

    /// Makes `table` hold at some `steps` of one trace.
    pub fn set_run(&self, table: &mut [Block], trace: usize, steps: Range<usize>) {
        let (block, word, shift) = self.locate(trace);
        for index in steps.start / 64..steps.end.div_ceil(64) {
            let [from, to] = [steps.start, steps.end].map(|step| top_bits(step.saturating_sub(64 * index)));
            table[block + index].0[word] |= (to & !from) >> shift;
        }
    }

    /// Writes the table of `proposition`, given at least the traces in which it holds, with their indices.
    pub fn load<'a>(
        &self,
        proposition: usize,
        traces: impl Iterator<Item = (usize, &'a Trace)>,
        table: &mut [Block],
    ) {
        table.fill(Block::default());
        for (index, trace) in traces {
            let (first_block, word, shift) = self.locate(index);
            let column = trace.column(proposition).unwrap_or_default();
            for (block, &bits) in table[first_block..].iter_mut().zip(column) {
                block.0[word] |= bits >> shift;
            }
        }
    }
}
