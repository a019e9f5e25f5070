//! Telling formulas apart by their meaning, and the trace to label next.

use std::fmt;

use ltlf_automata::{Alphabet, Comparison, Reasoner, Witness};
use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, Sample};

use crate::Answer;

/// A trace whose label would rule out either the answer or its best rival, from
/// [`Outcome::question`](crate::Outcome::question).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Question {
    pub(crate) rival: Answer,
    #[cfg_attr(feature = "serde", serde(serialize_with = "steps"))]
    pub(crate) trace: Witness,
    pub(crate) answer_holds: bool,
}

#[cfg(feature = "serde")]
fn steps<S: serde::Serializer>(trace: &Witness, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(trace.steps())
}

impl Question {
    /// The smallest other formula found that fits, and that means something else than the answer.
    pub fn rival(&self) -> &Answer {
        &self.rival
    }

    /// A shortest trace on which the answer and the rival disagree. If each step of the sample is one event,
    /// so is each step of this trace.
    pub fn trace(&self) -> &Witness {
        &self.trace
    }

    /// Whether it is the answer that holds on that trace, and so the rival that fails.
    pub fn answer_holds(&self) -> bool {
        self.answer_holds
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kept, broken): (&str, &str) =
            if self.answer_holds { ("holds", "fails") } else { ("fails", "holds") };
        write!(f, "on {} the answer {kept}, and {} {broken}", self.trace, self.rival.formula())
    }
}

/// Compares formulas on all the finite traces that are written as those of one sample are.
#[derive(Debug)]
pub(crate) struct Meanings<'a> {
    names: &'a [String],
    reasoner: Reasoner,
    /// The sample's events, if each of its steps is one.
    events: Vec<&'a String>,
}

impl<'a> Meanings<'a> {
    /// There are none for lassos.
    pub(crate) fn of(sample: &'a Sample) -> Option<Self> {
        let alphabet: Alphabet = Alphabet::of(sample).ok()?;
        let events: Vec<&String> =
            sample.propositions().iter().filter(|name| alphabet.is_event(name)).collect();
        Some(Self { names: sample.propositions(), reasoner: Reasoner::new().with_alphabet(alphabet), events })
    }

    /// A shortest trace on which the two disagree, with whether the first is the one that holds. There is none if
    /// they are equivalent, or if deciding that takes more than this many `visits`.
    pub(crate) fn disagreement(&self, terms: [&[Symbol]; 2], visits: u64) -> Option<(Witness, bool)> {
        let [first, second]: [Formula; 2] = terms.map(|term| term::to_formula(term, self.names));
        // Nobody could label a step that has no event of the log. One event stands for all that neither names.
        let is_named =
            |event: &&String| [&first, &second].iter().any(|one| one.propositions().contains(event));
        let (named, others): (Vec<&String>, Vec<&String>) = self.events.iter().copied().partition(is_named);
        let any_event = named.into_iter().chain(others.first().copied()).map(Formula::proposition);
        let possible: Formula =
            any_event.reduce(|either, or| either | or).map_or(Formula::constant(true), Formula::always);
        let reasoner: Reasoner = self.reasoner.clone().with_work_limit(visits);
        let comparison: Comparison =
            reasoner.compare(&(first & possible.clone()), &(second & possible)).ok()?;
        let witness: &Witness = comparison.witness()?;
        Some((witness.clone(), comparison.only_first() == Some(witness)))
    }
}
