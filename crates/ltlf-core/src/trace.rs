//! One trace, stored as a bit column for each proposition that occurs in it.

use std::hash::{Hash, Hasher};

use crate::hash::hash_words;
use crate::lasso::Loop;

/// A sequence of steps, at each of which some propositions hold. It is finite, unless it is made a lasso
/// by [`Trace::with_loop`].
///
/// Propositions are indices into the names of a [`Sample`](crate::Sample). One that never holds
/// takes no room, so a log with many event types stays small. Equality and hashing look at the
/// steps and ignore the id; two lassos are equal when they spell the same infinite word.
#[derive(Clone, Debug)]
pub struct Trace {
    len: usize,
    /// For each proposition that holds somewhere, in ascending order: its index, then its column.
    /// Step `i` is bit `63 - i % 64` of word `i / 64`.
    columns: Vec<u64>,
    id: Option<Box<str>>,
    lasso: Option<Box<Loop>>,
}

impl Trace {
    /// A trace of `len` steps at which nothing holds.
    pub fn new(len: usize) -> Self {
        Self { len, columns: Vec::new(), id: None, lasso: None }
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

    /// This trace as an infinite one: after its last step, it goes on for ever from step `start`, counting
    /// from 0. Formulas then have the semantics of LTL on infinite words, where the two nexts are one.
    ///
    /// ```
    /// use ltlf_core::Trace;
    ///
    /// let alternating = Trace::from_events(&[0, 1]).with_loop(0);
    /// assert!(alternating.holds(101, 1));
    /// assert_eq!(alternating, Trace::from_events(&[0, 1, 0, 1, 0]).with_loop(1));
    /// ```
    ///
    /// # Panics
    ///
    /// If there is no step `start`.
    #[must_use]
    pub fn with_loop(mut self, start: usize) -> Self {
        assert!(start < self.len, "step {start} is outside a trace of {} steps", self.len);
        self.lasso = Some(Box::new(Loop::new(&self, start)));
        self
    }

    /// The step that follows the last, if the trace is a lasso.
    #[inline]
    pub fn loop_start(&self) -> Option<usize> {
        self.lasso.as_ref().map(|lasso| lasso.start)
    }

    /// The written step that `step` is or, on a lasso, repeats. A finite trace has none past its end.
    #[inline]
    pub fn position(&self, step: usize) -> Option<usize> {
        if step < self.len {
            Some(step)
        } else {
            self.loop_start().map(|start| start + (step - start) % (self.len - start))
        }
    }

    /// The name that the trace's source gave it.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The number of steps; of a lasso, those up to the end of its first loop.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no step. A sample refuses such a trace.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether `proposition` holds at `step`, counting from 0. Nothing holds past the end of a finite trace.
    pub fn holds(&self, step: usize, proposition: usize) -> bool {
        self.position(step)
            .is_some_and(|step| self.column(proposition).is_some_and(|column| bit(column, step)))
    }

    /// The propositions that hold at `step`, in ascending order.
    pub fn step(&self, step: usize) -> impl Iterator<Item = usize> + '_ {
        let step = self.position(step);
        let holding = self.columns().filter(move |(_, column)| step.is_some_and(|step| bit(column, step)));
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
        match self.lasso {
            None => hash_words([self.len as u64].into_iter().chain(self.columns.iter().copied()).chain([0])),
            Some(_) => hash_words(self.normal_form().chain([0])),
        }
    }

    /// Words that two lassos have in common just when they are the same infinite word.
    fn normal_form(&self) -> impl Iterator<Item = u64> {
        let (start, len) =
            self.lasso.as_ref().map_or((0, self.len), |lasso| (lasso.normal_start, lasso.normal_len));
        let prefix =
            move |(index, word): (usize, &u64)| word & u64::MAX << (64 * (index + 1)).saturating_sub(len);
        let columns = self.columns().flat_map(move |(proposition, column)| {
            [proposition as u64].into_iter().chain(column[..len.div_ceil(64)].iter().enumerate().map(prefix))
        });
        [start as u64, len as u64].into_iter().chain(columns)
    }
}

/// The steps of a finite `trace`, last to first.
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
    Trace { len: trace.len, columns, id: None, lasso: None }
}

pub(crate) fn bit(column: &[u64], step: usize) -> bool {
    column[step / 64] >> (63 - step % 64) & 1 == 1
}

impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        match (&self.lasso, &other.lasso) {
            (None, None) => self.len == other.len && self.columns == other.columns,
            (Some(_), Some(_)) => self.normal_form().eq(other.normal_form()),
            _ => false,
        }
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
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Trace;

    /// A last step that holds this and then a number is no step, but says where the trace loops back to. A
    /// third field would keep formats without field names from reading the finite traces that they stored.
    const LOOP: usize = u32::MAX as usize;

    /// The stored form, which does not depend on the layout in memory.
    #[derive(Serialize, Deserialize)]
    struct Steps {
        id: Option<Box<str>>,
        steps: Vec<Vec<usize>>,
    }

    impl Serialize for Trace {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let steps = (0..self.len).map(|step| self.step(step).collect());
            let steps = steps.chain(self.loop_start().map(|start| vec![LOOP, start])).collect();
            Steps { id: self.id.clone(), steps }.serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for Trace {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Steps { id, mut steps } = Steps::deserialize(deserializer)?;
            let start = steps.pop_if(|last| matches!(last[..], [LOOP, _])).map(|last| last[1]);
            let occurrences =
                steps.iter().enumerate().flat_map(|(step, holding)| holding.iter().map(move |&p| (step, p)));
            let trace = Self { id, ..Self::from_occurrences(steps.len(), occurrences) };
            match start {
                Some(start) if start >= trace.len => {
                    Err(D::Error::custom("a trace loops back to a step that it lacks"))
                }
                Some(start) => Ok(trace.with_loop(start)),
                None => Ok(trace),
            }
        }
    }
}
