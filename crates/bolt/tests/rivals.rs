//! Several answers that differ in meaning, and the trace that tells the best two apart.

use bolt::automata::{Alphabet, Reasoner};
use bolt::{Allowance, Answer, Effort, Error, Formula, Label, Learner, Sample};
use ltlf_testkit::{flipped, planted, sample, seeded, with_loops, without_conflicts};
use proptest::prelude::*;

fn quick() -> Learner {
    Learner::new().with_effort(Effort::Low)
}

fn texts(answers: &[Answer]) -> Vec<String> {
    answers.iter().map(|answer| answer.formula().to_string()).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn top_answers_differ_in_meaning_and_the_question_splits_the_first_two(
        sample in sample(2, 2..=9, 1..=3_usize),
        allowance in prop_oneof![(0..2_usize).prop_map(Allowance::Traces), Just(Allowance::Auto)],
    ) {
        let sample = without_conflicts(&sample);
        let outcome = quick().with_max_errors(allowance).with_top(4).with_question(true).learn(&sample).unwrap();
        let (top, reasoner) = (outcome.top(), Reasoner::new().with_alphabet(Alphabet::of(&sample).unwrap()));
        prop_assert!(top.is_sorted_by_key(Answer::size), "{:?}", texts(top));
        let verdicts: Vec<_> = top.iter().map(|answer| answer.formula().verdicts(&sample).unwrap()).collect();
        for (place, answer) in top.iter().enumerate() {
            for earlier in &top[..place] {
                prop_assert!(reasoner.compare(earlier.formula(), answer.formula()).unwrap().witness().is_some());
            }
            prop_assert_eq!(answer.same_verdicts_as(), verdicts[..place].iter().position(|other| *other == verdicts[place]));
        }
        prop_assert_eq!(outcome.question().map(|question| question.rival().formula()), top.get(1).map(Answer::formula));
        if let Some(question) = outcome.question() {
            let holds = [&top[0], question.rival()].map(|one| one.formula().holds_on_steps(question.trace().steps()).unwrap());
            prop_assert_eq!(holds, [question.answer_holds(), !question.answer_holds()]);
        }
    }
}

#[test]
fn a_rival_that_the_sample_cannot_tell_apart_at_any_step_is_found() {
    let sample = Sample::from_sets([[vec!["a", "b"]]], [[Vec::<&str>::new()]]).unwrap();
    assert_eq!(texts(quick().with_top(2).learn(&sample).unwrap().top()), ["a", "b"]);
    let outcome = quick().with_question(true).learn(&sample).unwrap();
    assert_eq!((outcome.top().len(), outcome.question().unwrap().trace().steps().len()), (1, 1));
    assert!(quick().learn(&sample).unwrap().question().is_none());
}

#[test]
fn a_question_about_events_has_only_events_of_the_log() {
    // Over these two events `!b` is `a`, and so no rival.
    let sample = Sample::from_events([["a", "b"], ["a", "a"]], [["b", "a"], ["b", "b"]]).unwrap();
    let outcome = quick().with_top(5).with_question(true).learn(&sample).unwrap();
    assert!(texts(outcome.top())[0] == "a" && !texts(outcome.top()).contains(&"!b".into()));
    assert!(outcome.question().unwrap().trace().steps().iter().all(|step| step.len() == 1));
}

#[test]
fn held_out_traces_can_tell_apart_what_the_others_could_not() {
    let learned = Sample::from_sets([[vec!["a", "b", "c"]]], [[Vec::<&str>::new()]]).unwrap();
    let outcome = quick().with_top(3).learn(&learned).unwrap();
    let marks =
        |outcome: &bolt::Outcome| outcome.top().iter().map(Answer::same_verdicts_as).collect::<Vec<_>>();
    assert_eq!(marks(&outcome), [None, Some(0), Some(0)]);
    assert_eq!(
        marks(&outcome.tested_on(&Sample::from_positive_sets([[["a"]]]).unwrap())),
        [None, None, Some(1)]
    );
}

#[test]
fn a_large_answer_has_a_rival_too_and_lassos_are_refused() {
    let rule = "G(a -> F b) & (c R !b) & F(a & X[!](c & X[!] a))";
    let sample = flipped(&planted(rule, 600, 8), 50);
    let learner =
        quick().with_max_errors(Allowance::Auto).with_start(rule.parse().unwrap()).with_question(true);
    let outcome = learner.learn(&sample).unwrap();
    let (best, rival) = (outcome.best().unwrap(), outcome.question().unwrap().rival());
    assert!(rival.errors() <= best.errors() && (best.size()..=best.size() + 2).contains(&rival.size()));
    assert_eq!(learner.learn(&with_loops(&planted("a U b", 9, 4))), Err(Error::InfiniteQuestion));
}

#[test]
fn labelling_what_is_asked_leads_to_the_hidden_formula() {
    let hidden: Formula = "G(a -> X[!] b)".parse().unwrap();
    let mut sample = Sample::from_sets([[vec!["a"], vec!["b"]]], [[vec!["a"], vec![]]]).unwrap();
    let is_found = (0..40).any(|_| {
        let outcome = quick().with_question(true).learn(&sample).unwrap();
        let steps = outcome.question().unwrap().trace().steps();
        sample.push_sets(Label::from(hidden.holds_on_steps(steps).unwrap()), steps).unwrap();
        Reasoner::new().compare(outcome.formula().unwrap(), &hidden).unwrap().witness().is_none()
    });
    assert!(is_found, "{sample:?}");
}
