//! XES (IEEE 1849) event logs: the walk through the XML.

mod keys;
mod log;
mod usual;

use std::borrow::Cow;
use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use self::log::Log;
use crate::assemble::part::{Context, Part};
use crate::detect::foreign;
use crate::error::{ReadError, Result};
use crate::escape::{Printable, Quoted};
use crate::limits;

/// An open element, as far as it matters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Log,
    Global {
        of_events: bool,
    },
    Trace,
    Event,
    /// Nested attributes reuse the keys of events, and must not be taken for them.
    Other,
}

pub(super) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let mut log = Log::new(context);
    let mut reader = Reader::from_str(text);
    reader.config_mut().trim_text_start = true;
    let (mut open, mut has_root) = (Vec::new(), false);
    loop {
        let before = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| not_xml(reader.error_position() as usize, &error))?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            let at = text.len() - text.as_bytes()[before..].trim_ascii_start().len();
            let parent = open.last().map(|&(element, _)| element);
            if parent.is_none() && std::mem::replace(&mut has_root, true) {
                return Err(ReadError::malformed(at, "there is more after the end of <log>"));
            }
            open.push((enter(&mut log, parent, tag, at)?, at));
            limits::NESTING.check_at(open.len(), at)?;
        }
        let is_tag = matches!(event, Event::Start(_) | Event::End(_) | Event::Empty(_));
        match event {
            Event::End(_) | Event::Empty(_) => match open.pop() {
                Some((Element::Event, at)) => log.end_event(at)?,
                Some((Element::Trace, at)) => log.end_trace(at)?,
                _ => {}
            },
            Event::Eof if open.is_empty() => return log.finish(),
            Event::Eof => {
                return Err(ReadError::malformed(text.len(), "the file ends before </log>; it is cut short"));
            }
            _ => {}
        }
        // After a tag the XML parser holds nothing back, so whole events can be taken from under it.
        if is_tag && matches!(open[..], [_, (Element::Trace, _)]) {
            let start = text.len() - reader.get_ref().len();
            let end = usual_events(text, start, &mut log)?;
            reader.stream().consume(end - start);
        }
    }
}

/// Reads the events from `at` on for as long as they are spelled as usual, and returns where they end.
fn usual_events(text: &str, mut at: usize, log: &mut Log) -> Result<usize> {
    let mut attributes = Vec::new();
    while let Some(event) = usual::event(text, at, &mut attributes) {
        attributes.iter().for_each(|(key, value)| log.offer(true, key, value));
        log.end_event(event.start)?;
        at = event.end;
    }
    Ok(at)
}

fn enter(log: &mut Log, parent: Option<Element>, tag: &BytesStart, at: usize) -> Result<Element> {
    let name = tag.local_name().into_inner();
    let text = |name: &str| attribute(tag, name, at).map(Option::unwrap_or_default);
    match (parent, name) {
        (None, "log") => return Ok(Element::Log),
        (None, "WorkflowLog") => return Err(foreign::refusal(foreign::MXML)),
        (None, "counter-example") => return Err(foreign::refusal(foreign::NUSMV_XML)),
        (None, _) => {
            return Err(ReadError::malformed(at, format!("expected an XES <log>, found {}", Quoted(name))));
        }
        (Some(Element::Log), "trace") => return log.start_trace(at).map(|()| Element::Trace),
        (Some(Element::Log), "global") => {
            return Ok(Element::Global { of_events: text("scope")? != "trace" });
        }
        (Some(Element::Log), "event") => log.loose_events += 1,
        (Some(Element::Log), "events" | "objects" | "object-types" | "event-types") => {
            return Err(foreign::refusal(foreign::OCEL));
        }
        (Some(Element::Log), "classifier") if text("scope")? != "trace" => {
            log.declarations.classifier(&text("name")?, &text("keys")?);
        }
        (Some(Element::Trace), "event") => return Ok(Element::Event),
        (_, "trace" | "event") => {
            let cause = format!("<{name}> is out of place: a <log> holds traces, which hold events");
            return Err(ReadError::malformed(at, cause));
        }
        (Some(Element::Global { of_events }), _) => {
            log.declarations.global(&text("key")?, of_events.then_some(&*text("value")?))
        }
        (Some(parent @ (Element::Trace | Element::Event)), _) => {
            log.offer(parent == Element::Event, &text("key")?, &text("value")?);
        }
        (Some(Element::Log | Element::Other), _) => {}
    }
    Ok(Element::Other)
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
