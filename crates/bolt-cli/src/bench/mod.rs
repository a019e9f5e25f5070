//! `bolt bench`: running a folder of tasks, and reading the results.

mod child;
mod compare;
mod record;
mod reference;
mod report;
mod results;
mod run;
mod tasks;

use std::path::PathBuf;

use clap::{ArgMatches, Args, Subcommand};

pub(crate) use self::child::end_with_parent;
use self::results::Results;
use crate::failure::Result;
use crate::values;

const EXAMPLES: &str = "\
Examples:
  bolt bench tasks -o auto.jsonl --fresh 1000
  bolt bench tasks -o paper.jsonl --algorithm paper --timeout 10
  bolt bench tasks --shard 2/8 -o part2.jsonl
  bolt bench merge part*.jsonl -o all.jsonl
  bolt bench report auto.jsonl paper.jsonl --plot solved.svg
  bolt bench compare paper.jsonl auto.jsonl --plot times.svg

The timeout is 60 seconds a task unless given. The same command again resumes an interrupted run.";

#[derive(Args)]
#[command(after_help = EXAMPLES, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub(crate) struct Bench {
    #[command(subcommand)]
    action: Option<Action>,
    #[command(flatten)]
    run: run::Run,
}

#[derive(Subcommand)]
enum Action {
    /// Print the table by family of each result file
    Report {
        /// Result files, one for each run
        #[arg(value_name = "RESULTS", required = true)]
        files: Vec<PathBuf>,
        /// Draw tasks solved against time, with a curve for each file
        #[arg(long, value_name = "FILE.svg", value_parser = values::svg_path)]
        plot: Option<PathBuf>,
    },
    /// Compare two result files on the tasks that both have
    Compare {
        /// The result file to compare against
        a: PathBuf,
        /// The other result file
        b: PathBuf,
        /// Draw each task's time in B against its time in A
        #[arg(long, value_name = "FILE.svg", value_parser = values::svg_path)]
        plot: Option<PathBuf>,
    },
    /// Join result files that have the same settings, such as those of shards
    Merge {
        /// Result files; of a task that several have, the first result is kept
        #[arg(value_name = "RESULTS", required = true)]
        files: Vec<PathBuf>,
        /// The result file to add to [default: standard output]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

impl Bench {
    pub(crate) fn run(self, given: &ArgMatches) -> Result {
        let read_all =
            |files: &[PathBuf]| files.iter().map(|path| Results::read(path)).collect::<Result<Vec<_>>>();
        match self.action {
            None => self.run.run(given),
            Some(Action::Report { files, plot }) => report::print(&read_all(&files)?, plot.as_deref()),
            Some(Action::Compare { a, b, plot }) => {
                compare::print(&Results::read(&a)?, &Results::read(&b)?, plot.as_deref())
            }
            Some(Action::Merge { files, output }) => results::merge(read_all(&files)?, output.as_deref()),
        }
    }
}
