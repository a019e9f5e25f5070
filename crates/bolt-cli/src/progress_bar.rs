//! The bar that counts tasks.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar on standard error, hidden if that is no terminal or if `quiet`.
pub(crate) fn new(tasks: usize, quiet: bool) -> ProgressBar {
    if quiet {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    ProgressBar::new(tasks as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
