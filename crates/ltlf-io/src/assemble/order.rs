//! Puts the rows of each case in order: by time, and where times are equal, by a second key or by the file.

use std::ops::Range;

use crate::error::{ReadError, Result};
use crate::escape::{Quoted, counted, listed};
use crate::options::Options;
use crate::setting::{TIE_BREAK, TIMESTAMP};
use crate::time::{self, Sorted, Timeline};

/// A file runs backwards if time never rises within a case, and falls this often. Fewer may be slips.
const TELLING_FALLS: usize = 3;

/// How a note on ties goes on, if they are left as they are.
pub(crate) const AS_IN_THE_FILE: &str = "; their order is that of the file, and may mean nothing";

pub(crate) struct Order<'a> {
    /// It has a timestamp for each row, or for none.
    pub(crate) timeline: Timeline<'a>,
    /// The name of the column that breaks ties, and its values.
    second: Option<(String, Timeline<'a>)>,
    /// The columns that might break ties, and do not.
    pub(crate) unused: Vec<String>,
    options: &'a Options,
}

impl<'a> Order<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self { timeline: Timeline::new(options), second: None, unused: Vec::new(), options }
    }

    pub(crate) fn break_ties_by(&mut self, column: &str) {
        let mut values: Timeline = Timeline::new(self.options);
        values.is_named = true;
        self.second = Some((column.to_owned(), values));
    }

    /// Adds the second key of a row. A column that was only guessed is given up if a value does not sort.
    pub(crate) fn push_tie_break(&mut self, text: &str, offset: usize) -> Result<()> {
        let Some((name, values)) = &mut self.second else { return Ok(()) };
        if values.push(text, offset).is_ok() {
            return Ok(());
        } else if self.options.tie_break.name().is_none() {
            self.unused.extend(self.second.take().map(|(name, _)| name));
            return Ok(());
        }
        let problem: &str =
            if time::is_sortable(text) { "unlike the values before it" } else { "no date, time or number" };
        Err(ReadError::malformed(
            offset,
            format!("{TIE_BREAK}: {} under {} is {problem}", Quoted(text), Quoted(name)),
        ))
    }

    /// Sorts each of the `ranges` of `rows`, and says what that changed and what it left open.
    pub(crate) fn sort(
        &self,
        rows: &mut [usize],
        ranges: &[Range<usize>],
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let Sorted { mut ties, reordered, falls, rises } = self.timeline.sort(rows, ranges, notes)?;
        if reordered > 0 {
            notes.push(format!("sorting by timestamp changed the order of {}", counted(reordered, "trace")));
        }
        if let Some((name, values)) = &self.second {
            let has_times: bool = !self.timeline.is_empty();
            let sorted: Sorted = values.sort(rows, if has_times { &ties } else { ranges }, notes)?;
            if sorted.reordered > 0 {
                let runs: String = counted(sorted.reordered, "run");
                notes.push(format!(
                    "sorting by {} changed the order of {runs} of steps with equal times",
                    Quoted(name)
                ));
            }
            ties = sorted.ties;
        }
        let tied: usize = ties.iter().map(|run| run.len() - 1).sum();
        if tied == 0 {
            return Ok(());
        }
        let mut note: String = equal_times(tied, rows.len());
        if rises == 0 && falls >= TELLING_FALLS && !self.timeline.is_named {
            ties.into_iter().for_each(|run| rows[run].reverse());
            note += &format!(
                "; the file has the newest first, so their order is reversed too, unless {TIMESTAMP} names the column"
            );
        } else {
            note += AS_IN_THE_FILE;
        }
        if !self.unused.is_empty() {
            note += &format!("; {TIE_BREAK} could name {}", listed(&self.unused));
        }
        notes.push(note);
        Ok(())
    }
}

/// How a note on ties starts.
pub(crate) fn equal_times(tied: usize, steps: usize) -> String {
    format!("the time is equal to that of the step before at {tied} of {steps} steps")
}
