//! The search for the lightest solution: from a tree with mistakes to one within the allowance.

use super::search::{Measure, Scored, Search};
use super::tree::Tree;
use crate::Interrupted;

/// What a mistake weighs in each descent, in sets of the tree. A low price first mends what one set can mend
/// together, and a high one then mends the rest.
const PENALTIES: [f64; 4] = [1.5, 3.0, 6.0, 12.0];

impl Search<'_, '_> {
    /// Makes mistakes ever dearer until `current` is a solution, or is no lighter than the lightest one known.
    pub(super) fn tighten(&mut self, mut current: Scored) -> Result<(), Interrupted> {
        let per_set: f64 = (current.weight + 1) as f64 / current.tree.set_count().max(1) as f64;
        for penalty in PENALTIES {
            let is_hopeless: bool = current.confusion.mistakes() >= self.problem.allowance()
                && self.lightest.as_ref().is_some_and(|lightest| lightest.weight < current.weight);
            if is_hopeless {
                break;
            }
            self.measure = Measure::Weight(penalty * per_set);
            current = self.descend(current.tree)?;
            if current.confusion.mistakes() <= self.problem.allowance() {
                break;
            }
        }
        Ok(())
    }

    /// Gives the lightest solution known new operands, and then whatever else makes it lighter.
    pub(super) fn finish(&mut self) -> Result<(), Interrupted> {
        let Some(lightest) = self.lightest.clone() else { return Ok(()) };
        let lighter: Scored = self.lighten(lightest)?;
        // With one gate there is no other move to make.
        if lighter.tree.depth() > 1 { self.tighten(lighter) } else { Ok(()) }
    }

    /// Takes note of `tree`, which may be a solution.
    pub(super) fn consider(&mut self, tree: Option<Tree>) {
        tree.into_iter().for_each(|tree| drop(self.score(tree)));
    }
}
