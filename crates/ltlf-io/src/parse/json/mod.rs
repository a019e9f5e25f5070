//! JSON: benchmark tasks, lists of events, records, and the traces of model checkers.
//!
//! The scanner is our own because benchmark files are nearly all `0,1,0`, which it turns into bits a
//! word at a time. A file of 30 MB takes it 20 ms, and typed `serde_json` 290 ms. It also passes over
//! the `NaN` that Python writes into metadata.

pub(crate) mod benchmark;
mod column;
pub(super) mod itf;
pub(super) mod lists;
pub(crate) mod records;
pub(crate) mod scanner;
mod traces;

/// Where the JSON starts, after white space and `//` comment lines.
pub(crate) fn start(text: &str) -> usize {
    let mut rest = text.trim_start();
    while rest.starts_with("//") {
        rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
    }
    text.len() - rest.len()
}
