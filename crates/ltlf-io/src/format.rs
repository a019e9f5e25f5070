//! The formats and their names.

use std::{fmt, str::FromStr};

use crate::UnknownName;

/// A format that can be read. As text, it is its [name](Format::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `json`: benchmark JSON, with `positive_traces`, `negative_traces` and `atomic_propositions`.
    Json,
    /// `trace`: one trace a line as in `1,0;0,1`, with `---` between the classes.
    Trace,
    /// `words`: one trace a line and one character an event, with `---` between the classes.
    Words,
    /// `sequences`: one trace a line, as event names, optionally after an id.
    Sequences,
    /// `csv`: one of the three kinds of table, whichever the columns show. A description never
    /// reports it, but the kind that was found.
    Csv,
    /// `event-csv`: a table with one event a row.
    EventCsv,
    /// `step-csv`: a table with one step a row and a 0/1 column for each proposition.
    StepCsv,
    /// `sequence-csv`: a table with one trace a row, whose events are all in one cell.
    SequenceCsv,
    /// `xes`: an IEEE 1849 event log. Reading it takes the `xes` feature.
    Xes,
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
    ];

    /// The name that `--format` takes.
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
        }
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
        let expected = "json, trace, words, sequences, csv, event-csv, step-csv, sequence-csv or xes";
        let found = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(word));
        found.copied().ok_or_else(|| UnknownName::new("format", word, expected))
    }
}
