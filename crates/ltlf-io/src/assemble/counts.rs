//! Repeats each trace of a table of variants as often as its count says.

use super::part::{Body, Case, Part};
use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::{limits, number};

#[derive(Default)]
pub(crate) struct Counts {
    /// It is empty for a table that has no counts.
    of_trace: Vec<Option<usize>>,
    pub(crate) total: usize,
}

impl Counts {
    /// Gives a trace the count in `cell`, which is under `column`. All its rows must agree.
    pub(crate) fn set(&mut self, trace: usize, cell: &str, column: &str, offset: usize) -> Result<()> {
        let refuse = |expected: &str| {
            ReadError::malformed(
                offset,
                format!("expected {expected} under {}, found {}", Quoted(column), Quoted(cell)),
            )
        };
        let count: u64 = number::count(cell).ok_or_else(|| refuse("a number of traces"))?;
        let count: usize = usize::try_from(count).unwrap_or(usize::MAX);
        self.of_trace.resize(self.of_trace.len().max(trace + 1), None);
        match self.of_trace[trace].replace(count) {
            Some(earlier) if earlier != count => {
                Err(refuse(&format!("{earlier}, as earlier in the same trace,")))
            }
            Some(_) => Ok(()),
            None => {
                self.total = self.total.saturating_add(count);
                limits::TRACES.check_at(self.total, offset)
            }
        }
    }

    /// Repeats the traces of `part`, which are those at `kept`.
    pub(crate) fn apply(&self, mut part: Part, kept: impl Iterator<Item = usize>) -> Result<Part> {
        if self.of_trace.is_empty() {
            return Ok(part);
        }
        let counts: Vec<usize> =
            kept.map(|trace| self.of_trace.get(trace).copied().flatten().unwrap_or(1)).collect();
        let lengths: Vec<usize> = match &part.body {
            Body::Steps(traces) => traces.iter().map(|trace| trace.len()).collect(),
            Body::Events { cases, .. } => cases.iter().map(|case| case.events.len()).collect(),
        };
        let steps = lengths.iter().zip(&counts).map(|(length, &count)| length.saturating_mul(count));
        limits::REPEATED_STEPS.check(steps.fold(0, usize::saturating_add))?;
        limits::check_room(self.total)?;
        match &mut part.body {
            Body::Steps(traces) => repeat(traces, &counts),
            // Hiding an event changes a trace in place, so copies cannot share theirs.
            Body::Events { events, cases } => {
                let original: Vec<u32> = std::mem::take(events);
                let copies =
                    cases.iter().zip(&counts).flat_map(|(case, &count)| std::iter::repeat_n(case, count));
                let copy = |case: &Case| {
                    events.extend_from_slice(&original[case.events.clone()]);
                    Case { id: case.id.clone(), events: events.len() - case.events.len()..events.len() }
                };
                *cases = copies.map(copy).collect();
            }
        }
        repeat(&mut part.labels, &counts);
        repeat(&mut part.spots, &counts);
        part.attributes.iter_mut().for_each(|attribute| attribute.repeat(&counts));
        Ok(part)
    }
}

pub(crate) fn repeat<T: Clone>(items: &mut Vec<T>, counts: &[usize]) {
    *items =
        items.drain(..).zip(counts).flat_map(|(item, &count)| std::iter::repeat_n(item, count)).collect();
}
