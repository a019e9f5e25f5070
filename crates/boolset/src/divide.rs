//! Divide and conquer: when a solver fails, split a class and join the answers for the parts.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Connective::{self, Equivalence, Implication, Intersection, Union};
use crate::score::Scorer;
use crate::{Budget, Connectives, Expr, Problem, Solver, bits, existence, rewrite};

/// An attempt guides a split if it separates one in this many pairs of a positive and a negative.
/// More uses poorer attempts; the depth of the recursion is about this times `ln(pairs)`.
const GUIDE_PAIR_RATIO: u128 = 8;

/// The parts may exceed the greatest weight by one part in this many, which dropping redundant
/// operands often wins back. Fewer finds more answers near the bound, and gives up later.
const WEIGHT_SLACK_RATIO: u64 = 4;

/// The work of a subproblem for each word of a row, beside the solver's.
const SUBPROBLEM_WORK: u64 = 200;

/// How [`DivConq`] splits a problem that its solver failed on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Split {
    /// Keeps the solver's closest attempt, and splits off the elements that it gets wrong. Falls
    /// back on halves when the attempt is poor.
    #[default]
    Mistakes,
    /// Splits the larger class into random halves, as the paper does.
    Halves,
}

/// The paper's divide and conquer, which makes any [`Solver`] complete.
///
/// When the solver fails, it splits the positives and unites the answers for the two parts, or
/// splits the negatives and intersects them. The second part leaves out the elements that the
/// first answer settles. Redundant operands are dropped at the end.
///
/// If some set weighs more than 16, it divides twice and keeps the lighter answer. The first time, a
/// [`BeamSearch`](crate::BeamSearch) within it scales the weights down to suit its own bound.
///
/// It finds a solution whenever there is one, whatever the solver does, given no bound on the
/// weight, no allowance and enough budget. That holds for every choice of connectives except
/// implication alone, equivalence alone, and implication with union.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct DivConq<S> {
    solver: S,
    split: Split,
    seed: u64,
}

impl<S: Solver> DivConq<S> {
    /// Divide and conquer around `solver`.
    pub fn new(solver: S) -> Self {
        Self { solver, split: Split::default(), seed: 0 }
    }

    /// Sets how problems are split.
    #[must_use]
    pub fn with_split(self, split: Split) -> Self {
        Self { split, ..self }
    }

    /// Sets the seed of the random halves, 0 by default.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

impl<S: Solver> Solver for DivConq<S> {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let pass = |scaled: bool| Pass { settings: self, scaled };
        // Scaled weights bring the heavy sets within reach, and blur the light ones.
        match problem.heavy_weights() {
            Some(_) => (pass(true), pass(false)).solve(problem, budget),
            None => pass(false).solve(problem, budget),
        }
    }
}

/// One division of the whole problem.
struct Pass<'a, S> {
    settings: &'a DivConq<S>,
    scaled: bool,
}

impl<S: Solver> Solver for Pass<'_, S> {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let DivConq { ref solver, split, seed } = *self.settings;
        let problem: &Problem<'_> = &problem.clone().with_scalable_weights(self.scaled);
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut division = Division { solver, split, rng, budget };
        let attempt = division.attempt(problem);
        if attempt.as_ref().is_some_and(|attempt| problem.is_solution(attempt)) {
            return attempt.map(|solution| rewrite::drop_redundant(problem, solution, budget));
        }
        let joined = separable_part(problem, division.budget).and_then(|part| {
            let slack = problem.max_weight() / WEIGHT_SLACK_RATIO;
            let part = part.with_max_weight(problem.max_weight().saturating_add(slack));
            division.divide(&part, attempt.clone())
        });
        let joined = joined.map(|joined| rewrite::drop_redundant(problem, joined, budget));
        problem.best_of(attempt.into_iter().chain(joined))
    }
}

/// Spends the allowance on inseparable elements first, lest the parts use it up on others.
fn separable_part<'a>(problem: &Problem<'a>, budget: &mut Budget<'_>) -> Option<Problem<'a>> {
    if problem.allowance() == 0 {
        return Some(problem.clone());
    }
    let given_up = existence::elements_to_give_up(problem, budget).ok()?;
    let allowance = problem.allowance().checked_sub(problem.total_cost(&given_up))?;
    let positives = bits::difference(problem.positives(), &given_up);
    let negatives = bits::difference(problem.negatives(), &given_up);
    Some(problem.over(positives, negatives).with_allowance(allowance))
}

struct Division<'a, 'b> {
    solver: &'a dyn Solver,
    split: Split,
    rng: Xoshiro256PlusPlus,
    budget: &'a mut Budget<'b>,
}

impl Division<'_, '_> {
    /// A well-formed expression that is light enough, but need not be a solution.
    fn attempt(&mut self, problem: &Problem<'_>) -> Option<Expr<usize>> {
        problem.constant_solution().or_else(|| {
            self.budget.spend(SUBPROBLEM_WORK * (2 + problem.family.words() as u64)).ok()?;
            problem.best_of(self.solver.solve(problem, self.budget))
        })
    }

    fn conquer(&mut self, problem: &Problem<'_>) -> Option<Expr<usize>> {
        let attempt = self.attempt(problem);
        self.divide(problem, attempt)
    }

    /// Solves a problem, given the solver's attempt at it. Each level of the recursion removes a
    /// fixed share of the pairs, so its depth is logarithmic.
    fn divide(&mut self, problem: &Problem<'_>, attempt: Option<Expr<usize>>) -> Option<Expr<usize>> {
        if attempt.as_ref().is_some_and(|attempt| problem.is_solution(attempt)) {
            return attempt;
        }
        if let Some(constant) = problem.constant_solution() {
            return Some(constant);
        }
        self.budget.spend(0).ok()?;
        if let Some(guide) = attempt.filter(|attempt| self.can_guide(problem, attempt)) {
            return self.mend(problem, guide);
        }
        let Some(connective) = connective_to_split_for(problem) else {
            return base_case(problem, self.budget);
        };
        let (positives, negatives) = (problem.positives(), problem.negatives());
        let half = match connective {
            Union => problem.over(self.random_half(positives), negatives.to_vec()),
            _ => problem.over(positives.to_vec(), self.random_half(negatives)),
        };
        let half = half.with_allowance(problem.allowance() / 2);
        let first = self.conquer(&half)?;
        let done = if connective == Union { half.positives() } else { half.negatives() };
        self.complete(problem, first, done, connective)
    }

    fn can_guide(&self, problem: &Problem<'_>, attempt: &Expr<usize>) -> bool {
        let members = problem.evaluate(attempt);
        let (positives, negatives) = (problem.positives(), problem.negatives());
        let pairs = |p: &[u64], n: &[u64]| u128::from(bits::count(p)) * u128::from(bits::count(n));
        let separated =
            pairs(&bits::intersection(positives, &members), &bits::difference(negatives, &members));
        self.split == Split::Mistakes
            && separated * GUIDE_PAIR_RATIO >= pairs(positives, negatives)
            && problem.weight(attempt).saturating_add(2) <= problem.max_weight()
            && (problem.connectives().contains(Union) || bits::is_subset(positives, &members))
            && (problem.connectives().contains(Intersection) || bits::is_disjoint(negatives, &members))
    }

    /// Removes the negatives that `guide` holds, then adds the positives that it lacks.
    fn mend(&mut self, problem: &Problem<'_>, guide: Expr<usize>) -> Option<Expr<usize>> {
        let members = problem.evaluate(&guide);
        let held = bits::intersection(problem.positives(), &members);
        let part = problem.over(held, problem.negatives().to_vec());
        // Each of the two repairs gets a part of the allowance in proportion to its mistakes.
        let share = u128::from(problem.allowance()) * u128::from(part.cost(&members))
            / u128::from(problem.cost(&members).max(1));
        let part = part.with_allowance(share as u64);
        let excluded = bits::difference(problem.negatives(), &members);
        let first = self.complete(&part, guide, &excluded, Intersection)?;
        self.complete(problem, first, part.positives(), Union)
    }

    /// Solves what `first` leaves open, and joins the two by a union or an intersection. Mistakes
    /// on the `done` elements were paid for from the allowance, and are not tried again.
    fn complete(
        &mut self,
        problem: &Problem<'_>,
        first: Expr<usize>,
        done: &[u64],
        connective: Connective,
    ) -> Option<Expr<usize>> {
        let members = problem.evaluate(&first);
        if problem.cost(&members) <= problem.allowance() {
            return Some(first);
        }
        // A union settles the members of its first operand, and an intersection the others.
        let unsettled = if connective == Union { bits::difference } else { bits::intersection };
        let open = |class| bits::difference(&unsettled(class, &members), done);
        let rest = problem.over(open(problem.positives()), open(problem.negatives()));
        // The second operand cannot mend the other mistakes, so they come out of its allowance.
        let settled_cost = problem.cost(&members) - rest.cost(&members);
        let rest = rest
            .with_allowance(problem.allowance().checked_sub(settled_cost)?)
            .with_max_weight(problem.max_weight().checked_sub(problem.weight(&first) + 1)?);
        let second = self.conquer(&rest)?;
        let joined = join(problem.connectives(), connective, first, second);
        self.budget.spend((joined.nodes().len() * (10 + members.len())) as u64).ok();
        Some(joined)
    }

    fn random_half(&mut self, class: &[u64]) -> Vec<u64> {
        let mut elements: Vec<usize> = bits::elements(class).collect();
        elements.shuffle(&mut self.rng);
        elements.truncate(elements.len().div_ceil(2));
        bits::from_elements(class.len(), elements)
    }
}

/// Union to split the positives, or intersection to split the negatives: for the larger class,
/// unless that connective must be spelt with others.
fn connective_to_split_for(problem: &Problem<'_>) -> Option<Connective> {
    let allowed = |connective| problem.connectives().contains(connective);
    let spelt_union = allowed(Implication) || allowed(Equivalence) && allowed(Intersection);
    let spelt_intersection = allowed(Equivalence) && (allowed(Implication) || allowed(Union));
    let choices = [
        (Intersection, spelt_intersection, bits::count(problem.negatives())),
        (Union, spelt_union, bits::count(problem.positives())),
    ];
    let possible = choices.into_iter().filter(|&(c, spelt, size)| size > 1 && (allowed(c) || spelt));
    possible.max_by_key(|&(c, _, size)| (allowed(c), size)).map(|(connective, ..)| connective)
}

/// The union or intersection of `a` and `b`, spelt with other connectives if it is forbidden.
fn join(allowed: Connectives, connective: Connective, a: Expr<usize>, b: Expr<usize>) -> Expr<usize> {
    if allowed.contains(connective) || a.as_constant().or(b.as_constant()).is_some() {
        return a.combine(connective, b);
    }
    let (short, long) = if a.nodes().len() <= b.nodes().len() { (a, b) } else { (b, a) };
    match (connective, allowed.contains(Implication)) {
        (Union, true) => long.combine(Implication, short.clone()).combine(Implication, short),
        (_, true) => short.clone().combine(Implication, long).combine(Equivalence, short),
        (_, false) => {
            let dual = if connective == Union { Intersection } else { Union };
            let both = short.clone().combine(dual, long.clone());
            short.combine(Equivalence, long).combine(Equivalence, both)
        }
    }
}

/// For a problem that cannot be split: the lightest set that solves it, or else one that gets
/// everything wrong, complemented by means of a set without negatives.
fn base_case(problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
    let mut lightest = |target: &[u64], elements: &[u64], allowance| {
        let scorer = Scorer::new(target, elements, problem.costs);
        let mut costs = Vec::new();
        for batch in problem.family.batches_up_to(problem.max_weight()) {
            budget.spend(scorer.work(&batch)).ok()?;
            scorer.score(problem.family, &batch, &mut costs);
            if let Some(position) = costs.iter().position(|&cost| cost <= allowance) {
                return Some(Expr::item(batch.set(position)));
            }
        }
        None
    };
    let (positives, negatives) = (problem.positives(), problem.negatives());
    let elements = problem.elements();
    lightest(positives, &elements, problem.allowance()).or_else(|| {
        let connective = problem.connectives().negating()?;
        let opposite = lightest(negatives, &elements, 0)?;
        let empty = lightest(&vec![0; elements.len()], &elements, 0)?;
        Some(opposite.combine(connective, empty))
    })
}
