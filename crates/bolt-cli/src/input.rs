//! The flags that say which files to read and how.

use std::io;
use std::path::PathBuf;

use bolt::io::{Dataset, DateOrder, Encoding, Format, Input, Reader, Split};
use clap::Args;

use crate::failure::{Failure, Result};
use crate::{output, values};

#[derive(Args)]
pub(crate) struct InputFlags {
    /// A file whose traces are all positive (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Labels")]
    positive: Vec<PathBuf>,
    /// A file whose traces are all negative (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Labels")]
    negative: Vec<PathBuf>,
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
    #[arg(long, conflicts_with_all = ["label", "positive_value"], help_heading = "Labels")]
    no_label: bool,
    /// A label that means positive; all others mean negative (repeatable)
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = "Labels")]
    positive_value: Vec<String>,
    /// A trace is positive if this event occurs, and is cut before it
    #[arg(long, value_name = "NAME", help_heading = "Labels")]
    label_event: Option<String>,

    /// The format of every input
    #[arg(long, ignore_case = true, value_parser = values::named(Format::ALL, Format::name))]
    format: Option<Format>,
    /// The text encoding, such as utf-16le or windows-1252
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The column of trace ids, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    case: Option<String>,
    /// The column of event names
    #[arg(long, value_name = "COLUMN")]
    activity: Option<String>,
    /// The column of dates or numbers that order the steps
    #[arg(long, value_name = "COLUMN")]
    timestamp: Option<String>,
    /// Keep the steps in the order of the file
    #[arg(long, conflicts_with = "timestamp")]
    no_timestamp: bool,
    /// The column that holds all events of a trace
    #[arg(long, value_name = "COLUMN")]
    sequence: Option<String>,
    /// A column to leave out (repeatable)
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// Read 01/02/2024 as 1 February
    #[arg(long)]
    day_first: bool,
    /// Read 01/02/2024 as 2 January
    #[arg(long, conflicts_with = "day_first")]
    month_first: bool,
    /// The character between columns, or `tab`
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// The table has a row of column names
    #[arg(long)]
    header: bool,
    /// The table has no row of column names
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// How a sequence splits into events: whitespace, characters, tab or one character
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

/// The value that a pair of opposite switches stands for, if one of them is on.
fn either<T>(first: (bool, T), second: (bool, T)) -> Option<T> {
    [first, second].into_iter().find_map(|(is_on, value)| is_on.then_some(value))
}

impl ReadingFlags {
    pub(crate) fn reader(&self) -> Reader {
        fn set<T>(reader: &mut Reader, values: impl IntoIterator<Item = T>, with: fn(Reader, T) -> Reader) {
            *reader = values.into_iter().fold(std::mem::take(reader), with);
        }
        let mut reader = Reader::new().with_finite(self.finite).with_drop_empty(self.drop_empty);
        set(&mut reader, self.format, Reader::with_format);
        set(&mut reader, self.encoding, Reader::with_encoding);
        set(&mut reader, self.max_input, Reader::with_max_input);
        set(&mut reader, &self.label, Reader::with_label);
        set(&mut reader, &self.positive_value, Reader::with_positive_value);
        set(&mut reader, &self.label_event, Reader::with_label_event);
        set(&mut reader, &self.case, Reader::with_case);
        set(&mut reader, &self.activity, Reader::with_activity);
        set(&mut reader, &self.timestamp, Reader::with_timestamp);
        set(&mut reader, &self.sequence, Reader::with_sequence);
        set(&mut reader, &self.ignore, Reader::with_ignored);
        set(&mut reader, self.delimiter, Reader::with_delimiter);
        set(&mut reader, self.split, Reader::with_split);
        set(&mut reader, either((self.header, true), (self.no_header, false)), Reader::with_header);
        set(&mut reader, either((self.ids, true), (self.no_ids, false)), Reader::with_ids);
        let order = either((self.day_first, DateOrder::DayFirst), (self.month_first, DateOrder::MonthFirst));
        set(&mut reader, order, Reader::with_date_order);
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

    /// Reads `files` and those of the two classes and, unless `quiet`, says what they held.
    pub(crate) fn read(&self, files: &[PathBuf], quiet: bool) -> Result<Dataset> {
        if files.is_empty() && !self.names_files() {
            return Err(Failure::refused(
                "no input; give a FILE, - for standard input, or --positive FILE and --negative FILE",
            ));
        }
        if files.iter().chain(&self.positive).chain(&self.negative).filter(|&path| path == "-").count() > 1 {
            return Err(Failure::refused("standard input (-) can be read only once"));
        }
        let input = |path: &PathBuf| match path.to_str() {
            Some("-") => Input::stream(io::stdin().lock()).with_name("standard input"),
            _ => Input::path(path),
        };
        let inputs = (files.iter().map(input))
            .chain(self.positive.iter().map(|path| input(path).positive()))
            .chain(self.negative.iter().map(|path| input(path).negative()));
        let dataset = self.reading.reader().read(inputs).map_err(Failure::refused)?;
        if !quiet {
            output::tell(&dataset.description().to_string());
        }
        Ok(dataset)
    }
}
