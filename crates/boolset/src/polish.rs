//! Polishing: solve each part of an answer again, for a lighter one that does the same job.

use crate::sampling::Sampling;
use crate::{BeamSearch, Budget, Expr, Problem, Solver, rewrite};

/// The beam's width when solving a part again: trades the parts tried against the care for each.
const WIDTH: usize = 32;
/// The heaviest part of the first round. Each round doubles it, so that cheap tries come first.
const FIRST_ROUND_WEIGHT: u64 = 16;
/// Work allowed at any effort above 0: trades a short delay for lighter answers to small problems.
const LEAST_WORK_PER_PERCENT: u64 = 2_000;

/// Makes the solutions of another [`Solver`] lighter.
///
/// A part of an expression matters only on the elements that the rest leaves undecided. Those form
/// a smaller problem, on which a narrow beam search often finds a lighter replacement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Polish<S> {
    solver: S,
    effort: u32,
}

impl<S: Solver> Polish<S> {
    /// Polishes the solutions of `solver`, with an effort of 100 percent.
    pub fn new(solver: S) -> Self {
        Self { solver, effort: 100 }
    }

    /// Sets the work after which no further part is tried, as a percentage of the solver's own.
    /// A solver that spends under 200,000 units counts as spending that.
    #[must_use]
    pub fn with_effort(self, percent: u32) -> Self {
        Self { effort: percent, ..self }
    }
}

impl<S: Solver + Default> Default for Polish<S> {
    fn default() -> Self {
        Self::new(S::default())
    }
}

impl<S: Solver> Solver for Polish<S> {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.solve_with_bound(problem, budget).0
    }

    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        let start = budget.spent();
        let (answer, bound) = self.solver.solve_with_bound(problem, budget);
        let mut expr = match answer {
            Some(solution) if problem.is_solution(&solution) => solution,
            attempt => return (attempt, bound),
        };
        let percent = (budget.spent().saturating_sub(start) / 100).max(LEAST_WORK_PER_PERCENT);
        let end = budget.spent().saturating_add(percent.saturating_mul(self.effort.into()));
        loop {
            let weight = problem.weight(&expr);
            let mut weights = 2..=FIRST_ROUND_WEIGHT;
            while *weights.start() <= problem.weight(&expr) && budget.spent() < end {
                expr = rewrite::rewrite(problem, expr, budget, &mut |part, weight, budget| {
                    let wanted = weights.contains(&weight) && budget.spent() < end;
                    wanted.then(|| lighter_solution(part, weight, budget))?
                });
                weights = weights.end().saturating_add(1)..=weights.end().saturating_mul(2);
            }
            expr = rewrite::drop_redundant(problem, expr, budget);
            if problem.weight(&expr) == weight {
                return (Some(expr), bound);
            }
        }
    }
}

fn lighter_solution(part: &Problem<'_>, weight: u64, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
    let part = part.clone().with_max_weight(weight - 1).with_scalable_weights(true);
    let beam = Sampling { solver: BeamSearch::new().with_width(WIDTH), seed: 0 };
    let answer = beam.solve(&part, budget)?;
    // A part that could be a constant goes with its connective, as a redundant operand.
    (answer.as_constant().is_none() && part.is_solution(&answer)).then_some(answer)
}
