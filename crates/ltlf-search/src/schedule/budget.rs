//! How much a search may do: its work, its time, and the caller's word to stop.

use std::time::{Duration, Instant};

use ltlf_core::unstable::{Examples, Halt};

use crate::settings::Settings;
use crate::{Effort, StopReason};

/// The work of [`Effort::Normal`] on a small sample.
pub(super) const NORMAL_WORK: u64 = 1_200_000_000;
/// Samples with tables up to this many blocks are small: 200 traces of 64 steps.
const SMALL_BLOCKS: u64 = 25;
/// The most that a large sample multiplies the work by: without an allowance, when the search runs
/// on a subset, and with one.
const LARGEST_FACTORS: [u64; 2] = [2, 3];
/// On a huge sample each rule is dear to judge, so the factor grows again with the examples, up to a limit.
const EXAMPLES_PER_FACTOR: u64 = 20_000;
const HUGE_FACTOR: u64 = 5;
/// The most work of something done after the search, which counts when the effort has no limit.
const MOST_EXTRA_WORK: u64 = 20_000_000_000;
/// The work of a usual job in the first round. Less gives a first answer sooner.
pub(super) const FIRST_JOB: u64 = 180_000;
/// The work of a usual job once it stops growing by half each round. Longer jobs share less often.
const LATER_JOB: u64 = 8_000_000;
/// The greatest width of a round: some 400 jobs.
const WIDEST: u64 = 32;

#[derive(Debug)]
pub(super) struct Budget {
    /// The work that the search for the answer may do.
    pub(super) work: u64,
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
        Self { work: 0, halt, began: Instant::now(), is_stopped_by_observer: false }
    }

    pub(super) fn set_work(&mut self, settings: &Settings, examples: &Examples, allows_errors: bool) {
        let factor = (examples.layout.blocks() as u64 / SMALL_BLOCKS)
            .clamp(1, LARGEST_FACTORS[usize::from(allows_errors)])
            .max((examples.items.len() as u64 / EXAMPLES_PER_FACTOR).min(HUGE_FACTOR));
        self.work = settings.work.unwrap_or(match settings.effort {
            Effort::Low => NORMAL_WORK * factor / 10,
            Effort::Normal => NORMAL_WORK * factor,
            Effort::High => NORMAL_WORK * factor * 10,
            Effort::Max => u64::MAX,
        });
    }

    /// The width of a round once `spent` work is done. More effort makes rounds wider, not more, since each
    /// ends with its slowest job and cores beyond its jobs are idle.
    pub(super) fn width(&self, spent: u64) -> usize {
        let work = if self.work == u64::MAX { spent.saturating_mul(2) } else { self.work };
        (work / NORMAL_WORK).clamp(1, WIDEST) as usize
    }

    /// The work for each thing that is done after the search: a plainer answer, more answers, the trade-off.
    pub(super) fn extra_work(&self) -> u64 {
        (self.work / 2).min(MOST_EXTRA_WORK)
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
    let patience = (round as u64 / 32 + 1).isqrt();
    growing.min(LATER_JOB) * patience * (examples.layout.blocks() as u64 / SMALL_BLOCKS).clamp(1, 4)
}
