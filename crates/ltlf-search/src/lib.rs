// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`Search`]: Search
//! [`Search::learn`]: Search::learn
//! [`Search::rules`]: Search::rules
//! [`Search::anneal`]: Search::anneal
//! [`Search::chains`]: Search::chains
//! [`Search::invariants`]: Search::invariants
//! [`Search::separator`]: Search::separator
//! [`Search::shrink`]: Search::shrink
//! [`Search::with_strategy`]: Search::with_strategy
//! [`Outcome`]: Outcome
//! [`Strategy`]: Strategy
//!
#![doc = include_str!("../README.md")]

mod description;
mod error;
mod front;
mod outcome;
mod population;
mod problem;
mod progress;
mod question;
mod rng;
mod schedule;
mod screening;
mod search;
mod settings;
mod shape;
mod spelling;
mod stage;
mod strategies;
mod strategy;

pub use error::Error;
/// Reasoning about formulas, which gives a [`Question`] its trace.
pub use ltlf_automata;
/// The formulas and samples that this crate works on.
pub use ltlf_core;
pub use outcome::{Answer, Outcome, StopReason};
pub use progress::{Cancellation, Progress};
pub use question::Question;
pub use search::Search;
pub use settings::Effort;
pub use stage::{Stage, StageStatistics};
pub use strategy::{Job, Round, Strategy};

/// **Unstable.** An [`Outcome`] for another algorithm than the schedule, for `bolt`.
///
/// That crate requires this one's exact version. Anything here may change in any release.
pub mod unstable {
    pub use crate::schedule::Recorder;
    pub use crate::search::learn_by;
}
