//! Tables: one event, one step or one whole trace a row.

mod cases;
mod columns;
mod layout;
mod quotes;
mod rows;
mod vocabulary;

use ltlf_core::Trace;

use self::cases::Cases;
use self::columns::{Columns, Kind};
pub(crate) use self::layout::Layout;
use self::rows::{Row, Rows};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::labels::LabelValues;
use crate::names::tidy;
use crate::part::{Body, Context, EventLog, Part};
use crate::repack::step_bit;
use crate::{Format, split, truth};

/// `format` is one of the table formats. The result has the one that was found.
pub(crate) fn parse(
    text: &str,
    layout: &Layout,
    format: Format,
    context: &mut Context,
) -> Result<(Part, Format)> {
    if layout.preview.is_empty() {
        context.notes.push("the table has a header but no rows".into());
        return Ok((EventLog::default().into_part(Vec::new()), Format::EventCsv));
    }
    if layout.skipped > 0 {
        context.notes.push(format!("skipped {} above the table", counted(layout.skipped, "row")));
    }
    let text = quotes::checked(text, layout.start, layout.delimiter)?;
    let table = Table { text: &text, layout, columns: columns::choose(layout, format, context)? };
    Ok(match table.columns.kind {
        Kind::Events { case, activity } => (table.events(case, activity, context)?, Format::EventCsv),
        Kind::Steps { case, ref propositions } => {
            (table.steps(case, propositions, context)?, Format::StepCsv)
        }
        Kind::Sequences { case, sequence } => {
            (table.sequences(case, sequence, context)?, Format::SequenceCsv)
        }
    })
}

struct Table<'a> {
    text: &'a str,
    layout: &'a Layout,
    columns: Columns,
}

impl Table<'_> {
    /// Visits each row of data, and returns a note if it skipped any.
    fn for_each_row(&self, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<Option<String>> {
        let (mut rows, mut row) =
            (Rows::new(self.text, self.layout.start, self.layout.delimiter), Row::default());
        let (width, mut skipped) = (self.layout.width(), 0);
        while rows.read(&mut row) {
            let repeats_header =
                self.layout.header.as_ref().is_some_and(|header| row.cells().eq(header.cells()));
            if repeats_header || row.len() < width && row.is_comment() {
                skipped += 1;
                continue;
            }
            // A cell too many has most likely shifted the others.
            if row.len() < self.columns.needed
                || (width..row.len()).any(|column| !row.cell(column).is_empty())
            {
                let (found, delimiter) = (counted(row.len(), "cell"), char::from(self.layout.delimiter));
                let cause =
                    format!("the row has {found}, but the table has {width} columns split by {delimiter:?}");
                return Err(ReadError::malformed(row.start, cause));
            }
            visit(&row)?;
        }
        Ok((skipped > 0)
            .then(|| format!("skipped {} with a comment or the header again", counted(skipped, "row"))))
    }

    fn events(&self, case: usize, activity: usize, context: &mut Context) -> Result<Part> {
        let (mut cases, mut log, mut events) =
            (Cases::new(case, &self.columns, context), EventLog::default(), Vec::new());
        context.notes.extend(self.for_each_row(|row| {
            events.push(log.declare(self.columns.filled(row, activity)?, row.start)?);
            cases.push(row)
        })?);
        let grouped = cases.grouped(context)?;
        if grouped.rows.len() == grouped.ids.len()
            && grouped.ids.len() > 2
            && context.options.case.name().is_none()
        {
            let name = Quoted(&self.columns.names[case]);
            let cause = format!(
                "each row has its own {name}, so that every trace would be one event; name the column of the \
                 trace with --case, or that of a whole trace with --sequence"
            );
            return Err(ReadError::new(ErrorKind::Ambiguous, cause));
        }
        for (id, range) in grouped.ids.into_iter().zip(grouped.ranges) {
            log.events.extend(grouped.rows[range].iter().map(|&row| events[row]));
            log.end_trace(Some(id), self.layout.start, context)?;
        }
        let count = log.len();
        grouped.labels.apply(log.into_part(Vec::new()), count, context)
    }

    fn steps(&self, case: usize, propositions: &[usize], context: &mut Context) -> Result<Part> {
        let (mut cases, mut values) = (Cases::new(case, &self.columns, context), Vec::new());
        context.notes.extend(self.for_each_row(|row| {
            for &column in propositions {
                values.push(truth::of_value(row.cell(column)).ok_or_else(|| {
                    let (name, found) = (Quoted(&self.columns.names[column]), Quoted(row.cell(column)));
                    let cause =
                        format!("expected 0 or 1 under {name}, found {found}; --ignore leaves a column out");
                    ReadError::malformed(row.start, cause)
                })?);
            }
            cases.push(row)
        })?);
        let grouped = cases.grouped(context)?;
        let (mut traces, mut words) = (Vec::new(), Vec::new());
        for (id, range) in grouped.ids.into_iter().zip(grouped.ranges) {
            let (len, width) = (range.len(), range.len().div_ceil(64));
            words.clear();
            words.resize(propositions.len() * width, 0);
            for (step, row) in grouped.rows[range].iter().enumerate() {
                for (proposition, &holds) in
                    values[row * propositions.len()..][..propositions.len()].iter().enumerate()
                {
                    words[proposition * width + step / 64] |= if holds { step_bit(step) } else { 0 };
                }
            }
            traces.push(Trace::from_columns(len, &words).with_id(id));
        }
        let names = propositions.iter().map(|&column| self.columns.names[column].clone()).collect();
        let count = traces.len();
        grouped.labels.apply(Part::new(names, Body::Steps(traces), Vec::new()), count, context)
    }

    fn sequences(&self, case: Option<usize>, sequence: usize, context: &mut Context) -> Result<Part> {
        // The split has to fit every row, so the cells are gathered first.
        let (mut cells, mut ranges) = (String::new(), Vec::new());
        context.notes.extend(self.for_each_row(|row| {
            ranges.push(cells.len()..cells.len() + row.cell(sequence).len());
            cells.push_str(row.cell(sequence));
            Ok(())
        })?);
        let sequences = ranges.iter().map(|range| &cells[range.clone()]);
        let split = context.options.split.map_or_else(|| split::detect(sequences), Ok)?;
        split::explain(split, context);
        let (mut log, mut labels) = (EventLog::default(), LabelValues::new(context.options));
        self.for_each_row(|row| {
            split::push_events(row.cell(sequence), split, row.start, &mut log)?;
            let id = case.map(|case| tidy(row.cell(case)).into_owned()).filter(|id| !id.is_empty());
            match (log.end_trace(id, row.start, context)?, self.columns.label) {
                (true, Some(label)) => labels.set(log.len() - 1, row.cell(label), row.start),
                _ => Ok(()),
            }
        })?;
        let count = log.len();
        labels.apply(log.into_part(Vec::new()), count, context)
    }
}
