//! Keyword arguments, as `_options.py` has spelled them.

use bolt_cli::unstable::Value;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};

pub(crate) fn extract(options: &Bound<'_, PyDict>) -> PyResult<Vec<(String, Value)>> {
    options.iter().map(|(name, given)| Ok((name.extract()?, value(&given)?))).collect()
}

fn value(given: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if given.is_none() {
        Value::Default
    } else if given.is_instance_of::<PyBool>() {
        Value::Switch(given.extract()?)
    } else if given.is_instance_of::<PyString>() {
        Value::Text(given.extract()?)
    } else {
        Value::List(given.extract()?)
    })
}
