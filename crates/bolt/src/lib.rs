#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod algorithm;
mod learner;
mod paper;
#[cfg(feature = "rules")]
pub mod rules;

pub use algorithm::{Algorithm, CoverSolver, PaperSettings};
pub use learner::Learner;
pub use ltlf_automata as automata;
pub use ltlf_core::{
    Allowance, ArityError, Conflict, Confusion, FillError, Formula, InstructionSet, Label, NamedTemplate,
    Node, Operator, OperatorSet, PackedSample, ParseError, ParseShareError, Rendering, Sample, SampleError,
    Share, Syntax, Table, Template, Trace, UnknownOperator, UnknownProposition,
};
#[cfg(feature = "generate")]
pub use ltlf_gen as generate;
#[cfg(feature = "io")]
pub use ltlf_io as io;
pub use ltlf_search::{
    Answer, Cancellation, Effort, Error, Job, Outcome, Progress, Round, Stage, StageStatistics, StopReason,
    Strategy,
};
