//! What a parser is given, and what it makes of one file before files are joined into a sample.

use ltlf_core::{Label, OperatorSet, Trace};

use super::repack::{JOINS, NOTHING};
use crate::Role;
use crate::attributes::Attribute;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::limits;
use crate::names::Names;
use crate::options::{Choice, Options};
use crate::origin::{Spot, Spots};
use crate::setting::DROP_EMPTY;

pub(crate) const READ_AS_FINITE: &str = "infinite traces are read as written, once through";

/// The options for one file, and what its parser has to tell the user.
pub(crate) struct Context<'a> {
    pub(crate) options: &'a Options,
    /// The class that the caller gave the whole file.
    pub(crate) class: Option<Label>,
    pub(crate) columns: Vec<(Role, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) dropped: usize,
    /// Whether the rows are taken as they come, and never sorted.
    pub(crate) is_stream: bool,
}

impl<'a> Context<'a> {
    pub(crate) fn new(options: &'a Options, class: Option<Label>) -> Self {
        Self { options, class, columns: Vec::new(), notes: Vec::new(), dropped: 0, is_stream: false }
    }

    /// Whether a column or attribute may be taken for the label on the strength of its name.
    pub(crate) fn detects_label(&self) -> bool {
        self.options.label == Choice::Detect
            && self.class.is_none()
            && self.options.label_events.is_empty()
            && !self.options.has_label_file
    }

    /// Counts an empty trace as dropped if the caller allows that. `problem` says which trace it is.
    pub(crate) fn drop_empty(&mut self, problem: impl FnOnce() -> String) -> Result<()> {
        if !self.options.drop_empty {
            let cause =
                format!("{}; a trace needs a step, and {DROP_EMPTY} leaves out those with none", problem());
            return Err(ReadError::new(ErrorKind::EmptyTrace, cause));
        }
        self.dropped += 1;
        Ok(())
    }
}

/// The traces of one file, none of them empty, over its own numbering of propositions.
pub(crate) struct Part {
    pub(crate) propositions: Vec<String>,
    pub(crate) body: Body,
    pub(crate) labels: Vec<Label>,
    /// The step that each trace loops back to. Empty if the traces are finite.
    pub(crate) loop_starts: Vec<usize>,
    /// The distinct values of the label column.
    pub(crate) label_values: Vec<String>,
    pub(crate) operators: Option<OperatorSet>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) spots: Spots,
}

pub(crate) enum Body {
    Steps(Vec<Trace>),
    /// Events stay a flat list until their final numbers are known. See [`JOINS`] and [`NOTHING`].
    Events {
        events: Vec<u32>,
        cases: Vec<Case>,
    },
}

pub(crate) struct Case {
    pub(crate) id: Option<String>,
    pub(crate) events: std::ops::Range<usize>,
}

impl Part {
    pub(crate) fn new(propositions: Vec<String>, body: Body, labels: Vec<Label>) -> Self {
        Self {
            propositions,
            body,
            labels,
            loop_starts: Vec::new(),
            label_values: Vec::new(),
            operators: None,
            attributes: Vec::new(),
            spots: Spots::new(),
        }
    }

    pub(crate) fn ids(&self) -> Box<dyn Iterator<Item = Option<&str>> + '_> {
        match &self.body {
            Body::Steps(traces) => Box::new(traces.iter().map(Trace::id)),
            Body::Events { cases, .. } => Box::new(cases.iter().map(|case| case.id.as_deref())),
        }
    }
}

/// The step that a trace of `steps` steps loops back to, from the number as it is `written`.
pub(crate) fn check_loop_start(written: &str, steps: usize) -> Result<usize> {
    written.parse().ok().filter(|&start| start < steps).ok_or_else(|| {
        let (last, found) = (steps - 1, Quoted(written));
        ReadError::new(ErrorKind::Malformed, format!("expected a loop start from 0 to {last}, found {found}"))
    })
}

/// Collects traces of named events, one after the other.
#[derive(Default)]
pub(crate) struct EventLog {
    pub(crate) names: Names,
    pub(crate) events: Vec<u32>,
    cases: Vec<Case>,
    spots: Spots,
    /// The spot of each step of the unfinished trace, where its steps have lines of their own.
    pub(crate) steps: Vec<Spot>,
}

impl EventLog {
    /// The number of the event type `name`.
    #[inline]
    pub(crate) fn declare(&mut self, name: &str, offset: usize) -> Result<u32> {
        let index = self.names.index(name);
        limits::PROPOSITIONS.check_at(index as usize + 1, offset)?;
        Ok(index)
    }

    #[inline]
    pub(crate) fn push(&mut self, name: &str, offset: usize) -> Result<()> {
        self.push_at(name, true, offset)
    }

    /// Adds an event at a new step, or else at that of the event before it.
    #[inline]
    pub(crate) fn push_at(&mut self, name: &str, starts_step: bool, offset: usize) -> Result<()> {
        let index = self.declare(name, offset)?;
        self.append(if starts_step { index } else { index | JOINS }, offset)
    }

    /// Adds a step at which nothing holds.
    pub(crate) fn push_nothing(&mut self, offset: usize) -> Result<()> {
        self.append(NOTHING, offset)
    }

    #[inline]
    fn append(&mut self, event: u32, offset: usize) -> Result<()> {
        self.events
            .try_reserve(1)
            .map_err(|_| limits::out_of_memory(self.events.len(), "events").at(offset))?;
        self.events.push(event);
        Ok(())
    }

    /// Where the events of the unfinished trace start.
    fn open_from(&self) -> usize {
        self.cases.last().map_or(0, |case| case.events.end)
    }

    /// Ends the trace that began at `offset`. False if it was empty and is dropped.
    pub(crate) fn end_trace(
        &mut self,
        id: Option<String>,
        offset: usize,
        context: &mut Context,
    ) -> Result<bool> {
        let events = self.open_from()..self.events.len();
        if events.is_empty() {
            context.drop_empty(|| "the trace has no event".into()).map_err(|error| error.at(offset))?;
            return Ok(false);
        }
        limits::STEPS.check_at(events.len(), offset)?;
        limits::check_traces(self.cases.len() + 1, offset)?;
        self.cases.push(Case { id, events });
        if context.options.keeps_origins {
            self.spots.push(if self.steps.is_empty() {
                vec![Spot::untimed(offset)]
            } else {
                std::mem::take(&mut self.steps)
            });
        }
        Ok(true)
    }

    /// The number of traces so far.
    pub(crate) fn len(&self) -> usize {
        self.cases.len()
    }

    /// The number of events in each trace.
    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> + Clone {
        self.cases.iter().map(|case| case.events.len())
    }

    pub(crate) fn into_part(self, labels: Vec<Label>) -> Part {
        let body: Body = Body::Events { events: self.events, cases: self.cases };
        Part { spots: self.spots, ..Part::new(self.names.into_vec(), body, labels) }
    }
}
