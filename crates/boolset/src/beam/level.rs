//! The kept expressions of one weight, and the kernel that scores their pairs.
//!
//! Cost is linear in a set's members, so one population count per word gives every connective.
//! With `a` and `b` the costs of the operands, `i` that of their intersection and `n` that of all
//! the negatives:
//!
//! | Expression | Cost |
//! |---|---|
//! | `A \| B` | `a + b - i` |
//! | `A -> B` | `n - a + i` |
//! | `A <-> B` | `n - a - b + 2i` |

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, i64x8, u64x8};

use crate::columns::{Column, Columns, LANES};
use crate::score::Scorer;
use crate::{Connective, Connectives, bits};

/// What the mistakes of an expression cost, by class.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mistakes {
    pub(super) positives: i64,
    pub(super) negatives: i64,
}

impl Mistakes {
    pub(super) fn cost(self) -> i64 {
        self.positives + self.negatives
    }
}

#[derive(Debug)]
pub(super) struct Level {
    pub(super) weight: u64,
    /// Where the level's expressions start in the table of nodes.
    pub(super) first_node: usize,
    words: usize,
    rows: Vec<u64>,
    mistakes: Vec<Mistakes>,
    /// The rows again, as the kernel reads them.
    columns: Columns,
    costs: Vec<[i64; LANES]>,
    least_on_positives: i64,
    least_on_negatives: i64,
    most_on_negatives: i64,
}

/// One expression, to be paired with those of a level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairing<'a> {
    pub(super) scorer: &'a Scorer,
    pub(super) connectives: Connectives,
    /// What all the negatives cost.
    pub(super) negatives: i64,
    pub(super) row: &'a [u64],
    pub(super) mistakes: Mistakes,
    /// Only the first `partners` expressions of the level are tried.
    pub(super) partners: usize,
    /// Only combinations that cost less are wanted.
    pub(super) threshold: i64,
}

/// A combination that costs less than the threshold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Combination {
    pub(super) partner: usize,
    pub(super) connective: Connective,
    /// Whether the partner is the left operand.
    pub(super) swapped: bool,
    pub(super) cost: i64,
}

/// The ways to combine an expression with a partner: a connective, and whether they are swapped.
const FORMS: [(Connective, bool); 5] = [
    (Connective::Union, false),
    (Connective::Intersection, false),
    (Connective::Implication, false),
    (Connective::Implication, true),
    (Connective::Equivalence, false),
];

impl Level {
    pub(super) fn new(weight: u64, first_node: usize, words: usize) -> Self {
        Self {
            weight,
            first_node,
            words,
            rows: Vec::new(),
            mistakes: Vec::new(),
            columns: Columns::new(words),
            costs: Vec::new(),
            least_on_positives: i64::MAX,
            least_on_negatives: i64::MAX,
            most_on_negatives: 0,
        }
    }

    pub(super) fn push(&mut self, row: &[u64], mistakes: Mistakes) {
        let (block, lane) = (self.len() / LANES, self.len() % LANES);
        self.columns.push(row);
        self.costs.resize(block + 1, [0; LANES]);
        self.costs[block][lane] = mistakes.cost();
        self.rows.extend_from_slice(row);
        self.mistakes.push(mistakes);
        self.least_on_positives = self.least_on_positives.min(mistakes.positives);
        self.least_on_negatives = self.least_on_negatives.min(mistakes.negatives);
        self.most_on_negatives = self.most_on_negatives.max(mistakes.negatives);
    }

    pub(super) fn len(&self) -> usize {
        self.mistakes.len()
    }

    #[inline(always)]
    pub(super) fn row(&self, index: usize) -> &[u64] {
        &self.rows[index * self.words..][..self.words]
    }

    pub(super) fn mistakes(&self, index: usize) -> Mistakes {
        self.mistakes[index]
    }

    /// Replaces `found` with the combinations under the threshold, leaving out most of those that
    /// an operand or the intersection dominates. Returns the work done.
    pub(super) fn combine(&self, pairing: &Pairing<'_>, found: &mut Vec<Combination>) -> u64 {
        found.clear();
        let promising = self.promising_forms(pairing);
        if promising == [false; FORMS.len()] {
            return 2;
        }
        dispatch!(pairing.scorer.simd, simd => self.score_pairs(simd, pairing, promising, found));
        10 + pairing.partners.div_ceil(LANES) as u64 * (4 + 3 * pairing.scorer.counts_per_row())
    }

    /// Rules out the forms for which the mistakes that they inherit already reach the threshold.
    fn promising_forms(&self, pairing: &Pairing<'_>) -> [bool; FORMS.len()] {
        let Pairing { mistakes: own, negatives, threshold, .. } = *pairing;
        let unless = |perfect: bool, bound: i64| if perfect { i64::MAX } else { bound };
        // In the order of `FORMS`. A union keeps the negatives that either operand holds, and an
        // intersection loses the positives that either lacks. An implication holds the negatives in
        // its right operand and those outside its left one. An operand that is perfect on the class
        // which a form could mend dominates the result.
        let least_costs = [
            unless(own.positives == 0, own.negatives.max(self.least_on_negatives)),
            unless(own.negatives == 0, own.positives.max(self.least_on_positives)),
            unless(own.positives == 0, self.least_on_negatives.max(negatives - own.negatives)),
            unless(own.positives == 0, own.negatives.max(negatives - self.most_on_negatives)),
            unless(
                own.positives == 0 && pairing.connectives.contains(Connective::Intersection),
                negatives - own.negatives - self.most_on_negatives,
            ),
        ];
        std::array::from_fn(|form| {
            least_costs[form] < threshold && pairing.connectives.contains(FORMS[form].0)
        })
    }

    #[inline(always)]
    fn score_pairs<S: Simd>(
        &self,
        simd: S,
        pairing: &Pairing<'_>,
        promising: [bool; FORMS.len()],
        found: &mut Vec<Combination>,
    ) {
        let own = i64x8::splat(simd, pairing.mistakes.cost());
        let negatives = i64x8::splat(simd, pairing.negatives);
        let threshold = i64x8::splat(simd, pairing.threshold);
        for block in 0..pairing.partners.div_ceil(LANES) {
            let columns = self.columns.block(block);
            let partner = i64x8::load_array_ref(simd, &self.costs[block]);
            let both = intersection_costs(simd, pairing, columns);
            let in_range = (1 << LANES.min(pairing.partners - block * LANES)) - 1;
            let costs = [
                own + partner - both,
                both,
                negatives - own + both,
                negatives - partner + both,
                negatives - own - partner + both + both,
            ];
            for form in 0..FORMS.len() {
                if !promising[form] {
                    continue;
                }
                let mut lanes = threshold.simd_gt(costs[form]).to_bitmask() & in_range;
                if lanes == 0 {
                    continue;
                }
                let (connective, swapped) = FORMS[form];
                match connective {
                    Connective::Union => lanes &= differ_both_ways(simd, pairing, columns, 0),
                    Connective::Intersection => {
                        lanes &= differ_both_ways(simd, pairing, columns, u64::MAX);
                    }
                    Connective::Equivalence if !pairing.connectives.contains(Connective::Intersection) => {}
                    Connective::Implication | Connective::Equivalence => {
                        lanes &= both_miss_a_positive(simd, pairing, columns);
                    }
                }
                for lane in bits::ones(lanes) {
                    let (partner, cost) = (block * LANES + lane, costs[form][lane]);
                    found.push(Combination { partner, connective, swapped, cost });
                }
            }
        }
    }
}

#[inline(always)]
fn intersection_costs<S: Simd>(simd: S, pairing: &Pairing<'_>, columns: &[Column]) -> i64x8<S> {
    let Pairing { scorer, row, .. } = *pairing;
    let mut costs = u64x8::splat(simd, 0);
    match &scorer.terms {
        // Restricted rows have no bits beyond their elements, so there is nothing to mask.
        None => {
            for ((column, &own), &target) in columns.iter().zip(row).zip(&scorer.target) {
                costs += ((u64x8::load_array_ref(simd, column) & own) ^ target).count_ones();
            }
        }
        Some(terms) => {
            for term in terms {
                let both = u64x8::load_array_ref(simd, &columns[term.word]) & row[term.word];
                let mistakes = (both ^ scorer.target[term.word]) & term.elements;
                costs += mistakes.count_ones() * term.cost;
            }
        }
    }
    costs.bitcast()
}

/// The lanes in which each operand has a positive (`class` 0) or a negative (`class` all ones)
/// that the other lacks. Elsewhere their union, or intersection, improves on one of them nowhere.
#[inline(always)]
fn differ_both_ways<S: Simd>(simd: S, pairing: &Pairing<'_>, columns: &[Column], class: u64) -> u64 {
    let zero = u64x8::splat(simd, 0);
    let (mut only_own, mut only_partner) = (zero, zero);
    for ((column, &own), &target) in columns.iter().zip(pairing.row).zip(&pairing.scorer.target) {
        let partner = u64x8::load_array_ref(simd, column);
        only_own |= !partner & (own & (target ^ class));
        only_partner |= partner & (!own & (target ^ class));
    }
    !(only_own.simd_eq(zero) | only_partner.simd_eq(zero)).to_bitmask()
}

/// The lanes in which some positive is in neither operand. Elsewhere an implication improves on its
/// right operand nowhere, and an equivalence on the intersection.
#[inline(always)]
fn both_miss_a_positive<S: Simd>(simd: S, pairing: &Pairing<'_>, columns: &[Column]) -> u64 {
    let zero = u64x8::splat(simd, 0);
    let mut missed = zero;
    for ((column, &own), &target) in columns.iter().zip(pairing.row).zip(&pairing.scorer.target) {
        missed |= !u64x8::load_array_ref(simd, column) & (!own & target);
    }
    !missed.simd_eq(zero).to_bitmask()
}
