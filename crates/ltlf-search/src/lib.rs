#![doc = include_str!("../README.md")]

mod description;
mod error;
mod front;
mod outcome;
mod population;
mod problem;
mod progress;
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
/// The formulas and samples that this crate works on.
pub use ltlf_core;
pub use outcome::{Answer, Outcome, StopReason};
pub use progress::{Cancellation, Progress};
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
