// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`Reasoner`]: Reasoner
//! [`Alphabet`]: Alphabet
//! [`Undecided`]: Undecided
//! [`Witness`]: Witness
//! [`Comparison`]: Comparison
//! [`Relation`]: Relation
//! [`Entailment`]: Entailment
//! [`Audit`]: Audit
//! [`Monitor`]: Monitor
//! [`Run`]: Run
//! [`Verdict`]: Verdict
//! [`Automaton`]: Automaton
//! [`State`]: State
//! [`Edge`]: Edge
//! [`Reasoner::satisfy`]: Reasoner::satisfy
//! [`Reasoner::compare`]: Reasoner::compare
//! [`Reasoner::counterexample`]: Reasoner::counterexample
//! [`Reasoner::entail`]: Reasoner::entail
//! [`Reasoner::audit`]: Reasoner::audit
//! [`Reasoner::monitor`]: Reasoner::monitor
//! [`Reasoner::automaton`]: Reasoner::automaton
//! [`TraceError::Infinite`]: TraceError::Infinite
//!
#![doc = include_str!("../README.md")]

mod alphabet;
mod audit;
mod automaton;
mod bdd;
mod budget;
mod comparison;
mod encoding;
mod entailment;
mod error;
mod export;
mod guard;
mod machine;
mod minimise;
mod monitor;
mod product;
mod progression;
mod reasoner;
mod refinement;
mod repair;
mod translate;
mod values;
mod verdict;
mod witness;

pub use alphabet::Alphabet;
pub use audit::Audit;
pub use automaton::{Automaton, Edge, State};
pub use comparison::{Comparison, Relation};
pub use entailment::Entailment;
pub use error::{TraceError, Undecided};
pub use monitor::{Monitor, Run};
pub use reasoner::Reasoner;
pub use verdict::Verdict;
pub use witness::Witness;

/// The formulas and samples that this crate works on.
pub use ltlf_core;
#[doc(no_inline)]
pub use ltlf_core::{Formula, Sample};

/// **Unstable.** The translation before minimisation, on which `ltlf-gen` counts traces.
///
/// That crate requires this one's exact version. Anything here may change in any release.
pub mod unstable {
    pub use crate::bdd::{Bdd, Diagrams, FALSE, TRUE, Test};
    pub use crate::budget::Budget;
    pub use crate::progression::{Meaning, Progression};
}
