//! What `bolt rules` prints: a line for each rule, a summary, or JSON.

use bolt::rules::{Findings, Interrupted, Join, Rule, RuleSet};
use bolt::{Formula, StopReason};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::Mined;
use super::damaged::{self, Damaged};
use crate::caller::Caller;
use crate::note::Note;
use crate::scores::Scores;
use crate::text::{counted, printable};
use crate::trust::FoldsReport;

/// The stored form of the rules, and beside its keys some that only report on this run.
#[derive(Serialize)]
pub(crate) struct Json<'a> {
    #[serde(flatten)]
    rules: RuleSet,
    errors: usize,
    confusion: Scores,
    holdout: Option<Scores>,
    folds: Option<FoldsReport>,
    cut_short: usize,
    set_aside: Option<&'a [Damaged]>,
    narrowed_to: Option<usize>,
    stop_reason: &'static str,
}

impl<'a> Json<'a> {
    pub(crate) fn new(Mined { findings, reading, set_aside, holdout, validation }: &'a Mined) -> Self {
        Self {
            rules: findings.rules().clone().with_reading(reading.iter().cloned()),
            errors: findings.confusion().errors(),
            confusion: findings.confusion().into(),
            holdout: holdout.map(Scores::unseen),
            folds: validation.as_ref().map(|validation| FoldsReport::new(validation, Formula::to_string)),
            cut_short: findings.cut_short().len(),
            set_aside: set_aside.as_deref(),
            narrowed_to: findings.narrowed_to(),
            stop_reason: stop_reason(findings).name(),
        }
    }
}

/// Why mining ended, in the words that `learn` has for it.
fn stop_reason(findings: &Findings) -> StopReason {
    match findings.interrupted() {
        None => StopReason::Finished,
        Some(Interrupted::Cancelled) => StopReason::Cancelled,
        Some(_) => StopReason::Timeout,
    }
}

fn written(formula: &Formula, is_terminal: bool) -> String {
    if is_terminal { formula.abbreviated() } else { formula.to_string() }
}

/// The sentence, the formula and the evidence of each rule, in columns.
pub(crate) fn lines(set: &RuleSet, is_terminal: bool) -> String {
    /// A longer cell pushes the rest of its own line to the right, and no other line.
    const WIDEST_COLUMN: usize = 72;
    let cells = |rule: &Rule| [printable(rule.text()), printable(&written(rule.formula(), is_terminal))];
    let rows: Vec<[String; 2]> = set.rules().iter().map(cells).collect();
    let widths: [usize; 2] = [0, 1].map(|column| {
        rows.iter().map(|row| row[column].width()).filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
    });
    let mut text = String::new();
    for (rule, row) in set.rules().iter().zip(&rows) {
        for (cell, width) in row.iter().zip(widths) {
            text += &format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())));
        }
        text += &format!("kept {}/{}, triggered {}", rule.kept(), set.positives(), rule.triggered());
        if set.negatives() > 0 {
            text += &format!(", rejects {}/{}", rule.rejected(), set.negatives());
        }
        text.push('\n');
    }
    text
}

pub(crate) fn summary(
    Mined { findings, set_aside, holdout, validation, .. }: &Mined,
    is_terminal: bool,
    caller: Caller,
) -> String {
    let (set, confusion) = (findings.rules(), findings.confusion());
    let (count, size) = (counted(set.rules().len(), "rule"), set.formula().size());
    let join: &str = match set.join() {
        _ if set.negatives() == 0 || set.rules().len() < 2 => "",
        Join::Any => "any of these ",
        _ => "all of these ",
    };
    let held: String =
        holdout.map_or_else(String::new, |held| format!("held out: {}\n", Scores::unseen(held).or_kept()));
    let folds: String = validation.as_ref().map_or_else(String::new, |validation| {
        FoldsReport::new(validation, |formula| written(formula, is_terminal)).to_string()
    });
    let rest: &str = if matches!(caller, Caller::Shell) { "--json" } else { "`set_aside`" };
    let aside: String = set_aside.as_ref().map_or_else(String::new, |aside| damaged::summary(aside, rest));
    format!("{join}{count}, size {size}; {}\n{aside}{held}{folds}", Scores::from(confusion).or_kept())
}

/// What the list does not say, and a reader might take for granted.
pub(super) fn warnings(findings: &Findings, caller: Caller) -> Vec<Note> {
    let mut texts: Vec<String> = Vec::new();
    if let count @ 1.. = findings.cut_short().len() {
        let (traces, option) = (counted(count, "trace"), caller.switch("all_complete"));
        texts.push(format!("left out {traces} that seem cut short; {option} keeps them"));
    }
    if let Some(count) = findings.narrowed_to() {
        let some: String = counted(count, "proposition");
        texts.push(format!("too many instances, so some templates ranged over only {some}"));
    }
    let is_empty: bool = findings.rules().rules().is_empty();
    if findings.interrupted().is_some() {
        let cause: String = match stop_reason(findings) {
            StopReason::Timeout => format!("the {} ran out", caller.option("timeout")),
            _ => "mining was cancelled".to_owned(),
        };
        let effect: &str =
            if is_empty { " before any rule was found" } else { ", so better rules may be missing" };
        texts.push(cause + effect);
    } else if is_empty {
        texts.push(match findings.rules().negatives() {
            0 => format!(
                "found no informative rule; {} lists all that hold, and {} allows exceptions",
                caller.switch("all"),
                caller.option("min_confidence")
            ),
            _ => "no rule tells the classes apart better than chance".to_owned(),
        });
    }
    let advice: Option<Note> = findings.seems_damaged().map(|_| {
        let option: String = caller.setting("max_errors", "auto");
        Note::new(format!("some traces seem damaged, which hides rules; {option} sets them aside"))
    });
    texts.into_iter().map(Note::warning).chain(advice).collect()
}
