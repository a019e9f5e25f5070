//! From inputs to one sample: each file becomes a part, and the parts are labelled and joined.

pub(crate) mod cases;
pub(crate) mod counts;
mod ignore_event;
mod label_event;
mod label_file;
pub(crate) mod labels;
pub(crate) mod lifecycle;
pub(crate) mod order;
pub(crate) mod part;
pub(crate) mod repack;
mod split_cases;

use foldhash::HashSet;
use ltlf_core::{Label, OperatorSet, Sample, Trace};

use self::part::{Body, Context, Part};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted, listed};
use crate::limits::{self, COLUMN_BYTES_PER_STEP, SPARE_COLUMN_BYTES};
use crate::names::{self, natural_order};
use crate::options::Options;
use crate::origin::Spots;
use crate::setting::{FINITE, LABELS, NEGATIVE, POSITIVE, PREFIX};
use crate::{
    Dataset, FileDescription, Format, Input, attributes, detect, encoding, origin, parse, remembered,
};

pub(crate) fn dataset(inputs: Vec<Input>, options: &Options) -> Result<Dataset> {
    let (mut label_files, logs): (Vec<Input>, Vec<Input>) =
        inputs.into_iter().partition(|input| input.holds_labels);
    options
        .check(logs.iter().chain(&label_files).any(|input| input.class.is_some()), !label_files.is_empty())?;
    if label_files.len() > 1 {
        return Err(ReadError::new(
            ErrorKind::Options,
            format!("{LABELS} is for one input, not for several"),
        ));
    }
    let of_logs = if label_files.is_empty() { options } else { &options.beside_label_file() };
    let parts = logs.into_iter().map(|input| read(input, of_logs, log));
    let mut parts: Vec<(Part, FileDescription)> = parts.collect::<Result<_>>()?;
    for (part, file) in &mut parts {
        file.traces = part.labels.len();
    }
    let only_name = if let [(_, file)] = &parts[..] { file.name.clone() } else { None };
    let blame = |error: ReadError| error.in_file(only_name.as_deref());
    check_count(&parts).map_err(blame)?;
    check_lassos(&parts, options)?;
    split_cases::note(&mut parts);
    let label_file = label_files.pop().map(|input| {
        read(input, options, |text, context| {
            let values = label_file::join(text, &mut parts, context)?;
            labels::check_named_values(values.iter(), options).map(|()| ((), Format::Csv))
        })
    });
    let label_file = label_file.transpose()?.map(|((), file)| file);
    labels::check_named_values(parts.iter().flat_map(|(part, _)| &part.label_values), of_logs)
        .map_err(blame)?;
    let mut names = proposition_names(&parts);
    limits::PROPOSITIONS.check(names.len()).map_err(blame)?;
    let mut notes: Vec<String> = Vec::new();
    let outcomes: Vec<String> = label_event::take(&mut names, options).map_err(blame)?;
    let hidden: Vec<String> = ignore_event::take(&mut names, options, &mut notes);
    let mut sample = Sample::default();
    for name in names {
        sample.add_proposition(name);
    }
    for (part, file) in &mut parts {
        if !hidden.is_empty() {
            ignore_event::hide(&hidden, part, file, options).map_err(|error| error.in_file(file.name()))?;
        }
        if !outcomes.is_empty() || options.prefix.is_some() {
            label_event::cut(&outcomes, part, file, options).map_err(|error| error.in_file(file.name()))?;
        }
    }
    if let Some(steps) = options.prefix.filter(|_| parts.iter().all(|(part, _)| part.labels.is_empty())) {
        let cause: String =
            format!("no trace is left, since none lasts for {}; lower {PREFIX}", counted(steps, "step"));
        return Err(blame(ReadError::new(ErrorKind::NoTraces, cause)));
    }
    check_count(&parts).map_err(blame)?;
    check_column_bytes(&parts)?;
    let operators = operators(&parts)?;
    let (mut files, mut attributes) = (Vec::new(), Vec::new());
    let mut spots: Vec<Spots> = Vec::new();
    for (mut part, mut file) in parts {
        spots.push(std::mem::take(&mut part.spots));
        note_doubts(&part, &sample, &mut file.notes);
        attributes::merge(&mut attributes, std::mem::take(&mut part.attributes), sample.len());
        append(part, &mut sample).map_err(|error| error.in_file(file.name()))?;
        files.push(file);
    }
    files.extend(label_file);
    let attributes = attributes::add_named(&mut sample, attributes, options, &mut notes);
    let cuts_one_class: bool = !outcomes.is_empty() && options.prefix.is_none();
    Ok(Dataset { sample, operators, files, attributes, notes, spots, cuts_one_class })
}

/// Hands the text of `input` to `parse`, and gives its errors their file and place.
fn read<T>(
    Input { origin, name, class, .. }: Input,
    options: &Options,
    parse: impl FnOnce(&str, &mut Context) -> Result<(T, Format)>,
) -> Result<(T, FileDescription)> {
    let in_file = |error: ReadError| error.in_file(name.as_deref());
    let mut context = Context::new(options, class);
    let (bytes, gzipped) =
        origin.load(options.max_bytes.unwrap_or(limits::DEFAULT_MAX_BYTES)).map_err(in_file)?;
    let (text, encoding) = encoding::decode(&bytes, options.encoding, &mut context.notes).map_err(in_file)?;
    let text = detect::without_code_fence(&text);
    let (parsed, format) = parse(&text, &mut context).map_err(|error| in_file(error.located_in(&text)))?;
    let Context { columns, notes, dropped, .. } = context;
    Ok((parsed, FileDescription { name, format, encoding, gzipped, traces: 0, dropped, columns, notes }))
}

/// The traces of `text`, in the class that the caller gave the whole file.
fn log(text: &str, context: &mut Context) -> Result<(Part, Format)> {
    let (mut part, format) = remembered::leniently(context, |context| parse::file(text, context))?;
    origin::locate(&mut part.spots, text);
    if let Some(class) = context.class {
        if part.labels.iter().any(|&label| label != class && label != Label::Unlabelled) {
            let cause = format!(
                "the file labels traces as of the other class; read it without {POSITIVE} or {NEGATIVE}"
            );
            return Err(ReadError::new(ErrorKind::Options, cause));
        }
        part.labels.fill(class);
    }
    Ok((part, format))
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

/// Refuses infinite traces beside finite ones, and where a setting would cut some of them short.
fn check_lassos(parts: &[(Part, FileDescription)], options: &Options) -> Result<()> {
    let Some((_, infinite)) = parts.iter().find(|(part, _)| !part.loop_starts.is_empty()) else {
        return Ok(());
    };
    let finite = parts.iter().find(|(part, _)| part.loop_starts.len() < part.labels.len());
    let obstacle = match (finite, options.cutting_setting()) {
        (Some((_, file)), _) => {
            format!("those of {} are finite", Quoted(file.name().unwrap_or("another input")))
        }
        (None, Some(setting)) => format!("{setting} would cut some of them short"),
        (None, None) => return Ok(()),
    };
    let cause = format!(
        "the traces are infinite, but {obstacle}, and a sample cannot mix the two kinds; \
         {FINITE} reads each trace as written, once through"
    );
    Err(ReadError::new(ErrorKind::InfiniteTraces, cause).in_file(infinite.name()))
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

/// Refuses event logs whose bit columns would be out of all proportion, before building any.
fn check_column_bytes(parts: &[(Part, FileDescription)]) -> Result<()> {
    let mut spare = SPARE_COLUMN_BYTES;
    for (part, file) in parts {
        let Body::Events { events, cases } = &part.body else { continue };
        let mut last_seen = vec![usize::MAX; part.propositions.len()];
        for (place, case) in cases.iter().enumerate().filter(|(_, case)| case.events.len() > 64) {
            let events = &events[case.events.clone()];
            let is_new =
                |&(_, event): &(usize, usize)| std::mem::replace(&mut last_seen[event], place) != place;
            let types = repack::steps_of(events).filter(is_new).count() as u64;
            let steps = repack::step_count(events) as u64;
            let excess = (types * (1 + steps.div_ceil(64)) * 8)
                .saturating_sub(events.len() as u64 * COLUMN_BYTES_PER_STEP);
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
        if let Some((first, second)) = names::twins(part.propositions.iter().map(String::as_str)) {
            notes.push(format!("{} and {} are read as different events", Quoted(first), Quoted(second)));
        }
    } else if part.propositions.len() < sample.propositions().len() {
        let own: HashSet<_> = part.propositions.iter().collect();
        let missing = listed(sample.propositions().iter().filter(|name| !own.contains(name)));
        notes.push(format!("taken to be false throughout, since only other files have them: {missing}"));
    }
}

fn append(part: Part, sample: &mut Sample) -> Result<()> {
    // Only label events and ignored ones have no index, and they are gone from every trace.
    let index = |name: &String| sample.proposition_index(name).unwrap_or(usize::MAX);
    let indices: Vec<usize> = part.propositions.iter().map(index).collect();
    let mut packer = repack::EventPacker::new(&indices, sample.propositions().len());
    let mut loop_starts = part.loop_starts.into_iter();
    let mut push = |(mut trace, label): (Trace, Label)| {
        if let Some(start) = loop_starts.next() {
            trace = trace.with_loop(start);
        }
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
