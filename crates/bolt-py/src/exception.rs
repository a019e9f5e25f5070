//! The libraries' errors as Python's built-in exceptions.

use std::fmt::Display;

use bolt_cli::unstable::{Error, printable};
use pyo3::PyErr;
use pyo3::exceptions::{PyTypeError, PyValueError};

pub(crate) fn of_command(error: Error) -> PyErr {
    match error {
        Error::Type(message) => PyTypeError::new_err(message),
        Error::Value(message) => PyValueError::new_err(message),
    }
}

pub(crate) fn value_error(cause: impl Display) -> PyErr {
    PyValueError::new_err(printable(&cause.to_string()))
}
