//! The tokens of JSON, read in place.

use std::borrow::Cow;

use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::limits;

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    /// Always on a character boundary.
    pub(super) at: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &'a [u8] {
        self.text.as_bytes()
    }

    /// The text from `start` to the scanner.
    pub(crate) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    /// Refuses anything after the outermost value, which is `what`.
    pub(super) fn end(&mut self, what: &str) -> Result<()> {
        self.peek().map_or(Ok(()), |_| Err(self.unexpected(&format!("nothing after {what}"))))
    }

    /// Moves to the next token and returns its first byte.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes().get(self.at)? {
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    /// Where the next token starts.
    #[inline]
    pub(crate) fn token_start(&mut self) -> usize {
        self.peek();
        self.at
    }

    #[inline]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, byte: u8, what: &str) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.unexpected(what)) }
    }

    #[cold]
    pub(super) fn unexpected(&mut self, expected: &str) -> ReadError {
        let start = self.token_start();
        let found = match (self.word(), self.text[start..].chars().next()) {
            (_, None) => "the end of the file".to_owned(),
            ("", Some('"')) => "a string".to_owned(),
            ("", Some(c)) => format!("{c:?}"),
            (word, _) => Quoted(word).to_string(),
        };
        ReadError::malformed(start, format!("expected {expected} in the JSON, found {found}"))
    }

    /// After an item of a list or object that `close` ends: whether another follows.
    #[inline]
    pub(super) fn more(&mut self, close: u8) -> Result<bool> {
        if self.eat(b',') {
            return Ok(true);
        }
        self.expect(close, if close == b']' { "',' or ']'" } else { "',' or '}'" })?;
        Ok(false)
    }

    /// Calls `item` at each item, once the opening bracket or brace has been read.
    #[inline]
    pub(crate) fn items(&mut self, close: u8, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let mut more = !self.eat(close);
        while more {
            item(self)?;
            more = self.more(close)?;
        }
        Ok(())
    }

    /// A number or a literal, not yet checked. Empty if the next token is neither.
    pub(super) fn word(&mut self) -> &'a str {
        let start = self.token_start();
        let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
        self.at += self.bytes()[start..].iter().take_while(in_word).count();
        &self.text[start..self.at]
    }

    /// A key and its colon.
    pub(crate) fn key(&mut self) -> Result<Cow<'a, str>> {
        let key = self.string("a key in double quotes")?;
        self.expect(b':', "':'")?;
        Ok(key)
    }

    #[inline(always)]
    pub(super) fn string(&mut self, what: &str) -> Result<Cow<'a, str>> {
        let start = self.token_start();
        match self.raw_string(what)? {
            (raw, false) => Ok(raw.into()),
            (raw, true) => unescape(raw)
                .map(Cow::Owned)
                .ok_or_else(|| ReadError::malformed(start, "the string has an invalid escape")),
        }
    }

    /// The text between the quotes, and whether it has an escape.
    #[inline(always)]
    fn raw_string(&mut self, what: &str) -> Result<(&'a str, bool)> {
        self.expect(b'"', what)?;
        let (start, mut escaped) = (self.at, false);
        let mut end = start;
        loop {
            while let Some(&word) = self.bytes().get(end..).and_then(<[u8]>::first_chunk) {
                let plain: usize = plain_bytes(u64::from_le_bytes(word));
                end += plain;
                if plain < word.len() {
                    break;
                }
            }
            match self.bytes().get(end) {
                Some(b'"') => break,
                Some(b'\\') => (end, escaped) = (end + 2, true),
                Some(_) => end += 1,
                None => return Err(ReadError::malformed(start - 1, "the string has no closing quote")),
            }
        }
        self.at = end + 1;
        Ok((&self.text[start..end], escaped))
    }

    /// The text of a string, nothing for `null`, and any other value as it is written.
    #[inline]
    pub(crate) fn text_of_value(&mut self, depth: usize) -> Result<Cow<'a, str>> {
        if self.peek() == Some(b'"') {
            return self.string("a value");
        }
        let start: usize = self.at;
        self.skip_value(depth)?;
        Ok(Some(self.since(start)).filter(|&value| value != "null").unwrap_or_default().into())
    }

    /// Skips a value, checking only its structure: metadata such as Python's `NaN` must not block.
    pub(crate) fn skip_value(&mut self, depth: usize) -> Result<()> {
        limits::NESTING.check_at(depth, self.at)?;
        if self.eat(b'[') {
            self.items(b']', |this| this.skip_value(depth + 1))
        } else if self.eat(b'{') {
            self.items(b'}', |this| {
                this.raw_string("a key in double quotes")?;
                this.expect(b':', "':'")?;
                this.skip_value(depth + 1)
            })
        } else if self.word().is_empty() {
            self.raw_string("a value").map(drop)
        } else {
            Ok(())
        }
    }
}

/// The number of bytes of `word` before its first quote or backslash. Strings are too short for a search to pay
/// for its start.
#[inline]
fn plain_bytes(word: u64) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    // The high bit of the first byte that equals `byte` is set, and none below it.
    let matches = |byte: u8| {
        let difference: u64 = word ^ (ONES * u64::from(byte));
        difference.wrapping_sub(ONES) & !difference & (ONES << 7)
    };
    (matches(b'"') | matches(b'\\')).trailing_zeros() as usize / 8
}

/// The text that the inside of a string stands for.
pub(crate) fn unescape(raw: &str) -> Option<String> {
    // Going through UTF-16 pairs up the surrogates of `\u` escapes.
    let mut units = Vec::with_capacity(raw.len());
    let mut rest = raw;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match *escape.as_bytes().first()? {
            byte @ (b'"' | b'\\' | b'/') => (u16::from(byte), 1),
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            b'u' => {
                let digits = escape.get(1..5).filter(|digits| !digits.starts_with('+'))?;
                (u16::from_str_radix(digits, 16).ok()?, 5)
            }
            _ => return None,
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).ok()
}
