//! Numbering the distinct suffixes of the examples. A formula has one value on each, wherever it occurs.

use fxhash::FxHashMap;
use ltlf_core::Trace;
use ltlf_core::unstable::Examples;

/// The suffix of `trace` from `first` on.
pub(super) fn suffix(trace: &Trace, first: usize) -> Trace {
    let start = trace.loop_start().map(|start| start.max(first));
    let end = trace.loop_start().zip(start).map_or(trace.len(), |(old, new)| new + trace.len() - old);
    let occurrences =
        (first..end).flat_map(|step| trace.step(step).map(move |proposition| (step - first, proposition)));
    let finite = Trace::from_occurrences(end - first, occurrences);
    start.into_iter().fold(finite, |finite, start| finite.with_loop(start - first))
}

#[derive(Debug, Default)]
pub(super) struct Suffixes {
    /// For each example, the number of the suffix from each of its steps.
    pub(super) numbers: Vec<Vec<usize>>,
    /// For each number, an example and a step that have that suffix.
    pub(super) origins: Vec<(usize, usize)>,
}

impl Suffixes {
    /// About the work that [`Suffixes::of`] takes.
    pub(super) fn work(examples: &Examples) -> u64 {
        let of_trace = |trace: &Trace| {
            let looping = trace.len() - trace.loop_start().unwrap_or(trace.len());
            (trace.len() + looping * looping) as u64 * (40 + 4 * trace.columns().count() as u64)
        };
        examples.items.iter().map(|example| of_trace(example.trace)).sum()
    }

    pub(super) fn of(examples: &Examples) -> Self {
        let mut suffixes = Self::default();
        let mut number = |origin: (usize, usize)| {
            suffixes.origins.push(origin);
            suffixes.origins.len() - 1
        };
        // A suffix within a loop is known by its normal form, and any other by its first step and the rest.
        let mut in_loops: FxHashMap<Trace, usize> = FxHashMap::default();
        let mut by_rest: FxHashMap<(Vec<usize>, Option<usize>), usize> = FxHashMap::default();
        let mut numbers: Vec<Vec<usize>> =
            examples.items.iter().map(|example| vec![0; example.trace.len()]).collect();
        let key = |trace: &Trace, numbers: &[usize], step: usize| {
            (trace.step(step).collect(), trace.position(step + 1).map(|next| numbers[next]))
        };
        for (index, (example, numbers)) in examples.items.iter().zip(&mut numbers).enumerate() {
            let (trace, start) = (example.trace, example.trace.loop_start().unwrap_or(example.trace.len()));
            for (step, own) in numbers.iter_mut().enumerate().skip(start) {
                *own = *in_loops.entry(suffix(trace, step)).or_insert_with(|| number((index, step)));
            }
            // A step before the loop may be one more turn of it.
            by_rest.extend((start..trace.len()).map(|step| (key(trace, numbers, step), numbers[step])));
            for step in (0..start).rev() {
                numbers[step] =
                    *by_rest.entry(key(trace, numbers, step)).or_insert_with(|| number((index, step)));
            }
        }
        Self { numbers, ..suffixes }
    }
}
