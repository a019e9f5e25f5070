//! Rules from positive traces alone: of those that hold, a greedy cover of the near misses.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fxhash::{FxHashMap, FxHashSet};
use ltlf_core::{Formula, Label, Sample};

use crate::branches::{self, Misses};
use crate::candidate::Candidate;
use crate::evaluator::{Evaluator, Row, common, contains, difference};
use crate::evidence::Thresholds;
use crate::limit::{Limit, Phase};
use crate::near_misses::near_misses;
use crate::space::Space;
use crate::triviality::Triviality;
use crate::{Rule, log};

/// A candidate must hold on random parts of the log of these sizes, in turn. Most fail on the
/// first. The whole log is kept for the few that are about to be chosen.
const SCREENS: [usize; 3] = [24, 256, 2048];
/// More tell rarer rules from implied ones, and take longer.
const NEAR_MISSES: usize = 10_000;
/// On a few traces of many signals, nearly every candidate holds. Fewer near misses are then used, down to the
/// fewest, so that all candidates together are tried on no more steps than this.
const MOST_SCORED_STEPS: u64 = 20_000_000_000;
const FEWEST_NEAR_MISSES: u64 = 1000;
/// A rule that holds by chance rejects about one new normal trace in as many as the log has. To be
/// worth that, it must be the first to reject this many near misses in as many. Lower keeps more
/// rules that hold by chance; higher loses true ones about rare events.
const LEAST_GAIN: f64 = 0.25;
/// A smaller log is taken to have this many traces, or it would get hardly a rule.
const FEWEST_TRACES: usize = 50;
/// The strongest rules are chosen on one near miss in this many.
const PREVIEW: usize = 8;
/// Each must reject this many of them. Fewer saves time, and leaves more to luck.
const LEAST_PREVIEW_GAIN: usize = 4;
/// A formula of this size scores half as much as a tiny one would. Lower gives simpler rules, and more.
const HALVING_SIZE: usize = 40;
/// A template whose strong form is larger, but is the one that people mean.
const WEAK: &str = "weak-chain-precedence";
/// Keeps the fractions of a score, which is a number of near misses for each unit of price.
const UNIT: usize = 1 << 10;

/// Visits each candidate that may hold on the positive traces of `sample`.
pub(crate) fn screen<'a>(
    space: &'a Space<'_>,
    sample: &Sample,
    thresholds: Thresholds,
    visit: &mut dyn FnMut(&Candidate<'a>),
) {
    if space.limit.ends(Phase::Proposing) {
        return;
    }
    let parts: [Sample; 3] = SCREENS.map(|size| log::draw(sample, size));
    let screens = parts.each_ref().map(|part| {
        let evaluator = Evaluator::new(part);
        let drawn: usize = evaluator.positive_count();
        (evaluator, drawn.saturating_sub(thresholds.most_breaks(drawn)))
    });
    let mut test = |candidate: &Candidate<'a>| {
        if screens
            .iter()
            .all(|(screen, least)| common(&screen.keeping(candidate), &screen.positives) >= *least)
        {
            visit(candidate);
        }
    };
    let misses = Misses { tolerated: thresholds.tolerance(), negligible: thresholds.tolerance() };
    for shape in space.limit.cut(Phase::Proposing, &space.shapes) {
        space.for_each(shape, &mut test);
        if space.may_branch {
            let proposals: Vec<Candidate<'a>> =
                branches::propose(shape, space, (&parts[2], Label::Positive), misses);
            space.limit.cut(Phase::Proposing, &proposals).for_each(&mut test);
        }
    }
}

/// Every instance that holds: those that reject the most, and then are triggered most, first.
pub(crate) fn every_rule(space: &Space<'_>, whole: &Evaluator<'_>, thresholds: Thresholds) -> Vec<Rule> {
    let (mut rules, mut seen) = (Vec::<Rule>::new(), FxHashSet::<Formula>::default());
    let triviality: Triviality<'_> = Triviality::new(whole);
    screen(space, whole.sample, thresholds, &mut |candidate| {
        let rule: Rule = whole.weigh(candidate.draft(whole.sample, false));
        if thresholds.admit(&rule, whole.positive_count())
            && !triviality.is_tautology(candidate, &rule)
            && seen.insert(rule.formula.clone())
        {
            rules.push(rule);
        }
    });
    rules.sort_by_key(|rule| Reverse((rule.rejected, rule.kept, rule.triggered)));
    rules
}

/// A candidate, and the near misses that it rejects.
#[derive(Clone)]
pub(crate) struct Set<'a> {
    pub(crate) candidate: &'a Candidate<'a>,
    pub(crate) rejected: Row,
    size: usize,
}

/// The few rules that say the most about the traces of `whole`, which are all positive.
pub(crate) fn specify(space: &Space<'_>, whole: &Evaluator<'_>, thresholds: Thresholds) -> Vec<Rule> {
    let limit: &Limit = space.limit;
    // These come first, so that the candidates can be scored whenever the limit is reached.
    let (misses, origins) = near_misses(whole.sample, NEAR_MISSES, space);
    let mut candidates: Vec<Candidate<'_>> = Vec::new();
    screen(space, whole.sample, thresholds, &mut |candidate| candidates.push(candidate.clone()));
    // A choice is an existence with a branch, where it must show that both events are needed.
    if space.may_branch && space.shapes.iter().any(|shape| shape.name == "existence") {
        candidates.retain(|candidate| candidate.shape.name != "choice");
    }
    // A rule is weighed when it is chosen, and there may be no time to do that again at the end.
    let weighed: RefCell<FxHashMap<usize, Rule>> = RefCell::default();
    let weigh = |set: &Set<'_>| {
        let rule = || whole.weigh(set.candidate.draft(whole.sample, false));
        weighed.borrow_mut().entry(std::ptr::from_ref(set.candidate).addr()).or_insert_with(rule).clone()
    };
    let triviality: Triviality<'_> = Triviality::new(whole);
    let holds = |set: &Set<'_>| {
        let (rule, positives) = (weigh(set), whole.positive_count());
        let is_vacuous: bool = rule.triggered == positives - rule.kept;
        thresholds.admit(&rule, positives)
            && !is_vacuous
            && !triviality.rests_on_rarity(&rule)
            && !triviality.rests_on_the_end(set.candidate, &rule)
            && !triviality.is_tautology(set.candidate, &rule)
    };

    let steps_per_miss: u64 = (candidates.len() as u64 * log::mean_length(whole.sample) as u64).max(1);
    let count: usize =
        (MOST_SCORED_STEPS / steps_per_miss).max(FEWEST_NEAR_MISSES).min(misses.len() as u64) as usize;
    let sets_on = |among: &[usize], candidates, least| {
        // A rule with exceptions earns nothing by rejecting the near misses of its exceptions.
        let origins =
            thresholds.are_set().then(|| whole.sample.select(among.iter().map(|&miss| origins[miss])));
        sets(candidates, &misses.select(among.iter().copied()), origins.as_ref(), least, limit)
    };
    let every: Vec<usize> = (0..count).collect();
    let gain: f64 = LEAST_GAIN * count as f64 / whole.sample.len().max(FEWEST_TRACES) as f64;
    let least: usize = ((gain * UNIT as f64) as usize).max(1);

    // A few near misses show the strongest rules. Only those that these let pass are worth trying
    // every candidate on.
    let strong: usize = (least / PREVIEW).max(LEAST_PREVIEW_GAIN * UNIT);
    let mut first: Vec<Set<'_>> =
        cover(sets_on(&every[..count / PREVIEW], candidates.iter().collect(), strong), strong, holds, limit);
    if limit.interrupted().is_some() {
        drop_implied(&mut first);
        return first.iter().map(weigh).collect();
    }
    let mut chosen: Vec<Set<'_>> = sets_on(&every, first.iter().map(|set| set.candidate).collect(), 0);
    let passes = |&miss: &usize| !chosen.iter().any(|set| contains(&set.rejected, miss));
    let passing: Vec<usize> = (0..count).filter(passes).collect();
    let rest: Vec<Set<'_>> =
        cover(sets_on(&passing, candidates.iter().collect(), least), least, holds, limit);
    chosen.extend(sets_on(&every, rest.iter().map(|set| set.candidate).collect(), 0));
    if limit.interrupted().is_some() {
        return first.iter().chain(&rest).map(weigh).collect();
    }
    drop_implied(&mut chosen);
    let is_spare = |candidate: &&Candidate<'_>| {
        candidate.shape.name != WEAK && chosen.iter().any(|set| candidate.is_simpler_than(set.candidate))
    };
    let spare: Vec<Set<'_>> =
        sets_on(&every, limit.cut(Phase::Scoring, &candidates).filter(is_spare).collect(), 1);
    simplify(&mut chosen, spare, holds, limit);
    drop_implied(&mut chosen);
    // This only orders the rules, so it must not be cut short.
    cover(chosen, 1, |_| true, &Limit::new(None, None)).iter().map(weigh).collect()
}

/// The candidates that score at least the `least` on `misses`, less those whose `origins` they break.
pub(crate) fn sets<'a>(
    candidates: Vec<&'a Candidate<'a>>,
    misses: &Sample,
    origins: Option<&Sample>,
    least: usize,
    limit: &Limit,
) -> Vec<Set<'a>> {
    let (misses, origins) = (Evaluator::new(misses), origins.map(Evaluator::new));
    let set = |candidate: &'a Candidate<'a>| {
        let fair: Option<Row> = origins.as_ref().map(|origins| origins.keeping(candidate));
        Set {
            candidate,
            size: candidate.size(),
            rejected: difference(fair.as_ref().unwrap_or(&misses.positives), &misses.keeping(candidate)),
        }
    };
    limit.cut(Phase::Scoring, candidates).map(set).filter(|set| set.score(&set.rejected) >= least).collect()
}

impl Set<'_> {
    /// The near misses of `left` that it rejects, for each unit of its price.
    fn score(&self, left: &[u64]) -> usize {
        // Each event past the second is one more chance to fit the log by luck.
        let price: usize = match self.candidate.shape.name.as_str() {
            // Where events interleave freely, some pair of them has always failed to meet.
            "not-chain-succession" => 8,
            WEAK => 2 * self.candidate.choices(),
            _ => self.candidate.choices().max(2),
        };
        2 * UNIT * common(&self.rejected, left) * HALVING_SIZE / (price * (HALVING_SIZE + self.size))
    }
}

/// Takes the set with the best score, while one that `holds` has at least the `least`. Scores only
/// fall, so a set is looked at again only when its last score would still be the best.
pub(crate) fn cover<'a>(
    sets: Vec<Set<'a>>,
    least: usize,
    mut holds: impl FnMut(&Set<'a>) -> bool,
    limit: &Limit,
) -> Vec<Set<'a>> {
    let mut left: Row = vec![u64::MAX; sets.first().map_or(0, |set| set.rejected.len())];
    // Of two that score alike, the plainer: with fewer negations, and earlier in the catalogue.
    let entry =
        |(index, set): (usize, &Set<'_>)| (set.score(&left), Reverse((set.candidate.negations(), index)));
    let mut queue: BinaryHeap<(usize, Reverse<(usize, usize)>)> =
        sets.iter().enumerate().map(entry).collect();
    let mut chosen: Vec<Set<'a>> = Vec::new();
    while let Some((known, tie @ Reverse((_, index)))) = queue.pop().filter(|entry| entry.0 >= least)
        && !limit.ends(Phase::Choosing)
    {
        let (set, now) = (&sets[index], sets[index].score(&left));
        if now < known {
            queue.push((now, tie));
        } else if holds(set) {
            left = difference(&left, &set.rejected);
            chosen.push(set.clone());
        }
    }
    chosen
}

/// The near misses that only the rule at `index` rejects.
fn own_part(chosen: &[Set<'_>], index: usize) -> Row {
    let others = chosen.iter().enumerate().filter(|&(other, _)| other != index);
    others.fold(chosen[index].rejected.clone(), |own, (_, set)| difference(&own, &set.rejected))
}

/// Leaves each rule a near miss that it alone rejects, which proves that the others do not imply it.
fn drop_implied(chosen: &mut Vec<Set<'_>>) {
    for index in (0..chosen.len()).rev() {
        if own_part(chosen, index).iter().all(|&word| word == 0) {
            chosen.remove(index);
        }
    }
}

/// An early rule may say much that later ones say again. Puts the simplest of `spare` that does the
/// rest in its place.
fn simplify<'a>(
    chosen: &mut [Set<'a>],
    mut spare: Vec<Set<'a>>,
    holds: impl Fn(&Set<'a>) -> bool,
    limit: &Limit,
) {
    spare.sort_by_key(|set| set.size);
    for index in limit.cut(Phase::Choosing, (0..chosen.len()).rev()) {
        let own: Row = own_part(chosen, index);
        let serves = |set: &&Set<'a>| {
            set.candidate.is_simpler_than(chosen[index].candidate)
                && common(&set.rejected, &own) == common(&own, &own)
                && holds(set)
        };
        if let Some(simpler) = limit.cut(Phase::Choosing, &spare).find(serves) {
            chosen[index] = simpler.clone();
        }
    }
}
