//! Description length: the bits that it takes to write a formula down, and then the labels given its
//! verdicts. The formula with the shortest description is the one expected to do best on unseen traces.

use boolset::unstable::log2;
use boolset::{Confusion, DescriptionLength};
use fxhash::FxHashMap;
use ltlf_core::unstable::{ErrorCosts, Examples, Symbol, Term};
use ltlf_core::{Operator, OperatorSet};

use crate::shape::{MOST_HOLES, Shape, leaves};
use crate::spelling::{rules_of, with_negation};

/// The bits of an operator. There are a dozen, and many formulas mean the same.
const OPERATOR_BITS: f64 = 2.5;
/// The bits that say that a node is a proposition, and those that name one again within a rule.
const LEAF_BITS: f64 = 1.0;
const REPEAT_BITS: f64 = 2.5;
/// The bits that name a shape of the catalogue.
const SHAPE_BITS: f64 = 4.0;
/// The bits that an exact fit is given for being one. They decide only on a sample of a dozen traces.
const EXACT_FIT_BITS: f64 = 4.0;

/// The measure for one sample.
#[derive(Debug)]
pub(crate) struct Description {
    pub(crate) length: DescriptionLength,
    /// What a bit of formula costs in bits of labels. The copies of a trace say less than as many different
    /// traces would, since a formula that merely lists the trace gets them all right.
    price: f64,
    pub(crate) costs: ErrorCosts,
    /// The cost of the negative examples, and of the positive ones.
    class_costs: [i64; 2],
    /// The bits that name a proposition.
    name_bits: f64,
    /// The bits of the outlines of the catalogue's shapes and of episodes. People's rules have these shapes far more often than others
    /// of their size, so they are cheaper.
    usual: FxHashMap<Term, f64>,
}

/// `rule` with holes for its propositions, whether or not they are negated.
fn outline(rule: &[Symbol]) -> Option<Term> {
    let negates_leaf = |node: usize| rule[node] == Operator::Not.into() && rule[node - 1].arity() == 0;
    let plain: Term = (0..rule.len()).filter(|&node| !negates_leaf(node)).map(|node| rule[node]).collect();
    let leaves = leaves(&plain);
    (leaves.len() <= MOST_HOLES).then(|| Shape::of(&plain, &leaves).term)
}

fn measure(costs: ErrorCosts, price: f64) -> DescriptionLength {
    DescriptionLength::new(price).with_observation_costs(costs.per_trace[1] as u64, costs.per_trace[0] as u64)
}

impl Description {
    /// Without the `catalogue`, which takes a moment to set up, a formula's length is nearly that of its nodes.
    pub(crate) fn new(examples: &Examples, costs: ErrorCosts, catalogue: Option<OperatorSet>) -> Self {
        let copies = examples
            .items
            .iter()
            .map(|example| (example.cost / costs.per_trace[usize::from(example.positive)]).max(1) as f64);
        let [traces, observations] =
            copies.fold([1.0; 2], |sums, copies| [sums[0] + copies, sums[1] + 1.0 + log2(copies)]);
        let price = traces / observations;
        let (length, name_bits) = (measure(costs, price), log2(examples.propositions.max(1) as f64));
        let mut description = Self {
            length,
            price,
            costs,
            class_costs: examples.class_costs(),
            name_bits,
            usual: FxHashMap::default(),
        };
        if let Some(operators) = catalogue {
            let templates = Shape::catalogue(operators)
                .into_iter()
                .map(|shape| (description.shape_bits(shape.holes), shape));
            let episodes = Shape::episodes().map(|shape| (description.episode_bits(shape.holes), shape));
            let outlines = |(bits, shape): (f64, Shape)| {
                with_negation(&shape.term, operators)
                    .into_iter()
                    .filter_map(move |term| Some((outline(&term?)?, bits)))
            };
            description.usual = episodes.chain(templates).flat_map(outlines).collect();
        }
        description
    }

    /// The measure by which formulas are `factor` times as dear.
    pub(crate) fn dearer(&self, factor: f64) -> DescriptionLength {
        measure(self.costs, self.price * factor)
    }

    /// The bits of a shape of the catalogue with its `holes` filled. Among few propositions, a hole still
    /// takes a few bits, for a sign and for the many shapes of that size.
    fn shape_bits(&self, holes: usize) -> f64 {
        SHAPE_BITS + holes as f64 * self.name_bits.max(OPERATOR_BITS + 1.0)
    }

    /// The bits of an episode of so many propositions.
    pub(crate) fn episode_bits(&self, length: usize) -> f64 {
        self.shape_bits(length) + (length - 2) as f64
    }

    /// The whole bits of one rule. It is its weight in a cover, where a connective weighs 1.
    pub(crate) fn rule_bits(&self, rule: &[Symbol]) -> u32 {
        /// No shape of the catalogue is larger, and nothing larger is told to repeat a name.
        const LARGEST_RULE: usize = 64;
        let is_next = |symbol: &Symbol| matches!(symbol, Symbol::Operator(operator) if operator.is_next());
        let (mut bits, mut mentions) = (0.0, 0);
        for run in rule.chunk_by(|a, b| is_next(a) && is_next(b)) {
            match run[0] {
                Symbol::Proposition(_) => mentions += 1,
                // An offset is a number.
                Symbol::Operator(_) => bits += OPERATOR_BITS + 1.5 * log2(run.len() as f64),
            }
        }
        let names = if rule.len() <= LARGEST_RULE { leaves(rule).len() } else { mentions };
        let first_bits = LEAF_BITS + self.name_bits;
        bits += names as f64 * first_bits + (mentions - names) as f64 * REPEAT_BITS.min(first_bits);
        if rule.len() <= LARGEST_RULE && !self.usual.is_empty() {
            bits = outline(rule)
                .and_then(|outline| self.usual.get(&outline))
                .map_or(bits, |usual| usual.min(bits));
        }
        (bits.round() as u32).max(1)
    }

    /// The bits of a formula: 0 for a constant.
    pub(crate) fn weight(&self, term: &[Symbol]) -> u64 {
        if let [Symbol::Operator(_)] = term {
            return 0;
        }
        rules_of(term).into_iter().map(|rule| u64::from(self.rule_bits(rule)) + 1).sum::<u64>() - 1
    }

    /// The length for a formula of this `weight`, whose avoidable errors on each class cost `wrong`.
    pub(crate) fn bits(&self, weight: u64, wrong: [i64; 2]) -> f64 {
        // A trace in both classes is right under one label and wrong under the other, whatever its verdict.
        let halves = [self.costs.unavoidable / 2, self.costs.unavoidable - self.costs.unavoidable / 2];
        let [false_positives, false_negatives] = [0, 1].map(|class| (wrong[class] + halves[class]) as u64);
        let [true_negatives, true_positives] =
            [0, 1].map(|class| (self.class_costs[class] - wrong[class] + halves[1 - class]) as u64);
        let confusion = Confusion { true_positives, false_positives, false_negatives, true_negatives };
        self.length.bits(weight, confusion) - if confusion.mistakes() == 0 { EXACT_FIT_BITS } else { 0.0 }
    }

    /// No more than [`Description::bits`], given only the sum of the two costs.
    pub(crate) fn least_bits(&self, weight: u64, cost: i64) -> f64 {
        let [negative, positive] = self.class_costs.map(|most| cost.min(most));
        self.bits(weight, [negative, cost - negative]).min(self.bits(weight, [cost - positive, positive]))
    }
}
