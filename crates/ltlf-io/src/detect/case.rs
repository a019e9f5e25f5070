//! Finds the column of the case, where the caller names none.

use ltlf_core::Label;

use super::chooser::Chooser;
use super::columns::{Kind, required};
use super::{kind, vocabulary};
use crate::assemble::labels;
use crate::assemble::part::Context;
use crate::error::Result;
use crate::options::Options;
use crate::setting::{ACTIVITY, CASE};
use crate::{Format, Role};

/// A message may hold the ids that a pattern looks for, and be the event as well.
pub(super) fn use_message(
    chooser: &mut Chooser,
    case: &mut Vec<usize>,
    activity: &mut Vec<usize>,
    options: &Options,
) -> Result<()> {
    let is_message = |column: &usize| vocabulary::MESSAGE.contains(&&*chooser.folded[*column]);
    let messages: Vec<usize> = (0..chooser.names.len())
        .filter(|column| {
            is_message(column)
                && (chooser.is_free(*column) || case.contains(column) || activity.contains(column))
        })
        .collect();
    let usual: Vec<usize> = chooser.candidates(Role::Activity, |_| true);
    let is_of_lines: bool = options.line_pattern.is_some() || options.format == Some(Format::LogLines);
    let has_case: bool = !chooser.candidates(Role::Case, |_| true).is_empty();
    if case.is_empty() && options.case_pattern.is_some() {
        let events: Option<usize> = activity.first().or(usual.first()).copied().filter(|_| !has_case);
        case.extend(chooser.only(CASE, messages.clone())?.or(events));
        activity.extend(events.filter(|event| activity.is_empty() && case.contains(event)));
    }
    if activity.is_empty() && usual.is_empty() && (options.mask || is_of_lines) {
        activity.extend(chooser.only(ACTIVITY, messages)?);
    }
    case.iter().chain(&*activity).for_each(|&column| _ = chooser.take(column));
    Ok(())
}

/// The column of the case, where a row is an event or a step. There is none if the table is one trace.
pub(super) fn of_rows(
    chooser: &mut Chooser,
    format: Format,
    time: Option<usize>,
    attributes: &[(usize, usize)],
    context: &mut Context,
) -> Result<Option<usize>> {
    let has_class: bool = context.class.is_some_and(|class| class != Label::Unlabelled);
    let is_attribute = |column: usize| attributes.iter().any(|attribute| attribute.1 == column);
    if format == Format::StepCsv
        && !context.is_stream
        && chooser.candidates(Role::Case, |_| true).is_empty()
        && kind::is_one_run(chooser, is_attribute, time, has_class)
    {
        context.notes.push(format!("no column names a case, so the table is one trace ({CASE} overrides)"));
        return Ok(None);
    }
    // Beside a nested name for the case, an `id` that never repeats is that of the record.
    let is_of_record =
        |column: &usize| chooser.folded[*column] == "id" && chooser.layout.is_distinct(*column);
    let nested: Option<usize> = chooser
        .nested(Role::Case)
        .filter(|_| chooser.candidates(Role::Case, |_| true).iter().all(is_of_record));
    required(chooser, Role::Case, nested).map(Some)
}

/// Failing a usual name, the one other column is the id if its values all differ.
pub(super) fn optional(chooser: &mut Chooser, kind: &Kind) -> Result<Option<usize>> {
    let usual = chooser.usual(Role::Case, |_| true)?;
    let layout = chooser.layout;
    let mut others = chooser.free().filter(|&column| layout.column(column).next().is_some());
    let is_first_enough = !layout.has_header() || matches!(kind, Kind::Steps(_)) && layout.name(0).is_empty();
    let only = others.next().filter(|_| is_first_enough || others.next().is_none());
    drop(others);
    let is_id = |&column: &usize| {
        layout.is_distinct(column) && labels::plain_positive(layout.column(column)).is_none()
    };
    Ok(usual.or(only.filter(is_id)).map(|column| chooser.take(column)))
}
