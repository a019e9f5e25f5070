//! Reads one timestamp, in any usual spelling, as a number that sorts.

use jiff::civil::{Date, date};

/// Digits kept after the point. This is finer than any clock, and dates still fit an `i128`.
const FRACTION_DIGITS: u32 = 18;
const UNIT: i128 = 10_i128.pow(FRACTION_DIGITS);

const MONTHS: [&str; 12] = [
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
/// Hours east of UTC. Abbreviations with several common meanings, such as `CST` and `IST`, are left out.
const ZONES: [(&str, i64); 13] = [
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("cet", 1),
    ("cest", 2),
    ("eet", 2),
    ("eest", 3),
    ("est", -5),
    ("edt", -4),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// Timestamps of different kinds cannot be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    TimeOfDay,
    Local,
    Zoned,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stamp {
    pub(super) kind: Kind,
    /// Its value if the day comes first and if the month does. At least one is a real date.
    pub(super) readings: [Option<i128>; 2],
    /// Written as `01.02.2024`, which only those do who put the day first.
    pub(super) is_dotted: bool,
}

pub(super) fn parse(text: &str) -> Option<Stamp> {
    let plain = |kind, value| Stamp { kind, readings: [Some(value); 2], is_dotted: false };
    let start = Cursor(text.as_bytes());
    start.date_and_time().or_else(|| Some(plain(Kind::Number, start.decimal()?))).or_else(|| {
        let mut cursor = start;
        let time = cursor.time()?;
        cursor.0.is_empty().then(|| plain(Kind::TimeOfDay, time))
    })
}

#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    #[inline]
    fn take(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.iter().take_while(|byte| wanted(byte)).count());
        taken
    }

    #[inline]
    fn eat(&mut self, choices: &[u8]) -> Option<u8> {
        let (&first, rest) =
            self.0.split_first().filter(|(first, _)| choices.iter().any(|choice| choice == *first))?;
        self.0 = rest;
        Some(first)
    }

    /// Also the no-break spaces that some systems put before `PM`.
    fn skip_spaces(&mut self) {
        self.take(|byte| matches!(byte, b' ' | b',' | 0xc2 | 0xa0 | 0xe2 | 0x80 | 0xaf));
    }

    /// A number of one to eight digits, and their count.
    #[inline]
    fn number(&mut self) -> Option<(i64, usize)> {
        let digits = self.take(u8::is_ascii_digit);
        let value = || digits.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0'));
        (1..=8).contains(&digits.len()).then(|| (value(), digits.len()))
    }

    /// The digits after a point or a comma, in units.
    fn fraction(&mut self) -> i128 {
        let [b'.' | b',', b'0'..=b'9', ..] = self.0 else { return 0 };
        self.0 = &self.0[1..];
        let digits = self.take(u8::is_ascii_digit);
        let digits = &digits[..digits.len().min(FRACTION_DIGITS as usize)];
        let value = digits.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
        i128::from(value * 10_u64.pow(FRACTION_DIGITS - digits.len() as u32))
    }

    /// Reads the next word if `meaning` knows it.
    #[inline]
    fn word<T>(&mut self, meaning: impl Fn(&[u8]) -> Option<T>) -> Option<T> {
        let mut after = *self;
        let found =
            Some(after.take(u8::is_ascii_alphabetic)).filter(|word| !word.is_empty()).and_then(meaning)?;
        *self = after;
        Some(found)
    }

    /// The place, from 1, of the name that the next word spells or shortens.
    fn name(&mut self, names: &[&str]) -> Option<i64> {
        let shortens = |word: &[u8], name: &str| {
            name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let index =
            self.word(|word| names.iter().position(|name| word.len() >= 3 && shortens(word, name)))?;
        self.eat(b".");
        Some(index as i64 + 1)
    }

    /// The whole text as a number, such as a step, seconds since 1970 or a spreadsheet's serial date.
    fn decimal(mut self) -> Option<i128> {
        let sign = if self.eat(b"+-") == Some(b'-') { -1 } else { 1 };
        let whole: i128 = str::from_utf8(self.take(u8::is_ascii_digit)).ok()?.parse().ok()?;
        let mut value = whole.checked_mul(UNIT)?.checked_add(self.fraction())?;
        if self.eat(b"eE").is_some() {
            let is_negative = self.eat(b"+-") == Some(b'-');
            let scale = 10_i128.checked_pow(self.number()?.0 as u32)?;
            value = if is_negative { value / scale } else { value.checked_mul(scale)? };
        }
        self.0.is_empty().then_some(sign * value)
    }

    fn date_and_time(mut self) -> Option<Stamp> {
        self.name(&WEEKDAYS);
        self.skip_spaces();
        let (days, is_dotted) = self.date()?;
        self.skip_spaces();
        self.eat(b"Tt:_");
        let (mut time, mut kind) = (0, Kind::Local);
        if !self.0.is_empty() {
            time = self.time()?;
        }
        if !self.0.is_empty() {
            (time, kind) = (time - i128::from(self.offset()?) * UNIT, Kind::Zoned);
        }
        let readings = days.map(|days| Some(i128::from(days?) * UNIT + time));
        (self.0.is_empty() && readings != [None; 2]).then_some(Stamp { kind, readings, is_dotted })
    }

    /// The start of the day in seconds, in both readings, and whether dots split the date.
    fn date(&mut self) -> Option<([Option<i64>; 2], bool)> {
        let certain = |year, month, day| Some(([midnight(year, month, day); 2], false));
        let skip_separators = |this: &mut Self| this.take(|byte| b" ,-/.".contains(byte)).len();
        if let Some(month) = self.name(&MONTHS) {
            skip_separators(self);
            let day = self.number()?.0;
            skip_separators(self);
            return certain(self.year()?, month, day);
        }
        let (first, digits) = self.number()?;
        if digits == 8 {
            // Without a time, eight digits are a number, which sorts the same way.
            return certain(first / 10_000, first / 100 % 100, first % 100)
                .filter(|_| self.0.starts_with(b"T"));
        }
        let separator = self.eat(b"-/. ")?;
        self.eat(b" ");
        let named = self.name(&MONTHS);
        let second = named.or_else(|| Some(self.number()?.0))?;
        (skip_separators(self) > 0 || named.is_some()).then_some(())?;
        if digits == 4 {
            return certain(first, second, self.number()?.0);
        }
        let is_short = { *self }.number()?.1 == 2;
        let year = self.year()?;
        match named {
            Some(month) => certain(year, month, first),
            // `24-01-02` may as well start with the year.
            None if is_short && separator == b'-' => None,
            None => Some(([midnight(year, second, first), midnight(year, first, second)], separator == b'.')),
        }
    }

    /// Two digits are a year from 1969 to 2068, as in POSIX.
    fn year(&mut self) -> Option<i64> {
        match self.number()? {
            (year, 4) => Some(year),
            // In `Jan 2 10:00:00` there is no year.
            (year, 2) if !self.0.starts_with(b":") => Some(year + if year < 69 { 2000 } else { 1900 }),
            _ => None,
        }
    }

    /// The time of day in units, and the spaces after it.
    fn time(&mut self) -> Option<i128> {
        let (mut hour, minute, second) = match self.number()? {
            (all, 6) => (all / 10_000, all / 100 % 100, all % 100),
            (hour, 1 | 2) => {
                let separator = self.eat(b":.")?;
                let minute = self.number().filter(|&(_, digits)| digits <= 2)?.0;
                (hour, minute, if self.eat(&[separator]).is_some() { self.number()?.0 } else { 0 })
            }
            _ => return None,
        };
        let fraction = self.fraction();
        self.skip_spaces();
        if let Some(half) =
            self.word(|word| [b"am", b"pm"].iter().position(|half| word.eq_ignore_ascii_case(*half)))
        {
            hour = Some(hour).filter(|hour| *hour <= 12)? % 12 + 12 * half as i64;
            self.skip_spaces();
        }
        // A leap second is 60, and the end of a day may be 24:00.
        let seconds = 3600 * hour + 60 * minute + second;
        (minute < 60 && second <= 60 && seconds <= 86_400).then(|| i128::from(seconds) * UNIT + fraction)
    }

    /// Seconds east of UTC, from a zone, an offset or both.
    fn offset(&mut self) -> Option<i64> {
        let zone = |word: &[u8]| ZONES.iter().find(|zone| word.eq_ignore_ascii_case(zone.0.as_bytes()));
        let mut seconds = self.word(zone).map(|zone| 3600 * zone.1);
        if let Some(sign) = self.eat(b"+-") {
            let (hours, minutes) = match self.number()? {
                (both, 4) => (both / 100, both % 100),
                (hours, _) => (hours, if self.eat(b":").is_some() { self.number()?.0 } else { 0 }),
            };
            (hours < 24 && minutes < 60).then_some(())?;
            seconds = Some((3600 * hours + 60 * minutes) * if sign == b'-' { -1 } else { 1 });
        }
        // Java and RFC 9557 add the zone's name, which the offset makes redundant.
        if self.0.starts_with(b"[") && self.0.ends_with(b"]") {
            self.0 = &[];
        }
        seconds
    }
}

/// Seconds from 1970 to the start of the day, if the calendar has it.
fn midnight(year: i64, month: i64, day: i64) -> Option<i64> {
    let day = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(day.duration_since(date(1970, 1, 1)).as_secs())
}
