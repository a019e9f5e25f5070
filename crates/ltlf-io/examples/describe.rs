//! Prints what files hold: `cargo run -p ltlf-io --example describe -- [FLAG]... FILE...`.
//!
//! It takes the reader's flags, and `--traces` to list every trace. `-` is standard input.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use ltlf_core::Sample;
use ltlf_io::{DateOrder, Input, Reader};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let (mut reader, mut inputs, mut lists_traces) = (Reader::new(), Vec::new(), false);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or_else(|| format!("{argument} needs a value"));
        match argument.as_str() {
            "--format" => reader = reader.with_format(value()?.parse()?),
            "--encoding" => reader = reader.with_encoding(value()?.parse()?),
            "--max-input" => reader = reader.with_max_input(value()?.parse()?),
            "--finite" => reader = reader.with_finite(true),
            "--drop-empty" => reader = reader.with_drop_empty(true),
            "--label" => reader = reader.with_label(value()?),
            "--no-label" => reader = reader.without_label(),
            "--positive-value" => reader = reader.with_positive_value(value()?),
            "--label-event" => reader = reader.with_label_event(value()?),
            "--case" => reader = reader.with_case(value()?),
            "--activity" => reader = reader.with_activity(value()?),
            "--timestamp" => reader = reader.with_timestamp(value()?),
            "--no-timestamp" => reader = reader.without_timestamp(),
            "--sequence" => reader = reader.with_sequence(value()?),
            "--ignore" => reader = reader.with_ignored(value()?),
            "--day-first" => reader = reader.with_date_order(DateOrder::DayFirst),
            "--month-first" => reader = reader.with_date_order(DateOrder::MonthFirst),
            "--delimiter" => reader = reader.with_delimiter(value()?.parse()?),
            "--header" | "--no-header" => reader = reader.with_header(argument == "--header"),
            "--split" => reader = reader.with_split(value()?.parse()?),
            "--ids" | "--no-ids" => reader = reader.with_ids(argument == "--ids"),
            "--positive" => inputs.push(Input::path(value()?).positive()),
            "--negative" => inputs.push(Input::path(value()?).negative()),
            "--traces" => lists_traces = true,
            "-" => inputs.push(Input::stream(io::stdin()).with_name("standard input")),
            flag if flag.starts_with("--") => return Err(format!("unknown flag {flag:?}").into()),
            path => inputs.push(Input::path(path)),
        }
    }
    let dataset = reader.read(inputs)?;
    let mut output = io::stdout().lock();
    writeln!(output, "{}", dataset.description())?;
    if lists_traces {
        list_traces(dataset.sample(), &mut output)?;
    }
    Ok(())
}

fn list_traces(sample: &Sample, output: &mut impl Write) -> io::Result<()> {
    for (index, (label, trace)) in sample.iter().enumerate() {
        write!(output, "{:?} {label:?}:", sample.trace_name(index))?;
        for step in 0..trace.len() {
            let names: Vec<_> =
                trace.step(step).map(|proposition| &sample.propositions()[proposition]).collect();
            write!(output, " {names:?}")?;
        }
        writeln!(output)?;
    }
    Ok(())
}
