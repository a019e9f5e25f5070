//! The ways a command ends badly, and their exit statuses.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use crate::text::printable;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The command ran, and there is no formula or the check failed.
    Unmet(String),
    /// The input or the flags are at fault.
    Refused(String),
    /// The arguments did not parse.
    Usage(clap::Error),
}

impl Failure {
    pub(crate) fn refused(cause: impl Display) -> Self {
        Self::Refused(cause.to_string())
    }

    pub(crate) fn at(path: &Path, cause: impl Display) -> Self {
        Self::Refused(format!("{}: {cause}", path.display()))
    }

    /// What to tell the user, and the exit status.
    pub(crate) fn describe(self) -> (String, ExitCode) {
        let (message, status) = match self {
            Self::Unmet(reason) => (printable(&reason), 1),
            Self::Refused(cause) => (format!("error: {}", printable(&cause)), 2),
            Self::Usage(error) => {
                (error.to_string().lines().map(printable).collect::<Vec<_>>().join("\n"), 2)
            }
        };
        (message, ExitCode::from(status))
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        Self::Usage(error)
    }
}
