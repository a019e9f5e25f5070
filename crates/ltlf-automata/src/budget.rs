//! The limits on one question, and what it has used of them.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_core::unstable::Halt;

use crate::Undecided;

/// What a node costs while its diagram is being built: itself, and its entries in the tables and caches.
pub(crate) const BYTES_PER_NODE: usize = 64;

/// Work between two looks at the clock. More saves calls; less stops sooner.
const WORK_PER_LOOK: u64 = 1 << 12;

/// The settings from which each question gets a fresh [`Budget`].
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(crate) memory: usize,
    pub(crate) work: Option<u64>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) cancel_flag: Option<Arc<AtomicBool>>,
}

impl Limits {
    pub(crate) fn start(&self) -> Budget {
        let halt: Halt = Halt::new(self.cancel_flag.clone(), self.timeout);
        Budget { halt, ..Budget::new(self.memory / BYTES_PER_NODE, self.work.unwrap_or(u64::MAX)) }
    }
}

/// Memory and work are counted, not measured, so they run out at the same point on every machine.
#[derive(Debug)]
pub struct Budget {
    max_nodes: usize,
    /// The room that finished automata take, in nodes under construction.
    held: Cell<usize>,
    spent: Cell<u64>,
    max_work: Cell<u64>,
    next_look: Cell<u64>,
    halt: Halt,
}

impl Budget {
    /// Allows diagrams of `max_nodes` nodes, and `max_work` visits to nodes.
    pub fn new(max_nodes: usize, max_work: u64) -> Self {
        Self {
            // A link spends one bit on being a leaf, and one on acceptance.
            max_nodes: max_nodes.min((u32::MAX >> 2) as usize),
            held: Cell::new(0),
            spent: Cell::new(0),
            max_work: Cell::new(max_work),
            next_look: Cell::new(0),
            halt: Halt::default(),
        }
    }

    #[inline]
    pub(crate) fn spend(&self, work: usize) -> Result<(), Undecided> {
        self.spent.set(self.spent.get() + work as u64);
        if self.spent.get() >= self.next_look.get() { self.look() } else { Ok(()) }
    }

    /// Fails if the work or the time has run out.
    #[cold]
    pub(crate) fn look(&self) -> Result<(), Undecided> {
        if self.halt.is_due() {
            return Err(if self.halt.is_cancelled() { Undecided::Cancelled } else { Undecided::Timeout });
        }
        if self.spent.get() > self.max_work.get() {
            return Err(Undecided::WorkLimit);
        }
        self.next_look.set(self.max_work.get().min(self.spent.get() + WORK_PER_LOOK));
        Ok(())
    }

    /// The work that may still be done.
    pub(crate) fn left(&self) -> u64 {
        self.max_work.get().saturating_sub(self.spent.get())
    }

    /// Fails unless there is room to build `nodes` nodes.
    #[inline]
    pub(crate) fn fit(&self, nodes: usize) -> Result<(), Undecided> {
        if nodes + self.held.get() > self.max_nodes { Err(Undecided::MemoryLimit) } else { Ok(()) }
    }

    /// Sets `room` aside, until it is released.
    pub(crate) fn hold(&self, room: usize) {
        self.held.set(self.held.get() + room);
    }

    pub(crate) fn release(&self, room: usize) {
        self.held.set(self.held.get() - room);
    }

    /// Runs `attempt`, and ends it with [`Undecided::WorkLimit`] once it has done `work`.
    pub(crate) fn turn<T>(&self, work: u64, attempt: impl FnOnce() -> T) -> T {
        let whole: u64 = self.max_work.get();
        self.max_work.set(whole.min(self.spent.get().saturating_add(work)));
        self.next_look.set(0);
        let result: T = attempt();
        self.max_work.set(whole);
        result
    }
}
