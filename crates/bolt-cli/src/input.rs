//! The flags that say which files to read and how.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use bolt::Sample;
use bolt::io::{Dataset, DateOrder, Encoding, Format, Input, Reader, Split};
use bolt::rules::RuleSet;
use clap::Args;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::source::{self, Located, Source, Traces};
use crate::{output, values};

const ONLY_ONCE: &str = "standard input (-) can be read only once";

#[derive(Args)]
pub(crate) struct InputFlags {
    /// A file whose traces are all positive (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Labels")]
    positive: Vec<PathBuf>,
    /// A file whose traces are all negative (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Labels")]
    negative: Vec<PathBuf>,
    /// A table of ids and labels, for the traces of the other files
    #[arg(long, value_name = "FILE", help_heading = "Labels")]
    labels: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Input (detected unless given)")]
pub(crate) struct ReadingFlags {
    /// The column or XES attribute that holds the class
    #[arg(long, value_name = "COLUMN", help_heading = "Labels")]
    label: Option<String>,
    /// Take no column for the class
    #[arg(long, conflicts_with_all = ["label", "positive_value", "negative_value", "label_any"], help_heading = "Labels")]
    no_label: bool,
    /// A label that means positive; all others mean negative (repeatable)
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = "Labels")]
    positive_value: Vec<String>,
    /// A label that means negative; all others mean positive (repeatable)
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = "Labels")]
    negative_value: Vec<String>,
    /// A trace is positive if any of its rows is
    #[arg(long, help_heading = "Labels")]
    label_any: bool,
    /// A trace is positive if this event occurs, and is cut before it; to predict it, add --prefix (repeatable)
    #[arg(long, value_name = "NAME", help_heading = "Labels")]
    label_event: Vec<String>,
    /// Cut every trace to its first N steps; leave out those that are shorter, or have a label event by then
    #[arg(long, value_name = "N", value_parser = values::between(1, u64::from(u32::MAX)), help_heading = "Labels")]
    prefix: Option<usize>,

    /// The format of every input
    #[arg(long, ignore_case = true, value_parser = values::named(Format::ALL, Format::name))]
    format: Option<Format>,
    /// The text encoding, such as utf-16le or windows-1252
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The column of trace ids, by name or by number from 1, or several that make one id: A+B
    #[arg(long, value_name = "COLUMN")]
    case: Option<String>,
    /// Find the ids inside the case column: the first group of this regular expression, or all of it
    #[arg(long, value_name = "REGEX")]
    case_pattern: Option<String>,
    /// Read the lines of a log: the named groups of this regular expression, such as case, time and message, are columns
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    line_pattern: Option<String>,
    /// Call each event by the template of its message, with <*> for the words that have digits
    #[arg(long)]
    mask: bool,
    /// The column of event names
    #[arg(long, value_name = "COLUMN")]
    activity: Option<String>,
    /// Name events by a classifier that the XES file declares, or by several columns: A+B
    #[arg(long, value_name = "NAME")]
    classifier: Option<String>,
    /// Keep only the events with this lifecycle transition, such as complete (repeatable)
    #[arg(long, value_name = "TRANSITION")]
    lifecycle: Vec<String>,
    /// Make propositions such as "CRP > 120" or "resource = desk" of a column or XES attribute (repeatable)
    #[arg(long, value_name = "COLUMN")]
    attribute: Vec<String>,
    /// The column of dates or numbers that order the steps
    #[arg(long, value_name = "COLUMN")]
    timestamp: Option<String>,
    /// Keep the steps in the order of the file
    #[arg(long, conflicts_with = "timestamp")]
    no_timestamp: bool,
    /// The column of numbers or dates that orders steps with equal times
    #[arg(long, value_name = "COLUMN")]
    tie_break: Option<String>,
    /// The column that says how many traces a row or a case stands for
    #[arg(long, value_name = "COLUMN")]
    count: Option<String>,
    /// The column that holds all events of a trace
    #[arg(long, value_name = "COLUMN")]
    sequence: Option<String>,
    /// The columns that each hold one step, where a row is a trace
    #[arg(long, value_name = "FIRST..LAST", value_parser = column_range)]
    step_columns: Option<(String, String)>,
    /// A column to leave out (repeatable)
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// An event to hide, as if it had not been recorded (repeatable)
    #[arg(long, value_name = "NAME")]
    ignore_event: Vec<String>,
    /// Read 01/02/2024 as 1 February
    #[arg(long)]
    day_first: bool,
    /// Read 01/02/2024 as 2 January
    #[arg(long, conflicts_with = "day_first")]
    month_first: bool,
    /// Read 24/01/02 as 2 January 2024
    #[arg(long, conflicts_with_all = ["day_first", "month_first"])]
    year_first: bool,
    /// Read 1,000 as a thousand
    #[arg(long)]
    decimal_point: bool,
    /// Read 1,000 as one
    #[arg(long, conflicts_with = "decimal_point")]
    decimal_comma: bool,
    /// The character between columns, or `tab`
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// The table has a row of column names
    #[arg(long)]
    header: bool,
    /// The table has no row of column names
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// How a sequence splits into events: whitespace, characters, arrows, tab or one character
    #[arg(long, value_name = "HOW")]
    split: Option<Split>,
    /// Each line of sequences starts with an id
    #[arg(long)]
    ids: bool,
    /// No line of sequences starts with an id
    #[arg(long, conflicts_with = "ids")]
    no_ids: bool,
    /// Read infinite traces as written once through
    #[arg(long)]
    finite: bool,
    /// Leave out traces with no step
    #[arg(long)]
    drop_empty: bool,
    /// The largest input to read, also after decompression [default: 4GiB]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    max_input: Option<u64>,
}

fn delimiter(text: &str) -> std::result::Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        _ => text.parse().map_err(|_| "expected one character, or tab"),
    }
}

fn column_range(text: &str) -> std::result::Result<(String, String), &'static str> {
    // R ends some names with a dot, as in `Jul.93.`.
    let ends = text.rsplit_once("..").filter(|(first, last)| !first.is_empty() && !last.is_empty());
    ends.map(|(first, last)| (first.to_owned(), last.to_owned()))
        .ok_or("expected two columns, such as m1..m12 or 4..15")
}

/// The value that a pair of opposite switches stands for, if one of them is on.
fn either<T>(first: (bool, T), second: (bool, T)) -> Option<T> {
    [first, second].into_iter().find_map(|(is_on, value)| is_on.then_some(value))
}

impl ReadingFlags {
    pub(crate) fn reader(&self) -> Reader {
        fn set<T>(reader: &mut Reader, values: impl IntoIterator<Item = T>, with: fn(Reader, T) -> Reader) {
            *reader = values.into_iter().fold(std::mem::take(reader), with);
        }
        let mut reader = Reader::new()
            .with_setting_names(|name| Caller::Shell.option(name))
            .with_finite(self.finite)
            .with_mask(self.mask)
            .with_drop_empty(self.drop_empty)
            .with_label_events(&self.label_event)
            .with_label_any(self.label_any);
        set(&mut reader, self.format, Reader::with_format);
        set(&mut reader, self.encoding, Reader::with_encoding);
        set(&mut reader, self.max_input, Reader::with_max_input);
        set(&mut reader, &self.label, Reader::with_label);
        set(&mut reader, &self.positive_value, Reader::with_positive_value);
        set(&mut reader, &self.negative_value, Reader::with_negative_value);
        set(&mut reader, self.prefix, Reader::with_prefix);
        set(&mut reader, &self.ignore_event, Reader::with_ignore_event);
        set(&mut reader, &self.case, Reader::with_case);
        set(&mut reader, &self.activity, Reader::with_activity);
        set(&mut reader, &self.case_pattern, Reader::with_case_pattern);
        set(&mut reader, &self.line_pattern, Reader::with_line_pattern);
        set(&mut reader, &self.tie_break, Reader::with_tie_break);
        set(&mut reader, &self.count, Reader::with_count);
        set(&mut reader, &self.classifier, Reader::with_classifier);
        set(&mut reader, &self.lifecycle, Reader::with_lifecycle);
        set(&mut reader, &self.attribute, Reader::with_attribute);
        set(&mut reader, &self.step_columns, |reader, (first, last)| reader.with_step_columns(first, last));
        set(&mut reader, &self.timestamp, Reader::with_timestamp);
        set(&mut reader, &self.sequence, Reader::with_sequence);
        set(&mut reader, &self.ignore, Reader::with_ignored);
        set(&mut reader, self.delimiter, Reader::with_delimiter);
        set(&mut reader, self.split, Reader::with_split);
        set(&mut reader, either((self.header, true), (self.no_header, false)), Reader::with_header);
        set(&mut reader, either((self.ids, true), (self.no_ids, false)), Reader::with_ids);
        let order = either((self.day_first, DateOrder::DayFirst), (self.month_first, DateOrder::MonthFirst));
        set(&mut reader, order.or(self.year_first.then_some(DateOrder::YearFirst)), Reader::with_date_order);
        let has_comma = either((self.decimal_comma, true), (self.decimal_point, false));
        set(&mut reader, has_comma, Reader::with_decimal_comma);
        if self.no_label {
            reader = reader.without_label();
        }
        if self.no_timestamp {
            reader = reader.without_timestamp();
        }
        reader
    }
}

impl InputFlags {
    /// Whether `--positive` or `--negative` names a file.
    pub(crate) fn names_files(&self) -> bool {
        !self.positive.is_empty() || !self.negative.is_empty()
    }

    /// `paths` and the files of the two classes. Unless `quiet`, reading them says what they held.
    pub(crate) fn files<'a>(&'a self, paths: &'a [PathBuf], quiet: bool) -> Files<'a> {
        Files { flags: self, paths, classes: [&self.positive, &self.negative], quiet }
    }

    /// Reads those files, with thresholds from all their traces.
    pub(crate) fn read(&self, paths: &[PathBuf], quiet: bool) -> Result<Dataset> {
        self.files(paths, quiet).read(self.reading.reader(), &[], |_| None).map_err(Failure::Refused)
    }
}

/// The file at `path`, or standard input for `-`.
pub(crate) fn at(path: &Path) -> Input<'static> {
    if path == "-" {
        Input::stream(io::stdin().lock()).with_name("standard input")
    } else {
        Input::path(path)
    }
}

pub(crate) struct Files<'a> {
    flags: &'a InputFlags,
    paths: &'a [PathBuf],
    /// The files of positive and of negative traces.
    classes: [&'a [PathBuf]; 2],
    quiet: bool,
}

impl<'a> Files<'a> {
    /// The files at `paths`, if there are any, to be read with the same flags as a test of these.
    pub(crate) fn test(&self, paths: &'a [PathBuf]) -> Result<Option<Self>> {
        let labels = self.flags.labels.iter().chain(self.flags.labels.iter().filter(|_| !paths.is_empty()));
        let all = [self.paths, self.classes[0], self.classes[1], paths].into_iter().flatten().chain(labels);
        if all.filter(|&path| path == "-").count() > 1 {
            return Err(Failure::refused(ONLY_ONCE));
        }
        Ok((!paths.is_empty()).then_some(Self { paths, classes: [&[], &[]], ..*self }))
    }

    fn read(
        &self,
        reader: Reader,
        propositions: &[String],
        learned_from: impl FnOnce(&Dataset) -> Option<Vec<usize>>,
    ) -> std::result::Result<Dataset, String> {
        let (labels, [positive, negative]) = (&self.flags.labels, self.classes);
        if self.paths.is_empty() && !self.flags.names_files() {
            return Err(
                "no input; give a FILE, - for standard input, or --positive FILE and --negative FILE".into(),
            );
        }
        let paths = self.paths.iter().chain(positive).chain(negative).chain(labels);
        if paths.filter(|&path| path == "-").count() > 1 {
            return Err(ONLY_ONCE.into());
        }
        let input = |path: &PathBuf| at(path);
        let inputs = (self.paths.iter().map(input))
            .chain(positive.iter().map(|path| input(path).positive()))
            .chain(negative.iter().map(|path| input(path).negative()))
            .chain(labels.iter().map(|path| input(path).labels()));
        let reader: Reader = propositions.iter().fold(reader, Reader::with_proposition);
        let dataset = reader.read(inputs).map_err(|error| error.to_string())?;
        let dataset = match (learned_from(&dataset), dataset.sample().len()) {
            (Some(traces), _) => dataset.with_attribute_propositions(traces),
            (None, count) => dataset.with_attribute_propositions(0..count),
        };
        if !self.quiet {
            output::tell(&dataset.description().to_string());
        }
        Ok(dataset)
    }
}

impl Source for Files<'_> {
    fn traces(
        &self,
        propositions: &[String],
        learned_from: impl FnOnce(&Sample) -> Option<Vec<usize>>,
    ) -> std::result::Result<Traces<'_>, String> {
        let mut bare: Option<Cow<Dataset>> = None;
        let dataset: Dataset = self.read(self.flags.reading.reader(), propositions, |dataset| {
            bare = (!self.flags.reading.attribute.is_empty()).then(|| Cow::Owned(dataset.clone()));
            learned_from(dataset.sample())
        })?;
        let (operators, suggested_prefix) = (dataset.operators(), dataset.suggested_prefix());
        Ok(Traces { sample: Cow::Owned(dataset.into_sample()), operators, bare, suggested_prefix })
    }

    fn located(&self, propositions: &[String]) -> std::result::Result<Located<'_>, String> {
        let reader: Reader = self.flags.reading.reader().with_origins(true);
        Ok(Located::Read(Box::new(self.read(reader, propositions, |_| None)?)))
    }

    fn to_remember(&self) -> Vec<(&'static str, String)> {
        self.flags.reading.reader().to_remember()
    }

    fn as_remembered(
        &self,
        rules: &RuleSet,
        keeps_origins: bool,
    ) -> std::result::Result<Option<(Dataset, Vec<String>)>, String> {
        if rules.reading().len() == 0 {
            return Ok(None);
        }
        let reader: Reader =
            source::remembering(self.flags.reading.reader(), rules)?.with_origins(keeps_origins);
        Ok(Some((self.read(reader, rules.formula().propositions(), |_| None)?, Vec::new())))
    }
}
