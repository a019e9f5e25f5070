//! The formulas that one round of guided search hands on to the next.

use ltlf_core::term::{Symbol, Term};
use ltlf_search::Dice;
use ltlf_search::front::{Front, Point};
use ltlf_search::ground::Ground;

/// The formulas kept for runs to start from. More are more varied, and worse.
const ELITE: usize = 12;
/// The nodes that mending one error is reckoned to take.
const NODES_PER_ERROR: i64 = 3;
/// The latest formulas kept for the cover.
const PARTIALS: usize = 400;

/// Formulas with their costs on the ground's examples.
#[derive(Default)]
pub(super) struct Population {
    /// The best formula at each size.
    pub(super) front: Front,
    /// The most promising formula of each of the best runs, the best first.
    elite: Vec<Point>,
    /// Formulas that runs met, oldest first.
    pub(super) partials: Vec<Term>,
}

/// The size that a formula would have once it fits. Less is better.
fn promise(ground: &Ground, point: &Point) -> i64 {
    point.term.len() as i64 + (point.cost - ground.allowance).max(0) * NODES_PER_ERROR / ground.unit_cost
}

impl Population {
    /// Takes in what one run found, and returns the points that improve the front.
    pub(super) fn absorb<'f>(&mut self, ground: &Ground, found: &'f Front) -> Vec<&'f Point> {
        self.partials.extend(found.points().iter().map(|point| point.term.clone()));
        self.partials.drain(..self.partials.len().saturating_sub(PARTIALS));
        if let Some(point) = found.points().iter().min_by_key(|point| promise(ground, point)) {
            self.enlist(ground, point.clone());
        }
        found.points().iter().filter(|point| self.front.offer(&point.term, point.cost)).collect()
    }

    /// Takes in a formula from elsewhere.
    pub(super) fn adopt(&mut self, ground: &Ground, term: &[Symbol]) {
        let cost = ground.cost(term);
        self.front.offer(term, cost);
        self.enlist(ground, Point { term: term.to_vec(), cost });
    }

    /// Prices the formulas again, after the ground's examples changed.
    pub(super) fn move_to(&mut self, ground: &Ground) {
        let (front, elite) = (std::mem::take(&mut self.front), std::mem::take(&mut self.elite));
        for point in front.points().iter().chain(elite.iter().rev()) {
            self.adopt(ground, &point.term);
        }
    }

    fn enlist(&mut self, ground: &Ground, point: Point) {
        self.elite.retain(|other| other.term != point.term);
        // The newer of two equals comes first, which lets the search drift along a plateau.
        let place = self.elite.partition_point(|other| promise(ground, other) < promise(ground, &point));
        self.elite.insert(place, point);
        self.elite.truncate(ELITE);
    }

    /// The most promising formula.
    pub(super) fn leader(&self) -> Option<&Point> {
        self.elite.first()
    }

    /// One of the promising formulas, the better ones more often.
    pub(super) fn pick(&self, dice: &mut Dice) -> Option<&[Symbol]> {
        let place = dice.below(self.elite.len()).min(dice.below(self.elite.len()));
        self.elite.get(place).map(|point| point.term.as_slice())
    }
}
