//! Rounds of the strategies. A round is a fixed list of seeded jobs, merged in order, so its result
//! does not depend on the threads that run it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ltlf_core::Sample;
use ltlf_core::unstable::Symbol;

use super::budget::{FIRST_JOB, usual_job};
use super::gains::{Gains, LAGGING_DIVISOR};
use super::state::State;
use super::working_set::WorkingSet;
use crate::front::{Front, Point};
use crate::population::Population;
use crate::problem::{Findings, Problem};
use crate::rng::Rng;
use crate::screening::screen;
use crate::settings::Settings;
use crate::strategy::Learn;
use crate::{Job, Round, Stage, Strategy};

/// Strategies that plan nothing for this many rounds in a row are done.
const MOST_IDLE_ROUNDS: usize = 64;
/// A job counts for at least its work divided by this, so that jobs which do nothing still end a search.
const LEAST_CHARGE: u64 = 64;

/// Past this many propositions, whole formulas are built from so many that screening chooses.
const MOST_PROPOSITIONS: usize = 64;
const SCREENED: usize = 32;

pub(super) type Strategies = [Arc<dyn Strategy>];

/// What one round hands on to the next.
pub(super) struct Rounds<'a> {
    working_set: WorkingSet<'a>,
    pub(super) problem: Problem<'a>,
    pub(super) population: Population,
    pub(super) number: usize,
    gains: Gains,
    learn: Box<Learn<'a>>,
    rng: Rng,
}

struct PlannedJob<'s> {
    strategy: &'s dyn Strategy,
    index: usize,
    work: u64,
    seed: u64,
}

struct Report {
    stage: Stage,
    findings: Findings,
    judged: Front,
    is_impossible: bool,
    time: Duration,
}

/// The cost that the strategies try to get within. If the allowance is to be chosen, that is somewhat
/// better than the best so far.
fn aim(state: &State) -> i64 {
    let allowance = state.answers.allowance();
    if state.settings.chooses_allowance() { allowance - allowance / 8 } else { allowance }
}

fn problem<'a>(working_set: &WorkingSet<'a>, state: &State<'a, '_>) -> Problem<'a> {
    // Beside exact search, a round has at most two jobs that store much for each unit of its width.
    let memory = state.settings.memory_limit / 4;
    let (all, count) = (state.examples, state.examples.propositions);
    let propositions = if count > MOST_PROPOSITIONS {
        screen(all.items.iter(), count, SCREENED)
    } else {
        (0..count).collect()
    };
    let mut problem = Problem::new(
        working_set.examples(state.examples),
        propositions,
        state.settings.operators,
        aim(state),
        memory,
    );
    problem.sketch = state.sketch;
    problem
}

impl<'a> Rounds<'a> {
    pub(super) fn new(state: &State<'a, '_>, start: Option<&[Symbol]>) -> Self {
        let working_set = WorkingSet::new(state.examples, aim(state));
        let problem = problem(&working_set, state);
        let Settings { operators, instruction_set, .. } = *state.settings;
        let (halt, memory_limit) = (state.budget.halt.clone(), problem.memory);
        let learn = move |sample: &Sample, start: &[Symbol], work: u64, seed: u64| {
            let settings = Settings {
                operators,
                instruction_set,
                memory_limit,
                seed,
                work: Some(work),
                threads: 1,
                ..Settings::default()
            };
            super::learn_part(&settings, &halt, sample, Some(start))
        };
        let mut population = Population::default();
        if let Some(start) = start {
            population.insert(&problem, start);
        }
        Self {
            working_set,
            problem,
            population,
            number: 0,
            gains: Gains::default(),
            learn: Box::new(learn),
            rng: Rng::new(state.settings.seed),
        }
    }

    fn view<'r>(&'r self, state: &'r State<'a, '_>) -> Round<'r> {
        Round {
            sample: state.sample,
            operators: state.settings.operators,
            learn: &*self.learn,
            examples: state.examples,
            front: state.answers.front(),
            best: state.answers.best(),
            problem: &self.problem,
            population: &self.population,
            description: &state.answers.description,
            chooses_allowance: state.settings.chooses_allowance(),
            expects_rules: state.expects_rules,
            number: self.number,
            usual_work: usual_job(&self.problem.examples, self.number),
            // Rules are found one after another, so a log gains more from many rounds than from wide ones.
            width: if state.expects_rules { 1 } else { state.budget.width(state.statistics.work()) },
            spent: state.statistics.work(),
            budget: state.budget.work,
            target: state.target(),
        }
    }

    /// Runs the next round that has jobs, for about `work` at most. Says whether there was one.
    pub(super) fn run(
        &mut self,
        state: &mut State<'a, '_>,
        strategies: &Strategies,
        work: u64,
        target: usize,
    ) -> bool {
        self.problem.allowance = aim(state);
        if let Some(best) = state.answers.best()
            && !self.population.front.reaches(best.term.len(), self.problem.allowance.max(best.cost))
        {
            self.population.insert(&self.problem, &best.term);
        }
        for _ in 0..MOST_IDLE_ROUNDS {
            if !strategies.iter().any(|strategy| strategy.applies(&self.view(state))) {
                return false;
            }
            self.enumerate_parts(state, usual_job(&self.problem.examples, self.number));
            let jobs = self.plan(state, strategies, work);
            let reports = self.execute(state, &jobs, target, false);
            self.number += 1;
            if !jobs.is_empty() {
                self.merge(state, &reports);
                return true;
            }
        }
        false
    }

    /// Gives each strategy its last job.
    pub(super) fn finish(&mut self, state: &mut State<'a, '_>, strategies: &Strategies) {
        for strategy in strategies {
            let job = PlannedJob { strategy: &**strategy, index: 0, work: FIRST_JOB, seed: self.rng.bits() };
            let reports = self.execute(state, &[job], 0, true);
            if reports.iter().any(|report| report.is_impossible || !report.judged.points().is_empty()) {
                self.merge(state, &reports);
            }
        }
    }

    /// The jobs that the strategies want, cut down to about `work` if they come to more.
    fn plan<'s>(
        &mut self,
        state: &State<'a, '_>,
        strategies: &'s Strategies,
        work: u64,
    ) -> Vec<PlannedJob<'s>> {
        let round = self.view(state);
        let mut jobs: Vec<PlannedJob> = Vec::new();
        for strategy in strategies.iter().filter(|strategy| strategy.applies(&round)) {
            let is_lagging = state.expects_rules && self.gains.is_lagging(strategy.stage(), self.number);
            let usual_work = if is_lagging { round.usual_work / LAGGING_DIVISOR } else { round.usual_work };
            let planned = strategy.plan(&Round { usual_work, ..round }).into_iter().enumerate();
            jobs.extend(planned.map(|(index, work)| PlannedJob {
                strategy: &**strategy,
                index,
                work,
                seed: 0,
            }));
        }
        let wanted: u128 = jobs.iter().map(|job| u128::from(job.work)).sum();
        for job in &mut jobs {
            let share = u128::from(job.work) * wanted.min(work.into()) / wanted.max(1);
            (job.work, job.seed) = ((share as u64).max(job.work.min(FIRST_JOB)), self.rng.bits());
        }
        jobs
    }

    /// Runs `jobs`, up to the first that is sure to have an answer of at most `target` nodes.
    fn execute(
        &self,
        state: &State<'a, '_>,
        jobs: &[PlannedJob],
        target: usize,
        is_last: bool,
    ) -> Vec<Report> {
        let (round, halt) = (Round { target, ..self.view(state) }, &state.budget.halt);
        let run = |planned: &PlannedJob, overtaken: &(dyn Fn() -> bool + Sync)| {
            let (began, stop) = (Instant::now(), || overtaken() || halt.is_due());
            let mut job = Job::new(round, planned.index, planned.seed, planned.work, &stop);
            if is_last {
                planned.strategy.finish(&mut job);
            } else if !halt.is_due() {
                planned.strategy.run(&mut job);
            }
            let Job { mut findings, judged, is_impossible, .. } = job;
            findings.work = findings.work.max(planned.work.max(FIRST_JOB) / LEAST_CHARGE);
            Report { stage: planned.strategy.stage(), findings, judged, is_impossible, time: began.elapsed() }
        };
        let (allowance, is_whole) = (self.problem.allowance, matches!(self.working_set, WorkingSet::Whole));
        let ends_the_search = |report: &Report| {
            report.judged.reaches(target, allowance)
                || (is_whole && report.findings.front.reaches(target, allowance))
        };
        let work = jobs.iter().fold(0, |work: u64, job| work.saturating_add(job.work));
        let reports = state.workers.map_until(jobs, work, run, ends_the_search);
        state.workers.simulate(reports.iter().map(|report| report.findings.work));
        reports
    }

    /// Adds the parts that jobs of this much `work` can use, and takes in the best of them.
    pub(super) fn enumerate_parts(&mut self, state: &mut State<'a, '_>, work: u64) {
        let began = Instant::now();
        let work = self.problem.enumerate_parts(work);
        if work > 0 {
            let findings = Findings { work, front: self.problem.best_parts() };
            self.merge(
                state,
                &[Report {
                    stage: Stage::Start,
                    findings,
                    judged: Front::default(),
                    is_impossible: false,
                    time: began.elapsed(),
                }],
            );
        }
    }

    fn merge(&mut self, state: &mut State<'a, '_>, reports: &[Report]) {
        let mut unverified: Vec<(Stage, &Point)> = Vec::new();
        for Report { stage, findings, judged, is_impossible, time } in reports {
            state.statistics.count_run(*stage, findings.work, *time);
            let before = state.answers.likeliest().1;
            state.bound.is_impossible |= is_impossible;
            let improving = self.population.absorb(&self.problem, &findings.front);
            if matches!(self.working_set, WorkingSet::Whole) {
                findings.front.points().iter().for_each(|point| state.admit(*stage, &point.term, point.cost));
            } else {
                unverified.extend(improving.into_iter().map(|point| (*stage, point)));
            }
            for point in judged.points() {
                state.admit(*stage, &point.term, point.cost);
                // One that fits is taken in at the next round, if it is still the best by then.
                if point.cost > self.problem.allowance && state.answers.front().points().contains(point) {
                    self.population.insert(&self.problem, &point.term);
                }
            }
            self.gains.note(*stage, self.number, before, &state.answers);
        }
        unverified.retain(|(_, point)| self.population.front.points().contains(point));
        self.verify(state, &unverified);
    }

    /// Judges formulas that are good on the working set by all the examples, and learns from those
    /// that only seemed to fit.
    fn verify(&mut self, state: &mut State<'a, '_>, unverified: &[(Stage, &Point)]) {
        let all = state.examples;
        let every_size_matters = state.settings.tradeoff || self.problem.allowance > 0;
        let mut mistakes = None;
        for &(stage, point) in unverified.iter().rev() {
            let seems_to_fit = point.cost <= self.problem.allowance;
            let matters = seems_to_fit || every_size_matters || self.population.leader() == Some(point);
            if !matters || state.budget.interruption().is_some() {
                continue;
            }
            let began = Instant::now();
            let before = state.answers.likeliest().1;
            let wrong = state.judge(stage, &point.term);
            self.gains.note(stage, self.number, before, &state.answers);
            state.statistics.count_run(
                stage,
                all.work_of(&point.term) + 5 * all.items.len() as u64,
                began.elapsed(),
            );
            if seems_to_fit
                && !state.settings.chooses_allowance()
                && point.term.len() < state.answers.best_size()
            {
                mistakes = Some(wrong);
            }
        }
        if state.ending().is_none()
            && mistakes.is_some_and(|mistakes| self.working_set.refine(all, &mistakes))
        {
            self.problem = problem(&self.working_set, state);
            self.population.move_to(&self.problem);
        }
    }
}
