//! XES (IEEE 1849) event logs.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Printable, Quoted, listed};
use crate::labels::LabelValues;
use crate::names::{folded, tidy};
use crate::options::Choice;
use crate::part::{Body, Context, EventLog, Part};
use crate::time::{self, Timeline};
use crate::{Role, limits, lines};

const NAME_KEY: &str = "concept:name";
const TIME_KEY: &str = "time:timestamp";
const LABEL_KEY: &str = "label";
/// Keys of trace attributes that are kept to suggest in a message.
const SUGGESTED_KEYS: usize = 40;

/// An open element, as far as it matters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Log,
    Trace,
    Event,
    /// Globals and nested attributes reuse the keys of events, and must not be taken for them.
    Other,
}

/// The value of one attribute of the open trace or event.
struct Wanted<'a> {
    role: Role,
    key: Option<&'a str>,
    value: Option<String>,
    was_found: bool,
}

struct Log<'a, 'b> {
    context: &'a mut Context<'b>,
    events: EventLog,
    labels: LabelValues,
    timeline: Timeline,
    case: Wanted<'b>,
    label: Wanted<'b>,
    activity: Wanted<'b>,
    timestamp: Wanted<'b>,
    trace_keys: Vec<String>,
    /// The latest time in the open trace, and whether time has gone backwards in any.
    latest: Option<i128>,
    is_out_of_order: bool,
}

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let mut log = Log::new(context);
    let mut reader = Reader::from_str(text);
    let (mut open, mut has_root) = (Vec::new(), false);
    loop {
        let at = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| not_xml(reader.error_position() as usize, &error))?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            let parent = open.last().map(|&(element, _)| element);
            if parent.is_none() && std::mem::replace(&mut has_root, true) {
                return Err(ReadError::malformed(at, "there is more after the end of <log>"));
            }
            open.push((log.open(parent, tag, at)?, at));
            limits::NESTING.check_at(open.len(), at)?;
        }
        match event {
            Event::End(_) | Event::Empty(_) => {
                open.pop().map_or(Ok(()), |(element, at)| log.close(element, at))?
            }
            Event::Eof if open.is_empty() => return log.finish(),
            Event::Eof => {
                return Err(ReadError::malformed(text.len(), "the file ends before </log>; it is cut short"));
            }
            _ => {}
        }
    }
}

fn not_xml(offset: usize, error: &dyn std::error::Error) -> ReadError {
    // The parser quotes names from the file, at any length.
    let message: String = error.to_string().chars().take(200).collect();
    ReadError::malformed(offset, format!("not well-formed XML: {}", Printable(&message)))
}

fn attribute<'a>(tag: &'a BytesStart, name: &str, at: usize) -> Result<Option<Cow<'a, str>>> {
    let found = tag.try_get_attribute(name).map_err(|error| not_xml(at, &error))?;
    found
        .map(|found| found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| not_xml(at, &error)))
        .transpose()
}

impl<'a> Wanted<'a> {
    fn new(role: Role, choice: &'a Choice, default: Option<&'a str>) -> Self {
        Self { role, key: choice.name().or(default), value: None, was_found: false }
    }

    /// Takes the value of `tag` if its `key` is the wanted one. pm4py's `case:` prefix may be left on.
    fn offer(&mut self, key: &str, tag: &BytesStart, at: usize) -> Result<()> {
        let Some(wanted) = self.key else { return Ok(()) };
        let is_exact = key == wanted;
        if is_exact
            || self.value.is_none()
                && key.eq_ignore_ascii_case(wanted.strip_prefix("case:").unwrap_or(wanted))
        {
            self.value = attribute(tag, "value", at)?.map(Cow::into_owned);
            self.was_found = true;
        }
        Ok(())
    }

    /// The value for the event at `at`, which must have one.
    fn required(&mut self, at: usize) -> Result<String> {
        self.value.take().filter(|value| !lines::trim(value).is_empty()).ok_or_else(|| {
            let (key, role) = (Quoted(self.key.unwrap_or_default()), self.role);
            ReadError::malformed(at, format!("the event has no {key}; --{role} names another attribute"))
        })
    }
}

impl<'a, 'b> Log<'a, 'b> {
    fn new(context: &'a mut Context<'b>) -> Self {
        let options = context.options;
        Self {
            events: EventLog::default(),
            labels: LabelValues::new(options),
            timeline: Timeline::new(options.date_order),
            case: Wanted::new(Role::Case, &options.case, Some(NAME_KEY)),
            label: Wanted::new(Role::Label, &options.label, context.detects_label().then_some(LABEL_KEY)),
            activity: Wanted::new(Role::Activity, &options.activity, Some(NAME_KEY)),
            timestamp: Wanted::new(Role::Timestamp, &options.timestamp, None),
            trace_keys: Vec::new(),
            latest: None,
            is_out_of_order: false,
            context,
        }
    }

    fn open(&mut self, parent: Option<Element>, tag: &BytesStart, at: usize) -> Result<Element> {
        let name = tag.local_name().into_inner();
        match (parent, name) {
            (None, "log") => return Ok(Element::Log),
            (None, _) => {
                return Err(ReadError::malformed(
                    at,
                    format!("expected an XES <log>, found {}", Quoted(name)),
                ));
            }
            (Some(Element::Log), "trace") => return Ok(Element::Trace),
            (Some(Element::Trace), "event") => return Ok(Element::Event),
            (_, "trace" | "event") => {
                return Err(ReadError::malformed(
                    at,
                    format!("<{name}> is out of place: a <log> holds traces, which hold events"),
                ));
            }
            (Some(Element::Trace), _) => {
                let key = attribute(tag, "key", at)?.unwrap_or_default();
                self.case.offer(&key, tag, at)?;
                self.label.offer(&key, tag, at)?;
                if self.trace_keys.len() < SUGGESTED_KEYS
                    && !self.trace_keys.iter().any(|known| *known == key)
                {
                    self.trace_keys.push(key.into_owned());
                }
            }
            (Some(Element::Event), _) => {
                let key = attribute(tag, "key", at)?.unwrap_or_default();
                self.activity.offer(&key, tag, at)?;
                self.timestamp.offer(&key, tag, at)?;
                if key == TIME_KEY
                    && self.context.options.timestamp == Choice::Detect
                    && !self.is_out_of_order
                {
                    let now = attribute(tag, "value", at)?.and_then(|value| time::certain(&value));
                    self.is_out_of_order = now.is_some() && now < self.latest;
                    self.latest = self.latest.max(now);
                }
            }
            (Some(Element::Log | Element::Other), _) => {}
        }
        Ok(Element::Other)
    }

    fn close(&mut self, element: Element, at: usize) -> Result<()> {
        match element {
            Element::Event => {
                self.events.push(&self.activity.required(at)?, at)?;
                if self.timestamp.key.is_some() {
                    self.timeline.push(lines::trim(&self.timestamp.required(at)?), at)?;
                }
            }
            Element::Trace => {
                self.latest = None;
                let (id, label) =
                    (self.case.value.take().map(|id| tidy(&id).into_owned()), self.label.value.take());
                if self.events.end_trace(id, at, self.context)? {
                    self.labels.set(self.events.len() - 1, &label.unwrap_or_default(), at)?;
                }
            }
            Element::Log | Element::Other => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Part> {
        let (options, count) = (self.context.options, self.events.len());
        for (wanted, choice) in [(&self.case, &options.case), (&self.label, &options.label)] {
            if let Some(key) = choice.name().filter(|_| !wanted.was_found && count > 0) {
                let like = self.trace_keys.iter().find(|known| folded(known) == folded(key));
                let hint = like.map_or_else(
                    || format!("traces have {}", listed(&self.trace_keys)),
                    |like| format!("did you mean {}?", Quoted(like)),
                );
                let cause = format!("--{}: no trace has the attribute {}; {hint}", wanted.role, Quoted(key));
                return Err(ReadError::new(ErrorKind::NotFound, cause));
            }
        }
        let used = [&self.case, &self.activity, &self.timestamp, &self.label]
            .into_iter()
            .filter(|wanted| wanted.was_found);
        self.context.columns =
            used.filter_map(|wanted| Some((wanted.role, wanted.key?.to_owned()))).collect();
        if self.is_out_of_order {
            let note = format!(
                "events are in the file's order, not that of time; --timestamp {TIME_KEY} sorts them"
            );
            self.context.notes.push(note);
        }
        let mut part = self.events.into_part(Vec::new());
        if let (true, Body::Events { events, cases }) = (self.timestamp.was_found, &mut part.body) {
            let mut order: Vec<_> = (0..events.len()).collect();
            let ranges: Vec<_> = cases.iter().map(|case| case.events.clone()).collect();
            self.timeline.sort(&mut order, &ranges, &mut self.context.notes)?;
            *events = order.into_iter().map(|index| events[index]).collect();
        }
        self.labels.apply(part, count, self.context)
    }
}
