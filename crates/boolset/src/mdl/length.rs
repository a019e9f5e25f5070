//! Description length: one measure for the weight of an expression and its mistakes.

use crate::family::Family;
use crate::logarithm::log2;
use crate::{Connective, Instance};

/// The share of its weight that an exact fit is spared. More finds rarer rules in clean data, and
/// memorises a few flipped labels sooner.
const EXACT_FIT_DISCOUNT: f64 = 1.0 / 3.0;

/// The part of the labels' length that is reckoned with one rate of mistakes, not one for each
/// verdict. More favours accuracy over rules that are never wrong when they fire.
const ONE_RATE_SHARE: f64 = 2.0 / 3.0;

/// The share of the bits that naming a set would take if all were as likely. Sets overlap, so it is below 1. On
/// binary tables, cross-validation within the training rows does best from 0.7 to 0.85.
const PRICE_FACTOR: f64 = 0.85;

/// The total cost of the elements, by their label and by whether an expression holds them.
///
/// The four cases are all there are, so the fields are public.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Confusion {
    /// Positive elements in the expression.
    pub true_positives: u64,
    /// Negative elements in the expression.
    pub false_positives: u64,
    /// Positive elements outside the expression.
    pub false_negatives: u64,
    /// Negative elements outside the expression.
    pub true_negatives: u64,
}

impl Confusion {
    /// The cost of the misclassified elements.
    pub fn mistakes(&self) -> u64 {
        self.false_positives.saturating_add(self.false_negatives)
    }

    /// The verdicts once an operand under `connective` has overturned some wrong and some right ones.
    pub(crate) fn overturn(mut self, connective: Connective, mended: u64, broken: u64) -> Self {
        let Self { true_positives, false_positives, false_negatives, true_negatives } = &mut self;
        let moves = match connective {
            Connective::Intersection => {
                [(false_positives, true_negatives, mended), (true_positives, false_negatives, broken)]
            }
            _ => [(false_negatives, true_positives, mended), (true_negatives, false_positives, broken)],
        };
        for (from, to, cost) in moves {
            *from -= cost;
            *to += cost;
        }
        self
    }
}

/// The bits that it takes to write down an expression, and then the labels given its verdicts.
///
/// The shortest description is that of the expression expected to do best on unseen elements. The
/// measure needs only a weight and a [`Confusion`], so it can rank any kind of classifier, and
/// gives the same bits on every platform. A constant has weight 0.
///
/// ```
/// use boolset::{Confusion, DescriptionLength};
///
/// let wrong = |each: u64| Confusion {
///     true_positives: 500 - each,
///     false_positives: each,
///     false_negatives: each,
///     true_negatives: 500 - each,
/// };
/// let length = DescriptionLength::new(4.0);
/// // Ten more units of weight are worth 40 mistakes, but not 2.
/// assert!(length.bits(20, wrong(30)) < length.bits(10, wrong(50)));
/// assert!(length.bits(20, wrong(49)) > length.bits(10, wrong(50)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DescriptionLength {
    bits_per_weight: f64,
    positive_cost: f64,
    negative_cost: f64,
}

impl DescriptionLength {
    /// A measure that charges `bits_per_weight` for each unit of weight, or nothing if that is
    /// negative or not a number.
    ///
    /// A set with its connective should cost about the binary logarithm of the number of sets
    /// that could have stood in its place. A higher price gives lighter answers.
    pub fn new(bits_per_weight: f64) -> Self {
        let bits_per_weight: f64 =
            if bits_per_weight > 0.0 { bits_per_weight.min(f32::MAX.into()) } else { 0.0 };
        Self { bits_per_weight, positive_cost: 1.0, negative_cost: 1.0 }
    }

    /// The measure that suits the sets of `instance`, and that [`MdlCover::default`](crate::MdlCover) uses.
    ///
    /// Its price is 0.85 of the least at which every set, with its connective, could have a name of its own. For
    /// `n` sets of weight 1, that makes `0.425 * log2(n)`.
    pub fn for_instance<T>(instance: &Instance<T>) -> Self {
        Self::for_family(instance.problem().family)
    }

    pub(crate) fn for_family(family: &Family) -> Self {
        // Sets of about one weight count together, so that a million different weights take no longer.
        let mut classes: Vec<(u64, usize)> = Vec::new();
        for group in family.groups(u64::MAX) {
            match classes.last_mut() {
                Some((weight, sets)) if group.weight <= *weight + *weight / 16 => *sets += group.len(),
                _ => classes.push((group.weight, group.len())),
            }
        }
        // A lone set must cost something too.
        classes.extend(classes.first().filter(|_| family.len() == 1).copied());
        // By Kraft's inequality there are such names if the `share.pow(weight + 1)` of the sets add up to 1 at most.
        let (mut low, mut high): (f64, f64) = (0.0, 1.0);
        for _ in 0..f64::MANTISSA_DIGITS {
            let share: f64 = (low + high) / 2.0;
            let shares = classes.iter().map(|&(weight, sets)| sets as f64 * power(share, weight + 1));
            (low, high) = if shares.sum::<f64>() > 1.0 { (low, share) } else { (share, high) };
        }
        Self::new(PRICE_FACTOR * log2(1.0 / high))
    }

    /// Sets the cost that stands for one observation of each class: 1 by default, and at least 1.
    ///
    /// An element seen three times costs three observations. To make a class matter more, multiply
    /// the costs of its elements and give the factor here, so that it is not taken for more evidence.
    #[must_use]
    pub fn with_observation_costs(self, positive: u64, negative: u64) -> Self {
        Self { positive_cost: positive.max(1) as f64, negative_cost: negative.max(1) as f64, ..self }
    }

    /// The length for an expression of this weight and these verdicts. Less is better.
    ///
    /// An expression whose mistakes cost as much as a constant's explains nothing. One without
    /// mistakes is spared up to a third of its weight, and less the fewer labels it explains.
    pub fn bits(&self, weight: u64, confusion: Confusion) -> f64 {
        let [positives, negatives] = class_costs(confusion);
        let unexplained: f64 = self.label_bits(positives, negatives);
        let expression: f64 = self.weight_bits(weight);
        let (mistakes, minority) = (confusion.mistakes() as f64, positives.min(negatives));
        if mistakes >= minority {
            return expression + unexplained;
        }
        if confusion.mistakes() == 0 {
            // Among few labels, fitting a handful of flipped ones is no feat.
            let most: f64 =
                (EXACT_FIT_DISCOUNT * expression).min((unexplained * unexplained.sqrt()).sqrt() / 6.0);
            return expression - (unexplained - expression).clamp(0.0, most);
        }
        // With unit costs this is the entropy of the mistakes among all the elements. It agrees with
        // `side_bits` on a true rule whose labels were flipped evenly.
        let total: f64 = positives + negatives;
        let one_rate: f64 =
            unexplained * entropy(mistakes, total - mistakes) / entropy(minority, total - minority);
        expression + ONE_RATE_SHARE * one_rate + (1.0 - ONE_RATE_SHARE) * self.side_bits(confusion)
    }

    /// A length that also credits verdicts which only correlate with the labels. The first rules
    /// of a long intersection do no better than a constant when positives are rare.
    pub fn smooth_bits(&self, weight: u64, confusion: Confusion) -> f64 {
        self.weight_bits(weight) + self.side_bits(confusion)
    }

    /// The greatest weight at which an exact fit may take fewer than `bits`.
    pub(crate) fn exact_weight_within(&self, bits: f64) -> f64 {
        bits / (self.bits_per_weight * (1.0 - EXACT_FIT_DISCOUNT))
    }

    /// The cost of one observation that is right to hold (`true`) or to lack.
    pub(crate) fn observation_cost(&self, positive: bool) -> f64 {
        if positive { self.positive_cost } else { self.negative_cost }
    }

    fn weight_bits(&self, weight: u64) -> f64 {
        self.bits_per_weight * weight as f64
    }

    /// The labels inside the expression, then those outside.
    fn side_bits(&self, confusion: Confusion) -> f64 {
        let inside = [confusion.true_positives as f64, confusion.false_positives as f64];
        let outside = [confusion.false_negatives as f64, confusion.true_negatives as f64];
        if inside[0] * outside[1] > inside[1] * outside[0] {
            self.label_bits(inside[0], inside[1]) + self.label_bits(outside[0], outside[1])
        } else {
            // Verdicts that point the wrong way get no credit.
            self.label_bits(inside[0] + outside[0], inside[1] + outside[1])
        }
    }

    /// How many observations have the rarer label, and which they are.
    fn label_bits(&self, positives: f64, negatives: f64) -> f64 {
        let (positives, negatives) = (positives / self.positive_cost, negatives / self.negative_cost);
        log2(1.0 + positives.min(negatives)) + entropy(positives, negatives)
    }
}

fn class_costs(confusion: Confusion) -> [f64; 2] {
    [
        confusion.true_positives as f64 + confusion.false_negatives as f64,
        confusion.false_positives as f64 + confusion.true_negatives as f64,
    ]
}

/// By products alone, which every platform rounds alike.
fn power(base: f64, exponent: u64) -> f64 {
    (0..=exponent.ilog2())
        .rev()
        .fold(1.0, |power, bit| power * power * if exponent >> bit & 1 == 1 { base } else { 1.0 })
}

/// The bits of a sequence with so many symbols of each of two kinds.
fn entropy(first: f64, second: f64) -> f64 {
    let total: f64 = first + second;
    if first > 0.0 && second > 0.0 {
        first * log2(total / first) + second * log2(total / second)
    } else {
        0.0
    }
}
