//! One finite trace, stored as a bit column for each proposition that occurs in it.

use std::hash::{Hash, Hasher};

use crate::hash::hash_words;

/// A finite sequence of steps, at each of which some propositions hold.
///
/// Propositions are indices into the names of a [`Sample`](crate::Sample). One that never holds
/// takes no room, so a log with many event types stays small. Equality and hashing look at the
/// steps and ignore the id.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "stored::Steps", from = "stored::Steps"))]
pub struct Trace {
    len: usize,
    /// For each proposition that holds somewhere, in ascending order: its index, then its column.
    /// Step `i` is bit `63 - i % 64` of word `i / 64`.
    columns: Vec<u64>,
    id: Option<Box<str>>,
}

impl Trace {
    /// A trace of `len` steps at which nothing holds.
    pub fn new(len: usize) -> Self {
        Self { len, columns: Vec::new(), id: None }
    }

    /// A trace with exactly one proposition at each step.
    pub fn from_events(events: &[usize]) -> Self {
        Self::from_occurrences(events.len(), events.iter().copied().enumerate())
    }

    /// A trace of `len` steps, from the `(step, proposition)` pairs that hold, in any order.
    ///
    /// # Panics
    ///
    /// If a step is not below `len`.
    pub fn from_occurrences(len: usize, occurrences: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut occurrences: Vec<_> = occurrences.into_iter().collect();
        occurrences.sort_unstable_by_key(|&(_, proposition)| proposition);
        let mut trace = Self::new(len);
        let runs = occurrences.chunk_by(|a, b| a.1 == b.1);
        trace.columns.reserve_exact(runs.clone().count() * trace.stride());
        for run in runs {
            trace.columns.push(run[0].1 as u64);
            let start = trace.columns.len();
            trace.columns.resize(start + len.div_ceil(64), 0);
            for &(step, _) in run {
                assert!(step < len, "step {step} is outside a trace of {len} steps");
                trace.columns[start + step / 64] |= 1 << (63 - step % 64);
            }
        }
        trace
    }

    /// A trace from one column of `len.div_ceil(64)` words for each of the propositions 0, 1, ...
    /// Step `i` is bit `63 - i % 64` of word `i / 64`. Bits past the last step are ignored.
    pub fn from_columns(len: usize, words: &[u64]) -> Self {
        let mut trace = Self::new(len);
        let width = len.div_ceil(64).max(1);
        let tail = u64::MAX << ((64 - len % 64) % 64);
        let occurs = |column: &[u64]| {
            column[width - 1] & tail != 0 || column[..width - 1].iter().any(|&word| word != 0)
        };
        let columns = words.chunks_exact(width).enumerate().filter(|(_, column)| len > 0 && occurs(column));
        trace.columns.reserve_exact(columns.clone().count() * trace.stride());
        for (proposition, column) in columns {
            trace.columns.push(proposition as u64);
            trace.columns.extend(&column[..width - 1]);
            trace.columns.push(column[width - 1] & tail);
        }
        trace
    }

    /// This trace, known as `id` in reports.
    #[must_use]
    pub fn with_id(mut self, id: impl Into<String>) -> Self {
        self.id = Some(id.into().into_boxed_str());
        self
    }

    /// The name that the trace's source gave it.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no step. A sample refuses such a trace.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether `proposition` holds at `step`, counting from 0. Nothing holds past the end.
    pub fn holds(&self, step: usize, proposition: usize) -> bool {
        step < self.len && self.column(proposition).is_some_and(|column| bit(column, step))
    }

    /// The propositions that hold at `step`, in ascending order.
    pub fn step(&self, step: usize) -> impl Iterator<Item = usize> + '_ {
        let holding = self.columns().filter(move |(_, column)| step < self.len && bit(column, step));
        holding.map(|(proposition, _)| proposition)
    }

    fn stride(&self) -> usize {
        1 + self.len.div_ceil(64)
    }

    /// Each proposition that holds somewhere, ascending, with its column as in [`Trace::from_columns`].
    pub fn columns(&self) -> impl DoubleEndedIterator<Item = (usize, &[u64])> {
        self.columns.chunks_exact(self.stride()).map(|entry| (entry[0] as usize, &entry[1..]))
    }

    /// The column of `proposition`, as in [`Trace::from_columns`], unless it is all zeros.
    pub fn column(&self, proposition: usize) -> Option<&[u64]> {
        let stride = self.stride();
        let (mut low, mut high) = (0, (self.columns.len() / stride).min(proposition.saturating_add(1)));
        // In dense data the proposition sits at its own index, so look there first.
        let mut middle = high.checked_sub(1)?;
        while low < high {
            let entry = &self.columns[middle * stride..][..stride];
            match (entry[0] as usize).cmp(&proposition) {
                std::cmp::Ordering::Equal => return Some(&entry[1..]),
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
            }
            middle = low.midpoint(high);
        }
        None
    }

    /// A well-mixed digest of the steps, the same on every platform.
    pub(crate) fn fingerprint(&self) -> u64 {
        hash_words([self.len as u64].into_iter().chain(self.columns.iter().copied()).chain([0]))
    }
}

/// The steps of `trace`, last to first.
pub fn reversed(trace: &Trace) -> Trace {
    let padding = trace.len.next_multiple_of(64) - trace.len;
    let mut columns = Vec::with_capacity(trace.columns.len());
    for (proposition, column) in trace.columns() {
        columns.push(proposition as u64);
        let mirrored =
            |word: usize| u128::from(column.iter().nth_back(word).map_or(0, |bits| bits.reverse_bits()));
        columns.extend(
            (0..column.len())
                .map(|word| ((mirrored(word) << 64 | mirrored(word + 1)) << padding >> 64) as u64),
        );
    }
    Trace { len: trace.len, columns, id: None }
}

pub(crate) fn bit(column: &[u64], step: usize) -> bool {
    column[step / 64] >> (63 - step % 64) & 1 == 1
}

impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.columns == other.columns
    }
}

impl Eq for Trace {}

impl Hash for Trace {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::Trace;

    /// The stored form, which does not depend on the layout in memory.
    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Steps {
        id: Option<Box<str>>,
        steps: Vec<Vec<usize>>,
    }

    impl From<Trace> for Steps {
        fn from(trace: Trace) -> Self {
            let steps = (0..trace.len).map(|step| trace.step(step).collect()).collect();
            Self { id: trace.id, steps }
        }
    }

    impl From<Steps> for Trace {
        fn from(Steps { id, steps }: Steps) -> Self {
            let occurrences =
                steps.iter().enumerate().flat_map(|(step, holding)| holding.iter().map(move |&p| (step, p)));
            Self { id, ..Self::from_occurrences(steps.len(), occurrences) }
        }
    }
}
