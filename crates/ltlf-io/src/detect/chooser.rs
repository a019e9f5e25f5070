//! Finds the columns of a table by the names that the caller gives or that are usual.

use super::layout::Layout;
use super::vocabulary;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, listed};
use crate::names::{self, folded, leaf, tidy};
use crate::setting::Setting;
use crate::{Role, limits, value};

/// Hands out each column at most once.
pub(super) struct Chooser<'a> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) names: Vec<String>,
    /// The names as they are compared with the usual ones. It is empty for a column that gets no role
    /// by its name.
    pub(super) folded: Vec<String>,
    /// The names as they are compared with those that the caller gives.
    spelled: Vec<String>,
    is_taken: Vec<bool>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(layout: &'a Layout) -> Result<Self> {
        limits::COLUMNS.check_at(layout.width(), layout.start)?;
        let name = |column: usize| match layout.name(column) {
            "" => (column + 1).to_string(),
            name => tidy(name).into_owned(),
        };
        let names: Vec<_> = (0..layout.width()).map(name).collect();
        let spelled: Vec<String> = names.iter().map(|name| folded(name)).collect();
        let mut chooser: Self =
            Self { layout, folded: spelled.clone(), spelled, is_taken: vec![false; names.len()], names };
        chooser.prefer_own_time();
        if let Some((trace, name, start)) = vocabulary::span(&chooser.spelled) {
            let has_case: bool = chooser
                .candidates(Role::Case, |column| column != trace)
                .iter()
                .any(|&column| chooser.spelled[column].starts_with("case"));
            let roles = [
                (Role::Case, (!has_case).then_some(trace)),
                (Role::Activity, Some(name)),
                (Role::Timestamp, start),
            ];
            for (role, column) in roles.into_iter().filter_map(|(role, column)| Some((role, column?))) {
                vocabulary::tiers(role)[0][0].clone_into(&mut chooser.folded[column]);
            }
        }
        Ok(chooser)
    }

    /// The time of a record around the events, however it is called, must not hide theirs.
    fn prefer_own_time(&mut self) {
        let (around, own): (Vec<usize>, Vec<usize>) =
            self.free().partition(|&column| self.layout.is_inherited(column));
        let tier = |name: &str| vocabulary::tier(Role::Timestamp, name);
        if around.iter().all(|&column| tier(&self.folded[column]).is_none()) {
            return;
        }
        let times = own.into_iter().filter_map(|column| Some((tier(&leaf(&self.names[column]))?, column)));
        let Some((best, column)) = times.min() else { return };
        self.folded[column] = leaf(&self.names[column]);
        for column in around {
            if tier(&self.folded[column]).is_some_and(|tier| tier <= best) {
                self.folded[column].clear();
            }
        }
    }

    pub(super) fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.names.len()).filter(|&column| !self.is_taken[column])
    }

    pub(super) fn is_free(&self, column: usize) -> bool {
        !self.is_taken[column]
    }

    pub(super) fn take(&mut self, column: usize) -> usize {
        self.is_taken[column] = true;
        column
    }

    pub(super) fn error(&self, kind: ErrorKind, cause: String) -> ReadError {
        ReadError::new(kind, cause).at(self.layout.header.as_ref().map_or(self.layout.start, |row| row.start))
    }

    pub(super) fn listed(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| &self.names[column]))
    }

    /// The only one of `columns`, if any.
    pub(super) fn only(&self, setting: Setting, columns: Vec<usize>) -> Result<Option<usize>> {
        if columns.len() > 1 {
            let names = self.listed(&columns);
            let cause = format!(
                "several columns could be meant: {names}; give {setting} the name or the number of one"
            );
            return Err(self.error(ErrorKind::Ambiguous, cause));
        }
        Ok(columns.first().copied())
    }

    /// The columns called `name`: exactly, or else but for letter case, punctuation and pm4py's `case:`.
    pub(super) fn called(&self, name: &str) -> Vec<usize> {
        let equal = |names: &[String], name: &str| -> Vec<usize> {
            (0..names.len()).filter(|&at| !name.is_empty() && names[at] == name).collect()
        };
        let name = tidy(name);
        let attempts: [&dyn Fn() -> Vec<usize>; 4] = [
            &|| equal(&self.names, &name),
            &|| equal(&self.spelled, &folded(&name)),
            &|| equal(&self.names, &format!("case:{name}")),
            &|| equal(&self.names, name.strip_prefix("case:").unwrap_or_default()),
        ];
        attempts.iter().map(|attempt| attempt()).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The column that the caller gave `setting`, by name or by number. It is not taken.
    pub(super) fn find(&self, setting: Setting, name: &str) -> Result<usize> {
        let mut columns = self.called(name);
        if columns.is_empty() {
            columns.extend(
                name.parse::<usize>().ok().filter(|n| (1..=self.names.len()).contains(n)).map(|n| n - 1),
            );
        }
        self.only(setting, columns)?.ok_or_else(|| {
            let cause = format!(
                "{setting}: there is no column {}; the columns are {}",
                Quoted(name),
                listed(&self.names)
            );
            self.error(ErrorKind::NotFound, cause)
        })
    }

    pub(super) fn named(&mut self, setting: Setting, name: &str) -> Result<usize> {
        self.find(setting, name).map(|column| self.take(column))
    }

    /// The column called `name`, or else those that it lists, as in `A+B`.
    pub(super) fn several(&mut self, setting: Setting, name: &str) -> Result<Vec<usize>> {
        let parts: Vec<&str> = names::of_classifier(name);
        let is_list: bool = self.called(name).is_empty()
            && (name.contains('+') || parts.iter().all(|part| self.find(setting, part).is_ok()));
        if is_list { parts } else { vec![name] }.into_iter().map(|part| self.named(setting, part)).collect()
    }

    /// The free columns whose names have one of `words`.
    pub(super) fn with_word(&self, words: &[&str]) -> impl Iterator<Item = usize> {
        self.free()
            .filter(|&column| names::words(&self.names[column]).iter().any(|word| words.contains(&&**word)))
    }

    /// The free columns that have one of `names`, which are folded.
    pub(super) fn among(&self, names: &[&str]) -> impl Iterator<Item = usize> + Clone {
        self.free().filter(move |&column| names.contains(&&*self.folded[column]))
    }

    /// The free columns with a name from the first of the role's tiers that has any.
    pub(super) fn candidates(&self, role: Role, fits: impl Fn(usize) -> bool) -> Vec<usize> {
        let in_tier =
            |tier: &&[&str]| -> Vec<usize> { self.among(tier).filter(|&column| fits(column)).collect() };
        vocabulary::tiers(role).iter().map(in_tier).find(|found| !found.is_empty()).unwrap_or_default()
    }

    pub(super) fn usual(&mut self, role: Role, fits: impl Fn(usize) -> bool) -> Result<Option<usize>> {
        Ok(self.only(role.setting(), self.candidates(role, fits))?.map(|column| self.take(column)))
    }

    /// The one free column such as `context.trace_id`, whose last part has a usual name. An `id` may be anything's.
    pub(super) fn nested(&self, role: Role) -> Option<usize> {
        let is_usual = |name: String| name != "id" && vocabulary::is_usual(role, &name);
        let mut found = self
            .free()
            .filter(|&column| self.names[column].contains('.') && is_usual(leaf(&self.names[column])));
        found.next().filter(|_| found.next().is_none())
    }

    /// Whether the preview has a cell in `column` in every row, and each `fits`.
    pub(super) fn always(&self, column: usize, fits: impl Fn(&str) -> bool) -> bool {
        self.layout.preview.iter().all(|row| fits(row.cell(column)))
    }

    /// Whether most of the column is 0 or 1, so that its other values are slips.
    pub(super) fn is_boolean(&self, column: usize) -> bool {
        let cells = self.layout.column(column);
        2 * cells.clone().filter(|cell| value::truth(cell).is_some()).count() > cells.count()
    }
}
