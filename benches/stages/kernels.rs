//! One operator on one table, for each instruction set and width of lane.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use ltlf_core::unstable::{Examples, Symbol};
use ltlf_core::{InstructionSet, Operator};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("kernels");
    for length in [16, 64, 128] {
        let sample = crate::subword(length, 100);
        group.throughput(Throughput::Elements((sample.len() * length) as u64));
        for set in InstructionSet::available() {
            let (examples, _) = Examples::of(&sample, [1, 1], set);
            let [a, b, mut out] = [0, 1, 2].map(|index| examples.table(&[Symbol::Proposition(index)]));
            for operator in [Operator::StrongNext, Operator::Until] {
                group.bench_function(format!("{operator:?}/{length}/{set}"), |bencher| {
                    bencher.iter(|| examples.layout.apply(operator, black_box(&a), black_box(&b), &mut out));
                });
            }
            group.bench_function(format!("errors/{length}/{set}"), |bencher| {
                bencher.iter(|| examples.layout.cost(black_box(&a), &examples.costs));
            });
        }
    }
}
