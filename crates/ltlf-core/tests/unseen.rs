//! Folds, and the intervals of accuracies.

use std::iter::repeat_n;

use ltlf_core::{Confusion, Folds, Label, Sample};

#[test]
fn intervals_are_wilsons() {
    let of = |label: Label, right: usize, wrong: usize| {
        let is_positive = label == Label::Positive;
        repeat_n((label, is_positive), right).chain(repeat_n((label, !is_positive), wrong))
    };
    let rounded = |ends: Option<(f64, f64)>| ends.map(|(low, high)| format!("{low:.4} {high:.4}"));
    let some: Confusion = of(Label::Positive, 81, 182).collect();
    assert_eq!(rounded(some.accuracy_interval()).unwrap(), "0.2553 0.3662");
    assert_eq!((some.balanced_accuracy_interval(), Confusion::default().accuracy_interval()), (None, None));
    let extreme: Confusion = of(Label::Positive, 20, 0).chain(of(Label::Negative, 0, 20)).collect();
    assert_eq!(rounded(extreme.balanced_accuracy_interval()).unwrap(), "0.4194 0.5806");
}

#[test]
fn each_labelled_trace_is_tested_once_and_unseen() {
    let mut sample = Sample::from_events(repeat_n(["a"], 3), repeat_n(["b"], 6)).unwrap();
    sample.push_events(Label::Unlabelled, ["c"]).unwrap();
    assert_eq!((Folds::new(&sample, 1, 0), Folds::new(&sample, 10, 0)), (None, None));
    // Each answer accepts just the traces that it has seen.
    let memorise = |seen: Vec<usize>| Ok::<_, ()>((0..10).map(|index| seen.contains(&index)).collect());
    let result = Folds::new(&sample, 3, 0).unwrap().validate(memorise).unwrap();
    assert_eq!((result.confusion().false_negatives(), result.confusion().true_negatives()), (3, 6));
    assert!(result.by_fold().iter().all(|fold| (fold.false_negatives(), fold.total()) == (1, 3)));
    assert_eq!((result.distinct(), format!("{:.3}", result.agreement())), (3, "0.333".to_owned()));
}
