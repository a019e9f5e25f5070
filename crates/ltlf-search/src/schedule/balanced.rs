//! A second search, for a rare class that the first left unexplained.
//!
//! Where one class is rare, no part of a rule does better than a constant, and a search may never get
//! started. With the classes weighted alike each part gains, and the whole may then be right on both.

use std::time::Instant;

use ltlf_core::Allowance;

use super::state::State;
use super::tuning::{FEWEST_RARE_EXAMPLES, RARITY};
use crate::problem::class_sizes;
use crate::settings::Settings;
use crate::{Error, Stage};

pub(super) fn search_balanced(state: &mut State) -> Result<(), Error> {
    let [negative, positive] = state.examples.class_costs();
    let (rare, common): (i64, i64) = (negative.min(positive), negative.max(positive));
    let is_unexplained: bool = rare * RARITY <= common && 2 * state.answers.likeliest().0.cost > rare;
    if !is_unexplained
        || class_sizes(state.examples)[usize::from(positive < negative)] < FEWEST_RARE_EXAMPLES
        || state.settings.balanced
        || state.ending().is_some()
        || !state.settings.runs(Stage::Rules)
    {
        return Ok(());
    }
    let settings = Settings {
        balanced: true,
        allowance: Some(Allowance::Auto),
        work: Some(state.budget.extra_work()),
        top: 1,
        asks: false,
        tradeoff: false,
        added: Vec::new(),
        ..state.settings.clone()
    };
    let began: Instant = Instant::now();
    let (term, work) = super::learn_part(&settings, &state.budget.halt, state.sample, None)?;
    state.statistics.count_run(Stage::Rules, work, began.elapsed());
    if let Some(term) = term {
        state.judge(Stage::Rules, &term);
    }
    Ok(())
}
