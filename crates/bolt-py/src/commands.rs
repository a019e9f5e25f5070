//! The module's functions: each hands its arguments to the command's function of that name.

use std::ops::ControlFlow;
use std::path::PathBuf;

use bolt_cli::unstable::{self as command, Error, Reply};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::background::{self, Link};
use crate::exception::of_command;
use crate::keywords;
use crate::reasoning::Given;
use crate::sample::Sample;

/// The JSON, the text and the notes of a [`Reply`]. A note is its text and then its details.
pub(crate) type Printed = (String, String, Vec<(String, Vec<String>)>);

pub(crate) fn reply(
    py: Python<'_>,
    callback: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Link<Result<Reply, Error>>) -> Result<Reply, Error> + Send + 'static,
) -> PyResult<Printed> {
    let Reply { json, text, notes } = background::run(py, callback, work)?.map_err(of_command)?;
    Ok((json, text, notes.iter().map(|note| (note.text().to_owned(), note.details().to_vec())).collect()))
}

#[pyfunction]
pub(crate) fn learn(
    sample: Sample,
    test: Option<Sample>,
    options: &Bound<'_, PyDict>,
    callback: Option<&Bound<'_, PyAny>>,
) -> PyResult<Printed> {
    let keywords = keywords::extract(options)?;
    reply(options.py(), callback, move |link| {
        command::learn(&sample, test.as_ref(), &keywords, |learner, sample, is_shown| {
            learner.with_cancellation(link.cancellation.clone()).learn_with(sample, |progress| {
                if is_shown { link.report(progress) } else { ControlFlow::Continue(()) }
            })
        })
    })
}

#[pyfunction]
pub(crate) fn rules(
    sample: Sample,
    test: Option<Sample>,
    decl: bool,
    options: &Bound<'_, PyDict>,
) -> PyResult<Printed> {
    let keywords = keywords::extract(options)?;
    reply(options.py(), None, move |link| {
        command::rules(&sample, test.as_ref(), &keywords, decl, link.cancellation.clone())
    })
}

#[pyfunction]
pub(crate) fn check(
    sample: Sample,
    subject: Given,
    allow_unknown: bool,
    options: &Bound<'_, PyDict>,
) -> PyResult<Printed> {
    let keywords = keywords::extract(options)?;
    reply(options.py(), None, move |link| {
        command::check(&sample, subject.into(), allow_unknown, &keywords, link.cancellation.clone())
    })
}

#[pyfunction]
pub(crate) fn explain(
    sample: Sample,
    formula: String,
    allow_unknown: bool,
    options: &Bound<'_, PyDict>,
) -> PyResult<Printed> {
    let keywords = keywords::extract(options)?;
    reply(options.py(), None, move |_| command::explain(&sample, formula, allow_unknown, &keywords))
}

#[pyfunction]
pub(crate) fn verdicts(
    py: Python<'_>,
    sample: Sample,
    formula: String,
    allow_unknown: bool,
) -> PyResult<Printed> {
    reply(py, None, move |_| command::verdicts(&sample, formula, allow_unknown))
}

/// The formula's one spelling, its size and its propositions.
#[pyfunction]
pub(crate) fn parse(text: String, syntax: &str) -> PyResult<(String, usize, Vec<String>)> {
    let formula = command::formula(text, syntax).map_err(of_command)?;
    Ok((formula.to_string(), formula.size(), formula.propositions().to_vec()))
}

/// The text, and each name that the syntax could not spell with the one that stands for it.
#[pyfunction]
pub(crate) fn render(formula: String, syntax: &str) -> PyResult<(String, Vec<(String, String)>)> {
    command::formula(formula, "spot")
        .and_then(|formula| command::render(&formula, syntax))
        .map_err(of_command)
}

#[pyfunction]
pub(crate) fn load_rules(py: Python<'_>, rules: String) -> PyResult<Printed> {
    reply(py, None, move |_| command::describe_rules(&command::stored_rules(&rules)?))
}

#[pyfunction]
pub(crate) fn read_rules(py: Python<'_>, path: PathBuf, syntax: String) -> PyResult<Printed> {
    reply(py, None, move |_| command::describe_rules(&command::read_rules(&path, &syntax)?))
}

#[pyfunction]
pub(crate) fn to_decl(py: Python<'_>, rules: String) -> PyResult<Printed> {
    reply(py, None, move |_| command::to_decl(&command::stored_rules(&rules)?))
}

#[pyfunction]
pub(crate) fn to_dot(rules: &str) -> PyResult<String> {
    Ok(command::stored_rules(rules).map_err(of_command)?.to_dot())
}

#[pyfunction]
pub(crate) fn printable(text: &str) -> String {
    command::printable(text)
}
