//! Splits a sequence, on a line or in a cell, into events.

use std::borrow::Cow;

use super::list;
use crate::assemble::part::EventLog;
use crate::error::{ErrorKind, ReadError, Result};
use crate::names::tidy;
use crate::{Split, lines};

/// How the sequences of one file are written.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub(crate) split: Split,
    /// Whether brackets around a whole sequence make it a list, and are no part of its names.
    pub(crate) has_lists: bool,
}

/// Adds the events of `sequence`, which is trimmed and on the line at `offset`, to the open trace.
pub(crate) fn push_events(
    sequence: &str,
    Notation { split, has_lists }: Notation,
    offset: usize,
    log: &mut EventLog,
) -> Result<()> {
    if split == Split::Characters {
        let sequence = tidy(sequence);
        let mut letters = sequence.chars().filter(|letter| !letter.is_whitespace());
        return letters.try_for_each(|letter| log.push(letter.encode_utf8(&mut [0; 4]), offset));
    }
    if sequence.starts_with(['[', '(', '{']) && sequence.ends_with("...") {
        return Err(cut_short(offset));
    }
    let is_plain = list::is_plain(sequence);
    if is_plain && split == Split::Whitespace && sequence.is_ascii() {
        return sequence.split_ascii_whitespace().try_for_each(|name| log.push(name, offset));
    }
    let items = (has_lists && !is_plain).then(|| list::inside(sequence)).flatten();
    if items.is_some_and(|items| sequence.starts_with('{') && items.starts_with('\'')) {
        let cause = "the sequence is printed as a Python set, which has lost the order of its events";
        return Err(ReadError::new(ErrorKind::Unsupported, cause).at(offset));
    }
    // A spreadsheet pads short rows with separators.
    let is_padding = |c: char| split == Split::At(c) || c.is_whitespace();
    let mut rest = items.unwrap_or(sequence).trim_end_matches(is_padding);
    let mut push = |name: &str| {
        if name.is_empty() {
            return Err(ReadError::malformed(
                offset,
                "an event has no name: nothing stands before a separator",
            ));
        }
        log.push(name, offset)
    };
    while is_plain && !rest.is_empty() {
        let name;
        (name, rest) = first_name(rest, split);
        push(name)?;
    }
    while !rest.is_empty() {
        let name;
        (name, rest) = match items {
            Some(_) => first_item(rest.trim_start(), split, offset)?,
            None => first_event(rest, split),
        };
        push(lines::trim(&name))?;
    }
    Ok(())
}

fn cut_short(offset: usize) -> ReadError {
    ReadError::malformed(offset, "the list was shortened to \"...\" when it was printed; export all of it")
}

fn first_item(items: &str, split: Split, offset: usize) -> Result<(Cow<'_, str>, &str)> {
    // NumPy has only spaces between quoted names, and others have commas.
    let typed = list::item(items).and_then(|(name, after)| {
        let separated = [split, Split::At(','), Split::Whitespace].into_iter();
        Some((name, separated.filter_map(|split| after_separator(after, split)).next()?))
    });
    if let Some(found) = typed {
        return Ok(found);
    }
    let (name, after) = first_name(items, split);
    if name.starts_with(['[', '(', '{']) {
        let cause = "the list holds lists or pairs, where the names of events should be";
        return Err(ReadError::new(ErrorKind::Unsupported, cause).at(offset));
    }
    if name == "..." { Err(cut_short(offset)) } else { Ok((name.into(), after)) }
}

/// The first name, which may hold the separator if it is quoted, and what follows its separator.
pub(crate) fn first_event(sequence: &str, split: Split) -> (Cow<'_, str>, &str) {
    let quoted = list::quoted(sequence.trim_start_matches(' '), false)
        .and_then(|(name, after)| Some((name, after_separator(after, split)?)));
    quoted.unwrap_or_else(|| {
        let (name, after) = first_name(sequence, split);
        (name.into(), after)
    })
}

#[inline]
fn first_name(sequence: &str, split: Split) -> (&str, &str) {
    let (name, after) = match split {
        Split::At(separator) => {
            // Names are too short for a search to pay for its start.
            let end = match u8::try_from(separator) {
                Ok(byte @ ..0x80) => sequence.bytes().position(|other| other == byte),
                _ => sequence.find(separator),
            };
            end.map(|end| (&sequence[..end], &sequence[end + separator.len_utf8()..]))
        }
        Split::Arrows => split_at_arrow(sequence),
        _ => sequence.split_once(char::is_whitespace).map(|(name, after)| (name, after.trim_start())),
    }
    .unwrap_or((sequence, ""));
    (lines::trim(name), after)
}

/// What follows the separator that `text` starts with. The end counts as one.
fn after_separator(text: &str, split: Split) -> Option<&str> {
    let bare = text.trim_start_matches(|c: char| c.is_whitespace() && split != Split::At(c));
    match split {
        _ if bare.is_empty() => Some(bare),
        Split::At(separator) => bare.strip_prefix(separator),
        Split::Arrows => bare
            .trim_start_matches(['-', '='])
            .strip_prefix(ARROWHEADS)
            .map(|rest| rest.trim_start_matches('>')),
        _ => (bare.len() < text.len()).then_some(bare),
    }
}

pub(crate) const ARROWHEADS: [char; 7] = ['>', '→', '⇒', '⟶', '➔', '➜', '»'];

/// What stands before and after the first arrow, such as `->`, `==>`, `→` or `>`. A lone `>` is part of
/// a name if a longer arrow is near.
fn split_at_arrow(sequence: &str) -> Option<(&str, &str)> {
    /// The most `>` that one name is searched past. More would make a chain of them quadratic.
    const MOST_SIGNS: usize = 3;
    let mut arrows = sequence.match_indices(ARROWHEADS).map(|(at, head)| {
        (sequence[..at].trim_end_matches(['-', '=']), sequence[at + head.len()..].trim_start_matches('>'))
    });
    let is_lone = |(before, after): &(&str, &str)| before.len() + 1 + after.len() == sequence.len();
    arrows.clone().take(MOST_SIGNS + 1).find(|arrow| !is_lone(arrow)).or_else(|| arrows.next())
}
