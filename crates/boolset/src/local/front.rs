//! One pass over the family for the sets worth joining to an expression.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use fearless_simd::{Level, dispatch};
use fxhash::FxHashMap;

use super::envelope::Envelope;
use super::tally::{CostPlanes, Tally};
use crate::family::{Batch, Family};
use crate::{Budget, Connective, Interrupted};

/// The work of looking at a set, beside counting its elements.
const SET_WORK: u64 = 16;

/// After so many batches the front seldom changes, and the rest are scanned in waves, which threads can share.
const FIRST_BATCHES: usize = 64;
const BATCHES_PER_WAVE: usize = 512;

/// The most words that a wave of long rows scans between two looks at the budget. Fewer stops sooner, and leaves
/// threads less to share.
const WORDS_PER_POLL: usize = 1 << 25;

/// The most fronts remembered, and the most words in their stakes: trades memory against passes.
const MAX_FRONTS: usize = 2048;
const MAX_FRONT_WORDS: usize = 1 << 20;

/// The elements whose verdict an operand would overturn: by lacking them under an intersection,
/// or by holding them under a union.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stakes {
    pub(super) connective: Connective,
    /// Those that are now misclassified.
    pub(super) wrong: Vec<u64>,
    /// Those that are now classified correctly.
    pub(super) right: Vec<u64>,
}

impl Stakes {
    /// `row ^ invert` holds the elements that the set `row` overturns.
    pub(super) fn invert(&self) -> u64 {
        if self.connective == Connective::Intersection { u64::MAX } else { 0 }
    }
}

/// A set with the costs of the wrong and of the right verdicts that it overturns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Candidate {
    pub(super) set: usize,
    pub(super) mended: u64,
    pub(super) broken: u64,
}

/// The fronts of recent passes. A search meets the same stakes again when it changes its measure,
/// returns to an earlier tree, or edits one branch and leaves another's elements alone.
#[derive(Debug, Default)]
pub(super) struct Fronts {
    known: FxHashMap<(Stakes, u64, Vec<usize>), Vec<Candidate>>,
    /// Those of each batch, from the first pass on.
    envelopes: Vec<Vec<Envelope>>,
}

impl Fronts {
    /// As [`pareto_front`], for one family and one set of costs.
    pub(super) fn get(
        &mut self,
        family: &Family,
        planes: &CostPlanes,
        stakes: Stakes,
        max_weight: u64,
        banned: &[usize],
        budget: &mut Budget<'_>,
    ) -> Result<&[Candidate], Interrupted> {
        if self.known.len() >= MAX_FRONTS.min(MAX_FRONT_WORDS / (2 * family.words() + 1)) {
            self.known.clear();
        }
        budget.spend(100 + 4 * family.words() as u64)?;
        if self.envelopes.is_empty() {
            self.envelopes = Envelope::all(family, budget)?;
        }
        let heaviest: u64 = family.groups(max_weight).last().map_or(0, |group| group.weight);
        Ok(match self.known.entry((stakes, heaviest, banned.to_vec())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let front =
                    pareto_front((family, &self.envelopes), planes, &new.key().0, heaviest, banned, budget)?;
                new.insert(front)
            }
        })
    }
}

/// The Pareto front of weight, mended and broken verdicts.
/// Whatever the measure, the best set to join is among them, so no logarithm is taken here.
fn pareto_front(
    (family, envelopes): (&Family, &[Vec<Envelope>]),
    planes: &CostPlanes,
    stakes: &Stakes,
    max_weight: u64,
    banned: &[usize],
    budget: &mut Budget<'_>,
) -> Result<Vec<Candidate>, Interrupted> {
    let (wrong, right) = (Tally::new(planes, &stakes.wrong), Tally::new(planes, &stakes.right));
    let (simd, invert) = (Level::new(), stakes.invert());
    // The sets of a batch that are off neither `stairs` nor the front of those before them in it.
    let scan = |(batch, envelopes): &(Batch<'_>, &Vec<Envelope>), stairs: &[Candidate]| {
        let (mut stairs, mut found) = (Cow::Borrowed(stairs), Vec::new());
        let (mut envelopes, mut position, mut work) = (envelopes.iter().peekable(), 0, 0);
        dispatch!(simd, _ => {
            while position < batch.len() {
                let set: usize = batch.set(position);
                let run: Option<&Envelope> = envelopes.next_if(|run| run.positions.start == position);
                let [most, fewest]: [&[u64]; 2] = run.map_or([family.row(set); 2], |run| run.extremes(invert));
                let mended: u64 = wrong.cost(most, invert, u64::MAX, &mut work);
                let limit: u64 = if mended == 0 { 0 } else { least_broken(&stairs, mended) };
                let broken: u64 = if limit == 0 { 0 } else { right.cost(fewest, invert, limit, &mut work) };
                work += SET_WORK;
                if let Some(run) = run {
                    position = if broken < limit { position } else { run.positions.end };
                    continue;
                }
                if broken < limit && !banned.contains(&set) {
                    found.push(Candidate { set, mended, broken });
                    insert(stairs.to_mut(), Candidate { set, mended, broken });
                }
                position += 1;
            }
        });
        (found, work)
    };
    let mut candidates: Vec<Candidate> = Vec::new();
    // The front of the sets so far, all no heavier than the next: both costs strictly increase.
    let mut stairs: Vec<Candidate> = Vec::new();
    budget.spend(4 * (planes.len() * family.words()) as u64)?;
    let (mut batches, mut wave) = (family.batches_up_to(max_weight).zip(envelopes), Vec::new());
    let batches_per_poll: usize = WORDS_PER_POLL.div_ceil((planes.len() * family.words()).max(1));
    let mut before_wave: Vec<Candidate> = Vec::new();
    for turn in 0.. {
        wave.clear();
        wave.extend(batches.by_ref().take(if turn < FIRST_BATCHES { 1 } else { BATCHES_PER_WAVE }));
        if wave.is_empty() {
            break;
        }
        // All of a wave is held against the same front, so the work does not depend on how it is cut.
        before_wave.clone_from(&stairs);
        for part in wave.chunks(batches_per_poll) {
            for (found, work) in budget.map(part, |batch| scan(batch, &before_wave)) {
                for candidate in found {
                    if candidate.broken < least_broken(&stairs, candidate.mended) {
                        candidates.push(candidate);
                        insert(&mut stairs, candidate);
                    }
                }
                budget.spend(work)?;
            }
        }
    }
    // A set was only held against those before it, and a later one of the same weight may beat it.
    let mut front: Vec<Candidate> = Vec::new();
    for alike in candidates.chunk_by(|a, b| family.weight(a.set) == family.weight(b.set)) {
        stairs.clear();
        alike.iter().for_each(|&candidate| insert(&mut stairs, candidate));
        front.extend(&stairs);
    }
    Ok(front)
}

/// The least that any of `stairs` breaks which mends as much as `mended`.
#[inline(always)]
fn least_broken(stairs: &[Candidate], mended: u64) -> u64 {
    stairs.get(stairs.partition_point(|stair| stair.mended < mended)).map_or(u64::MAX, |stair| stair.broken)
}

/// Puts an undominated candidate in the place of the stairs that it dominates.
fn insert(stairs: &mut Vec<Candidate>, candidate: Candidate) {
    let start: usize = stairs.partition_point(|stair| stair.broken < candidate.broken);
    let end: usize = stairs.partition_point(|stair| stair.mended <= candidate.mended);
    stairs.splice(start..end, [candidate]);
    debug_assert!(stairs.is_sorted_by(|low, high| low.mended < high.mended && low.broken < high.broken));
}

#[test]
fn a_pass_that_skips_runs_gives_the_plain_front() {
    use rand::{Rng, SeedableRng};

    use crate::{Instance, bits};

    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(0);
    for elements in [100, 700] {
        let values: Vec<[u8; 3]> = (0..elements).map(|_| rng.random()).collect();
        let mut instance = Instance::new(values.iter().map(|value| value[0] / 2 + value[1] / 2 > 120));
        for (axis, bound) in (0..3).flat_map(|axis| (0..=255).map(move |bound| (axis, bound))) {
            instance.push((), 1, (0..elements).filter(|&element| values[element][axis] > bound)).unwrap();
        }
        let problem = instance.problem();
        let (family, planes, mut fronts) = (problem.family, CostPlanes::new(&problem), Fronts::default());
        for connective in [Connective::Union, Connective::Intersection].repeat(10) {
            let [wrong, right] = [problem.positives(), problem.negatives()]
                .map(|class| class.iter().map(|word| word & rng.random::<u64>()).collect::<Vec<u64>>());
            let [wrong, right] =
                if connective == Connective::Union { [wrong, right] } else { [right, wrong] };
            let stakes = Stakes { connective, wrong, right };
            let counts = |set: usize| {
                let count =
                    |row| bits::count(&bits::zip(row, family.row(set), |a, s| a & (s ^ stakes.invert())));
                (count(&stakes.wrong), count(&stakes.right))
            };
            let all: Vec<(u64, u64)> = (0..family.len()).map(counts).filter(|own| own.0 > 0).collect();
            let is_beaten = |own: &(u64, u64)| {
                all.iter().any(|other| other != own && other.0 >= own.0 && other.1 <= own.1)
            };
            let plain: std::collections::BTreeSet<_> =
                all.iter().copied().filter(|own| !is_beaten(own)).collect();
            let front =
                fronts.get(family, &planes, stakes.clone(), u64::MAX, &[], &mut Budget::unlimited()).unwrap();
            assert!(front.iter().all(|found| counts(found.set) == (found.mended, found.broken)));
            assert!(front.iter().map(|found| (found.mended, found.broken)).eq(plain));
        }
        assert!(fronts.envelopes.iter().flatten().count() > 30);
    }
}
