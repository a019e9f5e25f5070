//! Writes `.trace` in Scarlet's dialect, with all four sections.

use std::io::{self, Write};

use ltlf_core::{Label, OperatorSet, Sample};

use super::{WriteError, digit};
use crate::lines::{self, Line};
use crate::parse::sections::{self, operators};

pub(super) fn check(sample: &Sample, operators: Option<OperatorSet>) -> Result<(), WriteError> {
    if operators == Some(OperatorSet::EMPTY) {
        return Err(WriteError::NoOperators);
    }
    let names = sample.propositions();
    for (index, name) in names.iter().enumerate() {
        let reason = match name.as_str() {
            "" => "is empty",
            _ if name.contains(',') => "has a comma",
            _ if name.contains(char::is_control) => "has a line break or another control character",
            _ if lines::trim(name) != name => "starts or ends with white space",
            text if index == 0 && (Line { text, start: 0 }).is_comment() => "would start a comment",
            _ if names.len() == 1 && sections::is_separator(name) => "would end a section",
            _ if names.len() == 1 && sections::is_depth(name) => "alone would read as a formula depth",
            _ => continue,
        };
        return Err(WriteError::Name { name: name.clone(), reason });
    }
    Ok(())
}

pub(super) fn write(
    sample: &Sample,
    operators: Option<OperatorSet>,
    output: &mut io::BufWriter<&mut dyn Write>,
) -> io::Result<()> {
    let width = sample.propositions().len();
    let mut zeros = b"0,".repeat(width);
    zeros.pop();
    let mut values = Vec::new();
    for class in [Label::Positive, Label::Negative] {
        for (_, trace) in sample.iter().filter(|(label, _)| *label == class) {
            let columns: Vec<_> = trace.columns().collect();
            values.clone_from(&zeros);
            for step in 0..trace.len() {
                for &(proposition, column) in &columns {
                    values[2 * proposition] = digit(Some(column), step);
                }
                output.write_all(&values)?;
                output.write_all(if step + 1 == trace.len() { b"" } else { b";" })?;
            }
            match trace.loop_start() {
                Some(start) => writeln!(output, "::{start}")?,
                None => writeln!(output)?,
            }
        }
        output.write_all(b"---\n")?;
    }
    let symbols = |set: OperatorSet| set.iter().map(operators::symbol).collect::<Vec<_>>().join(",");
    let operators = operators.map_or_else(|| operators::UNRESTRICTED.to_owned(), symbols);
    writeln!(output, "{operators}\n---\n{}", sample.propositions().join(","))
}
