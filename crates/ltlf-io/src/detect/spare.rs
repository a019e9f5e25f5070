//! Looks among the columns that have no role for those that would change the traces: a time under another name, an
//! order that breaks ties, a count of traces, the user of a session. What is plain is taken, and the rest is said.

use foldhash::HashSet;

use super::chooser::Chooser;
use super::clock::Clock;
use super::vocabulary;
use crate::names::{folded, words};
use crate::setting::{COUNT, IGNORE, TIMESTAMP};
use crate::{Role, number, time};

fn has_name_of_time(chooser: &Chooser, column: usize) -> bool {
    let is_time = |word: &String| word.contains("time") && word != "times" || word.starts_with("date");
    let words: Vec<String> = words(&chooser.names[column]);
    words.iter().any(is_time) || words.iter().any(|word| vocabulary::TIME_WORDS.contains(&&**word))
}

/// The free columns that have the name and the values of a time.
fn times<'a>(chooser: &'a Chooser) -> impl Iterator<Item = usize> + 'a {
    chooser.free().filter(|&column| {
        has_name_of_time(chooser, column)
            && !chooser.is_boolean(column)
            && chooser.layout.mostly(column, time::is_sortable)
    })
}

/// The one time that counts from 1970. A smaller number, as under `response_time`, may be a measurement.
pub(super) fn epoch(chooser: &Chooser) -> Option<usize> {
    let mut found = times(chooser).filter(|&column| chooser.always(column, time::is_epoch));
    found.next().filter(|_| found.next().is_none())
}

/// What to say of a table that has no clock, if it may have one after all. An attribute has its use.
pub(super) fn time_note(chooser: &Chooser, case: &[usize], attributes: &[(usize, usize)]) -> Option<String> {
    let epochs = chooser.free().filter(|&column| chooser.layout.mostly(column, time::is_epoch));
    let is_ordinal = |column: usize| {
        counts(chooser, column) && !chooser.is_boolean(column) && varies(chooser, case, column)
    };
    let worded = chooser.with_word(vocabulary::ORDINAL_WORDS).filter(|&column| is_ordinal(column));
    let ordinals = chooser.candidates(Role::TieBreak, is_ordinal).into_iter().chain(worded);
    let mut columns: Vec<usize> = times(chooser).chain(epochs).chain(ordinals).collect();
    columns.retain(|column| attributes.iter().all(|attribute| attribute.1 != *column));
    columns.sort_unstable();
    columns.dedup();
    (!columns.is_empty()).then(|| {
        format!("steps are in the order of the file; {TIMESTAMP} could name {}", chooser.listed(&columns))
    })
}

fn varies(chooser: &Chooser, case: &[usize], column: usize) -> bool {
    case.first().is_none_or(|&case| !chooser.layout.is_constant_in(case, column))
}

fn counts(chooser: &Chooser, column: usize) -> bool {
    chooser.always(column, |cell| number::count(cell).is_some())
}

/// The column that plainly breaks the ties of `clock`, and the names of others that might.
pub(super) fn tie_break(
    chooser: &mut Chooser,
    case: &[usize],
    clock: Clock,
    has_activity: bool,
) -> (Option<usize>, Vec<String>) {
    let tells_apart = |column: usize| {
        let mut seen: HashSet<Vec<&str>> = HashSet::default();
        let columns = case.iter().copied().chain(clock.columns()).chain([column]);
        let is_proposition: bool = !has_activity && chooser.is_boolean(column);
        !is_proposition
            && chooser
                .layout
                .preview
                .iter()
                .all(|row| seen.insert(columns.clone().map(|column| row.cell(column)).collect()))
    };
    if let [column] =
        chooser.candidates(Role::TieBreak, |column| counts(chooser, column) && tells_apart(column))[..]
    {
        return (Some(chooser.take(column)), Vec::new());
    }
    let named: HashSet<usize> = chooser
        .with_word(vocabulary::ORDINAL_WORDS)
        .chain(chooser.with_word(vocabulary::SERIAL_WORDS))
        .chain(times(chooser))
        .collect();
    let may_order = |&column: &usize| {
        (named.contains(&column) || vocabulary::is_usual(Role::TieBreak, &chooser.folded[column]))
            && chooser.always(column, time::is_sortable)
            && varies(chooser, case, column)
    };
    (None, chooser.free().filter(may_order).map(|column| chooser.names[column].clone()).collect())
}

/// The column that counts the traces of each row or `case`, which is plain in a table of variants. Elsewhere it may
/// count the events, or anything else. If a row is not a whole trace, only a usual name is worth a note.
pub(super) fn count(
    chooser: &mut Chooser,
    case: &[usize],
    is_whole: bool,
    notes: &mut Vec<String>,
) -> Option<usize> {
    let is_variant = |name: &String| folded(name).starts_with("variant");
    let has_cases: bool = chooser
        .names
        .iter()
        .any(|name| vocabulary::tier(Role::Case, &folded(name)).is_some_and(|tier| tier < 2));
    let has_variants: bool = match is_whole {
        // The variant of an experiment has many rows.
        true => {
            !has_cases
                && chooser
                    .names
                    .iter()
                    .position(is_variant)
                    .is_some_and(|column| chooser.layout.is_distinct(column))
        }
        false => case.iter().any(|&column| is_variant(&chooser.names[column])),
    };
    let fits = |column: usize| {
        counts(chooser, column)
            && (is_whole || case.first().is_some_and(|&case| chooser.layout.is_constant_in(case, column)))
    };
    let mut columns: Vec<usize> = chooser.candidates(Role::Count, fits);
    if let ([column], true) = (&columns[..], has_variants) {
        notes.push(format!(
            "each variant is as many traces as {} says ({IGNORE} overrides)",
            chooser.listed(&columns)
        ));
        return Some(chooser.take(*column));
    }
    if columns.is_empty() && (is_whole || has_variants) {
        columns.extend(chooser.with_word(vocabulary::COUNT_WORDS).filter(|&column| fits(column)));
    }
    if !columns.is_empty() {
        notes.push(format!(
            "each trace counts once; if it stands for several, {COUNT} could name {}",
            chooser.listed(&columns)
        ));
    }
    // Counts that happen to differ are no ids.
    columns.into_iter().for_each(|column| _ = chooser.take(column));
    None
}

/// The column of users, if the `case` is a session, whose id may be unique only for one of them.
pub(super) fn owner(chooser: &Chooser, case: &[usize]) -> Option<usize> {
    let is_about = |column: usize, nouns: &[&str]| {
        let name: String = folded(&chooser.names[column]);
        let endings: [&str; 7] = ["id", "name", "number", "no", "nr", "key", "index"];
        let stem: Option<&str> = endings.iter().find_map(|ending| name.strip_suffix(ending));
        // `user_pseudo_id` tells users apart, and `user_agent` does not.
        nouns.iter().any(|noun| {
            stem.unwrap_or(&name).ends_with(noun) || stem.is_some_and(|stem| stem.starts_with(noun))
        })
    };
    let &[case] = case else { return None };
    is_about(case, vocabulary::SESSIONS)
        .then(|| chooser.free().find(|&column| is_about(column, vocabulary::OWNERS)))?
}
