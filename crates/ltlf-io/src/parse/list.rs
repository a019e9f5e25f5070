//! Lists and quoted names, as Python, NumPy, R, SQL, Java and papers print them.

use std::borrow::Cow;

use super::json::scanner;
use crate::lines;

const BRACKETS: [(char, char); 5] = [('[', ']'), ('(', ')'), ('{', '}'), ('<', '>'), ('⟨', '⟩')];
/// What may stand before the bracket of a list, in lower case.
const CONSTRUCTORS: [&str; 14] = [
    "",
    "c",
    "list",
    "tuple",
    "deque",
    "array",
    "np.array",
    "numpy.array",
    "tensor",
    "seq",
    "vector",
    "arrayseq",
    "arraybuffer",
    "wrappedarray",
];

/// Whether `sequence` is plain names and separators. Most are, and need no closer look.
#[inline]
pub(crate) fn is_plain(sequence: &str) -> bool {
    !sequence.ends_with([']', ')', '}', '>', '⟩'])
        && memchr::memchr2(b'"', b'\'', sequence.as_bytes()).is_none()
}

/// The items of `sequence`, if all of it is one list. `[a] [b]` is none.
pub(crate) fn inside(sequence: &str) -> Option<&str> {
    match sequence.strip_prefix("[1] ") {
        Some(printed_by_r) if printed_by_r.starts_with('"') => return Some(printed_by_r),
        _ if matches!(sequence, "character(0)" | "integer(0)") => return Some(""),
        _ => {}
    }
    let bracketed = sequence.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '.');
    let constructor = &sequence[..sequence.len() - bracketed.len()];
    CONSTRUCTORS.iter().find(|known| known.eq_ignore_ascii_case(constructor))?;
    // SQL may cast the list.
    let (items, _) = enclosed(bracketed).filter(|(_, after)| after.is_empty() || after.starts_with("::"))?;
    match enclosed(items) {
        // As in `array(['a', 'b'], dtype=object)`.
        Some((items, after)) if !constructor.is_empty() && (after.is_empty() || after.contains('=')) => {
            Some(items)
        }
        _ => Some(items),
    }
}

/// What the bracket at the start of `text` encloses, and what follows its partner.
fn enclosed(text: &str) -> Option<(&str, &str)> {
    let (open, close) = BRACKETS.into_iter().find(|pair| text.starts_with(pair.0))?;
    let mut depth = 0_usize;
    let (end, _) = outside_quotes(text).find(|&(_, c)| {
        depth = depth + usize::from(c == open) - usize::from(c == close);
        depth == 0
    })?;
    Some((lines::trim(&text[open.len_utf8()..end]), &text[end + close.len_utf8()..]))
}

/// The characters of `text` with their places, where a quoted name counts as its opening quote alone.
pub(crate) fn outside_quotes(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut at, mut may_open, mut has_open_quote) = (0, true, false);
    std::iter::from_fn(move || {
        let (start, c) = (at, text[at..].chars().next()?);
        at += c.len_utf8();
        // After one quote that is never closed, looking again would be quadratic.
        if may_open && !has_open_quote && matches!(c, '"' | '\'') {
            match quoted(&text[start..], true) {
                Some((_, after)) => at = text.len() - after.len(),
                None => has_open_quote = true,
            }
        }
        may_open = !c.is_alphanumeric() || may_open && matches!(c, 'u' | 'b');
        Some((start, c))
    })
}

/// The name in the quotes that `text` starts with, and what follows them. A quote inside is written
/// twice or, with `has_escapes`, after a backslash.
pub(crate) fn quoted(text: &str, has_escapes: bool) -> Option<(Cow<'_, str>, &str)> {
    let quote = text.bytes().next().filter(|byte| matches!(byte, b'"' | b'\''))?;
    let (bytes, mut end, mut is_verbatim) = (text.as_bytes(), 1, true);
    loop {
        end += memchr::memchr2(quote, if has_escapes { b'\\' } else { quote }, bytes.get(end..)?)?;
        if bytes[end] == quote && bytes.get(end + 1) != Some(&quote) {
            break;
        }
        (end, is_verbatim) = (end + 2, false);
    }
    let (name, after) = (&text[1..end], &text[end + 1..]);
    Some((
        if is_verbatim { name.into() } else { unescaped(name, char::from(quote), has_escapes).into() },
        after,
    ))
}

fn unescaped(name: &str, quote: char, has_escapes: bool) -> String {
    let (mut as_json, mut rest) = (String::new(), name.chars());
    while let Some(c) = rest.next() {
        match (c, c == quote || c == '\\' && has_escapes) {
            ('\\', true) => match rest.next() {
                Some('x') => as_json.push_str("\\u00"),
                Some(code @ ('\\' | 'n' | 'r' | 't' | 'u')) => as_json.extend(['\\', code]),
                other => as_json.extend(other),
            },
            ('\\', false) => as_json.push_str("\\\\"),
            (_, true) => as_json.extend(rest.next()),
            (_, false) => as_json.push(c),
        }
    }
    scanner::unescape(&as_json).unwrap_or_else(|| name.to_owned())
}

/// The first item of a list if it is quoted or typed, as `u'a'` and `np.int64(5)` are, and what follows it.
pub(crate) fn item(items: &str) -> Option<(Cow<'_, str>, &str)> {
    let Some(typed) = items.strip_prefix("np.") else {
        return quoted(items.strip_prefix(['u', 'b']).unwrap_or(items), true);
    };
    let value =
        typed.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').strip_prefix('(')?;
    let (name, after) = quoted(value, true).or_else(|| {
        let (number, after) = value.split_at(value.find([')', ',', ' '])?);
        Some((number.into(), after))
    })?;
    Some((name, after.strip_prefix(')')?))
}
