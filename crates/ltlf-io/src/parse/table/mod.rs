//! Tables: one event, one step or one whole trace a row.

pub(crate) mod cells;
mod grouped;
pub(crate) mod quotes;
pub(crate) mod records;
pub(crate) mod rows;
mod whole;

use self::records::Records;
use self::rows::Row;
use crate::Format;
use crate::assemble::part::{Context, EventLog, Part};
use crate::attributes::Collector;
use crate::detect::columns::{self, Columns, Kind};
use crate::detect::layout::Layout;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::counted;
use crate::setting::IGNORE;

/// `format` is one of the table formats. The result has the one that was found.
pub(crate) fn parse(mut layout: Layout, format: Format, context: &mut Context) -> Result<(Part, Format)> {
    if layout.preview.is_empty() {
        context.notes.push("the table has a header but no rows".into());
        return Ok((EventLog::default().into_part(Vec::new()), Format::EventCsv));
    }
    if layout.skipped > 0 {
        context.notes.push(format!("skipped {} above the table", counted(layout.skipped, "row")));
    }
    layout.check_quotes()?;
    let table = Table { columns: columns::choose(&layout, format, context)?, layout: &layout };
    let part = match &table.columns.kind {
        Kind::Event { activity, lifecycle } => table.events(activity, *lifecycle, context),
        Kind::Step { propositions, if_one_each } => {
            table.steps(propositions, if_one_each.as_deref(), context)
        }
        Kind::Sequence(column) => table.sequences(*column, context),
        Kind::Steps(columns) => table.wide(columns, context),
    };
    Ok((part?, table.columns.format))
}

/// The traces of `records`, which are read as the rows of a table.
pub(crate) fn of_records(records: &Records, context: &mut Context) -> Result<Part> {
    let layout: Layout = Layout::of_records(records)
        .ok_or_else(|| ReadError::new(ErrorKind::NoTraces, "there is no record to read"))?;
    parse(layout, Format::Csv, context).map(|(part, _)| part)
}

struct Table<'a> {
    layout: &'a Layout<'a>,
    columns: Columns,
}

/// Visits each row of data, which has at least the `needed` cells, and returns a note if it skipped any.
pub(crate) fn for_each_row(
    layout: &Layout,
    needed: usize,
    mut visit: impl FnMut(&Row) -> Result<()>,
) -> Result<Option<String>> {
    let (mut rows, mut row) = (layout.rows(), Row::default());
    let mut skipped = 0;
    while rows.read(&mut row) {
        if is_data(layout, needed, &row)? { visit(&row)? } else { skipped += 1 }
    }
    Ok((skipped > 0)
        .then(|| format!("skipped {} with a comment or the header again", counted(skipped, "row"))))
}

/// Whether `row` is neither a comment nor the header again. Such a row must have the `needed` cells.
// What is done for each row has two callers, files and streams. Out of line, it costs a file some percent.
#[inline(always)]
pub(crate) fn is_data(layout: &Layout, needed: usize, row: &Row) -> Result<bool> {
    let width = layout.width();
    if layout.is_header(row) || row.len() < width && row.is_comment() {
        return Ok(false);
    }
    // A cell too many or too few has most likely shifted the others.
    if row.len() < needed || (width..row.len()).any(|column| !row.cell(column).is_empty()) {
        let (found, delimiter) = (counted(row.len(), "cell"), char::from(layout.delimiter));
        let mut cause =
            format!("the row has {found}, but the table has {width} columns split by {delimiter:?}");
        if row.len() < needed {
            cause += &format!("; a row may lack only last columns that {IGNORE} names");
        }
        return Err(ReadError::malformed(row.start, cause));
    }
    Ok(true)
}

impl Table<'_> {
    fn for_each_row(&self, visit: impl FnMut(&Row) -> Result<()>) -> Result<Option<String>> {
        for_each_row(self.layout, self.columns.needed, visit)
    }

    /// One for each of the columns' attributes.
    fn collectors(&self) -> Vec<Collector> {
        let Columns { attributes, names, .. } = &self.columns;
        attributes.iter().map(|&(request, column)| Collector::new(request, &names[column])).collect()
    }
}
