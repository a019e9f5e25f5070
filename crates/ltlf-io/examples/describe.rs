//! Prints what files hold, and every trace: `cargo run -p ltlf-io --example describe -- FILE...`.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use ltlf_core::Sample;
use ltlf_io::{Input, Reader};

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
    let dataset = Reader::new().read(std::env::args_os().skip(1).map(Input::path))?;
    let mut output = io::stdout().lock();
    writeln!(output, "{}", dataset.description())?;
    Ok(list_traces(dataset.sample(), &mut output)?)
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
