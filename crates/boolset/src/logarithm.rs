//! A logarithm that is the same on every platform.

use std::f64::consts::{LOG2_E, SQRT_2};

/// The binary logarithm of a finite `x >= 1`. The standard library's may differ between platforms, and a
/// last digit can decide between two expressions.
#[inline]
pub(crate) fn log2(x: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    debug_assert!(x >= 1.0 && x.is_finite());
    // x = mantissa * 2^exponent, with the mantissa within a factor of sqrt 2 from 1.
    let exponent: u64 = (x.to_bits() - (SQRT_2 / 2.0).to_bits()) >> FRACTION_BITS;
    let mantissa = f64::from_bits(x.to_bits() - (exponent << FRACTION_BITS));
    // ln m = 2 (z + z^3 / 3 + z^5 / 5 + ...), where |z| < 0.18.
    let z: f64 = (mantissa - 1.0) / (mantissa + 1.0);
    let mut series: f64 = 0.0;
    for coefficient in [1.0 / 13.0, 1.0 / 11.0, 1.0 / 9.0, 1.0 / 7.0, 1.0 / 5.0, 1.0 / 3.0, 1.0] {
        series = series * (z * z) + coefficient;
    }
    exponent as f64 + 2.0 * LOG2_E * z * series
}

#[cfg(test)]
mod tests {
    use super::log2;

    #[test]
    fn the_logarithm_agrees_with_the_standard_one() {
        for x in std::iter::successors(Some(1.0_f64), |x| Some(x * 1.013)).take(4000) {
            assert!((log2(x) - x.log2()).abs() < 1e-11, "{x}");
        }
        assert_eq!([1.0, 2.0, 1024.0].map(log2), [0.0, 1.0, 10.0]);
    }
}
