//! Samples with no negative trace, such as those that rules are mined from.

use crate::{Sample, SampleError};

impl Sample {
    /// As [`Sample::from_events`], with positive traces alone.
    ///
    /// ```
    /// use ltlf_core::{Label, Sample};
    ///
    /// let sample = Sample::from_positive_events([["open", "close"], ["open", "read"]])?;
    /// assert_eq!(sample.labels(), [Label::Positive; 2]);
    /// # Ok::<(), ltlf_core::SampleError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a trace is empty.
    pub fn from_positive_events(
        traces: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
    ) -> Result<Self, SampleError> {
        Self::from_events(traces, None::<Vec<&str>>)
    }

    /// As [`Sample::from_sets`], with positive traces alone.
    ///
    /// ```
    /// use ltlf_core::Sample;
    ///
    /// let sample = Sample::from_positive_sets([[vec!["req"], vec!["req", "ack"]]])?;
    /// assert_eq!(sample, Sample::from_positive_steps(["req", "ack"], [[[1, 0], [1, 1]]])?);
    /// # Ok::<(), ltlf_core::SampleError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a trace has no step.
    pub fn from_positive_sets(
        traces: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>>,
    ) -> Result<Self, SampleError> {
        Self::from_sets(traces, None::<Vec<Vec<&str>>>)
    }

    /// As [`Sample::from_steps`], with positive traces alone.
    ///
    /// # Errors
    ///
    /// As [`Sample::from_steps`].
    pub fn from_positive_steps<V: Copy + Into<i64>>(
        propositions: impl IntoIterator<Item = impl AsRef<str>>,
        traces: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[V]>>>,
    ) -> Result<Self, SampleError> {
        Self::from_steps(propositions, traces, None::<Vec<Vec<V>>>)
    }
}
