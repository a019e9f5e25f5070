//! The formats and their names.

use std::{fmt, str::FromStr};

use crate::UnknownName;

/// A format that can be read. As text, it is its [name](Format::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `json`: benchmark JSON, with `positive_traces`, `negative_traces` and `atomic_propositions`.
    /// Given to a reader, it also stands for the other formats of JSON.
    Json,
    /// `trace`: one trace a line as in `1,0;0,1`, with `---` between the classes.
    Trace,
    /// `words`: one trace a line and one character an event, with `---` between the classes.
    Words,
    /// `sequences`: one trace a line, as event names, optionally after an id.
    Sequences,
    /// `csv`: one of the kinds of table, whichever the columns show. A description reports the kind
    /// that was found, and this only for a table of labels.
    Csv,
    /// `event-csv`: a table with one event a row.
    EventCsv,
    /// `step-csv`: a table with one step a row and a 0/1 column for each proposition.
    StepCsv,
    /// `sequence-csv`: a table with one trace a row, whose events are all in one cell.
    SequenceCsv,
    /// `xes`: an IEEE 1849 event log. Reading it takes the `xes` feature.
    Xes,
    /// `wide-csv`: a table with one trace a row and one step a column.
    WideCsv,
    /// `json-lists`: a JSON list of traces, each a list of event names or of objects from names to Booleans.
    JsonLists,
    /// `json-records`: JSON objects, one a line or in a list, which are read as the rows of a table.
    JsonRecords,
    /// `spmf`: one trace a line, with `-1` after each step and `-2` at the end.
    Spmf,
    /// `abbadingo`: a line of two counts, then a label, a length and the events on each line.
    Abbadingo,
    /// `texada`: one event a line, with `--` after each trace.
    Texada,
    /// `log-lines`: the lines of a program's log, whose fields a [pattern](crate::Reader::with_line_pattern) finds.
    LogLines,
    /// `nusmv`: the traces that NuSMV and nuXmv print, such as counterexamples.
    NuSmv,
    /// `itf`: the Informal Trace Format of Apalache and Quint.
    Itf,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Json,
        Self::Trace,
        Self::Words,
        Self::Sequences,
        Self::Csv,
        Self::EventCsv,
        Self::StepCsv,
        Self::SequenceCsv,
        Self::Xes,
        Self::WideCsv,
        Self::JsonLists,
        Self::JsonRecords,
        Self::Spmf,
        Self::Abbadingo,
        Self::Texada,
        Self::LogLines,
        Self::NuSmv,
        Self::Itf,
    ];

    /// The name, as it parses.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Trace => "trace",
            Self::Words => "words",
            Self::Sequences => "sequences",
            Self::Csv => "csv",
            Self::EventCsv => "event-csv",
            Self::StepCsv => "step-csv",
            Self::SequenceCsv => "sequence-csv",
            Self::Xes => "xes",
            Self::WideCsv => "wide-csv",
            Self::JsonLists => "json-lists",
            Self::JsonRecords => "json-records",
            Self::Spmf => "spmf",
            Self::Abbadingo => "abbadingo",
            Self::Texada => "texada",
            Self::LogLines => "log-lines",
            Self::NuSmv => "nusmv",
            Self::Itf => "itf",
        }
    }

    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::EventCsv | Self::StepCsv | Self::SequenceCsv | Self::WideCsv)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(word: &str) -> Result<Self, UnknownName> {
        let expected = "json, trace, words, sequences, csv, event-csv, step-csv, sequence-csv, xes, wide-csv, \
                        json-lists, json-records, spmf, abbadingo, texada, log-lines, nusmv or itf";
        let found = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(word));
        found.copied().ok_or_else(|| UnknownName::new("format", word, expected))
    }
}
