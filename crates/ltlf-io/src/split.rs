//! Splits a sequence, on a line or in a cell, into events.

use foldhash::HashSet;

use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::names::tidy;
use crate::part::{Context, EventLog};
use crate::{Split, lines};

/// What may stand between events besides spaces, the likelier first.
const SEPARATORS: [u8; 4] = *b",;|\t";
/// Unbroken sequences of this mean length are no event names, whatever their alphabet.
const LONG_WORD: usize = 24;
/// Nor are sequences over so few letters. Larger values would take short names for letters.
const SMALL_ALPHABET: usize = 5;
/// Distinct sequences that this is judged on; more would only cost time.
const SAMPLED_WORDS: usize = 1000;

/// The split that fits all of `sequences`.
pub(crate) fn detect<'a>(sequences: impl Iterator<Item = &'a str> + Clone) -> Result<Split> {
    // The sequences with each separator, and those with only other white space.
    let (mut counts, mut spaced) = ([0; SEPARATORS.len()], 0);
    for sequence in sequences.clone() {
        match SEPARATORS.iter().position(|&byte| memchr::memchr(byte, sequence.as_bytes()).is_some()) {
            Some(separator) => counts[separator] += 1,
            None => spaced += usize::from(sequence.contains(char::is_whitespace)),
        }
    }
    let ambiguous = |cause: String| Err(ReadError::new(ErrorKind::Ambiguous, cause));
    let found = SEPARATORS.into_iter().map(char::from).zip(counts).find(|&(_, count)| count > 0);
    match found {
        Some(('\t', _)) if spaced > 0 => Ok(Split::Whitespace),
        // One name with a comma in it must not turn every other line into a single event.
        Some((separator, count)) if count < counts.iter().sum::<usize>() + spaced - count => {
            ambiguous(format!(
                "only some sequences have a {separator:?}; say what splits the events with \
                 --split whitespace or --split {separator:?}"
            ))
        }
        Some((separator, _)) => Ok(Split::At(separator)),
        None if spaced > 0 || sequences.clone().all(|word| word.chars().nth(1).is_none()) => {
            Ok(Split::Whitespace)
        }
        None if are_letters(sequences.clone()) => Ok(Split::Characters),
        None => ambiguous(format!(
            "no sequence has a separator, so {} may be one event (--split whitespace) or one event a \
             character (--split characters)",
            Quoted(sequences.max_by_key(|word| word.len()).unwrap_or_default())
        )),
    }
}

/// Whether unbroken `words` are evidently strings of one-character events.
pub(crate) fn are_letters<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    let words: HashSet<_> = words.take(SAMPLED_WORDS).collect();
    let letters = words.iter().flat_map(|word| word.chars().map(|letter| letter.to_ascii_lowercase()));
    let (total, alphabet) = (letters.clone().count(), letters.collect::<HashSet<_>>());
    let is_small =
        alphabet.len() <= SMALL_ALPHABET && total >= 3 * words.len() && total >= 2 * alphabet.len();
    is_small || total >= LONG_WORD * words.len()
}

/// Tells the user about a detected split, unless it is the usual one.
pub(crate) fn explain(split: Split, context: &mut Context) {
    match split {
        _ if context.options.split.is_some() => {}
        Split::Whitespace => {}
        Split::Characters => context.notes.push("each character is an event (--split overrides)".into()),
        Split::At(c) => context.notes.push(format!("events are split at {c:?} (--split overrides)")),
    }
}

/// Adds the events of `sequence`, which is trimmed and on the line at `offset`, to the open trace.
pub(crate) fn push_events(sequence: &str, split: Split, offset: usize, log: &mut EventLog) -> Result<()> {
    if split == Split::Characters {
        let sequence = tidy(sequence);
        let mut letters = sequence.chars().filter(|letter| !letter.is_whitespace());
        return letters.try_for_each(|letter| log.push(letter.encode_utf8(&mut [0; 4]), offset));
    }
    let sequence = without_brackets(sequence);
    let Split::At(separator) = split else {
        if sequence.is_ascii() {
            return sequence.split_ascii_whitespace().try_for_each(|name| log.push(unquoted(name), offset));
        }
        return sequence.split_whitespace().try_for_each(|name| log.push(unquoted(name), offset));
    };
    // A spreadsheet pads short rows with separators.
    let mut rest = sequence.trim_end_matches(|c: char| c == separator || c.is_whitespace());
    while !rest.is_empty() {
        let (name, after) = first_event(rest, separator);
        if name.is_empty() {
            let cause = format!("an event has no name: nothing stands before a {separator:?}");
            return Err(ReadError::malformed(offset, cause));
        }
        log.push(name, offset)?;
        rest = after;
    }
    Ok(())
}

/// The first name, which may hold the separator if it is quoted, and what follows its separator.
#[inline]
pub(crate) fn first_event(sequence: &str, separator: char) -> (&str, &str) {
    let end = sequence.char_indices().find(|&(_, c)| c == separator).map_or(sequence.len(), |(at, _)| at);
    let name = lines::trim(&sequence[..end]);
    if let Some(quote) = name.chars().next().filter(|c| matches!(c, '"' | '\''))
        && let Some((name, after)) = sequence[lines::offset_in(sequence, name) + 1..].split_once(quote)
        && let after = after.trim_start_matches(|c| c == ' ' && c != separator)
        && let Some(after) = if after.is_empty() { Some(after) } else { after.strip_prefix(separator) }
    {
        return (lines::trim(name), after);
    }
    (name, sequence.get(end + separator.len_utf8()..).unwrap_or_default())
}

/// The inside of a list as Python prints it. `[a] [b]` is no such list.
fn without_brackets(sequence: &str) -> &str {
    let inside = sequence.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    inside.filter(|inside| !inside.contains(['[', ']'])).map_or(sequence, lines::trim)
}

#[inline]
fn unquoted(name: &str) -> &str {
    match name.as_bytes() {
        [b'"', _, .., b'"'] | [b'\'', _, .., b'\''] => &name[1..name.len() - 1],
        _ => name,
    }
}
