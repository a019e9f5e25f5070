//! The two things that end a search from outside: a flag and a clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Says when to stop. The default never does.
#[derive(Clone, Debug, Default)]
pub struct Halt {
    flag: Option<Arc<AtomicBool>>,
    deadline: Option<Instant>,
}

impl Halt {
    /// Stops when `flag` is raised, or when `timeout` has passed from now.
    pub fn new(flag: Option<Arc<AtomicBool>>, timeout: Option<Duration>) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { flag, deadline }
    }

    /// Whether the flag is raised.
    pub fn is_cancelled(&self) -> bool {
        self.flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether to stop now. Reads the clock, so call it every few microseconds at most.
    pub fn is_due(&self) -> bool {
        self.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
