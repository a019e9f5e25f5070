//! Cover by minimum description length: weight against mistakes, with no allowance given.

mod length;
mod parity;

pub use length::{Confusion, DescriptionLength};

use crate::Connective::Equivalence;
use crate::local::{Scored, Search, Tree};
use crate::{Budget, Connectives, Expr, Instance, Interrupted, Problem, bits};

/// The work that goes to each way of using a parity, before the best is followed up. Less chooses more by luck.
const TRIAL_WORK: u64 = 20_000_000;

/// Looks for the expression of least [`DescriptionLength`], for labels that may be wrong.
///
/// It fits clean labels exactly, leaves out what only flipped ones would justify, and gives a
/// constant when the sets say nothing of the labels. The search is local, so its answer is short
/// but not always the shortest. It never uses implication.
///
/// If equivalence is allowed, it also looks for sets that tell the labels only together, as in `a <-> b <-> rest`.
/// It finds two or three such sets under noise, and any number that fit exactly, among the 512 lightest.
///
/// ```
/// use boolset::{Instance, MdlCover};
///
/// // The multiples of 6, with one label in 25 flipped.
/// let mut instance = Instance::new((0..600).map(|n| (n % 6 == 0) != (n % 25 == 7)));
/// for divisor in [2, 3, 4, 5, 7, 9, 25] {
///     instance.push(divisor, 1, (0..600).step_by(divisor))?;
/// }
/// let fit = MdlCover::default().solve(&instance);
/// assert_eq!(fit.expr().clone().map(|set| instance.items()[set]).to_string(), "3 & 2");
/// assert_eq!(fit.confusion().mistakes(), 24);
/// # Ok::<(), boolset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MdlCover {
    length: Option<DescriptionLength>,
    connectives: Connectives,
    max_weight: u64,
    start: Option<Expr<usize>>,
}

impl MdlCover {
    /// A search for the expression that `length` finds shortest. [`MdlCover::default`] needs no length.
    pub fn new(length: DescriptionLength) -> Self {
        Self { length: Some(length), ..Self::default() }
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
    /// It is ignored if it is too heavy, or has an unknown set or a forbidden connective. The search starts afresh,
    /// with `start` to beat, if that is a constant, nests more than 16 deep, or has an implication or an equivalence.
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
        let problem: Problem<'_> =
            instance.problem().with_connectives(self.connectives).with_max_weight(self.max_weight);
        let length: DescriptionLength =
            self.length.unwrap_or_else(|| DescriptionLength::for_instance(instance));
        let usable =
            |start: &&Expr<usize>| problem.assess(start).is_some_and(|a| a.weight <= self.max_weight);
        let start: Option<&Expr<usize>> = self.start.as_ref().filter(usable);
        let fit: Fit = match start.filter(|start| start.as_constant().is_none()).and_then(Tree::from_expr) {
            Some(start) => Fit::descend(&problem, length, start, budget),
            None => {
                let plain: Fit = Fit::descend(&problem, length, Tree::Constant(true), budget);
                let others = [
                    Fit::with_parity(&problem, length, budget),
                    start.map(|start| Fit::of(&problem, length, start.clone())),
                ];
                others.into_iter().flatten().fold(plain, Fit::or_shorter)
            }
        };
        Fit { interrupted: budget.interrupted(), ..fit }
    }
}

impl Default for MdlCover {
    /// A search by the length that suits each instance: see [`DescriptionLength::for_instance`].
    fn default() -> Self {
        Self { length: None, connectives: Connectives::default(), max_weight: u64::MAX, start: None }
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
    fn of(problem: &Problem<'_>, length: DescriptionLength, expr: Expr<usize>) -> Self {
        let row: Vec<u64> = problem.evaluate(&expr);
        let [[true_positives, false_negatives], [false_positives, true_negatives]] =
            [problem.positives(), problem.negatives()].map(|class| {
                [bits::intersection, bits::difference].map(|part| problem.total_cost(&part(class, &row)))
            });
        let confusion = Confusion { true_positives, false_positives, false_negatives, true_negatives };
        let weight: u64 = problem.weight(&expr);
        Self { expr, weight, confusion, bits: length.bits(weight, confusion), interrupted: None }
    }

    fn or_shorter(self, other: Self) -> Self {
        if other.bits < self.bits { other } else { self }
    }

    /// The best that the local search finds from `start`.
    fn descend(
        problem: &Problem<'_>,
        length: DescriptionLength,
        start: Tree,
        budget: &mut Budget<'_>,
    ) -> Self {
        let mut search = Search::new(problem, length, 0, budget);
        // The budget remembers an interruption.
        search.run(start).ok();
        let Scored { tree, weight, confusion, bits } = search.shortest;
        Self { expr: tree.to_expr(), weight, confusion, bits, interrupted: None }
    }

    /// The best of the form `a <-> b <-> rest`, if some sets tell the labels only together.
    fn with_parity(
        problem: &Problem<'_>,
        length: DescriptionLength,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let applies: bool =
            problem.connectives().contains(Equivalence) && problem.constant_solution().is_none();
        let sets: Vec<usize> = applies.then(|| parity::find(problem, budget).ok()?)??;
        // One of the sets only stands in for the rest.
        let without = |left_out: usize, budget: &mut Budget<'_>| {
            let others = sets.iter().filter(|&&set| set != left_out).map(|&set| Expr::item(set));
            let outer: Expr<usize> = others.reduce(|all, set| all.combine(Equivalence, set))?;
            let wrong: Vec<u64> = problem.mistakes(&problem.evaluate(&outer));
            let rest: Problem<'_> = problem
                .over(bits::difference(&problem.elements(), &wrong), wrong)
                .with_max_weight(problem.max_weight().checked_sub(problem.weight(&outer) + 1)?);
            let inner: Expr<usize> = Self::descend(&rest, length, Tree::Constant(true), budget).expr;
            (inner.as_constant() != Some(false))
                .then(|| Self::of(problem, length, outer.combine(Equivalence, inner)))
        };
        let tries = sets
            .iter()
            .take(3)
            .filter_map(|&set| Some((set, budget.within(TRIAL_WORK, |budget| without(set, budget)).0?)));
        let (left_out, tried): (usize, Self) = tries.min_by(|a, b| a.1.bits.total_cmp(&b.1.bits))?;
        Some(without(left_out, budget).into_iter().fold(tried, Self::or_shorter))
    }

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
