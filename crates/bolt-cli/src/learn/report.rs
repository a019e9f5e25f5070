//! The result of `bolt learn` as data. Its fields are the JSON keys, which may only grow.

use std::collections::BTreeMap;
use std::time::Duration;

use bolt::{Answer, Formula, Outcome, StageStatistics, StopReason, Syntax};
use serde::Serialize;

use crate::holdout::Validation;
use crate::notation::Notation;
use crate::scores::Scores;
use crate::trust::FoldsReport;

/// How formulas are written.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(super) syntax: Notation,
    /// Whether they speak of infinite traces.
    pub(super) is_infinite: bool,
    /// Whether they go to a terminal, where a run of nexts takes Spot's short form.
    pub(super) abbreviates: bool,
}

impl Style {
    /// As [`Notation::write`].
    fn write(self, formula: &Formula) -> (String, Vec<(String, String)>) {
        match self.syntax {
            Notation::Symbols(Syntax::Spot) if self.abbreviates => {
                (formula.abbreviated(), self.syntax.write(formula, self.is_infinite).1)
            }
            syntax => syntax.write(formula, self.is_infinite),
        }
    }
}

#[derive(Default, Serialize)]
pub(crate) struct Report {
    formula: Option<String>,
    size: Option<usize>,
    lower_bound: usize,
    minimal: bool,
    errors: Option<usize>,
    stop_reason: &'static str,
    seconds: f64,
    pub(crate) fits: bool,
    confusion: Option<Scores>,
    holdout: Option<Scores>,
    pub(super) folds: Option<FoldsReport>,
    renamed: BTreeMap<String, String>,
    pub(super) top: Vec<Candidate>,
    pub(super) likelier: Option<Candidate>,
    pub(super) question: Option<Question>,
    pub(super) tradeoff: Vec<Candidate>,
    pub(super) stages: Vec<StageReport>,
    conflict: Option<Conflict>,
    pub(super) peak_memory: Option<u64>,
    /// The answer that the first keys describe.
    #[serde(skip)]
    pub(super) shown: Option<Candidate>,
}

#[derive(Serialize)]
pub(crate) struct Candidate {
    pub(super) formula: String,
    pub(super) size: usize,
    pub(super) errors: usize,
    fits: bool,
    pub(super) confusion: Scores,
    pub(super) holdout: Option<Scores>,
    pub(super) renamed: BTreeMap<String, String>,
    /// From 1.
    pub(super) same_verdicts_as: Option<usize>,
}

#[derive(Serialize)]
pub(super) struct Question {
    pub(super) rival: Candidate,
    trace: Vec<Vec<String>>,
    pub(super) answer_holds: bool,
}

#[derive(Serialize)]
pub(super) struct StageReport {
    pub(super) stage: &'static str,
    pub(super) runs: u64,
    pub(super) work: u64,
    pub(super) seconds: f64,
    pub(super) improvements: u64,
}

#[derive(Serialize)]
pub(crate) struct Conflict {
    pub(super) positive: String,
    pub(super) negative: String,
    pub(super) unavoidable_errors: usize,
}

impl Report {
    pub(super) fn new(
        outcome: &Outcome,
        shown: Option<&Answer>,
        validation: Option<&Validation>,
        style: Style,
        elapsed: Duration,
    ) -> Self {
        let candidate = |answer| Candidate::new(answer, style);
        let best = shown.map(candidate);
        Self {
            formula: best.as_ref().map(|best| best.formula.clone()),
            size: shown.map(Answer::size),
            lower_bound: outcome.lower_bound(),
            minimal: outcome.is_minimal(),
            errors: shown.map(Answer::errors),
            stop_reason: outcome.stop_reason().name(),
            seconds: elapsed.as_secs_f64(),
            fits: shown.is_some_and(Answer::fits),
            confusion: shown.map(|answer| answer.confusion().into()),
            holdout: shown.and_then(Answer::holdout).map(Scores::unseen),
            folds: validation
                .map(|validation| FoldsReport::new(validation, |formula| style.write(formula).0)),
            renamed: best.as_ref().map(|best| best.renamed.clone()).unwrap_or_default(),
            top: outcome.top().iter().map(candidate).collect(),
            likelier: outcome.likelier().map(candidate),
            question: outcome.question().map(|question| Question {
                rival: candidate(question.rival()),
                trace: question.trace().steps().to_vec(),
                answer_holds: question.answer_holds(),
            }),
            tradeoff: outcome.tradeoff().iter().map(candidate).collect(),
            stages: outcome.stages().iter().map(StageReport::from).collect(),
            conflict: None,
            peak_memory: None,
            shown: best,
        }
    }

    pub(super) fn of_conflict(conflict: Conflict, likelier: Option<Candidate>, elapsed: Duration) -> Self {
        Self {
            lower_bound: 1,
            stop_reason: StopReason::NoFormulaExists.name(),
            seconds: elapsed.as_secs_f64(),
            conflict: Some(conflict),
            likelier,
            ..Self::default()
        }
    }

    /// The formulas for standard output.
    pub(super) fn printed(&self) -> impl Iterator<Item = &Candidate> {
        self.shown.iter().chain(self.top.iter().skip(1))
    }

    /// Those formulas, one a line.
    pub(crate) fn lines(&self) -> String {
        self.printed().map(|answer| format!("{}\n", answer.formula)).collect()
    }
}

impl Candidate {
    pub(super) fn new(answer: &Answer, style: Style) -> Self {
        let (formula, renamed): (String, Vec<(String, String)>) = style.write(answer.formula());
        Self {
            formula,
            size: answer.size(),
            errors: answer.errors(),
            fits: answer.fits(),
            confusion: answer.confusion().into(),
            holdout: answer.holdout().map(Scores::unseen),
            renamed: renamed.into_iter().collect(),
            same_verdicts_as: answer.same_verdicts_as().map(|place| place + 1),
        }
    }
}

impl From<&StageStatistics> for StageReport {
    fn from(statistics: &StageStatistics) -> Self {
        Self {
            stage: statistics.stage().name(),
            runs: statistics.runs(),
            work: statistics.work(),
            seconds: statistics.time().as_secs_f64(),
            improvements: statistics.improvements(),
        }
    }
}
