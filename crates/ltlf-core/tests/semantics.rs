//! The reference semantics, on the paper's examples and against the definitions by quantifiers.

use ltlf_core::{Formula, Label, Node, Operator, PackedSample, Sample, SampleError, Trace};
use ltlf_testkit::{formula, lassos, sample, seeded};
use proptest::prelude::*;

fn letters(word: &str) -> Vec<String> {
    word.chars().map(String::from).collect()
}

fn bits(text: &str) -> Vec<bool> {
    text.chars().map(|bit| bit == '1').collect()
}

#[test]
fn the_papers_characteristic_table() {
    let sample = Sample::from_events(["aabaa", "baaa"].map(letters), ["abab", "aab"].map(letters)).unwrap();
    let formula: Formula = "X[!] a".parse().unwrap();
    let table = PackedSample::new(&sample).table(&formula).unwrap();
    for (index, row) in ["10110", "1110", "0100", "100"].into_iter().enumerate() {
        assert_eq!(formula.sequence(&sample, index).unwrap(), bits(row));
        assert_eq!(table.sequence(index), bits(row));
    }
    assert_eq!(table.verdicts(), bits("1101"));
}

#[test]
fn one_trace_is_judged_without_a_sample() {
    let formula: Formula = "G(a -> F b)".parse().unwrap();
    let verdicts = ["acb", "ba", ""].map(|word| formula.holds_on_events(letters(word)));
    assert_eq!(verdicts, [Some(true), Some(false), None]);
}

#[test]
fn until_needs_its_left_side_from_the_start() {
    let sample = Sample::from_steps(["a", "b"], [[[0, 0], [1, 0], [0, 1]]], [[[0, 0]]]).unwrap();
    assert_eq!("a U b".parse::<Formula>().unwrap().sequence(&sample, 0).unwrap(), bits("011"));
}

#[test]
fn confusion_counts_and_rates() {
    let mut sample =
        Sample::from_events([["a"], ["a"], ["a"], ["b"]], [["a"], ["a"], ["b"], ["b"], ["b"]]).unwrap();
    sample.push_events(Label::Unlabelled, ["a"]).unwrap();
    let counts = Formula::proposition("a").confusion(&sample).unwrap();
    assert_eq!((counts.errors(), counts.total()), (3, 9));
    assert_eq!((counts.precision(), counts.recall()), (Some(0.6), Some(0.75)));
    assert_eq!((counts.balanced_accuracy(), counts.majority_baseline()), (Some(0.675), Some(5.0 / 9.0)));
    let conflicts = sample.conflicts();
    assert_eq!((conflicts[0].positive(), conflicts[0].negative()), (&[0, 1, 2][..], &[4, 5][..]));
    assert_eq!(conflicts[1].unavoidable_errors(), 1);
}

#[test]
fn bad_samples_are_refused() {
    assert_eq!(Sample::new(["a", "a"]), Err(SampleError::DuplicateProposition("a".into())));
    let mut sample = Sample::new(["a"]).unwrap();
    assert!(matches!(sample.push(Label::Positive, Trace::new(0)), Err(SampleError::EmptyTrace { .. })));
    assert!(matches!(
        sample.push_steps(Label::Positive, [[1, 0]]),
        Err(SampleError::RaggedStep { found: 2, .. })
    ));
    assert!(matches!(
        sample.push_steps(Label::Positive, [[1], [2]]),
        Err(SampleError::NotBoolean { step: 1, .. })
    ));
    assert!(matches!(
        sample.push(Label::Positive, Trace::from_events(&[1])),
        Err(SampleError::UnnamedProposition { .. })
    ));
    sample.push(Label::Positive, Trace::from_events(&[0])).unwrap();
    let mixed = sample.push(Label::Negative, Trace::from_events(&[0]).with_loop(0));
    assert!(matches!(mixed, Err(SampleError::MixedTraces { trace: 1, is_infinite: true, .. })));
    assert_eq!(Formula::proposition("z").verdicts(&sample).unwrap_err().name(), "z");
}

#[cfg(feature = "serde")]
#[test]
fn stored_forms_load() {
    let stored = r#"{"propositions":["a","b"],"traces":[["positive",{"id":"x","steps":[[0,1],[]]}]]}"#;
    let sample: Sample = serde_json::from_str(stored).unwrap();
    assert_eq!(sample.traces(), [Trace::from_occurrences(2, [(0, 0), (0, 1)])]);
    assert_eq!(serde_json::to_string(&sample).unwrap(), stored);
    assert!(serde_json::from_str::<Sample>(&stored.replace("[0,1]", "[2]")).is_err());
    let lasso = r#"{"id":null,"steps":[[0],[1],[4294967295,1]]}"#;
    assert_eq!(serde_json::to_string(&Trace::from_events(&[0, 1]).with_loop(1)).unwrap(), lasso);
    assert_eq!(serde_json::from_str::<Trace>(lasso).unwrap().loop_start(), Some(1));
    assert!(serde_json::from_str::<Trace>(&lasso.replace(",1]", ",2]")).is_err());
    assert_eq!(serde_json::from_str::<Formula>(r#""F a""#).unwrap().size(), 2);
}

fn by_quantifiers(formula: &Formula, sample: &Sample, trace: &Trace) -> Vec<bool> {
    // A lasso is unrolled, far enough that each of its written steps sees all that it ever will.
    let (written, start) = (trace.len(), trace.loop_start());
    let len = if start.is_some() { 2 * written + 1 } else { written };
    formula.fold(|node: Node<Vec<bool>>| {
        let until = |a: &[bool], b: &[bool], i| (i..len).any(|j| b[j] && (i..j).all(|k| a[k]));
        let release = |a: &[bool], b: &[bool], i| (i..len).all(|j| b[j] || (i..j).any(|k| a[k]));
        let at = |i: usize| match &node {
            Node::Constant(value) => *value,
            Node::Proposition(name) => trace.step(i).any(|index| sample.propositions()[index] == *name),
            Node::Unary(Operator::Not, a) => !a[i],
            Node::Unary(Operator::StrongNext, a) => i + 1 < len && a[i + 1],
            Node::Unary(Operator::WeakNext, a) => i + 1 == len || a[i + 1],
            Node::Unary(Operator::Eventually, a) => a[i..].contains(&true),
            Node::Unary(Operator::Always, a) => !a[i..].contains(&false),
            Node::Binary(Operator::And, a, b) => a[i] && b[i],
            Node::Binary(Operator::Or, a, b) => a[i] || b[i],
            Node::Binary(Operator::Implies, a, b) => !a[i] || b[i],
            Node::Binary(Operator::Iff, a, b) => a[i] == b[i],
            Node::Binary(Operator::Xor, a, b) => a[i] != b[i],
            Node::Binary(Operator::Until, a, b) => until(a, b, i),
            Node::Binary(Operator::Release, a, b) => release(a, b, i),
            Node::Binary(Operator::WeakUntil, a, b) => until(a, b, i) || !a[i..].contains(&false),
            Node::Binary(Operator::StrongRelease, a, b) => release(a, b, i) && a[i..].contains(&true),
            other => unreachable!("{other:?}"),
        };
        (0..len)
            .map(|i| {
                at(if i < written { i } else { start.unwrap() + (i - written) % (written - start.unwrap()) })
            })
            .collect()
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_reference_follows_the_definitions(sample in prop_oneof![sample(3, 1..=6, 1..=9_usize), lassos(3, 1..=6, 1..=9_usize)], formula in formula(3, 20)) {
        let verdicts = formula.verdicts(&sample).unwrap();
        for (index, trace) in sample.traces().iter().enumerate() {
            let expected = by_quantifiers(&formula, &sample, trace);
            prop_assert_eq!(verdicts[index], expected[0]);
            prop_assert_eq!(formula.sequence(&sample, index).unwrap(), &expected[..trace.len()]);
        }
    }

    #[test]
    fn lassos_are_equal_just_when_they_unroll_alike(sample in prop_oneof![lassos(1, 8..=12, 1..=5_usize), lassos(1, 8..=12, 60..=70_usize)]) {
        let unrolled = |trace: &Trace| (0..220).map(|step| trace.holds(step, 0)).collect::<Vec<_>>();
        for (one, other) in sample.traces().iter().flat_map(|one| sample.traces().iter().map(move |other| (one, other))) {
            prop_assert_eq!(one == other, unrolled(one) == unrolled(other));
            prop_assert_eq!(std::collections::HashSet::from([one, other]).len() == 1, one == other);
        }
    }
}

#[test]
fn constructors_and_single_traces_agree_with_the_text_and_the_sample() {
    let [a, b] = ["a", "b"].map(Formula::proposition);
    let built = [
        (a.clone().eventually().always().strong_next().weak_next(), "X X[!] G F a"),
        (a.clone().until(b.clone()).release(a.clone()).implies(b.clone()), "((a U b) R a) -> b"),
        (
            a.clone().weak_until(b.clone()).strong_release(a.clone()).iff(b.clone() ^ a),
            "((a W b) M a) <-> (b xor a)",
        ),
    ];
    let traces = [vec![vec!["c"], vec!["b"], vec!["a", "b"]], vec![vec!["a"], vec![]], vec![vec!["b"]]];
    let sample = Sample::from_sets(traces.clone(), [[["a"]]; 0]).unwrap();
    for (formula, text) in built {
        assert_eq!(formula, text.parse().unwrap());
        assert_eq!(
            traces.iter().map(|steps| formula.holds_on_steps(steps).unwrap()).collect::<Vec<_>>(),
            formula.verdicts(&sample).unwrap()
        );
    }
    assert_eq!(b.holds_on_events([""; 0]), None);
}
