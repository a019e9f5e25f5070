//! The state of the local search, and the scoring of whole trees.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::front::Fronts;
use super::tally::CostPlanes;
use super::tree::Tree;
use crate::{Budget, Connective, Interrupted, Problem};
use crate::{Confusion, DescriptionLength};

/// What a step minimises.
#[derive(Clone, Copy, Debug)]
pub(super) enum Measure {
    /// [`DescriptionLength::bits`].
    Length,
    /// [`DescriptionLength::smooth_bits`].
    Smooth,
    /// The same with weight nearly free, or the lightest set would win whatever it breaks.
    Mending,
    /// The weight, and this much more for each unit of cost past the allowance.
    Weight(f64),
}

/// A tree with its weight, verdicts and length.
#[derive(Clone, Debug)]
pub(crate) struct Scored {
    pub(crate) tree: Tree,
    pub(crate) weight: u64,
    pub(crate) confusion: Confusion,
    pub(crate) bits: f64,
}

/// A run of the local search. It remembers the shortest description that any step has met.
#[derive(Debug)]
pub(crate) struct Search<'r, 'b> {
    pub(super) problem: &'r Problem<'r>,
    pub(super) length: DescriptionLength,
    pub(super) measure: Measure,
    pub(super) budget: &'r mut Budget<'b>,
    /// Scored by [`DescriptionLength::bits`], whatever the measure.
    pub(crate) shortest: Scored,
    /// Whether each local minimum is to be made a solution, and the lightest solution that any step has met.
    pub(super) seeks_solution: bool,
    pub(super) lightest: Option<Scored>,
    pub(super) rng: Xoshiro256PlusPlus,
    /// The verdicts of a tree that holds no element.
    nothing: Confusion,
    pub(super) planes: CostPlanes,
    pub(super) fronts: Fronts,
}

impl<'r, 'b> Search<'r, 'b> {
    pub(crate) fn new(
        problem: &'r Problem<'r>,
        length: DescriptionLength,
        seed: u64,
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
            measure: Measure::Smooth,
            seeks_solution: false,
            lightest: None,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            budget,
            shortest,
            nothing,
            planes,
            fronts: Fronts::default(),
        }
    }

    pub(super) fn bits(&self, weight: u64, confusion: Confusion) -> f64 {
        let length: &DescriptionLength = &self.length;
        match self.measure {
            Measure::Length => length.bits(weight, confusion),
            Measure::Smooth => length.smooth_bits(weight, confusion),
            Measure::Mending => {
                length.smooth_bits(weight, confusion) + 3.0 * length.smooth_bits(0, confusion)
            }
            Measure::Weight(penalty) => {
                weight as f64 + penalty * confusion.mistakes().saturating_sub(self.problem.allowance()) as f64
            }
        }
    }

    /// Charges for `passes` over a row for each set of `tree`.
    pub(super) fn spend_on(&mut self, tree: &Tree, passes: u64) -> Result<(), Interrupted> {
        let row_work: u64 = 30 + (self.problem.family.words() * self.planes.len()) as u64 / 2;
        self.budget.spend(passes * row_work * (tree.set_count() as u64 + 2))
    }

    pub(super) fn score(&mut self, tree: Tree) -> Scored {
        let (positives, negatives) = (self.problem.positives(), self.problem.negatives());
        let row: Vec<u64> = tree.row(self.problem.family);
        let [mended, broken]: [u64; 2] =
            [positives, negatives].map(|class| self.planes.common_cost(class, &row));
        let confusion: Confusion = self.nothing.overturn(Connective::Union, mended, broken);
        let weight: u64 = tree.weight(self.problem.family);
        let bits: f64 = self.length.bits(weight, confusion);
        if bits < self.shortest.bits && weight <= self.problem.max_weight() {
            self.shortest = Scored { tree: tree.clone(), weight, confusion, bits };
        }
        let is_lightest: bool = self.lightest.as_ref().is_none_or(|lightest| weight < lightest.weight);
        if self.seeks_solution && is_lightest && confusion.mistakes() <= self.problem.allowance() {
            self.lightest = Some(Scored { tree: tree.clone(), weight, confusion, bits });
        }
        Scored { tree, weight, confusion, bits: self.bits(weight, confusion) }
    }
}
