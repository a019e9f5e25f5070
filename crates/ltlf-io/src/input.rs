//! Where bytes come from: a path, memory or a stream, gzipped or not.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::PathBuf;
use std::{fmt, fs::File};

use flate2::bufread::GzDecoder;
use ltlf_core::Label;

use crate::error::{ErrorKind, ReadError, Result};
use crate::limits::{FREE_INFLATED_BYTES, MAX_INFLATION};
use crate::setting::MAX_INPUT;

pub(crate) const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// One file for [`Reader::read`](crate::Reader::read), optionally with a class for all its traces.
///
/// ```
/// use ltlf_io::{Input, Reader};
///
/// let dataset = Reader::new().read([
///     Input::bytes("open read close\nopen close\n").positive(),
///     Input::stream("open read\n".as_bytes()).with_name("crashes").negative(),
/// ])?;
/// assert_eq!(dataset.sample().len(), 3);
/// # Ok::<(), ltlf_io::ReadError>(())
/// ```
pub struct Input<'a> {
    pub(crate) origin: Origin<'a>,
    pub(crate) name: Option<String>,
    pub(crate) class: Option<Label>,
    pub(crate) holds_labels: bool,
}

pub(crate) enum Origin<'a> {
    Path(PathBuf),
    Bytes(&'a [u8]),
    Stream(Box<dyn Read + 'a>),
}

impl<'a> Input<'a> {
    fn new(origin: Origin<'a>) -> Self {
        Self { origin, name: None, class: None, holds_labels: false }
    }

    /// The file at `path`, which is also its name in messages.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        let name = path.to_string_lossy().into_owned();
        Self::new(Origin::Path(path)).with_name(name)
    }

    /// The content of a file, already in memory.
    pub fn bytes(bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::new(Origin::Bytes(bytes.as_ref()))
    }

    /// All that `stream` yields, such as standard input. It needs no buffering.
    pub fn stream(stream: impl Read + 'a) -> Self {
        Self::new(Origin::Stream(Box::new(stream)))
    }

    /// This input, known as `name` in errors and descriptions.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// This input, with all its traces positive.
    #[must_use]
    pub fn positive(mut self) -> Self {
        self.class = Some(Label::Positive);
        self
    }

    /// This input, with all its traces negative.
    #[must_use]
    pub fn negative(mut self) -> Self {
        self.class = Some(Label::Negative);
        self
    }

    /// This input as a table of ids and labels, which gives the traces of the other inputs their classes.
    ///
    /// ```
    /// use ltlf_io::{Input, Reader};
    ///
    /// let log = Input::bytes("case,activity\nk1,open\nk1,fail\nk2,open\n");
    /// let labels = Input::bytes("case,label\nk2,Normal\nk1,Anomaly\n").labels();
    /// let dataset = Reader::new().with_positive_value("Anomaly").read([log, labels])?;
    /// assert_eq!(dataset.sample().labels(), [true.into(), false.into()]);
    /// # Ok::<(), ltlf_io::ReadError>(())
    /// ```
    #[must_use]
    pub fn labels(mut self) -> Self {
        self.holds_labels = true;
        self
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).field("class", &self.class).finish_non_exhaustive()
    }
}

impl<'a> Origin<'a> {
    /// The bytes as they come.
    pub(crate) fn open(self) -> Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::Bytes(bytes) => Box::new(bytes),
            Self::Stream(stream) => stream,
            Self::Path(path) => Box::new(File::open(path).map_err(|error| ReadError::io("open", error))?),
        })
    }

    /// The decompressed bytes, and whether they were gzipped.
    pub(crate) fn load(self, max_bytes: u64) -> Result<(Cow<'a, [u8]>, bool)> {
        let too_large = |when: &str| {
            let cause = format!("past the limit of {max_bytes} bytes{when}; {MAX_INPUT} raises it");
            ReadError::new(ErrorKind::Limit, cause)
        };
        let bytes = match self {
            Self::Bytes(bytes) => Cow::Borrowed(bytes),
            Self::Stream(stream) => read_past(stream, max_bytes, 0, "read")?.into(),
            Self::Path(path) => {
                let file = File::open(path).map_err(|error| ReadError::io("open", error))?;
                let size = file.metadata().map_or(0, |metadata| metadata.len());
                if size > max_bytes {
                    return Err(too_large(""));
                }
                read_past(file, max_bytes, size, "read")?.into()
            }
        };
        if bytes.len() as u64 > max_bytes {
            return Err(too_large(""));
        }
        if !bytes.starts_with(GZIP_MAGIC) {
            return Ok((bytes, false));
        }
        let plausible = (bytes.len() as u64).saturating_mul(MAX_INFLATION).max(FREE_INFLATED_BYTES);
        let inflated = read_past(Members(GzDecoder::new(&bytes)), max_bytes.min(plausible), 0, "decompress")?;
        match inflated.len() as u64 {
            size if size > max_bytes => Err(too_large(" after decompression")),
            size if size > plausible => Err(ReadError::new(
                ErrorKind::Limit,
                format!("past the limit of {MAX_INFLATION}-fold decompression; decompress the file first"),
            )),
            _ => Ok((inflated.into(), true)),
        }
    }
}

/// The members of a gzip file, one after the other, without the padding that tapes and uploads add.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest: &[u8] = self.0.get_ref();
            match rest.iter().position(|byte| !matches!(byte, 0 | b'\n' | b'\r' | b' ' | 0x1a)) {
                Some(next) => self.0 = GzDecoder::new(&rest[next..]),
                None => return Ok(0),
            }
        }
    }
}

/// Reads to the end, or to one byte past `limit` so that the caller can tell.
fn read_past(stream: impl Read, limit: u64, expected: u64, action: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let expected = usize::try_from(expected).unwrap_or(usize::MAX);
    bytes.try_reserve_exact(expected).map_err(|error| ReadError::io(action, error.into()))?;
    let mut stream = stream.take(limit.saturating_add(1));
    stream.read_to_end(&mut bytes).map_err(|error| ReadError::io(action, error))?;
    Ok(bytes)
}
