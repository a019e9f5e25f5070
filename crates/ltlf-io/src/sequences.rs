//! Sequences: one trace a line, as event names, at times after an id or a label.

use foldhash::HashSet;

use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::labels::{self, LabelValues};
use crate::lines::{self, Line};
use crate::names::tidy;
use crate::options::Choice;
use crate::part::{Context, EventLog, Part};
use crate::split;

/// Lines that the meaning of the first field is judged on; more would only cost time.
const SAMPLED_LINES: usize = 1000;
/// So many traces hardly start with as many different events by chance. With fewer, they well may.
const TELLING_LINES: usize = 8;

/// What stands before the events of each line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    Nothing,
    Id,
    Label,
}

impl Lead {
    /// The lead of `line`, and its events.
    fn split_off(self, line: Line<'_>, separator: char) -> (&str, &str) {
        if self == Self::Nothing { ("", line.text) } else { first_field(line, separator) }
    }
}

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let options = context.options;
    let comments = lines::filled(text).filter(|line| line.is_comment()).count();
    if comments > 0 {
        context.notes.push(format!("skipped {}", counted(comments, "comment line")));
    }
    let is_blank_row = |line: Line| line.text.bytes().all(|byte| matches!(byte, b',' | b';'));
    let lines = lines::filled(text).filter(move |&line| !line.is_comment() && !is_blank_row(line));
    let separator = if text.contains(',') { ',' } else { ' ' };
    let lead = match options.ids {
        Some(true) => Lead::Id,
        Some(false) => Lead::Nothing,
        None => lead(&lines.clone().take(SAMPLED_LINES).collect::<Vec<_>>(), separator, context)?,
    };
    let fields = |line| lead.split_off(line, separator);
    let split = match options.split {
        Some(split) => split,
        None => split::detect(lines.clone().map(|line| fields(line).1))?,
    };
    split::explain(split, context);
    let (mut log, mut labels) = (EventLog::default(), LabelValues::new(options));
    for line in lines {
        let (first, sequence) = fields(line);
        split::push_events(sequence, split, line.start, &mut log)?;
        let id = (lead == Lead::Id).then(|| tidy(first).into_owned());
        if log.end_trace(id, line.start, context)? && lead == Lead::Label {
            labels.set(log.len() - 1, first, line.start)?;
        }
    }
    let count = log.len();
    labels.apply(log.into_part(Vec::new()), count, context)
}

fn first_field(line: Line<'_>, separator: char) -> (&str, &str) {
    let (first, rest) = match separator {
        ' ' => line.text.split_once(char::is_whitespace).unwrap_or((line.text, "")),
        _ => split::first_event(line.text, separator),
    };
    let rest = lines::trim(rest);
    let unquoted = rest.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    (first, unquoted.filter(|inside| !inside.contains('"')).map_or(rest, lines::trim))
}

fn lead(lines: &[Line], separator: char, context: &mut Context) -> Result<Lead> {
    let (firsts, rests): (Vec<_>, Vec<_>) = lines.iter().map(|&line| first_field(line, separator)).unzip();
    let distinct: HashSet<_> = firsts.iter().copied().collect();
    let is_boundary = |c: char| c == ',' || c.is_whitespace();
    let later = rests.iter().flat_map(|rest| rest.split(is_boundary));
    let recurs = || {
        later
            .clone()
            .chain(rests.iter().flat_map(|rest| rest.split(',').map(str::trim)))
            .any(|event| distinct.contains(event))
    };
    let has_digit = |name: &str| name.contains(|c: char| c.is_ascii_digit());
    let are_signs = firsts.iter().all(|first| matches!(*first, "+" | "-"));
    // Events may well be called `yes` and `no`, or be numbered from 0.
    let are_labels = are_signs
        || separator == ','
            && distinct.len() == 2
            && labels::plain_positive(firsts.iter().copied()).is_some()
            && !later.clone().any(|event| event.parse::<i64>().is_ok());
    if are_labels && !lines.is_empty() && context.options.label != Choice::Unused && !recurs() {
        context.notes.push("the first field of each line is its label (--no-ids overrides)".into());
        return Ok(Lead::Label);
    }
    if separator != ',' || lines.iter().any(|line| !line.text.contains(',') || line.text.starts_with('[')) {
        return Ok(Lead::Nothing);
    }
    let all_distinct = distinct.len() == lines.len();
    let are_spaced =
        rests.iter().all(|rest| !rest.contains(',')) && rests.iter().any(|rest| rest.contains(' '));
    // An id has no space in it, but the first of two events may.
    let are_spaced = are_spaced && !firsts.iter().any(|first| first.contains(' '));
    let is_telling = lines.len() >= TELLING_LINES;
    let numbers: Option<Vec<i64>> = firsts.iter().map(|first| first.parse().ok()).collect();
    let count_up = |numbers: Vec<i64>| numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let recurs = recurs();
    let stand_out = firsts.iter().all(|first| has_digit(first)) && !later.clone().any(has_digit);
    if all_distinct && (are_spaced || !recurs && (is_telling || stand_out)) {
        context.notes.push("the first field of each line is its id (--no-ids overrides)".into());
        return Ok(Lead::Id);
    }
    let could_be_ids = are_spaced
        || is_telling && (all_distinct || !recurs && 2 * distinct.len() > lines.len())
        || all_distinct && lines.len() > 1 && !recurs && firsts.iter().all(|first| has_digit(first))
        || lines.len() > 2 && numbers.is_some_and(count_up);
    if could_be_ids {
        let cause =
            format!("{} may be the id of the trace (--ids) or its first event (--no-ids)", Quoted(firsts[0]));
        return Err(ReadError::new(ErrorKind::Ambiguous, cause).at(lines[0].start));
    }
    if all_distinct && !recurs && lines.len() > 1 {
        context.notes.push("the first field of each line is an event, not an id (--ids overrides)".into());
    }
    Ok(Lead::Nothing)
}
