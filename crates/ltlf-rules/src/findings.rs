//! What mining gives.

use ltlf_core::{Confusion, Share};

use crate::{Interrupted, RuleSet, Verdict};

/// The rules that a [`Miner`](crate::Miner) found, how they fare, and what it left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    pub(crate) rules: RuleSet,
    pub(crate) confusion: Confusion,
    pub(crate) cut_short: Vec<usize>,
    pub(crate) set_aside: Option<SetAside>,
    pub(crate) seems_damaged: Option<Share>,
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

    /// The traces that were taken to be damaged, if [`Miner::with_max_errors`](crate::Miner::with_max_errors) was
    /// set and there are no negative traces. The evidence for the rules is counted without them.
    pub fn set_aside(&self) -> Option<&SetAside> {
        self.set_aside.as_ref()
    }

    /// A rough share of the traces that seem damaged, if it is so large that
    /// [`Miner::with_max_errors`](crate::Miner::with_max_errors) is worth trying. It is looked for only when the
    /// whole catalogue is mined from an event log with no negative traces, and no exception is allowed.
    pub fn seems_damaged(&self) -> Option<Share> {
        self.seems_damaged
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

/// The traces that were set aside as damaged, and what each of them breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetAside {
    pub(crate) traces: Vec<usize>,
    pub(crate) verdicts: Vec<Verdict>,
    pub(crate) rules: RuleSet,
}

impl SetAside {
    /// Their indices in the sample, in ascending order.
    pub fn traces(&self) -> &[usize] {
        &self.traces
    }

    /// The verdict of [`SetAside::rules`] on each. It has a breach or an unseen proposition.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The rules that the verdicts refer to: those of the findings, and after them any that
    /// [`Miner::with_max_rules`](crate::Miner::with_max_rules) cut off.
    pub fn rules(&self) -> &RuleSet {
        &self.rules
    }
}
