//! The `.trace` format.

use super::own_formula;
use super::steps::StepReader;
use crate::assemble::part::{Body, Context, Part};
use crate::error::{ReadError, Result};
use crate::escape::counted;
use crate::setting::FINITE;

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let (mut reader, mut traces) = (StepReader::default(), Vec::new());
    let mut sections = super::read(text, context, |line, _| {
        traces.push(reader.read(line, text)?);
        Ok(traces[traces.len() - 1].len())
    })?;
    let width = reader.width();
    let names: Vec<String> = match sections.names {
        Some((names, at)) if names.len() != width && !traces.is_empty() => {
            let (named, found) = (counted(names.len(), "proposition"), counted(width, "value"));
            return Err(ReadError::malformed(
                at,
                format!("the file names {named}, but each step has {found}"),
            ));
        }
        Some((names, _)) => names.into_iter().map(str::to_owned).collect(),
        None if sections.is_infinite => (0..width).map(|index| format!("x{index}")).collect(),
        None => (0..width).map(default_name).collect(),
    };
    if let Some(formula) = sections.formula
        && sections.loop_starts.iter().max() == Some(&0)
        && own_formula::fits_only_finite(formula, &names, &traces, &sections.labels)
    {
        const FACT: &str = "the file's own formula fits the traces only if they are finite";
        if let Some(note) = sections.guess {
            context.notes[note] =
                format!("{FACT}, so they are read as such (::0 after a trace makes them lassos)");
            sections.loop_starts.clear();
        } else {
            context.notes.push(format!("{FACT}, as {FINITE} reads them"));
        }
    }
    Ok(Part {
        operators: sections.operators,
        loop_starts: sections.loop_starts,
        ..Part::new(names, Body::Steps(traces), sections.labels)
    })
}

/// `p` to `z` as in Scarlet, then `p11`, `p12` and so on.
fn default_name(index: usize) -> String {
    ('p'..='z').nth(index).map_or_else(|| format!("p{index}"), String::from)
}
