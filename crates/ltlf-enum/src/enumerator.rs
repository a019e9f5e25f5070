//! The settings of an enumeration, and its two uses.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_core::examples::Examples;
use ltlf_core::halt::Halt;
use ltlf_core::kernel::Layout;
use ltlf_core::{Formula, InstructionSet, OperatorSet, Sample, Trace};

use crate::Bank;
use crate::exact::{Decision, Exact};
use crate::levels::{Levels, Shortfall};
use crate::workers::Workers;

/// Why an enumeration ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// A separating formula was found.
    Found,
    /// No larger formula can add anything: the bank holds every behaviour, or none separates.
    Exhausted,
    /// The largest size was reached.
    MaxSize,
    /// The next size would pass the memory limit.
    Memory,
    /// The time ran out.
    Timeout,
    /// The cancellation flag was raised.
    Cancelled,
}

impl End {
    fn of(shortfall: Shortfall, halt: &Halt) -> Self {
        match shortfall {
            Shortfall::Memory => Self::Memory,
            Shortfall::Halted if halt.is_cancelled() => Self::Cancelled,
            Shortfall::Halted => Self::Timeout,
        }
    }
}

/// What the search for a smallest separating formula found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Minimum {
    formula: Option<Formula>,
    lower_bound: usize,
    end: End,
}

impl Minimum {
    /// A smallest formula that holds on every positive trace and no negative one, if one was found.
    pub fn formula(&self) -> Option<&Formula> {
        self.formula.as_ref()
    }

    /// No separating formula over the chosen operators is smaller than this.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Why the search ended.
    pub fn end(&self) -> End {
        self.end
    }
}

/// Enumerates formulas by size, within limits.
///
/// By default it uses [`OperatorSet::DEFAULT`], any size, 2 GiB, any time and every core.
#[derive(Clone, Debug)]
#[must_use]
pub struct Enumerator {
    operators: OperatorSet,
    max_size: usize,
    memory_limit: usize,
    timeout: Option<Duration>,
    cancel: Option<Arc<AtomicBool>>,
    threads: usize,
}

impl Default for Enumerator {
    fn default() -> Self {
        Self {
            operators: OperatorSet::DEFAULT,
            max_size: usize::MAX,
            memory_limit: 2 << 30,
            timeout: None,
            cancel: None,
            threads: 0,
        }
    }
}

impl Enumerator {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds formulas from these operators only.
    pub fn with_operators(self, operators: OperatorSet) -> Self {
        Self { operators, ..self }
    }

    /// Stops after the formulas of this size, or of size 1 if that is more.
    pub fn with_max_size(self, max_size: usize) -> Self {
        Self { max_size: max_size.max(1), ..self }
    }

    /// Stops before the stored formulas take more than this many bytes.
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Stops after this long.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops soon after `flag` is set, from any thread.
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Runs [`Enumerator::minimum`] on this many threads; 0 means one for each core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stores a smallest formula for each characteristic table on `sample`, size by size, until a
    /// limit is reached. Labels play no part.
    pub fn bank(&self, sample: &Sample) -> Bank {
        let halt = Halt::new(self.cancel.clone(), self.timeout);
        let lengths: Vec<usize> = sample.traces().iter().map(Trace::len).collect();
        let layout = Layout::new(&lengths, InstructionSet::best());
        let mut levels = Levels::new(
            layout,
            |index| &sample.traces()[index],
            0..sample.propositions().len(),
            self.operators,
        );
        let end = loop {
            if levels.is_saturated() {
                break End::Exhausted;
            } else if levels.largest() >= self.max_size {
                break End::MaxSize;
            }
            let grown = if halt.is_due() {
                Err(Shortfall::Halted)
            } else {
                levels.grow(self.memory_limit, &|| halt.is_due())
            };
            if let Err(shortfall) = grown {
                break End::of(shortfall, &halt);
            }
        };
        Bank::new(levels, sample.propositions().to_vec(), end)
    }

    /// Looks for a smallest formula that separates the positive traces from the negative ones.
    ///
    /// It stores formulas of about half the size it has reached, so it gets much further than a
    /// bank does. With no limit on size or time, a hard sample keeps it busy for very long.
    pub fn minimum(&self, sample: &Sample) -> Minimum {
        let (halt, workers) = (Halt::new(self.cancel.clone(), self.timeout), Workers::new(self.threads));
        let (examples, unavoidable) = Examples::of(sample, [1, 1], InstructionSet::best());
        let mut exact = Exact::new(&examples, self.operators, 0, self.memory_limit);
        loop {
            let lower_bound = exact.size();
            let without_formula = |end| Minimum { formula: None, lower_bound, end };
            if unavoidable > 0 {
                return without_formula(End::Exhausted);
            } else if lower_bound > self.max_size {
                return without_formula(End::MaxSize);
            }
            match exact.decide(1, u64::MAX, &workers, &halt) {
                Decision::Found(terms) => {
                    let formula = Some(Formula::from_term(&terms[0], sample.propositions()));
                    return Minimum { formula, lower_bound, end: End::Found };
                }
                Decision::Absent | Decision::Paused => {}
                Decision::Impossible => return without_formula(End::Exhausted),
                Decision::Short(shortfall) => return without_formula(End::of(shortfall, &halt)),
            }
        }
    }
}
