//! What is said of an answer's tests on unseen traces: the report of the folds, and the warning about chance.

use std::fmt;

use bolt::{Confusion, Formula};
use serde::Serialize;

use crate::caller::Caller;
use crate::holdout::Validation;
use crate::note::Note;
use crate::scores::{Scores, interval};
use crate::table::Table;
use crate::text::{SHOWN_CHARACTERS, counted, percent, shortened};

/// Its fields are JSON keys, which may only grow. It displays as whole lines.
#[derive(Serialize)]
pub(crate) struct FoldsReport {
    holdout: Scores,
    agreement: f64,
    distinct: usize,
    answers: Vec<FoldAnswer>,
}

#[derive(Serialize)]
struct FoldAnswer {
    formula: String,
    size: usize,
    holdout: Scores,
}

impl FoldsReport {
    pub(crate) fn new(
        Validation { formulas, result }: &Validation,
        write: impl Fn(&Formula) -> String,
    ) -> Self {
        let answer = |(formula, &confusion): (&Formula, &Confusion)| FoldAnswer {
            formula: write(formula),
            size: formula.size(),
            holdout: Scores::unseen(confusion),
        };
        Self {
            holdout: Scores::unseen(result.confusion()),
            agreement: result.agreement(),
            distinct: result.distinct(),
            answers: formulas.iter().zip(result.by_fold()).map(answer).collect(),
        }
    }
}

impl fmt::Display for FoldsReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table: Table = Table::new(&["fold", "size", "held out", "errors", "formula"], 4);
        for (place, FoldAnswer { formula, size, holdout }) in self.answers.iter().enumerate() {
            let counts: [String; 4] =
                [place + 1, *size, holdout.traces, holdout.errors].map(|count| count.to_string());
            table.push(counts.into_iter().chain([shortened(formula, SHOWN_CHARACTERS)]));
        }
        let (count, scores): (usize, &Scores) = (self.answers.len(), &self.holdout);
        writeln!(
            f,
            "{table}held out in {count} folds, {}: {}",
            counted(scores.traces, "trace"),
            scores.or_kept()
        )?;
        match self.distinct {
            1 => writeln!(f, "the answers of all folds agree on every trace"),
            distinct => writeln!(
                f,
                "the folds give {distinct} different answers; two folds agree on {} of the traces, on average",
                percent(Some(self.agreement))
            ),
        }
    }
}

/// Warns if, on unseen traces, `subject` does not beat the baseline or may do so by chance.
pub(crate) fn baseline_warning(
    subject: &str,
    unseen: Confusion,
    balanced: bool,
    caller: Caller,
) -> Option<Note> {
    let scores: Scores = Scores::unseen(unseen);
    let (accuracy, baseline): (String, String) = (percent(scores.accuracy), percent(scores.baseline));
    if !scores.beats_baseline {
        let warning: Note = Note::warning(format!(
            "on the held-out traces {subject} does NOT beat the majority-class baseline: \
             it gets {accuracy} right, and always answering the larger class gets {baseline}"
        ));
        let aim: String = format!(
            "{} aims at balanced accuracy, which is {}{} against the baseline's 50%",
            caller.switch("balanced"),
            percent(scores.balanced_accuracy),
            interval(scores.balanced_accuracy_interval)
        );
        return Some(if balanced { warning.with_detail(aim) } else { warning });
    }
    let (measure, (low, high), baseline): (&str, (f64, f64), f64) = match balanced {
        true => ("balanced accuracy", scores.balanced_accuracy_interval?, 0.5),
        false => ("accuracy", scores.accuracy_interval?, scores.baseline?),
    };
    (low <= baseline).then(|| {
        let [low, high, baseline]: [String; 3] = [low, high, baseline].map(|rate| percent(Some(rate)));
        Note::warning(format!(
            "the lead over the baseline may be chance: on {} the 95% interval of the {measure} is {low} to {high}, \
             and the baseline gets {baseline}",
            counted(scores.traces, "held-out trace")
        ))
    })
}
