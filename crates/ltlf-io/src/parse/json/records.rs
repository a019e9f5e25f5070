//! JSON records, one a line or in a list, as the rows of a table.

use std::borrow::Cow;

use super::scanner::Scanner;
use crate::assemble::part::{Context, Part};
use crate::detect::nesting::{self, Nesting};
use crate::error::Result;
use crate::escape::{Quoted, counted};
use crate::limits;
use crate::names::folded;
use crate::options::Options;
use crate::parse::table::{self, records::Records};

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let nesting: Nesting = nesting::choose(text, context.options, &mut context.notes)?;
    let (mut records, mut scanner): (Records, Scanner) =
        (Records::default(), Scanner::new(text, super::start(text)));
    let mut walk: Walk = Walk::new(text, &nesting, context.options, &mut records);
    if scanner.eat(b'[') {
        // Zipkin gives a list of spans for each trace.
        scanner.items(b']', |scanner| match scanner.eat(b'[') {
            true => scanner.items(b']', |scanner| walk.record(scanner, "", 0)),
            false => walk.record(scanner, "", 0),
        })?;
        scanner.end("the list")?;
    }
    while scanner.peek().is_some() {
        walk.record(&mut scanner, "", 0)?;
        scanner.eat(b',');
    }
    context.notes.extend(walk.note());
    table::of_records(&records, context)
}

/// Adds the records of a piece of a stream, and returns where the last whole one ends. The brackets of a list
/// around them may be in other pieces, and are passed over.
pub(crate) fn arrived(
    text: &str,
    has_ended: bool,
    nesting: &Nesting,
    options: &Options,
    records: &mut Records,
) -> Result<usize> {
    let (mut walk, mut scanner): (Walk, Scanner) =
        (Walk::new(text, nesting, options, records), Scanner::new(text, super::start(text)));
    while let Some(byte) = scanner.peek() {
        let start: usize = scanner.at;
        if matches!(byte, b'[' | b',' | b']') {
            scanner.eat(byte);
            continue;
        }
        match walk.record(&mut scanner, "", 0) {
            Err(error) if !has_ended && error.offset() == Some(text.len()) => return Ok(start),
            result => result?,
        }
    }
    Ok(text.len())
}

/// The name of `key` within the object `prefix`.
#[inline]
pub(crate) fn nested_key<'a>(prefix: &str, key: Cow<'a, str>) -> Cow<'a, str> {
    if prefix.is_empty() { key } else { [prefix, &key].join(".").into() }
}

/// Whether the value of `key`, which is at the scanner, is an object whose keys become columns.
#[inline]
pub(crate) fn is_flattened(scanner: &mut Scanner, key: &str) -> bool {
    /// Each key repeats those around it, so this bounds what a short text can spell.
    const LONGEST_PREFIX: usize = 200;
    scanner.peek() == Some(b'{') && key.len() <= LONGEST_PREFIX
}

/// A key, after those of the objects around it, and its value.
type Field<'a> = (Cow<'a, str>, Cow<'a, str>);

struct Walk<'a, 'b> {
    text: &'a str,
    nesting: &'b Nesting,
    options: &'b Options,
    records: &'b mut Records,
    /// The folded names that a tag is looked for by, if the caller gave any.
    wanted: Vec<String>,
    /// The fields of the last record, and a scanner inside each of its lists of objects.
    fields: Vec<Field<'a>>,
    lists: Vec<(Cow<'a, str>, Scanner<'a>)>,
    /// The cells of the open record, after those of the records around it.
    cells: Vec<(usize, Cow<'a, str>)>,
    /// For each column, whether one of the records around the open one has it.
    is_around: Vec<bool>,
    /// The records that have no event, and no case that would lack one.
    skipped: usize,
}

impl<'a, 'b> Walk<'a, 'b> {
    fn new(text: &'a str, nesting: &'b Nesting, options: &'b Options, records: &'b mut Records) -> Self {
        let wanted: Vec<String> = options.wanted_names().map(folded).collect();
        let (fields, lists, cells, is_around) = Default::default();
        Self { text, nesting, options, records, wanted, fields, lists, cells, is_around, skipped: 0 }
    }

    fn note(&self) -> Option<String> {
        let key: Quoted = Quoted(self.nesting.activity.as_ref().or(self.nesting.path.last())?);
        (self.skipped > 0).then(|| format!("left out {} with no {key}", counted(self.skipped, "record")))
    }

    /// Adds the rows of the record at the scanner, which is in `list` and within `level` lists.
    fn record(&mut self, scanner: &mut Scanner<'a>, list: &str, level: usize) -> Result<()> {
        let (at, outer): (usize, usize) = (scanner.token_start(), self.cells.len());
        self.fields.clear();
        self.lists.clear();
        self.object(scanner, "", level + 1)?;
        let Nesting { path, activity, has_spans, .. } = self.nesting;
        let has_event = || {
            self.fields.iter().any(|(key, value)| Some(&**key) == activity.as_deref() && !value.is_empty())
        };
        let (inner, is_row): (Option<usize>, bool) = match path.get(level) {
            // A case without events is a row all the same, so that it is refused and not lost.
            Some(next) => match self.lists.iter().position(|(key, _)| key == next) {
                None => (
                    None,
                    self.fields.iter().any(|(key, _)| nesting::names_case(key, self.options)) || has_event(),
                ),
                found => (found, false),
            },
            None if *has_spans => (None, has_event()),
            // Among single events, a record may hold a list of them.
            None if self.lists.len() == 1 && activity.is_some() && !has_event() => (Some(0), false),
            None => (None, true),
        };
        let inner: Option<(Cow<str>, Scanner)> = inner.map(|place| self.lists.swap_remove(place));
        self.add_tags()?;
        self.add_cells(list, level == path.len(), at)?;
        if let Some((key, mut inside)) = inner {
            self.mark(outer, true);
            inside.items(b']', |inside| self.record(inside, &key, level + 1))?;
            self.mark(outer, false);
        } else if is_row {
            self.records.push(self.cells.iter().map(|(column, value)| (*column, &**value)), self.text, at)?;
        } else {
            self.skipped += 1;
        }
        self.cells.truncate(outer);
        Ok(())
    }

    /// Says of the cells from `first` on whether they are now around the open record.
    fn mark(&mut self, first: usize, is_around: bool) {
        self.is_around.resize(self.records.names().len(), false);
        for &(column, _) in &self.cells[first..] {
            self.is_around[column] = is_around;
        }
        if is_around {
            self.records.inherited.extend(self.cells[first..].iter().map(|&(column, _)| column));
        }
    }

    /// Gives the fields their columns. A key that a record around them has too is named after their `list`.
    fn add_cells(&mut self, list: &str, is_innermost: bool, at: usize) -> Result<()> {
        let qualified: Option<&str> =
            self.nesting.activity.as_deref().filter(|_| is_innermost && self.nesting.is_qualified);
        for (key, value) in self.fields.drain(..) {
            let mut column: Option<usize> =
                if Some(&*key) == qualified { None } else { self.records.column(&key, at)? };
            if !list.is_empty() && column.is_none_or(|column| self.is_around.get(column) == Some(&true)) {
                column = self.records.column(&nested_key(list, key), at)?;
            }
            if let Some(column) = column {
                self.cells.push((column, value));
            }
        }
        limits::COLUMNS.check_at(self.cells.len(), at)
    }

    /// Collects the values of an object, and its lists of objects.
    fn object(&mut self, scanner: &mut Scanner<'a>, prefix: &str, depth: usize) -> Result<()> {
        limits::NESTING.check_at(depth, scanner.at)?;
        scanner.expect(b'{', "a record such as {\"case\": 1, \"activity\": \"open\"}")?;
        scanner.items(b'}', |scanner| {
            let key: Cow<str> = nested_key(prefix, scanner.key()?);
            if is_flattened(scanner, &key) {
                return self.object(scanner, &key, depth + 1);
            }
            if scanner.peek() == Some(b'"') {
                self.fields.push((key, scanner.string("a value")?));
                return Ok(());
            }
            let mut inside: Scanner = scanner.clone();
            let value: Cow<str> = scanner.text_of_value(depth)?;
            if inside.eat(b'[') && inside.peek() == Some(b'{') {
                self.lists.push((key, inside));
            } else {
                self.fields.push((key, value));
            }
            Ok(())
        })
    }

    /// Makes a field of each tag such as `{"key": "db", "value": "sql"}` that the caller named, as `db` or `tags.db`.
    fn add_tags(&mut self) -> Result<()> {
        while let Some((list, mut inside)) = self.lists.pop().filter(|_| !self.wanted.is_empty()) {
            inside.items(b']', |inside| {
                let Some((key, value)) = tag(inside)? else { return Ok(()) };
                let names = [nested_key(&list, key.clone()), key].into_iter();
                for name in names.filter(|name| self.wanted.contains(&folded(name))) {
                    if self.fields.iter().all(|(known, _)| *known != name) {
                        self.fields.push((name, value.clone()));
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}

/// The item at the scanner, if it has a `key` and a `value`. OpenTelemetry wraps a value in the name of its type.
fn tag<'a>(scanner: &mut Scanner<'a>) -> Result<Option<Field<'a>>> {
    let (mut key, mut value): (Option<Cow<str>>, Option<Cow<str>>) = (None, None);
    if !scanner.eat(b'{') {
        return scanner.skip_value(1).map(|()| None);
    }
    scanner.items(b'}', |scanner| match &*scanner.key()? {
        "key" => scanner.text_of_value(1).map(|text| key = Some(text)),
        "value" if scanner.eat(b'{') => scanner.items(b'}', |scanner| {
            scanner.key().and_then(|_| scanner.text_of_value(1)).map(|text| value = Some(text))
        }),
        "value" => scanner.text_of_value(1).map(|text| value = Some(text)),
        _ => scanner.skip_value(1),
    })?;
    Ok(key.zip(value))
}
