//! An argument that is a formula or a list of rules.

use std::path::Path;

use bolt::rules::RuleSet;
use bolt::{Formula, ParseError, Sample};

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::formula_argument::{Written, read_file};
use crate::note::Note;
use crate::rules;
use crate::source::{Located, Source};
use crate::text::suggestions;

pub(crate) enum Operand {
    Formula(Written),
    Rules(RuleSet),
}

impl Operand {
    /// As [`Operand::read`], where no input would show that `rules.json` is not the name of a proposition.
    pub(crate) fn of_argument(argument: &str) -> Result<Self> {
        let is_word: bool = argument.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
        let has_ending: bool = [".json", ".ltl", ".ltlf"].iter().any(|ending| argument.ends_with(ending));
        if is_word && (has_ending || argument.contains(['.', '/']) && Path::new(argument).is_file()) {
            return Err(Failure::refused(format!(
                "{argument:?} looks like a file; to read it, write @{argument}"
            )));
        }
        Self::read(argument)
    }

    /// A formula, or `@FILE` with a formula, with one on each line, or with stored rules.
    pub(crate) fn read(argument: &str) -> Result<Self> {
        let Some(path) = argument.strip_prefix('@').map(Path::new) else {
            return Written::parse(argument.to_owned()).map(Self::Formula);
        };
        let text: String = read_file(path)?;
        if text.trim_start().starts_with('{') {
            return rules::check::parse(path, text.as_bytes()).map(Self::Rules);
        }
        let error: ParseError = match text.parse() {
            Ok(formula) => return Ok(Self::Formula(Written { formula, text })),
            Err(error) => error,
        };
        let lines = text
            .lines()
            .zip(1..)
            .filter(|(line, _)| !line.trim().is_empty() && !line.trim().starts_with('#'));
        // Unless its first line is a formula, the file was meant as one.
        if lines.clone().next().is_none_or(|(line, _)| line.parse::<Formula>().is_err()) {
            return Err(Failure::at(path, format!("in the formula, {error}")));
        }
        let parse = |(line, number): (&str, usize)| {
            line.parse()
                .map_err(|error| Failure::at(path, format!("in the formula on line {number}, {error}")))
        };
        Ok(Self::Rules(RuleSet::of_formulas(lines.map(parse).collect::<Result<Vec<Formula>>>()?)))
    }

    pub(crate) fn formula(&self) -> Formula {
        match self {
            Self::Formula(written) => written.formula.clone(),
            Self::Rules(rules) => rules.formula(),
        }
    }

    /// The traces of `source`, for a check that takes them as open, and a warning about the formula. Unless
    /// `allow_unknown`, a name of a formula that they lack is taken for a slip.
    pub(crate) fn open_traces<'a>(
        &self,
        source: &'a impl Source,
        allow_unknown: bool,
        caller: Caller,
    ) -> Result<(Located<'a>, Vec<Note>)> {
        let traces: Located = source.located(self.formula().propositions()).map_err(Failure::Refused)?;
        let Self::Formula(written) = self else {
            let absent: Option<Note> = self.absent(traces.sample());
            return Ok((traces, Vec::from_iter(absent)));
        };
        if !allow_unknown {
            written.require_known(
                traces.sample(),
                &format!("; {} takes it as yet to come", caller.switch("allow_unknown")),
            )?;
        }
        let warning: Option<Note> = written.warning(traces.sample());
        Ok((traces, Vec::from_iter(warning)))
    }

    /// A warning if a list that was written by hand has a name that `sample` lacks. Mined rules have no slips.
    pub(crate) fn absent(&self, sample: &Sample) -> Option<Note> {
        let Self::Rules(rules) = self else { return None };
        let names = rules.rules().iter().flat_map(|rule| rule.formula().propositions());
        let name: &String =
            names.filter(|_| rules.positives() == 0).find(|name| sample.proposition_index(name).is_none())?;
        Some(Note::warning(format!(
            "the input has no proposition {name:?}{}",
            suggestions(name, sample.propositions().iter())
        )))
    }

    /// A formula is a list of one rule.
    pub(crate) fn rules(&self) -> RuleSet {
        match self {
            Self::Formula(written) => RuleSet::of_formulas([written.formula.clone()]),
            Self::Rules(rules) => rules.clone(),
        }
    }
}
