// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`Enumerator`]: Enumerator
//! [`Enumerator::minimum`]: Enumerator::minimum
//! [`Enumerator::bank`]: Enumerator::bank
//! [`Enumerator::collapse`]: Enumerator::collapse
//! [`Minimum`]: Minimum
//! [`Bank`]: Bank
//! [`Collapse`]: Collapse
//!
#![doc = include_str!("../README.md")]

mod bank;
mod classes;
mod collapse;
mod completions;
mod contexts;
mod distinct;
mod end;
mod enumerator;
mod exact;
#[cfg(test)]
mod exact_tests;
mod product;
mod redundancy;
mod set_cover;
mod vfb;
mod walk;
mod workers;

pub use bank::{Bank, Entry};
/// Boolean Set Cover, which takes a [`Collapse`].
pub use boolset;
pub use collapse::Representative;
pub use end::End;
pub use enumerator::{Enumerator, Minimum};
/// The formulas and samples that this crate works on.
pub use ltlf_core;
pub use set_cover::Collapse;

/// **Unstable.** Enumeration a level at a time, for `ltlf-search`.
///
/// That crate requires this one's exact version. Anything here may change in any release.
pub mod unstable {
    pub use crate::collapse::VerdictVectors;
    pub use crate::exact::{Decision, Exact};
    pub use crate::set_cover::{connectives, instance, spell};
    pub use crate::vfb::{Levels, Recipe, Shortfall};
    pub use crate::workers::{SIMULATED_CORES, Workers};
}
