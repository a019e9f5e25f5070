//! Completing sketches, against a naive enumerator of completions.

use bolt::{
    Allowance, Effort, Error, Formula, Learner, Operator, OperatorSet, Sample, Stage, StopReason, Template,
};
use ltlf_testkit::{
    all_formulas, coin_traces, finite_or_infinite, operator_set, planted, relabel, sample_of, seeded,
    with_loops, without_conflicts,
};
use proptest::prelude::*;

fn sketched(sketch: &str) -> Learner {
    Learner::new().with_effort(Effort::Low).with_sketch(sketch.parse().unwrap())
}

/// Every completion whose fillings have up to `extra` nodes more than one each, in all.
fn completions(sketch: &str, sample: &Sample, extra: usize) -> Vec<Formula> {
    let formulas = all_formulas(sample.propositions(), OperatorSet::DEFAULT, extra + 1).concat();
    let mut texts = vec![sketch.to_owned()];
    for (hole, arity) in [("?u1", 1), ("?b1", 2)].into_iter().filter(|(hole, _)| sketch.contains(hole)) {
        let filled = |text: &String| {
            OperatorSet::DEFAULT
                .of_arity(arity)
                .map(|operator| text.replace(hole, operator.symbol()))
                .collect::<Vec<_>>()
        };
        texts = texts.iter().flat_map(filled).collect();
    }
    let mut all = Vec::new();
    for template in texts.iter().map(|text| text.parse::<Template>().unwrap()) {
        let mut fillings = vec![Vec::new()];
        for _ in template.holes() {
            let longer = fillings.iter().flat_map(|before| {
                formulas.iter().map(move |next| [&before[..], std::slice::from_ref(next)].concat())
            });
            fillings = longer
                .filter(|filling: &Vec<Formula>| {
                    filling.iter().map(|formula| formula.size() - 1).sum::<usize>() <= extra
                })
                .collect();
        }
        all.extend(
            fillings
                .iter()
                .map(|filling| template.fill(filling).unwrap())
                .filter(|formula| formula.size() <= template.size() + extra),
        );
    }
    all
}

const SKETCHES: [&str; 10] = [
    "?",
    "G(? -> F ?)",
    "?1 U X ?1",
    "!?",
    "F ?",
    "a & (? & b)",
    "?u1 (a ?b1 ?)",
    "(?u1 a) ?b1 (?u1 b)",
    "(?1 W ?) xor ?1",
    "G F ?",
];

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn bounds_and_proofs_agree_with_the_naive_completions(
        sample in finite_or_infinite(2, 1..=6, 1..=4_usize),
        sketch in prop::sample::select(&SKETCHES[..]),
        allowed in 0..2_usize,
    ) {
        let sample = without_conflicts(&sample);
        let outcome = sketched(sketch).with_max_errors(Allowance::Traces(allowed)).learn(&sample).unwrap();
        let all = completions(sketch, &sample, 2);
        let fitting = all.iter().filter(|formula| formula.confusion(&sample).unwrap().errors() <= allowed);
        match fitting.clone().map(Formula::size).min() {
            Some(size) => {
                prop_assert_eq!((outcome.size(), outcome.is_minimal()), (Some(size), true));
                prop_assert!(fitting.clone().any(|formula| Some(formula) == outcome.formula()));
            }
            None => prop_assert!(outcome.size().is_none_or(|size| size > all[0].size() + 2)),
        }
        // Construction alone decides a sample this small, and agrees with the enumeration.
        if allowed == 0 {
            let constructed = sketched(sketch).without_stage(Stage::Exact).without_stage(Stage::Anneal).with_stop_at_size(usize::MAX).learn(&sample).unwrap();
            prop_assert_eq!(constructed.formula().is_some(), outcome.formula().is_some());
            prop_assert!(constructed.formula().is_some() || constructed.stop_reason() == StopReason::NoFormulaExists);
        }
    }
}

/// Each of these once ran for ever: a few operators leave each size a handful of formulas, or none.
#[test]
fn a_search_ends_where_sizes_are_nearly_empty() {
    let lengths = (5..=17).flat_map(|len| coin_traces(1, 3, len, len as u64).traces().to_vec());
    let lassos = lengths.enumerate().map(|(index, trace)| (index % 2 == 0, trace.with_loop(0)));
    let sample = without_conflicts(&sample_of(&["a"], lassos));
    for (allowance, top) in [(0, 1), (2, 1), (sample.len() / 2, 500)] {
        let learner = sketched("G(a -> ?)").with_operators("X F G".parse().unwrap()).with_top(top);
        let outcome = learner.with_max_errors(Allowance::Traces(allowance)).learn(&sample).unwrap();
        assert!(outcome.lower_bound() < 2000 && work(&outcome) < MOST_LOW_WORK, "{outcome}");
    }
}

/// The budget of a low effort, with all that may follow the search.
const MOST_LOW_WORK: u64 = 500_000_000;

fn work(outcome: &bolt::Outcome) -> u64 {
    outcome.stages().iter().map(|stage| stage.work()).sum()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_low_effort_ends_and_keeps_to_its_operators(
        sample in finite_or_infinite(1, 2..=24, 1..=13_usize),
        operators in prop_oneof![operator_set(), prop::sample::subsequence(Vec::from_iter(OperatorSet::ALL.iter()), 1..=3).prop_map(OperatorSet::from_iter)],
        sketch in prop::sample::select(&["", "?", "G(a -> ?)", "?1 U X ?1", "? & ? & F ?", "?u1 (a ?b1 ?)"][..]),
        allowance in prop_oneof![(0..4_usize).prop_map(Allowance::Traces), Just(Allowance::Auto)],
        top in prop::sample::select(&[1, 3, 50][..]),
    ) {
        let learner = if sketch.is_empty() { Learner::new().with_effort(Effort::Low) } else { sketched(sketch) };
        let outcome = learner.with_operators(operators).with_max_errors(allowance).with_top(top).learn(&sample).unwrap();
        prop_assert!(work(&outcome) < MOST_LOW_WORK, "{}", work(&outcome));
        let is_allowed = |operator: Operator| operators.contains(operator) || (sample.is_infinite() && operator.is_next());
        for answer in outcome.top().iter().filter(|answer| sketch.is_empty() && answer.size() > 1) {
            prop_assert!(answer.formula().operators().iter().all(is_allowed), "{}", answer.formula());
        }
    }
}

#[test]
fn a_large_filling_is_found_on_finite_and_infinite_traces() {
    let rule: Formula = "G(a -> (X(b & X c) | X X X(b U (c & X a)) | (b & c)))".parse().unwrap();
    for traces in [coin_traces(3, 600, 7, 1), with_loops(&coin_traces(3, 600, 7, 1))] {
        let formula = sketched("G(a -> ?)")
            .with_effort(Effort::Normal)
            .learn(&relabel(&traces, &rule))
            .unwrap()
            .formula()
            .cloned()
            .unwrap();
        assert!(formula.to_string().starts_with("G(a -> ") && formula.size() <= rule.size(), "{formula}");
    }
}

#[test]
fn a_hole_that_occurs_twice_is_annealed_too() {
    let sample = planted("F((a & X[!](b U c)) & X[!] X[!](a & X[!](b U c)))", 300, 8);
    let learner =
        sketched("F(?1 & X[!] X[!] ?1)").without_stage(Stage::Exact).without_stage(Stage::Separator);
    assert_eq!(learner.with_stop_at_size(16).learn(&sample).unwrap().size(), Some(16));
}

#[test]
fn no_completion_is_told_from_none_found() {
    // What holds all along a trace holds all along its end.
    let sample = Sample::from_events([vec!["a", "b", "c"]], [vec!["b", "c"]]).unwrap();
    let outcome = sketched("G ?").learn(&sample).unwrap();
    assert_eq!((outcome.formula(), outcome.stop_reason()), (None, StopReason::NoFormulaExists));
    let unsearched =
        Stage::SEARCHES.iter().fold(sketched("F ?"), |learner, &stage| learner.without_stage(stage));
    assert_eq!(unsearched.learn(&sample).unwrap().stop_reason(), StopReason::EffortSpent);
}

#[test]
fn noise_more_answers_and_a_holdout_work_within_a_sketch() {
    let clean = planted("G(a -> F(b & c))", 400, 6);
    let flipped = clean
        .iter()
        .enumerate()
        .map(|(index, (label, trace))| ((label == true.into()) != (index % 20 == 0), trace.clone()));
    let sample = sample_of(clean.propositions(), flipped);
    for allowance in [Allowance::Auto, Allowance::Share("7%".parse().unwrap())] {
        let learner = sketched("G(? -> F ?)")
            .with_max_errors(allowance)
            .with_top(3)
            .with_holdout("20%".parse().unwrap());
        let outcome = learner.learn(&sample).unwrap();
        assert_eq!(outcome.formula().unwrap().confusion(&clean).unwrap().errors(), 0, "{allowance}");
        assert!(
            outcome.top().len() == 3
                && outcome.top().iter().all(
                    |answer| answer.formula().to_string().starts_with("G(") && answer.holdout().is_some()
                )
        );
    }
}

#[test]
fn a_sketch_keeps_its_own_operators_and_refuses_what_does_not_suit_it() {
    let sample = planted("a W b", 40, 4);
    let outcome =
        sketched("? W ?").with_operators(OperatorSet::EMPTY.with(Operator::Not)).learn(&sample).unwrap();
    assert_eq!(outcome.formula().unwrap().to_string(), "a W b");
    assert!(matches!(sketched("z U ?").learn(&sample), Err(Error::SketchProposition(_))));
    assert_eq!(sketched("? W ?").with_start("a U b".parse().unwrap()).learn(&sample), Err(Error::StartShape));
}

#[test]
fn exact_search_completes_sketches_on_tables_of_many_blocks_and_with_many_holes() {
    let exactly = |sketch: &str| {
        let others = Stage::SEARCHES.iter().filter(|&&stage| stage != Stage::Exact);
        others.fold(sketched(sketch), |learner, &stage| learner.without_stage(stage))
    };
    let sample = planted("(a U X[!] b) <-> (c & X[!] b)", 40, 40);
    for (sketch, size) in [("(a U ?1) <-> (c & ?1)", 9), ("((true & a) U X[!] b) <-> ?", 11)] {
        let outcome = exactly(sketch).learn(&sample).unwrap();
        assert_eq!((outcome.size(), outcome.is_minimal()), (Some(size), true), "{sketch}");
    }
    // Negation alone soon has nothing new to give one hole, but each of the six needs it.
    let names = ["a", "b", "c", "d", "e", "f"];
    let sample = Sample::from_sets([[[""; 0]]], names.map(|name| [vec![name]])).unwrap();
    let learner =
        exactly("? & ? & ? & ? & ? & ?").with_effort(Effort::High).with_operators("!".parse().unwrap());
    assert_eq!(learner.learn(&sample).unwrap().size(), Some(17));
}
