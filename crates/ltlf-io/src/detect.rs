//! Tells the format from the content, and hands the text to its parser.

use crate::error::Result;
use crate::part::{Context, Part};
use crate::{Format, json, sections};

pub(crate) fn without_code_fence(text: &str) -> &str {
    text
}

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<(Part, Format)> {
    let is_json = text[json::start(text)..].starts_with('{');
    let format = context.options.format.unwrap_or(if is_json { Format::Json } else { Format::Trace });
    context.options.check_columns_apply(format)?;
    let part = match format {
        Format::Json => json::parse(text, context)?,
        Format::Words => sections::words::parse(text, context)?,
        _ => sections::trace::parse(text, context)?,
    };
    Ok((part, format))
}
