//! Watching a search, and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ltlf_core::unstable::ErrorCosts;
use ltlf_core::{Formula, Sample};

use crate::front::Point;
use crate::{Answer, Stage};

/// Stops a search from another thread or a signal handler. Clones share their state, and are equal.
///
/// ```
/// use ltlf_search::ltlf_core::Sample;
/// use ltlf_search::{Cancellation, Effort, Search, Stage, StopReason};
///
/// // Without exact search nothing is proved, so only the cancellation ends this search.
/// let sample = Sample::from_events([["a", "b", "b"], ["b", "a", "b"]], [["a", "a", "b"], ["b", "b", "b"]])?;
/// let cancellation = Cancellation::new();
/// let search = Search::new().with_effort(Effort::Max).without_stage(Stage::Exact);
/// let search = search.with_cancel_flag(cancellation.clone().into());
/// let thread = std::thread::spawn(move || search.learn(&sample));
/// cancellation.cancel();
/// let outcome = thread.join().unwrap()?;
/// assert!(outcome.stop_reason() == StopReason::Cancelled && outcome.formula().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A handle that is not cancelled yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every search with this handle return its best answer so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancellation::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Setting the flag cancels. Signal-handling crates take such a flag.
impl From<Arc<AtomicBool>> for Cancellation {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// The flag that cancelling sets.
impl From<Cancellation> for Arc<AtomicBool> {
    fn from(cancellation: Cancellation) -> Self {
        cancellation.0
    }
}

impl PartialEq for Cancellation {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Cancellation {}

/// The state of a search, just after it found a smaller answer or a higher lower bound.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    pub(crate) sample: &'a Sample,
    pub(crate) costs: ErrorCosts,
    pub(crate) best: Option<&'a Point>,
    pub(crate) is_sketched: bool,
    pub(crate) lower_bound: usize,
    pub(crate) stage: Stage,
    pub(crate) elapsed: Duration,
}

impl Progress<'_> {
    /// The size of the smallest formula so far that fits.
    pub fn size(&self) -> Option<usize> {
        self.best.map(|best| best.term.len())
    }

    /// That formula. Each call checks it by the reference semantics, which reads the whole sample.
    ///
    /// # Panics
    ///
    /// If that check fails, which is a bug in Bolt: see [`Error::CheckFailed`](crate::Error::CheckFailed).
    pub fn formula(&self) -> Option<Formula> {
        match Answer::checked(self.best?, self.sample, self.costs, self.is_sketched) {
            Ok(answer) => Some(answer.into_formula()),
            Err(error) => panic!("{error}"),
        }
    }

    /// No formula smaller than this fits.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The stage that made this progress.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// The time since the search began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}
