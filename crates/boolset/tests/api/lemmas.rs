//! The paper's worked example and its two lemmas: existence and domination.

use boolset::{Connective, Connectives, Cover, Domination, Exhaustive, Expr, Instance};
use boolset::{Node, StopReason};
use proptest::prelude::*;

use crate::model::{Model, config, connectives, models};

/// Three positives, three negatives, and the minimal solution that the paper gives.
#[test]
fn worked_example() {
    let mut instance = Instance::new([true, true, true, false, false, false]);
    instance.push("phi1", 1, [0]).unwrap();
    instance.push("phi2", 1, [1, 2, 3]).unwrap();
    instance.push("phi3", 1, [1, 2, 4]).unwrap();
    for outcome in
        [Cover::new().solve(&instance), Cover::new().with_solver(Exhaustive::new()).solve(&instance)]
    {
        let sorted = outcome.solution().unwrap().fold(|node| match node {
            Node::Constant(value) => value.to_string(),
            Node::Item(name) => name.to_string(),
            Node::Binary(connective, left, right) => {
                let [first, second] = if left < right { [left, right] } else { [right, left] };
                format!("({first} {connective} {second})")
            }
        });
        assert_eq!(sorted, "((phi2 & phi3) | phi1)");
        assert_eq!(outcome.weight(), 5);
    }
}

fn set(model: &Model, index: usize) -> (u64, Vec<bool>) {
    model.evaluate(&Expr::item(index))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_solution_exists_unless_a_pair_is_inseparable(
        model in models(2..=5, 0..=6),
        connectives in connectives(),
    ) {
        let has = |connective| connectives.contains(connective);
        let exact = connectives.iter().count() > 1
            && (has(Connective::Intersection) || has(Connective::Equivalence));
        match model.instance().inseparable_pair(connectives) {
            None => prop_assert!(!exact || model.least_weight(connectives, 0).is_some()),
            Some(pair) => {
                prop_assert!(model.labels[pair.positive] && !model.labels[pair.negative]);
                let costs = (0..model.labels.len()).map(|e| (e == pair.positive || e == pair.negative).into());
                let only_pair = Model { costs: costs.collect(), ..model.clone() };
                prop_assert_eq!(only_pair.least_weight(connectives, 0), None);
                let instance = model.instance();
                let outcome = Cover::new().with_connectives(connectives).solve(&instance);
                prop_assert_eq!(outcome.stop_reason(), StopReason::Inseparable(pair));
            }
        }
    }

    #[test]
    fn the_existence_test_finds_the_first_pair(model in models(60..=140, 20..=45)) {
        let class = |label| { let labels = &model.labels; (0..labels.len()).filter(move |&e| labels[e] == label) };
        let expected = class(true)
            .flat_map(|p| class(false).map(move |n| (p, n)))
            .find(|&(p, n)| !model.sets.iter().any(|(_, row)| row[p] && !row[n]));
        let found = model.instance().inseparable_pair(Connectives::MONOTONE);
        prop_assert_eq!(found.map(|pair| (pair.positive, pair.negative)), expected);
    }

    #[test]
    fn a_dominating_set_can_replace_a_dominated_one(
        model in models(3..=5, 8..=8),
        steps in proptest::collection::vec((any::<bool>(), 0..8_usize), 1..8),
    ) {
        let expr = steps.iter().fold(Expr::item(0), |expr, &(union, set)| {
            let connective = if union { Connective::Union } else { Connective::Intersection };
            expr.combine(connective, Expr::item(set))
        });
        // The crate's own verdict on domination: which sets does `better` alone push out?
        for (better, &worse) in (0..8).flat_map(|b| expr.items().map(move |w| (b, w))) {
            let sets = vec![model.sets[better].clone(), model.sets[worse].clone()];
            let mut pair = Model { sets, ..model.clone() }.instance();
            pair.remove_dominated(Domination::Exact);
            if pair.items() == [0] {
                let replaced = expr.clone().map(|set| if set == worse { better } else { set });
                prop_assert!(model.dominates(&model.evaluate(&replaced), &model.evaluate(&expr)));
            }
        }
    }

    #[test]
    fn removing_dominated_sets_keeps_the_least_weight(model in models(2..=7, 0..=20), k in 0..4_usize) {
        let exhaustive = Cover::new().with_solver(Exhaustive::new());
        let least = |instance: &Instance<usize>| {
            let outcome = exhaustive.solve(instance);
            outcome.solution().map(|expr| model.evaluate(&expr.clone().map(|&set| set)).0)
        };
        for domination in [Domination::Exact, Domination::Top(k)] {
            let mut instance = model.instance();
            let removed = instance.remove_dominated(domination);
            prop_assert_eq!(removed + instance.set_count(), model.sets.len());
            prop_assert_eq!(least(&instance), least(&model.instance()));
            let kept = instance.items();
            for worse in 0..model.sets.len() {
                let dominated = kept.iter().any(|&better| {
                    better != worse && model.dominates(&set(&model, better), &set(&model, worse))
                });
                prop_assert!(dominated || kept.contains(&worse));
                prop_assert!(domination != Domination::Exact || dominated != kept.contains(&worse));
            }
        }
    }
}

#[test]
fn top_k_domination_looks_only_at_the_best_of_each_weight() {
    let mut instance = Instance::new([true, true, true, true, true, false]);
    instance.push("best", 1, [0, 1, 2]).unwrap();
    instance.push("second", 1, [3, 4]).unwrap();
    instance.push("under best", 2, [0]).unwrap();
    instance.push("under second", 2, [3]).unwrap();
    instance.remove_dominated(Domination::Top(1));
    assert_eq!(instance.items(), ["best", "second", "under second"]);
    instance.remove_dominated(Domination::Top(2));
    assert_eq!(instance.items(), ["best", "second"]);
}
