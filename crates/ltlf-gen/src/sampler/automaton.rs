//! A formula's deterministic automaton, explored as far as traces of one length reach.

use fxhash::FxHashMap;
use ltlf_core::Formula;

use super::bdd::{Bdd, Diagrams, Exhausted, FALSE, TRUE};
use super::progression::Progression;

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
    pub(super) fn compile(formula: &Formula, length: usize, max_nodes: usize) -> Result<Self, Exhausted> {
        let width = formula.propositions().len() as u32;
        let mut progression = Progression::new(max_nodes);
        let mut states = States::default();
        let [.., initial] = [FALSE, TRUE, progression.start(formula)?].map(|state| states.number(state));
        let (mut ongoing, mut last) = (Extraction::default(), Extraction::default());
        let mut reached = Vec::with_capacity(length);
        let mut explored = 0;
        for _ in 0..length {
            let known = states.functions.len();
            for state in explored..known {
                let meaning = progression.advance(states.functions[state])?;
                ongoing.add_state(meaning.ongoing, &progression.diagrams, width, &mut states);
                last.add_state(meaning.last, &progression.diagrams, width, &mut states);
            }
            explored = known;
            reached.push(known);
        }
        let nodes_spent = progression.diagrams.nodes();
        Ok(Self { initial, ongoing: ongoing.transitions, last: last.transitions, reached, nodes_spent })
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

/// The functions of obligations met so far, numbered in that order.
#[derive(Default)]
struct States {
    functions: Vec<Bdd>,
    numbers: FxHashMap<Bdd, u32>,
}

impl States {
    fn number(&mut self, function: Bdd) -> u32 {
        *self.numbers.entry(function).or_insert_with(|| {
            self.functions.push(function);
            self.functions.len() as u32 - 1
        })
    }
}

/// Copies the part of the diagrams that tests propositions, which is all that sampling needs.
#[derive(Default)]
struct Extraction {
    transitions: Transitions,
    copies: FxHashMap<Bdd, u32>,
}

impl Extraction {
    fn add_state(&mut self, root: Bdd, diagrams: &Diagrams, width: u32, states: &mut States) {
        let vertices = &mut self.transitions.vertices;
        let mut pending = vec![root];
        while let Some(function) = pending.pop() {
            if self.copies.contains_key(&function) {
                continue;
            }
            let test = diagrams.test(function);
            let vertex = if test.level >= width {
                Vertex::Target(states.number(function))
            } else if let (Some(&low), Some(&high)) =
                (self.copies.get(&test.low), self.copies.get(&test.high))
            {
                Vertex::Branch { level: test.level, low, high }
            } else {
                pending.extend([function, test.high, test.low]);
                continue;
            };
            self.copies.insert(function, vertices.len() as u32);
            vertices.push(vertex);
        }
        self.transitions.extents.push(vertices.len());
        self.transitions.roots.push(self.copies[&root]);
    }
}
