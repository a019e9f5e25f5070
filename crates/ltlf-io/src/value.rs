//! The spellings of true, false and a missing value in text files.

const TRUE: [&str; 6] = ["true", "yes", "1.0", "1,0", "1.00", "1,00"];
const FALSE: [&str; 6] = ["false", "no", "0.0", "0,0", "0.00", "0,00"];
/// What R, pandas, Python, SQL, SAS and spreadsheets write where they have no value.
const MISSING: [&str; 16] = [
    "na",
    "n/a",
    "#n/a",
    "<na>",
    "nan",
    "-nan",
    "nat",
    "none",
    "null",
    "<null>",
    "(null)",
    "nil",
    "\\n",
    "undefined",
    "?",
    ".",
];

/// The value of a proposition at a step, from a trimmed cell.
#[inline]
pub(crate) fn truth(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 6]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    match text {
        "1" => Some(true),
        "0" => Some(false),
        _ if is_among(TRUE) => Some(true),
        _ if is_among(FALSE) => Some(false),
        _ => None,
    }
}

/// Whether a trimmed cell stands for no value.
#[inline]
pub(crate) fn is_missing(text: &str) -> bool {
    text.is_empty()
        || !text.as_bytes()[0].is_ascii_digit() && MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
        || is_spreadsheet_error(text)
}

/// Such as `#DIV/0!` or `#NAME?`.
fn is_spreadsheet_error(text: &str) -> bool {
    text.starts_with('#') && text.ends_with(['!', '?'])
}
