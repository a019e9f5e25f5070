//! A formula's deterministic automaton, explored as far as traces of one length reach.

use ltlf_automata::unstable::{Bdd, Budget, Diagrams, FALSE, Progression, TRUE};
use ltlf_core::Formula;

use super::ranking::check_cost;
use crate::GenerateError;

/// Operations allowed for each node allowed. More admits formulas that compute much and keep
/// little; fewer refuses hopeless ones sooner.
const WORK_PER_NODE: u64 = 16;

/// What to compile, and within which limit.
pub(super) struct Request<'a> {
    pub(super) formula: &'a Formula,
    /// The number of propositions in a step.
    pub(super) propositions: usize,
    pub(super) length: usize,
    pub(super) max_nodes: usize,
}

/// A point in the reading of one step.
#[derive(Clone, Copy)]
pub(super) enum Vertex {
    /// Go on by the proposition at `level`. Both successors come earlier in the list.
    Branch { level: u32, low: u32, high: u32 },
    /// The step is read, and leads to this state.
    Target(u32),
}

/// The transitions of all states as one decision diagram, so that no alphabet is ever listed.
#[derive(Clone, Default)]
struct Transitions {
    vertices: Vec<Vertex>,
    roots: Vec<u32>,
    /// For each state, how many vertices it and the states before it use.
    extents: Vec<usize>,
}

/// The transitions that one step of a trace can take.
pub(super) struct Layer<'a> {
    pub(super) vertices: &'a [Vertex],
    /// The vertex at which each state starts reading.
    pub(super) roots: &'a [u32],
}

/// States are numbered breadth first, after the two sinks: 0 rejects and 1 accepts. The last step
/// of a trace always leads to a sink.
#[derive(Clone)]
pub(super) struct Automaton {
    initial: u32,
    ongoing: Transitions,
    last: Transitions,
    /// For each step, how many states can have been reached before it.
    reached: Vec<usize>,
    /// How many decision-diagram nodes it took to build.
    nodes_spent: usize,
}

impl Automaton {
    /// Which trace a seed draws depends on the shape of the diagrams. So the implications between
    /// subformulas, which merge states, are used only for a formula that is too large without them.
    pub(super) fn compile(request: &Request) -> Result<Self, GenerateError> {
        Self::explore(request, false).or_else(|_| Self::explore(request, true))
    }

    fn explore(request: &Request, uses_implications: bool) -> Result<Self, GenerateError> {
        let &Request { formula, propositions, length, max_nodes } = request;
        let width = formula.propositions().len() as u32;
        let too_large = |_| GenerateError::AutomatonTooLarge { max_nodes };
        let budget: Budget = Budget::new(max_nodes, (max_nodes as u64).saturating_mul(WORK_PER_NODE));
        let mut progression: Progression = Progression::new(&budget, uses_implications);
        let mut states = States::default();
        let start: Bdd = progression.start(formula).map_err(too_large)?;
        let [.., initial] = [FALSE, TRUE, start].map(|state| states.number(state));
        let (mut ongoing, mut last) = (Extraction::default(), Extraction::default());
        let mut reached = Vec::with_capacity(length);
        let mut explored = 0;
        for step in 0..length {
            let known = states.functions.len();
            for state in explored..known {
                let meaning = progression.advance(states.functions[state]).map_err(too_large)?;
                ongoing.add_state(meaning.ongoing, &progression.diagrams, width, &mut states);
                last.add_state(meaning.last, &progression.diagrams, width, &mut states);
            }
            explored = known;
            reached.push(known);
            // No later layer is smaller than what is known now, so a sudden growth can be refused early.
            if states.functions.len() > 2 * known {
                let vertices = |later: usize| {
                    if later + 1 == length { &last } else { &ongoing }.transitions.vertices.len()
                };
                let layers = (step + 1..length).map(|later| (states.functions.len(), vertices(later)));
                check_cost(layers, length, propositions)?;
            }
        }
        let nodes_spent = progression.diagrams.nodes();
        let automaton: Self =
            Self { initial, ongoing: ongoing.transitions, last: last.transitions, reached, nodes_spent };
        let layers = (0..length).map(|step| automaton.layer(step));
        check_cost(layers.map(|layer| (layer.roots.len(), layer.vertices.len())), length, propositions)?;
        Ok(automaton)
    }

    pub(super) fn nodes_spent(&self) -> usize {
        self.nodes_spent
    }

    pub(super) fn initial(&self) -> u32 {
        self.initial
    }

    pub(super) fn length(&self) -> usize {
        self.reached.len()
    }

    pub(super) fn states(&self) -> usize {
        self.last.roots.len()
    }

    pub(super) fn layer(&self, step: usize) -> Layer<'_> {
        let transitions = if step + 1 == self.length() { &self.last } else { &self.ongoing };
        let states = self.reached[step];
        Layer {
            vertices: &transitions.vertices[..transitions.extents[states - 1]],
            roots: &transitions.roots[..states],
        }
    }
}

/// A number for some of the functions. Their ids are dense, so a list is quicker than a hash table.
#[derive(Default)]
struct Numbers(Vec<u32>);

impl Numbers {
    const NONE: u32 = u32::MAX;

    fn get(&self, function: Bdd) -> Option<u32> {
        self.0.get(function as usize).copied().filter(|&number| number != Self::NONE)
    }

    fn insert(&mut self, function: Bdd, number: u32) {
        self.0.resize(self.0.len().max(function as usize + 1), Self::NONE);
        self.0[function as usize] = number;
    }
}

/// The functions of obligations met so far, numbered in that order.
#[derive(Default)]
struct States {
    functions: Vec<Bdd>,
    numbers: Numbers,
}

impl States {
    fn number(&mut self, function: Bdd) -> u32 {
        self.numbers.get(function).unwrap_or_else(|| {
            self.numbers.insert(function, self.functions.len() as u32);
            self.functions.push(function);
            self.functions.len() as u32 - 1
        })
    }
}

/// Copies the part of the diagrams that tests propositions, which is all that sampling needs.
#[derive(Default)]
struct Extraction {
    transitions: Transitions,
    copies: Numbers,
}

impl Extraction {
    fn add_state(&mut self, root: Bdd, diagrams: &Diagrams, width: u32, states: &mut States) {
        let vertices = &mut self.transitions.vertices;
        let mut pending = vec![root];
        while let Some(function) = pending.pop() {
            if self.copies.get(function).is_some() {
                continue;
            }
            let test = diagrams.test(function);
            let vertex = if test.level >= width {
                Vertex::Target(states.number(function))
            } else if let (Some(low), Some(high)) = (self.copies.get(test.low), self.copies.get(test.high)) {
                Vertex::Branch { level: test.level, low, high }
            } else {
                pending.extend([function, test.high, test.low]);
                continue;
            };
            self.copies.insert(function, vertices.len() as u32);
            vertices.push(vertex);
        }
        self.transitions.extents.push(vertices.len());
        self.transitions.roots.extend(self.copies.get(root));
    }
}
