//! Counts the traces that an automaton accepts or rejects, and finds the trace of each rank.
//!
//! Ranks number the traces of a class from zero, so distinct uniform ranks give distinct uniform
//! traces, however small or large the class is.

use ltlf_core::Trace;
use num_bigint::BigUint;

use super::automaton::{Automaton, Layer, Vertex};
use super::{MAX_WORDS, TraceCount};
use crate::GenerateError;

/// Word operations allowed in one pass over all layers. More admits larger automata on longer
/// traces; fewer refuses them sooner.
const MAX_COUNTING_WORK: u64 = 1 << 32;

/// What a big integer costs besides its digits, in words: its header and its allocation's.
const COUNT_OVERHEAD: u64 = 5;

#[derive(Clone)]
pub(super) struct Ranking {
    automaton: Automaton,
    /// The sample's index of the proposition at each level. Those that the formula lacks come last.
    propositions: Vec<usize>,
    /// For each step and state: how many ways to fill the rest of the trace end in acceptance.
    accepted: Vec<Vec<BigUint>>,
}

/// The counts at the vertices of one layer. Keeping them for every layer would take many times the
/// memory of `Ranking::accepted`, so they are worked out again for each batch of ranks.
#[derive(Default)]
struct VertexCounts {
    /// The ways to go on from each vertex, from its own level down.
    total: Vec<BigUint>,
    /// Those of them that take the low branch.
    low: Vec<BigUint>,
}

impl Ranking {
    pub(super) fn new(automaton: Automaton, propositions: Vec<usize>) -> Self {
        let length = automaton.length();
        let mut ranking = Self { automaton, propositions, accepted: vec![Vec::new(); length + 1] };
        ranking.accepted[length] = vec![0u8.into(), 1u8.into()];
        let mut counts = VertexCounts::default();
        for step in (0..length).rev() {
            ranking.count_vertices(step, true, &mut counts);
            let layer = ranking.automaton.layer(step);
            let from_root = |&root: &u32| &counts.total[root as usize] << ranking.level(&layer, root);
            ranking.accepted[step] = layer.roots.iter().map(from_root).collect();
        }
        ranking
    }

    pub(super) fn length(&self) -> usize {
        self.automaton.length()
    }

    pub(super) fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    pub(super) fn count(&self, accepted: bool) -> TraceCount {
        TraceCount(self.continuations(0, self.automaton.initial(), accepted))
    }

    /// The trace of each rank, all of which are below `count(accepted)`.
    pub(super) fn traces(&self, accepted: bool, mut ranks: Vec<BigUint>) -> Vec<Trace> {
        if ranks.is_empty() {
            return Vec::new();
        }
        let column_words = self.length().div_ceil(64);
        let trace_words = column_words * self.propositions.len();
        let mut words = vec![0u64; ranks.len() * trace_words];
        let mut states = vec![self.automaton.initial(); ranks.len()];
        let mut counts = VertexCounts::default();
        for step in 0..self.length() {
            self.count_vertices(step, accepted, &mut counts);
            let layer = self.automaton.layer(step);
            for (trace, (rank, state)) in ranks.iter_mut().zip(&mut states).enumerate() {
                let first_word = trace * trace_words + step / 64;
                *state = self.read_step(&layer, &counts, *state, rank, |level| {
                    words[first_word + self.propositions[level] * column_words] |= 1 << (63 - step % 64);
                });
            }
        }
        let trace = |index| Trace::from_columns(self.length(), &words[index * trace_words..][..trace_words]);
        (0..states.len()).map(trace).collect()
    }

    /// Takes one step off `rank`, calls `holds` with the level of each proposition true in it, and
    /// returns the next state.
    fn read_step(
        &self,
        layer: &Layer,
        counts: &VertexCounts,
        state: u32,
        rank: &mut BigUint,
        mut holds: impl FnMut(usize),
    ) -> u32 {
        let (mut vertex, mut undecided) = (layer.roots[state as usize], 0);
        loop {
            // Propositions that the diagram skips are free: they take the rank's low bits.
            let level = self.level(layer, vertex);
            if level > undecided {
                (undecided..level).filter(|free| rank.bit((free - undecided) as u64)).for_each(&mut holds);
                *rank >>= level - undecided;
            }
            undecided = level + 1;
            vertex = match layer.vertices[vertex as usize] {
                Vertex::Target(next) => return next,
                Vertex::Branch { low, .. } if *rank < counts.low[vertex as usize] => low,
                Vertex::Branch { high, .. } => {
                    *rank -= &counts.low[vertex as usize];
                    holds(level);
                    high
                }
            };
        }
    }

    fn count_vertices(&self, step: usize, accepted: bool, counts: &mut VertexCounts) {
        let layer = self.automaton.layer(step);
        counts.total.resize(layer.vertices.len(), BigUint::ZERO);
        counts.low.resize(layer.vertices.len(), BigUint::ZERO);
        for (index, &vertex) in layer.vertices.iter().enumerate() {
            let (earlier, rest) = counts.total.split_at_mut(index);
            let (total, low_count) = (&mut rest[0], &mut counts.low[index]);
            match vertex {
                Vertex::Target(state) => *total = self.continuations(step + 1, state, accepted),
                Vertex::Branch { level, low, high } => {
                    for (count, successor) in [(&mut *low_count, low), (&mut *total, high)] {
                        count.clone_from(&earlier[successor as usize]);
                        *count <<= self.level(&layer, successor) - level as usize - 1;
                    }
                    *total += &*low_count;
                }
            }
        }
    }

    /// The ways to fill the trace from `step` on, starting in `state`, that end in the given verdict.
    fn continuations(&self, step: usize, state: u32, accepted: bool) -> BigUint {
        let accepting = &self.accepted[step][state as usize];
        if accepted {
            accepting.clone()
        } else {
            (BigUint::from(1u8) << ((self.length() - step) * self.propositions.len())) - accepting
        }
    }

    fn level(&self, layer: &Layer, vertex: u32) -> usize {
        match layer.vertices[vertex as usize] {
            Vertex::Branch { level, .. } => level as usize,
            Vertex::Target(_) => self.propositions.len(),
        }
    }
}

/// Bounds the memory and work of counting before any of it is done. `layers` has the numbers of states
/// and of vertices at each of the last steps of a trace.
pub(super) fn check_cost(
    layers: impl DoubleEndedIterator<Item = (usize, usize)>,
    length: usize,
    propositions: usize,
) -> Result<(), GenerateError> {
    let (mut table, mut widest_layer, mut work) = (0u64, 0u64, 0u64);
    let mut most_states: usize = 0;
    for (steps_left, (states, vertices)) in (1u64..).zip(layers.rev()) {
        let words = (steps_left * propositions as u64).div_ceil(64) + COUNT_OVERHEAD;
        let layer_words = words.saturating_mul(2 * vertices as u64);
        table = table.saturating_add(words.saturating_mul(states as u64));
        widest_layer = widest_layer.max(layer_words);
        work = work.saturating_add(layer_words);
        most_states = most_states.max(states);
    }
    if table.saturating_add(widest_layer) > MAX_WORDS || work > MAX_COUNTING_WORK {
        return Err(GenerateError::CountsTooLarge { length, states: most_states });
    }
    Ok(())
}
