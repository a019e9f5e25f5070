//! Groups the rows of a table by case, and puts each case in order of time.

use std::ops::Range;

use super::columns::Columns;
use super::rows::Row;
use crate::error::Result;
use crate::labels::LabelValues;
use crate::limits;
use crate::names::Names;
use crate::part::Context;
use crate::time::Timeline;

pub(super) struct Cases<'a> {
    column: usize,
    columns: &'a Columns,
    ids: Names,
    of_row: Vec<u32>,
    sizes: Vec<usize>,
    labels: LabelValues,
    timeline: Timeline,
}

/// The cases in order of their first row.
pub(super) struct Grouped {
    pub(super) ids: Vec<String>,
    /// For each case, where its rows are in `rows`.
    pub(super) ranges: Vec<Range<usize>>,
    pub(super) rows: Vec<usize>,
    pub(super) labels: LabelValues,
}

impl<'a> Cases<'a> {
    pub(super) fn new(column: usize, columns: &'a Columns, context: &Context) -> Self {
        let (labels, timeline) =
            (LabelValues::new(context.options), Timeline::new(context.options.date_order));
        Self {
            column,
            columns,
            ids: Names::default(),
            of_row: Vec::new(),
            sizes: Vec::new(),
            labels,
            timeline,
        }
    }

    pub(super) fn push(&mut self, row: &Row) -> Result<()> {
        let id = self.columns.filled(row, self.column)?;
        // Rows of a case mostly follow each other, which spares a look-up in a large table.
        let same = self.of_row.last().copied().filter(|&last| self.ids.as_slice()[last as usize] == id);
        let case = same.unwrap_or_else(|| self.ids.index(id));
        self.of_row.push(case);
        let case = case as usize;
        if case == self.sizes.len() {
            limits::TRACES.check_at(case + 1, row.start)?;
            self.sizes.push(0);
        }
        self.sizes[case] += 1;
        limits::STEPS.check_at(self.sizes[case], row.start)?;
        if let Some(label) = self.columns.label {
            self.labels.set(case, row.cell(label), row.start)?;
        }
        match self.columns.timestamp[..] {
            [] => Ok(()),
            [column] => self.timeline.push(row.cell(column), row.start),
            [date, .., time] => self.timeline.push(&[row.cell(date), row.cell(time)].join(" "), row.start),
        }
    }

    pub(super) fn grouped(self, context: &mut Context) -> Result<Grouped> {
        let starts = self.sizes.iter().scan(0, |end, size| Some(std::mem::replace(end, *end + size)));
        let mut ranges: Vec<_> = starts.map(|start| start..start).collect();
        let mut rows = vec![0; self.of_row.len()];
        for (row, &case) in self.of_row.iter().enumerate() {
            let range = &mut ranges[case as usize];
            rows[range.end] = row;
            range.end += 1;
        }
        if !self.columns.timestamp.is_empty() {
            self.timeline.sort(&mut rows, &ranges, &mut context.notes)?;
        }
        Ok(Grouped { ids: self.ids.into_vec(), ranges, rows, labels: self.labels })
    }
}
