//! Running a search under the user's eyes: the progress line and Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;

use bolt::{Error, Learner, Outcome, Sample};

use crate::interrupt;

pub(super) fn learn(learner: Learner, sample: &Sample, quiet: bool) -> Result<Outcome, Error> {
    let learner = learner.with_cancellation(interrupt::cancellation());
    if quiet || !io::stderr().is_terminal() {
        return learner.learn(sample);
    }
    let mut line = ProgressLine::default();
    line.show("searching");
    let outcome = learner.learn_with(sample, |progress| {
        let best = progress.size().map_or_else(|| "no formula yet".to_owned(), |size| format!("size {size}"));
        line.show(&format!(
            "searching: {best}; none below {} ({})",
            progress.lower_bound(),
            progress.stage()
        ));
        ControlFlow::Continue(())
    });
    line.show("");
    outcome
}

/// A line that is overwritten with carriage returns and spaces, which any terminal understands.
#[derive(Default)]
struct ProgressLine {
    width: usize,
}

impl ProgressLine {
    fn show(&mut self, text: &str) {
        // Two more columns cover the `^C` that the terminal echoes.
        let blank = " ".repeat(self.width + 2);
        let _ = io::stderr().write_all(format!("\r{blank}\r{text}").as_bytes());
        self.width = text.len();
    }
}
