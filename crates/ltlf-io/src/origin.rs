//! Where in its file each step of a trace was written.

use crate::lines;

/// Where a step was written, from [`Dataset::origin`](crate::Dataset::origin).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin<'a> {
    pub(crate) file: Option<&'a str>,
    pub(crate) line: usize,
    pub(crate) time: &'a str,
}

impl<'a> Origin<'a> {
    /// The name of the input, if it has one.
    pub fn file(self) -> Option<&'a str> {
        self.file
    }

    /// The line, from 1, on which its row, record or element starts.
    pub fn line(self) -> usize {
        self.line
    }

    /// Its timestamp as it was written, if it has one.
    pub fn time(self) -> Option<&'a str> {
        Some(self.time).filter(|time| !time.is_empty())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Spot {
    /// An offset into the text while the file is parsed, and then a line.
    pub(crate) at: usize,
    pub(crate) time: Box<str>,
}

impl Spot {
    pub(crate) fn untimed(at: usize) -> Self {
        Self { at, time: Box::default() }
    }
}

/// For each trace, the spot of each step, or one spot for all its steps. It is empty unless it was asked for.
pub(crate) type Spots = Vec<Vec<Spot>>;

/// Turns each offset into `text` into its line.
pub(crate) fn locate(spots: &mut Spots, text: &str) {
    if !spots.is_empty() {
        let ends: Vec<usize> = lines::ends(text).collect();
        spots.iter_mut().flatten().for_each(|spot| spot.at = 1 + ends.partition_point(|&end| end < spot.at));
    }
}
