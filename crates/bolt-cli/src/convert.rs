//! `bolt convert`, and the flags that say where a sample is written.

use std::io;
use std::path::{Path, PathBuf};

use bolt::Sample;
use bolt::io::{WriteError, Writer};
use clap::{Args, ValueEnum};

use crate::failure::{Failure, Result};
use crate::input::InputFlags;
use crate::note::Note;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  bolt convert log.xes.gz --label-event Refund --prefix 5 -o task.json
  bolt convert task.json --to trace > task.trace";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Convert {
    /// Files of labelled traces, in any format; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Keep standard error for faults
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    input: InputFlags,
}

#[derive(Args)]
pub(crate) struct Destination {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The format to write [default: trace if the file's name ends in .trace, else json]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Target {
    Json,
    Trace,
}

impl Target {
    pub(crate) fn writer(self) -> Writer {
        match self {
            Self::Json => Writer::json(),
            Self::Trace => Writer::trace(),
        }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Trace => "trace",
        }
    }
}

impl Destination {
    pub(crate) fn target(&self) -> Result<Target> {
        let extension = self.output.as_deref().and_then(Path::extension).map(|end| end.to_ascii_lowercase());
        match (self.to, extension.as_ref().and_then(|end| end.to_str())) {
            (Some(target), _) => Ok(target),
            (None, Some("trace")) => Ok(Target::Trace),
            (None, Some("json") | None) => Ok(Target::Json),
            (None, Some(other)) => Err(Failure::refused(format!(
                "bolt writes .json and .trace, not .{other}; to keep that name, say --to json or --to trace"
            ))),
        }
    }
}

/// Writes `sample` to `path` or standard output, and creates no file if the format cannot hold it.
pub(crate) fn write(sample: &Sample, writer: &Writer, path: Option<&Path>) -> Result {
    writer.check(sample).map_err(|error| match error {
        WriteError::Unlabelled { .. } => Failure::refused(format!(
            "{error}; labels come from --label, --labels, --label-event or --positive and --negative"
        )),
        other => Failure::refused(other),
    })?;
    output::save(path, |stream| {
        writer.write(sample, stream).map_err(|error| match error {
            WriteError::Io(error) => error,
            other => io::Error::other(other),
        })
    })
}

impl Convert {
    pub(crate) fn run(self) -> Result {
        let target = self.destination.target()?;
        let dataset = self.input.read(&self.files, self.quiet)?;
        if matches!(target, Target::Json) && dataset.operators().is_some() && !self.quiet {
            let text: &str = "JSON has no place for the operators; give them to learn with --operators";
            output::tell_notes([Note::new(text)]);
        }
        let writer = target.writer().with_operators(dataset.operators());
        write(dataset.sample(), &writer, self.destination.output.as_deref())
    }
}
