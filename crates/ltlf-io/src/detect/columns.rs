//! Decides what each column of a table is for.

use std::ops::RangeInclusive;

use foldhash::HashSet;

use super::chooser::Chooser;
use super::clock::{self, Clock};
use super::layout::Layout;
use super::{kind, label, vocabulary};
use crate::assemble::labels;
use crate::assemble::part::Context;
use crate::error::{ErrorKind, Result};
use crate::escape::{Quoted, listed};
use crate::options::{Choice, Options};
use crate::setting::{
    ACTIVITY, ATTRIBUTE, CASE, CLASSIFIER, FORMAT, IGNORE, LIFECYCLE, SEQUENCE, STEP_COLUMNS,
};
use crate::{Format, Role, attributes};

/// What a row holds, with the columns that hold it.
#[derive(Debug)]
pub(crate) enum Kind {
    Event {
        activity: Vec<usize>,
        lifecycle: Option<usize>,
    },
    /// `if_one_each` is the cause for refusing the table if no trace has a second row.
    Step {
        propositions: Vec<usize>,
        if_one_each: Option<String>,
    },
    Sequence(usize),
    Steps(RangeInclusive<usize>),
}

#[derive(Debug)]
pub(crate) struct Columns {
    pub(crate) kind: Kind,
    pub(crate) format: Format,
    pub(crate) names: Vec<String>,
    /// Only a row that is a whole trace may have none.
    pub(crate) case: Option<usize>,
    pub(crate) label: Option<usize>,
    pub(crate) clock: Clock,
    /// The place of each among the requests, and its column.
    pub(crate) attributes: Vec<(usize, usize)>,
    /// The number of cells that a row needs.
    pub(crate) needed: usize,
}

pub(crate) fn choose(layout: &Layout, format: Format, context: &mut Context) -> Result<Columns> {
    let options = context.options;
    let mut chooser = Chooser::new(layout)?;
    let ignored: Vec<usize> =
        options.ignored.iter().map(|name| chooser.named(IGNORE, name)).collect::<Result<_>>()?;
    let mut given = |role: Role, choice: &Choice| {
        choice.name().map(|name| chooser.named(role.setting(), name)).transpose()
    };
    let (mut case, activity) = (given(Role::Case, &options.case)?, given(Role::Activity, &options.activity)?);
    let (sequence, label) = (given(Role::Sequence, &options.sequence)?, given(Role::Label, &options.label)?);
    let timestamp = given(Role::Timestamp, &options.timestamp)?;
    let activity = options
        .classifier
        .as_deref()
        .map_or(Ok(Vec::from_iter(activity)), |names| classifier(&mut chooser, names))?;
    let steps = options.step_columns.as_ref().map(|ends| step_columns(&mut chooser, ends)).transpose()?;
    let attributes = attribute_columns(&mut chooser, options, label)?;
    if case.is_none() && options.case_pattern.is_some() {
        case = chooser
            .only(CASE, chooser.among(vocabulary::MESSAGE).collect())?
            .map(|column| chooser.take(column));
    }
    kind::dismiss_namesakes(&mut chooser, case, !activity.is_empty());
    let format = match format {
        Format::Csv if !activity.is_empty() => Format::EventCsv,
        Format::Csv if sequence.is_some() => Format::SequenceCsv,
        Format::Csv if steps.is_some() => Format::WideCsv,
        Format::Csv => kind::format(&chooser, case, !attributes.is_empty()),
        known => known,
    };
    options.check_columns_apply(format)?;
    let label = if options.label == Choice::Detect {
        label::usual(&mut chooser, format, sequence, case, context)?
    } else {
        label
    };
    let mut clock = Clock::default();
    let kind = match (format, steps) {
        (Format::WideCsv, Some(steps)) => Kind::Steps(steps),
        (Format::WideCsv, None) => {
            return Err(chooser.error(ErrorKind::Ambiguous, kind::wide_advice(&chooser)));
        }
        (Format::SequenceCsv, _) => Kind::Sequence(required(&mut chooser, Role::Sequence, sequence)?),
        _ => {
            case = Some(required(&mut chooser, Role::Case, case)?);
            let event =
                (format == Format::EventCsv).then(|| event(&mut chooser, activity, options)).transpose()?;
            if options.timestamp != Choice::Unused {
                clock = clock::choose(&mut chooser, timestamp)?;
            }
            event.map_or_else(|| step(&mut chooser, &attributes, context), Ok)?
        }
    };
    let case = if case.is_some() { case } else { optional_case(&mut chooser, &kind)? };
    let mut roles: Vec<(Role, usize)> = Vec::from_iter(case.map(|column| (Role::Case, column)));
    match &kind {
        Kind::Event { activity, lifecycle } => {
            roles.extend(activity.iter().map(|&column| (Role::Activity, column)));
            roles.extend(
                lifecycle.filter(|_| !options.lifecycle.is_empty()).map(|column| (Role::Lifecycle, column)),
            );
        }
        Kind::Sequence(column) => roles.push((Role::Sequence, *column)),
        Kind::Step { .. } | Kind::Steps(_) => {}
    }
    roles.extend(clock.columns().map(|column| (Role::Timestamp, column)));
    roles.extend(label.map(|column| (Role::Label, column)));
    roles.extend(attributes.iter().map(|&(_, column)| (Role::Attribute, column)));
    context.columns = roles.iter().map(|&(role, column)| (role, chooser.names[column].clone())).collect();
    if label.is_none() && context.detects_label() {
        context.notes.extend(labels::candidates_note(label::candidates(&chooser, case)));
    }
    let needed = needed_cells(layout, &kind, &roles, &ignored, context);
    Ok(Columns { kind, format, names: chooser.names, case, label, clock, attributes, needed })
}

fn classifier(chooser: &mut Chooser, names: &str) -> Result<Vec<usize>> {
    if !chooser.called(names).is_empty() {
        return Ok(vec![chooser.named(CLASSIFIER, names)?]);
    }
    crate::names::of_classifier(names).into_iter().map(|name| chooser.named(CLASSIFIER, name)).collect()
}

fn step_columns(chooser: &mut Chooser, [first, last]: &[String; 2]) -> Result<RangeInclusive<usize>> {
    let steps = chooser.find(STEP_COLUMNS, first)?..=chooser.find(STEP_COLUMNS, last)?;
    if steps.is_empty() {
        let cause = format!("{STEP_COLUMNS}: {} comes after {}", Quoted(first), Quoted(last));
        return Err(chooser.error(ErrorKind::Options, cause));
    }
    if let Some(taken) = steps.clone().find(|&column| !chooser.is_free(column)) {
        let cause =
            format!("{STEP_COLUMNS}: {} is among them, and has another use", Quoted(&chooser.names[taken]));
        return Err(chooser.error(ErrorKind::Options, cause));
    }
    steps.clone().for_each(|column| _ = chooser.take(column));
    Ok(steps)
}

/// An attribute may be the activity or the time as well, but its name alone makes it nothing else.
fn attribute_columns(
    chooser: &mut Chooser,
    options: &Options,
    label: Option<usize>,
) -> Result<Vec<(usize, usize)>> {
    let mut columns = Vec::new();
    for (place, request) in attributes::requests(options).into_iter().enumerate() {
        let column = match request.is_required {
            true => Some(chooser.find(ATTRIBUTE, request.name)?),
            false => chooser.only(ATTRIBUTE, chooser.called(request.name))?,
        };
        if request.is_required && column == label {
            let cause =
                format!("{ATTRIBUTE}: {} is the label, which would explain itself", Quoted(request.name));
            return Err(chooser.error(ErrorKind::Options, cause));
        }
        columns.extend(column.map(|column| (place, column)));
    }
    for &(_, column) in &columns {
        let name = &mut chooser.folded[column];
        if vocabulary::is_usual(Role::Label, name) || matches!(name.as_str(), "position" | "t") {
            name.clear();
        }
    }
    Ok(columns)
}

fn required(chooser: &mut Chooser, role: Role, given: Option<usize>) -> Result<usize> {
    let found = if given.is_some() { given } else { chooser.usual(role, |_| true)? };
    let by_content = || {
        chooser.layout.sequence_column().filter(|&column| role == Role::Sequence && chooser.is_free(column))
    };
    let column = found.or_else(by_content).ok_or_else(|| {
        let mut hint = match role {
            Role::Case => format!(
                " (and the events with {ACTIVITY}), or use {FORMAT} sequences if each line is a trace"
            ),
            Role::Activity => format!(
                ", or with {SEQUENCE} if a cell holds a whole trace, or name signals with {ATTRIBUTE}"
            ),
            _ => String::new(),
        };
        if role == Role::Activity || kind::numbered_run(chooser).is_some() {
            hint += &format!("; {}", kind::wide_advice(chooser));
        }
        let (names, setting) = (listed(&chooser.names), role.setting());
        let cause =
            format!("cannot tell which of the columns {names} is the {role}; name it with {setting}{hint}");
        chooser.error(ErrorKind::Ambiguous, cause)
    })?;
    Ok(chooser.take(column))
}

/// Failing a usual name, the one other column is the id if its values all differ.
fn optional_case(chooser: &mut Chooser, kind: &Kind) -> Result<Option<usize>> {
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

fn event(chooser: &mut Chooser, mut activity: Vec<usize>, options: &Options) -> Result<Kind> {
    if activity.is_empty() {
        activity.push(required(chooser, Role::Activity, None)?);
    }
    // It may be one of the classifier's columns.
    let has_transitions = |column: usize| chooser.layout.mostly(column, vocabulary::is_transition);
    let tiers = vocabulary::tiers(Role::Lifecycle).iter().enumerate();
    let lifecycle = tiers.into_iter().find_map(|(tier, names)| {
        (0..chooser.names.len()).find(|&column| {
            names.contains(&&*chooser.folded[column]) && (tier == 0 || has_transitions(column))
        })
    });
    if lifecycle.is_none() && !options.lifecycle.is_empty() {
        let cause = format!(
            "{LIFECYCLE}: there is no column \"lifecycle\"; the columns are {}",
            listed(&chooser.names)
        );
        return Err(chooser.error(ErrorKind::NotFound, cause));
    }
    lifecycle.map(|column| chooser.take(column));
    Ok(Kind::Event { activity, lifecycle })
}

fn step(chooser: &mut Chooser, attributes: &[(usize, usize)], context: &mut Context) -> Result<Kind> {
    let (options, layout) = (context.options, chooser.layout);
    let is_plain = |&column: &usize| {
        (!layout.has_header() || !layout.name(column).is_empty())
            && (attributes.iter().all(|attribute| attribute.1 != column)
                || options.propositions.contains(&chooser.names[column]))
    };
    let (propositions, others): (Vec<usize>, Vec<usize>) =
        chooser.free().filter(is_plain).partition(|&column| chooser.is_boolean(column));
    if !others.is_empty() {
        let names = chooser.listed(&others);
        context.notes.push(format!(
            "not propositions, since they do not hold 0 and 1 ({ATTRIBUTE} takes other values): {names}"
        ));
    }
    let mut seen = HashSet::default();
    if let Some(&twice) = propositions.iter().find(|&&column| !seen.insert(&chooser.names[column])) {
        let cause = format!("two columns are named {}", Quoted(&chooser.names[twice]));
        return Err(chooser.error(ErrorKind::Malformed, cause));
    }
    if propositions.is_empty() && attributes.is_empty() {
        return Err(
            chooser.error(ErrorKind::Malformed, "no column holds the 0 and 1 of a proposition".into())
        );
    }
    let is_doubtful = !others.is_empty()
        || kind::numbered_run(chooser).is_some()
        || options.case.name().is_none() && layout.preview.len() > 2;
    let if_one_each = (is_doubtful && options.format != Some(Format::StepCsv)).then(|| {
        format!(
            "each row has its own id, so that every trace would be one step; {}; else name the column of the \
             trace with {CASE}, or confirm with {FORMAT} step-csv",
            kind::wide_advice(chooser)
        )
    });
    propositions.iter().for_each(|&column| _ = chooser.take(column));
    Ok(Kind::Step { propositions, if_one_each })
}

/// A row that lacks a cell has most likely shifted the others. So it may lack only its last ones, and
/// only if something shows that: they are ignored, no row has them, or a date before them is in place.
fn needed_cells(
    layout: &Layout,
    kind: &Kind,
    roles: &[(Role, usize)],
    ignored: &[usize],
    context: &mut Context,
) -> usize {
    let last = roles.iter().copied().max_by_key(|&(_, column)| column);
    let used = last.map_or(0, |(_, column)| column + 1);
    let used = match kind {
        // A short trace needs no empty cells.
        Kind::Steps(steps) if used <= *steps.start() => return *steps.start(),
        Kind::Step { propositions, .. } => used.max(propositions.last().map_or(0, |last| last + 1)),
        _ => used,
    };
    if last.is_some_and(|(role, column)| {
        role == Role::Timestamp && column + 1 == used && layout.holds_dates(column)
    }) {
        return used;
    }
    let is_expected = |column: &usize| {
        !ignored.contains(column) && (!layout.has_header() || !layout.name(*column).is_empty())
    };
    let expected = (0..layout.width()).rfind(is_expected).map_or(0, |column| column + 1);
    let longest = layout.preview.iter().map(|row| row.len()).max().unwrap_or(0);
    if (used..expected).contains(&longest) {
        context.notes.push(format!("the rows end before the column {}", Quoted(layout.name(longest))));
    }
    used.max(expected.min(longest))
}
