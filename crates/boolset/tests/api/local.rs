//! The local search, proofs, bounds, and instances that grow.

use boolset::{Budget, Connectives, Cover, Exhaustive, Expr, Greedy, Instance, LocalSearch, Solver};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::model::{config, connectives, models, with_costs};

/// Quick in a debug build.
const LOCAL: LocalSearch = LocalSearch::new().with_work(2_000_000);

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn the_default_is_lightest_on_small_instances_and_says_so(
        model in prop_oneof![models(2..=9, 0..=10), with_costs(models(2..=9, 0..=10))],
        connectives in connectives(),
        allowance in 0..3_u64,
    ) {
        let instance = model.instance();
        let cover = Cover::new().with_connectives(connectives).with_allowance(allowance);
        let (found, least) = (cover.solve(&instance), cover.with_solver(Exhaustive::new()).solve(&instance));
        for outcome in [&found, &least] {
            prop_assert_eq!(outcome.is_lightest(), least.solution().is_some());
        }
        prop_assert_eq!(found.solution().map(|_| found.weight()), least.solution().map(|_| least.weight()));
    }

    #[test]
    fn nothing_is_called_lightest_that_is_not(model in models(6..=12, 6..=12), work in 0..300_000_u64) {
        let instance = model.instance();
        let least = Cover::new().with_solver(Exhaustive::new()).solve(&instance).weight();
        let pair = (Greedy::new(), Exhaustive::new().with_memory_limit(work as usize / 10));
        for solver in [&boolset::Portfolio::new() as &dyn Solver, &pair] {
            let outcome = Cover::new().with_solver(solver).solve_within(&instance, &mut Budget::unlimited().with_work_limit(work));
            prop_assert!(!outcome.is_lightest() || outcome.weight() == least);
        }
    }
}

proptest! {
    #![proptest_config(config(25))]

    #[test]
    fn the_local_search_beats_the_greedy_answer_and_loses_nothing_under_its_own_weight(
        model in prop_oneof![models(20..=140, 30..=50), with_costs(models(20..=140, 30..=50))],
        allowance in prop_oneof![Just(0), 1..20_u64],
    ) {
        let instance = model.instance();
        let cover = Cover::new().with_allowance(allowance).with_solver(LOCAL);
        let (outcome, greedy) = (cover.solve(&instance), cover.clone().with_solver(Greedy::new()).solve(&instance));
        prop_assume!(greedy.solution().is_some());
        let (weight, row) = model.evaluate(&outcome.solution().unwrap().clone().map(|&set| set));
        prop_assert!(model.cost(&row) <= allowance && weight <= greedy.weight());
        prop_assert!(cover.with_max_weight(weight).solve(&instance).solution().is_some());
    }

    #[test]
    fn an_instance_that_grew_is_the_one_that_was_given_whole(model in models(60..=135, 1..=6), first in 0..60_usize) {
        let mut grown = Instance::new(model.labels[..first].iter().copied());
        for (set, (weight, row)) in model.sets.iter().enumerate() {
            grown.push((set, true), *weight, (0..first).filter(|&element| row[element])).unwrap();
        }
        grown.push_complements(2, |&(set, _)| (set, false)).unwrap();
        for element in first..model.labels.len() {
            let index = grown.push_element(model.labels[element], |&(set, value)| model.sets[set].1[element] == value);
            prop_assert_eq!(index, element);
        }
        for (index, &(set, value)) in grown.items().iter().enumerate() {
            let (weight, row) = &model.sets[set];
            let row: Vec<bool> = row.iter().map(|&held| held == value).collect();
            let assessment = grown.problem().assess(&Expr::item(index)).unwrap();
            prop_assert_eq!((assessment.cost, assessment.weight), (model.cost(&row), u64::from(weight + 2 * u32::from(!value))));
        }
    }
}

/// Twelve sets that part the elements, among sets that are each a little larger. With `dual`, their complements.
fn hidden_partition(dual: bool) -> Instance<()> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut instance = Instance::new((0..=120).map(|element| (element < 120) != dual));
    for set in 0..300 {
        let members: Vec<usize> = match set % 25 {
            0 => (0..120).filter(|element| element % 12 == set / 25).collect(),
            _ => (0..11).map(|_| rng.random_range(0..120_u32) as usize).collect(),
        };
        instance.push((), 3, (0..=120).filter(|element| members.contains(element) != dual)).unwrap();
    }
    instance
}

#[test]
fn growing_weights_find_a_cover_that_the_greedy_solver_misses() {
    for instance in [false, true].map(hidden_partition) {
        let sets =
            |solver: &dyn Solver| Cover::new().with_solver(solver).solve(&instance).best().items().count();
        assert!(sets(&Greedy::new()) > 14);
        assert_eq!(sets(&LocalSearch::new()), 12);
    }
}

type Threshold = (usize, bool, u8);

fn passes(&(axis, is_above, bound): &Threshold, point: &[u8; 4]) -> bool {
    (point[axis] > bound) == is_above
}

/// Every threshold on four numbers, and points of which those in three boxes are wanted.
fn boxes() -> (Instance<Threshold>, Vec<([u8; 4], bool)>) {
    let mut instance = Instance::new([]);
    for threshold in (0..8).flat_map(|kind| (0..100).map(move |bound| (kind / 2, kind % 2 == 0, bound))) {
        instance.push(threshold, 1, []).unwrap();
    }
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    let points = (0..400).map(|_| [(); 4].map(|()| rng.random_range(0..100)));
    let is_wanted =
        |[a, b, c, d]: [u8; 4]| a > 60 && b < 50 || b > 70 && c > 30 || a < 40 && c < 45 && d > 50;
    (instance, points.map(|point| (point, is_wanted(point))).collect())
}

#[test]
fn the_default_finds_planted_boxes_also_under_their_own_weight() {
    let (mut instance, points) = boxes();
    for (point, label) in &points {
        instance.push_element(*label, |threshold| passes(threshold, point));
    }
    for cover in [Cover::new(), Cover::new().with_max_weight(13)] {
        let outcome = cover.solve_within(&instance, &mut Budget::unlimited().with_work_limit(60_000_000));
        assert_eq!((outcome.cost(), outcome.weight(), outcome.is_lightest()), (0, 13, false));
    }
}

#[test]
fn a_start_is_mended_for_less_work_and_a_bad_one_does_no_harm() {
    let (mut instance, points) = boxes();
    let cover = Cover::new().with_solver(LocalSearch::new().with_work(30_000_000));
    let (mut guess, mut work) = (Expr::constant(false), 0);
    while let Some((point, label)) = points
        .iter()
        .find(|(point, label)| guess.holds(|&set| passes(&instance.items()[set], point)) != *label)
    {
        instance.push_element(*label, |threshold| passes(threshold, point));
        let outcome = cover.solve_from(&instance, &guess, &mut Budget::unlimited());
        (work, guess) = (outcome.work(), outcome.solution().unwrap().clone());
    }
    assert!(guess.items().count() <= 9, "{guess}");
    assert!(3 * work < cover.solve(&instance).work());
    let forbidden = Expr::item(0).combine(Connectives::ALL.iter().last().unwrap(), Expr::item(1));
    for start in [Expr::item(usize::MAX), forbidden, Expr::constant(true)] {
        assert_eq!(cover.solve_from(&instance, &start, &mut Budget::unlimited()).cost(), 0);
    }
}
