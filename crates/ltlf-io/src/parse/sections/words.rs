//! Scarlet's `.words` format.

use crate::assemble::part::{Context, EventLog, Part};
use crate::assemble::repack;
use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::parse::split::{self, Notation};
use crate::setting::SPLIT;
use crate::{Split, lines};

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    // Nobody puts spaces inside a word, so they mean that the events have longer names.
    let traces = lines::filled(text).filter(|line| !line.is_comment()).scan(0, |section, line| {
        *section += usize::from(super::is_separator(line.text));
        (*section < 2).then(|| super::split_loop(line.text).0)
    });
    let split = context.options.split.unwrap_or_else(|| {
        let spaced = traces.clone().any(|trace| trace.contains(char::is_whitespace));
        if spaced { Split::Whitespace } else { Split::Characters }
    });
    if split == Split::Whitespace {
        context.notes.push(format!("events are split at white space ({SPLIT} overrides)"));
    }
    let (mut log, mut first_uses) = (EventLog::default(), Vec::new());
    let sections = super::read(text, context, |line, context| {
        let first = log.events.len();
        split::push_events(line.text, Notation { split, has_lists: true }, line.start, &mut log)?;
        first_uses.resize(log.names.as_slice().len(), line.start);
        log.end_trace(None, line.start, context)?;
        Ok(repack::step_count(&log.events[first..]))
    })?;
    if let Some((alphabet, at)) = sections.names {
        let mut is_declared = vec![false; first_uses.len() + alphabet.len()];
        for letter in alphabet {
            is_declared[log.declare(letter, at)? as usize] = true;
        }
        if let Some(index) = is_declared[..first_uses.len()].iter().position(|declared| !declared) {
            let event = Quoted(&log.names.as_slice()[index]);
            let cause = format!("the event {event} is not in the alphabet of the fourth section");
            return Err(ReadError::malformed(first_uses[index], cause));
        }
    }
    Ok(Part {
        operators: sections.operators,
        loop_starts: sections.loop_starts,
        ..log.into_part(sections.labels)
    })
}
