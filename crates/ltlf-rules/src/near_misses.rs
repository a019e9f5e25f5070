//! Near misses: traces of the log after one random edit. They stand in for negative traces.

use std::ops::Range;

use ltlf_core::unstable::hash_words;
use ltlf_core::{Label, Sample, Trace};

use crate::limit::{Limit, Phase};
use crate::log;
use crate::space::Space;

/// Traces longer than this on average get fewer near misses, to save time.
const LONG_TRACE: usize = 200;
/// However long the traces are.
const FEWEST: usize = 32;

/// Up to `most` near misses of `sample`, and the index of the trace that each was made from.
pub(crate) fn near_misses(sample: &Sample, most: usize, space: &Space<'_>) -> (Sample, Vec<usize>) {
    let (is_event_log, limit): (bool, &Limit) = (space.is_event_log, space.limit);
    let count: usize = (most * LONG_TRACE / log::mean_length(sample)).clamp(FEWEST, most);
    let mut draws: u64 = 0;
    let mut below = |bound: usize| {
        draws += 1;
        ((u128::from(hash_words([draws, 0])) * bound as u128) >> 64) as usize
    };
    let frequencies: Vec<usize> = log::frequencies(sample, Label::Positive);
    let alphabet: Vec<usize> =
        (0..frequencies.len()).filter(|&index| !is_event_log || frequencies[index] > 0).collect();
    let origins: Vec<usize> = (0..count).map(|_| below(sample.len())).collect();
    let edit = |&origin: &usize| {
        let origin: &Trace = &sample.traces()[origin];
        let (step, gap) = (below(origin.len()), below(origin.len() + 1));
        let proposition: Option<usize> = alphabet.get(below(alphabet.len())).copied();
        // Signals go wrong mostly by a flipped value, so that is half of their edits.
        let (cut, steps): (Range<usize>, Trace) = match below(if is_event_log { 5 } else { 10 }) {
            0 if origin.len() > 1 => (step..step + 1, Trace::new(0)),
            1 if step > 0 => {
                let swapped = stretch(origin, step - 1..step + 1).map(|(at, on)| (1 - at, on));
                (step - 1..step + 1, Trace::from_occurrences(2, swapped))
            }
            2 => (gap..gap, Trace::from_occurrences(1, stretch(origin, step..step + 1))),
            3 => {
                let run: Range<usize> = step.min(gap)..gap.max(step + 1);
                (run.end..run.end, Trace::from_occurrences(run.len(), stretch(origin, run)))
            }
            _ if is_event_log => (gap..gap, Trace::from_events(proposition.as_slice())),
            // A flip could give two events at once, or a value that no number has. So a step of the log lends its
            // event, or its attributes.
            edit if let Some(is_event) = &space.is_event => {
                let lender: &Trace = &sample.traces()[below(sample.len())];
                let lent = lender.step(below(lender.len()));
                let (cut, on): (Range<usize>, Vec<usize>) = match edit % 2 {
                    0 => (gap..gap, lent.collect()),
                    _ => {
                        let event = origin.step(step).filter(|&on| is_event[on]);
                        (step..step + 1, event.chain(lent.filter(|&on| !is_event[on])).collect())
                    }
                };
                (cut, Trace::from_occurrences(1, on.into_iter().map(|on| (0, on))))
            }
            _ => {
                let others = origin.step(step).filter(|&on| Some(on) != proposition);
                let flipped = others.chain(proposition.filter(|&on| !origin.holds(step, on)));
                (step..step + 1, Trace::from_occurrences(1, flipped.map(|on| (0, on))))
            }
        };
        (Label::Positive, splice(origin, cut, &steps))
    };
    (log::sample_like(sample, limit.cut(Phase::Proposing, &origins).map(edit)), origins)
}

/// Each `(step, proposition)` that holds within `steps` of `trace`, counting from the first of them.
fn stretch(trace: &Trace, steps: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    let first: usize = steps.start;
    log::occurrences(trace)
        .filter(move |(step, _)| steps.contains(step))
        .map(move |(step, on)| (step - first, on))
}

/// `origin` with `steps` in the place of those in `cut`. An edit before a loop moves the loop's start.
fn splice(origin: &Trace, cut: Range<usize>, steps: &Trace) -> Trace {
    let moved = |step: usize| if step < cut.end { step } else { step + steps.len() - cut.len() };
    let kept = log::occurrences(origin).filter(|(step, _)| !cut.contains(step));
    let new = log::occurrences(steps).map(|(step, on)| (cut.start + step, on));
    let len: usize = moved(origin.len());
    let miss = Trace::from_occurrences(len, kept.map(|(step, on)| (moved(step), on)).chain(new));
    origin.loop_start().into_iter().fold(miss, |miss, start| miss.with_loop(moved(start).min(len - 1)))
}

#[test]
fn an_edit_changes_the_prefix_or_the_loop_and_only_a_swap_changes_both() {
    let mut sample = Sample::new(["a", "b", "c", "d", "e", "f"]).unwrap();
    sample.push(Label::Positive, Trace::from_events(&[0, 1, 2, 3, 4, 5]).with_loop(3)).unwrap();
    for miss in
        near_misses(&sample, 1000, &Space::new(&crate::Miner::new(), &sample, &Limit::new(None, None)))
            .0
            .traces()
    {
        let events: Vec<usize> = (0..miss.len()).flat_map(|step| miss.step(step)).collect();
        let (prefix, cycle) = events.split_at(miss.loop_start().unwrap());
        assert!(
            prefix == [0, 1, 2] || cycle == [3, 4, 5] || events == [0, 1, 3, 2, 4, 5],
            "{prefix:?} {cycle:?}"
        );
    }
}
