//! Tables in which a trace is the rows of one case, each an event or a step.

use std::borrow::Cow;

use super::Table;
use super::cells::CaseFinder;
use super::rows::Row;
use crate::assemble::cases::Cases;
use crate::assemble::lifecycle::{Lifecycle, Variation};
use crate::assemble::part::{Context, EventLog, Part};
use crate::detect::columns::Columns;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::names::Names;
use crate::options::Options;
use crate::setting::{CASE, CASE_PATTERN, SEQUENCE};
use crate::value;

/// Finds the cases of each row, and adds the row to them.
struct Grouping<'a> {
    table: &'a Table<'a>,
    finder: CaseFinder,
    ids: Names,
    cases: Cases<'a>,
    /// The cases of the last row.
    current: Vec<usize>,
    unmatched: usize,
    owners: Variation,
}

impl<'a> Grouping<'a> {
    fn new(table: &'a Table, options: &'a Options) -> Result<Self> {
        let finder: CaseFinder = CaseFinder::new(&table.columns, options)?;
        let mut cases = Cases::new(options, table.collectors());
        cases.order.timeline.doubt = table.columns.clock.doubt;
        cases.order.unused.clone_from(&table.columns.unused_orders);
        if let Some(column) = table.columns.tie_break {
            cases.order.break_ties_by(&table.columns.names[column]);
        }
        Ok(Self {
            table,
            finder,
            ids: Names::default(),
            cases,
            current: Vec::new(),
            unmatched: 0,
            owners: Variation::default(),
        })
    }

    fn find_cases(&mut self, row: &Row) -> Result<()> {
        match (self.finder.whole(row, &self.table.columns)?, &self.current[..]) {
            // Rows of a case mostly follow each other, which spares a look-up in a large table.
            (Some(id), &[last]) if self.ids.as_slice()[last] == id => {}
            (Some(id), _) => {
                self.current.clear();
                self.current.push(self.ids.index_of_id(&id) as usize);
            }
            (None, _) => {
                self.current.clear();
                self.current.extend(self.finder.matches(row).map(|id| self.ids.index_of_id(id) as usize));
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
            if let Some(owner) =
                columns.owner.map(|column| row.cell(column)).filter(|owner| !value::is_missing(owner))
            {
                self.owners.see(case as u32, owner);
            }
            if let Some(count) = columns.count {
                self.cases.counts.set(case, row.cell(count), &columns.names[count], row.start)?;
            }
            if is_kept {
                let index = self.cases.rows();
                self.cases.push_row(case, row.start, || columns.clock.text(row))?;
                columns.clock.push(row, &mut self.cases.order.timeline)?;
                if let Some(column) = columns.tie_break {
                    self.cases.order.push_tie_break(row.cell(column), row.start)?;
                }
                for (values, &(_, column)) in self.cases.attributes.iter_mut().zip(&columns.attributes) {
                    values.set_row(index, row.cell(column));
                }
            }
        }
        Ok(if is_kept { self.current.len() } else { 0 })
    }

    fn finish(self, context: &mut Context) -> Result<(Cases<'a>, Vec<Option<String>>)> {
        let name = Quoted(&self.table.columns.names[self.finder.column]);
        if self.unmatched > 0 && self.cases.len() == 0 {
            let example = Quoted(self.table.layout.column(self.finder.column).next().unwrap_or_default());
            let cause = format!("{CASE_PATTERN} finds no id under {name}, whose first value is {example}");
            return Err(ReadError::new(ErrorKind::NotFound, cause));
        } else if self.unmatched > 0 {
            context
                .notes
                .push(format!("left out {} with no id under {name}", counted(self.unmatched, "row")));
        }
        let columns: &Columns = &self.table.columns;
        if let (Some(case), Some(owner)) = (self.owners.varying, columns.owner) {
            let (id, owner): (Quoted, &str) = (Quoted(&self.ids.as_slice()[case]), &columns.names[owner]);
            let both: String = format!("{owner}+{}", columns.names[self.finder.column]);
            let (owner, both): (Quoted, Quoted) = (Quoted(owner), Quoted(&both));
            context.notes.push(format!("cases such as {id} have several values of {owner}, but are read as one; {CASE} {both} tells them apart"));
        }
        Ok((self.cases, self.ids.into_vec().into_iter().map(|id| (!id.is_empty()).then_some(id)).collect()))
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
            let name: Cow<str> = self.columns.event(row, activity)?;
            let transition = lifecycle.map_or("", |column| row.cell(column));
            let copies = grouping.push(row, filter.keeps(transition))?;
            if copies > 0 {
                let event = log.declare(&name, row.start)?;
                log.events.extend(std::iter::repeat_n(event, copies));
                variation.see(event, transition);
            }
            Ok(())
        })?);
        filter.finish(&mut context.notes)?;
        if let (Some(column), &[activity]) = (lifecycle, activity) {
            let classifier = format!("{}+{}", names[activity], names[column]);
            context.notes.extend(variation.note(log.names.as_slice(), &names[column], &classifier, true));
        }
        let name = Quoted(&names[grouping.finder.column]);
        let (cases, ids) = grouping.finish(context)?;
        let is_chosen: bool =
            options.case.name().is_some() || options.case_pattern.is_some() || options.line_pattern.is_some();
        if cases.len() == rows && rows > 2 && !is_chosen {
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
                    values.push(self.columns.truth(row, column)?);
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
