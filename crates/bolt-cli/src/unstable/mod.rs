//! **Unstable.** The entry point of the binary, and the commands as functions for the Python package.
//!
//! Anything here may change in any release.
#![allow(clippy::missing_errors_doc, reason = "each function fails where its command does")]

mod keywords;
mod reasoning;

use std::process::ExitCode;
use std::time::Instant;

use bolt::io::Reader;
use bolt::rules::RuleSet;
use bolt::{Cancellation, Confusion, Formula, Learner, Outcome, Rendering, Sample, Syntax};
use serde::Serialize;

use self::keywords::Both;
pub use self::keywords::{Keywords, Value};
pub use self::reasoning::{Monitor, Subject, automaton, compare, explain_rules};
use crate::caller::Caller::Python;
use crate::check::Tolerance;
use crate::explain::View;
use crate::failure::Failure;
use crate::formula_argument::{Written, unknown_advice};
use crate::input::ReadingFlags;
use crate::learn::{Ending, SYNTAXES, Task, TaskFlags, summary};
pub use crate::note::{Note, Severity};
use crate::open::check::OpenFlags;
use crate::operand::Operand;
use crate::rules::{Mined, Mining, MiningFlags, report};
pub use crate::source::{Located, Source, Traces};
pub use crate::text::printable;
use crate::{command, output};

/// Runs the command on the arguments of the process.
pub fn main() -> ExitCode {
    let started = Instant::now();
    #[cfg(feature = "bench")]
    crate::bench::end_with_parent();
    match command::run(std::env::args_os().collect(), started) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            let (message, status) = failure.describe();
            output::tell(&message);
            status
        }
    }
}

/// Why a function refused, by the exception that it should raise.
#[derive(Debug)]
pub enum Error {
    /// An option does not exist, or takes another kind of value.
    Type(String),
    /// Anything else about the options or the traces.
    Value(String),
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::Value(match failure {
            Failure::Unmet(cause) | Failure::Refused(cause) => printable(&cause),
            Failure::Usage(error) => error.to_string(),
        })
    }
}

/// What a command would have printed.
#[derive(Debug)]
pub struct Reply {
    /// What `--json` prints.
    pub json: String,
    /// The result and its summary, for people.
    pub text: String,
    /// Its notes and warnings, in order.
    pub notes: Vec<Note>,
}

impl Reply {
    fn new(
        report: &impl Serialize,
        text: String,
        notes: impl IntoIterator<Item = Note>,
    ) -> Result<Self, Error> {
        let json: String = serde_json::to_string(report).map_err(Failure::refused)?;
        Ok(Self { json, text, notes: notes.into_iter().collect() })
    }
}

/// The reader that the input flags ask for.
pub fn reader(keywords: &Keywords) -> Result<Reader, Error> {
    let flags: ReadingFlags = keywords::parse("read", keywords)?;
    Ok(flags.reader().with_setting_names(|name| Python.option(name)))
}

/// `bolt learn`. `search` runs a learner on a sample, and is told whether the user should see its progress.
pub fn learn<S: Source>(
    source: &S,
    test: Option<&S>,
    keywords: &Keywords,
    search: impl FnMut(Learner, &Sample, bool) -> Result<Outcome, bolt::Error>,
) -> Result<Reply, Error> {
    let started = Instant::now();
    let flags: TaskFlags = keywords::parse("learn", keywords)?;
    let task = Task::new(&flags, source, test, Python)?;
    let (outcome, validation) = match task.run(started, Syntax::Spot, search)? {
        Ending::Searched(outcome, validation) => (outcome, validation),
        Ending::Conflict(conflict, likelier) => {
            let note = likelier.map(|likelier| format!("; {}", summary::small_formula(&likelier)));
            return Err(Failure::Unmet(conflict.reason(Python) + &note.unwrap_or_default()).into());
        }
    };
    let report = task.report(&outcome, validation.as_ref(), Syntax::Spot.into(), started);
    let mut text = report.lines() + &summary::findings(&outcome, &report, flags.search.balanced);
    text += &summary::question(&outcome, &report);
    let mut notes: Vec<Note> =
        task.warnings.iter().cloned().chain(task.doubts(&outcome, validation.as_ref(), &report)).collect();
    if !report.fits {
        let shortfall = task.shortfall(&outcome);
        text += &shortfall;
        notes.push(Note::warning(shortfall));
    }
    Reply::new(&report, text, notes)
}

/// `bolt rules`. The text is the summary alone.
pub fn rules<S: Source>(
    source: &S,
    test: Option<&S>,
    keywords: &Keywords,
    plain_declare: bool,
    cancellation: Cancellation,
) -> Result<Reply, Error> {
    let started = Instant::now();
    let flags: MiningFlags = keywords::parse("rules", keywords)?;
    let mining: Mining = Mining::new(&flags, source, test, Python)?;
    let mined: Mined = mining.run(plain_declare, started, cancellation)?;
    Reply::new(&report::Json::new(&mined), report::summary(&mined, false), mining.warnings(&mined))
}

/// The rules in what `bolt rules --json` wrote.
pub fn stored_rules(json: &str) -> Result<RuleSet, Error> {
    serde_json::from_str(json.trim_start_matches('\u{feff}'))
        .map_err(|error| Failure::refused(format!("not rules as to_json() writes them: {error}")).into())
}

/// The stored form of `rules`, and their lines.
pub fn describe_rules(rules: &RuleSet) -> Result<Reply, Error> {
    Reply::new(rules, report::lines(rules, false), [])
}

/// `bolt check`.
pub fn check(
    source: &impl Source,
    subject: Subject,
    allow_unknown: bool,
    keywords: &Keywords,
    cancellation: Cancellation,
) -> Result<Reply, Error> {
    let Both { first: tolerance, second: open }: Both<Tolerance, OpenFlags> =
        keywords::parse("check", keywords)?;
    let passes =
        |confusion: Confusion| tolerance.shortfall(confusion, Python).map(|shortfall| shortfall.is_none());
    let operand: Operand = subject.parse()?;
    match &operand {
        _ if open.is_on() => {
            let (rules, (traces, notes)): (RuleSet, (Located, Vec<Note>)) =
                (operand.rules(), operand.open_traces(source, allow_unknown, Python)?);
            let (mut report, confusion, warnings) =
                crate::open::check::Report::new(&rules, &traces, &open, cancellation)?;
            report.passed = passes(confusion)?;
            Reply::new(
                &report,
                report.summary(matches!(operand, Operand::Rules(_))),
                notes.into_iter().chain(warnings),
            )
        }
        Operand::Formula(written) => {
            let (sample, _) = written.sample(source, allow_unknown, &unknown_advice(Python))?;
            let (mut report, confusion) = crate::check::Report::new(&written.formula, &sample)?;
            report.passed = passes(confusion)?;
            Reply::new(&report, report.summary(), written.warning(&sample))
        }
        Operand::Rules(rules) => {
            let traces = source.traces(rules.formula().propositions(), |_| None).map_err(Failure::Refused)?;
            let (mut report, confusion) = crate::rules::check::Report::new(rules, &traces.sample);
            report.passed = passes(confusion)?;
            Reply::new(&report, report.summary(), operand.absent(&traces.sample))
        }
    }
}

/// `bolt explain`.
pub fn explain(
    source: &impl Source,
    formula: String,
    allow_unknown: bool,
    keywords: &Keywords,
) -> Result<Reply, Error> {
    let view: View = keywords::parse("explain", keywords)?;
    let written = Written::parse(formula)?;
    let (sample, _) = written.sample(source, allow_unknown, &unknown_advice(Python))?;
    let report = view.report(&written.formula, &sample, Python)?;
    Reply::new(&report, view.draw(&report, &sample, Python)?, written.warning(&sample))
}

/// The verdicts of [`check`] alone, as a list. Unless `allow_unknown`, the propositions are columns.
pub fn verdicts(source: &impl Source, formula: String, allow_unknown: bool) -> Result<Reply, Error> {
    let written = Written::parse(formula)?;
    let (sample, _) = written.sample(source, allow_unknown, "; `propositions` names the columns")?;
    let verdicts = written.formula.verdicts(&sample).map_err(Failure::refused)?;
    Reply::new(&verdicts, String::new(), written.warning(&sample))
}

/// The formula that `text` spells.
pub fn formula(text: String) -> Result<Formula, Error> {
    Ok(Written::parse(text)?.formula)
}

/// `formula` in the syntax that `--syntax` calls `name`.
pub fn render(formula: &Formula, name: &str) -> Result<Rendering, Error> {
    let Some(&(_, syntax)) = SYNTAXES.iter().find(|(known, _)| *known == name) else {
        let names = SYNTAXES.map(|(known, _)| known).join(", ");
        return Err(Error::Value(format!("unknown syntax {name:?}; expected one of {names}")));
    };
    Ok(formula.render(syntax))
}
