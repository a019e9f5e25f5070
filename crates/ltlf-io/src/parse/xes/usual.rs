//! Events as nearly all tools spell them, which are read several times faster without an XML parser.
//!
//! Anything else is left to that parser: other quotes or orders, entities, comments and nested attributes.

use std::ops::Range;

/// Where the event after `at` is, if it is a usual one. Its keys and values replace `attributes`.
#[inline]
pub(super) fn event<'a>(
    text: &'a str,
    at: usize,
    attributes: &mut Vec<(&'a str, &'a str)>,
) -> Option<Range<usize>> {
    let offset = |rest: &[u8]| text.len() - rest.len();
    let quoted = |rest: &'a [u8]| {
        let length = rest.iter().position(|&byte| ENDS_VERBATIM[usize::from(byte)])?;
        Some((&text[offset(rest)..][..length], &rest[length..]))
    };
    let start = text.as_bytes()[at..].trim_ascii_start();
    let mut rest = start.strip_prefix(b"<event>")?;
    attributes.clear();
    loop {
        let tag = rest.trim_ascii_start().strip_prefix(b"<")?;
        if let Some(after) = tag.strip_prefix(b"/event>") {
            return Some(offset(start)..offset(after));
        }
        let (name, after) = tag.split_at(tag.iter().position(|byte| !byte.is_ascii_lowercase())?);
        if matches!(name, b"" | b"event" | b"trace") {
            return None;
        }
        let (key, after) = quoted(after.strip_prefix(b" key=\"")?)?;
        let (value, after) = quoted(after.strip_prefix(b"\" value=\"")?)?;
        rest = match after {
            [b'"', b'/', b'>', rest @ ..] | [b'"', b' ', b'/', b'>', rest @ ..] => rest,
            _ => after.strip_prefix(b"\"></")?.strip_prefix(name)?.strip_prefix(b">")?,
        };
        attributes.push((key, value));
    }
}

/// The closing quote, and the bytes that XML changes or forbids in a value.
const ENDS_VERBATIM: [bool; 256] = {
    let (mut ends, mut byte) = ([false; 256], 0);
    while byte < ends.len() {
        ends[byte] = matches!(byte as u8, b'"' | b'&' | b'<' | ..b' ');
        byte += 1;
    }
    ends
};
