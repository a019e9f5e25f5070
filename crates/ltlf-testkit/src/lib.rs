//! Random formulas and samples, and a naive enumerator, for the workspace's tests.
#![allow(clippy::missing_panics_doc, reason = "a panic here is a failed test")]

use std::ops::RangeInclusive;

use ltlf_core::{Formula, Label, Operator, OperatorSet, Sample, Trace};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// The names of the propositions in random samples and formulas.
pub const NAMES: [&str; 3] = ["a", "b", "c"];

/// Settings for `cases` runs that are the same each time.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Lengths around each lane width and word boundary.
pub fn boundary_lengths() -> impl Strategy<Value = usize> + Clone {
    (select(vec![2, 8, 16, 24, 32, 48, 64, 128, 192]), 0..3_usize)
        .prop_map(|(near, offset)| near + offset - 1)
}

/// A trace over `propositions` propositions. Some columns are nearly constant, so that carries run far.
pub fn trace(propositions: usize, lengths: impl Strategy<Value = usize>) -> impl Strategy<Value = Trace> {
    let densities = prop::collection::vec(select(vec![2_u8, 128, 128, 254]), propositions);
    let dice = lengths.prop_flat_map(move |len| prop::collection::vec(any::<u8>(), len * propositions));
    (densities, dice).prop_map(move |(densities, dice)| {
        let holding = (0..dice.len()).filter(|cell| dice[*cell] < densities[cell % propositions]);
        Trace::from_occurrences(
            dice.len() / propositions,
            holding.map(|cell| (cell / propositions, cell % propositions)),
        )
    })
}

/// A sample with random labels, in which a trace may be in both classes.
pub fn sample(
    propositions: usize,
    traces: RangeInclusive<usize>,
    lengths: impl Strategy<Value = usize>,
) -> impl Strategy<Value = Sample> {
    prop::collection::vec((any::<bool>(), trace(propositions, lengths)), traces)
        .prop_map(move |traces| sample_of(&NAMES[..propositions], traces))
}

/// As [`sample`], of lassos.
pub fn lassos(
    propositions: usize,
    traces: RangeInclusive<usize>,
    lengths: impl Strategy<Value = usize>,
) -> impl Strategy<Value = Sample> {
    let lasso = (trace(propositions, lengths), any::<prop::sample::Index>()).prop_map(|(trace, start)| {
        let start = start.index(trace.len());
        trace.with_loop(start)
    });
    prop::collection::vec((any::<bool>(), lasso), traces)
        .prop_map(move |traces| sample_of(&NAMES[..propositions], traces))
}

/// A [`sample`] or [`lassos`].
pub fn finite_or_infinite(
    propositions: usize,
    traces: RangeInclusive<usize>,
    lengths: impl Strategy<Value = usize> + Clone,
) -> impl Strategy<Value = Sample> {
    prop_oneof![sample(propositions, traces.clone(), lengths.clone()), lassos(propositions, traces, lengths)]
}

/// The sample of these traces, each with whether it is positive.
pub fn sample_of(names: &[impl AsRef<str>], traces: impl IntoIterator<Item = (bool, Trace)>) -> Sample {
    let mut sample = Sample::new(names).unwrap();
    for (positive, trace) in traces {
        sample.push(Label::from(positive), trace).unwrap();
    }
    sample
}

/// `sample` with each trace labelled by `formula`.
pub fn relabel(sample: &Sample, formula: &Formula) -> Sample {
    let verdicts = formula.verdicts(sample).unwrap();
    sample_of(sample.propositions(), verdicts.into_iter().zip(sample.traces().iter().cloned()))
}

/// `sample` with a loop in each trace, whose start depends on its steps alone.
pub fn with_loops(sample: &Sample) -> Sample {
    let looped = |trace: &Trace| {
        trace
            .clone()
            .with_loop((0..trace.len()).filter(|&step| trace.holds(step, 0)).sum::<usize>() % trace.len())
    };
    sample_of(
        sample.propositions(),
        sample.iter().map(|(label, trace)| (label == Label::Positive, looped(trace))),
    )
}

/// `sample` less the negative copies of positive traces.
pub fn without_conflicts(sample: &Sample) -> Sample {
    let dropped: Vec<usize> =
        sample.conflicts().iter().flat_map(|conflict| conflict.negative().to_vec()).collect();
    sample.select((0..sample.len()).filter(|index| !dropped.contains(index)))
}

/// `count` traces of fair coins, all positive, from `seed`.
pub fn coin_traces(propositions: usize, count: usize, len: usize, mut seed: u64) -> Sample {
    let mut coin = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        seed >> 63 == 1
    };
    let cells = || (0..len).flat_map(|step| (0..propositions).map(move |proposition| (step, proposition)));
    let traces = (0..count).map(|_| (true, Trace::from_occurrences(len, cells().filter(|_| coin()))));
    sample_of(&NAMES[..propositions], traces)
}

/// `count` [`coin_traces`] over three propositions, labelled by the formula `rule`.
pub fn planted(rule: &str, count: usize, len: usize) -> Sample {
    relabel(&coin_traces(3, count, len, 1), &rule.parse().unwrap())
}

/// `sample` with one label in `period` flipped.
pub fn flipped(sample: &Sample, period: usize) -> Sample {
    let flip = |(index, (label, trace)): (usize, (Label, &Trace))| {
        ((label == Label::Positive) != (index % period == 0), trace.clone())
    };
    sample_of(sample.propositions(), sample.iter().enumerate().map(flip))
}

/// Any subset of the operators.
pub fn operator_set() -> impl Strategy<Value = OperatorSet> {
    let all: Vec<Operator> = OperatorSet::ALL.iter().collect();
    prop::sample::subsequence(all, 0..=16).prop_map(OperatorSet::from_iter)
}

/// A formula over all the operators, with these names and at most about `size` nodes.
pub fn formula_over(
    names: impl Strategy<Value = String> + 'static,
    size: u32,
) -> impl Strategy<Value = Formula> {
    let leaf = prop_oneof![8 => names.prop_map(Formula::proposition), 1 => any::<bool>().prop_map(Formula::constant)];
    leaf.prop_recursive(6, size, 2, |inner| {
        let operators: Vec<Operator> =
            OperatorSet::ALL.iter().filter(|operator| operator.arity() > 0).collect();
        (select(operators), inner.clone(), inner).prop_map(|(operator, a, b)| {
            Formula::apply(operator, [a, b].into_iter().take(operator.arity())).unwrap()
        })
    })
}

/// A formula over the first `propositions` of [`NAMES`].
pub fn formula(propositions: usize, size: u32) -> impl Strategy<Value = Formula> {
    formula_over(select(&NAMES[..propositions]).prop_map(String::from), size)
}

/// Every formula of each size from 0 to `largest`, with nothing pruned.
pub fn all_formulas(names: &[String], operators: OperatorSet, largest: usize) -> Vec<Vec<Formula>> {
    let constants = operators.of_arity(0).map(|constant| Formula::apply(constant, []).unwrap());
    let mut levels = vec![Vec::new(), names.iter().map(Formula::proposition).chain(constants).collect()];
    for size in 2..=largest {
        let mut level = Vec::new();
        for operator in operators.of_arity(1) {
            level.extend(levels[size - 1].iter().map(|a| Formula::apply(operator, [a.clone()]).unwrap()));
        }
        for (operator, left) in
            operators.of_arity(2).flat_map(|operator| (1..size - 1).map(move |left| (operator, left)))
        {
            for a in &levels[left] {
                let rights = levels[size - 1 - left].iter();
                level.extend(rights.map(|b| Formula::apply(operator, [a.clone(), b.clone()]).unwrap()));
            }
        }
        levels.push(level);
    }
    levels
}

/// The least size, up to `largest`, of a formula with at most `errors` errors on `sample`.
pub fn naive_minimum(
    sample: &Sample,
    operators: OperatorSet,
    errors: usize,
    largest: usize,
) -> Option<usize> {
    let fits = |formula: &Formula| formula.confusion(sample).unwrap().errors() <= errors;
    all_formulas(sample.propositions(), operators, largest).iter().position(|level| level.iter().any(fits))
}

/// One positive trace, and `negatives` copies of it that each have another bit flipped.
pub fn hamming(propositions: usize, len: usize, negatives: usize) -> Sample {
    let positive = coin_traces(propositions, 1, len, 7).traces()[0].clone();
    let cells = len * propositions;
    let flipped = |flip: usize| {
        let holds =
            |&cell: &usize| positive.holds(cell / propositions, cell % propositions) != (cell == flip);
        Trace::from_occurrences(
            len,
            (0..cells).filter(holds).map(|cell| (cell / propositions, cell % propositions)),
        )
    };
    let neighbours: Vec<_> =
        (0..negatives).map(|index| (false, flipped(index * cells / negatives))).collect();
    sample_of(&NAMES[..propositions], neighbours.into_iter().chain([(true, positive)]))
}
