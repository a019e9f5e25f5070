//! How much a search may do: its work, its time, and the caller's word to stop.

use std::time::{Duration, Instant};

use ltlf_core::unstable::{Examples, Halt};

use super::tuning::{
    EFFORT_STEP, EXAMPLES_PER_FACTOR, EXTRA_DIVISOR, FIRST_JOB, HUGE_FACTOR, LARGEST_FACTORS,
    LARGEST_JOB_FACTOR, LATER_JOB, MOST_EXTRA_WORK, NORMAL_WORK, ROUNDS_PER_GROWTH, SMALL_BLOCKS, WIDEST,
};
use crate::settings::Settings;
use crate::{Effort, StopReason};

#[derive(Debug)]
pub(super) struct Budget {
    /// The work that the search for the answer may do.
    pub(super) work: u64,
    /// What normal effort comes to on this sample.
    normal_work: u64,
    pub(super) halt: Halt,
    began: Instant,
    is_stopped_by_observer: bool,
}

impl Budget {
    /// Starts the clock. There is no work to do before [`Budget::set_work`].
    pub(super) fn start(settings: &Settings) -> Self {
        Self::until(Halt::new(settings.cancellation.clone().map(Into::into), settings.timeout))
    }

    pub(super) fn until(halt: Halt) -> Self {
        Self { work: 0, normal_work: NORMAL_WORK, halt, began: Instant::now(), is_stopped_by_observer: false }
    }

    pub(super) fn set_work(&mut self, settings: &Settings, examples: &Examples, allows_errors: bool) {
        let factor = (examples.layout.blocks() as u64 / SMALL_BLOCKS)
            .clamp(1, LARGEST_FACTORS[usize::from(allows_errors)])
            .max((examples.items.len() as u64 / EXAMPLES_PER_FACTOR).min(HUGE_FACTOR));
        self.normal_work = NORMAL_WORK * factor;
        self.work = settings.work.unwrap_or(match settings.effort {
            Effort::Low => self.normal_work / EFFORT_STEP,
            Effort::Normal => self.normal_work,
            Effort::High => self.normal_work * EFFORT_STEP,
            Effort::Max => u64::MAX,
        });
    }

    /// The width of a round once `spent` work is done. More effort makes rounds wider, not more, since each
    /// ends with its slowest job and cores beyond its jobs are idle.
    pub(super) fn width(&self, spent: u64) -> usize {
        let work = if self.work == u64::MAX { spent.saturating_mul(2) } else { self.work };
        (work / self.normal_work).clamp(1, WIDEST) as usize
    }

    /// The work for each thing that is done after the search: a plainer answer, more answers, the trade-off.
    pub(super) fn extra_work(&self) -> u64 {
        (self.work / EXTRA_DIVISOR).min(MOST_EXTRA_WORK)
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    pub(super) fn stop_for_observer(&mut self) {
        self.is_stopped_by_observer = true;
    }

    pub(super) fn is_stopped_by_observer(&self) -> bool {
        self.is_stopped_by_observer
    }

    /// Why no more work of any kind may be done, if so.
    pub(super) fn interruption(&self) -> Option<StopReason> {
        if self.is_stopped_by_observer || self.halt.is_cancelled() {
            Some(StopReason::Cancelled)
        } else {
            self.halt.is_due().then_some(StopReason::Timeout)
        }
    }
}

/// The work of a usual job in `round`, on these `examples`.
pub(super) fn usual_job(examples: &Examples, round: usize) -> u64 {
    let growing = (0..round.min(16)).fold(FIRST_JOB, |work, _| work * 3 / 2);
    // Long searches need some long jobs, and large tables make each move dearer.
    let patience = (round as u64 / ROUNDS_PER_GROWTH + 1).isqrt();
    growing.min(LATER_JOB)
        * patience
        * (examples.layout.blocks() as u64 / SMALL_BLOCKS).clamp(1, LARGEST_JOB_FACTOR)
}
