//! What a context demands of its hole, and an index that finds the tables which comply.
//!
//! A goal is necessary, not sufficient: it leaves out demands of the form "at some step", and
//! everything past a trace's first 64 steps or a layout's first few groups.

use std::ops::Range;

use fearless_simd::Simd;

use super::costs::Costs;
use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::sieve::Step;
use super::vector::{Lanes, Vector, is_zero, load, store, zero};
use crate::Operator;
use crate::halt::Halt;

/// The groups that a goal covers. More rule out more, and make each context dearer.
const GOAL_GROUPS: usize = 4;
/// The demands looked up in the index. Each halves the tables that are left, at best.
const INDEXED_DEMANDS: usize = 64;

/// The steps at which a formula must hold, and those at which it must fail.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    /// For the first block of each covered group, where to fail and where to hold.
    demands: [[Block; 2]; GOAL_GROUPS],
}

impl Goal {
    /// The goal of a whole formula that makes no error.
    pub fn of_root(layout: &Layout, costs: &Costs) -> Self {
        let mut goal = Self::default();
        for ((demands, group), labels) in goal.demands.iter_mut().zip(&layout.groups).zip(&costs.groups) {
            for byte in (0..64).filter(|byte| group.firsts >> byte & 1 == 1) {
                demands[(labels.positive >> byte & 1) as usize].0[byte / 8] |= 0x80 << (byte % 8 * 8);
            }
        }
        goal
    }

    /// Writes what this goal demands of the operand under `step`, or says that none can do.
    pub fn narrow(&self, layout: &Layout, tables: &[Block], step: Step, narrowed: &mut Self) -> bool {
        let sibling = &tables[step.sibling as usize * layout.blocks()..];
        dispatch!(layout.instruction_set, simd => {
            for ((outer, inner), group) in self.demands.iter().zip(&mut narrowed.demands).zip(&layout.groups) {
                let lanes = Lanes::new(simd, &layout.masks[group.blocks.start]);
                let outer = Demands { fail: load(simd, &outer[0]), hold: load(simd, &outer[1]), unmet: zero(simd) };
                let demands = outer.through(lanes, step, load(simd, &sibling[group.blocks.start]));
                if !is_zero(simd, demands.unmet | (demands.fail & demands.hold)) {
                    return false;
                }
                *inner = [store(demands.fail), store(demands.hold)];
            }
            true
        })
    }
}

/// A goal on one block.
#[derive(Clone, Copy)]
struct Demands<S: Simd> {
    fail: Vector<S>,
    hold: Vector<S>,
    /// Demands that no operand can meet.
    unmet: Vector<S>,
}

impl<S: Simd> Demands<S> {
    #[inline(always)]
    fn negated(self) -> Self {
        Self { fail: self.hold, hold: self.fail, unmet: self.unmet }
    }

    #[inline(always)]
    fn through(self, lanes: Lanes<S>, step: Step, sibling: Vector<S>) -> Self {
        let Self { fail, hold, unmet } = self;
        let (left, opposite) = (step.hole_is_left, sibling ^ lanes.valid);
        match step.operator {
            Operator::True | Operator::False => unreachable!("a constant has no operand"),
            Operator::Not => self.negated(),
            Operator::And => self.under_and(sibling),
            Operator::Or => self.negated().under_and(opposite).negated(),
            Operator::Implies if left => self.negated().under_and(opposite),
            Operator::Implies => self.negated().under_and(sibling).negated(),
            Operator::Iff | Operator::Xor => {
                let flipped = (fail | hold) & if step.operator == Operator::Iff { opposite } else { sibling };
                Self { fail: fail ^ flipped, hold: hold ^ flipped, unmet }
            }
            Operator::StrongNext => self.under_next(lanes),
            Operator::WeakNext => self.negated().under_next(lanes).negated(),
            Operator::Eventually => self.under_until(lanes, lanes.valid, false, true),
            Operator::Always => self.negated().under_until(lanes, lanes.valid, false, true).negated(),
            Operator::Until | Operator::WeakUntil => {
                self.under_until(lanes, sibling, left, step.operator == Operator::Until)
            }
            Operator::Release | Operator::StrongRelease => self
                .negated()
                .under_until(lanes, opposite, left, step.operator == Operator::Release)
                .negated(),
        }
    }

    #[inline(always)]
    fn under_and(self, sibling: Vector<S>) -> Self {
        Self { fail: self.fail & sibling, hold: self.hold, unmet: self.hold & !sibling }
    }

    #[inline(always)]
    fn under_next(self, lanes: Lanes<S>) -> Self {
        Self {
            fail: (self.fail & lanes.has_next) >> 1,
            hold: (self.hold & lanes.has_next) >> 1,
            unmet: self.hold & !lanes.has_next,
        }
    }

    #[inline(always)]
    fn under_until(self, lanes: Lanes<S>, sibling: Vector<S>, hole_is_left: bool, strong: bool) -> Self {
        let last = lanes.valid ^ lanes.has_next;
        let (strong_last, weak_last) =
            if strong { (last, zero(lanes.simd)) } else { (zero(lanes.simd), last) };
        if hole_is_left {
            let hold = reach(self.hold, !sibling & lanes.has_next) & !sibling;
            let settled_next = ((sibling + sibling) & lanes.has_next) | weak_last;
            Self { fail: self.fail & settled_next, hold, unmet: (self.fail & sibling) | (hold & strong_last) }
        } else {
            let fail = reach(self.fail, sibling & lanes.has_next);
            Self { fail, hold: self.hold & (!sibling | strong_last), unmet: fail & sibling & weak_last }
        }
    }
}

/// The steps reached from `from` by moving on from every step that is `open`. Carries run the
/// other way, so this doubles its stride instead.
#[inline(always)]
fn reach<S: Simd>(mut from: Vector<S>, mut open: Vector<S>) -> Vector<S> {
    for stride in [1, 2, 4, 8, 16, 32] {
        from |= (from & open) >> stride;
        open &= open << stride;
    }
    from
}

/// Some consecutive tables, transposed: for each bit that goals cover, the tables that have it.
#[derive(Debug)]
pub struct BitIndex {
    ids: Range<u32>,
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
    pub fn new(layout: &Layout, tables: &[Block], ids: Range<u32>, halt: &Halt) -> Option<Self> {
        let groups = &layout.groups[..layout.groups().min(GOAL_GROUPS)];
        let bits = groups.len() * 512;
        let mut rows = Vec::with_capacity(ids.len().div_ceil(512) * bits);
        dispatch!(layout.instruction_set, simd => {
            let mut square = [zero(simd); 64];
            for (batch, first) in ids.clone().step_by(64).enumerate() {
                if batch % 8 == 0 {
                    if halt.is_due() {
                        return None;
                    }
                    rows.resize(rows.len() + bits, Block::default());
                }
                for (covered, group) in groups.iter().enumerate() {
                    for (id, row) in (first..).zip(&mut square) {
                        let block = id as usize * layout.blocks() + group.blocks.start;
                        *row = if id < ids.end { load(simd, &tables[block]) } else { zero(simd) };
                    }
                    transpose(simd, &mut square);
                    let rows = &mut rows[batch / 8 * bits + covered * 512..][..512];
                    for (bit, row) in square.iter().enumerate() {
                        for (word, having) in store(*row).0.into_iter().enumerate() {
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
    pub fn find(&self, layout: &Layout, goal: &Goal, found: &mut Vec<u32>) -> u64 {
        dispatch!(layout.instruction_set, simd => {
            let mut picked = [(0, 0); INDEXED_DEMANDS];
            let count = pick_demands(&goal.demands[..self.bits / 512], &mut picked);
            let mut work = 2 * count as u64;
            for (rows, first) in self.rows.chunks_exact(self.bits).zip(self.ids.clone().step_by(512)) {
                let mut alive = !zero(simd);
                for run in picked[..count].chunks(16) {
                    for &(bit, flip) in run {
                        alive &= load(simd, &rows[bit]) ^ simd.splat_u64x8(flip);
                    }
                    work += run.len() as u64;
                    if is_zero(simd, alive) {
                        break;
                    }
                }
                if is_zero(simd, alive) {
                    continue;
                }
                for (mut word, first) in store(alive).0.into_iter().zip((first..self.ids.end).step_by(64)) {
                    word &= u64::MAX >> (first + 64).saturating_sub(self.ids.end);
                    while word != 0 {
                        found.push(first + word.trailing_zeros());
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
            let swapped =
                ((square[row] >> stride as u32) ^ square[row + stride]) & simd.splat_u64x8(low_half);
            square[row] ^= swapped << stride as u32;
            square[row + stride] ^= swapped;
        }
    }
}
