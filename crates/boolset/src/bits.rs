//! Sets of elements as rows of bits: element `i` is bit `i % 64` of word `i / 64`.

pub(crate) const WORD_BITS: usize = 64;

pub(crate) fn insert(row: &mut [u64], element: usize) {
    row[element / WORD_BITS] |= 1 << (element % WORD_BITS);
}

pub(crate) fn contains(row: &[u64], element: usize) -> bool {
    row[element / WORD_BITS] >> (element % WORD_BITS) & 1 == 1
}

pub(crate) fn flip(row: &mut [u64], element: usize) {
    row[element / WORD_BITS] ^= 1 << (element % WORD_BITS);
}

pub(crate) fn from_elements(words: usize, elements: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut row = vec![0; words];
    for element in elements {
        insert(&mut row, element);
    }
    row
}

pub(crate) fn count(row: &[u64]) -> u64 {
    row.iter().map(|word| u64::from(word.count_ones())).sum()
}

pub(crate) fn is_empty(row: &[u64]) -> bool {
    row.iter().all(|&word| word == 0)
}

#[inline]
pub(crate) fn is_subset(small: &[u64], large: &[u64]) -> bool {
    small.iter().zip(large).all(|(s, l)| s & !l == 0)
}

#[inline]
pub(crate) fn is_disjoint(left: &[u64], right: &[u64]) -> bool {
    left.iter().zip(right).all(|(l, r)| l & r == 0)
}

pub(crate) fn zip(left: &[u64], right: &[u64], combine: impl Fn(u64, u64) -> u64) -> Vec<u64> {
    left.iter().zip(right).map(|(&l, &r)| combine(l, r)).collect()
}

pub(crate) fn union(left: &[u64], right: &[u64]) -> Vec<u64> {
    zip(left, right, |l, r| l | r)
}

pub(crate) fn intersection(left: &[u64], right: &[u64]) -> Vec<u64> {
    zip(left, right, |l, r| l & r)
}

pub(crate) fn difference(left: &[u64], right: &[u64]) -> Vec<u64> {
    zip(left, right, |l, r| l & !r)
}

/// The positions of the set bits, in increasing order.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

#[inline]
pub(crate) fn elements(row: &[u64]) -> impl Iterator<Item = usize> {
    let (mut words, mut index, mut word) = (row.iter().enumerate(), 0, 0_u64);
    std::iter::from_fn(move || {
        while word == 0 {
            (index, word) = words.next().map(|(index, &word)| (index, word))?;
        }
        let element: usize = index * WORD_BITS + word.trailing_zeros() as usize;
        word &= word - 1;
        Some(element)
    })
}

/// A hash that is the same on every platform, since the beam's choices depend on it.
#[inline(always)]
pub(crate) fn fingerprint(words: impl IntoIterator<Item = u64>) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    words.into_iter().fold(GOLDEN_RATIO, |hash, word| {
        let product = u128::from(hash ^ word) * u128::from(GOLDEN_RATIO);
        product as u64 ^ (product >> 64) as u64
    })
}
