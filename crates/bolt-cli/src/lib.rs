//! The `bolt` command. `docs/cli.md` in the repository is its reference.
//!
//! To learn formulas from Rust, use the crate `bolt`. Nothing here is a stable interface.

#[cfg(feature = "bench")]
mod bench;
mod caller;
mod check;
mod command;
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
mod original;
mod output;
#[cfg(feature = "plot")]
mod plot;
#[cfg(feature = "progress")]
mod progress_bar;
mod rules;
mod scores;
mod source;
mod table;
mod text;
pub mod unstable;
mod values;
