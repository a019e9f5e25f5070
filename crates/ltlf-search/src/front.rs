//! The Pareto front of size against errors: the best formula met at each size.

use ltlf_core::unstable::term::awkwardness;
use ltlf_core::unstable::{Symbol, Term};

/// A formula and the cost of its errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Point {
    /// The formula.
    pub(crate) term: Term,
    /// The cost of the examples that it gets wrong.
    pub(crate) cost: i64,
}

impl Point {
    /// Whether the formula is `true` or `false`. That may be an answer without being among the operators, so
    /// nothing is built on it.
    pub(crate) fn is_constant(&self) -> bool {
        matches!(self.term[..], [Symbol::Operator(_)])
    }
}

/// The trade-off between size and errors: each point is larger and better than the one before.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Front {
    points: Vec<Point>,
}

impl Front {
    /// Keeps `term` if no point is as small and as good, or if it ties with one and is plainer.
    pub(crate) fn offer(&mut self, term: &[Symbol], cost: i64) -> bool {
        let no_larger = self.points.partition_point(|point| point.term.len() <= term.len());
        if let Some(rival) = self.points[..no_larger].last() {
            let ties = rival.cost == cost && rival.term.len() == term.len();
            if rival.cost <= cost && !(ties && awkwardness(term) < awkwardness(&rival.term)) {
                return false;
            }
        }
        let start = self.points.partition_point(|point| point.term.len() < term.len());
        let end = start + self.points[start..].partition_point(|point| point.cost >= cost);
        self.points.splice(start..end, [Point { term: term.to_vec(), cost }]);
        debug_assert!(self.points.is_sorted_by(|a, b| a.term.len() < b.term.len() && a.cost > b.cost));
        true
    }

    /// The points, smallest first.
    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    /// The smallest formula whose errors cost at most `allowance`.
    pub(crate) fn fitting(&self, allowance: i64) -> Option<&Point> {
        self.points.get(self.points.partition_point(|point| point.cost > allowance))
    }

    /// Whether some formula of at most `size` nodes is within `allowance`.
    pub(crate) fn reaches(&self, size: usize, allowance: i64) -> bool {
        self.fitting(allowance).is_some_and(|point| point.term.len() <= size)
    }
}

#[cfg(test)]
mod tests {
    use ltlf_core::Operator;

    use super::*;

    #[test]
    fn only_undominated_points_stay_and_ties_go_to_the_plainer() {
        let term = |operator: Operator, size: usize| {
            [vec![Symbol::Proposition(0)], vec![operator.into(); size - 1]].concat()
        };
        let mut front = Front::default();
        let offers = [(5, 4), (3, 9), (7, 4), (9, 0), (4, 3), (4, 3)];
        let kept = offers.map(|(size, cost)| front.offer(&term(Operator::WeakNext, size), cost));
        assert_eq!(kept, [true, true, false, true, true, false]);
        assert!(front.offer(&term(Operator::StrongNext, 4), 3));
        let points: Vec<_> = front.points().iter().map(|point| (point.term.len(), point.cost)).collect();
        assert_eq!(points, [(3, 9), (4, 3), (9, 0)]);
        assert_eq!(front.fitting(8).unwrap().term, term(Operator::StrongNext, 4));
    }
}
