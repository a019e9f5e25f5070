//! Times and durations, in any usual spelling, as numbers.

mod cursor;
mod duration;
mod stamp;
mod streamed;
mod timeline;

use self::cursor::UNIT;
use self::stamp::{DAY, Kind, Stamp};
pub(crate) use self::timeline::{Doubt, Sorted, Timeline};
use crate::number::Fit;

/// A time or a duration in seconds. Decimals are rounded once, so that `70ms` is the `0.07` of a threshold.
#[inline]
fn seconds(units: i128) -> f64 {
    const BILLION: i64 = 1_000_000_000;
    let whole: i128 = units / UNIT;
    let fraction: i64 = (units - whole * UNIT) as i64;
    match whole.clamp(i64::MIN.into(), i64::MAX.into()) as i64 {
        // A float holds the nanoseconds of a hundred days exactly.
        whole if whole.unsigned_abs() < 100 * 86_400 => (whole * BILLION + fraction / BILLION) as f64 / 1e9,
        whole => whole as f64 + fraction as f64 / UNIT as f64,
    }
}

/// A duration such as `70ms` or `0 days 00:01:10` in seconds, with a decimal point and with a decimal comma.
pub(crate) fn duration(text: &str) -> Option<[(f64, Fit); 2]> {
    Some(duration::readings(text)?.map(|(units, fit)| (seconds(units), fit)))
}

/// Whether steps can be sorted by `text`.
pub(crate) fn is_sortable(text: &str) -> bool {
    stamp::parse(text).is_some()
}

/// Whether `text` counts seconds since 1970, or thousandths, millionths or billionths of them, to a day between
/// 2001 and 2096.
pub(crate) fn is_epoch(text: &str) -> bool {
    let whole: &str = text.split('.').next().unwrap_or(text);
    matches!(whole.len(), 10 | 13 | 16 | 19)
        && whole.starts_with(['1', '2', '3'])
        && text.parse::<f64>().is_ok()
}

/// Whether `text` has a calendar date with its year.
pub(crate) fn is_date(text: &str) -> bool {
    stamp::parse(text).is_some_and(|stamp| matches!(stamp.kind, Kind::Dated(_)))
}

/// Whether `text` can tell the day of a time that stands in another cell.
pub(crate) fn is_day(text: &str) -> bool {
    stamp::joined(text, Some("0")).is_some()
}

/// Whether `text` is like `31012024`, which does not sort as the number that it is.
pub(crate) fn is_compact_year_last(text: &str) -> bool {
    let is_so = |stamp: Stamp| matches!(stamp.readings, [day, month, Some((_, Fit::LastResort))] if day.or(month).is_some());
    text.len() == 8 && stamp::joined(text, None).is_some_and(is_so)
}

/// Whether `text` may be a time within a day: a clock's, or a number too small to count from 1970.
pub(crate) fn lacks_day(text: &str) -> bool {
    const LEAST_EPOCH: i128 = 100_000_000 * UNIT;
    stamp::parse(text).is_some_and(|stamp| {
        let mut values = stamp.readings.iter().flatten().map(|reading| reading.0);
        match stamp.kind {
            Kind::Minutes | Kind::TimeOfDay(_) => true,
            Kind::Elapsed => values.any(|value| value < DAY),
            Kind::Number => values.any(|value| value < LEAST_EPOCH),
            // Spreadsheets and pandas put a bare time on the first day of their calendars.
            Kind::Dated(_) => {
                ["1899-12-3", "1900-01-0", "1970-01-01"].iter().any(|day| text.starts_with(day))
            }
            Kind::Yearless(_) => false,
        }
    })
}

/// The number of the month that `text` names in English.
pub(crate) fn month(text: &str) -> Option<i64> {
    stamp::month(text)
}

/// The English name of the month `number`, or that text itself if there is no such month.
pub(crate) fn month_name(number: &str) -> &str {
    let name = number.parse::<usize>().ok().and_then(|number| stamp::MONTHS.get(number.checked_sub(1)?));
    name.unwrap_or(&number)
}

/// How `time` compares with `other`, if both have only one reading.
#[cfg(feature = "xes")]
pub(crate) fn compare(time: &str, other: &str) -> Option<std::cmp::Ordering> {
    let certain = |text: &str| {
        let mut values = stamp::parse(text)?.readings.into_iter().flatten().map(|reading| reading.0);
        values.next().filter(|&first| values.all(|other| other == first))
    };
    // ISO timestamps of one length and zone sort as text, which spares parsing them.
    let zone = |text: &str| match *text.as_bytes() {
        [_, _, _, _, b'-', _, _, b'-', _, _, b'T', .., b'Z'] => Some([0; 5]),
        [_, _, _, _, b'-', _, _, b'-', _, _, b'T', .., sign @ (b'+' | b'-'), a, b, b':', c, d] => {
            Some([sign, a, b, c, d])
        }
        _ => None,
    };
    if time.len() == other.len() && zone(time).is_some_and(|own| zone(other) == Some(own)) {
        return Some(time.cmp(other));
    }
    let other: i128 = certain(other)?;
    Some(certain(time)?.cmp(&other))
}
