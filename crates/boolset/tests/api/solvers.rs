//! What each solver promises.

use boolset::{BeamSearch, Budget, Connective, Connectives, Cover, DivConq, Exhaustive, Expr};
use boolset::{Greedy, Instance, Polish, Problem, Solver, Split, StopReason};
use proptest::prelude::*;

use crate::model::{Model, config, connectives, models, with_costs};

/// Always gives the same answer, be it none, a wrong one or nonsense.
struct Useless(Option<Expr<usize>>);

impl Solver for Useless {
    fn solve(&self, _: &Problem<'_>, _: &mut Budget<'_>) -> Option<Expr<usize>> {
        self.0.clone()
    }
}

fn useless_solvers() -> impl Iterator<Item = Useless> {
    let forbidden = Expr::item(0).combine(Connective::Equivalence, Expr::item(1));
    let answers = [Expr::item(0), Expr::item(usize::MAX), Expr::constant(true), forbidden];
    answers.into_iter().map(Some).chain([None]).map(Useless)
}

fn narrow_beam() -> BeamSearch {
    BeamSearch::new().with_width(5).with_max_weight(15)
}

/// The weight of the solution found, after checking everything that the outcome says.
fn solve(model: &Model, solver: impl Solver, allowed: Connectives, allowance: u64) -> Option<u64> {
    let instance = model.instance();
    let cover = Cover::new().with_solver(solver).with_connectives(allowed).with_allowance(allowance);
    let outcome = cover.solve(&instance).map(|&set| set);
    let (weight, row) = model.evaluate(outcome.best());
    assert_eq!((outcome.weight(), outcome.cost()), (weight, model.cost(&row)));
    assert_eq!(outcome.solution().is_some(), outcome.cost() <= allowance);
    let text = outcome.best().to_string();
    for connective in Connectives::ALL.iter().filter(|&c| !allowed.contains(c)) {
        assert!(!text.contains(&format!(" {connective} ")), "{text}");
    }
    outcome.solution().map(|_| weight)
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn exhaustive_search_is_minimal(
        model in with_costs(models(2..=5, 0..=6)),
        connectives in connectives(),
        allowance in 0..4_u64,
    ) {
        let found = solve(&model, Exhaustive::new(), connectives, allowance);
        prop_assert_eq!(found, model.least_weight(connectives, allowance));
    }

    #[test]
    fn a_beam_wide_enough_is_minimal(
        model in prop_oneof![models(2..=9, 0..=14), with_costs(models(2..=9, 0..=14))],
        allowance in 0..3_u64,
    ) {
        let beam = BeamSearch::new().with_width(usize::MAX).with_max_weight(u64::MAX);
        prop_assert_eq!(
            solve(&model, beam, Connectives::MONOTONE, allowance),
            solve(&model, Exhaustive::new(), Connectives::MONOTONE, allowance)
        );
    }

    #[test]
    fn divide_and_conquer_completes_any_solver(
        model in models(2..=7, 2..=10),
        connectives in connectives(),
        seed: u64,
    ) {
        let has = |connective| connectives.contains(connective);
        let complete = connectives.iter().count() > 1 && has(Connective::Equivalence)
            || has(Connective::Intersection)
            || !has(Connective::Implication) && !has(Connective::Equivalence);
        let exists = solve(&model, Exhaustive::new(), connectives, 0).is_some();
        for solver in useless_solvers() {
            for split in [Split::Halves, Split::Mistakes] {
                let solver = DivConq::new(&solver).with_split(split).with_seed(seed);
                let found = solve(&model, solver, connectives, 0).is_some();
                prop_assert!(found == exists || !complete);
            }
        }
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn complete_solvers_agree_on_wide_instances(
        model in prop_oneof![models(50..=330, 40..=60), with_costs(models(50..=330, 40..=60))],
        all: bool,
        allowance in prop_oneof![Just(0), 1..40_u64],
    ) {
        prop_assume!(model.instance().inseparable_pair(Connectives::MONOTONE).is_none());
        let connectives = if all { Connectives::ALL } else { Connectives::MONOTONE };
        let weight = |solver: &dyn Solver| solve(&model, solver, connectives, allowance).unwrap();
        let divided = DivConq::new(narrow_beam());
        weight(&divided.with_split(Split::Halves));
        weight(&DivConq::new(Useless(None)));
        prop_assert!(weight(&Polish::new(divided)) <= weight(&divided));
        prop_assert!(weight(&(Greedy::new(), divided)) <= weight(&Greedy::new()));
    }

    #[test]
    fn conflicting_copies_cost_only_the_cheaper_one(model in with_costs(models(20..=70, 60..=60))) {
        let mut model = Model { costs: model.costs.iter().map(|cost| cost + 1).collect(), ..model };
        prop_assume!(model.instance().inseparable_pair(Connectives::MONOTONE).is_none());
        let mut unavoidable = 0;
        for element in 0..4 {
            model.labels.push(!model.labels[element]);
            model.costs.push(5);
            model.sets.iter_mut().for_each(|(_, row)| row.push(row[element]));
            unavoidable += u64::from(model.costs[element].min(5));
        }
        prop_assume!((0..4).all(|copy| (0..model.labels.len() - 4).all(|other| {
            let differs = |a: usize, b: usize| model.sets.iter().any(|(_, row)| row[a] && !row[b]);
            other == copy || differs(copy, other) && differs(other, copy)
        })));
        let solver = DivConq::new(narrow_beam());
        prop_assert!(solve(&model, solver, Connectives::MONOTONE, unavoidable).is_some());
        prop_assert!(solve(&model, solver, Connectives::MONOTONE, unavoidable - 1).is_none());
    }

    #[test]
    fn greedy_is_complete_for_each_monotone_choice(model in models(2..=6, 0..=14), connectives in connectives()) {
        let connectives = connectives.without(Connective::Implication).without(Connective::Equivalence);
        prop_assert_eq!(
            solve(&model, Greedy::new(), connectives, 0).is_some(),
            solve(&model, Exhaustive::new(), connectives, 0).is_some()
        );
    }
}

fn three_singletons() -> Instance<&'static str> {
    let mut instance = Instance::new([true, true, true, false]);
    for (element, name) in ["a", "b", "c"].into_iter().enumerate() {
        instance.push(name, 1, [element]).unwrap();
    }
    instance.push("ab", 2, [0, 1]).unwrap();
    instance
}

#[test]
fn polishing_replaces_a_part_with_a_lighter_one() {
    let union = |left: Expr<usize>, set| left.combine(Connective::Union, Expr::item(set));
    let solver = Useless(Some(union(union(Expr::item(0), 1), 2)));
    let instance = three_singletons();
    let answer = |effort| {
        let cover = Cover::new().with_solver(Polish::new(&solver).with_effort(effort));
        cover.solve(&instance).best().to_string()
    };
    assert_eq!(answer(0), "a | b | c");
    assert_eq!(answer(100), "ab | c");
}

#[test]
fn redundant_operands_are_dropped() {
    let all = (1..4).fold(Expr::item(0), |all, set| all.combine(Connective::Union, Expr::item(set)));
    let instance = three_singletons();
    let outcome = Cover::new().with_solver(DivConq::new(Useless(Some(all)))).solve(&instance);
    assert!(outcome.solution().is_some() && outcome.weight() <= 5, "{outcome:?}");
}

#[test]
fn nothing_heavier_than_the_bound_is_returned() {
    let instance = three_singletons();
    let solvers: [&dyn Solver; 4] =
        [&BeamSearch::new(), &Greedy::new(), &Exhaustive::new(), &DivConq::new(BeamSearch::new())];
    for solver in solvers {
        let outcome = Cover::new().with_solver(solver).with_max_weight(3).solve(&instance);
        assert_eq!(outcome.stop_reason(), StopReason::NotFound);
        assert!(outcome.weight() <= 3 && outcome.cost() == 1, "{outcome:?}");
    }
    assert_eq!(Cover::new().with_max_weight(4).solve(&instance).weight(), 4);
}

/// Nearly empty sets score best here, and are of no use.
#[test]
fn one_positive_against_many_negatives() {
    let elements = 0..1024_usize;
    let mut instance = Instance::new(elements.clone().map(|element| element == 0));
    for decoy in 1..500 {
        instance.push(decoy, 1, [decoy]).unwrap();
    }
    for bit in 0..10 {
        instance.push(bit, 1, elements.clone().filter(|element| element >> bit & 1 == 0)).unwrap();
    }
    let outcome = Cover::new().with_solver(BeamSearch::new().with_width(10)).solve(&instance);
    assert_eq!((outcome.stop_reason(), outcome.weight()), (StopReason::Solved, 19));
}

#[test]
fn the_closest_attempt_survives_an_inseparable_pair() {
    let mut instance = Instance::new([true, true, true, false, false, false]);
    instance.push("close", 1, [0, 1, 2, 3]).unwrap();
    let outcome = Cover::new().with_existence_test(false).solve(&instance);
    assert_eq!(outcome.stop_reason(), StopReason::NotFound);
    assert_eq!((outcome.best().to_string().as_str(), outcome.cost()), ("close", 1));
}

/// The first sample is unlikely to hold the one element that needs `rare`.
#[test]
fn an_answer_for_a_sample_is_checked_on_every_element() {
    let elements = 0..20_000_usize;
    let labels = || elements.clone().map(|element| element % 2 == 0 || element == 19_999);
    let mut instance = Instance::new(labels());
    instance.push("even", 1, elements.clone().step_by(2)).unwrap();
    let Some(pair) = instance.inseparable_pair(Connectives::MONOTONE) else { panic!("separable") };
    assert_eq!(pair.positive, 19_999);
    assert_eq!(Cover::new().solve(&instance).stop_reason(), StopReason::Inseparable(pair));

    instance.push("rare", 1, [19_999]).unwrap();
    let instance = instance.with_costs((0..20_000).map(|element| 1 + element % 3)).unwrap();
    let outcome = Cover::new().solve(&instance);
    assert_eq!((outcome.stop_reason(), outcome.weight()), (StopReason::Solved, 3));
}

#[test]
fn the_beam_uses_implication_and_equivalence_on_request() {
    for connective in [Connective::Implication, Connective::Equivalence] {
        let mut instance = Instance::new((0..4).map(|e| connective.apply(e & 1 == 1, e & 2 == 2)));
        instance.push("a", 1, [1, 3]).unwrap();
        instance.push("b", 2, [2, 3]).unwrap();
        let cover = Cover::new().with_solver(BeamSearch::new());
        assert_eq!(cover.solve(&instance).solution(), None);
        let outcome = cover.with_connectives(Connectives::ALL).solve(&instance);
        assert_eq!(outcome.solution().unwrap().to_string(), format!("a {connective} b"));
    }
}

#[test]
fn divide_and_conquer_finds_five_sets_at_any_scale_of_weights() {
    let mut rng = <rand_xoshiro::Xoshiro256PlusPlus as rand::SeedableRng>::seed_from_u64(3);
    let rows: Vec<u64> = (0..4 * 40).map(|_| rand::Rng::random(&mut rng)).collect();
    let holds = |set: usize, element: usize| rows[4 * set + element / 64] >> (element % 64) & 1 == 1;
    let label = |e| holds(0, e) && holds(1, e) || holds(2, e) && holds(3, e) && holds(4, e);
    let scales: [fn(u32) -> u32; 6] = [
        |_| 100,
        |_| 30,
        |_| u32::MAX,
        |set| 1000 + 7 * set,
        |set| if set < 5 { 100 } else { 40 + set % 2 * 9000 },
        |set| if set == 39 { 5000 } else { 1 + set / 5 },
    ];
    for (scale, weight) in scales.into_iter().enumerate() {
        let weights: Vec<u32> = (0..40).map(weight).collect();
        let planted = weights[..5].iter().map(|&weight| u64::from(weight)).sum::<u64>() + 4;
        let instance = Instance::from_rows((0..256).map(label), vec![(); 40], weights, rows.clone()).unwrap();
        for split in [Split::Mistakes, Split::Halves] {
            let outcome =
                Cover::new().with_solver(DivConq::new(BeamSearch::new()).with_split(split)).solve(&instance);
            assert_eq!((outcome.cost(), outcome.weight()), (0, planted), "{scale} {split:?}");
        }
    }
}

#[cfg(feature = "rayon")]
#[test]
fn threads_change_neither_the_answer_nor_the_work() {
    let planted = crate::planted::Planted { rules: 4, sets: 40_000, ..crate::planted::SMALL };
    let (instance, cover) = (planted.build().0, Cover::new());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for limit in [300_000, 30_000_000] {
        let solve = |is_parallel| {
            let mut budget = Budget::unlimited().with_work_limit(limit).with_parallelism(is_parallel);
            let outcome = pool.install(|| cover.solve_within(&instance, &mut budget));
            (outcome.best().to_string(), outcome.work(), outcome.solution().is_some())
        };
        assert_eq!(solve(true), solve(false));
        assert_eq!(solve(true).2, limit > 300_000);
    }
    let solve = |is_parallel| {
        let budget = || Budget::unlimited().with_work_limit(60_000_000).with_parallelism(is_parallel);
        let wide = Cover::new().with_solver(BeamSearch::new().with_width(2000));
        let (mut mdl, length) = (budget(), boolset::DescriptionLength::new(10.0));
        let outcome = pool.install(|| wide.solve_within(&instance, &mut budget()));
        let fit = pool.install(|| boolset::MdlCover::new(length).solve_within(&instance, &mut mdl));
        (outcome.best().to_string(), outcome.work(), fit, mdl.spent())
    };
    assert_eq!(solve(true), solve(false));
}
