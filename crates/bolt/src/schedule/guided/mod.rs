//! Rounds of the guided stages. A round is a fixed list of seeded jobs, merged in order, so its
//! result does not depend on the threads that run it.

mod jobs;
mod plan;
mod population;
mod tradeoff;
mod working_set;

use std::time::{Duration, Instant};

use ltlf_core::term::Symbol;
use ltlf_search::Dice;
use ltlf_search::front::Point;
use ltlf_search::ground::{Ground, Harvest, Limits};
use ltlf_search::obstruction::is_inseparable;
use ltlf_search::separator::always_answers;

use self::jobs::Report;
use self::population::Population;
use self::working_set::WorkingSet;
use super::cover;
use super::ledger::Ledger;
use crate::Stage;

/// The guided stages between two rounds.
pub(super) struct Guided<'a> {
    working_set: WorkingSet<'a>,
    ground: Ground<'a>,
    population: Population,
    rounds: usize,
    dice: Dice,
}

fn ground<'a>(working_set: &WorkingSet<'a>, ledger: &Ledger<'a, '_>) -> Ground<'a> {
    // A round has at most two runs that store much, beside the exact search.
    let memory = ledger.settings.memory_limit / 4;
    Ground::new(working_set.examples(ledger.examples), ledger.settings.operators, ledger.allowance(), memory)
}

impl<'a> Guided<'a> {
    pub(super) fn new(ledger: &Ledger<'a, '_>, start: Option<&[Symbol]>) -> Self {
        let working_set = WorkingSet::new(ledger.examples, ledger.allowance());
        let ground = ground(&working_set, ledger);
        let mut population = Population::default();
        if let Some(start) = start {
            population.adopt(&ground, start);
        }
        Self { working_set, ground, population, rounds: 0, dice: Dice::new(ledger.settings.seed) }
    }

    /// Runs one round of about `work` at most.
    pub(super) fn round(&mut self, ledger: &mut Ledger<'a, '_>, work: u64) {
        if let Some(best) = ledger.best()
            && !self.population.front.reaches(best.term.len(), self.ground.allowance)
        {
            self.population.adopt(&self.ground, &best.term);
        }
        let run_work = plan::run_work(&self.ground, self.rounds);
        self.stock(ledger, run_work);
        let jobs = plan::jobs(ledger, (&self.ground, &self.population), self.rounds, work, &mut self.dice);
        let reports = jobs::run(ledger, &self.ground, &jobs, ledger.target());
        // A round that found nothing to do still counts, or the search would never end.
        if reports.iter().all(|report| report.harvest.work == 0) {
            ledger.charge(Stage::Start, run_work, Duration::ZERO);
        }
        self.merge(ledger, &reports);
        self.rounds += 1;
        if ledger.best().is_none() && ledger.allowance() == 0 && self.rounds.is_power_of_two() {
            self.look_for_inseparable_pair(ledger, run_work);
        }
    }

    /// Adds the parts that runs of this much `work` can use, and takes in the best of them.
    fn stock(&mut self, ledger: &mut Ledger<'a, '_>, work: u64) {
        let began = Instant::now();
        let work = self.ground.stock(work);
        if work > 0 {
            let harvest = Harvest { work, front: self.ground.best_parts() };
            self.merge(ledger, &[Report { stage: Stage::Start, harvest, time: began.elapsed() }]);
        }
    }

    fn merge(&mut self, ledger: &mut Ledger<'a, '_>, reports: &[Report]) {
        let mut news = Vec::new();
        for Report { stage, harvest, time } in reports {
            ledger.charge(*stage, harvest.work, *time);
            let improving = self.population.absorb(&self.ground, &harvest.front);
            if matches!(self.working_set, WorkingSet::Whole) {
                harvest.front.points().iter().for_each(|point| ledger.admit(*stage, &point.term, point.cost));
            } else {
                news.extend(improving.into_iter().map(|point| (*stage, point)));
            }
        }
        news.retain(|(_, point)| self.population.front.points().contains(point));
        self.verify(ledger, &news);
    }

    /// Judges formulas that are good on the working set by all the examples, and learns from those
    /// that only seemed to fit.
    fn verify(&mut self, ledger: &mut Ledger<'a, '_>, news: &[(Stage, &Point)]) {
        let all = ledger.examples;
        let every_size_matters = ledger.settings.tradeoff || ledger.allowance() > 0;
        let mut mistakes = None;
        for &(stage, point) in news.iter().rev() {
            let seems_to_fit = point.cost <= self.ground.allowance;
            let matters = seems_to_fit || every_size_matters || self.population.leader() == Some(point);
            if !matters || ledger.interruption().is_some() {
                continue;
            }
            let began = Instant::now();
            let wrong = ledger.judge(stage, &point.term);
            ledger.charge(stage, all.work_of(&point.term) + 5 * all.items.len() as u64, began.elapsed());
            if seems_to_fit && point.term.len() < ledger.record() {
                mistakes = Some(wrong);
            }
        }
        if ledger.ending().is_none()
            && mistakes.is_some_and(|mistakes| self.working_set.refine(all, &mistakes))
        {
            self.ground = ground(&self.working_set, ledger);
            self.population.move_to(&self.ground);
        }
    }

    /// When nothing fits, the operators may be too few. A pair that no small formula separates is
    /// the likeliest proof of that.
    fn look_for_inseparable_pair(&self, ledger: &mut Ledger, work: u64) {
        let (halt, operators) = (ledger.halt.clone(), ledger.settings.operators);
        let limits = Limits { work, target: 0, record: 0, stop: &|| halt.is_due() };
        if !always_answers(operators)
            && let Some(pair) = cover::hardest_pair(&self.ground, &self.population.partials, &limits)
            && is_inseparable(&self.ground.examples, pair, operators, &limits)
        {
            ledger.prove_impossible();
        }
    }
}
