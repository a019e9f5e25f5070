//! The families spell their formulas as text, which reads like the definitions.

use ltlf_core::Formula;

/// The name of the proposition at `index`.
pub(crate) fn letter(index: usize) -> String {
    format!("a{index}")
}

/// The conjunction of at least one formula, in parentheses.
pub(super) fn all(parts: impl IntoIterator<Item = String>) -> String {
    join(parts, ") & (")
}

/// The disjunction of at least one formula, in parentheses.
pub(super) fn any(parts: impl IntoIterator<Item = String>) -> String {
    join(parts, ") | (")
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    format!("(({}))", Vec::from_iter(parts).join(separator))
}

/// The letters of a non-empty word nested to the right: `a link(b link(c))`.
pub(super) fn nest(word: &[usize], link: &str) -> String {
    let letters: Vec<String> = word.iter().copied().map(letter).collect();
    letters.join(&format!(" {link}(")) + &")".repeat(word.len() - 1)
}

pub(crate) fn parse(text: &str) -> Formula {
    text.parse().expect("the families write well-formed formulas")
}
