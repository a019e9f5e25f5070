//! What the learner promises on any sample: an answer, a sound bound, and the same one each time.

use std::time::Duration;

use bolt::{
    Algorithm, Allowance, Effort, InstructionSet, Learner, Operator, OperatorSet, Outcome, PaperSettings,
    Sample, StopReason,
};
use ltlf_testkit::{
    boundary_lengths, coin_traces, finite_or_infinite, hamming, naive_minimum, operator_set, relabel, sample,
    seeded, without_conflicts,
};
use proptest::prelude::*;

fn quick() -> Learner {
    Learner::new().with_effort(Effort::Low)
}

fn errors(outcome: &Outcome, sample: &Sample) -> usize {
    outcome.formula().unwrap().confusion(sample).unwrap().errors()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn there_is_an_answer_even_with_no_time(sample in finite_or_infinite(2, 1..=60, boundary_lengths())) {
        let sample = without_conflicts(&sample);
        let outcome = Learner::new().with_timeout(Duration::ZERO).learn(&sample).unwrap();
        prop_assert_eq!(errors(&outcome, &sample), 0);
    }

    #[test]
    fn bounds_and_proofs_agree_with_a_naive_enumerator(
        sample in finite_or_infinite(2, 2..=7, 1..=4_usize),
        operators in prop_oneof![operator_set(), Just(OperatorSet::DEFAULT)],
        allowed in 0..3_usize,
    ) {
        // One class alone is answered by a constant, whatever the operators.
        prop_assume!(sample.count(true.into()) > 0 && sample.count(false.into()) > 0);

        let learner = quick().with_operators(operators).with_max_errors(Allowance::Traces(allowed));
        let outcome = learner.learn(&sample).unwrap();
        match naive_minimum(&sample, operators, allowed, 5) {
            Some(minimum) => {
                prop_assert!(outcome.lower_bound() <= minimum && outcome.stop_reason() != StopReason::NoFormulaExists);
                prop_assert!(outcome.is_minimal() && outcome.size() == Some(minimum));
            }
            None => prop_assert!(outcome.size().is_none_or(|size| size > 5)),
        }
        if let Some(formula) = outcome.formula() {
            let is_allowed = |operator| match operator {
                Operator::StrongNext if sample.is_infinite() => false,
                Operator::WeakNext if sample.is_infinite() => operators.iter().any(Operator::is_next),
                _ => operators.contains(operator),
            };
            prop_assert!(errors(&outcome, &sample) <= allowed && formula.operators().iter().all(is_allowed));
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_papers_algorithm_answers_when_traces_differ_within_its_reach(sample in sample(2, 2..=40, 1..=3_usize)) {
        let sample = without_conflicts(&sample);
        let paper = Algorithm::Paper(PaperSettings::new().with_switch_size(4).with_beam_width(10));
        let outcome = Learner::new().with_algorithm(paper).learn(&sample).unwrap();
        prop_assert_eq!(errors(&outcome, &sample), 0);
        prop_assert_eq!(outcome.size().filter(|&size| size <= 4), naive_minimum(&sample, OperatorSet::DEFAULT, 0, 4));
    }
}

#[test]
fn the_answer_depends_on_neither_threads_nor_instruction_set_nor_the_order_of_traces() {
    let planted = |count| {
        relabel(&coin_traces(3, count, 20, 1), &"F(a & X[!](b & X[!] c)) <-> (b U X(a R c))".parse().unwrap())
    };
    let runs = [
        (planted(60), quick()),
        (planted(2000), quick().with_stop_at_size(40)),
        (planted(300), quick().with_max_errors(Allowance::Traces(30)).with_top(3)),
        (hamming(2, 70, 30), quick()),
        (planted(400), quick().with_max_errors(Allowance::Auto)),
        (planted(60), quick().with_sketch("?1 <-> (? U ?u1 ?)".parse().unwrap())),
        (ltlf_testkit::with_loops(&planted(80)), quick()),
    ];
    for (sample, learner) in runs {
        let summary = |learner: Learner, sample: &Sample| {
            let outcome = learner.learn(sample).unwrap();
            let work: Vec<_> = outcome.stages().iter().map(|stage| (stage.stage(), stage.work())).collect();
            (outcome.top().to_vec(), outcome.lower_bound(), work)
        };
        let expected = summary(learner.clone().with_threads(1), &sample);
        assert_eq!(
            summary(learner.clone().with_threads(2), &sample.select((0..sample.len()).rev())),
            expected
        );
        for set in InstructionSet::available() {
            assert_eq!(
                summary(learner.clone().with_threads(5).with_instruction_set(set), &sample),
                expected,
                "{set}"
            );
        }
    }
}

#[test]
fn too_few_operators_are_told_from_too_little_search() {
    let reason = |operators: &str, sample: &Sample| {
        quick().with_operators(operators.parse().unwrap()).learn(sample).unwrap().stop_reason()
    };
    let stuttering = Sample::from_events([["a", "a", "b"]], [["a", "b", "b"]]).unwrap();
    assert_eq!(reason("! & | F G U", &stuttering), StopReason::NoFormulaExists);

    // Without negation, a formula that holds on a trace holds on one where more is true.
    let mut monotone = relabel(&coin_traces(2, 100, 6, 1), &"F(a & X[!] b)".parse().unwrap());
    monotone.push_steps(false.into(), [[1, 1]; 6]).unwrap();
    assert_eq!(reason("& | F G X[!]", &monotone), StopReason::NoFormulaExists);

    let outcome = quick()
        .with_algorithm(Algorithm::Exact)
        .with_timeout(Duration::ZERO)
        .learn(&hamming(2, 40, 40))
        .unwrap();
    assert_eq!((outcome.formula(), outcome.stop_reason()), (None, StopReason::Timeout));
    assert!(outcome.to_string().starts_with("no formula found yet"));
}
