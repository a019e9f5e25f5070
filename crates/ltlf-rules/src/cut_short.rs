//! Recognises traces that were cut short, such as the cases still open when a log was exported.
//!
//! One such trace hides every rule that says what must come later. But a trace that stops where
//! most go on may also have skipped an optional step. So none is left out unless the whole log
//! shows cuts: nearly every common ending, whatever it is, is sometimes missing.

use fxhash::{FxHashMap, FxHashSet};
use ltlf_core::unstable::hash_words;
use ltlf_core::{Sample, Trace};

use crate::limit::{Limit, Phase};
use crate::log;

/// A trace looks cut short if at most one in this many stop where it does.
const RARE_STOP: usize = 3;
/// An ending is common if this many traces have it. With fewer, no cut need have hit it.
const COMMON_ENDING: usize = 10;
/// The share of the traces with a common ending whose ending must sometimes be missing.
const LEAST_SHARE: f64 = 0.75;
/// The different last events that must sometimes be missing. A few may be optional by design.
const LEAST_EVENTS: usize = 3;

#[derive(Clone, Copy, Default)]
struct Visits {
    reaching: usize,
    stopping: usize,
}

impl Visits {
    fn is_rare_stop(self) -> bool {
        self.stopping > 0 && self.stopping * RARE_STOP <= self.reaching
    }
}

/// After each step, a hash of the events so far that ignores their order, and that step's event.
fn states(trace: &Trace) -> Vec<(u64, usize)> {
    let mut states: Vec<(u64, usize)> = vec![(0, 0); trace.len()];
    log::occurrences(trace).for_each(|(step, event)| states[step].1 = event);
    let mut sum: u64 = 0;
    for (state, event) in &mut states {
        sum = sum.wrapping_add(hash_words([*event as u64, 0]));
        *state = sum;
    }
    states
}

/// The indices of the traces of an event log that were cut short, in ascending order.
pub(crate) fn find(sample: &Sample, limit: &Limit) -> Vec<usize> {
    // The state before the last step, the state after it, and its event.
    let ending = |trace: &Trace| {
        let states: Vec<(u64, usize)> = states(trace);
        let (last, event) = states[states.len() - 1];
        (states.iter().nth_back(1).map(|state| state.0), last, event)
    };
    let traces = || limit.cut(Phase::Proposing, sample.traces());
    let endings: Vec<(Option<u64>, u64, usize)> = traces().map(ending).collect();
    let mut visits: FxHashMap<u64, Visits> = FxHashMap::default();
    endings.iter().for_each(|&(_, last, _)| visits.entry(last).or_default().stopping += 1);
    for (state, _) in traces().flat_map(states) {
        visits.entry(state).and_modify(|visits| visits.reaching += 1);
    }
    if limit.interrupted().is_some() {
        return Vec::new();
    }

    let is_common = |last: &u64| {
        visits[last].stopping >= COMMON_ENDING && 2 * visits[last].stopping > visits[last].reaching
    };
    let is_cut = |state: &u64| visits.get(state).is_some_and(|visits| visits.is_rare_stop());
    let common = endings.iter().filter(|(_, last, _)| is_common(last));
    let missed: FxHashSet<u64> = common
        .clone()
        .filter(|(before, ..)| before.as_ref().is_some_and(is_cut))
        .map(|ending| ending.1)
        .collect();
    let missed = common.clone().filter(|(_, last, _)| missed.contains(last));
    let events: FxHashSet<usize> = missed.clone().map(|ending| ending.2).collect();
    if events.len() < LEAST_EVENTS || (missed.count() as f64) < LEAST_SHARE * common.count() as f64 {
        return Vec::new();
    }
    (0..sample.len()).filter(|&index| is_cut(&endings[index].1)).collect()
}
