//! From the values of a label column or attribute to classes.

use std::borrow::Cow;

use ltlf_core::Label;

use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, listed};
use crate::lines;
use crate::names::{Names, tidy};
use crate::options::Options;
use crate::part::{Context, Part};

/// Values whose meaning is plain, the positive one first.
const PAIRS: [[&str; 2]; 11] = [
    ["1", "0"],
    ["1", "-1"],
    ["+1", "-1"],
    ["+", "-"],
    ["true", "false"],
    ["t", "f"],
    ["yes", "no"],
    ["y", "n"],
    ["positive", "negative"],
    ["pos", "neg"],
    ["accepted", "rejected"],
];
/// What data tools write for a missing value.
const MISSING: [&str; 7] = ["", "na", "n/a", "#n/a", "nan", "null", "?"];

/// One spelling for `Yes` and `yes`, and for `1.0` and `1`.
fn canonical(value: &str) -> Cow<'_, str> {
    let value = lines::trim(value);
    let whole = value.strip_suffix(".0").or_else(|| value.strip_suffix(",0"));
    let value = whole.filter(|whole| whole.parse::<i64>().is_ok()).unwrap_or(value);
    if value.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        return value.into();
    }
    tidy(value).replace('\u{2212}', "-").to_lowercase().into()
}

/// The positive one of the plain pair that `values` all belong to.
pub(crate) fn plain_positive<'a>(values: impl Iterator<Item = &'a str> + Clone) -> Option<&'static str> {
    let fits = |pair: &&[&str; 2]| values.clone().all(|value| pair.contains(&&*canonical(value)));
    PAIRS.iter().find(fits).map(|pair| pair[0])
}

/// Collects the label value of each trace.
pub(crate) struct LabelValues {
    positive: Vec<String>,
    values: Names,
    /// Where each value first occurs.
    offsets: Vec<usize>,
    of_trace: Vec<Option<u32>>,
}

impl LabelValues {
    pub(crate) fn new(options: &Options) -> Self {
        let positive = options.positive_values.iter().map(|value| canonical(value).into_owned()).collect();
        Self { positive, values: Names::default(), offsets: Vec::new(), of_trace: Vec::new() }
    }

    /// A trace's value may stand on any number of its rows, but must not change.
    pub(crate) fn set(&mut self, trace: usize, value: &str, offset: usize) -> Result<()> {
        let value = canonical(value);
        if MISSING.contains(&&*value) && !self.positive.iter().any(|positive| *positive == value) {
            return Ok(());
        }
        let index = self.values.index(&value);
        self.offsets.resize(self.values.as_slice().len(), offset);
        if self.of_trace.len() <= trace {
            self.of_trace.resize(trace + 1, None);
        }
        match self.of_trace[trace].replace(index) {
            Some(earlier) if earlier != index => {
                let (now, earlier) = (Quoted(&value), Quoted(&self.values.as_slice()[earlier as usize]));
                let cause = format!(
                    "the label is {now} here but {earlier} earlier in the same trace; if the column is not \
                     the label, name the right one with --label, or pass --no-label"
                );
                Err(ReadError::malformed(offset, cause))
            }
            _ => Ok(()),
        }
    }

    /// Labels the `count` traces of `part`. Those without a value stay unlabelled.
    pub(crate) fn apply(mut self, mut part: Part, count: usize, context: &mut Context) -> Result<Part> {
        let values = self.values.into_vec();
        let words = values.iter().map(String::as_str);
        if self.positive.is_empty() {
            let Some(positive) = plain_positive(words.clone()) else {
                let odd = (1..=values.len()).find(|&n| plain_positive(words.clone().take(n)).is_none());
                let cause = format!(
                    "the label has the values {}; say which is positive with --positive-value, or pass --no-label",
                    listed(words)
                );
                return Err(
                    ReadError::new(ErrorKind::Ambiguous, cause).at(self.offsets[odd.unwrap_or(1) - 1])
                );
            };
            self.positive.push(positive.into());
        }
        let classes: Vec<bool> = values.iter().map(|value| self.positive.contains(value)).collect();
        let of_class =
            |class| words.clone().zip(&classes).filter(move |pair| *pair.1 == class).map(|pair| pair.0);
        if !context.options.positive_values.is_empty() {
            let (positive, negative) = (listed(of_class(true)), listed(of_class(false)));
            context.notes.push(format!("positive labels: {positive}; negative labels: {negative}"));
        }
        self.of_trace.resize(count, None);
        let label =
            |value: &Option<u32>| value.map_or(Label::Unlabelled, |index| classes[index as usize].into());
        part.labels = self.of_trace.iter().map(label).collect();
        part.label_values = values;
        Ok(part)
    }
}

/// Refuses a positive value that no file has, which would make every trace negative.
pub(crate) fn check_positive_values<'a>(
    parts: impl Iterator<Item = &'a Part> + Clone,
    options: &Options,
) -> Result<()> {
    let values = parts.flat_map(|part| &part.label_values);
    let is_absent = |wanted: &&String| {
        let wanted = canonical(wanted);
        values.clone().all(|value| *value != wanted)
    };
    let Some(absent) = options.positive_values.iter().find(is_absent) else { return Ok(()) };
    let hint = match values.clone().next() {
        Some(_) => format!("the labels are {}", listed(values)),
        None => "name the column or attribute that holds the labels with --label".into(),
    };
    let cause = format!("--positive-value: no trace has the label {}; {hint}", Quoted(absent));
    Err(ReadError::new(ErrorKind::NotFound, cause))
}
