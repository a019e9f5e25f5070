//! The parts of the schedule whose rules a whole search would take long to show.

use std::ops::ControlFlow;

use ltlf_core::unstable::{ErrorCosts, Examples, term};
use ltlf_core::{InstructionSet, Sample};
use ltlf_testkit::planted;

use super::answers::Answers;
use super::budget::{Budget, usual_job};
use super::shares::Account;
use super::tuning::NORMAL_WORK;
use super::working_set::WorkingSet;
use crate::description::Description;
use crate::settings::Settings;
use crate::{Effort, Error, Job, Round, Search, Stage, Strategy};

fn examples(sample: &Sample) -> Examples<'_> {
    Examples::of(sample, [1, 1], InstructionSet::best()).0
}

fn budget(effort: Effort, examples: &Examples) -> Budget {
    let settings = Settings { effort, ..Settings::default() };
    let mut budget = Budget::start(&settings);
    budget.set_work(&settings, examples, false);
    budget
}

#[test]
fn large_samples_get_more_work_and_longer_jobs() {
    let (small, large, huge) =
        (planted("a U b", 200, 64), planted("a U b", 400, 64), planted("a U b", 60_000, 16));
    let [small, large, huge] = [&small, &large, &huge].map(examples);
    assert_eq!([&small, &large, &huge].map(|all| budget(Effort::Normal, all).work / NORMAL_WORK), [1, 2, 3]);
    assert_eq!(budget(Effort::High, &large).work, 20 * NORMAL_WORK);
    assert_eq!([&small, &large, &huge].map(|all| usual_job(all, 0)), [180_000, 360_000, 720_000]);
    assert_eq!([1, 20, 100].map(|round| usual_job(&small, round)), [270_000, 8_000_000, 16_000_000]);
}

#[test]
fn more_effort_makes_rounds_wider() {
    let sample = planted("a U b", 20, 8);
    let widths =
        |effort| [0, 2, 100].map(|efforts| budget(effort, &examples(&sample)).width(efforts * NORMAL_WORK));
    assert_eq!([Effort::Normal, Effort::High, Effort::Max].map(widths), [[1; 3], [10; 3], [1, 4, 32]]);
}

#[test]
fn a_draw_keeps_the_cost_of_each_class_and_grows_to_the_whole() {
    let sample = planted("a U b", 8000, 64);
    let all = examples(&sample);
    let (mut drawn, mut counts) = (WorkingSet::new(&all, 400), Vec::new());
    loop {
        let chosen = drawn.examples(&all);
        assert!((0..2).all(|class| (chosen.class_costs()[class] - all.class_costs()[class]).abs() <= 2));
        counts.push((chosen.items.len() + 5) / 100);
        if !drawn.refine(&all, &[]) {
            break;
        }
    }
    assert_eq!(counts, [20, 40, 80, 80, 80]);
}

#[test]
fn with_few_errors_allowed_counterexamples_join_a_quarter_at_a_time() {
    let sample = planted("a U b", 8000, 64);
    let all = examples(&sample);
    let mut chosen = WorkingSet::new(&all, 10);
    assert!(!chosen.refine(&all, &[0]) && chosen.refine(&all, &Vec::from_iter(1000..2000)));
    assert_eq!(chosen.examples(&all).items.len(), 251);
    assert!(matches!(WorkingSet::new(&examples(&planted("a U b", 1000, 64)), 10), WorkingSet::Whole));
}

#[test]
fn only_a_shorter_description_is_a_better_answer() {
    let sample = planted("X[!](a & b)", 200, 6);
    let (costs, all) = ErrorCosts::new(&sample, None, false, InstructionSet::best());
    let mut answers = Answers::new(&all, Description::new(&all, costs, None), None, (1, None), true);
    let bound = |text: &str| term::bind(&text.parse().unwrap(), &sample).unwrap();
    let offers = ["c", "X[!] !!(a & b)", "X(a & b)", "X[!](a & b)", "X[!](b & a)", "X(a & b)"];
    let seen = offers.map(|text| answers.offer(&bound(text), all.cost_of(&all.mistakes(&bound(text)))));
    assert_eq!(seen, [false, true, true, true, false, false]);
}

#[test]
fn of_two_descriptions_about_as_short_the_smaller_formula_is_chosen() {
    // `F a` is wrong on 30 traces of each class. `X[!] F a` has a node more, and mends the negatives with `a` first.
    let chosen = |mended: usize| {
        let padded =
            |start: [&'static str; 2], count| (0..count).map(move |n| [&start[..], &vec!["b"; n]].concat());
        let positive = padded(["b", "a"], 70).chain(padded(["b", "c"], 30));
        let negative =
            padded(["b", "b"], 70).chain(padded(["c", "a"], 30 - mended)).chain(padded(["a", "b"], mended));
        let sample = ltlf_core::Sample::from_events(positive, negative).unwrap();
        let (costs, all) = ErrorCosts::new(&sample, None, false, InstructionSet::best());
        let mut answers = Answers::new(&all, Description::new(&all, costs, None), None, (1, None), true);
        for text in ["F a", "X[!] F a"] {
            let offered = term::bind(&text.parse().unwrap(), &sample).unwrap();
            answers.offer(&offered, all.cost_of(&all.mistakes(&offered)));
        }
        let before = answers.best_size();
        answers.prefer_smaller();
        [before, answers.best_size()]
    };
    assert_eq!([1, 3, 5].map(chosen), [[2, 2], [3, 2], [3, 3]]);
}

#[test]
fn an_answer_is_memorised_if_a_formula_with_more_errors_is_far_shorter() {
    let sample = planted("a | (b & c & X b & X c & X X a & X X b)", 300, 6);
    let (costs, all) = ErrorCosts::new(&sample, None, false, InstructionSet::best());
    let is_memorised = |negations: usize| {
        let mut answers = Answers::new(&all, Description::new(&all, costs, None), Some(0), (1, None), true);
        for text in ["a".into(), format!("{}a | (b & c & X(b & c & X(a & b)))", "!!".repeat(negations))] {
            let offered = term::bind(&text.parse().unwrap(), &sample).unwrap();
            answers.offer(&offered, all.cost_of(&all.mistakes(&offered)));
        }
        (answers.likeliest().0.term.len() == 1, answers.is_memorised())
    };
    let mut verdicts: Vec<_> = (0..12).map(is_memorised).collect();
    verdicts.dedup();
    assert!(verdicts.ends_with(&[(true, false), (true, true)]), "{verdicts:?}");
}

#[test]
fn a_stage_runs_in_every_round_while_it_gains_and_then_at_its_share() {
    let mut account = Account::new(25, 300);
    let has_run = (0..40).map(|round| {
        account.earn(100);
        let can_pay = account.can_pay(300);
        account.settle(if can_pay { 300 } else { 0 }, round < 3);
        can_pay
    });
    let turns: Vec<usize> =
        has_run.enumerate().filter(|&(_, has_run)| has_run).map(|(round, _)| round).collect();
    assert_eq!(turns, [0, 1, 2, 3, 11, 23, 35]);
    account.settle(1000, false);
    assert!(!account.can_pay(0), "a job that ran over is paid off first");
}

/// Claims that a formula fits which does not; or that a search of its own failed.
#[derive(Debug)]
struct Faulty(Option<Error>);

impl Strategy for Faulty {
    fn applies(&self, round: &Round<'_>) -> bool {
        round.number() == 0
    }

    fn run(&self, job: &mut Job<'_>) {
        job.failure = self.0.clone();
        job.judged.offer(&term::bind(&"c".parse().unwrap(), job.round.sample).unwrap(), 0);
    }
}

fn with_fault(failure: Option<Error>) -> Search {
    Search::new().without_stage(Stage::Exact).with_work(1).with_strategy(Faulty(failure))
}

#[test]
fn a_failed_check_is_an_error_in_a_search_and_in_one_within_it() {
    let (sample, failed) = (planted("a U b", 40, 6), |text: &str| Error::CheckFailed(text.parse().unwrap()));
    assert_eq!(with_fault(None).learn(&sample), Err(failed("c")));
    assert_eq!(with_fault(Some(failed("a"))).learn(&sample), Err(failed("a")));

    let mut settings = Settings { skipped: Stage::SEARCHES.to_vec(), ..Settings::default() };
    settings.added.push(crate::settings::Added(std::sync::Arc::new(|| std::sync::Arc::new(Faulty(None)))));
    assert_eq!(super::learn_part(&settings, &Default::default(), &sample, None), Err(failed("c")));
}

#[test]
#[should_panic(expected = "the reference semantics disagrees with the search about c")]
fn progress_does_not_pass_a_failed_check_off_as_no_answer() {
    let _ = with_fault(None).learn_with(&planted("a U b", 40, 6), |progress| {
        progress.formula();
        ControlFlow::Continue(())
    });
}
