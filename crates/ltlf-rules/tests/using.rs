//! Checking traces against rules, and writing rules for other tools.

use ltlf_core::{Label, NamedTemplate, Sample};
use ltlf_rules::{Error, Miner, RuleSet};

fn log(traces: &[&str]) -> Sample {
    let mut sample = Sample::default();
    traces.iter().for_each(|events| sample.push_events(Label::Positive, events.split(' ')).unwrap());
    sample
}

/// The first instance of the catalogue's template `name` that holds on `traces`.
fn instance(name: &str, traces: &[&str]) -> RuleSet {
    let miner = Miner::new().with_named_template(NamedTemplate::find(name).unwrap());
    miner.with_every_instance(true).with_max_rules(1).mine(&log(traces)).unwrap().into_rules()
}

#[test]
fn a_breach_has_the_step_that_shows_it() {
    for (name, normal, broken, step) in [
        ("existence", "a", "c c", None),
        ("absence2", "a", "c a c a a", Some(3)),
        ("exactly1", "a", "a c a c", Some(2)),
        ("init", "a", "c a", Some(0)),
        ("end", "a", "a c", None),
        ("responded-existence", "a b", "c a c a", Some(1)),
        ("response", "a b", "a b c a c a", Some(3)),
        ("precedence", "a b", "c b a", Some(1)),
        ("alternate-response", "a b", "a c a b", Some(2)),
        ("alternate-precedence", "a b", "a b c b", Some(3)),
        ("chain-response", "a b", "a c b", Some(1)),
        ("chain-response", "a b", "a b a", Some(2)),
        ("chain-precedence", "a b", "a c b", Some(2)),
        ("exclusive-choice", "a|b", "b c a c", Some(2)),
        ("not-succession", "a|b", "a c b b", Some(2)),
    ] {
        let rules = instance(name, &normal.split('|').collect::<Vec<_>>());
        let verdict = &rules.check(&log(&[broken]))[0];
        assert_eq!(
            verdict.breaches().iter().map(|breach| breach.step()).collect::<Vec<_>>(),
            [step],
            "{name}"
        );
    }
}

#[test]
fn an_unseen_event_is_an_anomaly_only_to_rules_from_positive_traces() {
    let new = log(&["a new b new"]);
    let verdict = &instance("response", &["a b"]).check(&new)[0];
    assert_eq!((verdict.conforms(), verdict.breaches(), verdict.unseen()), (false, &[][..], &[(1, 1)][..]));

    let both = Sample::from_events([["a", "b"]], [["a", "a"]]).unwrap();
    let verdict = &Miner::new().mine(&both).unwrap().rules().check(&new)[0];
    assert_eq!((verdict.conforms(), verdict.unseen()), (true, &[(1, 1)][..]));
}

#[test]
fn decl_has_the_constraints_that_checkers_know() {
    for (name, constraints) in [
        ("absence2", "Absence2[a] | |\n"),
        ("precedence", "Precedence[a, b] | | |\n"),
        ("chain-succession", "Chain Response[a, b] | | |\nChain Precedence[a, b] | | |\n"),
        ("co-existence", "Responded Existence[a, b] | | |\nResponded Existence[b, a] | | |\n"),
        ("not-succession", "Not Response[b, a] | | |\n"),
    ] {
        assert_eq!(
            instance(name, &["a b"]).to_decl().unwrap(),
            format!("activity a\nactivity b\n{constraints}")
        );
    }
}

#[test]
fn decl_refuses_what_it_would_garble() {
    assert_eq!(instance("init", &["a]"]).to_decl(), Err(Error::DeclareName("a]".into())));
    assert_eq!(instance("init", &["a", "b"]).to_decl(), Err(Error::NotDeclare("a | b".into())));
    let plain = Miner::new().with_plain_declare(true).mine(&log(&["a c", "b c"])).unwrap();
    assert!(plain.rules().to_decl().unwrap().lines().count() > plain.rules().rules().len());
}

#[test]
fn names_stay_text() {
    let rules = instance("response", &["?b <b>\"&\\N\u{1b}"]);
    assert_eq!(rules.rules()[0].text(), r#"each "?b" is eventually followed by "<b>\"&\\N\u{1b}""#);
    let dot = rules.to_dot();
    assert!(dot.contains(r"e1 [label=<&#60;b&#62;&#34;&#38;\\N\\u{1b}>];"), "{dot}");
    assert!(dot.contains("e0 -> e1 [label=\"response\"];"), "{dot}");
}

#[cfg(feature = "serde")]
#[test]
fn version_1_of_the_stored_form_is_read_and_written() {
    const STORED: &str = concat!(
        r#"{"version":1,"formula":"G(a -> F b)","size":5,"join":"all","positives":2,"negatives":0,"#,
        r#""propositions":["a","b"],"rules":[{"template":"response","arguments":["a","b"],"negated":false,"#,
        r#""formula":"G(a -> F b)","text":"each a is eventually followed by b","kept":2,"triggered":1,"rejected":0}]}"#
    );
    let rules = instance("response", &["a b", "b"]);
    assert_eq!(serde_json::to_string(&rules).unwrap(), STORED);
    assert_eq!(serde_json::from_str::<RuleSet>(STORED).unwrap(), rules);
    let later = serde_json::from_str::<RuleSet>(r#"{"version":2,"rules":7}"#).unwrap_err();
    assert!(later.to_string().contains("version 2"), "{later}");

    let mined = Miner::new().mine(&log(&["\"é\\ F U", "\"é\\ 1 U"])).unwrap().into_rules();
    assert_eq!(serde_json::from_str::<RuleSet>(&serde_json::to_string(&mined).unwrap()).unwrap(), mined);
}
