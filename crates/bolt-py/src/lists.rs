//! Python's lists of steps as a sample.

use std::borrow::Cow;
use std::collections::HashMap;

use bolt::{Label, Sample, Trace};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFrozenSet, PyList, PySet, PyString, PyTuple};

use crate::exception::{placed, value_error};

/// A trace as `_traces.py` hands it over.
#[derive(FromPyObject)]
pub(crate) struct Listed<'py>(
    /// Where the caller has it, such as `positive[3]`.
    String,
    /// Whether it is positive, if that is known.
    Option<bool>,
    Bound<'py, PyList>,
    /// The step that follows the last, if it is a lasso.
    Option<usize>,
);

/// The propositions that the steps so far have used. A sample has names or rows, not both.
#[derive(Default)]
struct Alphabet {
    /// The number of each name, by first use.
    names: HashMap<String, usize>,
    has_named_steps: bool,
    /// The number of values in a row of 0 and 1.
    width: Option<usize>,
}

/// The sample, and whether its steps were rows. `columns` names their values.
pub(crate) fn to_sample(listed: Vec<Listed<'_>>, columns: Option<Vec<String>>) -> PyResult<(Sample, bool)> {
    let mut alphabet = Alphabet { width: columns.as_ref().map(Vec::len), ..Alphabet::default() };
    let holding = listed.iter().map(|trace| alphabet.occurrences(trace)).collect::<PyResult<Vec<_>>>()?;
    let names: Vec<String> = match alphabet.width {
        Some(width) => columns.unwrap_or_else(|| (0..width).map(|column| format!("x{column}")).collect()),
        None => {
            // The order of a Python set differs from run to run, and the answer must not.
            let mut names: Vec<String> = alphabet.names.keys().cloned().collect();
            names.sort_unstable();
            names
        }
    };
    let mut sample = Sample::new(&names).map_err(value_error)?;
    let mut renumbered: Vec<usize> = (0..names.len()).collect();
    for (name, &number) in &alphabet.names {
        renumbered[number] = sample.add_proposition(name);
    }
    for (Listed(id, is_positive, steps, loop_start), holding) in listed.into_iter().zip(holding) {
        let holding = holding.into_iter().map(|(step, number)| (step, renumbered[number]));
        let mut trace = Trace::from_occurrences(steps.len(), holding).with_id(&id);
        if loop_start.unwrap_or(0) >= trace.len() {
            let part = if loop_start.is_some() { "loop" } else { "trace" };
            return Err(value_error(format!("{id}: the {part} is empty; it needs at least one step")));
        } else if let Some(start) = loop_start {
            trace = trace.with_loop(start);
        }
        let label = is_positive.map_or(Label::Unlabelled, Label::from);
        sample.push(label, trace).map_err(|error| value_error(format!("{id}: {error}")))?;
    }
    Ok((sample, alphabet.width.is_some()))
}

/// The digits of an integer, NumPy's too. A Boolean is the value of a signal, and no event.
fn whole_number(item: &Bound<'_, PyAny>) -> Option<String> {
    // Rows are far commoner, and a failed lookup is slow.
    if item.is_instance_of::<PyBool>()
        || item.is_instance_of::<PyList>()
        || item.is_instance_of::<PyFrozenSet>()
    {
        return None;
    }
    Some(item.call_method0(intern!(item.py(), "__index__")).ok()?.to_string())
}

impl Alphabet {
    /// Each step with each proposition that holds there.
    fn occurrences(&mut self, Listed(id, _, steps, _): &Listed<'_>) -> PyResult<Vec<(usize, usize)>> {
        let (py, mut holding) = (steps.py(), Vec::with_capacity(steps.len()));
        for (index, step) in steps.iter().enumerate() {
            self.step(&step, &mut |proposition| holding.push((index, proposition)))
                .map_err(|error| placed(py, error, format!("{id}[{index}]")))?;
        }
        py.check_signals()?;
        Ok(holding)
    }

    fn step(&mut self, step: &Bound<'_, PyAny>, hold: &mut impl FnMut(usize)) -> PyResult<()> {
        if step.is_instance_of::<PyString>() || whole_number(step).is_some() {
            return self.names(std::slice::from_ref(step), hold);
        }
        let is_set = step.is_instance_of::<PySet>() || step.is_instance_of::<PyFrozenSet>();
        let is_list = step.is_instance_of::<PyList>() || step.is_instance_of::<PyTuple>();
        // A one-dimensional array is a list too. Anything else that iterates, a dict above all, would be misread.
        if !is_set && !is_list && step.getattr_opt("ndim")?.is_none_or(|ndim| ndim.ne(1).unwrap_or(true)) {
            let (expected, found) =
                ("an event's name, a set of names or a row of 0 and 1", step.get_type().name()?);
            return Err(PyTypeError::new_err(format!("a step is {expected}, not {found}")));
        }
        let items: Vec<Bound<'_, PyAny>> = step.try_iter()?.collect::<PyResult<_>>()?;
        let has_names =
            items.first().map_or(self.width.is_none(), |first| first.is_instance_of::<PyString>());
        if is_set || has_names { self.names(&items, hold) } else { self.row(&items, hold) }
    }

    fn names(&mut self, items: &[Bound<'_, PyAny>], hold: &mut impl FnMut(usize)) -> PyResult<()> {
        if self.width.is_some() {
            return Err(value_error("expected a row of 0 and 1, as `propositions` or an earlier step shows"));
        }
        self.has_named_steps = true;
        for item in items {
            let name: Cow<'_, str> = match item.cast::<PyString>() {
                Ok(name) => name.to_str()?.into(),
                Err(_) => whole_number(item).map(Cow::Owned).ok_or_else(|| {
                    let found: String =
                        item.get_type().name().map(|name| name.to_string()).unwrap_or_default();
                    PyTypeError::new_err(format!("a name is a str or an int, not {found}"))
                })?,
            };
            let (name, next): (&str, usize) = (&name, self.names.len());
            if name.is_empty() {
                return Err(value_error("an event has no name"));
            }
            let known = self.names.get(name).copied();
            hold(known.unwrap_or_else(|| *self.names.entry(name.to_owned()).or_insert(next)));
        }
        Ok(())
    }

    fn row(&mut self, items: &[Bound<'_, PyAny>], hold: &mut impl FnMut(usize)) -> PyResult<()> {
        if self.has_named_steps {
            return Err(value_error("expected names, as in the earlier steps"));
        }
        let (found, width) = (items.len(), *self.width.get_or_insert(items.len()));
        if found != width {
            return Err(value_error(format!(
                "expected a value for each of {width} propositions, found {found}"
            )));
        }
        for (column, item) in items.iter().enumerate() {
            match item.extract::<f64>() {
                Ok(0.0) => {}
                Ok(1.0) => hold(column),
                _ => return Err(value_error(format!("expected 0 or 1, found {}", item.repr()?))),
            }
        }
        Ok(())
    }
}
