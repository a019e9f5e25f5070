//! Boolean combinations of two machines.

use crate::Undecided;
use crate::bdd::Test;
use crate::budget::Budget;
use crate::machine::{Link, Machine, Point, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
    Xor,
}

impl Machine {
    /// The least machine for `self` and `other` joined by `connective`.
    pub(crate) fn product(
        &self,
        connective: Connective,
        other: &Self,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let sink = |machine: &Self| match connective {
            Connective::And => machine.sink(false),
            Connective::Or => machine.sink(true),
            Connective::Xor => Link::NONE,
        };
        let product: Product =
            Product { left: self, right: other, connective, sinks: (sink(self), sink(other)) };
        Self::explore(product, (self.initial, other.initial), budget)
    }
}

struct Product<'a> {
    left: &'a Machine,
    right: &'a Machine,
    connective: Connective,
    /// The leaf of each side that settles the product alone. Together they name the product's own sink.
    sinks: (Link, Link),
}

impl Source for Product<'_> {
    type Key = (Link, Link);

    fn root(&mut self, state: Self::Key) -> Result<Self::Key, Undecided> {
        let is_sink: bool = state == self.sinks;
        Ok(if is_sink {
            state
        } else {
            (self.left.roots[state.0.state()], self.right.roots[state.1.state()])
        })
    }

    #[inline]
    fn point(&self, (a, b): Self::Key) -> Point<Self::Key> {
        if a == self.sinks.0 || b == self.sinks.1 {
            return Point::Leaf(self.sinks, self.connective == Connective::Or);
        }
        if !a.is_leaf() || !b.is_leaf() {
            return Point::Test(Test::of_both((a, self.left.test(a)), (b, self.right.test(b))));
        }
        let accepts: bool = match self.connective {
            Connective::And => a.accepts() & b.accepts(),
            Connective::Or => a.accepts() | b.accepts(),
            Connective::Xor => a.accepts() ^ b.accepts(),
        };
        Point::Leaf((Link::leaf(a.state(), false), Link::leaf(b.state(), false)), accepts)
    }

    fn room(&self) -> usize {
        0
    }
}
