//! Conjunctions of specification patterns over randomly chosen propositions.

use super::notation::{all, letter};
use crate::Pattern;
use crate::random::Random;

/// Conjunctions to try before giving up, as many contradict themselves. More serves longer
/// conjunctions over few propositions; fewer reports hopeless parameters sooner.
pub(crate) const MAX_ATTEMPTS: usize = 200;

pub(crate) fn random(size: usize, propositions: usize, random: &mut Random) -> String {
    all((0..size).map(|_| {
        let chosen = random.distinct(Pattern::MAX_ARITY, propositions);
        random.pick(Pattern::ALL).text(std::array::from_fn(|role| letter(chosen[role])))
    }))
}
