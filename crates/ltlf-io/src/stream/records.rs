//! The rows of a stream of JSON records or of log lines.

use crate::Format;
use crate::assemble::part::Context;
use crate::attributes::{self, Request};
use crate::detect::columns::{self, Columns};
use crate::detect::layout::Layout;
use crate::detect::nesting::{self, Nesting};
use crate::error::Result;
use crate::escape::Quoted;
use crate::options::Options;
use crate::parse::json;
use crate::parse::log_lines::LinePattern;
use crate::parse::table::records::{RecordRows, Records};
use crate::parse::table::rows::Row;
use crate::setting::LINE_PATTERN;

/// A pattern that has matched none of so many bytes is wrong. More allows a longer preamble.
const UNMATCHED_BYTES: usize = 512 << 10;

enum Syntax {
    Json(Nesting),
    Lines(LinePattern),
}

pub(super) struct Arrivals {
    syntax: Syntax,
    records: Records,
    has_noted: bool,
}

impl Arrivals {
    /// Detects the columns on the first records of `text`, once there is one.
    pub(super) fn detect(
        text: &str,
        has_ended: bool,
        format: Format,
        context: &mut Context,
    ) -> Result<Option<(Self, Columns)>> {
        let (options, mut records, mut notes): (&Options, Records, Vec<String>) =
            (context.options, Records::default(), Vec::new());
        let syntax: Syntax = match format {
            Format::LogLines => Syntax::Lines(LinePattern::new(options, &mut records)?),
            _ => Syntax::Json(nesting::choose(text, options, &mut notes)?),
        };
        let mut arrivals: Self = Self { syntax, records, has_noted: false };
        arrivals.take(text, has_ended, options)?;
        // The first records may lack an attribute that later ones have.
        let requests: Vec<Request> =
            if format == Format::LogLines { Vec::new() } else { attributes::requests(options) };
        arrivals.records.settle(requests.iter().map(|request| request.name));
        let Some(layout) = Layout::of_records(&arrivals.records) else {
            let Syntax::Lines(pattern) = &arrivals.syntax else { return Ok(None) };
            return pattern
                .mismatch()
                .filter(|_| has_ended || text.len() > UNMATCHED_BYTES)
                .map_or(Ok(None), Err);
        };
        let columns: Columns = columns::choose(&layout, Format::Csv, context)?;
        context.notes.extend(notes);
        Ok(Some((arrivals, columns)))
    }

    pub(super) fn format(&self) -> Format {
        match self.syntax {
            Syntax::Json(_) => Format::JsonRecords,
            Syntax::Lines(_) => Format::LogLines,
        }
    }

    /// Replaces the records with the whole ones of `text`, and returns where the last one ends.
    fn take(&mut self, text: &str, has_ended: bool, options: &Options) -> Result<usize> {
        self.records.clear();
        match &mut self.syntax {
            Syntax::Json(nesting) => {
                json::records::arrived(text, has_ended, nesting, options, &mut self.records)
            }
            Syntax::Lines(pattern) => pattern.read(text, &mut self.records).map(|()| text.len()),
        }
    }

    /// Visits each whole record of `text`, up to a fault, and returns where the last one ends.
    pub(super) fn rows(
        &mut self,
        text: &str,
        has_ended: bool,
        options: &Options,
        visit: &mut impl FnMut(&Row) -> Result<()>,
    ) -> Result<usize> {
        let end: Result<usize> = self.take(text, has_ended, options);
        let (mut rows, mut row): (RecordRows, Row) = (self.records.rows(), Row::default());
        while rows.read(&mut row) {
            visit(&row)?;
        }
        end
    }

    /// What to say of the first line that has not matched, once.
    pub(super) fn note(&mut self) -> Option<String> {
        let Syntax::Lines(LinePattern { first_unmatched: Some(first), .. }) = &self.syntax else {
            return None;
        };
        (!std::mem::replace(&mut self.has_noted, true)).then(|| {
            format!("lines that {LINE_PATTERN} does not match are left out, such as {}", Quoted(first))
        })
    }
}
