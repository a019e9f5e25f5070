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
    pub(crate) max: usize,
    what: &'static str,
}

pub(crate) const TRACES: Limit = Limit { max: 50_000_000, what: "traces" };
pub(crate) const STEPS: Limit = Limit { max: 100_000_000, what: "steps in one trace" };
/// A short text can spell any number of these two.
pub(crate) const REPEATED_STEPS: Limit =
    Limit { max: 100_000_000, what: "steps in traces that have a count" };
pub(crate) const VALUES: Limit = Limit { max: 20_000_000, what: "values in the states of a model" };
pub(crate) const PROPOSITIONS: Limit = Limit { max: 100_000, what: "propositions" };
pub(crate) const COLUMNS: Limit = Limit { max: 100_000, what: "columns" };
pub(crate) const NESTING: Limit = Limit { max: 256, what: "levels of nesting" };

/// Memory is checked once in so many traces. Fewer than that take little.
const TRACES_A_CHECK: usize = 1 << 20;
/// What a short trace may yet take, with the doubling of the lists that hold it. Less would let a process
/// with capped memory abort, and more would refuse files that fit.
const BYTES_A_TRACE: usize = 144;

/// Refuses the trace that makes `count`, if it is past the limit or memory will not last. A failed
/// allocation aborts the process, so the room is asked for in good time, and given back untouched.
#[inline]
pub(crate) fn check_traces(count: usize, offset: usize) -> Result<()> {
    if count.is_multiple_of(TRACES_A_CHECK) {
        check_room(count + TRACES_A_CHECK).map_err(|error| error.at(offset))?;
    }
    TRACES.check_at(count, offset)
}

/// Refuses `count` traces if memory will not last.
pub(crate) fn check_room(count: usize) -> Result<()> {
    let mut room: Vec<u8> = Vec::new();
    let reserved = room.try_reserve_exact(count.saturating_mul(BYTES_A_TRACE));
    std::hint::black_box(&room);
    reserved.map_err(|_| out_of_memory(count, "traces"))
}

#[cold]
pub(crate) fn out_of_memory(count: usize, what: &str) -> ReadError {
    ReadError::new(ErrorKind::Limit, format!("past the limit of this process's memory, at {count} {what}"))
}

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
