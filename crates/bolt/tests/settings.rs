//! Each setting of the learner does what it says.

use std::collections::HashSet;
use std::ops::ControlFlow;

use bolt::{
    Algorithm, Allowance, Answer, Cancellation, CoverSolver, Effort, Error, Formula, Job, Label, Learner,
    Operator, PaperSettings, Round, Sample, Share, Stage, StopReason, Strategy,
};
use ltlf_testkit::{coin_traces, flipped, hamming, planted, relabel};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn quick() -> Learner {
    Learner::new().with_effort(Effort::Low)
}

fn only(stages: &[Stage]) -> Learner {
    Stage::SEARCHES
        .iter()
        .filter(|stage| !stages.contains(stage))
        .fold(quick(), |learner, &stage| learner.without_stage(stage))
}

const HARD: &str = "F(a & X[!](b & X[!] c)) <-> (b U X(a R c))";

#[test]
fn one_class_gives_a_constant_and_none_an_error() {
    let none: [[&str; 1]; 0] = [];
    let learn = |sample: Sample| Learner::new().with_operators("&".parse().unwrap()).learn(&sample);
    assert_eq!(learn(Sample::from_events([["a"]], none).unwrap()).unwrap().formula(), Some(&parse("true")));
    assert_eq!(learn(Sample::from_events(none, [["a"]]).unwrap()).unwrap().formula(), Some(&parse("false")));
    assert_eq!(learn(Sample::default()), Err(Error::NoLabels));
}

#[test]
fn a_trace_in_both_classes_is_named_or_paid_for() {
    let sample = Sample::from_events([["b"], ["a"], ["a"], ["a"]], [["c"], ["a"], ["a"]]).unwrap();
    let Err(Error::Conflict { positive, negative, unavoidable_errors, .. }) = Learner::new().learn(&sample)
    else {
        panic!()
    };
    assert_eq!((positive.as_str(), negative.as_str(), unavoidable_errors), ("2", "6", 2));

    let within = |errors| Learner::new().with_max_errors(Allowance::Traces(errors)).learn(&sample).unwrap();
    assert_eq!((within(2).formula(), within(3).formula()), (Some(&parse("!c")), Some(&parse("true"))));
    let unmet = within(1);
    assert_eq!((unmet.formula(), unmet.stop_reason()), (None, StopReason::NoFormulaExists));
    assert_eq!(unmet.best().map(|best| (best.fits(), best.errors())), Some((false, 2)));
}

#[test]
fn an_allowance_that_is_not_met_leaves_the_closest_formula() {
    let learner = only(&[Stage::Anneal]).with_max_errors(Allowance::Traces(1));
    let outcome = learner.learn(&flipped(&planted("a U b", 600, 10), 20)).unwrap();
    let closest = outcome.best().unwrap();
    assert!(outcome.formula().is_none() && !closest.fits() && closest.errors() < 100);
}

#[test]
fn noise_is_seen_through() {
    for traces in [1000, 20_000] {
        let rule = "F(a & X[!](b & X[!] c))";
        let outcome = quick()
            .with_max_errors("6%".parse().unwrap())
            .learn(&flipped(&planted(rule, traces, 10), 20))
            .unwrap();
        let fresh = relabel(&coin_traces(3, 1000, 10, 2), &parse(rule));
        assert_eq!(
            outcome.formula().unwrap().confusion(&fresh).unwrap().errors(),
            0,
            "{:?}",
            outcome.formula()
        );
    }
}

#[test]
fn balancing_makes_the_rare_class_count() {
    let sample = Sample::from_events([["a"]; 2], [vec![["b"]; 95], vec![["a"]; 3]].concat()).unwrap();
    let learner = Learner::new().with_max_errors("5%".parse().unwrap());
    assert_eq!(learner.learn(&sample).unwrap().formula(), Some(&parse("false")));
    assert_eq!(learner.with_balanced(true).learn(&sample).unwrap().formula(), Some(&parse("a")));
}

#[test]
fn the_holdout_is_stratified_and_unseen() {
    let sample = planted("a U b", 1000, 10);
    let with = |share: &str| Learner::new().with_holdout(share.parse().unwrap()).learn(&sample);
    let outcome = with("30%").unwrap();
    let (learned, held) = (outcome.best().unwrap().confusion(), outcome.best().unwrap().holdout().unwrap());
    assert_eq!(learned.total() + held.total(), 1000);
    assert_eq!(held.true_positives(), (sample.count(Label::Positive) as f64 * 0.3).round() as usize);
    assert_eq!(held.accuracy(), Some(1.0));
    assert_eq!((with("0%"), with("100%")), (Err(Error::Holdout), Err(Error::Holdout)));
}

#[test]
fn the_tradeoff_has_the_best_formula_of_each_small_size() {
    let sample = flipped(&planted("a U X[!] b", 200, 10), 20);
    let outcome = quick().with_max_errors("5%".parse().unwrap()).with_tradeoff(true).learn(&sample).unwrap();
    let points = outcome.tradeoff();
    assert!(
        points.windows(2).all(|pair| pair[0].size() < pair[1].size() && pair[0].errors() > pair[1].errors())
    );
    for (size, level) in
        ltlf_testkit::all_formulas(sample.propositions(), Default::default(), 4).iter().enumerate().skip(1)
    {
        let fewest = level.iter().map(|formula| formula.confusion(&sample).unwrap().errors()).min().unwrap();
        assert!(points.iter().any(|point| point.size() <= size && point.errors() <= fewest));
    }
}

#[test]
fn top_formulas_fit_and_really_differ() {
    let sample = planted("F(a & b & c)", 8, 10);
    let outcome = Learner::new().with_top(6).learn(&sample).unwrap();
    let top = outcome.top();
    assert!(top.len() == 6 && top.iter().all(Answer::fits) && top.is_sorted_by_key(Answer::size));
    assert_eq!(Some(top[0].formula()), outcome.formula());
    let table = |answer: &Answer| {
        (0..sample.len()).map(|index| answer.formula().sequence(&sample, index).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(top.iter().map(table).collect::<HashSet<_>>().len(), 6);
}

#[test]
fn top_formulas_are_the_smallest_whatever_the_algorithm() {
    let (sample, operators) = (planted("a U b", 7, 10), "! & | U F X[!]".parse().unwrap());
    let mut tables = HashSet::new();
    let smallest: Vec<usize> =
        (ltlf_testkit::all_formulas(sample.propositions(), operators, 6).concat().iter())
            .filter(|formula| formula.confusion(&sample).unwrap().errors() == 0)
            .filter(|formula| {
                tables.insert(Vec::from_iter((0..7).map(|index| formula.sequence(&sample, index).unwrap())))
            })
            .map(Formula::size)
            .take(8)
            .collect();
    for algorithm in [Algorithm::Auto, Algorithm::Exact, Algorithm::Paper(PaperSettings::new())] {
        let learner = Learner::new().with_algorithm(algorithm).with_operators(operators).with_top(8);
        let outcome = learner.learn(&sample).unwrap();
        assert_eq!(outcome.top().iter().map(Answer::size).collect::<Vec<_>>(), smallest);
        let work: u64 = outcome.stages().iter().map(|stage| stage.work()).sum();
        assert!((1..1_000_000).contains(&work) && outcome.stop_reason() == StopReason::Minimal, "{work}");
    }
}

#[test]
fn an_allowance_that_conflicts_exceed_leaves_the_fewest_errors_whatever_the_algorithm() {
    let mut sample = Sample::from_events([["a"], ["a"], ["a"], ["b"]], [["a"], ["a"], ["c"]]).unwrap();
    (0..9).for_each(|_| sample.push(Label::Unlabelled, sample.traces()[0].clone()).unwrap());
    for algorithm in [Algorithm::Auto, Algorithm::Exact, Algorithm::Paper(PaperSettings::new())] {
        let learner = quick().with_algorithm(algorithm).with_max_errors(Allowance::Traces(1));
        assert_eq!(learner.learn(&sample).unwrap().best().unwrap().formula(), &parse("!c"));
    }
}

#[test]
fn a_start_is_kept_if_it_fits_and_mended_if_not() {
    let sample = planted(HARD, 200, 10);
    let from = |text: &str| quick().with_start(parse(text)).with_stop_at_size(15).learn(&sample);
    assert_eq!(from(HARD).unwrap().formula(), Some(&parse(HARD)));
    assert!(from(&HARD.replace("a R c", "a U c")).unwrap().size().unwrap() <= 15);
    assert_eq!(from("a W b"), Err(Error::StartOperator(Operator::WeakUntil)));
    assert!(matches!(from("z"), Err(Error::StartProposition(_))));
    assert!(matches!(
        quick().with_start(parse("a")).with_algorithm(Algorithm::Exact).learn(&sample),
        Err(Error::Unsupported(_))
    ));
}

#[test]
fn of_equally_small_answers_the_plainer_wins() {
    // All traces have a second step, so both nexts fit. The search is handed the weak one first.
    let sample = planted("X(a & b)", 100, 10);
    let from_weak = quick().with_start(parse("X(a & b)"));
    assert_eq!(
        from_weak.clone().with_stop_at_size(4).learn(&sample).unwrap().formula(),
        Some(&parse("X(a & b)"))
    );
    assert_eq!(from_weak.clone().learn(&sample).unwrap().formula(), Some(&parse("X[!](a & b)")));
    let no_search = Stage::SEARCHES.iter().fold(from_weak, |learner, &stage| learner.without_stage(stage));
    assert_eq!(no_search.learn(&sample).unwrap().formula(), Some(&parse("X[!](a & b)")));
}

#[test]
fn of_equally_small_answers_the_one_with_fewer_errors_wins() {
    let sample = Sample::from_sets([[["a", "b"]], [["a", "b"]], [["b", "c"]]], [[["c"]], [["d"]]]).unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::Exact] {
        let outcome =
            quick().with_algorithm(algorithm).with_max_errors(Allowance::Traces(1)).learn(&sample).unwrap();
        assert_eq!(outcome.formula(), Some(&parse("b")));
    }
}

#[test]
fn a_constant_that_is_not_among_the_operators_is_no_answer_to_two_classes() {
    let sample = Sample::from_events([["a"], ["a"], ["b"]], [["a"]]).unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::Exact, Algorithm::Paper(PaperSettings::new())] {
        let with = |operators: &str| {
            let learner = quick().with_algorithm(algorithm).with_operators(operators.parse().unwrap());
            learner.with_max_errors(Allowance::Traces(1)).learn(&sample).unwrap()
        };
        assert_eq!((with("&").formula(), with("&").stop_reason()), (None, StopReason::NoFormulaExists));
        assert_eq!((with("|").size(), with("& true").formula()), (Some(3), Some(&parse("true"))));
    }
}

#[test]
fn asking_for_more_formulas_than_there_are_ends() {
    let sample = Sample::from_sets([[vec!["a", "b"]]], [[Vec::<&str>::new()]]).unwrap();
    let outcome = Learner::new().with_operators("& |".parse().unwrap()).with_top(20).learn(&sample).unwrap();
    assert_eq!(Vec::from_iter(outcome.top().iter().map(Answer::size)), [1, 1, 3, 3]);
}

/// Offers one formula in its first round, and another at the end.
#[derive(Debug)]
struct Offers([&'static str; 2]);

impl Strategy for Offers {
    fn applies(&self, round: &Round<'_>) -> bool {
        round.number() == 0
    }

    fn run(&self, job: &mut Job<'_>) {
        assert!(!job.offer(&parse("z")) && !job.offer(&parse("a W b")));
        job.offer(&parse(self.0[0]));
    }

    fn finish(&self, job: &mut Job<'_>) {
        assert_eq!(job.round().best(), Some(parse(self.0[0])));
        assert!(job.offer(&parse(self.0[1])));
    }
}

#[test]
fn a_strategy_of_ones_own_is_run_and_counted() {
    let learner = only(&[]).with_strategy(Offers(["!!F(a & X[!](a & X[!] !b))", "F(a & X[!](a & X[!] !b))"]));
    let outcome = learner.learn(&planted("F(a & X[!](a & X[!] !b))", 200, 10)).unwrap();
    let custom = outcome.stages().iter().find(|ran| ran.stage() == Stage::Custom).unwrap();
    assert_eq!(
        (outcome.formula(), custom.improvements(), custom.runs()),
        (Some(&parse("F(a & X[!](a & X[!] !b))")), 2, 2)
    );
    assert!(matches!(
        learner.with_algorithm(Algorithm::Exact).learn(&planted("a U b", 50, 10)),
        Err(Error::Unsupported(_))
    ));
}

#[test]
fn a_stage_alone_gets_the_work() {
    let sample = hamming(2, 30, 30);
    let work = |outcome: &bolt::Outcome, stage| {
        outcome.stages().iter().filter(|ran| ran.stage() == stage).map(|ran| ran.work()).sum::<u64>()
    };
    let invariants = only(&[Stage::Invariants]).learn(&sample).unwrap();
    assert!(invariants.formula().is_some() && work(&invariants, Stage::Invariants) > 50_000_000);
    let exact = only(&[Stage::Exact]).learn(&sample).unwrap();
    assert!(work(&exact, Stage::Exact) > 100_000_000 && work(&exact, Stage::Start) == 0);
    assert!(work(&exact, Stage::Exact) < 240_000_000 && exact.stop_reason() == StopReason::EffortSpent);
}

#[cfg(feature = "serde")]
#[test]
fn settings_and_outcomes_are_stored() {
    let paper = Algorithm::Paper(PaperSettings::new().with_solver(CoverSolver::Greedy).with_beam_width(7));
    assert_eq!(serde_json::from_str::<Algorithm>(&serde_json::to_string(&paper).unwrap()).unwrap(), paper);
    let clamped: PaperSettings = serde_json::from_str(r#"{"switch_size":0,"beam_width":0}"#).unwrap();
    assert_eq!(clamped, PaperSettings::new().with_switch_size(1).with_beam_width(1));
    let stored =
        (Effort::High, Stage::Anneal, Allowance::Share("0.3%".parse().unwrap()), StopReason::EffortSpent);
    assert_eq!(
        serde_json::from_str(r#"["high","anneal",{"share":"0.3%"},"effort_spent"]"#).ok(),
        Some(stored)
    );

    let outcome = serde_json::to_value(quick().learn(&planted("a U b", 50, 10)).unwrap()).unwrap();
    assert_eq!((&outcome["best"]["formula"], &outcome["lower_bound"]), (&"a U b".into(), &3.into()));
}

#[test]
fn the_observer_sees_each_step_and_can_stop_the_search() {
    let sample = hamming(2, 40, 40);
    let mut steps = Vec::new();
    let outcome = Learner::new().with_effort(Effort::Max).learn_with(&sample, |progress| {
        assert_eq!(progress.formula().map(|formula| formula.size()), progress.size());
        steps.push((progress.size().unwrap_or(usize::MAX), progress.lower_bound()));
        if progress.size().is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(outcome.unwrap().stop_reason(), StopReason::Cancelled);
    assert!(
        steps.len() > 3 && steps.windows(2).all(|pair| pair[1].0 < pair[0].0 || pair[1].1 == pair[0].1 + 1)
    );

    for algorithm in [Algorithm::Exact, Algorithm::Paper(PaperSettings::new())] {
        let stopped =
            Learner::new().with_algorithm(algorithm).learn_with(&sample, |_| ControlFlow::Break(()));
        assert_eq!(
            stopped.map(|outcome| (outcome.lower_bound(), outcome.stop_reason())),
            Ok((2, StopReason::Cancelled))
        );
    }

    let cancellation = Cancellation::new();
    cancellation.cancel();
    let outcome =
        Learner::new().with_effort(Effort::Max).with_cancellation(cancellation).learn(&sample).unwrap();
    assert!(
        outcome.formula().is_some()
            && !outcome.is_minimal()
            && outcome.stop_reason() == StopReason::Cancelled
    );
}

#[test]
fn the_memory_limit_ends_enumeration_but_not_the_search() {
    let sample = planted(HARD, 60, 10);
    let with =
        |algorithm| quick().with_algorithm(algorithm).with_memory_limit(100_000).learn(&sample).unwrap();
    assert_eq!(with(Algorithm::Exact).stop_reason(), StopReason::MemoryLimit);
    assert!(with(Algorithm::Auto).formula().is_some());
    assert!(with(Algorithm::Paper(PaperSettings::new())).formula().is_some());
}

#[test]
fn each_cover_solver_combines_what_enumeration_cannot_reach() {
    let sample = planted("G(a | b | X c) | (a & X[!] b & !c)", 100, 10);
    for solver in [CoverSolver::Beam, CoverSolver::Exhaustive, CoverSolver::Greedy] {
        let paper = PaperSettings::new().with_switch_size(7).with_solver(solver).with_split_weight(16);
        let outcome = Learner::new()
            .with_algorithm(Algorithm::Paper(paper))
            .with_memory_limit(200 << 20)
            .learn(&sample)
            .unwrap();
        assert!(outcome.formula().is_some() && outcome.lower_bound() == 8, "{solver:?}: {outcome}");
        assert!(outcome.stages().iter().any(|ran| ran.stage() == Stage::Cover && ran.work() > 0));
    }
}

#[test]
fn domination_reduces_the_family_before_a_greedy_cover() {
    let sample = planted("G(a | b | X c) | (a & X[!] b & !c)", 100, 10);
    let stages = |top| {
        let paper = PaperSettings::new().with_switch_size(5).with_solver(CoverSolver::Greedy);
        let learner = Learner::new().with_algorithm(Algorithm::Paper(paper.with_domination_top(top)));
        let outcome = learner.learn(&sample).unwrap();
        assert!(outcome.formula().is_some());
        outcome.stages().iter().map(|ran| ran.work()).collect::<Vec<_>>()
    };
    assert_ne!(stages(0), stages(10));
}

#[test]
fn a_stage_that_is_left_out_does_not_run() {
    let sample = hamming(2, 30, 30);
    for &stage in Stage::SEARCHES {
        let outcome = quick().without_stage(stage).with_tradeoff(true).learn(&sample).unwrap();
        assert!(outcome.stages().iter().all(|ran| ran.stage() != stage), "{stage}");
    }
    let idle = Stage::SEARCHES
        .iter()
        .fold(Learner::new().with_effort(Effort::Max), |learner, &stage| learner.without_stage(stage));
    assert_eq!(idle.learn(&sample).unwrap().formula(), None);
}

#[test]
fn shares_and_allowances_parse_exactly() {
    assert_eq!("12".parse(), Ok(Allowance::Traces(12)));
    assert_eq!("0.3%".parse::<Allowance>().unwrap().to_string(), "0.3%");
    assert_eq!("29%".parse::<Share>().unwrap().of(100), 29);
    for text in ["0.3", "-1", "101%", "nan%", ""] {
        assert!(text.parse::<Allowance>().is_err(), "{text}");
    }
}
