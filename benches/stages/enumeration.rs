//! Filling a bank, collapsing to verdict vectors, and proving a lower bound.

use criterion::Criterion;
use ltlf_enum::Enumerator;

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("enumeration");
    group.sample_size(20);
    let sample = crate::subword(16, 100);
    let up_to = |size| Enumerator::new().with_threads(1).with_max_size(size);
    group.bench_function("bank to size 6", |bencher| bencher.iter(|| up_to(6).bank(&sample)));
    group.bench_function("collapse to size 8", |bencher| bencher.iter(|| up_to(8).collapse(&sample)));
    group.bench_function("no formula to size 9", |bencher| bencher.iter(|| up_to(9).minimum(&sample)));
}
