//! Tables with one whole trace a row: in one cell, or with a column for each step.

use std::ops::RangeInclusive;

use super::rows::Row;
use super::{Table, cells};
use crate::assemble::counts::Counts;
use crate::assemble::labels::LabelValues;
use crate::assemble::part::{Context, EventLog, Part};
use crate::error::Result;
use crate::escape::counted;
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

    fn traces(
        &self,
        context: &mut Context,
        mut push_events: impl FnMut(&Row, &mut EventLog) -> Result<()>,
    ) -> Result<Part> {
        let (mut log, mut labels) = (EventLog::default(), LabelValues::new(context.options));
        let mut collectors = self.collectors();
        let mut counts: Counts = Counts::default();
        let note = self.for_each_row(|row| {
            let count: Option<(&str, &str)> =
                self.columns.count.map(|column| (row.cell(column), &*self.columns.names[column]));
            if count.is_some_and(|(cell, _)| number::count(cell) == Some(counts.total as u64))
                && row.cells().any(names_total)
            {
                context
                    .notes
                    .push(format!("skipped a row with the total of {}", counted(counts.total, "trace")));
                return Ok(());
            }
            push_events(row, &mut log)?;
            let id = Some(tidy(&cells::id(row, &self.columns.case)).into_owned()).filter(|id| !id.is_empty());
            if !log.end_trace(id, row.start, context)? {
                return Ok(());
            }
            for (values, &(_, column)) in collectors.iter_mut().zip(&self.columns.attributes) {
                values.set_case(log.len() - 1, row.cell(column));
            }
            count.map_or(Ok(()), |(cell, column)| counts.set(log.len() - 1, cell, column, row.start))?;
            self.columns.label.map_or(Ok(()), |label| labels.set(log.len() - 1, row.cell(label), row.start))
        })?;
        context.notes.extend(note);
        let traces = log.lengths().map(|length| std::iter::repeat_n(None, length)).enumerate();
        let attributes = collectors
            .into_iter()
            .map(|values| values.finish(traces.clone(), context))
            .collect::<Result<_>>()?;
        drop(traces);
        let count = log.len();
        counts
            .apply(labels.apply(Part { attributes, ..log.into_part(Vec::new()) }, count, context)?, 0..count)
    }
}
