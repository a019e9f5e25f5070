//! The weighted sets of an instance, and their traversal by increasing weight.

use std::ops::Range;
use std::sync::OnceLock;

use crate::{Budget, Interrupted, bits};

/// Words scored at once. More amortises the dispatch; fewer keeps thresholds fresh and rows cached.
const BATCH_WORDS: usize = 1024;

/// The effort of finding where the sets of one weight end, in units of work.
const GROUP_EFFORT: u64 = 200;

#[derive(Clone, Debug)]
pub(crate) struct Family {
    words: usize,
    weights: Vec<u32>,
    rows: Vec<u64>,
    by_weight: OnceLock<ByWeight>,
}

#[derive(Clone, Debug)]
struct ByWeight {
    /// The sets by increasing weight, unless they are stored in that order.
    order: Option<Vec<u32>>,
    groups: Vec<Group>,
}

/// All the sets of one weight.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub(crate) weight: u64,
    ranks: Range<usize>,
}

impl Group {
    pub(crate) fn len(&self) -> usize {
        self.ranks.len()
    }
}

/// A few sets of one weight.
#[derive(Clone, Debug)]
pub(crate) enum Batch<'a> {
    Adjacent(Range<usize>),
    Scattered(&'a [u32]),
}

impl Batch<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Adjacent(sets) => sets.len(),
            Self::Scattered(sets) => sets.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn set(&self, position: usize) -> usize {
        match self {
            Self::Adjacent(sets) => sets.start + position,
            Self::Scattered(sets) => sets[position] as usize,
        }
    }

    pub(crate) fn sets(self) -> impl Iterator<Item = usize> {
        (0..self.len()).map(move |position| self.set(position))
    }
}

impl Family {
    /// `rows` holds `words` words for each weight, and there are at most `u32::MAX` weights.
    pub(crate) fn new(words: usize, weights: Vec<u32>, rows: Vec<u64>) -> Self {
        debug_assert_eq!(rows.len(), weights.len() * words);
        Self { words, weights, rows, by_weight: OnceLock::new() }
    }

    pub(crate) fn into_parts(self) -> (Vec<u32>, Vec<u64>) {
        (self.weights, self.rows)
    }

    pub(crate) fn push(&mut self, weight: u32, row: &[u64]) {
        self.weights.push(weight);
        self.rows.extend_from_slice(row);
        self.by_weight.take();
    }

    /// Puts the next `element` in the sets that `members` says, and in no other: a row may have had any bit there.
    pub(crate) fn push_element(&mut self, element: usize, members: &[bool]) {
        if element == self.words * bits::WORD_BITS {
            self.rows = (0..self.len()).flat_map(|set| self.row(set).iter().copied().chain([0])).collect();
            self.words += 1;
        }
        for (row, &is_member) in self.rows.chunks_mut(self.words).zip(members) {
            if bits::contains(row, element) != is_member {
                bits::flip(row, element);
            }
        }
    }

    pub(crate) fn retain(&mut self, keep: &[bool]) {
        let mut kept = 0;
        for set in (0..self.len()).filter(|&set| keep[set]) {
            self.weights[kept] = self.weights[set];
            self.rows.copy_within(set * self.words..(set + 1) * self.words, kept * self.words);
            kept += 1;
        }
        self.weights.truncate(kept);
        self.rows.truncate(kept * self.words);
        self.by_weight.take();
    }

    pub(crate) fn len(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn words(&self) -> usize {
        self.words
    }

    pub(crate) fn weight(&self, set: usize) -> u32 {
        self.weights[set]
    }

    #[inline(always)]
    pub(crate) fn row(&self, set: usize) -> &[u64] {
        &self.rows[set * self.words..][..self.words]
    }

    pub(crate) fn rows(&self) -> &[u64] {
        &self.rows
    }

    /// The groups of weight at most `max_weight`, lightest first.
    pub(crate) fn groups(&self, max_weight: u64) -> &[Group] {
        let groups = &self.by_weight().groups;
        &groups[..groups.partition_point(|group| group.weight <= max_weight)]
    }

    pub(crate) fn batches(&self, group: &Group) -> impl Iterator<Item = Batch<'_>> + use<'_> {
        let order = self.by_weight().order.as_deref();
        let size = (BATCH_WORDS / self.words.max(1)).max(1);
        let end = group.ranks.end;
        group.ranks.clone().step_by(size).map(move |start| {
            let ranks = start..end.min(start + size);
            match order {
                Some(order) => Batch::Scattered(&order[ranks]),
                None => Batch::Adjacent(ranks),
            }
        })
    }

    /// Every set of weight at most `max_weight`, lightest first.
    pub(crate) fn batches_up_to(&self, max_weight: u64) -> impl Iterator<Item = Batch<'_>> {
        self.groups(max_weight).iter().flat_map(|group| self.batches(group))
    }

    /// Orders the sets now, if they are not yet, so that no later call takes long to do so.
    pub(crate) fn order_within(&self, budget: &mut Budget<'_>) -> Result<(), Interrupted> {
        if self.by_weight.get().is_none() {
            let by_weight = ByWeight::new(&self.weights, budget)?;
            self.by_weight.get_or_init(|| by_weight);
        }
        Ok(())
    }

    fn by_weight(&self) -> &ByWeight {
        let unlimited = || ByWeight::new(&self.weights, &mut Budget::unlimited());
        self.by_weight.get_or_init(|| unlimited().expect("nothing interrupts an unlimited budget"))
    }
}

impl ByWeight {
    fn new(weights: &[u32], budget: &mut Budget<'_>) -> Result<Self, Interrupted> {
        let order: Option<Vec<u32>> =
            if weights.is_sorted() { None } else { Some(sorted_sets(weights, budget)?) };
        let mut groups: Vec<Group> = Vec::new();
        let mut start: usize = 0;
        while start < weights.len() {
            budget.elapse(GROUP_EFFORT)?;
            let weight = weights[order.as_ref().map_or(start, |order| order[start] as usize)];
            let end = match &order {
                Some(order) => order.partition_point(|&set| weights[set as usize] <= weight),
                None => weights.partition_point(|&other| other <= weight),
            };
            groups.push(Group { weight: weight.into(), ranks: start..end });
            start = end;
        }
        Ok(Self { order, groups })
    }
}

/// The sets by weight and then by index. A radix sort, since a comparison sort cannot be stopped.
fn sorted_sets(weights: &[u32], budget: &mut Budget<'_>) -> Result<Vec<u32>, Interrupted> {
    let heaviest: u32 = weights.iter().copied().max().unwrap_or(0);
    let mut order: Option<Vec<u32>> = None;
    for byte in 0..=heaviest.max(1).ilog2() as usize / 8 {
        let digit = |weight: u32| usize::from(weight.to_le_bytes()[byte]);
        // After the sums, `next[d]` is the place of the next set whose digit is `d`.
        let mut next = [0_usize; 257];
        for &weight in weights {
            budget.elapse(1)?;
            next[digit(weight) + 1] += 1;
        }
        for digit in 1..next.len() {
            next[digit] += next[digit - 1];
        }
        let mut sorted: Vec<u32> = vec![0; weights.len()];
        for rank in 0..weights.len() {
            budget.elapse(4)?;
            let set: u32 = order.as_ref().map_or(rank as u32, |order| order[rank]);
            let place: &mut usize = &mut next[digit(weights[set as usize])];
            sorted[*place] = set;
            *place += 1;
        }
        order = Some(sorted);
    }
    Ok(order.unwrap_or_default())
}
