//! How verdicts compare with labels.

use crate::Label;

/// The confusion counts of a formula on the labelled traces of a sample.
///
/// It collects from `(label, verdict)` pairs. A rate is `None` when it would divide by zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Confusion {
    true_positives: usize,
    false_negatives: usize,
    false_positives: usize,
    true_negatives: usize,
}

fn rate(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

/// A rate, and how far its 95% Wilson interval reaches below and above it.
///
/// Square roots are rounded alike on every machine, which logarithms and powers are not.
fn wilson(part: usize, whole: usize) -> Option<[f64; 3]> {
    /// A normal variable is within this many standard deviations 95 times in 100.
    const Z: f64 = 1.959_964;
    let (rate, count): (f64, f64) = (rate(part, whole)?, whole as f64);
    let centre: f64 = (count * rate + Z * Z / 2.0) / (count + Z * Z);
    let reach: f64 = Z * (count * rate * (1.0 - rate) + Z * Z / 4.0).sqrt() / (count + Z * Z);
    let below: f64 = if part == 0 { 0.0 } else { rate - (centre - reach) };
    Some([rate, below, if part == whole { 0.0 } else { centre + reach - rate }])
}

impl Confusion {
    /// Positive traces on which the formula holds.
    pub fn true_positives(&self) -> usize {
        self.true_positives
    }

    /// Positive traces on which the formula fails.
    pub fn false_negatives(&self) -> usize {
        self.false_negatives
    }

    /// Negative traces on which the formula holds.
    pub fn false_positives(&self) -> usize {
        self.false_positives
    }

    /// Negative traces on which the formula fails.
    pub fn true_negatives(&self) -> usize {
        self.true_negatives
    }

    /// The number of labelled traces.
    pub fn total(&self) -> usize {
        self.true_positives + self.true_negatives + self.errors()
    }

    /// The number of misclassified traces.
    pub fn errors(&self) -> usize {
        self.false_negatives + self.false_positives
    }

    /// The share of traces classified rightly.
    pub fn accuracy(&self) -> Option<f64> {
        rate(self.total() - self.errors(), self.total())
    }

    /// The mean of the two classes' accuracies.
    pub fn balanced_accuracy(&self) -> Option<f64> {
        Some(self.recall()?.midpoint(rate(self.true_negatives, self.true_negatives + self.false_positives)?))
    }

    /// The low and the high end of the 95% Wilson interval of the accuracy. It means something only on traces
    /// that had no say in the formula. A lead over a baseline that lies within it may be chance.
    pub fn accuracy_interval(&self) -> Option<(f64, f64)> {
        let [rate, below, above]: [f64; 3] = wilson(self.total() - self.errors(), self.total())?;
        Some((rate - below, rate + above))
    }

    /// As [`Confusion::accuracy_interval`], for the balanced accuracy. The Wilson intervals of the two classes
    /// are combined as independent errors.
    pub fn balanced_accuracy_interval(&self) -> Option<(f64, f64)> {
        let positive: [f64; 3] = wilson(self.true_positives, self.true_positives + self.false_negatives)?;
        let negative: [f64; 3] = wilson(self.true_negatives, self.true_negatives + self.false_positives)?;
        let reach =
            |side: usize| (positive[side] * positive[side] + negative[side] * negative[side]).sqrt() / 2.0;
        let rate: f64 = self.balanced_accuracy()?;
        Some((rate - reach(1), rate + reach(2)))
    }

    /// The share of accepted traces that are positive.
    pub fn precision(&self) -> Option<f64> {
        rate(self.true_positives, self.true_positives + self.false_positives)
    }

    /// The share of positive traces that are accepted.
    pub fn recall(&self) -> Option<f64> {
        rate(self.true_positives, self.true_positives + self.false_negatives)
    }

    /// The accuracy of always answering the larger class.
    pub fn majority_baseline(&self) -> Option<f64> {
        let positives = self.true_positives + self.false_negatives;
        rate(positives.max(self.total() - positives), self.total())
    }
}

impl FromIterator<(Label, bool)> for Confusion {
    fn from_iter<I: IntoIterator<Item = (Label, bool)>>(pairs: I) -> Self {
        let mut counts = Self::default();
        for pair in pairs {
            match pair {
                (Label::Positive, true) => counts.true_positives += 1,
                (Label::Positive, false) => counts.false_negatives += 1,
                (Label::Negative, true) => counts.false_positives += 1,
                (Label::Negative, false) => counts.true_negatives += 1,
                (Label::Unlabelled, _) => {}
            }
        }
        counts
    }
}
