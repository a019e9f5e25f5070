//! Ways to look at a sample: its steps as lists, its classes, and parts of it.

use ltlf_automata::Alphabet;
use ltlf_core::unstable::{Condition, hash_words};
use ltlf_core::{Label, Sample, Trace};

use crate::limit::{Limit, Phase};

/// The class of a trace with `label`. Unlabelled traces get this far only if none is negative.
pub(crate) fn class(label: Label) -> Label {
    Label::from(label != Label::Negative)
}

/// Each `(step, proposition)` that holds in `trace`, by proposition.
pub(crate) fn occurrences(trace: &Trace) -> impl Iterator<Item = (usize, usize)> {
    trace.columns().flat_map(|(proposition, column)| {
        column.iter().enumerate().flat_map(move |(word, &bits)| {
            let rests = std::iter::successors(Some(bits), |&rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| (64 * word + 63 - rest.trailing_zeros() as usize, proposition))
        })
    })
}

/// Whether exactly one proposition holds at each step of each trace that there is time for.
pub(crate) fn is_event_log(sample: &Sample, limit: &Limit) -> bool {
    limit.cut(Phase::Proposing, sample.traces()).all(|trace| {
        let mut counts: Vec<usize> = vec![0; trace.len()];
        occurrences(trace).for_each(|(step, _)| counts[step] += 1);
        counts.iter().all(|&count| count == 1)
    })
}

/// If each step has one event and some propositions compare its attributes, whether each proposition is an event.
pub(crate) fn events_among_attributes(sample: &Sample) -> Option<Vec<bool>> {
    let names: &[String] = sample.propositions();
    names.iter().find(|name| Condition::readings(name).next().is_some())?;
    let alphabet: Alphabet = Alphabet::of(sample).ok().filter(Alphabet::is_events)?;
    Some(names.iter().map(|name| alphabet.is_event(name)).collect())
}

/// For each proposition, the number of traces with `label` in which it holds somewhere.
pub(crate) fn frequencies(sample: &Sample, label: Label) -> Vec<usize> {
    let mut counts: Vec<usize> = vec![0; sample.propositions().len()];
    for (_, trace) in sample.iter().filter(|&(other, _)| class(other) == label) {
        trace.columns().for_each(|(proposition, _)| counts[proposition] += 1);
    }
    counts
}

/// The propositions that hold somewhere in `sample`.
pub(crate) fn names_seen(sample: &Sample) -> Vec<String> {
    let counts: [Vec<usize>; 2] = [Label::Positive, Label::Negative].map(|label| frequencies(sample, label));
    let seen = (0..sample.propositions().len()).filter(|&index| counts[0][index] + counts[1][index] > 0);
    seen.map(|index| sample.propositions()[index].clone()).collect()
}

/// The indices of the traces of `sample` that are not among the ascending `indices`.
pub(crate) fn others(sample: &Sample, indices: &[usize]) -> impl Iterator<Item = usize> {
    (0..sample.len()).filter(|index| indices.binary_search(index).is_err())
}

/// A sample with the propositions of `like`, and these traces.
pub(crate) fn sample_like(like: &Sample, traces: impl IntoIterator<Item = (Label, Trace)>) -> Sample {
    let mut sample: Sample = like.select([]);
    for (label, trace) in traces {
        sample.push(label, trace).expect("the traces have steps, over the same propositions");
    }
    sample
}

/// Up to `most` traces of each class, drawn at random, and fewer if they are long.
pub(crate) fn draw(sample: &Sample, most: usize) -> Sample {
    /// Traces longer than this on average count as several.
    const USUAL_LENGTH: usize = 128;
    let mut order: Vec<usize> = (0..sample.len()).collect();
    order.sort_by_cached_key(|&index| hash_words([index as u64, 0]));
    let some_of = |label: Label| {
        let members = order.iter().copied().filter(move |&index| class(sample.labels()[index]) == label);
        members.take(most).scan(0, |steps: &mut usize, index| {
            let has_room: bool = *steps < most * USUAL_LENGTH;
            *steps += sample.traces()[index].len();
            has_room.then_some(index)
        })
    };
    sample.select(some_of(Label::Positive).chain(some_of(Label::Negative)))
}

/// The mean number of steps of a trace, rounded up.
pub(crate) fn mean_length(sample: &Sample) -> usize {
    sample.traces().iter().map(Trace::len).sum::<usize>().div_ceil(sample.len())
}
