//! Taking down what another algorithm finds.

use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

use ltlf_core::unstable::term;
use ltlf_core::{Allowance, Formula, Label};

use super::polish::polish;
use super::rivals::collect_top;
use super::state::State;
use crate::{Stage, StopReason};

/// Takes down the formulas, bounds and work of an algorithm, tells the observer, and says when to stop.
pub struct Recorder<'s, 'a, 'o>(pub(super) &'s mut State<'a, 'o>);

impl Recorder<'_, '_, '_> {
    /// The allowance to search with: the one that was set, or else the least that conflicts permit.
    pub fn allowance(&self) -> Allowance {
        let State { costs, sample, settings, .. } = &*self.0;
        let (traces, total) =
            (sample.len() - sample.count(Label::Unlabelled), costs.per_class[0] + costs.per_class[1]);
        let least = (costs.unavoidable as u128 * traces as u128).div_ceil(total as u128);
        settings.allowance.filter(|_| costs.is_attainable()).unwrap_or(Allowance::Traces(least as usize))
    }

    /// Takes `formula`, unless it has an operator that is not allowed.
    pub fn offer(&mut self, stage: Stage, formula: &Formula) {
        let is_allowed =
            formula.operators().iter().all(|operator| self.0.settings.operators.contains(operator));
        if let Some(term) = term::bind(formula, self.0.sample).ok().filter(|_| is_allowed) {
            self.0.judge(stage, &term);
        }
    }

    /// Notes that no formula below `size` fits, and breaks if the observer does.
    pub fn raise_bound(&mut self, size: usize) -> ControlFlow<()> {
        self.0.raise_bound(size, 0);
        if self.0.budget.is_stopped_by_observer() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Notes one run of a stage.
    pub fn count_run(&mut self, stage: Stage, work: u64, time: Duration) {
        self.0.statistics.count_run(stage, work, time);
        self.0.bound.work = self.0.bound.work.max(if stage == Stage::Exact { work / 4 } else { 0 });
    }

    /// Why the search is over, if it is.
    pub fn ending(&self) -> Option<StopReason> {
        self.0.ending()
    }

    /// Looks for a plainer answer of the same size.
    pub fn polish(&mut self) {
        polish(self.0);
    }

    /// Looks for the other answers that were asked for.
    pub fn collect_top(&mut self) {
        collect_top(self.0);
    }
}

impl fmt::Debug for Recorder<'_, '_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recorder").field("bound", &self.0.bound).finish_non_exhaustive()
    }
}
