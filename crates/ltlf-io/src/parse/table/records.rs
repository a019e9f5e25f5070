//! Rows whose cells come with their names, as those of JSON and of log lines do. The columns are known only once all
//! rows are, so the cells wait here.

use super::rows::Row;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::limits;
use crate::names::{Names, folded};

/// The table may be this many times as large as its text. Records that share no keys would be quadratic.
const MAX_GROWTH: usize = 16;
/// Below this many bytes any growth is harmless.
const FREE_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(crate) struct Records {
    names: Names,
    /// The column after the one that was last asked for.
    next_column: usize,
    /// Once the columns are settled: those that no record had by then, by their folded names.
    awaited: Option<Vec<(String, usize)>>,
    /// For each column, the number from 1 of the last row that had it.
    last_rows: Vec<usize>,
    /// The columns whose values belong to a record around the rows.
    pub(crate) inherited: foldhash::HashSet<usize>,
    /// The values, one after the other, and the column and the length of each.
    values: String,
    cells: Vec<(u32, u32)>,
    /// Where each row starts in its text, and the number of its cells.
    rows: Vec<(usize, usize)>,
}

impl Records {
    pub(crate) fn names(&self) -> &[String] {
        self.names.as_slice()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The column of the key `name`, which is at `at`. A new key gets one, unless the columns are settled.
    #[inline(always)]
    pub(crate) fn column(&mut self, name: &str, at: usize) -> Result<Option<usize>> {
        // Most records have their keys in the order of the first, which spares a look-up.
        let next: usize = if self.next_column < self.names().len() { self.next_column } else { 0 };
        let column: Option<usize> = if self.names().get(next).is_some_and(|known| known == name) {
            Some(next)
        } else {
            self.look_up(name, at)?
        };
        self.next_column = column.map_or(next, |column| column + 1);
        Ok(column)
    }

    fn look_up(&mut self, name: &str, at: usize) -> Result<Option<usize>> {
        let Some(awaited) = &self.awaited else {
            let column: usize = self.names.index(name) as usize;
            return limits::COLUMNS.check_at(column + 1, at).map(|()| Some(column));
        };
        let is_awaited = |(wanted, _): &&(String, usize)| *wanted == folded(name);
        Ok(self.names.find(name).or_else(|| awaited.iter().find(is_awaited).map(|&(_, column)| column)))
    }

    /// Fixes the columns, as a stream must. Each of `wanted` gets one, since later records may have it.
    pub(crate) fn settle<'a>(&mut self, wanted: impl Iterator<Item = &'a str>) {
        let mut awaited: Vec<(String, usize)> = Vec::new();
        for name in wanted {
            if self.names().iter().all(|key| folded(key) != folded(name)) {
                awaited.push((folded(name), self.names.index(name) as usize));
            }
        }
        self.awaited = Some(awaited);
    }

    /// Adds the row that starts at `at` in `text`.
    #[inline]
    pub(crate) fn push<'a>(
        &mut self,
        cells: impl Iterator<Item = (usize, &'a str)>,
        text: &str,
        at: usize,
    ) -> Result<()> {
        let (before, number): (usize, usize) = (self.cells.len(), self.rows.len() + 1);
        self.cells
            .try_reserve(cells.size_hint().0)
            .map_err(|_| limits::out_of_memory(number, "records").at(at))?;
        self.last_rows.resize(self.names.as_slice().len(), 0);
        for (column, value) in cells {
            if std::mem::replace(&mut self.last_rows[column], number) == number {
                return Err(ReadError::malformed(
                    at,
                    format!("the record has {} twice", Quoted(&self.names()[column])),
                ));
            }
            let has_room: bool = self.values.capacity() - self.values.len() >= value.len()
                || self.values.try_reserve(value.len()).is_ok();
            let length: Option<u32> = u32::try_from(value.len()).ok().filter(|_| has_room);
            self.cells.push((
                column as u32,
                length.ok_or_else(|| limits::out_of_memory(number, "records").at(at))?,
            ));
            self.values.push_str(value);
        }
        self.rows.push((at, self.cells.len() - before));
        if self.values.len() + number.saturating_mul(self.last_rows.len())
            > FREE_BYTES.max(MAX_GROWTH * text.len())
        {
            let cause: String =
                format!("as a table, the records are past the limit of {MAX_GROWTH} times their size");
            return Err(ReadError::new(ErrorKind::Limit, cause).at(at));
        }
        Ok(())
    }

    /// Forgets the rows, and keeps the columns.
    pub(crate) fn clear(&mut self) {
        self.last_rows.clear();
        self.values.clear();
        self.cells.clear();
        self.rows.clear();
    }

    pub(crate) fn rows(&self) -> RecordRows<'_> {
        RecordRows {
            rows: self.rows.iter(),
            cells: self.cells.iter(),
            values: &self.values,
            row: vec![""; self.names().len()],
        }
    }
}

/// Reads the rows that are not blank.
pub(crate) struct RecordRows<'a> {
    rows: std::slice::Iter<'a, (usize, usize)>,
    cells: std::slice::Iter<'a, (u32, u32)>,
    values: &'a str,
    row: Vec<&'a str>,
}

impl RecordRows<'_> {
    /// False at the end.
    pub(crate) fn read(&mut self, row: &mut Row) -> bool {
        for &(start, count) in self.rows.by_ref() {
            self.row.fill("");
            for &(column, length) in self.cells.by_ref().take(count) {
                (self.row[column as usize], self.values) = self.values.split_at(length as usize);
            }
            row.fill(self.row.iter().copied(), start);
            if !row.is_blank() {
                return true;
            }
        }
        false
    }
}
