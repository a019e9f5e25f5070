//! The built-in strategies.

mod anneal;
mod chains;
mod completion;
mod cover;
mod factors;
mod invariants;
mod obstruction;
mod patch;
mod rules;
mod separator;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::anneal::WithinSizes;
pub(crate) use self::obstruction::indistinguishable_cost;
pub(crate) use self::separator::spell_constant;
use crate::Strategy;
use crate::schedule::tuning::share;

/// A fresh set of them, for one search, each with its share. Those with long jobs come first, so that the
/// short ones fill the gaps between threads.
pub(crate) fn built_in(has_sketch: bool) -> Vec<(Arc<dyn Strategy>, u64)> {
    let mut strategies: Vec<(Arc<dyn Strategy>, u64)> = match has_sketch {
        true => vec![(Arc::new(completion::Complete), share::COMPLETION)],
        false => vec![
            (Arc::new(invariants::Invariants), share::INVARIANTS),
            (Arc::new(rules::Rules::default()), share::RULES),
            (Arc::new(cover::SetCover), share::COVER),
            (Arc::new(chains::Chains), share::CHAINS),
        ],
    };
    strategies.push((Arc::new(anneal::Shrink), share::SHRINK));
    strategies.push((Arc::new(anneal::Anneal), share::ANNEAL));
    if !has_sketch {
        strategies.push((Arc::new(separator::DecisionTree::default()), share::TREE));
        strategies.push((Arc::new(patch::Patch), share::PATCH));
        strategies.push((Arc::new(obstruction::InseparablePair), share::OBSTRUCTION));
    }
    strategies
}
