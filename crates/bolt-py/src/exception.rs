//! The libraries' errors as Python's built-in exceptions.

use std::fmt::Display;

use bolt_cli::unstable::{Error, printable};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

pub(crate) fn of_command(error: Error) -> PyErr {
    match error {
        Error::Type(message) => PyTypeError::new_err(message),
        Error::Value(message) => PyValueError::new_err(message),
    }
}

pub(crate) fn value_error(cause: impl Display) -> PyErr {
    PyValueError::new_err(printable(&cause.to_string()))
}

/// `error` with `place` before its message, if it is about bad input.
pub(crate) fn placed(py: Python<'_>, error: PyErr, place: String) -> PyErr {
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(format!("{place}: {}", error.value(py)))
    } else if error.is_instance_of::<PyValueError>(py) {
        value_error(format!("{place}: {}", error.value(py)))
    } else {
        error
    }
}
