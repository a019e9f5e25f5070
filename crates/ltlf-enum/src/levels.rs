//! The VFB algorithm: formulas by size, one for each characteristic table.

use std::ops::Range;

use hashbrown::HashTable;
use ltlf_core::examples::Examples;
use ltlf_core::kernel::{Block, Layout};
use ltlf_core::term::{Symbol, Term};
use ltlf_core::{Operator, OperatorSet, Trace};

/// Blocks computed between two looks at the clock.
const BLOCKS_PER_POLL: usize = 1 << 15;
/// What storing a formula costs beside its blocks, in block operations: hashing, mostly.
const WORK_PER_FORMULA: u64 = 50;
/// What storing a block costs, in block operations: first use of its memory, mostly.
const WORK_PER_BLOCK: u64 = 25;

/// How a formula is made from smaller ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recipe {
    /// A proposition, by index.
    Proposition(u32),
    /// An operator on the formulas with these ids, of which it ignores those past its arity.
    Apply(Operator, [u32; 2]),
}

/// Why a level is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    /// It does not fit in memory.
    Memory,
    /// The halt came first.
    Halted,
}

/// One operator on all pairs from two ranges of ids.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub(crate) operator: Operator,
    pub(crate) lefts: Range<u32>,
    rights: Range<u32>,
}

impl Product {
    /// The right operands to pair with `left`. A commutative operator needs each pair only once.
    pub(crate) fn rights(&self, left: u32) -> Range<u32> {
        if self.operator.is_commutative() && self.lefts == self.rights {
            left..self.rights.end
        } else {
            self.rights.clone()
        }
    }

    pub(crate) fn len(&self) -> u64 {
        let Some(last) = self.lefts.clone().next_back() else { return 0 };
        // The rows are equally long, or each one shorter by one.
        (self.rights(self.lefts.start).len() + self.rights(last).len()) as u64 * self.lefts.len() as u64 / 2
    }
}

/// All the formulas up to some size, less those whose table a formula before them has.
#[derive(Debug)]
pub struct Levels {
    layout: Layout,
    operators: OperatorSet,
    recipes: Vec<Recipe>,
    tables: Vec<Block>,
    /// Ids with the high half of their table's hash.
    seen: HashTable<(u32, u32)>,
    /// The formulas of size `s` have the ids from `ends[s - 1]` to `ends[s]`.
    ends: Vec<u32>,
    /// The ids below this are constants that no binary operator needs.
    first_operand: u32,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Levels {
    /// The formulas of size 1 over `propositions`, given the trace at each index of `layout`.
    pub fn new<'a>(
        layout: Layout,
        traces: impl Fn(usize) -> &'a Trace,
        propositions: impl IntoIterator<Item = usize>,
        operators: OperatorSet,
    ) -> Self {
        let unused = vec![Block::default(); layout.blocks()];
        let mut table = unused.clone();
        let (recipes, tables, seen) = (Vec::new(), Vec::new(), HashTable::new());
        let mut levels = Self { layout, operators, recipes, tables, seen, ends: vec![0], first_operand: 0 };
        for constant in operators.of_arity(0) {
            levels.layout.apply(constant, &unused, &unused, &mut table);
            levels.offer(Recipe::Apply(constant, [0, 0]), &table);
        }
        // With these, `true U a`, `a -> false` and the like all have a shorter spelling.
        if [Operator::Not, Operator::Eventually, Operator::Always]
            .iter()
            .all(|&unary| operators.contains(unary))
        {
            levels.first_operand = levels.len() as u32;
        }
        for proposition in propositions {
            levels.layout.load(proposition, &traces, &mut table);
            levels.offer(Recipe::Proposition(proposition as u32), &table);
        }
        levels.ends.push(levels.len() as u32);
        levels
    }

    /// The formulas of size 1 on `examples`.
    pub fn of(examples: &Examples, operators: OperatorSet) -> Self {
        Self::new(
            examples.layout.clone(),
            |index| examples.items[index].trace,
            0..examples.propositions,
            operators,
        )
    }

    fn offer(&mut self, recipe: Recipe, table: &[Block]) {
        let hash = (Layout::hash(table) >> 32) as u32;
        if self.seen.find(spread(hash), |&(id, other)| other == hash && self.table(id) == table).is_none() {
            self.seen
                .insert_unique(spread(hash), (self.recipes.len() as u32, hash), |&(_, hash)| spread(hash));
            self.recipes.push(recipe);
            self.tables.extend_from_slice(table);
        }
    }

    /// The ways to make a formula of `size`, the plainer operators first, from the levels stored.
    pub(crate) fn products(&self, size: usize) -> Vec<Product> {
        let mut products = Vec::new();
        for operator in self.operators.of_arity(1) {
            products.push(Product { operator, lefts: self.level(size - 1), rights: 0..1 });
        }
        for operator in self.operators.of_arity(2) {
            let splits = (1..size - 1).map(|left| (left, size - 1 - left));
            for (left, right) in splits.filter(|(left, right)| left <= right || !operator.is_commutative()) {
                products.push(Product { operator, lefts: self.operands(left), rights: self.operands(right) });
            }
        }
        products.retain(|product| !product.lefts.is_empty() && !product.rights.is_empty());
        products
    }

    /// The number of formulas that the level of `size` is chosen from, up to two past the last.
    pub fn candidates(&self, size: usize) -> u64 {
        let unstored = if size > self.largest() + 1 { self.next_candidates() } else { 0 };
        self.products(size).iter().map(Product::len).sum::<u64>()
            + unstored * self.operators.of_arity(1).count() as u64
    }

    /// The number of formulas that the next level is chosen from.
    pub fn next_candidates(&self) -> u64 {
        self.candidates(self.largest() + 1)
    }

    /// The work that the next level takes.
    pub fn next_work(&self) -> u64 {
        self.next_candidates().saturating_mul(WORK_PER_FORMULA + WORK_PER_BLOCK * self.layout.blocks() as u64)
    }

    /// The bytes that a formula takes.
    pub fn bytes_per_formula(&self) -> usize {
        self.layout.blocks() * size_of::<Block>() + size_of::<Recipe>() + 3 * size_of::<(u32, u32)>()
    }

    /// Adds the next level, whole or not at all, within `memory` bytes for all levels.
    ///
    /// # Errors
    ///
    /// If memory runs out, or `stop` says to give up.
    pub fn grow(&mut self, memory: usize, stop: &dyn Fn() -> bool) -> Result<(), Shortfall> {
        let before = self.len();
        let result = self.fill_level(memory, stop);
        match result {
            Ok(()) => self.ends.push(self.len() as u32),
            Err(_) => {
                self.seen.retain(|&mut (id, _)| (id as usize) < before);
                self.recipes.truncate(before);
                self.tables.truncate(before * self.layout.blocks());
                self.tables.shrink_to_fit();
            }
        }
        result
    }

    fn fill_level(&mut self, memory: usize, stop: &dyn Fn() -> bool) -> Result<(), Shortfall> {
        /// So many more candidates than there is room for are not worth trying.
        const HOPELESS: u64 = 4;
        let blocks = self.layout.blocks();
        let most = (memory / self.bytes_per_formula()).min(u32::MAX as usize);
        // Making room copies the tables, so for a moment they count twice.
        let room = most.saturating_sub(2 * self.len());
        let candidates = self.next_candidates();
        if candidates > HOPELESS * room as u64 {
            return Err(Shortfall::Memory);
        }
        let room = room.min(candidates as usize);
        self.tables.try_reserve_exact((room + 1) * blocks).map_err(|_| Shortfall::Memory)?;
        self.seen.try_reserve(room, |&(_, hash)| spread(hash)).map_err(|_| Shortfall::Memory)?;

        let (limit, mut unpolled) = (self.len() + room, 0);
        let mut table = vec![Block::default(); blocks];
        for product in self.products(self.largest() + 1) {
            for left in product.lefts.clone() {
                for right in product.rights(left) {
                    self.layout.apply(product.operator, self.table(left), self.table(right), &mut table);
                    self.offer(Recipe::Apply(product.operator, [left, right]), &table);
                    if self.len() > limit {
                        return Err(Shortfall::Memory);
                    }
                    unpolled += blocks;
                    if unpolled >= BLOCKS_PER_POLL {
                        unpolled = 0;
                        if stop() {
                            return Err(Shortfall::Halted);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether every formula of any size has the table of one that is here.
    pub fn is_saturated(&self) -> bool {
        let largest_used = self.ends.partition_point(|&end| (end as usize) < self.len());
        self.largest() > 2 * largest_used
    }

    /// The layout of the tables.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The operators in use.
    pub fn operators(&self) -> OperatorSet {
        self.operators
    }

    /// The number of formulas.
    pub fn len(&self) -> usize {
        self.recipes.len()
    }

    /// Whether there is no formula: no proposition and no constant.
    pub fn is_empty(&self) -> bool {
        self.recipes.is_empty()
    }

    /// The size of the last level.
    pub fn largest(&self) -> usize {
        self.ends.len() - 1
    }

    /// The ids of the formulas of `size`: none past the last level.
    pub fn level(&self, size: usize) -> Range<u32> {
        if (1..self.ends.len()).contains(&size) { self.ends[size - 1]..self.ends[size] } else { 0..0 }
    }

    /// The formulas of `size` that are worth an operand of a binary operator.
    pub fn operands(&self, size: usize) -> Range<u32> {
        if size == 1 { self.first_operand..self.ends[1] } else { self.level(size) }
    }

    /// The size of a formula.
    pub fn size(&self, id: u32) -> usize {
        self.ends.partition_point(|&end| end <= id)
    }

    /// How a formula is made.
    pub fn recipe(&self, id: u32) -> Recipe {
        self.recipes[id as usize]
    }

    /// All the tables, in order of id.
    pub fn tables(&self) -> &[Block] {
        &self.tables
    }

    /// The tables of some consecutive formulas.
    pub fn tables_of(&self, ids: Range<u32>) -> &[Block] {
        &self.tables[ids.start as usize * self.layout.blocks()..ids.end as usize * self.layout.blocks()]
    }

    /// The table of a formula.
    pub fn table(&self, id: u32) -> &[Block] {
        self.tables_of(id..id + 1)
    }

    /// Appends the symbols of what `recipe` makes. The depth is at most the number of levels.
    pub fn push_recipe(&self, recipe: Recipe, term: &mut Term) {
        match recipe {
            Recipe::Proposition(index) => term.push(Symbol::Proposition(index)),
            Recipe::Apply(operator, operands) => {
                for &operand in &operands[..operator.arity()] {
                    self.push_recipe(self.recipe(operand), term);
                }
                term.push(operator.into());
            }
        }
    }

    /// The symbols of a formula.
    pub fn term(&self, id: u32) -> Term {
        let mut term = Term::new();
        self.push_recipe(self.recipe(id), &mut term);
        term
    }
}
