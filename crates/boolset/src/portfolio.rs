//! The default solver: the others, combined so that each makes up for another's weakness.

use crate::local::DEFAULT_WORK;
use crate::sampling::Sampling;
use crate::{
    BeamSearch, Budget, DivConq, Exhaustive, Expr, Greedy, LocalSearch, Polish, Problem, Solver, bits,
};

/// The percentage of the local search's work that may go to polishing its answer.
const POLISH_EFFORT: u32 = 10;
/// The work that may go to a proof. More proves heavier answers, and is lost on each instance that has no proof.
const PROOF_WORK: u64 = 20_000_000;
/// With this few elements there are few different sets, and a proof is worth far more work.
const FEW_ELEMENTS: u64 = 16;
const PROOF_WORK_ON_FEW: u64 = 2_000_000_000;

/// The solver that [`Cover`](crate::Cover) uses by default. It is as complete as [`DivConq`].
///
/// [`LocalSearch`] goes first, with at most half of a work limit. [`BeamSearch`] under [`DivConq`] then looks for a lighter answer, with
/// every connective allowed, and both answers go through [`Polish`]. Last, a search of everything
/// that is lighter still either finds the lightest answer or proves it, if the instance is small.
/// The mix may change from one version to the next.
///
/// A greatest weight does not steer it, so it finds under a bound whatever it finds without one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Portfolio {
    beam: BeamSearch,
    seed: u64,
}

impl Portfolio {
    /// The portfolio, with the beam search at the paper's settings.
    pub const fn new() -> Self {
        Self { beam: BeamSearch::new(), seed: 0 }
    }

    /// Sets the beam search.
    #[must_use]
    pub const fn with_beam(self, beam: BeamSearch) -> Self {
        Self { beam, ..self }
    }

    /// Sets the seed of the samples, the splits and the local search, 0 by default.
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

impl Solver for Portfolio {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.solve_with_bound(problem, budget).0
    }

    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        let Self { beam, seed } = *self;
        let local: LocalSearch =
            LocalSearch::new().with_seed(seed).with_work(DEFAULT_WORK.min(budget.left() / 2));
        if let Some(mended) = local.resume(problem, budget) {
            return (Known(mended), Proof).solve_with_bound(problem, budget);
        }
        let divided = Polish::new(Sampling { solver: DivConq::new(beam).with_seed(seed), seed });
        // This is the closest attempt if the budget ends a search that has passed the bound.
        let attempt: Option<Expr<usize>> =
            problem.is_bounded().then(|| Greedy::new().solve(problem, budget)).flatten();
        let polished: Polish<LocalSearch> = Polish::new(local).with_effort(POLISH_EFFORT);
        let solver: &dyn Solver =
            if is_plain_cover(problem, budget) { &local } else { &(polished, &divided) };
        let (answer, bound): (Option<Expr<usize>>, u64) =
            (solver, Proof).solve_with_bound(&problem.unbounded(), budget);
        let is_too_heavy: bool =
            answer.as_ref().is_some_and(|answer| problem.weight(answer) > problem.max_weight());
        let lighter: Option<Expr<usize>> = is_too_heavy.then(|| divided.solve(problem, budget)).flatten();
        (problem.best_of([answer, lighter, attempt].into_iter().flatten()), bound)
    }
}

/// Whether no set holds a negative, or each holds every positive. The lightest answer is then one union, or one
/// intersection, and the local search needs no help with that.
fn is_plain_cover(problem: &Problem<'_>, budget: &mut Budget<'_>) -> bool {
    let mut all = |is_safe: &dyn Fn(&[u64]) -> bool| {
        problem.sets().all(|(_, _, row)| budget.spend(1 + row.len() as u64).is_ok() && is_safe(row))
    };
    problem.connectives().negating().is_none()
        && (all(&|row| bits::is_disjoint(row, problem.negatives()))
            || all(&|row| bits::is_subset(problem.positives(), row)))
}

/// An answer that is at hand.
struct Known(Expr<usize>);

impl Solver for Known {
    fn solve(&self, _: &Problem<'_>, _: &mut Budget<'_>) -> Option<Expr<usize>> {
        Some(self.0.clone())
    }
}

/// A search that misses nothing, for as long as it stays cheap.
struct Proof;

impl Solver for Proof {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.solve_with_bound(problem, budget).0
    }

    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        let work: u64 =
            if bits::count(&problem.elements()) <= FEW_ELEMENTS { PROOF_WORK_ON_FEW } else { PROOF_WORK };
        if problem.connectives().negating().is_some() {
            return budget.within(work, |budget| Exhaustive::new().solve_with_bound(problem, budget)).0;
        }
        // Over union and intersection, a beam that discards only what is dominated is exact, and far quicker.
        let whole = BeamSearch::new()
            .with_width(usize::MAX)
            .with_domination_top(usize::MAX)
            .with_max_weight(u64::MAX);
        let problem: Problem<'_> = problem.clone().with_scalable_weights(false);
        let (answer, has_finished) = budget.within(work, |budget| whole.solve(&problem, budget));
        let bound: u64 = match answer.as_ref().filter(|answer| problem.is_solution(answer)) {
            Some(solution) => problem.weight(solution),
            None if has_finished => problem.max_weight().saturating_add(1),
            None => 0,
        };
        (answer, bound)
    }
}
