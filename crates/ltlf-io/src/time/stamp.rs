//! Reads one timestamp, in any usual spelling, as a number that sorts.

use jiff::civil;

use super::cursor::{Cursor, UNIT, Zone};
use super::duration;
use crate::number::{self, Fit};

pub(super) const DAY: i128 = 86_400 * UNIT;
/// The year of a date that has none. It has a 29 February.
const LEAP_YEAR: i64 = 2000;
/// Divides a time that is a plain number, so that even microseconds stay within their day.
const NUMBERS_A_SECOND: i128 = 10_000_000;

pub(super) const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Timestamps of different kinds cannot be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    /// Minutes and seconds of an hour that is not given.
    Minutes,
    /// A duration since some start.
    Elapsed,
    TimeOfDay(Zone),
    Yearless(Zone),
    Dated(Zone),
}

/// Of a date: with the day, the month and the year first. Of a number: with a decimal point, with a
/// decimal comma, and no third.
pub(super) type Readings<T> = [Option<(T, Fit)>; 3];

#[derive(Clone, Copy, Debug)]
pub(super) struct Stamp {
    pub(super) kind: Kind,
    /// At least one is there.
    pub(super) readings: Readings<i128>,
}

/// A year if there is one, a month and a day, which the calendar need not have.
type Date = (Option<i64>, i64, i64);

fn certain<T: Copy>(value: T) -> Readings<T> {
    [Some((value, Fit::Usual)); 3]
}

fn mapped<T, U>(readings: Readings<T>, change: impl Fn(T) -> Option<U>) -> Readings<U> {
    readings.map(|reading| reading.and_then(|(value, fit)| Some((change(value)?, fit))))
}

pub(super) fn parse(text: &str) -> Option<Stamp> {
    count(text).or_else(|| iso(Cursor(text.as_bytes()))).or_else(|| any_spelling(text))
}

/// The commonest spelling of a step, which has one reading and is spared the search for others.
#[inline]
fn count(text: &str) -> Option<Stamp> {
    let count = Some((i128::from(text.parse::<u64>().ok()?) * UNIT, Fit::Usual));
    Some(Stamp { kind: Kind::Number, readings: [count, count, None] })
}

/// The same for a date and a time.
#[inline]
fn iso(mut cursor: Cursor) -> Option<Stamp> {
    let mut part = |length: usize, ends: &[u8]| {
        let (number, digits) = cursor.number()?;
        cursor.eat(ends).filter(|_| digits == length).map(|_| number)
    };
    let day = midnight((Some(part(4, b"-")?), part(2, b"-")?, part(2, b"T ")?))?;
    let time = cursor.time()?;
    let (zone, east) = if cursor.0.is_empty() { (Zone::Local, 0) } else { cursor.zone()? };
    let readings = certain(i128::from(day - east) * UNIT + time);
    cursor.0.is_empty().then_some(Stamp { kind: Kind::Dated(zone), readings })
}

fn any_spelling(text: &str) -> Option<Stamp> {
    // Web servers put brackets around it.
    let text = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let start = Cursor(text.as_bytes());
    let minutes = || Some(Stamp { kind: Kind::Minutes, readings: certain(start.minutes()?) });
    // Digits with one point or comma are a number, whatever date they might be.
    let is_number = text.bytes().filter(|byte| !byte.is_ascii_digit()).nth(1).is_none();
    let early_number = if is_number { plain_number(text) } else { None };
    (early_number.or_else(|| date_and_time(start)).or_else(|| plain_number(text)))
        .or_else(minutes)
        .or_else(|| time_of_day(start))
        .or_else(|| elapsed(text))
}

/// There is none if it depends on the decimal mark, and either fits.
fn elapsed(text: &str) -> Option<Stamp> {
    let [point, comma]: [(i128, Fit); 2] = duration::readings(text)?;
    let value: i128 = if comma.1 > point.1 { comma.0 } else { point.0 };
    (point.0 == comma.0 || point.1 != comma.1)
        .then(|| Stamp { kind: Kind::Elapsed, readings: certain(value) })
}

/// A day and a time from cells of their own. Either may be a plain number, and `time` may be absent.
pub(super) fn joined(day: &str, time: Option<&str>) -> Option<Stamp> {
    let whole = day.strip_suffix(".0").unwrap_or(day);
    let day = match Cursor(whole.as_bytes()).number().filter(|&(_, digits)| digits == whole.len()) {
        Some((number, digits)) => {
            Stamp { kind: Kind::Dated(Zone::Local), readings: numbered_day(number, digits) }
        }
        None if time.is_none() => return parse(day),
        None => date_and_time(Cursor(day.as_bytes())).or_else(|| plain_number(day))?,
    };
    let Some(time) = time else { return Some(day) };
    let time = parse(time)?;
    let (value, _) = time.readings.into_iter().flatten().max_by_key(|&(value, fit)| (fit, value))?;
    let (zone, value) = match time.kind {
        Kind::Minutes => return Some(time),
        Kind::Number => (Zone::Local, value / NUMBERS_A_SECOND),
        Kind::Elapsed => (Zone::Local, value),
        Kind::TimeOfDay(zone) => (zone, value),
        // A spreadsheet gives a bare time the first day of its calendar.
        Kind::Yearless(zone) | Kind::Dated(zone) => (zone, value.rem_euclid(DAY)),
    };
    let (kind, scale) = match day.kind {
        Kind::Yearless(_) => (Kind::Yearless(zone), 1),
        Kind::Number => (Kind::Number, 86_400),
        _ => (Kind::Dated(zone), 1),
    };
    let readings = mapped(day.readings, |day| day.checked_mul(scale)?.checked_add(value));
    readings.iter().any(Option::is_some).then_some(Stamp { kind, readings })
}

/// The number of the month that `text` names.
pub(super) fn month(text: &str) -> Option<i64> {
    let mut cursor = Cursor(text.as_bytes());
    cursor.name(&MONTHS).filter(|_| cursor.0.is_empty())
}

/// A day such as `20240131`, `240131`, `310124`, a serial date or a count. Each reading is spelled
/// year first, so that a number that is no date still sorts as the number that it is.
fn numbered_day(number: i64, digits: usize) -> Readings<i128> {
    let (scale, is_short) = if digits <= 6 { (100, true) } else { (10_000, false) };
    let full = |year: i64| if is_short { with_century(year) } else { year };
    let spelled = |(year, month, day): (i64, i64, i64)| i128::from(10_000 * year + 100 * month + day) * DAY;
    let is_real =
        |(year, month, day)| (1900..2200).contains(&year) && midnight((Some(year), month, day)).is_some();
    let (first, second, year) = (number / scale / 100, number / scale % 100, full(number % scale));
    let year_last = |date| (digits > 4 && is_real(date)).then(|| (spelled(date), Fit::Rare));
    let year_first = (full(number / 10_000), number / 100 % 100, number % 100);
    let fit = if is_real(year_first) { Fit::Usual } else { Fit::LastResort };
    [year_last((year, second, first)), year_last((year, first, second)), Some((spelled(year_first), fit))]
}

/// A step, seconds since 1970 or a spreadsheet's serial date.
fn plain_number(text: &str) -> Option<Stamp> {
    let [point, comma] =
        number::readings(text)?.map(|(plain, fit)| Some((Cursor(plain.as_bytes()).decimal()?, fit)));
    point.or(comma).map(|_| Stamp { kind: Kind::Number, readings: [point, comma, None] })
}

fn time_of_day(mut cursor: Cursor) -> Option<Stamp> {
    let time = cursor.time()?;
    let (zone, east) = cursor.zone().unwrap_or((Zone::Local, 0));
    let readings = certain(time - i128::from(east) * UNIT);
    cursor.0.is_empty().then_some(Stamp { kind: Kind::TimeOfDay(zone), readings })
}

fn date_and_time(mut cursor: Cursor) -> Option<Stamp> {
    cursor.name(&WEEKDAYS);
    cursor.skip_spaces();
    let dates = date(&mut cursor)?;
    let ((mut year, ..), _) = dates.into_iter().flatten().next()?;
    cursor.skip_spaces();
    cursor.attempt(|cursor| cursor.0.starts_with(b"at ").then(|| cursor.0 = &cursor.0[3..]));
    cursor.eat(b"Tt:_-");
    let time = if cursor.0.is_empty() { 0 } else { cursor.time()? };
    let mut zone = cursor.zone();
    // C, Java and `date` print the year after the time, and Git the zone after that.
    if year.is_none() && !cursor.0.is_empty() {
        year = Some(cursor.number().filter(|&(_, digits)| digits == 4)?.0);
        cursor.skip_spaces();
        zone = zone.or_else(|| cursor.zone());
    }
    let (zone, east) = zone.unwrap_or((Zone::Local, 0));
    let value = |(own_year, month, day): Date| {
        Some(i128::from(midnight((own_year.or(year), month, day))? - east) * UNIT + time)
    };
    let readings = match dates {
        [Some((date, _)), ..] if dates == certain(date) => certain(value(date)?),
        _ => mapped(dates, value),
    };
    let kind = if year.is_some() { Kind::Dated(zone) } else { Kind::Yearless(zone) };
    (cursor.0.is_empty() && readings.iter().any(Option::is_some)).then_some(Stamp { kind, readings })
}

fn date(cursor: &mut Cursor) -> Option<Readings<Date>> {
    let skip_separators = |cursor: &mut Cursor| cursor.take(|byte| b" ,-/.".contains(byte)).len();
    // In `Jan 2 10:00:00` there is no year, but in `2/Jan/2024:10:00:00` there is.
    let year = |cursor: &mut Cursor| {
        skip_separators(cursor);
        cursor.number().filter(|&(_, digits)| digits == 4 || digits == 2 && !cursor.0.starts_with(b":"))
    };
    let full = |(year, digits): (i64, usize)| if digits == 2 { with_century(year) } else { year };
    if let Some(month) = cursor.name(&MONTHS) {
        skip_separators(cursor);
        let day = cursor.number()?.0;
        return Some(certain((cursor.attempt(year).map(full), month, day)));
    }
    let (first, digits) = cursor.number()?;
    if digits == 8 {
        return Some(certain((Some(first / 10_000), first / 100 % 100, first % 100)));
    }
    let separator = cursor.eat(b"-/. ")?;
    cursor.eat(b" ");
    let named = cursor.name(&MONTHS);
    let second = named.or_else(|| Some(cursor.number()?.0))?;
    if digits == 4 {
        (skip_separators(cursor) > 0 || named.is_some()).then_some(())?;
        return Some(certain((Some(first), second, cursor.number()?.0)));
    }
    let last = cursor.attempt(year);
    let year = last.map(full);
    if named.is_some() {
        return Some(certain((year, second, first)));
    }
    // Only those who put the day first write dots. Dashes are as often after a year of two digits.
    let (month_first, year_first) = match separator {
        b' ' if year.is_none() => return None,
        b'.' if year.is_some() => (Fit::LastResort, Fit::Rare),
        b'-' => (Fit::Usual, Fit::Usual),
        _ => (Fit::Usual, Fit::Rare),
    };
    let day = last.filter(|&(_, length)| length == 2 && digits == 2 && separator != b' ');
    Some([
        Some(((year, second, first), Fit::Usual)),
        Some(((year, first, second), month_first)),
        day.map(|(day, _)| ((Some(with_century(first)), second, day), year_first)),
    ])
}

/// Two digits are a year from 1969 to 2068, as in POSIX.
fn with_century(year: i64) -> i64 {
    year + if year < 69 { 2000 } else { 1900 }
}

/// Seconds from 1970 to the start of the day, if the calendar has it.
fn midnight((year, month, day): Date) -> Option<i64> {
    let year = year.unwrap_or(LEAP_YEAR).try_into().ok()?;
    let day = civil::Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(day.duration_since(civil::date(1970, 1, 1)).as_secs())
}
