//! Watching a search, and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ltlf_core::Sample;
use ltlf_search::front::Point;

use crate::schedule::Pricing;
use crate::{Formula, Stage};

/// Stops a search from another thread or a signal handler. Clones share their state.
///
/// ```
/// use bolt::{Cancellation, Effort, Learner, Sample};
///
/// let sample = Sample::from_events([["a", "b"]], [["b", "b"]])?;
/// let cancellation = Cancellation::new();
/// let learner = Learner::new().with_effort(Effort::Max).with_cancellation(cancellation.clone());
/// let search = std::thread::spawn(move || learner.learn(&sample));
/// cancellation.cancel();
/// assert!(search.join().unwrap()?.formula().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(pub(crate) Arc<AtomicBool>);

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

/// The state of a search, just after it found a smaller answer or a higher lower bound.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    pub(crate) sample: &'a Sample,
    pub(crate) pricing: Pricing,
    pub(crate) best: Option<&'a Point>,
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
    pub fn formula(&self) -> Option<Formula> {
        Some(self.pricing.check(self.best?, self.sample, None).ok()?.into_formula())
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
