//! SPMF's sequence databases: `-1` ends a step, which may hold several items, and `-2` a trace.

use foldhash::HashMap;
use ltlf_core::Label;

use crate::assemble::part::{Context, EventLog, Part};
use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::lines;

pub(super) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let names: HashMap<&str, &str> =
        lines::filled(text).filter_map(|line| line.text.strip_prefix("@ITEM=")?.split_once('=')).collect();
    let mut log = EventLog::default();
    for line in lines::filled(text).filter(|line| !line.text.starts_with(['@', '#', '%'])) {
        // What follows a `#` is a measure of the sequence, such as its support.
        let mut items = line.text.split_whitespace().take_while(|item| !item.starts_with('#')).peekable();
        let mut starts_step = true;
        while let Some(item) = items.next() {
            match item {
                "-1" | "-2" => starts_step = true,
                // The time of a step.
                _ if starts_step && item.starts_with('<') && item.ends_with('>') => {}
                _ if item.ends_with(']') || item.starts_with('-') => {
                    let cause = format!("expected an item, -1 or -2, found {}", Quoted(item));
                    return Err(ReadError::malformed(lines::offset_in(text, item), cause));
                }
                _ => {
                    let name = names.get(item).copied().unwrap_or(item);
                    log.push_at(name, std::mem::take(&mut starts_step), line.start)?;
                }
            }
            let is_last = items.peek().is_none();
            if is_last && !starts_step {
                return Err(ReadError::malformed(line.start, "the line does not end in -2; it is cut short"));
            } else if is_last || item == "-2" {
                log.end_trace(None, line.start, context)?;
            }
        }
    }
    let labels = vec![Label::Unlabelled; log.len()];
    Ok(log.into_part(labels))
}
