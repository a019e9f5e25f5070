//! Labelled traces over named propositions.

use std::borrow::Cow;

use fxhash::FxHashMap;

use crate::Trace;

/// The class of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Label {
    /// The formula should hold on it.
    Positive,
    /// The formula should not hold on it.
    Negative,
    /// Not known. Such a trace gets a verdict, and takes no part in learning or in error counts.
    Unlabelled,
}

impl From<bool> for Label {
    fn from(positive: bool) -> Self {
        if positive { Self::Positive } else { Self::Negative }
    }
}

/// Why a sample could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SampleError {
    /// Two propositions have the same name.
    #[error("the proposition {0:?} is named twice")]
    DuplicateProposition(String),
    /// A trace has no step.
    #[error("trace {} is empty; a trace needs at least one step", trace + 1)]
    #[non_exhaustive]
    EmptyTrace {
        /// The index that the trace would have had.
        trace: usize,
    },
    /// A step has more or fewer values than there are propositions.
    #[error("step {} of trace {} has {found} values, for {expected} propositions", step + 1, trace + 1)]
    #[non_exhaustive]
    RaggedStep {
        /// The index that the trace would have had.
        trace: usize,
        /// The index of the step.
        step: usize,
        /// The number of values in the step.
        found: usize,
        /// The number of propositions.
        expected: usize,
    },
    /// A step has a value other than 0 and 1.
    #[error("step {} of trace {} has a value other than 0 and 1", step + 1, trace + 1)]
    #[non_exhaustive]
    NotBoolean {
        /// The index that the trace would have had.
        trace: usize,
        /// The index of the step.
        step: usize,
    },
    /// A trace uses a proposition that has no name.
    #[error("trace {} uses proposition {proposition}, which the sample does not name", trace + 1)]
    #[non_exhaustive]
    UnnamedProposition {
        /// The index that the trace would have had.
        trace: usize,
        /// The index of the proposition.
        proposition: usize,
    },
    /// A trace is finite and those before it are infinite, or the other way round.
    #[error("trace {} is {}, unlike those before it; a sample cannot mix finite and infinite traces", trace + 1, if *is_infinite { "infinite" } else { "finite" })]
    #[non_exhaustive]
    MixedTraces {
        /// The index that the trace would have had.
        trace: usize,
        /// Whether it is a lasso.
        is_infinite: bool,
    },
}

/// Traces with their labels, in the order they were added, and the names of their propositions.
///
/// ```
/// use ltlf_core::{Label, Sample};
///
/// let mut sample = Sample::from_steps(["a", "b"], [[[1, 0], [0, 1]]], [[[1, 0], [0, 0]]])?;
/// sample.push_events(Label::Negative, ["a", "c", "a"])?;
/// assert_eq!(sample.propositions(), ["a", "b", "c"]);
/// assert_eq!(sample.count(Label::Negative), 2);
/// # Ok::<(), ltlf_core::SampleError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "stored::Parts", try_from = "stored::Parts"))]
pub struct Sample {
    propositions: Vec<String>,
    indices: FxHashMap<String, usize>,
    traces: Vec<Trace>,
    labels: Vec<Label>,
}

impl Sample {
    /// A sample with these propositions and no trace yet.
    ///
    /// # Errors
    ///
    /// If a name occurs twice.
    pub fn new(propositions: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, SampleError> {
        let mut sample = Self::default();
        for (index, name) in propositions.into_iter().enumerate() {
            if sample.add_proposition(name.as_ref()) != index {
                return Err(SampleError::DuplicateProposition(name.as_ref().to_owned()));
            }
        }
        Ok(sample)
    }

    /// A sample from lists of event names. Each name is a proposition, and one holds at each step.
    ///
    /// # Errors
    ///
    /// If a trace is empty.
    pub fn from_events(
        positive: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
        negative: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
    ) -> Result<Self, SampleError> {
        let mut sample = Self::default();
        positive.into_iter().try_for_each(|events| sample.push_events(Label::Positive, events))?;
        negative.into_iter().try_for_each(|events| sample.push_events(Label::Negative, events))?;
        Ok(sample)
    }

    /// A sample from traces whose steps are the sets of names that hold there.
    ///
    /// ```
    /// let sample = ltlf_core::Sample::from_sets([[vec!["req", "busy"], vec!["ack"]]], [[vec!["req"], vec![]]])?;
    /// assert_eq!(sample.propositions(), ["req", "busy", "ack"]);
    /// assert_eq!(sample.traces()[0].step(0).collect::<Vec<_>>(), [0, 1]);
    /// # Ok::<(), ltlf_core::SampleError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a trace has no step.
    pub fn from_sets(
        positive: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>>,
        negative: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>>,
    ) -> Result<Self, SampleError> {
        let mut sample = Self::default();
        positive.into_iter().try_for_each(|steps| sample.push_sets(Label::Positive, steps))?;
        negative.into_iter().try_for_each(|steps| sample.push_sets(Label::Negative, steps))?;
        Ok(sample)
    }

    /// A sample from traces whose steps give each proposition a value: 0 or 1, or a `bool`.
    ///
    /// # Errors
    ///
    /// As [`Sample::new`] and [`Sample::push_steps`].
    pub fn from_steps<V: Copy + Into<i64>>(
        propositions: impl IntoIterator<Item = impl AsRef<str>>,
        positive: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[V]>>>,
        negative: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[V]>>>,
    ) -> Result<Self, SampleError> {
        let mut sample = Self::new(propositions)?;
        positive.into_iter().try_for_each(|steps| sample.push_steps(Label::Positive, steps))?;
        negative.into_iter().try_for_each(|steps| sample.push_steps(Label::Negative, steps))?;
        Ok(sample)
    }

    /// The index of the proposition `name`, which is added, holding nowhere, if it is new.
    pub fn add_proposition(&mut self, name: &str) -> usize {
        self.proposition_index(name).unwrap_or_else(|| {
            self.indices.insert(name.to_owned(), self.propositions.len());
            self.propositions.push(name.to_owned());
            self.propositions.len() - 1
        })
    }

    /// Adds a trace.
    ///
    /// # Errors
    ///
    /// If it is empty, uses a proposition index that has no name, or would mix finite traces and lassos.
    pub fn push(&mut self, label: Label, trace: Trace) -> Result<(), SampleError> {
        if trace.is_empty() {
            return Err(SampleError::EmptyTrace { trace: self.len() });
        }
        if let Some((proposition, _)) = trace.columns().next_back()
            && proposition >= self.propositions.len()
        {
            return Err(SampleError::UnnamedProposition { trace: self.len(), proposition });
        }
        if !self.is_empty() && trace.loop_start().is_some() != self.is_infinite() {
            return Err(SampleError::MixedTraces { trace: self.len(), is_infinite: !self.is_infinite() });
        }
        self.traces.push(trace);
        self.labels.push(label);
        Ok(())
    }

    /// Adds a trace of event names. New names become propositions.
    ///
    /// # Errors
    ///
    /// If there is no event.
    pub fn push_events(
        &mut self,
        label: Label,
        events: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), SampleError> {
        let events: Vec<usize> = events.into_iter().map(|name| self.add_proposition(name.as_ref())).collect();
        self.push(label, Trace::from_events(&events))
    }

    /// Adds a trace whose steps are the sets of names that hold there. New names become propositions.
    ///
    /// # Errors
    ///
    /// If there is no step.
    pub fn push_sets(
        &mut self,
        label: Label,
        steps: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
    ) -> Result<(), SampleError> {
        let (mut occurrences, mut len) = (Vec::new(), 0);
        for names in steps {
            occurrences.extend(names.into_iter().map(|name| (len, self.add_proposition(name.as_ref()))));
            len += 1;
        }
        self.push(label, Trace::from_occurrences(len, occurrences))
    }

    /// Adds a trace whose steps give each proposition a value: 0 or 1, or a `bool`.
    ///
    /// # Errors
    ///
    /// If there is no step, or a step has another value or the wrong number of them.
    pub fn push_steps<V: Copy + Into<i64>>(
        &mut self,
        label: Label,
        steps: impl IntoIterator<Item = impl AsRef<[V]>>,
    ) -> Result<(), SampleError> {
        let (trace, expected) = (self.len(), self.propositions.len());
        let mut occurrences = Vec::new();
        let mut step = 0;
        for values in steps {
            let values = values.as_ref();
            if values.len() != expected {
                return Err(SampleError::RaggedStep { trace, step, found: values.len(), expected });
            }
            for (proposition, &value) in values.iter().enumerate() {
                match value.into() {
                    0 => {}
                    1 => occurrences.push((step, proposition)),
                    _ => return Err(SampleError::NotBoolean { trace, step }),
                }
            }
            step += 1;
        }
        self.push(label, Trace::from_occurrences(step, occurrences))
    }

    /// The names of the propositions, by index.
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }

    /// The index of the proposition `name`.
    pub fn proposition_index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The traces.
    pub fn traces(&self) -> &[Trace] {
        &self.traces
    }

    /// The label of each trace.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Each trace with its label.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Label, &Trace)> {
        self.labels.iter().copied().zip(&self.traces)
    }

    /// The number of traces.
    pub fn len(&self) -> usize {
        self.traces.len()
    }

    /// Whether there is no trace.
    pub fn is_empty(&self) -> bool {
        self.traces.is_empty()
    }

    /// Whether its traces are lassos. Either all are, or none is.
    pub fn is_infinite(&self) -> bool {
        self.traces.first().is_some_and(|trace| trace.loop_start().is_some())
    }

    /// The number of traces with `label`.
    pub fn count(&self, label: Label) -> usize {
        self.labels.iter().filter(|&&other| other == label).count()
    }

    /// What reports call the trace at `index`: its id, or else its place, counting from 1.
    ///
    /// # Panics
    ///
    /// If there is no such trace.
    pub fn trace_name(&self, index: usize) -> Cow<'_, str> {
        self.traces[index].id().map_or_else(|| (index + 1).to_string().into(), Cow::from)
    }

    /// A sample of the traces at `indices`, with the same propositions. They keep their names.
    ///
    /// # Panics
    ///
    /// If an index is out of range.
    #[must_use]
    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let named =
            |index: usize| (self.traces[index].clone().with_id(self.trace_name(index)), self.labels[index]);
        let (traces, labels) = indices.into_iter().map(named).unzip();
        Self { propositions: self.propositions.clone(), indices: self.indices.clone(), traces, labels }
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{Label, Sample, SampleError, Trace};

    /// The stored form. Loading it goes through the same checks as building a sample.
    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Parts {
        propositions: Vec<String>,
        traces: Vec<(Label, Trace)>,
    }

    impl From<Sample> for Parts {
        fn from(sample: Sample) -> Self {
            Self {
                propositions: sample.propositions,
                traces: sample.labels.into_iter().zip(sample.traces).collect(),
            }
        }
    }

    impl TryFrom<Parts> for Sample {
        type Error = SampleError;

        fn try_from(parts: Parts) -> Result<Self, SampleError> {
            let mut sample = Self::new(parts.propositions)?;
            parts.traces.into_iter().try_for_each(|(label, trace)| sample.push(label, trace))?;
            Ok(sample)
        }
    }
}
