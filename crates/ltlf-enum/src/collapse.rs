//! Collapse: from characteristic tables to verdict vectors, one formula for each.
//!
//! The two largest sizes hold nearly all the formulas, and their tables are never stored: a
//! formula two sizes past the levels is a binary operator on stored operands, or a unary operator
//! on a table that is computed, used and dropped.

use hashbrown::HashTable;
use ltlf_core::Operator;
use ltlf_core::unstable::{Block, Symbol, TableId, Term, hash_words};

use crate::redundancy::is_redundant;
use crate::vfb::{Levels, Product, Recipe, Shortfall};

/// Blocks of tables collapsed at a time; they should stay in the cache.
const BLOCKS_PER_BATCH: usize = 2048;

/// A smallest formula with some verdict vector, in 12 bytes. Its [`Collapse`](crate::Collapse) spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Representative {
    /// A unary operator on top of the rest.
    outer: Option<Operator>,
    /// The operator on the operands, or none for the first operand as it stands.
    inner: Option<Operator>,
    operands: [TableId; 2],
}

impl Representative {
    /// The formula of `levels` that the rest is built on.
    pub(crate) fn first_operand(self) -> TableId {
        self.operands[0]
    }

    /// The formula's symbols. It is at most two sizes past the `levels` that it refers to.
    pub(crate) fn term(self, levels: &Levels) -> Term {
        let mut term = Term::new();
        let recipe = self
            .inner
            .map_or(levels.recipe(self.operands[0]), |operator| Recipe::Apply(operator, self.operands));
        levels.push_recipe(recipe, &mut term);
        term.extend(self.outer.map(Symbol::Operator));
        term
    }
}

/// The smallest formula for each verdict vector, in order of size.
#[derive(Debug, Default)]
pub struct VerdictVectors {
    /// The formulas.
    pub formulas: Vec<Representative>,
    /// Their sizes.
    pub sizes: Vec<u32>,
    /// Their verdict vectors, one after another, with bits in the layout's order.
    pub words: Vec<u64>,
    /// The number of formulas looked at.
    pub candidates: u64,
    /// Why some formulas are missing, if any are.
    pub shortfall: Option<Shortfall>,
}

impl VerdictVectors {
    /// The symbols of one of the formulas, given the `levels` that were collapsed.
    pub fn term(formula: Representative, levels: &Levels) -> Term {
        formula.term(levels)
    }

    /// Collapses the formulas up to size `largest`, or two past the last level if that is less,
    /// into at most `memory` bytes.
    pub fn new(levels: &Levels, largest: usize, memory: usize, stop: &dyn Fn() -> bool) -> Self {
        let width = levels.layout().verdict_words();
        // Beside the vectors themselves: the hash table at its emptiest, and a solver's indices.
        let bytes = size_of::<Representative>() + size_of::<u32>() + width * size_of::<u64>() + 20;
        let most = (memory / bytes).min(u32::MAX as usize);
        let (collapse, seen, batch) = Default::default();
        let mut builder = Builder { collapse, levels, stop, width, most, seen, batch };
        let sizes = 1..=largest.min(levels.largest() + 2);
        builder.collapse.shortfall = sizes.into_iter().try_for_each(|size| builder.add_size(size)).err();
        builder.collapse
    }
}

struct Builder<'a> {
    collapse: VerdictVectors,
    levels: &'a Levels,
    stop: &'a dyn Fn() -> bool,
    width: usize,
    most: usize,
    seen: HashTable<u32>,
    batch: Vec<u64>,
}

fn hash(vector: &[u64]) -> u64 {
    hash_words(vector.iter().copied())
}

impl Builder<'_> {
    fn add_size(&mut self, size: usize) -> Result<(), Shortfall> {
        let levels = self.levels;
        let batch = (BLOCKS_PER_BATCH / levels.layout().blocks()).max(1);
        if size <= levels.largest() {
            for ids in levels.level(size).chunks(batch) {
                levels.layout().push_verdicts(levels.tables_of(ids.clone()), &mut self.batch);
                self.absorb(size, ids.len(), |index| Representative {
                    outer: None,
                    inner: None,
                    operands: [ids.start() + index, TableId::FIRST],
                })?;
            }
            return Ok(());
        }
        if size == levels.largest() + 2 {
            for product in levels.products(size - 1) {
                self.add_under_unary(size, &product, batch)?;
            }
        }
        for product in levels.products(size) {
            if product.operator.arity() == 2 && !product.operator.is_temporal() {
                self.add_boolean(size, &product, batch)?;
                continue;
            }
            for_each_batch(&product, batch, |pairs| {
                // A batch shares its left operand, or has a single right one.
                let ([left, right], [last_left, last_right]) = (pairs[0], pairs[pairs.len() - 1]);
                let (lefts, rights) = (
                    levels.tables_of(left.up_to(last_left + 1)),
                    levels.tables_of(right.up_to(last_right + 1)),
                );
                levels.layout().push_verdicts_of(product.operator, lefts, rights, &mut self.batch);
                self.absorb(size, pairs.len(), |index| Representative {
                    outer: None,
                    inner: Some(product.operator),
                    operands: pairs[index],
                })
            })?;
        }
        Ok(())
    }

    /// A Boolean operator at the root needs only its operands' verdicts, so it needs only the
    /// operands that were kept for theirs.
    fn add_boolean(&mut self, size: usize, product: &Product, batch: usize) -> Result<(), Shortfall> {
        let stored = self.collapse.sizes.partition_point(|&size| size as usize <= self.levels.largest());
        let entry = |collapse: &VerdictVectors, id| {
            collapse.formulas[..stored].partition_point(|formula| formula.operands[0] < id)
        };
        let (width, traces) = (self.width, self.levels.layout().traces());
        let valid = |word: usize| u64::MAX >> (64 * (word + 1)).saturating_sub(traces);
        // The connective's truth table, each entry repeated over a word.
        let [neither, right_only, left_only, both] = match product.operator {
            Operator::And => [0, 0, 0, !0],
            Operator::Or => [0, !0, !0, !0],
            Operator::Implies => [!0, !0, 0, !0],
            Operator::Iff => [!0, 0, 0, !0],
            _ => [0, !0, !0, 0_u64],
        };
        for left in entry(&self.collapse, product.lefts.start())..entry(&self.collapse, product.lefts.end()) {
            let left_id = self.collapse.formulas[left].operands[0];
            let rights = product.rights(left_id);
            let rights = entry(&self.collapse, rights.start())..entry(&self.collapse, rights.end());
            for first in rights.clone().step_by(batch) {
                let (rights, words) = (first..rights.end.min(first + batch), &self.collapse.words);
                for right in rights.clone() {
                    self.batch.extend((0..width).map(|word| {
                        let (a, b) = (words[left * width + word], words[right * width + word]);
                        (a & (b & both | !b & left_only) | !a & (b & right_only | !b & neither)) & valid(word)
                    }));
                }
                let ids: Vec<TableId> =
                    self.collapse.formulas[rights].iter().map(|formula| formula.operands[0]).collect();
                self.absorb(size, ids.len(), |index| Representative {
                    outer: None,
                    inner: Some(product.operator),
                    operands: [left_id, ids[index]],
                })?;
            }
        }
        Ok(())
    }

    fn add_under_unary(&mut self, size: usize, product: &Product, batch: usize) -> Result<(), Shortfall> {
        let (levels, blocks) = (self.levels, self.levels.layout().blocks());
        let (operators, layout) = (levels.operators(), levels.layout());
        // At the root, the two nexts differ only on a trace of one step.
        let nexts_agree = operators.contains(Operator::StrongNext)
            && (0..layout.traces()).all(|trace| layout.len_of(trace) > 1);
        let is_needed = |&outer: &Operator| match outer {
            Operator::WeakNext if nexts_agree => false,
            _ => !is_redundant(outer, product.operator, levels),
        };
        let outers: Vec<Operator> = operators.of_arity(1).filter(is_needed).collect();
        let mut tables = vec![Block::default(); batch.min(product.len() as usize) * blocks];
        for_each_batch(product, batch, |pairs| {
            let tables = &mut tables[..pairs.len() * blocks];
            for (&[left, right], table) in pairs.iter().zip(tables.chunks_exact_mut(blocks)) {
                levels.layout().apply(product.operator, levels.table(left), levels.table(right), table);
            }
            outers.iter().try_for_each(|&outer| {
                levels.layout().push_verdicts_of(
                    outer,
                    tables,
                    levels.table(TableId::FIRST),
                    &mut self.batch,
                );
                self.absorb(size, pairs.len(), |index| Representative {
                    outer: Some(outer),
                    inner: Some(product.operator),
                    operands: pairs[index],
                })
            })
        })
    }

    /// Keeps the new ones of the `count` vectors in the batch, and empties it.
    fn absorb(
        &mut self,
        size: usize,
        count: usize,
        formula: impl Fn(usize) -> Representative,
    ) -> Result<(), Shortfall> {
        let Self { collapse, seen, width, .. } = self;
        let width = *width;
        debug_assert_eq!(self.batch.len(), count * width);
        for index in 0..count {
            let vector = &self.batch[index * width..][..width];
            let stored = |id: &u32| &collapse.words[*id as usize * width..][..width];
            let hashed = hash(vector);
            if seen.find(hashed, |id| stored(id).iter().zip(vector).all(|(a, b)| a == b)).is_some() {
                continue;
            }
            if collapse.formulas.len() >= self.most {
                return Err(Shortfall::Memory);
            }
            if seen.len() == seen.capacity() {
                // Refilling in order of id reads the vectors in sequence; rehashing would not.
                let capacity = (seen.len() * 4).clamp(1024.min(self.most), self.most);
                *seen = HashTable::new();
                seen.try_reserve(capacity, |_| 0).map_err(|_| Shortfall::Memory)?;
                for id in 0..collapse.formulas.len() as u32 {
                    seen.insert_unique(hash(stored(&id)), id, |id| hash(stored(id)));
                    if id % (1 << 16) == 0 && id > 0 && (self.stop)() {
                        return Err(Shortfall::Halted);
                    }
                }
            }
            seen.insert_unique(hashed, collapse.formulas.len() as u32, |id| hash(stored(id)));
            collapse.formulas.push(formula(index));
            collapse.sizes.push(size as u32);
            collapse.words.extend_from_slice(vector);
        }
        collapse.candidates += count as u64;
        self.batch.clear();
        if (self.stop)() { Err(Shortfall::Halted) } else { Ok(()) }
    }
}

/// Calls `visit` on the operand pairs of `product`, at most `batch` at a time.
fn for_each_batch(
    product: &Product,
    batch: usize,
    mut visit: impl FnMut(&[[TableId; 2]]) -> Result<(), Shortfall>,
) -> Result<(), Shortfall> {
    let mut pairs = Vec::new();
    for left in product.lefts.clone() {
        let rights = product.rights(left);
        for right in rights.clone() {
            pairs.push([left, right]);
            let row_ends = right + 1 == rights.end()
                && (product.operator.arity() == 2 || left + 1 == product.lefts.end());
            if row_ends || pairs.len() == batch {
                visit(&pairs)?;
                pairs.clear();
            }
        }
    }
    Ok(())
}
