//! JSON records, one a line or in a list. They are spelled as a table, and read as one.

use std::borrow::Cow;

use super::scanner::Scanner;
use crate::assemble::part::{Context, Part};
use crate::detect::layout::Layout;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::names::Names;
use crate::parse::table;
use crate::{Format, limits};

/// The table may be this many times as large as the JSON. Records that share no keys would be quadratic.
const MAX_GROWTH: usize = 16;
/// Below this many bytes any growth is harmless.
const FREE_BYTES: usize = 64 << 20;

/// A key, after those of the objects around it, and its value.
type Field<'a> = (Cow<'a, str>, Cow<'a, str>);

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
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
    let (mut table, mut places) = (String::new(), Vec::new());
    push_row(&mut table, keys.as_slice().iter().map(String::as_str));
    let mut cells: Vec<Option<usize>> = vec![None; keys.as_slice().len()];
    for_each_row(text, &mut |fields, at| {
        cells.fill(None);
        for (index, (key, _)) in fields.iter().enumerate() {
            if cells[keys.index(key) as usize].replace(index).is_some() {
                return Err(ReadError::malformed(at, format!("the record has {} twice", Quoted(key))));
            }
        }
        places.push((table.len(), at));
        push_row(&mut table, cells.iter().map(|cell| cell.map_or("", |index| &fields[index].1)));
        Ok(())
    })?;
    let layout = Layout::under_names(&table)
        .ok_or_else(|| ReadError::new(ErrorKind::NoTraces, "there is no record to read"))?;
    let record_at = |offset: usize| {
        let row = places.partition_point(|&(start, _)| start <= offset).saturating_sub(1);
        places.get(row).map_or(0, |&(_, at)| at)
    };
    let (part, _) = table::parse(layout, Format::Csv, context).map_err(|error| error.moved(record_at))?;
    Ok(part)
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
