//! Finds the delimiter and the header of a table, or that the text is no table.

use std::borrow::Cow;

use foldhash::HashSet;

use super::rows::{Row, Rows};
use super::{quotes, vocabulary};
use crate::names::folded;
use crate::options::Options;
use crate::{Role, labels, lines, split, time};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// Rows and bytes that layout and columns are judged on; more would only cost time.
const PREVIEW_ROWS: usize = 200;
const PREVIEW_BYTES: usize = 4 << 20;
/// Rows that may stand above the header. More would give a data row more chances to pass for one.
const TITLE_ROWS: usize = 20;
/// Columns of a table of sequences that has no usual header: an id, a label, the sequence and a
/// spare. With more, lines of comma-separated events would pass for such a table.
const BARE_COLUMNS: usize = 4;

/// How a table is laid out, with its first rows.
pub(crate) struct Layout {
    pub(super) delimiter: u8,
    pub(super) header: Option<Row>,
    names_columns: bool,
    pub(super) preview: Vec<Row>,
    /// Where the data starts, and the number of rows above it other than the header.
    pub(super) start: usize,
    pub(super) skipped: usize,
}

impl Layout {
    /// `is_table`: the caller knows that it is one, so that the best guess will do.
    pub(crate) fn recognise(text: &str, options: &Options, is_table: bool) -> Option<Self> {
        let (hint, start) = excel_hint(text).map_or((None, 0), |(delimiter, end)| (Some(delimiter), end));
        let given = options.delimiter.map(|delimiter| delimiter as u8).or(hint);
        let head = &text[..text.floor_char_boundary(start + PREVIEW_BYTES)];
        let delimiters = given.map_or(DELIMITERS.to_vec(), |delimiter| vec![delimiter]);
        let mut readings: Vec<_> = delimiters
            .iter()
            .filter(|&&delimiter| is_table || head.contains(char::from(delimiter)))
            .filter_map(|&delimiter| Self::bare(head, start, delimiter, head.len() < text.len()))
            .collect();
        // `max_by_key` takes the last of equals, and the earlier delimiter should win.
        readings.reverse();
        if options.header != Some(false) {
            let headers =
                readings.iter().enumerate().filter_map(|(at, r)| Some((at, r.named_header(options)?)));
            if let Some((at, (_, row))) = headers.max_by_key(|(_, (score, _))| *score) {
                return Some(Self { names_columns: true, ..readings.swap_remove(at).with_header(row) });
            }
        }
        let mut readings: Vec<_> = readings.into_iter().map(Self::without_title).collect();
        let is_table = is_table || hint.is_some();
        let has_header = |layout: &Self| options.header.unwrap_or_else(|| layout.starts_with_names());
        let settle = |layout: Self| if has_header(&layout) { layout.with_header(0) } else { layout };
        let even = |layout: &Self| {
            layout.width() > 1 && layout.preview.iter().all(|row| row.len() == layout.width())
        };
        // A cell of events may hold the commoner delimiters, so here the rarer one wins, unless
        // another sets a label apart.
        let fitting =
            (0..readings.len()).filter(|&at| even(&readings[at]) && readings[at].sequence_column().is_some());
        if let Some(at) = fitting.min_by_key(|&at| !readings[at].has_plain_labels()) {
            let layout = settle(readings.swap_remove(at));
            let is_id_and_sequence = layout.delimiter == b','
                && !layout.has_header()
                && layout.skipped == 0
                && layout.preview.iter().all(|row| !row.cell(1).contains(','))
                && layout.width() == 2
                && layout.sequence_column() == Some(1)
                && layout.is_distinct(0)
                && labels::plain_positive(layout.column(0)).is_none();
            return (is_table || !is_id_and_sequence).then_some(layout);
        }
        let layouts = readings.into_iter();
        let layout = layouts.max_by_key(|layout| (even(layout), layout.width()))?;
        (is_table || even(&layout) && layout.is_unlike_sequences()).then(|| settle(layout))
    }

    /// Whether the header was recognised by its names, and not merely by its looks.
    pub(crate) fn names_columns(&self) -> bool {
        self.names_columns
    }

    pub(super) fn has_header(&self) -> bool {
        self.header.is_some()
    }

    pub(super) fn width(&self) -> usize {
        self.header.as_ref().or(self.preview.first()).map_or(0, Row::len)
    }

    /// The cells of the preview in `column` that are not empty.
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.preview.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    pub(super) fn is_distinct(&self, column: usize) -> bool {
        let mut seen = HashSet::default();
        self.column(column).all(|cell| seen.insert(cell))
    }

    pub(super) fn holds_dates(&self, column: usize) -> bool {
        2 * self.column(column).filter(|cell| time::is_date(cell)).count() > self.preview.len()
    }

    /// A column without its first cell, if that may be a header that has not been recognised yet.
    fn data(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.column(column).skip(usize::from(!self.has_header() && self.preview.len() > 1))
    }

    fn has_plain_labels(&self) -> bool {
        let mut filled = (0..self.width()).filter(|&column| self.data(column).next().is_some());
        filled.any(|column| labels::plain_positive(self.data(column)).is_some())
    }

    /// The longest column, if it holds several events to a cell and the few others do not.
    pub(super) fn sequence_column(&self) -> Option<usize> {
        let filled = (0..self.width()).filter(|&column| self.column(column).next().is_some());
        let columns: Vec<_> = filled.take(BARE_COLUMNS + 1).collect();
        if !(2..=BARE_COLUMNS).contains(&columns.len()) || columns.iter().any(|&c| self.holds_dates(c)) {
            return None;
        }
        let is_broken = |column: usize| {
            let broken = self.column(column).filter(|cell| cell.contains([' ', ',', ';', '|']));
            2 * broken.count() >= self.preview.len()
        };
        let has_labels = self.has_plain_labels();
        let sized = columns
            .iter()
            .copied()
            .filter(|&column| is_broken(column) || has_labels && split::are_letters(self.data(column)));
        let longest = sized.max_by_key(|&column| self.column(column).map(str::len).sum::<usize>())?;
        // Events with spaces in their names, split by commas, recur from column to column.
        let cells: HashSet<_> = self.column(longest).collect();
        let is_rival = |&column: &usize| {
            column != longest
                && !has_labels
                && (is_broken(column)
                    || self
                        .column(column)
                        .any(|cell| cells.contains(cell) && cell.contains(char::is_alphabetic)))
        };
        (!columns.iter().any(is_rival)).then_some(longest)
    }

    /// The first rows as they are split at `delimiter`, with no header yet.
    fn bare(head: &str, start: usize, delimiter: u8, is_cut: bool) -> Option<Self> {
        let head = quotes::checked(head, start, delimiter).unwrap_or(Cow::Borrowed(head));
        let (mut rows, mut row, mut preview) =
            (Rows::new(&head, start, delimiter), Row::default(), Vec::new());
        let mut skipped = 0;
        while preview.len() < PREVIEW_ROWS && rows.read(&mut row) {
            if preview.is_empty() && row.is_comment() {
                skipped += 1;
            } else if preview.is_empty() || !(is_cut && row.end == head.len()) {
                preview.push(std::mem::take(&mut row));
            }
        }
        Some(Self {
            delimiter,
            header: None,
            names_columns: false,
            start: preview.first()?.start,
            preview,
            skipped,
        })
    }

    fn with_header(mut self, row: usize) -> Self {
        let header = self.preview.remove(row);
        self.preview.drain(..row);
        Self { start: header.end, header: Some(header), skipped: self.skipped + row, ..self }
    }

    /// Without the rows of a single cell above wider ones.
    fn without_title(mut self) -> Self {
        let first = self.preview.iter().take(TITLE_ROWS).position(|row| row.filled().nth(1).is_some());
        // Lines of sequences may start with single events, and a title is set apart or padded.
        let is_title = |first: usize| {
            let (above, table) = (&self.preview[first - 1], &self.preview[first]);
            above.len() == table.len()
                || table.start > above.end + 1
                || above.cell(0).contains(' ') && self.preview.len() > first + 2
        };
        if let Some(first) = first.filter(|&first| first > 0 && is_title(first)) {
            self.preview.drain(..first);
            (self.start, self.skipped) = (self.preview[0].start, self.skipped + first);
        }
        self
    }

    /// The row that names the most roles, if it is credible as a header, with their number.
    fn named_header(&self, options: &Options) -> Option<(usize, usize)> {
        let given: Vec<_> = options.named_columns().map(|(_, name)| folded(name)).collect();
        let roles = [Role::Case, Role::Activity, Role::Sequence, Role::Label, Role::Timestamp];
        let mut best = None;
        for (index, row) in self.preview.iter().enumerate().take(TITLE_ROWS + 1) {
            let names: HashSet<_> = row.filled().map(folded).collect();
            let usual = roles.map(|role| names.iter().any(|name| vocabulary::is_usual(role, name)));
            let asked =
                given.iter().filter(|name| name.parse::<usize>().is_err() && names.contains(*name)).count();
            let score = 2 * asked + usual.iter().filter(|&&found| found).count();
            if score <= best.map_or(0, |(score, _)| score) || row.len() < 2 && asked == 0 {
                continue;
            }
            let below = &self.preview[index + 1..];
            let is_even = 2 * below.iter().filter(|other| other.len() == row.len()).count() >= below.len();
            let is_first =
                self.preview[..index].iter().all(|title| title.filled().count() < row.filled().count());
            let is_plain = usual[0] && usual[1] || usual[2] && usual[3];
            // Events may be called `run` and `task`, but then they recur. Other names may: a log can
            // have both a column and an activity called `Payment`.
            let names_trace = |cell: &&str| {
                [Role::Case, Role::Sequence].iter().any(|&role| vocabulary::is_usual(role, &folded(cell)))
            };
            let is_credible = asked > 0
                || is_plain
                    && (index == 0 || !below.is_empty())
                    && !self.recurs(index, row.filled().filter(names_trace))
                || is_even && is_first && !below.is_empty() && !self.recurs(index, row.filled());
            if is_credible {
                best = Some((score, index));
            }
        }
        best
    }

    /// Whether one of `names`, from the row `index`, is a cell of another row that is no copy of it.
    fn recurs<'a>(&self, index: usize, names: impl Iterator<Item = &'a str>) -> bool {
        let (row, names) = (&self.preview[index], names.collect::<HashSet<_>>());
        let others = self.preview.iter().filter(|other| !other.cells().eq(row.cells()));
        others.flat_map(Row::filled).any(|cell| names.contains(cell))
    }

    /// Whether the first row looks like column names, though no usual ones.
    fn starts_with_names(&self) -> bool {
        let first = &self.preview[0];
        let is_name = |cell: &str| {
            cell.starts_with(char::is_alphabetic) && labels::plain_positive([cell].into_iter()).is_none()
        };
        let is_like_data = |column: usize| {
            let (cell, mut below) = (first.cell(column), self.column(column).skip(1));
            let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
            stem.len() < cell.len() && below.any(|other| other.starts_with(stem))
        };
        let holds_events =
            self.sequence_column().is_some_and(|column| first.cell(column).contains([' ', ',']));
        self.preview.len() > 2
            && first.filled().all(is_name)
            && !holds_events
            && !(0..first.len()).any(is_like_data)
            && !self.recurs(0, first.filled())
    }

    /// Whether these even rows would be misread as one trace each.
    fn is_unlike_sequences(&self) -> bool {
        let has_digit = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
        let has_repeated_ids = self.preview.len() > 2
            && self.column(0).all(has_digit)
            && labels::plain_positive(self.column(0)).is_none()
            && !self.is_distinct(0)
            && !self.column(1).any(has_digit);
        let is_unique = |row: &Row| !row.cells().eq(self.preview[0].cells());
        let has_header = self.starts_with_names() && self.preview[1..].iter().all(is_unique);
        has_header || has_repeated_ids || (0..self.width()).any(|column| self.holds_dates(column))
    }
}

/// The delimiter in a first line such as `sep=;`, and where that line ends.
fn excel_hint(text: &str) -> Option<(u8, usize)> {
    let line = lines::filled(text).next()?;
    match text.as_bytes()[line.start..] {
        [b's', b'e', b'p', b'=', delimiter, b'\n' | b'\r', ..]
            if delimiter.is_ascii_punctuation() || delimiter == b'\t' =>
        {
            (delimiter != b'"').then_some((delimiter, line.start + 5))
        }
        _ => None,
    }
}
