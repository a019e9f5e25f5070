//! Each search alone, on the kind of sample that it is for.

use ltlf_core::examples::Examples;
use ltlf_core::{Formula, InstructionSet, Operator, OperatorSet, Sample, Trace};
use ltlf_search::anneal::{Aim, anneal};
use ltlf_search::chains::{Style, chains};
use ltlf_search::ground::{Ground, Limits};
use ltlf_search::invariants::invariants;
use ltlf_search::patch::{patch, to_mend};
use ltlf_search::separator::always_answers;
use ltlf_search::{Dice, Search};
use ltlf_testkit::{
    boundary_lengths, coin_traces, formula, hamming, operator_set, relabel, sample, seeded, without_conflicts,
};
use proptest::prelude::*;

fn uses_only(formula: &Formula, operators: OperatorSet) -> bool {
    formula.operators().iter().all(|operator| operators.contains(operator))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_patch_brings_any_formula_within_the_allowance(sample in sample(2, 1..=30, 1..=5_usize), start in formula(2, 6), allowance in 0..5_i64) {
        let (examples, unavoidable) = Examples::of(&sample, [1, 1], InstructionSet::best());
        let term = start.bind(&sample).unwrap();
        let mend = to_mend(&examples, examples.mistakes(&term), allowance);
        let (patched, _) = patch(&examples, &term, &mend, OperatorSet::DEFAULT, &|| false).unwrap();
        let errors = Formula::from_term(&patched, sample.propositions()).confusion(&sample).unwrap().errors();
        prop_assert!(errors as i64 <= unavoidable + allowance);
        prop_assert_eq!(patched == term, start.confusion(&sample).unwrap().errors() as i64 <= unavoidable + allowance);
    }

    #[test]
    fn the_separator_answers_whenever_its_operators_can(
        sample in prop_oneof![sample(2, 0..=30, 1..=5_usize), sample(1, 0..=20, boundary_lengths())],
        operators in operator_set(),
    ) {
        let (sample, operators) = (without_conflicts(&sample), operators.with(Operator::Not));
        match Search::new().with_operators(operators).separator(&sample) {
            Some(formula) => prop_assert!(uses_only(&formula, operators) && formula.confusion(&sample).unwrap().errors() == 0),
            None => prop_assert!(!always_answers(operators)),
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_stage_reports_true_costs_and_keeps_to_its_operators(
        sample in prop_oneof![sample(2, 1..=40, 1..=4_usize), sample(2, 1..=40, boundary_lengths()), (5..70_usize).prop_map(|len| hamming(2, len, 12))],
        operators in prop_oneof![operator_set(), Just(OperatorSet::ALL)],
        start in formula(2, 12),
        allowance in 0..4_i64,
        seed: u64,
    ) {
        let (examples, unavoidable) = Examples::of(&sample, [1, 1], InstructionSet::best());
        let mut ground = Ground::new(examples, operators, allowance, usize::MAX);
        ground.stock(1_000_000);
        let limits = Limits { work: 1_000_000, target: 0, record: 60, stop: &|| false };
        let harvests = [
            anneal(&ground, Aim::Explore, seed, &limits),
            chains(&ground, Style::ALL[seed as usize % 2], seed, &limits),
            chains(&ground, Style::ALL[2 + seed as usize % 2], seed, &limits),
            invariants(&ground, seed % 2 == 0, seed, &limits),
            anneal(&ground, Aim::Vary(&start.bind(&sample).unwrap()), seed, &limits),
        ];
        for (stage, harvest) in harvests.iter().enumerate() {
            for point in harvest.front.points() {
                let formula = Formula::from_term(&point.term, sample.propositions());
                prop_assert_eq!(formula.confusion(&sample).unwrap().errors() as i64, point.cost + unavoidable, "stage {}", stage);
                prop_assert!(stage == 4 || uses_only(&formula, operators), "stage {} gave {}", stage, formula);
            }
        }
    }
}

fn planted(text: &str, len: usize) -> (Sample, usize) {
    let formula: Formula = text.parse().unwrap();
    (relabel(&coin_traces(3, 200, len, 1), &formula), formula.size())
}

#[test]
fn annealing_finds_a_formula_past_the_reach_of_enumeration() {
    let (sample, size) = planted("F(a & X[!](b & X[!] c)) & (b U X a)", 12);
    assert!(Search::new().anneal(&sample).unwrap().size() <= size);
}

#[test]
fn chains_find_a_subword_and_its_negation() {
    for text in [
        "F(a & X[!] F(b & X[!] F(b & X[!] F(c & X[!] F a))))",
        "G(a -> X G(b -> X G(b -> X G(c -> X G !a))))",
    ] {
        let (sample, size) = planted(text, 11);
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
fn traces_that_differ_only_at_their_far_end_are_separated() {
    let long = |len| Trace::from_events(&vec![0; len]);
    let sample = ltlf_testkit::sample_of(&["a"], [(true, long(50_000)), (false, long(50_001))]);
    assert_eq!(Search::new().separator(&sample).unwrap().size(), 50_001);
}

#[test]
fn draws_have_their_stated_ranges_and_means() {
    let mut dice = Dice::new(1);
    let mean = (0..10_000).map(|_| dice.exponential()).sum::<f64>() / 10_000.0;
    assert!((0.95..1.1).contains(&mean), "{mean}");
    let scales: Vec<f64> = (0..10_000).map(|_| dice.scale(0.5..8.0)).collect();
    assert!(scales.iter().all(|scale| (0.5..8.0).contains(scale)));
    assert!((4800..5200).contains(&scales.iter().filter(|&&scale| scale < 2.0).count()));
}
