//! Writing to standard output, standard error and files, with no panic when that fails.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use crate::draft::Draft;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::place::Place;
use crate::text;

/// Returns whether the output is still read. A reader that has left, as `head` does, is no fault: the command
/// keeps its own exit status.
fn to_standard_output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<bool> {
    let mut stream = io::stdout().lock();
    match write(&mut stream).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::refused(format!("cannot write to standard output: {error}")))
        }
        written => Ok(written.is_ok()),
    }
}

/// Writes `text` to standard output as it is.
pub(crate) fn print(text: &str) -> Result {
    print_unless_closed(text).map(drop)
}

/// As [`print`], and returns whether the output is still read.
pub(crate) fn print_unless_closed(text: &str) -> Result<bool> {
    to_standard_output(|stream| stream.write_all(text.as_bytes()))
}

/// Writes `value` to standard output as one line of JSON.
pub(crate) fn print_json(value: &impl Serialize) -> Result {
    print(&json_line(value)?)
}

/// One line of JSON that is safe on a terminal. `serde_json` escapes only ASCII's first 32 characters.
pub(crate) fn json_line(value: &impl Serialize) -> Result<String> {
    let json = serde_json::to_string(value).map_err(Failure::refused)?;
    Ok(text::escape_with(&json, |c| format!("\\u{:04x}", u32::from(c))) + "\n")
}

/// Writes `lines` and a line break to standard error, where a failure has nowhere to be reported.
pub(crate) fn tell(lines: &str) {
    let _ = io::stderr().write_all(format!("{}\n", lines.trim_end_matches('\n')).as_bytes());
}

/// As [`tell`], unless there is no line.
pub(crate) fn tell_if_any(lines: &str) {
    if !lines.is_empty() {
        tell(lines);
    }
}

/// Writes `notes` to standard error.
pub(crate) fn tell_notes(notes: impl IntoIterator<Item = Note>) {
    notes.into_iter().for_each(|note| tell(&note.to_string()));
}

/// Writes to the file at `path`, or to standard output if there is none or it is `-`.
///
/// A regular file appears whole or not at all. Pipes, devices and what the shell has opened are added to.
pub(crate) fn save(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
    let path: &Path = path.unwrap_or("-".as_ref());
    let saved: io::Result<()> = match Place::of(path).map_err(|error| unwritable(path, error))? {
        Place::StandardOutput => return to_standard_output(write).map(drop),
        Place::StandardError => write(&mut io::stderr().lock()),
        Place::File(file) if file.is_file() || !file.exists() => Draft::of(&file).and_then(|mut draft| {
            write(&mut draft.file)?;
            draft.finish(&file)
        }),
        _ => File::options().append(true).open(path).and_then(|mut file| write(&mut file)),
    };
    saved.map_err(|error| unwritable(path, error))
}

pub(crate) fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::at(path, format!("cannot write: {error}"))
}
