//! What the stages share: the best answers, the lower bound, and when to stop.

use std::time::{Duration, Instant};

use ltlf_core::examples::Examples;
use ltlf_core::halt::Halt;
use ltlf_core::kernel::Layout;
use ltlf_core::term::{Symbol, awkwardness};
use ltlf_core::{OperatorSet, Sample};
use ltlf_enum::exact::{Decision, Exact};
use ltlf_enum::levels::Shortfall;
use ltlf_enum::workers::Workers;
use ltlf_search::front::{Front, Point};

use super::{Observer, Pricing};
use crate::{Learner, Progress, Stage, StageStatistics, StopReason};

/// Formulas past this size are no one's second choice, and their tables are dear.
const LARGEST_ALTERNATIVE: usize = 400;

/// The state of one search.
pub(super) struct Ledger<'a, 'o> {
    pub(super) settings: &'a Learner,
    /// All the examples. Costs here are always costs on these.
    pub(super) examples: &'a Examples<'a>,
    pub(super) halt: Halt,
    pub(super) workers: Workers,
    sample: &'a Sample,
    pricing: Pricing,
    began: Instant,
    observer: Observer<'o>,
    front: Front,
    /// The best formulas that fit, each with the hash of its table, when more than one is wanted.
    alternatives: Vec<(Point, u64)>,
    lower_bound: usize,
    /// The work that proving it took.
    bound_work: u64,
    /// Set once the search must end whatever else happens.
    verdict: Option<StopReason>,
    statistics: Vec<StageStatistics>,
}

impl<'a, 'o> Ledger<'a, 'o> {
    pub(super) fn new(
        settings: &'a Learner,
        (sample, examples): (&'a Sample, &'a Examples<'a>),
        pricing: Pricing,
        (began, halt): (Instant, Halt),
        observer: Observer<'o>,
    ) -> Self {
        Self {
            settings,
            examples,
            halt,
            workers: Workers::new(settings.threads),
            sample,
            pricing,
            began,
            observer,
            front: Front::default(),
            alternatives: Vec::new(),
            lower_bound: 1,
            bound_work: 0,
            verdict: None,
            statistics: Vec::new(),
        }
    }

    pub(super) fn allowance(&self) -> i64 {
        self.pricing.allowance()
    }

    pub(super) fn front(&self) -> &Front {
        &self.front
    }

    /// The smallest formula that fits.
    pub(super) fn best(&self) -> Option<&Point> {
        self.front.fitting(self.allowance())
    }

    /// Its size, or more than any size.
    pub(super) fn record(&self) -> usize {
        self.best().map_or(usize::MAX, |best| best.term.len())
    }

    /// The best formula, then the others that were asked for.
    pub(super) fn top(&self) -> impl Iterator<Item = &Point> {
        let best = self.best();
        let hash = best.filter(|_| !self.alternatives.is_empty()).map(|best| self.hash(&best.term));
        let others = self.alternatives.iter().filter(move |&&(_, other)| Some(other) != hash);
        best.into_iter().chain(others.map(|(point, _)| point)).take(self.settings.top)
    }

    /// Unequal hashes prove unequal tables; a collision only loses an alternative.
    fn hash(&self, term: &[Symbol]) -> u64 {
        Layout::hash(&self.examples.table(term))
    }

    pub(super) fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The size of an answer that ends the search.
    pub(super) fn target(&self) -> usize {
        self.lower_bound.max(self.settings.stop_at_size)
    }

    pub(super) fn runs(&self, stage: Stage) -> bool {
        !self.settings.skipped.contains(&stage)
    }

    pub(super) fn has_run(&self, stage: Stage) -> bool {
        self.statistics.iter().any(|statistics| statistics.stage == stage)
    }

    /// The work of all the stages so far.
    pub(super) fn work(&self) -> u64 {
        self.statistics.iter().map(|stage| stage.work).sum()
    }

    /// An exact search that starts at the lower bound.
    pub(super) fn resume_exact(&self, operators: OperatorSet, allowance: i64) -> Exact<'a, 'a> {
        Exact::new(self.examples, operators, allowance, self.settings.memory_limit)
            .starting_at(self.lower_bound, self.bound_work)
    }

    fn statistics_of(&mut self, stage: Stage) -> &mut StageStatistics {
        let place =
            self.statistics.binary_search_by_key(&stage, |known| known.stage).unwrap_or_else(|place| {
                self.statistics.insert(
                    place,
                    StageStatistics { stage, runs: 0, work: 0, time: Duration::ZERO, improvements: 0 },
                );
                place
            });
        &mut self.statistics[place]
    }

    pub(super) fn into_statistics(self) -> Vec<StageStatistics> {
        self.statistics
    }

    /// Notes one run of a stage.
    pub(super) fn charge(&mut self, stage: Stage, work: u64, time: Duration) {
        let statistics = self.statistics_of(stage);
        statistics.runs += 1;
        statistics.work += work;
        statistics.time += time;
    }

    /// Takes a formula whose errors on all the examples cost `cost`.
    pub(super) fn admit(&mut self, stage: Stage, term: &[Symbol], cost: i64) {
        if self.settings.top > 1 && cost <= self.allowance() && term.len() <= LARGEST_ALTERNATIVE {
            self.admit_alternative(Point { term: term.to_vec(), cost });
        }
        let record = self.record();
        if self.front.offer(term, cost) && self.record() < record {
            self.statistics_of(stage).improvements += 1;
            self.notify(stage);
        }
    }

    /// Takes a formula of unknown cost, and returns the examples that it gets wrong.
    pub(super) fn judge(&mut self, stage: Stage, term: &[Symbol]) -> Vec<usize> {
        let mistakes = self.examples.mistakes(term);
        self.admit(stage, term, self.examples.cost_of(&mistakes));
        mistakes
    }

    fn admit_alternative(&mut self, point: Point) {
        let rank = |point: &Point| (point.term.len(), point.cost, awkwardness(&point.term));
        let place = self.alternatives.partition_point(|(other, _)| rank(other) <= rank(&point));
        if place >= self.settings.top {
            return;
        }
        let hash = self.hash(&point.term);
        if self.alternatives[..place].iter().all(|&(_, other)| other != hash) {
            self.alternatives.retain(|&(_, other)| other != hash);
            self.alternatives.insert(place, (point, hash));
            self.alternatives.truncate(self.settings.top);
        }
    }

    /// Works on the size that `exact` has reached, and says why it cannot go on, if so.
    pub(super) fn advance(&mut self, exact: &mut Exact, budget: u64) -> Option<Shortfall> {
        match self.decide(exact, 1, budget) {
            Decision::Absent => {
                (self.lower_bound, self.bound_work) = (exact.size(), exact.work());
                self.notify(Stage::Exact);
            }
            Decision::Impossible => self.prove_impossible(),
            Decision::Short(shortfall) => return Some(shortfall),
            Decision::Found(_) | Decision::Paused => {}
        }
        None
    }

    /// Runs `exact` and takes the formulas that it finds, but draws no conclusion from it.
    pub(super) fn decide(&mut self, exact: &mut Exact, wanted: usize, budget: u64) -> Decision {
        let (began, work) = (Instant::now(), exact.work());
        let decision = exact.decide(wanted, budget, &self.workers, &self.halt);
        self.charge(Stage::Exact, exact.work() - work, began.elapsed());
        if let Decision::Found(terms) = &decision {
            for term in terms {
                match self.allowance() {
                    0 => self.admit(Stage::Exact, term, 0),
                    _ => drop(self.judge(Stage::Exact, term)),
                }
            }
        }
        decision
    }

    pub(super) fn prove_impossible(&mut self) {
        self.verdict = Some(StopReason::NoFormulaExists);
    }

    fn notify(&mut self, stage: Stage) {
        let progress = Progress {
            sample: self.sample,
            pricing: self.pricing,
            best: self.front.fitting(self.pricing.allowance()),
            lower_bound: self.lower_bound,
            stage,
            elapsed: self.began.elapsed(),
        };
        if self.verdict.is_none() && self.pricing.is_attainable() && (self.observer)(&progress).is_break() {
            self.verdict = Some(StopReason::Cancelled);
        }
    }

    /// Why no more work of any kind may be done, if so.
    pub(super) fn interruption(&self) -> Option<StopReason> {
        if self.verdict == Some(StopReason::Cancelled) || self.halt.is_cancelled() {
            Some(StopReason::Cancelled)
        } else {
            self.halt.is_due().then_some(StopReason::Timeout)
        }
    }

    /// Why the search for a smaller answer is over, if it is.
    pub(super) fn ending(&self) -> Option<StopReason> {
        match self.record() {
            size if size <= self.lower_bound => Some(StopReason::Minimal),
            size if size <= self.settings.stop_at_size && self.best().is_some() => {
                Some(StopReason::SizeReached)
            }
            _ => self.verdict.or_else(|| self.interruption()),
        }
    }
}
