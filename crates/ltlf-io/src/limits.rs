//! The limits on input. Each is far above real use, and stops a runaway file before it fills memory.

use crate::error::{ErrorKind, ReadError, Result};

/// Bytes of one input, before and after decompression, unless the caller sets another limit.
pub(crate) const DEFAULT_MAX_BYTES: u64 = 4 << 30;

/// Real logs inflate less than a hundredfold, and a gzip bomb a thousandfold.
pub(crate) const MAX_INFLATION: u64 = 500;
/// Below this many bytes any inflation is harmless, so that small repetitive files are read.
pub(crate) const FREE_INFLATED_BYTES: u64 = 256 << 20;

/// Bytes of bit columns that event logs may take beyond [`COLUMN_BYTES_PER_STEP`]. A trace takes a
/// bit for each step and each event type in it, so one long, varied trace is quadratic in its text.
pub(crate) const SPARE_COLUMN_BYTES: u64 = 2 << 30;
/// What a step of a short trace can take at most: a column of its own and that column's index.
pub(crate) const COLUMN_BYTES_PER_STEP: u64 = 16;

/// A bound on a count.
pub(crate) struct Limit {
    max: usize,
    what: &'static str,
}

pub(crate) const TRACES: Limit = Limit { max: 50_000_000, what: "traces" };
pub(crate) const STEPS: Limit = Limit { max: 100_000_000, what: "steps in one trace" };
pub(crate) const PROPOSITIONS: Limit = Limit { max: 100_000, what: "propositions" };
pub(crate) const COLUMNS: Limit = Limit { max: 100_000, what: "columns" };
pub(crate) const NESTING: Limit = Limit { max: 256, what: "levels of nesting" };

impl Limit {
    #[inline]
    pub(crate) fn check(&self, count: usize) -> Result<()> {
        if count <= self.max { Ok(()) } else { Err(self.exceeded()) }
    }

    #[inline]
    pub(crate) fn check_at(&self, count: usize, offset: usize) -> Result<()> {
        self.check(count).map_err(|error| error.at(offset))
    }

    #[cold]
    fn exceeded(&self) -> ReadError {
        ReadError::new(ErrorKind::Limit, format!("past the limit of {} {}", self.max, self.what))
    }
}
