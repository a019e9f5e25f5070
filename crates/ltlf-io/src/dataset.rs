//! The result of reading.

use ltlf_core::{OperatorSet, Sample};

use crate::{Description, FileDescription};

/// A sample, with what its files said besides the traces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dataset {
    pub(crate) sample: Sample,
    pub(crate) operators: Option<OperatorSet>,
    pub(crate) files: Vec<FileDescription>,
}

impl Dataset {
    /// The traces: at least one, in the order of their first appearance, with their ids.
    ///
    /// Event names are propositions in natural order (`e2` before `e10`), whatever the format.
    /// Formats that give values to propositions keep the order in which they name them.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The sample alone.
    pub fn into_sample(self) -> Sample {
        self.sample
    }

    /// The operators that a `.trace` or `.words` file allows, or `None` for no restriction.
    ///
    /// `X` in such a file is strong next. The constants are in the set only if the file lists them.
    pub fn operators(&self) -> Option<OperatorSet> {
        self.operators
    }

    /// An account of what was read and what was assumed, to show to the user.
    pub fn description(&self) -> Description<'_> {
        Description { sample: &self.sample, operators: self.operators, files: &self.files }
    }
}

impl From<Dataset> for Sample {
    fn from(dataset: Dataset) -> Self {
        dataset.sample
    }
}
