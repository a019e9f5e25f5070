//! What a solver is asked: a family, the elements to separate, and the terms of a solution.

use crate::family::Family;
use crate::{Connectives, Expr, Node, bits};

/// Families with no heavier set are searched only as they are. Less scales more of them, each at
/// the cost of a second search.
const MAX_LIGHT_WEIGHT: u64 = 16;

/// An [`Instance`](crate::Instance), or a part of one, as a [`Solver`](crate::Solver) sees it.
///
/// Sets are known by their index. The family is borrowed whole: a subproblem has fewer positive
/// and negative elements, and what a set says about the other elements does not matter.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub(crate) family: &'a Family,
    pub(crate) costs: Option<&'a [u32]>,
    positives: Vec<u64>,
    negatives: Vec<u64>,
    connectives: Connectives,
    max_weight: u64,
    allowance: u64,
    start: Option<&'a Expr<usize>>,
    /// Whether the beam search may count heavy sets in a coarser unit, and so pass its own bound.
    pub(crate) has_scalable_weights: bool,
}

/// How good an expression is. The order is by cost, then by weight, so less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Assessment {
    /// The total cost of the misclassified elements.
    pub cost: u64,
    /// The weights of the sets, plus 1 per connective.
    pub weight: u64,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(
        family: &'a Family,
        costs: Option<&'a [u32]>,
        positives: Vec<u64>,
        negatives: Vec<u64>,
    ) -> Self {
        debug_assert!(positives.len() == family.words() && negatives.len() == family.words());
        let connectives = Connectives::default();
        let (max_weight, allowance, has_scalable_weights) = (u64::MAX, 0, false);
        Self {
            family,
            costs,
            positives,
            negatives,
            connectives,
            max_weight,
            allowance,
            start: None,
            has_scalable_weights,
        }
    }

    pub(crate) fn with_scalable_weights(self, has_scalable_weights: bool) -> Self {
        Self { has_scalable_weights, ..self }
    }

    /// The least and the greatest weight of the sets that may be used, if the greatest is so much
    /// that a beam search of the usual bound could join only a few sets.
    pub(crate) fn heavy_weights(&self) -> Option<(u64, u64)> {
        let groups = self.family.groups(self.max_weight);
        Some((groups.first()?.weight, groups.last()?.weight)).filter(|weights| weights.1 > MAX_LIGHT_WEIGHT)
    }

    /// Sets the connectives that a solution may use.
    #[must_use]
    pub fn with_connectives(self, connectives: Connectives) -> Self {
        Self { connectives, ..self }
    }

    /// Sets the greatest weight that a solution may have.
    #[must_use]
    pub fn with_max_weight(self, max_weight: u64) -> Self {
        Self { max_weight, ..self }
    }

    /// Sets the greatest cost that a solution may have.
    #[must_use]
    pub fn with_allowance(self, allowance: u64) -> Self {
        Self { allowance, ..self }
    }

    /// Sets an expression to start from, such as the answer from before the instance gained elements or sets.
    #[must_use]
    pub fn with_start(self, start: &'a Expr<usize>) -> Self {
        Self { start: Some(start), ..self }
    }

    /// The expression to start from. It need not be a solution, nor even well formed, and a solver may ignore it.
    pub fn start(&self) -> Option<&'a Expr<usize>> {
        self.start
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.max_weight < u64::MAX
    }

    /// The same problem with no greatest weight and no start. The way to a light answer may lead through heavy ones.
    pub(crate) fn unbounded(&self) -> Self {
        Self { max_weight: u64::MAX, start: None, ..self.clone() }
    }

    /// The connectives that a solution may use.
    pub fn connectives(&self) -> Connectives {
        self.connectives
    }

    /// The greatest weight that a solution may have.
    pub fn max_weight(&self) -> u64 {
        self.max_weight
    }

    /// The greatest cost that a solution may have.
    pub fn allowance(&self) -> u64 {
        self.allowance
    }

    /// The row of the elements to include.
    pub fn positives(&self) -> &[u64] {
        &self.positives
    }

    /// The row of the elements to exclude.
    pub fn negatives(&self) -> &[u64] {
        &self.negatives
    }

    /// The index, weight and row of every set, lightest first.
    pub fn sets(&self) -> impl Iterator<Item = (usize, u32, &'a [u64])> + use<'a> {
        let family = self.family;
        let sets = family.batches_up_to(u64::MAX).flat_map(|batch| batch.sets());
        sets.map(move |set| (set, family.weight(set), family.row(set)))
    }

    /// The cost of the elements that the set `row` misclassifies. Missing words count as empty.
    pub fn cost(&self, row: &[u64]) -> u64 {
        self.total_cost(&self.mistakes(row))
    }

    /// The cost and weight of `expr`, or `None` if it uses an unknown set or a forbidden
    /// connective.
    pub fn assess(&self, expr: &Expr<usize>) -> Option<Assessment> {
        self.is_well_formed(expr).then(|| self.measure(expr))
    }

    /// Whether `expr` is well formed, within the allowance and within the greatest weight.
    pub fn is_solution(&self, expr: &Expr<usize>) -> bool {
        self.assess(expr).is_some_and(|assessment| self.accepts(assessment))
    }

    pub(crate) fn accepts(&self, assessment: Assessment) -> bool {
        assessment.cost <= self.allowance && assessment.weight <= self.max_weight
    }

    fn is_well_formed(&self, expr: &Expr<usize>) -> bool {
        expr.nodes().iter().all(|node| match *node {
            Node::Constant(_) => true,
            Node::Item(set) => set < self.family.len(),
            Node::Binary(connective, (), ()) => self.connectives.contains(connective),
        })
    }

    /// The same terms for other elements.
    pub(crate) fn over(&self, positives: Vec<u64>, negatives: Vec<u64>) -> Self {
        debug_assert!(bits::is_disjoint(&positives, &negatives));
        Self { positives, negatives, start: None, ..*self }
    }

    pub(crate) fn elements(&self) -> Vec<u64> {
        bits::union(&self.positives, &self.negatives)
    }

    /// The elements that the set `row` misclassifies.
    pub(crate) fn mistakes(&self, row: &[u64]) -> Vec<u64> {
        let row = row.iter().chain(std::iter::repeat(&0));
        let words = self.positives.iter().zip(&self.negatives).zip(row);
        words.map(|((positives, negatives), row)| positives & !row | negatives & row).collect()
    }

    pub(crate) fn cost_of(&self, element: usize) -> u64 {
        self.costs.map_or(1, |costs| costs[element].into())
    }

    pub(crate) fn total_cost(&self, elements: &[u64]) -> u64 {
        match self.costs {
            None => bits::count(elements),
            Some(costs) => bits::elements(elements).map(|e| u64::from(costs[e])).sum(),
        }
    }

    pub(crate) fn measure(&self, expr: &Expr<usize>) -> Assessment {
        Assessment { cost: self.cost(&self.evaluate(expr)), weight: self.weight(expr) }
    }

    pub(crate) fn weight(&self, expr: &Expr<usize>) -> u64 {
        let weights = expr.nodes().iter().map(|node| match *node {
            Node::Constant(_) => 0,
            Node::Item(set) => self.family.weight(set).into(),
            Node::Binary(..) => 1,
        });
        weights.fold(0, u64::saturating_add)
    }

    pub(crate) fn evaluate(&self, expr: &Expr<usize>) -> Vec<u64> {
        expr.fold(|node: Node<_, Vec<u64>>| match node {
            Node::Constant(value) => vec![if value { u64::MAX } else { 0 }; self.family.words()],
            Node::Item(&set) => self.family.row(set).to_vec(),
            Node::Binary(connective, mut left, right) => {
                for (left, right) in left.iter_mut().zip(right) {
                    *left = connective.apply_to_words(*left, right);
                }
                left
            }
        })
    }

    /// The cheaper of the two constants.
    pub(crate) fn best_constant(&self) -> Expr<usize> {
        Expr::constant(self.total_cost(&self.negatives) < self.total_cost(&self.positives))
    }

    /// A constant that is a solution. Without one, neither class is empty.
    pub(crate) fn constant_solution(&self) -> Option<Expr<usize>> {
        let cost = self.total_cost(&self.positives).min(self.total_cost(&self.negatives));
        (cost <= self.allowance).then(|| self.best_constant())
    }

    /// The best of the well-formed `attempts` that are light enough: the lightest solution, or
    /// else the cheapest.
    pub(crate) fn best_of(&self, attempts: impl IntoIterator<Item = Expr<usize>>) -> Option<Expr<usize>> {
        let assessed = attempts.into_iter().filter_map(|expr| Some((self.assess(&expr)?, expr)));
        assessed
            .filter(|(assessment, _)| assessment.weight <= self.max_weight)
            .min_by_key(|(a, _)| (a.cost.max(self.allowance), a.weight, a.cost))
            .map(|(_, expr)| expr)
    }
}
