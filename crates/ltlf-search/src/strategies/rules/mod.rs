//! Learning rule by rule: conjunctions and disjunctions of many small formulas.
//!
//! The strategy keeps a pool of rules, and the combination of them with the shortest description. Each
//! job picks a site in that combination, looks for rules on the examples that the site decides, and lets
//! Boolean Set Cover choose again among the old rules and the new.

mod candidates;
mod episodes;
mod pool;
mod residual;
mod scan;
mod shortlist;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use boolset::{Budget, Confusion, Connective, Connectives, Expr, Fit, Instance, MdlCover};
use fxhash::FxHashSet;
use ltlf_core::Operator;
use ltlf_core::unstable::{Symbol, Term, hash_words};

use self::candidates::{Candidates, SCREENED};
use self::pool::{Pool, Rule, RuleSet, spell};
use self::residual::{Residual, Site};
use crate::front::Point;
use crate::problem::class_sizes;
use crate::rng::Rng;
use crate::screening::screen;
use crate::shape::Shape;
use crate::spelling::rules_of;
use crate::{Job, Round, Stage, Strategy};

/// With fewer examples than this, in all or in a class, no rule but the first has evidence of its own.
const FEWEST_EXAMPLES: usize = 32;
const FEWEST_IN_A_CLASS: usize = 3;
/// An answer that makes no error in up to this many nodes has too few rules to gain from this strategy.
const SMALL_ANSWER: usize = 24;
/// The jobs of a turn, one for each kind of site and way to search, and their work in usual ones.
const JOBS: usize = 4;
const LENGTH: u64 = 2;
/// The least work of a job: for the search, and for each block of a table on all the examples.
const LEAST_WORK: u64 = 8_000_000;
const WORK_PER_BLOCK: u64 = 8000;
/// The most rules in the pool, and the most words of their verdicts. More make each cover slower.
const MOST_RULES: usize = 2000;
const MOST_WORDS: usize = 300_000;
/// One turn in this many also solves the cover from nothing, which can leave a poor combination behind.
const FRESH_PERIOD: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Rules {
    catalogue: OnceLock<Vec<Shape>>,
    /// Changed only as a turn starts.
    shared: Mutex<Arc<Shared>>,
    /// What each job of the last turn found, by its index. They are merged in that order.
    results: Mutex<BTreeMap<usize, JobResult>>,
}

/// The rules that a job found, and its choice among all.
type JobResult = (Vec<Arc<Rule>>, Combination);

/// What the jobs of one round start from.
#[derive(Clone, Debug, Default)]
struct Shared {
    pool: Pool,
    best: Option<Combination>,
    /// The hashes of the other strategies' rules that have been pooled.
    adopted: FxHashSet<u64>,
    /// The turns so far, and the round of the latest.
    turns: usize,
    round: Option<usize>,
}

#[derive(Clone, Debug)]
struct Combination {
    rules: RuleSet,
    confusion: Confusion,
    bits: f64,
}

impl Combination {
    fn of(fit: &Fit, instance: &Instance<Arc<Rule>>) -> Self {
        let rules = fit.expr().clone().map(|set| Arc::clone(&instance.items()[set]));
        Self { rules, confusion: fit.confusion(), bits: fit.bits() }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Strategy for Rules {
    fn stage(&self) -> Stage {
        Stage::Rules
    }

    fn applies(&self, round: &Round<'_>) -> bool {
        let [negatives, positives] = class_sizes(round.examples);
        let is_small = |best: &Point| best.cost == 0 && best.term.len() <= SMALL_ANSWER;
        negatives + positives >= FEWEST_EXAMPLES
            && negatives.min(positives) >= FEWEST_IN_A_CLASS
            && !round.best.is_some_and(is_small)
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        let least: u64 = LEAST_WORK + WORK_PER_BLOCK * round.examples.layout.blocks() as u64;
        vec![(round.usual_work * LENGTH).max(least); JOBS * round.width]
    }

    fn run(&self, job: &mut Job<'_>) {
        let (shared, round, mut rng) = (self.merged(&job.round), job.round, Rng::new(job.seed));
        let terms = self.search(job, &shared, &mut rng);
        let mut found: Vec<Arc<Rule>> = Vec::new();
        for term in terms {
            if job.findings.work < job.limits.work * 3 / 2 && !(job.limits.stop)() {
                job.spend(round.examples.work_of(&term));
                found.push(Rule::new(term, round.examples, round.description));
            }
        }
        let combination = cover(job, &shared, &found, &mut rng);
        lock(&self.results).insert(job.index, (found, combination));
    }
}

impl Rules {
    /// What the jobs of `round` start from. The first to ask takes in the last turn's results, and the rules
    /// of the best formulas of the other strategies.
    fn merged(&self, round: &Round) -> Arc<Shared> {
        /// Larger formulas are trees, whose branches are no rules.
        const LARGEST_ADOPTED: usize = 60;
        let mut guard = lock(&self.shared);
        if guard.round == Some(round.number) {
            return Arc::clone(&guard);
        }
        let shared = Arc::make_mut(&mut guard);
        for (found, combination) in std::mem::take(&mut *lock(&self.results)).into_values() {
            // The best come last, and so stay longest.
            for rule in found.iter().rev() {
                shared.pool.insert(rule);
            }
            if shared.best.as_ref().is_none_or(|best| combination.bits < best.bits) {
                shared.best = Some(combination);
            }
        }
        for point in round.front.points().iter().filter(|point| point.term.len() <= LARGEST_ADOPTED) {
            for rule in
                rules_of(&point.term).into_iter().filter(|rule| !matches!(rule, [Symbol::Operator(_)]))
            {
                let code = |symbol: &Symbol| match *symbol {
                    Symbol::Proposition(index) => u64::from(index) << 8,
                    Symbol::Operator(operator) => operator as u64 + 1,
                };
                if shared.adopted.insert(hash_words(rule.iter().map(code))) {
                    shared.pool.insert(&Rule::new(rule.to_vec(), round.examples, round.description));
                }
            }
        }
        shared.pool.keep_newest(MOST_RULES.min(MOST_WORDS / round.examples.layout.verdict_words()));
        (shared.turns, shared.round) = (shared.turns + 1, Some(round.number));
        Arc::clone(&guard)
    }

    /// Rules for one site of the best combination.
    fn search(&self, job: &mut Job, shared: &Shared, rng: &mut Rng) -> Vec<Term> {
        let (round, nothing) = (job.round, Expr::constant(true));
        let rules: &RuleSet = shared.best.as_ref().map_or(&nothing, |best| &best.rules);
        let terms: Vec<&[Symbol]> = rules.items().map(|rule| rule.term.as_slice()).collect();
        let (wants_new, by_shapes) = (job.index.is_multiple_of(2), (job.index / 2).is_multiple_of(2));
        let site = match &shared.best {
            Some(best) if !terms.is_empty() => choose_site(best, terms.len(), wants_new, rng),
            _ => Site::Beside(wants_new),
        };
        let (residual, open) = Residual::new(round.examples, round.description, rules, site, rng);
        if residual.copies.contains(&0.0) {
            return Vec::new();
        }
        let propositions = screen(open.iter(), round.examples.propositions, SCREENED);
        let steps: usize =
            open.iter().map(|example| example.trace.len().min(round.examples.propositions)).sum();
        job.spend((30 * round.examples.items.len() + 8 * steps + 60 * round.examples.propositions) as u64);

        let replaced: Vec<&[Symbol]> = match site {
            Site::Beside(_) => Vec::new(),
            Site::Instead([first, second]) => [first]
                .into_iter()
                .chain((second != first).then_some(second))
                .map(|index| terms[index])
                .collect(),
        };
        let candidates = Candidates {
            round: &round,
            residual: &residual,
            propositions: &propositions,
            rules: &terms,
            replaced: &replaced,
            stop: job.limits.stop,
        };
        let work = job.limits.work / 3 * 2;
        let (found, spent) = match by_shapes {
            true => candidates.by_shapes(
                self.catalogue.get_or_init(|| Shape::catalogue(round.operators())),
                work,
                rng,
            ),
            false => candidates.by_annealing(work, rng),
        };
        job.spend(spent);
        found
    }
}

/// A site for a new rule if one is `wanted` and there are errors to mend, and else one of the `count` rules.
fn choose_site(best: &Combination, count: usize, wants_new: bool, rng: &mut Rng) -> Site {
    /// The percentage of new rules that go under the combination's own connective whatever the errors.
    const SAME_CONNECTIVE_PERCENT: usize = 60;
    /// The percentage of replacements that take the place of two rules, which may be pieces of one.
    const PAIR_PERCENT: usize = 30;
    let Confusion { false_positives, false_negatives, .. } = best.confusion;
    if wants_new && best.confusion.mistakes() > 0 {
        let by_errors = (rng.below(best.confusion.mistakes() as usize) as u64) < false_positives;
        let own = best.rules.connective().map(|connective| connective == Connective::Intersection);
        let has_errors = |&is_and: &bool| if is_and { false_positives > 0 } else { false_negatives > 0 };
        return Site::Beside(
            own.filter(has_errors).filter(|_| rng.chance(SAME_CONNECTIVE_PERCENT)).unwrap_or(by_errors),
        );
    }
    let first = rng.below(count);
    Site::Instead([first, if rng.chance(PAIR_PERCENT) { rng.below(count) } else { first }])
}

/// Chooses among the pool and the rules just `found`, and hands the result to the search.
fn cover(job: &mut Job, shared: &Shared, found: &[Arc<Rule>], rng: &mut Rng) -> Combination {
    /// The prices of a bit of formula that are tried when the allowance is given: below 1 to mend more
    /// errors than pays, and above it to make use of the allowance.
    const LOW_PRICES: std::ops::Range<f64> = 0.05..0.7;
    const HIGH_PRICES: std::ops::Range<f64> = 1.5..20.0;
    let (round, stop) = (job.round, job.limits.stop);
    let mut pool = shared.pool.clone();
    for rule in found {
        pool.insert(rule);
    }
    let start: Option<Expr<usize>> =
        shared.best.as_ref().map(|best| best.rules.clone().map(|rule| pool.insert(&rule)));
    let instance = pool.instance(round.examples);
    job.spend(
        (pool.len() * (100 + 4 * round.examples.layout.verdict_words()) + 10 * round.examples.items.len())
            as u64,
    );

    let allowed = [(Connective::Union, Operator::Or), (Connective::Intersection, Operator::And)];
    let allowed = allowed.into_iter().filter(|&(_, operator)| round.operators().contains(operator));
    let connectives =
        allowed.fold(Connectives::NONE, |connectives, (connective, _)| connectives.with(connective));
    let solve = |job: &mut Job, price: f64, start: Option<Expr<usize>>| {
        let cover = MdlCover::new(round.description.dearer(price)).with_connectives(connectives);
        let mut budget = Budget::unlimited().with_work_limit(job.limits.work).with_stop(stop);
        let fit = start.into_iter().fold(cover, MdlCover::with_start).solve_within(&instance, &mut budget);
        job.spend(budget.spent());
        if let Some(term) = spell(&Combination::of(&fit, &instance).rules) {
            job.judge(&term);
        }
        fit
    };
    let mut fit = solve(job, 1.0, start);
    if shared.turns.is_multiple_of(FRESH_PERIOD) && job.index == 0 {
        let fresh = solve(job, 1.0, None);
        fit = if fresh.bits() < fit.bits() { fresh } else { fit };
    }
    let (cost, allowance) = (fit.confusion().mistakes() as i64, round.problem.allowance);
    if !round.chooses_allowance && cost != allowance && job.index.is_multiple_of(2) {
        // The search has taken it, and the next round goes on from the shortest description.
        let _ = solve(
            job,
            rng.scale(if cost > allowance { LOW_PRICES } else { HIGH_PRICES }),
            Some(fit.expr().clone()),
        );
    }
    Combination::of(&fit, &instance)
}
