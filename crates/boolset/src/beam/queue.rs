//! The bounded queue that gathers the best new, undominated candidates of the current weight.

use fxhash::FxHashSet;

use super::BeamSearch;
use crate::bits;
use crate::domination::Dominators;
use crate::expr::LinkedNode;
use crate::score::Scorer;

/// Slots for recent candidates per unit of width: trades set-up time against repeated tests.
const RECENT_PER_WIDTH: usize = 128;
/// The most slots for recent candidates: trades repeated tests against cache misses.
const MAX_RECENT: usize = 1 << 15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) cost: i64,
    pub(super) node: LinkedNode,
    fingerprint: u64,
    slot: usize,
}

/// Candidates are known by their mistakes and compared by fingerprint. A collision can only lose
/// a candidate, as the beam does all the time: solutions are recognised before they get here.
#[derive(Debug)]
pub(super) struct Queue {
    width: usize,
    domination_top: usize,
    words: usize,
    /// By increasing cost; among equals, the first offered comes first.
    entries: Vec<Entry>,
    /// The mistakes of the entries, by slot.
    slots: Vec<u64>,
    free_slots: Vec<usize>,
    /// The fingerprints of the entries and of all the lighter expressions kept.
    kept: FxHashSet<u64>,
    /// A direct-mapped cache of fingerprints already offered, which answers most offers.
    recent: Vec<u64>,
    lighter: Dominators,
    work: u64,
}

impl Queue {
    pub(super) fn new(settings: &BeamSearch, scorer: &Scorer, wants_antecedents: bool) -> Self {
        let (width, words) = (settings.width.max(1), scorer.elements.len());
        let recent = width.saturating_mul(RECENT_PER_WIDTH).min(MAX_RECENT).next_power_of_two();
        // The constants dominate whatever gets a whole class wrong. When one class is tiny, such
        // expressions score best and would crowd out all the useful ones.
        let mut lighter = Dominators::new(scorer);
        lighter.insert(&scorer.target);
        if !wants_antecedents {
            lighter.insert(&bits::difference(&scorer.elements, &scorer.target));
        }
        Self {
            width,
            domination_top: settings.domination_top,
            words,
            entries: Vec::new(),
            slots: Vec::new(),
            free_slots: Vec::new(),
            kept: FxHashSet::default(),
            recent: vec![0; recent],
            lighter,
            work: recent as u64 / 8,
        }
    }

    /// Only a candidate that costs less can enter.
    #[inline]
    pub(super) fn threshold(&self) -> i64 {
        self.entries.get(self.width - 1).map_or(i64::MAX, |worst| worst.cost)
    }

    /// Whether `fingerprint` was seen lately. It is remembered from now on.
    #[inline]
    pub(super) fn is_recent(&mut self, fingerprint: u64) -> bool {
        let slot = fingerprint as usize & (self.recent.len() - 1);
        std::mem::replace(&mut self.recent[slot], fingerprint) == fingerprint
    }

    /// Considers a candidate that costs less than the threshold.
    #[inline(always)]
    pub(super) fn offer(&mut self, mistakes: &[u64], cost: i64, node: LinkedNode) {
        let words = mistakes.len();
        self.work += 15 + words as u64 + self.lighter.work();
        let top = self.entries.iter().take(self.domination_top);
        let mut top = top.take_while(|entry| entry.cost <= cost);
        if !self.lighter.dominate(mistakes)
            && !top.any(|entry| bits::is_subset(&self.slots[entry.slot * words..][..words], mistakes))
        {
            self.admit(mistakes, cost, node);
        }
    }

    fn admit(&mut self, mistakes: &[u64], cost: i64, node: LinkedNode) {
        let fingerprint = bits::fingerprint(mistakes.iter().copied());
        if !self.kept.insert(fingerprint) {
            return;
        }
        self.work += 50 + 2 * self.words as u64;
        let rank = self.entries.partition_point(|entry| entry.cost <= cost);
        debug_assert!(rank < self.width, "a candidate is offered only below the threshold");
        // Only the best few entries serve as dominators, in either direction.
        if rank < self.domination_top {
            self.remove_dominated_by(mistakes, rank);
        }
        if self.entries.len() == self.width {
            self.remove(self.width - 1);
        }
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.resize(self.slots.len() + self.words, 0);
            self.slots.len() / self.words - 1
        });
        self.slots[slot * self.words..][..self.words].copy_from_slice(mistakes);
        self.entries.insert(rank, Entry { cost, node, fingerprint, slot });
        debug_assert!(self.entries.len() <= self.width);
    }

    /// Empties the queue for the next weight, handing each entry and its mistakes to `keep`.
    /// The queue is of no more use once that fails.
    pub(super) fn drain<E>(&mut self, mut keep: impl FnMut(Entry, &[u64]) -> Result<(), E>) -> Result<(), E> {
        for (rank, entry) in self.entries.drain(..).enumerate() {
            let mistakes = &self.slots[entry.slot * self.words..][..self.words];
            if rank < self.domination_top {
                self.lighter.insert(mistakes);
                self.work += self.lighter.work();
            }
            self.work += 30 + 4 * self.words as u64;
            keep(entry, mistakes)?;
        }
        self.slots.clear();
        self.free_slots.clear();
        Ok(())
    }

    /// The entries with their mistakes, cheapest first.
    pub(super) fn entries(&self) -> impl Iterator<Item = (&Entry, &[u64])> {
        self.entries.iter().map(|entry| (entry, self.mistakes(entry)))
    }

    /// The work done since the last call.
    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn mistakes(&self, entry: &Entry) -> &[u64] {
        &self.slots[entry.slot * self.words..][..self.words]
    }

    fn remove_dominated_by(&mut self, mistakes: &[u64], first_rank: usize) {
        self.work += self.entries.len() as u64;
        for rank in (first_rank..self.entries.len()).rev() {
            if bits::is_subset(mistakes, self.mistakes(&self.entries[rank])) {
                self.remove(rank);
            }
        }
    }

    fn remove(&mut self, rank: usize) {
        let entry = self.entries.remove(rank);
        self.kept.remove(&entry.fingerprint);
        self.free_slots.push(entry.slot);
    }
}
