//! Trying every filling of a shape, and every offset of a proposition, on one residual.

use fxhash::FxHashMap;
use ltlf_core::unstable::{Block, Examples, Symbol, Term, term};
use ltlf_core::{Operator, OperatorSet};

use super::shortlist::Shortlist;
use crate::description::Description;
use crate::shape::{Shape, as_hole};

/// The last step that a rule at a fixed offset may test.
const LARGEST_OFFSET: usize = 512;

/// Evaluates rules, and offers them to a shortlist.
pub(super) struct Scan<'a> {
    pub(super) examples: &'a Examples<'a>,
    pub(super) description: &'a Description,
    pub(super) shortlist: Shortlist<'a>,
    /// The work done, and the work at which to give up.
    pub(super) work: u64,
    pub(super) limit: u64,
    stop: &'a dyn Fn() -> bool,
    /// The tables of the propositions met so far and of the nodes of the shape in hand, in one arena.
    tables: Vec<Vec<Block>>,
    leaves: FxHashMap<usize, usize>,
    node_tables: Vec<usize>,
}

/// A shape, ready to be filled.
struct Program<'p> {
    shape: &'p Shape,
    weight: u32,
    starts: Vec<usize>,
    /// For no hole and then for each, the nodes that depend on it and on no later one.
    stages: Vec<Vec<usize>>,
    /// The table of each node.
    tables: Vec<usize>,
    filling: Vec<usize>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(
        examples: &'a Examples<'a>,
        description: &'a Description,
        shortlist: Shortlist<'a>,
        stop: &'a dyn Fn() -> bool,
    ) -> Self {
        let (tables, leaves, node_tables) = Default::default();
        Self { examples, description, shortlist, work: 0, limit: 0, stop, tables, leaves, node_tables }
    }

    pub(super) fn is_over(&self) -> bool {
        self.work >= self.limit || (self.stop)()
    }

    fn new_table(&mut self) -> usize {
        self.tables.push(vec![Block::default(); self.examples.layout.blocks()]);
        self.tables.len() - 1
    }

    fn leaf(&mut self, proposition: usize) -> usize {
        if let Some(&table) = self.leaves.get(&proposition) {
            return table;
        }
        let table = self.new_table();
        self.examples.load(proposition, &mut self.tables[table]);
        self.work += 500 + 10 * self.examples.containing(proposition).len() as u64;
        self.leaves.insert(proposition, table);
        table
    }

    fn apply(&mut self, operator: Operator, [left, right]: [usize; 2], out: usize) {
        let mut table = std::mem::take(&mut self.tables[out]);
        self.examples.layout.apply(operator, &self.tables[left], &self.tables[right], &mut table);
        self.work += 12 + 2 * table.len() as u64;
        self.tables[out] = table;
    }

    /// Tries `shape` with each of `firsts` in its first hole, and each of `others` in each other one.
    pub(super) fn shape(&mut self, shape: &Shape, firsts: &[usize], others: &[usize]) {
        while self.node_tables.len() <= shape.term.len() {
            let table = self.new_table();
            self.node_tables.push(table);
        }
        let starts = term::starts(&shape.term);
        let mut stages: Vec<Vec<usize>> = vec![Vec::new(); shape.holes + 1];
        for (node, &start) in starts.iter().enumerate() {
            let last_hole = shape.term[start..=node].iter().filter_map(|&symbol| as_hole(symbol)).max();
            stages[last_hole.map_or(0, |hole| hole + 1)].push(node);
        }
        let (tables, filling) = (self.node_tables[..shape.term.len()].to_vec(), vec![0; shape.holes]);
        let mut program = Program {
            shape,
            weight: self.description.rule_bits(&shape.term),
            starts,
            stages,
            tables,
            filling,
        };
        self.work += 1000 + 50 * shape.term.len() as u64;
        self.fill(&mut program, 0, [firsts, others]);
    }

    /// Computes the nodes that the first `filled` holes settle, and goes on to the next hole.
    fn fill(&mut self, program: &mut Program, filled: usize, choices: [&[usize]; 2]) {
        let shape = program.shape;
        for &node in &program.stages[filled] {
            match shape.term[node] {
                Symbol::Proposition(index) => {
                    let proposition =
                        as_hole(shape.term[node]).map_or(index as usize, |hole| program.filling[hole]);
                    program.tables[node] = self.leaf(proposition);
                }
                Symbol::Operator(operator) => {
                    let operands = match operator.arity() {
                        0 => [self.node_tables[shape.term.len()]; 2],
                        1 => [program.tables[node - 1]; 2],
                        _ => <[usize; 2]>::from(term::operands(&program.starts, node))
                            .map(|operand| program.tables[operand]),
                    };
                    self.apply(operator, operands, program.tables[node]);
                }
            }
        }
        if filled == shape.holes {
            let root = &self.tables[program.tables[shape.term.len() - 1]];
            self.work += self.shortlist.offer(root, program.weight, || shape.fill(&program.filling)).1;
            return;
        }
        let is_mirrored = shape.is_symmetric && filled > 0 && filled + 1 == shape.holes;
        for &proposition in choices[usize::from(filled > 0)] {
            if self.work >= self.limit || (filled + 1 < shape.holes && (self.stop)()) {
                return;
            } else if !(program.filling[..filled].contains(&proposition)
                || (is_mirrored && proposition < program.filling[filled - 1]))
            {
                program.filling[filled] = proposition;
                self.fill(program, filled + 1, choices);
            }
        }
    }

    /// Tries `X[!] ... X[!] p` and `X[!] ... X[!] !p` at every step, for each of `propositions`.
    pub(super) fn offsets(&mut self, propositions: &[usize], operators: OperatorSet) {
        let Some(next) =
            [Operator::StrongNext, Operator::WeakNext].into_iter().find(|&next| operators.contains(next))
        else {
            return;
        };
        // Past the length of most traces, an offset says little but how long the trace is.
        let by_length = self.examples.layout.order();
        let steps =
            by_length.get(by_length.len() * 3 / 4).map_or(0, |&index| self.examples.layout.len_of(index));
        let weight = |offset: usize| {
            self.description.rule_bits(&[vec![Symbol::Proposition(0)], vec![next.into(); offset]].concat())
        };
        let weights: Vec<u32> = (0..steps.min(LARGEST_OFFSET)).map(weight).collect();
        let mut spare = [self.new_table(), self.new_table()];
        for (&proposition, negated) in
            propositions.iter().flat_map(|proposition| [(proposition, false), (proposition, true)])
        {
            if self.is_over() || (negated && !operators.contains(Operator::Not)) {
                continue;
            }
            let (mut table, mut term): (usize, Term) =
                (self.leaf(proposition), vec![Symbol::Proposition(proposition as u32)]);
            let negation = negated.then_some((Operator::Not, &weights[0]));
            for (operator, &weight) in
                negation.into_iter().chain(weights.iter().skip(1).map(|weight| (next, weight)))
            {
                spare.reverse();
                self.apply(operator, [table; 2], spare[0]);
                table = spare[0];
                term.push(operator.into());
                self.work += self.shortlist.offer(&self.tables[table], weight, || term.clone()).1;
            }
        }
    }
}
