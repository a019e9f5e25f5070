//! Groups the rows of a log by case, and puts each case in order of time. A row is an event or a step.

use std::ops::Range;

use ltlf_core::Trace;

use super::counts::Counts;
use super::labels::LabelValues;
use super::order::Order;
use super::part::{Body, Case, Context, Part};
use super::repack::{self, step_bit};
use crate::attributes::Collector;
use crate::error::Result;
use crate::escape::Quoted;
use crate::limits;
use crate::options::Options;
use crate::origin::{Spot, Spots};

/// Cases and rows are numbered in the order in which they are added.
pub(crate) struct Cases<'a> {
    of_row: Vec<u32>,
    /// The number of rows of each case, and where it starts in the text.
    cases: Vec<(usize, usize)>,
    pub(crate) labels: LabelValues,
    pub(crate) counts: Counts,
    pub(crate) order: Order<'a>,
    pub(crate) attributes: Vec<Collector>,
    /// The spot of each row, if they are kept.
    spots: Option<Vec<Spot>>,
}

impl<'a> Cases<'a> {
    pub(crate) fn new(options: &'a Options, attributes: Vec<Collector>) -> Self {
        Self {
            of_row: Vec::new(),
            cases: Vec::new(),
            labels: LabelValues::new(options),
            counts: Counts::default(),
            order: Order::new(options),
            attributes,
            spots: options.keeps_origins.then(Vec::new),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.cases.len()
    }

    pub(crate) fn rows(&self) -> usize {
        self.of_row.len()
    }

    pub(crate) fn push_case(&mut self, offset: usize) -> Result<()> {
        limits::check_traces(self.cases.len() + 1, offset)?;
        self.cases.push((0, offset));
        Ok(())
    }

    #[inline]
    pub(crate) fn push_row(
        &mut self,
        case: usize,
        offset: usize,
        time: impl FnOnce() -> String,
    ) -> Result<()> {
        if let Some(spots) = &mut self.spots {
            spots.push(Spot { at: offset, time: time().into() });
        }
        self.of_row.push(case as u32);
        self.cases[case].0 += 1;
        limits::STEPS.check_at(self.cases[case].0, offset)
    }

    /// The traces, given each case's id and each row's index into `names`.
    pub(crate) fn into_events(
        self,
        ids: Vec<Option<String>>,
        names: Vec<String>,
        of_row: &[u32],
        context: &mut Context,
    ) -> Result<Part> {
        self.into_part(ids, context, |cases, rows| {
            let events = rows.iter().map(|&row| of_row[row]).collect();
            Part::new(names, Body::Events { events, cases }, Vec::new())
        })
    }

    /// The traces, given each case's id and, row after row, the value of each of `names`.
    pub(crate) fn into_steps(
        self,
        ids: Vec<Option<String>>,
        names: Vec<String>,
        values: &[bool],
        context: &mut Context,
    ) -> Result<Part> {
        let (count, mut words) = (names.len(), Vec::new());
        let mut trace = |case: Case, rows: &[usize]| {
            let (len, width) = (case.events.len(), case.events.len().div_ceil(64));
            words.clear();
            words.resize(count * width, 0);
            for (step, row) in rows[case.events].iter().enumerate() {
                for (proposition, &holds) in values[row * count..][..count].iter().enumerate() {
                    words[proposition * width + step / 64] |= if holds { step_bit(step) } else { 0 };
                }
            }
            repack::named(Trace::from_columns(len, &words), case.id)
        };
        self.into_part(ids, context, |cases, rows| {
            Part::new(
                names,
                Body::Steps(cases.into_iter().map(|case| trace(case, rows)).collect()),
                Vec::new(),
            )
        })
    }

    /// `body` is given the cases that have rows, each with its range of the sorted rows.
    fn into_part(
        mut self,
        ids: Vec<Option<String>>,
        context: &mut Context,
        body: impl FnOnce(Vec<Case>, &[usize]) -> Part,
    ) -> Result<Part> {
        let starts = self.cases.iter().scan(0, |end, (size, _)| Some(std::mem::replace(end, *end + size)));
        let mut ranges: Vec<Range<usize>> = starts.map(|start| start..start).collect();
        let mut rows = vec![0; self.of_row.len()];
        for (row, &case) in self.of_row.iter().enumerate() {
            let range = &mut ranges[case as usize];
            rows[range.end] = row;
            range.end += 1;
        }
        self.order.sort(&mut rows, &ranges, &mut context.notes)?;
        let (mut kept, mut cases) = (Vec::new(), Vec::new());
        for (case, (id, events)) in ids.into_iter().zip(ranges).enumerate() {
            if events.is_empty() {
                let name = || {
                    id.as_deref().map_or_else(|| "the trace".to_owned(), |id| format!("trace {}", Quoted(id)))
                };
                context
                    .drop_empty(|| format!("{} has no event", name()))
                    .map_err(|error| error.at(self.cases[case].1))?;
            } else {
                kept.push(case);
                cases.push(Case { id, events });
            }
        }
        let traces = kept
            .iter()
            .zip(&cases)
            .map(|(&index, case)| (index, rows[case.events.clone()].iter().copied().map(Some)));
        let attributes = self.attributes.into_iter().map(|values| values.finish(traces.clone(), context));
        let attributes = attributes.collect::<Result<_>>()?;
        let of_case = |spots: &mut [Spot], case: &Case| {
            rows[case.events.clone()]
                .iter()
                .map(|&row| std::mem::replace(&mut spots[row], Spot::untimed(0)))
                .collect()
        };
        let spots: Spots = self
            .spots
            .map_or_else(Vec::new, |mut spots| cases.iter().map(|case| of_case(&mut spots, case)).collect());
        self.labels.keep(&kept);
        let part: Part =
            self.labels.apply(Part { attributes, spots, ..body(cases, &rows) }, kept.len(), context)?;
        self.counts.apply(part, kept.into_iter())
    }
}
