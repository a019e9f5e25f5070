//! One run of a guided stage, and running a list of them.

use std::time::{Duration, Instant};

use ltlf_core::term::Term;
use ltlf_search::anneal::{Aim, anneal};
use ltlf_search::chains::{Style, chains};
use ltlf_search::ground::{Ground, Harvest, Limits};
use ltlf_search::invariants::invariants;

use crate::Stage;
use crate::schedule::cover;
use crate::schedule::ledger::Ledger;

/// Less work than this in a round is done sooner than threads are woken.
const WORK_WORTH_SHARING: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    Anneal(Aim<'a>),
    Chains(Style),
    Invariants {
        delayed: bool,
    },
    /// The cover, with these formulas among its sets.
    Cover(&'a [Term]),
}

impl Task<'_> {
    pub(super) fn stage(self) -> Stage {
        match self {
            Self::Anneal(Aim::Shrink(_)) => Stage::Shrink,
            Self::Anneal(_) => Stage::Anneal,
            Self::Chains(_) => Stage::Chains,
            Self::Invariants { .. } => Stage::Invariants,
            Self::Cover(_) => Stage::Cover,
        }
    }
}

pub(super) struct Job<'a> {
    pub(super) task: Task<'a>,
    pub(super) work: u64,
    pub(super) seed: u64,
}

pub(super) struct Report {
    pub(super) stage: Stage,
    pub(super) harvest: Harvest,
    pub(super) time: Duration,
}

/// Runs the jobs, up to the first that finds an answer of at most `target` nodes.
pub(super) fn run(ledger: &Ledger, ground: &Ground, jobs: &[Job], target: usize) -> Vec<Report> {
    let (halt, record) = (&ledger.halt, ledger.record());
    let run = |&Job { task, work, seed }: &Job, overtaken: &(dyn Fn() -> bool + Sync)| {
        let began = Instant::now();
        let limits = Limits { work, target, record, stop: &|| overtaken() || halt.is_due() };
        let harvest = match task {
            _ if halt.is_due() => Harvest::default(),
            Task::Anneal(aim) => anneal(ground, aim, seed, &limits),
            Task::Chains(style) => chains(ground, style, seed, &limits),
            Task::Invariants { delayed } => invariants(ground, delayed, seed, &limits),
            Task::Cover(partials) => cover::combine(ground, partials, seed, &limits),
        };
        Report { stage: task.stage(), harvest, time: began.elapsed() }
    };
    let shared = jobs.iter().map(|job| job.work).sum::<u64>() >= WORK_WORTH_SHARING;
    ledger
        .workers
        .map_until(jobs, shared, run, |report| report.harvest.front.reaches(target, ground.allowance))
}
