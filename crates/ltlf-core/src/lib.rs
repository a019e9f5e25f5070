// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`Formula`]: Formula
//! [`Sample`]: Sample
//! [`Trace`]: Trace
//! [`Trace::with_loop`]: Trace::with_loop
//! [`OperatorSet`]: OperatorSet
//! [`Template`]: Template
//! [`NamedTemplate`]: NamedTemplate
//! [`PackedSample`]: PackedSample
//! [`Table`]: Table
//!
#![doc = include_str!("../README.md")]

mod allowance;
mod bounded;
mod catalogue;
mod characteristic_table;
mod condition;
mod conflict;
mod confusion;
mod error_costs;
mod examples;
mod folds;
mod formula;
mod halt;
mod hash;
mod holdout;
mod kernel;
mod lasso;
mod latex;
mod operator;
mod operator_set;
mod parse;
mod positive_sample;
mod price;
mod print;
mod room;
mod sample;
mod semantics;
mod sketch;
mod subset;
mod template;
mod term;
mod token;
mod trace;
pub mod unstable;

pub use allowance::{Allowance, ParseShareError, Share};
pub use catalogue::NamedTemplate;
pub use characteristic_table::{PackedSample, Table};
pub use conflict::Conflict;
pub use confusion::Confusion;
pub use folds::{CrossValidation, Folds};
pub use formula::{ArityError, Formula, Node};
pub use kernel::isa::InstructionSet;
pub use operator::Operator;
pub use operator_set::{OperatorSet, UnknownOperator};
pub use parse::ParseError;
pub use print::{Rendering, Syntax};
pub use sample::{Label, Sample, SampleError};
pub use semantics::UnknownProposition;
pub use template::{FillError, Template};
pub use trace::Trace;
