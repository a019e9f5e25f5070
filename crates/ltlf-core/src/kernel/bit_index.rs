//! An index that finds the tables which meet a [`Goal`], 512 to an instruction.
//!
//! Tables are stored transposed: one row for each step of each trace, with one bit for each table.
//! A demand to hold is then a row, and one to fail its complement. Units are intersected, and a clause is a union.
#![allow(clippy::assign_op_pattern, reason = "vectors have only the operators that make a new one")]

use super::goal::{GOAL_GROUPS, Goal, GroupGoal};
use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::table_id::{TableId, TableIds};
use super::vector::{Simd, Vector, Words};
use crate::halt::Halt;

/// The rows looked up for units, and those for clauses, among few tables. Each halves the tables that are
/// left, at best, and picking one takes longer than reading it.
const FEWEST_ROWS: usize = 24;
/// For each so many tables, one more unit is looked up, and two more rows of clauses.
const TABLES_PER_UNIT: usize = 256;
const MOST_UNITS: usize = 64;
const CLAUSE_ROWS: usize = 96;
/// The units read between two looks at whether any table is left.
const UNITS_PER_LOOK: usize = 12;

/// The blocks of a row that are read together.
const TILE: usize = 4;

/// Twice the number of a row, and one more if its complement is meant.
type Literal = u16;

/// Some consecutive tables, transposed: for each bit that goals cover, the tables that have it.
#[derive(Debug)]
pub struct BitIndex {
    ids: TableIds,
    /// For each bit, one block for each 512 tables.
    rows: Vec<Block>,
}

impl BitIndex {
    /// The bytes that the index takes for each table.
    pub fn bytes_per_table(layout: &Layout) -> usize {
        layout.groups().min(GOAL_GROUPS) * size_of::<Block>()
    }

    /// Indexes the tables `ids` of `tables`, unless `halt` comes first.
    pub fn new(layout: &Layout, tables: &[Block], ids: TableIds, halt: &Halt) -> Option<Self> {
        let groups = &layout.groups[..layout.groups().min(GOAL_GROUPS)];
        let width = ids.len().div_ceil(512);
        let mut rows = vec![Block::default(); groups.len() * 512 * width];
        dispatch!(layout.instruction_set, simd => {
            let mut square = [simd.splat(0); 64];
            for (batch, members) in ids.clone().chunks(64).enumerate() {
                if batch % 8 == 0 && halt.is_due() {
                    return None;
                }
                for (covered, group) in groups.iter().enumerate() {
                    for (id, row) in (members.start().index()..).zip(&mut square) {
                        let block = id * layout.blocks() + group.blocks.start;
                        *row = if id < ids.end().index() { simd.load(&tables[block]) } else { simd.splat(0) };
                    }
                    transpose(simd, &mut square);
                    for (bit, row) in square.iter().enumerate() {
                        for (word, having) in Words::to_block(*row).0.into_iter().enumerate() {
                            rows[(covered * 512 + word * 64 + bit) * width + batch / 8].0[batch % 8] = having;
                        }
                    }
                }
            }
            Some(())
        })?;
        Some(Self { ids, rows })
    }

    /// Appends the tables among `ids` that may meet `goal` to `found`, in ascending order; none that does is
    /// left out, unless over `most` are found. Returns the number of block operations done.
    pub fn find(
        &self,
        layout: &Layout,
        goal: &Goal,
        (ids, most): (TableIds, usize),
        found: &mut Vec<TableId>,
    ) -> u64 {
        debug_assert!(self.ids.start() <= ids.start() && ids.end() <= self.ids.end());
        let (start, end) = (ids.start().index(), ids.end().index());
        let (base, width) = (self.ids.start().index(), self.ids.len().div_ceil(512));
        dispatch!(layout.instruction_set, simd => {
            let query = Query::new(layout, goal, ids.len());
            let mut work = 2 * query.rows() as u64;
            let mut column = (start - base) / 512;
            while base + 512 * column < end && found.len() <= most {
                // Neighbouring blocks of a row come from memory together.
                let mut alive = [Block::default(); TILE];
                let count = if base + 512 * (column + TILE - 1) < end {
                    alive = query.run::<_, TILE>(simd, (&self.rows[column..], width), &mut work);
                    TILE
                } else {
                    [alive[0]] = query.run::<_, 1>(simd, (&self.rows[column..], width), &mut work);
                    1
                };
                for (alive, first) in alive[..count].iter().zip((base + 512 * column..).step_by(512)) {
                    if found.len() > most || simd.is_zero(simd.load(alive)) {
                        continue;
                    }
                    for (mut word, first) in alive.0.into_iter().zip((first..end).step_by(64)) {
                        word &= u64::MAX >> (first + 64).saturating_sub(end);
                        word &= u64::MAX.unbounded_shl(start.saturating_sub(first) as u32);
                        while word != 0 {
                            found.push(TableId::at(first + word.trailing_zeros() as usize));
                            word &= word - 1;
                        }
                    }
                }
                column += count;
            }
            work + 2 * found.len() as u64
        })
    }
}

/// The part of a goal that is looked up.
struct Query {
    /// The units, and then the literals of each clause.
    literals: [Literal; MOST_UNITS + CLAUSE_ROWS + 64],
    units: usize,
    /// Where each clause ends.
    ends: [u8; CLAUSE_ROWS],
    clauses: usize,
}

impl Query {
    #[inline(always)]
    fn new(layout: &Layout, goal: &Goal, tables: usize) -> Self {
        let mut query = Self { literals: [0; _], units: 0, ends: [0; _], clauses: 0 };
        let goal = &goal.groups[..layout.groups().min(GOAL_GROUPS)];
        query.pick_units(goal, (FEWEST_ROWS + tables / TABLES_PER_UNIT).min(MOST_UNITS));
        query.pick_clauses(layout, goal, (FEWEST_ROWS + 2 * tables / TABLES_PER_UNIT).min(CLAUSE_ROWS));
        query
    }

    fn rows(&self) -> usize {
        self.ends[..self.clauses].last().map_or(self.units, |&end| end.into())
    }

    /// The tables that pass, among those of the first `BLOCKS` blocks of `rows`, which are `width` apart.
    #[inline(always)]
    fn run<S: Simd, const BLOCKS: usize>(
        &self,
        simd: S,
        (rows, width): (&[Block], usize),
        work: &mut u64,
    ) -> [Block; BLOCKS] {
        let mut alive = [!simd.splat(0); BLOCKS];
        for units in self.literals[..self.units].chunks(UNITS_PER_LOOK) {
            for &literal in units {
                let meeting = meeting::<S, BLOCKS>(simd, (rows, width), literal);
                for block in 0..BLOCKS {
                    alive[block] = alive[block] & meeting[block];
                }
            }
            *work += (BLOCKS * units.len()) as u64;
            if is_empty(simd, alive) {
                return [Block::default(); BLOCKS];
            }
        }
        let mut from = self.units;
        for &to in &self.ends[..self.clauses] {
            let mut met = [simd.splat(0); BLOCKS];
            for &literal in &self.literals[from..to.into()] {
                let meeting = meeting::<S, BLOCKS>(simd, (rows, width), literal);
                for block in 0..BLOCKS {
                    met[block] = met[block] | meeting[block];
                }
            }
            for block in 0..BLOCKS {
                alive[block] = alive[block] & met[block];
            }
            *work += (BLOCKS * (usize::from(to) - from)) as u64;
            if is_empty(simd, alive) {
                break;
            }
            from = to.into();
        }
        let mut blocks = [Block::default(); BLOCKS];
        for block in 0..BLOCKS {
            blocks[block] = alive[block].to_block();
        }
        blocks
    }

    /// Neighbouring steps tend to agree, so this takes one unit from each word in turn. It prefers the ends of
    /// traces: formulas such as `F a` and `G a` are constant elsewhere.
    #[inline(always)]
    fn pick_units(&mut self, goal: &[GroupGoal], most: usize) {
        let (mut left, mut fails) = ([0; GOAL_GROUPS * 8], [0; GOAL_GROUPS * 8]);
        let mut live = 0_u32;
        for word in 0..goal.len() * 8 {
            fails[word] = goal[word / 8].units[0].0[word % 8];
            left[word] = fails[word] | goal[word / 8].units[1].0[word % 8];
            live |= u32::from(left[word] != 0) << word;
        }
        let (mut count, mut turn) = (0, 0_u32);
        while live != 0 && count < most {
            let mut words = live;
            // The search starts from a bottom bit of a lane, and from a far one at each turn.
            let from = turn.reverse_bits() >> 26;
            while words != 0 && count < most {
                let word = words.trailing_zeros() as usize % left.len();
                words &= words - 1;
                let bit = (left[word].rotate_right(from).trailing_zeros() + from) % 64;
                left[word] ^= 1 << bit;
                live ^= u32::from(left[word] == 0) << word;
                self.literals[count] = literal(word, bit, fails[word]);
                count += 1;
            }
            turn += 1;
        }
        self.units = count;
    }

    #[inline(always)]
    fn pick_clauses(&mut self, layout: &Layout, goal: &[GroupGoal], most: usize) {
        let mut rows = self.units;
        for word in 0..goal.len() * 8 {
            let GroupGoal { clauses: [fail, hold], active, .. } = &goal[word / 8];
            let (fail, hold, mut active) = (fail.0[word % 8], hold.0[word % 8], active.0[word % 8]);
            while active != 0 {
                let top = active.trailing_zeros();
                active &= active - 1;
                let body = layout.masks[layout.groups[word / 8].blocks.start].body.0[word % 8];
                let lane = u64::MAX << (64 - (body << (63 - top) | 1 << 63).leading_ones()) >> (63 - top);
                // A step that may go either way meets the clause.
                if lane & fail & hold != 0 {
                    continue;
                }
                let mut steps = lane & (fail | hold);
                while steps != 0 {
                    self.literals[rows] = literal(word, steps.trailing_zeros(), fail);
                    steps &= steps - 1;
                    rows += 1;
                }
                self.ends[self.clauses] = rows as u8;
                self.clauses += 1;
                if (rows - self.units).max(self.clauses) >= most {
                    return;
                }
            }
        }
    }
}

/// The tables that meet `literal`, among those of the first `BLOCKS` blocks of `rows`, which are `width` apart.
#[inline(always)]
fn meeting<S: Simd, const BLOCKS: usize>(
    simd: S,
    (rows, width): (&[Block], usize),
    literal: Literal,
) -> [Vector<S>; BLOCKS] {
    let row = &rows[usize::from(literal >> 1) * width..][..BLOCKS];
    let mut tables = [simd.splat(u64::from(literal & 1).wrapping_neg()); BLOCKS];
    for block in 0..BLOCKS {
        tables[block] = tables[block] ^ simd.load(&row[block]);
    }
    tables
}

#[inline(always)]
fn is_empty<S: Simd, const BLOCKS: usize>(simd: S, tables: [Vector<S>; BLOCKS]) -> bool {
    let mut any = tables[0];
    for &block in &tables[1..] {
        any = any | block;
    }
    simd.is_zero(any)
}

#[inline(always)]
fn literal(word: usize, bit: u32, fails: u64) -> Literal {
    (word as u16 * 64 + bit as u16) << 1 | (fails >> bit & 1) as u16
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
