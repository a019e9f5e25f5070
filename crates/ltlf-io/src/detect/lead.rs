//! Tells whether lines of sequences start with an id, with a label or with their first event.

use std::borrow::Cow;

use foldhash::HashSet;

use crate::Split;
use crate::assemble::labels;
use crate::assemble::part::Context;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::lines::{self, Line};
use crate::options::Choice;
use crate::parse::{list, split};
use crate::setting::{IDS, NO_IDS};

/// Lines that the meaning of the first field is judged on; more would only cost time.
const SAMPLED_LINES: usize = 1000;
/// So many traces hardly start with as many different events by chance. With fewer, they well may.
const TELLING_LINES: usize = 8;

/// What stands before the events of each line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lead {
    Nothing,
    Id,
    Label,
}

/// The lead of `lines`, which are those of `text`, and the character after it.
pub(crate) fn choose<'a>(
    text: &str,
    lines: impl Iterator<Item = Line<'a>>,
    context: &mut Context,
) -> Result<(Lead, char)> {
    let lines: Vec<Line> = lines.take(SAMPLED_LINES).collect();
    let is_signed = |line: &Line| {
        line.text
            .strip_prefix(['+', '-'])
            .is_some_and(|rest| rest.starts_with([' ', '\t']) && !rest.trim_start().starts_with(','))
    };
    let separator = if text.contains(',') && !lines.iter().all(is_signed) { ',' } else { ' ' };
    let lead = match context.options.ids {
        Some(true) => Lead::Id,
        Some(false) => Lead::Nothing,
        None => guess(&lines, separator, context)?,
    };
    Ok((lead, separator))
}

/// The first field of `line`, and the rest.
pub(crate) fn first_field(line: Line<'_>, separator: char) -> (Cow<'_, str>, &str) {
    let (first, rest) = split::first_event(
        line.text,
        if separator == ' ' { Split::Whitespace } else { Split::At(separator) },
    );
    let rest = lines::trim(rest);
    // After a comma, quotes around all the rest make it one cell.
    let unquoted = rest.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    (first, unquoted.filter(|inside| separator == ',' && !inside.contains('"')).map_or(rest, lines::trim))
}

fn guess(lines: &[Line], separator: char, context: &mut Context) -> Result<Lead> {
    let (firsts, rests): (Vec<_>, Vec<_>) = lines.iter().map(|&line| first_field(line, separator)).unzip();
    let firsts: Vec<&str> = firsts.iter().map(|first| lines::trim(first)).collect();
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
        context.notes.push(format!("the first field of each line is its label ({NO_IDS} overrides)"));
        return Ok(Lead::Label);
    }
    if separator != ','
        || lines.iter().any(|line| !line.text.contains(',') || list::inside(line.text).is_some())
    {
        return Ok(Lead::Nothing);
    }
    let all_distinct = distinct.len() == lines.len();
    let are_spaced = rests.iter().all(|rest| !rest.contains(','))
        && rests.iter().any(|rest| rest.contains(' '))
        || rests.iter().all(|rest| list::inside(rest).is_some());
    // An id has no space in it, but the first of two events may.
    let are_spaced = are_spaced && !firsts.iter().any(|first| first.contains(' '));
    let is_telling = lines.len() >= TELLING_LINES;
    let numbers: Option<Vec<i64>> = firsts.iter().map(|first| first.parse().ok()).collect();
    let count_up = |numbers: Vec<i64>| numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let recurs = recurs();
    let stand_out = firsts.iter().all(|first| has_digit(first)) && !later.clone().any(has_digit);
    if all_distinct && (are_spaced || !recurs && (is_telling || stand_out)) {
        context.notes.push(format!("the first field of each line is its id ({NO_IDS} overrides)"));
        return Ok(Lead::Id);
    }
    let could_be_ids = are_spaced
        || is_telling && (all_distinct || !recurs && 2 * distinct.len() > lines.len())
        || all_distinct && lines.len() > 1 && !recurs && firsts.iter().all(|first| has_digit(first))
        || lines.len() > 2 && numbers.is_some_and(count_up);
    if could_be_ids {
        let cause =
            format!("{} may be the id of the trace ({IDS}) or its first event ({NO_IDS})", Quoted(firsts[0]));
        return Err(ReadError::new(ErrorKind::Ambiguous, cause).at(lines[0].start));
    }
    if all_distinct && !recurs && lines.len() > 1 {
        context.notes.push(format!("the first field of each line is an event, not an id ({IDS} overrides)"));
    }
    Ok(Lead::Nothing)
}
