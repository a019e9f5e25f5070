//! Tells whether a row of a table is an event, a step or a trace.

use std::ops::RangeInclusive;

use foldhash::HashSet;

use super::chooser::Chooser;
use super::vocabulary;
use crate::escape::Quoted;
use crate::names::folded;
use crate::parse::list;
use crate::setting::STEP_COLUMNS;
use crate::{Format, Role, value};

/// Each costs a pass over the file. With more, the role is ambiguous anyway.
const MOST_NAMESAKES: usize = 16;

/// Whether `cell` cannot be a count, as it is negative or has a fraction. Three digits may be thousands.
fn is_measured(cell: &str) -> bool {
    let has_fraction = |number: f64| number.fract() != 0.0 && cell.rfind('.') != cell.len().checked_sub(4);
    cell.parse().is_ok_and(|number: f64| number < 0.0 || has_fraction(number))
}

/// Takes the usual names away from columns that only happen to have them, such as a proposition called
/// `run` or `step`. `case` and `has_activity` are what the caller gave.
pub(super) fn dismiss_namesakes(chooser: &mut Chooser, case: Option<usize>, has_activity: bool) {
    let layout = chooser.layout;
    let has_activity =
        has_activity || !chooser.candidates(Role::Activity, |column| !chooser.is_boolean(column)).is_empty();
    // The first rows may all be of the traces 0 and 1, so the whole file has to show it.
    let is_two_valued = |chooser: &Chooser, column: usize| {
        chooser.is_boolean(column)
            && layout.all_rows(|row| row.cell(column).is_empty() || value::truth(row.cell(column)).is_some())
    };
    for column in chooser.among(vocabulary::LOOSE_CASE).take(MOST_NAMESAKES).collect::<Vec<usize>>() {
        let is_rival =
            |other: usize| other != column && !chooser.is_boolean(other) && !layout.is_distinct(other);
        let has_rival = case.is_some() || !chooser.candidates(Role::Case, is_rival).is_empty();
        let cells: Vec<&str> = layout.column(column).collect();
        let is_scattered = cells.chunk_by(PartialEq::eq).count() > 2;
        let is_namesake = match chooser.folded[column].as_str() {
            "case" | "trace" => has_rival && is_scattered,
            _ => has_rival || is_scattered && !has_activity,
        };
        if is_namesake && is_two_valued(chooser, column) {
            chooser.folded[column].clear();
        }
    }
    let Some(case) = case.or_else(|| chooser.candidates(Role::Case, |_| true).first().copied()) else {
        return;
    };
    let is_suspect = |name: &str| name == "class" || vocabulary::is_usual(Role::Timestamp, name);
    let suspects = chooser.free().filter(|&column| is_suspect(&chooser.folded[column]));
    for column in suspects.take(MOST_NAMESAKES).collect::<Vec<usize>>() {
        let name = chooser.folded[column].as_str();
        let repeats = || {
            let mut seen = HashSet::default();
            !layout.preview.iter().all(|row| seen.insert((row.cell(case), row.cell(column))))
        };
        let is_namesake = match name {
            "t" if !has_activity => is_two_valued(chooser, column),
            // It is as likely a place that was measured.
            "position" => {
                repeats() || layout.column(column).any(is_measured) || is_two_valued(chooser, column)
            }
            "class" => !has_activity && chooser.is_boolean(column) && !layout.is_constant_in(case, column),
            // Events may well share a time, but not a step.
            _ => {
                (!has_activity || vocabulary::STEP.contains(&name))
                    && repeats()
                    && is_two_valued(chooser, column)
            }
        };
        if is_namesake {
            chooser.folded[column].clear();
        }
    }
}

/// A log that was grouped by case keeps the name `activity` for its lists of events, which are sequences.
pub(super) fn rename_grouped(chooser: &mut Chooser, case: Option<usize>) {
    let layout = chooser.layout;
    let case: Option<usize> = case.or_else(|| chooser.candidates(Role::Case, |_| true).first().copied());
    let holds_lists = |column: usize| {
        chooser.always(column, |cell| list::inside(cell).is_some())
            && layout.column(column).any(|cell| cell.contains([',', '\'', '"', ' ']))
    };
    if let [column] = chooser.candidates(Role::Activity, |_| true)[..]
        && holds_lists(column)
        && case.is_none_or(|case| layout.is_distinct(case))
    {
        vocabulary::tiers(Role::Sequence)[0][0].clone_into(&mut chooser.folded[column]);
    }
}

/// Whether a table of steps with no column for the case is plainly one run: it has nothing but signals, and either
/// a time that never repeats or, with `has_class`, a class of its own.
pub(super) fn is_one_run(
    chooser: &Chooser,
    is_attribute: impl Fn(usize) -> bool,
    time: Option<usize>,
    has_class: bool,
) -> bool {
    let layout = chooser.layout;
    let time: Option<usize> = time.or_else(|| chooser.candidates(Role::Timestamp, |_| true).first().copied());
    let is_signal =
        |column: usize| chooser.is_boolean(column) || is_attribute(column) || layout.name(column).is_empty();
    let is_wide = || {
        numbered_run(chooser).is_some()
            && chooser.names.iter().any(|name| vocabulary::is_usual(Role::Label, &folded(name)))
    };
    layout.has_header()
        && chooser.free().all(|column| Some(column) == time || is_signal(column))
        && time.map_or_else(|| has_class && !is_wide(), |time| layout.is_distinct(time))
}

/// `has_attributes`: columns were named as attributes, which may be all that a step has.
pub(super) fn format(chooser: &Chooser, case: Option<usize>, has_attributes: bool) -> Format {
    let layout = chooser.layout;
    let usual = |role| chooser.candidates(role, |column| !chooser.is_boolean(column)).first().copied();
    let case = case.or_else(|| chooser.candidates(Role::Case, |_| true).first().copied());
    // A Boolean around the records, such as `timed_out`, does not make steps of events with a nested name.
    let has_events: bool = chooser.nested(Role::Activity).is_some();
    let is_own = |column: usize| !has_events || !layout.is_inherited(column);
    let is_proposition = |column: usize| {
        Some(column) != case
            && is_own(column)
            && !layout.name(column).is_empty()
            && chooser.is_boolean(column)
            && !vocabulary::is_usual(Role::Label, &chooser.folded[column])
            && !vocabulary::is_usual(Role::Timestamp, &chooser.folded[column])
    };
    let has_propositions = has_attributes || chooser.free().any(is_proposition);
    let is_one_row_each = case.is_none_or(|case| layout.is_distinct(case));
    // Steps in columns of their own may have spaces in their names.
    let by_content = layout
        .sequence_column()
        .filter(|&column| {
            !chooser.is_boolean(column) && !vocabulary::is_usual(Role::Timestamp, &chooser.folded[column])
        })
        .filter(|column| numbered_run(chooser).is_none_or(|run| !run.contains(column)));
    match (usual(Role::Activity), usual(Role::Sequence)) {
        (Some(_), _) if case.is_some() => Format::EventCsv,
        (_, Some(sequence)) if Some(sequence) != case => Format::SequenceCsv,
        (Some(_), _) => Format::EventCsv,
        (_, Some(column)) if by_content == Some(column) => Format::SequenceCsv,
        _ if is_one_row_each && by_content.is_some() => Format::SequenceCsv,
        _ if has_propositions => Format::StepCsv,
        (_, Some(_)) if chooser.free().filter(|&column| !chooser.is_boolean(column)).count() == 1 => {
            Format::SequenceCsv
        }
        _ => Format::EventCsv,
    }
}

/// The longest run of neighbouring columns that differ only in a number, such as `m1`, `m2`, `m3`.
pub(super) fn numbered_run(chooser: &Chooser) -> Option<RangeInclusive<usize>> {
    let stem = |column: usize| {
        let name = chooser.layout.name(column);
        name.contains(|c: char| c.is_ascii_digit()).then(|| name.replace(|c: char| c.is_ascii_digit(), ""))
    };
    let stems: Vec<(usize, Option<String>)> =
        (0..chooser.names.len()).map(|column| (column, stem(column))).collect();
    let runs = stems.chunk_by(|a, b| a.1.is_some() && a.1 == b.1).filter(|run| run.len() > 1);
    runs.max_by_key(|run| run.len()).map(|run| run[0].0..=run[run.len() - 1].0)
}

/// How to read the table as one with a trace a row and a step a column.
pub(super) fn wide_advice(chooser: &Chooser) -> String {
    let ends = numbered_run(chooser).map_or_else(
        || "FIRST..LAST".to_owned(),
        |run| Quoted(&format!("{}..{}", chooser.names[*run.start()], chooser.names[*run.end()])).to_string(),
    );
    format!("if each column is a step, use {STEP_COLUMNS} {ends}")
}
