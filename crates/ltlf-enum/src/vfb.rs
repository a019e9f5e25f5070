//! The VFB algorithm (Valizadeh, Fijalkow and Berger): formulas by size, one for each characteristic table.

use hashbrown::HashTable;
use ltlf_core::unstable::{Block, Examples, Layout, Symbol, TableId, TableIds, Term, hash_words};
use ltlf_core::{Operator, OperatorSet};

use crate::product::Product;

/// Blocks of tables computed at a time.
const BLOCKS_PER_TILE: usize = 192;
/// Blocks computed between two looks at the clock.
const BLOCKS_PER_POLL: usize = 1 << 15;
/// What storing a formula costs beside its blocks, in block operations: hashing, mostly.
const WORK_PER_FORMULA: u64 = 50;
/// What storing a block costs, in block operations: first use of its memory, mostly.
const WORK_PER_BLOCK: u64 = 25;

/// The bytes that the formulas of size 1 may take whatever the memory limit.
const LEAST_MEMORY: usize = 1 << 20;

/// How a formula is made from smaller ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recipe {
    /// A proposition, by index.
    Proposition(u32),
    /// An operator on the formulas with these ids, of which it ignores those past its arity.
    Apply(Operator, [TableId; 2]),
}

/// Why a level is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    /// It does not fit in memory.
    Memory,
    /// The halt came first.
    Halted,
}

/// All the formulas up to some size, less those whose table a formula before them has.
#[derive(Debug)]
pub struct Levels {
    layout: Layout,
    operators: OperatorSet,
    recipes: Vec<Recipe>,
    tables: Vec<Block>,
    /// Ids with the high half of their table's hash.
    seen: HashTable<(TableId, u32)>,
    /// The formulas of size `s` have the ids from `ends[s - 1]` to `ends[s]`.
    ends: Vec<TableId>,
    /// The ids below this are constants that no binary operator needs.
    first_operand: TableId,
}

fn spread(hash: u32) -> u64 {
    hash_words([u64::from(hash)])
}

impl Levels {
    /// No formula yet, not even those of size 1.
    pub fn new(layout: Layout, operators: OperatorSet) -> Self {
        let (recipes, tables, seen) = (Vec::new(), Vec::new(), HashTable::new());
        let operators = operators.for_traces(layout.is_infinite());
        Self {
            layout,
            operators,
            recipes,
            tables,
            seen,
            ends: vec![TableId::FIRST],
            first_operand: TableId::FIRST,
        }
    }

    /// The formulas of size 1 on `examples`, over `propositions` that are few enough to need no limit.
    pub fn of(examples: &Examples, propositions: &[usize], operators: OperatorSet) -> Self {
        let mut levels = Self::new(examples.layout.clone(), operators);
        let load = |proposition, table: &mut [Block]| examples.load(proposition, table);
        let added = levels.add_leaves(propositions.iter().copied(), load, usize::MAX, &|| false);
        debug_assert_eq!(added, Ok(()));
        levels
    }

    /// Adds the formulas of size 1, as [`Levels::grow`] adds the others, given a way to write the
    /// table of a proposition.
    ///
    /// # Errors
    ///
    /// If memory runs out, or `stop` says to give up.
    pub fn add_leaves(
        &mut self,
        propositions: impl IntoIterator<Item = usize>,
        load: impl Fn(usize, &mut [Block]),
        memory: usize,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Shortfall> {
        debug_assert_eq!(self.largest(), 0);
        let unused = vec![Block::default(); self.layout.blocks()];
        let mut table = unused.clone();
        for constant in self.operators.of_arity(0) {
            self.layout.apply(constant, &unused, &unused, &mut table);
            self.offer(Recipe::Apply(constant, [TableId::FIRST; 2]), &table);
        }
        // With these, `true U a`, `a -> false` and the like all have a shorter spelling.
        if [Operator::Not, Operator::Eventually, Operator::Always]
            .iter()
            .all(|&unary| self.operators.contains(unary))
        {
            self.first_operand = TableId::at(self.len());
        }
        let (most, per_poll) =
            (memory.max(LEAST_MEMORY) / self.bytes_per_formula(), BLOCKS_PER_POLL.div_ceil(table.len()));
        let result = propositions.into_iter().zip(1_usize..).try_for_each(|(proposition, count)| {
            if self.len() >= most {
                return Err(Shortfall::Memory);
            } else if count.is_multiple_of(per_poll) && stop() {
                return Err(Shortfall::Halted);
            }
            load(proposition, &mut table);
            self.offer(Recipe::Proposition(proposition as u32), &table);
            Ok(())
        });
        self.end_level(result)
    }

    fn offer(&mut self, recipe: Recipe, table: &[Block]) {
        let hash = (Layout::hash(table) >> 32) as u32;
        if self.seen.find(spread(hash), |&(id, other)| other == hash && self.table(id) == table).is_none() {
            self.seen.insert_unique(spread(hash), (TableId::at(self.recipes.len()), hash), |&(_, hash)| {
                spread(hash)
            });
            self.recipes.push(recipe);
            self.tables.extend_from_slice(table);
        }
    }

    /// The ways to make a formula of `size`, the plainer operators first, from the levels stored.
    pub(crate) fn products(&self, size: usize) -> Vec<Product> {
        let mut products = Vec::new();
        for operator in self.operators.of_arity(1) {
            products.push(Product { operator, lefts: self.level(size - 1), rights: TableId::FIRST.alone() });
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
        debug_assert!(size <= self.largest() + 2);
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

    /// The bytes that a stored formula takes.
    pub fn bytes_per_formula(&self) -> usize {
        self.layout.blocks() * size_of::<Block>() + size_of::<Recipe>() + 3 * size_of::<(u32, u32)>()
    }

    /// Adds the next level, whole or not at all, within `memory` bytes for all levels.
    ///
    /// # Errors
    ///
    /// If memory runs out, or `stop` says to give up.
    pub fn grow(&mut self, memory: usize, stop: &dyn Fn() -> bool) -> Result<(), Shortfall> {
        debug_assert!(self.largest() > 0, "the leaves come first");
        let result = self.fill_level(memory, stop);
        self.end_level(result)
    }

    /// Keeps the formulas offered since the last level as a new one, or on an error drops them.
    fn end_level(&mut self, result: Result<(), Shortfall>) -> Result<(), Shortfall> {
        let before = self.ends[self.largest()].index();
        match result {
            Ok(()) => self.ends.push(TableId::at(self.len())),
            Err(_) => {
                self.seen.retain(|&mut (id, _)| id.index() < before);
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
        let mut tables = Vec::new();
        let (products, most) = (self.products(self.largest() + 1), self.tile_len());
        for tile in products.iter().flat_map(|product| product.tiles(most)) {
            self.apply(&tile, &mut tables);
            for (place, table) in (0..).zip(tables.chunks_exact(blocks)) {
                self.offer(Recipe::Apply(tile.operator, tile.pair(place)), table);
                if self.len() > limit {
                    return Err(Shortfall::Memory);
                }
            }
            unpolled += tables.len();
            if unpolled >= BLOCKS_PER_POLL {
                unpolled = 0;
                if stop() {
                    return Err(Shortfall::Halted);
                }
            }
        }
        Ok(())
    }

    /// The pairs in a tile whose tables stay in the first-level cache.
    pub(crate) fn tile_len(&self) -> usize {
        (BLOCKS_PER_TILE / self.layout.blocks()).max(1)
    }

    /// Writes the tables of the pairs of `tile`.
    pub(crate) fn apply(&self, tile: &Product, tables: &mut Vec<Block>) {
        tables.resize(tile.len() as usize * self.layout.blocks(), Block::default());
        let (lefts, rights) = (self.tables_of(tile.lefts.clone()), self.tables_of(tile.rights.clone()));
        self.layout.apply_to_pairs(tile.operator, lefts, rights, tables);
    }

    /// Whether every formula of any size has the table of one that is here.
    pub fn is_saturated(&self) -> bool {
        let largest_used = self.ends.partition_point(|&end| end.index() < self.len());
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

    /// The ids of all the formulas, smallest first.
    pub fn ids(&self) -> TableIds {
        TableId::FIRST.up_to(TableId::at(self.len()))
    }

    /// The ids of the formulas of `size`: none past the last level.
    pub fn level(&self, size: usize) -> TableIds {
        if (1..self.ends.len()).contains(&size) {
            self.ends[size - 1].up_to(self.ends[size])
        } else {
            TableIds::default()
        }
    }

    /// The formulas of `size` that are worth an operand of a binary operator.
    pub fn operands(&self, size: usize) -> TableIds {
        if size == 1 && self.largest() > 0 {
            self.first_operand.up_to(self.ends[1])
        } else {
            self.level(size)
        }
    }

    /// The size of a formula.
    pub fn size(&self, id: TableId) -> usize {
        self.ends.partition_point(|&end| end <= id)
    }

    /// How a formula is made.
    pub fn recipe(&self, id: TableId) -> Recipe {
        self.recipes[id.index()]
    }

    /// All the tables, in order of id.
    pub fn tables(&self) -> &[Block] {
        &self.tables
    }

    /// The tables of some consecutive formulas.
    pub fn tables_of(&self, ids: TableIds) -> &[Block] {
        &self.tables[ids.start().index() * self.layout.blocks()..ids.end().index() * self.layout.blocks()]
    }

    /// The table of a formula.
    pub fn table(&self, id: TableId) -> &[Block] {
        self.tables_of(id.alone())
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
    pub fn term(&self, id: TableId) -> Term {
        let mut term = Term::new();
        self.push_recipe(self.recipe(id), &mut term);
        term
    }
}
