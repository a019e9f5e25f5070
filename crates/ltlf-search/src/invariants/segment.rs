//! The invariant of one segment.

use std::ops::Range;

use fxhash::FxHashSet;
use hashbrown::HashTable;
use ltlf_core::Operator;
use ltlf_core::examples::Examples;
use ltlf_core::kernel::{Block, Costs};
use ltlf_core::term::{Symbol, Term};
use ltlf_enum::levels::Levels;

use crate::dice::Dice;
use crate::ground::{Ground, Limits};
use crate::knob;

/// The formulas kept for each behaviour on a segment. They differ elsewhere.
const TWINS: usize = 2;
/// The most propositions in a parity, which takes two nodes for each.
const WIDEST_PARITY: usize = 6;
/// Formulas handled between two polls.
const FORMULAS_PER_POLL: usize = 1 << 16;

/// The same share of every trace.
pub(super) struct Segment<'a> {
    pub(super) ground: &'a Ground<'a>,
    /// The traces of the class, then a random trace of 64 steps.
    pub(super) probe: &'a Examples<'a>,
    pub(super) levels: &'a Levels,
    pub(super) index: usize,
    pub(super) segments: usize,
}

/// What the search needs of a formula's table. Both parts of `a xor b` are the `xor` of those of `a` and `b`.
#[derive(Clone, Copy)]
struct Digest {
    /// Its values on the class's steps in the segment, complemented if the last of them is 1. Past
    /// 64 steps this is only a hash; the final formula is judged in full.
    key: u64,
    /// Its values on the random trace, complemented with the key.
    random: u64,
}

struct Best {
    score: f64,
    term: Term,
    /// On how many steps of the random trace it fails.
    strictness: u32,
    /// Where it holds all through the segment.
    table: Vec<Block>,
}

fn spread(key: u64) -> u64 {
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Segment<'_> {
    fn steps(&self, len: usize) -> Range<usize> {
        len * self.index / self.segments..len * (self.index + 1) / self.segments
    }

    fn values(&self, table: &[Block]) -> u64 {
        let layout = &self.probe.layout;
        (0..layout.traces() - 1).fold(0, |values: u64, trace| match self.steps(layout.len_of(trace)) {
            steps if steps.is_empty() => values,
            steps => values.rotate_left(steps.len() as u32) ^ layout.get_run(table, trace, steps),
        })
    }

    /// The digest of `table`, given the values of `true`.
    fn digest(&self, table: &[Block], truth: u64) -> Digest {
        let values = self.values(table);
        let flip = (values & 1).wrapping_neg();
        Digest { key: values ^ (truth & flip), random: self.probe.layout.get_run(table, self.probe.items.len() - 1, 0..64) ^ flip }
    }

    /// A formula to put beside the pair: the parity of some propositions, at times with a small formula.
    fn target(&self, attempt: usize, dice: &mut Dice) -> Term {
        let count = self.probe.propositions;
        let first = if count > WIDEST_PARITY { dice.below(count) } else { 0 };
        let density = if attempt < 2 { 100 * (1 - attempt) } else { dice.pick(&[knob!(PARITY, 50.0) as usize, 90]) };
        let chosen = (0..count.min(WIDEST_PARITY)).filter(|_| dice.chance(density));
        let mut operands: Vec<Term> = chosen.map(|index| vec![Symbol::Proposition(((first + index) % count) as u32)]).collect();
        if attempt >= 2 && dice.chance(knob!(EXTRA, 70.0) as usize) {
            let small = self.levels.level(2 + dice.below(knob!(EXTRA_SIZE, 3.0) as usize));
            operands.extend((!small.is_empty()).then(|| self.levels.term(small.start + dice.below(small.len()) as u32)));
        }
        let joins = operands.len().saturating_sub(1);
        operands.into_iter().flatten().chain(std::iter::repeat_n(Operator::Iff.into(), joins)).collect()
    }

    /// `target <-> y <-> x`, with `y` negated if that is what makes it hold on the segment.
    fn spell(&self, target: &[Symbol], [x, y]: [u32; 2], negated: bool) -> Term {
        let mut term = [target, &self.levels.term(y)].concat();
        term.extend(negated.then_some(Symbol::from(Operator::Not)));
        term.extend((!target.is_empty()).then_some(Symbol::from(Operator::Iff)));
        term.extend(self.levels.term(x).into_iter().chain([Operator::Iff.into()]));
        term
    }

    /// The table that holds at the steps of the examples that are not in this segment.
    fn outside(&self) -> Vec<Block> {
        let examples = &self.ground.examples;
        let mut outside = vec![Block::default(); examples.layout.blocks()];
        for (trace, item) in examples.items.iter().enumerate() {
            let inside = self.steps(item.trace.len());
            (0..inside.start).chain(inside.end..item.trace.len()).for_each(|step| examples.layout.set(&mut outside, trace, step));
        }
        outside
    }

    /// The invariant that best trades size against the `survivors` that it fails on, which are then
    /// struck off.
    pub(super) fn search(&self, survivors: &mut [bool], dice: &mut Dice, limits: &Limits) -> Option<Term> {
        let (levels, layout) = (self.levels, &self.ground.examples.layout);
        let truth = self.values(&self.probe.table(&[Operator::True.into()]));
        let mut formulas: Vec<(Digest, u32)> = Vec::with_capacity(levels.len());
        let mut by_key: HashTable<(Digest, u32)> = HashTable::with_capacity(levels.len());
        for id in 0..levels.len() as u32 {
            let digest = self.digest(levels.table(id), truth);
            if by_key.iter_hash(spread(digest.key)).filter(|twin| twin.0.key == digest.key).count() < TWINS {
                by_key.insert_unique(spread(digest.key), (digest, id), |entry| spread(entry.0.key));
                formulas.push((digest, id));
            }
            if id as usize % FORMULAS_PER_POLL == 0 && (limits.stop)() {
                return None;
            }
        }
        let (outside, survival) = (self.outside(), Costs::new(layout, |trace| (false, i64::from(survivors[trace]))));
        // An earlier segment can leave some survivors to the later ones.
        let weight = knob!(SURVIVOR, 2.0) / (self.segments - self.index) as f64;

        let mut best: Option<Best> = None;
        let mut work = 50 * levels.len() as u64;
        let (mut tried, mut matches) = (FxHashSet::default(), Vec::new());
        for attempt in 0.. {
            let target = self.target(attempt, dice);
            work += 2000;
            if (work >= limits.work && attempt > 0) || (limits.stop)() {
                break;
            } else if !tried.insert(target.clone()) {
                continue;
            }
            let table = self.probe.table(if target.is_empty() { &[Symbol::Operator(Operator::True)] } else { &target });
            let (wanted, fixed) = (self.digest(&table, truth), target.len() + usize::from(!target.is_empty()) + 1);
            matches.clear();
            for &(digest, x) in &formulas {
                let key = wanted.key ^ digest.key;
                for &(other, y) in by_key.iter_hash(spread(key)).filter(|(other, y)| other.key == key && *y < x) {
                    // Most matches hold nearly everywhere by algebra, and so reject nothing.
                    let strictness = (wanted.random ^ digest.random ^ other.random).count_ones();
                    if strictness > 0 {
                        matches.push((u32::MAX - strictness, x, y));
                    }
                }
            }
            matches.sort_unstable();
            work += knob!(LOOKUP, 8.0) as u64 * formulas.len() as u64 + 60 * matches.len() as u64;

            let enough = work + knob!(MATCH_SHARE, 4.0) as u64 * formulas.len() as u64 + 20_000;
            for &(laxness, x, y) in &matches {
                let (size, strictness) = (fixed + levels.size(x) + levels.size(y), u32::MAX - laxness);
                if work > enough || best.as_ref().is_some_and(|best| 3 * strictness < best.strictness) {
                    break;
                } else if best.as_ref().is_some_and(|best| size as f64 >= best.score) {
                    continue;
                }
                let negated = (self.values(&table) ^ self.values(levels.table(x)) ^ self.values(levels.table(y))) != truth;
                let term = self.spell(&target, [x, y], negated);
                let (mut table, mut excused) = (self.ground.table(&term), outside.clone());
                layout.apply(Operator::Or, &table, &outside, &mut excused);
                layout.apply(Operator::Always, &excused, &excused, &mut table);
                work += self.ground.work_of(&term);
                let score = term.len() as f64 + weight * layout.cost(&table, &survival) as f64;
                if best.as_ref().is_none_or(|best| score < best.score) {
                    best = Some(Best { score, term, strictness, table });
                }
            }
        }
        let Best { term, table, .. } = best?;
        survivors.iter_mut().enumerate().for_each(|(trace, survives)| *survives &= layout.get(&table, trace, 0));
        Some(term)
    }
}
