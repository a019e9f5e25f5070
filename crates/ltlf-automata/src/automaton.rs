//! A formula's least deterministic automaton, with public states and steps.

use std::fmt;

use ltlf_core::Formula;

use crate::budget::{Budget, Limits};
use crate::encoding::Encoding;
use crate::machine::{Link, Machine};
use crate::translate::Junction;
use crate::{Reasoner, TraceError, Undecided, Verdict, guard};

/// A state of an [`Automaton`]. It displays as its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(u32);

impl State {
    /// Its place among the [`Automaton::states`], for tables of your own. The initial state has 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The steps that lead from one state to another, from [`Automaton::edges`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    guard: Formula,
    target: State,
}

impl Edge {
    /// A formula without temporal operators. Among the steps of the alphabet, it holds on just those that take
    /// this edge.
    pub fn guard(&self) -> &Formula {
        &self.guard
    }

    /// The state that the edge leads to.
    pub fn target(&self) -> State {
        self.target
    }
}

/// The complete deterministic automaton with the fewest states that accepts the traces of a formula. It rejects
/// the empty trace.
///
/// Transitions are decision diagrams, so the steps are never listed, and hundreds of names are fine. A method
/// that takes a [`State`] may panic on a state of another automaton.
///
/// ```
/// use ltlf_automata::{Reasoner, Verdict};
///
/// // A reward machine: 1 for the step that completes the task.
/// let task = Reasoner::new().automaton(&"!lava U (key & (!lava U door))".parse()?)?;
/// let mut state = task.initial();
/// let mut rewards = Vec::new();
/// for seen in [vec![], vec!["key"], vec!["door"], vec!["lava"]] {
///     let next = task.step(state, seen)?;
///     rewards.push(i32::from(task.is_accepting(next) && !task.is_accepting(state)));
///     state = next;
/// }
/// assert_eq!(rewards, [0, 0, 1, 0]);
/// assert_eq!(task.verdict(state), Verdict::Satisfied);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Automaton {
    machine: Machine,
    pub(crate) encoding: Encoding,
    /// A state is a leaf of the machine, since that says whether the trace so far is accepted.
    leaves: Vec<Link>,
    /// The state of each leaf that occurs.
    states: Vec<Option<State>>,
    pub(crate) limits: Limits,
}

impl Reasoner {
    /// The least automaton of `formula`.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn automaton(&self, formula: &Formula) -> Result<Automaton, Undecided> {
        let (encoding, budget): (Encoding, Budget) =
            (Encoding::of([formula], &self.alphabet), self.limits.start());
        let machine: Machine = Junction::of(formula, &encoding, &budget)?.multiplied(&budget)?;
        let mut states: Vec<Option<State>> = vec![None; 2 * machine.states()];
        states[machine.initial.index()] = Some(State(0));
        let mut leaves: Vec<Link> = vec![machine.initial];
        let mut is_seen: Vec<bool> = vec![false; machine.nodes.len()];
        let mut pending: Vec<Link> = Vec::new();
        let mut visited: usize = 0;
        while let Some(&leaf) = leaves.get(visited) {
            visited += 1;
            pending.push(machine.roots[leaf.state()]);
            while let Some(link) = pending.pop() {
                if link.is_leaf() {
                    states[link.index()].get_or_insert_with(|| {
                        leaves.push(link);
                        State(leaves.len() as u32 - 1)
                    });
                } else if !std::mem::replace(&mut is_seen[link.index()], true) {
                    pending.extend([machine.test(link).high, machine.test(link).low]);
                }
            }
        }
        Ok(Automaton { machine, encoding, leaves, states, limits: self.limits.clone() })
    }
}

impl Automaton {
    /// The names in the formula. No other name makes a difference to a step.
    pub fn propositions(&self) -> &[String] {
        self.encoding.names()
    }

    /// All states, breadth first from the initial one.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + DoubleEndedIterator + Clone + use<> {
        (0..self.leaves.len() as u32).map(State)
    }

    /// The state with this [index](State::index), if there is one.
    pub fn state(&self, index: usize) -> Option<State> {
        (index < self.leaves.len()).then_some(State(index as u32))
    }

    /// The state before the first step.
    pub fn initial(&self) -> State {
        State(0)
    }

    /// Whether the formula holds on the traces that end in `state`.
    pub fn is_accepting(&self, state: State) -> bool {
        self.leaves[state.index()].accepts()
    }

    /// What is known of a trace that has reached `state` and may go on.
    pub fn verdict(&self, state: State) -> Verdict {
        self.machine.verdict(self.leaves[state.index()])
    }

    /// The state after a step at which just `names` hold.
    ///
    /// # Errors
    ///
    /// If the alphabet has no such step.
    pub fn step(
        &self,
        state: State,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<State, TraceError> {
        Ok(self.state_of(self.machine.next(self.leaves[state.index()], &self.encoding.encode(names)?)))
    }

    /// One edge for each state that a step can lead to from `state`, in the order of those states.
    ///
    /// # Errors
    ///
    /// If the guards pass a limit of the [`Reasoner`]. As formulas they can be far larger than their diagrams.
    pub fn edges(&self, state: State) -> Result<Vec<Edge>, Undecided> {
        self.edges_within(state, &self.limits.start())
    }

    pub(crate) fn edges_within(&self, state: State, budget: &Budget) -> Result<Vec<Edge>, Undecided> {
        let root: Link = self.machine.roots[self.leaves[state.index()].state()];
        let guards = guard::of_leaves(&self.machine, root, &self.encoding, budget)?.into_iter();
        let mut edges: Vec<Edge> =
            guards.map(|(leaf, guard)| Edge { guard, target: self.state_of(leaf) }).collect();
        edges.sort_by_key(Edge::target);
        Ok(edges)
    }

    fn state_of(&self, leaf: Link) -> State {
        self.states[leaf.index()].expect("every leaf of the machine is a state")
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Automaton")
            .field("propositions", &self.propositions())
            .field("states", &self.leaves.len())
            .finish_non_exhaustive()
    }
}
