//! The best formulas so far, with their costs on all the examples.

use ltlf_core::Operator;
use ltlf_core::unstable::term::awkwardness;
use ltlf_core::unstable::{Examples, Layout, Symbol};

use super::tuning::{LARGEST_ALTERNATIVE, LARGEST_TIED, MEMORISED_BITS, TIE_BITS, TWIN_VISITS};
use crate::description::Description;
use crate::front::{Front, Point};
use crate::question::Meanings;

#[derive(Debug)]
pub(super) struct Answers<'a> {
    examples: &'a Examples<'a>,
    pub(super) description: Description,
    /// The allowance, unless it is that of the likeliest formula.
    allowance: Option<i64>,
    /// The formula with the shortest description, and its length: infinite while there is none.
    likeliest: (Point, f64),
    /// The number of formulas that fit to give back.
    pub(super) wanted: usize,
    /// If that is more than one, and the traces are finite.
    pub(super) meanings: Option<Meanings<'a>>,
    front: Front,
    /// The best formulas that fit, each with the hash of its table, when more than one is wanted.
    alternatives: Vec<(Point, u64)>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(
        examples: &'a Examples<'a>,
        description: Description,
        allowance: Option<i64>,
        (wanted, meanings): (usize, Option<Meanings<'a>>),
        may_be_constant: bool,
    ) -> Self {
        let [negative, positive] = examples.class_costs();
        let (constant, wrong) = if negative <= positive {
            (Operator::True, [negative, 0])
        } else {
            (Operator::False, [0, positive])
        };
        let likeliest = (
            Point { term: vec![constant.into()], cost: negative.min(positive) },
            if may_be_constant { description.bits(0, wrong) } else { f64::INFINITY },
        );
        Self {
            examples,
            description,
            allowance,
            likeliest,
            wanted,
            meanings,
            front: Front::default(),
            alternatives: Vec::new(),
        }
    }

    /// What the avoidable errors of an answer may cost.
    pub(super) fn allowance(&self) -> i64 {
        self.allowance.unwrap_or(self.likeliest.0.cost)
    }

    pub(super) fn front(&self) -> &Front {
        &self.front
    }

    /// The formula expected to do best on unseen traces, at worst a constant, and its description length.
    pub(super) fn likeliest(&self) -> (&Point, f64) {
        (&self.likeliest.0, self.likeliest.1)
    }

    /// The smallest formula that fits. If the allowance is to be chosen and errors are worth making, it is the
    /// likeliest one: a smaller one with as few errors has more often fitted them by luck.
    pub(super) fn best(&self) -> Option<&Point> {
        let (likeliest, bits): &(Point, f64) = &self.likeliest;
        let smallest: Option<&Point> = self.front.fitting(self.allowance());
        let is_as_small: bool = smallest.is_some_and(|smallest| smallest.term.len() == likeliest.term.len());
        let is_chosen: bool =
            self.allowance.is_none() && bits.is_finite() && (likeliest.cost > 0 || is_as_small);
        if is_chosen { Some(likeliest) } else { smallest }
    }

    /// Whether the best formula fits only by spelling out labels that a smaller one gets wrong.
    pub(super) fn is_memorised(&self) -> bool {
        self.best().is_some_and(|best| {
            best.cost < self.likeliest.0.cost && self.bits(best) > self.likeliest.1 + MEMORISED_BITS
        })
    }

    /// Lets the smallest formula be the likeliest, among those whose description is about as short.
    pub(super) fn prefer_smaller(&mut self) {
        let (likeliest, shortest): &(Point, f64) = &self.likeliest;
        let smaller = self.front.points().iter().take_while(|point| point.term.len() < likeliest.term.len());
        let mut rivals = smaller
            .filter(|_| likeliest.cost > 0 && likeliest.term.len() <= LARGEST_TIED)
            .map(|point| (point, self.bits(point)));
        if let Some((point, _)) =
            rivals.find(|(point, bits)| !point.is_constant() && *bits < shortest + TIE_BITS)
        {
            self.likeliest.0 = point.clone();
        }
    }

    fn bits(&self, point: &Point) -> f64 {
        let mut wrong = [0; 2];
        for index in if point.cost == 0 { Vec::new() } else { self.examples.mistakes(&point.term) } {
            wrong[usize::from(self.examples.items[index].positive)] += self.examples.items[index].cost;
        }
        self.description.bits(self.description.weight(&point.term), wrong)
    }

    /// Its size, or more than any size.
    pub(super) fn best_size(&self) -> usize {
        self.best().map_or(usize::MAX, |best| best.term.len())
    }

    /// The best formula, then the others that were asked for.
    pub(super) fn top(&self) -> impl Iterator<Item = &Point> {
        let best = self
            .best()
            .map(|best| (best, if self.alternatives.is_empty() { 0 } else { self.hash(&best.term) }));
        let others = self
            .alternatives
            .iter()
            .filter(move |(other, hash)| best.is_some_and(|best| !self.mean_the_same(best, (other, *hash))));
        best.map(|(best, _)| best).into_iter().chain(others.map(|(point, _)| point)).take(self.wanted)
    }

    /// Whether another formula of this `size` could be among those wanted.
    pub(super) fn has_room(&self, size: usize) -> bool {
        self.alternatives.get(self.wanted - 1).is_none_or(|(last, _)| last.term.len() > size)
    }

    /// Takes a formula, and says whether it is a better answer than the best so far.
    pub(super) fn offer(&mut self, term: &[Symbol], cost: i64) -> bool {
        let before: usize = self.best_size();
        self.front.offer(term, cost);
        let is_likelier: bool = self.offer_likeliest(term, cost);
        if self.wanted > 1 && cost <= self.allowance() && term.len() <= LARGEST_ALTERNATIVE {
            self.offer_alternative(Point { term: term.to_vec(), cost });
        }
        self.best_size() < before || (is_likelier && self.allowance.is_none())
    }

    fn offer_likeliest(&mut self, term: &[Symbol], cost: i64) -> bool {
        // Most offers are ruled out before the errors are counted by class.
        let is_hopeless = |weight: u64| self.description.least_bits(weight, cost) > self.likeliest.1;
        if is_hopeless(1) || is_hopeless(self.description.weight(term)) {
            return false;
        }
        let point = Point { term: term.to_vec(), cost };
        let (bits, before) = (self.bits(&point), self.likeliest.1);
        let rank = |point: &Point| (point.term.len(), awkwardness(&point.term));
        if bits < before || (bits == before && rank(&point) < rank(&self.likeliest.0)) {
            self.likeliest = (point, bits);
            let allowance = self.allowance();
            self.alternatives.retain(|(other, _)| other.cost <= allowance);
        }
        bits < before
    }

    /// Unequal hashes prove unequal tables, and so unequal meanings.
    fn hash(&self, term: &[Symbol]) -> u64 {
        Layout::hash(&self.examples.table(term))
    }

    /// Whether nothing is known to tell two formulas apart, given the hash of each one's table.
    fn mean_the_same(&self, (first, one): (&Point, u64), (second, other): (&Point, u64)) -> bool {
        let differ =
            |meanings: &Meanings| meanings.disagreement([&first.term, &second.term], TWIN_VISITS).is_some();
        one == other && (first.term == second.term || !self.meanings.as_ref().is_some_and(differ))
    }

    fn offer_alternative(&mut self, point: Point) {
        let rank = |point: &Point| (point.term.len(), point.cost, awkwardness(&point.term));
        let place = self.alternatives.partition_point(|(other, _)| rank(other) <= rank(&point));
        if place >= self.wanted {
            return;
        }
        let hash = self.hash(&point.term);
        let same = self
            .alternatives
            .iter()
            .position(|(other, own)| self.mean_the_same((other, *own), (&point, hash)));
        if same.is_none_or(|same| same >= place) {
            if let Some(same) = same {
                self.alternatives.remove(same);
            }
            self.alternatives.insert(place, (point, hash));
            self.alternatives.truncate(self.wanted);
        }
    }
}
