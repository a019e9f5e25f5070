//! The invariant of one segment: `parity <-> small <-> y <-> x`, true at each step of it on the rare class.
//!
//! A chain of equivalences is a sum modulo 2. So with each formula's values on the segment packed
//! into a word, the invariant holds when `x xor y = parity xor small`, up to a negation. Each attempt
//! draws the right side, the *target*, and looks up `target xor x` for every stored `x`.
//!
//! Most pairs that match agree everywhere by algebra, and reject nothing. A random trace tells these
//! apart cheaply: the more of its steps a pair fails on, the *stricter* it is. Only the strictest are
//! judged on the other class, and the best trades size against the traces that are still accepted.

use std::ops::Range;

use fxhash::FxHashSet;
use ltlf_core::Operator;
use ltlf_core::unstable::{Block, Examples, Symbol, TableId, Term};
use ltlf_enum::unstable::Levels;

use super::pairs::{Digest, Pair, Pairs};
use super::sequence::Sequence;
use crate::problem::{Limits, Problem};
use crate::rng::Rng;

/// The chances of a proposition to be in the parity, without and with the delay.
const PARITY_PERCENTS: [[usize; 2]; 2] = [[40, 70], [40, 100]];
/// The size of the largest formula beside the pair.
const LARGEST_THIRD: u32 = 6;
/// The nodes that rejecting one more trace later is reckoned to take, without and with the delay.
const SURVIVOR_NODES: [Range<f64>; 2] = [2.0..8.0, 5.0..7.0];
/// Pairs this many times less strict than the best so far are not worth judging.
const LAXEST: u32 = 4;
/// The most propositions in a parity, which takes two nodes for each.
const WIDEST_PARITY: usize = 6;
/// The invariants kept for a segment, to choose among again.
const RIVALS: usize = 256;
/// Formulas handled between two polls.
const FORMULAS_PER_POLL: usize = 1 << 16;

/// The share that stands for all the steps of a trace.
pub(super) const WHOLE: usize = 1 << 12;

/// The same share of every trace.
pub(super) struct Segment<'a> {
    pub(super) problem: &'a Problem<'a>,
    /// The traces of the class, then a random trace of 64 steps.
    pub(super) probe: &'a Examples<'a>,
    pub(super) levels: &'a Levels,
    /// Where the segment starts and ends, from 0 to `WHOLE`.
    pub(super) share: Range<usize>,
    /// Whether the pair stands under a next, where it cannot undo a change in the parity.
    pub(super) delayed: bool,
}

struct Best {
    score: f64,
    /// The size up to which an invariant is likely to beat it.
    largest_rival: usize,
    /// On how many steps of the random trace it fails.
    strictness: u32,
}

/// `left <-> right`, where an empty term stands for `true`.
fn iff(mut left: Term, right: Term) -> Term {
    let joins = !left.is_empty() && !right.is_empty();
    left.extend(right.into_iter().chain(joins.then_some(Operator::Iff.into())));
    left
}

fn keep_best(judged: &mut Vec<(f64, Term)>) {
    judged.sort_by(|a, b| a.0.total_cmp(&b.0));
    judged.truncate(RIVALS);
}

impl Segment<'_> {
    /// The segment's steps in a trace of `len` steps.
    fn steps(&self, len: usize) -> Range<usize> {
        len * self.share.start / WHOLE..len * self.share.end / WHOLE
    }

    /// The steps of a trace at which to read the parity, or else what it is compared with.
    fn read(&self, steps: Range<usize>, len: usize, is_parity: bool) -> Range<usize> {
        let offset = usize::from(self.delayed && !is_parity);
        steps.start + offset..steps.end.min(len - usize::from(self.delayed)) + offset
    }

    /// The values of `table` on the segment of each trace of the class, end to end. Past 64 steps they
    /// wrap around, which keeps sums right and lets unequal values collide.
    fn values(&self, table: &[Block], is_parity: bool) -> u64 {
        let layout = &self.probe.layout;
        (0..layout.traces() - 1).fold(0, |values: u64, trace| {
            match self.read(self.steps(layout.len_of(trace)), layout.len_of(trace), is_parity) {
                steps if steps.is_empty() => values,
                steps => values.rotate_left(steps.len() as u32) ^ layout.get_run(table, trace, steps),
            }
        })
    }

    /// The values of `table` on the random trace.
    fn random_values(&self, table: &[Block], is_parity: bool) -> u64 {
        self.probe.layout.get_run(table, self.probe.items.len() - 1, self.read(0..63, 64, is_parity))
    }

    /// The values of `table` on the class and on the random trace.
    fn digest(&self, table: &[Block], is_parity: bool) -> Digest {
        Digest { key: self.values(table, is_parity), random: self.random_values(table, is_parity) }
    }

    /// The parity of some propositions, and at times a small formula to go beside the pair.
    fn target(&self, attempt: usize, rng: &mut Rng) -> [Term; 2] {
        let count = self.probe.propositions;
        let first = if count > WIDEST_PARITY { rng.below(count) } else { 0 };
        let density = if attempt == 0 { 100 } else { rng.pick(&PARITY_PERCENTS[usize::from(self.delayed)]) };
        let chosen = (0..count.min(WIDEST_PARITY)).filter(|_| rng.chance(density));
        let mut parity = chosen
            .map(|index| vec![Symbol::Proposition(((first + index) % count) as u32)])
            .fold(Term::new(), iff);
        if parity.is_empty() && self.delayed {
            parity.push(Symbol::Proposition(rng.below(count) as u32));
        }
        // Smaller ones come first, until repeats make the attempts mount up.
        let small = self.levels.level(rng.below((attempt + 1).ilog2().min(LARGEST_THIRD) as usize + 1));
        [
            parity,
            if small.is_empty() {
                Term::new()
            } else {
                self.levels.term(small.start() + rng.below(small.len()))
            },
        ]
    }

    /// `parity <-> small <-> y <-> x`, with `y` negated if that is what makes it hold on the segment.
    fn spell(
        &self,
        [parity, small]: &[Term; 2],
        [x, y]: [TableId; 2],
        negated: bool,
        next: Operator,
    ) -> Term {
        let mut y = self.levels.term(y);
        y.extend(negated.then_some(Symbol::from(Operator::Not)));
        let mut rest = iff(iff(small.clone(), y), self.levels.term(x));
        rest.extend(self.delayed.then_some(Symbol::from(next)));
        iff(parity.clone(), rest)
    }

    /// The table that holds at the steps of the examples after this segment, unless it is the last.
    fn left(&self) -> Option<Vec<Block>> {
        let examples = &self.problem.examples;
        let mut left = vec![Block::default(); examples.layout.blocks()];
        for (trace, item) in examples.items.iter().enumerate() {
            examples.layout.set_run(&mut left, trace, self.steps(item.trace.len()).end..item.trace.len());
        }
        (self.share.end < WHOLE).then_some(left)
    }

    /// The invariants that best trade size against errors as the next in `sequence`, the best first.
    pub(super) fn search(&self, sequence: &Sequence, rng: &mut Rng, limits: &Limits) -> Vec<Term> {
        let levels = self.levels;
        let table_of = |term: &[Symbol]| {
            self.probe.table(if term.is_empty() { &[Symbol::Operator(Operator::True)] } else { term })
        };
        // A formula and its negation serve alike, so each is filed under the one with an even key.
        let truth = self.digest(&table_of(&[]), true);
        let mut pairs = Pairs::with_capacity(levels.len());
        for id in levels.ids() {
            pairs.insert(self.digest(levels.table(id), false).even(truth), id);
            if id.index().is_multiple_of(FORMULAS_PER_POLL) && (limits.stop)() {
                return Vec::new();
            }
        }
        let (left, mut judged) = (self.left(), Vec::new());
        let weight = rng.scale(SURVIVOR_NODES[usize::from(self.delayed)].clone());

        let mut best: Option<Best> = None;
        let mut work = 90 * levels.len() as u64;
        let (mut tried, mut matches) = (FxHashSet::default(), Vec::new());
        for attempt in 0.. {
            let target = self.target(attempt, rng);
            work += 2000;
            if (work >= limits.work && attempt > 0) || (limits.stop)() {
                break;
            } else if !tried.insert(target.clone()) {
                continue;
            }
            let [parity, small] = target.each_ref().map(|term| table_of(term));
            // Three equivalences in a row hold where an even number of their four operands do.
            let sum = self.digest(&parity, true).xor(self.digest(&small, false));
            let wanted = sum.even(truth);
            // At the last step a next has a fixed value, which must be the parity's there.
            let ends_odd = self.probe.layout.get(&parity, 0, self.probe.layout.len_of(0) - 1);
            let next = if ends_odd { Operator::WeakNext } else { Operator::StrongNext };
            // The nodes that are not `x` and `y`.
            let fixed = self.spell(&target, [TableId::FIRST; 2], false, next).len() - 2;
            // A pair is found from its smaller member.
            let largest = best.as_ref().map_or(usize::MAX, |best| best.largest_rival);
            let room = largest.min(limits.best_size).saturating_sub(fixed + 1) / 2;
            let end =
                if room < levels.largest() { levels.level(room + 1).start() } else { levels.ids().end() };
            let searching = pairs.find(wanted, end, &mut matches);
            work += searching;

            // Judging gets about as much work as the look-ups took.
            let enough = work + searching + 20_000;
            for &Pair { strictness, ids: [x, y] } in &matches {
                let size = fixed + levels.size(x) + levels.size(y);
                if work > enough || best.as_ref().is_some_and(|best| LAXEST * strictness < best.strictness) {
                    break;
                } else if best.as_ref().is_some_and(|best| size as f64 >= best.score) {
                    continue;
                }
                let negated =
                    sum.key != self.values(levels.table(x), false) ^ self.values(levels.table(y), false);
                let term = self.spell(&target, [x, y], negated, next);
                work += self.problem.examples.work_of(&term);
                let errors = sequence.errors(&term, left.as_deref());
                let score = term.len() as f64 + weight * errors;
                if best.as_ref().is_none_or(|best| score < best.score) {
                    // Before the last segment, most errors are for later ones to mend.
                    let largest_rival =
                        term.len() + if left.is_some() { 1 } else { (2.0 * errors).ceil() as usize };
                    best = Some(Best { score, largest_rival, strictness });
                }
                judged.push((score, term));
            }
            if judged.len() > 2 * RIVALS {
                keep_best(&mut judged);
            }
        }
        keep_best(&mut judged);
        judged.into_iter().map(|(_, term)| term).collect()
    }
}
