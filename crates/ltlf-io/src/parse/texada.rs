//! Texada: one event a line, and `--` after each trace.

use ltlf_core::Label;

use crate::assemble::part::{Context, EventLog, Part};
use crate::error::Result;
use crate::lines;
use crate::origin::Spot;

pub(super) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    // In a file that has `..` lines, all events between two of them hold at one step, and there may be none.
    let has_sets = lines::filled(text).any(|line| line.text == "..");
    let (mut log, mut starts_step, mut open_from) = (EventLog::default(), true, None);
    for line in lines::filled(text) {
        match line.text {
            "--" => {
                // A separator may also stand before the first trace.
                if open_from.is_some() || log.len() + context.dropped > 0 {
                    log.end_trace(None, open_from.take().unwrap_or(line.start), context)?;
                }
                starts_step = true;
            }
            ".." if starts_step => {
                open_from.get_or_insert(line.start);
                log.steps.extend(context.options.keeps_origins.then(|| Spot::untimed(line.start)));
                log.push_nothing(line.start)?;
            }
            ".." => starts_step = true,
            name => {
                open_from.get_or_insert(line.start);
                log.steps.extend(
                    (starts_step && context.options.keeps_origins).then(|| Spot::untimed(line.start)),
                );
                log.push_at(name, std::mem::replace(&mut starts_step, !has_sets), line.start)?;
            }
        }
    }
    if let Some(start) = open_from {
        log.end_trace(None, start, context)?;
    }
    let labels = vec![Label::Unlabelled; log.len()];
    Ok(log.into_part(labels))
}
