//! The whole pipeline: existence test, solver, and a check of the answer.

use crate::{Budget, Connectives, Expr, Instance, Outcome, Portfolio, Problem, Solver, StopReason};
use crate::{bits, existence};

/// The existence test is quadratic in the elements, so further positives are tested only if the
/// solver fails. More rejects hopeless instances sooner, and delays the others.
const POSITIVES_TESTED_EARLY: usize = 4096;

/// Solves an [`Instance`] in one call.
///
/// With the default settings it finds a solution whenever there is one. On a small instance that
/// is the lightest, and [`Outcome::is_lightest`] says so. The default solver is the [`Portfolio`]; for the paper's algorithm, pass
/// `DivConq::new(BeamSearch::new()).with_split(Split::Halves)` to [`with_solver`](Self::with_solver).
///
/// ```
/// use boolset::{Budget, Cover, Greedy, Instance};
///
/// let mut instance = Instance::new([true, true, true, false, false]);
/// instance.push("nearly", 1, [0, 1])?;
///
/// let cover = Cover::new().with_solver(Greedy::new()).with_allowance(1);
/// let outcome = cover.solve_within(&instance, &mut Budget::unlimited().with_work_limit(100_000));
/// assert_eq!(outcome.solution().unwrap().to_string(), "nearly");
/// assert_eq!(outcome.cost(), 1);
/// # Ok::<(), boolset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cover<S = Portfolio> {
    solver: S,
    connectives: Connectives,
    max_weight: u64,
    allowance: u64,
    existence_test: bool,
}

impl Cover {
    /// The default pipeline.
    pub fn new() -> Self {
        Self {
            solver: Portfolio::new(),
            connectives: Connectives::default(),
            max_weight: u64::MAX,
            allowance: 0,
            existence_test: true,
        }
    }
}

impl Default for Cover {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Solver> Cover<S> {
    /// Replaces the whole solver. [`DivConq`](crate::DivConq) around it keeps the pipeline complete.
    #[must_use]
    pub fn with_solver<Other: Solver>(self, solver: Other) -> Cover<Other> {
        let Self { connectives, max_weight, allowance, existence_test, .. } = self;
        Cover { solver, connectives, max_weight, allowance, existence_test }
    }

    /// Sets the connectives that a solution may use: union and intersection by default.
    #[must_use]
    pub fn with_connectives(self, connectives: Connectives) -> Self {
        Self { connectives, ..self }
    }

    /// Sets the greatest weight worth finding. There is no bound by default.
    #[must_use]
    pub fn with_max_weight(self, max_weight: u64) -> Self {
        Self { max_weight, ..self }
    }

    /// Accepts an expression whose misclassified elements cost at most `allowance`, 0 by default.
    /// See [`Instance::with_costs`].
    #[must_use]
    pub fn with_allowance(self, allowance: u64) -> Self {
        Self { allowance, ..self }
    }

    /// Whether to stop at once on an inseparable pair, as by default. Turn this off to get the
    /// solver's closest attempt instead. Beyond the first 4,096 positives, the test runs only after
    /// the solver has failed. With an allowance, such a pair rules nothing out and the
    /// test is skipped.
    #[must_use]
    pub fn with_existence_test(self, existence_test: bool) -> Self {
        Self { existence_test, ..self }
    }

    /// Runs the pipeline to its end.
    pub fn solve<'a, T>(&self, instance: &'a Instance<T>) -> Outcome<&'a T> {
        self.solve_within(instance, &mut Budget::unlimited())
    }

    /// Runs the pipeline until it ends or `budget` runs out. Several runs may share a budget.
    pub fn solve_within<'a, T>(&self, instance: &'a Instance<T>, budget: &mut Budget<'_>) -> Outcome<&'a T> {
        self.run(instance.problem(), budget).map(|set| &instance.items()[set])
    }

    /// Runs the pipeline from `start`, which is as a rule the answer from before the instance gained elements or
    /// sets. The default solver then only mends and improves that, for far less work. From a constant, it starts afresh.
    ///
    /// Both `start` and the answer are over the indices of the sets, so the instance is free to grow between calls.
    ///
    /// ```
    /// use boolset::{Budget, Cover, Expr, Instance};
    ///
    /// // A teacher knows the multiples of 6 or 35, and answers each guess with a number that it gets wrong.
    /// let is_wanted = |number: u32| number % 6 == 0 || number % 35 == 0;
    /// let mut instance = Instance::new([]);
    /// for divisor in [2, 3, 5, 7, 11] {
    ///     instance.push(divisor, 1, [])?;
    /// }
    /// let mut guess = Expr::constant(false);
    /// while let Some(number) = (1..1000)
    ///     .find(|&number| guess.holds(|&set| number % instance.items()[set] == 0) != is_wanted(number))
    /// {
    ///     instance.push_element(is_wanted(number), |divisor| number % divisor == 0);
    ///     guess = Cover::new().solve_from(&instance, &guess, &mut Budget::unlimited()).into_best();
    /// }
    /// assert_eq!(guess.items().count(), 4);
    /// # Ok::<(), boolset::Error>(())
    /// ```
    pub fn solve_from<T>(
        &self,
        instance: &Instance<T>,
        start: &Expr<usize>,
        budget: &mut Budget<'_>,
    ) -> Outcome<usize> {
        self.run(instance.problem().with_start(start), budget)
    }

    fn run(&self, problem: Problem<'_>, budget: &mut Budget<'_>) -> Outcome<usize> {
        let spent_before = budget.spent();
        let problem = problem
            .with_connectives(self.connectives)
            .with_max_weight(self.max_weight)
            .with_allowance(self.allowance);
        let test = |positives: Vec<u64>, budget: &mut Budget<'_>| {
            let wanted = self.existence_test && self.allowance == 0 && !bits::is_empty(&positives);
            let part = wanted.then(|| problem.over(positives, problem.negatives().to_vec()));
            existence::inseparable_pair(&part?, budget).ok()?
        };
        let early = bits::elements(problem.positives()).take(POSITIVES_TESTED_EARLY);
        let early = bits::from_elements(problem.family.words(), early);
        let late = bits::difference(problem.positives(), &early);
        let is_ordered: bool = problem.family.order_within(budget).is_ok();
        let pair = is_ordered.then(|| test(early, budget)).flatten();
        let (attempt, bound): (Option<Expr<usize>>, u64) = if is_ordered && pair.is_none() {
            self.solver.solve_with_bound(&problem, budget)
        } else {
            (None, 0)
        };
        let best = problem.best_of(attempt.into_iter().chain([problem.best_constant()]));
        let best = best.unwrap_or_else(|| problem.best_constant());
        let assessment = problem.measure(&best);
        let stop_reason = if problem.accepts(assessment) {
            StopReason::Solved
        } else if let Some(pair) = pair.or_else(|| is_ordered.then(|| test(late, budget))?) {
            StopReason::Inseparable(pair)
        } else {
            budget.interrupted().map_or(StopReason::NotFound, StopReason::Interrupted)
        };
        Outcome {
            best,
            is_lightest: stop_reason == StopReason::Solved && assessment.weight <= bound,
            assessment,
            stop_reason,
            work: budget.spent().saturating_sub(spent_before),
        }
    }
}
