//! Cuts traces: before an event that gives their label, or to a prefix.

use ltlf_core::{Label, Trace};

use super::part::{Body, Context, Part};
use super::repack::{self, JOINS};
use crate::FileDescription;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted, listed};
use crate::names::tidy;
use crate::options::Options;
use crate::setting::{IGNORE_EVENT, LABEL_EVENT, PREFIX, Setting};

/// `event` as `names` spell it, or else what to say of the `setting` that named it.
pub(super) fn find(names: &[&str], event: &str, setting: Setting) -> std::result::Result<String, String> {
    let named = |wanted: &str| names.iter().find(|&&name| name == wanted);
    if let Some(&name) = named(event).or_else(|| named(&tidy(event))) {
        return Ok(name.to_owned());
    }
    let hint: String = match names.iter().find(|name| name.to_lowercase() == event.to_lowercase()) {
        Some(name) => format!("did you mean {}?", Quoted(name)),
        None => format!("the events are {}", listed(names.iter())),
    };
    Err(format!("{setting}: there is no event {}; {hint}", Quoted(event)))
}

/// Removes the label events from `names`, and returns them as those spell them.
pub(super) fn take(names: &mut Vec<&str>, options: &Options) -> Result<Vec<String>> {
    if let Some(event) = options.label_events.iter().find(|event| options.ignored_events.contains(event)) {
        let cause: String = format!("{} is given to both {LABEL_EVENT} and {IGNORE_EVENT}", Quoted(event));
        return Err(ReadError::new(ErrorKind::Options, cause));
    }
    let found = |event: &String| {
        find(names, event, LABEL_EVENT).map_err(|cause| ReadError::new(ErrorKind::NotFound, cause))
    };
    let events: Vec<String> = options.label_events.iter().map(found).collect::<Result<_>>()?;
    names.retain(|name| !events.iter().any(|event| event == name));
    Ok(events)
}

/// How a message names the trace at `place`.
pub(super) fn trace_name(place: usize, id: Option<&str>) -> String {
    id.map_or_else(|| (place + 1).to_string(), |id| Quoted(id).to_string())
}

/// Labels each trace by whether one of `outcomes` occurs in it, if any is given. Cuts it to the prefix, or
/// else before that event.
pub(super) fn cut(
    outcomes: &[String],
    part: &mut Part,
    file: &mut FileDescription,
    options: &Options,
) -> Result<()> {
    let is_outcome: Vec<bool> = part.propositions.iter().map(|name| outcomes.contains(name)).collect();
    let named: String =
        outcomes.iter().map(|event| Quoted(event).to_string()).collect::<Vec<_>>().join(" or ");
    if !outcomes.is_empty() && part.labels.iter().any(|&label| label != Label::Unlabelled) {
        file.notes.push(format!("{LABEL_EVENT} replaces the labels in the file"));
    }
    let mut context: Context = Context::new(options, None);
    let (mut labels, mut lengths): (Vec<Label>, Vec<usize>) = (Vec::new(), Vec::new());
    let (mut short, mut early): (usize, usize) = (0, 0);
    // The steps that stay of a trace of `len` steps, whose outcome is at `first`.
    let mut length = |place: usize, id: Option<&str>, len: usize, first: Option<usize>| -> Result<usize> {
        let before: usize = first.unwrap_or(len);
        let length: usize = options.prefix.map_or(before, |prefix| if before < prefix { 0 } else { prefix });
        lengths.push(length);
        if length > 0 {
            labels.push(if outcomes.is_empty() { part.labels[place] } else { Label::from(first.is_some()) });
        } else if options.prefix.is_some() {
            *(if first.is_some() { &mut early } else { &mut short }) += 1;
        } else {
            context.drop_empty(|| {
                let name: String = trace_name(place, id);
                format!("trace {name} starts with the label event {named}, so nothing is left of it")
            })?;
        }
        Ok(length)
    };
    match &mut part.body {
        Body::Events { events, cases } => {
            for (place, case) in cases.iter_mut().enumerate() {
                let own: &[u32] = &events[case.events.clone()];
                let first: Option<usize> =
                    repack::steps_of(own).find(|&(_, event)| is_outcome[event]).map(|(step, _)| step);
                let steps: usize = length(place, case.id.as_deref(), repack::step_count(own), first)?;
                let end: Option<usize> = (0..own.len()).filter(|&index| own[index] & JOINS == 0).nth(steps);
                case.events.end = case.events.start + end.unwrap_or(own.len());
            }
            cases.retain(|case| !case.events.is_empty());
        }
        Body::Steps(traces) => {
            let indices: Vec<usize> = (0..is_outcome.len()).filter(|&index| is_outcome[index]).collect();
            for (place, trace) in traces.iter_mut().enumerate() {
                let first: Option<usize> =
                    (0..trace.len()).find(|&step| indices.iter().any(|&index| trace.holds(step, index)));
                let steps: usize = length(place, trace.id(), trace.len(), first)?;
                if steps < trace.len() {
                    *trace = repack::renumbered(trace, steps, |proposition| proposition);
                }
            }
            traces.retain(|trace: &Trace| !trace.is_empty());
        }
    }
    part.attributes.iter_mut().for_each(|attribute| attribute.cut(&lengths));
    let mut lengths = lengths.iter();
    part.spots.retain(|_| lengths.next() != Some(&0));
    let positives: String =
        counted(labels.iter().filter(|&&label| label == Label::Positive).count(), "trace");
    file.notes.push(
        match options.prefix.map(|prefix| (counted(prefix, "step"), counted(short, "shorter trace"))) {
            None => format!("positive, and cut before the first {named}: {positives}"),
            Some((steps, short)) if outcomes.is_empty() => {
                format!("{PREFIX} keeps the first {steps}; left out {short}")
            }
            Some((steps, short)) => format!(
                "{PREFIX} keeps the first {steps}; left out {short}, and {early} with {named} by then; \
             positive, since it comes later: {positives}"
            ),
        },
    );
    file.dropped += context.dropped;
    file.traces = labels.len();
    part.labels = labels;
    Ok(())
}
