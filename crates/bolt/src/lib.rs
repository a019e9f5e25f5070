#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod algorithm;
mod allowance;
mod error;
mod holdout;
mod learner;
mod outcome;
mod progress;
mod schedule;
mod stage;

pub use algorithm::{Algorithm, CoverSolver, Effort, PaperSettings};
pub use allowance::{Allowance, ParseShareError, Share};
pub use error::Error;
pub use learner::Learner;
pub use ltlf_core::{
    ArityError, Conflict, Confusion, Formula, InstructionSet, Label, Node, Operator, OperatorSet, ParseError,
    Rendering, Sample, SampleError, Syntax, Trace, UnknownOperator, UnknownProposition,
};
#[cfg(feature = "generate")]
pub use ltlf_gen as generate;
#[cfg(feature = "io")]
pub use ltlf_io as io;
pub use outcome::{Answer, Outcome, StopReason};
pub use progress::{Cancellation, Progress};
pub use stage::{Stage, StageStatistics};
