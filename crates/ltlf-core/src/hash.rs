//! The one hash function: a folded multiplication, which is the same on every platform.

/// Both halves of the product, so that each bit of the result depends on each bit of the factors.
#[inline(always)]
pub(crate) fn folded_multiply(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// A hash of `words`, with one multiplication for each.
#[inline]
pub fn hash_words(words: impl IntoIterator<Item = u64>) -> u64 {
    // The digits of pi keep zeros from staying zeros, and the golden ratio spreads the bits.
    let mix =
        |state: u64, word: u64| folded_multiply(state ^ word ^ 0x243f_6a88_85a3_08d3, 0x9e37_79b9_7f4a_7c15);
    words.into_iter().fold(0, mix)
}
