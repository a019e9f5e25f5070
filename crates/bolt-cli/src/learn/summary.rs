//! What `bolt learn` says on standard error. Each text is whole lines, or empty.

use std::collections::BTreeSet;

use bolt::{Outcome, StopReason};

use super::report::{Candidate, Report};
use crate::caller::Caller;
use crate::compare::readable;
use crate::note::Note;
use crate::scores::{Scores, interval};
use crate::table::Table;
use crate::text::{SHOWN_CHARACTERS, counted, percent, printable, shortened};

/// The names that the syntax could not spell.
pub(super) fn renamings(report: &Report) -> String {
    let rival = report.question.iter().map(|question| &question.rival);
    let pairs: BTreeSet<_> =
        report.printed().chain(&report.tradeoff).chain(rival).flat_map(|answer| &answer.renamed).collect();
    pairs
        .into_iter()
        .map(|(name, spelling)| printable(&format!("{spelling} stands for {name:?}")) + "\n")
        .collect()
}

/// The tables, the size and bound, and the errors on the traces learned from and held out.
pub(crate) fn findings(outcome: &Outcome, report: &Report, balanced: bool) -> String {
    let mut text = String::new();
    if !report.tradeoff.is_empty() {
        text += &candidates(&report.tradeoff.iter().collect::<Vec<_>>(), balanced);
    }
    if report.printed().nth(1).is_some() {
        text += &candidates(&report.printed().collect::<Vec<_>>(), balanced);
    }
    let Some(best) = &report.shown else { return text };
    text +=
        &if report.fits { format!("{outcome}\n") } else { format!("closest formula: size {}\n", best.size) };
    let scores = &best.confusion;
    if best.errors > 0 {
        text += &format!(
            "{} on {} ({}, {})\n",
            counted(best.errors, "error"),
            counted(scores.traces, "trace"),
            counted(scores.false_positives, "false positive"),
            counted(scores.false_negatives, "false negative"),
        );
    }
    if best.errors > 0 || best.holdout.is_some() {
        text += &format!("learned from {}: {scores}\n", scores.traces);
    }
    if let Some(holdout) = &best.holdout {
        text += &format!("held out {}: {holdout}\n", holdout.traces);
    }
    text + &report.folds.as_ref().map(ToString::to_string).unwrap_or_default()
}

/// The rival, and the trace to label next as `bolt check` reads it.
pub(crate) fn question(outcome: &Outcome, report: &Report) -> String {
    let (Some(question), Some(shown)) = (outcome.question(), &report.question) else { return String::new() };
    let (kept, broken): (&str, &str) =
        if shown.answer_holds { ("answer", "rival") } else { ("rival", "answer") };
    format!(
        "best rival, of size {}: {}\nlabel this trace next: {}\nthe {kept} holds on it, and the {broken} does not\n",
        shown.rival.size,
        shortened(&shown.rival.formula, SHOWN_CHARACTERS),
        readable(question.trace())
    )
}

/// Why the answer may not be the rule that the user is after.
pub(super) fn doubt(outcome: &Outcome, report: &Report, is_sketched: bool, caller: Caller) -> Option<Note> {
    let best: &Candidate = report.shown.as_ref()?;
    let (scores, traces) = (&best.confusion, counted(best.confusion.traces, "trace"));
    if let Some(likelier) = &report.likelier {
        let instead = match outcome.likelier().map(|answer| answer.formula().propositions()) {
            Some([]) => "no smaller formula found does better than chance".to_owned(),
            _ => small_formula(likelier),
        };
        let memorised = Note::warning(format!(
            "a formula of size {} is too large to have been learned from {traces}: it has memorised labels, \
             and may do badly on new traces",
            best.size
        ));
        let auto: String = caller.setting("max_errors", "auto");
        let advice: String = format!("{auto} looks for the formula that should do best on new traces");
        Some(memorised.with_detail(instead).with_detail(advice))
    } else if outcome.stop_reason() == StopReason::NoSignal {
        Some(Note::warning(
            "the answer is a constant, since no formula found explains the labels better than chance would: \
             the events may say nothing about them, or the traces be too few",
        ))
    } else if is_sketched {
        None
    } else if scores.true_negatives + scores.false_positives == 0 {
        let rules = caller.command("rules");
        Some(Note::warning(format!(
            "there is no negative trace, so true fits; {rules} finds what positive traces have in common"
        )))
    } else if scores.true_positives + scores.false_negatives == 0 {
        Some(Note::warning("there is no positive trace, so false fits"))
    } else {
        None
    }
}

/// A sentence about a formula that does not fit.
pub(crate) fn small_formula(answer: &Candidate) -> String {
    let formula = shortened(&answer.formula, SHOWN_CHARACTERS);
    format!(
        "the best small formula has size {} and makes {}: {formula}",
        answer.size,
        counted(answer.errors, "error")
    )
}

fn candidates(answers: &[&Candidate], balanced: bool) -> String {
    let has_holdout = answers.iter().any(|answer| answer.holdout.is_some());
    let mut header = vec!["size", "errors", if balanced { "balanced accuracy" } else { "accuracy" }];
    header.extend(has_holdout.then_some("held out"));
    let has_same: bool = answers.iter().any(|answer| answer.same_verdicts_as.is_some());
    header.extend(has_same.then_some("same verdicts as"));
    header.push("formula");
    let mut table = Table::new(&header, header.len() - 1);
    for answer in answers {
        let rates = [&answer.confusion].into_iter().chain(&answer.holdout);
        let rates = rates.map(|scores: &Scores| match balanced {
            true => percent(scores.balanced_accuracy) + &interval(scores.balanced_accuracy_interval),
            false => percent(scores.accuracy) + &interval(scores.accuracy_interval),
        });
        let counts = [answer.size, answer.errors].map(|count| count.to_string());
        let same =
            has_same.then(|| answer.same_verdicts_as.map(|row| format!("row {row}")).unwrap_or_default());
        let formula: String = shortened(&answer.formula, SHOWN_CHARACTERS);
        table.push(counts.into_iter().chain(rates).chain(same).chain([formula]));
    }
    table.to_string()
}

pub(super) fn stages(report: &Report) -> String {
    let mut table = Table::new(&["stage", "runs", "work", "seconds", "improvements"], 0);
    for stage in &report.stages {
        table.push([
            stage.stage.to_owned(),
            stage.runs.to_string(),
            stage.work.to_string(),
            format!("{:.3}", stage.seconds),
            stage.improvements.to_string(),
        ]);
    }
    let memory = report.peak_memory.map(|bytes| format!("peak memory {} MiB\n", bytes.div_ceil(1 << 20)));
    table.to_string() + &memory.unwrap_or_default()
}
