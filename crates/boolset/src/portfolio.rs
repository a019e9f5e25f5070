//! The default solver: the others, combined so that each makes up for another's weakness.

use crate::sampling::Sampling;
use crate::{BeamSearch, Budget, DivConq, Expr, Greedy, Polish, Problem, Solver};

/// The solver that [`Cover`](crate::Cover) uses by default. It is as complete as [`DivConq`].
///
/// [`Greedy`] goes first: it is quick, and finds sets that score well only beside others.
/// [`BeamSearch`] under [`DivConq`] then looks for a lighter answer. Both work on samples of the
/// elements when there are many thousands, and both answers go through [`Polish`]. The mix may
/// change from one version to the next.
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

    /// Sets the seed of the samples and splits, 0 by default.
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

impl Solver for Portfolio {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let Self { beam, seed } = *self;
        let divided = Sampling { solver: DivConq::new(beam).with_seed(seed), seed };
        let greedy = Sampling { solver: Greedy::new(), seed };
        (Polish::new(greedy), Polish::new(divided)).solve(problem, budget)
    }
}
