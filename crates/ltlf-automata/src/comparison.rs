//! Satisfiability, implication and equivalence, each with a shortest witness.

use std::fmt;

use ltlf_core::Formula;

use crate::budget::Budget;
use crate::encoding::{Code, Encoding};
use crate::machine::Machine;
use crate::refinement::shortest_common_word;
use crate::translate::Junction;
use crate::{Reasoner, Undecided, Witness};

/// How the traces of a first formula stand to those of a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// They hold on the same traces.
    Equivalent,
    /// The first implies the second, and not the reverse.
    Stronger,
    /// The second implies the first, and not the reverse.
    Weaker,
    /// Each holds on a trace that breaks the other.
    Neither,
}

impl Relation {
    /// The relation in which the first implies the second if `forward`, and the second the first if `backward`.
    pub const fn new(forward: bool, backward: bool) -> Self {
        match (forward, backward) {
            (true, true) => Self::Equivalent,
            (true, false) => Self::Stronger,
            (false, true) => Self::Weaker,
            (false, false) => Self::Neither,
        }
    }

    /// The word that it displays as: `equivalent`, `stronger`, `weaker` or `neither`.
    pub const fn name(self) -> &'static str {
        ["equivalent", "stronger", "weaker", "neither"][self as usize]
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The traces that tell two formulas apart, from [`Reasoner::compare`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    only_first: Option<Witness>,
    only_second: Option<Witness>,
}

impl Comparison {
    /// How the first formula stands to the second.
    pub fn relation(&self) -> Relation {
        Relation::new(self.only_first.is_none(), self.only_second.is_none())
    }

    /// A shortest trace that keeps the first formula and breaks the second, if there is one.
    pub fn only_first(&self) -> Option<&Witness> {
        self.only_first.as_ref()
    }

    /// A shortest trace that keeps the second formula and breaks the first, if there is one.
    pub fn only_second(&self) -> Option<&Witness> {
        self.only_second.as_ref()
    }

    /// A shortest trace on which the formulas disagree, unless they are equivalent.
    pub fn witness(&self) -> Option<&Witness> {
        self.only_first.iter().chain(&self.only_second).min_by_key(|witness| witness.steps().len())
    }
}

impl Reasoner {
    /// A shortest trace on which `formula` holds, or `None` if it holds on none.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn satisfy(&self, formula: &Formula) -> Result<Option<Witness>, Undecided> {
        self.counterexample(formula, &Formula::constant(false))
    }

    /// A shortest trace that keeps `premise` and breaks `goal`, or `None` if `premise` implies `goal`.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn counterexample(&self, premise: &Formula, goal: &Formula) -> Result<Option<Witness>, Undecided> {
        let (encoding, budget): (Encoding, Budget) =
            (Encoding::of([premise, goal], &self.alphabet), self.limits.start());
        let kept: Junction = Junction::of(premise, &encoding, &budget)?;
        let broken: Junction = Junction::of(goal, &encoding, &budget)?.complement(&budget);
        shortest_witness(kept, broken, &encoding, &budget)
    }

    /// Looks for a [`counterexample`](Reasoner::counterexample) in both directions.
    ///
    /// ```
    /// use ltlf_automata::{Reasoner, Relation};
    ///
    /// let comparison = Reasoner::new().compare(&"a U b".parse()?, &"F b".parse()?)?;
    /// assert_eq!(comparison.relation(), Relation::Stronger);
    /// assert_eq!(comparison.only_second().ok_or("no witness")?.to_string(), "{} {b}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached in either direction.
    pub fn compare(&self, first: &Formula, second: &Formula) -> Result<Comparison, Undecided> {
        let (encoding, budget): (Encoding, Budget) =
            (Encoding::of([first, second], &self.alphabet), self.limits.start());
        let (first, second): (Junction, Junction) =
            (Junction::of(first, &encoding, &budget)?, Junction::of(second, &encoding, &budget)?);
        let (not_first, not_second): (Junction, Junction) =
            (first.complement(&budget), second.complement(&budget));
        Ok(Comparison {
            only_first: shortest_witness(first, not_second, &encoding, &budget)?,
            only_second: shortest_witness(second, not_first, &encoding, &budget)?,
        })
    }
}

/// A shortest trace on which both hold.
fn shortest_witness(
    kept: Junction,
    broken: Junction,
    encoding: &Encoding,
    budget: &Budget,
) -> Result<Option<Witness>, Undecided> {
    let (kept, broken): (Vec<Vec<Machine>>, Vec<Vec<Machine>>) = (kept.cases(budget)?, broken.cases(budget)?);
    let mut best: Option<Vec<Code>> = None;
    for (broken, kept) in broken.iter().flat_map(|broken| kept.iter().map(move |kept| (broken, kept))) {
        let machines: Vec<&Machine> = broken.iter().chain(kept).collect();
        let within: usize = best.as_ref().map_or(usize::MAX, |word| word.len() - 1);
        best = shortest_common_word(&machines, within, &encoding.blank(), budget)?.or(best);
    }
    Ok(best.map(|word| Witness::new(&word, encoding)))
}
