//! The reader and its settings.

use std::io::Read;
use std::path::Path;

use crate::error::Result;
use crate::options::{Choice, Options};
use crate::{Dataset, DateOrder, Encoding, Format, Input, Split, assemble, setting};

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
    pub(crate) options: Options,
}

impl Reader {
    /// A reader that detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// The format of every input.
    pub fn with_format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// The encoding of every input that has no byte-order mark.
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.options.encoding = Some(encoding);
        self
    }

    /// The most bytes of one input, also after decompression. The default is 4 GiB.
    pub fn with_max_input(mut self, bytes: u64) -> Self {
        self.options.max_bytes = Some(bytes);
        self
    }

    /// Reads a file of infinite traces, each as written once through, without its loop.
    pub fn with_finite(mut self, finite: bool) -> Self {
        self.options.finite = finite;
        self
    }

    /// Leaves out and counts traces with no step, instead of refusing them.
    pub fn with_drop_empty(mut self, drop_empty: bool) -> Self {
        self.options.drop_empty = drop_empty;
        self
    }

    /// Keeps the line and the timestamp of each step, for [`Dataset::origin`].
    pub fn with_origins(mut self, keeps_origins: bool) -> Self {
        self.options.keeps_origins = keeps_origins;
        self
    }

    /// The column, or the XES trace attribute, that holds the class.
    pub fn with_label(mut self, column: impl Into<String>) -> Self {
        self.options.label = Choice::Named(column.into());
        self
    }

    /// Takes no column or attribute for the class, whatever its name.
    pub fn without_label(mut self) -> Self {
        self.options.label = Choice::Unused;
        self
    }

    /// Adds a label value that means positive, in any letter case. All others
    /// mean negative. Pairs such as 1 and 0, `true` and `false` or `+` and `-` need none.
    pub fn with_positive_value(mut self, value: impl Into<String>) -> Self {
        self.options.positive_values.push(value.into());
        self
    }

    /// Adds a label value that means negative. All others mean positive.
    pub fn with_negative_value(mut self, value: impl Into<String>) -> Self {
        self.options.negative_values.push(value.into());
        self
    }

    /// Lets the rows or events of a trace differ in their labels. It is positive if any of them is.
    pub fn with_label_any(mut self, label_any: bool) -> Self {
        self.options.label_any = label_any;
        self
    }

    /// A trace is positive if `event` occurs in it, and is then cut before the first occurrence. The event is
    /// no proposition of the result. It replaces any that was given before.
    ///
    /// The negative traces stay whole, so a formula may tell the classes apart by the cut alone. To predict
    /// the event, add [`Reader::with_prefix`].
    pub fn with_label_event(self, event: impl Into<String>) -> Self {
        self.with_label_events([event])
    }

    /// As [`Reader::with_label_event`], where any one of `events` makes a trace positive.
    pub fn with_label_events(mut self, events: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.label_events = events.into_iter().map(Into::into).collect();
        self
    }

    /// Cuts every trace to its first `steps` steps. One that is shorter, or has a
    /// [label event](Reader::with_label_event) within them, is left out and counted in a note.
    ///
    /// ```
    /// let reader = ltlf_io::Reader::new().with_label_event("crash").with_prefix(2);
    /// let sample = reader.read_bytes("open read crash\nopen crash\nopen wait close\n")?.into_sample();
    /// assert_eq!(sample.traces().iter().map(|trace| trace.len()).collect::<Vec<_>>(), [2, 2]);
    /// # Ok::<(), ltlf_io::ReadError>(())
    /// ```
    pub fn with_prefix(mut self, steps: usize) -> Self {
        self.options.prefix = Some(steps);
        self
    }

    /// Adds an event to hide, before traces are cut. A step of an event log goes if it has no other event,
    /// while a row of 0 and 1 stays. If the input has no such event, a note says so.
    pub fn with_ignore_event(mut self, event: impl Into<String>) -> Self {
        self.options.ignored_events.push(event.into());
        self
    }

    /// The column, or the XES trace attribute, that holds the id of the trace. Several columns, as in
    /// `user+session`, make one id together.
    pub fn with_case(mut self, column: impl Into<String>) -> Self {
        self.options.case = Choice::Named(column.into());
        self
    }

    /// A regular expression that finds the ids in the case column: its first group, or else all of it.
    /// A row belongs to each trace that it names, and is left out if it names none.
    pub fn with_case_pattern(mut self, pattern: impl Into<String>) -> Self {
        self.options.case_pattern = Some(pattern.into());
        self
    }

    /// Names each event by several values, joined with `+`. `classifier` is the name of one that an XES
    /// file declares, or columns or attributes with `+` between them.
    pub fn with_classifier(mut self, classifier: impl Into<String>) -> Self {
        self.options.classifier = Some(classifier.into());
        self
    }

    /// Adds a lifecycle transition, such as `complete`, whose events are kept. All others are left out.
    pub fn with_lifecycle(mut self, transition: impl Into<String>) -> Self {
        self.options.lifecycle.push(transition.into());
        self
    }

    /// The first and the last of the columns that each hold one step, in a table of one trace a row.
    pub fn with_step_columns(mut self, first: impl Into<String>, last: impl Into<String>) -> Self {
        self.options.step_columns = Some([first.into(), last.into()]);
        self
    }

    /// Adds a column, or an XES attribute of events or traces, whose values are read. They become
    /// propositions in [`Dataset::with_attribute_propositions`], once it is known which traces are
    /// learned from.
    pub fn with_attribute(mut self, column: impl Into<String>) -> Self {
        self.options.attributes.push(column.into());
        self
    }

    /// Adds a proposition that a formula uses. If the input has no such event or column, and `name`
    /// compares one of its attributes by `=`, `>`, `>=`, `<` or `<=`, the sample gets that proposition.
    /// Any other name changes nothing. If [`Reader::with_attribute`] has that attribute too, the
    /// proposition comes with those that are chosen.
    ///
    /// ```
    /// let reader = ltlf_io::Reader::new().with_proposition("CRP > 120").with_proposition("test");
    /// let sample = reader.read_bytes("case,activity,CRP\n1,test,95\n1,test,130\n")?.into_sample();
    /// assert_eq!(sample.propositions(), ["test", "CRP > 120"]);
    /// # Ok::<(), ltlf_io::ReadError>(())
    /// ```
    pub fn with_proposition(mut self, name: impl Into<String>) -> Self {
        self.options.propositions.push(name.into());
        self
    }

    /// The column, or the XES event attribute, that holds the name of the event.
    pub fn with_activity(mut self, column: impl Into<String>) -> Self {
        self.options.activity = Choice::Named(column.into());
        self
    }

    /// The column, or the XES event attribute, of the dates or numbers by which the
    /// steps of a trace are sorted. Equal ones keep the order of the file.
    pub fn with_timestamp(mut self, column: impl Into<String>) -> Self {
        self.options.timestamp = Choice::Named(column.into());
        self
    }

    /// Keeps the steps of each trace in the order of the file.
    pub fn without_timestamp(mut self) -> Self {
        self.options.timestamp = Choice::Unused;
        self
    }

    /// The column of numbers or dates that orders the steps whose timestamps are equal.
    pub fn with_tie_break(mut self, column: impl Into<String>) -> Self {
        self.options.tie_break = Choice::Named(column.into());
        self
    }

    /// The column that says how many traces each row or case stands for, as in a table of variants.
    pub fn with_count(mut self, column: impl Into<String>) -> Self {
        self.options.count = Choice::Named(column.into());
        self
    }

    /// The column that holds all events of a trace.
    pub fn with_sequence(mut self, column: impl Into<String>) -> Self {
        self.options.sequence = Choice::Named(column.into());
        self
    }

    /// Adds a column that is neither a proposition nor detected for any role.
    pub fn with_ignored(mut self, column: impl Into<String>) -> Self {
        self.options.ignored.push(column.into());
        self
    }

    /// How to read dates whose numbers could be in more than one order.
    pub fn with_date_order(mut self, order: DateOrder) -> Self {
        self.options.date_order = Some(order);
        self
    }

    /// Whether `1,000` is one, and not a thousand.
    pub fn with_decimal_comma(mut self, decimal_comma: bool) -> Self {
        self.options.decimal_comma = Some(decimal_comma);
        self
    }

    /// The character between the columns of a table: a tab, a space or ASCII
    /// punctuation other than `"`.
    pub fn with_delimiter(mut self, delimiter: char) -> Self {
        self.options.delimiter = Some(delimiter);
        self
    }

    /// Whether a table has a row of column names.
    pub fn with_header(mut self, header: bool) -> Self {
        self.options.header = Some(header);
        self
    }

    /// How a sequence, on a line or in a cell, is split into events.
    pub fn with_split(mut self, split: Split) -> Self {
        self.options.split = Some(split);
        self
    }

    /// Whether each line of sequences starts with an id.
    pub fn with_ids(mut self, ids: bool) -> Self {
        self.options.ids = Some(ids);
        self
    }

    /// What errors and notes call the settings, for a front end that has its own names for them. By
    /// default they name the methods here.
    ///
    /// `call` is given a name such as `positive_value`: the method's without `with_`, or else `ignore`,
    /// `no_label`, `no_timestamp`, `no_ids`, `day_first`, `month_first`, `year_first`, `decimal_point`,
    /// `positive`, `negative` or `labels`.
    ///
    /// ```
    /// let reader = ltlf_io::Reader::new().with_setting_names(|name| format!("{name}="));
    /// assert!(reader.read_bytes("login\nlogout\nerror\n").unwrap_err().reason().contains("split="));
    /// ```
    pub fn with_setting_names(mut self, call: fn(&str) -> String) -> Self {
        self.options.setting_names = Some(call);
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
    /// fit it or each other, or if there is no trace at all. See [`ErrorKind`](crate::ErrorKind).
    pub fn read<'a>(&self, inputs: impl IntoIterator<Item = Input<'a>>) -> Result<Dataset> {
        let call = self.options.setting_names;
        let mut dataset = assemble::dataset(inputs.into_iter().collect(), &self.options)
            .map_err(|error| error.with_setting_names(call))?;
        for note in dataset.files.iter_mut().flat_map(|file| &mut file.notes).chain(&mut dataset.notes) {
            *note = setting::named(note, call);
        }
        Ok(dataset)
    }
}
