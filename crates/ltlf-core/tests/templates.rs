//! Templates, and each entry of the catalogue against a plain statement of its meaning.

use std::ops::Range;

use ltlf_core::{Formula, NamedTemplate, OperatorSet, Sample, Template, Trace};
use ltlf_testkit::{formula_over, sample_of, seeded, trace};
use proptest::prelude::*;

#[test]
fn holes_are_apart_from_propositions() {
    let template: Template = r#"G(?y -> F[0:1](x & ?x)) | "?y" U ?1"#.parse().unwrap();
    assert_eq!(template.holes(), ["1", "x", "y"]);
    assert_eq!(template.propositions(), ["x", "?y"]);
    assert_eq!(template.to_string(), r#"G(?y -> ((x & ?x) | X(x & ?x))) | ("?y" U ?1)"#);
    let fillings = ["a", "x | b", "true"].map(|text| text.parse().unwrap());
    let filled = r#"G(true -> ((x & (x | b)) | X(x & (x | b)))) | ("?y" U a)"#;
    assert_eq!(template.fill(&fillings).unwrap().to_string(), filled);
    assert_eq!(template.fill(&[]).unwrap_err().to_string(), "the template takes 3 formulas, not 0");
}

#[test]
fn sketches_have_anonymous_holes_and_holes_for_operators() {
    let sketch: Template = "?u1 (p ?b1 ?1 ?b2 ?) & ?u1 ? | ?1".parse().unwrap();
    assert_eq!((sketch.holes(), sketch.size()), (&["", "", "1"].map(String::from)[..], 11));
    assert_eq!(sketch.to_string(), "(?u1(p ?b1 (?1 ?b2 ?)) & ?u1 ?) | ?1");
    assert_eq!(sketch.to_string().parse(), Ok(sketch.clone()));
    let fillings = ["a", "b", "c"].map(Formula::proposition);
    assert!(sketch.fill(&fillings).unwrap_err().to_string().contains("operator"));
    assert_eq!(
        "? U (?x & ?)".parse::<Template>().unwrap().fill(&fillings).unwrap().to_string(),
        "a U (c & b)"
    );
    for (text, column) in [("a ?u1 b", 3), ("?b1 a", 1), ("?u1", 4)] {
        assert_eq!(text.parse::<Template>().unwrap_err().column(), column, "{text}");
    }
    assert_eq!("?b & ?u1x".parse::<Template>().unwrap().holes(), ["b", "u1x"]);
}

/// Whether the events keep the template, with event 0 for `?a` and event 1 for `?b`.
fn declare(name: &str, events: &[usize]) -> bool {
    let steps = |event| (0..events.len()).filter(move |&step| events[step] == event);
    let (a, b) = (steps(0).count(), steps(1).count());
    let both =
        |kind: &str| ["response", "precedence"].iter().all(|half| declare(&format!("{kind}{half}"), events));
    let theirs: Vec<usize> = events.iter().copied().filter(|&event| event < 2).collect();
    match name {
        "existence" => a >= 1,
        "existence2" => a >= 2,
        "existence3" => a >= 3,
        "absence" => a < 1,
        "absence2" => a < 2,
        "absence3" => a < 3,
        "absence4" => a < 4,
        "exactly1" => a == 1,
        "exactly2" => a == 2,
        "exactly3" => a == 3,
        "init" => events.first() == Some(&0),
        "end" => events.last() == Some(&0),
        "choice" => a + b > 0,
        "exclusive-choice" => (a > 0) != (b > 0),
        "responded-existence" => a == 0 || b > 0,
        "co-existence" => (a > 0) == (b > 0),
        "response" => steps(0).all(|step| events[step..].contains(&1)),
        "precedence" => steps(1).all(|step| events[..step].contains(&0)),
        "succession" => both(""),
        "alternate-response" => declare("chain-response", &theirs),
        "alternate-precedence" => declare("chain-precedence", &theirs),
        "alternate-succession" => both("alternate-"),
        "chain-response" => steps(0).all(|step| events.get(step + 1) == Some(&1)),
        "chain-precedence" => steps(1).all(|step| step > 0 && events[step - 1] == 0),
        "weak-chain-precedence" => steps(1).all(|step| step == 0 || events[step - 1] == 0),
        "chain-succession" => both("chain-"),
        "not-co-existence" => a == 0 || b == 0,
        "not-succession" => steps(0).all(|step| !events[step..].contains(&1)),
        "not-chain-succession" => !events.windows(2).any(|pair| pair == [0, 1]),
        _ => panic!("{name} has no plain statement"),
    }
}

/// Whether the trace keeps the pattern, with propositions 0 to 3 for `?p`, `?q`, `?r` and `?s`.
fn pattern(name: &str, trace: &Trace) -> bool {
    let [p, q, r, s] = [0, 1, 2, 3].map(|proposition| move |step: usize| trace.holds(step, proposition));
    let end = trace.len();
    let opens = (0..end).filter(|&step| q(step) && !r(step));
    let close = |open: usize| (open..end).find(|&step| r(step));
    let (body, scope) = name.split_once('-').unwrap_or((name, "globally"));
    let scopes: Vec<Range<usize>> = match scope {
        "globally" => std::iter::once(0..end).collect(),
        "before" => close(0).map(|close| 0..close).into_iter().collect(),
        "after" => (0..end).find(|&step| q(step)).map(|open| open..end).into_iter().collect(),
        "between" => opens.filter_map(|open| Some(open..close(open)?)).collect(),
        "after-until" => opens.map(|open| open..close(open).unwrap_or(end)).collect(),
        _ => panic!("{name} has no plain statement"),
    };
    scopes.into_iter().all(|Range { start, end }| match body {
        "absence" => !(start..end).any(p),
        "existence" => (start..end).any(p),
        "invariant" => (start..end).all(|step| !p(step) || s(step)),
        "universality" => (start..end).all(p),
        "precedence" => (start..end).all(|step| !p(step) || (start..=step).any(s)),
        "response" => (start..end).all(|step| !p(step) || (step..end).any(s)),
        _ => panic!("{name} has no plain statement"),
    })
}

/// Checks the entry's verdicts, and what it says of its trigger and holes.
fn check(entry: &NamedTemplate, sample: &Sample, expected: &[bool]) {
    let name = entry.name();
    let mut fillings: Vec<Formula> = entry.template().holes().iter().map(Formula::proposition).collect();
    let verdicts = |template: &Template, fillings: &[Formula]| {
        template.fill(fillings).unwrap().verdicts(sample).unwrap()
    };
    assert_eq!(verdicts(entry.template(), &fillings), expected, "{name}");
    let triggered = verdicts(entry.trigger(), &fillings);
    assert!(triggered.iter().zip(expected).all(|(&triggered, &kept)| triggered || kept), "{name}");
    if let Some(hole) = entry.branching_hole() {
        fillings[hole] = fillings[hole].clone() | Formula::proposition("c");
        let wider = verdicts(entry.template(), &fillings);
        assert!(wider.iter().zip(expected).all(|(wider, narrow)| wider >= narrow), "{name}");
    } else if entry.is_symmetric() {
        fillings.reverse();
        assert_eq!(verdicts(entry.template(), &fillings), expected, "{name}");
    }
}

#[test]
fn entries_are_well_formed() {
    for entry in NamedTemplate::all() {
        let template = entry.template();
        assert_eq!(NamedTemplate::find(entry.name()), Some(entry));
        let filled = template.fill(&vec![Formula::proposition("a"); template.holes().len()]).unwrap();
        assert!(filled.operators().iter().all(|operator| OperatorSet::DEFAULT.contains(operator)));
        let mut spoken: Vec<&str> = entry.sentence().split('?').skip(1).map(|rest| &rest[..1]).collect();
        spoken.sort_unstable();
        spoken.dedup();
        assert_eq!(spoken, template.holes());
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn declare_means_what_it_says(traces in prop::collection::vec(prop::collection::vec(0..3_usize, 1..9), 30)) {
        let sample = sample_of(&["a", "b", "c"], traces.iter().map(|events| (true, Trace::from_events(events))));
        for entry in NamedTemplate::all().iter().filter(|entry| entry.is_declare()) {
            check(entry, &sample, &traces.iter().map(|events| declare(entry.name(), events)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn patterns_mean_what_they_say(traces in prop::collection::vec(trace(4, 1..8_usize), 60)) {
        let sample = sample_of(&["p", "q", "r", "s"], traces.iter().map(|trace| (true, trace.clone())));
        for entry in NamedTemplate::all().iter().filter(|entry| !entry.is_declare()) {
            check(entry, &sample, &traces.iter().map(|trace| pattern(entry.name(), trace)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn print_parse_and_fill(formula in formula_over("x[012]|y", 20)) {
        let template: Template = formula.to_string().replace(" xor ", " ^ ").replace('x', "?x").parse().unwrap();
        prop_assert_eq!(&template.to_string().parse::<Template>().unwrap(), &template);
        let fillings: Vec<Formula> = template.holes().iter().map(Formula::proposition).collect();
        prop_assert_eq!(template.fill(&fillings).unwrap(), formula);
    }
}
