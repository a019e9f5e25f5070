//! The stored formulas, as callers see them.

use std::fmt;
use std::sync::Arc;

use ltlf_core::unstable::{Layout, TableId, table_of_blocks, term};
use ltlf_core::{Formula, Table};

use crate::End;
use crate::collapse::VerdictVectors;
use crate::vfb::Levels;
use crate::workers::Workers;

/// A smallest formula for each characteristic table on a sample, up to some size.
///
/// Every formula of at most [`Bank::max_size`] nodes has the table of exactly one entry, and that
/// entry is no larger than it.
pub struct Bank {
    levels: Levels,
    layout: Arc<Layout>,
    names: Vec<String>,
    end: End,
}

/// One formula of a [`Bank`].
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    bank: &'a Bank,
    id: TableId,
}

impl Bank {
    pub(crate) fn new(levels: Levels, names: Vec<String>, end: End) -> Self {
        Self { layout: Arc::new(levels.layout().clone()), levels, names, end }
    }

    /// Why the bank goes no further.
    pub fn end(&self) -> End {
        self.end
    }

    /// The size up to which the bank is complete. It holds nothing larger.
    pub fn max_size(&self) -> usize {
        self.levels.largest()
    }

    /// All the formulas, smallest first.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        self.levels.ids().map(|id| Entry { bank: self, id })
    }

    /// The formulas of one size.
    pub fn entries_of_size(&self, size: usize) -> impl ExactSizeIterator<Item = Entry<'_>> {
        self.levels.level(size).map(|id| Entry { bank: self, id })
    }

    /// A smallest formula for each verdict vector, smallest first: all that Boolean combinations need.
    /// [`Enumerator::collapse`](crate::Enumerator::collapse) gets there without a bank, in a tenth of the time and memory.
    pub fn collapse(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        let collapse =
            VerdictVectors::new(&self.levels, self.max_size(), usize::MAX, &Workers::new(1), &|| false);
        collapse.formulas.into_iter().map(|formula| Entry { bank: self, id: formula.first_operand() })
    }
}

impl Entry<'_> {
    /// The formula's size.
    pub fn size(&self) -> usize {
        self.bank.levels.size(self.id)
    }

    /// The formula.
    pub fn formula(&self) -> Formula {
        term::to_answer(&self.bank.levels.term(self.id), &self.bank.names, self.bank.layout.is_infinite())
    }

    /// A copy of the formula's characteristic table, whose traces are indexed as the sample's.
    pub fn table(&self) -> Table {
        table_of_blocks(Arc::clone(&self.bank.layout), self.bank.levels.table(self.id).to_vec())
    }
}

impl fmt::Debug for Bank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Bank");
        fields
            .field("entries", &self.levels.len())
            .field("max_size", &self.max_size())
            .field("end", &self.end)
            .finish()
    }
}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Entry({})", self.formula())
    }
}
