//! From each row of a stream to its events.

use std::borrow::Cow;

use ltlf_core::unstable::{Condition, canonical};

use crate::assemble::lifecycle::Lifecycle;
use crate::attributes::{self, Marks};
use crate::detect::columns::{Columns, Kind};
use crate::error::Result;
use crate::names::{id_key, tidy};
use crate::options::Options;
use crate::parse::table::cells::CaseFinder;
use crate::parse::table::rows::Row;
use crate::time::Timeline;
use crate::value;

/// One step of one case, from [`Stream::read`](super::Stream::read).
#[derive(Clone, Debug)]
pub struct Event<'a> {
    case: Cow<'a, str>,
    names: &'a [&'a str],
    seconds: Option<f64>,
    line: usize,
    row: &'a Row,
    columns: &'a Columns,
}

impl Event<'_> {
    /// The id of its case.
    pub fn case(&self) -> &str {
        &self.case
    }

    /// What holds at the step: the event's name or the columns that are 1, and then the
    /// [comparisons](crate::Reader::with_proposition) that hold.
    pub fn names(&self) -> &[&str] {
        self.names
    }

    /// Its timestamp as it was written, if it has one.
    pub fn time(&self) -> Option<String> {
        Some(self.columns.clock.text(self.row)).filter(|time| !time.is_empty())
    }

    /// Its timestamp in seconds from some fixed moment. A plain number is taken for seconds. There is none while
    /// the order of day and month is in doubt.
    pub fn seconds(&self) -> Option<f64> {
        self.seconds
    }

    /// The line, from 1, on which its row or record starts.
    pub fn line(&self) -> usize {
        self.line
    }
}

/// A proposition that is evaluated from a column.
pub(super) struct Comparison<'a> {
    pub(super) name: &'a str,
    /// Its place among the columns' attributes.
    attribute: usize,
    condition: Condition<'a>,
}

pub(super) struct Events<'a> {
    pub(super) columns: Columns,
    pub(super) comparisons: Vec<Comparison<'a>>,
    options: &'a Options,
    cases: CaseFinder,
    lifecycle: Lifecycle<'a>,
    timeline: Timeline<'a>,
    marks: Vec<Marks>,
}

impl<'a> Events<'a> {
    pub(super) fn new(columns: Columns, options: &'a Options) -> Result<Self> {
        let is_column = |name: &String| match &columns.kind {
            Kind::Step { propositions, .. } => {
                propositions.iter().any(|&column| columns.names[column] == *name)
            }
            _ => false,
        };
        let named =
            columns.attributes.iter().map(|&(request, column)| (request, columns.names[column].as_str()));
        let comparison = |(name, attribute, reading): (&'a String, usize, usize)| {
            let (_, condition): (&str, Condition) = Condition::readings(name).nth(reading)?;
            (!is_column(name)).then_some(Comparison { name, attribute, condition })
        };
        Ok(Self {
            comparisons: attributes::meanings(named.collect(), options)
                .into_iter()
                .filter_map(comparison)
                .collect(),
            options,
            cases: CaseFinder::new(&columns, options)?,
            lifecycle: Lifecycle::new(&options.lifecycle),
            timeline: Timeline::new(options),
            marks: vec![Marks::default(); columns.attributes.len()],
            columns,
        })
    }

    /// Visits the event of each case that `row` belongs to.
    pub(super) fn of_row(
        &mut self,
        row: &Row,
        line: usize,
        notes: &mut Vec<String>,
        visit: &mut dyn FnMut(&Event),
    ) -> Result<()> {
        let Self { columns, cases, timeline, .. } = self;
        let is_ignored =
            |name: &str| self.options.ignored_events.iter().any(|event| tidy(event) == tidy(name));
        let mut others: Vec<&str> = Vec::new();
        let activity: Option<Cow<str>> = match &columns.kind {
            Kind::Event { activity, lifecycle } => {
                let name: Cow<str> = columns.event(row, activity)?;
                if !self.lifecycle.keeps(lifecycle.map_or("", |column| row.cell(column))) || is_ignored(&name)
                {
                    return Ok(());
                }
                Some(name)
            }
            Kind::Step { propositions, .. } => {
                for &column in propositions {
                    let name: &str = &columns.names[column];
                    others.extend((columns.truth(row, column)? && !is_ignored(name)).then_some(name));
                }
                None
            }
            Kind::Sequence(_) | Kind::Steps(_) => None,
        };
        let (whole, mut found): (Option<Cow<str>>, Vec<&str>) = match cases.whole(row, columns)? {
            Some(id) => (Some(id), Vec::new()),
            None => (None, cases.matches(row).map(id_key).collect()),
        };
        found.sort_unstable();
        found.dedup();
        if whole.is_none() && found.is_empty() {
            return Ok(());
        }
        columns.clock.push(row, timeline)?;
        let seconds: Option<f64> = timeline.take_seconds(notes);
        for (attribute, (marks, &(_, column))) in self.marks.iter_mut().zip(&columns.attributes).enumerate() {
            let comparisons = self.comparisons.iter().filter(|comparison| comparison.attribute == attribute);
            if value::is_missing(row.cell(column)) {
                continue;
            }
            let text: Cow<str> = tidy(canonical(row.cell(column)));
            let is_compared =
                |comparison: &Comparison| matches!(comparison.condition, Condition::Compares(..));
            let number: Option<f64> = match comparisons.clone().any(is_compared) {
                true => marks
                    .number(&text, &columns.names[column], self.options, notes)
                    .map_err(|error| error.at(row.start))?,
                false => None,
            };
            let holds = |comparison: &&Comparison| match comparison.condition {
                Condition::Is(wanted) => canonical(&tidy(wanted)) == text,
                Condition::Compares(relation, bound) => {
                    number.is_some_and(|number| relation.holds(number, bound))
                }
            };
            others.extend(comparisons.filter(holds).map(|comparison| comparison.name));
        }
        let activity: Option<Cow<str>> = activity.as_deref().map(tidy);
        let event: Option<&str> = activity.as_deref();
        // Most rows are one event and nothing else, and are spared a list.
        let names: &[&str] = if others.is_empty() {
            event.as_slice()
        } else {
            others.splice(..0, event);
            &others
        };
        for id in whole.as_deref().map(id_key).into_iter().chain(found) {
            visit(&Event { case: tidy(id), names, seconds, line, row, columns });
        }
        Ok(())
    }

    /// Refuses a lifecycle that no event had.
    pub(super) fn finish(&mut self, notes: &mut Vec<String>) -> Result<()> {
        std::mem::replace(&mut self.lifecycle, Lifecycle::new(&[])).finish(notes)
    }
}
