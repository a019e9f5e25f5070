//! Tables with one whole trace a row: in one cell, or with a column for each step.

use std::ops::RangeInclusive;

use super::rows::Row;
use super::{Table, cells};
use crate::assemble::labels::LabelValues;
use crate::assemble::part::{Context, EventLog, Part};
use crate::error::{ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::names::{folded, tidy};
use crate::parse::split;
use crate::{detect, limits, number, value};

/// TraMineR writes `%` past the end of a trace and `*` for a gap. `None` may well be a state.
fn is_void(cell: &str) -> bool {
    matches!(cell, "%" | "*") || value::is_missing(cell) && !cell.eq_ignore_ascii_case("none")
}

fn names_total(cell: &str) -> bool {
    matches!(&*folded(cell), "total" | "totals" | "grandtotal" | "sum" | "all")
}

impl Table<'_> {
    pub(super) fn sequences(&self, column: usize, context: &mut Context) -> Result<Part> {
        // The split has to fit every row, so the cells are gathered first.
        let (mut cells, mut ends) = (String::new(), vec![0]);
        self.for_each_row(|row| {
            limits::check_traces(ends.len(), row.start)?;
            cells.push_str(row.cell(column));
            ends.push(cells.len());
            Ok(())
        })?;
        let notation = detect::split::choose(ends.windows(2).map(|ends| &cells[ends[0]..ends[1]]), context)?;
        drop((cells, ends));
        let part =
            self.traces(context, |row, log| split::push_events(row.cell(column), notation, row.start, log))?;
        detect::split::check_names(&part.propositions, context)?;
        Ok(part)
    }

    pub(super) fn wide(&self, columns: &RangeInclusive<usize>, context: &mut Context) -> Result<Part> {
        let mut gaps = 0;
        let part = self.traces(context, |row, log| {
            let cells = *columns.start()..row.len().min(columns.end() + 1);
            let end = cells.clone().rfind(|&column| !is_void(row.cell(column))).map_or(0, |last| last + 1);
            (cells.start..end).map(|column| row.cell(column)).try_for_each(|cell| {
                gaps += usize::from(is_void(cell));
                if is_void(cell) { log.push_nothing(row.start) } else { log.push(cell, row.start) }
            })
        })?;
        if gaps > 0 {
            context.notes.push(format!("nothing holds at {} without a value", counted(gaps, "step")));
        }
        Ok(part)
    }

    /// The number of traces that `row` stands for, after `traces` others.
    fn copies(&self, row: &Row, traces: usize) -> Result<usize> {
        let Some(column) = self.columns.count else { return Ok(1) };
        let count: u64 = number::count(row.cell(column)).ok_or_else(|| {
            let (name, found) = (Quoted(&self.columns.names[column]), Quoted(row.cell(column)));
            ReadError::malformed(
                row.start,
                format!("expected a number of traces under {name}, found {found}"),
            )
        })?;
        let count: usize = usize::try_from(count).unwrap_or(usize::MAX);
        limits::TRACES.check_at(traces.saturating_add(count), row.start).map(|()| count)
    }

    fn traces(
        &self,
        context: &mut Context,
        mut push_events: impl FnMut(&Row, &mut EventLog) -> Result<()>,
    ) -> Result<Part> {
        let (mut log, mut labels) = (EventLog::default(), LabelValues::new(context.options));
        let mut collectors = self.collectors();
        let note = self.for_each_row(|row| {
            let id: Option<String> =
                Some(tidy(&cells::id(row, &self.columns.case)).into_owned()).filter(|id| !id.is_empty());
            let copies: usize = self.copies(row, log.len())?;
            if self.columns.count.is_some()
                && copies == log.len() + context.dropped
                && row.cells().any(names_total)
            {
                context.notes.push(format!("skipped a row with the total of {}", counted(copies, "trace")));
                return Ok(());
            }
            for (copy, id) in std::iter::repeat_n(id, copies).enumerate() {
                let before: usize = log.events.len();
                push_events(row, &mut log)?;
                if copy == 0 && copies > 1 {
                    let steps: usize = (log.events.len() - before).saturating_mul(copies);
                    limits::COPIED_STEPS.check_at(before.saturating_add(steps), row.start)?;
                }
                if !log.end_trace(id, row.start, context)? {
                    continue;
                }
                for (values, &(_, column)) in collectors.iter_mut().zip(&self.columns.attributes) {
                    values.set_case(log.len() - 1, row.cell(column));
                }
                if let Some(label) = self.columns.label {
                    labels.set(log.len() - 1, row.cell(label), row.start)?;
                }
            }
            Ok(())
        })?;
        context.notes.extend(note);
        let traces = log.lengths().map(|length| std::iter::repeat_n(None, length)).enumerate();
        let attributes = collectors
            .into_iter()
            .map(|values| values.finish(traces.clone(), context))
            .collect::<Result<_>>()?;
        drop(traces);
        let count = log.len();
        labels.apply(Part { attributes, ..log.into_part(Vec::new()) }, count, context)
    }
}
