//! What the parts of the schedule share, and when the search is over.

use std::ops::ControlFlow;

use ltlf_core::Sample;
use ltlf_core::unstable::{ErrorCosts, Examples, Sketch, Symbol};
use ltlf_enum::unstable::Workers;

use super::answers::Answers;
use super::budget::Budget;
use super::statistics::Statistics;
use crate::settings::Settings;
use crate::{Progress, Stage, StopReason};

pub(crate) type Observer<'a> = &'a mut dyn FnMut(&Progress<'_>) -> ControlFlow<()>;

/// What is proved.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    /// What the errors of the formulas that it speaks of may cost.
    pub(super) allowance: i64,
    /// No such formula is smaller than this.
    pub(super) size: usize,
    /// The work that proving it took.
    pub(super) work: u64,
    /// Whether no formula of any size fits.
    pub(super) is_impossible: bool,
}

impl Bound {
    /// Nothing, yet, about `allowance`.
    pub(super) fn new(allowance: i64) -> Self {
        Self { allowance, size: 1, work: 0, is_impossible: false }
    }
}

pub(super) struct State<'a, 'o> {
    pub(super) settings: &'a Settings,
    pub(super) sample: &'a Sample,
    /// All the examples. Costs here are always costs on these.
    pub(super) examples: &'a Examples<'a>,
    /// If there is one, only its completions count.
    pub(super) sketch: Option<&'a Sketch>,
    pub(super) costs: ErrorCosts,
    pub(super) workers: Workers,
    pub(super) answers: Answers<'a>,
    pub(super) bound: Bound,
    pub(super) budget: Budget,
    pub(super) statistics: Statistics,
    /// How often the answer has got smaller, or the shortest description shorter.
    pub(super) gains: usize,
    /// The work that had been done at the last of those.
    pub(super) last_gain: u64,
    pub(super) observer: Observer<'o>,
}

impl State<'_, '_> {
    /// The size of an answer that ends the search.
    pub(super) fn target(&self) -> usize {
        if self.is_choosing() { 0 } else { self.bound.size.max(self.settings.stop_at_size) }
    }

    /// Whether the allowance is the search's to choose, and a formula with fewer errors may yet change it.
    fn is_choosing(&self) -> bool {
        self.settings.chooses_allowance() && (self.answers.allowance() > 0 || self.answers.best().is_none())
    }

    /// No smaller formula makes as few errors as an answer may.
    pub(super) fn lower_bound(&self) -> usize {
        if self.answers.allowance() <= self.bound.allowance { self.bound.size } else { 1 }
    }

    /// Takes a formula whose errors cost `cost`.
    pub(super) fn admit(&mut self, stage: Stage, term: &[Symbol], cost: i64) {
        if self.sketch.is_some_and(|sketch| sketch.split(term).is_none()) {
            return;
        }
        let before = self.answers.likeliest().1;
        let is_better = self.answers.offer(term, cost);
        if is_better || self.answers.likeliest().1 < before {
            self.gains += 1;
            self.last_gain = self.statistics.work();
        }
        if is_better {
            debug_assert!(term.len() >= self.lower_bound(), "an answer is below the lower bound");
            self.statistics.count_improvement(stage);
            self.notify(stage);
        }
    }

    pub(super) fn propositions(&self) -> impl Iterator<Item = Symbol> {
        (0..self.examples.propositions as u32).map(Symbol::Proposition)
    }

    /// Takes a formula of unknown cost, and returns the examples that it gets wrong.
    pub(super) fn judge(&mut self, stage: Stage, term: &[Symbol]) -> Vec<usize> {
        let mistakes = self.examples.mistakes(term);
        self.admit(stage, term, self.examples.cost_of(&mistakes));
        mistakes
    }

    /// Notes that no formula below `size` fits, which took `work` to prove.
    pub(super) fn raise_bound(&mut self, size: usize, work: u64) {
        debug_assert!(
            self.bound.size < size && !self.answers.front().reaches(size - 1, self.bound.allowance)
        );
        (self.bound.size, self.bound.work) = (size, work);
        self.notify(Stage::Exact);
    }

    fn notify(&mut self, stage: Stage) {
        let progress = Progress {
            sample: self.sample,
            costs: self.costs,
            best: self.answers.best(),
            is_sketched: self.sketch.is_some(),
            lower_bound: self.lower_bound(),
            stage,
            elapsed: self.budget.elapsed(),
        };
        let is_watching = !self.budget.is_stopped_by_observer() && self.costs.is_attainable();
        if is_watching && (self.observer)(&progress).is_break() {
            self.budget.stop_for_observer();
        }
    }

    /// Why the search for a smaller answer is over, if it is.
    pub(super) fn ending(&self) -> Option<StopReason> {
        match self.answers.best().map(|best| best.term.len()) {
            _ if self.is_choosing() => self.budget.interruption(),
            Some(size) if size <= self.bound.size => Some(StopReason::Minimal),
            Some(size) if size <= self.settings.stop_at_size => Some(StopReason::SizeReached),
            _ if self.bound.is_impossible => Some(StopReason::NoFormulaExists),
            _ => self.budget.interruption(),
        }
    }
}
