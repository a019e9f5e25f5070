//! From the values of a label column or attribute to classes.

use std::borrow::Cow;

use ltlf_core::Label;

use super::part::{Context, Part};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, listed};
use crate::names::{Names, tidy};
use crate::options::Options;
use crate::setting::{LABEL, LABEL_ANY, NEGATIVE_VALUE, NO_LABEL, POSITIVE_VALUE};
use crate::{lines, value};

/// A column with more distinct values than this is not suggested as the label.
pub(crate) const FEW_VALUES: usize = 8;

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

/// What to tell the user of a file in which no label was found, if one of `candidates` might be it.
pub(crate) fn candidates_note<'a>(candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut candidates = candidates.peekable();
    candidates.peek()?;
    Some(format!("no label was found; {LABEL} could name {}", listed(candidates)))
}

/// Collects the label value of each trace.
pub(crate) struct LabelValues {
    /// The values that the caller named, and whether they are the positive ones.
    named: Vec<String>,
    are_positive: bool,
    takes_any: bool,
    values: Names,
    /// Where each value first occurs.
    offsets: Vec<usize>,
    of_trace: Vec<Option<u32>>,
    /// The words that were taken for no label.
    missing: Names,
    /// Values of traces that were not read.
    others: Names,
}

impl LabelValues {
    pub(crate) fn new(options: &Options) -> Self {
        let named = options.positive_values.iter().chain(&options.negative_values);
        Self {
            named: named.map(|value| canonical(value).into_owned()).collect(),
            are_positive: options.negative_values.is_empty(),
            takes_any: options.label_any,
            values: Names::default(),
            offsets: Vec::new(),
            of_trace: Vec::new(),
            missing: Names::default(),
            others: Names::default(),
        }
    }

    fn is_positive(&self, value: &str) -> bool {
        if self.named.is_empty() {
            return PAIRS.iter().any(|pair| pair[0] == value);
        }
        self.named.iter().any(|named| named == value) == self.are_positive
    }

    /// A trace's value may stand on any number of its rows. It must not change, unless any positive one counts.
    pub(crate) fn set(&mut self, trace: usize, value: &str, offset: usize) -> Result<()> {
        // Most rows repeat the label of the one before, and pandas writes it as `True`.
        if let Some(&Some(earlier)) = self.of_trace.get(trace)
            && self.values.as_slice()[earlier as usize].eq_ignore_ascii_case(value)
        {
            return Ok(());
        }
        let value = canonical(value);
        if value::is_missing(&value) && self.named.iter().all(|named| *named != value) {
            if !value.is_empty() {
                self.missing.index(&value);
            }
            return Ok(());
        }
        let index = self.values.index(&value);
        self.offsets.resize(self.values.as_slice().len(), offset);
        if self.of_trace.len() <= trace {
            self.of_trace.resize(trace + 1, None);
        }
        match self.of_trace[trace] {
            Some(earlier) if earlier == index => {}
            Some(earlier) if !self.takes_any => {
                let (now, earlier) = (Quoted(&value), Quoted(&self.values.as_slice()[earlier as usize]));
                let cause = format!(
                    "the label is {now} here but {earlier} earlier in the same trace; {LABEL_ANY} makes a trace \
                     positive if any row is; if the column is not the label, use {LABEL} or {NO_LABEL}"
                );
                return Err(ReadError::malformed(offset, cause));
            }
            Some(_) if !self.is_positive(&value) => {}
            _ => self.of_trace[trace] = Some(index),
        }
        Ok(())
    }

    /// Records the label of a trace that was not read, which shows that a named value is no slip.
    pub(crate) fn mention(&mut self, value: &str) {
        let value = canonical(value);
        if self.named.iter().any(|named| *named == value) {
            self.others.index(&value);
        }
    }

    /// Numbers the traces at `kept` anew, and forgets the others.
    pub(crate) fn keep(&mut self, kept: &[usize]) {
        self.of_trace = kept.iter().map(|&trace| self.of_trace.get(trace).copied().flatten()).collect();
    }

    /// The labels of `count` traces, and the distinct values. A trace without a value is unlabelled.
    pub(crate) fn classes(
        mut self,
        count: usize,
        context: &mut Context,
    ) -> Result<(Vec<Label>, Vec<String>)> {
        let words = self.values.as_slice().iter().map(String::as_str);
        if self.named.is_empty() && plain_positive(words.clone()).is_none() {
            let odd = (1..=words.len()).find(|&n| plain_positive(words.clone().take(n)).is_none());
            let cause = format!(
                "the label has the values {}; say which is positive with {POSITIVE_VALUE}, or which is negative \
                 with {NEGATIVE_VALUE}, or use {NO_LABEL}",
                listed(words)
            );
            return Err(ReadError::new(ErrorKind::Ambiguous, cause).at(self.offsets[odd.unwrap_or(1) - 1]));
        }
        let classes: Vec<bool> = words.clone().map(|value| self.is_positive(value)).collect();
        if !self.named.is_empty() {
            let [positive, negative] = [true, false].map(|class| {
                listed(words.clone().zip(&classes).filter(|pair| *pair.1 == class).map(|pair| pair.0))
            });
            context.notes.push(format!("positive labels: {positive}; negative labels: {negative}"));
        }
        self.of_trace.resize(count, None);
        if !self.missing.as_slice().is_empty() && self.of_trace.contains(&None) {
            context.notes.push(format!("taken to mean no label: {}", listed(self.missing.as_slice())));
        }
        let label =
            |value: &Option<u32>| value.map_or(Label::Unlabelled, |index| classes[index as usize].into());
        Ok((
            self.of_trace.iter().map(label).collect(),
            [self.values.into_vec(), self.others.into_vec()].concat(),
        ))
    }

    /// Labels the `count` traces of `part`.
    pub(crate) fn apply(self, part: Part, count: usize, context: &mut Context) -> Result<Part> {
        let (labels, label_values) = self.classes(count, context)?;
        Ok(Part { labels, label_values, ..part })
    }
}

/// Refuses a named value that is none of `values`, which would put every trace in one class.
pub(super) fn check_named_values<'a>(
    values: impl Iterator<Item = &'a String> + Clone,
    options: &Options,
) -> Result<()> {
    let is_absent = |wanted: &&String| {
        let wanted = canonical(wanted);
        values.clone().all(|value| *value != wanted)
    };
    let setting = if options.negative_values.is_empty() { POSITIVE_VALUE } else { NEGATIVE_VALUE };
    let mut named = options.positive_values.iter().chain(&options.negative_values);
    let Some(absent) = named.find(is_absent) else { return Ok(()) };
    let hint = match values.clone().next() {
        Some(_) => format!("the labels are {}", listed(values)),
        None => format!("name the column or attribute that holds the labels with {LABEL}"),
    };
    let cause = format!("{setting}: no trace has the label {}; {hint}", Quoted(absent));
    Err(ReadError::new(ErrorKind::NotFound, cause))
}
