//! What mining gives.

use ltlf_core::Confusion;

use crate::{Interrupted, RuleSet};

/// The rules that a [`Miner`](crate::Miner) found, how they fare, and what it left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    pub(crate) rules: RuleSet,
    pub(crate) confusion: Confusion,
    pub(crate) cut_short: Vec<usize>,
    pub(crate) narrowed_to: Option<usize>,
    pub(crate) interrupted: Option<Interrupted>,
}

impl Findings {
    /// The rules.
    pub fn rules(&self) -> &RuleSet {
        &self.rules
    }

    /// The rules, to keep.
    pub fn into_rules(self) -> RuleSet {
        self.rules
    }

    /// The verdicts of the whole list on the traces that it was mined from.
    pub fn confusion(&self) -> Confusion {
        self.confusion
    }

    /// The indices of the traces that were left out as cut short, in ascending order.
    pub fn cut_short(&self) -> &[usize] {
        &self.cut_short
    }

    /// If some template had too many instances, the number of propositions that its holes ranged
    /// over: the most frequent ones, or with two classes the most telling.
    pub fn narrowed_to(&self) -> Option<usize> {
        self.narrowed_to
    }

    /// Why mining stopped early, if the timeout or the cancellation flag stopped it. The evidence for each rule
    /// is still exact, but better rules may be missing, and a rule may be implied by the others.
    pub fn interrupted(&self) -> Option<Interrupted> {
        self.interrupted
    }
}
