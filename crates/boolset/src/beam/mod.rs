//! Beam search: expressions by increasing weight, keeping the best few of each weight.

#[cfg(test)]
mod kernel_tests;
mod level;
mod queue;
mod search;

use crate::{Budget, Expr, Problem, Solver};

/// The paper's beam search.
///
/// For each weight in turn, it scores the sets of that weight and every combination of two kept
/// expressions that adds up to it, and keeps the best that are new and not dominated. It stops at
/// the first solution. Failing that, it returns its cheapest expression that gets some element of
/// each class right.
///
/// Domination is exact reasoning for union and intersection. With implication and equivalence it
/// is one more heuristic, and may discard the left operand that an implication needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct BeamSearch {
    width: usize,
    max_weight: u64,
    domination_top: usize,
}

impl BeamSearch {
    /// The paper's settings, width 100 and up to weight 70, with domination by the top 10.
    pub const fn new() -> Self {
        Self { width: 100, max_weight: 70, domination_top: 10 }
    }

    /// Sets how many expressions of each weight are kept; 0 counts as 1. Time grows with its
    /// square.
    #[must_use]
    pub const fn with_width(self, width: usize) -> Self {
        Self { width, ..self }
    }

    /// Sets the weight after which the search gives up, and [`DivConq`](crate::DivConq) splits.
    /// Time grows with its square. On its own, the search does not look at heavier sets.
    #[must_use]
    pub const fn with_max_weight(self, max_weight: u64) -> Self {
        Self { max_weight, ..self }
    }

    /// Sets how many of the best expressions of each weight a candidate is tested against for
    /// domination.
    #[must_use]
    pub const fn with_domination_top(self, domination_top: usize) -> Self {
        Self { domination_top, ..self }
    }
}

impl Default for BeamSearch {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for BeamSearch {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        problem.constant_solution().or_else(|| search::run(self, problem, budget))
    }
}
