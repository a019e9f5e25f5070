//! Traces in memory, as a source for the commands.

use std::borrow::Cow;
use std::sync::Arc;

use bolt::io::Dataset;
use bolt::{Label, OperatorSet, Trace};
use bolt_cli::unstable::{Located, Source, Traces};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFrozenSet, PyString};

use crate::exception::value_error;
use crate::lists::{self, Listed};
use crate::packed::{self, PackedTrace};
use crate::reading::Reading;
use crate::{background, keywords};

/// Clones share their traces, so that a search may outlive the call that started it.
#[pyclass(frozen, from_py_object, module = "bolt_ltlf._native")]
#[derive(Clone)]
pub(crate) struct Sample(Arc<Content>);

enum Content {
    Listed {
        sample: bolt::Sample,
        has_rows: bool,
        /// Those that the file allowed, if it comes from a pickle.
        operators: Option<OperatorSet>,
    },
    Read {
        reading: Box<Reading>,
        /// Without the propositions of its attributes, which depend on the holdout.
        bare: Box<Dataset>,
        /// With those chosen from all traces, if there are attributes.
        whole: Option<Box<Dataset>>,
    },
}

impl Sample {
    fn whole(&self) -> &bolt::Sample {
        match &*self.0 {
            Content::Listed { sample, .. } => sample,
            Content::Read { bare, whole, .. } => whole.as_ref().unwrap_or(bare).sample(),
        }
    }

    fn operators(&self) -> Option<OperatorSet> {
        match &*self.0 {
            Content::Listed { operators, .. } => *operators,
            Content::Read { bare, .. } => bare.operators(),
        }
    }
}

/// The propositions, the traces and the operators.
type Packed = (Vec<String>, Vec<PackedTrace>, Option<String>);

#[pymethods]
impl Sample {
    #[staticmethod]
    fn of_lists(traces: Vec<Listed<'_>>, propositions: Option<Vec<String>>) -> PyResult<Self> {
        let (sample, has_rows) = lists::to_sample(traces, propositions)?;
        Ok(Self(Content::Listed { sample, has_rows, operators: None }.into()))
    }

    /// The sample, the account of what was read, and the notes in that account.
    #[staticmethod]
    fn read(
        inputs: Vec<(String, String, Bound<'_, PyAny>)>,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<(Self, String, Vec<String>)> {
        let reading = Box::new(Reading::new(inputs, &keywords::extract(options)?)?);
        background::run(options.py(), None, move |_| {
            let bare = Box::new(reading.read()?);
            let all = 0..bare.sample().len();
            let whole =
                reading.has_attributes.then(|| Box::new(bare.clone().with_attribute_propositions(all)));
            let description = whole.as_ref().unwrap_or(&bare).description();
            let (text, notes): (String, Vec<String>) =
                (description.to_string(), description.notes().collect());
            Ok((Self(Content::Read { reading, bare, whole }.into()), text, notes))
        })?
    }

    #[staticmethod]
    fn unpack(packed: Packed) -> PyResult<Self> {
        let (propositions, traces, operators): Packed = packed;
        let operators: Option<OperatorSet> =
            operators.map(|list| list.parse()).transpose().map_err(value_error)?;
        Ok(Self(
            Content::Listed { sample: packed::unpack(&propositions, traces)?, has_rows: false, operators }
                .into(),
        ))
    }

    fn pack(&self) -> Packed {
        let traces: Vec<PackedTrace> = self.whole().iter().map(packed::pack).collect();
        (self.propositions().to_vec(), traces, self.operators().map(|operators| operators.to_string()))
    }

    fn __len__(&self) -> usize {
        self.whole().len()
    }

    /// Whether it is of lists whose steps were rows of 0 and 1.
    fn has_rows(&self) -> bool {
        matches!(*self.0, Content::Listed { has_rows: true, .. })
    }

    fn propositions(&self) -> &[String] {
        self.whole().propositions()
    }

    fn ids(&self) -> Vec<Cow<'_, str>> {
        (0..self.whole().len()).map(|index| self.whole().trace_name(index)).collect()
    }

    fn labels(&self) -> Vec<Option<bool>> {
        let is_positive = |&label: &Label| (label != Label::Unlabelled).then_some(label == Label::Positive);
        self.whole().labels().iter().map(is_positive).collect()
    }

    /// The steps of each trace, and where its loop starts. Steps are names if all have one, or else all sets.
    fn traces<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Steps<'py>, Option<usize>)>> {
        let sample = self.whole();
        let names: Vec<_> = sample.propositions().iter().map(|name| PyString::new(py, name)).collect();
        let has_events = |trace: &Trace| (0..trace.len()).all(|step| trace.step(step).count() == 1);
        let is_event_log = sample.traces().iter().all(has_events);
        let step = |trace: &Trace, index: usize| {
            let mut holding = trace.step(index).map(|proposition| &names[proposition]).peekable();
            match holding.peek() {
                Some(&event) if is_event_log => Ok(event.clone().into_any()),
                _ => PyFrozenSet::new(py, holding).map(Bound::into_any),
            }
        };
        let steps = |trace: &Trace| (0..trace.len()).map(|index| step(trace, index)).collect::<PyResult<_>>();
        sample.traces().iter().map(|trace| Ok((steps(trace)?, trace.loop_start()))).collect()
    }
}

type Steps<'py> = Vec<Bound<'py, PyAny>>;

impl Source for Sample {
    fn traces(
        &self,
        propositions: &[String],
        learned_from: impl FnOnce(&bolt::Sample) -> Option<Vec<usize>>,
    ) -> Result<Traces<'_>, String> {
        let Content::Read { reading, bare, .. } = &*self.0 else {
            learned_from(self.whole());
            return Ok(Traces {
                sample: Cow::Borrowed(self.whole()),
                operators: self.operators(),
                bare: None,
                suggested_prefix: None,
            });
        };
        let may_compare =
            |name: &String| name.contains(['=', '<', '>']) && bare.sample().proposition_index(name).is_none();
        let dataset: Cow<'_, Dataset> = match propositions.iter().any(may_compare) {
            true => Cow::Owned(reading.read_again(propositions, false)?),
            false => Cow::Borrowed(bare),
        };
        let unchosen: Option<Cow<'_, Dataset>> = reading.has_attributes.then(|| dataset.clone());
        let sample = match (learned_from(dataset.sample()), dataset) {
            (None, Cow::Borrowed(_)) => Cow::Borrowed(self.whole()),
            (_, Cow::Borrowed(_)) if !reading.has_attributes => Cow::Borrowed(self.whole()),
            (picked, dataset) => {
                let picked = picked.unwrap_or_else(|| (0..dataset.sample().len()).collect());
                Cow::Owned(dataset.into_owned().with_attribute_propositions(picked).into_sample())
            }
        };
        Ok(Traces {
            sample,
            operators: bare.operators(),
            bare: unchosen,
            suggested_prefix: bare.suggested_prefix(),
        })
    }

    /// Origins take as much room as the traces, so `read` keeps none, and the input is read again. A log that
    /// has grown since then is judged as it was, without them.
    fn located(&self, propositions: &[String]) -> Result<Located<'_>, String> {
        if let Content::Read { reading, .. } = &*self.0
            && let Ok(dataset) = reading.read_again(propositions, true)
        {
            let all = 0..dataset.sample().len();
            return Ok(Located::Read(Box::new(dataset.with_attribute_propositions(all))));
        }
        Ok(Located::Listed {
            sample: Source::traces(self, propositions, |_| None)?.sample,
            has_rows: self.has_rows(),
        })
    }
}
