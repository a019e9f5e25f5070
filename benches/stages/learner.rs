//! A fixed amount of the default search on each instruction set, and reading a task.

use bolt::io::{Reader, Writer};
use bolt::{Effort, InstructionSet, Learner};
use criterion::Criterion;

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("learner");
    group.sample_size(10);
    let sample = crate::subword(32, 100);
    for set in InstructionSet::available() {
        let learner = Learner::new().with_effort(Effort::Low).with_threads(1).with_instruction_set(set);
        group.bench_function(format!("low effort/{set}"), |bencher| bencher.iter(|| learner.learn(&sample)));
    }
    let mut json = Vec::new();
    Writer::json().write(&sample, &mut json).expect("the sample is labelled");
    group.bench_function("read JSON", |bencher| bencher.iter(|| Reader::new().read_bytes(&json)));
}
