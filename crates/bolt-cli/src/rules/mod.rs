//! `bolt rules`: from files to a list of rules.

pub(crate) mod check;
pub(crate) mod explain;
mod mining;
pub(crate) mod report;

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use bolt::rules::RuleSet;
use clap::Args;

pub(crate) use self::mining::{Mined, Mining, MiningFlags};
use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::input::InputFlags;
use crate::{interrupt, output};

const EXAMPLES: &str = "\
Examples:
  bolt rules log.xes --max-rules 20
  bolt rules log.csv --min-confidence 95% --dot rules.dot
  bolt rules log.csv --label outcome --folds 5
  bolt rules march.csv --test april.csv
  bolt rules log.txt --template 'G(?x -> F ?y)' --all
  bolt rules normal.txt --json > rules.json && bolt check new.txt --rules rules.json

Without negative traces: the rules that hold, the most informative first.
With both classes: a short list that tells them apart.
Ctrl-C gives the best rules so far.";

#[derive(Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Rules")]
pub(crate) struct Rules {
    /// Files of traces, in any format and gzipped or not; - is standard input
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    mining: MiningFlags,
    /// Test the answer on the traces of this file, which is read with the same flags (repeatable)
    #[arg(long, value_name = "FILE", help_heading = "Noise")]
    test: Vec<PathBuf>,

    /// Print one JSON object, which bolt check --rules reads
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Keep to plain Declare, and write a model for Declare4Py or RuM; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    decl: Option<PathBuf>,
    /// Write a drawing for Graphviz; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    dot: Option<PathBuf>,
    /// Keep standard error for faults and warnings
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl Rules {
    pub(crate) fn run(self, started: Instant) -> Result {
        let to_standard_output =
            [&self.decl, &self.dot].into_iter().flatten().filter(|&path| path == "-").count();
        if to_standard_output + usize::from(self.json) > 1 {
            return Err(Failure::refused("only one of --json, --decl and --dot can go to standard output"));
        }
        let files = self.input.files(&self.files, self.quiet);
        // The end of the process frees the sample faster than dropping it trace by trace.
        let mining = ManuallyDrop::new(Mining::new(
            &self.mining,
            &files,
            files.test(&self.test)?.as_ref(),
            Caller::Shell,
        )?);
        let mined: Mined = mining.run(self.decl.is_some(), started, interrupt::cancellation())?;
        let rules: &RuleSet = mined.findings.rules();
        if let Some(path) = &self.decl {
            let model: String =
                rules.to_decl().map_err(|error| Failure::refused(format!("for --decl, {error}")))?;
            output::save(Some(path), |file| file.write_all(model.as_bytes()))?;
        }
        if let Some(path) = &self.dot {
            output::save(Some(path), |file| file.write_all(rules.to_dot().as_bytes()))?;
        }
        if self.json {
            output::print_json(&report::Json::new(&mined))?;
        } else if to_standard_output == 0 {
            output::print(&report::lines(rules, io::stdout().is_terminal()))?;
        }
        if !self.quiet {
            output::tell(&report::summary(&mined, io::stderr().is_terminal()));
        }
        output::tell_notes(mining.warnings(&mined));
        Ok(())
    }
}
