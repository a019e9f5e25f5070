//! Counting the evidence for a rule, and how much of it is enough.

use ltlf_core::{Formula, Share};

use crate::Rule;
use crate::evaluator::{Evaluator, Row, common};

impl Evaluator<'_> {
    /// The number of positive traces.
    pub(crate) fn positive_count(&self) -> usize {
        common(&self.positives, &self.positives)
    }

    /// A drafted rule, with its counts on this sample.
    pub(crate) fn weigh(&self, (rule, trigger): (Rule, Formula)) -> Rule {
        let keeping: Row = self.satisfying(&rule.formula);
        Rule {
            kept: common(&keeping, &self.positives),
            triggered: common(&self.satisfying(&trigger), &self.positives),
            rejected: common(&self.negatives, &self.negatives) - common(&keeping, &self.negatives),
            ..rule
        }
    }
}

/// When a rule is taken to hold. With neither share set, every positive trace must keep it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Thresholds {
    pub(crate) support: Option<Share>,
    pub(crate) confidence: Option<Share>,
}

impl Thresholds {
    pub(crate) fn are_set(self) -> bool {
        self.support.is_some() || self.confidence.is_some()
    }

    /// Whether `rule` holds well enough on the `positives` traces that it was weighed on.
    pub(crate) fn admit(self, rule: &Rule, positives: usize) -> bool {
        // A trace that breaks a rule also triggers it.
        let broken: usize = positives - rule.kept;
        let reaches = |share: Share, of: usize| share.of(of as u64 * SCALE) <= (of - broken) as u64 * SCALE;
        let is_confident: bool = match (self.confidence, self.support) {
            (Some(confidence), _) => reaches(confidence, rule.triggered),
            // Or else anything would hold of a rare event.
            (None, Some(_)) => broken == 0 || 2 * broken < rule.triggered,
            (None, None) => broken == 0,
        };
        is_confident && self.support.is_none_or(|support| reaches(support, positives))
    }

    /// The greatest share of the traces that an admitted rule can break, from 0 to 1.
    pub(crate) fn tolerance(self) -> f64 {
        self.support.max(self.confidence).map_or(0.0, |share| 1.0 - share.percent() / 100.0)
    }

    /// How many of `drawn` random traces may break a rule before it is given up: the expected
    /// number at the tolerance, and four standard deviations.
    pub(crate) fn most_breaks(self, drawn: usize) -> usize {
        let expected: f64 = self.tolerance() * drawn as f64;
        if expected == 0.0 { 0 } else { (expected + 4.0 * expected.sqrt()) as usize + 3 }
    }
}

/// [`Share::of`] rounds down, which at this scale loses nothing.
const SCALE: u64 = 1_000_000_000;
