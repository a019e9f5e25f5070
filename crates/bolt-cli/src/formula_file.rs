//! A file with a formula or with rules, in any of the forms and encodings that people have them in.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use bolt::io::ltlf_core::unstable::has_room;
use bolt::rules::{LineError, RuleSet};
use bolt::{Formula, ParseError, Syntax};

use crate::failure::{Failure, Result};
use crate::formula_argument::Written;
use crate::operand::Operand;

/// The longest file: far more than any answer, and little enough to refuse a wrong file fast.
const MAX_BYTES: u64 = 256 << 20;
/// The start of a file that shows its form. More finds a model after more declarations.
const SNIFFED_BYTES: usize = 1 << 20;
/// Decoding may make three bytes of one.
const MOST_GROWTH: usize = 3;

/// The formula in the file at `path`, or else its rules. Formulas in text are in `syntax`.
pub(crate) fn read(path: &Path, syntax: Syntax) -> Result<Operand> {
    let is_decl: bool = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("decl"));
    text(path).and_then(|text| parse(text, is_decl, syntax)).map_err(|cause| Failure::at(path, cause))
}

fn text(path: &Path) -> std::result::Result<String, String> {
    let unreadable = |error: io::Error| format!("cannot read the formula or the rules: {error}");
    let too_long = || format!("a file with a formula or rules may have at most {} MiB", MAX_BYTES >> 20);
    let file: File = File::open(path).map_err(unreadable)?;
    let length: u64 = file.metadata().map_or(0, |metadata| metadata.len());
    if length > MAX_BYTES {
        return Err(too_long());
    }
    let mut bytes: Vec<u8> = Vec::new();
    bytes.try_reserve_exact(length as usize).map_err(|error| unreadable(error.into()))?;
    if file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > MAX_BYTES {
        return Err(too_long());
    } else if !has_room(bytes.len() * MOST_GROWTH) {
        return Err(unreadable(io::ErrorKind::OutOfMemory.into()));
    }
    bolt::io::unstable::decode(&bytes).map(Cow::into_owned).map_err(|error| {
        let line: String =
            error.place().map(|place| format!("on line {}, ", place.line())).unwrap_or_default();
        format!("{line}this is not text in UTF-8, UTF-16 or windows-1252; save it as UTF-8")
    })
}

fn parse(text: String, is_decl: bool, syntax: Syntax) -> std::result::Result<Operand, String> {
    let is_comment = |line: &&str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
    let lines = text[..text.floor_char_boundary(SNIFFED_BYTES)]
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !is_comment(line));
    let first: &str = lines.clone().next().unwrap_or_default();
    let unless_empty = |rules: RuleSet| match rules.rules() {
        [] => Err("there is no formula or rule in it".to_owned()),
        _ => Ok(Operand::Rules(rules)),
    };
    if first
        .strip_prefix('{')
        .is_some_and(|rest| rest.is_empty() || rest.trim_start().starts_with(['"', '}']))
    {
        let stored = serde_json::from_str(&text).map(Operand::Rules);
        return stored.map_err(|error| format!("not rules as bolt rules --json writes them: {error}"));
    } else if first.split([' ', '{']).next() == Some("INFO") && text.contains("MAIN") {
        return Err("this is TLSF; `syfco -f ltlxba-fin -m fully FILE` gives its formula".to_owned());
    } else if is_decl || lines.clone().any(is_constraint) {
        return unless_empty(RuleSet::from_decl(&text).map_err(|error| error.to_string())?);
    }
    let error: ParseError = match Formula::parse(&text, syntax) {
        Ok(formula) => return Ok(Operand::Formula(Written { formula, text, syntax })),
        Err(error) => error,
    };
    if !first.is_empty() && !text.trim().contains('\n') && !text.trim().contains('\r') {
        return Err(format!("in the formula, {error}"));
    }
    unless_empty(RuleSet::from_lines(&text, syntax).map_err(|fault: LineError| {
        // If the whole made sense for longer than its first line does, it was meant as one formula.
        match fault.line() == 1 && error.column() > first.chars().count() + 1 {
            true => format!("in the formula, {error}"),
            false => format!("in the formula {fault}"),
        }
    })?)
}

/// Whether `line` starts as `Chain Response[` does. In a formula, only `X`, `F` and `G` stand before a bracket.
fn is_constraint(line: &str) -> bool {
    let rest: &str = line.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || " -_".contains(c));
    let word: &str = line[..line.len() - rest.len()].split_whitespace().last().unwrap_or_default();
    rest.starts_with('[')
        && !rest.starts_with("[]")
        && word.len() > 2
        && !word.chars().all(|c| "FGXUWRM".contains(c))
}
