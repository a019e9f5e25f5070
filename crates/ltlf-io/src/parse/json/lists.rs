//! A JSON list of traces, each a list of events.

use std::borrow::Cow;

use ltlf_core::Label;

use super::scanner::Scanner;
use crate::assemble::part::{Context, EventLog, Part};
use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::{lines, value};

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let (mut scanner, mut log) = (Scanner::new(text, super::start(text)), EventLog::default());
    scanner.expect(b'[', "a list of traces")?;
    scanner.items(b']', |scanner| {
        let at = scanner.token_start();
        scanner.expect(b'[', "a trace such as [\"open\", \"close\"]")?;
        scanner.items(b']', |scanner| step(scanner, &mut log))?;
        log.end_trace(None, at, context).map(drop)
    })?;
    scanner.end("the list")?;
    let labels = vec![Label::Unlabelled; log.len()];
    Ok(log.into_part(labels))
}

/// A name, a whole number, a list of the names that hold together, or an object from names to Booleans. Numbers
/// in such a list could as well be the values of propositions, and are refused.
fn step(scanner: &mut Scanner, log: &mut EventLog) -> Result<()> {
    let at = scanner.token_start();
    if scanner.eat(b'{') {
        return valuation(scanner, log, at);
    }
    let mut starts_step = true;
    let mut name = |scanner: &mut Scanner| {
        let name = scanner.string("an event's name in double quotes")?;
        if lines::trim(&name).is_empty() {
            return Err(ReadError::malformed(at, "an event has no name"));
        }
        log.push_at(&name, std::mem::take(&mut starts_step), at)
    };
    if scanner.eat(b'[') {
        scanner.items(b']', name)?;
        return if starts_step { log.push_nothing(at) } else { Ok(()) };
    }
    match scanner.word() {
        number if number.parse::<i64>().is_ok() => log.push(number, at),
        _ => {
            scanner.at = at;
            name(scanner)
        }
    }
}

/// The rest of a step such as `{"req": true, "ack": false}`, which starts at `at`.
fn valuation(scanner: &mut Scanner, log: &mut EventLog, at: usize) -> Result<()> {
    let mut starts_step: bool = true;
    scanner.items(b'}', |scanner| {
        let (name, start): (Cow<str>, usize) = (scanner.key()?, scanner.token_start());
        let text: Cow<str> = scanner.text_of_value(1)?;
        match value::truth(&text) {
            _ if lines::trim(&name).is_empty() => Err(ReadError::malformed(at, "a proposition has no name")),
            Some(true) => log.push_at(&name, std::mem::take(&mut starts_step), at),
            Some(false) => log.declare(&name, at).map(drop),
            None => {
                let (name, text): (Quoted, Quoted) = (Quoted(&name), Quoted(&text));
                Err(ReadError::malformed(start, format!("expected true or false for {name}, found {text}")))
            }
        }
    })?;
    if starts_step { log.push_nothing(at) } else { Ok(()) }
}
