//! The tokens of a timestamp, its time of day and its zone.

/// Digits kept after the point. This is finer than any clock, and dates still fit an `i128`.
const FRACTION_DIGITS: u32 = 18;
/// One second, or the number one.
pub(super) const UNIT: i128 = 10_i128.pow(FRACTION_DIGITS);

/// Hours east of UTC. Abbreviations with several common meanings, such as `CST` and `IST`, are left out.
const ZONES: [(&str, i64); 18] = [
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("wet", 0),
    ("west", 1),
    ("bst", 1),
    ("cet", 1),
    ("cest", 2),
    ("eet", 2),
    ("eest", 3),
    ("msk", 3),
    ("jst", 9),
    ("est", -5),
    ("edt", -4),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// What a time is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zone {
    /// The clock of a place that is not named.
    Local,
    Utc,
    /// Standard time in a zone that is known only by its abbreviation.
    Named([u8; 5]),
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(pub(super) &'a [u8]);

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn take(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.iter().take_while(|byte| wanted(byte)).count());
        taken
    }

    #[inline]
    pub(super) fn eat(&mut self, choices: &[u8]) -> Option<u8> {
        let (&first, rest) =
            self.0.split_first().filter(|(first, _)| choices.iter().any(|choice| choice == *first))?;
        self.0 = rest;
        Some(first)
    }

    /// What `read` finds. The cursor stays where it is if that is nothing.
    #[inline]
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut after = *self;
        let found = read(&mut after)?;
        *self = after;
        Some(found)
    }

    /// Also the no-break spaces that some systems put before `PM`.
    pub(super) fn skip_spaces(&mut self) {
        self.take(|byte| matches!(byte, b' ' | b',' | 0xc2 | 0xa0 | 0xe2 | 0x80 | 0xaf));
    }

    /// A number of one to eight digits, and their count.
    #[inline]
    pub(super) fn number(&mut self) -> Option<(i64, usize)> {
        let digits = self.take(u8::is_ascii_digit);
        let value = || digits.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0'));
        (1..=8).contains(&digits.len()).then(|| (value(), digits.len()))
    }

    /// The digits after a point or a comma, in units.
    pub(super) fn fraction(&mut self) -> i128 {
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
        self.attempt(|this| {
            Some(this.take(u8::is_ascii_alphabetic)).filter(|word| !word.is_empty()).and_then(meaning)
        })
    }

    /// The place, from 1, of the name that the next word spells or shortens.
    pub(super) fn name(&mut self, names: &[&str]) -> Option<i64> {
        let shortens = |word: &[u8], name: &str| {
            name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let index =
            self.word(|word| names.iter().position(|name| word.len() >= 3 && shortens(word, name)))?;
        self.eat(b".");
        Some(index as i64 + 1)
    }

    /// The whole text as a number in units. It has a decimal point and no groups.
    pub(super) fn decimal(mut self) -> Option<i128> {
        let sign = if self.eat(b"-").is_some() { -1 } else { 1 };
        let whole: i128 = str::from_utf8(self.take(u8::is_ascii_digit)).ok()?.parse().ok()?;
        let mut value = whole.checked_mul(UNIT)?.checked_add(self.fraction())?;
        if self.eat(b"e").is_some() {
            let is_negative = self.eat(b"-").is_some();
            let scale = 10_i128.checked_pow(self.number()?.0 as u32)?;
            value = if is_negative { value / scale } else { value.checked_mul(scale)? };
        }
        self.0.is_empty().then_some(sign * value)
    }

    /// The whole text as a spreadsheet shows a time by default: `15:41.0`, without the hours.
    pub(super) fn minutes(mut self) -> Option<i128> {
        let minute = self.number()?.0;
        self.eat(b":")?;
        let second = self.number()?.0;
        let has_fraction = !self.0.is_empty();
        let value = i128::from(60 * minute + second) * UNIT + self.fraction();
        (has_fraction && second < 60 && self.0.is_empty()).then_some(value)
    }

    /// The time of day in units, and the spaces after it.
    pub(super) fn time(&mut self) -> Option<i128> {
        let (mut hour, minute, second) = match self.number()? {
            (all, 6) => (all / 10_000, all / 100 % 100, all % 100),
            (hour, 1 | 2) => {
                let separator = self.eat(b":.")?;
                let minute = self.number().filter(|&(_, digits)| digits <= 2)?.0;
                (hour, minute, if self.eat(&[separator]).is_some() { self.number()?.0 } else { 0 })
            }
            _ => return None,
        };
        // After a colon, Java's patterns count milliseconds, with no zeros in front.
        let fraction = match self.eat(b":") {
            Some(_) => i128::from(self.number().filter(|&(_, digits)| digits <= 3)?.0) * (UNIT / 1000),
            None => self.fraction(),
        };
        self.skip_spaces();
        if let Some(half) = self.attempt(Self::half_day) {
            hour = Some(hour).filter(|hour| *hour <= 12)? % 12 + 12 * half;
            self.skip_spaces();
        }
        // A leap second is 60, and the end of a day may be 24:00.
        let seconds = 3600 * hour + 60 * minute + second;
        (minute < 60 && second <= 60 && seconds <= 86_400).then(|| i128::from(seconds) * UNIT + fraction)
    }

    /// 0 for `AM` or `a.m.`, and 1 for `PM`.
    fn half_day(&mut self) -> Option<i64> {
        let first = self.eat(b"aApP")?;
        self.eat(b".");
        self.word(|word| word.eq_ignore_ascii_case(b"m").then_some(()))?;
        self.eat(b".");
        Some(i64::from(first.eq_ignore_ascii_case(&b'p')))
    }

    /// The zone and the seconds east of it, from an abbreviation, an offset or both, and the spaces
    /// after them.
    pub(super) fn zone(&mut self) -> Option<(Zone, i64)> {
        let named = self.word(abbreviation);
        self.skip_spaces();
        let offset = self.attempt(Self::offset);
        if offset.is_some() {
            // Go adds the abbreviation, or the offset again for a zone that has none.
            self.skip_spaces();
            let _ = self.word(abbreviation).is_some() || self.attempt(Self::offset).is_some();
            self.skip_spaces();
        }
        // Java and JavaScript add the zone's name, and Go the reading of a second clock.
        if let [b'[', .., b']'] | [b'(', .., b')'] | [b'm', b'=', ..] = self.0 {
            self.0 = &[];
        }
        offset.map(|seconds| (Zone::Utc, seconds)).or(named)
    }

    fn offset(&mut self) -> Option<i64> {
        let sign = if self.eat(b"+-")? == b'-' { -1 } else { 1 };
        let (hours, minutes) = match self.number()? {
            (both, 4) => (both / 100, both % 100),
            (hours, _) => (hours, if self.eat(b":").is_some() { self.number()?.0 } else { 0 }),
        };
        (hours < 24 && minutes < 60).then_some(sign * (3600 * hours + 60 * minutes))
    }
}

/// Times in one zone compare even if its offset is unknown. `CDT` is an hour ahead of `CST`.
fn abbreviation(word: &[u8]) -> Option<(Zone, i64)> {
    if let Some((_, hours)) = ZONES.iter().find(|zone| word.eq_ignore_ascii_case(zone.0.as_bytes())) {
        return Some((Zone::Utc, 3600 * hours));
    }
    let mut name = [0; 5];
    name.get_mut(..word.len())?.copy_from_slice(word);
    let is_daylight = word.ends_with(b"DT");
    if is_daylight {
        name[word.len() - 2] = b'S';
    }
    (word.len() >= 3 && word.iter().all(u8::is_ascii_uppercase))
        .then_some((Zone::Named(name), 3600 * i64::from(is_daylight)))
}
