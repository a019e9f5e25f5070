//! Checks the quoting of a table, on which the CSV parser is silently lenient.

use std::borrow::Cow;

use crate::error::{ReadError, Result};

const UNCLOSED: &str = "the quote that opens this cell is never closed";

/// The rows of `text`, [`checked`], up to the first that is at fault, with its fault. Unless the text
/// `has_ended`, a quote that is still open is none: its row is left for later.
pub(crate) fn whole_rows(
    mut text: &str,
    delimiter: u8,
    has_ended: bool,
) -> (Cow<'_, str>, Option<ReadError>) {
    let mut fault: Option<ReadError> = None;
    loop {
        let error: ReadError = match checked(text, 0, delimiter) {
            Ok(rows) => return (rows, fault),
            Err(error) => error,
        };
        // If its row starts on an earlier line, this cuts a quoted cell, and the next round goes back to that.
        text = &text[..text[..error.offset().unwrap_or(0)].rfind(['\n', '\r']).map_or(0, |end| end + 1)];
        fault = fault.or((has_ended || error.reason() != UNCLOSED).then_some(error));
    }
}

/// Refuses a quoted cell that does not end where it should, since it would swallow later rows.
/// Moves an opening quote ahead of the spaces before it, so that the parser sees it. Offsets of rows
/// do not change.
pub(crate) fn checked(text: &str, start: usize, delimiter: u8) -> Result<Cow<'_, str>> {
    let bytes = text.as_bytes();
    let next_quote = |from: usize| memchr::memchr(b'"', &bytes[from..]).map(|at| from + at);
    let is_padding = |byte: &&u8| **byte == b' ' && delimiter != b' ';
    let is_edge =
        |byte: Option<&u8>| byte.is_none_or(|&byte| byte == delimiter || byte == b'\n' || byte == b'\r');
    let (mut text, mut from) = (Cow::Borrowed(text), start);
    while let Some(open) = next_quote(from) {
        let padding = bytes[start..open].iter().rev().take_while(is_padding).count();
        from = open + 1;
        if !is_edge(bytes[start..open - padding].last()) {
            continue;
        }
        loop {
            let unclosed = || ReadError::malformed(open, UNCLOSED);
            from = next_quote(from).ok_or_else(unclosed)? + 1;
            if bytes.get(from) != Some(&b'"') {
                break;
            }
            from += 1;
        }
        if !is_edge(bytes[from..].iter().find(|byte| !is_padding(byte))) {
            let cause =
                "the quote that opens this cell is not closed at its end; a quote inside is written twice";
            return Err(ReadError::malformed(open, cause));
        }
        if padding > 0 {
            let text = text.to_mut();
            text.replace_range(open..=open, " ");
            text.replace_range(open - padding..=open - padding, "\"");
        }
    }
    Ok(text)
}
