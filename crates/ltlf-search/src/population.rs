//! The formulas that one round of guided search hands on to the next.

use crate::front::{Front, Point};
use crate::problem::Problem;
use crate::rng::Rng;
use ltlf_core::unstable::{Symbol, Term};

/// The formulas kept for runs to start from. More are more varied, and worse.
const ELITE: usize = 12;
/// The nodes that correcting one error is reckoned to take.
const NODES_PER_ERROR: i64 = 3;
/// The latest formulas kept for the cover.
const PARTIALS: usize = 400;

/// Formulas with their costs on the problem's examples.
#[derive(Default)]
pub(crate) struct Population {
    /// The best formula at each size.
    pub(crate) front: Front,
    /// The most promising formula of each of the best runs, the best first.
    elite: Vec<Point>,
    /// Formulas that runs met, oldest first.
    pub(crate) partials: Vec<Term>,
}

/// The size that a formula would have once it fits. Less is better.
fn estimated_size(problem: &Problem, point: &Point) -> i64 {
    point.term.len() as i64 + (point.cost - problem.allowance).max(0) * NODES_PER_ERROR / problem.unit_cost
}

impl Population {
    /// Takes in what one run found, and returns the points that improve the front.
    pub(crate) fn absorb<'f>(&mut self, problem: &Problem, found: &'f Front) -> Vec<&'f Point> {
        self.partials.extend(found.points().iter().map(|point| point.term.clone()));
        self.partials.drain(..self.partials.len().saturating_sub(PARTIALS));
        if let Some(point) = found.points().iter().min_by_key(|point| estimated_size(problem, point)) {
            self.add_to_elite(problem, point.clone());
        }
        found.points().iter().filter(|point| self.front.offer(&point.term, point.cost)).collect()
    }

    /// Takes in a formula from elsewhere.
    pub(crate) fn insert(&mut self, problem: &Problem, term: &[Symbol]) {
        let cost = problem.cost(term);
        self.front.offer(term, cost);
        self.add_to_elite(problem, Point { term: term.to_vec(), cost });
    }

    /// Prices the formulas again, after the problem's examples changed.
    pub(crate) fn move_to(&mut self, problem: &Problem) {
        let (front, elite) = (std::mem::take(&mut self.front), std::mem::take(&mut self.elite));
        for point in front.points().iter().chain(elite.iter().rev()) {
            self.insert(problem, &point.term);
        }
    }

    fn add_to_elite(&mut self, problem: &Problem, point: Point) {
        self.elite.retain(|other| other.term != point.term);
        // The newer of two equals comes first, which lets the search drift along a plateau.
        let place = self
            .elite
            .partition_point(|other| estimated_size(problem, other) < estimated_size(problem, &point));
        self.elite.insert(place, point);
        self.elite.truncate(ELITE);
    }

    /// The most promising formula.
    pub(crate) fn leader(&self) -> Option<&Point> {
        self.elite.first()
    }

    /// One of the promising formulas, the better ones more often.
    pub(crate) fn pick(&self, rng: &mut Rng) -> Option<&[Symbol]> {
        let place = rng.below(self.elite.len()).min(rng.below(self.elite.len()));
        self.elite.get(place).map(|point| point.term.as_slice())
    }
}
