//! Characteristic tables: a formula's value at every step of every trace, by the vector kernels.

use std::sync::Arc;

use crate::kernel::{Block, Layout};
use crate::{Formula, InstructionSet, Sample, UnknownProposition};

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
        let lengths: Vec<usize> = sample.traces().iter().map(crate::Trace::len).collect();
        Self { sample, layout: Arc::new(Layout::new(&lengths, instruction_set)) }
    }

    /// The characteristic table of `formula`.
    ///
    /// # Errors
    ///
    /// If the formula names a proposition that the sample lacks.
    pub fn table(&self, formula: &Formula) -> Result<Table, UnknownProposition> {
        let load = |proposition, table: &mut _| {
            self.layout.load(proposition, |index| &self.sample.traces()[index], table)
        };
        let blocks = self.layout.evaluate(&formula.bind(self.sample)?, load);
        Ok(Table::new(Arc::clone(&self.layout), blocks))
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

impl Table {
    #[doc(hidden)]
    pub fn new(layout: Arc<Layout>, blocks: Vec<Block>) -> Self {
        Self { layout, blocks }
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
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        let lengths = |layout| (0..Layout::traces(layout)).map(move |index| layout.len_of(index));
        self.blocks == other.blocks
            && (Arc::ptr_eq(&self.layout, &other.layout)
                || lengths(&*self.layout).eq(lengths(&*other.layout)))
    }
}

impl Eq for Table {}
