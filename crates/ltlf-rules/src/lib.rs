// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`Miner`]: Miner
//! [`Findings`]: Findings
//! [`Miner::with_max_errors`]: Miner::with_max_errors
//! [`Findings::set_aside`]: Findings::set_aside
//! [`English`]: English
//! [`RuleSet`]: RuleSet
//! [`Rule`]: Rule
//! [`RuleSet::check`]: RuleSet::check
//! [`Verdict`]: Verdict
//! [`RuleSet::from_decl`]: RuleSet::from_decl
//! [`RuleSet::from_lines`]: RuleSet::from_lines
//! [`RuleSet::to_decl`]: RuleSet::to_decl
//! [`RuleSet::to_dot`]: RuleSet::to_dot
//! [`NamedTemplate`]: ltlf_core::NamedTemplate
//! [`RuleSet::watch`]: RuleSet::watch
//! [`Watch`]: Watch
//! [`RuleSet::compare`]: RuleSet::compare
//! [`RuleSet::audit`]: RuleSet::audit
//!
#![doc = include_str!("../README.md")]

mod absence;
mod branches;
mod candidate;
mod cases;
mod comparison;
mod conformance;
mod cut_short;
mod damage;
mod decl;
mod dot;
mod english;
mod error;
mod evaluator;
mod evidence;
mod findings;
mod instance;
mod limit;
mod lines;
mod log;
mod miner;
mod model;
mod near_misses;
mod rule;
mod sentence;
mod separation;
mod shape;
mod space;
mod specification;
#[cfg(feature = "serde")]
mod stored;
mod triviality;
pub mod unstable;
mod watch;
mod witness;

pub use boolset::Interrupted;
pub use cases::Cases;
pub use comparison::{Change, Changes};
pub use conformance::{Breach, Verdict};
pub use english::English;
pub use error::{Error, LineError};
pub use findings::{Findings, SetAside};
/// The automata with which rules are compared, and open traces judged.
pub use ltlf_automata;
/// The formulas and samples that this crate works on.
pub use ltlf_core;
pub use miner::Miner;
pub use rule::{Join, Rule, RuleSet};
pub use watch::{Alarm, Cause, Standing, Watch};
