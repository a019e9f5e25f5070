//! Work limits, deadlines and cancellation.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use boolset::{BeamSearch, Budget, Cover, DivConq, Exhaustive, Greedy, Instance, Interrupted};
use boolset::{Solver, Split, StopReason};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Random sets and labels, which no light expression separates.
fn hard_instance() -> Instance<usize> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let rows = (0..4 * 3000).map(|_| rng.random()).collect();
    let labels = (0..256).map(|element| element % 2 == 0);
    Instance::from_rows(labels, (0..3000).collect(), vec![1; 3000], rows).unwrap()
}

#[test]
fn every_solver_stops_near_its_work_limit_with_an_attempt() {
    const LIMIT: u64 = 200_000;
    let instance = hard_instance();
    let solvers: [&dyn Solver; 4] =
        [&BeamSearch::new(), &Greedy::new(), &Exhaustive::new(), &DivConq::new(BeamSearch::new())];
    for solver in solvers {
        let mut budget = Budget::unlimited().with_work_limit(LIMIT);
        let outcome = Cover::new().with_solver(solver).solve_within(&instance, &mut budget);
        assert_eq!(outcome.stop_reason(), StopReason::Interrupted(Interrupted::WorkLimit));
        assert!((LIMIT..LIMIT * 5 / 4).contains(&outcome.work()), "{}", outcome.work());
        assert!(outcome.cost() < 128);
    }
}

#[test]
fn a_deadline_or_a_flag_ends_the_run() {
    let instance = hard_instance();
    let flag = AtomicBool::new(true);
    for (mut budget, reason) in [
        (Budget::unlimited().with_timeout(Duration::ZERO), Interrupted::Deadline),
        (Budget::unlimited().with_stop_flag(&flag), Interrupted::Cancelled),
        (Budget::unlimited().with_cancel_flag(AtomicBool::new(true).into()), Interrupted::Cancelled),
    ] {
        let outcome = Cover::new().solve_within(&instance, &mut budget);
        assert_eq!(outcome.stop_reason(), StopReason::Interrupted(reason));
    }
    assert_eq!(Budget::unlimited().with_timeout(Duration::MAX).spend(1), Ok(()));
}

#[test]
fn the_stop_callback_is_polled_throughout() {
    let polls = AtomicU64::new(0);
    let mut budget = Budget::unlimited().with_stop(|| polls.fetch_add(1, Ordering::Relaxed) == 20);
    let instance = hard_instance();
    let outcome = Cover::new().with_solver(BeamSearch::new()).solve_within(&instance, &mut budget);
    assert_eq!(outcome.stop_reason(), StopReason::Interrupted(Interrupted::Cancelled));
    assert!(outcome.work() < 20 * 150_000);
}

#[test]
fn exhaustive_search_gives_up_at_its_memory_limit() {
    let cover = Cover::new().with_solver(Exhaustive::new().with_memory_limit(1 << 20));
    assert_eq!(cover.solve(&hard_instance()).stop_reason(), StopReason::NotFound);
}

#[test]
fn the_seed_fixes_the_answer_and_the_work() {
    let instance = hard_instance();
    let halving = DivConq::new(BeamSearch::new().with_width(4).with_max_weight(9));
    let run =
        |seed| Cover::new().with_solver(halving.with_split(Split::Halves).with_seed(seed)).solve(&instance);
    assert_eq!(run(1), run(1));
    assert_ne!(run(1).solution(), run(2).solution());
}

#[test]
fn sorting_the_sets_can_be_stopped_and_is_not_charged() {
    let mut instance = Instance::new([true, false]);
    for set in 0..200_000 {
        instance.push(set, 70_000 - set % 69_000, [0]).unwrap();
    }
    let polls = AtomicU64::new(0);
    let mut budget = Budget::unlimited().with_stop(|| polls.fetch_add(1, Ordering::Relaxed) == 5);
    let stopped = Cover::new().solve_within(&instance, &mut budget);
    assert_eq!((stopped.stop_reason(), stopped.work()), (StopReason::Interrupted(Interrupted::Cancelled), 0));

    let [first, second] = [(); 2].map(|()| Cover::new().solve(&instance));
    assert_eq!((first.solution().unwrap().to_string().as_str(), &first), ("68999", &second));
    assert!(instance.problem().sets().is_sorted_by_key(|(set, weight, _)| (weight, set)));
}
