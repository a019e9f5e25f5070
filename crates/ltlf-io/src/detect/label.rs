//! Finds the column of labels, in a log or in a table of its own.

use foldhash::HashSet;

use super::chooser::Chooser;
use super::layout::Layout;
use crate::assemble::labels;
use crate::assemble::part::Context;
use crate::error::{ErrorKind, Result};
use crate::escape::{Quoted, listed};
use crate::names::folded;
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

/// The columns of ids and that of labels, in a table that holds the labels of other inputs. The ids of those are in
/// the columns `of_logs`.
pub(crate) fn in_own_table(
    layout: &Layout,
    of_logs: &[&str],
    is_id: impl Fn(&str) -> bool,
    context: &mut Context,
) -> Result<(Vec<usize>, usize)> {
    let (options, mut chooser) = (context.options, Chooser::new(layout)?);
    let label = options.label.name().map(|name| chooser.named(LABEL, name)).transpose()?;
    // The case column of the logs may be a message, which this table does not have. A detected `id` yields to a
    // more telling name.
    let is_telling = |name: &str| {
        name.parse::<usize>().is_err() && (options.case.name().is_some() || folded(name) != "id")
    };
    let same = |name: &&str| chooser.called(name).first().copied().filter(|_| is_telling(name));
    let mut case: Vec<usize> = of_logs.iter().map(same).collect::<Option<_>>().unwrap_or_default();
    let mut is_guess: bool = case.is_empty();
    if is_guess {
        case.extend(chooser.usual(Role::Case, |_| true)?);
        let is_same = |column: usize| of_logs.iter().any(|name| folded(name) == chooser.folded[column]);
        is_guess = case.first().is_none_or(|&column| {
            !is_same(column) && (options.case.name().is_some() || chooser.folded[column] == "id")
        });
    }
    case.iter().for_each(|&column| _ = chooser.take(column));
    let label = if label.is_some() { label } else { chooser.usual(Role::Label, |_| true)? };
    let is_data = |&column: &usize| {
        layout.column(column).next().is_some() && !(layout.has_header() && layout.name(column).is_empty())
    };
    let mut others: Vec<usize> = chooser.free().filter(is_data).collect();
    if case.is_empty() && !others.is_empty() {
        case.push(others.remove(0));
    }
    let label = label.or_else(|| others.pop().filter(|_| others.is_empty()));
    let (Some(&first), Some(label)) = (case.first(), label) else {
        let cause = format!(
            "cannot tell which of the columns {} are the id and the label; name the label with {LABEL}",
            listed(&chooser.names)
        );
        return Err(chooser.error(ErrorKind::Ambiguous, cause));
    };
    if is_guess {
        case = vec![by_values(&chooser, first, others, of_logs, is_id)?];
    }
    let roles = case.iter().map(|&column| (Role::Case, column)).chain([(Role::Label, label)]);
    context.columns = roles.map(|(role, column)| (role, chooser.names[column].clone())).collect();
    Ok((case, label))
}

/// The column that has the most ids of traces, of a `likely` one and `others`. Row numbers pass for ids too, so
/// between equals only a name like the logs' own decides, as `order` is like `order_no`.
fn by_values(
    chooser: &Chooser,
    likely: usize,
    others: Vec<usize>,
    of_logs: &[&str],
    is_id: impl Fn(&str) -> bool,
) -> Result<usize> {
    let ids = |column: usize| {
        chooser.layout.column(column).filter(|cell| is_id(cell)).collect::<HashSet<&str>>().len()
    };
    let counted: Vec<(usize, usize)> =
        [likely].into_iter().chain(others).map(|column| (column, ids(column))).collect();
    let most: usize = counted.iter().map(|&(_, count)| count).max().unwrap_or(0);
    let is_like = |column: usize| {
        let own: &str = &chooser.folded[column];
        of_logs.iter().map(|name| folded(name)).any(|name| {
            own.len() > 1 && !name.is_empty() && (name.starts_with(own) || own.starts_with(&name))
        })
    };
    let mut alike = counted.iter().filter(|&&(column, count)| count > 0 && is_like(column));
    let best: Vec<usize> =
        counted.iter().filter(|&&(_, count)| count == most).map(|&(column, _)| column).collect();
    match (alike.next(), alike.next(), &best[..]) {
        (Some(&(column, _)), None, _) | (_, _, &[column]) => Ok(column),
        _ if most == 0 => Ok(likely),
        _ => {
            let name: Quoted = Quoted(of_logs.first().unwrap_or(&"case"));
            let cause: String = format!(
                "each of the columns {} could hold the ids; call the right one {name}",
                chooser.listed(&best)
            );
            Err(chooser.error(ErrorKind::Ambiguous, cause))
        }
    }
}
