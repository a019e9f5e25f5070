//! Mapping the trade-off between size and errors, once the answer is known.

use std::sync::Arc;

use super::rounds::Rounds;
use super::shares::Member;
use super::state::State;
use super::tuning::{LARGEST_TRADEOFF, TRADEOFF_ROUNDS};
use crate::strategies::WithinSizes;
use crate::{Error, Strategy};

/// Looks for the fewest errors at each size, up to somewhat past the answer's.
pub(super) fn map_tradeoff<'a>(state: &mut State<'a, '_>, rounds: &mut Rounds<'a>) -> Result<(), Error> {
    let work = state.budget.extra_work();
    // This settles the sizes of the parts exactly.
    rounds.enumerate_parts(state, work);
    let smallest = state.sketch.map_or(rounds.problem.parts.largest() + 1, |sketch| sketch.parts.len());
    let perfect = state.answers.front().fitting(0).map_or(usize::MAX, |point| point.term.len());
    let largest =
        (state.answers.best_size().saturating_mul(3) / 2 + 4).min(perfect - 1).min(LARGEST_TRADEOFF);
    let sizes = std::iter::successors(Some(smallest), |size| Some(size + 1 + size / 16));
    let strategy = WithinSizes(sizes.take_while(|&size| size <= largest).collect(), work / TRADEOFF_ROUNDS);
    if state.settings.runs(strategy.stage()) {
        let mut members: [Member; 1] = [Member { strategy: Arc::new(strategy), account: None }];
        for _ in 0..TRADEOFF_ROUNDS {
            rounds.run(state, &mut members, work, 0)?;
        }
    }
    Ok(())
}
