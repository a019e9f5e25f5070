//! `bolt check --open`: where each trace stands, and the step at which each breach became certain.

use std::borrow::Cow;
use std::collections::BTreeMap;

use bolt::automata::{Alphabet, Verdict};
use bolt::io::{Format, Origin};
use bolt::rules::{Alarm, RuleSet, Standing};
use bolt::{Cancellation, Confusion, Formula, Label, Sample};
use clap::Args;
use serde::Serialize;

use super::Breach;
use crate::check::is_positive;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::rules::check::{Total, totals};
use crate::scores::Scores;
use crate::source::Located;
use crate::text::{counted, spreadsheet_safe, suggestions};

#[derive(Args)]
pub(crate) struct OpenFlags {
    /// Take each trace as one that may go on: only a breach that nothing can mend fails
    #[arg(long)]
    open: bool,
    /// An event that closes its trace, so that what is pending then fails; implies --open (repeatable)
    #[arg(long, value_name = "NAME")]
    end_event: Vec<String>,
}

impl OpenFlags {
    pub(crate) fn is_on(&self) -> bool {
        self.open || !self.end_event.is_empty()
    }
}

/// It has the keys of both kinds of check.
#[derive(Serialize)]
pub(crate) struct Report<'a> {
    formula: String,
    size: usize,
    pub(crate) passed: bool,
    errors: usize,
    confusion: Option<Scores>,
    rules: Vec<Total<'a>>,
    unseen: BTreeMap<String, usize>,
    misclassified: Vec<Judged<'a>>,
    verdicts: Vec<Judged<'a>>,
}

#[derive(Clone, Serialize)]
struct Judged<'a> {
    id: Cow<'a, str>,
    index: usize,
    positive: Option<bool>,
    /// Whether it is not violated.
    holds: bool,
    state: &'static str,
    broken: Vec<Breach<'a>>,
    unseen: Vec<Breach<'a>>,
}

/// A table of 0 and 1 may well have one name at each step so far, and two at the next.
fn alphabet(traces: &Located) -> Result<Alphabet> {
    let shown: Alphabet = Alphabet::of(traces.sample()).map_err(Failure::refused)?;
    let has_columns: bool = match traces {
        Located::Read(dataset) => (dataset.description().files().iter())
            .any(|file| matches!(file.format(), Format::Json | Format::Trace | Format::StepCsv)),
        Located::Listed { has_rows, .. } => *has_rows,
    };
    Ok(if has_columns { shown.with_events(false) } else { shown })
}

impl<'a> Report<'a> {
    /// The report, the confusion to judge it by, and warnings. An unlabelled trace is expected to hold.
    pub(crate) fn new(
        rules: &'a RuleSet,
        traces: &'a Located,
        flags: &OpenFlags,
        cancellation: Cancellation,
    ) -> Result<(Self, Confusion, Vec<Note>)> {
        let (sample, alphabet): (&Sample, Alphabet) = (traces.sample(), alphabet(traces)?);
        let is_events: bool = alphabet.is_events();
        let standings: Vec<Standing> = super::watch(rules, alphabet, &flags.end_event, cancellation)?
            .check(sample)
            .map_err(Failure::refused)?;
        let mut totals: Vec<Total> = rules.rules().iter().map(Total::new).collect();
        let mut unseen: BTreeMap<String, usize> = BTreeMap::new();
        let mut verdicts: Vec<Judged> = Vec::with_capacity(sample.len());
        for (index, standing) in standings.iter().enumerate() {
            let breach = |alarm: &Alarm| {
                let names = sample.traces()[index]
                    .step(alarm.step())
                    .map(|name| sample.propositions()[name].as_str());
                let origin: Option<Origin> = traces.origin(index, alarm.step());
                let (file, line): (Option<&str>, Option<usize>) =
                    (origin.and_then(Origin::file), origin.map(Origin::line));
                Breach {
                    time: origin.and_then(Origin::time).map(str::to_owned),
                    file,
                    line,
                    ..Breach::new(alarm, rules, names, is_events)
                }
            };
            let (novel, broken): (Vec<Breach>, Vec<Breach>) =
                standing.alarms().iter().map(breach).partition(|breach| breach.name.is_some());
            broken.iter().filter_map(|breach| breach.rule).for_each(|rule| totals[rule - 1].broken += 1);
            novel
                .iter()
                .filter_map(|breach| breach.name.clone())
                .for_each(|name| *unseen.entry(name).or_default() += 1);
            verdicts.push(Judged {
                id: sample.trace_name(index),
                index: index + 1,
                positive: is_positive(sample.labels()[index]),
                holds: standing.verdict() != Verdict::Violated,
                state: standing.verdict().name(),
                broken,
                unseen: novel,
            });
        }
        let labelled: Confusion =
            sample.labels().iter().copied().zip(verdicts.iter().map(|trace| trace.holds)).collect();
        let expected: Confusion =
            verdicts.iter().map(|trace| (Label::from(trace.positive != Some(false)), trace.holds)).collect();
        let formula: Formula = rules.formula();
        let report: Self = Self {
            formula: formula.to_string(),
            size: formula.size(),
            passed: false,
            errors: expected.errors(),
            confusion: (labelled.total() > 0).then(|| labelled.into()),
            rules: totals,
            unseen,
            misclassified: verdicts
                .iter()
                .filter(|trace| trace.positive.unwrap_or(true) != trace.holds)
                .cloned()
                .collect(),
            verdicts,
        };
        Ok((report, expected, warnings(sample, &standings, &flags.end_event)))
    }

    /// As for finished traces, a list has a line for each breach, and a formula one for each trace that is
    /// misclassified or unlabelled.
    pub(crate) fn lines(&self, is_list: bool, all: bool) -> String {
        let mut text: String = String::new();
        for trace in &self.verdicts {
            let id: String = spreadsheet_safe(&trace.id);
            if is_list {
                let mut breaches: Vec<&Breach> = trace.unseen.iter().chain(&trace.broken).collect();
                breaches.sort_by_key(|breach| breach.step);
                text.extend(breaches.iter().map(|breach| breach.line(&trace.id)));
                text.extend((all && trace.holds).then(|| format!("{id}\t-\t-\t{}\n", trace.state)));
            } else if all || trace.positive != Some(trace.holds) {
                let place: Option<String> =
                    trace.broken.first().map(|breach| format!("\tstep {}{}", breach.step, breach.place()));
                text += &format!("{id}\t{}{}\n", trace.state, place.unwrap_or_default());
            }
        }
        text
    }

    pub(crate) fn summary(&self, is_list: bool) -> String {
        let count = |verdict: Verdict| {
            format!(
                "{} {verdict}",
                self.verdicts.iter().filter(|trace| trace.state == verdict.name()).count()
            )
        };
        let states: [String; 4] =
            [Verdict::Satisfied, Verdict::Holds, Verdict::Pending, Verdict::Violated].map(count);
        let unseen = self.unseen.iter().map(|(name, &traces)| (name.as_str(), traces));
        let mut text: String = if is_list { totals(&self.rules, false, unseen) } else { String::new() };
        text += &format!("{}: {}\n", counted(self.verdicts.len(), "trace"), states.join(", "));
        text.extend(
            self.confusion.as_ref().map(|scores| format!("{}; {scores}\n", counted(scores.errors, "error"))),
        );
        text
    }
}

fn warnings(sample: &Sample, standings: &[Standing], end_events: &[String]) -> Vec<Note> {
    let absent = end_events.iter().filter(|name| sample.proposition_index(name).is_none());
    let closes_none = |name: &String| {
        format!("no trace has the end event {name:?}{}", suggestions(name, sample.propositions().iter()))
    };
    let goes_on = |(standing, trace): &(&Standing, &bolt::Trace)| {
        standing.end().is_some_and(|end| end + 1 < trace.len())
    };
    let longer: usize = standings.iter().zip(sample.traces()).filter(goes_on).count();
    let cut: Option<String> = (longer > 0)
        .then(|| format!("in {}, the steps after the end event are not judged", counted(longer, "trace")));
    absent.map(closes_none).chain(cut).map(Note::warning).collect()
}
