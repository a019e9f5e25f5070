//! The paper's Algorithm 1: enumerate up to a size, collapse, then solve Boolean Set Cover.

use std::time::Instant;

use boolset::{
    BeamSearch, Budget, Cover, DivConq, Domination, Exhaustive, Expr, Greedy, Problem, Solver, Split,
};
use ltlf_core::halt::Halt;
use ltlf_enum::collapse::Collapse;
use ltlf_enum::levels::{Levels, Shortfall};

use super::cover;
use super::ledger::Ledger;
use crate::{CoverSolver, PaperSettings, Stage, StopReason};

/// A solver that gives up past a weight, so that divide and conquer splits the problem.
struct Capped<S>(S, u64);

impl<S: Solver> Solver for Capped<S> {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.0.solve(&problem.clone().with_max_weight(self.1.min(problem.max_weight())), budget)
    }
}

pub(super) fn run(ledger: &mut Ledger, paper: PaperSettings) -> StopReason {
    let (settings, examples) = (ledger.settings, ledger.examples);
    // Enumeration leaves the cover half of the time.
    let whole_time = ledger.halt.clone();
    ledger.halt = Halt::new(
        settings.cancellation.clone().map(|handle| handle.0),
        settings.timeout.map(|timeout| timeout / 2),
    );
    let mut exact = ledger.resume_exact(settings.operators, ledger.allowance());
    while exact.size() <= paper.switch_size
        && ledger.ending().is_none()
        && ledger.advance(&mut exact, u64::MAX).is_none()
    {}
    drop(exact);
    let half_time = std::mem::replace(&mut ledger.halt, whole_time);
    if let Some(reason) = ledger.ending() {
        return reason;
    }

    let began = Instant::now();
    let stop = || half_time.is_due();
    let mut levels = Levels::of(examples, settings.operators);
    let (mut work, mut cut_short) = (0, None);
    while levels.largest() + 2 < paper.switch_size && !levels.is_saturated() && cut_short.is_none() {
        work += levels.next_work();
        cut_short = levels.grow(settings.memory_limit / 2, &stop).err();
    }
    let memory = settings.memory_limit.saturating_sub(levels.len() * levels.bytes_per_formula());
    let Collapse { origins, sizes, words, candidates, shortfall } =
        Collapse::new(&levels, paper.switch_size, memory, &stop);
    ledger.charge(Stage::Exact, work + candidates * (20 + examples.layout.blocks() as u64), began.elapsed());

    let began = Instant::now();
    let Some(mut instance) = cover::instance(examples, origins, sizes, words) else {
        return StopReason::MemoryLimit;
    };
    let weight = paper.split_weight as u64;
    let solver: Box<dyn Solver> = match paper.solver {
        CoverSolver::Beam => Box::new(
            BeamSearch::new()
                .with_width(paper.beam_width)
                .with_max_weight(weight)
                .with_domination_top(paper.domination_top),
        ),
        CoverSolver::Exhaustive => {
            instance.remove_dominated(Domination::Top(paper.domination_top));
            Box::new(Capped(Exhaustive::new().with_memory_limit(settings.memory_limit / 8), weight))
        }
        CoverSolver::Greedy => Box::new(Capped(Greedy::new(), weight)),
    };
    let cover = Cover::new()
        .with_solver(DivConq::new(solver).with_seed(settings.seed).with_split(Split::Halves))
        .with_connectives(cover::connectives(settings.operators))
        .with_allowance(ledger.allowance() as u64);
    let halt = ledger.halt.clone();
    let outcome = cover.solve_within(&instance, &mut Budget::unlimited().with_stop(|| halt.is_due()));
    ledger.charge(Stage::Cover, outcome.work(), began.elapsed());
    if let Some(term) = cover::spell(outcome.best(), |origin| origin.term(&levels)) {
        ledger.judge(Stage::Cover, &term);
    }
    ledger.ending().unwrap_or(match shortfall.or(cut_short) {
        Some(Shortfall::Memory) => StopReason::MemoryLimit,
        Some(Shortfall::Halted) => StopReason::Timeout,
        None => StopReason::Finished,
    })
}
