//! Weighted set cover, by local search with growing weights.
//!
//! The search keeps a choice of sets that is cheaper than the best cover known. Each element has a weight, which
//! grows for as long as it is left uncovered, until some set that holds it is worth more than one of those chosen.

use rand::Rng;

use crate::{Budget, bits};

/// The steps without a gain after which the search ends, as a multiple of the cube of the number of sets in its best
/// cover. More finds the optimum of harder instances, and keeps the easy ones waiting.
const PATIENCE: u64 = 2;
const LEAST_PATIENCE: u64 = 50;
/// A thorough search also takes this many steps for each pair of a chosen set and any set.
const STEPS_PER_SWAP: u64 = 10;
/// The steps after which the weights start afresh, since old ones hold the search in one region. With fewer, they
/// never grow enough to lead anywhere.
const WEIGHTS_LIFE: u64 = 2000;

/// A set that has left stays out for up to this many steps, by chance. Fewer go round in circles, and more bar good steps.
const LONGEST_ABSENCE: u64 = 5;

/// The work of a step, beside that for each set and element that it looks at.
const STEP_WORK: u64 = 100;

/// Sets to choose from, over elements that are numbered from 0.
#[derive(Debug)]
pub(super) struct SetCover {
    /// What it costs to leave each element uncovered, and what that may add up to.
    costs: Vec<u64>,
    allowance: u64,
    /// The price and the elements of each set, the cheapest first.
    prices: Vec<u64>,
    rows: Vec<u64>,
    /// The inverse of each price.
    per_price: Vec<f64>,
    /// For each element, the sets that hold it, as a row.
    holders: Vec<Vec<u64>>,
}

impl SetCover {
    pub(super) fn new(costs: Vec<u64>, allowance: u64) -> Self {
        let holders: Vec<Vec<u64>> = vec![Vec::new(); costs.len()];
        Self { costs, allowance, prices: Vec::new(), per_price: Vec::new(), rows: Vec::new(), holders }
    }

    fn words(&self) -> usize {
        self.costs.len().div_ceil(bits::WORD_BITS)
    }

    fn row(&self, set: usize) -> &[u64] {
        &self.rows[set * self.words()..][..self.words()]
    }

    /// Whether the sets so far hold the elements of `row` for no more than `price`, so that it is of no use.
    pub(super) fn can_match(&self, price: u64, row: &[u64]) -> bool {
        let (mut left, mut spent): (Vec<u64>, u64) = (row.to_vec(), 0);
        loop {
            let Some(element) = bits::elements(&left).next() else { return true };
            let Some(cheapest) = bits::elements(&self.holders[element]).next() else { return false };
            spent += self.prices[cheapest];
            if spent > price {
                return false;
            }
            left.iter_mut().zip(self.row(cheapest)).for_each(|(left, held)| *left &= !held);
        }
    }

    /// Adds a set that is no cheaper than the last, and gives its number.
    pub(super) fn push(&mut self, price: u64, row: &[u64]) -> usize {
        debug_assert!(self.prices.last().is_none_or(|&last| last <= price));
        let set: usize = self.prices.len();
        self.prices.push(price);
        self.per_price.push(1.0 / price as f64);
        self.rows.extend_from_slice(row);
        for element in bits::elements(row) {
            self.holders[element].resize(set / bits::WORD_BITS + 1, 0);
            bits::insert(&mut self.holders[element], set);
        }
        set
    }

    /// The cheapest cover that the search meets on its way from the cover `start`.
    pub(super) fn improve(
        &self,
        start: Vec<usize>,
        is_thorough: bool,
        rng: &mut impl Rng,
        budget: &mut Budget<'_>,
    ) -> Vec<usize> {
        let mut choice: Choice<'_> = Choice::new(self);
        start.iter().for_each(|&set| choice.add(set));
        let (mut best, mut best_price, mut last_gain): (Vec<usize>, u64, u64) =
            (start, choice.price, choice.step);
        let per_chosen: u64 = if is_thorough { STEPS_PER_SWAP * self.prices.len() as u64 } else { 0 };
        let patience =
            |chosen: u64| chosen.saturating_pow(3).saturating_mul(PATIENCE).max(chosen * per_chosen);
        let (mut newest, mut open): (Option<usize>, Vec<usize>) = (None, Vec::new());
        while choice.step - last_gain <= patience(best.len() as u64).max(LEAST_PATIENCE) {
            choice.step += 1;
            if choice.step.is_multiple_of(WEIGHTS_LIFE) {
                choice.reset_weights();
            }
            loop {
                if choice.open_cost <= self.allowance && choice.price < best_price {
                    (best, best_price, last_gain) = (choice.chosen.clone(), choice.price, choice.step);
                }
                if choice.price < best_price || best.is_empty() {
                    break;
                }
                choice.drop_least_useful(newest);
            }
            open.clear();
            open.extend(bits::elements(&choice.open));
            if best.is_empty() || budget.spend(STEP_WORK + std::mem::take(&mut choice.work)).is_err() {
                break;
            }
            open.iter().for_each(|&element| choice.weights[element] += self.costs[element]);
            let all: u64 = open.iter().map(|&element| choice.weights[element]).sum();
            let element: usize = open[rng.random_range(0..open.len() as u64) as usize];
            newest = choice.most_useful(element, all, best_price, rng.random_range(0..LONGEST_ABSENCE));
            newest.into_iter().for_each(|set| choice.add(set));
        }
        best
    }
}

/// Some of the sets, and the weights of the elements.
struct Choice<'a> {
    cover: &'a SetCover,
    chosen: Vec<usize>,
    price: u64,
    /// The uncovered elements, and their cost.
    open: Vec<u64>,
    open_cost: u64,
    weights: Vec<u64>,
    /// For each element, how many chosen sets hold it, and the exclusive or of their numbers. If there is
    /// only one, that is its number.
    holding: Vec<(usize, usize)>,
    /// For each chosen set, the weight of the elements that only it holds.
    losses: Vec<u64>,
    /// The step at which each set last came or left.
    moved: Vec<u64>,
    step: u64,
    work: u64,
}

impl<'a> Choice<'a> {
    fn new(cover: &'a SetCover) -> Self {
        let (elements, sets): (usize, usize) = (cover.costs.len(), cover.prices.len());
        Self {
            cover,
            chosen: Vec::new(),
            price: 0,
            open: bits::from_elements(cover.words(), 0..elements),
            open_cost: cover.costs.iter().sum(),
            weights: cover.costs.clone(),
            holding: vec![(0, 0); elements],
            losses: vec![0; sets],
            moved: vec![0; sets],
            step: LONGEST_ABSENCE,
            work: 0,
        }
    }

    fn reset_weights(&mut self) {
        self.weights.clone_from(&self.cover.costs);
        self.chosen.iter().for_each(|&set| self.losses[set] = 0);
        for (&(count, only), weight) in self.holding.iter().zip(&self.weights) {
            if count == 1 {
                self.losses[only] += weight;
            }
        }
        self.work += 2 * self.weights.len() as u64;
    }

    fn add(&mut self, set: usize) {
        for element in bits::elements(self.cover.row(set)) {
            let (count, only): (usize, usize) = self.holding[element];
            if count == 0 {
                self.losses[set] += self.weights[element];
                self.open_cost -= self.cover.costs[element];
                bits::flip(&mut self.open, element);
            } else if count == 1 {
                self.losses[only] -= self.weights[element];
            }
            self.holding[element] = (count + 1, only ^ set);
            self.work += 4;
        }
        self.chosen.push(set);
        (self.price, self.moved[set]) = (self.price + self.cover.prices[set], self.step);
    }

    /// Drops the set that loses least for its price, and `spared` only if there is no other.
    fn drop_least_useful(&mut self, spared: Option<usize>) {
        // They are in the order in which they came, so the oldest wins a tie.
        let (mut least, mut least_worth): (usize, f64) = (0, f64::INFINITY);
        for (place, &set) in self.chosen.iter().enumerate() {
            let worth: f64 = self.losses[set] as i64 as f64 * self.cover.per_price[set];
            if worth < least_worth && Some(set) != spared {
                (least, least_worth) = (place, worth);
            }
        }
        let set: usize = self.chosen.remove(least);
        for element in bits::elements(self.cover.row(set)) {
            let (count, others): (usize, usize) =
                (self.holding[element].0 - 1, self.holding[element].1 ^ set);
            if count == 0 {
                self.open_cost += self.cover.costs[element];
                bits::flip(&mut self.open, element);
            } else if count == 1 {
                self.losses[others] += self.weights[element];
            }
            self.holding[element] = (count, others);
            self.work += 4;
        }
        self.work += 2 * self.chosen.len() as u64;
        (self.price, self.losses[set], self.moved[set]) = (self.price - self.cover.prices[set], 0, self.step);
    }

    /// The set for `element` that gains most for its price, unless it left in the last `absence` steps or costs `too_dear`. The
    /// uncovered elements weigh `all`.
    fn most_useful(&mut self, element: usize, all: u64, too_dear: u64, absence: u64) -> Option<usize> {
        let (mut best, mut best_worth): (Option<usize>, f64) = (None, 0.0);
        for set in bits::elements(&self.cover.holders[element]) {
            let price: u64 = self.cover.prices[set];
            if price >= too_dear || (all as i64 as f64) * self.cover.per_price[set] < best_worth {
                break;
            }
            let mut gain: u64 = 0;
            for (word, (held, open)) in self.cover.row(set).iter().zip(&self.open).enumerate() {
                for bit in bits::ones(held & open) {
                    gain += self.weights[word * bits::WORD_BITS + bit];
                    self.work += 2;
                }
            }
            self.work += 10 + 2 * self.open.len() as u64;
            let worth: f64 = gain as i64 as f64 * self.cover.per_price[set];
            let is_older: bool = best.is_some_and(|best| self.moved[set] < self.moved[best]);
            if self.moved[set] + absence < self.step
                && (worth > best_worth || worth == best_worth && is_older)
            {
                (best, best_worth) = (Some(set), worth);
            }
        }
        best
    }
}

#[test]
fn an_allowance_may_leave_nothing_to_cover() {
    let mut rng = <rand_xoshiro::Xoshiro256PlusPlus as rand::SeedableRng>::seed_from_u64(0);
    let chosen = [0, 2, 5].map(|allowance| {
        let mut cover = SetCover::new(vec![2, 3], allowance);
        let start = vec![cover.push(1, &[0b01]), cover.push(4, &[0b10])];
        cover.improve(start, false, &mut rng, &mut Budget::unlimited())
    });
    assert_eq!(chosen, [vec![0, 1], vec![1], vec![]]);
}
