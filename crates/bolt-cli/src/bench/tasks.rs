//! The tasks in a folder, and a shard's share of them.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::failure::{Failure, Result};

/// The endings of task files, each also with `.gz` after it.
const ENDINGS: [&str; 5] = [".json", ".trace", ".words", ".csv", ".xes"];

pub(super) struct TaskFile {
    pub(super) path: PathBuf,
    /// The path below the suite's folder, with forward slashes.
    pub(super) name: String,
}

impl TaskFile {
    /// The first folder of the name, if it has one.
    pub(super) fn folder(&self) -> Option<&str> {
        self.name.split_once('/').map(|(folder, _)| folder)
    }

    /// The file's 64-bit FNV-1a hash. It is stored, so it must never change.
    pub(super) fn digest(&self) -> Result<String> {
        let bytes =
            fs::read(&self.path).map_err(|error| Failure::at(&self.path, format!("cannot read: {error}")))?;
        let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Ok(format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix)))
    }
}

/// The tasks at any depth below `suite`, in order of name, so that every machine shards alike.
pub(super) fn find(suite: &Path) -> Result<Vec<TaskFile>> {
    let mut tasks = Vec::new();
    let mut visited = HashSet::new();
    let mut folders = vec![(suite.to_owned(), String::new())];
    while let Some((folder, prefix)) = folders.pop() {
        let unreadable = |error| Failure::at(&folder, format!("cannot list the folder: {error}"));
        // Links may lead in a circle.
        if !visited.insert(fs::canonicalize(&folder).map_err(unreadable)?) {
            continue;
        }
        let mut entries = fs::read_dir(&folder)
            .and_then(Iterator::collect::<std::io::Result<Vec<_>>>)
            .map_err(unreadable)?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            let lower_case = name.to_lowercase();
            let is_task = ENDINGS.iter().any(|ending| lower_case.trim_end_matches(".gz").ends_with(ending));
            if name.starts_with('.') {
                continue;
            } else if path.is_dir() {
                folders.push((path, format!("{prefix}{name}/")));
            } else if is_task && path.is_file() {
                tasks.push(TaskFile { path, name: format!("{prefix}{name}") });
            }
        }
    }
    if tasks.is_empty() {
        return Err(Failure::at(suite, format!("no task here; tasks end in {}", ENDINGS.join(", "))));
    }
    tasks.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(tasks)
}

/// Every `count`th task, from the `number`th on. Dealing them out spreads the hard families.
#[derive(Clone, Copy)]
pub(super) struct Shard {
    pub(super) number: usize,
    pub(super) count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let parse = |(number, count): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, count: count.parse().ok()? })
        };
        let shard =
            text.split_once('/').and_then(parse).filter(|shard| (1..=shard.count).contains(&shard.number));
        shard.ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}
