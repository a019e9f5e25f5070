//! How messages refer to the reader's settings, which each front end calls by its own names.

use std::fmt;

/// Encloses a setting's name until the message leaves the reader. Text from the input cannot hold
/// it, since control characters are escaped.
const MARK: char = '\u{1}';

/// A setting of the reader, by the name that [`Reader::with_setting_names`](crate::Reader) is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Setting(&'static str);

pub(crate) const ACTIVITY: Setting = Setting("activity");
pub(crate) const ATTRIBUTE: Setting = Setting("attribute");
pub(crate) const CASE: Setting = Setting("case");
pub(crate) const CASE_PATTERN: Setting = Setting("case_pattern");
pub(crate) const CLASSIFIER: Setting = Setting("classifier");
pub(crate) const COUNT: Setting = Setting("count");
pub(crate) const DAY_FIRST: Setting = Setting("day_first");
pub(crate) const DECIMAL_COMMA: Setting = Setting("decimal_comma");
pub(crate) const DECIMAL_POINT: Setting = Setting("decimal_point");
pub(crate) const DELIMITER: Setting = Setting("delimiter");
pub(crate) const DROP_EMPTY: Setting = Setting("drop_empty");
pub(crate) const ENCODING: Setting = Setting("encoding");
pub(crate) const FINITE: Setting = Setting("finite");
pub(crate) const FORMAT: Setting = Setting("format");
pub(crate) const IDS: Setting = Setting("ids");
pub(crate) const IGNORE: Setting = Setting("ignore");
pub(crate) const IGNORE_EVENT: Setting = Setting("ignore_event");
pub(crate) const LABEL: Setting = Setting("label");
pub(crate) const LABELS: Setting = Setting("labels");
pub(crate) const LABEL_ANY: Setting = Setting("label_any");
pub(crate) const LABEL_EVENT: Setting = Setting("label_event");
pub(crate) const LIFECYCLE: Setting = Setting("lifecycle");
pub(crate) const LINE_PATTERN: Setting = Setting("line_pattern");
pub(crate) const MASK: Setting = Setting("mask");
pub(crate) const MAX_INPUT: Setting = Setting("max_input");
pub(crate) const MONTH_FIRST: Setting = Setting("month_first");
pub(crate) const NEGATIVE: Setting = Setting("negative");
pub(crate) const NEGATIVE_VALUE: Setting = Setting("negative_value");
pub(crate) const NO_IDS: Setting = Setting("no_ids");
pub(crate) const NO_LABEL: Setting = Setting("no_label");
pub(crate) const NO_TIMESTAMP: Setting = Setting("no_timestamp");
pub(crate) const POSITIVE: Setting = Setting("positive");
pub(crate) const POSITIVE_VALUE: Setting = Setting("positive_value");
pub(crate) const PREFIX: Setting = Setting("prefix");
pub(crate) const SEQUENCE: Setting = Setting("sequence");
pub(crate) const SPLIT: Setting = Setting("split");
pub(crate) const STEP_COLUMNS: Setting = Setting("step_columns");
pub(crate) const TIE_BREAK: Setting = Setting("tie_break");
pub(crate) const TIMESTAMP: Setting = Setting("timestamp");
pub(crate) const YEAR_FIRST: Setting = Setting("year_first");

impl Setting {
    pub(crate) fn name(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{MARK}{}{MARK}", self.0)
    }
}

/// `message` with each setting in it called as `call` says, or else by the method that sets it.
pub(crate) fn named(message: &str, call: Option<fn(&str) -> String>) -> String {
    let call = call.unwrap_or(method);
    let pieces = message.split(MARK).enumerate();
    pieces.map(|(place, piece)| if place % 2 == 0 { piece.to_owned() } else { call(piece) }).collect()
}

fn method(name: &str) -> String {
    let method = match name {
        "day_first" => "DateOrder::DayFirst",
        "month_first" => "DateOrder::MonthFirst",
        "year_first" => "DateOrder::YearFirst",
        "decimal_comma" => "with_decimal_comma(true)",
        "decimal_point" => "with_decimal_comma(false)",
        "ids" => "with_ids(true)",
        "no_ids" => "with_ids(false)",
        "ignore" => "with_ignored",
        "no_label" => "without_label",
        "no_timestamp" => "without_timestamp",
        "positive" | "negative" | "labels" => return format!("`Input::{name}`"),
        _ => return format!("`with_{name}`"),
    };
    format!("`{method}`")
}
