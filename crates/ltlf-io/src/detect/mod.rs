//! Every guess about a file: its format, the layout and the columns of a table, and what stands before
//! and between events. Where a guess would be unsafe, the error names the setting that settles it.

pub(crate) mod abbadingo;
mod case;
mod chooser;
pub(crate) mod clock;
pub(crate) mod columns;
pub(crate) mod foreign;
mod json;
mod kind;
pub(crate) mod label;
pub(crate) mod layout;
pub(crate) mod lead;
mod log_lines;
mod needed;
pub(crate) mod nesting;
mod preview;
mod spare;
pub(crate) mod split;
mod vocabulary;

use std::borrow::Cow;

use self::layout::Layout;
use crate::error::{ErrorKind, ReadError, Result};
use crate::options::Options;
use crate::parse::nusmv::Heading;
use crate::parse::{self, list, sections};
use crate::setting::FORMAT;
use crate::{Format, lines, value};

/// Lines that a format is judged on; more would only cost time.
const SAMPLED_LINES: usize = 50;

pub(crate) enum Found<'a> {
    /// With one of the formats of tables.
    Table(Box<Layout<'a>>, Format),
    Other(Format),
}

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

/// The first rule that fits decides.
pub(crate) fn format<'a>(text: &'a str, options: &Options) -> Result<Found<'a>> {
    foreign::check_text(text)?;
    let asks_for_table = options.asks_for_table();
    let is_told: bool = options.split.is_some() || options.delimiter.is_some() || options.header.is_some();
    let given: Option<Format> = options.format.or(options.line_pattern.as_ref().map(|_| Format::LogLines));
    let format = match given.or_else(|| by_first_bytes(text)) {
        Some(Format::Json) => json::format(text)?,
        Some(format) => format,
        None if is_nusmv(text) => Format::NuSmv,
        None if let Some(what) = foreign::other_tool(text) => return Err(foreign::refusal(what)),
        None if !is_told && options.ids.is_none() && log_lines::fits(text) && !is_table(text, options) => {
            // Ids can be found in whole lines, and templates made of them.
            if options.mask && options.case_pattern.is_some() {
                Format::LogLines
            } else {
                return Err(log_lines::refusal());
            }
        }
        None if asks_for_table && !has_sections(text) => Format::Csv,
        None if options.ids.is_some() => Format::Sequences,
        None if starts_with_steps(text) && has_sections(text) => sectioned_format(text),
        None if starts_with_wide_steps(text) || names_before_steps(text).is_some() => Format::Trace,
        None if is_spmf(text)? => Format::Spmf,
        None if abbadingo::fits(text) => Format::Abbadingo,
        None if !asks_for_table && are_lists(text) && !has_sections(text) => Format::Sequences,
        None => match Layout::recognise(text, options, asks_for_table) {
            Some(layout) if layout.names_columns || !has_sections(text) && !has_texada_ends(text) => {
                return Ok(Found::Table(layout.into(), Format::Csv));
            }
            _ if has_texada_ends(text) => Format::Texada,
            _ if has_sections(text) => sectioned_format(text),
            _ => Format::Sequences,
        },
    };
    if !format.is_table() {
        return Ok(Found::Other(format));
    }
    let no_table = || ReadError::new(ErrorKind::NoTraces, "there is no row to read");
    Ok(Found::Table(Layout::recognise(text, options, true).ok_or_else(no_table)?.into(), format))
}

fn by_first_bytes(text: &str) -> Option<Format> {
    let text = &text[parse::json::start(text)..];
    let first_line = lines::filled(text).next()?.text;
    let is_sql_array = first_line.len() > 2 && first_line.ends_with('}') && !first_line.contains(':');
    let after_bracket = text.strip_prefix('[').map(str::trim_start);
    if text.starts_with('{') && !is_sql_array
        || after_bracket.is_some_and(|rest| rest.starts_with(['{', '[']) || first_line == "[")
    {
        return Some(Format::Json);
    }
    let tag = text.strip_prefix('<')?;
    let name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()?;
    let is_root = matches!(name.rsplit(':').next(), Some("log" | "html" | "WorkflowLog" | "counter-example"));
    // NuSMV rules off its traces with a comment.
    (is_root || tag.starts_with(['?', '!']) && !tag.starts_with("!-- ####")).then_some(Format::Xes)
}

/// The start of `text`, within which a tool's own messages end and its traces begin.
fn head(text: &str) -> &str {
    /// More would cost every other file time.
    const HEAD_BYTES: usize = 64 << 10;
    &text[..text.floor_char_boundary(HEAD_BYTES)]
}

fn is_nusmv(text: &str) -> bool {
    // The properties that hold come first, and may be many.
    let is_signed: bool = ["*** This is nu", "*** This is Nu", "-- specification", "-- invariant"]
        .iter()
        .any(|start| text.trim_start().starts_with(start));
    let has_states = || lines::filled(head(text)).any(|line| Heading::read(line.text).is_some());
    is_signed || memchr::memmem::find(head(text).as_bytes(), b"State:").is_some() && has_states()
}

/// Whether lines that look like a log's are rows under a header, or have columns that the caller gave by number, or
/// are Texada's events.
fn is_table(text: &str, options: &Options) -> bool {
    options.named_columns().any(|(_, name)| name.parse::<usize>().is_ok())
        || Layout::recognise(text, options, false).is_some_and(|layout| layout.has_header())
        || has_texada_ends(text)
}

/// Whether most lines end in `-1 -2`. If all end in one of the two alone, they may be SPMF or not.
fn is_spmf(text: &str) -> Result<bool> {
    let is_data = |line: &lines::Line| !line.text.starts_with(['@', '#', '%']);
    let data = lines::filled(text).filter(is_data).take(SAMPLED_LINES);
    let ends = data.map(|line| {
        let mut items = line.text.split('#').next().unwrap_or_default().split_whitespace();
        (items.next_back(), items.next_back())
    });
    let ends: Vec<(Option<&str>, Option<&str>)> = ends.collect();
    let closed = ends.iter().filter(|end| **end == (Some("-2"), Some("-1"))).count();
    let all_end_in =
        |item: &str| ends.len() > 1 && ends.iter().all(|end| end.0 == Some(item) && end.1.is_some());
    let are_closed = closed > 0 && 2 * closed >= ends.len() || all_end_in("-2") && text.contains(" -1 ");
    if are_closed || text.starts_with("@CONVERTED_FROM") {
        return Ok(true);
    }
    let is_item = |end: &(Option<&str>, Option<&str>)| end.1.is_some_and(|item| item.parse::<u64>().is_ok());
    let last = ["-1", "-2"].into_iter().find(|item| all_end_in(item));
    if let Some(last) = last.filter(|_| ends.iter().all(is_item) && !text.contains(',')) {
        let cause = format!(
            "each line ends in {last}, which may end a step ({FORMAT} spmf) or be an event ({FORMAT} sequences)"
        );
        return Err(ReadError::new(ErrorKind::Ambiguous, cause));
    }
    Ok(false)
}

/// Whether each line is a list such as `('a', 'b')`, perhaps after a sign, whose commas split no columns.
fn are_lists(text: &str) -> bool {
    let mut sampled = lines::filled(text).filter(|line| !line.is_comment()).take(SAMPLED_LINES);
    sampled.all(|line| list::inside(line.text.trim_start_matches(['+', '-', ' ', '\t'])).is_some())
}

fn has_texada_ends(text: &str) -> bool {
    text.contains("--") && lines::filled(text).any(|line| line.text == "--")
}

/// SySLite's first line, of names, and what follows the `---` below it.
pub(crate) fn names_before_steps(text: &str) -> Option<(lines::Line<'_>, usize)> {
    let mut lines = lines::filled(text).filter(|line| !line.is_comment());
    let (names, separator) = (lines.next()?, lines.next()?);
    let start = separator.start + text[separator.start..].find(['\n', '\r'])?;
    let rest = &text[start..];
    let fits = sections::is_separator(separator.text)
        && !names.text.contains(';')
        && !starts_with_steps(names.text)
        && starts_with_steps(rest)
        && (names.text.contains(',') || trace_lines(rest).any(|line| line.contains(';')));
    fits.then_some((names, start))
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
        step.split(',').all(|cell| value::truth(cell.trim()).is_some())
    })
}

/// Whether the first trace is like `1,0;0,1` or `1;0::1`, which no other format has even without sections.
fn starts_with_wide_steps(text: &str) -> bool {
    trace_lines(text).next().is_some_and(|line| {
        let (steps, loop_start): (&str, Option<&str>) = sections::split_loop(line);
        (loop_start.is_some() || line.contains(',') && line.contains(';'))
            && steps.bytes().all(|byte| b"01,; ".contains(&byte))
    })
}

/// A file of lone zeros and ones reads as one-step traces, not as one-letter words.
fn sectioned_format(text: &str) -> Format {
    let has_steps = trace_lines(text).any(|line| line.contains([',', ';']));
    let is_lone_value = |line: &str| matches!(line.split("::").next(), Some("0" | "1"));
    if has_steps || trace_lines(text).all(is_lone_value) { Format::Trace } else { Format::Words }
}
