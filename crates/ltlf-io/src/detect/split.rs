//! Tells what stands between the events of sequences.

use std::borrow::Cow;

use foldhash::HashSet;

use crate::Split;
use crate::assemble::part::Context;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::parse::list;
use crate::parse::split::{ARROWHEADS, Notation};
use crate::setting::{FORMAT, SPLIT};

/// What may stand between events besides spaces, the likelier first. A name may hold an arrow, so those
/// with no spaces around them come last.
const SEPARATORS: [Split; 7] = [
    Split::Arrows,
    Split::At(','),
    Split::At(';'),
    Split::At('|'),
    Split::At('\t'),
    Split::At('\n'),
    Split::Arrows,
];
/// Signs that may split events, and as well be events or parts of names.
const DOUBTFUL_SIGNS: [char; 7] = ['-', '/', '_', ':', '.', '+', '~'];
/// Unbroken sequences of this mean length are no event names, whatever their alphabet.
const LONG_WORD: usize = 24;
/// Nor are sequences over so few letters. Larger values would take short names for letters.
const SMALL_ALPHABET: usize = 5;
/// Sequences that letters and doubtful signs are judged on; more would only cost time.
const SAMPLED_WORDS: usize = 1000;

/// How `sequences` are written. The split is the caller's, or else the one that fits them all, with a note.
pub(crate) fn choose<'a>(
    sequences: impl Iterator<Item = &'a str> + Clone,
    context: &mut Context,
) -> Result<Notation> {
    // Beside `(a) (b)`, the sequence `(a)` is an event in brackets.
    let has_bracketed_names = |text: &str| {
        text.starts_with(['[', '(', '{', '<'])
            && !list::is_plain(text)
            && !text.contains(['"', '\''])
            && list::inside(text).is_none()
    };
    let has_lists = !sequences.clone().any(has_bracketed_names);
    let split = context
        .options
        .split
        .map_or_else(|| detect(sequences).inspect(|&split| explain(split, context)), Ok)?;
    Ok(Notation { split, has_lists })
}

fn explain(split: Split, context: &mut Context) {
    let how = match split {
        Split::Whitespace => return,
        Split::Characters => "each character is an event".to_owned(),
        Split::At(c) => format!("events are split at {c:?}"),
        Split::Arrows => "events are split at arrows".to_owned(),
    };
    context.notes.push(format!("{how} ({SPLIT} overrides)"));
}

/// `sequence` without the brackets of a list, and with a lone quote for each quoted name.
fn skeleton(sequence: &str) -> Cow<'_, str> {
    if list::is_plain(sequence) {
        return sequence.into();
    }
    // NumPy breaks a long list into lines.
    let characters = list::outside_quotes(list::inside(sequence).unwrap_or(sequence));
    characters.map(|(_, c)| if c == '\n' { ' ' } else { c }).collect()
}

/// The place in `SEPARATORS` of the first that `sequence` has.
fn separator(sequence: &str) -> Option<usize> {
    let has = |byte: u8| memchr::memchr(byte, sequence.as_bytes()).is_some();
    let may_have_arrow = has(b'>') || !sequence.is_ascii() && sequence.contains(ARROWHEADS);
    let is_arrow = |word: &str| {
        word != ">"
            && word.trim_start_matches(['-', '=', '>']).chars().count() <= 1
            && word.ends_with(ARROWHEADS)
            && !word.starts_with('<')
    };
    // Names may hold commas as well as arrows, but hardly a `;` or a `|`.
    let arrows = || sequence.split(' ').filter(|word| is_arrow(word)).count();
    if may_have_arrow && !has(b';') && !has(b'|') && arrows() >= sequence.matches(',').count().max(1) {
        return Some(0);
    }
    // In `<s> a </s>`, the signs belong to the names.
    let are_names = || {
        sequence.contains('<')
            || sequence.starts_with('>')
            || sequence.contains(">=")
            || has_arrows_in_names(sequence)
    };
    let plain = b",;|\t\n".iter().position(|&byte| has(byte)).map(|place| place + 1);
    plain.or_else(|| (may_have_arrow && !are_names()).then_some(SEPARATORS.len() - 1))
}

/// Whether `sequence` is like `a->b b->c`.
fn has_arrows_in_names(sequence: &str) -> bool {
    sequence.contains(' ') && sequence.split_whitespace().all(|word| word.matches(ARROWHEADS).count() == 1)
}

fn detect<'a>(sequences: impl Iterator<Item = &'a str> + Clone) -> Result<Split> {
    // The sequences with each separator, those with only other white space, and the quoted or bracketed.
    let (mut counts, mut spaced, mut marked) = ([0; SEPARATORS.len()], 0, 0);
    for sequence in sequences.clone() {
        let bare = skeleton(sequence);
        marked += usize::from(bare.len() < sequence.len() && sequence.contains(char::is_alphanumeric));
        match separator(&bare) {
            Some(separator) => counts[separator] += 1,
            None => spaced += usize::from(bare.contains(char::is_whitespace)),
        }
    }
    // Among sequences that are split otherwise, one with only an arrow is a single event.
    if counts[0] < counts[1..SEPARATORS.len() - 1].iter().sum() {
        spaced += std::mem::take(&mut counts[0]);
    }
    let ambiguous = |cause: String| Err(ReadError::new(ErrorKind::Ambiguous, cause));
    let is_range = |text: &&str| {
        text.split_once(':').is_some_and(|ends| [ends.0, ends.1].iter().all(|end| end.parse::<u32>().is_ok()))
    };
    if marked > 0
        && sequences.clone().any(|text| text.starts_with("c("))
        && let Some(range) = sequences.clone().find(is_range)
    {
        return ambiguous(format!(
            "R wrote a run of numbers as {}; export the sequences with paste(collapse = \" \")",
            Quoted(range)
        ));
    }
    let with =
        |split: Split| SEPARATORS.iter().zip(counts).filter(|pair| *pair.0 == split).map(|pair| pair.1).sum();
    let found = SEPARATORS.into_iter().zip(counts).find(|&(_, count)| count > 0);
    let found: Option<(Split, usize)> = found.map(|(split, _)| (split, with(split)));
    let sign = || doubtful_sign(sequences.clone(), spaced > 0);
    match found {
        Some((Split::At('\t'), _)) if spaced > 0 => Ok(Split::Whitespace),
        Some((Split::Arrows, _)) if counts[0] == 0 && sequences.clone().any(has_arrows_in_names) => {
            Ok(Split::Whitespace)
        }
        // One name with a comma in it must not turn every other line into a single event.
        Some((split, count)) if 2 * count < counts.iter().sum::<usize>() + spaced => {
            let shown = if let Split::At(c) = split { format!("{c:?}") } else { split.to_string() };
            ambiguous(format!(
                "only some sequences have {shown}; say what splits the events with {SPLIT} whitespace or {SPLIT} {shown}"
            ))
        }
        Some((split, _)) => Ok(split),
        None if let Some(sign) = sign() => ambiguous(format!(
            "{sign:?} may stand between the events ({SPLIT} {sign:?}) or be part of them ({SPLIT} whitespace, or characters)"
        )),
        None if spaced + marked > 0 || sequences.clone().all(|word| word.chars().nth(1).is_none()) => {
            Ok(Split::Whitespace)
        }
        None if are_letters(sequences.clone()) => Ok(Split::Characters),
        None => ambiguous(format!(
            "no sequence has a separator, so {} may be one event ({SPLIT} whitespace) or one event a \
             character ({SPLIT} characters); a file with one event a line needs a line -- after each trace ({FORMAT} texada)",
            Quoted(sequences.max_by_key(|word| word.len()).unwrap_or_default())
        )),
    }
}

/// A sign that most sequences have, and only ever between two names: as in `a - b` if they `are_spaced`,
/// and else as in `a-b`.
fn doubtful_sign<'a>(sequences: impl Iterator<Item = &'a str> + Clone, are_spaced: bool) -> Option<char> {
    let sequences = sequences.take(SAMPLED_WORDS).filter(move |text| text.contains(' ') == are_spaced);
    DOUBTFUL_SIGNS.into_iter().find(|&sign| {
        let separator = if are_spaced { format!(" {sign} ") } else { sign.to_string() };
        let split = sequences.clone().filter(|sequence| sequence.contains(&separator));
        let is_name = |name: &str| !name.is_empty() && !name.starts_with(sign) && !name.ends_with(sign);
        2 * split.clone().count() > sequences.clone().count()
            && split.clone().all(|sequence| sequence.split(&separator).all(is_name))
    })
}

/// Whether unbroken `words` are evidently strings of one-character events.
pub(super) fn are_letters<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    let words: HashSet<_> = words.take(SAMPLED_WORDS).collect();
    let letters = words.iter().flat_map(|word| word.chars().map(|letter| letter.to_ascii_lowercase()));
    let (total, alphabet) = (letters.clone().count(), letters.collect::<HashSet<_>>());
    let is_small =
        alphabet.len() <= SMALL_ALPHABET && total >= 3 * words.len() && total >= 2 * alphabet.len();
    is_small || total >= LONG_WORD * words.len()
}

/// Refuses a detected split that has cut through brackets, as `,` does in `f(a,b)`, and points out names that
/// look like states with their durations.
pub(crate) fn check_names(names: &[String], context: &mut Context) -> Result<()> {
    let is_spell = |name: &String| {
        let parts: Option<(&str, &str)> =
            name.strip_prefix('(').and_then(|name| name.strip_suffix(')')?.rsplit_once(','));
        parts.is_some_and(|(_, steps)| steps.trim().parse::<u32>().is_ok())
    };
    if let Some(first) = names.first().filter(|_| names.iter().all(is_spell)) {
        context.notes.push(format!(
            "{} is read as one event; if it is a state with its duration, write the state once for each step, as \
             TraMineR's seqformat(to = \"STS\") does",
            Quoted(first)
        ));
    }
    let cut = [('(', ')'), ('[', ']'), ('{', '}'), ('“', '”')].into_iter().find_map(|(open, close)| {
        let surplus = |name: &&String| name.matches(open).count().cmp(&name.matches(close).count());
        let mut words = names.iter().filter(|name| name.contains(char::is_alphanumeric));
        words.clone().find(|name| surplus(name).is_gt()).zip(words.find(|name| surplus(name).is_lt()))
    });
    let Some((first, second)) = cut.filter(|_| context.options.split.is_none()) else { return Ok(()) };
    let cause = format!(
        "{} and {} look like pieces of one name or list; say what splits the events with {SPLIT}",
        Quoted(first),
        Quoted(second)
    );
    Err(ReadError::new(ErrorKind::Ambiguous, cause))
}
