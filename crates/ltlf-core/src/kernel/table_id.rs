//! Names for the tables that lie end to end in one slice.

use std::ops::{Add, Range};

/// The place of a table among others. It also names the formula that the table belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TableId(u32);

impl TableId {
    /// The first table. It also stands in for the operands that an operator ignores.
    pub const FIRST: Self = Self(0);

    /// The table at `index`. Whoever stores tables keeps their number within `u32`.
    #[inline(always)]
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// The number of tables before this one.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// This table and those after it, up to but not including `end`.
    #[inline(always)]
    pub fn up_to(self, end: Self) -> TableIds {
        TableIds(self.0..end.0)
    }

    /// This table alone.
    #[inline(always)]
    pub fn alone(self) -> TableIds {
        self.up_to(self + 1)
    }
}

impl Add<usize> for TableId {
    type Output = Self;

    #[inline(always)]
    fn add(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

/// Consecutive tables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableIds(Range<u32>);

impl TableIds {
    /// The first one, if there is any.
    #[inline(always)]
    pub fn start(&self) -> TableId {
        TableId(self.0.start)
    }

    /// The one after the last.
    #[inline(always)]
    pub fn end(&self) -> TableId {
        TableId(self.0.end)
    }

    /// Whether there is none.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The chunk at `index`, when these are cut into chunks of `width`.
    #[inline(always)]
    pub fn chunk(&self, width: usize, index: usize) -> Self {
        let start = self.start() + width * index;
        start.up_to(start + width.min(self.end().index() - start.index()))
    }

    /// These, cut into chunks of `width`, of which the last may be shorter.
    pub fn chunks(self, width: usize) -> impl Iterator<Item = Self> {
        (0..self.len().div_ceil(width)).map(move |index| self.chunk(width, index))
    }
}

impl Iterator for TableIds {
    type Item = TableId;

    #[inline(always)]
    fn next(&mut self) -> Option<TableId> {
        self.0.next().map(TableId)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for TableIds {}
