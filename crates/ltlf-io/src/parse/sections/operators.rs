//! The operator section, where `X` is strong next.

use ltlf_core::{Operator, OperatorSet};

use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::lines::Line;

pub(crate) const UNRESTRICTED: &str = "All Operators";

/// The spelling of `operator` in this section.
pub(crate) fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::StrongNext => "X",
        Operator::WeakNext => "WX",
        other => other.symbol(),
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty())
}

pub(super) fn is_formula(line: &str) -> bool {
    let is_variable = |word: &str| word.strip_prefix('x').is_some_and(|number| number.parse::<u32>().is_ok());
    line.contains('(') || words(line).any(is_variable)
}

/// Whether only the tools for infinite traces write such a line.
pub(super) fn marks_infinite(line: &str) -> bool {
    is_formula(line) || words(line).any(|word| word == "prop")
}

pub(super) fn read(
    section: &[Line],
    is_infinite: bool,
    notes: &mut Vec<String>,
) -> Result<Option<OperatorSet>> {
    let mut operators = None;
    for line in section {
        if line.text.eq_ignore_ascii_case(UNRESTRICTED) {
            return Ok(None);
        }
        if is_infinite && is_formula(line.text) {
            notes.push("the third section is a formula, so it restricts no operator".into());
            return Ok(None);
        }
        for word in words(line.text).filter(|&word| word != "prop") {
            let operator = match word {
                "X" => Operator::StrongNext,
                "WX" => Operator::WeakNext,
                _ => word.parse().map_err(|_| unknown(word, line.start))?,
            };
            operators = Some(operators.unwrap_or(OperatorSet::EMPTY).with(operator));
        }
    }
    Ok(operators)
}

fn unknown(word: &str, offset: usize) -> ReadError {
    let known = OperatorSet::ALL.iter().map(symbol).collect::<Vec<_>>().join(" ");
    let cause = format!(
        "unknown operator {}; the third section is {UNRESTRICTED:?} or some of {known}",
        Quoted(word)
    );
    ReadError::malformed(offset, cause)
}
