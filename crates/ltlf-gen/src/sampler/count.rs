//! Exact numbers of traces.

use std::fmt;

use num_bigint::BigUint;

/// An exact number of traces, of any size. It displays in decimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TraceCount(pub(super) BigUint);

impl TraceCount {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.0).ok()
    }

    /// The number of binary digits: 0 for zero, and `n + 1` for `2^n`.
    pub fn bits(&self) -> u64 {
        self.0.bits()
    }

    pub(crate) fn saturating_usize(&self) -> usize {
        usize::try_from(&self.0).unwrap_or(usize::MAX)
    }
}

impl fmt::Display for TraceCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}
