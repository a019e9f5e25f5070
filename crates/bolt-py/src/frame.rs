//! A data frame as the CSV that pandas would write, many times sooner.
//!
//! Going through text lets the one reader detect the columns, order the rows and find the labels.

use std::fmt::Write;

use jiff::SignedDuration;
use jiff::civil::{DateTime, date};
use jiff::fmt::StdFmtWrite;
use jiff::fmt::temporal::DateTimePrinter;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::exception::{placed, value_error};

/// A few milliseconds of work.
const ROWS_BETWEEN_SIGNALS: usize = 1 << 14;

/// A column as `_frame.py` or `_tables.py` hands it over.
#[derive(FromPyObject)]
pub(crate) struct Column<'py>(
    /// Its name.
    String,
    /// A byte for each row, which is 1 if the value is missing.
    Bound<'py, PyBytes>,
    Values<'py>,
);

#[derive(FromPyObject)]
enum Values<'py> {
    Objects(Bound<'py, PyList>),
    /// The distinct values, and for each row the eight bytes of its index among them.
    Coded(Bound<'py, PyList>, Bound<'py, PyBytes>),
    /// The kind, eight bytes for each row, and for times the ticks in a second.
    Words(String, Bound<'py, PyBytes>, i64),
}

/// [`Values`], ready for the loop over the rows.
enum Cells<'a, 'py> {
    Objects(&'a Bound<'py, PyList>),
    /// The distinct cells in one text, where each starts and the last ends, and the rows' indices.
    Coded(String, Vec<usize>, &'a [[u8; 8]]),
    Words(Word, &'a [[u8; 8]], i64),
}

#[derive(Clone, Copy)]
enum Word {
    Integer,
    Float,
    /// A float that has only the digits of an `f32`.
    Single,
    Date,
    Time,
    UtcTime,
}

impl<'py> Values<'py> {
    fn cells(&self) -> PyResult<Cells<'_, 'py>> {
        let (kind, bytes, ticks) = match self {
            Self::Objects(objects) => return Ok(Cells::Objects(objects)),
            Self::Coded(distinct, codes) => {
                let (mut text, mut bounds) = (String::new(), vec![0]);
                for value in distinct {
                    write_object(&value, &mut text)?;
                    bounds.push(text.len());
                }
                return Ok(Cells::Coded(text, bounds, codes.as_bytes().as_chunks().0));
            }
            Self::Words(kind, bytes, ticks) => (kind, bytes, *ticks),
        };
        let word = match kind.as_str() {
            "integer" => Word::Integer,
            "float" => Word::Float,
            "single" => Word::Single,
            "date" => Word::Date,
            "time" => Word::Time,
            "utc" => Word::UtcTime,
            other => return Err(value_error(format!("no column is of the kind {other:?}"))),
        };
        Ok(Cells::Words(word, bytes.as_bytes().as_chunks().0, ticks))
    }
}

impl Cells<'_, '_> {
    fn write(&self, row: usize, csv: &mut String) -> PyResult<()> {
        match self {
            Self::Objects(objects) => write_object(&objects.get_item(row)?, csv),
            Self::Coded(text, bounds, codes) => {
                let code = u64::from_ne_bytes(codes[row]) as usize;
                csv.push_str(&text[bounds[code]..bounds[code + 1]]);
                Ok(())
            }
            Self::Words(word, words, ticks) => word.write(words[row], *ticks, csv),
        }
    }
}

impl Word {
    fn write(self, bytes: [u8; 8], ticks: i64, csv: &mut String) -> PyResult<()> {
        let (integer, float) = (i64::from_ne_bytes(bytes), f64::from_ne_bytes(bytes));
        // A `Timestamp` ends a day short of 9999-12-31, which databases use for "no end".
        let time = || {
            let since =
                SignedDuration::new(integer / ticks, (integer % ticks * (1_000_000_000 / ticks)) as i32);
            date(1970, 1, 1)
                .at(0, 0, 0, 0)
                .checked_add(since)
                .map_err(|_| value_error("the year is out of range"))
        };
        match self {
            Self::Integer => csv.write_str(itoa::Buffer::new().format(integer)),
            Self::Float => write!(csv, "{float:?}"),
            Self::Single => write!(csv, "{:?}", float as f32),
            Self::Date => write!(csv, "{}", time()?.date()),
            Self::Time => return write_time(time()?, "", csv),
            Self::UtcTime => return write_time(time()?, "+00:00", csv),
        }
        .map_err(value_error)
    }
}

fn write_time(time: DateTime, offset: &str, csv: &mut String) -> PyResult<()> {
    DateTimePrinter::new()
        .separator(b' ')
        .print_datetime(&time, StdFmtWrite(&mut *csv))
        .map_err(value_error)?;
    csv.push_str(offset);
    Ok(())
}

fn write_object(object: &Bound<'_, PyAny>, csv: &mut String) -> PyResult<()> {
    match object.cast::<PyString>() {
        Ok(text) => write_text(text.to_str()?, csv),
        Err(_) => write_text(object.str()?.to_str()?, csv),
    }
    Ok(())
}

fn write_text(text: &str, csv: &mut String) {
    if text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r')) {
        csv.extend(["\"", &text.replace('"', "\"\""), "\""]);
    } else {
        csv.push_str(text);
    }
}

/// The header and the rows of the frame that messages call `frame`.
pub(crate) fn to_csv(py: Python<'_>, frame: &str, columns: &[Column<'_>]) -> PyResult<String> {
    // The byte-order mark leaves the encoding in no doubt.
    let mut csv = String::from("\u{feff}");
    let separator = |column: usize| if column + 1 < columns.len() { ',' } else { '\n' };
    let mut prepared: Vec<(&str, &[u8], Cells)> = Vec::new();
    for (index, Column(name, missing, values)) in columns.iter().enumerate() {
        write_text(name, &mut csv);
        csv.push(separator(index));
        let cells = values.cells().map_err(|error| placed(py, error, format!("{frame}, under {name:?}")))?;
        prepared.push((name, missing.as_bytes(), cells));
    }
    for row in 0..prepared.first().map_or(0, |(_, missing, _)| missing.len()) {
        for (index, (name, missing, cells)) in prepared.iter().enumerate() {
            if missing[row] == 0 {
                let place = |error| placed(py, error, format!("{frame}.iloc[{row}], under {name:?}"));
                cells.write(row, &mut csv).map_err(place)?;
            }
            csv.push(separator(index));
        }
        if row % ROWS_BETWEEN_SIGNALS == 0 {
            py.check_signals()?;
        }
    }
    Ok(csv)
}

/// The position of the row that has `line` of `csv`, counting lines from 1. The header has none.
pub(crate) fn row_of_line(csv: &str, line: usize) -> Option<usize> {
    let (mut lines, mut rows, mut is_quoted) = (1, 0_usize, false);
    let mut bytes = csv.bytes().peekable();
    while let Some(byte) = bytes.next().filter(|_| lines < line) {
        is_quoted ^= byte == b'"';
        if byte == b'\n' || byte == b'\r' && bytes.peek() != Some(&b'\n') {
            lines += 1;
            rows += usize::from(!is_quoted);
        }
    }
    rows.checked_sub(1)
}
