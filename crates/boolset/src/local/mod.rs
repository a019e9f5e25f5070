//! Local search over trees of unions and intersections. [`LocalSearch`] and [`MdlCover`](crate::MdlCover) make the
//! same moves, one for the lightest solution and the other for the shortest description.

mod descent;
mod envelope;
mod front;
mod lighten;
mod moves;
mod operand;
mod search;
mod solution;
mod tally;
mod tree;
mod weighting;

pub(crate) use search::{Scored, Search};
pub(crate) use tree::Tree;

use crate::sampling::Sampling;
use crate::{Budget, DescriptionLength, Expr, Greedy, Problem, Solver};

/// More finds lighter answers to hard instances, and makes each of those wait.
pub(crate) const DEFAULT_WORK: u64 = 300_000_000;
/// The work of the search divided by this is kept for choosing operands afresh. Less leaves more for restarts.
const FINISH_DIVISOR: u64 = 8;

/// A solver that improves an expression step by step. Given union and intersection, it finds a solution over them
/// whenever there is one. It never uses implication or equivalence.
///
/// It has a [`Greedy`] answer to beat. First it makes the moves of [`MdlCover`](crate::MdlCover), which find the
/// structure that explains most, and mends the mistakes that they leave. Then it takes the operands of each union
/// and intersection for a set cover, and solves that by local search with growing weights. With a
/// [start](Problem::with_start), it only mends and improves that.
///
/// ```
/// use boolset::{Cover, Greedy, Instance, LocalSearch};
///
/// // The largest set is a trap: the two halves cover the positive elements without it.
/// let mut instance = Instance::new((0..15).map(|element| element < 14));
/// for (name, members) in [("8", 0..8), ("4", 8..12), ("2", 12..14)] {
///     instance.push(name, 1, members)?;
/// }
/// instance.push("even", 1, (0..14).step_by(2))?;
/// instance.push("odd", 1, (1..14).step_by(2))?;
///
/// assert_eq!(Cover::new().with_solver(Greedy::new()).solve(&instance).best().to_string(), "8 | 4 | 2");
/// assert_eq!(Cover::new().with_solver(LocalSearch::new()).solve(&instance).best().to_string(), "even | odd");
/// # Ok::<(), boolset::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct LocalSearch {
    work: u64,
    seed: u64,
}

impl LocalSearch {
    /// The search, with up to 300 million units of work.
    pub const fn new() -> Self {
        Self { work: DEFAULT_WORK, seed: 0 }
    }

    /// Sets the most work that it spends on beating the greedy answer, in the units of [`Budget`]. It ends sooner
    /// when its steps stop gaining.
    #[must_use]
    pub const fn with_work(self, work: u64) -> Self {
        Self { work, ..self }
    }

    /// Sets the seed of its random steps, 0 by default.
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The lightest solution that the search meets from `start`, beside the one that is `known`.
    fn search(
        &self,
        problem: &Problem<'_>,
        (start, known): (Tree, Option<Tree>),
        budget: &mut Budget<'_>,
    ) -> Option<Expr<usize>> {
        let length: DescriptionLength = DescriptionLength::for_family(problem.family);
        let (lightest, _) = budget.within(self.work, |budget| {
            let mut search: Search<'_, '_> = Search::new(problem, length, self.seed, budget);
            search.seeks_solution = true;
            search.consider(known);
            // The budget remembers an interruption.
            let outer: Option<u64> = search.budget.narrow(self.work - self.work / FINISH_DIVISOR);
            search.run(start).ok();
            search.budget.widen(outer);
            search.finish().ok();
            search.lightest
        });
        Some(lightest?.tree.to_expr())
    }

    /// The start of `problem` made a solution, if it has one and that succeeds.
    pub(crate) fn resume(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let start: &Expr<usize> = problem.start().filter(|start| start.as_constant().is_none())?;
        problem.assess(start)?;
        let mended =
            Tree::from_expr(start).and_then(|tree| self.search(&problem.unbounded(), (tree, None), budget));
        problem.best_of(mended.into_iter().chain([start.clone()])).filter(|best| problem.is_solution(best))
    }
}

impl Default for LocalSearch {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for LocalSearch {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let greedy: Sampling<Greedy> = Sampling { solver: Greedy::new(), seed: self.seed };
        problem.constant_solution().or_else(|| self.resume(problem, budget)).or_else(|| {
            let attempt: Option<Expr<usize>> =
                problem.is_bounded().then(|| greedy.solve(problem, budget)).flatten();
            let unbounded: Problem<'_> = problem.unbounded();
            let first: Option<Expr<usize>> = greedy.solve(&unbounded, budget);
            // With no allowance, the greedy solver fails only where every other would.
            let hopeful =
                first.as_ref().filter(|first| problem.allowance() > 0 || unbounded.is_solution(first));
            let found: Option<Expr<usize>> = hopeful.and_then(|first| {
                self.search(&unbounded, (Tree::Constant(true), Tree::from_expr(first)), budget)
            });
            problem.best_of([found, first, attempt].into_iter().flatten())
        })
    }
}
