//! **Unstable.** The entry point of the binary, and the commands as functions for the Python package.
//!
//! Anything here may change in any release.
#![allow(clippy::missing_errors_doc, reason = "each function fails where its command does")]

mod keywords;
mod reasoning;

use std::borrow::Cow;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use bolt::io::Reader;
use bolt::rules::RuleSet;
use bolt::{Cancellation, Confusion, Formula, Learner, Outcome, Sample, Syntax};
use serde::Serialize;

use self::keywords::Both;
pub use self::keywords::{Keywords, Value};
pub use self::reasoning::{Monitor, Subject, automaton, compare, explain_rules};
use crate::caller::Caller::Python;
use crate::explain::View;
use crate::failure::Failure;
use crate::formula_argument::Written;
use crate::input::ReadingFlags;
use crate::learn::{Ending, Task, TaskFlags, summary};
use crate::notation::Notation;
pub use crate::note::{Note, Severity};
use crate::open::check::OpenFlags;
use crate::operand::{Matching, Operand};
use crate::rules::{Mined, Mining, MiningFlags, report};
pub use crate::source::{Located, Source, Traces};
pub use crate::text::printable;
use crate::tolerance::Tolerance;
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
    let (outcome, validation) = match task.run(started, Notation::SPOT, search)? {
        Ending::Searched(outcome, validation) => (outcome, validation),
        Ending::Conflict(conflict, likelier) => {
            let note = likelier.map(|likelier| format!("; {}", summary::small_formula(&likelier)));
            return Err(Failure::Unmet(conflict.reason(Python) + &note.unwrap_or_default()).into());
        }
    };
    let report = task.report(&outcome, validation.as_ref(), task.style(Notation::SPOT, false), started);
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
    Reply::new(&report::Json::new(&mined), report::summary(&mined, false, Python), mining.warnings(&mined))
}

/// The rules in what `bolt rules --json` wrote.
pub fn stored_rules(json: &str) -> Result<RuleSet, Error> {
    serde_json::from_str(json.trim_start_matches('\u{feff}'))
        .map_err(|error| Failure::refused(format!("not rules as to_json() writes them: {error}")).into())
}

/// The rules in a file that `bolt check --rules` takes, where formulas are in the syntax called `syntax`.
pub fn read_rules(path: &Path, syntax: &str) -> Result<RuleSet, Error> {
    Ok(crate::rules::check::read_in(path, named(Notation::readable(), syntax)?)?)
}

/// The text is what `bolt rules --decl` writes.
pub fn to_decl(rules: &RuleSet) -> Result<Reply, Error> {
    let (model, warning): (String, Option<Note>) = crate::rules::to_decl(rules, Python)?;
    Reply::new(&(), model, warning)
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
    let mut operand: Operand = subject.parse()?;
    if open.is_on() {
        let (traces, notes): (Located, Vec<Note>) = operand.open_traces(source, matching(allow_unknown))?;
        let rules: RuleSet = operand.rules();
        let (mut report, confusion, warnings) =
            crate::open::check::Report::new(&rules, &traces, &open, cancellation)?;
        report.passed = passes(confusion)?;
        let summary: String = report.summary(matches!(operand, Operand::Rules(_)));
        return Reply::new(&report, summary, notes.into_iter().chain(warnings));
    }
    let (sample, warnings): (Cow<Sample>, Vec<Note>) = traces(&mut operand, source, allow_unknown)?;
    let hint = |confusion: Confusion| tolerance.hint(&operand, &sample, confusion);
    match &operand {
        Operand::Formula(written) => {
            let (mut report, confusion) = crate::check::Report::new(&written.formula, &sample, &tolerance)?;
            report.passed = passes(confusion)?;
            Reply::new(&report, report.summary(&tolerance, Python) + &hint(confusion), warnings)
        }
        Operand::Rules(rules) => {
            let (mut report, confusion) = crate::rules::check::Report::new(rules, &sample);
            report.passed = passes(confusion)?;
            Reply::new(&report, report.summary() + &hint(confusion), warnings)
        }
    }
}

fn matching(allow_unknown: bool) -> Matching {
    Matching { syntax: Syntax::Spot, allow_unknown, caller: Python }
}

/// The traces to judge by `operand`, and the warnings. A name that was allowed to be unknown gets none.
fn traces<'a>(
    operand: &mut Operand,
    source: &'a impl Source,
    allow_unknown: bool,
) -> Result<(Cow<'a, Sample>, Vec<Note>), Error> {
    let (sample, mut notes): (Cow<Sample>, Vec<Note>) = operand.traces(source, matching(allow_unknown))?;
    notes.retain(|note| note.severity() == Severity::Warning);
    Ok((sample, notes))
}

/// `bolt explain`.
pub fn explain(
    source: &impl Source,
    formula: String,
    allow_unknown: bool,
    keywords: &Keywords,
) -> Result<Reply, Error> {
    let view: View = keywords::parse("explain", keywords)?;
    let mut operand: Operand = Subject::Formula(formula).parse()?;
    let (sample, warnings): (Cow<Sample>, Vec<Note>) = traces(&mut operand, source, allow_unknown)?;
    let report = view.report(&operand.formula(), &sample, Python)?;
    Reply::new(&report, view.draw(&report, &sample, Python)?, warnings)
}

/// The verdicts of [`check`] alone, as a list. Unless `allow_unknown`, the propositions are columns.
pub fn verdicts(source: &impl Source, formula: String, allow_unknown: bool) -> Result<Reply, Error> {
    let written: Written = Written::parse(formula, Syntax::Spot)?;
    let mut sample: Cow<Sample> =
        source.traces(written.formula.propositions(), |_| None).map_err(Failure::Refused)?.sample;
    if !allow_unknown {
        written.require_known(&sample, "; `propositions` names the columns")?;
    }
    written.add_unknown(&mut sample);
    let verdicts = written.formula.verdicts(&sample).map_err(Failure::refused)?;
    Reply::new(&verdicts, String::new(), written.warning(&sample))
}

/// The formula that `text` spells in the syntax that `--syntax` calls `syntax`.
pub fn formula(text: String, syntax: &str) -> Result<Formula, Error> {
    Ok(Written::parse(text, named(Notation::readable(), syntax)?)?.formula)
}

/// `formula` in the syntax that `--syntax` calls `name`, and each name that it could not spell with the one that
/// stands for it.
pub fn render(formula: &Formula, name: &str) -> Result<(String, Vec<(String, String)>), Error> {
    Ok(named(Notation::ALL, name)?.write(formula, false))
}

fn named<T>(syntaxes: impl IntoIterator<Item = (&'static str, T)>, name: &str) -> Result<T, Error> {
    let (names, syntaxes): (Vec<&str>, Vec<T>) = syntaxes.into_iter().unzip();
    let found: Option<(&&str, T)> = names.iter().zip(syntaxes).find(|(known, _)| **known == name);
    let unknown = || Error::Value(format!("unknown syntax {name:?}; expected one of {}", names.join(", ")));
    Ok(found.ok_or_else(unknown)?.1)
}
