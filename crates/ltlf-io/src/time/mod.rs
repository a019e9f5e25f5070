//! Sorts the steps of traces by their timestamps.

mod stamp;

use std::ops::Range;

use self::stamp::Kind;
use crate::DateOrder;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted};

const ORDERS: [&str; 2] = ["day first", "month first"];
const WAY_OUT: &str = "name another column with --timestamp, or keep the file's order with --no-timestamp";

/// Whether `text` has a calendar date.
pub(crate) fn is_date(text: &str) -> bool {
    stamp::parse(text).is_some_and(|stamp| matches!(stamp.kind, Kind::Local | Kind::Zoned))
}

/// A value that orders timestamps of one kind, if `text` has only one reading.
#[cfg(feature = "xes")]
pub(crate) fn certain(text: &str) -> Option<i128> {
    let [day_first, month_first] = stamp::parse(text)?.readings;
    day_first.filter(|_| day_first == month_first)
}

/// The timestamps of all rows. It follows both readings of `01/02/2024` until a date rules one out.
pub(crate) struct Timeline {
    /// Day first, and month first. The second stays empty while it would equal the first.
    keys: [Vec<i128>; 2],
    is_possible: [bool; 2],
    is_given: bool,
    kind: Option<Kind>,
    /// The first date whose readings differ, with its place and whether it has dots.
    two_way: Option<(String, usize, bool)>,
}

impl Timeline {
    pub(crate) fn new(order: Option<DateOrder>) -> Self {
        let is_possible = [order != Some(DateOrder::MonthFirst), order != Some(DateOrder::DayFirst)];
        Self { keys: Default::default(), is_possible, is_given: order.is_some(), kind: None, two_way: None }
    }

    pub(crate) fn push(&mut self, text: &str, offset: usize) -> Result<()> {
        let refuse = |problem: &str| {
            Err(ReadError::malformed(offset, format!("the timestamp {} {problem}", Quoted(text))))
        };
        let Some(stamp) = stamp::parse(text) else {
            return refuse(&format!("is no date, time or number; {WAY_OUT}"));
        };
        if *self.kind.get_or_insert(stamp.kind) != stamp.kind {
            return refuse(&format!(
                "cannot be compared with the first, as only one has a date or a time zone; {WAY_OUT}"
            ));
        }
        let is_possible = [0, 1].map(|order| self.is_possible[order] && stamp.readings[order].is_some());
        if is_possible == [false; 2] {
            let order = ORDERS[usize::from(self.is_possible[1])];
            let reason = if self.is_given { "as asked" } else { "as in the dates before it" };
            return refuse(&format!("is no date with the {order}, {reason}"));
        }
        self.is_possible = is_possible;
        if stamp.readings[0] != stamp.readings[1] && self.two_way.is_none() {
            self.two_way = Some((text.to_owned(), offset, stamp.is_dotted));
            self.keys[1] = self.keys[0].clone();
        }
        self.keys[0].push(stamp.readings[0].unwrap_or(0));
        if self.two_way.is_some() {
            self.keys[1].push(stamp.readings[1].unwrap_or(0));
        }
        Ok(())
    }

    /// Sorts each of the `ranges` of `rows`, stably. Rows are numbered in the order of `push`.
    pub(crate) fn sort(
        &self,
        rows: &mut [usize],
        ranges: &[Range<usize>],
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let order = usize::from(self.two_way.is_some() && !self.is_possible[0]);
        let open =
            self.two_way.as_ref().filter(|(_, _, is_dotted)| self.is_possible == [true; 2] && !is_dotted);
        let mut reordered = 0;
        for range in ranges {
            let rows = &mut rows[range.clone()];
            if !rows.is_sorted_by_key(|&row| self.keys[order][row]) {
                rows.sort_by_key(|&row| self.keys[order][row]);
                reordered += 1;
            }
            // An open question matters only if its answer changes a trace.
            if let Some((text, offset, _)) = open
                && !rows.is_sorted_by_key(|&row| (self.keys[1][row], row))
            {
                let cause = format!(
                    "in dates such as {}, either the day or the month comes first, and the order of events \
                     depends on it; pass --day-first or --month-first",
                    Quoted(text)
                );
                return Err(ReadError::new(ErrorKind::Ambiguous, cause).at(*offset));
            }
        }
        if let Some((text, ..)) = self.two_way.as_ref().filter(|_| open.is_none() && !self.is_given) {
            notes.push(format!("dates such as {} are read with the {}", Quoted(text), ORDERS[order]));
        }
        if reordered > 0 {
            notes.push(format!("sorting by timestamp changed the order of {}", counted(reordered, "trace")));
        }
        Ok(())
    }
}
