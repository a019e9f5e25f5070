//! Algorithm 1 of the paper, on the public API of `ltlf-enum` and `boolset`.

use std::time::{Duration, Instant};

use boolset::{BeamSearch, Budget, DivConq, Domination, Exhaustive, Expr, Greedy, Problem, Solver, Split};
use ltlf_enum::{End, Enumerator};
use ltlf_search::unstable::Recorder;

use crate::{Cancellation, CoverSolver, PaperSettings, Sample, Stage, StopReason};

/// The algorithm, with all its settings.
pub(crate) struct Paper<'a> {
    pub(crate) settings: PaperSettings,
    pub(crate) enumerator: Enumerator,
    pub(crate) timeout: Option<Duration>,
    pub(crate) cancellation: Option<&'a Cancellation>,
    pub(crate) memory_limit: usize,
    pub(crate) seed: u64,
}

impl Paper<'_> {
    pub(crate) fn run(&self, sample: &Sample, recorder: &mut Recorder) -> StopReason {
        let (began, timeout) = (Instant::now(), self.timeout.unwrap_or(Duration::MAX));
        // Looking for a small answer may take a quarter of the time, collapse another, and the cover the rest.
        let left_of = |quarters: u32| (timeout / 4 * quarters).saturating_sub(began.elapsed());
        let enumerator: Enumerator = self.enumerator.clone().with_max_size(self.settings.switch_size);

        // 1. Enumerate the formulas up to the switch size. One of them may be the answer.
        let end = enumerate(&enumerator.clone().with_timeout(left_of(1)), sample, recorder);
        if let Some(reason) =
            recorder.ending().or((end == End::Exhausted).then_some(StopReason::NoFormulaExists))
        {
            return reason;
        }

        // 2. Collapse their characteristic tables to verdict vectors: an instance of Boolean Set Cover.
        let step = Instant::now();
        let mut collapse = enumerator.with_timeout(left_of(2)).collapse(sample);
        recorder.count_run(Stage::Exact, collapse.work(), step.elapsed());

        // 3. Remove dominated sets. The beam search does that itself, on the sets that get near the beam.
        let step = Instant::now();
        let mut budget: Budget = Budget::unlimited()
            .with_timeout(left_of(4))
            .with_stop(|| self.cancellation.is_some_and(Cancellation::is_cancelled));
        if self.settings.solver != CoverSolver::Beam {
            let domination: Domination = Domination::Top(self.settings.domination_top);
            collapse.instance_mut().remove_dominated_within(domination, &mut budget);
        }

        // 4. Run the beam search, and divide and conquer where that fails.
        let solver = DivConq::new(self.solver()).with_seed(self.seed).with_split(Split::Halves);
        let outcome = collapse.cover().with_solver(solver).solve_within(collapse.instance(), &mut budget);
        recorder.count_run(Stage::Cover, budget.spent(), step.elapsed());
        recorder.offer(Stage::Cover, &collapse.formula(outcome.best()));
        recorder.ending().unwrap_or(stop_reason(if end == End::Timeout { end } else { collapse.end() }))
    }

    fn solver(&self) -> Box<dyn Solver> {
        let PaperSettings { beam_width, domination_top, split_weight, solver, .. } = self.settings;
        let weight = split_weight as u64;
        match solver {
            CoverSolver::Beam => Box::new(
                BeamSearch::new()
                    .with_width(beam_width)
                    .with_max_weight(weight)
                    .with_domination_top(domination_top),
            ),
            CoverSolver::Exhaustive => {
                Box::new(Capped(Exhaustive::new().with_memory_limit(self.memory_limit / 8), weight))
            }
            CoverSolver::Greedy => Box::new(Capped(Greedy::new(), weight)),
        }
    }
}

/// Enumeration alone: the first step, and the whole of [`Algorithm::Exact`](crate::Algorithm::Exact).
pub(crate) fn enumerate(enumerator: &Enumerator, sample: &Sample, recorder: &mut Recorder) -> End {
    let began = Instant::now();
    let minimum = enumerator.minimum_with(sample, |size| recorder.raise_bound(size));
    recorder.count_run(Stage::Exact, minimum.work(), began.elapsed());
    if let Some(formula) = minimum.formula() {
        recorder.offer(Stage::Exact, formula);
    }
    minimum.end()
}

/// Why an algorithm ended, if only the `end` of its enumeration can say.
pub(crate) fn stop_reason(end: End) -> StopReason {
    match end {
        End::Memory => StopReason::MemoryLimit,
        End::Timeout => StopReason::Timeout,
        End::Cancelled => StopReason::Cancelled,
        _ => StopReason::Finished,
    }
}

/// A solver that gives up past a weight, so that divide and conquer splits the problem.
struct Capped<S>(S, u64);

impl<S: Solver> Solver for Capped<S> {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.0.solve(&problem.clone().with_max_weight(self.1.min(problem.max_weight())), budget)
    }
}
