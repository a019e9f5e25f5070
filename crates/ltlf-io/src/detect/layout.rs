//! Finds the delimiter and the header of a table, or that the text is no table.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::vocabulary;
use crate::assemble::labels;
use crate::error::Result;
use crate::names::folded;
use crate::options::Options;
use crate::parse::table::quotes;
use crate::parse::table::records::{RecordRows, Records};
use crate::parse::table::rows::{Row, Rows};
use crate::{Role, lines, time};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// Rows and bytes that layout and columns are judged on; more would only cost time.
const PREVIEW_ROWS: usize = 200;
const PREVIEW_BYTES: usize = 4 << 20;
/// Rows that may stand above the header. More would give a data row more chances to pass for one.
pub(super) const TITLE_ROWS: usize = 20;

/// A table, with how it is laid out and its first rows.
pub(crate) struct Layout<'a> {
    text: Cow<'a, str>,
    /// The rows, if they are not in `text`.
    records: Option<&'a Records>,
    pub(crate) delimiter: u8,
    pub(super) header: Option<Row>,
    /// Whether the header was recognised by its names, and not merely by its looks.
    pub(super) names_columns: bool,
    pub(crate) preview: Vec<Row>,
    /// Where the data starts, and the number of rows above it other than the header.
    pub(crate) start: usize,
    pub(crate) skipped: usize,
}

/// Reads the rows of a table that are not blank.
pub(crate) enum AllRows<'a> {
    Text(Rows<'a>),
    Records(RecordRows<'a>),
}

impl AllRows<'_> {
    /// False at the end.
    #[inline(always)]
    pub(crate) fn read(&mut self, row: &mut Row) -> bool {
        match self {
            Self::Text(rows) => rows.read(row),
            Self::Records(rows) => rows.read(row),
        }
    }
}

impl<'a> Layout<'a> {
    /// `is_table`: the caller knows that it is one, so that the best guess will do.
    pub(crate) fn recognise(text: &'a str, options: &Options, is_table: bool) -> Option<Self> {
        let (hint, start) = excel_hint(text).map_or((None, 0), |(delimiter, end)| (Some(delimiter), end));
        let given = options.delimiter.map(|delimiter| delimiter as u8).or(hint);
        let head = &text[..text.floor_char_boundary(start + PREVIEW_BYTES)];
        let mut delimiters = given.map_or(DELIMITERS.to_vec(), |delimiter| vec![delimiter]);
        // R's `write.table` puts spaces between quoted names.
        let is_from_r = given.is_none()
            && lines::filled(head)
                .next()
                .is_some_and(|line| line.text.starts_with('"') && line.text.contains("\" \""));
        delimiters.extend(is_from_r.then_some(b' '));
        let mut readings: Vec<_> = delimiters
            .iter()
            .filter(|&&delimiter| is_table || head.contains(char::from(delimiter)))
            .filter_map(|&delimiter| Self::bare(text, start, delimiter))
            .collect();
        // `max_by_key` takes the last of equals, and the earlier delimiter should win.
        readings.reverse();
        readings.iter_mut().filter(|_| options.header != Some(false)).for_each(Self::allow_for_row_names);
        if options.header != Some(false) {
            let headers =
                readings.iter().enumerate().filter_map(|(at, r)| Some((at, r.named_header(options)?)));
            if let Some((at, (_, row))) = headers.max_by_key(|(_, (score, _))| *score) {
                return Some(Self { names_columns: true, ..readings.swap_remove(at).with_header(row) });
            }
        }
        // Without usual names, such lines are as likely sequences of quoted events.
        readings.retain(|layout| is_table || !is_from_r || layout.delimiter != b' ');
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

    /// The table of `records`, unless none has a value.
    pub(crate) fn of_records(records: &'a Records) -> Option<Self> {
        let (mut rows, mut row, mut preview): (RecordRows, Row, Vec<Row>) =
            (records.rows(), Row::default(), Vec::new());
        while preview.len() < PREVIEW_ROWS && rows.read(&mut row) {
            preview.push(std::mem::take(&mut row));
        }
        row.fill(records.names().iter().map(String::as_str), preview.first()?.start);
        let (text, records, header) = (Cow::Borrowed(""), Some(records), Some(row));
        Some(Self {
            text,
            records,
            delimiter: b',',
            header,
            names_columns: true,
            preview,
            start: 0,
            skipped: 0,
        })
    }

    /// A table of ids and labels, which has a header unless its first row has an id. What the caller said
    /// about layout is meant for the logs.
    pub(crate) fn of_label_file(
        text: &'a str,
        options: &Options,
        is_id: impl Fn(&str) -> bool,
    ) -> Option<Self> {
        let mut own = Options { label: options.label.clone(), ..Options::default() };
        if Self::recognise(text, &own, true)?.width() == 1 {
            own.delimiter = Some(b' '.into());
        }
        let layout = Self::recognise(text, &own, true)?;
        match &layout.header {
            Some(header) if header.cells().any(is_id) => {
                Self::recognise(text, &Options { header: Some(false), ..own }, true)
            }
            _ => Some(layout),
        }
    }

    /// To be called before all rows are read.
    pub(crate) fn check_quotes(&mut self) -> Result<()> {
        if let Cow::Owned(mended) = quotes::checked(&self.text, self.start, self.delimiter)? {
            self.text = mended.into();
        }
        Ok(())
    }

    /// The same layout, for rows that are yet to come.
    pub(crate) fn without_text(self) -> Layout<'static> {
        let Self { delimiter, header, names_columns, preview, start, skipped, .. } = self;
        Layout {
            text: Cow::Borrowed(""),
            records: None,
            delimiter,
            header,
            names_columns,
            preview,
            start,
            skipped,
        }
    }

    pub(crate) fn rows(&self) -> AllRows<'_> {
        match self.records {
            Some(records) => AllRows::Records(records.rows()),
            None => AllRows::Text(Rows::new(&self.text, self.start, self.delimiter)),
        }
    }

    pub(super) fn has_records(&self) -> bool {
        self.records.is_some()
    }

    /// Whether the values of `column` belong to a record around the rows.
    pub(super) fn is_inherited(&self, column: usize) -> bool {
        self.records.is_some_and(|records| records.inherited.contains(&column))
    }

    /// Whether each row of the whole table `fits`.
    pub(super) fn all_rows(&self, fits: impl Fn(&Row) -> bool) -> bool {
        let (mut rows, mut row) = (self.rows(), Row::default());
        while rows.read(&mut row) {
            if !fits(&row) && !self.is_header(&row) {
                return false;
            }
        }
        true
    }

    #[inline]
    pub(crate) fn is_header(&self, row: &Row) -> bool {
        self.header.as_ref().is_some_and(|header| row.may_equal(header) && row.cells().eq(header.cells()))
    }

    /// Empty if the column has none.
    pub(super) fn name(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    pub(crate) fn has_header(&self) -> bool {
        self.header.is_some()
    }

    pub(crate) fn width(&self) -> usize {
        self.header.as_ref().or(self.preview.first()).map_or(0, Row::len)
    }

    /// The cells of the preview in `column` that are not empty.
    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.preview.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    pub(super) fn is_distinct(&self, column: usize) -> bool {
        let mut seen = HashSet::default();
        self.column(column).all(|cell| seen.insert(cell))
    }

    /// Whether `column` has at most one value for each of `case`.
    pub(super) fn is_constant_in(&self, case: usize, column: usize) -> bool {
        let mut first: HashMap<&str, &str> = HashMap::default();
        let pairs = self.preview.iter().map(|row| (row.cell(case), row.cell(column)));
        pairs.filter(|(_, cell)| !cell.is_empty()).all(|(id, cell)| *first.entry(id).or_insert(cell) == cell)
    }

    pub(super) fn holds_dates(&self, column: usize) -> bool {
        self.mostly(column, time::is_date)
    }

    /// Whether most rows of the preview have a cell in `column` that `fits`.
    pub(super) fn mostly(&self, column: usize, fits: impl Fn(&str) -> bool) -> bool {
        2 * self.column(column).filter(|cell| fits(cell)).count() > self.preview.len()
    }

    /// The first rows as they are split at `delimiter`, with no header yet.
    fn bare(text: &'a str, start: usize, delimiter: u8) -> Option<Self> {
        Self::of_head(text, start, delimiter, PREVIEW_BYTES)
    }

    /// Looks at `bytes` of the table, or at more if they hold a first row and hardly another.
    fn of_head(text: &'a str, start: usize, delimiter: u8, bytes: usize) -> Option<Self> {
        let head = &text[..text.floor_char_boundary(start + bytes)];
        let is_cut = head.len() < text.len();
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
        let is_narrow = |first: &Row| first.end - first.start < PREVIEW_BYTES / 2;
        if is_cut && preview.len() < 3 && preview.first().is_some_and(is_narrow) {
            return Self::of_head(text, start, delimiter, 4 * bytes);
        }
        Some(Self {
            text: text.into(),
            records: None,
            delimiter,
            header: None,
            names_columns: false,
            start: preview.first()?.start,
            preview,
            skipped,
        })
    }

    /// R starts each row with its name, and gives that column no cell in the header.
    fn allow_for_row_names(&mut self) {
        let [header, rows @ ..] = &self.preview[..] else { return };
        let is_quoted = |row: &Row| self.text[row.start..].starts_with('"');
        let is_distinct = |column: usize| {
            rows.iter().map(|row| row.cell(column)).collect::<HashSet<_>>().len() == rows.len()
        };
        // Without quotes, a stray delimiter in the last cell of each row looks the same.
        let is_counted = || {
            let has_cases = !is_distinct(1) && vocabulary::is_usual(Role::Case, &folded(header.cell(0)));
            let last = folded(header.filled().last().unwrap_or_default());
            rows.iter().all(|row| row.cell(0).parse::<f64>().is_ok())
                && (has_cases || self.delimiter == b'\t' && rows.len() > 1)
                && !vocabulary::is_usual(Role::Sequence, &last)
        };
        let named =
            (0..header.len()).rfind(|&column| !header.cell(column).is_empty()).map_or(0, |last| last + 1);
        if named > 1
            && rows.iter().all(|row| row.len() == header.len() + 1)
            && rows.iter().any(|row| !row.cell(named).is_empty())
            && is_distinct(0)
            && (is_quoted(header) && rows.iter().all(is_quoted) || is_counted())
        {
            self.preview[0].shift_right();
        }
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
