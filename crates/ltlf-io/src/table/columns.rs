//! Decides which kind of table it is, and what each column is for.

use super::layout::Layout;
use super::rows::Row;
use super::vocabulary;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, listed};
use crate::names::{folded, tidy};
use crate::options::Choice;
use crate::part::Context;
use crate::{Format, Role, labels, limits, truth};

pub(super) enum Kind {
    Events { case: usize, activity: usize },
    Steps { case: usize, propositions: Vec<usize> },
    Sequences { case: Option<usize>, sequence: usize },
}

pub(super) struct Columns {
    pub(super) kind: Kind,
    pub(super) names: Vec<String>,
    pub(super) label: Option<usize>,
    /// None, one, or a date and a time of day.
    pub(super) timestamp: Vec<usize>,
    /// The number of cells that a row needs.
    pub(super) needed: usize,
}

/// Hands out each column at most once.
struct Chooser<'a> {
    layout: &'a Layout,
    names: Vec<String>,
    folded: Vec<String>,
    is_taken: Vec<bool>,
}

pub(super) fn choose(layout: &Layout, format: Format, context: &mut Context) -> Result<Columns> {
    let options = context.options;
    let mut chooser = Chooser::new(layout)?;
    for name in &options.ignored {
        chooser.named("--ignore", name)?;
    }
    let mut given = |role: Role, choice: &Choice| {
        choice.name().map(|name| chooser.named(&format!("--{role}"), name)).transpose()
    };
    let (case, activity) = (given(Role::Case, &options.case)?, given(Role::Activity, &options.activity)?);
    let (sequence, mut label) =
        (given(Role::Sequence, &options.sequence)?, given(Role::Label, &options.label)?);
    let mut timestamp = Vec::from_iter(given(Role::Timestamp, &options.timestamp)?);
    let format = match format {
        Format::Csv if activity.is_some() => Format::EventCsv,
        Format::Csv if sequence.is_some() => Format::SequenceCsv,
        Format::Csv => chooser.format(case),
        known => known,
    };
    options.check_columns_apply(format)?;
    if options.label == Choice::Detect {
        // `class` is as likely an attribute of an event as a label, unless the row is a whole trace.
        let tiers = vocabulary::tiers(Role::Label).len() - usize::from(format == Format::EventCsv);
        let found = chooser
            .usual(Role::Label, tiers, |_| true)?
            .or_else(|| chooser.bare_label(format, sequence, case));
        match found {
            Some(column) if !context.detects_label() => {
                context
                    .notes
                    .push(format!("the label column {} is not used", Quoted(&chooser.names[column])));
            }
            _ => label = found,
        }
    }
    let mut kind = if format == Format::SequenceCsv {
        let sequence = chooser.required(Role::Sequence, sequence)?;
        Kind::Sequences { case: chooser.optional_case(case)?, sequence }
    } else {
        let case = chooser.required(Role::Case, case)?;
        match format {
            Format::EventCsv => Kind::Events { case, activity: chooser.required(Role::Activity, activity)? },
            _ => Kind::Steps { case, propositions: Vec::new() },
        }
    };
    if format != Format::SequenceCsv && options.timestamp != Choice::Unused && timestamp.is_empty() {
        timestamp = chooser.timestamp(format)?;
    }
    let mut roles = match &mut kind {
        Kind::Events { case, activity } => vec![(Role::Case, Some(*case)), (Role::Activity, Some(*activity))],
        Kind::Sequences { case, sequence } => vec![(Role::Case, *case), (Role::Sequence, Some(*sequence))],
        Kind::Steps { case, propositions } => {
            *propositions = chooser.propositions(context)?;
            vec![(Role::Case, Some(*case))]
        }
    };
    roles.extend(timestamp.iter().map(|&column| (Role::Timestamp, Some(column))));
    roles.push((Role::Label, label));
    let roles = roles.into_iter().filter_map(|(role, column)| Some((role, column?)));
    context.columns = roles.clone().map(|(role, column)| (role, chooser.names[column].clone())).collect();
    let needed = roles.map(|(_, column)| column + 1).max().unwrap_or(0);
    Ok(Columns { kind, names: chooser.names, label, timestamp, needed })
}

impl<'a> Chooser<'a> {
    fn new(layout: &'a Layout) -> Result<Self> {
        limits::COLUMNS.check_at(layout.width(), layout.start)?;
        let name = |column: usize| match layout.header.as_ref().map(|header| header.cell(column)) {
            None | Some("") => (column + 1).to_string(),
            Some(name) => tidy(name).into_owned(),
        };
        let names: Vec<_> = (0..layout.width()).map(name).collect();
        let folded = names.iter().map(|name| folded(name)).collect();
        Ok(Self { layout, folded, is_taken: vec![false; names.len()], names })
    }

    fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.names.len()).filter(|&column| !self.is_taken[column])
    }

    fn take(&mut self, column: usize) -> usize {
        self.is_taken[column] = true;
        column
    }

    fn error(&self, kind: ErrorKind, cause: String) -> ReadError {
        ReadError::new(kind, cause).at(self.layout.header.as_ref().map_or(self.layout.start, |row| row.start))
    }

    /// The only one of `columns`, if any.
    fn only(&mut self, flag: &str, columns: Vec<usize>) -> Result<Option<usize>> {
        if columns.len() > 1 {
            let names = listed(columns.iter().map(|&column| &self.names[column]));
            let cause =
                format!("several columns could be meant: {names}; give {flag} the name or the number of one");
            return Err(self.error(ErrorKind::Ambiguous, cause));
        }
        Ok(columns.first().map(|&column| self.take(column)))
    }

    fn named(&mut self, flag: &str, name: &str) -> Result<usize> {
        let equal = |names: &[String], name: &str| {
            (0..names.len()).filter(|&at| names[at] == name).collect::<Vec<_>>()
        };
        let mut columns = equal(&self.names, &tidy(name));
        if columns.is_empty() && !folded(name).is_empty() {
            columns = equal(&self.folded, &folded(name));
        }
        if columns.is_empty() {
            columns.extend(
                name.parse::<usize>().ok().filter(|n| (1..=self.names.len()).contains(n)).map(|n| n - 1),
            );
        }
        self.only(flag, columns)?.ok_or_else(|| {
            let cause = format!(
                "{flag}: there is no column {}; the columns are {}",
                Quoted(name),
                listed(&self.names)
            );
            self.error(ErrorKind::NotFound, cause)
        })
    }

    /// The free columns with a name from the first of the `tiers` best tiers that has any.
    fn candidates(&self, role: Role, tiers: usize, fits: impl Fn(usize) -> bool) -> Vec<usize> {
        let in_tier = |tier: &&[&str]| -> Vec<_> {
            self.free().filter(|&column| tier.contains(&&*self.folded[column]) && fits(column)).collect()
        };
        vocabulary::tiers(role)
            .iter()
            .take(tiers)
            .map(in_tier)
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }

    fn usual(&mut self, role: Role, tiers: usize, fits: impl Fn(usize) -> bool) -> Result<Option<usize>> {
        self.only(&format!("--{role}"), self.candidates(role, tiers, fits))
    }

    fn required(&mut self, role: Role, given: Option<usize>) -> Result<usize> {
        let found = match given {
            Some(column) => Some(column),
            None => self.usual(role, usize::MAX, |_| true)?,
        };
        let by_content = || {
            self.layout.sequence_column().filter(|&column| role == Role::Sequence && !self.is_taken[column])
        };
        let column = found.or_else(by_content).ok_or_else(|| {
            let hint = match role {
                Role::Case => {
                    " (and the events with --activity), or pass --format sequences if each line is a trace"
                }
                Role::Activity => ", or with --sequence if a cell holds a whole trace",
                _ => "",
            };
            let names = listed(&self.names);
            let cause = format!(
                "cannot tell which of the columns {names} is the {role}; name it with --{role}{hint}"
            );
            self.error(ErrorKind::Ambiguous, cause)
        })?;
        Ok(self.take(column))
    }

    /// Whether most of the column is 0 or 1, so that its other values are slips.
    fn is_boolean(&self, column: usize) -> bool {
        let cells = self.layout.column(column);
        2 * cells.clone().filter(|cell| truth::of_value(cell).is_some()).count() > cells.count()
    }

    fn format(&self, case: Option<usize>) -> Format {
        let usual =
            |role| self.candidates(role, usize::MAX, |column| !self.is_boolean(column)).first().copied();
        let case = case.or_else(|| self.candidates(Role::Case, usize::MAX, |_| true).first().copied());
        let has_name =
            |column: usize| self.layout.header.as_ref().is_some_and(|row| !row.cell(column).is_empty());
        let is_proposition = |column: usize| {
            Some(column) != case
                && has_name(column)
                && self.is_boolean(column)
                && !vocabulary::is_usual(Role::Label, &self.folded[column])
                && !vocabulary::is_usual(Role::Timestamp, &self.folded[column])
        };
        let has_propositions = self.free().any(is_proposition);
        let is_one_row_each = case.is_none_or(|case| self.layout.is_distinct(case));
        match (usual(Role::Activity), usual(Role::Sequence)) {
            (Some(_), _) if case.is_some() => Format::EventCsv,
            (_, Some(sequence)) if Some(sequence) != case => Format::SequenceCsv,
            (Some(_), _) => Format::EventCsv,
            (_, Some(column)) if self.layout.sequence_column() == Some(column) => Format::SequenceCsv,
            _ if is_one_row_each && self.layout.sequence_column().is_some() => Format::SequenceCsv,
            _ if has_propositions => Format::StepCsv,
            (_, Some(_)) if self.free().filter(|&column| !self.is_boolean(column)).count() == 1 => {
                Format::SequenceCsv
            }
            _ => Format::EventCsv,
        }
    }

    /// In a table of sequences without a header, the column that is neither the sequence nor an id.
    fn bare_label(&mut self, format: Format, sequence: Option<usize>, case: Option<usize>) -> Option<usize> {
        if format != Format::SequenceCsv || self.layout.has_header() {
            return None;
        }
        let sequence = sequence.or_else(|| self.layout.sequence_column());
        let others = self.free().filter(|&c| Some(c) != sequence && self.layout.column(c).next().is_some());
        let plain =
            others.clone().find(|&column| labels::plain_positive(self.layout.column(column)).is_some());
        let found = plain.or_else(|| {
            others.clone().find(|&column| Some(column) != case && !self.layout.is_distinct(column))
        });
        drop(others);
        found.map(|column| self.take(column))
    }

    /// Failing a usual name, the one other column is the id if its values all differ.
    fn optional_case(&mut self, given: Option<usize>) -> Result<Option<usize>> {
        if given.is_some() {
            return Ok(given);
        }
        let usual = self.usual(Role::Case, usize::MAX, |_| true)?;
        let layout = self.layout;
        let mut others = self.free().filter(|&column| layout.column(column).next().is_some());
        let only = others.next().filter(|_| !layout.has_header() || others.next().is_none());
        let is_id = |&column: &usize| {
            layout.is_distinct(column) && labels::plain_positive(layout.column(column)).is_none()
        };
        Ok(usual.or(only.filter(is_id)))
    }

    fn timestamp(&mut self, format: Format) -> Result<Vec<usize>> {
        let layout = self.layout;
        // A proposition may well be called `t`.
        let is_proposition: Vec<_> = (0..self.names.len())
            .map(|c| format == Format::StepCsv && self.folded[c] == "t" && self.is_boolean(c))
            .collect();
        let is_filled = |column: usize| layout.preview.is_empty() || layout.column(column).next().is_some();
        let Some(column) = self.usual(Role::Timestamp, usize::MAX, |c| !is_proposition[c] && is_filled(c))?
        else {
            let dates = self.free().filter(|&column| layout.holds_dates(column)).collect();
            return Ok(Vec::from_iter(self.only("--timestamp", dates)?));
        };
        // A time of day alone would sort the days into each other.
        let is_time_of_day =
            layout.column(column).any(|cell| cell.contains(':')) && !layout.holds_dates(column);
        let dates = self.free().filter(|&other| is_time_of_day && layout.holds_dates(other)).collect();
        Ok(self.only("--timestamp", dates)?.into_iter().chain([column]).collect())
    }

    fn propositions(&self, context: &mut Context) -> Result<Vec<usize>> {
        let header = self.layout.header.as_ref();
        let is_named = |&column: &usize| header.is_none_or(|header| !header.cell(column).is_empty());
        let (propositions, others): (Vec<_>, Vec<_>) =
            self.free().filter(is_named).partition(|&c| self.is_boolean(c));
        if !others.is_empty() {
            let names = listed(others.iter().map(|&column| &self.names[column]));
            context.notes.push(format!("not propositions, since they do not hold 0 and 1: {names}"));
        }
        let mut seen = foldhash::HashSet::default();
        if let Some(&twice) = propositions.iter().find(|&&column| !seen.insert(&self.names[column])) {
            let cause = format!("two columns are named {}", Quoted(&self.names[twice]));
            return Err(self.error(ErrorKind::Malformed, cause));
        }
        if propositions.is_empty() {
            return Err(
                self.error(ErrorKind::Malformed, "no column holds the 0 and 1 of a proposition".into())
            );
        }
        Ok(propositions)
    }
}

impl Columns {
    /// The cell of `row` in `column`, which must not be empty.
    #[inline]
    pub(super) fn filled<'a>(&self, row: &'a Row, column: usize) -> Result<&'a str> {
        match row.cell(column) {
            "" => Err(ReadError::malformed(
                row.start,
                format!("the row has nothing under {}", Quoted(&self.names[column])),
            )),
            cell => Ok(cell),
        }
    }
}
