//! Tells the formats of JSON apart, by the first object.

use std::borrow::Cow;

use super::foreign;
use crate::error::Result;
use crate::parse::json;
use crate::parse::json::benchmark::{CLASSES, PROPOSITIONS_KEY};
use crate::parse::json::scanner::Scanner;
use crate::{Format, value};

/// Damaged JSON counts as a benchmark task, whose reader says what is wrong with it.
pub(super) fn format(text: &str) -> Result<Format> {
    let mut scanner: Scanner = Scanner::new(text, json::start(text));
    let is_listed: bool = scanner.eat(b'[');
    if is_listed && scanner.peek() != Some(b'{') {
        return Ok(if scanner.eat(b'[') && is_record(scanner) {
            Format::JsonRecords
        } else {
            Format::JsonLists
        });
    }
    let otherwise: Format = if is_listed { Format::JsonRecords } else { Format::Json };
    // Each key with the first byte of its value.
    let mut keys: Vec<(Cow<str>, Option<u8>)> = Vec::new();
    let (mut more, mut has_records): (bool, bool) = (scanner.eat(b'{'), false);
    if scanner.eat(b'}') {
        return Ok(if scanner.peek().is_some() { Format::JsonRecords } else { otherwise });
    }
    while more {
        let Ok(key) = scanner.key() else { return Ok(otherwise) };
        let (first, mut inside): (Option<u8>, Scanner) = (scanner.peek(), scanner.clone());
        if key.starts_with("ocel:") && first == Some(b'{') || key == "objectTypes" {
            return Err(foreign::refusal(foreign::OCEL));
        }
        let is_task: bool = key == PROPOSITIONS_KEY || CLASSES.iter().any(|class| class.1 == key);
        if is_task || scanner.skip_value(1).is_err() {
            return Ok(otherwise);
        }
        has_records |= inside.eat(b'[') && is_record(inside);
        keys.push((key, first));
        more = scanner.eat(b',');
    }
    let has = |name: &str, first: u8| keys.iter().any(|key| key.0 == name && key.1 == Some(first));
    if has("states", b'[') && (has("vars", b'[') || has("#meta", b'{')) {
        return Ok(Format::Itf);
    }
    let foreign: [(bool, &str); 4] = [
        (has("rules", b'[') && has("join", b'"'), "a list of rules, which has no traces"),
        (has("result", b'"') && has("model", b'{') && keys.iter().any(|key| key.0 == "k"), foreign::BLACK),
        (
            has("positive", b'[')
                && (has("literals", b'[') || keys.iter().any(|key| key.0 == "number-of-formulas")),
            foreign::FLIE,
        ),
        (
            has("state", b'[') && has("action", b'[') || has("counterexample", b'{') && has("vars", b'['),
            foreign::TLC,
        ),
    ];
    if let Some((_, what)) = foreign.into_iter().find(|&(fits, _)| fits && !is_listed) {
        return Err(foreign::refusal(what));
    }
    // A lone object with several lists of other things is more likely a task with misspelt keys.
    let lists: usize = keys.iter().filter(|key| key.1 == Some(b'[')).count();
    let are_records: bool = scanner.eat(b'}') && (lists <= 1 || has_records || scanner.peek().is_some());
    Ok(if are_records { Format::JsonRecords } else { otherwise })
}

/// Whether the scanner is at an object that has a text or a number. Otherwise it may be a step, which has only
/// Booleans, or a trace of a task, which has only lists of them.
fn is_record(mut scanner: Scanner) -> bool {
    let mut more: bool = scanner.eat(b'{');
    while more && scanner.key().is_ok() {
        let mut inside: Scanner = scanner.clone();
        let Ok(value) = scanner.text_of_value(1) else { break };
        let is_column: bool = inside.eat(b'[') && inside.peek() != Some(b'{');
        if !is_column && value::truth(&value).is_none() {
            return true;
        }
        more = scanner.eat(b',');
    }
    false
}
