//! Cover by minimum description length: weight against mistakes, with no allowance given.

mod descent;
mod front;
mod length;
mod moves;
mod operand;
mod search;
mod tally;
mod tree;

pub use length::{Confusion, DescriptionLength};

use crate::{Budget, Connectives, Expr, Instance, Interrupted, Problem};
use search::{Scored, Search};
use tree::Tree;

/// Looks for the expression of least [`DescriptionLength`], for labels that may be wrong.
///
/// It fits clean labels exactly, leaves out what only flipped ones would justify, and gives a
/// constant when the sets say nothing of the labels. The search is local, so its answer is short
/// but not always the shortest. It uses neither implication nor equivalence.
///
/// ```
/// use boolset::{DescriptionLength, Instance, MdlCover};
///
/// // The multiples of 6, with one label in 25 flipped.
/// let mut instance = Instance::new((0..600).map(|n| (n % 6 == 0) != (n % 25 == 7)));
/// for divisor in [2, 3, 4, 5, 7, 9, 25] {
///     instance.push(divisor, 1, (0..600).step_by(divisor))?;
/// }
/// let fit = MdlCover::new(DescriptionLength::new(3.0)).solve(&instance);
/// assert_eq!(fit.expr().clone().map(|set| instance.items()[set]).to_string(), "3 & 2");
/// assert_eq!(fit.confusion().mistakes(), 24);
/// # Ok::<(), boolset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MdlCover {
    length: DescriptionLength,
    connectives: Connectives,
    max_weight: u64,
    start: Option<Expr<usize>>,
}

impl MdlCover {
    /// A search for the expression that `length` finds shortest.
    pub fn new(length: DescriptionLength) -> Self {
        Self { length, connectives: Connectives::default(), max_weight: u64::MAX, start: None }
    }

    /// Sets the connectives that the answer may use: union and intersection by default.
    #[must_use]
    pub fn with_connectives(self, connectives: Connectives) -> Self {
        Self { connectives, ..self }
    }

    /// Sets the greatest weight of the answer. There is no bound by default.
    #[must_use]
    pub fn with_max_weight(self, max_weight: u64) -> Self {
        Self { max_weight, ..self }
    }

    /// Only improves on `start`, such as the answer from before more sets were pushed. That takes
    /// far less work than a fresh search, and the answer is never longer than `start`.
    ///
    /// It is ignored if it is a constant, is too heavy, nests more than 16 deep, or has an unknown
    /// set or a connective that the search may not use.
    #[must_use]
    pub fn with_start(self, start: Expr<usize>) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Runs the search to its end.
    pub fn solve<T>(&self, instance: &Instance<T>) -> Fit {
        self.solve_within(instance, &mut Budget::unlimited())
    }

    /// Runs the search until it ends or `budget` runs out, and gives the best found by then.
    pub fn solve_within<T>(&self, instance: &Instance<T>, budget: &mut Budget<'_>) -> Fit {
        self.fit(
            &instance.problem().with_connectives(self.connectives).with_max_weight(self.max_weight),
            budget,
        )
    }

    fn fit(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Fit {
        let usable =
            |start: &&Expr<usize>| problem.assess(start).is_some_and(|a| a.weight <= self.max_weight);
        let start: Option<Tree> = self.start.as_ref().filter(usable).and_then(Tree::from_expr);
        let mut search = Search::new(problem, self.length, budget);
        let interrupted: Option<Interrupted> = search.run(start.unwrap_or(Tree::Constant(true))).err();
        let Scored { tree, weight, confusion, bits } = search.shortest;
        Fit { expr: tree.to_expr(), weight, confusion, bits, interrupted }
    }
}

/// What [`MdlCover`] found.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Fit {
    expr: Expr<usize>,
    weight: u64,
    confusion: Confusion,
    bits: f64,
    interrupted: Option<Interrupted>,
}

impl Fit {
    /// The expression, over the indices of the sets. [`Expr::operands`] parts it into rules.
    pub fn expr(&self) -> &Expr<usize> {
        &self.expr
    }

    /// The weights of its sets, plus 1 per connective.
    pub fn weight(&self) -> u64 {
        self.weight
    }

    /// Its verdicts against the labels.
    pub fn confusion(&self) -> Confusion {
        self.confusion
    }

    /// Its description length.
    pub fn bits(&self) -> f64 {
        self.bits
    }

    /// Why the budget cut the search short, if it did.
    pub fn interrupted(&self) -> Option<Interrupted> {
        self.interrupted
    }
}
