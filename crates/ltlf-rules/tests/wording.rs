//! Formulas in English, and rules that would mislead or say nothing.

use ltlf_core::{Formula, NamedTemplate, Sample, Share};
use ltlf_rules::{English, Miner, RuleSet};

fn english(formula: &str) -> String {
    English::new(&formula.parse().unwrap()).to_string()
}

fn log(traces: &[&str]) -> Sample {
    Sample::from_positive_events(traces.iter().map(|trace| trace.split(' '))).unwrap()
}

/// One trace, whose steps are split by `;` and their names by `,`.
fn sets(trace: &str) -> Sample {
    let steps = trace.split(';').map(|step| step.split(',').filter(|name| !name.is_empty()));
    let mut sample = Sample::default();
    sample.push_sets(true.into(), steps).unwrap();
    sample
}

fn miner(template: &str) -> Miner {
    match NamedTemplate::find(template) {
        Some(entry) => Miner::new().with_named_template(entry),
        None => Miner::new().with_template(template.parse().unwrap()),
    }
}

fn formulas(miner: &Miner, sample: &Sample) -> Vec<String> {
    let rules: RuleSet = miner.mine(sample).unwrap().into_rules();
    let mut formulas: Vec<String> = rules.rules().iter().map(|rule| rule.formula().to_string()).collect();
    formulas.sort_unstable();
    formulas
}

#[test]
fn each_of_declares_templates_gets_its_sentence() {
    // A choice is an existence with a branch, and reads the same.
    for entry in NamedTemplate::all().iter().filter(|entry| entry.is_declare()) {
        let names: Vec<Formula> = entry.template().holes().iter().map(Formula::proposition).collect();
        let formula: Formula = entry.template().fill(&names).unwrap();
        assert_eq!(English::new(&formula).to_string(), entry.sentence().replace('?', ""));
    }
}

#[test]
fn other_formulas_get_plain_words() {
    for (formula, text) in [
        (
            "F c & G(a -> F b) & (a R !b)",
            "c occurs; and each a is eventually followed by b, which occurs only after a",
        ),
        ("G(a -> F(b | c))", "each a is eventually followed by b or c"),
        ("G(a -> F a)", "always (if a then eventually a)"),
        ("F a | b", "at the first step, (eventually a) or b"),
        ("F(!a & b & !(c | d))", "eventually ((not a) and b and (not (c or d)))"),
        ("X X X[!] a", "2 steps later, if the trace is that long, at the next step a"),
        ("(a U b) U c", "(a until b) until c"),
        ("F not", "\"not\" occurs"),
        ("true", "true"),
        ("G(a -> !b)", "whenever a holds, b is false"),
        ("G(!a -> G !!b)", "from the first step without a on, b always holds"),
    ] {
        assert_eq!(english(formula), text);
    }
}

#[test]
fn an_infinite_trace_has_no_end() {
    let formula: Formula = "G F a & X b".parse().unwrap();
    let text: String = English::new(&formula).with_infinite(true).to_string();
    assert_eq!(text, "a occurs infinitely often; and at the next step b");
}

#[test]
fn a_deep_formula_is_put_into_words() {
    let deep: Formula = (0..100_000).fold(Formula::proposition("a"), |inner, _| inner.eventually());
    assert_eq!(English::new(&deep).to_string(), "eventually ".repeat(100_000) + "a");
}

#[test]
fn a_rule_of_ones_own_has_a_sentence_and_a_trigger() {
    let rules =
        RuleSet::of_conjuncts(&"(pay R !ship) & G(pay -> X X ship) & F(pay & X ship)".parse().unwrap());
    assert_eq!(rules.rules()[0].text(), "ship occurs only after pay");
    assert_eq!(rules.triggered(&log(&["pay ship", "pay", "order"])), [1, 2, 3]);
}

#[test]
fn no_rule_is_broken_by_every_trace_of_a_rare_event() {
    let sample: Sample = log(&[vec!["check mail"; 39], vec!["check refund mail"]].concat());
    for template in ["exclusive-choice", "not-co-existence", "F ?x -> G !?y"] {
        let miner: Miner = miner(template).with_min_confidence(Share::from_percent(95.0).unwrap());
        assert_eq!(formulas(&miner, &sample), [""; 0], "{template}");
    }
}

#[test]
fn no_rule_restates_what_its_names_mean() {
    let amounts: Sample = sets("x > 3,x > 5,big;x > 3;;big,x > 3,x > 5");
    let cells: Sample = sets("who = web,a;who = desk,a;who = web;who = desk");
    for every_instance in [false, true] {
        let miner: Miner = miner("invariant").with_every_instance(every_instance);
        let found: Vec<String> = formulas(&miner, &amounts);
        assert!(!found.is_empty() && found.iter().all(|rule| rule.contains("big")), "{found:?}");
        assert_eq!(formulas(&miner, &cells), [""; 0]);
        assert_eq!(formulas(&miner, &log(&["a b c", "c a"])), [""; 0]);
    }
    let order: Miner = miner("G(?x -> X[!] ?y)").with_every_instance(true);
    assert!(formulas(&order, &cells).contains(&r#"G("who = web" -> X[!] "who = desk")"#.to_owned()));
}

#[test]
fn a_hole_does_not_repeat_the_templates_own_event() {
    let (miner, sample) = (miner("G(?x -> F get)").with_every_instance(true), log(&["ask get"]));
    assert_eq!(formulas(&miner, &sample), ["G(ask -> F get)"]);
    assert_eq!(miner.mine(&sample).unwrap().narrowed_to(), None);
}

#[test]
fn no_rule_is_kept_only_because_the_trace_ends() {
    let sample: Sample = log(&["mount copy unmount", "mount unmount", "mount copy copy unmount"]);
    assert_eq!(formulas(&miner("G(?x -> X F ?y)"), &sample), ["G(mount -> X F unmount)"]);
    // This template is about the end.
    assert_eq!(formulas(&miner("G(?x -> X false)"), &sample), ["G(unmount -> X false)"]);
}

#[test]
fn events_with_attributes_get_rules_about_their_events_and_no_wide_pattern() {
    let mut sample = Sample::default();
    for index in 0..40 {
        let order: &[&str] = &["order", "x > 0", "x > 3", "x > 5"][..2 + index % 3];
        sample.push_sets(true.into(), [order, &["pay"], &["ship"]].map(<[&str]>::to_vec)).unwrap();
    }
    let rules: RuleSet = Miner::new().mine(&sample).unwrap().into_rules();
    assert!(rules.rules().iter().all(|rule| rule.arguments().len() <= 2));
    for faulty in ["order;pay;ship", "order,x > 0;ship;pay", "order,x > 0;pay,x > 0;ship"] {
        assert!(!rules.check(&sets(faulty))[0].conforms(), "{faulty}");
    }
}
