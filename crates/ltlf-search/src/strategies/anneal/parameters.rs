//! The settings of one annealing run. No one choice suits all samples, so each run draws its own.

use std::ops::Range;

use ltlf_core::unstable::Costs;

use super::{Aim, NODE};
use crate::problem::Problem;
use crate::rng::Rng;

/// The nodes that one error weighs. Lighter errors let a run wander, heavier ones make it fit.
const WEIGHTS: Range<f64> = 1.0..4.0;
/// The same when a run is to keep its formula fitting.
const SHRINKING_WEIGHTS: Range<f64> = 4.0..30.0;
/// Past this many traces each one says less, and weights that ignore this freeze the run.
const MANY_TRACES: f64 = 100.0;
/// Below this many in a class, weights rise, or a constant would look better than the answer.
const FEW_TRACES: f64 = 30.0;
/// In half the runs one class weighs this much more, which leads to formulas that keep all of it.
const SKEW: f64 = 4.0;
/// How often, in percent, a run evens out the classes although errors are allowed.
const BALANCE_WITH_NOISE: usize = 40;
/// The starting temperatures, in nodes.
const TEMPERATURES: Range<f64> = 0.5..2.0;
/// The share of its temperature that a run has lost at its end.
const COOLING: f64 = 0.6;
/// The most energy that one example weighs, so that no sum of them overflows.
const HEAVIEST: f64 = (1_u64 << 36) as f64;

pub(super) struct Parameters {
    /// The energy of an error on a usual negative trace, and on a positive one.
    error_weights: [f64; 2],
    temperature: f64,
}

impl Parameters {
    pub(super) fn draw(problem: &Problem, aim: Aim, rng: &mut Rng) -> Self {
        if let Aim::Rule(nodes_per_cost, _) = aim {
            let error_weights = [nodes_per_cost * (problem.unit_cost * NODE) as f64; 2];
            return Self { error_weights, temperature: rng.scale(TEMPERATURES) * NODE as f64 };
        }
        let classes =
            problem.examples.class_costs().map(|cost| cost.max(1) as f64 / problem.unit_cost as f64);
        let rarer = usize::from(classes[1] < classes[0]);
        let weight = match aim {
            Aim::Shrink(_) => rng.scale(SHRINKING_WEIGHTS),
            _ => rng.scale(WEIGHTS) * rng.scale((MANY_TRACES / (classes[0] + classes[1])).min(1.0)..1.0),
        };
        let mut error_weights = [weight * (FEW_TRACES / classes[1 - rarer]).max(1.0) * NODE as f64; 2];
        if rng.chance(50) {
            error_weights[rng.below(2)] *= SKEW;
        }
        // Else a constant, wrong on just the few traces of the rarer class, is a trap.
        if problem.allowance == 0 || rng.chance(BALANCE_WITH_NOISE) {
            let ratio = classes[1 - rarer] / classes[rarer];
            error_weights[rarer] *= (ratio * rng.scale(0.5..1.5)).clamp(1.0, ratio * ratio);
        }
        Self { error_weights, temperature: rng.scale(TEMPERATURES) * NODE as f64 }
    }

    /// The energy of getting each example wrong.
    pub(super) fn weights(&self, problem: &Problem) -> Costs {
        Costs::new(&problem.examples.layout, |index| {
            let example = &problem.examples.items[index];
            let traces = example.cost as f64 / problem.unit_cost as f64;
            (
                example.positive,
                (traces * self.error_weights[usize::from(example.positive)]).clamp(1.0, HEAVIEST) as i64,
            )
        })
    }

    /// The energy of a usual error on the class that weighs less.
    pub(super) fn lightest_error(&self) -> f64 {
        self.error_weights[0].min(self.error_weights[1])
    }

    /// The temperature, as an energy, once `progress` of the run is done.
    pub(super) fn temperature(&self, progress: f64) -> f64 {
        self.temperature * (1.0 - COOLING * progress)
    }
}
