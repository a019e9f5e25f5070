//! The rows of a table, as trimmed cells with their place in the text.

use csv::StringRecord;

use crate::lines;

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    record: StringRecord,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Row {
    pub(crate) fn len(&self) -> usize {
        self.record.len()
    }

    /// Empty past the end of the row.
    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.record.get(column).map_or("", lines::trim)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.record.iter().map(lines::trim)
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    #[inline]
    pub(crate) fn is_blank(&self) -> bool {
        !self.record.as_slice().starts_with(|c: char| c.is_ascii_graphic()) && self.filled().next().is_none()
    }

    /// False if its first bytes already show that it differs from `other`, as those of most rows do.
    #[inline]
    pub(crate) fn may_equal(&self, other: &Self) -> bool {
        let differ = |a: &[u8], b: &[u8]| {
            a.iter()
                .zip(b)
                .take(3)
                .take_while(|(a, b)| a.is_ascii_graphic() && b.is_ascii_graphic())
                .any(|(a, b)| a != b)
        };
        !differ(self.record.as_slice().as_bytes(), other.record.as_slice().as_bytes())
    }

    /// Makes it the row of `cells`, which starts at `start`.
    pub(crate) fn fill<'a>(&mut self, cells: impl Iterator<Item = &'a str>, start: usize) {
        self.record.clear();
        self.record.extend(cells);
        self.start = start;
    }

    /// Gives a header an empty first name.
    pub(crate) fn shift_right(&mut self) {
        self.record = std::iter::once("").chain(&self.record).collect();
    }

    pub(crate) fn is_comment(&self) -> bool {
        lines::Line { text: self.cell(0), start: 0 }.is_comment()
    }
}

/// Reads the rows that are not blank.
pub(crate) struct Rows<'a> {
    reader: csv::Reader<&'a [u8]>,
    text: &'a str,
    start: usize,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(text: &'a str, start: usize, delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        Self { reader: builder.from_reader(&text.as_bytes()[start..]), text, start }
    }

    /// False at the end.
    pub(crate) fn read(&mut self, row: &mut Row) -> bool {
        loop {
            let before = self.offset();
            // The parser fails only on input errors, bad UTF-8 and uneven rows, none of which apply.
            if !self.reader.read_record(&mut row.record).unwrap_or(false) {
                return false;
            }
            if !row.is_blank() {
                let blank =
                    self.text.as_bytes()[before..].iter().take_while(|byte| matches!(byte, b'\n' | b'\r'));
                (row.start, row.end) = (before + blank.count(), self.offset());
                return true;
            }
        }
    }

    fn offset(&self) -> usize {
        self.start + self.reader.position().byte() as usize
    }
}
