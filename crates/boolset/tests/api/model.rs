//! Instances as lists of Booleans, with the plainest semantics, and strategies that draw them.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use boolset::{Connective, Connectives, Expr, Instance, Node};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) labels: Vec<bool>,
    pub(crate) costs: Vec<u32>,
    pub(crate) sets: Vec<(u32, Vec<bool>)>,
}

/// Instances with both classes, in which every element costs 1.
pub(crate) fn models(
    elements: RangeInclusive<usize>,
    sets: RangeInclusive<usize>,
) -> impl Strategy<Value = Model> {
    elements.prop_flat_map(move |elements| {
        let row = || vec(any::<bool>(), elements);
        (row(), vec((1..=4_u32, row()), sets.clone())).prop_map(move |(mut labels, sets)| {
            labels[elements - 1] = !labels[0];
            Model { labels, costs: vec![1; elements], sets }
        })
    })
}

pub(crate) fn with_costs(models: impl Strategy<Value = Model>) -> impl Strategy<Value = Model> {
    models.prop_flat_map(|model| {
        let costs = vec(0..=9_u32, model.labels.len());
        costs.prop_map(move |costs| Model { costs, ..model.clone() })
    })
}

pub(crate) fn connectives() -> impl Strategy<Value = Connectives> {
    let all: Vec<Connective> = Connectives::ALL.iter().collect();
    proptest::sample::subsequence(all, 0..=4).prop_map(Connectives::from)
}

impl Model {
    /// The item of a set is its index in the model.
    pub(crate) fn instance(&self) -> Instance<usize> {
        let mut instance = Instance::new(self.labels.clone());
        for (set, (weight, row)) in self.sets.iter().enumerate() {
            instance.push(set, *weight, (0..row.len()).filter(|&e| row[e])).unwrap();
        }
        instance.with_costs(self.costs.clone()).unwrap()
    }

    pub(crate) fn evaluate(&self, expr: &Expr<usize>) -> (u64, Vec<bool>) {
        expr.fold(|node| match node {
            Node::Constant(value) => (0, vec![value; self.labels.len()]),
            Node::Item(&set) => (self.sets[set].0.into(), self.sets[set].1.clone()),
            Node::Binary(connective, left, right) => combine(connective, &left, &right),
        })
    }

    pub(crate) fn cost(&self, row: &[bool]) -> u64 {
        (0..row.len()).filter(|&e| row[e] != self.labels[e]).map(|e| u64::from(self.costs[e])).sum()
    }

    pub(crate) fn dominates(&self, better: &(u64, Vec<bool>), worse: &(u64, Vec<bool>)) -> bool {
        let right = |row: &[bool], e: usize| row[e] == self.labels[e];
        better.0 <= worse.0 && (0..self.labels.len()).all(|e| right(&better.1, e) || !right(&worse.1, e))
    }

    /// The least weight of a solution, by relaxing all pairs of describable sets to a fixed point.
    pub(crate) fn least_weight(&self, connectives: Connectives, allowance: u64) -> Option<u64> {
        let mut weights = HashMap::<Vec<bool>, u64>::new();
        let mut fresh: Vec<_> = self.sets.iter().map(|(w, row)| (u64::from(*w), row.clone())).collect();
        while !fresh.is_empty() {
            for (weight, row) in fresh.drain(..) {
                weights.entry(row).and_modify(|old| *old = weight.min(*old)).or_insert(weight);
            }
            let known: Vec<_> = weights.iter().map(|(row, &weight)| (weight, row.clone())).collect();
            for (left, right) in known.iter().flat_map(|l| known.iter().map(move |r| (l, r))) {
                let results = connectives.iter().map(|c| combine(c, left, right));
                fresh.extend(results.filter(|(w, row)| weights.get(row).is_none_or(|old| w < old)));
            }
        }
        weights.extend([false, true].map(|value| (vec![value; self.labels.len()], 0)));
        weights.iter().filter(|(row, _)| self.cost(row) <= allowance).map(|(_, &w)| w).min()
    }
}

fn combine(c: Connective, left: &(u64, Vec<bool>), right: &(u64, Vec<bool>)) -> (u64, Vec<bool>) {
    let row = left.1.iter().zip(&right.1).map(|(&l, &r)| match c {
        Connective::Union => l || r,
        Connective::Intersection => l && r,
        Connective::Implication => !l || r,
        Connective::Equivalence => l == r,
    });
    (1 + left.0 + right.0, row.collect())
}
