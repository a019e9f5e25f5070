//! When mining must stop, and how it winds down with the rules that it has by then.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use boolset::Interrupted;
use ltlf_core::unstable::Halt;

/// The kinds of work, in the order in which they stop. Candidates are worth nothing until some are scored and
/// chosen, so those two go on for a moment.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Proposing,
    Scoring,
    Choosing,
}

impl Phase {
    /// How long it goes on after the limit. Longer gives a better list, and gives it later.
    fn grace(self) -> Duration {
        Duration::from_millis(match self {
            Self::Proposing => 0,
            Self::Scoring => 60,
            Self::Choosing => 120,
        })
    }
}

/// The timeout and the cancellation flag of one call.
pub(crate) struct Limit {
    halt: Halt,
    started: Instant,
    /// When the limit was first seen to be reached, and why.
    reached: OnceLock<(Instant, Interrupted)>,
}

impl Limit {
    pub(crate) fn new(flag: Option<Arc<AtomicBool>>, timeout: Option<Duration>) -> Self {
        Self { halt: Halt::new(flag, timeout), started: Instant::now(), reached: OnceLock::new() }
    }

    /// Whether `phase` must stop. Ask only if work is left, since a yes marks the findings as incomplete.
    pub(crate) fn ends(&self, phase: Phase) -> bool {
        let reason = || if self.halt.is_cancelled() { Interrupted::Cancelled } else { Interrupted::Deadline };
        (self.reached.get().is_some() || self.halt.is_due())
            && self.reached.get_or_init(|| (Instant::now(), reason())).0.elapsed() >= phase.grace()
    }

    /// Those of `items` that there is time for in `phase`.
    pub(crate) fn cut<I: IntoIterator>(&self, phase: Phase, items: I) -> impl Iterator<Item = I::Item> {
        items.into_iter().take_while(move |_| !self.ends(phase))
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub(crate) fn interrupted(&self) -> Option<Interrupted> {
        self.reached.get().map(|&(_, reason)| reason)
    }
}
