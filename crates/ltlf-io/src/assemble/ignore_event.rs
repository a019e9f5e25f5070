//! Hides events, as if they had not been recorded.

use ltlf_core::{Label, Trace};

use super::label_event;
use super::part::{Body, Context, Part};
use super::repack::{self, JOINS};
use crate::FileDescription;
use crate::error::Result;
use crate::escape::listed;
use crate::options::Options;
use crate::setting::IGNORE_EVENT;

/// Removes the ignored events from `names`, and returns them as those spell them. One that is not there
/// is only noted, since the same options must serve for a later log that lacks it.
pub(super) fn take(names: &mut Vec<&str>, options: &Options, notes: &mut Vec<String>) -> Vec<String> {
    let mut events: Vec<String> = Vec::new();
    for event in &options.ignored_events {
        match label_event::find(names, event, IGNORE_EVENT) {
            Ok(name) => events.push(name),
            Err(cause) => notes.push(cause),
        }
    }
    names.retain(|name| !events.iter().any(|event| event == name));
    events
}

/// A step of an event log goes with its last event. A row of values stays, since it is a moment in time.
pub(super) fn hide(
    hidden: &[String],
    part: &mut Part,
    file: &mut FileDescription,
    options: &Options,
) -> Result<()> {
    let is_hidden: Vec<bool> = part.propositions.iter().map(|name| hidden.contains(name)).collect();
    let (events, cases) = match &mut part.body {
        Body::Events { events, cases } => (events, cases),
        Body::Steps(traces) => {
            for trace in traces {
                let shown = repack::occurrences(trace).filter(|&(_, proposition)| !is_hidden[proposition]);
                *trace = repack::named(Trace::from_occurrences(trace.len(), shown), trace.id());
            }
            return Ok(());
        }
    };
    let mut context: Context = Context::new(options, None);
    // For each trace, whether each of its steps stays.
    let mut stays: Vec<Vec<bool>> = Vec::new();
    for (place, case) in cases.iter_mut().enumerate() {
        let (mut steps, mut end): (Vec<bool>, usize) = (Vec::new(), case.events.start);
        for index in case.events.clone() {
            let event: u32 = events[index] & !JOINS;
            steps.extend((events[index] & JOINS == 0).then_some(false));
            if let Some(has_event) = steps.last_mut().filter(|_| is_hidden.get(event as usize) != Some(&true))
            {
                events[end] = if std::mem::replace(has_event, true) { event | JOINS } else { event };
                end += 1;
            }
        }
        case.events.end = end;
        if case.events.is_empty() {
            let name: String = label_event::trace_name(place, case.id.as_deref());
            context.drop_empty(|| format!("trace {name} has no event but {}", listed(hidden)))?;
        }
        stays.push(steps);
    }
    cases.retain(|case| !case.events.is_empty());
    let labels = part.labels.iter().zip(&stays).filter(|(_, steps)| steps.contains(&true));
    part.labels = labels.map(|(&label, _)| label).collect::<Vec<Label>>();
    part.attributes.iter_mut().for_each(|attribute| attribute.keep_steps(&stays));
    for (spots, steps) in part.spots.iter_mut().zip(&stays) {
        // One spot may stand for all the steps.
        if spots.len() > 1 || !steps.contains(&true) {
            repack::keep(spots, steps);
        }
    }
    part.spots.retain(|spots| !spots.is_empty());
    file.dropped += context.dropped;
    file.traces = part.labels.len();
    Ok(())
}
