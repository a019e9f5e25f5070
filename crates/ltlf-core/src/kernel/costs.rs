//! What misclassifying each trace costs.

use super::isa::dispatch;
use super::layout::{Block, Layout};
use super::vector::Simd;

/// The labels and costs of one group's traces, as masks over its verdict word.
#[derive(Clone, Debug, Default)]
pub(super) struct GroupCosts {
    pub(super) positive: u64,
    /// The two largest sets of traces with one cost. There are usually no others.
    common: [(u64, i64); 2],
    /// The other traces, and where the costs of the group's 64 bits start in the list of rare ones.
    rare: (u64, usize),
}

impl GroupCosts {
    /// What the traces with rare costs add to pricing one verdict word, in block operations.
    #[inline(always)]
    pub(super) fn extra_work(&self) -> u64 {
        u64::from(self.rare.0.count_ones())
    }
}

/// The label of each trace of a layout, and the cost of getting it wrong.
#[derive(Clone, Debug)]
pub struct Costs {
    pub(super) groups: Vec<GroupCosts>,
    rare: Vec<i64>,
}

impl Costs {
    /// From whether the trace at each index is positive, and its cost.
    pub fn new(layout: &Layout, traces: impl Fn(usize) -> (bool, i64)) -> Self {
        let mut costs = Self { groups: vec![GroupCosts::default(); layout.groups()], rare: Vec::new() };
        let mut classes: Vec<(u64, i64)> = Vec::new();
        for members in layout.order().chunk_by(|&a, &b| layout.verdict_bit(a).0 == layout.verdict_bit(b).0) {
            let group = &mut costs.groups[layout.verdict_bit(members[0]).0];
            classes.clear();
            for &trace in members {
                let ((positive, cost), (_, bit)) = (traces(trace), layout.verdict_bit(trace));
                group.positive |= if positive { bit } else { 0 };
                match classes.iter_mut().find(|class| class.1 == cost) {
                    Some(class) => class.0 |= bit,
                    None => classes.push((bit, cost)),
                }
            }
            classes.sort_by_key(|class| class.0.count_ones());
            group.common = [(); 2].map(|()| classes.pop().unwrap_or_default());
            if !classes.is_empty() {
                group.rare = (classes.iter().map(|class| class.0).sum(), costs.rare.len());
                let cost_of = |bit: u32| {
                    classes.iter().find(|class| class.0 >> bit & 1 == 1).map_or(0, |class| class.1)
                };
                costs.rare.extend((0..64).map(cost_of));
            }
        }
        costs
    }

    /// The cost of the errors in a group's verdict word. Bits that are no verdict are ignored.
    #[inline(always)]
    pub(super) fn of_verdicts(&self, group: &GroupCosts, verdicts: u64) -> i64 {
        let wrong = verdicts ^ group.positive;
        let mut total = i64::from((wrong & group.common[0].0).count_ones()) * group.common[0].1
            + i64::from((wrong & group.common[1].0).count_ones()) * group.common[1].1;
        let mut rare = wrong & group.rare.0;
        while rare != 0 {
            total += self.rare[group.rare.1 + rare.trailing_zeros() as usize];
            rare &= rare - 1;
        }
        total
    }
}

impl Layout {
    /// The total cost of the errors of `table`. Writes each group's part to `by_group`.
    pub fn cost_by_group(&self, table: &[Block], costs: &Costs, by_group: &mut [i64]) -> i64 {
        dispatch!(self.instruction_set, simd => {
            let mut total = 0;
            for (index, (group, labels)) in self.groups.iter().zip(&costs.groups).enumerate() {
                let cost = costs.of_verdicts(labels, simd.top_bits(simd.load(&table[group.blocks.start])));
                if let Some(part) = by_group.get_mut(index) {
                    *part = cost;
                }
                total += cost;
            }
            total
        })
    }

    /// The total cost of the errors of `table`.
    pub fn cost(&self, table: &[Block], costs: &Costs) -> i64 {
        self.cost_by_group(table, costs, &mut [])
    }
}
