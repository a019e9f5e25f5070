//! Criterion benchmarks of each stage, on generated tasks.

mod cover;
mod enumeration;
mod kernels;
mod learner;

use bolt::Sample;
use bolt::generate::{Family, Parameter, TaskSpec};

/// A subword task over three propositions, too hard for enumeration, with `traces` in each class.
fn subword(length: usize, traces: usize) -> Sample {
    let spec = TaskSpec::new(Family::Subword)
        .with(Parameter::Length, length)
        .with(Parameter::Propositions, 3)
        .with(Parameter::Size, 6)
        .with(Parameter::Positives, traces)
        .with(Parameter::Negatives, traces);
    spec.generate().expect("the parameters are valid").into_sample()
}

criterion::criterion_group!(stages, kernels::bench, enumeration::bench, cover::bench, learner::bench);
criterion::criterion_main!(stages);
