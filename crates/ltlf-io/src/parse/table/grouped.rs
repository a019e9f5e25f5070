//! Tables in which a trace is the rows of one case, each an event or a step.

use regex_lite::Regex;

use super::Table;
use super::rows::Row;
use crate::assemble::cases::Cases;
use crate::assemble::lifecycle::{Lifecycle, Variation};
use crate::assemble::part::{Context, EventLog, Part};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Printable, Quoted, counted};
use crate::names::Names;
use crate::options::Options;
use crate::setting::{CASE, CASE_PATTERN, IGNORE, SEQUENCE};
use crate::{lines, value};

/// Finds the cases of each row, and adds the row to them.
struct Grouping<'a> {
    table: &'a Table<'a>,
    column: usize,
    pattern: Option<Regex>,
    ids: Names,
    cases: Cases<'a>,
    /// The cases of the last row.
    current: Vec<usize>,
    unmatched: usize,
}

impl<'a> Grouping<'a> {
    fn new(table: &'a Table, options: &'a Options) -> Result<Self> {
        let pattern = options.case_pattern.as_deref().map(Regex::new).transpose().map_err(|error| {
            ReadError::new(ErrorKind::Options, format!("{CASE_PATTERN}: {}", Printable(&error.to_string())))
        })?;
        let (column, mut cases) = (table.columns.case.unwrap_or(0), Cases::new(options, table.collectors()));
        cases.timeline.doubt = table.columns.clock.doubt;
        Ok(Self { table, column, pattern, ids: Names::default(), cases, current: Vec::new(), unmatched: 0 })
    }

    fn find_cases(&mut self, row: &Row) -> Result<()> {
        let cell = row.cell(self.column);
        match (&self.pattern, &self.current[..]) {
            (None, _) if cell.is_empty() => {
                let advice = format!("; {CASE_PATTERN} '.+' leaves such rows out");
                return Err(self.table.nothing_under(row, self.column, &advice));
            }
            // Rows of a case mostly follow each other, which spares a look-up in a large table.
            (None, &[last]) if self.ids.as_slice()[last] == cell => {}
            (None, _) => {
                self.current.clear();
                self.current.push(self.ids.index(cell) as usize);
            }
            (Some(pattern), _) => {
                let found = pattern
                    .captures_iter(cell)
                    .filter_map(|groups| groups.iter().skip(1).flatten().next().or(groups.get(0)));
                let ids = found.map(|id| lines::trim(id.as_str())).filter(|id| !id.is_empty());
                self.current.clear();
                self.current.extend(ids.map(|id| self.ids.index(id) as usize));
                self.current.sort_unstable();
                self.current.dedup();
                self.unmatched += usize::from(self.current.is_empty());
            }
        }
        (self.cases.len()..self.ids.as_slice().len()).try_for_each(|_| self.cases.push_case(row.start))
    }

    /// Returns the number of steps that `row` became. One that is not `kept` may still hold the label.
    fn push(&mut self, row: &Row, is_kept: bool) -> Result<usize> {
        self.find_cases(row)?;
        let columns = &self.table.columns;
        for &case in &self.current {
            if let Some(label) = columns.label {
                self.cases.labels.set(case, row.cell(label), row.start)?;
            }
            if is_kept {
                let index = self.cases.rows();
                self.cases.push_row(case, row.start)?;
                columns.clock.push(row, &mut self.cases.timeline)?;
                for (values, &(_, column)) in self.cases.attributes.iter_mut().zip(&columns.attributes) {
                    values.set_row(index, row.cell(column));
                }
            }
        }
        Ok(if is_kept { self.current.len() } else { 0 })
    }

    fn finish(self, context: &mut Context) -> Result<(Cases<'a>, Vec<Option<String>>)> {
        let name = Quoted(&self.table.columns.names[self.column]);
        if self.unmatched > 0 && self.cases.len() == 0 {
            let example = Quoted(self.table.layout.column(self.column).next().unwrap_or_default());
            let cause = format!("{CASE_PATTERN} finds no id under {name}, whose first value is {example}");
            return Err(ReadError::new(ErrorKind::NotFound, cause));
        } else if self.unmatched > 0 {
            context
                .notes
                .push(format!("left out {} with no id under {name}", counted(self.unmatched, "row")));
        }
        Ok((self.cases, self.ids.into_vec().into_iter().map(Some).collect()))
    }
}

impl Table<'_> {
    pub(super) fn events(
        &self,
        activity: &[usize],
        lifecycle: Option<usize>,
        context: &mut Context,
    ) -> Result<Part> {
        let (options, names) = (context.options, &self.columns.names);
        let (mut grouping, mut log) = (Grouping::new(self, options)?, EventLog::default());
        let (mut filter, mut variation) = (Lifecycle::new(&options.lifecycle), Variation::default());
        let mut rows = 0;
        context.notes.extend(self.for_each_row(|row| {
            rows += 1;
            if activity.iter().all(|&column| row.cell(column).is_empty()) {
                return Err(self.nothing_under(row, activity[0], ""));
            }
            let transition = lifecycle.map_or("", |column| row.cell(column));
            let copies = grouping.push(row, filter.keeps(transition))?;
            if copies > 0 {
                let event = match *activity {
                    [column] => log.declare(row.cell(column), row.start)?,
                    _ => log.declare(
                        &activity.iter().map(|&column| row.cell(column)).collect::<Vec<_>>().join("+"),
                        row.start,
                    )?,
                };
                log.events.extend(std::iter::repeat_n(event, copies));
                variation.see(event, transition);
            }
            Ok(())
        })?);
        filter.finish(context)?;
        if let (Some(column), &[activity]) = (lifecycle, activity) {
            let classifier = format!("{}+{}", names[activity], names[column]);
            context.notes.extend(variation.note(log.names.as_slice(), &names[column], &classifier, true));
        }
        let name = Quoted(&names[grouping.column]);
        let (cases, ids) = grouping.finish(context)?;
        if cases.len() == rows && rows > 2 && options.case.name().is_none() && options.case_pattern.is_none()
        {
            let cause = format!(
                "each row has its own {name}, so that every trace would be one event; name the column of the \
                 trace with {CASE}, or that of a whole trace with {SEQUENCE}"
            );
            return Err(ReadError::new(ErrorKind::Ambiguous, cause));
        }
        cases.into_events(ids, log.names.into_vec(), &log.events, context)
    }

    pub(super) fn steps(
        &self,
        propositions: &[usize],
        if_one_each: Option<&str>,
        context: &mut Context,
    ) -> Result<Part> {
        let (mut grouping, mut values) = (Grouping::new(self, context.options)?, Vec::new());
        context.notes.extend(self.for_each_row(|row| {
            for _ in 0..grouping.push(row, true)? {
                for &column in propositions {
                    values.push(value::truth(row.cell(column)).ok_or_else(|| {
                        let (name, found) = (Quoted(&self.columns.names[column]), Quoted(row.cell(column)));
                        let cause = format!(
                            "expected 0 or 1 under {name}, found {found}; {IGNORE} leaves a column out"
                        );
                        ReadError::malformed(row.start, cause)
                    })?);
                }
            }
            Ok(())
        })?);
        let (cases, ids) = grouping.finish(context)?;
        if let Some(cause) = if_one_each.filter(|_| cases.len() == cases.rows() && cases.len() > 1) {
            return Err(ReadError::new(ErrorKind::Ambiguous, cause));
        }
        let names = propositions.iter().map(|&column| self.columns.names[column].clone()).collect();
        cases.into_steps(ids, names, &values, context)
    }
}
