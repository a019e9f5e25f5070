//! The spellings of true and false in text files.

const TRUE: [&str; 6] = ["true", "yes", "1.0", "1,0", "1.00", "1,00"];
const FALSE: [&str; 6] = ["false", "no", "0.0", "0,0", "0.00", "0,00"];

/// The value of a proposition at a step, from a trimmed cell.
#[inline]
pub(crate) fn of_value(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 6]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    match text {
        "1" => Some(true),
        "0" => Some(false),
        _ if is_among(TRUE) => Some(true),
        _ if is_among(FALSE) => Some(false),
        _ => None,
    }
}
