//! An argument that is a formula or a list of rules.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use bolt::rules::{Rule, RuleSet};
use bolt::{Formula, Sample, Syntax};

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::formula_argument::Written;
use crate::note::Note;
use crate::source::{Located, Source};
use crate::{formula_file, unknown};

/// How the names of an operand are matched with those of the traces.
#[derive(Clone, Copy)]
pub(crate) struct Matching {
    /// The syntax that it was written in, which may have changed them.
    pub(crate) syntax: Syntax,
    /// Whether a name that the traces lack is no slip.
    pub(crate) allow_unknown: bool,
    pub(crate) caller: Caller,
}

pub(crate) enum Operand {
    Formula(Written),
    Rules(RuleSet),
}

impl Operand {
    /// As [`Operand::read`], where no input would show that `rules.json` is not the name of a proposition.
    pub(crate) fn of_argument(argument: &str) -> Result<Self> {
        let is_word: bool = argument.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
        let has_ending: bool =
            [".json", ".decl", ".ltl", ".ltlf"].iter().any(|ending| argument.ends_with(ending));
        if is_word && (has_ending || argument.contains(['.', '/']) && Path::new(argument).is_file()) {
            return Err(Failure::refused(format!(
                "{argument:?} looks like a file; to read it, write @{argument}"
            )));
        }
        Self::read(argument, Syntax::Spot)
    }

    /// A formula, or `@FILE` with a formula or rules. The system limits an argument's length.
    pub(crate) fn read(argument: &str, syntax: Syntax) -> Result<Self> {
        match argument.strip_prefix('@') {
            Some(path) => formula_file::read(Path::new(path), syntax),
            None => Written::parse(argument.to_owned(), syntax).map(Self::Formula),
        }
    }

    pub(crate) fn formula(&self) -> Formula {
        match self {
            Self::Formula(written) => written.formula.clone(),
            Self::Rules(rules) => rules.formula(),
        }
    }

    fn propositions(&self) -> Vec<String> {
        match self {
            Self::Formula(written) => written.formula.propositions().to_vec(),
            Self::Rules(rules) => rules.formula().propositions().to_vec(),
        }
    }

    /// Whether it is formulas that somebody wrote, and neither mined rules nor a Declare model.
    pub(crate) fn is_typed(&self) -> bool {
        match self {
            Self::Formula(_) => true,
            Self::Rules(rules) => {
                rules.positives() == 0 && rules.alphabet().is_ok_and(|steps| !steps.is_events())
            }
        }
    }

    /// The traces of `source`, and what to say about the names. A formula's names are all in the sample.
    pub(crate) fn traces<'a>(
        &mut self,
        source: &'a impl Source,
        matching: Matching,
    ) -> Result<(Cow<'a, Sample>, Vec<Note>)> {
        let mut sample: Cow<Sample> =
            source.traces(&self.propositions(), |_| None).map_err(Failure::Refused)?.sample;
        let mut notes: Vec<Note> = self.match_names(&sample, matching, "reads it as never holding")?;
        if let Self::Formula(written) = self {
            let absent = |name: String| Note::new(format!("{name:?} is not in the input, so it never holds"));
            notes.extend(written.add_unknown(&mut sample).into_iter().map(absent));
        }
        Ok((sample, notes))
    }

    /// As [`Operand::traces`], for a check that takes them as open.
    pub(crate) fn open_traces<'a>(
        &mut self,
        source: &'a impl Source,
        matching: Matching,
    ) -> Result<(Located<'a>, Vec<Note>)> {
        let traces: Located = source.located(&self.propositions()).map_err(Failure::Refused)?;
        let notes: Vec<Note> = self.match_names(traces.sample(), matching, "takes it as yet to come")?;
        Ok((traces, notes))
    }

    /// Takes on the names of `sample`, and warns of those that it lacks. `leniency` is what allowing those does.
    fn match_names(&mut self, sample: &Sample, matching: Matching, leniency: &str) -> Result<Vec<Note>> {
        if matching.syntax == Syntax::Ltlf2dfa && self.is_typed() {
            let originals: HashMap<String, String> = unknown::originals(&self.propositions(), sample)?;
            let restored = |formula: &Formula| {
                formula.with_names(|name| originals.get(name).map_or(name, |own| own).to_owned())
            };
            match self {
                Self::Formula(written) => written.formula = restored(&written.formula),
                Self::Rules(rules) => {
                    *rules = RuleSet::of_formulas(rules.rules().iter().map(Rule::formula).map(restored));
                }
            }
        }
        match self {
            Self::Rules(rules) => {
                // A name that not even the mined traces had is a slip, whatever is allowed.
                let is_slip = |name: &&str| {
                    rules.positives() > 0 && !rules.propositions().iter().any(|own| own == name)
                };
                let mut absent: Vec<&str> = rules.absent(sample);
                absent.retain(|name| !matching.allow_unknown || is_slip(name));
                Ok(unknown::warnings(&absent, sample))
            }
            Self::Formula(written) => {
                if !matching.allow_unknown {
                    let switch: String = matching.caller.switch("allow_unknown");
                    written.require_known(sample, &format!("; {switch} {leniency}"))?;
                }
                Ok(Vec::from_iter(written.warning(sample)))
            }
        }
    }

    /// A formula is a list of one rule.
    pub(crate) fn rules(&self) -> RuleSet {
        match self {
            Self::Formula(written) => RuleSet::of_formulas([written.formula.clone()]),
            Self::Rules(rules) => rules.clone(),
        }
    }
}
