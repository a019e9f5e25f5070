//! The state of the local search, and the scoring of whole trees.

use super::front::Fronts;
use super::tally::CostPlanes;
use super::tree::Tree;
use super::{Confusion, DescriptionLength};
use crate::{Budget, Connective, Interrupted, Problem, bits};

/// What a step minimises.
pub(super) type Measure = fn(&DescriptionLength, u64, Confusion) -> f64;

/// A tree with its weight, verdicts and length.
#[derive(Clone, Debug)]
pub(super) struct Scored {
    pub(super) tree: Tree,
    pub(super) weight: u64,
    pub(super) confusion: Confusion,
    pub(super) bits: f64,
}

/// A run of the local search. It remembers the shortest description that any step has met.
#[derive(Debug)]
pub(super) struct Search<'r, 'b> {
    pub(super) problem: &'r Problem<'r>,
    pub(super) length: DescriptionLength,
    pub(super) measure: Measure,
    pub(super) budget: &'r mut Budget<'b>,
    /// Scored by [`DescriptionLength::bits`], whatever the measure.
    pub(super) shortest: Scored,
    pub(super) planes: CostPlanes,
    pub(super) fronts: Fronts,
}

impl<'r, 'b> Search<'r, 'b> {
    pub(super) fn new(
        problem: &'r Problem<'r>,
        length: DescriptionLength,
        budget: &'r mut Budget<'b>,
    ) -> Self {
        let planes = CostPlanes::new(problem);
        let (positives, negatives) = (planes.cost(problem.positives()), planes.cost(problem.negatives()));
        let nothing =
            Confusion { false_negatives: positives, true_negatives: negatives, ..Confusion::default() };
        let confusion: Confusion = if negatives < positives {
            nothing.overturn(Connective::Union, positives, negatives)
        } else {
            nothing
        };
        let tree = Tree::Constant(negatives < positives);
        let shortest = Scored { tree, weight: 0, confusion, bits: length.bits(0, confusion) };
        Self {
            problem,
            length,
            measure: DescriptionLength::smooth_bits,
            budget,
            shortest,
            planes,
            fronts: Fronts::default(),
        }
    }

    pub(super) fn bits(&self, weight: u64, confusion: Confusion) -> f64 {
        (self.measure)(&self.length, weight, confusion)
    }

    /// Charges for `passes` over a row for each set of `tree`.
    pub(super) fn spend_on(&mut self, tree: &Tree, passes: u64) -> Result<(), Interrupted> {
        let row_work: u64 = 30 + (self.problem.family.words() * self.planes.len()) as u64 / 2;
        self.budget.spend(passes * row_work * (tree.sets().len() as u64 + 2))
    }

    pub(super) fn score(&mut self, tree: Tree) -> Scored {
        let (positives, negatives) = (self.problem.positives(), self.problem.negatives());
        let row: Vec<u64> = tree.row(self.problem.family);
        let confusion = Confusion {
            true_positives: self.planes.cost(&bits::intersection(positives, &row)),
            false_positives: self.planes.cost(&bits::intersection(negatives, &row)),
            false_negatives: self.planes.cost(&bits::difference(positives, &row)),
            true_negatives: self.planes.cost(&bits::difference(negatives, &row)),
        };
        let weight: u64 = tree.weight(self.problem.family);
        let bits: f64 = self.length.bits(weight, confusion);
        if bits < self.shortest.bits && weight <= self.problem.max_weight() {
            self.shortest = Scored { tree: tree.clone(), weight, confusion, bits };
        }
        Scored { tree, weight, confusion, bits: self.bits(weight, confusion) }
    }
}
