//! Finding the pairs of formulas whose values on a segment add up to a given value.

use hashbrown::HashTable;
use ltlf_core::unstable::{TableId, hash_words};

/// The formulas kept for each behaviour on a segment. They differ elsewhere.
const TWINS: usize = 2;
/// Bits of the filter for each formula offered. More let fewer misses through to the hash table.
const FILTER_BITS: usize = 16;

/// What the search needs of a formula's table. That of `a xor b` is the `xor` of those of `a` and `b`.
#[derive(Clone, Copy)]
pub(super) struct Digest {
    /// Its values on the class's steps in the segment. Past 64 steps this is only a hash; the final
    /// formula is judged in full.
    pub(super) key: u64,
    /// Its values on a random trace.
    pub(super) random: u64,
}

impl Digest {
    pub(super) fn xor(self, other: Self) -> Self {
        Self { key: self.key ^ other.key, random: self.random ^ other.random }
    }

    /// The one of this and its negation whose key is even, given the digest of `true`.
    pub(super) fn even(self, truth: Self) -> Self {
        if self.key & 1 == 1 { self.xor(truth) } else { self }
    }
}

/// Two formulas that make an equivalence hold on the segment.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    /// On how many steps of the random trace the equivalence fails.
    pub(super) strictness: u32,
    pub(super) ids: [TableId; 2],
}

/// Formulas by their digest.
pub(super) struct Pairs {
    /// In ascending order of id.
    formulas: Vec<(Digest, TableId)>,
    /// Places in `formulas`.
    by_key: HashTable<u32>,
    /// One bit for each hash of a key. Unlike the table it stays in the cache, and nearly every
    /// look-up misses.
    filter: Vec<u64>,
}

fn hash(key: u64) -> u64 {
    hash_words([key])
}

impl Pairs {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let filter = vec![0; (capacity * FILTER_BITS / 64).next_power_of_two()];
        Self { formulas: Vec::with_capacity(capacity), by_key: HashTable::with_capacity(capacity), filter }
    }

    fn twins(&self, key: u64) -> impl Iterator<Item = &(Digest, TableId)> {
        self.by_key
            .iter_hash(hash(key))
            .map(|&place| &self.formulas[place as usize])
            .filter(move |(digest, _)| digest.key == key)
    }

    /// The word of the filter for `key`, and the two bits in it.
    fn place(&self, key: u64) -> (usize, u64) {
        let hash = hash(key);
        ((hash >> 12) as usize & (self.filter.len() - 1), 1 << (hash % 64) | 1 << ((hash >> 6) % 64))
    }

    /// Adds a formula whose id is higher than all before it.
    pub(super) fn insert(&mut self, digest: Digest, id: TableId) {
        debug_assert!(self.formulas.last().is_none_or(|&(_, last)| last < id));
        let (word, bits) = self.place(digest.key);
        if self.filter[word] & bits != bits || self.twins(digest.key).count() < TWINS {
            self.filter[word] |= bits;
            let rehash = |&place: &u32| hash(self.formulas[place as usize].0.key);
            self.by_key.insert_unique(hash(digest.key), self.formulas.len() as u32, rehash);
            self.formulas.push((digest, id));
        }
    }

    /// Writes the pairs, with a member below `end`, whose keys add up to that of `wanted`, the strictest
    /// first, and returns the work done.
    pub(super) fn find(&self, wanted: Digest, end: TableId, pairs: &mut Vec<Pair>) -> u64 {
        let formulas = &self.formulas[..self.formulas.partition_point(|&(_, id)| id < end)];
        let mut work = 3 * formulas.len() as u64;
        pairs.clear();
        for &(digest, x) in formulas {
            let rest = wanted.xor(digest);
            let (word, bits) = self.place(rest.key);
            if self.filter[word] & bits == bits {
                work += 60;
                for &(other, y) in self.twins(rest.key) {
                    // Many pairs agree everywhere by algebra, and so reject nothing.
                    let strictness = (rest.random ^ other.random).count_ones();
                    pairs.extend((x < y && strictness > 0).then_some(Pair { strictness, ids: [y, x] }));
                }
            }
        }
        pairs.sort_unstable_by_key(|pair| (std::cmp::Reverse(pair.strictness), pair.ids));
        work + 40 * pairs.len() as u64
    }
}
