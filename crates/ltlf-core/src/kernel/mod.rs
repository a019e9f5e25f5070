//! The vector kernels, written once and dispatched at run time.
//!
//! A table is a slice of [`Block`]s arranged by a [`Layout`]. Every entry point is a method of the
//! layout that picks the instruction set once and then loops, so no other crate holds vector code.

mod apply;
mod bit_index;
mod characteristic_sequence;
mod costs;
mod demands;
mod goal;
pub(crate) mod isa;
mod lasso;
mod layout;
mod sieve;
mod table_id;
mod vector;
mod verdicts;

pub use bit_index::BitIndex;
pub use costs::Costs;
pub use goal::Goal;
pub use layout::{Block, Layout};
pub use sieve::{Candidate, Sieve, Step, Tables, Visit};
pub use table_id::{TableId, TableIds};
