//! Invariants of a class with very few steps, by meeting in the middle.
//!
//! On a few dozen steps, some pairs among a hundred thousand formulas agree by chance. So
//! `G(t <-> x <-> y)` holds on the class for some `x` and `y` of half its size, and a hash table
//! finds them. If `t` is the parity of the propositions, nearly any other trace breaks it. A longer
//! class is cut into segments, each with its own invariant: `p U (q U G r)`.

use std::ops::Range;

use fxhash::FxHashMap;
use ltlf_core::Operator;
use ltlf_core::examples::Examples;
use ltlf_core::kernel::{Block, Costs};
use ltlf_core::term::{Symbol, Term};
use ltlf_enum::levels::Levels;
use smallvec::SmallVec;

use crate::dice::Dice;
use crate::ground::{Ground, Harvest, Limits};
use crate::knob;

/// The most steps that the class may have. Past this, other stages give smaller formulas.
const MOST_STEPS: usize = 320;
/// The formulas kept for each behaviour on a segment. They differ on the other class.
const TWINS: usize = 3;
/// The most bytes of stored formulas.
const MEMORY: usize = 192 << 20;

/// The class with fewer steps and their number, if this stage suits the ground.
pub fn rare_class(ground: &Ground) -> Option<(bool, usize)> {
    let steps = |class| {
        ground.examples.items.iter().filter(|item| item.positive == class).map(|item| item.trace.len()).sum()
    };
    let (positive, steps) =
        [(true, steps(true)), (false, steps(false))].into_iter().min_by_key(|&(_, steps)| steps)?;
    let needed = [Operator::Iff, Operator::Always, Operator::Until, Operator::Not];
    let allowed = needed.into_iter().all(|operator| ground.parts.operators().contains(operator));
    (allowed && (1..=MOST_STEPS).contains(&steps) && ground.examples.propositions > 0)
        .then_some((positive, steps))
}

/// One search for invariants.
pub fn invariants(ground: &Ground, seed: u64, limits: &Limits) -> Harvest {
    let mut harvest = Harvest::default();
    let Some((class, steps)) = rare_class(ground) else { return harvest };
    let examples = &ground.examples;
    // Traces of the other class fill the rest of the block, and tell apart formulas that are twins on the class.
    let rare = examples.items.iter().filter(|item| item.positive == class);
    let rare_count = rare.clone().count();
    let longest = rare.clone().map(|item| item.trace.len()).max().unwrap_or(0);
    let others =
        examples.items.iter().filter(|item| item.positive != class && item.trace.len() <= longest.max(64));
    let probe = examples.with_items(rare.chain(others.take(8_usize.saturating_sub(rare_count))).copied());

    let mut levels = Levels::of(&probe, ground.parts.operators());
    while harvest.work + levels.next_work() <= limits.work / 2 && !levels.is_saturated() {
        harvest.work += levels.next_work();
        if levels.grow(MEMORY, limits.stop).is_err() {
            break;
        }
    }
    // Two formulas and the choice of target must supply a segment's bits between them.
    let mut dice = Dice::new(seed);
    let reach = 2 * levels.len().max(2).ilog2() as usize + dice.below(knob!(REACH, 4.0) as usize);
    let segments = steps.div_ceil(reach.min(64 - rare_count.min(32))).min(longest);
    let work = limits.work.saturating_sub(harvest.work) / segments as u64;

    let mut survivors: Vec<bool> = examples.items.iter().map(|item| item.positive != class).collect();
    let mut term = Term::new();
    for index in 0..segments {
        let segment = Segment { examples, probe: &probe, rare_count, levels: &levels, index, segments };
        let Some(invariant) = segment.search(&mut survivors, &mut dice, &Limits { work, ..*limits }) else {
            return harvest;
        };
        harvest.work += work;
        term.extend(invariant);
    }
    term.push(Operator::Always.into());
    term.extend(std::iter::repeat_n(Symbol::from(Operator::Until), segments - 1));
    term.extend((!class).then_some(Symbol::from(Operator::Not)));
    harvest.front.offer(&term, examples.cost_of(&examples.mistakes(&term)));
    harvest
}

/// The same share of every trace.
struct Segment<'a> {
    examples: &'a Examples<'a>,
    /// The traces of the class, then a few others.
    probe: &'a Examples<'a>,
    rare_count: usize,
    levels: &'a Levels,
    index: usize,
    segments: usize,
}

impl Segment<'_> {
    fn steps(&self, len: usize) -> Range<usize> {
        len * self.index / self.segments..len * (self.index + 1) / self.segments
    }

    /// The values of a table on the class's steps in this segment. Past 64 of them it is only a
    /// hash, which keeps `xor`; the final formula is judged in full.
    fn signature(&self, table: &[Block]) -> u64 {
        (0..self.rare_count).fold(0, |signature: u64, trace| {
            let steps = self.steps(self.probe.layout.len_of(trace));
            if steps.is_empty() {
                return signature;
            }
            signature.rotate_left(steps.len() as u32) ^ self.probe.layout.get_run(table, trace, steps)
        })
    }

    /// A formula to put beside the pair: the parity of some propositions, at times with a small formula.
    fn target(&self, attempt: usize, dice: &mut Dice) -> Term {
        /// The most propositions in a parity, which takes two nodes for each.
        const WIDEST: usize = 6;
        let count = self.examples.propositions;
        let first = if count > WIDEST { dice.below(count) } else { 0 };
        let chosen =
            (0..count.min(WIDEST)).filter(|_| attempt == 0 || dice.chance(knob!(PARITY, 70.0) as usize));
        let mut operands: Vec<Term> =
            chosen.map(|index| vec![Symbol::Proposition(((first + index) % count) as u32)]).collect();
        if attempt > 0 && dice.chance(knob!(EXTRA, 70.0) as usize) {
            let small = self.levels.level(2 + dice.below(knob!(EXTRA_SIZE, 3.0) as usize));
            operands.extend(
                (!small.is_empty()).then(|| self.levels.term(small.start + dice.below(small.len()) as u32)),
            );
        }
        let joins = operands.len().saturating_sub(1);
        operands.into_iter().flatten().chain(std::iter::repeat_n(Operator::Iff.into(), joins)).collect()
    }

    /// The invariant of this segment that best trades size against the `survivors` that it breaks
    /// on, which are then struck off.
    fn search(&self, survivors: &mut [bool], dice: &mut Dice, limits: &Limits) -> Option<Term> {
        let (levels, layout) = (self.levels, &self.examples.layout);
        let all_steps = self.signature(&self.probe.table(&[Operator::True.into()]));
        // A formula and its negation share a key.
        let key = |signature: u64| signature.min(signature ^ all_steps);
        let signatures: Vec<u64> =
            (0..levels.len() as u32).map(|id| self.signature(levels.table(id))).collect();
        let mut twins: FxHashMap<u64, SmallVec<[u32; 4]>> = FxHashMap::default();
        let spread = |key: u64| (key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes();
        let mut distinct = Vec::new();
        for (id, &signature) in signatures.iter().enumerate() {
            let ids = twins.entry(spread(key(signature))).or_default();
            if ids.len() < TWINS {
                ids.push(id as u32);
                distinct.push((id as u32, signature));
            }
            if id % (1 << 16) == 0 && (limits.stop)() {
                return None;
            }
        }
        let mut outside = self.examples.table(&[Operator::False.into()]);
        for (trace, item) in self.examples.items.iter().enumerate() {
            let inside = self.steps(item.trace.len());
            (0..item.trace.len())
                .filter(|step| !inside.contains(step))
                .for_each(|step| layout.set(&mut outside, trace, step));
        }
        let survival = Costs::new(layout, |trace| (false, i64::from(survivors[trace])));
        // An earlier segment leaves the later ones their share of the survivors.
        let weight = knob!(SURVIVOR, 2.0) / (1.0 + (self.segments - 1 - self.index) as f64 * 2.0);

        let mut best: Option<(f64, Term, Vec<Block>)> = None;
        let mut work = 60 * signatures.len() as u64;
        let mut tried = fxhash::FxHashSet::default();
        for attempt in 0.. {
            if (work >= limits.work && (best.is_some() || work >= 3 * limits.work)) || (limits.stop)() {
                break;
            }
            let target = self.target(attempt, dice);
            work += 1000;
            if !tried.insert(target.clone()) {
                continue;
            }
            let target_table = self.probe.table(if target.is_empty() {
                &[Symbol::Operator(Operator::True)]
            } else {
                &target
            });
            let (wanted, fixed) =
                (self.signature(&target_table), target.len() + usize::from(!target.is_empty()) + 1);
            let match_work = work + (knob!(MATCH_SHARE, 20.0) as u64) * distinct.len() as u64 + 100_000;
            for &(x, signature) in &distinct {
                work += 6;
                let Some(ids) = twins.get(&spread(key(wanted ^ signature))) else { continue };
                for &y in ids.iter().filter(|&&y| y < x) {
                    work += 20;
                    let negated = wanted ^ signature ^ signatures[y as usize] != all_steps;
                    let size = fixed + levels.size(x) + levels.size(y) + usize::from(negated);
                    if best.as_ref().is_some_and(|best| size as f64 >= best.0)
                        || self.is_tautology(&target_table, [x, y], negated)
                    {
                        continue;
                    }
                    let mut term = [target.clone(), levels.term(y)].concat();
                    term.extend(negated.then_some(Symbol::from(Operator::Not)));
                    term.extend((!target.is_empty()).then_some(Symbol::from(Operator::Iff)));
                    term.extend(levels.term(x).into_iter().chain([Operator::Iff.into()]));
                    let (mut kept, mut excused) = (self.examples.table(&term), outside.clone());
                    layout.apply(Operator::Or, &kept, &outside, &mut excused);
                    layout.apply(Operator::Always, &excused, &excused, &mut kept);
                    work += (term.len() * (100 + 3 * layout.traces())) as u64;
                    let score = size as f64 + weight * layout.cost(&kept, &survival) as f64;
                    if best.as_ref().is_none_or(|best| score < best.0) {
                        best = Some((score, term, kept));
                    }
                }
                if work > match_work {
                    break;
                }
            }
        }
        let (_, term, kept) = best?;
        survivors
            .iter_mut()
            .enumerate()
            .for_each(|(trace, survives)| *survives &= layout.get(&kept, trace, 0));
        Some(term)
    }

    /// Whether the equivalence holds on the probe's other traces too, as one true by algebra does.
    fn is_tautology(&self, target: &[Block], pair: [u32; 2], negated: bool) -> bool {
        let [x, y] = pair.map(|id| self.levels.table(id));
        let all = self.levels.layout().valid_steps();
        let parity = |block: usize, word: usize| target[block].0[word] ^ x[block].0[word] ^ y[block].0[word];
        all.enumerate().all(|(block, valid)| {
            (0..8).all(|word| parity(block, word) == if negated { 0 } else { valid.0[word] })
        })
    }
}
