//! Limits on a run: work, time and cancellation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Work between looks at the clock and the stop callback: trades their cost against reaction time.
const POLL_INTERVAL: u64 = 100_000;

/// Why a [`Budget`] ended a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Interrupted {
    /// The work limit was passed.
    #[error("the work limit was reached")]
    WorkLimit,
    /// The deadline was passed.
    #[error("the deadline was reached")]
    Deadline,
    /// The stop callback or flag said so.
    #[error("the run was cancelled")]
    Cancelled,
}

/// What a run may spend, and what it has spent.
///
/// Work is counted in units of very roughly a nanosecond. The count depends on neither the clock
/// nor the processor, so a run under a work limit is reproducible. The deadline and the stop
/// callback are polled at the start and then about every 100,000 units.
///
/// ```
/// use std::sync::atomic::AtomicBool;
/// use std::time::Duration;
///
/// let cancelled = AtomicBool::new(false);
/// let budget = boolset::Budget::unlimited()
///     .with_work_limit(20_000_000)
///     .with_timeout(Duration::from_secs(1))
///     .with_stop_flag(&cancelled);
/// assert_eq!(budget.spent(), 0);
/// ```
#[derive(Default)]
pub struct Budget<'a> {
    work_limit: Option<u64>,
    deadline: Option<Instant>,
    stop: Option<Box<dyn Fn() -> bool + Send + Sync + 'a>>,
    spent: u64,
    next_poll: u64,
    interrupted: Option<Interrupted>,
    #[cfg(feature = "rayon")]
    pub(crate) is_parallel: bool,
}

impl<'a> Budget<'a> {
    /// A budget that only counts.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Ends the run once it has spent more than `work` units.
    #[must_use]
    pub fn with_work_limit(self, work: u64) -> Self {
        Self { work_limit: Some(work), next_poll: 0, ..self }
    }

    /// Ends the run at `deadline`.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), next_poll: 0, ..self }
    }

    /// Sets the deadline to `timeout` from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), next_poll: 0, ..self }
    }

    /// Ends the run once `stop` returns `true`. Replaces any earlier callback or flag.
    #[must_use]
    pub fn with_stop(self, stop: impl Fn() -> bool + Send + Sync + 'a) -> Self {
        Self { stop: Some(Box::new(stop)), next_poll: 0, ..self }
    }

    /// Ends the run once `flag` is set. Replaces any earlier callback or flag.
    #[must_use]
    pub fn with_stop_flag(self, flag: &'a AtomicBool) -> Self {
        self.with_stop(|| flag.load(Ordering::Relaxed))
    }

    /// As [`with_stop_flag`](Self::with_stop_flag), for a flag that the budget shares and need not
    /// borrow. The other stages of `bolt` take the same flag.
    #[must_use]
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        self.with_stop(move || flag.load(Ordering::Relaxed))
    }

    /// Lets [`BeamSearch`](crate::BeamSearch), [`Greedy`](crate::Greedy) and [`MdlCover`](crate::MdlCover) score
    /// large families and wide beams on the threads of the current `rayon` pool. The answer and the work
    /// counted stay the same.
    #[cfg(feature = "rayon")]
    #[must_use]
    pub fn with_parallelism(self, is_parallel: bool) -> Self {
        Self { is_parallel, ..self }
    }

    /// The result of `run` on each of `jobs`, in order: on threads if they are allowed.
    pub(crate) fn map<J: Sync, T: Send>(&self, jobs: &[J], run: impl Fn(&J) -> T + Sync) -> Vec<T> {
        #[cfg(feature = "rayon")]
        if self.is_parallel && jobs.len() > 1 {
            use rayon::prelude::*;
            return jobs.par_iter().map(&run).collect();
        }
        jobs.iter().map(run).collect()
    }

    /// Records `work` units. A solver calls this at least once a millisecond.
    ///
    /// # Errors
    ///
    /// If the run must end. Every later call fails for the same reason.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Interrupted> {
        self.spent = self.spent.saturating_add(work);
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Brings the next poll nearer by `effort` units that are not counted as work, either because
    /// they are charged later in a lump or because only the first run on an instance takes them.
    #[inline]
    pub(crate) fn elapse(&mut self, effort: u64) -> Result<(), Interrupted> {
        self.next_poll = self.next_poll.saturating_sub(effort);
        self.spend(0)
    }

    /// Lets `phase` spend at most `work` more, and says whether it ended of itself. Passing that limit ends only
    /// the phase.
    pub(crate) fn within<T>(&mut self, work: u64, phase: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let outer: Option<u64> = self.narrow(work);
        let result: T = phase(self);
        (result, self.widen(outer))
    }

    /// Starts such a phase, and gives the limit to [`widen`](Self::widen) to.
    pub(crate) fn narrow(&mut self, work: u64) -> Option<u64> {
        let end: u64 = self.spent.saturating_add(work).min(self.work_limit.unwrap_or(u64::MAX));
        self.next_poll = self.next_poll.min(end);
        self.work_limit.replace(end)
    }

    /// Ends a phase, and says whether it was left to finish.
    pub(crate) fn widen(&mut self, outer: Option<u64>) -> bool {
        let has_finished: bool = self.interrupted.is_none();
        self.work_limit = outer;
        if self.interrupted == Some(Interrupted::WorkLimit) && self.spent <= outer.unwrap_or(u64::MAX) {
            self.interrupted = None;
        }
        has_finished
    }

    /// The work that the limit leaves.
    pub(crate) fn left(&self) -> u64 {
        self.work_limit.unwrap_or(u64::MAX).saturating_sub(self.spent)
    }

    /// The work recorded so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Why the budget ended the run, if it did.
    pub fn interrupted(&self) -> Option<Interrupted> {
        self.interrupted
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Interrupted> {
        let work_limit = self.work_limit.unwrap_or(u64::MAX);
        self.interrupted = self.interrupted.or_else(|| {
            if self.spent > work_limit {
                Some(Interrupted::WorkLimit)
            } else if self.stop.as_ref().is_some_and(|stop| stop()) {
                Some(Interrupted::Cancelled)
            } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                Some(Interrupted::Deadline)
            } else {
                None
            }
        });
        if let Some(reason) = self.interrupted {
            return Err(reason);
        }
        self.next_poll = self.spent.saturating_add(POLL_INTERVAL).min(work_limit);
        Ok(())
    }
}

impl fmt::Debug for Budget<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("work_limit", &self.work_limit)
            .field("deadline", &self.deadline)
            .field("spent", &self.spent)
            .field("interrupted", &self.interrupted)
            .finish_non_exhaustive()
    }
}
