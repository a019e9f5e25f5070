#![doc = include_str!("../README.md")]

mod bank;
mod contexts;
mod enumerator;
mod redundancy;

// Shared with the sibling crates, which pin this crate's exact version. Not covered by semver.
#[doc(hidden)]
pub mod collapse;
#[doc(hidden)]
pub mod exact;
#[doc(hidden)]
pub mod levels;
#[doc(hidden)]
pub mod workers;

pub use bank::{Bank, Entry};
pub use enumerator::{End, Enumerator, Minimum};
/// The formulas and samples that this crate works on.
pub use ltlf_core;
