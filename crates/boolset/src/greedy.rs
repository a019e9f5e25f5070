//! Greedy cover: a union of intersections, or the dual, one set at a time.

use crate::Connective::{self, Intersection, Union};
use crate::family::Batch;
use crate::preview::previewed;
use crate::score::Scorer;
use crate::{Budget, Expr, Problem, Solver, bits, rewrite};

/// A cover may grow to this many times the greatest weight, since dropping redundant operands
/// shrinks it. More finds answers near the bound more often, and gives up later.
const WEIGHT_SLACK_FACTOR: u64 = 2;

/// Scales the merit of sets no better than chance, so that they are only a last resort.
const LAST_RESORT: f64 = 1e-9;

/// The work of choosing a set for each word of a row, beside scoring the family.
const STEP_WORK: u64 = 100;

/// A greedy cover, which reads the family once for each set that it picks.
///
/// It intersects sets until no negative is left, and unites such clauses until every positive is
/// covered. It then does the same with the classes and connectives exchanged, and keeps the
/// lighter answer. Given union and intersection it finds a solution over them whenever there is
/// one. It never uses implication or equivalence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Greedy {}

impl Greedy {
    /// The greedy solver.
    pub const fn new() -> Self {
        Self {}
    }
}

impl Solver for Greedy {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let (positives, negatives) = (bits::count(problem.positives()), bits::count(problem.negatives()));
        // Covering the smaller class takes fewer clauses, which matters on a short budget.
        let (first, second) = if positives <= negatives { (DNF, CNF) } else { (CNF, DNF) };
        problem.constant_solution().or_else(|| (first, second).solve(problem, budget))
    }
}

/// A normal form: clauses joined by `outer`, each of sets joined by `inner`.
///
/// A clause *covers* its members in a union of intersections, and the other elements in the dual.
/// The *wanted* class is the one to cover.
struct NormalForm {
    outer: Connective,
    inner: Connective,
}

const DNF: NormalForm = NormalForm { outer: Union, inner: Intersection };
const CNF: NormalForm = NormalForm { outer: Intersection, inner: Union };

/// Elements of the wanted class and of the other.
#[derive(Clone)]
struct Classes {
    wanted: Vec<u64>,
    unwanted: Vec<u64>,
}

impl Solver for NormalForm {
    fn solve(&self, problem: &Problem<'_>, budget: &mut Budget<'_>) -> Option<Expr<usize>> {
        let (positives, negatives) = (problem.positives().to_vec(), problem.negatives().to_vec());
        let mut open = match self.outer {
            Union => Classes { wanted: positives, unwanted: negatives },
            _ => Classes { wanted: negatives, unwanted: positives },
        };
        let mut allowance = problem.allowance();
        let mut room = problem.max_weight().saturating_mul(WEIGHT_SLACK_FACTOR);
        let mut cover = Expr::constant(self.outer != Union);
        let mut light_enough = None;
        while problem.total_cost(&open.wanted) > allowance && room > 0 {
            let (clause, covered) = self.clause(problem, &open, allowance, room, budget);
            let loss = problem.total_cost(&covered.unwanted);
            open.wanted = bits::difference(&open.wanted, &covered.wanted);
            // A clause that stopped short is left out if it does more harm than good.
            let gain = problem.total_cost(&covered.wanted);
            allowance = allowance.saturating_sub(loss.min(gain));
            if clause.as_constant().is_some() {
                break;
            }
            room = room.saturating_sub(problem.weight(&clause) + 1);
            if loss < gain {
                open.unwanted = bits::difference(&open.unwanted, &covered.unwanted);
                let longer = problem.weight(&cover) + 1 + problem.weight(&clause);
                if light_enough.is_none() && longer > problem.max_weight() {
                    light_enough = Some(cover.clone());
                }
                cover = cover.combine(self.outer, clause);
            }
            if !problem.connectives().contains(self.outer) {
                break;
            }
        }
        let cover = rewrite::drop_redundant(problem, cover, budget);
        problem.best_of(light_enough.into_iter().chain([cover]))
    }
}

impl NormalForm {
    /// A clause of weight at most `room`, and the open elements that it covers. It stops once the
    /// unwanted ones are within its share of the allowance, or no set helps.
    fn clause(
        &self,
        problem: &Problem<'_>,
        open: &Classes,
        allowance: u64,
        mut room: u64,
        budget: &mut Budget<'_>,
    ) -> (Expr<usize>, Classes) {
        let narrow = if self.outer == Union { bits::intersection } else { bits::difference };
        let all_wanted = u128::from(problem.total_cost(&open.wanted));
        let mut clause = Expr::constant(self.outer == Union);
        let mut covered = open.clone();
        while let Some(set) = self.best_set(problem, &covered, room, budget) {
            let row = problem.family.row(set);
            covered.wanted = narrow(&covered.wanted, row);
            covered.unwanted = narrow(&covered.unwanted, row);
            clause = clause.combine(self.inner, Expr::item(set));
            room = room.saturating_sub(u64::from(problem.family.weight(set)) + 1);
            let share = u128::from(allowance) * u128::from(problem.total_cost(&covered.wanted)) / all_wanted;
            if u128::from(problem.total_cost(&covered.unwanted)) <= share
                || !problem.connectives().contains(self.inner)
            {
                break;
            }
        }
        (clause, covered)
    }

    /// The set with the most merit per unit of weight, among those that keep a wanted element and
    /// shed an unwanted one.
    fn best_set(
        &self,
        problem: &Problem<'_>,
        covered: &Classes,
        max_weight: u64,
        budget: &mut Budget<'_>,
    ) -> Option<usize> {
        let family = problem.family;
        budget.spend(STEP_WORK * (2 + family.words() as u64)).ok()?;
        let covers_nothing = vec![if self.outer == Union { 0 } else { u64::MAX }; family.words()];
        let [keeps, lets_through] = [&covered.wanted, &covered.unwanted]
            .map(|class| Scorer::new(&covers_nothing, class, problem.costs));
        let wanted = problem.total_cost(&covered.wanted);
        let unwanted = problem.total_cost(&covered.unwanted);
        // Without `outer` this is the only clause, and without `inner` the only set of its clause.
        let allowed = |connective| problem.connectives().contains(connective);
        let slack = |connective| if allowed(connective) { u64::MAX } else { problem.allowance() };
        let least_kept = wanted.saturating_sub(slack(self.outer)).max(1);
        let most_through = unwanted.checked_sub(1)?.min(slack(self.inner));
        let (per_wanted, per_unwanted) = (1.0 / wanted as f64, 1.0 / unwanted as f64);
        // The first set of a batch with the most merit, if that is above `to_beat`.
        let best_in = |batch: &Batch<'_>, mut to_beat: f64, [kept, through]: &mut [Vec<u64>; 2]| {
            keeps.score(family, batch, kept);
            lets_through.score(family, batch, through);
            let mut best: Option<(usize, f64)> = None;
            for (position, (&kept, &through)) in kept.iter().zip(&*through).enumerate() {
                let merit = merit(kept as i64 as f64 * per_wanted, through as i64 as f64 * per_unwanted);
                if merit > to_beat && kept >= least_kept && through <= most_through {
                    (best, to_beat) = (Some((batch.set(position), merit)), merit);
                }
            }
            best
        };
        let (mut best, mut best_merit, mut room) = (None, 0.0, Default::default());
        for group in family.groups(max_weight) {
            let price = (group.weight + 1) as f64;
            let (least, mut to_beat) = (best_merit * price, best_merit * price);
            if to_beat >= 1.0 {
                break;
            }
            for (batch, preview) in
                previewed(family, group, budget, |batch, room| best_in(batch, least, room))
            {
                budget.spend(keeps.work(&batch) + lets_through.work(&batch) + batch.len() as u64).ok()?;
                let found = preview.unwrap_or_else(|| best_in(&batch, to_beat, &mut room));
                if let Some((set, merit)) = found.filter(|&(_, merit)| merit > to_beat) {
                    (best, best_merit, to_beat) = (Some(set), merit / price, merit);
                }
            }
        }
        best
    }
}

/// At most 1, from the shares of the wanted and unwanted elements that a set keeps. The lead over
/// chance is weighted by the share kept, since each wanted element lost needs another clause.
#[inline]
fn merit(wanted: f64, unwanted: f64) -> f64 {
    let (lead, last_resort) = (wanted - unwanted, LAST_RESORT * (1.0 - unwanted));
    wanted * if lead > last_resort { lead } else { last_resort }
}
