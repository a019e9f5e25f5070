//! The built-in strategies.

mod anneal;
mod chains;
mod completion;
mod cover;
mod factors;
mod invariants;
mod patch;
mod rules;
mod separator;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::anneal::WithinSizes;
pub(crate) use self::cover::hardest_pair;
pub(crate) use self::invariants::{has_rare_class, is_left_to_invariants};
pub(crate) use self::separator::{always_answers, spell_constant};
use crate::Strategy;

/// The cover and the chains run in this many first rounds, and then once in as many.
const PERIOD: usize = 4;

/// A fresh set of them, for one search. Those with long jobs come first, so that the short ones
/// fill the gaps between threads.
pub(crate) fn built_in(has_sketch: bool) -> Vec<Arc<dyn Strategy>> {
    if has_sketch {
        return vec![Arc::new(completion::Complete), Arc::new(anneal::Shrink), Arc::new(anneal::Anneal)];
    }
    vec![
        Arc::new(invariants::Invariants),
        Arc::new(rules::Rules::default()),
        Arc::new(cover::SetCover),
        Arc::new(chains::Chains),
        Arc::new(anneal::Shrink),
        Arc::new(anneal::Anneal),
        Arc::new(separator::DecisionTree::default()),
        Arc::new(patch::Patch::default()),
    ]
}
