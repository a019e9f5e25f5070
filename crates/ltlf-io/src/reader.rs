//! The reader: its options, and the way of one input from bytes to traces.

use std::io::Read;
use std::path::Path;

use ltlf_core::Label;

use crate::error::{ErrorKind, ReadError, Result};
use crate::input::Origin;
use crate::options::{Choice, Options};
use crate::part::{Context, Part};
use crate::{Dataset, DateOrder, Encoding, FileDescription, Format, Input, Split};
use crate::{assemble, detect, encoding, limits};

/// Reads the file at `path`, detecting everything from its content.
///
/// ```no_run
/// let sample = ltlf_io::read("task.json")?.into_sample();
/// # Ok::<(), ltlf_io::ReadError>(())
/// ```
///
/// # Errors
///
/// As [`Reader::read`].
pub fn read(path: impl AsRef<Path>) -> Result<Dataset> {
    Reader::new().read_path(path)
}

/// Reads samples and event logs. Whatever is not set here is detected from the content.
///
/// Each option stands for the command-line flag that its documentation and error messages name.
/// A column is given by its name, in which letter case, spaces and punctuation matter only to tell
/// two columns apart, or by its number, counting from 1.
///
/// ```
/// use ltlf_core::Label;
///
/// let reader = ltlf_io::Reader::new().with_label_event("crash");
/// let sample = reader.read_bytes("open crash open\nopen close\n")?.into_sample();
/// assert_eq!(sample.propositions(), ["close", "open"]);
/// assert_eq!(sample.labels(), [Label::Positive, Label::Negative]);
/// assert_eq!(sample.traces()[0].len(), 1);
/// # Ok::<(), ltlf_io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    options: Options,
}

impl Reader {
    /// A reader that detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--format`: the format of every input.
    pub fn with_format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// `--encoding`: the encoding of every input that has no byte-order mark.
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.options.encoding = Some(encoding);
        self
    }

    /// `--max-input`: the most bytes of one input, also after decompression. The default is 4 GiB.
    pub fn with_max_input(mut self, bytes: u64) -> Self {
        self.options.max_bytes = Some(bytes);
        self
    }

    /// `--finite`: reads a file of infinite traces, each as written once through, instead of
    /// refusing it.
    pub fn with_finite(mut self, finite: bool) -> Self {
        self.options.finite = finite;
        self
    }

    /// `--drop-empty`: leaves out and counts traces with no step, instead of refusing them.
    pub fn with_drop_empty(mut self, drop_empty: bool) -> Self {
        self.options.drop_empty = drop_empty;
        self
    }

    /// `--label`: the column, or the XES trace attribute, that holds the class.
    pub fn with_label(mut self, column: impl Into<String>) -> Self {
        self.options.label = Choice::Named(column.into());
        self
    }

    /// `--no-label`: takes no column or attribute for the class, whatever its name.
    pub fn without_label(mut self) -> Self {
        self.options.label = Choice::Unused;
        self
    }

    /// `--positive-value`: adds a label value that means positive, in any letter case. All others
    /// mean negative. Pairs such as 1 and 0, `true` and `false` or `+` and `-` need none.
    pub fn with_positive_value(mut self, value: impl Into<String>) -> Self {
        self.options.positive_values.push(value.into());
        self
    }

    /// `--label-event`: a trace is positive if `event` occurs in it, and is then cut before the
    /// first occurrence. The event is no proposition of the result.
    pub fn with_label_event(mut self, event: impl Into<String>) -> Self {
        self.options.label_event = Some(event.into());
        self
    }

    /// `--case`: the column, or the XES trace attribute, that holds the id of the trace.
    pub fn with_case(mut self, column: impl Into<String>) -> Self {
        self.options.case = Choice::Named(column.into());
        self
    }

    /// `--activity`: the column, or the XES event attribute, that holds the name of the event.
    pub fn with_activity(mut self, column: impl Into<String>) -> Self {
        self.options.activity = Choice::Named(column.into());
        self
    }

    /// `--timestamp`: the column, or the XES event attribute, of the dates or numbers by which the
    /// steps of a trace are sorted. Equal ones keep the order of the file.
    pub fn with_timestamp(mut self, column: impl Into<String>) -> Self {
        self.options.timestamp = Choice::Named(column.into());
        self
    }

    /// `--no-timestamp`: keeps the steps of each trace in the order of the file.
    pub fn without_timestamp(mut self) -> Self {
        self.options.timestamp = Choice::Unused;
        self
    }

    /// `--sequence`: the column that holds all events of a trace.
    pub fn with_sequence(mut self, column: impl Into<String>) -> Self {
        self.options.sequence = Choice::Named(column.into());
        self
    }

    /// `--ignore`: adds a column that is neither a proposition nor detected for any role.
    pub fn with_ignored(mut self, column: impl Into<String>) -> Self {
        self.options.ignored.push(column.into());
        self
    }

    /// `--day-first`, `--month-first`: how to read dates that end in the year.
    pub fn with_date_order(mut self, order: DateOrder) -> Self {
        self.options.date_order = Some(order);
        self
    }

    /// `--delimiter`: the character between the columns of a table: a tab, a space or ASCII
    /// punctuation other than `"`.
    pub fn with_delimiter(mut self, delimiter: char) -> Self {
        self.options.delimiter = Some(delimiter);
        self
    }

    /// `--header`, `--no-header`: whether a table has a row of column names.
    pub fn with_header(mut self, header: bool) -> Self {
        self.options.header = Some(header);
        self
    }

    /// `--split`: how a sequence, on a line or in a cell, is split into events.
    pub fn with_split(mut self, split: Split) -> Self {
        self.options.split = Some(split);
        self
    }

    /// `--ids`, `--no-ids`: whether each line of sequences starts with an id.
    pub fn with_ids(mut self, ids: bool) -> Self {
        self.options.ids = Some(ids);
        self
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// As [`Reader::read`].
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Dataset> {
        self.read([Input::path(path.as_ref())])
    }

    /// Reads the content of a file from memory.
    ///
    /// # Errors
    ///
    /// As [`Reader::read`].
    pub fn read_bytes(&self, bytes: impl AsRef<[u8]>) -> Result<Dataset> {
        self.read([Input::bytes(&bytes)])
    }

    /// Reads `stream` to its end.
    ///
    /// # Errors
    ///
    /// As [`Reader::read`].
    pub fn read_stream(&self, stream: impl Read) -> Result<Dataset> {
        self.read([Input::stream(stream)])
    }

    /// Reads several inputs into one sample, matching propositions by name. Each is detected on its
    /// own, so their formats may differ.
    ///
    /// # Errors
    ///
    /// If an input cannot be read, is malformed, ambiguous or past a limit, if the options do not
    /// fit it or each other, or if there is no trace at all. See [`ErrorKind`].
    pub fn read<'a>(&self, inputs: impl IntoIterator<Item = Input<'a>>) -> Result<Dataset> {
        self.read_all(inputs.into_iter().collect())
    }

    fn read_all(&self, inputs: Vec<Input>) -> Result<Dataset> {
        self.options.check(inputs.iter().any(|input| input.class.is_some()))?;
        let parts = inputs.into_iter().map(|Input { origin, name, class }| {
            let (part, file) =
                self.read_part(origin, class).map_err(|error| error.in_file(name.as_deref()))?;
            Ok((part, FileDescription { name, ..file }))
        });
        assemble::dataset(parts.collect::<Result<_>>()?, &self.options)
    }

    fn read_part(&self, origin: Origin, class: Option<Label>) -> Result<(Part, FileDescription)> {
        let mut context = Context::new(&self.options, class);
        let (bytes, gzipped) = origin.load(self.options.max_bytes.unwrap_or(limits::DEFAULT_MAX_BYTES))?;
        let (text, encoding) = encoding::decode(&bytes, self.options.encoding, &mut context.notes)?;
        let text = detect::without_code_fence(&text);
        let (mut part, format) =
            detect::parse(&text, &mut context).map_err(|error| error.located_in(&text))?;
        if let Some(class) = context.class {
            if part.labels.iter().any(|&label| label != class && label != Label::Unlabelled) {
                let cause =
                    "the file labels traces as of the other class; read it without --positive or --negative";
                return Err(ReadError::new(ErrorKind::Options, cause));
            }
            part.labels.fill(class);
        }
        let Context { columns, notes, dropped, .. } = context;
        let traces = part.labels.len();
        Ok((part, FileDescription { name: None, format, encoding, gzipped, traces, dropped, columns, notes }))
    }
}
