//! The bits that it takes to write a formula down. With the bits of its errors they make its *description
//! length*, by which both the search and the miner weigh a formula against what it explains.

use crate::term::{Symbol, awkwardness};

/// The bits of two operators. There are a dozen, but many formulas mean the same. With fewer, a few flipped labels
/// pay for a patch, and with more, a faint signal does not pay for its formula.
const OPERATOR_PAIR_BITS: usize = 5;
/// The fewest bits of a hole of the catalogue. Among few propositions it still has a sign, and many shapes
/// have that many holes.
const LEAST_HOLE_BITS: usize = 3;

/// The price of formulas over some number of propositions.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    /// The bits that pick one proposition.
    name_bits: usize,
}

impl Price {
    /// The bits that a formula with errors must save beyond its own, to be more than a constant. Among many
    /// small formulas, one saves a little by luck. More keeps more luck out, and more faint signals too.
    pub const DOUBT_BITS: f64 = 3.0;

    /// For formulas over so many `propositions`.
    pub fn new(propositions: usize) -> Self {
        // The binary logarithm, rounded.
        Self { name_bits: ((2 * (propositions.max(2) as u128).pow(2)).ilog2() / 2) as usize }
    }

    /// The bits of `term`, node by node. Operators that ask more of a reader cost up to 3 bits more.
    pub fn of_nodes(self, term: &[Symbol]) -> usize {
        let names: usize = term.iter().filter(|symbol| matches!(symbol, Symbol::Proposition(_))).count();
        names * self.name_bits + (term.len() - names) * OPERATOR_PAIR_BITS / 2 + awkwardness(term).div_ceil(2)
    }

    /// The bits of a shape of the catalogue that has so many `nodes` and is filled with so many `names`. People's
    /// rules have those shapes far more often than others of their size, so a node costs only half a bit.
    pub fn of_instance(self, nodes: usize, names: usize) -> usize {
        nodes / 2 + names.max(1) * self.name_bits.max(LEAST_HOLE_BITS)
    }
}

#[test]
fn each_node_is_paid_for_and_plain_operators_cost_least() {
    let bits = |text: &str, names| Price::new(names).of_nodes(crate::term::of(&text.parse().unwrap()));
    assert_eq!([1, 2, 3, 11, 12, 5000].map(|names| bits("a", names)), [1, 1, 2, 3, 4, 12]);
    assert_eq!(
        ["a & b", "a U b", "a R b", "X[!] X[!] X[!] a", "X X[!] X a"].map(|text| bits(text, 16)),
        [10, 11, 12, 11, 13]
    );
    assert_eq!([2, 16].map(|names| Price::new(names).of_instance(5, 2)), [8, 10]);
}
