//! Rules that tell two classes apart: the "all of" or "any of" of least description length.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use boolset::{Budget, Confusion, Connective, Connectives, DescriptionLength, Fit, Instance, MdlCover};
use fxhash::FxHashMap;
use ltlf_core::unstable::{Price, hash_words, term};
use ltlf_core::{Formula, Label, Sample};

use crate::branches::{self, Misses};
use crate::candidate::{Candidate, draft_learned};
use crate::evaluator::{Evaluator, Row, common, contains, difference};
use crate::limit::{Limit, Phase};
use crate::space::{Space, association};
use crate::{Error, Join, Miner, Rule, log};

/// The traces of each class on which all candidates are tried. More find rarer rules.
const SCREEN: usize = 2048;
/// The memory for the verdicts of the most telling candidates on all traces.
const MOST_BYTES: usize = 64 << 20;
/// Once the limit is reached, only so many of those are kept, or the smallest would take all the time left.
const MOST_AT_THE_LIMIT: usize = 256;
/// Flipped labels put exceptions to a true rule among the positive traces.
const BRANCH_MISSES: Misses = Misses { tolerated: 0.25, negligible: 0.0 };
/// However few the traces, a list of this many bits that explains all labels is worth its length.
const AFFORDABLE_BITS: f64 = 40.0;
/// The times that a learner is asked about what the list gets wrong.
const LEARNING_ROUNDS: usize = 3;
/// A list is poor if it has an error for every so many traces of the rarer class. A better one is
/// only added to, even where one riddle of a formula would be shorter.
const POOR_LIST: u64 = 20;
/// A larger learned formula is a decision tree, and no part of it reads as a rule.
const LARGEST_LEARNED: usize = 200;

/// A function from labelled traces to formulas that may help to tell them apart.
pub(crate) type Learn<'a> = &'a mut dyn FnMut(&Sample) -> Result<Vec<Formula>, Error>;

enum Item<'a> {
    Instance { candidate: Candidate<'a>, negated: bool },
    Learned(Formula),
}

impl Item<'_> {
    fn draft(&self, sample: &Sample) -> (Rule, Formula) {
        match self {
            Self::Instance { candidate, negated } => candidate.draft(sample, *negated),
            Self::Learned(formula) => draft_learned(formula.clone(), sample),
        }
    }
}

/// The sets of the cover: rules, with the traces that keep them.
struct Pool<'a> {
    miner: &'a Miner,
    whole: &'a Evaluator<'a>,
    limit: &'a Limit,
    instance: Instance<Item<'a>>,
    /// What an error costs on a positive trace, and on a negative one.
    costs: [u32; 2],
    /// The least weight that has been seen with each row, by the row's hash.
    lightest: FxHashMap<u64, usize>,
}

pub(crate) fn separate(
    miner: &Miner,
    space: &Space<'_>,
    whole: &Evaluator<'_>,
    learn: Learn<'_>,
) -> Result<(Join, Vec<Rule>), Error> {
    let sample: &Sample = whole.sample;
    let limit: &Limit = space.limit;
    let mut pool = Pool::new(miner, whole, limit);
    let everything: Row = whole.satisfying(&Formula::constant(true));
    let price: Price = Price::new(sample.propositions().len());
    let bits = |candidate: &Candidate<'_>| {
        price.of_instance(candidate.size(), candidate.choices()) + candidate.negations()
    };
    let mut negations: Vec<(Candidate<'_>, Row)> = Vec::new();
    for candidate in limit.cut(Phase::Scoring, most_telling(space, sample)) {
        let row: Row = whole.keeping(&candidate);
        if !miner.plain_declare {
            negations.push((candidate.clone(), difference(&everything, &row)));
        }
        pool.offer(bits(&candidate), &row, Item::Instance { candidate, negated: false });
    }
    // A negation is harder to read, so it pays one bit more, and comes too late for a tie.
    for (candidate, row) in limit.cut(Phase::Scoring, negations) {
        pool.offer(bits(&candidate) + 1, &row, Item::Instance { candidate, negated: true });
    }

    let (mut join, mut fit) = pool.solve();
    let may_learn: bool = miner.shapes.is_empty() && !miner.plain_declare;
    for round in 0..if may_learn { LEARNING_ROUNDS } else { 0 } {
        if fit.confusion().mistakes() == 0 || limit.ends(Phase::Proposing) {
            break;
        }
        // One more rule can only overturn the verdicts that no rule has settled.
        let verdicts: Row = whole.satisfying(&pool.formula(&fit, join));
        let open: Sample = sample
            .select((0..sample.len()).filter(|&trace| contains(&verdicts, trace) == (join == Join::All)));
        let is_mixed: bool = open.count(Label::Positive) > 0 && open.count(Label::Negative) > 0;
        let mut formulas: Vec<Formula> = if is_mixed { learn(&open)? } else { Vec::new() };
        // The list may be a poor likeness of one formula that no template has.
        let is_poor: bool = fit.confusion().mistakes() * POOR_LIST > lighter_class(fit.confusion());
        if round == 0 && is_poor && (open.len() < sample.len() || !is_mixed) && !limit.ends(Phase::Proposing)
        {
            formulas.extend(learn(sample)?);
        }
        // The parts of a formula may serve better than the whole, or be rules that the pool has.
        let readable = formulas.iter().filter(|formula| formula.size() <= LARGEST_LEARNED);
        for part in limit.cut(Phase::Scoring, readable.flat_map(Formula::subformulas)) {
            pool.offer(price.of_nodes(term::of(&part)), &whole.satisfying(&part), Item::Learned(part));
        }
        match pool.solve() {
            better if better.1.bits() < fit.bits() => (join, fit) = better,
            _ => break,
        }
    }
    Ok((join, pool.rules(&fit, join)))
}

/// The total cost of the class that has less of it.
fn lighter_class(costs: Confusion) -> u64 {
    (costs.true_positives + costs.false_negatives).min(costs.true_negatives + costs.false_positives)
}

/// The candidates with different verdicts that say the most about the labels, smallest first.
fn most_telling<'a>(space: &'a Space<'_>, sample: &Sample) -> Vec<Candidate<'a>> {
    if space.limit.ends(Phase::Proposing) {
        return Vec::new();
    }
    let part: Sample = log::draw(sample, SCREEN);
    let screen = Evaluator::new(&part);
    let classes: [usize; 2] = [Label::Positive, Label::Negative].map(|label| part.count(label));
    let mut places: FxHashMap<u64, usize> = FxHashMap::default();
    let mut scored: Vec<(f64, Candidate<'a>)> = Vec::new();
    let mut score = |candidate: &Candidate<'a>| {
        let row: Row = screen.keeping(candidate);
        let members: [usize; 2] = [common(&row, &screen.positives), common(&row, &screen.negatives)];
        match places.entry(hash_words(row)) {
            Entry::Vacant(place) => {
                place.insert(scored.len());
                scored.push((association(members, classes), candidate.clone()));
            }
            Entry::Occupied(place) if candidate.size() < scored[*place.get()].1.size() => {
                scored[*place.get()].1 = candidate.clone();
            }
            Entry::Occupied(_) => {}
        }
    };
    for shape in space.limit.cut(Phase::Proposing, &space.shapes) {
        space.for_each(shape, &mut score);
        // What the negative traces keep serves once it is negated.
        for label in [Label::Positive, Label::Negative].into_iter().filter(|_| space.may_branch) {
            let proposals: Vec<Candidate<'a>> =
                branches::propose(shape, space, (&part, label), BRANCH_MISSES);
            space.limit.cut(Phase::Proposing, &proposals).for_each(&mut score);
        }
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    // One strong rule has thousands of telling relatives, so each proposition gets its turn.
    let mut turns: FxHashMap<Option<usize>, usize> = FxHashMap::default();
    let take_turn = |(_, candidate): (f64, Candidate<'a>)| {
        let turn: &mut usize =
            turns.entry(candidate.fillers.first().map(|first| first.propositions()[0])).or_default();
        *turn += 1;
        (*turn, candidate)
    };
    let mut queue: Vec<(usize, Candidate<'a>)> = scored.into_iter().map(take_turn).collect();
    queue.sort_by_key(|&(turn, _)| turn);
    queue.truncate(MOST_BYTES / (2 * 8 * sample.len().div_ceil(64)));
    if space.limit.interrupted().is_some() {
        queue.truncate(MOST_AT_THE_LIMIT);
    }
    queue.sort_by_cached_key(|(_, candidate)| candidate.size());
    queue.into_iter().map(|(_, candidate)| candidate).collect()
}

impl<'a> Pool<'a> {
    fn new(miner: &'a Miner, whole: &'a Evaluator<'a>, limit: &'a Limit) -> Self {
        let sample: &Sample = whole.sample;
        // Where each trace costs the size of the other class, the two classes cost the same.
        let costs: [u32; 2] = match miner.balanced {
            true => [Label::Negative, Label::Positive]
                .map(|label| sample.count(label).try_into().unwrap_or(u32::MAX)),
            false => [1, 1],
        };
        let labels = sample.labels().iter().map(|&label| label == Label::Positive);
        let instance: Instance<Item<'a>> = Instance::new(labels.clone())
            .with_costs(labels.map(|is_positive| costs[usize::from(!is_positive)]))
            .expect("each trace has a cost");
        Self { miner, whole, limit, instance, costs, lightest: FxHashMap::default() }
    }

    fn offer(&mut self, weight: usize, row: &[u64], item: Item<'a>) {
        let lightest: &mut usize = self.lightest.entry(hash_words(row.iter().copied())).or_insert(usize::MAX);
        let (whole, thresholds) = (self.whole, self.miner.thresholds);
        if weight < *lightest
            && (!thresholds.are_set()
                || thresholds.admit(&whole.weigh(item.draft(whole.sample)), whole.positive_count()))
        {
            *lightest = weight;
            self.instance.push_row(item, weight as u32, row).expect("a row has a bit for each trace");
        }
    }

    fn rarer_class(&self) -> usize {
        self.whole.sample.count(Label::Positive).min(self.whole.sample.count(Label::Negative))
    }

    /// The shorter of the best "all of" and the best "any of".
    fn solve(&self) -> (Join, Fit) {
        let price: f64 = (2.0 * self.rarer_class() as f64 / AFFORDABLE_BITS).min(1.0);
        let length: DescriptionLength =
            DescriptionLength::new(price).with_observation_costs(self.costs[0].into(), self.costs[1].into());
        let limit: &Limit = self.limit;
        let fit = |connective: Connective| {
            let mut budget: Budget<'_> = Budget::unlimited().with_stop(|| limit.ends(Phase::Choosing));
            let cover: MdlCover = MdlCover::new(length).with_connectives(Connectives::NONE.with(connective));
            let mut fit: Fit = cover.solve_within(&self.instance, &mut budget);
            // The cover spares an exact fit some bits, which would buy a rule for a single flipped label.
            if fit.confusion().mistakes() == 0 && price == 1.0 && fit.expr().connective().is_some() {
                let lighter: Fit =
                    cover.clone().with_max_weight(fit.weight() - 1).solve_within(&self.instance, &mut budget);
                if lighter.confusion().mistakes() > 0 && lighter.bits() < fit.weight() as f64 {
                    fit = lighter;
                }
            }
            // With no work allowed, the answer is the better constant.
            let constant: Fit =
                cover.solve_within(&self.instance, &mut Budget::unlimited().with_work_limit(0));
            let is_luck: bool =
                fit.confusion().mistakes() > 0 && fit.bits() + Price::DOUBT_BITS >= constant.bits();
            if is_luck { constant } else { fit }
        };
        let all: Fit = fit(Connective::Intersection);
        let any: Option<Fit> = (!self.miner.plain_declare).then(|| fit(Connective::Union));
        // An empty list is `true` or `false` by its join.
        match any.filter(|any| any.bits() < all.bits()) {
            Some(any) if any.expr().as_constant() != Some(true) => (Join::Any, any),
            _ if all.expr().as_constant() == Some(false) && !self.miner.plain_declare => (Join::Any, all),
            _ => (Join::All, all),
        }
    }

    fn formula(&self, fit: &Fit, join: Join) -> Formula {
        crate::rule::joined(join, &self.rules(fit, join))
    }

    /// The rules of `fit`. Each settles the most traces rightly, of those that the earlier ones leave.
    fn rules(&self, fit: &Fit, join: Join) -> Vec<Rule> {
        let whole: &Evaluator<'_> = self.whole;
        let class: &Row = if join == Join::All { &whole.negatives } else { &whole.positives };
        let settled = |&set: &usize| {
            let rule: Rule = whole.weigh(self.instance.items()[set].draft(whole.sample));
            let breaking: Row = difference(class, &whole.satisfying(&rule.formula));
            (rule, if join == Join::All { breaking } else { difference(class, &breaking) })
        };
        let mut waiting: Vec<(Rule, Row)> = fit.expr().items().map(settled).collect();
        let (mut rules, mut left) = (Vec::new(), class.clone());
        while let Some(best) =
            (0..waiting.len()).min_by_key(|&index| Reverse(common(&waiting[index].1, &left)))
        {
            let (rule, settled) = waiting.remove(best);
            left = difference(&left, &settled);
            rules.push(rule);
        }
        rules
    }
}
