//! Rounds of the strategies. A round is a fixed list of seeded jobs, merged in order, so its result
//! does not depend on the threads that run it.

use std::time::{Duration, Instant};

use ltlf_core::Sample;
use ltlf_core::unstable::Symbol;

use super::budget::usual_job;
use super::shares::Member;
use super::state::State;
use super::tuning::{AIM_DIVISOR, FIRST_JOB, LEAST_CHARGE, MOST_IDLE_ROUNDS, MOST_PROPOSITIONS, SCREENED};
use super::working_set::WorkingSet;
use crate::front::{Front, Point};
use crate::population::Population;
use crate::problem::{Findings, Problem};
use crate::rng::Rng;
use crate::screening::screen;
use crate::settings::Settings;
use crate::strategy::Learn;
use crate::{Error, Job, Round, Stage, Strategy};

/// What one round hands on to the next.
pub(super) struct Rounds<'a> {
    working_set: WorkingSet<'a>,
    pub(super) problem: Problem<'a>,
    population: Population,
    number: usize,
    learn: Box<Learn<'a>>,
    rng: Rng,
}

struct PlannedJob {
    /// The place of its strategy among the members.
    member: usize,
    index: usize,
    work: u64,
    seed: u64,
}

struct Report {
    stage: Stage,
    findings: Findings,
    judged: Front,
    is_impossible: bool,
    failure: Option<Error>,
    time: Duration,
}

/// The cost that the strategies try to get within. If the allowance is to be chosen, that is somewhat
/// better than the best so far.
fn aim(state: &State) -> i64 {
    let allowance = state.answers.allowance();
    if state.settings.chooses_allowance() { allowance - allowance / AIM_DIVISOR } else { allowance }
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
        let learn = move |sample: &Sample, start: Option<&[Symbol]>, work: u64, seed: u64| {
            let settings = Settings {
                operators,
                instruction_set,
                memory_limit,
                seed,
                work: Some(work),
                threads: 1,
                ..Settings::default()
            };
            super::learn_part(&settings, &halt, sample, start)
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
            number: self.number,
            usual_work: usual_job(&self.problem.examples, self.number),
            width: state.budget.width(state.statistics.work()),
            target: state.target(),
        }
    }

    /// Runs the next round that has jobs, for about `work` at most. If there was one, returns the work
    /// that shares are reckoned on.
    pub(super) fn run(
        &mut self,
        state: &mut State<'a, '_>,
        members: &mut [Member],
        work: u64,
        target: usize,
    ) -> Result<Option<u64>, Error> {
        self.problem.allowance = aim(state);
        if let Some(best) = state.answers.best().filter(|best| !best.is_constant())
            && !self.population.front.reaches(best.term.len(), self.problem.allowance.max(best.cost))
        {
            self.population.insert(&self.problem, &best.term);
        }
        for _ in 0..MOST_IDLE_ROUNDS {
            if !members.iter().any(|member| member.strategy.applies(&self.view(state))) {
                break;
            }
            self.enumerate_parts(state, usual_job(&self.problem.examples, self.number));
            let pay: u64 = self.view(state).usual_work * self.view(state).width as u64;
            let jobs: Vec<PlannedJob> = self.plan(state, members, pay, work);
            let reports: Vec<Report> = self.execute(state, members, &jobs, target, false)?;
            self.number += 1;
            let gained: Vec<bool> = self.merge(state, &reports);
            for (place, member) in members.iter_mut().enumerate() {
                let own = (0..reports.len()).filter(|&job| jobs[job].member == place);
                let work: u64 =
                    own.clone().fold(0, |work, job| work.saturating_add(reports[job].findings.work));
                if let Some(account) = &mut member.account {
                    account.settle(work, own.clone().any(|job| gained[job]));
                }
            }
            if !jobs.is_empty() {
                return Ok(Some(pay));
            }
        }
        Ok(None)
    }

    /// Gives each strategy its last job.
    pub(super) fn finish(&mut self, state: &mut State<'a, '_>, members: &[Member]) -> Result<(), Error> {
        for member in 0..members.len() {
            let job = PlannedJob { member, index: 0, work: FIRST_JOB, seed: self.rng.bits() };
            let reports: Vec<Report> = self.execute(state, members, &[job], 0, true)?;
            if reports.iter().any(|report| report.is_impossible || !report.judged.points().is_empty()) {
                self.merge(state, &reports);
            }
        }
        Ok(())
    }

    /// Gives the strategies their shares of `pay`. Returns the jobs of those that can pay for them, cut down to about `work` if they come to more.
    fn plan(
        &mut self,
        state: &State<'a, '_>,
        members: &mut [Member],
        pay: u64,
        work: u64,
    ) -> Vec<PlannedJob> {
        let round: Round = self.view(state);
        let mut jobs: Vec<PlannedJob> = Vec::new();
        for (member, Member { strategy, account }) in members.iter_mut().enumerate() {
            if !strategy.applies(&round) {
                continue;
            }
            let planned: Vec<u64> = strategy.plan(&round);
            account.iter_mut().for_each(|account| account.earn(pay));
            if account.is_none_or(|account| account.can_pay(planned.iter().copied().map(u128::from).sum())) {
                jobs.extend((0..).zip(planned).map(|(index, work)| PlannedJob {
                    member,
                    index,
                    work,
                    seed: 0,
                }));
            }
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
        members: &[Member],
        jobs: &[PlannedJob],
        target: usize,
        is_last: bool,
    ) -> Result<Vec<Report>, Error> {
        let (round, halt) = (Round { target, ..self.view(state) }, &state.budget.halt);
        let run = |planned: &PlannedJob, overtaken: &(dyn Fn() -> bool + Sync)| {
            let (began, stop) = (Instant::now(), || overtaken() || halt.is_due());
            let strategy: &dyn Strategy = &*members[planned.member].strategy;
            let mut job = Job::new(round, planned.index, planned.seed, planned.work, &stop);
            if is_last {
                strategy.finish(&mut job);
            } else if !halt.is_due() {
                strategy.run(&mut job);
            }
            let Job { mut findings, judged, is_impossible, failure, .. } = job;
            findings.work = findings.work.max(planned.work.max(FIRST_JOB) / LEAST_CHARGE);
            Report {
                stage: strategy.stage(),
                findings,
                judged,
                is_impossible,
                failure,
                time: began.elapsed(),
            }
        };
        let (allowance, is_whole) = (self.problem.allowance, matches!(self.working_set, WorkingSet::Whole));
        let ends_the_search = |report: &Report| {
            report.judged.reaches(target, allowance)
                || (is_whole && report.findings.front.reaches(target, allowance))
        };
        let work = jobs.iter().fold(0, |work: u64, job| work.saturating_add(job.work));
        let reports: Vec<Report> = state.workers.map_until(jobs, work, run, ends_the_search);
        #[cfg(feature = "unstable-simulation")]
        ltlf_enum::unstable::play(reports.iter().map(|report| report.findings.work));
        reports.iter().find_map(|report| report.failure.clone()).map_or(Ok(reports), Err)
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
                    failure: None,
                    time: began.elapsed(),
                }],
            );
        }
    }

    /// Takes in `reports`, and says of each whether it was a gain.
    fn merge(&mut self, state: &mut State<'a, '_>, reports: &[Report]) -> Vec<bool> {
        let mut unverified: Vec<(usize, &Point)> = Vec::new();
        let mut gained: Vec<bool> = Vec::new();
        for Report { stage, findings, judged, is_impossible, time, .. } in reports {
            state.statistics.count_run(*stage, findings.work, *time);
            let before: usize = state.gains;
            state.bound.is_impossible |= is_impossible;
            let improving = self.population.absorb(&self.problem, &findings.front);
            if matches!(self.working_set, WorkingSet::Whole) {
                findings.front.points().iter().for_each(|point| state.admit(*stage, &point.term, point.cost));
            } else {
                unverified.extend(improving.into_iter().map(|point| (gained.len(), point)));
            }
            for point in judged.points() {
                state.admit(*stage, &point.term, point.cost);
                // One that fits is taken in at the next round, if it is still the best by then.
                if point.cost > self.problem.allowance && state.answers.front().points().contains(point) {
                    self.population.insert(&self.problem, &point.term);
                }
            }
            gained.push(state.gains > before);
        }
        unverified.retain(|(_, point)| self.population.front.points().contains(point));
        self.verify(state, reports, &unverified, &mut gained);
        gained
    }

    /// Judges formulas that are good on the working set by all the examples, and learns from those
    /// that only seemed to fit.
    fn verify(
        &mut self,
        state: &mut State<'a, '_>,
        reports: &[Report],
        unverified: &[(usize, &Point)],
        gained: &mut [bool],
    ) {
        let all = state.examples;
        let every_size_matters = state.settings.tradeoff || self.problem.allowance > 0;
        let mut mistakes = None;
        for &(report, point) in unverified.iter().rev() {
            let seems_to_fit = point.cost <= self.problem.allowance;
            let matters = seems_to_fit || every_size_matters || self.population.leader() == Some(point);
            if !matters || state.budget.interruption().is_some() {
                continue;
            }
            let began = Instant::now();
            let (stage, before) = (reports[report].stage, state.gains);
            let wrong = state.judge(stage, &point.term);
            gained[report] |= state.gains > before;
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
