//! Collapse: from characteristic tables to verdict vectors, one formula for each.
//!
//! The two largest sizes hold nearly all the formulas, and their tables are never stored: a
//! formula two sizes past the levels is a binary operator on stored operands, or a unary operator
//! on a table that is computed, used and dropped.

use ltlf_core::Operator;
use ltlf_core::unstable::{Block, Symbol, TableId, Term};

use crate::distinct::DistinctVectors;
use crate::product::Product;
use crate::redundancy::is_redundant;
use crate::vfb::{Levels, Recipe, Shortfall};
use crate::workers::Workers;

/// The tiles of one job. They share its buffers, and its new vectors are merged together.
const TILES_PER_JOB: usize = 64;
/// The jobs of one wave for each thread. A longer wave has less waiting, and sifts against an older set.
const JOBS_PER_THREAD: usize = 4;
/// What looking at a formula costs beside its blocks, in block operations.
const WORK_PER_FORMULA: u64 = 5;
/// What keeping one costs.
const WORK_PER_VECTOR: u64 = 30;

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
    /// The work done, in block operations.
    pub work: u64,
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
    pub fn new(
        levels: &Levels,
        largest: usize,
        memory: usize,
        workers: &Workers,
        stop: &dyn Fn() -> bool,
    ) -> Self {
        let width = levels.layout().verdict_words();
        // Beside the vectors themselves: the hash table at its emptiest, and a solver's indices.
        let bytes = size_of::<Representative>() + size_of::<u32>() + width * size_of::<u64>() + 20;
        let most = (memory / bytes).min(DistinctVectors::MOST);
        let mut builder = Builder { levels, formulas: Vec::new(), vectors: DistinctVectors::new(width) };
        // Where the formulas of each size end.
        let (mut collapse, mut ends) = (Self::default(), Vec::new());
        let mut add_size = |size: usize| {
            let sources = builder.sources(size);
            let work =
                sources.iter().map(|(_, product)| product.len()).sum::<u64>() * builder.work_per_formula();
            let mut tiles = sources.iter().flat_map(|(source, product)| {
                let most =
                    if let Source::Verdicts | Source::Negated = source { 256 } else { levels.tile_len() };
                product.tiles(most).map(move |tile| (source, tile))
            });
            let threads = workers.threads_for(work);
            let per_wave = TILES_PER_JOB * if threads == 1 { 1 } else { threads * JOBS_PER_THREAD };
            loop {
                let wave: Vec<(&Source, Product)> = tiles.by_ref().take(per_wave).collect();
                if wave.is_empty() {
                    return Ok(());
                }
                let jobs: Vec<&[(&Source, Product)]> = wave.chunks(TILES_PER_JOB).collect();
                for sifted in workers.map_until(&jobs, work, |tiles, _| builder.sift(tiles), |_| false) {
                    let before = builder.formulas.len();
                    let is_whole = builder.merge(&sifted, most);
                    ends.resize(size, before);
                    ends[size - 1] = builder.formulas.len();
                    collapse.candidates += sifted.candidates;
                    collapse.work += sifted.candidates * builder.work_per_formula()
                        + (builder.formulas.len() - before) as u64 * WORK_PER_VECTOR;
                    if !is_whole {
                        return Err(Shortfall::Memory);
                    }
                }
                if stop() {
                    return Err(Shortfall::Halted);
                }
            }
        };
        let shortfall = (1..=largest.min(levels.largest() + 2)).try_for_each(&mut add_size).err();
        // The sizes take the room that the hash set leaves.
        collapse.words = builder.vectors.into_words();
        (1..).zip(ends).for_each(|(size, end)| collapse.sizes.resize(end, size));
        Self { formulas: builder.formulas, shortfall, ..collapse }
    }
}

/// What a product stands for.
enum Source {
    /// Its left operands, as they are stored.
    Stored,
    /// Its formulas.
    Tables,
    /// Its formulas under each of these unary operators.
    Under(Vec<Operator>),
    /// Its formulas, whose operator is Boolean. That needs only the operands' verdicts, and so only the
    /// operands that were kept for theirs: its ids are places among those.
    Verdicts,
    /// The negations of its left operands, which are places among the kept formulas too.
    Negated,
}

/// The formulas of a job whose vectors may be new, with those vectors.
#[derive(Default)]
struct Sifted {
    formulas: Vec<Representative>,
    words: Vec<u64>,
    candidates: u64,
}

struct Builder<'a> {
    levels: &'a Levels,
    formulas: Vec<Representative>,
    vectors: DistinctVectors,
}

impl Builder<'_> {
    fn work_per_formula(&self) -> u64 {
        WORK_PER_FORMULA + 2 * self.levels.layout().blocks() as u64
    }

    /// The formulas of `size`, once the smaller ones are in.
    fn sources(&self, size: usize) -> Vec<(Source, Product)> {
        let (levels, operators) = (self.levels, self.levels.operators());
        if size <= levels.largest() {
            let product = Product {
                operator: Operator::Not,
                lefts: levels.level(size),
                rights: TableId::FIRST.alone(),
            };
            return vec![(Source::Stored, product)];
        }
        // At the root, the two nexts differ only on a trace of one step.
        let nexts_agree = operators.contains(Operator::StrongNext) && levels.layout().shortest() > 1;
        let under_unary = |product: Product| {
            let is_needed = |&outer: &Operator| {
                let is_elsewhere = outer == Operator::Not || (outer == Operator::WeakNext && nexts_agree);
                !is_elsewhere && !is_redundant(outer, product.operator, levels)
            };
            let outers: Vec<Operator> = operators.of_arity(1).filter(is_needed).collect();
            (!outers.is_empty()).then_some((Source::Under(outers), product))
        };
        let stored = &self.formulas[..self.formulas.partition_point(|formula| formula.inner.is_none())];
        let place = |id: TableId| TableId::at(stored.partition_point(|formula| formula.operands[0] < id));
        let at_root = |product: Product| {
            if product.operator.arity() == 1 || product.operator.is_temporal() {
                return (Source::Tables, product);
            }
            let [lefts, rights] =
                [product.lefts, product.rights].map(|ids| place(ids.start()).up_to(place(ids.end())));
            (Source::Verdicts, Product { lefts, rights, ..product })
        };
        let unstored = if size == levels.largest() + 2 { levels.products(size - 1) } else { Vec::new() };
        // Only the kept formulas of the size before need negating: they have all its new vectors.
        let lefts = TableId::at(stored.len()).up_to(TableId::at(self.formulas.len()));
        let negations = Product { operator: Operator::Not, lefts, rights: TableId::FIRST.alone() };
        (operators.contains(Operator::Not) && !negations.lefts.is_empty())
            .then_some((Source::Negated, negations))
            .into_iter()
            .chain(unstored.into_iter().filter_map(under_unary))
            .chain(levels.products(size).into_iter().map(at_root))
            .collect()
    }

    fn sift(&self, tiles: &[(&Source, Product)]) -> Sifted {
        let (levels, layout, width) =
            (self.levels, self.levels.layout(), self.levels.layout().verdict_words());
        let (mut sifted, mut places, mut batch) = (Sifted::default(), Vec::new(), Vec::new());
        let (mut tables, mut outer_tables) = (Vec::new(), Vec::new());
        for (source, tile) in tiles {
            let mut keep = |outer: Option<Operator>, batch: &mut Vec<u64>| {
                self.vectors.sift(batch, tile.len() as usize, &mut places);
                for &place in &places {
                    let (inner, operands) = match source {
                        Source::Stored => (None, tile.pair(place)),
                        Source::Verdicts => (
                            Some(tile.operator),
                            tile.pair(place).map(|kept| self.formulas[kept.index()].operands[0]),
                        ),
                        Source::Negated => {
                            let kept = self.formulas[tile.pair(place)[0].index()];
                            (kept.inner, kept.operands)
                        }
                        Source::Tables | Source::Under(_) => (Some(tile.operator), tile.pair(place)),
                    };
                    sifted.formulas.push(Representative { outer, inner, operands });
                    sifted.words.extend(batch[place as usize * width..][..width].iter().copied());
                }
                sifted.candidates += tile.len();
                batch.clear();
            };
            match source {
                Source::Stored => layout.push_verdicts(levels.tables_of(tile.lefts.clone()), &mut batch),
                Source::Verdicts => self.combine_verdicts(tile, &mut batch),
                Source::Negated => {
                    let vectors = self.vectors.words()[tile.lefts.start().index() * width..].iter();
                    let negated = vectors.zip((0..width).cycle()).map(|(bits, word)| bits ^ self.valid(word));
                    batch.extend(negated.take(tile.lefts.len() * width));
                    keep(Some(Operator::Not), &mut batch);
                    continue;
                }
                Source::Tables => {
                    levels.apply(tile, &mut tables);
                    layout.push_verdicts(&tables, &mut batch);
                }
                Source::Under(outers) => {
                    levels.apply(tile, &mut tables);
                    outer_tables.resize(tables.len(), Block::default());
                    for &outer in outers {
                        layout.apply_to_pairs(
                            outer,
                            &tables,
                            levels.table(TableId::FIRST),
                            &mut outer_tables,
                        );
                        layout.push_verdicts(&outer_tables, &mut batch);
                        keep(Some(outer), &mut batch);
                    }
                    continue;
                }
            }
            keep(None, &mut batch);
        }
        sifted
    }

    /// The bits of one word of a vector that speak of a trace.
    fn valid(&self, word: usize) -> u64 {
        u64::MAX >> (64 * (word + 1)).saturating_sub(self.levels.layout().traces())
    }

    fn combine_verdicts(&self, tile: &Product, batch: &mut Vec<u64>) {
        let (layout, words) = (self.levels.layout(), self.vectors.words());
        let width = layout.verdict_words();
        let rights = &words[tile.rights.start().index() * width..tile.rights.end().index() * width];
        for left in tile.lefts.clone() {
            let start = batch.len();
            batch.extend_from_slice(rights);
            for word in 0..width {
                let a = words[left.index() * width + word];
                let valid = self.valid(word);
                // With one operand fixed, each bit of the result is a constant, the other's bit or its negation.
                let (passed, flipped) = match tile.operator {
                    Operator::And => (a, 0),
                    Operator::Or => (!a, a),
                    Operator::Implies => (a, !a & valid),
                    Operator::Iff => (valid, !a & valid),
                    _ => (valid, a),
                };
                batch[start + word..].iter_mut().step_by(width).for_each(|b| *b = *b & passed ^ flipped);
            }
        }
    }

    /// Keeps the formulas whose vectors are new, and says whether they stayed fewer than `most`.
    fn merge(&mut self, sifted: &Sifted, most: usize) -> bool {
        let width = self.levels.layout().verdict_words();
        for (place, &formula) in sifted.formulas.iter().enumerate() {
            if self.vectors.insert(&sifted.words[place * width..][..width]) {
                self.formulas.push(formula);
                if self.formulas.len() >= most {
                    return false;
                }
            }
        }
        true
    }
}
