//! A file that takes its name only once it is whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Where the system allows it, a draft has no name at all, so that it vanishes however the process ends.
pub(crate) struct Draft {
    pub(crate) file: File,
    /// Its name just before it takes the final one, since a link cannot replace a file.
    hidden: PathBuf,
    is_named: bool,
}

impl Draft {
    /// A draft of the regular file at `path`, which has no link in it and need not exist.
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let hidden: PathBuf = path.with_file_name(format!(".bolt-{}.part", std::process::id()));
        let draft: Self = match path.parent().and_then(nameless::create) {
            Some(file) => Self { file, hidden, is_named: false },
            None => Self { file: File::create_new(&hidden)?, hidden, is_named: true },
        };
        if let Ok(old) = fs::metadata(path) {
            // Renaming would replace even a file that its owner has protected.
            File::options().append(true).open(path)?;
            draft.file.set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    pub(crate) fn finish(mut self, path: &Path) -> io::Result<()> {
        if !self.is_named {
            nameless::link(&self.file, &self.hidden)?;
            self.is_named = true;
        }
        fs::rename(&self.hidden, path).map(|()| self.is_named = false)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if self.is_named {
            let _ = fs::remove_file(&self.hidden);
        }
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags: OFlags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file: File = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?.into();
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_unfinished_draft_is_not_in_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("task.json");
    let names = || fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    let mut draft = Draft::of(&path).unwrap();
    io::Write::write_all(&mut draft.file, b"whole").unwrap();
    // Some file systems have no nameless files.
    assert_eq!(names().is_empty(), nameless::create(folder.path()).is_some());
    draft.finish(&path).unwrap();
    assert_eq!((fs::read(&path).unwrap(), names()), (b"whole".to_vec(), vec![path.clone()]));
}
