//! The weighted sets of an instance, and their traversal by increasing weight.

use std::ops::Range;
use std::sync::OnceLock;

/// Words scored at once. More amortises the dispatch; fewer keeps thresholds fresh and rows cached.
const BATCH_WORDS: usize = 1024;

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

    pub(crate) fn batches(&self, group: &Group) -> impl Iterator<Item = Batch<'_>> {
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

    fn by_weight(&self) -> &ByWeight {
        self.by_weight.get_or_init(|| ByWeight::new(&self.weights))
    }
}

impl ByWeight {
    fn new(weights: &[u32]) -> Self {
        let order = (!weights.is_sorted()).then(|| {
            let mut order: Vec<u32> = (0..weights.len() as u32).collect();
            order.sort_by_key(|&set| weights[set as usize]);
            order
        });
        let mut groups = Vec::new();
        let mut start = 0;
        while start < weights.len() {
            let weight = weights[order.as_ref().map_or(start, |order| order[start] as usize)];
            let end = match &order {
                Some(order) => order.partition_point(|&set| weights[set as usize] <= weight),
                None => weights.partition_point(|&other| other <= weight),
            };
            groups.push(Group { weight: weight.into(), ranks: start..end });
            start = end;
        }
        Self { order, groups }
    }
}
