//! The verdicts of many rules on one sample, by the table kernels.

use std::borrow::Cow;
use std::cell::OnceCell;

use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, Label, Node, Operator, PackedSample, Sample, Table};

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
    packed: PackedSample<'a>,
    /// The table of each proposition, once it has been needed.
    tables: Vec<OnceCell<Table>>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(sample: &'a Sample) -> Self {
        let class = |label: Label| -> Row {
            let word = |labels: &[Label]| {
                labels.iter().rfold(0, |word, &other| word << 1 | u64::from(log::class(other) == label))
            };
            sample.labels().chunks(64).map(word).collect()
        };
        Self {
            sample,
            positives: class(Label::Positive),
            negatives: class(Label::Negative),
            packed: PackedSample::new(sample),
            tables: vec![OnceCell::new(); sample.propositions().len()],
        }
    }

    fn proposition(&self, index: usize) -> Cow<'_, Table> {
        Cow::Borrowed(self.tables[index].get_or_init(|| {
            let formula = Formula::proposition(&self.sample.propositions()[index]);
            self.packed.table(&formula).expect("the name is the sample's")
        }))
    }

    /// A proposition that the sample lacks holds nowhere.
    fn named(&self, name: &str) -> Cow<'_, Table> {
        let index: Option<usize> = self.sample.proposition_index(name);
        index.map_or_else(|| self.apply(Operator::False, &[]), |index| self.proposition(index))
    }

    fn apply(&self, operator: Operator, operands: &[&Table]) -> Cow<'_, Table> {
        Cow::Owned(self.packed.apply(operator, operands).expect("an operator has its operands"))
    }

    fn filler(&self, filler: &Filler) -> Cow<'_, Table> {
        let choices = filler.propositions().iter().map(|&index| self.proposition(index));
        let any =
            choices.reduce(|a, b| self.apply(Operator::Or, &[&a, &b])).expect("a filler has a proposition");
        if matches!(filler, Filler::Negated(_)) { self.apply(Operator::Not, &[&any]) } else { any }
    }

    /// The traces that keep `candidate`. This is the miner's inner loop, so it builds no formula.
    pub(crate) fn keeping(&self, candidate: &Candidate<'_>) -> Row {
        let template = &candidate.shape.template;
        let fillers: Vec<Cow<'_, Table>> =
            candidate.fillers.iter().map(|filler| self.filler(filler)).collect();
        let mut stack: Vec<Cow<'_, Table>> = Vec::new();
        for &symbol in term::of_template(template) {
            let first: usize = stack.len() - symbol.arity();
            let table: Cow<'_, Table> = match (symbol, &stack[first..]) {
                (Symbol::Proposition(leaf), _) => match fillers.get(leaf as usize) {
                    Some(filler) => Cow::Borrowed(filler),
                    None => self.named(&template.propositions()[leaf as usize - fillers.len()]),
                },
                (Symbol::Operator(operator), [a, b]) => self.apply(operator, &[a, b]),
                (Symbol::Operator(operator), [a]) => self.apply(operator, &[a]),
                (Symbol::Operator(operator), _) => self.apply(operator, &[]),
            };
            stack.truncate(first);
            stack.push(table);
        }
        stack[0].packed_verdicts()
    }

    /// The traces on which `formula` holds.
    pub(crate) fn satisfying(&self, formula: &Formula) -> Row {
        let table = formula.fold(|node: Node<Cow<'_, Table>>| match node {
            Node::Unary(operator, a) => self.apply(operator, &[&a]),
            Node::Binary(operator, a, b) => self.apply(operator, &[&a, &b]),
            Node::Proposition(name) => self.named(name),
            Node::Constant(true) => self.apply(Operator::True, &[]),
            _ => self.apply(Operator::False, &[]),
        });
        table.packed_verdicts()
    }
}
