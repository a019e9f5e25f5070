//! Boolean Set Cover on the verdict vectors of a bank.

use bolt::Label;
use boolset::{BeamSearch, Cover, DivConq, Domination, Greedy, Instance};
use criterion::{BatchSize, Criterion};
use ltlf_enum::Enumerator;

pub fn bench(criterion: &mut Criterion) {
    let sample = crate::subword(16, 50);
    let mut instance = Instance::new(sample.labels().iter().map(|&label| label == Label::Positive));
    for entry in Enumerator::new().with_max_size(7).bank(&sample).collapse() {
        let verdicts = entry.table().verdicts();
        let accepted = (0..verdicts.len()).filter(|&trace| verdicts[trace]);
        instance.push((), entry.size() as u32, accepted).expect("each trace is an element");
    }

    let mut group = criterion.benchmark_group("cover");
    group.sample_size(20);
    group.bench_function("domination", |bencher| {
        let reduce = |instance: &mut Instance<()>| instance.remove_dominated(Domination::Top(10));
        bencher.iter_batched_ref(|| instance.clone(), reduce, BatchSize::LargeInput);
    });
    let beam = Cover::new().with_solver(DivConq::new(BeamSearch::new()));
    group.bench_function("beam", |bencher| bencher.iter(|| beam.solve(&instance)));
    let greedy = Cover::new().with_solver(Greedy::new());
    group.bench_function("greedy", |bencher| bencher.iter(|| greedy.solve(&instance)));
}
