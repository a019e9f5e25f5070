//! Seeded random draws that are the same on every platform.

use std::ops::Range;

use rand::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A source of random draws. It calls no function of the platform's maths library, whose last
/// bits differ from one system to another.
#[derive(Clone, Debug)]
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// The draws of `seed`.
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// 64 random bits.
    #[inline]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `bound`, or 0 if that is 0.
    #[inline]
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// One of `choices`, which must not be empty.
    #[inline]
    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// True `percent` times in a hundred.
    #[inline]
    pub(crate) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// A number in a positive `range`, about as likely in each octave.
    pub(crate) fn scale(&mut self, range: Range<f64>) -> f64 {
        // The bits of a positive float grow nearly as its logarithm does.
        let (low, high) = (range.start.to_bits(), range.end.to_bits());
        f64::from_bits(low + ((u128::from(self.bits()) * u128::from(high.saturating_sub(low))) >> 64) as u64)
    }

    /// About exponentially distributed, with mean about 1.
    #[inline]
    pub(crate) fn exponential(&mut self) -> f64 {
        let uniform = ((self.bits() >> 11) + 1) as f64 / (1_u64 << 53) as f64;
        (1_f64.to_bits() - uniform.to_bits()) as f64 * (std::f64::consts::LN_2 / (1_u64 << 52) as f64)
    }
}

#[test]
fn draws_have_their_stated_ranges_and_means() {
    let mut rng = Rng::new(1);
    let mean = (0..10_000).map(|_| rng.exponential()).sum::<f64>() / 10_000.0;
    assert!((0.95..1.1).contains(&mean), "{mean}");
    let scales: Vec<f64> = (0..10_000).map(|_| rng.scale(0.5..8.0)).collect();
    assert!(scales.iter().all(|scale| (0.5..8.0).contains(scale)));
    assert!((4800..5200).contains(&scales.iter().filter(|&&scale| scale < 2.0).count()));
}
