//! Who gets the work, and when the search ends. The strategies here only pretend to work, so a whole
//! effort passes in a moment.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use ltlf_core::{Allowance, Formula, Label, Sample};
use ltlf_search::{Effort, Job, Outcome, Round, Search, Stage, StopReason, Strategy};
use ltlf_testkit::{coin_traces, flipped, hamming, planted, relabel, sample_of};

const MILLION: u64 = 1_000_000;
const RULE: &str = "F(a & X[!](b & X[!] c)) <-> (b U X(a R c))";

/// Spends the work of its jobs, and offers each formula in the round that goes with it.
#[derive(Clone, Debug)]
struct Script {
    stage: Stage,
    jobs: usize,
    offers: Vec<(usize, Formula)>,
    usual_work: Arc<Mutex<Vec<u64>>>,
}

impl Script {
    fn new(offers: &[(usize, &str)]) -> Self {
        let offers = offers.iter().map(|&(round, text)| (round, text.parse().unwrap())).collect();
        Self { stage: Stage::Custom, jobs: 1, offers, usual_work: Arc::default() }
    }

    fn usual_work(&self) -> Vec<u64> {
        self.usual_work.lock().unwrap().clone()
    }
}

impl Strategy for Script {
    fn stage(&self) -> Stage {
        self.stage
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        self.usual_work.lock().unwrap().push(round.usual_work());
        vec![round.usual_work(); self.jobs]
    }

    fn run(&self, job: &mut Job<'_>) {
        for (round, formula) in &self.offers {
            if *round == job.round().number() {
                job.offer(formula);
            }
        }
        while !job.should_stop() {
            job.spend(20_000);
        }
    }
}

fn only(stages: &[Stage]) -> Search {
    let others = Stage::SEARCHES.iter().filter(|stage| !stages.contains(stage));
    others.fold(Search::new().with_threads(1), |search, &stage| search.without_stage(stage))
}

fn work_of(outcome: &Outcome, stage: Stage) -> u64 {
    outcome.stages().iter().filter(|ran| ran.stage() == stage).map(|ran| ran.work()).sum()
}

#[track_caller]
fn assert_work(search: Search, script: Script, sample: &Sample, millions: Range<u64>) {
    let outcome = search.with_strategy(script).learn(sample).unwrap();
    let work = outcome.stages().iter().map(|ran| ran.work()).sum::<u64>() / MILLION;
    assert!(millions.contains(&work), "{work}");
    assert_eq!(outcome.stop_reason(), StopReason::EffortSpent);
}

#[test]
fn with_no_answer_the_effort_is_spent_and_no_more() {
    let (sample, many_jobs) = (planted(RULE, 100, 10), Script { jobs: 100, ..Script::new(&[]) });
    for (effort, millions) in [(Effort::Low, 120), (Effort::Normal, 1200), (Effort::High, 12_000)] {
        assert_work(only(&[]).with_effort(effort), many_jobs.clone(), &sample, millions..millions + 20);
    }
    let (large, low) = (planted(RULE, 3000, 10), only(&[]).with_effort(Effort::Low));
    assert_work(low.clone(), Script::new(&[]), &large, 240..242);
    assert_work(low.clone().with_max_errors(Allowance::Traces(1)), Script::new(&[]), &large, 360..362);
    let outcome = low.with_max_errors(Allowance::Auto).with_strategy(Script::new(&[(0, "a")])).learn(&large);
    assert!(work_of(&outcome.unwrap(), Stage::Custom) > 170 * MILLION);
}

#[test]
fn an_answer_must_stand_for_a_third_of_the_effort_and_as_long_as_it_took() {
    for sample in [planted(RULE, 200, 10), planted(RULE, 400, 10)] {
        assert_work(only(&[]), Script::new(&[(0, RULE)]), &sample, 396..410);
        assert_work(only(&[]).with_effort(Effort::High), Script::new(&[(0, RULE)]), &sample, 3960..4000);
        assert_work(only(&[]).with_work(500 * MILLION), Script::new(&[(0, RULE)]), &sample, 396..410);
        // Thirty rounds take 188 million, and sixty 428.
        let longer = format!("!!({RULE})");
        assert_work(only(&[]), Script::new(&[(0, &longer), (30, RULE)]), &sample, 584..600);
        assert_work(only(&[]), Script::new(&[(60, RULE)]), &sample, 850..880);
    }
}

#[test]
fn where_the_shortest_description_leaves_errors_an_answer_must_stand_for_longer() {
    let noisy = flipped(&planted(RULE, 400, 10), 40);
    assert_work(
        only(&[]).with_max_errors(Allowance::Traces(10)),
        Script::new(&[(0, RULE)]),
        &noisy,
        660..675,
    );
    for sample in [noisy, hamming(2, 24, 40)] {
        let memorised = Search::new().separator(&sample).unwrap().to_string();
        assert_work(only(&[]), Script::new(&[(0, &memorised)]), &sample, 660..675);
    }
}

#[test]
fn exact_search_has_its_share_while_no_proof_is_in_reach() {
    // The script takes eight usual jobs a round, about as much as the built-in strategies do.
    let script = Script { jobs: 8, ..Script::new(&[(0, RULE)]) };
    let search = only(&[Stage::Exact]).with_work(40 * MILLION).with_strategy(script);
    let outcome = search.learn(&planted(RULE, 100, 10)).unwrap();
    let (exact, others) = (work_of(&outcome, Stage::Exact), work_of(&outcome, Stage::Custom));
    assert!(exact + others < 42 * MILLION && (others / 50..others / 4).contains(&exact), "{exact} {others}");
}

#[test]
fn a_proof_in_reach_goes_first_and_one_past_the_budget_is_not_begun() {
    const RULE: &str = "F(a & X[!](b & X[!](c & X[!] a)))";
    let (sample, search) = (planted(RULE, 200, 10), only(&[Stage::Exact]));
    let run =
        |search: Search, round| search.with_strategy(Script::new(&[(round, RULE)])).learn(&sample).unwrap();
    let early = run(search.clone(), 0);
    let proof = work_of(&early, Stage::Exact);
    assert!(
        early.is_minimal() && (proof / 16..proof / 2).contains(&work_of(&early, Stage::Custom)),
        "{early:?}"
    );

    let short = run(search.clone().with_work(proof), 0);
    assert!(!short.is_minimal() && work_of(&short, Stage::Exact) < proof / 2, "{short:?}");

    let asked = search.clone().with_stop_at_size(11).with_strategy(Script::new(&[])).learn(&sample).unwrap();
    let (exact, others) = (work_of(&asked, Stage::Exact), work_of(&asked, Stage::Custom));
    assert!(asked.size() == Some(11) && others < 4 * exact, "{exact} {others}");
}

#[test]
fn an_answer_of_the_size_asked_for_ends_its_round() {
    let search =
        only(&[]).with_stop_at_size(15).with_strategy(Script { jobs: 5, ..Script::new(&[(1, RULE)]) });
    let outcome = search.learn(&planted(RULE, 100, 10)).unwrap();
    let runs = outcome.stages().iter().find(|ran| ran.stage() == Stage::Custom).unwrap().runs();
    assert_eq!((runs, outcome.stop_reason()), (6, StopReason::SizeReached));
}

#[test]
fn a_stage_that_gains_nothing_keeps_to_its_share_however_long_its_jobs_are() {
    // The answer is given at once, so nothing can gain. The cover's jobs are four times its pay.
    let search =
        only(&[Stage::Cover, Stage::Anneal]).with_start(RULE.parse().unwrap()).with_work(200 * MILLION);
    let outcome = search.learn(&planted(RULE, 200, 10)).unwrap();
    let (cover, anneal) = (work_of(&outcome, Stage::Cover), work_of(&outcome, Stage::Anneal));
    assert!((anneal / 20..anneal / 4).contains(&cover), "{cover} {anneal}");
}

#[test]
fn a_fresh_strategy_starts_anew_in_each_search_and_a_shared_one_does_not() {
    /// Offers the answer the first time that it runs.
    #[derive(Debug, Default)]
    struct Once(AtomicBool);

    impl Strategy for Once {
        fn applies(&self, _: &Round<'_>) -> bool {
            !self.0.load(Ordering::Relaxed)
        }

        fn run(&self, job: &mut Job<'_>) {
            self.0.store(true, Ordering::Relaxed);
            job.offer(&RULE.parse().unwrap());
        }
    }

    let twice = |search: Search| [(); 2].map(|()| search.learn(&planted(RULE, 100, 10)).unwrap().size());
    assert_eq!(twice(only(&[]).with_fresh_strategy(Once::default)), [Some(15); 2]);
    assert_eq!(twice(only(&[]).with_strategy(Once::default())), [Some(15), None]);
}

#[test]
fn a_formula_that_fits_only_the_working_set_brings_in_its_counterexamples() {
    // The traces on which `b` matters are too rare to be among the first few hundred.
    let rule: Formula = "F(a & X[!] c) & F b".parse().unwrap();
    let all = relabel(&coin_traces(3, 4000, 9, 1), &rule);
    let outcome = only(&[Stage::Anneal, Stage::Shrink]).with_stop_at_size(8).learn(&all).unwrap();
    assert_eq!(outcome.stop_reason(), StopReason::SizeReached);
    assert!(work_of(&outcome, Stage::Anneal) < 20 * MILLION);
}

#[test]
fn on_a_drawn_working_set_the_whole_tradeoff_is_judged_on_all_the_examples() {
    let sample = flipped(&relabel(&coin_traces(3, 3000, 64, 1), &"a U (b & X[!] c)".parse().unwrap()), 10);
    let search = only(&[Stage::Anneal]).with_work(20 * MILLION).with_max_errors(Allowance::Traces(300));
    let outcome = search.with_tradeoff(true).learn(&sample).unwrap();
    let sizes: Vec<usize> = outcome.tradeoff().iter().map(|answer| answer.size()).collect();
    assert!(outcome.size() == Some(6) && sizes.starts_with(&[1, 2, 3, 4]), "{sizes:?}");
}

#[test]
fn the_tradeoff_goes_past_the_answer_to_the_exact_fit() {
    let sample = planted("(a U b) & X[!](c | X[!] a)", 200, 10);
    let search = only(&[Stage::Anneal]).with_work(40 * MILLION).with_max_errors(Allowance::Traces(25));
    let outcome = search.with_stop_at_size(7).with_tradeoff(true).learn(&sample).unwrap();
    let last = outcome.tradeoff().last().unwrap();
    assert_eq!((last.size(), last.errors()), (9, 0));
}

#[test]
fn of_many_propositions_those_that_matter_are_built_with() {
    let trace = |index: usize| {
        let first = if index.is_multiple_of(2) { ["x", "y"] } else { ["y", "x"] };
        [format!("e{index}"), first[0].into(), format!("e{}", index / 3), first[1].into()]
    };
    let sample =
        Sample::from_events((0..3000).step_by(2).map(trace), (1..3000).step_by(2).map(trace)).unwrap();
    let outcome = only(&[]).with_work(MILLION).with_strategy(Script::new(&[])).learn(&sample).unwrap();
    assert_eq!(outcome.size(), Some(2));
}

#[test]
fn operators_that_cannot_separate_end_the_search_unless_the_closest_formula_is_wanted() {
    let mut sample = planted("a U b", 60, 10);
    sample.push_steps(Label::Positive, [[0, 1, 0], [0, 1, 0], [1, 0, 0]]).unwrap();
    sample.push_steps(Label::Negative, [[0, 1, 0], [1, 0, 0], [1, 0, 0]]).unwrap();
    sample.push_steps(Label::Positive, [[0, 1, 0], [0, 1, 0], [1, 0, 1]]).unwrap();
    sample.push_steps(Label::Negative, [[0, 1, 0], [1, 0, 1], [1, 0, 1]]).unwrap();
    let search = only(&[Stage::Exact]).with_operators("! & F U".parse().unwrap()).with_effort(Effort::Max);
    let run = |search: Search| {
        let outcome = search.with_strategy(Script::new(&[])).learn(&sample).unwrap();
        assert_eq!(
            (outcome.stop_reason(), work_of(&outcome, Stage::Exact)),
            (StopReason::NoFormulaExists, 0)
        );
        (outcome.best().map(|best| best.errors()), work_of(&outcome, Stage::Custom) / (100 * MILLION))
    };
    assert_eq!(run(search.clone()), (None, 0));
    assert_eq!(run(search.with_max_errors(Allowance::Traces(1))), (Some(2), 12));
}

#[test]
fn an_observer_that_breaks_is_not_called_again() {
    let (mut calls, script) = (0, Script::new(&[(0, &format!("!!({RULE})"))]));
    let search = only(&[]).with_strategy(script).with_strategy(Script::new(&[(0, RULE)]));
    let outcome = search.learn_with(&planted(RULE, 100, 10), |_| {
        calls += 1;
        ControlFlow::Break(())
    });
    assert_eq!((calls, outcome.as_ref().unwrap().size()), (1, Some(15)));
    assert!(!outcome.unwrap().elapsed().is_zero());
}

#[test]
fn a_chosen_allowance_of_no_errors_ends_with_a_proof() {
    let search = only(&[Stage::Exact]).with_max_errors(Allowance::Auto);
    let outcome = search.with_strategy(Script::new(&[])).learn(&planted("a U X[!](b & c)", 200, 10)).unwrap();
    assert!(outcome.is_minimal() && work_of(&outcome, Stage::Custom) < MILLION);
    assert!(outcome.likelier().is_none());
}

#[test]
fn of_the_smallest_formulas_one_with_fewer_errors_or_plainer_operators_replaces_the_first() {
    let run = |search: Search, first: &str, sample: &Sample| {
        search.with_start(first.parse().unwrap()).learn(sample).unwrap().formula().unwrap().to_string()
    };
    let allowing = only(&[Stage::Exact]).with_max_errors(Allowance::Traces(1));
    let sample = Sample::from_sets([[["a", "b"]], [["a", "b"]], [["b", "c"]]], [[["c"]], [["d"]]]).unwrap();
    assert_eq!(run(allowing, "a", &sample), "b");
    let sample =
        Sample::from_sets([[vec!["a", "b", "c", "d"]], [vec!["c", "d"]]], [[["a", "c"]], [["b", "d"]]])
            .unwrap();
    assert_eq!(run(only(&[Stage::Exact]), "a <-> b", &sample), "c & d");
}

#[test]
fn a_pair_that_no_formula_separates_is_found_without_exact_search() {
    let mut monotone = relabel(&coin_traces(2, 100, 4, 1), &"F(a & X[!] b)".parse().unwrap());
    monotone.push_steps(Label::Negative, [[1, 1]; 4]).unwrap();
    let search = only(&[Stage::Separator])
        .with_operators("& | F G X[!]".parse().unwrap())
        .with_strategy(Script::new(&[]));
    assert_eq!(search.learn(&monotone).unwrap().stop_reason(), StopReason::NoFormulaExists);
}

/// Does no work; or cancels the search, and sees that it is told to stop.
#[derive(Debug)]
struct Idle(Option<Arc<AtomicBool>>);

impl Strategy for Idle {
    fn run(&self, job: &mut Job<'_>) {
        self.0.iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
        assert_eq!(job.should_stop(), self.0.is_some());
    }
}

#[test]
fn jobs_that_do_nothing_end_a_search_and_a_running_job_hears_of_a_cancellation() {
    let (sample, flag) = (planted(RULE, 100, 10), Arc::new(AtomicBool::new(false)));
    let idle = only(&[]).with_work(10 * MILLION).with_strategy(Idle(None)).learn(&sample).unwrap();
    assert!(
        idle.stop_reason() == StopReason::EffortSpent && idle.stages().iter().all(|ran| ran.runs() < 400)
    );
    let search = only(&[]).with_cancel_flag(Arc::clone(&flag)).with_strategy(Idle(Some(flag)));
    assert_eq!(search.learn(&sample).unwrap().stop_reason(), StopReason::Cancelled);
}

#[test]
fn a_chosen_allowance_is_minimal_only_once_exact_search_has_proved_it() {
    let sample = flipped(&planted("a U X[!] b", 300, 10), 10);
    let run = |stages: &[Stage]| {
        let search = only(stages).with_work(10 * MILLION).with_max_errors(Allowance::Auto);
        let outcome = search.with_strategy(Script::new(&[(0, "a U X[!] b")])).learn(&sample).unwrap();
        (outcome.size(), outcome.lower_bound(), outcome.stop_reason())
    };
    assert_eq!(run(&[Stage::Exact]), (Some(4), 4, StopReason::Minimal));
    assert_eq!(run(&[]), (Some(4), 1, StopReason::EffortSpent));
}

#[test]
fn an_unexplained_rare_class_is_searched_again_with_the_classes_balanced() {
    let all = coin_traces(3, 1000, 10, 1);
    let runs_again = |period: usize, search: Search| {
        let labelled =
            all.traces().iter().enumerate().map(|(index, trace)| (index % period == 0, trace.clone()));
        let search = search.with_work(100_000).with_max_errors(Allowance::Auto);
        let script = Script::new(&[]);
        let outcome =
            search.with_strategy(script.clone()).learn(&sample_of(all.propositions(), labelled)).unwrap();
        assert_eq!(script.usual_work().len(), 1, "a strategy of one's own has no part in the second search");
        outcome.stages().iter().filter(|ran| ran.stage() == Stage::Rules).map(|ran| ran.runs()).sum::<u64>()
    };
    let search = only(&[Stage::Rules]);
    let usual = runs_again(7, search.clone());
    assert_eq!(
        [runs_again(10, search.clone()), runs_again(10, search.with_balanced(true))],
        [usual + 1, usual]
    );
}
