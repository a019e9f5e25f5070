#![doc = include_str!("../README.md")]

mod dice;
mod search;

// Shared with the sibling crates, which pin this crate's exact version. Not covered by semver.
#[doc(hidden)]
pub mod anneal;
#[doc(hidden)]
pub mod chains;
#[doc(hidden)]
pub mod factors;
#[doc(hidden)]
pub mod front;
#[doc(hidden)]
pub mod ground;
#[doc(hidden)]
pub mod invariants;
#[doc(hidden)]
pub mod obstruction;
#[doc(hidden)]
pub mod patch;
#[doc(hidden)]
pub mod separator;

#[doc(hidden)]
pub use dice::Dice;
/// The formulas and samples that this crate works on.
pub use ltlf_core;
pub use search::Search;
