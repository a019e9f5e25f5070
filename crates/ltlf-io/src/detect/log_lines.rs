//! Recognises the lines of a program's log, whose words would otherwise pass for events.

use super::SAMPLED_LINES;
use crate::error::{ErrorKind, ReadError};
use crate::setting::{FORMAT, LINE_PATTERN, MASK};
use crate::{lines, time};

/// The words at the start of a line among which a log has its time or its level.
const LEADING_WORDS: usize = 9;
const LEVELS: [&str; 9] =
    ["TRACE", "DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "FATAL", "CRITICAL"];

/// Whether the first lines are those of a log. Many may be not, since a stack trace has many.
pub(super) fn fits(text: &str) -> bool {
    let lines = lines::filled(text).take(SAMPLED_LINES);
    // One event may be called `ERROR`, but traces hardly all start with such names and never have them again.
    let has_level_first = |line: lines::Line| {
        let mut levels = line.text.split(' ').take(LEADING_WORDS).map(|word| LEVELS.contains(&word));
        levels.next() == Some(true) && levels.clone().nth(1).is_some() && !levels.any(|is_level| is_level)
    };
    3 * lines.clone().filter(|line| is_entry(line.text)).count() > lines.clone().count()
        || lines.clone().nth(1).is_some() && lines.into_iter().all(has_level_first)
}

pub(super) fn refusal() -> ReadError {
    let cause: String = format!(
        "the file looks like the lines of a log, whose words are no events; name their parts with {LINE_PATTERN}, as in \
         '(?<time>\\S+) (?<case>\\S+) (?<message>.*)', and add {MASK}; if each line is a trace, use {FORMAT} sequences"
    );
    ReadError::new(ErrorKind::Ambiguous, cause)
}

/// Whether `line` starts with a time or a level, and goes on.
fn is_entry(line: &str) -> bool {
    let words: Vec<&str> = line.split(' ').filter(|word| !word.is_empty()).take(LEADING_WORDS + 1).collect();
    let [leading @ .., _] = &words[..] else { return false };
    let [first, second, ..] = leading else { return false };
    let is_stamped: bool = [first, second]
        .iter()
        .any(|word| word.trim_start_matches('[').starts_with(|c: char| c.is_ascii_digit()));
    // A bare `ERROR` may well be an event.
    let is_level = |word: &&str| {
        let name: &str = word.trim_start_matches('[').split([']', ':']).next().unwrap_or(word);
        LEVELS.contains(&name) && (is_stamped || name != *word) || word.starts_with("level=")
    };
    let uptime: Option<&str> = line.strip_prefix('[').and_then(|rest| Some(rest.split_once("] ")?.0.trim()));
    let starts_with_time: bool = uptime.is_some_and(|time| time.contains('.') && time.parse::<f64>().is_ok())
        || (time::is_date(first)
            || time::is_epoch(first)
            || has_clock(&format!("{first}:00")) && time::is_sortable(first) && !second.contains(':'))
            && !line.contains([',', ';', '|', '\t'])
            && second.parse::<f64>().is_err();
    // Where each event has its time, the line is a trace.
    let has_time: bool = leading.iter().any(|word| has_clock(word))
        && words.iter().filter(|word| has_clock(word)).count() <= 2;
    starts_with_time || has_time || leading.iter().any(is_level)
}

/// Whether `word` has a time such as `10:00:05`, and is not several cells of a table. A comma may start a fraction.
fn has_clock(word: &str) -> bool {
    let is_clock =
        |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'9']);
    let is_fraction =
        |rest: &str| rest.trim_end_matches([']', ':']).parse::<u32>().is_ok() && rest.len() >= 3;
    word.as_bytes().windows(6).any(is_clock)
        && !word.contains([';', '|', '\t'])
        && word.split_once(',').is_none_or(|(_, rest)| is_fraction(rest))
}
