//! Verdicts on traces that are still going on, one step at a time.

use std::fmt;

use ltlf_core::{Formula, Sample, Trace};

use crate::budget::Budget;
use crate::encoding::{Code, Encoding};
use crate::machine::{Link, Machine};
use crate::translate::Junction;
use crate::{Reasoner, TraceError, Undecided, Verdict};

/// The most entries in a table of every step from every state. More spares larger monitors the walk through
/// their diagrams; fewer starts sooner, and stays in the processor's cache.
const TABLE_ENTRIES: usize = 1 << 20;

/// A state of one member: its number among the states of all members, and below that its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Position(u32);

impl Position {
    #[inline]
    fn number(self) -> usize {
        self.0 as usize >> 2
    }

    #[inline]
    fn verdict(self) -> Verdict {
        [Verdict::Violated, Verdict::Pending, Verdict::Holds, Verdict::Satisfied][self.0 as usize & 3]
    }
}

/// Follows any number of traces against a list of formulas, its *members*.
///
/// Each trace has a [`Run`], which takes four bytes for each member. A step takes the same time however long the
/// trace is. Each member has its own automaton, so its verdict is exact and the list is never multiplied out. A
/// method that takes a run may panic on a run of another monitor.
///
/// ```
/// use ltlf_automata::{Alphabet, Formula, Reasoner, Verdict};
///
/// let rules: [Formula; 2] = ["G(order -> F pay)".parse()?, "pay R !ship".parse()?];
/// let monitor = Reasoner::new().with_alphabet(Alphabet::events()).monitor(&rules)?;
/// let mut run = monitor.start();
/// assert_eq!(monitor.step(&mut run, ["order"])?, Verdict::Pending);
/// assert_eq!(monitor.step(&mut run, ["ship"])?, Verdict::Violated);
/// assert!(run.verdicts().eq([Verdict::Pending, Verdict::Violated]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Monitor {
    encoding: Encoding,
    /// Each member's machine, and the number of its first state.
    members: Vec<(Machine, usize)>,
    /// The position that each leaf of each member is.
    positions: Vec<Position>,
    /// For each step, the position after each position. It is empty if it would be too large.
    table: Vec<Position>,
}

/// Where one trace stands, from [`Monitor::start`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    positions: Box<[Position]>,
    steps: usize,
}

impl Run {
    /// The number of steps so far.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The verdict of each member. For a list of which any one member should hold, take the greatest.
    pub fn verdicts(&self) -> impl ExactSizeIterator<Item = Verdict> + Clone + '_ {
        self.positions.iter().map(|position| position.verdict())
    }

    /// The verdict on all members together: the least of theirs. It is [`Verdict::Pending`] where each member
    /// can still be kept, even if they cannot all be.
    #[inline]
    pub fn verdict(&self) -> Verdict {
        Position(self.positions.iter().map(|position| position.0 & 3).min().unwrap_or(3)).verdict()
    }
}

impl Reasoner {
    /// A monitor for one formula, or for a list of them.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn monitor<'a>(&self, members: impl IntoIterator<Item = &'a Formula>) -> Result<Monitor, Undecided> {
        let formulas: Vec<&Formula> = members.into_iter().collect();
        let encoding: Encoding = Encoding::of(formulas.iter().copied(), &self.alphabet);
        let budget: Budget = self.limits.start();
        let mut monitor: Monitor =
            Monitor { encoding, members: Vec::new(), positions: Vec::new(), table: Vec::new() };
        for formula in formulas {
            let machine: Machine = Junction::of(formula, &monitor.encoding, &budget)?.multiplied(&budget)?;
            let first: usize = monitor.positions.len();
            budget.fit(first + 2 * machine.states())?;
            let position =
                |leaf: Link| Position(((first + leaf.index()) as u32) << 2 | machine.verdict(leaf) as u32);
            monitor.positions.extend(machine.leaves().map(position));
            monitor.members.push((machine, first));
        }
        let steps: usize = 1_usize.checked_shl(monitor.encoding.levels()).unwrap_or(usize::MAX);
        if steps.saturating_mul(monitor.positions.len()) <= TABLE_ENTRIES {
            for step in (0..steps as u64).map(Code::from_number) {
                for (machine, first) in &monitor.members {
                    let row = machine
                        .leaves()
                        .map(|leaf| monitor.positions[first + machine.next(leaf, &step).index()]);
                    monitor.table.extend(row);
                }
            }
        }
        Ok(monitor)
    }
}

impl Monitor {
    /// The names in the members. No other name makes a difference to a step.
    pub fn propositions(&self) -> &[String] {
        self.encoding.names()
    }

    /// The run of a trace that has no step yet.
    pub fn start(&self) -> Run {
        let initial = |(machine, first): &(Machine, usize)| self.positions[first + machine.initial.index()];
        Run { positions: self.members.iter().map(initial).collect(), steps: 0 }
    }

    /// Adds to `run` a step at which just `names` hold, and returns its [verdict](Run::verdict).
    ///
    /// # Errors
    ///
    /// If the alphabet has no such step. The run is then as it was.
    pub fn step(
        &self,
        run: &mut Run,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Verdict, TraceError> {
        self.step_with(run, names, |_, _| {})?;
        Ok(run.verdict())
    }

    /// As [`Monitor::step`]. It calls `settled` with the index and the verdict of each member whose verdict this
    /// step makes certain.
    ///
    /// # Errors
    ///
    /// As [`Monitor::step`].
    pub fn step_with(
        &self,
        run: &mut Run,
        names: impl IntoIterator<Item = impl AsRef<str>>,
        settled: impl FnMut(usize, Verdict),
    ) -> Result<(), TraceError> {
        self.advance(run, &self.encoding.encode(names)?, settled);
        Ok(())
    }

    /// The run of the trace at `index` in `sample`. It calls `settled` with the index of a step, of a member,
    /// and the verdict that the step makes certain. A name that the sample lacks has not held so far.
    ///
    /// # Errors
    ///
    /// If the trace is a lasso, or has a step that the alphabet lacks.
    ///
    /// # Panics
    ///
    /// If the sample has no such trace.
    pub fn replay(
        &self,
        sample: &Sample,
        index: usize,
        mut settled: impl FnMut(usize, usize, Verdict),
    ) -> Result<Run, TraceError> {
        let trace: &Trace = &sample.traces()[index];
        if trace.loop_start().is_some() {
            return Err(TraceError::Infinite);
        }
        let mut run: Run = self.start();
        for (step, code) in self.encoding.steps(trace, sample.propositions()).enumerate() {
            let code: Code = code.map_err(|fault| self.encoding.explain(&fault))?;
            self.advance(&mut run, &code, |member, verdict| settled(step, member, verdict));
        }
        Ok(run)
    }

    #[inline]
    fn advance(&self, run: &mut Run, step: &Code, mut settled: impl FnMut(usize, Verdict)) {
        // A member that no trace keeps is violated from the start, and is reported at the first step.
        let is_first: bool = run.steps == 0;
        run.steps += 1;
        let mut go = |member: usize, position: &mut Position, next: Position| {
            // A certain verdict never leaves its state.
            if (next != *position || is_first) && next.verdict().is_certain() {
                settled(member, next.verdict());
            }
            *position = next;
        };
        if self.table.is_empty() {
            for (member, (position, (machine, first))) in
                run.positions.iter_mut().zip(&self.members).enumerate()
            {
                let leaf: Link = Link::leaf((position.number() - first) / 2, false);
                go(member, position, self.positions[first + machine.next(leaf, step).index()]);
            }
        } else {
            let row: &[Position] = &self.table[step.number() as usize * self.positions.len()..];
            for (member, position) in run.positions.iter_mut().enumerate() {
                go(member, position, row[position.number()]);
            }
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor")
            .field("propositions", &self.propositions())
            .field("members", &self.members.len())
            .finish_non_exhaustive()
    }
}
