//! The `bolt` command. `docs/cli.md` in the repository is its reference.
//!
//! To learn formulas from Rust, use the crate `bolt`. Nothing here is a stable interface.

mod bench;
mod caller;
mod check;
mod command;
mod convert;
mod explain;
mod failure;
mod formula_argument;
mod generate;
mod input;
mod learn;
mod memory;
mod note;
mod original;
mod output;
mod plot;
mod progress_bar;
mod rules;
mod scores;
mod source;
mod table;
mod text;
pub mod unstable;
mod values;
