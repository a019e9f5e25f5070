//! Reads a length of time as seconds, for attributes and for timestamps alike.

use super::cursor::{Cursor, UNIT};
use crate::number::{self, Fit};

/// In nanoseconds.
const SECOND: i128 = 1_000_000_000;

/// The signs and the words of each unit, and its nanoseconds. Months and years have no fixed length.
const UNITS: [(&[&str], &[&str], i128); 8] = [
    (&["ns"], &["nsec", "nano", "nanosecond"], 1),
    (&["us", "µs", "μs"], &["usec", "micro", "microsecond"], 1_000),
    (&["ms"], &["msec", "milli", "millisecond"], 1_000_000),
    (&["s"], &["sec", "second"], SECOND),
    (&["m"], &["min", "minute"], 60 * SECOND),
    (&["h"], &["hr", "hour"], 3600 * SECOND),
    (&["d"], &["day"], 86_400 * SECOND),
    (&["w"], &["wk", "week"], 7 * 86_400 * SECOND),
];

/// The duration in units, with a decimal point and with a decimal comma.
pub(super) fn readings(text: &str) -> Option<[(i128, Fit); 2]> {
    // Most texts are no duration, and show it at once.
    text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.' | 'P')).then_some(())?;
    let (sign, body): (i128, &str) = match text.strip_prefix('-') {
        Some(body) => (-1, body),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    let iso: Option<String> = iso(body);
    let read = |mark: usize| sum(iso.as_deref().unwrap_or(body), sign, mark);
    Some([read(0)?, read(1)?])
}

/// `P1DT2H3M` as `1d2h3m`. Before the `T`, an `M` is a month.
fn iso(text: &str) -> Option<String> {
    let parts: &str = text.strip_prefix('P')?;
    let (days, time): (&str, &str) = parts.split_once('T').unwrap_or((parts, ""));
    let days: &str = days.trim_start_matches("0Y").trim_start_matches("0M");
    (!days.contains('M') && !parts.contains(char::is_lowercase)).then(|| [days, time].concat().to_lowercase())
}

/// Amounts in ever smaller units, as in `1h30m`, and then perhaps a clock's reading, as in `2 days 00:00:05`.
fn sum(text: &str, sign: i128, mark: usize) -> Option<(i128, Fit)> {
    let (mut rest, mut total, mut fit, mut last): (&str, i128, Fit, i128) = (text, 0, Fit::Usual, i128::MAX);
    while let Some(start) = rest.find(char::is_alphabetic) {
        let after: &str = rest[start..].trim_start_matches(char::is_alphabetic);
        let unit: i128 = nanoseconds(&rest[start..rest.len() - after.len()]).filter(|&unit| unit < last)?;
        let (amount, own) = &number::readings(rest[..start].trim_end())?[mark];
        let amount: i128 = Cursor(amount.as_bytes()).decimal().filter(|&amount| amount >= 0)?;
        total = total.checked_add(amount.checked_mul(unit)? / SECOND)?;
        (rest, fit, last) = (after.trim_start_matches([' ', ',']), fit.min(*own), unit);
    }
    match rest {
        "" => (last < i128::MAX).then_some((sign * total, fit)),
        _ if last == i128::MAX => Some((sign * clock(rest)?, fit)),
        // Python counts the time forwards from a negative number of days.
        _ => Some(((sign * total).checked_add(signed_clock(rest)?)?, fit)),
    }
}

fn nanoseconds(name: &str) -> Option<i128> {
    let word: String = name.to_lowercase();
    let word: &str = word.strip_suffix('s').unwrap_or(&word);
    UNITS.iter().find(|(signs, words, _)| signs.contains(&name) || words.contains(&word)).map(|unit| unit.2)
}

fn signed_clock(text: &str) -> Option<i128> {
    text.strip_prefix('-').map_or_else(|| clock(text.trim_start_matches('+')), |text| Some(-clock(text)?))
}

/// `26:01:10.5`, .NET's `1.02:01:10`, `1:30` as hours and minutes, or `1:30.5` as minutes and seconds.
fn clock(text: &str) -> Option<i128> {
    let mut cursor: Cursor = Cursor(text.as_bytes());
    let mut hours: i64 = cursor.number()?.0;
    let has_days: bool = cursor.eat(b".").is_some();
    if has_days {
        hours = 24 * hours + cursor.number()?.0;
    }
    let sixtieth = |cursor: &mut Cursor| {
        cursor.eat(b":")?;
        cursor.number().filter(|&(number, digits)| digits == 2 && number < 60).map(|(number, _)| number)
    };
    let minutes: i64 = 60 * hours + sixtieth(&mut cursor)?;
    let seconds: i64 = match cursor.attempt(sixtieth) {
        Some(seconds) => 60 * minutes + seconds,
        None if has_days => return None,
        None if cursor.0.is_empty() => 60 * minutes,
        None => minutes,
    };
    let value: i128 = i128::from(seconds) * UNIT + cursor.fraction();
    cursor.0.is_empty().then_some(value)
}
