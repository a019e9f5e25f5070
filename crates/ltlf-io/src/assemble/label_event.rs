//! Labels traces by whether an event occurs in them, and cuts them before it.

use ltlf_core::Label;

use super::part::{Body, Context, Part};
use super::repack::{self, JOINS};
use crate::FileDescription;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted, listed};
use crate::names::tidy;
use crate::options::Options;
use crate::setting::LABEL_EVENT;

/// Removes `event` from `names`, and returns it as they spell it.
pub(super) fn take(names: &mut Vec<&str>, event: &str) -> Result<String> {
    let position = |wanted: &str| names.iter().position(|&name| name == wanted);
    if let Some(index) = position(event).or_else(|| position(&tidy(event))) {
        return Ok(names.remove(index).to_owned());
    }
    let hint = match names.iter().find(|name| name.to_lowercase() == event.to_lowercase()) {
        Some(name) => format!("did you mean {}?", Quoted(name)),
        None => format!("the events are {}", listed(names.iter())),
    };
    Err(ReadError::new(
        ErrorKind::NotFound,
        format!("{LABEL_EVENT}: there is no event {}; {hint}", Quoted(event)),
    ))
}

/// Labels each trace by whether `event` occurs in it, and cuts it there.
pub(super) fn cut_before(
    event: &str,
    part: &mut Part,
    file: &mut FileDescription,
    options: &Options,
) -> Result<()> {
    let index = part.propositions.iter().position(|name| name == event);
    if part.labels.iter().any(|&label| label != Label::Unlabelled) {
        file.notes.push(format!("{LABEL_EVENT} replaces the labels in the file"));
    }
    let mut context = Context::new(options, None);
    let (mut labels, mut lengths) = (Vec::new(), Vec::new());
    let mut label = |place: usize, id: Option<&str>, first: Option<usize>| {
        lengths.push(first.unwrap_or(usize::MAX));
        if first != Some(0) {
            labels.push(Label::from(first.is_some()));
            return Ok(());
        }
        context.drop_empty(|| {
            let name = id.map_or_else(|| (place + 1).to_string(), |id| Quoted(id).to_string());
            format!("trace {name} starts with the label event {}, so nothing is left of it", Quoted(event))
        })
    };
    match &mut part.body {
        Body::Events { events, cases } => {
            for (place, case) in cases.iter_mut().enumerate() {
                let own = &events[case.events.clone()];
                let first = own.iter().position(|&event| Some((event & !JOINS) as usize) == index);
                // The events that hold with it go too.
                let first =
                    first.and_then(|first| own[..=first].iter().rposition(|event| event & JOINS == 0));
                label(place, case.id.as_deref(), first)?;
                case.events.end = first.map_or(case.events.end, |step| case.events.start + step);
            }
            cases.retain(|case| !case.events.is_empty());
        }
        Body::Steps(traces) => {
            for (place, trace) in traces.iter_mut().enumerate() {
                let first = index.and_then(|index| (0..trace.len()).find(|&step| trace.holds(step, index)));
                label(place, trace.id(), first)?;
                if let Some(len) = first {
                    *trace = repack::renumbered(trace, len, |proposition| proposition);
                }
            }
            traces.retain(|trace| !trace.is_empty());
        }
    }
    part.attributes.iter_mut().for_each(|attribute| attribute.cut(&lengths));
    let mut lengths = lengths.iter();
    part.spots.retain(|_| lengths.next() != Some(&0));
    let cut = labels.iter().filter(|&&label| label == Label::Positive).count();
    file.notes.push(format!(
        "positive, and cut before the first {}: {}",
        Quoted(event),
        counted(cut, "trace")
    ));
    file.dropped += context.dropped;
    file.traces = labels.len();
    part.labels = labels;
    Ok(())
}
