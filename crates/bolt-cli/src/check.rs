//! `bolt check`: the verdicts of a formula, or of rules, against the labels.

use std::borrow::Cow;

use bolt::rules::{English, Rule, RuleSet};
use bolt::{Cancellation, Confusion, Formula, Label, Sample};
use clap::Args;
use serde::Serialize;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::formula_argument::FormulaOnInput;
use crate::input::Files;
use crate::note::Note;
use crate::open::check::OpenFlags;
use crate::operand::Operand;
use crate::scores::Scores;
use crate::source::Located;
use crate::table::Table;
use crate::text::{counted, printable, shortened, spreadsheet_safe};
use crate::tolerance::Tolerance;
use crate::{open, output, rules};

const USAGE: &str = "bolt check [OPTIONS] [FILE]... <FORMULA>
       bolt check [OPTIONS] [FILE]... --rules <RULES>";

const EXAMPLES: &str = "\
Examples:
  bolt check task.json 'F(a0 & X[!] a1)'
  bolt check log.csv 'G(\"ER Triage\" -> F CRP)' --label outcome --max-errors 1%
  bolt check new.csv @rule.ltl --must-hold --allow-unknown
  bolt check new.csv 'G(ask -> X(reply))' --syntax ltlf2dfa
  bolt check new.csv --rules rules.json
  bolt check new.xes --rules model.decl
  bolt check today.csv --rules rules.json --open --end-event close

Standard output has a line for each misclassified or unlabelled trace: its id, a tab and the verdict.
With --rules it has a line for each broken rule or unseen event: the id, the step, the rule and its text.
With --open a verdict is satisfied, holds, pending or violated, and a breach has its event, time and line.";

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
pub(crate) struct Check {
    #[command(flatten)]
    open: OpenFlags,
    #[command(flatten)]
    tolerance: Tolerance,
    /// List every trace, also those classified rightly
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    subject: FormulaOnInput,
}

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    formula: String,
    size: usize,
    pub(crate) passed: bool,
    errors: usize,
    confusion: Option<Scores>,
    conjuncts: Vec<Conjunct>,
    misclassified: Vec<Verdict<'a>>,
    verdicts: Vec<Verdict<'a>>,
}

/// An operand of the formula's outermost `&`.
#[derive(Serialize)]
struct Conjunct {
    formula: String,
    text: String,
    triggered: usize,
}

#[derive(Clone, Serialize)]
struct Verdict<'a> {
    id: Cow<'a, str>,
    /// The trace's place in the input, from 1. Ids need not be unique.
    index: usize,
    positive: Option<bool>,
    holds: bool,
}

impl Verdict<'_> {
    fn line(&self) -> String {
        let verdict = match (self.positive, self.holds) {
            (None, true) => "holds",
            (None, false) => "fails",
            (Some(true), true) => "true positive",
            (Some(true), false) => "false negative",
            (Some(false), true) => "false positive",
            (Some(false), false) => "true negative",
        };
        format!("{}\t{verdict}\n", spreadsheet_safe(&self.id))
    }
}

/// Whether a trace with `label` is positive, if that is known.
pub(crate) fn is_positive(label: Label) -> Option<bool> {
    (label != Label::Unlabelled).then_some(label == Label::Positive)
}

impl Check {
    pub(crate) fn run(self) -> Result {
        let (mut operand, files): (Operand, Files) = self.subject.split()?;
        if self.open.is_on() {
            let (traces, mut notes): (Located, Vec<Note>) =
                operand.open_traces(&files, self.subject.matching())?;
            let rules: RuleSet = operand.rules();
            let (mut report, confusion, warnings): (open::check::Report, Confusion, Vec<Note>) =
                open::check::Report::new(&rules, &traces, &self.open, Cancellation::new())?;
            notes.extend(warnings);
            output::tell_notes(notes);
            let shortfall: Option<String> = self.tolerance.shortfall(confusion, Caller::Shell)?;
            report.passed = shortfall.is_none();
            let is_list: bool = matches!(operand, Operand::Rules(_));
            return self.conclude(
                &report,
                || report.lines(is_list, self.all),
                || report.summary(is_list),
                shortfall,
            );
        }
        let sample: Sample = self.subject.sample(&mut operand, &files)?;
        let hint = |confusion: Confusion| self.tolerance.hint(&operand, &sample, confusion);
        match &operand {
            Operand::Formula(written) => {
                let (mut report, confusion) = Report::new(&written.formula, &sample, &self.tolerance)?;
                let shortfall: Option<String> = self.tolerance.shortfall(confusion, Caller::Shell)?;
                report.passed = shortfall.is_none();
                let listed =
                    report.verdicts.iter().filter(|trace| self.all || trace.positive != Some(trace.holds));
                let summary = || report.summary(&self.tolerance, Caller::Shell) + &hint(confusion);
                self.conclude(&report, || listed.map(Verdict::line).collect(), summary, shortfall)
            }
            Operand::Rules(set) => {
                let (mut report, confusion) = rules::check::Report::new(set, &sample);
                let shortfall: Option<String> = self.tolerance.shortfall(confusion, Caller::Shell)?;
                report.passed = shortfall.is_none();
                self.conclude(
                    &report,
                    || report.lines(self.all),
                    || report.summary() + &hint(confusion),
                    shortfall,
                )
            }
        }
    }

    fn conclude(
        &self,
        report: &impl Serialize,
        lines: impl FnOnce() -> String,
        summary: impl FnOnce() -> String,
        shortfall: Option<String>,
    ) -> Result {
        if self.subject.json {
            output::print_json(report)?
        } else {
            output::print(&lines())?
        }
        if !self.subject.quiet {
            output::tell(&summary());
        }
        shortfall.map_or(Ok(()), |cause| Err(Failure::Unmet(format!("the check failed: {cause}"))))
    }
}

impl<'a> Report<'a> {
    /// The report, and the confusion to judge it by.
    pub(crate) fn new(
        formula: &Formula,
        sample: &'a Sample,
        tolerance: &Tolerance,
    ) -> Result<(Self, Confusion)> {
        /// Nobody reads a larger formula in English, and its conjuncts would take far more room than it does.
        const MOST_WORDED_NODES: usize = 100_000;
        let holds: Vec<bool> = formula.verdicts(sample).map_err(Failure::refused)?;
        let judged = sample.labels().iter().copied().zip(holds);
        let labelled: Confusion = judged.clone().collect();
        let confusion: Confusion =
            judged.clone().map(|(label, holds)| (tolerance.class(label), holds)).collect();
        let is_wrong = |verdict: &&Verdict| {
            is_positive(tolerance.class(sample.labels()[verdict.index - 1])) == Some(!verdict.holds)
        };
        let verdict = |(index, (label, holds))| Verdict {
            id: sample.trace_name(index),
            index: index + 1,
            positive: is_positive(label),
            holds,
        };
        let verdicts: Vec<_> = judged.enumerate().map(verdict).collect();
        let parts: RuleSet = match formula.size() <= MOST_WORDED_NODES {
            true => RuleSet::of_conjuncts(formula),
            false => RuleSet::of_formulas([]),
        };
        let conjunct = |(rule, triggered): (&Rule, usize)| Conjunct {
            formula: rule.formula().to_string(),
            text: English::new(rule.formula()).with_infinite(sample.is_infinite()).to_string(),
            triggered,
        };
        let report = Self {
            formula: formula.to_string(),
            size: formula.size(),
            passed: false,
            errors: confusion.errors(),
            confusion: (labelled.total() > 0).then(|| labelled.into()),
            conjuncts: parts.rules().iter().zip(parts.triggered(sample)).map(conjunct).collect(),
            misclassified: verdicts.iter().filter(is_wrong).cloned().collect(),
            verdicts,
        };
        Ok((report, confusion))
    }

    pub(crate) fn summary(&self, tolerance: &Tolerance, caller: Caller) -> String {
        let mut table = Table::new(&["", "holds", "fails"], 0);
        for (class, positive) in [("positive", Some(true)), ("negative", Some(false)), ("unlabelled", None)] {
            let members = self.verdicts.iter().filter(|verdict| verdict.positive == positive);
            let (all, holding) = (members.clone().count(), members.filter(|verdict| verdict.holds).count());
            if all > 0 {
                table.push([class.to_owned(), holding.to_string(), (all - holding).to_string()]);
            }
        }
        let sentences: String = self.sentences();
        let scores = |scores: &Scores| format!("{}; {scores}\n", counted(scores.errors, "error"));
        let scores: String = self.confusion.as_ref().map(scores).unwrap_or_default();
        let failing = self.verdicts.iter().filter(|verdict| verdict.positive.is_none() && !verdict.holds);
        format!("{sentences}{table}{scores}{}", tolerance.reminder(failing.count(), caller))
    }

    /// What the first few conjuncts say, and how many traces put each to the test.
    fn sentences(&self) -> String {
        /// More of a large formula would bury the counts. The JSON has all of it.
        const SHOWN_CONJUNCTS: usize = 10;
        const SHOWN_CHARACTERS: usize = 200;
        let line = |conjunct: &Conjunct| {
            let text: String = printable(&shortened(&conjunct.text, SHOWN_CHARACTERS));
            format!("{text} (triggered by {})\n", conjunct.triggered)
        };
        let mut text: String = self.conjuncts.iter().take(SHOWN_CONJUNCTS).map(line).collect();
        if let more @ 1.. = self.conjuncts.len().saturating_sub(SHOWN_CONJUNCTS) {
            text += &format!("and {}\n", counted(more, "more conjunct"));
        }
        text
    }
}
