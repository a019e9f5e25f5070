//! The invariants of consecutive segments, joined as `p U (q U G r)`.
//!
//! An until may hand over at any step, so a trace can slip between two invariants that would each reject it
//! on their own segment. They are therefore judged together, and chosen again once all are known.

use ltlf_core::Operator;
use ltlf_core::unstable::{Block, Examples, Symbol, Term};

use crate::problem::Findings;

/// The nodes that an error is reckoned to take, when the invariants are chosen again.
const ERROR_NODES: f64 = 12.0;
/// How often each is chosen again.
const PASSES: usize = 2;

pub(super) struct Sequence<'a> {
    examples: &'a Examples<'a>,
    /// The cost of an error on one usual trace.
    unit_cost: i64,
    /// The class that the invariants hold on.
    class: bool,
    /// The invariants found for each segment so far, the chosen one first.
    rivals: Vec<Vec<Term>>,
    /// The table of each chosen one.
    tables: Vec<Vec<Block>>,
}

impl<'a> Sequence<'a> {
    pub(super) fn new(examples: &'a Examples<'a>, unit_cost: i64, class: bool) -> Self {
        Self { examples, unit_cost, class, rivals: Vec::new(), tables: Vec::new() }
    }

    /// Adds a segment, with at least one invariant.
    pub(super) fn push(&mut self, rivals: Vec<Term>) {
        self.tables.push(self.examples.table(&rivals[0]));
        self.rivals.push(rivals);
    }

    /// The errors, in usual traces, with `term` as the invariant of the next segment. The steps
    /// that are `left` for later segments, if any are, count as kept.
    pub(super) fn errors(&self, term: &[Symbol], left: Option<&[Block]>) -> f64 {
        self.cost(self.tables.len(), term, left) as f64 / self.unit_cost as f64
    }

    /// The cost of the errors with `term` as the invariant at `place`.
    fn cost(&self, place: usize, term: &[Symbol], left: Option<&[Block]>) -> i64 {
        let (examples, layout) = (self.examples, &self.examples.layout);
        let own = examples.table(term);
        let table = |other: usize| if other == place { &own } else { &self.tables[other] };
        let (mut count, mut rest, mut spare) = (self.tables.len().max(place + 1), own.clone(), own.clone());
        if let Some(left) = left {
            rest.copy_from_slice(left);
        } else {
            count -= 1;
            layout.apply(Operator::Always, table(count), &own, &mut rest);
        }
        for other in (0..count).rev() {
            layout.apply(Operator::Until, table(other), &rest, &mut spare);
            std::mem::swap(&mut rest, &mut spare);
        }
        if !self.class {
            layout.apply(Operator::Not, &rest, &own, &mut spare);
        }
        layout.cost(if self.class { &rest } else { &spare }, &examples.costs)
    }

    /// The whole formula, with `term` as the invariant at `place`.
    fn spell(&self, place: usize, term: &[Symbol]) -> Term {
        let chosen = |(other, rivals): (usize, &Vec<Term>)| {
            if other == place { term.to_vec() } else { rivals[0].clone() }
        };
        let mut whole: Term = self.rivals.iter().enumerate().flat_map(chosen).collect();
        whole.push(Operator::Always.into());
        whole.extend(std::iter::repeat_n(Symbol::from(Operator::Until), self.rivals.len() - 1));
        whole.extend((!self.class).then_some(Symbol::from(Operator::Not)));
        whole
    }

    /// Tries each segment's invariants beside the chosen ones of the others, until `stop` says to give up.
    /// They are judged on `all` the examples, among which the few that slip through may be.
    pub(super) fn choose(self, all: &Examples, stop: &dyn Fn() -> bool) -> Findings {
        let (mut whole, mut findings) = (Sequence::new(all, self.unit_cost, self.class), Findings::default());
        self.rivals.into_iter().for_each(|rivals| whole.push(rivals));
        whole.choose_again(&mut findings, stop);
        findings
    }

    fn choose_again(&mut self, findings: &mut Findings, stop: &dyn Fn() -> bool) {
        let segments = self.rivals.len();
        for place in (0..segments).cycle().take(if segments == 1 { 1 } else { PASSES * segments }) {
            let mut best = (f64::INFINITY, 0);
            for (index, term) in self.rivals[place].iter().enumerate() {
                let cost = self.cost(place, term, None);
                findings.work += self.examples.work_of(term);
                findings.front.offer(&self.spell(place, term), cost);
                let score = term.len() as f64 + ERROR_NODES * cost as f64 / self.unit_cost as f64;
                if stop() {
                    return;
                }
                best = if score < best.0 { (score, index) } else { best };
            }
            self.rivals[place].swap(0, best.1);
            self.tables[place] = self.examples.table(&self.rivals[place][0]);
        }
    }
}
