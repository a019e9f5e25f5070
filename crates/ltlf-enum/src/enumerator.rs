//! The settings of an enumeration, and its three uses.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_core::unstable::{Block, ErrorCosts, Halt, Layout, term};
use ltlf_core::{Allowance, Formula, InstructionSet, OperatorSet, Sample};

use crate::collapse::VerdictVectors;
use crate::exact::{Decision, Exact};
use crate::vfb::{Levels, Shortfall};
use crate::workers::Workers;
use crate::{Bank, Collapse, End};

/// What the search for a smallest separating formula found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Minimum {
    formula: Option<Formula>,
    lower_bound: usize,
    end: End,
    work: u64,
}

impl Minimum {
    /// A smallest formula that fits, if one was found. By default it makes no error.
    pub fn formula(&self) -> Option<&Formula> {
        self.formula.as_ref()
    }

    /// No formula over the chosen operators that is smaller than this fits.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Why the search ended.
    pub fn end(&self) -> End {
        self.end
    }

    /// The work done, in units of about a nanosecond that do not depend on the machine.
    pub fn work(&self) -> u64 {
        self.work
    }
}

/// Enumerates formulas by size, within limits.
///
/// By default it uses [`OperatorSet::DEFAULT`], any size, no errors, 2 GiB, any time and every core.
#[derive(Clone, Debug)]
#[must_use]
pub struct Enumerator {
    operators: OperatorSet,
    max_size: usize,
    memory_limit: usize,
    timeout: Option<Duration>,
    cancel: Option<Arc<AtomicBool>>,
    threads: usize,
    allowance: Option<Allowance>,
    balanced: bool,
    instruction_set: InstructionSet,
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
            allowance: None,
            balanced: false,
            instruction_set: InstructionSet::best(),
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

    /// Runs [`Enumerator::minimum`] and [`Enumerator::collapse`] on this many threads; 0 means one for each core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Lets a formula fit although it makes errors within `allowance`.
    pub fn with_max_errors(self, allowance: Allowance) -> Self {
        Self { allowance: Some(allowance), ..self }
    }

    /// Gives the two classes the same total weight. An allowance is then a share of that weight.
    pub fn with_balanced(self, balanced: bool) -> Self {
        Self { balanced, ..self }
    }

    /// Runs the table kernels on this instruction set, and not the processor's best.
    pub fn with_instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self { instruction_set, ..self }
    }

    /// Stores a smallest formula for each characteristic table on `sample`, size by size, until a
    /// limit is reached. Labels play no part.
    pub fn bank(&self, sample: &Sample) -> Bank {
        let halt = Halt::new(self.cancel.clone(), self.timeout);
        let layout = Layout::new(sample.traces(), self.instruction_set);
        let load = |proposition, table: &mut [Block]| {
            layout.load(proposition, sample.traces().iter().enumerate(), table)
        };
        let mut levels = Levels::new(layout.clone(), self.operators);
        let grown = levels
            .add_leaves(0..sample.propositions().len(), load, self.memory_limit, &|| halt.is_due())
            .and_then(|()| grow_to(&mut levels, self.max_size, self.memory_limit, &halt, &mut 0));
        let end = end_of(grown.err(), &levels, &halt);
        Bank::new(levels, sample.propositions().to_vec(), end)
    }

    /// A smallest formula for each verdict vector on the labelled traces of `sample`, up to the largest
    /// size, as an instance of Boolean Set Cover.
    ///
    /// It never stores the tables of the two largest sizes, which are nearly all of them.
    pub fn collapse(&self, sample: &Sample) -> Collapse {
        let halt = Halt::new(self.cancel.clone(), self.timeout);
        let (costs, examples) = ErrorCosts::new(sample, self.allowance, self.balanced, self.instruction_set);
        let (mut levels, mut work) = (Levels::new(examples.layout.clone(), self.operators), 0);
        // The tables get half of the memory and of the time at most, and the verdict vectors what they leave.
        let early: Halt = Halt::new(self.cancel.clone(), self.timeout.map(|timeout| timeout / 2));
        let (load, memory) =
            (|proposition, table: &mut _| examples.load(proposition, table), self.memory_limit / 2);
        let grown = levels
            .add_leaves(0..examples.propositions, load, memory, &|| halt.is_due())
            .and_then(|()| grow_to(&mut levels, self.max_size.saturating_sub(2), memory, &early, &mut work));
        let memory = self.memory_limit.saturating_sub(levels.len() * levels.bytes_per_formula());
        let vectors =
            VerdictVectors::new(&levels, self.max_size, memory, &Workers::new(self.threads), &|| {
                halt.is_due()
            });
        work += vectors.work;
        let end = end_of(vectors.shortfall.or(grown.err()), &levels, &halt);
        Collapse::new((sample, &examples), costs.allowance(), (levels, vectors), end, work)
    }

    /// Looks for a smallest formula that holds on the positive traces and fails on the negative ones.
    ///
    /// It stores formulas of about half the size it has reached, so it gets much further than a
    /// bank does. With no limit on size or time, a hard sample keeps it busy for very long.
    pub fn minimum(&self, sample: &Sample) -> Minimum {
        self.minimum_with(sample, |_| ControlFlow::Continue(()))
    }

    /// As [`Enumerator::minimum`], and calls `observer` with each higher lower bound. The observer stops
    /// the search by breaking.
    pub fn minimum_with(
        &self,
        sample: &Sample,
        mut observer: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Minimum {
        let (halt, workers) = (Halt::new(self.cancel.clone(), self.timeout), Workers::new(self.threads));
        let (costs, examples) = ErrorCosts::new(sample, self.allowance, self.balanced, self.instruction_set);
        let mut exact = Exact::new(&examples, self.operators, costs.allowance(), self.memory_limit);
        let end = loop {
            let lower_bound = exact.size();
            if !costs.is_attainable() {
                break End::Exhausted;
            } else if lower_bound > self.max_size {
                break End::MaxSize;
            }
            match exact.decide(1, u64::MAX, &workers, &halt) {
                Decision::Found(terms) => {
                    let formula =
                        Some(term::to_answer(&terms[0], sample.propositions(), sample.is_infinite()));
                    return Minimum { formula, lower_bound, end: End::Found, work: exact.work() };
                }
                Decision::Absent if observer(exact.size()).is_break() => break End::Cancelled,
                Decision::Absent | Decision::Paused => {}
                Decision::Impossible => break End::Exhausted,
                Decision::Short(shortfall) => break End::of(shortfall, &halt),
            }
        };
        Minimum { formula: None, lower_bound: exact.size(), end, work: exact.work() }
    }
}

/// Adds levels up to `size`, or until there is no new table, and counts that in `work`.
fn grow_to(
    levels: &mut Levels,
    size: usize,
    memory: usize,
    halt: &Halt,
    work: &mut u64,
) -> Result<(), Shortfall> {
    while levels.largest() < size && !levels.is_saturated() {
        if halt.is_due() {
            return Err(Shortfall::Halted);
        }
        let next_work = levels.next_work();
        levels.grow(memory, &|| halt.is_due())?;
        *work += next_work;
    }
    Ok(())
}

fn end_of(shortfall: Option<Shortfall>, levels: &Levels, halt: &Halt) -> End {
    match shortfall {
        Some(shortfall) => End::of(shortfall, halt),
        None if levels.is_saturated() => End::Exhausted,
        None => End::MaxSize,
    }
}
