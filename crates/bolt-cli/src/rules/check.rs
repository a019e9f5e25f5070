//! `bolt check --rules`: the rules that each trace breaks, and where.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use bolt::rules::{Breach, English, Rule, RuleSet};
use bolt::{Confusion, Label, Sample, Syntax};
use serde::Serialize;

use crate::check::is_positive;
use crate::failure::Result;
use crate::formula_file;
use crate::operand::Operand;
use crate::scores::Scores;
use crate::table::Table;
use crate::text::{counted, percent, spreadsheet_safe};

/// The rules in the file of `--rules`.
pub(crate) fn read(path: &Path) -> Result<RuleSet> {
    read_in(path, Syntax::Spot)
}

/// As [`read`], where formulas in text are in `syntax`.
pub(crate) fn read_in(path: &Path, syntax: Syntax) -> Result<RuleSet> {
    Ok(match formula_file::read(path, syntax)? {
        Operand::Rules(rules) => rules,
        formula => formula.rules(),
    })
}

/// The `verdicts` against the labels of `sample`, where an unlabelled trace is expected to conform.
pub(crate) fn expected(sample: &Sample, verdicts: &[bolt::rules::Verdict]) -> Confusion {
    let classes = sample.labels().iter().map(|&label| Label::from(label != Label::Negative));
    classes.zip(verdicts.iter().map(bolt::rules::Verdict::conforms)).collect()
}

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    formula: String,
    size: usize,
    pub(crate) passed: bool,
    errors: usize,
    confusion: Option<Scores>,
    rules: Vec<Total<'a>>,
    /// For each proposition that the rules never saw, the traces that have it.
    unseen: BTreeMap<&'a str, usize>,
    verdicts: Vec<Verdict<'a>>,
    /// Whether the user wrote the rules, so that nothing has yet shown whether traces put them to the test.
    #[serde(skip)]
    is_own: bool,
}

#[derive(Serialize)]
pub(crate) struct Total<'a> {
    formula: String,
    text: Cow<'a, str>,
    pub(crate) broken: usize,
    /// An open trace may yet trigger a rule, so it is not counted for those.
    #[serde(skip_serializing_if = "Option::is_none")]
    triggered: Option<usize>,
}

impl<'a> Total<'a> {
    pub(crate) fn new(rule: &'a Rule) -> Self {
        Self { formula: rule.formula().to_string(), text: rule.text().into(), broken: 0, triggered: None }
    }
}

/// The sentence of a `rule` of `set`, for the traces of `sample`. Only mined rules know their kind of trace.
pub(super) fn sentence<'a>(rule: &'a Rule, set: &RuleSet, sample: &Sample) -> Cow<'a, str> {
    match set.positives() == 0 && sample.is_infinite() {
        true => English::new(rule.formula()).with_infinite(true).to_string().into(),
        false => rule.text().into(),
    }
}

/// A table of how many traces break each of `rules`, and how many have each name that is `unseen`.
pub(crate) fn totals<'a>(
    rules: &[Total],
    shows_triggers: bool,
    unseen: impl Iterator<Item = (&'a str, usize)>,
) -> String {
    let mut totals = Table::new(&["rule", "traces", "that break it"], 2);
    for (index, rule) in rules.iter().enumerate() {
        let triggered: String = (rule.triggered.filter(|_| shows_triggers))
            .map_or_else(String::new, |count| format!(" (triggered by {count})"));
        totals.push([(index + 1).to_string(), rule.broken.to_string(), format!("{}{triggered}", rule.text)]);
    }
    for (name, traces) in unseen {
        totals.push(["-".to_owned(), traces.to_string(), format!("the rules never saw {name:?}")]);
    }
    totals.to_string()
}

/// Traces, rules and steps all count from 1.
#[derive(Serialize)]
struct Verdict<'a> {
    id: Cow<'a, str>,
    index: usize,
    positive: Option<bool>,
    holds: bool,
    broken: Vec<Broken>,
    unseen: Vec<Unseen<'a>>,
}

#[derive(Serialize)]
struct Broken {
    rule: usize,
    step: Option<usize>,
}

#[derive(Serialize)]
pub(super) struct Unseen<'a> {
    pub(super) name: &'a str,
    pub(super) step: usize,
}

impl<'a> Report<'a> {
    /// The report, and the [`expected`] confusion to judge it by.
    pub(crate) fn new(set: &'a RuleSet, sample: &'a Sample) -> (Self, Confusion) {
        let total = |(rule, triggered): (&'a Rule, usize)| Total {
            text: sentence(rule, set, sample),
            triggered: Some(triggered),
            ..Total::new(rule)
        };
        let mut rules: Vec<Total<'a>> = set.rules().iter().zip(set.triggered(sample)).map(total).collect();
        let mut unseen: BTreeMap<&str, usize> = BTreeMap::new();
        let mut verdicts: Vec<Verdict<'a>> = Vec::with_capacity(sample.len());
        let checked: Vec<bolt::rules::Verdict> = set.check(sample);
        for (index, verdict) in checked.iter().enumerate() {
            let broken = |breach: &Breach| {
                rules[breach.rule()].broken += 1;
                Broken { rule: breach.rule() + 1, step: breach.step().map(|step| step + 1) }
            };
            let new = |&(step, proposition): &(usize, usize)| {
                let name: &str = &sample.propositions()[proposition];
                *unseen.entry(name).or_default() += 1;
                Unseen { name, step: step + 1 }
            };
            verdicts.push(Verdict {
                id: sample.trace_name(index),
                index: index + 1,
                positive: is_positive(sample.labels()[index]),
                holds: verdict.conforms(),
                broken: verdict.breaches().iter().map(broken).collect(),
                unseen: verdict.unseen().iter().map(new).collect(),
            });
        }
        let judged = sample.labels().iter().copied().zip(verdicts.iter().map(|verdict| verdict.holds));
        let labelled: Confusion = judged.collect();
        let expected: Confusion = expected(sample, &checked);
        let formula = set.formula();
        let report = Self {
            formula: formula.to_string(),
            size: formula.size(),
            passed: false,
            errors: expected.errors(),
            confusion: (labelled.total() > 0).then(|| labelled.into()),
            rules,
            unseen,
            verdicts,
            is_own: set.positives() == 0,
        };
        (report, expected)
    }

    /// A line for each finding: the trace, the step, the rule's number and its sentence, split by tabs.
    pub(crate) fn lines(&self, all: bool) -> String {
        let mut text = String::new();
        for verdict in &self.verdicts {
            let mut line = |step: Option<usize>, rule: Option<usize>, what: &str| {
                let [step, rule] = [("step", step), ("rule", rule)].map(|(noun, number)| {
                    number.map_or_else(|| "-".to_owned(), |number| format!("{noun} {number}"))
                });
                text += &format!(
                    "{}\t{step}\t{rule}\t{}\n",
                    spreadsheet_safe(&verdict.id),
                    spreadsheet_safe(what)
                );
            };
            for Unseen { name, step } in &verdict.unseen {
                line(Some(*step), None, &format!("the rules never saw {name:?}"));
            }
            // Of a list of alternatives, a trace that conforms may break all but one.
            for broken in verdict.broken.iter().filter(|_| !verdict.holds) {
                line(broken.step, Some(broken.rule), &self.rules[broken.rule - 1].text);
            }
            if all && verdict.holds {
                line(None, None, "conforms");
            }
        }
        text
    }

    pub(crate) fn summary(&self) -> String {
        let totals: String =
            totals(&self.rules, self.is_own, self.unseen.iter().map(|(&name, &traces)| (name, traces)));
        let conforming: usize = self.verdicts.iter().filter(|verdict| verdict.holds).count();
        let mut text: String =
            format!("{totals}{conforming} of {} conform\n", counted(self.verdicts.len(), "trace"));
        if let Some(scores) =
            self.confusion.as_ref().filter(|scores| scores.true_negatives + scores.false_positives > 0)
        {
            let found = |others: usize| {
                let whole: usize = scores.true_negatives + others;
                percent((whole > 0).then(|| scores.true_negatives as f64 / whole as f64))
            };
            let (precision, recall) = (found(scores.false_negatives), found(scores.false_positives));
            text += &format!("{}; {scores}\n", counted(scores.errors, "error"));
            text += &format!("as a detector of negative traces: precision {precision}, recall {recall}\n");
        }
        text
    }
}
