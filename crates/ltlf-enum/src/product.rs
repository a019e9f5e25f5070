//! The formulas that one operator makes of stored operands.

use ltlf_core::Operator;
use ltlf_core::unstable::{TableId, TableIds};

/// One operator on all pairs from two ranges of ids. A unary operator has a single right operand, which it ignores.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub(crate) operator: Operator,
    pub(crate) lefts: TableIds,
    pub(crate) rights: TableIds,
}

impl Product {
    /// A commutative operator needs each pair only once.
    fn is_triangular(&self) -> bool {
        self.operator.is_commutative() && self.lefts == self.rights
    }

    pub(crate) fn len(&self) -> u64 {
        let (lefts, rights) = (self.lefts.len() as u64, self.rights.len() as u64);
        if self.is_triangular() { lefts * (lefts + 1) / 2 } else { lefts * rights }
    }

    /// Its pairs in order, as products of at most `most` pairs, none of them left out.
    pub(crate) fn tiles(&self, most: usize) -> impl Iterator<Item = Self> + use<> {
        let (Self { operator, lefts, rights }, is_triangular) = (self.clone(), self.is_triangular());
        let rows = if is_triangular { 1 } else { (most / rights.len().max(1)).max(1) };
        lefts.chunks(rows).flat_map(move |lefts| {
            let rights = if is_triangular { lefts.start().up_to(rights.end()) } else { rights.clone() };
            rights.chunks(most).map(move |rights| Self { operator, lefts: lefts.clone(), rights })
        })
    }

    /// The operands of the pair at `place` in a tile.
    pub(crate) fn pair(&self, place: u32) -> [TableId; 2] {
        let width = self.rights.len() as u32;
        [self.lefts.start() + (place / width) as usize, self.rights.start() + (place % width) as usize]
    }
}
