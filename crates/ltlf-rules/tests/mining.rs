//! What the miner finds, and that its counts are those of the plain semantics.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ltlf_core::{Formula, Label, NamedTemplate, Sample, Share, Template, Trace};
use ltlf_rules::unstable::mine_asking;
use ltlf_rules::{Error, Interrupted, Join, Miner, RuleSet};
use ltlf_testkit::{NAMES, coin_traces, relabel, sample, sample_of, seeded};
use proptest::prelude::*;

fn log<'a>(traces: impl IntoIterator<Item = (usize, &'a str)>) -> Sample {
    let mut sample = Sample::default();
    for events in traces.into_iter().flat_map(|(copies, events)| vec![events; copies]) {
        sample.push_events(Label::Unlabelled, events.split(' ')).unwrap();
    }
    sample
}

/// 2,000 random traces of 4 to 11 of the events `a` to `h`, labelled by `formula`.
fn labelled_by(formula: &str) -> Sample {
    let coins = coin_traces(3, 2000, 11, 5);
    let trace = |(index, coins): (usize, &Trace)| {
        let events: Vec<usize> =
            (0..4 + index % 8).map(|step| coins.step(step).map(|bit| 1 << bit).sum()).collect();
        (true, Trace::from_events(&events))
    };
    let names = ["a", "b", "c", "d", "e", "f", "g", "h"];
    relabel(&sample_of(&names, coins.traces().iter().enumerate().map(trace)), &formula.parse().unwrap())
}

fn positives(sample: &Sample) -> Sample {
    sample.select((0..sample.len()).filter(|&index| sample.labels()[index] == Label::Positive))
}

fn mine(miner: &Miner, sample: &Sample) -> RuleSet {
    miner.mine(sample).unwrap().into_rules()
}

fn formulas(rules: &RuleSet) -> Vec<String> {
    let mut formulas: Vec<String> = rules.rules().iter().map(|rule| rule.formula().to_string()).collect();
    formulas.sort_unstable();
    formulas
}

fn percent(percent: f64) -> Share {
    Share::from_percent(percent).unwrap()
}

const PLANTED: [&str; 3] = ["G(a -> F(b | c))", "G(f -> X !g)", "d R !e"];

#[test]
fn positive_traces_alone_give_the_planted_rules_first() {
    let sample = positives(&labelled_by(&PLANTED.map(|rule| format!("({rule})")).join(" & ")));
    assert_eq!(formulas(&mine(&Miner::new().with_max_rules(3), &sample)), PLANTED);
}

#[test]
fn two_classes_give_the_planted_rules_despite_flipped_labels() {
    let clean = labelled_by(&PLANTED.map(|rule| format!("({rule})")).join(" & "));
    let flip = |(index, (label, trace)): (usize, (Label, &Trace))| {
        ((label == Label::Positive) != (index % 23 == 0), trace.clone())
    };
    let findings =
        Miner::new().mine(&sample_of(clean.propositions(), clean.iter().enumerate().map(flip))).unwrap();
    assert_eq!(
        (findings.rules().join(), formulas(findings.rules())),
        (Join::All, PLANTED.map(String::from).into())
    );
    assert_eq!(findings.confusion().errors(), 2000_usize.div_ceil(23));
}

#[test]
fn alternatives_give_any_of() {
    let rules = mine(&Miner::new(), &labelled_by("F(a & F b) | F(c & X[!] d)"));
    assert_eq!(
        (rules.join(), formulas(&rules)),
        (Join::Any, vec!["F(a & F b)".into(), "F(c & X[!] d)".into()])
    );
    assert_eq!(rules.rules()[0].text(), "some b occurs after a");
}

#[test]
fn labels_without_signal_give_no_rule() {
    let (traces, coins) = (labelled_by("true"), coin_traces(1, 2000, 1, 9));
    let labels = coins.traces().iter().map(|coin| coin.holds(0, 0));
    assert_eq!(
        mine(&Miner::new(), &sample_of(traces.propositions(), labels.zip(traces.traces().to_vec()))).rules(),
        []
    );
}

#[test]
fn a_learned_formula_joins_only_where_no_template_serves() {
    let planted = "(d R !e) & G(a -> X X !b)";
    let rules = Miner::new()
        .mine_with(&labelled_by(planted), |_| vec![planted.parse().unwrap()])
        .unwrap()
        .into_rules();
    let kinds: Vec<_> =
        rules.rules().iter().map(|rule| (rule.template(), rule.formula().to_string())).collect();
    assert_eq!(kinds, [("precedence", "d R !e".to_owned()), ("learned", "G(a -> X X !b)".to_owned())]);
    assert!(rules.rules()[1].text().starts_with("(learned) always (if a then "));
}

#[test]
fn signals_get_patterns_over_literals() {
    let planted: Formula = "G(a -> G(!b -> F c))".parse().unwrap();
    let sample = relabel(&coin_traces(3, 1000, 6, 3), &planted);
    for sample in [positives(&sample), sample] {
        let rules = mine(&Miner::new(), &sample);
        assert_eq!(rules.rules()[0].formula(), &planted);
        assert_eq!(rules.rules()[0].text(), "from the first a on, each step without b is answered by c");
    }
}

#[test]
fn support_counts_all_traces_and_confidence_those_that_trigger() {
    let sample = log([(9, "a b"), (1, "a c"), (90, "c")]);
    let miner = Miner::new().with_template("G(a -> F ?y)".parse().unwrap());
    for (miner, holds) in [
        (miner.clone(), false),
        (miner.clone().with_min_confidence(percent(90.0)), true),
        (miner.clone().with_min_confidence(percent(90.1)), false),
        (miner.clone().with_min_support(percent(99.0)), true),
        (miner.clone().with_min_support(percent(99.1)).with_min_confidence(percent(50.0)), false),
        (miner.clone().with_min_support(percent(80.0)), true),
    ] {
        let rules = mine(&miner, &sample);
        let counts: Vec<_> = rules.rules().iter().map(|rule| (rule.kept(), rule.triggered())).collect();
        assert_eq!(counts, if holds { vec![(99, 10)] } else { vec![] }, "{miner:?}");
    }
}

#[test]
fn traces_are_cut_short_only_if_every_ending_is_sometimes_missing() {
    let complete = [(30, "s a x"), (30, "s b y"), (30, "s c z")];
    let cut = log(complete.into_iter().chain([(2, "s a"), (1, "s b"), (1, "s c")]));
    let findings = Miner::new().mine(&cut).unwrap();
    assert_eq!((findings.cut_short(), findings.rules().positives()), (&[90, 91, 92, 93][..], 90));
    assert!(!findings.rules().check(&cut)[90].conforms());

    let optional = log(complete.into_iter().chain([(4, "s a")]));
    for (miner, sample) in [(Miner::new().with_all_complete(true), cut), (Miner::new(), optional)] {
        let findings = miner.mine(&sample).unwrap();
        assert_eq!((findings.cut_short().len(), findings.confusion().true_positives()), (0, 94));
    }
}

#[test]
fn one_exception_in_a_large_log_is_not_missed() {
    let rules = mine(&Miner::new(), &log([(30_000, "a b c"), (1, "a c b")]));
    assert!(rules.rules().iter().all(|rule| rule.kept() == 30_001));
    assert!(
        rules
            .check(&log([(1, "a c b"), (1, "b a c")]))
            .iter()
            .map(|verdict| verdict.conforms())
            .eq([true, false])
    );
}

#[test]
fn too_many_instances_narrow_the_range() {
    let names: Vec<String> = (0..300).map(|event| format!("e{event}")).collect();
    let sample = log(names.iter().map(|name| (1, name.as_str())));
    let ten_holes =
        Miner::new().with_template("?a & ?b & ?c & ?d & ?e & ?f & ?g & ?h & ?i & ?j".parse().unwrap());
    assert_eq!(
        Miner::new()
            .with_named_template(NamedTemplate::find("init").unwrap())
            .mine(&sample)
            .unwrap()
            .narrowed_to(),
        None
    );
    assert_eq!(ten_holes.mine(&sample).unwrap().narrowed_to(), Some(9));
}

#[test]
fn lassos_have_the_semantics_of_infinite_words() {
    let lasso = |(events, start): (&[usize], usize)| (true, Trace::from_events(events).with_loop(start));
    let rules = mine(
        &Miner::new(),
        &sample_of(&NAMES, [(&[2, 1, 0][..], 1), (&[0, 1, 2], 0), (&[1, 2, 2, 0], 0)].map(lasso)),
    );
    assert!(formulas(&rules).iter().all(|formula| !formula.contains("X[!]")));
    let verdicts = rules.check(&sample_of(&NAMES, [(&[2, 1, 0, 1][..], 2), (&[0, 1, 2], 2)].map(lasso)));
    assert_eq!([verdicts[0].conforms(), verdicts[1].conforms()], [true, false]);
    let recurring = Miner::new().with_template("G F ?".parse().unwrap()).with_every_instance(true);
    let rules = mine(&recurring, &sample_of(&NAMES, [lasso((&[2, 0], 1))]));
    assert_eq!(rules.rules()[0].text(), "a occurs infinitely often");
}

#[test]
fn a_limit_stops_every_kind_of_mining_and_changes_nothing_until_it_is_reached() {
    let classes = labelled_by("G(a -> F b)").select(0..200);
    for (miner, sample) in [
        (Miner::new(), positives(&classes)),
        (Miner::new().with_every_instance(true), positives(&classes)),
        (Miner::new(), classes),
    ] {
        let with_flag = |is_set: bool| miner.clone().with_cancel_flag(Arc::new(is_set.into()));
        let whole = miner.mine(&sample).unwrap();
        assert_eq!(whole.interrupted(), None);
        assert_eq!(with_flag(false).with_timeout(Duration::MAX).mine(&sample).unwrap(), whole);
        for (stopped, reason) in [
            (with_flag(true), Interrupted::Cancelled),
            (with_flag(false).with_timeout(Duration::ZERO), Interrupted::Deadline),
        ] {
            let findings = stopped.mine(&sample).unwrap();
            assert_eq!((findings.interrupted(), findings.rules().rules()), (Some(reason), &[][..]));
            assert_eq!(findings.confusion(), findings.rules().formula().confusion(&sample).unwrap());
        }
    }
}

#[test]
fn a_learner_gets_the_limits_and_cancelling_it_keeps_the_list_so_far() {
    let sample = labelled_by("G(a -> F b) & !X[!] X[!] c").select(0..400);
    let (hour, mut calls) = (Duration::from_secs(3600), 0);
    let miner = Miner::new().with_timeout(hour).with_cancel_flag(Arc::<AtomicBool>::default());
    let findings = mine_asking(&miner, &sample, |request| {
        calls += 1;
        assert!(request.timeout.unwrap() < hour);
        request.cancel_flag.unwrap().store(true, Ordering::Relaxed);
        Ok(Vec::new())
    });
    let (findings, plain) = (findings.unwrap(), mine(&Miner::new(), &sample));
    assert_eq!((calls, findings.interrupted(), findings.rules()), (1, Some(Interrupted::Cancelled), &plain));
    assert!(!plain.rules().is_empty());
}

#[test]
fn balance_finds_a_rule_that_a_rare_class_only_tends_to_break() {
    // Most traces with an `x` are positive, but every negative one has it.
    let traces = [vec![vec!["a"]; 800], vec![vec!["a", "x"]; 150]].concat();
    let sample = Sample::from_events(traces, vec![["a", "x"]; 50]).unwrap();
    assert_eq!(mine(&Miner::new(), &sample).rules(), []);
    let confusion = Miner::new().with_balanced(true).mine(&sample).unwrap().confusion();
    assert_eq!((confusion.false_positives(), confusion.false_negatives()), (0, 150));
}

#[test]
fn faults_are_errors() {
    let sketch = Miner::new().with_template("?u1 ?x".parse().unwrap());
    assert_eq!(sketch.mine(&log([(1, "a")])), Err(Error::OperatorHole("?u1 ?x".into())));
    let negatives = Sample::from_events([["a"]; 0], [["a"]]).unwrap();
    assert_eq!(Miner::new().mine(&negatives), Err(Error::NoPositives));
    assert_eq!(Miner::new().mine(&Sample::default()), Err(Error::NoPositives));
    let error = Miner::new().with_template("?x U z".parse().unwrap()).mine(&log([(1, "a")])).unwrap_err();
    assert!(matches!(error, Error::UnknownProposition { name, .. } if name == "z"));
}

#[test]
fn traces_without_propositions_give_no_rule() {
    for second in [true, false] {
        let sample = sample_of(&NAMES[..0], [(true, Trace::new(1)), (second, Trace::new(2))]);
        assert_eq!(mine(&Miner::new(), &sample).rules(), []);
    }
}

fn event_log() -> impl Strategy<Value = Sample> {
    let traces = prop::collection::vec(prop::collection::vec(0..3_usize, 1..5), 1..6);
    traces
        .prop_map(|traces| sample_of(&NAMES, traces.iter().map(|events| (true, Trace::from_events(events)))))
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn counts_are_those_of_the_plain_semantics(sample in sample(3, 4..=12, prop_oneof![1..6_usize, 63..67_usize])) {
        prop_assume!(sample.count(Label::Positive) > 0);
        for miner in [Miner::new(), Miner::new().with_every_instance(true).with_min_support(percent(70.0))] {
            let findings = miner.mine(&sample).unwrap();
            prop_assert_eq!(findings.confusion(), findings.rules().formula().confusion(&sample).unwrap());
            for rule in findings.rules().rules() {
                let confusion = rule.formula().confusion(&sample).unwrap();
                prop_assert_eq!((rule.kept(), rule.rejected()), (confusion.true_positives(), confusion.true_negatives()));
            }
        }
    }

    #[test]
    fn rules_hold_and_are_neither_vacuous_nor_implied(sample in event_log()) {
        // Near misses have at most 8 steps.
        let mut words: Vec<Vec<usize>> = vec![vec![]];
        for index in 0..(3_usize.pow(8) - 1) / 2 {
            words.extend([0, 1, 2].map(|event| [&words[index][..], &[event]].concat()));
        }
        let words = sample_of(&NAMES, words[1..].iter().map(|events| (true, Trace::from_events(events))));
        let rules = mine(&Miner::new(), &sample);
        let verdicts: Vec<Vec<bool>> = rules.rules().iter().map(|rule| rule.formula().verdicts(&words).unwrap()).collect();
        for (rule, own) in rules.rules().iter().zip(&verdicts) {
            prop_assert!(rule.formula().confusion(&sample).unwrap().errors() == 0 && rule.triggered() > 0);
            let breaks_it_alone = |word: usize| !own[word] && verdicts.iter().filter(|other| !other[word]).count() == 1;
            prop_assert!((0..words.len()).any(breaks_it_alone), "{}", rule.text());
        }
    }

    #[test]
    fn every_instance_is_listed(sample in sample(3, 1..=3, 1..5_usize), text in r"G\(\?x -> [FX] \?y\)|\?x [UR] \(\?y \| a\)") {
        let sample = relabel(&sample, &Formula::constant(true));
        let template: Template = text.parse().unwrap();
        let rules = mine(&Miner::new().with_template(template.clone()).with_every_instance(true), &sample);
        let pairs = NAMES.iter().flat_map(|&x| NAMES.map(|y| [x, y])).filter(|[x, y]| x != y);
        let pairs = pairs.filter(|pair| !template.propositions().iter().any(|own| pair.contains(&own.as_str())));
        let instances = pairs.map(|pair| template.fill(&pair.map(Formula::proposition)).unwrap());
        let mut expected: Vec<String> =
            instances.filter(|formula| formula.confusion(&sample).unwrap().errors() == 0).map(String::from).collect();
        expected.sort_unstable();
        prop_assert_eq!(formulas(&rules), expected);
    }
}
