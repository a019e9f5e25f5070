//! Running a search under the user's eyes: the progress line and Ctrl-C. Neither needs a thread.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bolt::{Error, Learner, Outcome, Sample};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

pub(super) fn learn(learner: Learner, sample: &Sample, quiet: bool) -> Result<Outcome, Error> {
    let interrupted = Arc::new(AtomicBool::new(false));
    // Actions run in this order, so the first signal finds the flag unset and the second ends the
    // process. If they cannot be registered, the first one ends it.
    let _ = flag::register_conditional_default(SIGINT, interrupted.clone())
        .and_then(|_| flag::register(SIGINT, interrupted.clone()));
    let learner = learner.with_cancellation(interrupted.into());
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
