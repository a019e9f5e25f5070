//! The examples that the guided stages see, when a sample is too large to search on whole.

use ltlf_core::unstable::{Example, Examples, Subset};

use super::tuning::{
    DRAWN_EXAMPLES, EXAMPLES_PER_ADDITION, FEWEST_DRAWN_ERRORS, FIRST_EXAMPLES, WHOLE_BLOCKS,
    WHOLE_BLOCKS_WITH_NOISE,
};

/// How the examples are chosen.
pub(super) enum WorkingSet<'a> {
    /// All of them.
    Whole,
    /// A few, and then those that formulas which fit the few get wrong.
    Counterexamples(Box<Subset<'a>>),
    /// About this many, evenly drawn, each costing as much as those it stands for.
    Drawn(usize),
}

impl<'a> WorkingSet<'a> {
    pub(super) fn new(all: &Examples<'a>, allowance: i64) -> Self {
        let total: i64 = all.class_costs().iter().sum();
        let drawn_errors = i128::from(allowance) * DRAWN_EXAMPLES as i128 / i128::from(total.max(1));
        if all.layout.blocks() <= if allowance == 0 { WHOLE_BLOCKS } else { WHOLE_BLOCKS_WITH_NOISE } {
            Self::Whole
        } else if drawn_errors >= i128::from(FEWEST_DRAWN_ERRORS) {
            Self::Drawn(DRAWN_EXAMPLES)
        } else {
            Self::Counterexamples(Box::new(Subset::new(all, FIRST_EXAMPLES)))
        }
    }

    pub(super) fn examples(&self, all: &Examples<'a>) -> Examples<'a> {
        match self {
            Self::Whole => all.clone(),
            Self::Counterexamples(subset) => subset.examples.clone(),
            Self::Drawn(count) => {
                let usual = Subset::new(all, usize::MAX).examples;
                let unit = (usual.class_costs().iter().sum::<i64>() / *count as i64).max(1);
                let mut owed = [unit / 2; 2];
                usual.with_items(usual.items.iter().filter_map(|example| {
                    let owed = &mut owed[usize::from(example.positive)];
                    *owed += example.cost;
                    let cost = *owed / unit * unit;
                    *owed -= cost;
                    (cost > 0).then_some(Example { cost, ..*example })
                }))
            }
        }
    }

    /// Learns from a formula that fits the chosen examples but makes too many `mistakes` on all of
    /// them. Says whether the choice changed.
    pub(super) fn refine(&mut self, all: &Examples<'a>, mistakes: &[usize]) -> bool {
        match self {
            Self::Whole => false,
            Self::Counterexamples(subset) => {
                let count = mistakes.len().min(subset.examples.items.len() / EXAMPLES_PER_ADDITION + 1);
                subset.add(all, mistakes, count)
            }
            Self::Drawn(count) => {
                let grows = *count < all.items.len();
                *count = (*count * 3 / 2).min(all.items.len()).max(*count);
                grows
            }
        }
    }
}
