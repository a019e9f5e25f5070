//! Builds the bit columns of a trace from events, or from a trace with other numbers.

use ltlf_core::Trace;

/// Clearing and scanning a matrix beats sorting the events up to about this many words a step.
const DENSE_WORDS_PER_STEP: usize = 8;

/// Marks an event in a list that holds at the step of the one before it.
pub(crate) const JOINS: u32 = 1 << 31;
/// Stands in a list for a step without an event.
pub(crate) const NOTHING: u32 = JOINS - 1;

/// The number of steps in a list of events.
pub(crate) fn step_count(events: &[u32]) -> usize {
    events.iter().filter(|&&event| event & JOINS == 0).count()
}

/// Each event of a list as its step and its number.
pub(crate) fn steps_of(events: &[u32]) -> impl Iterator<Item = (usize, usize)> {
    let stepped = events.iter().scan(0, |steps: &mut usize, &event| {
        *steps += usize::from(event & JOINS == 0);
        Some((*steps - 1, event & !JOINS))
    });
    stepped.filter(|&(_, event)| event != NOTHING).map(|(step, event)| (step, event as usize))
}

/// Each step and proposition that holds there, one proposition after the other.
pub(crate) fn occurrences(trace: &Trace) -> impl Iterator<Item = (usize, usize)> {
    trace.columns().flat_map(|(proposition, column)| {
        column.iter().enumerate().flat_map(move |(place, &word)| {
            let rests = std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| (64 * place + 63 - rest.trailing_zeros() as usize, proposition))
        })
    })
}

/// The bit of `step` within its word of a column.
#[inline]
pub(crate) fn step_bit(step: usize) -> u64 {
    1 << (63 - step % 64)
}

pub(crate) fn named(trace: Trace, id: Option<impl Into<String>>) -> Trace {
    match id {
        Some(id) => trace.with_id(id),
        None => trace,
    }
}

/// The first `len` steps of `trace`, with each proposition that holds in it at its `new_index`.
pub(crate) fn renumbered(trace: &Trace, len: usize, new_index: impl Fn(usize) -> usize) -> Trace {
    let width = len.div_ceil(64);
    let count = trace.columns().map(|(proposition, _)| new_index(proposition) + 1).max().unwrap_or(0);
    let mut words = vec![0; count * width];
    for (proposition, column) in trace.columns() {
        words[new_index(proposition) * width..][..width].copy_from_slice(&column[..width]);
    }
    named(Trace::from_columns(len, &words), trace.id())
}

/// Packs lists of events, giving the event `e` the proposition `indices[e]`.
pub(crate) struct EventPacker<'a> {
    indices: &'a [usize],
    propositions: usize,
    matrix: Vec<u64>,
}

impl<'a> EventPacker<'a> {
    pub(crate) fn new(indices: &'a [usize], propositions: usize) -> Self {
        Self { indices, propositions, matrix: Vec::new() }
    }

    pub(crate) fn pack(&mut self, events: &[u32]) -> Trace {
        let len = step_count(events);
        let width = len.div_ceil(64);
        let occurrences = steps_of(events).map(|(step, event)| (step, self.indices[event]));
        let words = self.propositions.saturating_mul(width);
        if words > DENSE_WORDS_PER_STEP * events.len() {
            return Trace::from_occurrences(len, occurrences);
        }
        self.matrix.clear();
        self.matrix.resize(words, 0);
        for (step, proposition) in occurrences {
            self.matrix[proposition * width + step / 64] |= step_bit(step);
        }
        Trace::from_columns(len, &self.matrix)
    }
}

/// Keeps the items of the steps that stay.
pub(crate) fn keep<T>(steps: &mut Vec<T>, stays: &[bool]) {
    let mut stays = stays.iter();
    steps.retain(|_| stays.next() == Some(&true));
}
