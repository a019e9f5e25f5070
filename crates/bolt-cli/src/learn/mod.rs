//! `bolt learn`: from files to a formula.

mod flags;
mod report;
pub(crate) mod summary;
mod task;
mod watch;

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use bolt::{Outcome, Syntax};
use clap::Args;

#[cfg(feature = "bench")]
pub(crate) use self::flags::SearchFlags;
use self::report::{Candidate, Conflict, Report, Style};
pub(crate) use self::task::{Ending, Task, TaskFlags};
use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::holdout::Validation;
use crate::input::InputFlags;
use crate::note::Note;
use crate::{memory, output, values};

const EXAMPLES: &str = "\
Examples:
  bolt learn task.json
  bolt learn task.trace --algorithm paper --timeout 60
  bolt learn --positive good.txt --negative bad.txt --top 5
  bolt learn counterexamples.trace --sketch 'G(request -> ?)'
  bolt learn log.csv --label outcome --positive-value failed --max-errors auto --holdout 30%
  bolt learn log.xes.gz --label-event Refund --prefix 5 --max-errors auto --balanced --folds 5
  bolt learn march.csv --test april.csv --max-errors 5% --operators simple --plot tradeoff.svg

The formula alone goes to standard output. Ctrl-C gives the best answer so far.";

pub(crate) const SYNTAXES: [(&str, Syntax); 4] = [
    ("spot", Syntax::Spot),
    ("ltlf2dfa", Syntax::Ltlf2dfa),
    ("unicode", Syntax::Unicode),
    ("latex", Syntax::Latex),
];

#[derive(Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Output")]
pub(crate) struct Learn {
    /// Files of traces, in any format and gzipped or not; - is standard input
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,
    /// How to write formulas
    #[arg(long, value_name = "NAME", default_value = "spot", value_parser = values::one_of(SYNTAXES))]
    syntax: Syntax,
    /// Print one JSON object in place of the formula
    #[arg(long)]
    json: bool,
    /// Keep standard error for faults and warnings
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    task: TaskFlags,
    /// Test the answer on the traces of this file, which is read with the same flags (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Noisy labels")]
    test: Vec<PathBuf>,
    /// Draw errors against size; implies --tradeoff
    #[cfg(feature = "plot")]
    #[arg(long, value_name = "FILE.svg", value_parser = values::svg_path, help_heading = "Noisy labels")]
    plot: Option<PathBuf>,
    /// Show the work and time of each stage
    #[arg(long, help_heading = "Measuring")]
    stats: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl Learn {
    #[cfg_attr(not(feature = "plot"), expect(unused_mut))]
    pub(crate) fn run(mut self, started: Instant) -> Result {
        #[cfg(feature = "plot")]
        {
            self.task.tradeoff |= self.plot.is_some();
        }
        let files = self.input.files(&self.files, self.quiet);
        // The end of the process frees the sample faster than dropping it trace by trace.
        let task = ManuallyDrop::new(Task::new(
            &self.task,
            &files,
            files.test(&self.test)?.as_ref(),
            Caller::Shell,
        )?);
        output::tell_notes(task.warnings.clone());
        let ending = task.run(started, self.syntax, |learner, sample, is_shown| {
            watch::learn(learner, sample, self.quiet || !is_shown)
        });
        match ending? {
            Ending::Searched(outcome, validation) => {
                self.present(&task, &outcome, validation.as_ref(), started)
            }
            Ending::Conflict(conflict, likelier) => {
                self.present_conflict(conflict, likelier.map(|likelier| *likelier), started)
            }
        }
    }

    fn present(
        &self,
        task: &Task,
        outcome: &Outcome,
        validation: Option<&Validation>,
        started: Instant,
    ) -> Result {
        let written = |abbreviates: bool| {
            task.report(outcome, validation, Style { syntax: self.syntax, abbreviates }, started)
        };
        let abbreviates: bool = !self.json && io::stdout().is_terminal();
        let mut report: Report = written(abbreviates);
        if self.stats {
            report.peak_memory = memory::peak(std::process::id());
        }
        if self.json {
            output::print_json(&report)?;
        } else {
            output::print(&report.lines())?;
        }
        if io::stderr().is_terminal() != abbreviates {
            let peak_memory: Option<u64> = report.peak_memory;
            report = written(!abbreviates);
            report.peak_memory = peak_memory;
        }
        let mut summary = summary::renamings(&report);
        if !self.quiet {
            summary += &summary::findings(outcome, &report, self.task.search.balanced);
        }
        output::tell_if_any(&(summary + &summary::question(outcome, &report)));
        output::tell_notes(task.doubts(outcome, validation, &report));
        if self.stats {
            output::tell(&summary::stages(&report));
        }
        #[cfg(feature = "plot")]
        if let Some(path) = &self.plot {
            crate::plot::tradeoff(path, outcome.tradeoff())?;
        }
        if report.fits { Ok(()) } else { Err(Failure::Unmet(task.shortfall(outcome))) }
    }

    fn present_conflict(&self, conflict: Conflict, likelier: Option<Candidate>, started: Instant) -> Result {
        let reason = conflict.reason(Caller::Shell);
        output::tell_notes(likelier.as_ref().map(summary::small_formula).map(Note::new));
        if self.json {
            output::print_json(&Report::of_conflict(conflict, likelier, started.elapsed()))?;
        }
        Err(Failure::Unmet(reason))
    }
}
