//! Invariants of a class with very few steps, by meeting in the middle.
//!
//! On a few dozen steps, some pairs among a hundred thousand formulas agree by chance. So
//! `G(t <-> x <-> y)` holds on the class for some `x` and `y` of half its size, and a hash table
//! finds them. If `t` is the parity of the propositions, nearly any other trace breaks it. A longer
//! class is cut into segments, each with its own invariant: `p U (q U G r)`.

mod mending;
mod pairs;
mod segment;
mod sequence;

use ltlf_core::unstable::Example;
use ltlf_core::{Operator, Trace};
use ltlf_enum::unstable::Levels;

use self::segment::{Segment, WHOLE};
use self::sequence::Sequence;
use crate::problem::{Findings, Limits, Problem, class_sizes};
use crate::rng::Rng;
use crate::{Job, Round, Stage, Strategy};

/// The share of the work for enumerating formulas; the rest is for pairing them.
const LEVELS_PERCENT: u64 = 38;
/// The steps of a segment that the choice of target is counted on to supply.
const TARGET_BITS: [usize; 3] = [2, 3, 4];
/// Up to this many examples, an invariant may be lax.
const FEW_EXAMPLES: usize = 12;
/// Past this many examples and steps, too many traces slip through invariants whose pair is not under a next.
const MANY_EXAMPLES: usize = 40;
const MANY_STEPS: usize = 40;
/// The most steps by which a run moves the cuts between segments. Long runs on the same segments find the same.
const MOST_SKEW: usize = 2;
/// The most steps that the class may have. Past this, other stages give smaller formulas.
const MOST_STEPS: usize = 256;
/// The most propositions. With more, neither their parity nor large enough levels are affordable.
const MOST_PROPOSITIONS: usize = 12;
/// The most bytes of stored formulas.
const MEMORY: usize = 192 << 20;
/// The work of a job, in usual ones. This strategy gains more from one long run than from many short ones.
const LENGTH: u64 = 20;
/// The same in the first round, where a first answer should come soon.
const FIRST_LENGTH: u64 = 6;

/// One search with the pair under a next, and as a rule one without.
#[derive(Debug)]
pub(super) struct Invariants;

impl Strategy for Invariants {
    fn stage(&self) -> Stage {
        Stage::Invariants
    }

    /// Segments are shares of a trace's length, which a lasso does not have.
    fn applies(&self, round: &Round<'_>) -> bool {
        !round.sample.is_infinite() && rare_class(round.problem).is_some()
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        let length: u64 = match round.number {
            0 => FIRST_LENGTH,
            // Against few traces, long runs give no more than short ones, and annealing can use their work.
            _ if round.problem.examples.items.len() <= FEW_EXAMPLES => 1,
            _ => LENGTH,
        };
        vec![round.usual_work * length; 2 * round.width]
    }

    fn run(&self, job: &mut Job<'_>) {
        let problem = job.round.problem;
        let Some((class, steps)) = rare_class(problem) else { return };
        let delayed = job.index.is_multiple_of(2)
            || (steps > MANY_STEPS && problem.examples.items.len() > MANY_EXAMPLES);
        let memory: usize = MEMORY.min(problem.memory / job.round.width);
        let (sequence, work) = invariants((problem, memory), delayed, job.seed, &job.limits);
        job.spend(work);
        let Some(sequence) = sequence else { return };
        let chosen: Findings = sequence.choose(job.round.examples, job.limits.stop);
        job.spend(chosen.work);
        for point in chosen.front.points() {
            job.findings.front.offer(&point.term, problem.cost(&point.term));
        }
        job.judged = chosen.front;
        mending::mend(job, class);
    }
}

/// The class with fewer steps and their number, if this stage suits the problem.
fn rare_class(problem: &Problem) -> Option<(bool, usize)> {
    let items = &problem.examples.items;
    let steps = |class| items.iter().filter(|item| item.positive == class).map(|item| item.trace.len()).sum();
    let (positive, steps) =
        [(true, steps(true)), (false, steps(false))].into_iter().min_by_key(|&(_, steps)| steps)?;
    // Between classes of like size, other stages do better.
    let is_rare = 3 * class_sizes(&problem.examples)[usize::from(positive)] <= items.len();
    let needed = [Operator::Iff, Operator::Always, Operator::Until, Operator::Not];
    let allowed = needed.into_iter().all(|operator| problem.parts.operators().contains(operator));
    let is_small =
        (1..=MOST_STEPS).contains(&steps) && (1..=MOST_PROPOSITIONS).contains(&problem.examples.propositions);
    (is_rare && allowed && is_small).then_some((positive, steps))
}

/// One search for invariants, and the work that it took. If it is `delayed`, they read `t <-> X(x <-> y)`, which takes a node
/// more and breaks on every change of the parity.
fn invariants<'a>(
    (problem, memory): (&'a Problem<'a>, usize),
    delayed: bool,
    seed: u64,
    limits: &Limits,
) -> (Option<Sequence<'a>>, u64) {
    let mut work: u64 = 0;
    let Some((class, steps)) = rare_class(problem) else { return (None, work) };
    let has_nexts = [Operator::StrongNext, Operator::WeakNext]
        .iter()
        .all(|&next| problem.parts.operators().contains(next));
    let delayed = delayed && has_nexts;
    let (examples, mut rng) = (&problem.examples, Rng::new(seed));
    let coins: Vec<u64> = (0..examples.propositions).map(|_| rng.bits()).collect();
    let random = Trace::from_columns(64, &coins);
    let rare = examples.items.iter().filter(|item| item.positive == class).copied();
    let longest = rare.clone().map(|item| item.trace.len()).max().unwrap_or(0);
    let probe =
        examples.with_items(rare.chain([Example { trace: &random, positive: !class, cost: 1, origin: 0 }]));

    let mut levels = Levels::of(&probe, &problem.propositions, problem.parts.operators());
    while work + levels.next_work() <= limits.work / 100 * LEVELS_PERCENT
        && 2 * levels.largest() + 2 < limits.best_size
        && !levels.is_saturated()
    {
        work += levels.next_work();
        if levels.grow(memory, limits.stop).is_err() {
            break;
        }
    }
    // The two formulas must supply a segment's bits between them, helped by the choice of target.
    let reach = 2 * levels.len().max(2).ilog2() as usize + rng.pick(&TARGET_BITS);
    // Against few traces a lax invariant will do, and those agree on many more steps.
    let lax = !delayed && examples.items.len() <= FEW_EXAMPLES;
    let segments = steps.div_ceil(if lax { 64 } else { reach }).min(longest / 2).max(1);
    let limits = Limits { work: limits.work.saturating_sub(work) / segments as u64, ..*limits };

    // A lax segment may fill a word already.
    let most_skew = if lax { 0 } else { MOST_SKEW.min(longest / segments / 8) * WHOLE / longest };
    let skew = rng.below(2 * most_skew + 1);
    let cut = |index: usize| {
        let even = WHOLE * index / segments;
        if (1..segments).contains(&index) { even + skew - most_skew } else { even }
    };
    // Each share, last first, with whether it is half of one that had no invariant.
    let mut shares: Vec<_> = (0..segments).rev().map(|index| (cut(index)..cut(index + 1), false)).collect();
    let mut sequence = Sequence::new(examples, problem.unit_cost, class);
    while let Some((share, is_half)) = shares.pop() {
        let segment = Segment { problem, probe: &probe, levels: &levels, share: share.clone(), delayed };
        // A half is far easier.
        let limits = Limits { work: if is_half { limits.work / 4 } else { limits.work }, ..limits };
        work += limits.work;
        let rivals = segment.search(&sequence, &mut rng, &limits);
        if !rivals.is_empty() {
            sequence.push(rivals);
        } else if is_half || (limits.stop)() {
            return (None, work);
        } else {
            let middle = share.start.midpoint(share.end);
            shares.extend([(middle..share.end, true), (share.start..middle, true)]);
        }
    }
    (Some(sequence), work)
}
