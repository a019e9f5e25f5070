//! JSON records, one a line or in a list. They are spelled as a table, and read as one.

use std::borrow::Cow;

use super::scanner::Scanner;
use crate::assemble::part::{Context, Part};
use crate::detect::columns::{self, Columns};
use crate::detect::layout::Layout;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::names::{Names, folded};
use crate::parse::table::{self, rows::Row};
use crate::{Format, limits};

/// The table may be this many times as large as the JSON. Records that share no keys would be quadratic.
const MAX_GROWTH: usize = 16;
/// Below this many bytes any growth is harmless.
const FREE_BYTES: usize = 64 << 20;

/// A key, after those of the objects around it, and its value.
type Field<'a> = (Cow<'a, str>, Cow<'a, str>);

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let spelled: Spelled = spell(text, for_each_row, [].into_iter())?;
    let layout = Layout::under_names(&spelled.table)
        .ok_or_else(|| ReadError::new(ErrorKind::NoTraces, "there is no record to read"))?;
    let record_at = |offset: usize| spelled.record_at(offset);
    let (mut part, _) = table::parse(layout, Format::Csv, context).map_err(|error| error.moved(record_at))?;
    part.spots.iter_mut().flatten().for_each(|spot| spot.at = record_at(spot.at));
    Ok(part)
}

/// The keys and the columns of the first records of a stream, once there is one. Each of `wanted` gets a column.
pub(crate) fn detect<'a>(
    text: &str,
    has_ended: bool,
    wanted: impl Iterator<Item = &'a str>,
    context: &mut Context,
) -> Result<Option<(Keys, Columns)>> {
    let spelled: Spelled =
        spell(text, |text, visit| for_each_arrived(text, has_ended, visit).map(drop), wanted)?;
    let Some(layout) = Layout::under_names(&spelled.table).filter(|layout| !layout.preview.is_empty()) else {
        return Ok(None);
    };
    let columns: Result<Columns> = columns::choose(&layout, Format::Csv, context);
    let columns: Columns = columns.map_err(|error| error.moved(|offset| spelled.record_at(offset)))?;
    Ok(Some((spelled.keys, columns)))
}

/// The column of each key.
pub(crate) struct Keys {
    names: Names,
    /// The columns that no record had at first, by their folded names, as those of a file would be found.
    awaited: Vec<(String, usize)>,
    /// For each column, the place of its field in the last record.
    cells: Vec<Option<usize>>,
}

impl Keys {
    /// The cells of the record at `at`. A key without a column is left out.
    #[inline(always)]
    fn cells<'a>(&'a mut self, fields: &'a [Field], at: usize) -> Result<impl Iterator<Item = &'a str>> {
        self.cells.fill(None);
        for (index, (key, _)) in fields.iter().enumerate() {
            let awaited =
                || self.awaited.iter().find(|(name, _)| *name == folded(key)).map(|&(_, column)| column);
            let Some(column) = self.names.find(key).or_else(awaited) else { continue };
            if self.cells[column].replace(index).is_some() {
                return Err(ReadError::malformed(at, format!("the record has {} twice", Quoted(key))));
            }
        }
        Ok(self.cells.iter().map(|cell| cell.map_or("", |index| &fields[index].1)))
    }

    /// Visits each whole record of `text` as a row, and returns where the last one ends.
    pub(crate) fn rows(
        &mut self,
        text: &str,
        has_ended: bool,
        visit: &mut impl FnMut(&Row) -> Result<()>,
    ) -> Result<usize> {
        let mut row: Row = Row::default();
        for_each_arrived(text, has_ended, &mut |fields, at| {
            row.fill(self.cells(fields, at)?, at);
            if fields.is_empty() { Ok(()) } else { visit(&row) }
        })
    }
}

/// Records as the text of a table.
struct Spelled {
    table: String,
    keys: Keys,
    /// Where each row starts, and where its record does.
    places: Vec<(usize, usize)>,
}

impl Spelled {
    fn record_at(&self, offset: usize) -> usize {
        let row = self.places.partition_point(|&(start, _)| start <= offset).saturating_sub(1);
        self.places.get(row).map_or(0, |&(_, at)| at)
    }
}

fn spell<'a, 'b>(
    text: &'a str,
    for_each_row: impl Fn(&'a str, Visit<'a, '_>) -> Result<()>,
    wanted: impl Iterator<Item = &'b str>,
) -> Result<Spelled> {
    let (mut keys, mut size) = (Names::default(), 0_usize);
    let mut rows = 0_usize;
    for_each_row(text, &mut |fields, at| {
        for (key, value) in fields {
            limits::COLUMNS.check_at(keys.index(key) as usize + 1, at)?;
            size += key.len() + value.len();
        }
        rows += 1;
        if size + rows.saturating_mul(keys.as_slice().len()) > FREE_BYTES.max(MAX_GROWTH * text.len()) {
            let cause =
                format!("as a table, the records are past the limit of {MAX_GROWTH} times their size");
            return Err(ReadError::new(ErrorKind::Limit, cause).at(at));
        }
        Ok(())
    })?;
    let mut awaited: Vec<(String, usize)> = Vec::new();
    for name in wanted {
        if keys.as_slice().iter().all(|key| folded(key) != folded(name)) {
            awaited.push((folded(name), keys.index(name) as usize));
        }
    }
    let (mut table, mut places) = (String::new(), Vec::new());
    push_row(&mut table, keys.as_slice().iter().map(String::as_str));
    let mut keys: Keys = Keys { cells: vec![None; keys.as_slice().len()], names: keys, awaited };
    for_each_row(text, &mut |fields, at| {
        places.push((table.len(), at));
        push_row(&mut table, keys.cells(fields, at)?);
        Ok(())
    })?;
    Ok(Spelled { table, keys, places })
}

fn push_row<'a>(table: &mut String, cells: impl Iterator<Item = &'a str>) {
    for cell in cells {
        if cell.contains([',', '"', '\n', '\r']) {
            table.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            table.push_str(cell);
        }
        table.push(',');
    }
    table.pop();
    table.push('\n');
}

type Visit<'a, 'b> = &'b mut dyn FnMut(&[Field<'a>], usize) -> Result<()>;

fn for_each_row<'a>(text: &'a str, visit: Visit<'a, '_>) -> Result<()> {
    let (mut scanner, mut fields) = (Scanner::new(text, super::start(text)), Vec::new());
    if scanner.eat(b'[') {
        scanner.items(b']', |scanner| record(scanner, &mut fields, "", 1, visit))?;
        return scanner.end("the list");
    }
    while scanner.peek().is_some() {
        record(&mut scanner, &mut fields, "", 1, visit)?;
        scanner.eat(b',');
    }
    Ok(())
}

/// Visits the records of a piece of a stream, and returns where the last whole one ends. The brackets of a list
/// around them may be in other pieces, and are passed over.
fn for_each_arrived<'a>(text: &'a str, has_ended: bool, visit: Visit<'a, '_>) -> Result<usize> {
    let (mut scanner, mut fields): (Scanner, Vec<Field>) =
        (Scanner::new(text, super::start(text)), Vec::new());
    while let Some(byte) = scanner.peek() {
        let start: usize = scanner.at;
        if matches!(byte, b'[' | b',' | b']') {
            scanner.eat(byte);
            continue;
        }
        match record(&mut scanner, &mut fields, "", 1, visit) {
            Err(error) if !has_ended && error.offset() == Some(text.len()) => return Ok(start),
            result => result?,
        }
    }
    Ok(text.len())
}

/// Visits the record at the scanner or, if it holds a list of records, each of those with its fields.
/// `fields` are those of the records around it, and `list` is the key of the list that it is in.
fn record<'a>(
    scanner: &mut Scanner<'a>,
    fields: &mut Vec<Field<'a>>,
    list: &str,
    depth: usize,
    visit: Visit<'a, '_>,
) -> Result<()> {
    let (at, outer, mut lists) = (scanner.token_start(), fields.len(), Vec::new());
    object(scanner, "", depth, fields, &mut lists)?;
    limits::COLUMNS.check_at(fields.len(), at)?;
    let (around, own) = fields.split_at_mut(outer);
    if !around.is_empty() {
        let taken: foldhash::HashSet<&str> = around.iter().map(|(key, _)| &**key).collect();
        for (key, _) in own.iter_mut().filter(|(key, _)| taken.contains(&**key)) {
            *key = format!("{list}.{key}").into();
        }
    }
    match &mut lists[..] {
        [(key, inner)] => inner.items(b']', |inner| record(inner, fields, key, depth + 1, visit))?,
        // Of several lists none is evidently the events, so the record is the row.
        _ => visit(fields, at)?,
    }
    fields.truncate(outer);
    Ok(())
}

/// Adds the values of an object to `fields`, and to `lists` a scanner inside each of its lists of objects.
fn object<'a>(
    scanner: &mut Scanner<'a>,
    prefix: &str,
    depth: usize,
    fields: &mut Vec<Field<'a>>,
    lists: &mut Vec<(Cow<'a, str>, Scanner<'a>)>,
) -> Result<()> {
    /// Each key repeats those around it, so this bounds what a short text can spell.
    const LONGEST_PREFIX: usize = 200;
    limits::NESTING.check_at(depth, scanner.at)?;
    scanner.expect(b'{', "a record such as {\"case\": 1, \"activity\": \"open\"}")?;
    scanner.items(b'}', |scanner| {
        let key = scanner.key()?;
        let key: Cow<str> = if prefix.is_empty() { key } else { format!("{prefix}.{key}").into() };
        let (start, mut inside) = (scanner.token_start(), scanner.clone());
        match scanner.peek() {
            // Lists of objects within an inner object describe the record, and are not its events.
            Some(b'{') if key.len() <= LONGEST_PREFIX => {
                object(scanner, &key, depth + 1, fields, &mut Vec::new())?
            }
            Some(b'"') => fields.push((key, scanner.string("a value")?)),
            _ => {
                scanner.skip_value(depth)?;
                match scanner.since(start) {
                    _ if inside.eat(b'[') && inside.peek() == Some(b'{') => lists.push((key, inside)),
                    "null" => fields.push((key, "".into())),
                    value => fields.push((key, value.into())),
                }
            }
        }
        Ok(())
    })
}
