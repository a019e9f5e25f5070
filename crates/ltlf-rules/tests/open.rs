//! Rules on traces that may go on, and rules against rules.

use std::time::Duration;

use ltlf_core::{Formula, Sample};
use ltlf_rules::ltlf_automata::{Alphabet, Reasoner, Relation, TraceError, Undecided, Verdict};
use ltlf_rules::{Alarm, Cause, Change, Miner, RuleSet, Watch};
use ltlf_testkit::{formula, sample, seeded};
use proptest::prelude::*;

fn rules(text: &str) -> RuleSet {
    RuleSet::of_formulas(text.split(';').map(|rule| rule.parse::<Formula>().unwrap()))
}

fn events() -> Reasoner {
    Reasoner::new().with_alphabet(Alphabet::events())
}

fn positives(traces: &[&str]) -> Sample {
    Sample::from_events(traces.iter().map(|trace| trace.split(' ')), [[""; 0]; 0]).unwrap()
}

fn told(alarms: &[Alarm]) -> Vec<(Cause, usize, bool)> {
    alarms.iter().map(|alarm| (alarm.cause().clone(), alarm.step(), alarm.is_at_end())).collect()
}

fn standing(watch: &Watch, trace: &str) -> (Verdict, Vec<(Cause, usize, bool)>) {
    let standing = watch.check(&positives(&[trace])).unwrap().remove(0);
    (standing.verdict(), told(standing.alarms()))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_closed_case_has_one_alarm_for_each_rule_that_it_breaks(
        formulas in prop::collection::vec(formula(3, 8), 3),
        sample in sample(3, 3..=3, 1..8_usize),
    ) {
        let set = RuleSet::of_formulas(formulas);
        let mut cases = set.watch(&Reasoner::new()).unwrap().into_cases();
        let mut causes = vec![Vec::new(); 3];
        for step in 0..8 {
            for (case, trace) in sample.traces().iter().enumerate().filter(|(_, trace)| step < trace.len()) {
                let names: Vec<&str> = trace.step(step).map(|name| sample.propositions()[name].as_str()).collect();
                causes[case].extend(told(cases.step(&case.to_string(), &names, None).unwrap()));
            }
        }
        for (case, verdict) in set.check(&sample).into_iter().enumerate() {
            causes[case].extend(told(cases.close(&case.to_string())));
            prop_assert_eq!(causes[case].len(), verdict.breaches().len());
            prop_assert!(verdict.breaches().iter().all(|breach| causes[case].iter().any(|told| told.0 == Cause::Rule(breach.rule()))));
        }
        prop_assert_eq!(cases.open(), 0);
    }
}

#[test]
fn an_end_event_fails_what_is_pending() {
    let watch = rules("G(a -> F b); G !x").watch(&events()).unwrap().with_end_event("end");
    assert_eq!(standing(&watch, "a c"), (Verdict::Pending, vec![]));
    assert_eq!(standing(&watch, "a b end x"), (Verdict::Satisfied, vec![]));
    assert_eq!(
        standing(&watch, "x a end"),
        (Verdict::Violated, vec![(Cause::Rule(1), 0, false), (Cause::Rule(0), 2, true)])
    );
}

#[test]
fn the_alarm_may_be_for_a_list_that_is_satisfied() {
    let both = rules("F a; F b").watch(&events()).unwrap().with_alarm_on_satisfied(true);
    assert_eq!(standing(&both, "a c b a"), (Verdict::Satisfied, vec![(Cause::List, 2, false)]));
    let one = rules("G a").watch(&events()).unwrap().with_alarm_on_satisfied(true).with_end_event("a");
    assert_eq!(standing(&one, "a"), (Verdict::Satisfied, vec![(Cause::Rule(0), 0, true)]));
    assert_eq!(standing(&one, "b"), (Verdict::Violated, vec![]));
}

#[test]
fn mined_rules_know_their_traces() {
    let good = positives(&["a b", "a c b", "a b c"]);
    let mined = Miner::new().with_max_rules(1).mine(&good).unwrap().into_rules();
    assert_eq!(mined.alphabet(), Ok(Alphabet::events()));
    let watch = mined.watch(&events()).unwrap();
    assert_eq!(standing(&watch, "a b"), (Verdict::Holds, vec![]));
    assert_eq!(standing(&watch, "a b z z"), (Verdict::Violated, vec![(Cause::Unseen("z".into()), 2, false)]));

    let lassos = ltlf_testkit::with_loops(&good);
    assert_eq!(watch.check(&lassos), Err(TraceError::Infinite));
    assert_eq!(Miner::new().mine(&lassos).unwrap().rules().alphabet(), Err(TraceError::Infinite));
}

#[test]
fn idle_and_surplus_cases_are_forgotten() {
    let watch = rules("G(a -> X G !a)").watch(&events()).unwrap();
    let mut cases = watch.clone().into_cases().with_idle(Duration::from_secs(10));
    for second in 0..1000 {
        cases.step(&second.to_string(), &["a"], Some(second.into())).unwrap();
    }
    assert!(cases.open() < 30 && cases.forgotten() + cases.open() as u64 == 1000);
    assert_eq!(cases.step("999", &["a"], Some(998.0)).unwrap().len(), 1);
    assert_eq!((cases.verdict("999"), cases.disordered()), (Some(Verdict::Violated), 1));
    assert_eq!(cases.step("998", &["a"], Some(1009.0)).unwrap(), []);

    let mut cases = watch.into_cases().with_max_open(2);
    for case in ["x", "y", "x", "z"] {
        cases.step(case, &["b"], None).unwrap();
    }
    assert_eq!(["x", "y", "z"].map(|case| cases.verdict(case).is_some()), [true, false, true]);
}

#[test]
fn lists_are_compared_rule_by_rule() {
    let (old, new) = (rules("G a; F b; G(b -> F c)"), rules("!F !a; F c; F b"));
    let changes = old.compare(&new, &Reasoner::new());
    assert_eq!(changes.second(), [Change::Reworded(0), Change::Implied(vec![1, 2]), Change::Same(1)]);
    assert_eq!(changes.relation(), Ok(Relation::Stronger));
    let witness = changes.only_second().unwrap().unwrap();
    assert_eq!(
        [&old, &new].map(|set| set.formula().holds_on_steps(witness.steps())),
        [Some(false), Some(true)]
    );
    assert_eq!(old.compare(&new, &Reasoner::new().with_work_limit(0)).relation(), Err(Undecided::WorkLimit));
}

#[test]
fn a_formula_splits_into_its_conjuncts() {
    assert_eq!(
        RuleSet::of_conjuncts(&"a & (F(b & c) & (d | a))".parse().unwrap()),
        rules("a; F(b & c); d | a")
    );
}
