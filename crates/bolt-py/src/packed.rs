//! A sample in the plain values that a pickle holds. Later releases must go on reading them.

use bolt::{Label, Sample, Trace};
use pyo3::prelude::*;

use crate::exception::value_error;

/// The id, whether it is positive, the length, the start of the loop, and each step with a proposition that holds
/// there, as two little-endian words of 32 bits.
pub(crate) type PackedTrace = (Option<String>, Option<bool>, usize, Option<usize>, Vec<u8>);

pub(crate) fn pack((label, trace): (Label, &Trace)) -> PackedTrace {
    let holding = (0..trace.len()).flat_map(|step| trace.step(step).flat_map(move |name| [step, name]));
    let words: Vec<u8> = holding.flat_map(|index| (index as u32).to_le_bytes()).collect();
    let is_positive: Option<bool> = (label != Label::Unlabelled).then_some(label == Label::Positive);
    (trace.id().map(str::to_owned), is_positive, trace.len(), trace.loop_start(), words)
}

pub(crate) fn unpack(propositions: &[String], traces: Vec<PackedTrace>) -> PyResult<Sample> {
    let mut sample: Sample = Sample::new(propositions).map_err(value_error)?;
    for (id, is_positive, length, loop_start, words) in traces {
        let pairs = words.as_chunks::<4>().0.as_chunks::<2>().0.iter();
        let holding = pairs.map(|pair| pair.map(|word| u32::from_le_bytes(word) as usize).into());
        let is_outside = |(step, name): (usize, usize)| step >= length || name >= propositions.len();
        if loop_start.unwrap_or(0) >= length || holding.clone().any(is_outside) {
            return Err(value_error("the pickle of this sample is damaged"));
        }
        let trace: Trace = id.into_iter().fold(Trace::from_occurrences(length, holding), Trace::with_id);
        let label: Label = is_positive.map_or(Label::Unlabelled, Label::from);
        sample.push(label, loop_start.into_iter().fold(trace, Trace::with_loop)).map_err(value_error)?;
    }
    Ok(sample)
}
