// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`Family`]: Family
//! [`TaskSpec`]: TaskSpec
//! [`Task`]: Task
//! [`Suite`]: Suite
//! [`Sampler`]: Sampler
//!
#![doc = include_str!("../README.md")]

mod error;
mod families;
mod family;
mod lassos;
mod parameter;
mod pattern;
mod random;
mod rules;
mod sampler;
mod source;
mod spec;
mod suite;
mod task;

pub use error::{GenerateError, UnknownName};
pub use family::Family;
pub use parameter::Parameter;
pub use pattern::Pattern;
pub use sampler::{Sampler, SamplerBuilder, TraceCount};
pub use spec::TaskSpec;
pub use suite::Suite;
pub use task::Task;

/// The formulas and samples that this crate works on.
pub use ltlf_core;
