//! The alphabet and the limits under which questions are asked.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::Alphabet;
use crate::budget::Limits;

/// Answers questions about formulas on finite traces, within limits.
///
/// | Question | Method |
/// |---|---|
/// | What is its least automaton? | [`automaton`](Reasoner::automaton) |
/// | Does some trace keep it? | [`satisfy`](Reasoner::satisfy) |
/// | Does it imply another? | [`counterexample`](Reasoner::counterexample) |
/// | Do two mean the same, or is one stronger? | [`compare`](Reasoner::compare) |
/// | Which members of a list follow from another list, and why? | [`entail`](Reasoner::entail) |
/// | Which members of a list are contradictory or redundant? | [`audit`](Reasoner::audit) |
/// | How does a trace stand after each step? | [`monitor`](Reasoner::monitor) |
///
/// Each call has the limits to itself. Past one of them its answer is [`Undecided`](crate::Undecided). Answers
/// are the same on every run and every machine, unless a timeout or a cancellation cuts the call short.
///
/// ```
/// use ltlf_automata::{Formula, Reasoner, Undecided};
///
/// // Its automaton must remember the last 30 steps.
/// let formula: Formula = format!("G(a -> {} b)", "X ".repeat(30)).parse()?;
/// let reasoner = Reasoner::new().with_memory_limit(1 << 20);
/// assert_eq!(reasoner.automaton(&formula).err(), Some(Undecided::MemoryLimit));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Reasoner {
    pub(crate) alphabet: Alphabet,
    pub(crate) limits: Limits,
}

impl Default for Reasoner {
    fn default() -> Self {
        Self::new()
    }
}

impl Reasoner {
    /// The default memory limit, 2 GiB. It trades the largest automaton that can be built against the time
    /// spent before a hopeless formula is refused.
    pub const DEFAULT_MEMORY_LIMIT: usize = 2 << 30;

    /// A reasoner over [sets of names](Alphabet::sets), with the default limits.
    pub fn new() -> Self {
        let limits: Limits =
            Limits { memory: Self::DEFAULT_MEMORY_LIMIT, work: None, timeout: None, cancel_flag: None };
        Self { alphabet: Alphabet::sets(), limits }
    }

    /// Sets what a step can be.
    pub fn with_alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// Limits memory to about `bytes`. It is counted in nodes of decision diagrams and not measured, so a
    /// question that fits once always fits.
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.limits.memory = bytes;
        self
    }

    /// Limits work, which is counted in visits to nodes of decision diagrams. Some tens of millions take a
    /// second. Unlike a timeout, it gives the same answers on every machine.
    ///
    /// By default there is no such limit, except that [`entail`](Reasoner::entail) and
    /// [`audit`](Reasoner::audit) give up on their hardest members after a few seconds' work.
    pub fn with_work_limit(mut self, visits: u64) -> Self {
        self.limits.work = Some(visits);
        self
    }

    /// Limits the time of each call. It takes the place of the default limit on the work on lists.
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Stops a call soon after `flag` is raised, from any thread.
    pub fn with_cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.limits.cancel_flag = Some(flag);
        self
    }

    /// What a step can be.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }
}
