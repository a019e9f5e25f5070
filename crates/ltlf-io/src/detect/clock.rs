//! Finds the columns that order the rows of a trace. A time alone would sort the days into each other.

use super::chooser::Chooser;
use super::{spare, vocabulary};
use crate::Role;
use crate::error::Result;
use crate::parse::table::rows::Row;
use crate::setting::TIMESTAMP;
use crate::time::{self, Doubt, Timeline};

/// With no column at all, the rows keep the order of the file.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clock {
    year: Option<usize>,
    month: Option<usize>,
    /// The whole date, unless there is a month or a year.
    day: Option<usize>,
    /// The whole timestamp, unless there is a day.
    time: Option<usize>,
    pub(crate) doubt: Option<Doubt>,
}

impl Clock {
    pub(super) fn is_absent(self) -> bool {
        self.columns().next().is_none()
    }

    pub(super) fn columns(self) -> impl Iterator<Item = usize> + Clone {
        [self.year, self.month, self.day, self.time].into_iter().flatten()
    }

    /// The timestamp of `row` as it is written, which is empty if there is none.
    pub(crate) fn text(&self, row: &Row) -> String {
        self.columns().map(|column| row.cell(column)).collect::<Vec<&str>>().join(" ")
    }

    #[inline(always)]
    pub(crate) fn push(&self, row: &Row, timeline: &mut Timeline) -> Result<()> {
        let cell = |column: Option<usize>| column.map(|column| row.cell(column));
        let (Some(day), time) = (cell(self.day), cell(self.time)) else {
            return self.time.map_or(Ok(()), |time| timeline.push(row.cell(time), row.start));
        };
        let whole = |text: &str| text.strip_suffix(".0").unwrap_or(text).to_owned();
        let month = cell(self.month)
            .map(|text| time::month(text).map_or_else(|| whole(text), |number| number.to_string()));
        let date = match (cell(self.year).map(whole), month) {
            (None, None) => return timeline.push_joined(day, time, row.start),
            (Some(year), Some(month)) => format!("{year:0>4}-{month}-{}", whole(day)),
            (Some(year), None) => format!("{year}{:0>4}", whole(day)),
            (None, Some(month)) => format!("{} {}", time::month_name(&month), whole(day)),
        };
        timeline.push_joined(&date, time, row.start)
    }
}

/// `given` is the column that the caller named.
pub(super) fn choose(chooser: &mut Chooser, given: Option<usize>) -> Result<Clock> {
    let layout = chooser.layout;
    let dates = |chooser: &Chooser| -> Vec<usize> {
        chooser.free().filter(|&column| layout.holds_dates(column)).collect()
    };
    let found = match given {
        Some(column) => Some(column),
        None => match chooser.usual(Role::Timestamp, |column| layout.column(column).next().is_some())? {
            None => chooser.only(TIMESTAMP, dates(chooser))?.or_else(|| spare::epoch(chooser)),
            usual => usual,
        },
    };
    let Some(column) = found.map(|column| chooser.take(column)) else { return Ok(Clock::default()) };
    let name = chooser.folded[column].clone();
    let lacks_day = |column: usize| layout.mostly(column, time::lacks_day);
    let has_colons = |column: usize| layout.column(column).any(|cell| cell.contains(':'));
    let is_time = has_colons(column) || name.contains("time") || matches!(&*name, "ts" | "hour");
    let mut clock = Clock { time: Some(column), ..Clock::default() };
    if is_time && lacks_day(column) && !layout.mostly(column, time::is_compact_year_last) {
        let twin =
            twin(chooser, &name, &["timestamp", "time"], "date").filter(|&twin| is_whole_day(chooser, twin));
        let mut days = twin.map(whole_day).or_else(|| calendar(chooser, None));
        // A number may order the rows without a date that some of them lack.
        let is_filled = |column: usize| layout.column(column).count() == layout.preview.len();
        days = days.filter(|days| has_colons(column) || days.columns().all(is_filled));
        // Beside a number, a date of another name may be about anything.
        if days.is_none() && has_colons(column) {
            let is_compact = |cell: &str| cell.len() == 8 && time::is_date(&format!("{cell}T00:00"));
            let compact = chooser.free().filter(|&other| layout.mostly(other, is_compact));
            days =
                chooser.only(TIMESTAMP, dates(chooser).into_iter().chain(compact).collect())?.map(whole_day);
        }
        let doubt = match days {
            Some(Clock { year: None, month: None, day: Some(day), .. }) if !is_whole_day(chooser, day) => {
                Some(Doubt::NoMonth)
            }
            None if chooser.free().any(|other| may_tell_day(chooser, other)) => Some(Doubt::HiddenDay),
            _ => None,
        };
        clock = Clock { time: Some(column), doubt, ..days.unwrap_or_default() };
    } else if !has_colons(column)
        && (layout.holds_dates(column)
            || layout.mostly(column, time::is_compact_year_last)
            || vocabulary::DAY.contains(&&*name)
            || name.ends_with("date"))
    {
        let mut times =
            twin(chooser, &name, &["date"], "time").into_iter().chain(chooser.among(vocabulary::TIME_OF_DAY));
        let time = times.find(|&time| lacks_day(time) && layout.column(time).count() == layout.preview.len());
        let days = if is_whole_day(chooser, column) { None } else { calendar(chooser, Some(column)) };
        clock = Clock { time, ..days.unwrap_or(whole_day(column)) };
    } else if !is_time
        && chooser.free().any(|other| may_tell_day(chooser, other) || layout.holds_dates(other))
    {
        clock.doubt = Some(Doubt::DailyCount);
    }
    clock.columns().for_each(|column| _ = chooser.take(column));
    Ok(clock)
}

/// Whether the column could be a date in a spelling, or under a name, that is not known.
fn may_tell_day(chooser: &Chooser, column: usize) -> bool {
    /// As in a serial date.
    const LEAST_DIGITS: usize = 5;
    ["dat", "day", "week"].iter().any(|word| chooser.folded[column].contains(word))
        || chooser
            .layout
            .mostly(column, |cell| cell.bytes().filter(u8::is_ascii_digit).count() >= LEAST_DIGITS)
}

fn whole_day(column: usize) -> Clock {
    Clock { day: Some(column), ..Clock::default() }
}

/// The column that is called `name` but for having `other` in place of one of `words`.
fn twin(chooser: &Chooser, name: &str, words: &[&str], other: &str) -> Option<usize> {
    let word = words.iter().find(|word| name.contains(**word))?;
    chooser.among(&[&name.replace(word, other)]).next()
}

fn is_within(cell: &str, last: u16) -> bool {
    cell.strip_suffix(".0").unwrap_or(cell).parse::<u16>().is_ok_and(|number| number <= last)
}

/// Whether the column has more than the day of a month.
fn is_whole_day(chooser: &Chooser, column: usize) -> bool {
    chooser.layout.mostly(column, |cell| time::is_day(cell) && !is_within(cell, 31))
}

/// The date among the free columns and `own`, by their names: in one column, or in its parts.
fn calendar(chooser: &Chooser, own: Option<usize>) -> Option<Clock> {
    let layout = chooser.layout;
    let days = || own.into_iter().chain(chooser.among(vocabulary::DAY));
    let is_month = |cell: &str| time::month(cell).is_some() || is_within(cell, 12);
    let year =
        chooser.among(vocabulary::YEAR).find(|&column| layout.mostly(column, |cell| is_within(cell, 9999)));
    let month = (chooser.among(vocabulary::MONTH).find(|&column| layout.mostly(column, is_month)))
        .or_else(|| days().find(|&column| layout.mostly(column, |cell| time::month(cell).is_some())));
    let is_part = |&column: &usize| {
        layout.mostly(column, |cell| is_within(cell, if month.is_some() { 31 } else { 366 }))
    };
    let whole = days().find(|&column| is_whole_day(chooser, column) && !is_part(&column));
    let parts = || {
        Some(Clock {
            year,
            month,
            day: Some(
                days().find(|column| is_part(column) && !(chooser.is_boolean(*column) && month.is_none()))?,
            ),
            ..Clock::default()
        })
    };
    whole.map(whole_day).or_else(parts)
}
