//! Two large random instances, each hiding an answer of six sets: `(a & b) | (c & d) | (e & f)`.
//!
//! Run with `cargo run --release -p boolset --example planted [SEED]`. With `--features rayon` it uses every core.

use std::time::Instant;

use boolset::{Budget, Cover, Instance};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const PLANTED_SETS: usize = 6;
const MAX_SET_WEIGHT: u32 = 8;

/// Every set holds each element with probability one half, and has a random weight. The planted
/// sets are drawn like the others. Returns the instance and the weight of the planted answer.
fn plant(sets: usize, elements: usize, seed: u64) -> Result<(Instance<usize>, u32), boolset::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let words = elements.div_ceil(64);
    let weights: Vec<u32> = (0..sets).map(|_| rng.random_range(1..=MAX_SET_WEIGHT)).collect();
    let rows: Vec<u64> = (0..sets * words).map(|_| rng.random()).collect();
    let planted = rand::seq::index::sample(&mut rng, sets, PLANTED_SETS).into_vec();

    let holds = |set: usize, element: usize| rows[set * words + element / 64] >> (element % 64) & 1 == 1;
    let labels: Vec<bool> = (0..elements)
        .map(|element| planted.chunks(2).any(|pair| pair.iter().all(|&set| holds(set, element))))
        .collect();
    let weight = planted.iter().map(|&set| weights[set] + 1).sum::<u32>() - 1;
    Ok((Instance::from_rows(labels, (0..sets).collect(), weights, rows)?, weight))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let seed = std::env::args().nth(1).map_or(Ok(0), |seed| seed.parse())?;
    for (sets, elements) in [(1_000_000, 200), (10_000, 100_000)] {
        let (instance, planted_weight) = plant(sets, elements, seed)?;
        let start = Instant::now();
        #[cfg(not(feature = "rayon"))]
        let mut budget = Budget::unlimited();
        #[cfg(feature = "rayon")]
        let mut budget = Budget::unlimited().with_parallelism(true);
        let outcome = Cover::new().solve_within(&instance, &mut budget);
        println!(
            "{sets} sets over {elements} elements: {} in {:.2?} ({} units of work), \
             weight {} against {planted_weight} planted",
            outcome.stop_reason(),
            start.elapsed(),
            outcome.work(),
            outcome.weight(),
        );
    }
    Ok(())
}
