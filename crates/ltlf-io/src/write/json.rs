//! Writes benchmark JSON, compactly and with the keys that the published benchmarks have.

use std::io::{self, Write};

use ltlf_core::{Label, Sample, Trace};

use super::{Metadata, WriteError, digit};
use crate::parse::json::benchmark::{CLASSES, LOOP_KEYS, PROPOSITIONS_KEY};

/// The keys that describe the sample, each with its value.
fn summary(sample: &Sample) -> [(&'static str, Metadata); 7] {
    [
        (PROPOSITIONS_KEY, Metadata::list(sample.propositions())),
        ("number_atomic_propositions", sample.propositions().len().into()),
        ("number_traces", sample.len().into()),
        ("number_positive_traces", sample.count(Label::Positive).into()),
        ("number_negative_traces", sample.count(Label::Negative).into()),
        ("max_length_traces", sample.traces().iter().map(Trace::len).max().into()),
        ("trace_type", if sample.is_infinite() { "infinite" } else { "finite" }.into()),
    ]
}

pub(super) fn check(metadata: &[(String, Metadata)]) -> Result<(), WriteError> {
    let summary = summary(&Sample::default());
    let is_reserved = |key: &str| {
        summary.iter().any(|entry| entry.0 == key)
            || LOOP_KEYS.contains(&key)
            || CLASSES.iter().any(|class| class.1 == key || class.2 == key)
    };
    let reserved = metadata.iter().find(|(key, _)| is_reserved(key));
    reserved.map_or(Ok(()), |(key, _)| Err(WriteError::ReservedKey { key: key.clone() }))
}

pub(super) fn write(
    sample: &Sample,
    metadata: &[(String, Metadata)],
    output: &mut io::BufWriter<&mut dyn Write>,
) -> io::Result<()> {
    let keys: Vec<_> =
        sample.propositions().iter().map(|name| format!("{}:[", Metadata::from(name))).collect();
    let of_class = |class| sample.iter().filter(move |(label, _)| *label == class).map(|(_, trace)| trace);
    output.write_all(b"{")?;
    let mut values = Vec::new();
    for (class, key, _) in CLASSES {
        write!(output, "\"{key}\":[")?;
        for (index, trace) in of_class(class).enumerate() {
            output.write_all(if index == 0 { b"{" } else { b",{" })?;
            for (proposition, key) in keys.iter().enumerate() {
                let column = trace.column(proposition);
                values.clear();
                values.extend((0..trace.len()).flat_map(|step| [digit(column, step), b',']));
                values.pop();
                values.extend(if proposition + 1 == keys.len() { b"]}" } else { b"]," });
                output.write_all(key.as_bytes())?;
                output.write_all(&values)?;
            }
        }
        output.write_all(b"],")?;
    }
    if sample.traces().iter().any(|trace| trace.id().is_some()) {
        for (class, _, key) in CLASSES {
            write!(output, "\"{key}\":{},", Metadata::list(of_class(class).map(Trace::id)))?;
        }
    }
    if sample.is_infinite() {
        for ((class, ..), key) in CLASSES.into_iter().zip(LOOP_KEYS) {
            write!(output, "\"{key}\":{},", Metadata::list(of_class(class).map(Trace::loop_start)))?;
        }
    }
    for (key, value) in metadata {
        write!(output, "{}:{value},", Metadata::from(key))?;
    }
    writeln!(output, "{}}}", summary(sample).map(|(key, value)| format!("\"{key}\":{value}")).join(","))
}
