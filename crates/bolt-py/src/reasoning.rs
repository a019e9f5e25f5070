//! Comparisons, open traces, automata and monitors.

use bolt::automata::{Edge, State, Undecided};
use bolt_cli::unstable::{self as command, Subject, Value};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::commands::{Printed, reply};
use crate::exception::{of_command, value_error};
use crate::sample::Sample;
use crate::{background, keywords};

/// A formula, a list of them, or stored rules under the key `json`.
#[derive(FromPyObject)]
pub(crate) enum Given {
    Formula(String),
    Formulas(Vec<String>),
    Stored {
        #[pyo3(item)]
        json: String,
    },
}

impl From<Given> for Subject {
    fn from(given: Given) -> Self {
        match given {
            Given::Formula(text) => Self::Formula(text),
            Given::Stored { json } => Self::Stored(json),
            Given::Formulas(texts) => Self::Formulas(texts),
        }
    }
}

#[pyfunction]
pub(crate) fn compare(subjects: Vec<Given>, options: &Bound<'_, PyDict>) -> PyResult<Printed> {
    let keywords: Vec<(String, Value)> = keywords::extract(options)?;
    let subjects: Vec<Subject> = subjects.into_iter().map(Subject::from).collect();
    reply(options.py(), None, move |link| command::compare(subjects, &keywords, link.cancellation.clone()))
}

#[pyfunction]
pub(crate) fn explain_rules(sample: Sample, rules: String, options: &Bound<'_, PyDict>) -> PyResult<Printed> {
    let keywords: Vec<(String, Value)> = keywords::extract(options)?;
    reply(options.py(), None, move |_| {
        command::explain_rules(&sample, &command::stored_rules(&rules)?, &keywords)
    })
}

#[pyclass(frozen, module = "bolt_ltlf._native")]
pub(crate) struct Automaton(bolt::automata::Automaton);

impl Automaton {
    fn state(&self, index: isize) -> PyResult<State> {
        let state: Option<State> = usize::try_from(index).ok().and_then(|index| self.0.state(index));
        state.ok_or_else(|| PyIndexError::new_err(format!("there is no state {index}")))
    }
}

#[pymethods]
impl Automaton {
    #[new]
    fn new(subject: Given, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let keywords: Vec<(String, Value)> = keywords::extract(options)?;
        let build = move |link: &background::Link<_>| {
            command::automaton(subject.into(), &keywords, link.cancellation.clone())
        };
        background::run(options.py(), None, build)?.map(Self).map_err(of_command)
    }

    fn __len__(&self) -> usize {
        self.0.states().len()
    }

    fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    fn verdict(&self, state: isize) -> PyResult<&'static str> {
        Ok(self.0.verdict(self.state(state)?).name())
    }

    fn step(&self, state: isize, names: Vec<String>) -> PyResult<usize> {
        self.0.step(self.state(state)?, names).map(State::index).map_err(value_error)
    }

    fn edges(&self, py: Python<'_>, state: isize) -> PyResult<Vec<(usize, String)>> {
        let state: State = self.state(state)?;
        let edges: Vec<Edge> = py.detach(|| self.0.edges(state)).map_err(value_error)?;
        Ok(edges.iter().map(|edge| (edge.target().index(), edge.guard().to_string())).collect())
    }

    fn export(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let text: Result<String, Undecided> = py.detach(|| match format {
            "dot" => self.0.to_dot(),
            "hoa" => self.0.to_hoa(),
            _ => self.0.to_json(),
        });
        text.map_err(value_error)
    }
}

#[pyclass(module = "bolt_ltlf._native")]
pub(crate) struct Monitor(command::Monitor);

#[pymethods]
impl Monitor {
    #[new]
    fn new(subject: Given, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let keywords: Vec<(String, Value)> = keywords::extract(options)?;
        let build = move |link: &background::Link<_>| {
            command::Monitor::new(subject.into(), &keywords, link.cancellation.clone())
        };
        background::run(options.py(), None, build)?.map(Self).map_err(of_command)
    }

    fn step(
        &mut self,
        case: &str,
        names: Option<Vec<String>>,
        seconds: Option<f64>,
    ) -> PyResult<Vec<String>> {
        let names: Option<Vec<&str>> = names.as_ref().map(|names| names.iter().map(String::as_str).collect());
        self.0.step(case, names.as_deref(), seconds).map_err(of_command)
    }

    fn verdict(&self, case: &str) -> Option<&'static str> {
        self.0.cases.verdict(case).map(|verdict| verdict.name())
    }

    /// The cases that are open, those that were forgotten, and the steps that were out of order.
    fn counts(&self) -> (usize, u64, u64) {
        (self.0.cases.open(), self.0.cases.forgotten(), self.0.cases.disordered())
    }
}
