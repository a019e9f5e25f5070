//! The formula being annealed, with a table at every node.

use std::ops::Range;

use ltlf_core::Operator;
use ltlf_core::unstable::{Block, Layout, Step, Symbol, TableId, Term};
use ltlf_enum::unstable::{Levels, Recipe};

const NO_PARENT: u32 = u32::MAX;

/// Something to build a new subformula from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    /// A small formula, by its id among the parts.
    Part(TableId),
    /// The subformula at a node that is being replaced, or under it.
    Subtree(usize),
    /// An operator on the pieces before it.
    Operator(Operator),
}

/// A formula in postfix order. Its nodes' tables follow those of the parts in one arena, so that a
/// single id names either.
pub(super) struct Tree<'a> {
    parts: &'a Levels,
    layout: &'a Layout,
    pub(super) term: Term,
    /// The table of each node.
    ids: Vec<TableId>,
    starts: Vec<u32>,
    parents: Vec<u32>,
    pub(super) tables: &'a mut Vec<Block>,
    free: Vec<TableId>,
    scratch: Vec<Block>,
    new_term: Term,
    new_ids: Vec<TableId>,
    /// Block operations done.
    pub(super) work: u64,
}

impl<'a> Tree<'a> {
    /// The tree of the first part, in an arena that holds the `tables` of the parts.
    pub(super) fn new(parts: &'a Levels, tables: &'a mut Vec<Block>) -> Self {
        let layout = parts.layout();
        Self {
            parts,
            layout,
            term: parts.term(TableId::FIRST),
            ids: vec![TableId::FIRST],
            starts: vec![0],
            parents: vec![NO_PARENT],
            work: 0,
            tables,
            free: Vec::new(),
            scratch: vec![Block::default(); layout.blocks()],
            new_term: Vec::new(),
            new_ids: Vec::new(),
        }
    }

    /// Becomes `term`, given a way to write a proposition's table.
    pub(super) fn reset(&mut self, term: &[Symbol], load: impl Fn(usize, &mut [Block])) {
        self.release(0..self.term.len());
        self.term = term.to_vec();
        self.ids.clear();
        self.link();
        for (node, &symbol) in term.iter().enumerate() {
            let known =
                self.parts.level(1).find(|&id| Some(self.parts.recipe(id)) == leaf_recipe(term[node]));
            let id = known.unwrap_or_else(|| self.allocate());
            self.ids.push(id);
            match symbol {
                _ if known.is_some() => {}
                Symbol::Proposition(index) => {
                    let blocks = self.blocks_of(id);
                    load(index as usize, &mut self.tables[blocks]);
                }
                Symbol::Operator(operator) => {
                    self.compute(operator, self.operand_ids(node), id);
                }
            }
        }
    }

    pub(super) fn size(&self) -> usize {
        self.term.len()
    }

    pub(super) fn root(&self) -> usize {
        self.term.len() - 1
    }

    /// The nodes of the subformula at `node`.
    pub(super) fn span(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..node + 1
    }

    /// The first and last operand of a `node` that has any.
    pub(super) fn operands(&self, node: usize) -> [usize; 2] {
        if self.term[node].arity() == 2 {
            [self.starts[node - 1] as usize - 1, node - 1]
        } else {
            [node - 1; 2]
        }
    }

    fn operand_ids(&self, node: usize) -> [TableId; 2] {
        if self.term[node].arity() == 0 {
            [TableId::FIRST; 2]
        } else {
            self.operands(node).map(|operand| self.ids[operand])
        }
    }

    pub(super) fn id(&self, node: usize) -> TableId {
        self.ids[node]
    }

    fn blocks_of(&self, id: TableId) -> Range<usize> {
        id.index() * self.scratch.len()..(id.index() + 1) * self.scratch.len()
    }

    pub(super) fn table(&self, id: TableId) -> &[Block] {
        &self.tables[self.blocks_of(id)]
    }

    /// Writes the steps from the root down to `node`.
    pub(super) fn context(&self, mut node: usize, steps: &mut Vec<Step>) {
        steps.clear();
        while self.parents[node] != NO_PARENT {
            let parent = self.parents[node] as usize;
            let Symbol::Operator(operator) = self.term[parent] else {
                unreachable!("a parent is an operator")
            };
            let [left, right] = self.operands(parent);
            steps.push(Step { operator, hole_is_left: left == node, sibling: self.ids[left + right - node] });
            node = parent;
        }
        steps.reverse();
    }

    /// A table that no node uses.
    pub(super) fn allocate(&mut self) -> TableId {
        self.free.pop().unwrap_or_else(|| {
            self.tables.extend_from_slice(&self.scratch);
            TableId::at(self.tables.len() / self.scratch.len() - 1)
        })
    }

    fn release(&mut self, nodes: Range<usize>) {
        self.free.extend(self.ids[nodes].iter().filter(|id| id.index() >= self.parts.len()));
    }

    /// Writes `operator` on the tables `operands` to the table `out`.
    pub(super) fn compute(&mut self, operator: Operator, operands: [TableId; 2], out: TableId) {
        let [a, b, out] = [operands[0], operands[1], out].map(|id| self.blocks_of(id));
        self.work += 10 + 2 * out.len() as u64;
        let (before, rest) = self.tables.split_at_mut(out.start);
        let (table, after) = rest.split_at_mut(out.len());
        let operand = |blocks: Range<usize>| match blocks.start.checked_sub(out.end) {
            Some(start) => &after[start..][..blocks.len()],
            None => &before[blocks],
        };
        self.layout.apply(operator, operand(a), operand(b), table);
    }

    /// Replaces the subformula at `node` by `pieces`, which are in postfix order and use no node twice.
    pub(super) fn replace(&mut self, node: usize, pieces: &[Piece]) {
        let span = self.span(node);
        self.new_term.clear();
        self.new_ids.clear();
        let mut roots = smallvec::SmallVec::<[TableId; 4]>::new();
        for &piece in pieces {
            match piece {
                Piece::Part(id) => self.push_part(id),
                Piece::Subtree(kept) => {
                    let nodes = self.span(kept);
                    self.new_term.extend(&self.term[nodes.clone()]);
                    self.new_ids.extend(&self.ids[nodes.clone()]);
                    // These tables move with their nodes, and must not be released below.
                    self.ids[nodes].fill(TableId::FIRST);
                }
                Piece::Operator(operator) => {
                    let (id, first) = (self.allocate(), roots.len() - operator.arity());
                    self.compute(operator, [roots[first], roots[roots.len() - 1]], id);
                    roots.truncate(first);
                    self.new_term.push(operator.into());
                    self.new_ids.push(id);
                }
            }
            roots.push(self.new_ids[self.new_ids.len() - 1]);
        }
        debug_assert_eq!(roots.len(), 1, "the pieces make one formula");
        self.release(span.clone());
        self.term.splice(span.clone(), self.new_term.iter().copied());
        self.ids.splice(span.clone(), self.new_ids.iter().copied());
        self.link();

        let mut node = span.start + self.new_term.len() - 1;
        while self.parents[node] != NO_PARENT {
            node = self.parents[node] as usize;
            if self.ids[node].index() < self.parts.len() {
                self.ids[node] = self.allocate();
            }
            let Symbol::Operator(operator) = self.term[node] else { unreachable!("a parent is an operator") };
            self.compute(operator, self.operand_ids(node), self.ids[node]);
        }
    }

    /// The formula that `pieces` stand for.
    pub(super) fn spell(&self, pieces: &[Piece]) -> Term {
        let spell = |piece: &Piece| match *piece {
            Piece::Part(id) => self.parts.term(id),
            Piece::Subtree(node) => self.term[self.span(node)].to_vec(),
            Piece::Operator(operator) => vec![operator.into()],
        };
        pieces.iter().flat_map(spell).collect()
    }

    fn push_part(&mut self, id: TableId) {
        let symbol = match self.parts.recipe(id) {
            Recipe::Proposition(index) => Symbol::Proposition(index),
            Recipe::Apply(operator, operands) => {
                operands[..operator.arity()].iter().for_each(|&operand| self.push_part(operand));
                operator.into()
            }
        };
        self.new_term.push(symbol);
        self.new_ids.push(id);
    }

    /// Works out the starts and parents from the term.
    fn link(&mut self) {
        debug_assert!(self.ids.is_empty() || self.ids.len() == self.term.len());
        self.work += 50 + 6 * self.term.len() as u64;
        self.starts.clear();
        self.parents.clear();
        self.parents.resize(self.term.len(), NO_PARENT);
        for (node, symbol) in self.term.iter().enumerate() {
            let mut start = node;
            for _ in 0..symbol.arity() {
                self.parents[start - 1] = node as u32;
                start = self.starts[start - 1] as usize;
            }
            self.starts.push(start as u32);
        }
    }
}

fn leaf_recipe(symbol: Symbol) -> Option<Recipe> {
    match symbol {
        Symbol::Proposition(index) => Some(Recipe::Proposition(index)),
        Symbol::Operator(operator) => {
            (operator.arity() == 0).then_some(Recipe::Apply(operator, [TableId::FIRST; 2]))
        }
    }
}
