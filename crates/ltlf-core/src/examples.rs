//! A sample as the searches see it: distinct traces with a class and a cost, laid out for the kernels.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use crate::kernel::{Block, Costs, Layout};
use crate::semantics::Reference;
use crate::term::{self, Symbol};
use crate::{InstructionSet, Label, Sample, Trace};

/// The most blocks kept of the propositions' tables, when they are few and when they are many: 64 MiB
/// and 8 MiB. Packing a table again reads every trace in which the proposition occurs.
const LEAF_BLOCKS: [usize; 2] = [1 << 20, 1 << 17];
/// Past this many propositions, most are absent from most traces, and an index of them pays.
const FEW_PROPOSITIONS: usize = 64;

/// One distinct trace, standing for all its copies.
#[derive(Clone, Copy, Debug)]
pub struct Example<'a> {
    /// The trace.
    pub trace: &'a Trace,
    /// Its class; for a trace in both, the one that weighs more.
    pub positive: bool,
    /// How much more it costs to get it wrong than to get it right.
    pub cost: i64,
    /// The index in the sample of a copy with that class.
    pub origin: usize,
}

/// Whether `term` is large, and few of its nodes lie under an operator that looks past the next step.
fn is_mostly_a_tree(term: &[Symbol]) -> bool {
    /// Smaller terms are quick either way.
    const SMALLEST: usize = 200;
    /// How much dearer such a node is for the reference semantics than for the kernels.
    const PENALTY: usize = 32;
    let far_nodes = || {
        let counts = term::fold(term, |symbol, operands: Vec<(usize, usize)>| {
            let (size, far) =
                operands.iter().fold((1, 0), |sums, operand| (sums.0 + operand.0, sums.1 + operand.1));
            let looks_far =
                matches!(symbol, Symbol::Operator(operator) if operator.is_temporal() && !operator.is_next());
            (size, if looks_far { size } else { far })
        });
        counts.1
    };
    term.len() > SMALLEST && far_nodes() * PENALTY <= term.len()
}

/// Some examples, packed.
#[derive(Clone, Debug)]
pub struct Examples<'a> {
    /// The examples, by their index in the layout.
    pub items: Vec<Example<'a>>,
    /// Their place in tables.
    pub layout: Layout,
    /// Their classes and costs, for the kernels.
    pub costs: Costs,
    /// The number of propositions that the sample names.
    pub propositions: usize,
    /// The table of each proposition once it has been needed, while there is room.
    leaves: Vec<OnceLock<Vec<Block>>>,
    /// The blocks that may still be kept. Which tables get them changes only the speed.
    room: Arc<AtomicUsize>,
    /// For each proposition, the examples in which it holds somewhere.
    occurrences: OnceLock<Vec<Vec<u32>>>,
}

impl<'a> Examples<'a> {
    /// Merges the labelled traces of `sample`, where a negative copy costs `class_costs[0]` and a
    /// positive one `class_costs[1]`. Also returns the cost that every formula pays, for traces in
    /// both classes.
    ///
    /// The classes alternate, costly examples first, so that the first block of a table rejects
    /// most candidates. The order does not depend on the sample's.
    pub fn of(sample: &'a Sample, class_costs: [i64; 2], instruction_set: InstructionSet) -> (Self, i64) {
        let labelled = sample.iter().enumerate().filter(|(_, (label, _))| *label != Label::Unlabelled);
        let mut keyed: Vec<(u64, usize)> =
            labelled.map(|(index, (_, trace))| (trace.fingerprint(), index)).collect();
        keyed.sort_unstable();

        let mut classes: [Vec<Example<'a>>; 2] = Default::default();
        let mut unavoidable = 0;
        let mut copies: Vec<usize> = Vec::new();
        for run in keyed.chunk_by(|a, b| a.0 == b.0) {
            copies.extend(run.iter().map(|&(_, index)| index));
            // Runs once, unless different traces share a fingerprint.
            while let Some(&first) = copies.first() {
                let trace = &sample.traces()[first];
                let (mut totals, mut origins) = ([0; 2], [usize::MAX; 2]);
                for copy in copies.extract_if(.., |copy| *copy == first || sample.traces()[*copy] == *trace) {
                    let class = usize::from(sample.labels()[copy] == Label::Positive);
                    totals[class] += class_costs[class];
                    origins[class] = origins[class].min(copy);
                }
                unavoidable += totals[0].min(totals[1]);
                let (positive, cost) = (totals[1] > totals[0], (totals[1] - totals[0]).abs());
                if cost > 0 {
                    let class = usize::from(positive);
                    classes[class].push(Example { trace, positive, cost, origin: origins[class] });
                }
            }
        }
        for class in &mut classes {
            class.sort_by_key(|example| Reverse(example.cost));
        }
        let turns = 0..classes[0].len().max(classes[1].len());
        let items = turns.flat_map(|turn| [classes[1].get(turn), classes[0].get(turn)]).flatten().copied();
        (Self::new(items.collect(), sample.propositions().len(), instruction_set), unavoidable)
    }

    /// Packs `items` in their order.
    pub fn new(items: Vec<Example<'a>>, propositions: usize, instruction_set: InstructionSet) -> Self {
        debug_assert!(items.iter().all(|example| example.cost >= 0 && !example.trace.is_empty()));
        let layout = Layout::new(items.iter().map(|example| example.trace), instruction_set);
        let costs = Costs::new(&layout, |index| (items[index].positive, items[index].cost));
        let room = Arc::new(AtomicUsize::new(LEAF_BLOCKS[usize::from(propositions > FEW_PROPOSITIONS)]));
        Self {
            items,
            layout,
            costs,
            propositions,
            leaves: vec![OnceLock::new(); propositions],
            room,
            occurrences: OnceLock::new(),
        }
    }

    /// The examples in which `proposition` holds somewhere, with their indices.
    pub fn containing(&self, proposition: usize) -> impl ExactSizeIterator<Item = (usize, &Example<'a>)> {
        let occurrences = self.occurrences.get_or_init(|| {
            let mut occurrences = vec![Vec::new(); self.propositions];
            for (index, example) in self.items.iter().enumerate() {
                example
                    .trace
                    .columns()
                    .for_each(|(proposition, _)| occurrences[proposition].push(index as u32));
            }
            occurrences
        });
        occurrences[proposition].iter().map(|&index| (index as usize, &self.items[index as usize]))
    }

    /// Packs `items` over the same propositions.
    pub fn with_items<'b>(&self, items: impl IntoIterator<Item = Example<'b>>) -> Examples<'b> {
        Examples::new(items.into_iter().collect(), self.propositions, self.layout.instruction_set())
    }

    /// The table of `term`.
    pub fn table(&self, term: &[Symbol]) -> Vec<Block> {
        self.layout.evaluate(term, |proposition, table| self.load(proposition, table))
    }

    /// The work of computing the table of `term`, in block operations.
    pub fn work_of(&self, term: &[Symbol]) -> u64 {
        (300 + term.len() * (30 + 6 * self.layout.blocks())) as u64
    }

    /// Writes the table of `proposition`.
    pub fn load(&self, proposition: usize, table: &mut [Block]) {
        if let Some(kept) = self.leaves[proposition].get() {
            return table.copy_from_slice(kept);
        } else if self.propositions <= FEW_PROPOSITIONS {
            self.layout.load(proposition, self.items.iter().map(|example| example.trace).enumerate(), table);
        } else {
            let traces = self.containing(proposition).map(|(index, example)| (index, example.trace));
            let is_rare = 4 * traces.len() < table.len();
            self.layout.load(proposition, traces, table);
            if is_rare {
                return;
            }
        }
        if self
            .room
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |room| room.checked_sub(table.len()))
            .is_ok()
        {
            self.leaves[proposition].get_or_init(|| table.to_vec());
        }
    }

    /// The indices of the examples that `term` gets wrong.
    pub fn mistakes(&self, term: &[Symbol]) -> Vec<usize> {
        let all = 0..self.items.len();
        // A trace takes only one path through a decision tree, where tables would compute every node.
        if is_mostly_a_tree(term) {
            let mut reference = Reference::new(term);
            return all
                .filter(|&index| reference.holds(self.items[index].trace) != self.items[index].positive)
                .collect();
        }
        let table = self.table(term);
        all.filter(|&index| self.layout.get(&table, index, 0) != self.items[index].positive).collect()
    }

    /// The verdict vector of `term`, with bits in the layout's order.
    pub fn verdicts(&self, term: &[Symbol]) -> Vec<u64> {
        let mut words = Vec::with_capacity(self.layout.verdict_words());
        self.layout.push_verdicts(&self.table(term), &mut words);
        words
    }

    /// The examples in the order of the bits of a verdict vector.
    pub fn in_verdict_order(&self) -> impl ExactSizeIterator<Item = &Example<'a>> + Clone {
        self.layout.order().iter().map(|&index| &self.items[index])
    }

    /// The total cost of the examples at `indices`.
    pub fn cost_of(&self, indices: &[usize]) -> i64 {
        indices.iter().map(|&index| self.items[index].cost).sum()
    }

    /// The total cost of the negative examples, and of the positive ones.
    pub fn class_costs(&self) -> [i64; 2] {
        [false, true]
            .map(|class| self.items.iter().filter(|item| item.positive == class).map(|item| item.cost).sum())
    }
}
