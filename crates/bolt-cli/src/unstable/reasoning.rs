//! The commands that reason about formulas, for the Python package.

use bolt::automata::{Alphabet, Automaton};
use bolt::rules::{Alarm, Cases, RuleSet};
use bolt::{Cancellation, Syntax};

use super::keywords::Both;
use super::{Error, Keywords, Note, Reply, Source, Traces, keywords, stored_rules};
use crate::caller::Caller::Python;
use crate::compare::Answer;
use crate::explain::View;
use crate::failure::Failure;
use crate::formula_argument::Written;
use crate::open::Breach;
use crate::open::monitor::CaseFlags;
use crate::operand::Operand;
use crate::reasoning::{AlphabetFlags, ReasoningFlags};

/// A formula or a list of rules, as text.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A formula.
    Formula(String),
    /// A list of formulas that should all hold.
    Formulas(Vec<String>),
    /// What `bolt rules --json` wrote.
    Stored(String),
}

impl Subject {
    pub(super) fn parse(self) -> Result<Operand, Error> {
        Ok(match self {
            Self::Formula(text) => Operand::Formula(Written::parse(text, Syntax::Spot)?),
            Self::Formulas(texts) => {
                let formulas = texts.into_iter().map(|text| super::formula(text, "spot"));
                Operand::Rules(RuleSet::of_formulas(formulas.collect::<Result<Vec<_>, _>>()?))
            }
            Self::Stored(json) => Operand::Rules(stored_rules(&json)?),
        })
    }
}

/// `bolt compare`. What is undecided is a warning. The alphabet is in the report, and gets no note.
pub fn compare(
    subjects: Vec<Subject>,
    keywords: &Keywords,
    cancellation: Cancellation,
) -> Result<Reply, Error> {
    let flags: ReasoningFlags = keywords::parse("compare", keywords)?;
    let operands: Vec<Operand> = subjects.into_iter().map(Subject::parse).collect::<Result<_, _>>()?;
    let answer: Answer = crate::compare::answer(&operands, &flags, cancellation, Python)?;
    Reply::new(&answer.report, answer.text, answer.doubt.map(Note::warning))
}

/// `bolt automaton`.
pub fn automaton(
    subject: Subject,
    keywords: &Keywords,
    cancellation: Cancellation,
) -> Result<Automaton, Error> {
    let flags: ReasoningFlags = keywords::parse("automaton", keywords)?;
    Ok(crate::automaton::build(&subject.parse()?, &flags, cancellation, Python)?.0)
}

/// `bolt explain --rules`.
pub fn explain_rules(source: &impl Source, rules: &RuleSet, keywords: &Keywords) -> Result<Reply, Error> {
    let view: View = keywords::parse("explain", keywords)?;
    let traces: Traces = source.traces(rules.formula().propositions(), |_| None).map_err(Failure::Refused)?;
    let report = crate::rules::explain::Report::new(&view, rules, &traces.sample, Python)?;
    Reply::new(&report, report.draw(&view, &traces.sample, Python)?, [])
}

/// `bolt monitor`, for a caller that has the events.
#[derive(Debug)]
pub struct Monitor {
    rules: RuleSet,
    /// The open cases.
    pub cases: Cases,
}

impl Monitor {
    /// Its alphabet is that of `bolt compare`.
    pub fn new(subject: Subject, keywords: &Keywords, cancellation: Cancellation) -> Result<Self, Error> {
        let flags: Both<CaseFlags, AlphabetFlags> = keywords::parse("Monitor", keywords)?;
        let operand: Operand = subject.parse()?;
        let (alphabet, _): (Alphabet, Option<Note>) =
            flags.second.choose(std::slice::from_ref(&operand), Python)?;
        let rules: RuleSet = operand.rules();
        Ok(Self { cases: flags.first.cases(&rules, alphabet, cancellation)?, rules })
    }

    /// The JSON of each alarm that a step of `names` raises or, without one, that closing `case` does.
    pub fn step(
        &mut self,
        case: &str,
        names: Option<&[&str]>,
        seconds: Option<f64>,
    ) -> Result<Vec<String>, Error> {
        let alarms: &[Alarm] = match names {
            Some(names) => self.cases.step(case, names, seconds).map_err(Failure::refused)?,
            None => self.cases.close(case),
        };
        let breach =
            |alarm: &Alarm| Breach::new(alarm, &self.rules, names.into_iter().flatten().copied(), false);
        Ok(alarms
            .iter()
            .map(|alarm| serde_json::to_string(&breach(alarm)))
            .collect::<Result<_, _>>()
            .map_err(Failure::refused)?)
    }
}
