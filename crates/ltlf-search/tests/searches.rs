//! Each search alone, on the kind of sample that it is for.

use std::sync::Arc;
use std::time::Duration;

use ltlf_core::{Allowance, Formula, Operator, OperatorSet, Trace};
use ltlf_search::Search;
use ltlf_testkit::{
    boundary_lengths, coin_traces, flipped, hamming, operator_set, planted, sample, seeded, without_conflicts,
};
use proptest::prelude::*;

fn uses_only(formula: &Formula, operators: OperatorSet) -> bool {
    formula.operators().iter().all(|operator| operators.contains(operator))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_separator_answers_whenever_its_operators_can(
        sample in prop_oneof![sample(2, 0..=30, 1..=5_usize), sample(1, 0..=20, boundary_lengths())],
        operators in operator_set(),
    ) {
        let (sample, operators) = (without_conflicts(&sample), operators.with(Operator::Not));
        match Search::new().with_operators(operators).separator(&sample) {
            Some(formula) => prop_assert!(uses_only(&formula, operators) && formula.confusion(&sample).unwrap().errors() == 0),
            None => {
                let has = |any: &str| any.parse::<OperatorSet>().unwrap().iter().any(|operator| operators.contains(operator));
                prop_assert!(!has("& | ->") || !has("X X[!]"));
            }
        }
    }
}

#[test]
fn annealing_finds_a_formula_past_the_reach_of_enumeration() {
    let sample = planted("F(a & X[!](b & X[!] c)) & (b U X a)", 200, 12);
    assert!(Search::new().anneal(&sample).unwrap().size() <= 13);
}

#[test]
fn chains_find_a_subword_and_its_negation() {
    for text in [
        "F(a & X[!] F(b & X[!] F(b & X[!] F(c & X[!] F a))))",
        "G(a -> X G(b -> X G(b -> X G(c -> X G !a))))",
    ] {
        let (sample, size) = (planted(text, 200, 11), text.parse::<Formula>().unwrap().size());
        assert!(Search::new().chains(&sample).unwrap().size() <= size, "{text}");
    }
}

#[test]
fn invariants_and_shrinking_beat_the_separator_on_one_trace_against_its_neighbours() {
    let (sample, search) = (hamming(2, 24, 40), Search::new());
    let tree = search.separator(&sample).unwrap();
    assert!(search.shrink(&sample, &tree).unwrap().unwrap().size() < tree.size());
    assert!(2 * search.with_work(800_000_000).invariants(&sample).unwrap().size() < tree.size());
}

#[test]
fn invariants_reject_the_few_traces_that_slip_through_among_thousands() {
    // One trace, against all that differ from it in two places.
    let positive = coin_traces(2, 1, 40, 3).traces()[0].clone();
    let changed = |cells: [usize; 2]| {
        let holding = (0..80).filter(|cell| positive.holds(cell / 2, cell % 2) != cells.contains(cell));
        (false, Trace::from_occurrences(40, holding.map(|cell| (cell / 2, cell % 2))))
    };
    let negatives = (0..80).flat_map(|first| (0..=first).map(move |second| [first, second])).map(changed);
    let sample = ltlf_testkit::sample_of(&["a", "b"], negatives.chain([(true, positive.clone())]));
    let search = Search::new().with_work(600_000_000);
    assert!(3 * search.invariants(&sample).unwrap().size() < search.separator(&sample).unwrap().size());
}

#[test]
fn traces_that_differ_only_at_their_far_end_are_separated() {
    let long = |len| Trace::from_events(&vec![0; len]);
    let sample = ltlf_testkit::sample_of(&["a"], [(true, long(50_000)), (false, long(50_001))]);
    assert_eq!(Search::new().separator(&sample).unwrap().size(), 50_001);
}

#[test]
fn a_search_alone_has_the_limits_and_the_allowance() {
    let sample = planted("F(a & X[!](b & X[!] c))", 200, 12);
    let endless = Search::new().with_work(u64::MAX);
    assert_eq!(endless.clone().with_timeout(Duration::ZERO).anneal(&sample), None);
    assert_eq!(endless.with_cancel_flag(Arc::new(true.into())).chains(&sample), None);

    let formula = Search::new().with_max_errors(Allowance::Traces(8)).anneal(&flipped(&sample, 25)).unwrap();
    assert_eq!((formula.size(), formula.confusion(&sample).unwrap().errors()), (8, 0));
}
