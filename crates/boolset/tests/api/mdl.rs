//! Cover by description length.

use boolset::Connective::{Intersection, Union};
use boolset::{
    Budget, Confusion, Connectives, DescriptionLength, Expr, Fit, Instance, Interrupted, MdlCover,
};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::model::{Model, config, connectives, models, with_costs};
use crate::planted::{Planted, SMALL, sorted_sets};

fn cover() -> MdlCover {
    MdlCover::new(DescriptionLength::new(3.0))
}

/// Quick in a debug build, and enough for the first descent on these instances.
fn solve<T>(cover: &MdlCover, instance: &Instance<T>) -> Fit {
    cover.solve_within(instance, &mut Budget::unlimited().with_work_limit(20_000_000))
}

fn confusion(model: &Model, row: &[bool]) -> Confusion {
    let cost = |label, verdict| {
        let elements = (0..row.len()).filter(|&e| model.labels[e] == label && row[e] == verdict);
        elements.map(|e| u64::from(model.costs[e])).sum()
    };
    Confusion {
        true_positives: cost(true, true),
        false_positives: cost(false, true),
        false_negatives: cost(true, false),
        true_negatives: cost(false, false),
    }
}

/// Sets that hold each element by the toss of a coin, and labels that are a function of them.
fn tossed(
    elements: usize,
    mut label: impl FnMut(&[bool], &mut Xoshiro256PlusPlus) -> bool,
) -> Instance<usize> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let table: Vec<[bool; 32]> = (0..elements).map(|_| rng.random()).collect();
    let mut instance = Instance::new(table.iter().map(|row| label(row, &mut rng)));
    for set in 0..32 {
        instance.push(set, 1, table.iter().zip(0..).filter_map(|(row, e)| row[set].then_some(e))).unwrap();
    }
    instance
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_fit_is_true_to_the_model_and_no_single_set_is_shorter(
        model in prop_oneof![models(2..=700, 0..=8), with_costs(models(2..=700, 0..=8))],
        connectives in connectives(),
        max_weight in 0..=30_u64,
        price in 0.0..0.5,
    ) {
        let length = DescriptionLength::new(price);
        let cover = MdlCover::new(length).with_connectives(connectives).with_max_weight(max_weight);
        let instance = model.instance();
        let fit = cover.solve_within(&instance, &mut Budget::unlimited().with_work_limit(2_000_000));
        let (weight, row) = model.evaluate(fit.expr());
        prop_assert_eq!((fit.weight(), fit.confusion()), (weight, confusion(&model, &row)));
        prop_assert_eq!(fit.bits(), length.bits(weight, fit.confusion()));
        prop_assert!(weight <= max_weight);
        prop_assert!(instance.problem().with_connectives(connectives).assess(fit.expr()).is_some());
        for (weight, row) in model.sets.iter().filter(|set| u64::from(set.0) <= max_weight) {
            prop_assert!(fit.bits() <= length.bits((*weight).into(), confusion(&model, row)));
        }
    }

    #[test]
    fn weight_and_mistakes_never_shorten_a_description(
        [tp, fp, fn_, tn] in [1..400_u64, 0..400, 0..400, 1..400],
        weight in 0..300_u64,
    ) {
        let bits = |weight, [true_positives, false_positives, false_negatives, true_negatives]: [u64; 4]| {
            let confusion = Confusion { true_positives, false_positives, false_negatives, true_negatives };
            DescriptionLength::new(2.0).bits(weight, confusion)
        };
        let (fp, fn_) = (fp.min(tp.min(tn) / 3), fn_.min(tp.min(tn) / 3));
        let before = bits(weight, [tp, fp, fn_, tn]);
        prop_assert!(bits(weight + 1, [tp, fp, fn_, tn]) > before);
        prop_assert!(bits(weight, [tp - 1, fp, fn_ + 1, tn]) >= before);
        prop_assert!(bits(weight, [tp, fp + 1, fn_, tn - 1]) >= before);
    }
}

#[test]
fn planted_rules_are_found_among_their_parts_and_proxies() {
    let cases = [
        SMALL,
        Planted { rules: 1, noise: 0.2, ..SMALL },
        Planted { dual: true, noise: 0.05, elements: 2000, ..SMALL },
        Planted { rules: 30, elements: 5000, ..SMALL },
        Planted { rules: 4, noise: 0.2, elements: 8000, ..SMALL },
        Planted { rules: 4, positive_share: 0.01, elements: 20_000, ..SMALL },
    ];
    for planted in cases {
        let (instance, truth) = planted.build();
        assert_eq!(sorted_sets(solve(&cover(), &instance).expr()), sorted_sets(&truth), "{planted:?}");
    }
}

#[test]
fn a_mix_of_unions_and_intersections_is_found_under_noise() {
    let truth = |s: &[bool]| s[0] && (s[1] || s[2] && s[3]) || s[4] && s[5] && s[6];
    let fit = solve(&cover(), &tossed(2000, |row, rng| truth(row) != rng.random_bool(0.1)));
    assert_eq!(sorted_sets(fit.expr()), [0, 1, 2, 3, 4, 5, 6]);
    assert_eq!((fit.expr().connective(), fit.expr().operands().len()), (Some(Union), 2));
}

#[test]
fn labels_without_signal_give_the_commoner_constant() {
    for share in [0.03, 0.4, 0.8] {
        let fit = solve(&cover(), &tossed(500, |_, rng| rng.random_bool(share)));
        assert_eq!(fit.expr().as_constant(), Some(share > 0.5));
    }
    assert_eq!(cover().solve(&Instance::<()>::new([])).weight(), 0);
}

/// 500 positives, then negatives that one rule each rejects: two apiece, and the rest by the first.
fn rare_rules(flipped: usize) -> Instance<usize> {
    let mut instance = Instance::new((0..1000).map(|e| (flipped..500).contains(&e)));
    for (rule, rejected) in [506..1000, 500..502, 502..504, 504..506].into_iter().enumerate() {
        instance.push(rule, 7, (0..1000).filter(|e| !rejected.contains(e))).unwrap();
    }
    instance
}

#[test]
fn rare_rules_are_kept_only_when_they_make_the_fit_exact() {
    assert_eq!(sorted_sets(cover().solve(&rare_rules(0)).expr()), [0, 1, 2, 3]);
    assert_eq!(sorted_sets(cover().solve(&rare_rules(20)).expr()), [0]);
}

#[test]
fn a_weighted_class_is_not_taken_for_more_evidence() {
    let labels = |_: &[bool], rng: &mut Xoshiro256PlusPlus| rng.random_bool(0.02);
    let instance = tossed(1000, labels);
    let positives = instance.problem().positives().to_vec();
    let costs = (0..1000).map(|e| if positives[e / 64] >> (e % 64) & 1 == 1 { 49 } else { 1 });
    let instance = instance.with_costs(costs).unwrap();
    let balanced = DescriptionLength::new(4.0).with_observation_costs(49, 1);
    assert_eq!(solve(&MdlCover::new(balanced), &instance).weight(), 0);
    assert!(solve(&MdlCover::new(DescriptionLength::new(4.0)), &instance).weight() > 10);
}

#[test]
fn a_rare_class_is_found_under_weights_though_most_of_its_labels_are_flips() {
    let instance = tossed(20_000, |row, rng| row[..7].iter().all(|&held| held) != rng.random_bool(0.05));
    let positives = instance.problem().positives().to_vec();
    let copies = |e: usize| 1 + u32::from(e.is_multiple_of(10));
    let costs = (0..20_000).map(|e| copies(e) * if positives[e / 64] >> (e % 64) & 1 == 1 { 16 } else { 1 });
    let balanced = MdlCover::new(DescriptionLength::new(3.0).with_observation_costs(16, 1));
    assert_eq!(
        sorted_sets(solve(&balanced, &instance.with_costs(costs).unwrap()).expr()),
        [0, 1, 2, 3, 4, 5, 6]
    );
}

#[test]
fn a_start_is_improved_with_new_sets_for_less_work() {
    let mut instance = Instance::new((0..900).map(|e| e < 300));
    for (item, rejected) in [("left", 300..500), ("right", 500..700), ("other", 700..900)] {
        instance.push(item, 3, (0..900).filter(|e| !rejected.contains(e))).unwrap();
    }
    let first = cover().solve(&instance);
    assert_eq!(sorted_sets(first.expr()), [0, 1, 2]);
    instance.push("merged", 6, (0..300).chain(700..900)).unwrap();
    let [warm, cold] = [cover().with_start(first.expr().clone()), cover()].map(|cover| {
        let mut budget = Budget::unlimited();
        assert_eq!(sorted_sets(cover.solve_within(&instance, &mut budget).expr()), [2, 3]);
        budget.spent()
    });
    assert!(3 * warm < cold, "{warm} against {cold}");
    let unknown = Expr::item(9).combine(Intersection, Expr::item(0));
    assert_eq!(sorted_sets(cover().with_start(unknown).solve(&instance).expr()), [2, 3]);
}

#[test]
fn a_budget_ends_the_search_with_the_best_so_far() {
    let (instance, truth) = SMALL.build();
    let mut budget = Budget::unlimited().with_work_limit(60_000);
    let fit =
        cover().with_connectives(Connectives::NONE.with(Intersection)).solve_within(&instance, &mut budget);
    assert_eq!(fit.interrupted(), Some(Interrupted::WorkLimit));
    assert!(fit.weight() > 0 && budget.spent() < 80_000);
    let stopped = cover()
        .with_start(truth.clone())
        .solve_within(&instance, &mut Budget::unlimited().with_stop(|| true));
    assert_eq!((stopped.expr(), stopped.interrupted()), (&truth, Some(Interrupted::Cancelled)));
}

#[test]
fn sets_that_tell_the_labels_only_together_are_found_under_equivalence() {
    let with_all =
        |instance: &Instance<usize>| MdlCover::default().with_connectives(Connectives::ALL).solve(instance);
    let carry = |s: &[bool]| s[5] && (s[6] || s[7]) || s[8] && s[9];
    let noisy = tossed(2000, |s, rng| ((s[3] == s[20]) == carry(s)) != rng.random_bool(0.05));
    assert_eq!(sorted_sets(with_all(&noisy).expr()), [3, 5, 6, 7, 8, 9, 20]);
    assert_eq!(MdlCover::default().solve(&noisy).weight(), 0);

    let long = with_all(&tossed(500, |s, _| s[..9].iter().fold(true, |all, &own| all == own)));
    assert_eq!((sorted_sets(long.expr()), long.confusion().mistakes()), ((0..9).collect(), 0));
    let random = tossed(500, |_, rng| rng.random());
    assert_eq!(with_all(&random), MdlCover::default().solve(&random));
}

#[test]
fn the_default_price_is_that_of_naming_a_set_whatever_the_unit_of_weight() {
    let price_of_a_set = |sets: usize, weight: u32| {
        let instance =
            Instance::from_rows([true], vec![(); sets], vec![weight; sets], vec![0; sets]).unwrap();
        DescriptionLength::for_instance(&instance).bits(u64::from(weight) + 1, Confusion::default()) / 0.85
    };
    for (sets, weight, bits) in [(1024, 1, 10.0), (1024, 500_000, 10.0), (16, 7, 4.0), (1, 1, 1.0)] {
        assert!((price_of_a_set(sets, weight) - bits).abs() < 1e-3, "{}", price_of_a_set(sets, weight));
    }
}
