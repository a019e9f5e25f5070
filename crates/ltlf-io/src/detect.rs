//! Tells the format from the content, and hands the text to its parser.

use std::borrow::Cow;

use crate::error::{ErrorKind, ReadError, Result};
use crate::options::Options;
use crate::part::{Context, Part};
use crate::{Format, json, lines, sections, sequences, table, truth};

/// `text` with the Markdown fence around it, as copied from a web page, blanked out.
pub(crate) fn without_code_fence(text: &str) -> Cow<'_, str> {
    if let Some(inside) = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"))
        && let Some(line_end) = inside.find(['\n', '\r'])
    {
        // Keeping the line ends keeps the line numbers.
        let before = &text[..text.len() - text.trim_start().len()];
        return [before, &inside[line_end..]].concat().into();
    }
    text.into()
}

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<(Part, Format)> {
    let options = context.options;
    let format = match options.format.or_else(|| by_first_bytes(text)) {
        Some(format) => format,
        None if asks_for_table(options) && !has_sections(text) => Format::Csv,
        None if options.ids.is_some() => Format::Sequences,
        None if starts_with_steps(text) && has_sections(text) => sectioned_format(text),
        None if starts_with_wide_steps(text) => Format::Trace,
        None => match table::Layout::recognise(text, options, asks_for_table(options)) {
            Some(layout) if layout.names_columns() || !has_sections(text) => {
                return table::parse(text, &layout, Format::Csv, context);
            }
            _ if has_sections(text) => sectioned_format(text),
            _ => Format::Sequences,
        },
    };
    options.check_columns_apply(format)?;
    let part = match format {
        Format::Json => json::parse(text, context)?,
        Format::Trace => sections::trace::parse(text, context)?,
        Format::Words => sections::words::parse(text, context)?,
        Format::Sequences => sequences::parse(text, context)?,
        #[cfg(feature = "xes")]
        Format::Xes => crate::xes::parse(text, context)?,
        #[cfg(not(feature = "xes"))]
        Format::Xes => {
            return Err(ReadError::new(ErrorKind::Unsupported, "reading XES takes the \"xes\" feature"));
        }
        Format::Csv | Format::EventCsv | Format::StepCsv | Format::SequenceCsv => {
            let no_table = || ReadError::new(ErrorKind::NoTraces, "there is no row to read");
            let layout = table::Layout::recognise(text, options, true).ok_or_else(no_table)?;
            return table::parse(text, &layout, format, context);
        }
    };
    Ok((part, format))
}

fn by_first_bytes(text: &str) -> Option<Format> {
    let text = &text[json::start(text)..];
    let after_bracket = text.strip_prefix('[').map(str::trim_start);
    // A list of objects or lists is not benchmark JSON, but the JSON reader says so best.
    if text.starts_with('{') || after_bracket.is_some_and(|rest| rest.starts_with(['{', '['])) {
        return Some(Format::Json);
    }
    let is_markup = ["<?", "<!", "<log ", "<log>", "<log\n", "<log\r", "<log\t", "<xes:", "<html"];
    is_markup.iter().any(|start| text.starts_with(start)).then_some(Format::Xes)
}

fn asks_for_table(options: &Options) -> bool {
    options.named_columns().next().is_some() || options.delimiter.is_some() || options.header.is_some()
}

fn has_sections(text: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), b"---").is_some_and(|dashes| {
        let line = memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..dashes]).unwrap_or(0);
        lines::filled(&text[line..]).any(|line| sections::is_separator(line.text))
    })
}

fn trace_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = lines::filled(text).filter(|line| !line.is_comment()).map(|line| line.text);
    let mut separators = 0;
    lines
        .take_while(move |line| {
            separators += usize::from(sections::is_separator(line));
            separators < 2
        })
        .filter(|line| !sections::is_separator(line))
}

/// Whether the first trace starts like `1,0;`.
fn starts_with_steps(text: &str) -> bool {
    trace_lines(text).next().is_some_and(|line| {
        let step = line.split([';', ':']).next().unwrap_or(line);
        step.split(',').all(|value| truth::of_value(value.trim()).is_some())
    })
}

/// Whether the first trace is like `1,0;0,1`, which no other format has even without sections.
fn starts_with_wide_steps(text: &str) -> bool {
    trace_lines(text).next().is_some_and(|line| {
        line.contains(',') && line.contains(';') && line.bytes().all(|byte| b"01,; ".contains(&byte))
    })
}

/// A file of lone zeros and ones reads as one-step traces, not as one-letter words.
fn sectioned_format(text: &str) -> Format {
    let has_steps = trace_lines(text).any(|line| line.contains([',', ';']));
    let is_lone_value = |line: &str| matches!(line.split("::").next(), Some("0" | "1"));
    if has_steps || trace_lines(text).all(is_lone_value) { Format::Trace } else { Format::Words }
}
