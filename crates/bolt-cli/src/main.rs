//! The `bolt` command. `docs/cli.md` in the repository is its reference.

mod bench;
mod check;
mod command;
mod convert;
mod explain;
mod failure;
mod formula_argument;
mod generate;
mod input;
mod learn;
mod memory;
mod original;
mod output;
mod plot;
mod progress_bar;
mod rules;
mod scores;
mod table;
mod text;
mod values;

use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    let started = Instant::now();
    bench::end_with_parent();
    match command::run(std::env::args_os().collect(), started) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            let (message, status) = failure.describe();
            output::tell(&message);
            status
        }
    }
}
