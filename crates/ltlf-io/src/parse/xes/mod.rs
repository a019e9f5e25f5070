//! XES (IEEE 1849) event logs: the walk through the XML.

mod keys;
mod log;

use std::borrow::Cow;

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
    Global,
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
    }
}

fn enter(log: &mut Log, parent: Option<Element>, tag: &BytesStart, at: usize) -> Result<Element> {
    let name = tag.local_name().into_inner();
    let text = |name: &str| attribute(tag, name, at).map(Option::unwrap_or_default);
    match (parent, name) {
        (None, "log") => return Ok(Element::Log),
        (None, "WorkflowLog") => return Err(foreign::refusal(foreign::MXML)),
        (None, _) => {
            return Err(ReadError::malformed(at, format!("expected an XES <log>, found {}", Quoted(name))));
        }
        (Some(Element::Log), "trace") => return log.start_trace(at).map(|()| Element::Trace),
        (Some(Element::Log), "global") => return Ok(Element::Global),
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
        (Some(Element::Global), _) => log.declarations.global(&text("key")?),
        (Some(parent @ (Element::Trace | Element::Event)), _) => {
            let (key, value) = match usual_pair(tag.attributes_raw()) {
                Some((key, value)) => (key.into(), value.into()),
                None => (text("key")?, text("value")?),
            };
            log.offer(parent == Element::Event, &key, &value);
        }
        (Some(Element::Log | Element::Other), _) => {}
    }
    Ok(Element::Other)
}

/// The key and the value, if `attributes` are spelled as nearly all tools do and need no unescaping.
#[inline]
fn usual_pair(attributes: &str) -> Option<(&str, &str)> {
    fn verbatim(text: &str) -> Option<(&str, &str)> {
        let end = text.bytes().position(|byte| matches!(byte, b'"' | b'&' | b'<' | ..b' '))?;
        Some((&text[..end], text[end..].strip_prefix('"')?))
    }
    let (key, rest) = verbatim(attributes.strip_prefix(" key=\"")?)?;
    let (value, rest) = verbatim(rest.strip_prefix(" value=\"")?)?;
    rest.trim_ascii().is_empty().then_some((key, value))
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
