#![doc = include_str!("../README.md")]

mod bounded;
mod catalogue;
mod confusion;
mod formula;
mod operator;
mod operator_set;
mod parse;
mod print;
mod sample;
mod semantics;
mod table;
mod template;
mod trace;

// Shared with the sibling crates, which pin this crate's exact version. Not covered by semver.
#[doc(hidden)]
pub mod examples;
#[doc(hidden)]
pub mod halt;
#[doc(hidden)]
pub mod kernel;
#[doc(hidden)]
pub mod subset;
#[doc(hidden)]
pub mod term;

pub use catalogue::NamedTemplate;
pub use confusion::Confusion;
pub use formula::{ArityError, Formula, Node};
pub use kernel::isa::InstructionSet;
pub use operator::Operator;
pub use operator_set::{OperatorSet, UnknownOperator};
pub use parse::ParseError;
pub use print::{Rendering, Syntax};
pub use sample::{Conflict, Label, Sample, SampleError};
pub use semantics::UnknownProposition;
pub use table::{PackedSample, Table};
pub use template::{FillError, Template};
pub use trace::Trace;
