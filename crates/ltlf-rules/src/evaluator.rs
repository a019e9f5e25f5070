//! The verdicts of many rules on one sample, by the table kernels.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

use ltlf_core::unstable::{Block, Layout, Symbol, term};
use ltlf_core::{Formula, InstructionSet, Label, Node, Operator, Sample};

use crate::candidate::{Candidate, Filler};
use crate::log;

/// A set of traces: trace `i` is bit `i % 64` of word `i / 64`, and no bit is set past the last.
pub(crate) type Row = Vec<u64>;

/// The number of traces in both rows.
pub(crate) fn common(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// The traces of `a` that are not in `b`.
pub(crate) fn difference(a: &[u64], b: &[u64]) -> Row {
    a.iter().zip(b).map(|(a, b)| a & !b).collect()
}

pub(crate) fn contains(row: &[u64], trace: usize) -> bool {
    row[trace / 64] >> (trace % 64) & 1 == 1
}

pub(crate) struct Evaluator<'a> {
    pub(crate) sample: &'a Sample,
    pub(crate) positives: Row,
    pub(crate) negatives: Row,
    layout: Layout,
    /// The table of each proposition, once it has been needed.
    tables: Vec<OnceCell<Vec<Block>>>,
    spare: Spare,
    unused: Vec<Block>,
}

/// Tables that are free to be written again. Allocating each anew, between the small rows that are
/// kept, would splinter the heap into gigabytes.
type Spare = RefCell<Vec<Vec<Block>>>;

/// A table that goes back to the spare ones when it is dropped, if it is not borrowed.
struct Table<'a> {
    blocks: Cow<'a, [Block]>,
    spare: &'a Spare,
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        if let Cow::Owned(blocks) = &mut self.blocks {
            self.spare.borrow_mut().push(std::mem::take(blocks));
        }
    }
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(sample: &'a Sample) -> Self {
        let class = |label: Label| -> Row {
            let word = |labels: &[Label]| {
                labels.iter().rfold(0, |word, &other| word << 1 | u64::from(log::class(other) == label))
            };
            sample.labels().chunks(64).map(word).collect()
        };
        let layout = Layout::new(sample.traces(), InstructionSet::best());
        Self {
            sample,
            positives: class(Label::Positive),
            negatives: class(Label::Negative),
            unused: vec![Block::default(); layout.blocks()],
            layout,
            spare: Spare::default(),
            tables: vec![OnceCell::new(); sample.propositions().len()],
        }
    }

    fn proposition(&self, index: usize) -> Table<'_> {
        self.borrowed(self.tables[index].get_or_init(|| {
            let mut blocks: Vec<Block> = self.blank();
            self.layout.load(index, self.sample.traces().iter().enumerate(), &mut blocks);
            blocks
        }))
    }

    fn blank(&self) -> Vec<Block> {
        vec![Block::default(); self.layout.blocks()]
    }

    fn borrowed<'t>(&'t self, blocks: &'t [Block]) -> Table<'t> {
        Table { blocks: Cow::Borrowed(blocks), spare: &self.spare }
    }

    /// A proposition that the sample lacks holds nowhere.
    fn named(&self, name: &str) -> Table<'_> {
        let index: Option<usize> = self.sample.proposition_index(name);
        index.map_or_else(|| self.apply(Operator::False, &[]), |index| self.proposition(index))
    }

    fn apply(&self, operator: Operator, operands: &[&Table<'_>]) -> Table<'_> {
        let mut blocks: Vec<Block> = self.spare.borrow_mut().pop().unwrap_or_else(|| self.blank());
        // The kernel takes two tables whatever the arity, and ignores those that it does not need.
        let [a, b] = [operands.first(), operands.last()]
            .map(|table| table.map_or(&self.unused[..], |table| &table.blocks));
        self.layout.apply(operator, a, b, &mut blocks);
        Table { blocks: Cow::Owned(blocks), spare: &self.spare }
    }

    fn verdicts(&self, table: &Table<'_>) -> Row {
        let mut by_lane: Row = Row::new();
        self.layout.push_verdicts(&table.blocks, &mut by_lane);
        let mut row: Row = vec![0; by_lane.len()];
        for (traces, word) in self.layout.order().chunks(64).zip(by_lane) {
            for (bit, &trace) in traces.iter().enumerate() {
                row[trace / 64] |= (word >> bit & 1) << (trace % 64);
            }
        }
        row
    }

    fn filler(&self, filler: &Filler) -> Table<'_> {
        let choices = filler.propositions().iter().map(|&index| self.proposition(index));
        let any =
            choices.reduce(|a, b| self.apply(Operator::Or, &[&a, &b])).expect("a filler has a proposition");
        if matches!(filler, Filler::Negated(_)) { self.apply(Operator::Not, &[&any]) } else { any }
    }

    /// The traces that keep `candidate`. This is the miner's inner loop, so it builds no formula.
    pub(crate) fn keeping(&self, candidate: &Candidate<'_>) -> Row {
        let template = &candidate.shape.template;
        let fillers: Vec<Table<'_>> = candidate.fillers.iter().map(|filler| self.filler(filler)).collect();
        let mut stack: Vec<Table<'_>> = Vec::new();
        for &symbol in term::of_template(template) {
            let first: usize = stack.len() - symbol.arity();
            let table: Table<'_> = match (symbol, &stack[first..]) {
                (Symbol::Proposition(leaf), _) => match fillers.get(leaf as usize) {
                    Some(filler) => self.borrowed(&filler.blocks),
                    None => self.named(&template.propositions()[leaf as usize - fillers.len()]),
                },
                (Symbol::Operator(operator), [a, b]) => self.apply(operator, &[a, b]),
                (Symbol::Operator(operator), [a]) => self.apply(operator, &[a]),
                (Symbol::Operator(operator), _) => self.apply(operator, &[]),
            };
            stack.truncate(first);
            stack.push(table);
        }
        self.verdicts(&stack[0])
    }

    /// The traces on which `formula` holds.
    pub(crate) fn satisfying(&self, formula: &Formula) -> Row {
        let table = term::fold_frugally(formula, |node: Node<Table<'_>>| match node {
            Node::Unary(operator, a) => self.apply(operator, &[&a]),
            Node::Binary(operator, a, b) => self.apply(operator, &[&a, &b]),
            Node::Proposition(name) => self.named(name),
            Node::Constant(true) => self.apply(Operator::True, &[]),
            _ => self.apply(Operator::False, &[]),
        });
        self.verdicts(&table)
    }
}
