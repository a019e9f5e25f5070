//! Collects the values of one attribute while a file is read.

use ltlf_core::unstable::canonical;

use super::{Attribute, MISSING, Marks, Value};
use crate::assemble::part::Context;
use crate::error::Result;
use crate::names::Names;
use crate::{lines, value};

pub(crate) struct Collector {
    request: usize,
    name: String,
    values: Names,
    of_row: Vec<u32>,
    /// What holds at each row that has no value of its own.
    of_case: Vec<u32>,
}

impl Collector {
    pub(crate) fn new(request: usize, name: &str) -> Self {
        Self {
            request,
            name: name.to_owned(),
            values: Names::default(),
            of_row: Vec::new(),
            of_case: Vec::new(),
        }
    }

    pub(crate) fn set_row(&mut self, row: usize, text: &str) {
        set(&mut self.of_row, row, &mut self.values, text);
    }

    pub(crate) fn set_case(&mut self, case: usize, text: &str) {
        set(&mut self.of_case, case, &mut self.values, text);
    }

    /// `traces` gives the number of each trace's case, and the row of each of its steps that has one.
    pub(crate) fn finish(
        self,
        traces: impl Iterator<Item = (usize, impl Iterator<Item = Option<usize>>)>,
        context: &mut Context,
    ) -> Result<Attribute> {
        let numbers = self.numbers(context)?;
        let at = |values: &[u32], place: usize| values.get(place).copied().filter(|&value| value != MISSING);
        let traces = traces.map(|(case, rows)| {
            let of_case = at(&self.of_case, case).unwrap_or(MISSING);
            rows.map(|row| row.and_then(|row| at(&self.of_row, row)).unwrap_or(of_case)).collect()
        });
        let traces: Vec<Vec<u32>> = traces.collect();
        let values =
            self.values.into_vec().into_iter().zip(numbers).map(|(text, number)| Value { text, number });
        Ok(Attribute {
            request: self.request,
            name: self.name,
            values: values.collect(),
            traces,
            named: Vec::new(),
        })
    }

    /// Each value as a number, with the decimal mark that fits the whole column.
    fn numbers(&self, context: &mut Context) -> Result<Vec<Option<f64>>> {
        let mut marks: Marks = Marks::default();
        let texts: &[String] = self.values.as_slice();
        let readings: Vec<Option<[f64; 2]>> = texts.iter().map(|text| marks.read(text)).collect();
        let mark: usize = marks.choose(&self.name, context.options, &mut context.notes)?;
        Ok(readings.into_iter().map(|both| Some(both?[mark])).collect())
    }
}

fn set(indices: &mut Vec<u32>, place: usize, values: &mut Names, text: &str) {
    let text = lines::trim(text);
    if !value::is_missing(text) {
        indices.resize(indices.len().max(place + 1), MISSING);
        indices[place] = values.index(canonical(text));
    }
}
