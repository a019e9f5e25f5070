//! Finds the column of labels, in a log or in a table of its own.

use foldhash::HashSet;

use super::chooser::Chooser;
use super::layout::Layout;
use crate::assemble::labels;
use crate::assemble::part::Context;
use crate::error::{ErrorKind, Result};
use crate::escape::{Quoted, listed};
use crate::setting::LABEL;
use crate::{Format, Role};

pub(super) fn usual(
    chooser: &mut Chooser,
    format: Format,
    sequence: Option<usize>,
    case: Option<usize>,
    context: &mut Context,
) -> Result<Option<usize>> {
    // `class` is as likely an attribute of an event as a label, unless the row is a whole trace.
    let is_class: Vec<bool> = chooser.folded.iter().map(|name| name == "class").collect();
    let usual = chooser.usual(Role::Label, |column| format != Format::EventCsv || !is_class[column])?;
    let is_bare = format == Format::SequenceCsv && !chooser.layout.has_header();
    let found = usual.or_else(|| is_bare.then(|| bare_label(chooser, sequence, case)).flatten());
    if let Some(column) = found.filter(|_| !context.detects_label()) {
        context.notes.push(format!("the label column {} is not used", Quoted(&chooser.names[column])));
        return Ok(None);
    }
    Ok(found)
}

/// In a table of sequences without a header, the column that is neither the sequence nor an id.
fn bare_label(chooser: &mut Chooser, sequence: Option<usize>, case: Option<usize>) -> Option<usize> {
    let layout = chooser.layout;
    let sequence = sequence.or_else(|| layout.sequence_column());
    let others: Vec<usize> =
        chooser.free().filter(|&c| Some(c) != sequence && layout.column(c).next().is_some()).collect();
    let plain = others.iter().find(|&&column| labels::plain_positive(layout.column(column)).is_some());
    let found =
        plain.or_else(|| others.iter().find(|&&column| Some(column) != case && !layout.is_distinct(column)));
    found.map(|&column| chooser.take(column))
}

/// The columns without a use that have few values, and only one in each case.
pub(super) fn candidates<'a>(chooser: &'a Chooser, case: Option<usize>) -> impl Iterator<Item = &'a str> {
    let layout = chooser.layout;
    let could_be_label = move |&column: &usize| {
        let values: HashSet<&str> = layout.column(column).collect();
        // The first rows may all be of one class.
        let least = if labels::plain_positive(values.iter().copied()).is_some() { 1 } else { 2 };
        (least..=labels::FEW_VALUES).contains(&values.len())
            && case.is_none_or(|case| layout.is_constant_in(case, column))
    };
    chooser.free().filter(could_be_label).map(|column| chooser.names[column].as_str())
}

/// The columns of ids and of labels, in a table that holds the labels of other inputs.
pub(crate) fn in_own_table(layout: &Layout, context: &mut Context) -> Result<[usize; 2]> {
    let (options, mut chooser) = (context.options, Chooser::new(layout)?);
    let label = options.label.name().map(|name| chooser.named(LABEL, name)).transpose()?;
    // The case column of the logs may be a message, which this table does not have.
    let case = match options.case.name().and_then(|name| chooser.called(name).first().copied()) {
        Some(column) if options.case.name().is_some_and(|name| name.parse::<usize>().is_err()) => {
            Some(column)
        }
        _ => chooser.usual(Role::Case, |_| true)?,
    };
    case.map(|column| chooser.take(column));
    let label = if label.is_some() { label } else { chooser.usual(Role::Label, |_| true)? };
    let is_data = |&column: &usize| {
        layout.column(column).next().is_some() && !(layout.has_header() && layout.name(column).is_empty())
    };
    let mut others = chooser.free().filter(is_data);
    let case = case.or_else(|| others.next());
    let label = label.or_else(|| others.next().filter(|_| others.next().is_none()));
    let (Some(case), Some(label)) = (case, label) else {
        let cause = format!(
            "cannot tell which of the columns {} are the id and the label; name the label with {LABEL}",
            listed(&chooser.names)
        );
        return Err(chooser.error(ErrorKind::Ambiguous, cause));
    };
    context.columns =
        vec![(Role::Case, chooser.names[case].clone()), (Role::Label, chooser.names[label].clone())];
    Ok([case, label])
}
