//! The tree of subcommands, and the way from arguments to one of them.

use std::ffi::OsString;
use std::path::Path;
use std::time::Instant;

use clap::error::ErrorKind;
use clap::{Args, Command, FromArgMatches};

use crate::automaton::Translate;
#[cfg(feature = "bench")]
use crate::bench::Bench;
use crate::check::Check;
use crate::compare::Compare;
#[cfg(feature = "completions")]
use crate::completions::Completions;
use crate::convert::Convert;
use crate::explain::Explain;
use crate::failure::{Failure, Result};
use crate::generate::Generate;
use crate::learn::Learn;
use crate::open::monitor::Monitor;
use crate::rules::Rules;
use crate::{original, output, overwrite};

const EXAMPLES: &str = "\
Examples:
  bolt learn task.json
  bolt learn log.csv --label outcome --positive-value failed --max-errors 1%
  bolt rules log.xes --max-rules 20
  bolt check log.csv 'G(request -> F grant)'
  bolt compare 'a U b' 'F b'
  bolt generate subword | bolt learn -
  bolt task.trace 8 10 beam-search 100 70     (the original tool's call)

Exit status: 0 done; 1 no formula, a failed check or a difference; 2 bad usage or input.";

/// Its flags are built only if it is called: on an easy task, building them all would show.
fn subcommand<A: Args>(name: &'static str, about: &'static str) -> Command {
    Command::new(name).about(about).defer(A::augment_args)
}

fn tree() -> Command {
    Command::new("bolt")
        .bin_name("bolt")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Learns a small LTLf formula that holds on the positive traces and fails on the negative ones")
        .after_help(EXAMPLES)
        .max_term_width(110)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([
            subcommand::<Learn>("learn", "Learn a formula from labelled traces"),
            subcommand::<Rules>(
                "rules",
                "Mine a short list of readable rules, from positive traces alone too",
            ),
            subcommand::<Check>("check", "Judge traces by a formula or by rules, and list those that fail"),
            subcommand::<Explain>("explain", "Show where each part of a formula holds along one trace"),
            subcommand::<Monitor>(
                "monitor",
                "Follow a stream of events, and print each breach as soon as it is certain",
            ),
            subcommand::<Compare>(
                "compare",
                "Say whether two formulas or lists of rules mean the same, and if not, why",
            ),
            subcommand::<Translate>(
                "automaton",
                "Write the least automaton of a formula as DOT, HOA or JSON",
            ),
            subcommand::<Convert>("convert", "Write any input as benchmark JSON or .trace"),
            subcommand::<Generate>("generate", "Make a benchmark task, or a suite of them"),
            #[cfg(feature = "bench")]
            subcommand::<Bench>("bench", "Run a folder of tasks, and report on the results"),
            #[cfg(feature = "completions")]
            subcommand::<Completions>("completions", "Print a script that completes bolt's arguments"),
        ])
}

pub(crate) fn run(mut arguments: Vec<OsString>, started: Instant) -> Result {
    let tree = tree();
    if original::is_meant(&arguments, &tree) {
        arguments = original::translate(arguments)?;
    }
    let matches = match tree.try_get_matches_from(&arguments) {
        Ok(matches) => matches,
        Err(help) if !help.use_stderr() => return output::print(&help.to_string()),
        Err(error) if error.kind() == ErrorKind::InvalidSubcommand && Path::new(&arguments[1]).is_file() => {
            return Err(Failure::at(Path::new(&arguments[1]), "a file, not a command; try bolt learn FILE"));
        }
        Err(error) => return Err(error.into()),
    };
    if let Some((name, given)) = matches.subcommand() {
        overwrite::check(name, given)?;
    }
    match matches.subcommand() {
        Some(("learn", given)) => Learn::from_arg_matches(given)?.run(started),
        Some(("rules", given)) => Rules::from_arg_matches(given)?.run(started, given),
        Some(("check", given)) => Check::from_arg_matches(given)?.run(),
        Some(("explain", given)) => Explain::from_arg_matches(given)?.run(),
        Some(("monitor", given)) => Monitor::from_arg_matches(given)?.run(),
        Some(("compare", given)) => Compare::from_arg_matches(given)?.run(),
        Some(("automaton", given)) => Translate::from_arg_matches(given)?.run(),
        Some(("convert", given)) => Convert::from_arg_matches(given)?.run(),
        Some(("generate", given)) => Generate::from_arg_matches(given)?.run(),
        #[cfg(feature = "bench")]
        Some(("bench", given)) => Bench::from_arg_matches(given)?.run(given),
        #[cfg(feature = "completions")]
        Some(("completions", given)) => Completions::from_arg_matches(given)?.run(self::tree()),
        _ => Err(Failure::refused("a command is needed; see bolt --help")),
    }
}

#[test]
fn the_tree_is_consistent() {
    tree().debug_assert();
}
