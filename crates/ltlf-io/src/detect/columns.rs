//! Decides what each column of a table is for.

use std::ops::RangeInclusive;

use foldhash::HashSet;

use super::chooser::Chooser;
use super::clock::{self, Clock};
use super::layout::Layout;
use super::{case, kind, label, needed, spare, vocabulary};
use crate::assemble::labels;
use crate::assemble::part::Context;
use crate::error::{ErrorKind, Result};
use crate::escape::{Quoted, listed};
use crate::options::{Choice, Options};
use crate::setting::{
    ACTIVITY, ATTRIBUTE, CASE, CASE_PATTERN, CLASSIFIER, FORMAT, IGNORE, LIFECYCLE, SEQUENCE, STEP_COLUMNS,
    Setting,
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
    /// There are none where a row is a whole trace that has no id, or where the whole table is one trace.
    pub(crate) case: Vec<usize>,
    /// A column in which the rows of one case should agree.
    pub(crate) owner: Option<usize>,
    pub(crate) label: Option<usize>,
    pub(crate) clock: Clock,
    pub(crate) tie_break: Option<usize>,
    /// The names of the columns that might break ties, if none does.
    pub(crate) unused_orders: Vec<String>,
    pub(crate) count: Option<usize>,
    /// Whether an event is called by the template of its message.
    pub(crate) masks: bool,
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
    let mut several = |setting: Setting, names: Option<&str>| {
        names.map_or(Ok(Vec::new()), |names| chooser.several(setting, names))
    };
    let (mut case, mut activity): (Vec<usize>, Vec<usize>) =
        (several(CASE, options.case.name())?, several(CLASSIFIER, options.classifier.as_deref())?);
    let mut given = |role: Role, choice: &Choice| {
        choice.name().map(|name| chooser.named(role.setting(), name)).transpose()
    };
    activity.extend(given(Role::Activity, &options.activity)?);
    let (sequence, label) = (given(Role::Sequence, &options.sequence)?, given(Role::Label, &options.label)?);
    let timestamp = given(Role::Timestamp, &options.timestamp)?;
    let (mut tie_break, count) =
        (given(Role::TieBreak, &options.tie_break)?, given(Role::Count, &options.count)?);
    let steps = options.step_columns.as_ref().map(|ends| step_columns(&mut chooser, ends)).transpose()?;
    let attributes = attribute_columns(&mut chooser, options, label)?;
    case::use_message(&mut chooser, &mut case, &mut activity, options)?;
    kind::dismiss_namesakes(&mut chooser, case.first().copied(), !activity.is_empty());
    if matches!(format, Format::Csv | Format::SequenceCsv) && activity.is_empty() && sequence.is_none() {
        kind::rename_grouped(&mut chooser, case.first().copied());
    }
    let format = match format {
        Format::Csv if !activity.is_empty() => Format::EventCsv,
        Format::Csv if sequence.is_some() => Format::SequenceCsv,
        Format::Csv if steps.is_some() => Format::WideCsv,
        Format::Csv => kind::format(&chooser, case.first().copied(), !attributes.is_empty()),
        known => known,
    };
    options.check_columns_apply(format)?;
    let label = if options.label == Choice::Detect {
        label::usual(&mut chooser, format, sequence, case.first().copied(), context)?
    } else {
        label
    };
    let (mut clock, mut unused_orders): (Clock, Vec<String>) = Default::default();
    let kind = match (format, steps) {
        (Format::WideCsv, Some(steps)) => Kind::Steps(steps),
        (Format::WideCsv, None) => {
            return Err(chooser.error(ErrorKind::Ambiguous, kind::wide_advice(&chooser)));
        }
        (Format::SequenceCsv, _) => Kind::Sequence(required(&mut chooser, Role::Sequence, sequence)?),
        _ => {
            if case.is_empty() {
                case.extend(case::of_rows(&mut chooser, format, timestamp, &attributes, context)?);
            }
            let event =
                (format == Format::EventCsv).then(|| event(&mut chooser, activity, options)).transpose()?;
            if options.timestamp != Choice::Unused {
                clock = clock::choose(&mut chooser, timestamp)?;
            }
            match (clock.is_absent(), tie_break.is_some() || context.is_stream) {
                (true, false) if options.timestamp == Choice::Detect => {
                    context.notes.extend(spare::time_note(&chooser, &case, &attributes));
                }
                (false, false) => {
                    (tie_break, unused_orders) = spare::tie_break(&mut chooser, &case, clock, event.is_some())
                }
                _ => {}
            }
            event.map_or_else(|| step(&mut chooser, &attributes, context), Ok)?
        }
    };
    let is_whole: bool = matches!(kind, Kind::Sequence(_) | Kind::Steps(_));
    let count: Option<usize> = count.or_else(|| {
        (!context.is_stream).then(|| spare::count(&mut chooser, &case, is_whole, &mut context.notes))?
    });
    if case.is_empty() && is_whole {
        case.extend(case::optional(&mut chooser, &kind)?);
    }
    if label.is_none() && context.detects_label() {
        context.notes.extend(labels::candidates_note(label::candidates(&chooser, case.first().copied())));
    }
    let (owner, masks): (Option<usize>, bool) = (spare::owner(&chooser, &case), options.mask);
    let names: Vec<String> = chooser.names;
    let mut columns: Columns = Columns {
        kind,
        format,
        names,
        case,
        owner,
        label,
        clock,
        tie_break,
        unused_orders,
        count,
        masks,
        attributes,
        needed: 0,
    };
    let roles: Vec<(Role, usize)> = columns.roles(options);
    context.columns = roles.iter().map(|&(role, column)| (role, columns.names[column].clone())).collect();
    columns.needed = needed::cells(layout, &columns.kind, &roles, &ignored, context);
    Ok(columns)
}

impl Columns {
    fn roles(&self, options: &Options) -> Vec<(Role, usize)> {
        let mut roles: Vec<(Role, usize)> = self.case.iter().map(|&column| (Role::Case, column)).collect();
        match &self.kind {
            Kind::Event { activity, lifecycle } => {
                roles.extend(activity.iter().map(|&column| (Role::Activity, column)));
                roles.extend(
                    lifecycle
                        .filter(|_| !options.lifecycle.is_empty())
                        .map(|column| (Role::Lifecycle, column)),
                );
            }
            Kind::Sequence(column) => roles.push((Role::Sequence, *column)),
            Kind::Step { .. } | Kind::Steps(_) => {}
        }
        roles.extend(self.clock.columns().map(|column| (Role::Timestamp, column)));
        let others = [(Role::TieBreak, self.tie_break), (Role::Count, self.count), (Role::Label, self.label)];
        roles.extend(others.into_iter().filter_map(|(role, column)| Some((role, column?))));
        roles.extend(self.attributes.iter().map(|&(_, column)| (Role::Attribute, column)));
        roles
    }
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

pub(super) fn required(chooser: &mut Chooser, role: Role, given: Option<usize>) -> Result<usize> {
    let found = if given.is_some() { given } else { chooser.usual(role, |_| true)? };
    let by_content = || {
        chooser.layout.sequence_column().filter(|&column| role == Role::Sequence && chooser.is_free(column))
    };
    let column = found.or_else(by_content).or_else(|| chooser.nested(role)).ok_or_else(|| {
        let mut hint = match role {
            Role::Case
                if chooser.layout.has_records() || chooser.among(vocabulary::MESSAGE).next().is_some() =>
            {
                format!(", or find the ids within a text with {CASE_PATTERN}")
            }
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
