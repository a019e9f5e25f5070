//! A set of verdict vectors, each stored once, that is asked about many at a time.
//!
//! It outgrows the cache, and a general hash table waits for memory at each look-up, to branch on what
//! comes. A batch is first sifted here without a branch, so that the waits overlap.

use ltlf_core::unstable::hash_words;

/// Vectors of one width, known by the order in which they came.
#[derive(Debug)]
pub(crate) struct DistinctVectors {
    width: usize,
    len: usize,
    words: Vec<u64>,
    /// Open addressing, at most half full. A slot is 0, or has a vector's number plus one in the bits
    /// that index the slots, and some of its hash in the others.
    slots: Vec<u32>,
}

impl DistinctVectors {
    /// The most vectors that it can hold.
    pub(crate) const MOST: usize = 1 << 30;

    pub(crate) fn new(width: usize) -> Self {
        Self { width, len: 0, words: Vec::new(), slots: vec![0; 1024] }
    }

    /// The vectors, one after another.
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn into_words(self) -> Vec<u64> {
        self.words
    }

    /// The first slot for `vector`, and the bits of its hash that a slot keeps.
    #[inline(always)]
    fn home(&self, vector: &[u64]) -> (usize, u32) {
        let (hash, mask) = (hash_words(vector.iter().copied()), self.slots.len() - 1);
        (hash as usize & mask, (hash >> 32) as u32 & !(mask as u32))
    }

    #[inline(always)]
    fn is_at(&self, number: usize, vector: &[u64]) -> bool {
        let stored = &self.words[number * vector.len()..][..vector.len()];
        stored.iter().zip(vector).fold(0, |differences, (a, b)| differences | (a ^ b)) == 0
    }

    /// Writes the places, among the `count` vectors of `batch`, of all that are new, and of a few others.
    pub(crate) fn sift(&self, batch: &[u64], count: usize, places: &mut Vec<u32>) {
        places.clear();
        places.extend(0..count as u32);
        match self.width {
            _ if self.len == 0 => {}
            1 => self.sift_of_width(1, batch, places),
            4 => self.sift_of_width(4, batch, places),
            width => self.sift_of_width(width, batch, places),
        }
    }

    #[inline(always)]
    fn sift_of_width(&self, width: usize, batch: &[u64], places: &mut Vec<u32>) {
        let vector = |place: usize| &batch[place * width..][..width];
        // Each place first holds the number of the one stored vector that is worth a look.
        for (place, guess) in places.iter_mut().enumerate() {
            let (slot, tag) = self.home(vector(place));
            let number = (self.slots[slot] ^ tag).wrapping_sub(1);
            *guess = std::hint::select_unpredictable((number as usize) < self.len, number, 0);
        }
        let mut kept = 0;
        for place in 0..places.len() {
            let is_known = self.is_at(places[place] as usize, vector(place));
            places[kept] = place as u32;
            kept += usize::from(!is_known);
        }
        places.truncate(kept);
    }

    /// Adds `vector`, and says whether it is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, vector: &[u64]) -> bool {
        let ((mut slot, tag), mask) = (self.home(vector), self.slots.len() - 1);
        while self.slots[slot] != 0 {
            let number = (self.slots[slot] ^ tag) as usize;
            if number <= mask && self.is_at(number - 1, vector) {
                return false;
            }
            slot = (slot + 1) & mask;
        }
        self.len += 1;
        self.slots[slot] = tag | self.len as u32;
        self.words.extend(vector.iter().copied());
        if 2 * self.len > mask {
            self.grow();
        }
        true
    }

    #[cold]
    fn grow(&mut self) {
        let count = self.slots.len() * if self.len < 1 << 19 { 4 } else { 2 };
        // Freeing the old slots first keeps the peak down.
        self.slots = Vec::new();
        self.slots = vec![0; count];
        for number in 0..self.len {
            let (mut slot, tag) = self.home(&self.words[number * self.width..][..self.width]);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (count - 1);
            }
            self.slots[slot] = tag | (number as u32 + 1);
        }
    }
}

#[test]
fn a_vector_is_new_once_and_sifting_drops_only_known_ones() {
    for width in [1, 2, 4] {
        let (mut set, mut model) = (DistinctVectors::new(width), std::collections::HashSet::new());
        let (mut places, mut dropped) = (Vec::new(), 0);
        for round in 0..40_u64 {
            let word = |index: u64| {
                if index.is_multiple_of(width as u64) { hash_words([round, index]) % 9000 } else { 0 }
            };
            let batch: Vec<u64> = (0..500 * width as u64).map(word).collect();
            set.sift(&batch, 500, &mut places);
            dropped += 500 - places.len();
            for (place, vector) in (0..).zip(batch.chunks(width)) {
                assert_eq!(places.contains(&place) && set.insert(vector), model.insert(vector.to_vec()));
            }
        }
        assert_eq!(set.words().len(), model.len() * width);
        assert!(dropped > (20_000 - model.len()) / 2);
    }
}
