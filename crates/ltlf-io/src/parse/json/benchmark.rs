//! Benchmark JSON: the top-level object.

use std::borrow::Cow;

use foldhash::HashMap;
use ltlf_core::{Label, Trace};

use super::{scanner::Scanner, traces::TraceReader};
use crate::assemble::part::{Body, Context, Part, READ_AS_FINITE, check_loop_start};
use crate::assemble::repack;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::limits;

/// Each class, with the key of its traces and the key of their ids.
pub(crate) const CLASSES: [(Label, &str, &str); 2] = [
    (Label::Positive, "positive_traces", "positive_ids"),
    (Label::Negative, "negative_traces", "negative_ids"),
];
/// The keys of the loop starts, in the order of [`CLASSES`].
pub(crate) const LOOP_KEYS: [&str; 2] = ["positive_loop_starts", "negative_loop_starts"];
pub(crate) const PROPOSITIONS_KEY: &str = "atomic_propositions";

const MIXED: &str = "a sample cannot mix finite and infinite traces";

type Ids<'a> = Vec<Option<Cow<'a, str>>>;

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let start = super::start(text);
    let mut scanner = Scanner::new(text, start);
    let mut reader = TraceReader::default();
    let (mut traces, mut labels) = (Vec::new(), Vec::new());
    let (mut ranges, mut ids, mut declared) = ([None, None], [None, None], None);
    let mut loops = [None, None];
    scanner.expect(b'{', "an object with \"positive_traces\" and \"negative_traces\"")?;
    scanner.items(b'}', |scanner| {
        let at = scanner.token_start();
        let key = scanner.key()?;
        let mut repeated = false;
        if let Some(class) = CLASSES.iter().position(|class| class.1 == key) {
            let first = traces.len();
            read_traces(scanner, &mut reader, &mut traces, context)?;
            labels.resize(traces.len(), CLASSES[class].0);
            repeated = ranges[class].replace(first..traces.len()).is_some();
        } else if let Some(class) = LOOP_KEYS.iter().position(|&name| name == key) {
            repeated = loops[class].replace(scanner.at).is_some();
            scanner.skip_value(1)?;
        } else if key == PROPOSITIONS_KEY {
            repeated = declared.replace((read_names(scanner)?, at)).is_some();
        } else {
            if let Some(class) = CLASSES.iter().position(|class| class.2 == key) {
                ids[class] = Some(read_ids(Scanner::new(text, scanner.at)));
            }
            scanner.skip_value(1)?;
        }
        if repeated {
            Err(ReadError::malformed(at, format!("{} is given twice", Quoted(&key))))
        } else {
            Ok(())
        }
    })?;
    scanner.end("the object")?;
    let mut loop_starts = Vec::new();
    let is_infinite = loops.iter().any(Option::is_some);
    for (class, (range, ids)) in ranges.into_iter().zip(ids).enumerate() {
        let (_, key, ids_key) = CLASSES[class];
        let missing =
            || ReadError::malformed(start, format!("the object has no {key:?}; an empty class is []"));
        let range = range.ok_or_else(missing)?;
        if is_infinite && !context.options.finite && !(range.is_empty() && loops[class].is_none()) {
            let cause = || format!("the object has no {:?}, and {MIXED}", LOOP_KEYS[class]);
            let at =
                loops[class].ok_or_else(|| ReadError::new(ErrorKind::InfiniteTraces, cause()).at(start))?;
            read_loop_starts(Scanner::new(text, at), &traces[range.clone()], &mut loop_starts)?;
        }
        match (range, ids) {
            (_, None) => {}
            (range, Some(Some(ids))) if ids.len() == range.len() => {
                for (trace, id) in traces[range].iter_mut().zip(ids) {
                    *trace = repack::named(std::mem::replace(trace, Trace::new(0)), id);
                }
            }
            _ => context
                .notes
                .push(format!("ignored {ids_key:?}, which is not a list of one id for each trace")),
        }
    }
    if is_infinite && context.options.finite {
        context.notes.push(READ_AS_FINITE.into());
    }
    // The keys of an object have no order, so the classes always come in the same one.
    let early_negatives = labels.iter().take_while(|&&label| label == Label::Negative).count();
    traces.rotate_left(early_negatives);
    labels.rotate_left(early_negatives);
    if context.dropped > 0 {
        (traces, labels) = traces.into_iter().zip(labels).filter(|(trace, _)| !trace.is_empty()).unzip();
    }
    let names = match declared {
        Some((names, at)) => {
            reorder(&mut traces, &reader, &names).map_err(|cause| ReadError::malformed(at, cause))?;
            names
        }
        None => reader.names().map(str::to_owned).collect(),
    };
    Ok(Part { loop_starts, ..Part::new(names, Body::Steps(traces), labels) })
}

/// Adds the loop start of each of `traces` that is not left out as empty.
fn read_loop_starts(mut scanner: Scanner, traces: &[Trace], loop_starts: &mut Vec<usize>) -> Result<()> {
    let (start, mut count) = (scanner.token_start(), 0);
    scanner.expect(b'[', "a list of loop starts")?;
    scanner.items(b']', |scanner| {
        let (at, written) = (scanner.token_start(), scanner.word());
        if written == "null" {
            return Err(ReadError::new(
                ErrorKind::InfiniteTraces,
                format!("a loop start is null, and {MIXED}"),
            )
            .at(at));
        }
        if let Some(trace) = traces.get(count).filter(|trace| !trace.is_empty()) {
            loop_starts.push(check_loop_start(written, trace.len()).map_err(|error| error.at(at))?);
        }
        count += 1;
        Ok(())
    })?;
    if count == traces.len() {
        return Ok(());
    }
    let (found, expected) = (counted(count, "loop start"), counted(traces.len(), "trace"));
    Err(ReadError::malformed(start, format!("the list has {found} for {expected}")))
}

/// Keeps dropped traces as empty ones, so that ids still line up.
fn read_traces<'a>(
    scanner: &mut Scanner<'a>,
    reader: &mut TraceReader<'a>,
    traces: &mut Vec<Trace>,
    context: &mut Context,
) -> Result<()> {
    scanner.expect(b'[', "a list of traces")?;
    scanner.items(b']', |scanner| {
        let at = scanner.token_start();
        let trace = reader.read(scanner)?;
        if trace.is_empty() {
            context.drop_empty(|| "the trace is empty".into()).map_err(|error| error.at(at))?;
        }
        traces.push(trace);
        Ok(())
    })
}

fn read_names(scanner: &mut Scanner) -> Result<Vec<String>> {
    let mut names = Vec::new();
    scanner.expect(b'[', "a list of names")?;
    scanner.items(b']', |scanner| {
        names.push(scanner.string("a name in double quotes")?.into_owned());
        limits::PROPOSITIONS.check_at(names.len(), scanner.at)
    })?;
    Ok(names)
}

/// `None` if the value is not a list of strings and nulls. Ids are metadata, and never block.
fn read_ids(mut scanner: Scanner<'_>) -> Option<Ids<'_>> {
    let mut ids = Vec::new();
    scanner.eat(b'[').then_some(())?;
    let listed = scanner.items(b']', |scanner| {
        ids.push(match scanner.word() {
            "null" => None,
            "" => Some(scanner.string("an id")?),
            number => Some(number.into()),
        });
        Ok(())
    });
    listed.ok().map(|()| ids)
}

/// Renumbers `traces` from the order of the first trace's keys to the declared one.
fn reorder(
    traces: &mut [Trace],
    reader: &TraceReader,
    declared: &[String],
) -> std::result::Result<(), String> {
    if reader.names().eq(declared.iter().map(String::as_str)) {
        return Ok(());
    }
    let mut unmatched = HashMap::default();
    for (index, name) in declared.iter().enumerate() {
        if unmatched.insert(name.as_str(), index).is_some() {
            return Err(format!("{PROPOSITIONS_KEY:?} has {} twice", Quoted(name)));
        }
    }
    let unknown =
        |name| format!("the traces have the proposition {}, which {PROPOSITIONS_KEY:?} lacks", Quoted(name));
    let indices = reader.names().map(|name| unmatched.remove(name).ok_or_else(|| unknown(name)));
    let indices = indices.collect::<std::result::Result<Vec<_>, _>>()?;
    if let Some(&index) = unmatched.values().min().filter(|_| !traces.is_empty()) {
        return Err(format!("the traces have no values for the proposition {}", Quoted(&declared[index])));
    }
    for trace in traces {
        *trace = repack::renumbered(trace, trace.len(), |proposition| indices[proposition]);
    }
    Ok(())
}
