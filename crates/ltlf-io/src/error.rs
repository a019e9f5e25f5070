//! Why reading failed, and where.

use std::{fmt, io};

use crate::escape::{Printable, Quoted};
use crate::{lines, setting};

pub(crate) type Result<T> = std::result::Result<T, ReadError>;

/// The kind of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened, read or decompressed.
    Io,
    /// The bytes are not text in the given or detected encoding.
    Encoding,
    /// The text breaks the rules of its format.
    Malformed,
    /// The input holds no trace.
    NoTraces,
    /// A trace has no step. See [`Reader::with_drop_empty`](crate::Reader::with_drop_empty).
    EmptyTrace,
    /// Infinite traces are mixed with finite ones, or would be cut short.
    /// See [`Reader::with_finite`](crate::Reader::with_finite).
    InfiniteTraces,
    /// The input can be read in more than one way. The message names the option that settles it.
    Ambiguous,
    /// An option names a column, attribute, value or event that the input does not have.
    NotFound,
    /// Options contradict each other or the input.
    Options,
    /// The input is past one of the size limits.
    Limit,
    /// The input is of a kind that this crate, or this build of it, does not read.
    Unsupported,
}

/// A position in the decoded text of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    line: usize,
    column: usize,
}

impl Place {
    /// The line, counting from 1.
    pub fn line(self) -> usize {
        self.line
    }

    /// The character within the line, counting from 1. It is 1 for a fault of a whole line or row.
    pub fn column(self) -> usize {
        self.column
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.column {
            1 => write!(f, "line {}", self.line),
            column => write!(f, "line {}, column {column}", self.line),
        }
    }
}

/// Why input could not be read.
///
/// It displays as one line, `file: place: cause`, in which text from the input is escaped.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct ReadError(Box<Details>);

#[derive(Debug, thiserror::Error)]
struct Details {
    kind: ErrorKind,
    cause: String,
    file: Option<String>,
    /// Parsers track only a byte offset. It becomes `place` once, on the way out.
    offset: Option<usize>,
    place: Option<Place>,
    io: Option<io::Error>,
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", Printable(file))?;
        }
        if let Some(place) = self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl ReadError {
    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the input at fault, unescaped, if there is one and it has a name.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Where the fault is, if it is at one place.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// The message without the file and the place.
    pub fn reason(&self) -> &str {
        &self.0.cause
    }

    /// The system's error behind an [`ErrorKind::Io`]. The message already includes its text.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, cause: cause.into(), file: None, offset: None, place: None, io: None }))
    }

    #[cold]
    pub(crate) fn malformed(offset: usize, cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, cause).at(offset)
    }

    pub(crate) fn io(action: &str, error: io::Error) -> Self {
        let mut this =
            Self::new(ErrorKind::Io, format!("cannot {action}: {}", Printable(&error.to_string())));
        this.0.io = Some(error);
        this
    }

    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset = Some(offset);
        self
    }

    pub(crate) fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// Turns the offset, which is into `text`, into a line and a column.
    pub(crate) fn located_in(self, text: &str) -> Self {
        self.located_from(text, 1)
    }

    /// The same for a `text` that starts on `first_line`.
    pub(crate) fn located_from(mut self, text: &str, first_line: usize) -> Self {
        if let Some(offset) = self.0.offset.take() {
            let (line, column) = lines::line_and_column(text, offset);
            self.0.place = Some(Place { line: first_line - 1 + line, column });
        }
        self
    }

    pub(crate) fn with_remark(mut self, remark: &str) -> Self {
        self.0.cause += &format!("; {remark}");
        self
    }

    pub(crate) fn with_setting_names(mut self, call: Option<fn(&str) -> String>) -> Self {
        self.0.cause = setting::named(&self.0.cause, call);
        self
    }

    pub(crate) fn in_file(mut self, name: Option<&str>) -> Self {
        self.0.file = name.map(str::to_owned);
        self
    }
}

/// A word that names no [`Format`](crate::Format), [`Encoding`](crate::Encoding), [`Split`](crate::Split) or
/// [remembered setting](crate::Reader::with_remembered).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {what} {}; expected {expected}", Quoted(word))]
pub struct UnknownName {
    what: &'static str,
    word: String,
    expected: &'static str,
}

impl UnknownName {
    pub(crate) fn new(what: &'static str, word: &str, expected: &'static str) -> Self {
        Self { what, word: word.to_owned(), expected }
    }

    /// The word as it was given.
    pub fn word(&self) -> &str {
        &self.word
    }
}
