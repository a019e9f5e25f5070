//! The sampler against brute force with the reference semantics, and at its limits.

use std::collections::{HashMap, HashSet};

use ltlf_core::{Formula, Label, Sample, Trace};
use ltlf_gen::{GenerateError, Sampler};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn every_trace(names: &[&str], length: usize) -> Sample {
    let (mut sample, cells) = (Sample::new(names).unwrap(), length * names.len());
    for bits in 0..1u32 << cells {
        let holding =
            (0..cells).filter(|cell| bits >> cell & 1 == 1).map(|cell| (cell % length, cell / length));
        sample.push(Label::Unlabelled, Trace::from_occurrences(length, holding)).unwrap();
    }
    sample
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn counts_and_exhaustive_draws_match_brute_force(formula in ltlf_testkit::formula(3, 24), length in 1..=4usize) {
        let names = ["c", "a", "b"];
        let all = every_trace(&names, length);
        let verdicts = formula.verdicts(&all).unwrap();
        let accepted = verdicts.iter().filter(|&&verdict| verdict).count();
        let rejected = all.len() - accepted;

        let sampler = Sampler::builder(&formula, length).with_propositions(names).build().unwrap();
        prop_assert_eq!(sampler.accepted().to_u128(), Some(accepted as u128));
        prop_assert_eq!(sampler.rejected().to_u128(), Some(rejected as u128));

        let drawn = sampler.draw(accepted, rejected, 0).unwrap();
        let expected: HashSet<_> = verdicts.into_iter().map(Label::from).zip(all.traces()).collect();
        prop_assert!(drawn.iter().collect::<HashSet<_>>() == expected);
    }

    #[test]
    fn long_traces_get_the_reference_verdict(formula in ltlf_testkit::formula(3, 24), length in 60..=135usize) {
        let sampler = Sampler::new(&formula, length).unwrap();
        let [positives, negatives] =
            [sampler.accepted(), sampler.rejected()].map(|count| count.to_u128().map_or(4, |n| n.min(4) as usize));
        let sample = sampler.draw(positives, negatives, 0).unwrap();
        prop_assert_eq!(sample.len(), positives + negatives);
        prop_assert_eq!(formula.confusion(&sample).unwrap().errors(), 0);
    }
}

#[test]
fn every_trace_of_a_class_is_equally_likely() {
    // The branches of this automaton differ widely in weight, so a walk by coin flips fails here.
    let sampler = Sampler::new(&parse("a U (b & X[!] !a)"), 3).unwrap();
    let draws = 20_000;
    let mut tallies: HashMap<(Label, Trace), u32> = HashMap::new();
    for seed in 0..draws {
        for (label, trace) in sampler.draw(1, 1, seed).unwrap().iter() {
            *tallies.entry((label, trace.clone())).or_default() += 1;
        }
    }
    assert_eq!(tallies.len(), 64);
    for label in [Label::Positive, Label::Negative] {
        let class: Vec<f64> =
            tallies.iter().filter(|(key, _)| key.0 == label).map(|(_, &tally)| tally.into()).collect();
        let (expected, freedom) = (draws as f64 / class.len() as f64, class.len() as f64 - 1.0);
        let chi_squared: f64 = class.iter().map(|tally| (tally - expected).powi(2) / expected).sum();
        assert!(chi_squared < freedom + 4.0 * (2.0 * freedom).sqrt(), "{label:?}: {chi_squared}");
    }
}

#[test]
fn ranks_of_many_words_leave_no_step_biased() {
    // Given `G a`, `b` is a fair coin at each of the 150 steps.
    let sampler = Sampler::builder(&parse("G a"), 150).with_propositions(["a", "b"]).build().unwrap();
    let sample = sampler.draw(2000, 0, 3).unwrap();
    for step in 0..150 {
        let heads = sample.traces().iter().filter(|trace| trace.holds(step, 1)).count();
        assert!((900..1100).contains(&heads), "step {step}: {heads}");
    }
}

#[test]
fn counts_are_exact_beyond_machine_integers() {
    let sampler = Sampler::new(&parse("G a"), 200).unwrap();
    assert_eq!(sampler.accepted().to_u128(), Some(1));
    assert_eq!((sampler.rejected().to_u128(), sampler.rejected().bits()), (None, 200));
    assert_eq!(
        sampler.rejected().to_string(),
        "1606938044258990275541962092341162602522202993782792835301375"
    );
}

#[test]
fn asking_for_more_traces_than_exist_is_an_error() {
    let error = Sampler::new(&parse("G a"), 64).unwrap().draw(2, 5, 0).unwrap_err();
    assert_eq!(
        error.to_string(),
        "2 distinct positive traces of length 64 were asked for, and only 1 can be drawn"
    );
    let error = Sampler::new(&parse("true"), 3).unwrap().draw(1, 1, 0).unwrap_err();
    assert!(matches!(error, GenerateError::NotEnoughTraces { label: Label::Negative, available: 0, .. }));
}

#[test]
fn each_limit_has_its_error() {
    let remembers_thirty_steps = parse(&format!("G(a -> {} b)", "X ".repeat(30)));
    let built = Sampler::builder(&remembers_thirty_steps, 64).with_max_nodes(10_000).build();
    assert!(matches!(built, Err(GenerateError::AutomatonTooLarge { max_nodes: 10_000, .. })));

    let formula = parse("a U b");
    assert!(matches!(Sampler::new(&formula, 100_000), Err(GenerateError::CountsTooLarge { .. })));
    assert!(matches!(Sampler::new(&formula, 0), Err(GenerateError::OutOfRange { .. })));
    let drawn = Sampler::new(&formula, 64).unwrap().draw(usize::MAX, 1, 0);
    assert!(matches!(drawn, Err(GenerateError::SampleTooLarge { .. })));
    let built = Sampler::builder(&formula, 4).with_propositions(["a", "a"]).build();
    assert!(matches!(built, Err(GenerateError::Sample(_))));
}

#[test]
fn a_long_chain_of_untils_fits_a_small_limit() {
    let chain = parse(&(0..30).map(|link| format!("s{link}")).collect::<Vec<_>>().join(" U "));
    let sample =
        Sampler::builder(&chain, 16).with_max_nodes(20_000).build().unwrap().draw(20, 20, 0).unwrap();
    assert_eq!((sample.len(), chain.confusion(&sample).unwrap().errors()), (40, 0));
}

#[test]
fn deep_formulas_overflow_no_stack() {
    let beyond_the_end = parse(&("X[!] ".repeat(50_000) + "a"));
    assert_eq!(Sampler::new(&beyond_the_end, 16).unwrap().accepted().to_u128(), Some(0));

    // On finite traces, this only says that `a` holds at the last step.
    let alternating = parse(&("G F ".repeat(25_000) + "a"));
    assert_eq!(Sampler::new(&alternating, 16).unwrap().accepted().to_u128(), Some(1 << 15));
}
