//! Writes samples as benchmark JSON or `.trace`.

mod json;
mod metadata;
mod trace;

use std::io::{self, BufWriter, Write};

use ltlf_core::{Label, OperatorSet, Sample};

pub use self::metadata::Metadata;
use crate::escape::Quoted;

/// Why a sample could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// There is no trace.
    #[error("the sample has no trace to write")]
    NoTraces,
    /// There is no proposition, and so nothing in the file would show the length of a trace.
    #[error("the sample has no proposition, so its steps cannot be written")]
    NoPropositions,
    /// A trace has no class, and both formats list traces by class.
    #[error("trace {} has no label, and the format holds only positive and negative traces", Quoted(trace))]
    #[non_exhaustive]
    Unlabelled {
        /// The id of the trace, or else its place, counting from 1.
        trace: String,
    },
    /// A name would not read back from a `.trace` file.
    #[error(".trace cannot hold the proposition {}, which {reason}; JSON can", Quoted(name))]
    #[non_exhaustive]
    Name {
        /// The name of the proposition.
        name: String,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// The operator set is empty, which `.trace` cannot tell from no restriction.
    #[error(".trace cannot hold an empty set of operators")]
    NoOperators,
    /// A key of the metadata is one that the writer fills in itself.
    #[error("the metadata key {} is written from the sample", Quoted(key))]
    #[non_exhaustive]
    ReservedKey {
        /// The key.
        key: String,
    },
}

/// Writes a sample so that it reads back to the same traces, labels and names, or refuses it.
///
/// Both formats list the positive traces first, and keep the order within each class.
///
/// ```
/// use ltlf_core::Sample;
/// use ltlf_io::{Metadata, Reader, Writer};
///
/// let sample = Sample::from_events([["a", "b"]], [["b", "a"]])?;
/// let mut file = Vec::new();
/// Writer::json()
///     .with_metadata("generating_formula", "a")
///     .with_metadata("parameters", Metadata::object([("length", 2)]))
///     .write(&sample, &mut file)?;
/// assert_eq!(Reader::new().read_bytes(file)?.sample(), &sample);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer {
    target: Target,
    operators: Option<OperatorSet>,
    metadata: Vec<(String, Metadata)>,
}

#[derive(Clone, Copy, Debug)]
enum Target {
    Json,
    Trace,
}

impl Writer {
    /// A writer of benchmark JSON, which holds ids and metadata but no operators.
    pub fn json() -> Self {
        Self { target: Target::Json, operators: None, metadata: Vec::new() }
    }

    /// A writer of `.trace`, which holds operators but no ids or metadata.
    pub fn trace() -> Self {
        Self { target: Target::Trace, ..Self::json() }
    }

    /// The operators that a `.trace` file lists. `None`, the default, is no restriction.
    pub fn with_operators(mut self, operators: impl Into<Option<OperatorSet>>) -> Self {
        self.operators = operators.into();
        self
    }

    /// Sets a top-level key of the JSON, such as `name`, `generating_formula` or `parameters`.
    /// The counts, `max_length_traces` and `trace_type` are always written from the sample.
    pub fn with_metadata(mut self, key: impl Into<String>, value: impl Into<Metadata>) -> Self {
        let key = key.into();
        self.metadata.retain(|entry| entry.0 != key);
        self.metadata.push((key, value.into()));
        self
    }

    /// Tells whether [`Writer::write`] would take `sample`, as before creating a file for it.
    ///
    /// # Errors
    ///
    /// If the format cannot hold the sample. See [`WriteError`].
    pub fn check(&self, sample: &Sample) -> Result<(), WriteError> {
        if sample.is_empty() {
            return Err(WriteError::NoTraces);
        }
        if sample.propositions().is_empty() {
            return Err(WriteError::NoPropositions);
        }
        if let Some(index) = sample.labels().iter().position(|&label| label == Label::Unlabelled) {
            return Err(WriteError::Unlabelled { trace: sample.trace_name(index).into_owned() });
        }
        match self.target {
            Target::Json => json::check(&self.metadata),
            Target::Trace => trace::check(sample, self.operators),
        }
    }

    /// Writes `sample` to `output`, which needs no buffering, and flushes it.
    ///
    /// # Errors
    ///
    /// As [`Writer::check`], before anything is written, or if `output` fails.
    pub fn write(&self, sample: &Sample, mut output: impl Write) -> Result<(), WriteError> {
        self.check(sample)?;
        let mut output = BufWriter::new(&mut output as &mut dyn Write);
        match self.target {
            Target::Json => json::write(sample, &self.metadata, &mut output)?,
            Target::Trace => trace::write(sample, self.operators, &mut output)?,
        }
        Ok(output.flush()?)
    }
}

/// The ASCII digit of `step` in a bit column, which is `None` if it is all zeros.
fn digit(column: Option<&[u64]>, step: usize) -> u8 {
    b'0' + u8::from(
        column.is_some_and(|column| column[step / 64] & crate::assemble::repack::step_bit(step) != 0),
    )
}
