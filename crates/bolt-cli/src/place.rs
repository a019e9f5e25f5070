//! Where a path that is to be written leads.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(PartialEq, Eq)]
pub(crate) enum Place {
    StandardOutput,
    StandardError,
    /// Another file that the shell has opened, such as `/dev/fd/3`.
    Descriptor,
    /// Its path has no link in it. It need not exist, but its folder does.
    File(PathBuf),
}

impl Place {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        if path == "-" {
            return Ok(Self::StandardOutput);
        } else if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let descriptors: Option<PathBuf> = fs::canonicalize("/dev/fd").ok();
        let mut path: PathBuf = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::NotFound)?;
            let folder: PathBuf = fs::canonicalize(folder).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                _ => error,
            })?;
            if Some(&folder) == descriptors.as_ref() {
                return Ok(match name.to_str() {
                    Some("1") => Self::StandardOutput,
                    Some("2") => Self::StandardError,
                    _ => Self::Descriptor,
                });
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) => return Ok(Self::File(folder.join(name))),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

pub(crate) fn is_standard_output(path: &Path) -> bool {
    Place::of(path).is_ok_and(|place| place == Place::StandardOutput)
}
