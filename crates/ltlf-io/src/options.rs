//! The options of a reader, and which of them go together.

use std::{fmt, str::FromStr};

use crate::error::{ErrorKind, ReadError, Result};
use crate::{Encoding, Format, UnknownName};

/// How to read a date such as `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// As 1 February (`--day-first`).
    DayFirst,
    /// As 2 January (`--month-first`).
    MonthFirst,
}

/// How a sequence is split into events.
///
/// As text, it is `whitespace`, `characters`, `tab` or the separating character itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// At white space.
    Whitespace,
    /// Each character is an event. White space is skipped.
    Characters,
    /// At this character, so that names may hold spaces.
    At(char),
}

impl fmt::Display for Split {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whitespace => f.pad("whitespace"),
            Self::Characters => f.pad("characters"),
            Self::At('\t') => f.pad("tab"),
            Self::At(separator) => separator.fmt(f),
        }
    }
}

impl FromStr for Split {
    type Err = UnknownName;

    fn from_str(word: &str) -> std::result::Result<Self, UnknownName> {
        match word {
            "whitespace" => Ok(Self::Whitespace),
            "characters" => Ok(Self::Characters),
            "tab" => Ok(Self::At('\t')),
            _ => word.parse().map(Self::At).map_err(|_| {
                UnknownName::new("split", word, "whitespace, characters, tab or a single character")
            }),
        }
    }
}

/// What the caller said about a column or an attribute.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Choice {
    #[default]
    Detect,
    Named(String),
    Unused,
}

impl Choice {
    pub(crate) fn name(&self) -> Option<&str> {
        match self {
            Self::Named(name) => Some(name),
            Self::Detect | Self::Unused => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) format: Option<Format>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) max_bytes: Option<u64>,
    pub(crate) finite: bool,
    pub(crate) drop_empty: bool,
    pub(crate) label: Choice,
    pub(crate) positive_values: Vec<String>,
    pub(crate) label_event: Option<String>,
    pub(crate) case: Choice,
    pub(crate) activity: Choice,
    pub(crate) timestamp: Choice,
    pub(crate) sequence: Choice,
    pub(crate) ignored: Vec<String>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) delimiter: Option<char>,
    pub(crate) header: Option<bool>,
    pub(crate) split: Option<Split>,
    pub(crate) ids: Option<bool>,
}

impl Options {
    /// Refuses options that contradict each other. `has_classes`: an input was given a class.
    pub(crate) fn check(&self, has_classes: bool) -> Result<()> {
        let refuse = |cause: String| Err(ReadError::new(ErrorKind::Options, cause));
        let by_column = self.label.name().is_some() || !self.positive_values.is_empty();
        let sources = [
            (has_classes, "--positive/--negative"),
            (by_column, "--label/--positive-value"),
            (self.label_event.is_some(), "--label-event"),
        ];
        let mut given = sources.into_iter().filter(|source| source.0);
        if let (Some((_, first)), Some((_, second))) = (given.next(), given.next()) {
            return refuse(format!("labels come from one source, not from both {first} and {second}"));
        }
        if self.activity.name().is_some() && self.sequence.name().is_some() {
            return refuse(
                "a row holds one event (--activity) or a whole trace (--sequence), not both".into(),
            );
        }
        match self.delimiter {
            Some(c) if !c.is_ascii() || c.is_ascii_alphanumeric() || matches!(c, '"' | '\n' | '\r') => {
                refuse(format!("--delimiter takes a tab, a space or ASCII punctuation, not {c:?}"))
            }
            _ => Ok(()),
        }
    }

    /// The flags that were given a column's name, each with that name.
    pub(crate) fn named_columns(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let choices = [
            ("--case", &self.case),
            ("--activity", &self.activity),
            ("--timestamp", &self.timestamp),
            ("--sequence", &self.sequence),
            ("--label", &self.label),
        ];
        let named = choices.into_iter().filter_map(|(flag, choice)| Some((flag, choice.name()?)));
        named.chain(self.ignored.iter().map(|name| ("--ignore", name.as_str())))
    }

    /// Refuses a column flag that `format` would have to ignore.
    pub(crate) fn check_columns_apply(&self, format: Format) -> Result<()> {
        let applies = |flag: &str| match format {
            Format::Json | Format::Trace | Format::Words | Format::Sequences => false,
            Format::Xes => !matches!(flag, "--sequence" | "--ignore"),
            Format::EventCsv => flag != "--sequence",
            Format::StepCsv => !matches!(flag, "--sequence" | "--activity"),
            Format::SequenceCsv => !matches!(flag, "--activity" | "--timestamp"),
            Format::Csv => true,
        };
        self.named_columns().find(|(flag, _)| !applies(flag)).map_or(Ok(()), |(flag, _)| {
            Err(ReadError::new(ErrorKind::Options, format!("{flag} does not apply to the {format} format")))
        })
    }
}
