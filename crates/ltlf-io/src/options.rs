//! The options of a reader, and which of them go together.

use std::{fmt, str::FromStr};

use crate::error::{ErrorKind, ReadError, Result};
use crate::setting::{self, Setting};
use crate::{Encoding, Format, UnknownName, attributes};

/// How to read a date such as `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// As 1 February.
    DayFirst,
    /// As 2 January.
    MonthFirst,
    /// `24/01/02` as 2 January 2024.
    YearFirst,
}

/// How a sequence is split into events.
///
/// As text, it is `whitespace`, `characters`, `arrows`, `tab` or the separating character itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// At white space.
    Whitespace,
    /// Each character is an event. White space is skipped.
    Characters,
    /// At this character, so that names may hold spaces.
    At(char),
    /// At arrows such as `->`, `=>`, `→` and `>`.
    Arrows,
}

impl fmt::Display for Split {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whitespace => f.pad("whitespace"),
            Self::Characters => f.pad("characters"),
            Self::Arrows => f.pad("arrows"),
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
            "arrows" | "->" | "=>" => Ok(Self::Arrows),
            "tab" => Ok(Self::At('\t')),
            _ => word.parse().map(Self::At).map_err(|_| {
                UnknownName::new("split", word, "whitespace, characters, arrows, tab or a single character")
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
    pub(crate) keeps_origins: bool,
    pub(crate) drop_empty: bool,
    pub(crate) label: Choice,
    pub(crate) positive_values: Vec<String>,
    pub(crate) label_events: Vec<String>,
    pub(crate) ignored_events: Vec<String>,
    pub(crate) prefix: Option<usize>,
    pub(crate) case: Choice,
    pub(crate) activity: Choice,
    pub(crate) timestamp: Choice,
    pub(crate) tie_break: Choice,
    pub(crate) sequence: Choice,
    pub(crate) count: Choice,
    pub(crate) ignored: Vec<String>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) delimiter: Option<char>,
    pub(crate) header: Option<bool>,
    pub(crate) split: Option<Split>,
    pub(crate) ids: Option<bool>,
    pub(crate) negative_values: Vec<String>,
    pub(crate) label_any: bool,
    /// Whether another input is a table of labels.
    pub(crate) has_label_file: bool,
    pub(crate) case_pattern: Option<String>,
    pub(crate) line_pattern: Option<String>,
    pub(crate) mask: bool,
    pub(crate) classifier: Option<String>,
    pub(crate) lifecycle: Vec<String>,
    pub(crate) step_columns: Option<[String; 2]>,
    pub(crate) decimal_comma: Option<bool>,
    pub(crate) attributes: Vec<String>,
    pub(crate) propositions: Vec<String>,
    /// The settings that were stored with what was learned, and not given for this input.
    pub(crate) remembered: Vec<Setting>,
    pub(crate) remembered_attributes: Vec<String>,
    pub(crate) setting_names: Option<fn(&str) -> String>,
}

impl Options {
    /// Refuses options that contradict each other. `has_classes`: an input was given a class.
    pub(crate) fn check(&self, has_classes: bool, has_label_file: bool) -> Result<()> {
        use setting::*;
        let names_label = self.label.name().is_some();
        let (has_positive, has_negative) =
            (!self.positive_values.is_empty(), !self.negative_values.is_empty());
        let by_column = [
            (has_label_file, LABELS),
            (names_label, LABEL),
            (has_positive, POSITIVE_VALUE),
            (has_negative, NEGATIVE_VALUE),
            (self.label_any, LABEL_ANY),
        ];
        let by_column = by_column.into_iter().find(|source| source.0).unwrap_or((false, LABEL));
        let exclusive: [(&str, &[(bool, Setting)]); 3] = [
            (
                "labels come from one source",
                &[(has_classes, POSITIVE), by_column, (!self.label_events.is_empty(), LABEL_EVENT)],
            ),
            (
                "name the values of one class",
                &[(has_positive, POSITIVE_VALUE), (has_negative, NEGATIVE_VALUE)],
            ),
            (
                "events are named in one way",
                &[
                    (self.activity.name().is_some(), ACTIVITY),
                    (self.classifier.is_some(), CLASSIFIER),
                    (self.sequence.name().is_some(), SEQUENCE),
                    (self.step_columns.is_some(), STEP_COLUMNS),
                ],
            ),
        ];
        let refuse = |cause: String| Err(ReadError::new(ErrorKind::Options, cause));
        for (rule, settings) in exclusive {
            let mut given = settings.iter().filter(|setting| setting.0).map(|&(_, setting)| match setting {
                POSITIVE => format!("{POSITIVE} or {NEGATIVE}"),
                other => other.to_string(),
            });
            if let (Some(first), Some(second)) = (given.next(), given.next()) {
                return refuse(format!("{rule}: {first} does not go with {second}"));
            }
        }
        if let Some(format) = self.format.filter(|&format| format != Format::LogLines)
            && self.line_pattern.is_some()
        {
            return refuse(format!("{LINE_PATTERN} does not apply to the {format} format"));
        }
        if self.prefix == Some(0) {
            return refuse(format!("{PREFIX} must keep at least one step"));
        }
        match self.delimiter {
            Some(c) if !c.is_ascii() || c.is_ascii_alphanumeric() || matches!(c, '"' | '\n' | '\r') => {
                refuse(format!("{DELIMITER} takes a tab, a space or ASCII punctuation, not {c:?}"))
            }
            _ => Ok(()),
        }
    }

    /// A given setting that changes the steps of whole traces, if there is one.
    pub(crate) fn cutting_setting(&self) -> Option<Setting> {
        let settings: [(bool, Setting); 3] = [
            (!self.label_events.is_empty(), setting::LABEL_EVENT),
            (self.prefix.is_some(), setting::PREFIX),
            (!self.ignored_events.is_empty(), setting::IGNORE_EVENT),
        ];
        settings.into_iter().find_map(|(is_given, setting)| is_given.then_some(setting))
    }

    /// The options for the logs, when the labels and what is said about them belong to another file.
    pub(crate) fn beside_label_file(&self) -> Self {
        let (positive_values, negative_values) = (Vec::new(), Vec::new());
        Self { label: Choice::Detect, positive_values, negative_values, has_label_file: true, ..self.clone() }
    }

    /// The settings that were given a column's name, each with that name.
    pub(crate) fn named_columns(&self) -> impl Iterator<Item = (Setting, &str)> {
        use setting::*;
        let choices = [
            (CASE, &self.case),
            (ACTIVITY, &self.activity),
            (TIMESTAMP, &self.timestamp),
            (TIE_BREAK, &self.tie_break),
            (SEQUENCE, &self.sequence),
            (COUNT, &self.count),
            (LABEL, &self.label),
        ];
        let lists: [(Setting, &[String]); 4] = [
            (IGNORE, &self.ignored),
            (ATTRIBUTE, &self.attributes),
            (CLASSIFIER, self.classifier.as_slice()),
            (STEP_COLUMNS, self.step_columns.as_ref().map_or(&[], |ends| ends)),
        ];
        let named = choices.into_iter().filter_map(|(setting, choice)| Some((setting, choice.name()?)));
        named.chain(
            lists.into_iter().flat_map(|(setting, names)| names.iter().map(move |name| (setting, &**name))),
        )
    }

    /// The names that a column is looked for by: those that settings were given, each part of an `A+B` among
    /// them, and those that propositions compare.
    pub(crate) fn wanted_names(&self) -> impl Iterator<Item = &str> {
        let named = self.named_columns().flat_map(|(_, name)| {
            std::iter::once(name).chain(name.split('+').filter(move |part| part.len() < name.len()))
        });
        let compared = attributes::requests(self).into_iter().filter(|request| !request.is_required);
        named.chain(compared.map(|request| request.name))
    }

    /// The given settings that only a table or XES has a use for.
    fn column_settings(&self) -> impl Iterator<Item = Setting> {
        (self.named_columns().map(|(setting, _)| setting))
            .chain(self.case_pattern.as_ref().map(|_| setting::CASE_PATTERN))
            .chain(self.lifecycle.first().map(|_| setting::LIFECYCLE))
            .chain(self.mask.then_some(setting::MASK))
    }

    pub(crate) fn asks_for_table(&self) -> bool {
        self.column_settings().any(|setting| !self.remembered.contains(&setting))
            || self.delimiter.is_some()
            || self.header.is_some()
    }

    /// Refuses a setting that `format` would have to ignore.
    pub(crate) fn check_columns_apply(&self, format: Format) -> Result<()> {
        use setting::*;
        let applies = |setting: &Setting| match format {
            Format::Csv | Format::JsonRecords | Format::LogLines => true,
            Format::Xes => {
                matches!(*setting, CASE | ACTIVITY | TIMESTAMP | LABEL | ATTRIBUTE | CLASSIFIER | LIFECYCLE)
            }
            Format::EventCsv => !matches!(*setting, SEQUENCE | STEP_COLUMNS),
            Format::StepCsv => {
                matches!(
                    *setting,
                    CASE | LABEL | IGNORE | ATTRIBUTE | TIMESTAMP | TIE_BREAK | COUNT | CASE_PATTERN
                )
            }
            Format::SequenceCsv => matches!(*setting, CASE | LABEL | IGNORE | ATTRIBUTE | COUNT | SEQUENCE),
            Format::WideCsv => matches!(*setting, CASE | LABEL | IGNORE | ATTRIBUTE | COUNT | STEP_COLUMNS),
            Format::NuSmv | Format::Itf => matches!(*setting, IGNORE | ATTRIBUTE),
            _ => false,
        };
        self.column_settings().find(|setting| !applies(setting)).map_or(Ok(()), |setting| {
            Err(ReadError::new(
                ErrorKind::Options,
                format!("{setting} does not apply to the {format} format"),
            ))
        })
    }
}
