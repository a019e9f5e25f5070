//! Finding the rule behind many traces: rule by rule, through noise, and not where there is none.

use bolt::{Allowance, Effort, Formula, Label, Learner, Operator, Sample, Stage, StopReason, Trace};
use ltlf_testkit::{coin_traces, flipped, sample_of};

struct Draws(u64);

impl Draws {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

/// So many positive and negative traces of `len` events, of which the first `common` come half of the time.
fn log(rule: &str, (common, events): (usize, usize), len: usize, counts: [usize; 2], seed: u64) -> Sample {
    let (rule, names): (Formula, Vec<String>) =
        (rule.parse().unwrap(), (0..events).map(|event| format!("e{event}")).collect());
    let (mut draws, mut left, mut traces) = (Draws(seed), counts, Vec::new());
    while left != [0, 0] {
        let mut event = |_| if draws.below(2) == 0 { draws.below(common) } else { draws.below(events) };
        let steps: Vec<usize> = (0..len).map(&mut event).collect();
        let holds = rule.holds_on_events(steps.iter().map(|&event| &names[event])).unwrap();
        if left[usize::from(!holds)] > 0 {
            left[usize::from(!holds)] -= 1;
            traces.push((holds, Trace::from_events(&steps)));
        }
    }
    sample_of(&names, traces)
}

fn auto() -> Learner {
    Learner::new().with_effort(Effort::Low).with_max_errors(Allowance::Auto)
}

const PROCESS: &str =
    "G(e0 -> F e1) & (e2 R !e3) & G(e4 -> X !e5) & G(e6 -> X G !e6) & (F e7 -> F e8) & F(e9 | e10)";

#[test]
fn rules_of_each_kind_are_recovered_with_and_without_noise() {
    let motif = format!("{}((e0 | e1) & X[!] X[!] !e2)", "X[!] ".repeat(30));
    let kinds = [
        (PROCESS, (12, 12), 10),
        ("F(e0 & F(e1 & X[!] e2)) | F(e3 & X[!](e4 & F e5)) | F(e6 & F(e7 & F(e8 & F e9)))", (10, 10), 12),
        (&motif, (4, 4), 40),
        ("G(e0 -> F e1) & F(e2 & F e3)", (4, 3000), 14),
    ];
    for (rule, events, len) in kinds {
        let [train, test] = [1, 2].map(|seed| log(rule, events, len, [500, 500], seed));
        for (sample, learner) in [
            (&train, Learner::new().with_effort(Effort::Low)),
            (&train, auto()),
            (&flipped(&train, 20), auto()),
        ] {
            let outcome = learner.learn(sample).unwrap();
            let formula = outcome.formula().unwrap();
            assert!(formula.confusion(&test).unwrap().errors() <= 10, "{formula}");
            assert!(
                formula.size() <= rule.parse::<Formula>().unwrap().size() + 2 && outcome.likelier().is_none(),
                "{formula}"
            );
            assert!(sample != &train || formula.confusion(&train).unwrap().errors() == 0, "{formula}");
        }
    }
}

#[test]
fn rules_are_spelled_with_the_operators_allowed() {
    let sample = log(PROCESS, (12, 12), 10, [400, 400], 1);
    let outcome = auto().with_operators("simple".parse().unwrap()).learn(&sample).unwrap();
    let operators = outcome.formula().unwrap().operators();
    assert!(
        outcome.best().unwrap().errors() == 0
            && !operators.contains(Operator::Release)
            && !operators.contains(Operator::WeakNext)
    );
}

#[test]
fn labels_that_say_nothing_give_a_constant_and_the_reason() {
    let (traces, mut draws) = (coin_traces(3, 300, 12, 1), Draws(5));
    let sample = sample_of(
        traces.propositions(),
        traces.traces().iter().map(|trace| (draws.below(3) == 0, trace.clone())),
    );
    let outcome = auto().with_operators("simple".parse().unwrap()).learn(&sample).unwrap();
    assert_eq!(
        (outcome.formula(), outcome.stop_reason()),
        (Some(&Formula::constant(false)), StopReason::NoSignal)
    );
    assert_eq!(outcome.lower_bound(), 1);
}

#[test]
fn a_memorised_answer_comes_with_the_likelier_formula() {
    let clean = log("G(e0 -> F e1)", (4, 4), 12, [200, 200], 1);
    let sample = ltlf_testkit::without_conflicts(&flipped(&clean, 15));
    let outcome = Learner::new().with_effort(Effort::Low).learn(&sample).unwrap();
    let likelier = outcome.likelier().unwrap();
    assert_eq!((outcome.best().unwrap().errors(), likelier.fits()), (0, false));
    assert_eq!(likelier.formula().confusion(&clean).unwrap().errors(), 0);
}

#[test]
fn a_chosen_allowance_copes_with_conflicts_and_is_proved_for_its_errors() {
    let clean = log("F(e0 & X[!] e1)", (3, 3), 4, [300, 300], 1);
    let sample = flipped(&clean, 10);
    assert!(!sample.conflicts().is_empty());
    let outcome = auto().learn(&sample).unwrap();
    let best = outcome.best().unwrap();
    assert_eq!((best.size(), best.errors(), best.formula().confusion(&clean).unwrap().errors()), (5, 60, 0));
    assert!(outcome.is_minimal() && outcome.stop_reason() == StopReason::Minimal);

    let clean = log("F(e0 & X[!] e1)", (4, 4), 14, [150, 150], 1);
    let sample = flipped(&clean, 10);
    let outcome = auto().learn(&sample).unwrap();
    assert_eq!(
        (outcome.size(), outcome.lower_bound(), outcome.stop_reason()),
        (Some(5), 5, StopReason::Minimal)
    );
    let unproved = auto().without_stage(Stage::Exact).learn(&sample).unwrap();
    assert_eq!(
        (unproved.size(), unproved.lower_bound(), unproved.stop_reason()),
        (Some(5), 1, StopReason::EffortSpent)
    );
}

#[test]
fn balancing_finds_a_rule_that_is_often_wrong_about_a_rare_class() {
    // All the positive traces have `e0`, and three times as many negative ones.
    let all = log("F e0", (6, 6), 8, [200, 1000], 1);
    let labels = all
        .iter()
        .enumerate()
        .map(|(index, (label, trace))| (label == Label::Positive && index % 4 == 0, trace.clone()));
    let sample = sample_of(all.propositions(), labels);
    assert!(auto().learn(&sample).unwrap().best().unwrap().confusion().recall() < Some(0.5));
    assert_eq!(auto().with_balanced(true).learn(&sample).unwrap().formula().unwrap().to_string(), "F e0");
}

#[cfg(feature = "generate")]
#[test]
fn a_rare_class_that_keeps_many_rules_is_not_taken_for_noise() {
    use bolt::generate::Parameter::{Negatives, Positives, Propositions, Size};
    use bolt::generate::{Family, TaskSpec};

    let spec = TaskSpec::new(Family::Process).with(Size, 8).with(Propositions, 16).with_seed(141);
    let task = spec.with(Positives, 100).with(Negatives, 9900).generate().unwrap();
    let outcome = auto().with_effort(Effort::Normal).learn(task.sample()).unwrap();
    let fresh = task.fresh_sample(200, 200, 0).unwrap();
    assert!(outcome.formula().unwrap().confusion(&fresh).unwrap().errors() <= 8, "{outcome}");
}

#[test]
fn a_search_that_is_stopped_does_not_claim_that_there_is_no_signal() {
    let sample = log(PROCESS, (12, 12), 10, [200, 200], 1);
    let outcome = auto().with_timeout(std::time::Duration::ZERO).learn(&sample).unwrap();
    assert_eq!(outcome.stop_reason(), StopReason::Timeout);
}

#[test]
fn an_answer_that_stands_ends_the_search_early() {
    let sample = log("G(e0 -> F e1) & (e2 R !e3) & F(e4 | e5)", (8, 8), 8, [150, 150], 1);
    let outcome = Learner::new().learn(&sample).unwrap();
    let work: u64 = outcome.stages().iter().map(|stage| stage.work()).sum();
    assert_eq!(outcome.stop_reason(), StopReason::EffortSpent);
    assert!((300_000_000..900_000_000).contains(&work), "{work}");
}
