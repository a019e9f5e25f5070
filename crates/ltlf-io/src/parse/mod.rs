//! One reader for each format. None of them guesses: that is left to [`crate::detect`].

mod abbadingo;
pub(crate) mod json;
pub(crate) mod list;
pub(crate) mod log_lines;
pub(crate) mod nusmv;
pub(crate) mod sections;
mod sequences;
pub(crate) mod split;
mod spmf;
mod states;
pub(crate) mod table;
mod texada;
#[cfg(feature = "xes")]
mod xes;

use crate::assemble::part::{Context, Part};
use crate::detect::{self, Found};
use crate::error::Result;
use crate::{Format, limits, lines};

/// The traces of `text`, and its format.
pub(crate) fn file(text: &str, context: &mut Context) -> Result<(Part, Format)> {
    let format = match detect::format(text, context.options)? {
        Found::Table(layout, format) => return table::parse(*layout, format, context),
        Found::Other(format) => format,
    };
    context.options.check_columns_apply(format)?;
    if matches!(format, Format::Sequences | Format::Trace | Format::Words | Format::Spmf | Format::Abbadingo)
    {
        check_line_count(text)?;
    }
    let part = match format {
        Format::Json => json::benchmark::parse(text, context),
        Format::JsonLists => json::lists::parse(text, context),
        Format::JsonRecords => json::records::parse(text, context),
        Format::Itf => json::itf::parse(text, context),
        Format::NuSmv => nusmv::parse(text, context),
        Format::LogLines => log_lines::parse(text, context),
        Format::Trace => sections::trace::parse(text, context),
        Format::Words => sections::words::parse(text, context),
        Format::Spmf => spmf::parse(text, context),
        Format::Abbadingo => abbadingo::parse(text, context),
        Format::Texada => texada::parse(text, context),
        #[cfg(feature = "xes")]
        Format::Xes => xes::parse(text, context),
        #[cfg(not(feature = "xes"))]
        Format::Xes => {
            Err(crate::ReadError::new(crate::ErrorKind::Unsupported, "reading XES takes the \"xes\" feature"))
        }
        _ => sequences::parse(text, context),
    };
    Ok((part?, format))
}

/// Refuses a file of one trace a line that is past the limit, before any trace takes memory.
fn check_line_count(text: &str) -> Result<()> {
    /// Lines that are no traces, such as headers and separators.
    const SPARE_LINES: usize = 16;
    if text.len() / 2 < limits::TRACES.max {
        return Ok(());
    }
    let mut traces = lines::filled(text).filter(|line| !line.is_comment());
    let past = traces.nth(limits::TRACES.max + SPARE_LINES);
    past.map_or(Ok(()), |line| limits::TRACES.check_at(usize::MAX, line.start))
}
