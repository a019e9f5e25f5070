//! What the first rows of a table look like: a header, sequences in cells, or no table at all.

use foldhash::HashSet;

use super::layout::{Layout, TITLE_ROWS};
use super::{split, vocabulary};
use crate::Role;
use crate::assemble::labels;
use crate::names::folded;
use crate::options::Options;
use crate::parse::table::rows::Row;

/// Columns of a table of sequences that has no usual header: an id, a label, the sequence and a
/// spare. With more, lines of comma-separated events would pass for such a table.
const BARE_COLUMNS: usize = 4;

impl Layout<'_> {
    /// A column without its first cell, if that may be a header that has not been recognised yet.
    fn data(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.column(column).skip(usize::from(!self.has_header() && self.preview.len() > 1))
    }

    pub(super) fn has_plain_labels(&self) -> bool {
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
            let broken = self.column(column).filter(|cell| cell.contains([' ', ',', ';', '|', '>', '→']));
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
            let is_shared = |cell: &str| cells.contains(cell) && cell.contains(char::is_alphabetic);
            column != longest
                && (!has_labels && is_broken(column)
                    || self.column(column).any(is_shared)
                        && labels::plain_positive(self.data(column)).is_none())
        };
        (!columns.iter().any(is_rival)).then_some(longest)
    }

    /// The row that names the most roles, if it is credible as a header, with their number.
    pub(super) fn named_header(&self, options: &Options) -> Option<(usize, usize)> {
        let given: HashSet<String> =
            options.named_columns().flat_map(|(_, name)| name.split('+').chain([name]).map(folded)).collect();
        let roles = [Role::Case, Role::Activity, Role::Sequence, Role::Label, Role::Timestamp];
        let mut best = None;
        for (index, row) in self.preview.iter().enumerate().take(TITLE_ROWS + 1) {
            let names: HashSet<_> = row.filled().map(folded).collect();
            let usual = roles.map(|role| names.iter().any(|name| vocabulary::is_usual(role, name)));
            let asked =
                given.iter().filter(|name| name.parse::<usize>().is_err() && names.contains(*name)).count();
            let counts_variants: bool = names.iter().any(|name| name.starts_with("variant"))
                && names.iter().any(|name| vocabulary::is_usual(Role::Count, name));
            let score =
                2 * asked + usual.iter().filter(|&&found| found).count() + usize::from(counts_variants);
            if score <= best.map_or(0, |(score, _)| score) || row.len() < 2 && asked == 0 {
                continue;
            }
            let below = &self.preview[index + 1..];
            let is_even = 2 * below.iter().filter(|other| other.len() == row.len()).count() >= below.len();
            let is_first =
                self.preview[..index].iter().all(|title| title.filled().count() < row.filled().count());
            let is_all_usual =
                names.iter().all(|name| roles.iter().any(|&role| vocabulary::is_usual(role, name)));
            let is_plain =
                usual[0] && (usual[1] || usual[2] && is_all_usual) || usual[2] && usual[3] || counts_variants;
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
    pub(super) fn starts_with_names(&self) -> bool {
        let first = &self.preview[0];
        let is_name = |cell: &str| {
            cell.starts_with(char::is_alphabetic) && labels::plain_positive([cell].into_iter()).is_none()
        };
        // `n` is a label too, but not above numbers.
        let heads_numbers = |column: usize| {
            first.cell(column).starts_with(char::is_alphabetic)
                && self.column(column).skip(1).all(|cell| cell.parse::<f64>().is_ok())
        };
        let is_like_data = |column: usize| {
            let (cell, mut below) = (first.cell(column), self.column(column).skip(1));
            let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
            stem.len() < cell.len()
                && below.any(|other| other.trim_end_matches(|c: char| c.is_ascii_digit()) == stem)
        };
        let holds_events =
            self.sequence_column().is_some_and(|column| first.cell(column).contains([' ', ',']));
        self.preview.len() > 2
            && (0..first.len()).all(|column| {
                first.cell(column).is_empty() || is_name(first.cell(column)) || heads_numbers(column)
            })
            && !holds_events
            && !(0..first.len()).any(is_like_data)
            && !self.recurs(0, first.filled())
    }

    /// Whether these even rows would be misread as one trace each.
    pub(super) fn is_unlike_sequences(&self) -> bool {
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
