//! Characteristic tables: a formula's value at every step of every trace, by the vector kernels.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::kernel::{Block, Layout};
use crate::{ArityError, Formula, InstructionSet, Operator, Sample, UnknownProposition};

/// A sample laid out for the vector kernels. It pays when many formulas are evaluated on it.
///
/// ```
/// use ltlf_core::{PackedSample, Sample};
///
/// let sample = Sample::from_events([["a", "a", "b"]], [["a", "b", "b"]])?;
/// let table = PackedSample::new(&sample).table(&"X[!] a".parse()?)?;
/// assert_eq!(table.sequence(0), [true, false, false]);
/// assert_eq!(table.verdicts(), [true, false]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PackedSample<'a> {
    sample: &'a Sample,
    layout: Arc<Layout>,
}

impl<'a> PackedSample<'a> {
    /// Packs `sample` for the best instruction set of this processor.
    pub fn new(sample: &'a Sample) -> Self {
        Self::with_instruction_set(sample, InstructionSet::best())
    }

    /// Packs `sample` for `instruction_set`. The results are the same on all of them.
    pub fn with_instruction_set(sample: &'a Sample, instruction_set: InstructionSet) -> Self {
        Self { sample, layout: Arc::new(Layout::new(sample.traces(), instruction_set)) }
    }

    /// The characteristic table of `formula`.
    ///
    /// # Errors
    ///
    /// If the formula names a proposition that the sample lacks.
    pub fn table(&self, formula: &Formula) -> Result<Table, UnknownProposition> {
        let load = |proposition, table: &mut _| {
            self.layout.load(proposition, self.sample.traces().iter().enumerate(), table)
        };
        let blocks = self.layout.evaluate(&formula.bind(self.sample)?, load);
        Ok(table_of_blocks(Arc::clone(&self.layout), blocks))
    }

    /// The table of `operator` applied to formulas with the tables `operands`, by a few bitwise
    /// operations for each 512 steps. With [`Table`]'s hash, this is all that an enumerator needs.
    ///
    /// ```
    /// use std::collections::HashSet;
    ///
    /// use ltlf_core::{Operator, PackedSample, Sample};
    ///
    /// let sample = Sample::from_events([["a", "a", "b"]], [["a", "c", "b"]])?;
    /// let packed = PackedSample::new(&sample);
    /// let (a, b) = (packed.table(&"a".parse()?)?, packed.table(&"b".parse()?)?);
    /// let until = packed.apply(Operator::Until, &[&a, &b])?;
    /// assert_eq!(until.packed_verdicts(), [0b01]);
    ///
    /// let again = packed.apply(Operator::Until, &[&a, &until])?;
    /// assert_eq!(HashSet::from([a, b, until, again]).len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the number of operands is not the operator's arity.
    ///
    /// # Panics
    ///
    /// If an operand is a table on traces of other lengths or loops than this sample's.
    pub fn apply(&self, operator: Operator, operands: &[&Table]) -> Result<Table, ArityError> {
        ArityError::check(operator, operands.len())?;
        assert!(operands.iter().all(|table| table.has_layout(&self.layout)), "a table is of another sample");
        let mut blocks = vec![Block::default(); self.layout.blocks()];
        match operands {
            [] => self.layout.apply(operator, &blocks.clone(), &blocks.clone(), &mut blocks),
            [first, ..] => {
                self.layout.apply(operator, &first.blocks, &operands[operands.len() - 1].blocks, &mut blocks)
            }
        }
        Ok(table_of_blocks(Arc::clone(&self.layout), blocks))
    }
}

/// A formula's characteristic sequence on each trace of a sample.
///
/// Formulas with equal tables on one sample are observationally equivalent there.
#[derive(Clone, Debug)]
pub struct Table {
    layout: Arc<Layout>,
    blocks: Vec<Block>,
}

/// The table whose `blocks` are arranged by `layout`.
pub fn table_of_blocks(layout: Arc<Layout>, blocks: Vec<Block>) -> Table {
    debug_assert_eq!(blocks.len(), layout.blocks());
    Table { layout, blocks }
}

impl Table {
    fn has_layout(&self, other: &Arc<Layout>) -> bool {
        Arc::ptr_eq(&self.layout, other) || self.layout.lanes == other.lanes
    }

    /// Whether the formula holds from each step of the trace at `index`.
    ///
    /// # Panics
    ///
    /// If the sample has no such trace.
    pub fn sequence(&self, index: usize) -> Vec<bool> {
        (0..self.layout.len_of(index)).map(|step| self.layout.get(&self.blocks, index, step)).collect()
    }

    /// The verdict vector: whether the formula holds on each trace.
    pub fn verdicts(&self) -> Vec<bool> {
        (0..self.layout.traces()).map(|index| self.layout.get(&self.blocks, index, 0)).collect()
    }

    /// The verdict vector as bits: that of trace `i` is bit `i % 64` of word `i / 64`. This is a
    /// row of the `boolset` crate.
    pub fn packed_verdicts(&self) -> Vec<u64> {
        let mut by_lane = Vec::new();
        self.layout.push_verdicts(&self.blocks, &mut by_lane);
        let mut words = vec![0; by_lane.len()];
        for (lane, &trace) in self.layout.order().iter().enumerate() {
            words[trace / 64] |= (by_lane[lane / 64] >> (lane % 64) & 1) << (trace % 64);
        }
        words
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.blocks == other.blocks && self.has_layout(&other.layout)
    }
}

impl Eq for Table {}

impl Hash for Table {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(Layout::hash(&self.blocks));
    }
}
