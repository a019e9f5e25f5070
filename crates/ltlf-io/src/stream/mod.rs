//! Reading the rows of a log as they arrive, with the same detection and the same rules as for a file.

mod events;
mod records;
mod text;

use std::borrow::Cow;
use std::fmt;

use ltlf_core::Label;

pub use self::events::Event;
use self::events::Events;
use self::records::Arrivals;
use self::text::Text;
use crate::assemble::part::Context;
use crate::detect::columns::{self, Columns, Kind};
use crate::detect::layout::Layout;
use crate::detect::{self, Found};
use crate::error::{ErrorKind, ReadError, Result};
use crate::options::Options;
use crate::parse::table::rows::{Row, Rows};
use crate::parse::table::{self, quotes};
use crate::setting::{self, Setting};
use crate::{FileDescription, Format, Input, Reader, lines, remembered};

/// Until this many lines have arrived, a text without a header may be a title above one. More allows longer
/// titles; fewer refuses the wrong input sooner.
const TITLE_LINES: usize = 4;

enum Shape {
    Table(Box<Layout<'static>>),
    Records(Box<Arrivals>),
}

/// A log of interleaved cases that is read as it arrives, from [`Reader::open`].
///
/// It is a table with an event or a step in each row, JSON records, or log lines. Its layout and its columns are detected
/// on the rows that arrive first. A row is read once its line has ended, and memory does not grow with the log.
/// Events come in the order of the input, whatever their timestamps.
///
/// ```
/// use ltlf_io::{Input, Reader};
///
/// let reader = Reader::new().with_proposition("amount > 100");
/// let mut stream = reader.open(Input::bytes("case,activity,amount\n7,pay,250\n8,order,\n"))?;
/// let mut seen = Vec::new();
/// while stream.read(|event| seen.push((event.line(), event.names().join(", "))))? {}
/// assert_eq!(seen, [(2, "pay, amount > 100".to_owned()), (3, "order".to_owned())]);
/// # Ok::<(), ltlf_io::ReadError>(())
/// ```
pub struct Stream<'a> {
    options: &'a Options,
    text: Text<'a>,
    /// There are none if the input ended before its first row.
    rows: Option<(Shape, Events<'a>)>,
    description: FileDescription,
    /// Whether the text that detection looked at is yet to be read.
    has_backlog: bool,
}

impl Reader {
    /// Waits for the first row of `input`, and returns a [`Stream`] of its events. Labels are not read.
    ///
    /// # Errors
    ///
    /// As [`Reader::read`], and if the input is not in a format with one step a row.
    pub fn open<'a>(&'a self, input: Input<'a>) -> Result<Stream<'a>> {
        let name: Option<String> = input.name.clone();
        Stream::open(input, &self.options).map_err(|error| blamed(error, name.as_deref(), &self.options))
    }
}

fn blamed(error: ReadError, file: Option<&str>, options: &Options) -> ReadError {
    error.in_file(file).with_setting_names(options.setting_names)
}

impl<'a> Stream<'a> {
    fn open(Input { origin, name, .. }: Input<'a>, options: &'a Options) -> Result<Self> {
        options.check(false, false)?;
        if let Some(setting) = options.cutting_setting().filter(|&setting| setting != setting::IGNORE_EVENT) {
            return Err(unstreamed(setting));
        }
        // With a class for the whole input, no column is taken for the label, or suggested as one.
        let (mut text, mut context): (Text, Context) =
            (Text::open(origin, options)?, Context::new(options, Some(Label::Unlabelled)));
        context.is_stream = true;
        let mut rows: Option<(Shape, Events)> = None;
        while rows.is_none() && !text.has_ended {
            text.wait(&mut context.notes)?;
            let told: usize = context.notes.len();
            let found: Option<(Shape, Columns)> =
                remembered::leniently(&mut context, |context| detect(&text, context))
                    .map_err(|error| text.located(error))?;
            if found.is_none() {
                context.notes.truncate(told);
            }
            rows = found
                .map(|(shape, columns)| Events::new(columns, options).map(|events| (shape, events)))
                .transpose()?;
        }
        let format: Format = match &rows {
            Some((Shape::Table(layout), events)) => {
                text.take(layout.start);
                events.columns.format
            }
            Some((Shape::Records(arrivals), _)) => arrivals.format(),
            None => {
                context.notes.push("the input ended before its first row".to_owned());
                Format::EventCsv
            }
        };
        let (encoding, gzipped, Context { columns, notes, .. }) = (text.encoding(), text.gzipped, context);
        let description: FileDescription =
            FileDescription { name, format, encoding, gzipped, traces: 0, dropped: 0, columns, notes };
        let mut stream: Self = Self { options, text, rows, description, has_backlog: true };
        stream.name_settings(0);
        Ok(stream)
    }

    /// How it is read. Its notes grow as the stream goes on.
    pub fn description(&self) -> &FileDescription {
        &self.description
    }

    /// The columns of 0 and 1, if each row is a step. Without any, each row is one event.
    pub fn propositions(&self) -> Option<Vec<&str>> {
        let columns: &Columns = &self.rows.as_ref()?.1.columns;
        let Kind::Step { propositions, .. } = &columns.kind else { return None };
        Some(propositions.iter().map(|&column| columns.names[column].as_str()).collect())
    }

    /// Those of the [propositions](Reader::with_proposition) that compare a column or a key.
    pub fn comparisons(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flat_map(|(_, events)| events.comparisons.iter().map(|comparison| comparison.name))
    }

    /// Waits for more input, and visits the events of each row that is whole by then. There may be none.
    /// Returns whether the input goes on.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, or a row is malformed. The rows before it have then been visited, and the
    /// stream has ended.
    pub fn read(&mut self, mut visit: impl FnMut(&Event<'_>)) -> Result<bool> {
        let told: usize = self.description.notes.len();
        let result: Result<bool> = self.read_arrived(&mut visit);
        self.name_settings(told);
        if !matches!(result, Ok(true)) {
            self.rows = None;
        }
        result.map_err(|error| blamed(error, self.description.name(), self.options))
    }

    /// It is not generic, so that it is optimised here, whatever the settings of the calling crate.
    fn read_arrived(&mut self, visit: &mut dyn FnMut(&Event)) -> Result<bool> {
        let Some((shape, events)) = &mut self.rows else { return Ok(false) };
        let notes: &mut Vec<String> = &mut self.description.notes;
        if !std::mem::take(&mut self.has_backlog) {
            self.text.wait(notes)?;
        }
        let (text, has_ended): (&str, bool) = (self.text.lines(), self.text.has_ended);
        let (mut line, mut counted): (usize, usize) = (self.text.line, 0);
        let needed: usize = events.columns.needed;
        let mut of_row = |row: &Row| {
            line += lines::ends(&text[counted..row.start]).count();
            counted = row.start;
            events.of_row(row, line, notes, visit)
        };
        let taken: Result<usize> = match shape {
            Shape::Table(layout) => table_rows(text, has_ended, layout, needed, &mut of_row),
            Shape::Records(arrivals) => arrivals.rows(text, has_ended, self.options, &mut of_row),
        };
        if let Shape::Records(arrivals) = shape {
            notes.extend(arrivals.note());
        }
        self.text.take(taken.map_err(|error| self.text.located(error))?);
        if has_ended {
            events.finish(notes)?;
        }
        Ok(!has_ended)
    }

    fn name_settings(&mut self, from: usize) {
        for note in &mut self.description.notes[from..] {
            *note = setting::named(note, self.options.setting_names);
        }
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("description", &self.description).finish_non_exhaustive()
    }
}

/// The shape and the columns of the lines so far, unless it takes more of them to tell.
fn detect(text: &Text, context: &mut Context) -> Result<Option<(Shape, Columns)>> {
    let (lines, options): (&str, &Options) = (text.lines(), context.options);
    if let Some((setting, _)) =
        options.named_columns().find(|(setting, _)| matches!(*setting, setting::TIE_BREAK | setting::COUNT))
    {
        return Err(unstreamed(setting));
    }
    let may_be_title: bool = !text.has_ended && lines::filled(lines).nth(TITLE_LINES - 1).is_none();
    if lines::filled(lines).next().is_none() {
        return Ok(None);
    }
    let (shape, columns): (Shape, Columns) = match detect::format(lines, options)? {
        Found::Other(format @ (Format::Json | Format::JsonRecords | Format::LogLines)) => {
            let Some((arrivals, columns)) = Arrivals::detect(lines, text.has_ended, format, context)? else {
                return Ok(None);
            };
            (Shape::Records(Box::new(arrivals)), columns)
        }
        Found::Table(layout, _) if layout.preview.is_empty() => return Ok(None),
        Found::Table(layout, format)
            if layout.has_header() || options.header == Some(false) || !may_be_title =>
        {
            let columns: Columns = columns::choose(&layout, format, context)?;
            (Shape::Table(Box::new(layout.without_text())), columns)
        }
        _ if may_be_title => return Ok(None),
        Found::Table(_, format) | Found::Other(format) => return Err(not_a_stream(format)),
    };
    match columns.kind {
        Kind::Event { .. } | Kind::Step { .. } => Ok(Some((shape, columns))),
        Kind::Sequence(_) | Kind::Steps(_) => Err(not_a_stream(columns.format)),
    }
}

fn unstreamed(setting: Setting) -> ReadError {
    ReadError::new(ErrorKind::Options, format!("{setting} does not apply to a stream"))
}

fn not_a_stream(format: Format) -> ReadError {
    let cause: String = format!(
        "a stream is a table with a case and one step in each row, or JSON records of that kind, and this reads \
         as {format}"
    );
    ReadError::new(ErrorKind::Unsupported, cause)
}

/// Visits each whole row of `text`, and returns where the last one ends.
fn table_rows(
    text: &str,
    has_ended: bool,
    layout: &Layout,
    needed: usize,
    visit: &mut impl FnMut(&Row) -> Result<()>,
) -> Result<usize> {
    let (whole, fault): (Cow<str>, Option<ReadError>) = quotes::whole_rows(text, layout.delimiter, has_ended);
    let (mut rows, mut row): (Rows, Row) = (Rows::new(&whole, 0, layout.delimiter), Row::default());
    while rows.read(&mut row) {
        if table::is_data(layout, needed, &row)? {
            visit(&row)?;
        }
    }
    fault.map_or(Ok(whole.len()), Err)
}
