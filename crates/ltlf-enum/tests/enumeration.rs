//! Enumeration against a naive enumerator that prunes nothing.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use ltlf_core::unstable::Examples;
use ltlf_core::{Allowance, Formula, InstructionSet, OperatorSet, Sample};
use ltlf_enum::unstable::{Levels, VerdictVectors, Workers};
use ltlf_enum::{End, Enumerator};
use ltlf_testkit::{
    all_formulas, boundary_lengths, coin_traces, finite_or_infinite, formula, naive_minimum, operator_set,
    relabel, seeded, without_conflicts,
};
use proptest::prelude::*;

fn least_sizes<K: std::hash::Hash + Eq>(
    formulas: &[Formula],
    key: impl Fn(&Formula) -> K,
) -> HashMap<K, usize> {
    formulas.iter().rev().map(|formula| (key(formula), formula.size())).collect()
}

fn operators() -> impl Strategy<Value = OperatorSet> {
    prop_oneof![operator_set(), Just(OperatorSet::DEFAULT), Just(OperatorSet::SIMPLE)]
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn the_minimum_is_the_naive_one(sample in finite_or_infinite(2, 0..=8, 1..=6_usize), operators in operators()) {
        let minimum = Enumerator::new().with_operators(operators).with_max_size(5).minimum(&sample);
        prop_assert_eq!(minimum.formula().map(Formula::size), naive_minimum(&sample, operators, 0, 5));
    }

    #[test]
    fn the_minimum_within_an_allowance_is_the_naive_one(sample in finite_or_infinite(2, 0..=10, 1..=4_usize), operators in operators(), errors in 0..3_usize) {
        let enumerator = Enumerator::new().with_operators(operators).with_max_size(4).with_max_errors(Allowance::Traces(errors));
        prop_assert_eq!(enumerator.minimum(&sample).formula().map(Formula::size), naive_minimum(&sample, operators, errors, 4));
    }

    #[test]
    fn the_collapse_has_the_sets_of_the_bank(sample in finite_or_infinite(2, 1..=40, 1..=70_usize), operators in operators()) {
        let (sample, enumerator) = (without_conflicts(&sample), Enumerator::new().with_operators(operators).with_max_size(5));
        let (collapse, bank) = (enumerator.collapse(&sample), enumerator.bank(&sample));
        let formulas: Vec<Formula> = collapse.instance().items().iter().map(|item| collapse.formula(&boolset::Expr::item(item))).collect();
        let stored: Vec<Formula> = bank.collapse().map(|entry| entry.formula()).collect();
        let verdicts = |formula: &Formula| formula.verdicts(&sample).unwrap();
        prop_assert_eq!(formulas.len(), stored.len());
        prop_assert_eq!(least_sizes(&formulas, verdicts), least_sizes(&stored, verdicts));
    }

    #[test]
    fn the_bank_has_each_behaviour_once(sample in finite_or_infinite(2, 1..=5, boundary_lengths()), operators in operator_set()) {
        let formulas = all_formulas(sample.propositions(), operators, 4).concat();
        let table = |formula: &Formula| (0..sample.len()).map(|index| formula.sequence(&sample, index).unwrap()).collect::<Vec<_>>();
        let verdicts = |formula: &Formula| formula.verdicts(&sample).unwrap();
        let bank = Enumerator::new().with_operators(operators).with_max_size(4).bank(&sample);
        let stored: Vec<Formula> = bank.entries().map(|entry| entry.formula()).collect();
        prop_assert_eq!(least_sizes(&stored, table).len(), stored.len());
        prop_assert_eq!(least_sizes(&stored, table), least_sizes(&formulas, table));
        let collapsed: Vec<Formula> = bank.collapse().map(|entry| entry.formula()).collect();
        prop_assert_eq!(least_sizes(&collapsed, verdicts).len(), collapsed.len());
        prop_assert_eq!(least_sizes(&collapsed, verdicts), least_sizes(&formulas, verdicts));
    }

    #[test]
    fn collapsing_past_the_levels_misses_nothing(sample in prop_oneof![finite_or_infinite(2, 1..=70, 1..=70_usize), finite_or_infinite(2, 20..=70, 2..=6_usize), finite_or_infinite(2, 20..=70, 1..=4_usize)], operators in operators()) {
        let (examples, _) = Examples::of(&sample, [1, 1], InstructionSet::best());
        let collapse = |stored: usize| {
            let mut levels = Levels::of(&examples, &[0, 1], operators);
            (1..stored).for_each(|_| levels.grow(usize::MAX, &|| false).unwrap());
            let collapse = VerdictVectors::new(&levels, 5, usize::MAX, &Workers::new(1), &|| false);
            let mut rows = Vec::new();
            for (&formula, &size) in collapse.formulas.iter().zip(&collapse.sizes) {
                let term = VerdictVectors::term(formula, &levels);
                assert_eq!(term.len(), size as usize);
                examples.layout.push_verdicts(&examples.table(&term), &mut rows);
            }
            assert_eq!(rows, collapse.words);
            rows.chunks(examples.layout.verdict_words().max(1)).map(<[u64]>::to_vec).zip(collapse.sizes).collect::<HashMap<_, _>>()
        };
        prop_assert_eq!(collapse(3), collapse(5));
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// The bank is checked against the naive enumerator above, and reaches further than it.
    #[test]
    fn the_minimum_is_the_banks(sample in finite_or_infinite(2, 6..=16, 1..=9_usize), operators in operators()) {
        let sample = without_conflicts(&sample);
        let enumerator = Enumerator::new().with_operators(operators).with_max_size(6);
        let labels: Vec<bool> = sample.labels().iter().map(|&label| label == true.into()).collect();
        let bank = enumerator.bank(&sample);
        let smallest = bank.collapse().find(|entry| entry.table().verdicts() == labels);
        prop_assert_eq!(enumerator.minimum(&sample).formula().map(Formula::size), smallest.map(|entry| entry.size()));
    }

    #[test]
    fn no_bound_passes_a_planted_formula(traces in finite_or_infinite(3, 30..=120, boundary_lengths()), planted in formula(3, 7)) {
        prop_assume!(planted.size() <= 8);
        let sample = relabel(&traces, &planted);
        let minimum = Enumerator::new().with_operators(planted.operators()).with_max_size(planted.size()).minimum(&sample);
        prop_assert_eq!(minimum.formula().unwrap().confusion(&sample).unwrap().errors(), 0);
    }
}

#[test]
fn every_pair_of_nested_operators_is_found_at_its_size() {
    // Each pair sits at the root of a formula too large for the levels, where the pruning rules apply.
    let traces = ltlf_testkit::sample_of(
        &ltlf_testkit::NAMES,
        (1..=6)
            .flat_map(|len| coin_traces(3, 40, len, len as u64).traces().to_vec())
            .map(|trace| (true, trace)),
    );
    let [a, b, hole] = ["a", "b", "c U X[!] a"].map(|text| text.parse::<Formula>().unwrap());
    let wrap = |operator: ltlf_core::Operator, inner: &Formula, sibling: &Formula| {
        Formula::apply(operator, [inner.clone(), sibling.clone()].into_iter().take(operator.arity())).unwrap()
    };
    let operators = || OperatorSet::ALL.iter().filter(|operator| operator.arity() > 0);
    for (outer, inner) in operators().flat_map(|outer| operators().map(move |inner| (outer, inner))) {
        let planted = wrap(outer, &wrap(inner, &hole, &b), &a);
        for set in [OperatorSet::ALL, planted.operators()] {
            let minimum = Enumerator::new()
                .with_operators(set)
                .with_max_size(planted.size())
                .minimum(&relabel(&traces, &planted));
            assert_eq!(minimum.end(), End::Found, "{planted} with {set}");
        }
    }
}

#[test]
fn limits_end_an_enumeration_with_their_reason() {
    let sample = relabel(&coin_traces(3, 200, 30, 1), &"F(a & X(b & X(c & X(a & X !b))))".parse().unwrap());
    let minimum = Enumerator::new().with_max_size(4).minimum(&sample);
    assert_eq!((minimum.end(), minimum.lower_bound()), (End::MaxSize, 5));
    for (enumerator, end) in [
        (Enumerator::new().with_memory_limit(100_000), End::Memory),
        (Enumerator::new().with_timeout(Duration::ZERO), End::Timeout),
        (Enumerator::new().with_cancel_flag(Arc::new(true.into())), End::Cancelled),
    ] {
        assert_eq!(enumerator.bank(&sample).end(), end);
        assert_eq!(enumerator.minimum(&sample).end(), end);
        assert_eq!(enumerator.collapse(&sample).end(), end);
    }
    let stop_at_3 = |bound| {
        if bound == 3 { std::ops::ControlFlow::Break(()) } else { std::ops::ControlFlow::Continue(()) }
    };
    let stopped = Enumerator::new().minimum_with(&sample, stop_at_3);
    assert_eq!((stopped.end().to_string().as_str(), stopped.lower_bound()), ("cancelled", 3));
}

#[test]
fn the_tables_of_many_propositions_count_against_the_memory_limit() {
    let traces =
        |first: usize| (first..4000).step_by(2).map(|event| [format!("e{event}"), format!("e{}", event / 2)]);
    let sample = Sample::from_events(traces(0), traces(1)).unwrap();
    let enumerator = Enumerator::new().with_max_size(1).with_memory_limit(2 << 20);
    assert_eq!(
        (enumerator.bank(&sample).end(), enumerator.collapse(&sample).end()),
        (End::Memory, End::Memory)
    );
}

#[test]
fn too_few_operators_are_seen_to_run_out() {
    let sample = Sample::from_events([["a", "a", "b"]], [["a", "b", "b"]]).unwrap();
    let enumerator = Enumerator::new().with_operators("F G &".parse().unwrap());
    assert_eq!(enumerator.minimum(&sample).end(), End::Exhausted);
    assert_eq!(enumerator.bank(&sample).end(), End::Exhausted);
}

#[test]
fn too_little_memory_ends_the_search_and_never_raises_the_bound() {
    for planted in ["(a U X b) <-> (c R F a)", "(a & X b) | (c & X a)", "G(a -> X(b U c))"] {
        let sample = relabel(&coin_traces(3, 120, 6, 1), &planted.parse().unwrap());
        let size = Enumerator::new().minimum(&sample).lower_bound();
        let limited = (9..22).map(|bits| Enumerator::new().with_memory_limit(1 << bits).minimum(&sample));
        let bounds: Vec<_> =
            limited.map(|minimum| (minimum.lower_bound(), minimum.end() == End::Memory)).collect();
        assert!(
            bounds.iter().all(|&(bound, is_short)| bound == size || is_short && bound < size),
            "{bounds:?}"
        );
        // The levels that fit decide every size up to two more than twice theirs.
        for (bits, &(bound, _)) in (9..).zip(&bounds) {
            let stored = Enumerator::new().with_memory_limit(1 << bits).bank(&sample).max_size();
            assert!(bound >= size.min(2 * stored + 3), "{bounds:?} {stored}");
        }
        assert!(bounds[0].1 && !bounds[bounds.len() - 1].1, "{bounds:?}");
    }
}

#[test]
fn the_collapse_is_the_same_on_any_number_of_threads() {
    let sample = relabel(&coin_traces(3, 70, 12, 1), &"a U X b".parse().unwrap());
    for memory in [2 << 20, 2 << 30] {
        let enumerator = Enumerator::new().with_max_size(7).with_memory_limit(memory);
        let [one, three] = [1, 3].map(|threads| enumerator.clone().with_threads(threads).collapse(&sample));
        assert_eq!((one.end() == End::Memory, one.work()), (memory == 2 << 20, three.work()));
        assert!(one.instance().items() == three.instance().items());
    }
}
