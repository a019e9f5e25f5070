//! The extension point: anything that proposes an expression for a problem.

use crate::{Budget, Expr, Problem};

/// A method for Boolean Set Cover. It need not be complete: [`DivConq`](crate::DivConq) makes it so.
///
/// A pair of solvers is a solver too. It runs both, the second only for an answer lighter than the
/// first one's, and keeps the better.
///
/// ```
/// use boolset::{Budget, Cover, DivConq, Expr, Instance, Problem, Solver};
///
/// /// Proposes the single set that makes the fewest mistakes.
/// struct ClosestSet;
///
/// impl Solver for ClosestSet {
///     fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
///         budget.spend(problem.sets().count() as u64).ok()?;
///         let (set, _, _) = problem.sets().min_by_key(|(_, _, row)| problem.cost(row))?;
///         Some(Expr::item(set))
///     }
/// }
///
/// let mut instance = Instance::new([true, true, false]);
/// instance.push("a", 1, [0])?;
/// instance.push("b", 1, [1])?;
/// let outcome = Cover::new().with_solver(DivConq::new(ClosestSet)).solve(&instance);
/// assert_eq!(outcome.solution().unwrap().to_string(), "a | b");
/// # Ok::<(), boolset::Error>(())
/// ```
pub trait Solver {
    /// Returns a solution over the indices of the sets, or else the closest attempt, if any.
    ///
    /// The answer is never trusted: callers check it with [`Problem::is_solution`]. A solver
    /// reports its work to `budget` and returns promptly once [`Budget::spend`] fails.
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>>;

    /// As [`solve`](Self::solve), with a weight that no solution is lighter than. Only a solver that can
    /// prove more than 0 needs to write this; [`Outcome::is_lightest`](crate::Outcome::is_lightest) rests on it.
    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        (self.solve(problem, budget), 0)
    }
}

impl<S: Solver + ?Sized> Solver for &S {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        (**self).solve(problem, budget)
    }

    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        (**self).solve_with_bound(problem, budget)
    }
}

impl<S: Solver + ?Sized> Solver for Box<S> {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        (**self).solve(problem, budget)
    }

    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        (**self).solve_with_bound(problem, budget)
    }
}

impl<A: Solver, B: Solver> Solver for (A, B) {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.solve_with_bound(problem, budget).0
    }

    fn solve_with_bound(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> (Option<Expr<usize>>, u64) {
        let (first, bound) = self.0.solve_with_bound(problem, budget);
        let max_weight = match first.as_ref().filter(|expr| problem.is_solution(expr)) {
            Some(solution) => problem.weight(solution).saturating_sub(1),
            None => problem.max_weight(),
        };
        let (second, other_bound) =
            self.1.solve_with_bound(&problem.clone().with_max_weight(max_weight), budget);
        (problem.best_of(first.into_iter().chain(second)), bound.max(other_bound))
    }
}
