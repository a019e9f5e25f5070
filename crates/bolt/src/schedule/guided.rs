//! Rounds of the guided stages. A round is a fixed list of seeded jobs, merged in order, so its
//! result does not depend on the threads that run it.

use std::time::{Duration, Instant};

use ltlf_core::term::{Symbol, Term};
use ltlf_search::anneal::{Aim, anneal};
use ltlf_search::chains::{Style, chains};
use ltlf_search::front::{Front, Point};
use ltlf_search::ground::{Ground, Harvest, Limits};
use ltlf_search::invariants::{invariants, rare_class};
use ltlf_search::obstruction::is_inseparable;
use ltlf_search::{Dice, knob};

use super::cover;
use super::ledger::Ledger;
use super::working_set::WorkingSet;
use crate::Stage;

/// The work of one annealing run in the first round.
const FIRST_RUN: u64 = 150_000;
/// Less work than this in a round is done sooner than threads are woken.
const WORK_WORTH_SHARING: u64 = 1_500_000;

#[derive(Clone, Copy)]
enum Task<'a> {
    Anneal(Aim<'a>),
    Chains(Style),
    Invariants { delayed: bool },
    Cover,
}

impl Task<'_> {
    fn stage(self) -> Stage {
        match self {
            Self::Anneal(Aim::Shrink(_)) => Stage::Shrink,
            Self::Anneal(_) => Stage::Anneal,
            Self::Chains(_) => Stage::Chains,
            Self::Invariants { .. } => Stage::Invariants,
            Self::Cover => Stage::Cover,
        }
    }
}

struct Job<'a> {
    task: Task<'a>,
    work: u64,
    seed: u64,
}

type Report = (Stage, Harvest, Duration);

/// The guided stages between two rounds.
pub(super) struct Guided<'a> {
    working_set: WorkingSet<'a>,
    ground: Ground<'a>,
    /// The best formulas on the ground's examples.
    front: Front,
    /// The best formula of each of the best runs, for later runs to start from.
    elite: Vec<Point>,
    /// Formulas that runs ended on, for the cover to combine.
    partials: Vec<Term>,
    rounds: u32,
    dice: Dice,
}

fn ground<'a>(working_set: &WorkingSet<'a>, ledger: &Ledger<'a, '_>) -> Ground<'a> {
    // A round has at most two runs that store much, beside the exact search.
    let memory = ledger.settings.memory_limit / 4;
    Ground::new(working_set.examples(ledger.examples), ledger.settings.operators, ledger.allowance(), memory)
}

impl<'a> Guided<'a> {
    pub(super) fn new(ledger: &mut Ledger<'a, '_>, start: Option<&[Symbol]>) -> Self {
        let working_set = WorkingSet::new(ledger.examples, ledger.allowance());
        let ground = ground(&working_set, ledger);
        let (front, elite, partials) = Default::default();
        let mut guided = Self {
            working_set,
            ground,
            front,
            elite,
            partials,
            rounds: 0,
            dice: Dice::new(ledger.settings.seed),
        };
        if let Some(start) = start {
            guided.adopt(start);
        }
        guided
    }

    /// Adds the parts that runs of this much `work` can use, and takes in the best of the new ones.
    fn stock(&mut self, ledger: &mut Ledger<'a, '_>, work: u64) {
        let began = Instant::now();
        let mut harvest = Harvest { work: self.ground.stock(work), ..Harvest::default() };
        let Ground { examples, parts, .. } = &self.ground;
        if harvest.work > 0 {
            for id in 0..parts.len() as u32 {
                let cost = examples.layout.cost(parts.table(id), &examples.costs);
                if harvest.front.points().last().is_none_or(|best| cost < best.cost) {
                    harvest.front.offer(&parts.term(id), cost);
                }
            }
            self.merge(ledger, vec![(Stage::Start, harvest, began.elapsed())]);
        }
    }

    /// Takes in a formula from elsewhere.
    fn adopt(&mut self, term: &[Symbol]) {
        let cost = self.ground.cost(term);
        self.front.offer(term, cost);
        self.enlist(Point { term: term.to_vec(), cost });
    }

    /// How promising a formula is: its size, and some nodes for each error too many.
    fn promise(&self, point: &Point) -> i64 {
        let excess = (point.cost - self.ground.allowance).max(0);
        point.term.len() as i64
            + (excess as f64 * knob!(PROMISE, 2.0) / self.ground.unit_cost as f64).ceil() as i64
    }

    fn enlist(&mut self, point: Point) {
        // The newer of two equals comes first, which lets the search drift along a plateau.
        let promise = self.promise(&point);
        self.elite.retain(|other| other.term != point.term);
        let place = self.elite.partition_point(|other| self.promise(other) < promise);
        self.elite.insert(place, point);
        self.elite.truncate(knob!(ELITE, 8.0) as usize);
    }

    /// Runs one round of about `work` at most, and says whether any stage was left to run.
    pub(super) fn round(&mut self, ledger: &mut Ledger<'a, '_>, work: u64) -> bool {
        if let Some(best) =
            ledger.best().filter(|best| !self.front.reaches(best.term.len(), self.ground.allowance))
        {
            self.adopt(&best.term);
        }
        self.stock(ledger, self.run_work());
        let mut dice = Dice::new(self.dice.bits());
        let mut jobs = self.plan(ledger, &mut dice);
        jobs.retain(|job| ledger.runs(job.task.stage()));
        let planned: u64 = jobs.iter().map(|job| job.work).sum();
        for job in jobs.iter_mut().filter(|_| planned > work) {
            job.work = (u128::from(job.work) * u128::from(work) / u128::from(planned)) as u64 + FIRST_RUN;
        }
        let reports = self.run(ledger, &jobs, ledger.target());
        let any_stage = [Stage::Anneal, Stage::Shrink, Stage::Cover, Stage::Chains]
            .into_iter()
            .any(|stage| ledger.runs(stage));
        // A round that found nothing to do still counts, or the search would never end.
        if reports.iter().all(|(_, harvest, _)| harvest.work == 0) {
            ledger.charge(Stage::Start, self.run_work(), Duration::ZERO);
        }
        self.merge(ledger, reports);
        self.rounds += 1;
        if ledger.best().is_none() && ledger.allowance() == 0 && self.rounds.is_power_of_two() {
            self.look_for_inseparable_pair(ledger);
        }
        any_stage
    }

    /// The work of one annealing run. It doubles with each round at first, then grows slowly.
    fn run_work(&self) -> u64 {
        let doubled = ((knob!(FIRST, 180e3) * knob!(GROWTH, 1.5).powi(self.rounds.min(40) as i32)) as u64)
            .min(knob!(RUN, 8e6) as u64);
        let slow_growth = u64::from(self.rounds / 32 + 1).isqrt();
        doubled * slow_growth * (self.ground.examples.layout.blocks() as u64 / 25).clamp(1, 4)
    }

    fn plan(&self, ledger: &Ledger, dice: &mut Dice) -> Vec<Job<'_>> {
        let (round, run) = (self.rounds, self.run_work());
        let mut tasks = Vec::new();
        // Long jobs come first, so that the short ones fill the gaps between threads.
        // This stage gains more from one long run than from many short ones.
        if rare_class(&self.ground).is_some()
            && (round == knob!(INV0, 0.0) as u32 || round == 5 || round % knob!(INV_EVERY, 16.0) as u32 == 10)
        {
            tasks.extend(
                [true, false]
                    .map(|delayed| (Task::Invariants { delayed }, run * knob!(INV_WORK, 30.0) as u64)),
            );
        }
        if round % knob!(COVER_EVERY, 4.0) as u32 == 1
            || (round < 4 && round >= knob!(COVER_FROM, 0.0) as u32)
        {
            tasks.push((Task::Cover, run * knob!(COVER_WORK, 3.0) as u64));
        }
        if round % knob!(CHAIN_EVERY, 4.0) as u32 == 2
            || (round < 4 && round >= knob!(CHAIN_FROM, 0.0) as u32)
        {
            tasks.extend(
                Style::ALL.map(|style| (Task::Chains(style), (run as f64 * knob!(CHAIN_WORK, 0.5)) as u64)),
            );
        }
        let best = self.front.fitting(self.ground.allowance).map(|best| best.term.as_slice());
        for _ in 0..(knob!(JOBS0, 4.0) as usize + round as usize).min(knob!(JOBS, 8.0) as usize) {
            let elite = self.elite.get(dice.below(self.elite.len()).min(dice.below(self.elite.len())));
            let elite = elite.map(|point| point.term.as_slice());
            let roll = dice.below(100) as f64;
            let aim = match (best, elite) {
                (Some(best), _) if roll < knob!(P_SHRINK, 10.0) && ledger.runs(Stage::Shrink) => {
                    Aim::Shrink(best)
                }
                (_, Some(elite)) if roll < knob!(P_SHRINK_ELITE, 25.0) && ledger.runs(Stage::Shrink) => {
                    Aim::Shrink(elite)
                }
                (_, Some(elite)) if roll < knob!(P_VARY, 70.0) => Aim::Vary(elite),
                _ => Aim::Explore,
            };
            tasks.push((Task::Anneal(aim), run));
        }
        tasks.into_iter().map(|(task, work)| Job { task, work, seed: dice.bits() }).collect()
    }

    fn run(&self, ledger: &Ledger, jobs: &[Job], target: usize) -> Vec<Report> {
        let (ground, halt, record) = (&self.ground, &ledger.halt, ledger.record());
        let run = |&Job { task, work, seed }: &Job, overtaken: &(dyn Fn() -> bool + Sync)| {
            let began = Instant::now();
            let limits = Limits { work, target, record, stop: &|| overtaken() || halt.is_due() };
            let harvest = match task {
                _ if halt.is_due() => Harvest::default(),
                Task::Anneal(aim) => anneal(ground, aim, seed, &limits),
                Task::Chains(style) => chains(ground, style, seed, &limits),
                Task::Invariants { delayed } => invariants(ground, delayed, seed, &limits),
                Task::Cover => cover::combine(ground, &self.partials, seed, &limits),
            };
            (task.stage(), harvest, began.elapsed())
        };
        let shared = jobs.iter().map(|job| job.work).sum::<u64>() >= WORK_WORTH_SHARING;
        ledger
            .workers
            .map_until(jobs, shared, run, |(_, harvest, _)| harvest.front.reaches(target, ground.allowance))
    }

    fn merge(&mut self, ledger: &mut Ledger<'a, '_>, reports: Vec<Report>) {
        let is_whole = matches!(self.working_set, WorkingSet::Whole);
        let mut news = Vec::new();
        for (stage, harvest, time) in reports {
            ledger.charge(stage, harvest.work, time);
            for point in harvest.front.points() {
                if is_whole {
                    ledger.admit(stage, &point.term, point.cost);
                }
                if self.front.offer(&point.term, point.cost) && !is_whole {
                    news.push((stage, point.clone()));
                }
            }
            self.partials.extend(harvest.front.points().iter().map(|point| point.term.clone()));
            if let Some(point) = harvest.front.points().iter().min_by_key(|point| self.promise(point)) {
                self.enlist(point.clone());
            }
        }
        self.partials.drain(..self.partials.len().saturating_sub(knob!(PARTIALS, 400.0) as usize));
        news.retain(|(_, point)| self.front.points().contains(point));
        self.verify(ledger, &news);
    }

    /// Judges formulas that are good on the working set by all the examples, and learns from those
    /// that only seemed to fit.
    fn verify(&mut self, ledger: &mut Ledger<'a, '_>, news: &[(Stage, Point)]) {
        let mut mistakes = None;
        let leader = self.elite.first().map_or(0, |point| point.term.len());
        for (stage, point) in news.iter().rev() {
            let seems_to_fit = point.cost <= self.ground.allowance;
            let matters = seems_to_fit
                || point.term.len() == leader
                || ledger.settings.tradeoff
                || ledger.allowance() > 0;
            if !matters || ledger.interruption().is_some() {
                continue;
            }
            let began = Instant::now();
            let wrong = ledger.judge(*stage, &point.term);
            ledger.charge(
                *stage,
                (point.term.len() * ledger.examples.layout.blocks() * 8 + ledger.examples.items.len() * 5)
                    as u64,
                began.elapsed(),
            );
            if seems_to_fit && point.term.len() < ledger.record() {
                mistakes = Some(wrong);
            }
        }
        if mistakes.is_some_and(|mistakes| self.working_set.refine(ledger.examples, &mistakes)) {
            self.ground = ground(&self.working_set, ledger);
            let (front, elite) = (std::mem::take(&mut self.front), std::mem::take(&mut self.elite));
            for point in front.points().iter().chain(elite.iter().rev()) {
                self.adopt(&point.term);
            }
        }
    }

    /// When nothing fits, the operators may be too few. The pair that no small formula separates
    /// is the likeliest proof of that.
    fn look_for_inseparable_pair(&self, ledger: &mut Ledger) {
        let halt = ledger.halt.clone();
        let limits = Limits { work: self.run_work(), target: 0, record: 0, stop: &|| halt.is_due() };
        let operators = ledger.settings.operators;
        if !ltlf_search::separator::always_answers(operators)
            && let Some(pair) = cover::hardest_pair(&self.ground, &self.partials, &limits)
            && is_inseparable(&self.ground.examples, pair, operators, &limits)
        {
            ledger.prove_impossible();
        }
    }

    /// Spends `work` on the fewest errors at each size, up to somewhat past the answer's.
    pub(super) fn map_tradeoff(&mut self, ledger: &mut Ledger<'a, '_>, work: u64) {
        /// Each pass starts from the formulas of the one before.
        const PASSES: u64 = 4;
        /// Rules larger than this are not read by anyone.
        const LARGEST: usize = 80;
        self.stock(ledger, work);
        let perfect = ledger.front().fitting(0).map_or(usize::MAX, |point| point.term.len());
        let largest = (ledger.record().saturating_mul(3) / 2).saturating_add(4).min(perfect - 1).min(LARGEST);
        let first = self.ground.parts.largest().min(largest) + 1;
        let sizes: Vec<usize> = std::iter::successors(Some(first), |size| Some(size + 1 + size / 16))
            .take_while(|&size| size <= largest)
            .collect();
        // Small sizes have few formulas, and need little of the work.
        let work_at = |size: usize| (work / PASSES / sizes.len() as u64).min(FIRST_RUN << size.min(30) >> 3);
        for pass in 0..PASSES {
            let mut dice = Dice::new(self.dice.bits());
            let job = |&size: &usize| {
                let start = self
                    .front
                    .points()
                    .iter()
                    .rfind(|point| point.term.len() <= size)
                    .filter(|_| pass % 2 == 1);
                let aim = Aim::Within(size, start.map(|point| point.term.as_slice()));
                Job { task: Task::Anneal(aim), work: work_at(size), seed: dice.bits() }
            };
            let reports = self.run(ledger, &sizes.iter().map(job).collect::<Vec<_>>(), 0);
            self.merge(ledger, reports);
        }
    }
}
