//! Joins the parts read from each file into one sample, and applies the label event.

use foldhash::{HashMap, HashSet};
use ltlf_core::{Label, OperatorSet, Sample, Trace};

use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted, listed};
use crate::limits::{self, COLUMN_BYTES_PER_STEP, SPARE_COLUMN_BYTES};
use crate::names::{natural_order, tidy};
use crate::options::Options;
use crate::part::{Body, Context, Part};
use crate::{Dataset, FileDescription, labels, repack};

pub(crate) fn dataset(mut parts: Vec<(Part, FileDescription)>, options: &Options) -> Result<Dataset> {
    let only_name = if let [(_, file)] = &parts[..] { file.name.clone() } else { None };
    let blame = |error: ReadError| error.in_file(only_name.as_deref());
    check_count(&parts).map_err(blame)?;
    labels::check_positive_values(parts.iter().map(|(part, _)| part), options).map_err(blame)?;
    let mut names = proposition_names(&parts);
    limits::PROPOSITIONS.check(names.len()).map_err(blame)?;
    let label_event = options.label_event.as_deref().map(|event| take_event(&mut names, event));
    let label_event = label_event.transpose().map_err(blame)?;
    let mut sample = Sample::default();
    for name in names {
        sample.add_proposition(name);
    }
    if let Some(event) = label_event {
        for (part, file) in &mut parts {
            cut_before(&event, part, file, options).map_err(|error| error.in_file(file.name()))?;
        }
        check_count(&parts).map_err(blame)?;
    }
    check_column_bytes(&parts)?;
    let operators = operators(&parts)?;
    let mut files = Vec::with_capacity(parts.len());
    for (part, mut file) in parts {
        note_doubts(&part, &sample, &mut file.notes);
        append(part, &mut sample).map_err(|error| error.in_file(file.name()))?;
        files.push(file);
    }
    Ok(Dataset { sample, operators, files })
}

fn check_count(parts: &[(Part, FileDescription)]) -> Result<()> {
    match parts.iter().map(|(part, _)| part.labels.len()).sum() {
        0 if parts.iter().any(|(_, file)| file.dropped > 0) => {
            Err(ReadError::new(ErrorKind::NoTraces, "every trace is empty"))
        }
        0 => Err(ReadError::new(ErrorKind::NoTraces, "there is no trace to read")),
        count => limits::TRACES.check(count),
    }
}

/// Declared propositions in their own order, then event names in natural order.
fn proposition_names(parts: &[(Part, FileDescription)]) -> Vec<&str> {
    let names = |of_events: bool| {
        let parts =
            parts.iter().filter(move |(part, _)| matches!(part.body, Body::Events { .. }) == of_events);
        parts.flat_map(|(part, _)| part.propositions.iter().map(String::as_str))
    };
    let mut events: Vec<_> = names(true).collect();
    events.sort_unstable_by(|a, b| natural_order(a, b));
    let mut names: Vec<_> = names(false).chain(events).collect();
    if parts.len() > 1 {
        let mut seen = HashSet::default();
        names.retain(|&name| seen.insert(name));
    }
    names
}

fn take_event(names: &mut Vec<&str>, event: &str) -> Result<String> {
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
        format!("--label-event: there is no event {}; {hint}", Quoted(event)),
    ))
}

/// Labels each trace by whether `event` occurs in it, and cuts it there.
fn cut_before(event: &str, part: &mut Part, file: &mut FileDescription, options: &Options) -> Result<()> {
    let index = part.propositions.iter().position(|name| name == event);
    if part.labels.iter().any(|&label| label != Label::Unlabelled) {
        file.notes.push("--label-event replaces the labels in the file".into());
    }
    let mut context = Context::new(options, None);
    let mut labels = Vec::with_capacity(part.labels.len());
    let mut label = |place: usize, id: Option<&str>, first: Option<usize>| {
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
                let first = events[case.events.clone()].iter().position(|&e| Some(e as usize) == index);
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

/// Refuses event logs whose bit columns would be out of all proportion, before building any.
fn check_column_bytes(parts: &[(Part, FileDescription)]) -> Result<()> {
    let mut spare = SPARE_COLUMN_BYTES;
    for (part, file) in parts {
        let Body::Events { events, cases } = &part.body else { continue };
        let mut last_seen = vec![usize::MAX; part.propositions.len()];
        for (place, case) in cases.iter().enumerate().filter(|(_, case)| case.events.len() > 64) {
            let events = &events[case.events.clone()];
            let is_new = |&&event: &&u32| std::mem::replace(&mut last_seen[event as usize], place) != place;
            let (types, steps) = (events.iter().filter(is_new).count() as u64, events.len() as u64);
            let excess = (types * (1 + steps.div_ceil(64)) * 8).saturating_sub(steps * COLUMN_BYTES_PER_STEP);
            spare = spare.checked_sub(excess).ok_or_else(|| {
                let cause = format!(
                    "trace {} has {steps} steps and {types} event types, which takes the bit columns past \
                     their limit of {} GiB",
                    place + 1,
                    SPARE_COLUMN_BYTES >> 30
                );
                ReadError::new(ErrorKind::Limit, cause).in_file(file.name())
            })?;
        }
    }
    Ok(())
}

fn operators(parts: &[(Part, FileDescription)]) -> Result<Option<OperatorSet>> {
    let mut lists = parts.iter().filter_map(|(part, file)| Some((part.operators?, file)));
    let Some((first, _)) = lists.next() else { return Ok(None) };
    lists.find(|(other, _)| *other != first).map_or(Ok(Some(first)), |(other, file)| {
        let cause = format!("the file lists the operators {other}, but an earlier one lists {first}");
        Err(ReadError::new(ErrorKind::Options, cause).in_file(file.name()))
    })
}

/// Points out what is read as written but may be a slip.
fn note_doubts(part: &Part, sample: &Sample, notes: &mut Vec<String>) {
    if part.labels.is_empty() {
        notes.push("the file adds no trace".into());
    } else if let Body::Events { .. } = part.body {
        let mut folded = HashMap::default();
        let fold = |name: &str| name.trim_end_matches('.').to_lowercase();
        let mut twins =
            part.propositions.iter().filter_map(|name| Some((folded.insert(fold(name), name)?, name)));
        if let Some((first, second)) = twins.next() {
            notes.push(format!("{} and {} are read as different events", Quoted(first), Quoted(second)));
        }
    } else if part.propositions.len() < sample.propositions().len() {
        let own: HashSet<_> = part.propositions.iter().collect();
        let missing = listed(sample.propositions().iter().filter(|name| !own.contains(name)));
        notes.push(format!("taken to be false throughout, since only other files have them: {missing}"));
    }
}

fn append(part: Part, sample: &mut Sample) -> Result<()> {
    // Only the label event has no index, and it has been cut from every trace.
    let index = |name: &String| sample.proposition_index(name).unwrap_or(usize::MAX);
    let indices: Vec<usize> = part.propositions.iter().map(index).collect();
    let mut packer = repack::EventPacker::new(&indices, sample.propositions().len());
    let mut push = |(trace, label): (Trace, Label)| {
        sample.push(label, trace).map_err(|error| ReadError::new(ErrorKind::Malformed, error.to_string()))
    };
    match part.body {
        Body::Steps(traces) if indices.iter().copied().eq(0..indices.len()) => {
            traces.into_iter().zip(part.labels).try_for_each(&mut push)
        }
        Body::Steps(traces) => {
            let traces =
                traces.into_iter().map(|trace| repack::renumbered(&trace, trace.len(), |p| indices[p]));
            traces.zip(part.labels).try_for_each(&mut push)
        }
        Body::Events { events, cases } => {
            let traces =
                cases.into_iter().map(|case| repack::named(packer.pack(&events[case.events]), case.id));
            traces.zip(part.labels).try_for_each(&mut push)
        }
    }
}
