//! `bolt rules`: from files to a list of rules.

pub(crate) mod check;
mod damaged;
pub(crate) mod explain;
mod mining;
pub(crate) mod report;

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use bolt::rules::{Error, RuleSet};
use clap::parser::ValueSource;
use clap::{ArgMatches, Args};

pub(crate) use self::mining::{Mined, Mining, MiningFlags};
use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::input::InputFlags;
use crate::note::Note;
use crate::place::is_standard_output;
use crate::{interrupt, output};

const EXAMPLES: &str = "\
Examples:
  bolt rules log.xes --max-rules 20
  bolt rules log.csv --max-errors auto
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
    pub(crate) fn run(self, started: Instant, given: &ArgMatches) -> Result {
        let to_standard_output =
            [&self.decl, &self.dot].into_iter().flatten().filter(|path| is_standard_output(path)).count();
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
            let (model, warning): (String, Option<Note>) = to_decl(rules, Caller::Shell)?;
            output::tell_notes(warning.into_iter().chain(changed_events(given)));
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
            output::tell(&report::summary(&mined, io::stderr().is_terminal(), Caller::Shell));
        }
        output::tell_notes(mining.warnings(&mined));
        Ok(())
    }
}

/// A warning if the `given` flags drop or rename events, which a model has no way to say.
fn changed_events(given: &ArgMatches) -> Option<Note> {
    const CHANGING: [&str; 6] = ["lifecycle", "classifier", "mask", "ignore_event", "label_event", "prefix"];
    let is_changing =
        |id: &&str| CHANGING.contains(id) && given.value_source(id) == Some(ValueSource::CommandLine);
    let flags: Vec<String> =
        given.ids().map(clap::Id::as_str).filter(is_changing).map(|id| Caller::Shell.option(id)).collect();
    (!flags.is_empty()).then(|| {
        let flags: String = flags.join(" and ");
        Note::warning(format!(
            "the model is of the log as read with {flags}; other tools need the log changed likewise"
        ))
    })
}

/// The model of `rules`, with a warning if RuM would not check all of it.
pub(crate) fn to_decl(rules: &RuleSet, caller: Caller) -> Result<(String, Option<Note>)> {
    let model: String = rules.to_decl().map_err(|error| {
        let advice: String = match error {
            Error::DeclareAttribute(_) => format!("; mine without {}", caller.option("attribute")),
            _ => String::new(),
        };
        Failure::refused(format!("for {}, {error}{advice}", caller.option("decl")))
    })?;
    let missing: String = rules.missing_in_rum().join(" or ");
    let warning =
        || Note::warning(format!("Declare4Py checks all of this model, but RuM does not check {missing}"));
    Ok((model, (!missing.is_empty()).then(warning)))
}
