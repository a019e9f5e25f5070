//! From bytes to text: byte-order marks, declared encodings and legacy code pages.

use std::borrow::Cow;
use std::{fmt, str::FromStr};

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::UnknownName;
use crate::detect::foreign;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::setting::ENCODING;

/// Bytes looked at for signs of UTF-16, binary data or an XML declaration. More would only cost time.
const SNIFFED_BYTES: usize = 256;
/// Western text seldom has this many accented letters in a row; other scripts have little else.
const FOREIGN_RUN: usize = 4;

/// A text encoding. As text, it is any label of the WHATWG Encoding Standard, such as `utf-8`,
/// `utf-16le`, `latin1`, `windows-1251` or `shift_jis`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// The standard name, such as `UTF-8` or `windows-1252`.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl FromStr for Encoding {
    type Err = UnknownName;

    fn from_str(word: &str) -> std::result::Result<Self, UnknownName> {
        // Windows and Python know these by names that the standard lacks.
        let label = match word.to_ascii_lowercase().as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" => "utf-16",
            _ => word,
        };
        let expected = "a label such as utf-8, utf-16le, windows-1252 or shift_jis";
        let found = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        found.map(Self).ok_or_else(|| UnknownName::new("encoding", word, expected))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Encoding({self})")
    }
}

/// Below this many bytes, the standard library checks UTF-8 as soon as a vector decoder does.
const SMALL_FILE: usize = 1 << 20;

/// Decodes `bytes`, copying nothing if they are UTF-8. A byte-order mark wins over `given`.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    given: Option<Encoding>,
    notes: &mut Vec<String>,
) -> Result<(Cow<'a, str>, Encoding)> {
    if let Some(encoding) = stated(bytes, given)? {
        let mark: usize = encoding_rs::Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
        return decode_as(&bytes[mark..], encoding);
    }
    match decode_as(bytes, UTF_8) {
        Err(_) if looks_western(bytes) => {
            decode_as(bytes, WINDOWS_1252).inspect(|(text, _)| notes.push(western_note(text)))
        }
        result => result,
    }
}

/// The encoding that the first of `bytes` show, or that was `given`.
pub(crate) fn stated(
    bytes: &[u8],
    given: Option<Encoding>,
) -> Result<Option<&'static encoding_rs::Encoding>> {
    foreign::check_bytes(bytes)?;
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    Ok(match (encoding_rs::Encoding::for_bom(bytes), given) {
        (Some((encoding, _)), _) | (None, Some(Encoding(encoding))) => Some(encoding),
        (None, None) => unmarked_utf16(head)?.or_else(|| declared(head)),
    })
}

pub(crate) fn western_note(text: &str) -> String {
    let example = text.split(|c: char| c.is_ascii() && !c.is_alphanumeric()).find(|w| !w.is_ascii());
    let example = Quoted(example.unwrap_or_default());
    format!("not UTF-8, so read as windows-1252, as in {example} ({ENCODING} overrides)")
}

pub(crate) fn invalid(encoding: &'static encoding_rs::Encoding) -> ReadError {
    let cause = format!("the text is not valid {}; name its encoding with {ENCODING}", encoding.name());
    ReadError::new(ErrorKind::Encoding, cause)
}

/// UTF-16 without a mark shows as a zero in every other byte. Other control bytes mean binary data.
fn unmarked_utf16(head: &[u8]) -> Result<Option<&'static encoding_rs::Encoding>> {
    let controls = head.iter().filter(|&&byte| byte < b'\t').count();
    if controls * 16 <= head.len() || controls < 3 {
        return Ok(None);
    }
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd * 4 > head.len() && even * 8 < odd => Ok(Some(UTF_16LE)),
        (even, odd) if even * 4 > head.len() && odd * 8 < even => Ok(Some(UTF_16BE)),
        _ => Err(ReadError::new(ErrorKind::Encoding, "the file is binary data, not text")),
    }
}

/// The encoding in an XML declaration. One that could be read as ASCII is not UTF-16, whatever it says.
fn declared(head: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = rest.split(|&byte| byte == b'"' || byte == b'\'').nth(1)?;
    let Encoding(encoding) = str::from_utf8(label).ok()?.parse().ok()?;
    Some(encoding).filter(|encoding| encoding.is_ascii_compatible())
}

/// Whether bytes that are not UTF-8 can pass for Windows-1252: they are neither damaged UTF-8 nor
/// words of another script.
pub(crate) fn looks_western(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && bytes.split(u8::is_ascii).all(|run| run.len() < FOREIGN_RUN)
}

fn decode_as<'a>(
    bytes: &'a [u8],
    encoding: &'static encoding_rs::Encoding,
) -> Result<(Cow<'a, str>, Encoding)> {
    // The decoder first asks what the processor has, which on a virtual machine takes longer than a small file does.
    if let Some(text) =
        (encoding == UTF_8 && bytes.len() < SMALL_FILE).then(|| str::from_utf8(bytes).ok()).flatten()
    {
        return Ok((text.into(), Encoding(encoding)));
    } else if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok((text, Encoding(encoding)));
    }
    // Decode again, a piece at a time, to find the place.
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut before, mut rest) = (String::new(), bytes);
    loop {
        before.reserve(SNIFFED_BYTES);
        match decoder.decode_to_string_without_replacement(rest, &mut before, true) {
            (DecoderResult::OutputFull, read) => rest = &rest[read..],
            _ => break,
        }
    }
    Err(invalid(encoding).at(before.len()).located_in(&before))
}
