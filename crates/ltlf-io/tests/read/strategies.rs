//! Random samples, the same on every run.

use ltlf_core::{Label, Sample};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Positive traces, then negative ones, with lengths around every boundary of the fast paths.
pub(crate) fn sample(names: impl Strategy<Value = Vec<String>>) -> impl Strategy<Value = Sample> {
    names.prop_flat_map(|names| {
        let length = prop_oneof![1..20usize, 60..70usize, 125..135usize];
        let width = names.len();
        let trace = length.prop_flat_map(move |length| vec(vec(any::<bool>(), width), length));
        (vec(trace, 1..5), 0..5usize).prop_map(move |(traces, positives)| {
            let mut sample = Sample::new(&names).unwrap();
            for (index, steps) in traces.iter().enumerate() {
                sample.push_steps(Label::from(index < positives), steps).unwrap();
            }
            sample
        })
    })
}

pub(crate) fn plain_names() -> impl Strategy<Value = Vec<String>> {
    (1..11usize).prop_map(|count| (0..count).map(|index| format!("a{index}")).collect())
}

/// Changes to a file: where, how many bytes go, and what comes instead.
pub(crate) fn edits(pieces: &'static [&'static str]) -> impl Strategy<Value = Vec<(usize, usize, Vec<u8>)>> {
    let piece =
        prop_oneof![9 => proptest::sample::select(pieces).prop_map(Vec::from), 1 => vec(any::<u8>(), 1..3)];
    vec((any::<usize>(), prop_oneof![9 => 0..3usize, 1 => 0..80usize], piece), 1..4)
}

pub(crate) fn edited(mut file: Vec<u8>, edits: &[(usize, usize, Vec<u8>)]) -> Vec<u8> {
    for (at, removed, inserted) in edits {
        let at = at % (file.len() + 1);
        file.splice(at..file.len().min(at + removed), inserted.iter().copied());
    }
    file
}
