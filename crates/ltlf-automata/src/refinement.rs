//! Whether many machines accept a common trace, without multiplying them all.
//!
//! Start from one machine, and take its shortest trace. If every premise accepts that trace, it is a shortest
//! common one. If not, multiply by the broken premise that leaves the fewest states, and repeat. An empty
//! product is a proof that there is no common trace, and the premises that were used are its reason.

use crate::Undecided;
use crate::budget::Budget;
use crate::encoding::Code;
use crate::machine::Machine;
use crate::product::Connective;

/// The work of the first turn that each method gets at a question. More wastes less on starting again;
/// less lets a quick method go sooner.
pub(crate) const FIRST_TURN: u64 = 1 << 15;

/// How much longer each turn is than the one before. More repeats less of an interrupted product; less shares
/// the last of the work more evenly.
pub(crate) const TURN_GROWTH: u64 = 3;

/// The nodes of the product so far, summed over the premises that are tried for one step. More chooses better;
/// fewer takes more steps for the same work.
const TRIED_NODES: usize = 1 << 15;

pub(crate) enum Finding {
    Word(Vec<Code>),
    /// The premises that leave no trace.
    Reason(Vec<usize>),
}

/// A machine, with the number by which reasons cite it.
pub(crate) type Premise<'a> = (usize, &'a Machine);

/// A search that can be interrupted, and goes on from its last product.
pub(crate) struct Refinement<'a> {
    product: Machine,
    pub(crate) used: Vec<usize>,
    /// A shortest trace of the product, once one has been looked for.
    pub(crate) word: Vec<Code>,
    /// For each premise, by how much it multiplied the states when it was last tried.
    growth: Vec<f32>,
    /// The most steps that a trace may have.
    within: usize,
    budget: &'a Budget,
}

impl<'a> Refinement<'a> {
    pub(crate) fn new(start: Machine, budget: &'a Budget) -> Self {
        budget.hold(start.room());
        Self {
            product: start,
            used: Vec::new(),
            word: Vec::new(),
            growth: Vec::new(),
            within: usize::MAX,
            budget,
        }
    }

    pub(crate) fn run(&mut self, premises: &[Premise], blank: &Code) -> Result<Finding, Undecided> {
        self.growth.resize(premises.last().map_or(0, |&(number, _)| number + 1), 0.0);
        loop {
            let Some(word) = self.product.shortest_word(blank).filter(|word| word.len() <= self.within)
            else {
                return Ok(Finding::Reason(self.used.clone()));
            };
            self.word = word;
            self.budget.spend(self.word.len() * premises.len() / 4)?;
            let mut broken: Vec<Premise> =
                premises.iter().copied().filter(|(_, premise)| !premise.accepts(&self.word)).collect();
            broken.sort_by(|a, b| self.growth[a.0].total_cmp(&self.growth[b.0]));
            // The first step tries all, so that a premise which is a reason by itself is found.
            if !self.used.is_empty() {
                broken.truncate((TRIED_NODES / self.product.size()).max(1));
            }
            let Some((number, product)) = self.best_product(&broken)? else {
                return Ok(Finding::Word(self.word.clone()));
            };
            self.budget.release(self.product.room());
            self.budget.hold(product.room());
            self.product = product;
            self.used.push(number);
        }
    }

    fn best_product(&mut self, premises: &[Premise]) -> Result<Option<(usize, Machine)>, Undecided> {
        let mut best: Option<(usize, Machine)> = None;
        for &(number, premise) in premises {
            let product: Machine = self.product.product(Connective::And, premise, self.budget)?;
            self.growth[number] = product.states() as f32 / self.product.states() as f32;
            if product.size() == 1 {
                return Ok(Some((number, product)));
            }
            if best.as_ref().is_none_or(|(_, best)| product.states() < best.states()) {
                best = Some((number, product));
            }
        }
        Ok(best)
    }
}

impl Drop for Refinement<'_> {
    fn drop(&mut self) {
        self.budget.release(self.product.room());
    }
}

/// A shortest trace that all `machines` accept, if there is one of at most `within` steps.
///
/// Thirty independent goals have a product of 2^30 states, although one step may meet them all. So turns
/// alternate with a search among the traces of the least length that is still possible, whose products are small.
pub(crate) fn shortest_common_word(
    machines: &[&Machine],
    within: usize,
    blank: &Code,
    budget: &Budget,
) -> Result<Option<Vec<Code>>, Undecided> {
    let mut any_length: Refinement = Refinement::new(machines[0].clone(), budget);
    any_length.within = within;
    let all: Vec<Premise> = machines.iter().copied().enumerate().collect();
    let (mut length, mut work): (usize, u64) = (1, FIRST_TURN);
    loop {
        let limit: Undecided = match budget.turn(work, || any_length.run(&all[1..], blank)) {
            Ok(Finding::Word(word)) => return Ok(Some(word)),
            Ok(Finding::Reason(_)) => return Ok(None),
            Err(limit) => limit,
        };
        length = length.max(any_length.word.len());
        let of_least_length = || -> Result<Option<Vec<Code>>, Undecided> {
            while length <= within {
                match Refinement::new(Machine::of_length(length), budget).run(&all, blank)? {
                    Finding::Word(word) => return Ok(Some(word)),
                    Finding::Reason(_) => length += 1,
                }
            }
            Ok(None)
        };
        if let Ok(found) = budget.turn(work / TURN_GROWTH, of_least_length) {
            return Ok(found);
        }
        budget.look()?;
        // Alone, the search by lengths might never end.
        if limit == Undecided::MemoryLimit {
            return Err(limit);
        }
        work = work.saturating_mul(TURN_GROWTH);
    }
}
