//! From a JSON list of zeros and ones straight to a bit column.

use super::scanner::Scanner;
use crate::error::Result;

/// Four values, each with its comma. Only the lowest bit of a digit may differ from this pattern.
const COMPACT: u64 = u64::from_le_bytes(*b"0,0,0,0,");
const COMPACT_DIGITS: u64 = 0x0001_0001_0001_0001;
/// The same as the end of a list.
const COMPACT_END: u64 = u64::from_le_bytes(*b"0,0,0,0]");
/// Three values as Python spaces them, less the last space.
const SPACED: u64 = u64::from_le_bytes(*b"0, 0, 0,");
const SPACED_DIGITS: u64 = 0x0001_0000_0100_0001;

/// Appends the column of the list at the scanner to `words`, and returns its length.
#[inline]
pub(super) fn read(scanner: &mut Scanner, words: &mut Vec<u64>) -> Result<usize> {
    scanner.expect(b'[', "a list of 0 and 1")?;
    if scanner.eat(b']') {
        return Ok(0);
    }
    let mut column = Column { words, word: 0, len: 0 };
    if !compact_run(scanner, &mut column) {
        loop {
            spaced_run(scanner, &mut column);
            column.push(value(scanner)?);
            if !scanner.more(b']')? {
                break;
            }
        }
    }
    Ok(column.finish())
}

struct Column<'a> {
    words: &'a mut Vec<u64>,
    /// The `len % 64` values that are not yet in `words`, the latest in the lowest bit.
    word: u64,
    len: usize,
}

impl Column<'_> {
    #[inline]
    fn push(&mut self, value: bool) {
        self.push_bits(u64::from(value), 1);
    }

    /// The `count` values must fit in what is left of the word.
    #[inline]
    fn push_bits(&mut self, bits: u64, count: usize) {
        self.word = self.word << count | bits;
        self.len += count;
        if self.len.is_multiple_of(64) {
            self.words.push(self.word);
        }
    }

    #[inline]
    fn finish(self) -> usize {
        if !self.len.is_multiple_of(64) {
            self.words.push(self.word << (64 - self.len % 64));
        }
        self.len
    }
}

/// Reads values eight at a time, from the start of a list, while they are written as `0,1,1,0,`.
/// True if that reached the end of the list.
#[inline]
fn compact_run(scanner: &mut Scanner, column: &mut Column) -> bool {
    let bytes = scanner.bytes();
    let mut rest = &bytes[scanner.at..];
    let mut closed = false;
    while let Some((chunk, after)) = rest.split_first_chunk::<16>() {
        let both = u128::from_le_bytes(*chunk);
        let (first, second) = (both as u64, (both >> 64) as u64);
        // The product moves the digits at bits 4, 20, 36, 52 and 0, 16, 32, 48 into the top byte,
        // in that order. No two partial products meet, so nothing carries.
        let digits = (first & COMPACT_DIGITS) << 4 | second & COMPACT_DIGITS;
        let bits = digits.wrapping_mul(1 << 59 | 1 << 42 | 1 << 25 | 1 << 8) >> 56;
        let (first, second) = (first & !COMPACT_DIGITS, second & !COMPACT_DIGITS);
        if first == COMPACT && (second == COMPACT || second == COMPACT_END) {
            column.push_bits(bits, 8);
            (rest, closed) = (after, second == COMPACT_END);
            if closed {
                break;
            }
            continue;
        }
        let differences = u128::from(first ^ COMPACT) | u128::from(second ^ COMPACT) << 64;
        let stop = differences.trailing_zeros() as usize / 8;
        if stop % 2 == 1 && chunk[stop] == b']' {
            let count = stop.div_ceil(2);
            column.push_bits(bits >> (8 - count), count);
            (rest, closed) = (&rest[stop + 1..], true);
        }
        break;
    }
    scanner.at = bytes.len() - rest.len();
    closed
}

/// Reads values three at a time while they are written as `0, 1, 1, `.
#[inline]
fn spaced_run(scanner: &mut Scanner, column: &mut Column) {
    let bytes = scanner.bytes();
    let mut rest = &bytes[scanner.token_start()..];
    while let Some((chunk, [b' ', after @ ..])) = rest.split_first_chunk::<8>()
        && let word = u64::from_le_bytes(*chunk)
        && word & !SPACED_DIGITS == SPACED
        && column.len % 64 <= 61
    {
        column.push_bits((word & 1) << 2 | (word >> 23 & 2) | (word >> 48 & 1), 3);
        rest = after;
    }
    scanner.at = bytes.len() - rest.len();
}

#[inline]
fn value(scanner: &mut Scanner) -> Result<bool> {
    let start = scanner.token_start();
    if let [digit @ (b'0' | b'1'), b',' | b']' | b'\n' | b'\r', ..] = scanner.bytes()[start..] {
        scanner.at += 1;
        return Ok(digit == b'1');
    }
    match scanner.word() {
        "true" => Ok(true),
        "false" => Ok(false),
        number => match number.parse::<f64>() {
            Ok(1.0) => Ok(true),
            Ok(0.0) => Ok(false),
            _ => {
                scanner.at = start;
                Err(scanner.unexpected("0, 1, true or false"))
            }
        },
    }
}
