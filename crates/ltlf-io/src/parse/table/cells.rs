//! What the cells of one row say: its cases, its event, and the values of its propositions.

use std::borrow::Cow;

use regex_lite::Regex;

use super::rows::Row;
use crate::detect::columns::Columns;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Printable, Quoted};
use crate::options::Options;
use crate::setting::Setting;
use crate::setting::{CASE, CASE_PATTERN, IGNORE};
use crate::{lines, mask, names, value};

/// The regular expression that `setting` was given.
pub(crate) fn compiled(setting: Setting, pattern: &str) -> Result<Regex> {
    Regex::new(pattern).map_err(|error| {
        ReadError::new(ErrorKind::Options, format!("{setting}: {}", Printable(&error.to_string())))
    })
}

/// The id that `row` has in the columns `case`.
#[inline(always)]
pub(crate) fn id<'a>(row: &'a Row, case: &[usize]) -> Cow<'a, str> {
    match *case {
        [column] => row.cell(column).into(),
        _ if case.iter().all(|&column| row.cell(column).is_empty()) => "".into(),
        _ => names::joint_id(case.iter().map(|&column| row.cell(column))).into(),
    }
}

/// Finds the ids of the cases that a row belongs to.
pub(crate) struct CaseFinder {
    /// The first column of the case.
    pub(super) column: usize,
    pattern: Option<Regex>,
}

impl CaseFinder {
    pub(crate) fn new(columns: &Columns, options: &Options) -> Result<Self> {
        let pattern: Option<Regex> =
            options.case_pattern.as_deref().map(|pattern| compiled(CASE_PATTERN, pattern)).transpose()?;
        if pattern.is_some() && columns.case.len() != 1 {
            return Err(ReadError::new(
                ErrorKind::Options,
                format!("{CASE_PATTERN} looks in one column, which {CASE} names"),
            ));
        }
        Ok(Self { column: columns.case.first().copied().unwrap_or(0), pattern })
    }

    /// The one id of `row`, unless a pattern finds its ids.
    #[inline(always)]
    pub(crate) fn whole<'a>(&self, row: &'a Row, columns: &Columns) -> Result<Option<Cow<'a, str>>> {
        match id(row, &columns.case) {
            _ if self.pattern.is_some() => Ok(None),
            id if id.is_empty() && !columns.case.is_empty() => Err(columns.nothing_under(
                row,
                self.column,
                &format!("; {CASE_PATTERN} '.+' leaves such rows out"),
            )),
            id => Ok(Some(id)),
        }
    }

    /// The ids that the pattern finds in `row`. One may come twice.
    pub(crate) fn matches<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        let found = (self.pattern.iter().flat_map(|pattern| pattern.captures_iter(row.cell(self.column))))
            .filter_map(|groups| groups.iter().skip(1).flatten().next().or(groups.get(0)));
        found.map(|id| lines::trim(id.as_str())).filter(|id| !id.is_empty())
    }
}

impl Columns {
    /// The name of the event in the columns `activity`.
    #[inline(always)]
    pub(crate) fn event<'a>(&self, row: &'a Row, activity: &[usize]) -> Result<Cow<'a, str>> {
        match *activity {
            [column]
                if let name = row.cell(column)
                    && !name.is_empty() =>
            {
                Ok(if self.masks { mask::template(name).into() } else { name.into() })
            }
            _ if activity.iter().all(|&column| row.cell(column).is_empty()) => {
                Err(self.nothing_under(row, activity[0], ""))
            }
            _ => {
                let part = |name: &'a str| if self.masks { mask::template(name).into() } else { name.into() };
                Ok(activity
                    .iter()
                    .map(|&column| part(row.cell(column)))
                    .collect::<Vec<Cow<str>>>()
                    .join("+")
                    .into())
            }
        }
    }

    #[inline(always)]
    pub(crate) fn truth(&self, row: &Row, column: usize) -> Result<bool> {
        value::truth(row.cell(column)).ok_or_else(|| {
            let (name, found) = (Quoted(&self.names[column]), Quoted(row.cell(column)));
            let cause = format!("expected 0 or 1 under {name}, found {found}; {IGNORE} leaves a column out");
            ReadError::malformed(row.start, cause)
        })
    }

    #[cold]
    fn nothing_under(&self, row: &Row, column: usize, advice: &str) -> ReadError {
        let name = Quoted(&self.names[column]);
        ReadError::malformed(row.start, format!("the row has nothing under {name}{advice}"))
    }
}
