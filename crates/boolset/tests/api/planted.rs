//! Instances that hide a few rules among many sets, the way constraints on a process do.

use boolset::{Connective, Expr, Instance};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// An intersection of `rules` sets, or with `dual` a union. A negative breaks a rule or two, and
/// later rules are broken more rarely. The other sets are parts of rules, proxies for several
/// rules, and chance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planted {
    pub(crate) rules: usize,
    pub(crate) sets: usize,
    pub(crate) elements: usize,
    pub(crate) positive_share: f64,
    pub(crate) noise: f64,
    pub(crate) dual: bool,
    pub(crate) seed: u64,
}

pub(crate) const SMALL: Planted =
    Planted { rules: 6, sets: 300, elements: 1000, positive_share: 0.5, noise: 0.0, dual: false, seed: 0 };

impl Planted {
    /// The instance, whose last sets are the rules, and the planted expression.
    pub(crate) fn build(self) -> (Instance<usize>, Expr<usize>) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let words = self.elements.div_ceil(64);
        let mut broken = vec![vec![0_u64; words]; self.rules];
        let mut labels = Vec::new();
        for element in 0..self.elements {
            let positive = rng.random_bool(self.positive_share);
            for _ in 0..if positive { 0 } else { 1 + usize::from(rng.random_bool(0.3)) } {
                let rule = rng.random_range(0..self.rules).min(rng.random_range(0..self.rules * 3 / 2));
                broken[rule][element / 64] |= 1 << (element % 64);
            }
            labels.push((positive != rng.random_bool(self.noise)) != self.dual);
        }
        let mut instance = Instance::new(labels);
        let mut push = |weight: u32, outside: &[u64]| {
            let row: Vec<u64> = outside.iter().map(|&word| if self.dual { word } else { !word }).collect();
            instance.push_row(instance.set_count(), weight, &row).unwrap()
        };
        for _ in self.rules..self.sets {
            let sparse = |rng: &mut Xoshiro256PlusPlus, halvings| {
                (0..halvings).fold(!0, |w: u64, _| w & rng.random::<u64>())
            };
            let sources: Vec<usize> =
                (0..rng.random_range(0..=4)).map(|_| rng.random_range(0..self.rules)).collect();
            let (missed, stray) = (rng.random_range(1..=3), rng.random_range(1..=5));
            let outside: Vec<u64> = (0..words)
                .map(|word| {
                    let copied = sources.iter().fold(0, |all, &rule| all | broken[rule][word]);
                    let stray = if sources.len() == 1 && stray > 3 { 0 } else { sparse(&mut rng, stray) };
                    copied & !sparse(&mut rng, missed) | stray
                })
                .collect();
            push(rng.random_range(4..=9), &outside);
        }
        let connective = if self.dual { Connective::Union } else { Connective::Intersection };
        let rules = broken.iter().map(|outside| Expr::item(push(rng.random_range(4..=7), outside)));
        let truth = rules.reduce(|all, rule| all.combine(connective, rule)).unwrap();
        (instance, truth)
    }
}

pub(crate) fn sorted_sets(expr: &Expr<usize>) -> Vec<usize> {
    let mut sets: Vec<usize> = expr.items().copied().collect();
    sets.sort_unstable();
    sets
}
