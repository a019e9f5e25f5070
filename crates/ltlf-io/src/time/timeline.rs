//! Sorts the steps of traces by their timestamps, and stops where the order would rest on a guess.

use std::ops::Range;

use super::cursor::{UNIT, Zone};
use super::stamp::{self, DAY, Kind, Stamp};
use crate::DateOrder;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::number::Fit;
use crate::options::Options;
use crate::setting::{
    DAY_FIRST, DECIMAL_COMMA, DECIMAL_POINT, MONTH_FIRST, NO_TIMESTAMP, TIMESTAMP, YEAR_FIRST,
};

const ORDERS: [&str; 3] = ["day first", "month first", "year first"];
/// A time of day that falls by more than this may well be on the next day. Lower stops at more logs
/// that are merely out of order, and higher sorts more days into each other.
const DISORDER_IN_A_DAY: i128 = 3 * 3600 * UNIT;
/// The same for a day that may be that of a week or a month.
const DISORDER_IN_A_WEEK: i128 = 3 * DAY;
/// The same for a date that has no year.
const DISORDER_IN_A_YEAR: i128 = 30 * DAY;
/// A rare reading is in question, although the usual one finds the rows in order, if it makes the
/// log this many times shorter. Lower stops at more logs of a few dates that are far apart.
const TELLING_SHRINKAGE: i128 = 10;

/// What the columns of a table show, and its timestamps cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// A column that is not used may hold the day.
    HiddenDay,
    /// The day is a small number.
    NoMonth,
    /// The rows are counted, and a column that is not used has dates. The count may start again each day.
    DailyCount,
}

/// What sorting found.
#[derive(Default)]
pub(crate) struct Sorted {
    /// The runs of two or more rows that have one time.
    pub(crate) ties: Vec<Range<usize>>,
    /// The ranges whose order changed.
    pub(crate) reordered: usize,
    /// How often time fell and rose from one row of a range to the next, as they were given.
    pub(crate) falls: usize,
    pub(crate) rises: usize,
}

/// The timestamps of all rows. It follows each reading of `01/02/24` until a date rules it out.
pub(crate) struct Timeline<'a> {
    options: &'a Options,
    /// Whether the caller chose the column.
    pub(crate) is_named: bool,
    /// The rows' values in each reading. All but the first stay empty while they would equal it.
    pub(super) keys: [Vec<i128>; 3],
    pub(super) fits: [Option<Fit>; 3],
    /// The kind of the first timestamp, its text and its place.
    pub(super) first: Option<(Kind, String, usize)>,
    /// The first timestamp whose readings differ, and its place.
    pub(super) two_way: Option<(String, usize)>,
    /// Whether all are like `235950`.
    are_clock_digits: bool,
    pub(crate) doubt: Option<Doubt>,
}

impl<'a> Timeline<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        let fits = [Some(Fit::Usual); 3];
        Self {
            options,
            is_named: options.timestamp.name().is_some(),
            keys: Default::default(),
            fits,
            first: None,
            two_way: None,
            are_clock_digits: true,
            doubt: None,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    pub(crate) fn push(&mut self, text: &str, offset: usize) -> Result<()> {
        self.are_clock_digits &=
            matches!(text.as_bytes(), [b'0'..=b'2', _, b'0'..=b'5', _, b'0'..=b'5', b'0'..=b'9']);
        self.push_stamp(stamp::parse(text), || text.to_owned(), offset)
    }

    /// Adds a timestamp whose day stands apart from its time, if it has one.
    pub(crate) fn push_joined(&mut self, day: &str, time: Option<&str>, offset: usize) -> Result<()> {
        self.are_clock_digits = false;
        let text = || time.map_or_else(|| day.to_owned(), |time| format!("{day} {time}"));
        self.push_stamp(stamp::joined(day, time), text, offset)
    }

    /// The reading that the caller chose for timestamps of `kind`.
    fn given(&self, kind: Kind) -> Option<usize> {
        match kind {
            Kind::Elapsed => None,
            Kind::Number => self.options.decimal_comma.map(usize::from),
            _ => self.options.date_order.map(|order| match order {
                DateOrder::DayFirst => 0,
                DateOrder::MonthFirst => 1,
                DateOrder::YearFirst => 2,
            }),
        }
    }

    fn push_stamp(&mut self, stamp: Option<Stamp>, text: impl Fn() -> String, offset: usize) -> Result<()> {
        let refuse = |problem: &str| {
            let way_out =
                format!("name another column with {TIMESTAMP}, or keep the file's order with {NO_TIMESTAMP}");
            Err(ReadError::malformed(
                offset,
                format!("the timestamp {} {problem}; {way_out}", Quoted(&text())),
            ))
        };
        let Some(Stamp { kind, readings }) = stamp else { return refuse("is no date, time or number") };
        if self.first.get_or_insert_with(|| (kind, text(), offset)).0 != kind
            && !self.is_elapsed(kind, readings[0])
        {
            return refuse(
                "cannot be compared with the first, as they differ in having a date or a time zone",
            );
        }
        let given = self.given(kind);
        let fits = [0, 1, 2].map(|reading| {
            let own = readings[reading].map(|(_, fit)| fit);
            self.fits[reading].min(own).filter(|_| given.is_none_or(|given| given == reading))
        });
        if fits == [None; 3] {
            let order = ORDERS[given.unwrap_or_else(|| self.best())];
            let reason = if given.is_some() { "as asked" } else { "as in the dates before it" };
            return refuse(&format!("is no date with the {order}, {reason}"));
        }
        self.fits = fits;
        let mut values = readings.iter().flatten().map(|reading| reading.0);
        let value = values.next().unwrap_or(0);
        if self.two_way.is_none() {
            if values.all(|other| other == value) {
                self.keys[0].push(value);
                return Ok(());
            }
            self.two_way = Some((text(), offset));
            self.keys = [self.keys[0].clone(), self.keys[0].clone(), std::mem::take(&mut self.keys[0])];
        }
        for reading in (0..3).filter(|&reading| fits[reading].is_some()) {
            self.keys[reading].extend(readings[reading].map(|(value, _)| value));
        }
        Ok(())
    }

    /// Whether a timestamp of another `kind` than the first is a duration like it. A short one is written as a
    /// time of day is, and none at all as `0`.
    #[cold]
    fn is_elapsed(&mut self, kind: Kind, reading: Option<(i128, Fit)>) -> bool {
        let Some((first, ..)) = &mut self.first else { return false };
        let fits: bool = match (*first, kind) {
            (Kind::Elapsed, Kind::TimeOfDay(Zone::Local)) | (Kind::TimeOfDay(Zone::Local), Kind::Elapsed) => {
                true
            }
            (Kind::Elapsed, Kind::Number) => reading.is_some_and(|(value, _)| value == 0),
            (Kind::Number, Kind::Elapsed) => self.keys[0].iter().all(|&key| key == 0),
            _ => false,
        };
        *first = if fits { Kind::Elapsed } else { *first };
        fits
    }

    /// The first of the readings that fit best.
    pub(super) fn best(&self) -> usize {
        (0..3).rev().max_by_key(|&reading| self.fits[reading]).unwrap_or(0)
    }

    /// Sorts each of the `ranges` of `rows`, stably. Rows are numbered in the order of `push`.
    pub(crate) fn sort(
        &self,
        rows: &mut [usize],
        ranges: &[Range<usize>],
        notes: &mut Vec<String>,
    ) -> Result<Sorted> {
        let mut sorted: Sorted = Sorted::default();
        let Some((kind, ..)) = self.first else { return Ok(sorted) };
        let (best, rivals) = match self.two_way {
            Some(_) => (self.best(), self.rivals(kind, rows, ranges)),
            None => (0, Vec::new()),
        };
        let keys = &self.keys[best];
        for range in ranges {
            let rows = &mut rows[range.clone()];
            let rises: usize = rows.windows(2).filter(|pair| keys[pair[0]] < keys[pair[1]]).count();
            sorted.rises += rises;
            if rises + 1 < rows.len() {
                self.sort_range(rows, range.start, keys, &mut sorted)?;
            }
            // An open question matters only if its answer changes a trace.
            if rivals.iter().any(|&rival| !rows.is_sorted_by_key(|&row| (self.keys[rival][row], row))) {
                return Err(self.undecided(kind, &rivals));
            }
        }
        if let Some((text, _)) = &self.two_way
            && kind != Kind::Number
            && rivals.is_empty()
            && (sorted.reordered > 0 || !self.fits.contains(&Some(Fit::Rare)))
            && self.given(kind).is_none()
        {
            notes.push(format!("dates such as {} are read with the {}", Quoted(text), ORDERS[best]));
        }
        Ok(sorted)
    }

    /// Sorts `rows`, which start at `start`, and whose `keys` do not all rise.
    fn sort_range(
        &self,
        rows: &mut [usize],
        mut start: usize,
        keys: &[i128],
        sorted: &mut Sorted,
    ) -> Result<()> {
        let falls =
            rows.windows(2).map(|pair| keys[pair[0]].saturating_sub(keys[pair[1]])).filter(|&fall| fall > 0);
        let (falls, deepest): (usize, i128) =
            falls.fold((0, 0), |(count, deepest), fall| (count + 1, fall.max(deepest)));
        if falls > 0 {
            self.check_fall(deepest)?;
            rows.sort_by_key(|&row| keys[row]);
            (sorted.reordered, sorted.falls) = (sorted.reordered + 1, sorted.falls + falls);
        }
        for run in rows.chunk_by(|&a, &b| keys[a] == keys[b]) {
            if run.len() > 1 {
                if falls > 0 && self.doubt == Some(Doubt::DailyCount) {
                    self.refuse_unnamed("day")?;
                }
                sorted.ties.push(start..start + run.len());
            }
            start += run.len();
        }
        Ok(())
    }

    /// The other readings that cannot be dismissed: those that fit as well as the best, and rare ones
    /// that explain the file better, by finding its rows in order or closer in time.
    fn rivals(&self, kind: Kind, rows: &[usize], ranges: &[Range<usize>]) -> Vec<usize> {
        let is_in_order = |reading: usize| {
            ranges.iter().all(|range| rows[range.clone()].is_sorted_by_key(|&row| self.keys[reading][row]))
        };
        let span = |reading: usize| {
            let keys = self.keys[reading].iter();
            keys.clone().max().zip(keys.min()).map_or(0, |(last, first)| last.saturating_sub(*first))
        };
        let best = self.best();
        let explains_better = |reading: usize| match is_in_order(best) {
            true => span(reading) < span(best) / TELLING_SHRINKAGE,
            false if span(reading) < span(best) => true,
            // Taking days for years stretches a log, as taking a fraction for thousands need not.
            false => {
                is_in_order(reading)
                    && (kind == Kind::Number || span(reading) / TELLING_SHRINKAGE < span(best))
            }
        };
        let stands = |&reading: &usize| {
            self.fits[reading] == self.fits[best]
                || self.fits[reading] == Some(Fit::Rare) && explains_better(reading)
        };
        (0..3).filter(|&reading| reading != best).filter(stands).collect()
    }

    fn undecided(&self, kind: Kind, rivals: &[usize]) -> ReadError {
        let (text, offset) = self.two_way.clone().unwrap_or_default();
        let (question, settings) = match kind {
            Kind::Number => (
                "the mark may start a fraction or group thousands",
                [DECIMAL_POINT, DECIMAL_COMMA, DECIMAL_COMMA],
            ),
            _ => ("it is not clear what comes first", [DAY_FIRST, MONTH_FIRST, YEAR_FIRST]),
        };
        let open = (0..3).filter(|reading| *reading == self.best() || rivals.contains(reading));
        let settings: Vec<String> = open.map(|reading| settings[reading].to_string()).collect();
        let cause = format!(
            "in timestamps such as {}, {question}, and the order of events depends on it; use {}",
            Quoted(&text),
            settings.join(" or ")
        );
        ReadError::new(ErrorKind::Ambiguous, cause).at(offset)
    }

    /// Refuses to sort by a column that nobody named, if the `fall` from one row of a trace to the
    /// next may be a clock or a calendar that starts again.
    fn check_fall(&self, fall: i128) -> Result<()> {
        let Some((kind, ..)) = &self.first else { return Ok(()) };
        let within_day = if self.doubt == Some(Doubt::HiddenDay) { 0 } else { DISORDER_IN_A_DAY };
        let lacking = match kind {
            Kind::Minutes => "hour",
            Kind::TimeOfDay(_) if fall > within_day => "day",
            // In such digits an hour counts 10,000.
            Kind::Number if self.are_clock_digits && fall / 10_000 > within_day / 3600 => "day",
            _ if self.doubt == Some(Doubt::NoMonth) && fall > DISORDER_IN_A_WEEK => "month",
            Kind::Yearless(_) if fall > DISORDER_IN_A_YEAR => "year",
            _ => return Ok(()),
        };
        self.refuse_unnamed(lacking)
    }

    fn refuse_unnamed(&self, lacking: &str) -> Result<()> {
        let (Some((_, text, offset)), false) = (&self.first, self.is_named) else { return Ok(()) };
        let cause = format!(
            "timestamps such as {} have no {lacking}, and sorting by them would move events that may be in \
             order; keep the file's order with {NO_TIMESTAMP}, or name the column to sort by with {TIMESTAMP}",
            Quoted(text)
        );
        Err(ReadError::new(ErrorKind::Ambiguous, cause).at(*offset))
    }
}
