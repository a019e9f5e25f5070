//! The `bolt` command. `docs/cli.md` in the repository is its reference.
//!
//! To learn formulas from Rust, use the crate `bolt`. Nothing here is a stable interface.

mod automaton;
#[cfg(feature = "bench")]
mod bench;
mod caller;
mod check;
mod command;
mod compare;
#[cfg(feature = "completions")]
mod completions;
mod convert;
mod explain;
mod failure;
mod formula_argument;
mod generate;
mod holdout;
mod input;
mod interrupt;
mod learn;
mod memory;
mod note;
mod open;
mod operand;
mod original;
mod output;
#[cfg(feature = "plot")]
mod plot;
#[cfg(feature = "progress")]
mod progress_bar;
mod reasoning;
mod rules;
mod scores;
mod source;
mod table;
mod text;
mod trust;
pub mod unstable;
mod values;
