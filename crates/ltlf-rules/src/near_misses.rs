//! Near misses: traces of the log after one random edit. They stand in for negative traces.

use ltlf_core::unstable::hash_words;
use ltlf_core::{Label, Sample, Trace};

use crate::log;

/// More tell rarer rules from implied ones, and take longer.
const MOST: usize = 10_000;
/// The same, in steps, for long traces.
const MOST_STEPS: usize = 2_000_000;
/// However long the traces are.
const FEWEST: usize = 32;

/// The near misses of `sample`, and the index of the trace that each was made from.
pub(crate) fn near_misses(sample: &Sample, is_event_log: bool) -> (Sample, Vec<usize>) {
    let count: usize = (MOST_STEPS / log::mean_length(sample)).clamp(FEWEST, MOST);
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
        let mut steps: Vec<Vec<usize>> = log::steps(origin);
        let (step, gap) = (below(steps.len()), below(steps.len() + 1));
        let proposition: Option<usize> = alphabet.get(below(alphabet.len())).copied();
        // Signals go wrong mostly by a flipped value, so that is half of their edits.
        match below(if is_event_log { 5 } else { 10 }) {
            0 if steps.len() > 1 => drop(steps.remove(step)),
            1 if step > 0 => steps.swap(step - 1, step),
            2 => steps.insert(gap, steps[step].clone()),
            3 => {
                let run = step.min(gap)..gap.max(step + 1);
                steps.splice(run.end..run.end, steps[run].to_vec());
            }
            _ if is_event_log => steps.insert(gap, proposition.into_iter().collect()),
            _ if let Some(place) = steps[step].iter().position(|&on| Some(on) == proposition) => {
                steps[step].remove(place);
            }
            _ => steps[step].extend(proposition),
        }
        let occurrences =
            steps.iter().enumerate().flat_map(|(step, on)| on.iter().map(move |&index| (step, index)));
        let miss = Trace::from_occurrences(steps.len(), occurrences);
        let Some(start) = origin.loop_start() else { return (Label::Positive, miss) };
        // An edit before the loop moves the loop's start.
        let start: usize = if step < start { start + steps.len() - origin.len() } else { start };
        (Label::Positive, miss.with_loop(start.min(steps.len() - 1)))
    };
    (log::sample_like(sample, origins.iter().map(edit)), origins)
}
