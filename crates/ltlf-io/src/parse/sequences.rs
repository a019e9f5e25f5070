//! Sequences: one trace a line, as event names, at times after an id or a label.

use super::split;
use crate::assemble::labels::LabelValues;
use crate::assemble::part::{Context, EventLog, Part};
use crate::detect;
use crate::detect::lead::{self, Lead};
use crate::error::Result;
use crate::escape::counted;
use crate::lines::{self, Line};
use crate::names::tidy;

pub(super) fn parse<'a>(text: &'a str, context: &mut Context) -> Result<Part> {
    let comments = lines::filled(text).filter(|line| line.is_comment()).count();
    if comments > 0 {
        context.notes.push(format!("skipped {}", counted(comments, "comment line")));
    }
    let is_blank_row = |line: Line| line.text.bytes().all(|byte| matches!(byte, b',' | b';'));
    let lines = lines::filled(text).filter(move |&line| !line.is_comment() && !is_blank_row(line));
    let (lead, separator) = lead::choose(text, lines.clone(), context)?;
    let fields = |line: Line<'a>| match lead {
        Lead::Nothing => ("".into(), line.text),
        Lead::Id | Lead::Label => lead::first_field(line, separator),
    };
    let notation = detect::split::choose(lines.clone().map(|line| fields(line).1), context)?;
    let (mut log, mut labels) = (EventLog::default(), LabelValues::new(context.options));
    for line in lines {
        let (first, sequence) = fields(line);
        split::push_events(sequence, notation, line.start, &mut log)?;
        let id = (lead == Lead::Id).then(|| tidy(&first).into_owned());
        if log.end_trace(id, line.start, context)? && lead == Lead::Label {
            labels.set(log.len() - 1, &first, line.start)?;
        }
    }
    detect::split::check_names(log.names.as_slice(), context)?;
    let count = log.len();
    labels.apply(log.into_part(Vec::new()), count, context)
}
