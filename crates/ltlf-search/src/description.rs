//! Description length: the bits that it takes to write a formula down, and then the labels given its
//! verdicts. The formula with the shortest description is the one expected to do best on unseen traces.

use boolset::{Confusion, DescriptionLength};
use fxhash::FxHashMap;
use ltlf_core::unstable::{ErrorCosts, Examples, Price, Symbol, Term, term};
use ltlf_core::{Operator, OperatorSet};

use crate::shape::{MOST_HOLES, Shape, leaves};
use crate::spelling::{rules_of, with_negation};

/// The bits that an exact fit is given for being one, since so few traces cannot pay for any formula. With more
/// traces they fade, or they would pay for memorising a flipped label.
const EXACT_FIT_BITS: f64 = 7.0;
const FEW_TRACES: usize = 16;
/// The cover spares an exact fit up to a third of its bits. More than this lets a long list of exceptions beat a
/// short rule with a few errors.
const MOST_SPARED_BITS: f64 = 3.0;
/// The bits of a `|` inside a list of `&`, or the reverse, which must say where it stands. With fewer, a rule gets
/// exceptions that only flipped labels need.
const NESTING_BITS: u64 = 4;

/// No shape of the catalogue is larger.
const LARGEST_USUAL: usize = 64;

/// The measure for one sample.
#[derive(Debug)]
pub(crate) struct Description {
    pub(crate) length: DescriptionLength,
    price: Price,
    exact_fit_bits: f64,
    pub(crate) costs: ErrorCosts,
    /// The cost of the negative examples, and of the positive ones.
    class_costs: [i64; 2],
    /// The bits of the outlines of the catalogue's shapes and of episodes.
    usual: FxHashMap<Term, usize>,
}

/// `rule` with holes for its propositions, whether or not they are negated.
fn outline(rule: &[Symbol]) -> Option<Term> {
    let negates_leaf = |node: usize| rule[node] == Operator::Not.into() && rule[node - 1].arity() == 0;
    let plain: Term = (0..rule.len()).filter(|&node| !negates_leaf(node)).map(|node| rule[node]).collect();
    let leaves = leaves(&plain);
    (leaves.len() <= MOST_HOLES).then(|| Shape::of(&plain, &leaves).term)
}

/// How often the `&` and `|` at the top of `term` give way to each other.
fn nestings(term: &[Symbol]) -> u64 {
    let is_joint = |symbol: Symbol| matches!(symbol, Symbol::Operator(Operator::And | Operator::Or));
    let count = |symbol: Symbol, operands: Vec<(Symbol, u64)>| {
        let below = operands.into_iter().filter(|&(own, _)| is_joint(symbol) && is_joint(own));
        (symbol, below.map(|(own, count)| count + u64::from(own != symbol)).sum())
    };
    term::fold(term, count).1
}

fn measure(costs: ErrorCosts, factor: f64) -> DescriptionLength {
    DescriptionLength::new(factor)
        .with_observation_costs(costs.per_trace[1] as u64, costs.per_trace[0] as u64)
}

impl Description {
    /// The `catalogue`, for these operators, takes a millisecond to list. Without it every rule pays for its nodes.
    pub(crate) fn new(examples: &Examples, costs: ErrorCosts, catalogue: Option<OperatorSet>) -> Self {
        let (length, price) = (measure(costs, 1.0), Price::new(examples.propositions));
        let mut description = Self {
            length,
            price,
            exact_fit_bits: EXACT_FIT_BITS * (FEW_TRACES as f64 / examples.items.len() as f64).min(1.0),
            costs,
            class_costs: examples.class_costs(),
            usual: FxHashMap::default(),
        };
        if let Some(operators) = catalogue {
            let templates = Shape::catalogue(operators)
                .into_iter()
                .map(|shape| (price.of_instance(shape.term.len(), shape.holes), shape));
            let episodes =
                Shape::episodes().map(|shape| (description.episode_bits(shape.holes) as usize, shape));
            let outlines = |(bits, shape): (usize, Shape)| {
                let spellings = with_negation(&shape.term, operators).into_iter();
                spellings.filter_map(move |term| Some((outline(&term?)?, bits)))
            };
            description.usual = episodes.chain(templates).flat_map(outlines).collect();
        }
        description
    }

    /// The measure by which formulas are `factor` times as dear.
    pub(crate) fn dearer(&self, factor: f64) -> DescriptionLength {
        measure(self.costs, factor)
    }

    /// The bits of an episode of so many propositions, each with a link and all but the last with an `&`.
    pub(crate) fn episode_bits(&self, length: usize) -> u32 {
        self.price.of_instance(3 * length - 1, length) as u32
    }

    /// The bits of one rule. It is its weight in a cover, where a connective weighs 1.
    pub(crate) fn rule_bits(&self, rule: &[Symbol]) -> u32 {
        let outline: Option<Term> =
            (rule.len() <= LARGEST_USUAL && !self.usual.is_empty()).then(|| outline(rule)).flatten();
        let usual: Option<usize> = outline.and_then(|outline| self.usual.get(&outline).copied());
        self.price.of_nodes(rule).min(usual.unwrap_or(usize::MAX)) as u32
    }

    /// The bits of a formula: 0 for a constant.
    pub(crate) fn weight(&self, term: &[Symbol]) -> u64 {
        if let [Symbol::Operator(_)] = term {
            return 0;
        }
        rules_of(term).into_iter().map(|rule| u64::from(self.rule_bits(rule)) + 1).sum::<u64>() - 1
            + NESTING_BITS * nestings(term)
    }

    /// The length for a formula of this `weight`, whose avoidable errors on each class cost `wrong`.
    pub(crate) fn bits(&self, weight: u64, wrong: [i64; 2]) -> f64 {
        // A trace in both classes is wrong under one label whatever its verdict. Such traces are taken to be accepted
        // as often as the others, so that they never pass for a rule's doing.
        let [accepted, all]: [i128; 2] =
            [wrong[0] + self.class_costs[1] - wrong[1], self.class_costs[0] + self.class_costs[1]]
                .map(i128::from);
        let inside: i64 = (i128::from(self.costs.unavoidable) * accepted / all.max(1)) as i64;
        let unavoidable = |class: usize| [inside, self.costs.unavoidable - inside][class];
        let [false_positives, false_negatives] =
            [0, 1].map(|class| (wrong[class] + unavoidable(class)) as u64);
        let [true_negatives, true_positives] =
            [0, 1].map(|class| (self.class_costs[class] - wrong[class] + unavoidable(1 - class)) as u64);
        let confusion = Confusion { true_positives, false_positives, false_negatives, true_negatives };
        let doubt: f64 = if weight > 0 { Price::DOUBT_BITS } else { 0.0 };
        let bits: f64 = self.length.bits(weight, confusion) + doubt;
        if confusion.mistakes() > 0 {
            bits
        } else {
            bits.max(weight as f64 - MOST_SPARED_BITS) - self.exact_fit_bits
        }
    }

    /// No more than [`Description::bits`], given only the sum of the two costs.
    pub(crate) fn least_bits(&self, weight: u64, cost: i64) -> f64 {
        let [negative, positive] = self.class_costs.map(|most| cost.min(most));
        self.bits(weight, [negative, cost - negative]).min(self.bits(weight, [cost - positive, positive]))
    }
}

#[test]
fn only_the_connectives_between_rules_count_as_nested() {
    let texts = ["a & b & F(a | b)", "(a | b | c) & b", "(a & b) | (a & (b | c))"];
    assert_eq!(texts.map(|text| nestings(term::of(&text.parse().unwrap()))), [0, 1, 3]);
}
