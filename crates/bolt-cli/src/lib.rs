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
mod draft;
mod explain;
mod failure;
mod formula_argument;
mod formula_file;
mod generate;
mod holdout;
mod input;
mod interrupt;
mod learn;
mod memory;
mod notation;
mod note;
mod open;
mod operand;
mod original;
mod output;
mod overwrite;
mod place;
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
mod tolerance;
mod trust;
mod unknown;
pub mod unstable;
mod values;
