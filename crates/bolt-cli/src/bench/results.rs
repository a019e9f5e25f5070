//! Result files: reading, appending and merging.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::record::{OPENING, Record, Settings};
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::output;
use crate::place::is_standard_output;

/// The results of one run: at most one for each task, all with the same settings.
pub(super) struct Results {
    pub(super) path: PathBuf,
    pub(super) records: BTreeMap<String, Record>,
}

impl Results {
    fn empty(path: &Path) -> Self {
        Self { path: path.to_owned(), records: BTreeMap::new() }
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|error| Failure::at(path, format!("cannot read: {error}")))?;
        Ok(Self::parse(path, &bytes)?.0)
    }

    /// The results, and the number of bytes before a torn last line.
    fn parse(path: &Path, bytes: &[u8]) -> Result<(Self, usize)> {
        let mut results = Self::empty(path);
        let mut intact = 0;
        for (line, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            if is_torn(line) {
                let text: String = format!("{}: line {number} is cut short, and left out", path.display());
                output::tell_notes([Note::new(text)]);
                break;
            }
            intact += line.len();
            if !line.trim_ascii().is_empty() {
                let added = Record::parse(line).and_then(|record| results.add(record));
                added.map_err(|cause| Failure::at(path, format!("line {number}: {cause}")))?;
            }
        }
        Ok((results, intact))
    }

    pub(super) fn settings(&self) -> Option<&Settings> {
        self.records.values().next().map(|record| &record.settings)
    }

    /// Whether there is a result for this task. It is a fault if one with these settings and this
    /// digest would not belong here.
    pub(super) fn has(
        &self,
        task: &str,
        digest: &str,
        settings: &Settings,
    ) -> std::result::Result<bool, String> {
        if let Some(own) = self.settings().filter(|&own| own != settings) {
            return Err(format!("one file cannot mix settings: `{own}` and `{settings}`"));
        }
        match self.records.get(task) {
            Some(known) if known.digest != digest => Err(format!("two different tasks are named {task:?}")),
            known => Ok(known.is_some()),
        }
    }

    fn add(&mut self, record: Record) -> std::result::Result<(), String> {
        if !self.has(&record.task, &record.digest, &record.settings)? {
            self.records.insert(record.task.clone(), record);
        }
        Ok(())
    }
}

/// Whether `line` is the start of a record whose writing was cut off. After a power cut, some file
/// systems fill the rest with zeros.
fn is_torn(line: &[u8]) -> bool {
    let written = &line[..line.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    !line.ends_with(b"\n")
        && (written.starts_with(OPENING) || OPENING.starts_with(written))
        && serde_json::from_slice::<serde::de::IgnoredAny>(line).is_err()
}

/// A result file that this process alone appends to.
pub(super) struct Journal {
    file: File,
    pub(super) results: Results,
}

impl Journal {
    /// Opens or creates the file, and mends its end so that the next record starts a line.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let unusable = |error: io::Error| Failure::at(path, format!("cannot keep results here: {error}"));
        // The table would be printed over the results.
        let is_shared: bool = path != "-" && is_standard_output(path);
        if is_shared || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(Failure::at(path, "results go to a regular file"));
        }
        let mut file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)
            .map_err(unusable)?;
        // Some network file systems have no locks, and that should not stop a run.
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(Failure::at(path, "another run is writing to it; give each its own --output"));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(unusable)?;
        let (results, intact) = Results::parse(path, &bytes)?;
        file.set_len(intact as u64).and_then(|()| file.seek(SeekFrom::End(0))).map_err(unusable)?;
        if bytes[..intact].last().is_some_and(|&last| last != b'\n') {
            file.write_all(b"\n").map_err(unusable)?;
        }
        Ok(Self { file, results })
    }

    pub(super) fn append(&mut self, record: Record) -> Result {
        let path = self.results.path.clone();
        let line = output::json_line(&record)?;
        self.results.add(record).map_err(|cause| Failure::at(&path, cause))?;
        self.file
            .write_all(line.as_bytes())
            .map_err(|error| Failure::at(&path, format!("cannot write: {error}")))
    }
}

/// Prints the union of `parts`, or adds it to the file at `destination`, which loses nothing.
pub(super) fn merge(parts: Vec<Results>, destination: Option<&Path>) -> Result {
    let mut union = Results::empty(Path::new(""));
    for Results { path, records } in parts {
        records
            .into_values()
            .try_for_each(|record| union.add(record))
            .map_err(|cause| Failure::at(&path, cause))?;
    }
    let Some(path) = destination.filter(|path| !is_standard_output(path)) else {
        return output::print(&union.records.values().map(output::json_line).collect::<Result<String>>()?);
    };
    let mut journal = Journal::open(path)?;
    let mut missing = Vec::new();
    for record in union.records.into_values() {
        let is_known = journal.results.has(&record.task, &record.digest, &record.settings);
        if !is_known.map_err(|cause| Failure::at(path, cause))? {
            missing.push(record);
        }
    }
    missing.into_iter().try_for_each(|record| journal.append(record))
}
