//! Confusion counts with the rates that follow from them, for JSON and for people.

use std::fmt;

use bolt::Confusion;
use serde::Serialize;

use crate::text::percent;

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
        }
    }
}

impl fmt::Display for Scores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [accuracy, baseline, balanced, precision, recall] =
            [self.accuracy, self.baseline, self.balanced_accuracy, self.precision, self.recall].map(percent);
        write!(
            f,
            "accuracy {accuracy} (majority-class baseline {baseline}), balanced accuracy {balanced}, \
             precision {precision}, recall {recall}"
        )
    }
}
