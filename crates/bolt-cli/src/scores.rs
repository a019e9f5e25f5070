//! Confusion counts with the rates that follow from them, for JSON and for people.

use std::fmt;

use bolt::Confusion;
use serde::Serialize;

use crate::text::{counted, percent};

#[derive(Serialize)]
pub(crate) struct Scores {
    pub(crate) traces: usize,
    pub(crate) errors: usize,
    pub(crate) true_positives: usize,
    pub(crate) false_negatives: usize,
    pub(crate) false_positives: usize,
    pub(crate) true_negatives: usize,
    pub(crate) accuracy: Option<f64>,
    pub(crate) balanced_accuracy: Option<f64>,
    precision: Option<f64>,
    recall: Option<f64>,
    /// The accuracy of always answering the larger class.
    pub(crate) baseline: Option<f64>,
    pub(crate) beats_baseline: bool,
    /// Only on traces that had no say in the answer.
    pub(crate) accuracy_interval: Option<(f64, f64)>,
    pub(crate) balanced_accuracy_interval: Option<(f64, f64)>,
}

impl From<Confusion> for Scores {
    fn from(confusion: Confusion) -> Self {
        Self {
            traces: confusion.total(),
            errors: confusion.errors(),
            true_positives: confusion.true_positives(),
            false_negatives: confusion.false_negatives(),
            false_positives: confusion.false_positives(),
            true_negatives: confusion.true_negatives(),
            accuracy: confusion.accuracy(),
            balanced_accuracy: confusion.balanced_accuracy(),
            precision: confusion.precision(),
            recall: confusion.recall(),
            baseline: confusion.majority_baseline(),
            beats_baseline: confusion.accuracy() > confusion.majority_baseline(),
            accuracy_interval: None,
            balanced_accuracy_interval: None,
        }
    }
}

impl Scores {
    /// The scores on traces that had no say in the answer, with their intervals.
    pub(crate) fn unseen(confusion: Confusion) -> Self {
        Self {
            accuracy_interval: confusion.accuracy_interval(),
            balanced_accuracy_interval: confusion.balanced_accuracy_interval(),
            ..confusion.into()
        }
    }

    /// The errors and the rates or, if no trace is negative, how many traces keep the answer.
    pub(crate) fn or_kept(&self) -> String {
        match self.true_negatives + self.false_positives {
            0 => format!(
                "kept by {} of {}{}",
                self.true_positives,
                counted(self.traces, "trace"),
                interval(self.accuracy_interval)
            ),
            _ => format!("{}; {self}", counted(self.errors, "error")),
        }
    }
}

/// The ends of an interval, if there is one, to follow its rate.
pub(crate) fn interval(ends: Option<(f64, f64)>) -> String {
    ends.map_or_else(String::new, |(low, high)| format!(" [{}, {}]", percent(Some(low)), percent(Some(high))))
}

impl fmt::Display for Scores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [accuracy, baseline, balanced, precision, recall] =
            [self.accuracy, self.baseline, self.balanced_accuracy, self.precision, self.recall].map(percent);
        let [range, balanced_range]: [String; 2] =
            [self.accuracy_interval, self.balanced_accuracy_interval].map(interval);
        write!(
            f,
            "accuracy {accuracy}{range} (majority-class baseline {baseline}), balanced accuracy {balanced}{balanced_range}, \
             precision {precision}, recall {recall}"
        )
    }
}
