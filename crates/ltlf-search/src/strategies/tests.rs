//! Each strategy's own claims against the reference semantics.

use ltlf_core::unstable::{ErrorCosts, Examples, term};
use ltlf_core::{InstructionSet, OperatorSet, Sample};
use ltlf_testkit::{
    boundary_lengths, coin_traces, finite_or_infinite, formula, hamming, operator_set, relabel, seeded,
};
use proptest::prelude::*;

use super::patch::{patch, to_correct};
use crate::description::Description;
use crate::front::Front;
use crate::population::Population;
use crate::problem::Problem;
use crate::settings::Settings;
use crate::{Job, Round, Stage};

/// Runs each job that the strategies plan in a first round, checks what they report, and returns the
/// stages that reported anything.
fn checked_stages(sample: &Sample, operators: OperatorSet, allowance: i64, seed: u64) -> Vec<Stage> {
    let operators = Settings { operators, ..Settings::default() }.operators_on(sample);
    let (costs, examples) = ErrorCosts::new(sample, None, false, InstructionSet::best());
    let (unavoidable, description) = (costs.unavoidable, Description::new(&examples, costs, Some(operators)));
    let mut problem = Problem::new(
        examples.clone(),
        (0..examples.propositions).collect(),
        operators,
        allowance,
        usize::MAX,
    );
    problem.enumerate_parts(1_000_000);
    let (front, mut population) = (Front::default(), Population::default());
    population.absorb(&problem, &problem.best_parts());
    let round = Round {
        sample,
        operators,
        learn: &|_, _, _, _| Ok((None, 0)),
        examples: &examples,
        front: &front,
        best: None,
        problem: &problem,
        population: &population,
        description: &description,
        chooses_allowance: false,
        number: 0,
        width: 1,
        usual_work: 200_000,
        target: 0,
    };
    let mut stages = Vec::new();
    for (strategy, _) in super::built_in(false).iter().filter(|(strategy, _)| strategy.applies(&round)) {
        for (index, work) in strategy.plan(&round).into_iter().enumerate() {
            let mut job = Job::new(round, index, seed ^ index as u64, work, &|| false);
            strategy.run(&mut job);
            for point in job.findings.front.points().iter().chain(job.judged.points()) {
                let formula = term::to_formula(&point.term, sample.propositions());
                assert_eq!(
                    formula.confusion(sample).unwrap().errors() as i64,
                    point.cost + unavoidable,
                    "{strategy:?}"
                );
                assert!(
                    formula.operators().iter().all(|operator| operators.contains(operator)),
                    "{strategy:?}: {formula}"
                );
                stages.push(strategy.stage());
            }
        }
    }
    stages
}

#[test]
fn every_strategy_reports_something_on_a_sample_that_suits_it() {
    let samples = [hamming(2, 20, 36), relabel(&coin_traces(2, 40, 4, 1), &"a & F b".parse().unwrap())];
    let stages = samples.map(|sample| checked_stages(&sample, OperatorSet::ALL, 0, 1)).concat();
    for stage in [
        Stage::Cover,
        Stage::Chains,
        Stage::Invariants,
        Stage::Anneal,
        Stage::Shrink,
        Stage::Separator,
        Stage::Rules,
    ] {
        assert!(stages.contains(&stage), "{stage}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_strategy_reports_true_costs_and_keeps_to_its_operators(
        sample in prop_oneof![finite_or_infinite(2, 1..=40, 1..=4_usize), finite_or_infinite(2, 1..=40, boundary_lengths()), (5..70_usize).prop_map(|len| hamming(2, len, 12))],
        operators in prop_oneof![operator_set(), Just(OperatorSet::ALL)],
        allowance in 0..4_i64,
        seed: u64,
    ) {
        let stages = checked_stages(&sample, operators, allowance, seed);
        prop_assert!(stages.contains(&Stage::Anneal) && stages.contains(&Stage::Shrink));
    }

    #[test]
    fn a_patch_brings_any_formula_within_the_allowance(sample in finite_or_infinite(2, 1..=30, 1..=5_usize), start in formula(2, 6), allowance in 0..5_i64) {
        let (examples, unavoidable) = Examples::of(&sample, [1, 1], InstructionSet::best());
        let term = term::bind(&start, &sample).unwrap();
        let wrong = to_correct(&examples, examples.mistakes(&term), allowance);
        let (patched, _) = patch(&examples, &term, &wrong, OperatorSet::DEFAULT, &|| false).unwrap();
        let errors = term::to_formula(&patched, sample.propositions()).confusion(&sample).unwrap().errors();
        prop_assert!(errors as i64 <= unavoidable + allowance);
        prop_assert_eq!(patched == term, start.confusion(&sample).unwrap().errors() as i64 <= unavoidable + allowance);
    }
}
