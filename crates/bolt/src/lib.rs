// The first definition of a link counts, so these take the place of the README's links to source files.
//! [`tutorial`]: tutorial
//! [`Sample`]: Sample
//! [`io`]: io
//! [`Learner`]: Learner
//! [`Learner::with_sketch`]: Learner::with_sketch
//! [`Outcome`]: Outcome
//! [`Formula`]: Formula
//! [`Allowance`]: Allowance
//! [`Trace::with_loop`]: Trace::with_loop
//! [`rules`]: rules
//! [`Strategy`]: Strategy
//! [`ltlf_enum`]: ltlf_enum
//! [`ltlf_search`]: ltlf_search
//! [`boolset`]: boolset
//! [`automata`]: automata
//!
#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod algorithm;
mod learner;
mod paper;
#[cfg(feature = "rules")]
pub mod rules;
#[doc = include_str!("tutorial.md")]
pub mod tutorial {}

pub use algorithm::{Algorithm, CoverSolver, PaperSettings};
pub use boolset;
pub use learner::Learner;
pub use ltlf_automata as automata;
pub use ltlf_core::{
    Allowance, ArityError, Conflict, Confusion, CrossValidation, FillError, Folds, Formula, InstructionSet,
    Label, NamedTemplate, Node, Operator, OperatorSet, PackedSample, ParseError, ParseShareError, Rendering,
    Sample, SampleError, Share, Syntax, Table, Template, Trace, UnknownOperator, UnknownProposition,
};
pub use ltlf_enum;
#[cfg(feature = "generate")]
pub use ltlf_gen as generate;
#[cfg(feature = "io")]
pub use ltlf_io as io;
pub use ltlf_search;
pub use ltlf_search::{
    Answer, Cancellation, Effort, Error, Job, Outcome, Progress, Question, Round, Stage, StageStatistics,
    StopReason, Strategy,
};
