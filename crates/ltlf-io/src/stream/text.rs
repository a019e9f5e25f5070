//! The text of a stream, as far as it has arrived.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_8, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use crate::error::{ErrorKind, ReadError, Result};
use crate::input::{GZIP_MAGIC, Origin};
use crate::options::Options;
use crate::{Encoding, encoding, lines};

/// The most bytes that are read at a time. More saves calls; less stays in the processor's cache.
const CHUNK_BYTES: usize = 64 << 10;

/// The longest row. More admits larger records; less notices sooner that a quote is never closed.
const ROW_BYTES: usize = 1 << 20;

/// What it takes to see a byte-order mark, or the zeros of UTF-16 without one.
const LEAST_BYTES: usize = 8;

pub(super) struct Text<'a> {
    bytes: Box<dyn BufRead + 'a>,
    decoder: Decoder,
    /// Whether the encoding is a guess that nothing but ASCII has borne out yet.
    is_guess: bool,
    /// What has arrived and is not yet taken.
    pending: String,
    /// The line on which `pending` starts.
    pub(super) line: usize,
    /// Whether the last line that was taken ended in a carriage return, whose line feed may still come.
    awaits_line_feed: bool,
    /// Why no more text will come, once the lines before that are taken.
    fault: Option<ReadError>,
    pub(super) has_ended: bool,
    pub(super) gzipped: bool,
}

impl<'a> Text<'a> {
    /// Waits for the first bytes.
    pub(super) fn open(origin: Origin<'a>, options: &Options) -> Result<Self> {
        let (head, mut bytes): (Vec<u8>, Box<dyn BufRead>) = with_head(origin.open()?)?;
        let gzipped: bool = head.starts_with(GZIP_MAGIC);
        if gzipped {
            (_, bytes) = with_head(Box::new(MultiGzDecoder::new(bytes)))?;
        }
        let stated: Option<&encoding_rs::Encoding> =
            encoding::stated(bytes.fill_buf().map_err(unreadable)?, options.encoding)?;
        Ok(Self {
            bytes,
            decoder: stated.unwrap_or(UTF_8).new_decoder_with_bom_removal(),
            is_guess: stated.is_none(),
            pending: String::new(),
            line: 1,
            awaits_line_feed: false,
            fault: None,
            has_ended: false,
            gzipped,
        })
    }

    pub(super) fn encoding(&self) -> Encoding {
        Encoding(self.decoder.encoding())
    }

    /// Waits for more text, or for the end.
    pub(super) fn wait(&mut self, notes: &mut Vec<String>) -> Result<()> {
        if let Some(fault) = self.fault.take() {
            return Err(self.located(fault.at(self.pending.len())));
        }
        if self.pending.len() > ROW_BYTES {
            let cause: String = format!(
                "the row is past the limit of {ROW_BYTES} bytes, or has a quote that is never closed"
            );
            return Err(self.located(ReadError::new(ErrorKind::Limit, cause).at(0)));
        }
        let bytes: &[u8] = match self.bytes.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            arrived => arrived.map_err(unreadable)?,
        };
        if self.is_guess && !bytes.is_ascii() {
            self.is_guess = false;
            // A character may be cut in two at the end.
            if str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some())
                && encoding::looks_western(bytes)
            {
                self.decoder = WINDOWS_1252.new_decoder_without_bom_handling();
                notes.push(encoding::western_note(&WINDOWS_1252.decode_without_bom_handling(bytes).0));
            }
        }
        self.pending
            .reserve(self.decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
        let (result, read): (DecoderResult, usize) =
            self.decoder.decode_to_string_without_replacement(bytes, &mut self.pending, bytes.is_empty());
        match result {
            DecoderResult::Malformed(..) => self.fault = Some(encoding::invalid(self.decoder.encoding())),
            _ => self.has_ended = bytes.is_empty(),
        }
        self.bytes.consume(read);
        if !self.pending.is_empty()
            && std::mem::take(&mut self.awaits_line_feed)
            && self.pending.starts_with('\n')
        {
            self.pending.remove(0);
        }
        Ok(())
    }

    /// The whole lines that are not yet taken. At the end, the last needs no line break.
    pub(super) fn lines(&self) -> &str {
        let end: Option<usize> = memchr::memrchr2(b'\n', b'\r', self.pending.as_bytes());
        if self.has_ended { &self.pending } else { &self.pending[..end.map_or(0, |end| end + 1)] }
    }

    pub(super) fn take(&mut self, bytes: usize) {
        let taken: &[u8] = &self.pending.as_bytes()[..bytes];
        // Counting one byte is much faster than finding each of two.
        self.line += match memchr::memchr(b'\r', taken) {
            None => memchr::memchr_iter(b'\n', taken).count(),
            Some(_) => lines::ends(&self.pending).take_while(|&end| end < bytes).count(),
        };
        self.awaits_line_feed |= bytes == self.pending.len() && self.pending.ends_with('\r');
        self.pending.drain(..bytes);
    }

    /// Places an error whose offset is into [`Text::lines`].
    pub(super) fn located(&self, error: ReadError) -> ReadError {
        error.located_from(&self.pending, self.line)
    }
}

fn unreadable(error: io::Error) -> ReadError {
    ReadError::io("read", error)
}

/// The first bytes of `source`, and a reader of all of it whose first buffer holds them.
fn with_head<'a>(mut source: Box<dyn Read + 'a>) -> Result<(Vec<u8>, Box<dyn BufRead + 'a>)> {
    let mut head: Vec<u8> = vec![0; CHUNK_BYTES];
    let mut filled: usize = 0;
    while filled < LEAST_BYTES {
        match source.read(&mut head[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(error)),
        }
    }
    head.truncate(filled);
    let whole = io::Cursor::new(head.clone()).chain(source);
    Ok((head, Box::new(BufReader::with_capacity(CHUNK_BYTES, whole))))
}
