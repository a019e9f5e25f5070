//! What is left for one rule to do: the examples whose verdict it decides, given the other rules.

use boolset::{Confusion, Connective, Node};
use ltlf_core::unstable::{Block, Costs, Example, Examples};

use super::pool::RuleSet;
use crate::description::Description;
use crate::rng::Rng;

/// The blocks of a table on the examples drawn from one class. More tell rules apart better, and try fewer.
const BLOCKS_PER_CLASS: usize = 12;
/// The fewest examples drawn from a class, however long they are.
const FEWEST_PER_CLASS: usize = 40;
/// The most copies that one example counts for, so that the counts of both classes fit in one word.
const MOST_COPIES: i64 = 1 << 16;

/// Where a rule goes in a rule set.
#[derive(Clone, Copy, Debug)]
pub(super) enum Site {
    /// Beside the whole, under `&` if the flag is set and else under `|`.
    Beside(bool),
    /// In place of the rule at this index, from the left, and of the one at the other index, which may be the same.
    Instead([usize; 2]),
}

/// A draw from the examples that a site decides.
pub(super) struct Residual<'a> {
    /// The examples drawn, each costing its number of copies.
    pub(super) examples: Examples<'a>,
    /// Whether the rule stands under `&`: it must then keep the positive examples, and reject what
    /// negative ones it can. Under `|` it is the other way round.
    pub(super) is_conjunct: bool,
    /// The copies drawn of each class, and the cost that each stands for.
    pub(super) copies: [f64; 2],
    scales: [f64; 2],
    /// The share of the residual that was drawn.
    pub(super) share: f64,
    /// The verdicts on the examples that the site does not decide.
    settled: Confusion,
    /// Costs that count the rejected positive copies in the high half of a word, and the negative in the low.
    rejections: Costs,
}

/// The verdicts of `rules` with `value` at `site`, and whether the site is under `&`.
fn verdicts(rules: &RuleSet, site: Site, value: bool, words: usize) -> (Vec<u64>, bool) {
    let constant = |value: bool| vec![if value { u64::MAX } else { 0 }; words];
    let (mut index, mut is_conjunct) = (0, true);
    // Each operand comes with whether it is the site, and is missing if it is the rule that goes with it.
    let (row, _) = rules.fold(|node: Node<_, (Option<Vec<u64>>, bool)>| match node {
        Node::Constant(_) => (None, false),
        Node::Item(rule) => {
            index += 1;
            match site {
                Site::Instead([first, _]) if first + 1 == index => (Some(constant(value)), true),
                Site::Instead([_, second]) if second + 1 == index => (None, false),
                _ => (Some(rule.row.clone()), false),
            }
        }
        Node::Binary(connective, (Some(mut left), is_left), (Some(right), is_right)) => {
            let is_and = connective == Connective::Intersection;
            is_conjunct = if is_left || is_right { is_and } else { is_conjunct };
            left.iter_mut().zip(right).for_each(|(a, b)| *a = if is_and { *a & b } else { *a | b });
            (Some(left), false)
        }
        Node::Binary(_, left, right) => {
            if left.0.is_some() {
                left
            } else {
                right
            }
        }
    });
    match (site, row) {
        (Site::Beside(is_and), Some(row)) => (if value == is_and { row } else { constant(value) }, is_and),
        (Site::Beside(is_and), None) => (constant(value), is_and),
        (Site::Instead(_), row) => (row.unwrap_or_else(|| constant(value)), is_conjunct),
    }
}

impl<'a> Residual<'a> {
    /// Also returns all the examples that `site` decides.
    pub(super) fn new(
        all: &Examples<'a>,
        description: &Description,
        rules: &RuleSet,
        site: Site,
        rng: &mut Rng,
    ) -> (Self, Vec<Example<'a>>) {
        let [(if_false, _), (if_true, is_conjunct)] =
            [false, true].map(|value| verdicts(rules, site, value, all.layout.verdict_words()));
        let (mut open, mut settled): ([Vec<Example>; 2], [[u64; 2]; 2]) = Default::default();
        for (bit, example) in all.in_verdict_order().enumerate() {
            let class = usize::from(example.positive);
            match [&if_false, &if_true].map(|row| row[bit / 64] >> (bit % 64) & 1) {
                [0, 1] => open[class].push(*example),
                [holds, _] => settled[class][holds as usize] += example.cost as u64,
            }
        }
        let (mut drawn, mut copies, mut scales) = (Vec::new(), [0.0; 2], [0.0; 2]);
        for (class, open) in open.iter_mut().enumerate() {
            let total: i64 = open.iter().map(|example| example.cost).sum();
            // They come by length. One that is far longer than most would take all the work.
            let longest = 8 * open.get(open.len() / 2).map_or(0, |example| example.trace.len()).max(64);
            let mut bytes = 0;
            for count in 0..open.len() {
                if count >= FEWEST_PER_CLASS && bytes >= BLOCKS_PER_CLASS * size_of::<Block>() {
                    break;
                }
                let pick = count + rng.below(open.len() - count);
                open.swap(count, pick);
                if open[count].trace.len() <= longest {
                    let cost = (open[count].cost / description.costs.per_trace[class]).clamp(1, MOST_COPIES);
                    drawn.push((count, Example { cost, ..open[count] }));
                    bytes += open[count].trace.len().div_ceil(8);
                    copies[class] += cost as f64;
                }
            }
            scales[class] = total as f64 / copies[class].max(1.0);
        }
        // The classes alternate, so that the first block of a table has some of each.
        drawn.sort_by_key(|&(count, _)| count);
        let share = drawn.len() as f64 / (open[0].len() + open[1].len()).max(1) as f64;
        let examples = all.with_items(drawn.into_iter().map(|(_, example)| example));
        let rejections = Costs::new(&examples.layout, |index| {
            (true, examples.items[index].cost << if examples.items[index].positive { 32 } else { 0 })
        });
        let [[true_negatives, false_positives], [false_negatives, true_positives]] = settled;
        let settled = Confusion { true_positives, false_positives, false_negatives, true_negatives };
        (Self { examples, is_conjunct, copies, scales, share, settled, rejections }, open.concat())
    }

    /// The negative and the positive copies on which `table` fails.
    #[inline]
    pub(super) fn rejected(&self, table: &[Block]) -> [f64; 2] {
        let counts = self.examples.layout.cost(table, &self.rejections);
        [(counts & 0xffff_ffff) as f64, (counts >> 32) as f64]
    }

    /// The costs that these copies of each class stand for.
    pub(super) fn scaled(&self, copies: [f64; 2]) -> [f64; 2] {
        [copies[0] * self.scales[0], copies[1] * self.scales[1]]
    }

    /// An estimate of the verdicts of the whole rule set, with a rule that `rejected` these copies.
    pub(super) fn confusion(&self, rejected: [f64; 2]) -> Confusion {
        let [out, kept] = [rejected, [0, 1].map(|class| self.copies[class] - rejected[class])]
            .map(|copies| self.scaled(copies));
        Confusion {
            true_positives: self.settled.true_positives + kept[1].round() as u64,
            false_positives: self.settled.false_positives + kept[0].round() as u64,
            false_negatives: self.settled.false_negatives + out[1].round() as u64,
            true_negatives: self.settled.true_negatives + out[0].round() as u64,
        }
    }
}
