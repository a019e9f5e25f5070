//! The best formulas so far, with their costs on all the examples.

use ltlf_core::unstable::term::awkwardness;
use ltlf_core::unstable::{Examples, Layout, Symbol};

use crate::front::{Front, Point};

/// Formulas past this size are no one's second choice, and their tables are dear.
const LARGEST_ALTERNATIVE: usize = 400;

#[derive(Debug)]
pub(super) struct Answers<'a> {
    examples: &'a Examples<'a>,
    allowance: i64,
    /// The number of formulas that fit to give back.
    wanted: usize,
    front: Front,
    /// The best formulas that fit, each with the hash of its table, when more than one is wanted.
    alternatives: Vec<(Point, u64)>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(examples: &'a Examples<'a>, allowance: i64, wanted: usize) -> Self {
        Self { examples, allowance, wanted, front: Front::default(), alternatives: Vec::new() }
    }

    /// What the avoidable errors of an answer may cost.
    pub(super) fn allowance(&self) -> i64 {
        self.allowance
    }

    pub(super) fn front(&self) -> &Front {
        &self.front
    }

    /// The smallest formula that fits.
    pub(super) fn best(&self) -> Option<&Point> {
        self.front.fitting(self.allowance)
    }

    /// Its size, or more than any size.
    pub(super) fn best_size(&self) -> usize {
        self.best().map_or(usize::MAX, |best| best.term.len())
    }

    /// The best formula, then the others that were asked for.
    pub(super) fn top(&self) -> impl Iterator<Item = &Point> {
        let best = self.best();
        let hash = best.filter(|_| !self.alternatives.is_empty()).map(|best| self.hash(&best.term));
        let others = self.alternatives.iter().filter(move |&&(_, other)| Some(other) != hash);
        best.into_iter().chain(others.map(|(point, _)| point)).take(self.wanted)
    }

    /// Takes a formula, and says whether it is a better answer than the best so far.
    pub(super) fn offer(&mut self, term: &[Symbol], cost: i64) -> bool {
        if self.wanted > 1 && cost <= self.allowance && term.len() <= LARGEST_ALTERNATIVE {
            self.offer_alternative(Point { term: term.to_vec(), cost });
        }
        let before = self.best_size();
        self.front.offer(term, cost) && self.best_size() < before
    }

    /// Unequal hashes prove unequal tables; a collision only loses an alternative.
    fn hash(&self, term: &[Symbol]) -> u64 {
        Layout::hash(&self.examples.table(term))
    }

    fn offer_alternative(&mut self, point: Point) {
        let rank = |point: &Point| (point.term.len(), point.cost, awkwardness(&point.term));
        let place = self.alternatives.partition_point(|(other, _)| rank(other) <= rank(&point));
        if place >= self.wanted {
            return;
        }
        let hash = self.hash(&point.term);
        if self.alternatives[..place].iter().all(|&(_, other)| other != hash) {
            self.alternatives.retain(|&(_, other)| other != hash);
            self.alternatives.insert(place, (point, hash));
            self.alternatives.truncate(self.wanted);
        }
    }
}
