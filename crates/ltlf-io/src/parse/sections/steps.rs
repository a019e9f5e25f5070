//! From a line such as `1,0;0,1` straight to bit columns.

use ltlf_core::Trace;

use crate::error::{ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::limits;
use crate::lines::{self, Line};

/// Eight bytes hold four values, each with its separator in a 16-bit lane.
const LANES: usize = 4;
/// A lane collects this many steps before it is moved to its column.
const LANE_BITS: usize = 16;
const DIGITS: u64 = 0x0001_0001_0001_0001;

/// Reads traces whose steps all have as many values as the first step of the first.
#[derive(Default)]
pub(super) struct StepReader {
    width: usize,
    /// For every four values of a step: their bytes when all are 0, and the bits that must match.
    patterns: Vec<(u64, u64)>,
    /// The current line with no spaces, a `;` after each step, and padding for the last load.
    canonical: Vec<u8>,
    words: Vec<u64>,
}

impl StepReader {
    /// The number of values in a step, or 0 before the first trace.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// The trace on `line`, which is a line of `text`.
    pub(super) fn read(&mut self, line: Line, text: &str) -> Result<Trace> {
        if self.width == 0 {
            let width =
                line.text.bytes().take_while(|&byte| byte != b';').filter(|&byte| byte == b',').count() + 1;
            limits::PROPOSITIONS.check_at(width, line.start)?;
            self.set_width(width);
        }
        self.canonical.clear();
        self.canonical.extend_from_slice(line.text.as_bytes());
        self.canonical.push(b';');
        let trace = match self.pack() {
            Some(trace) => trace,
            None => {
                self.respell(line, text)?;
                self.pack()
                    .ok_or_else(|| ReadError::malformed(line.start, "expected steps such as 1,0;0,1"))?
            }
        };
        limits::STEPS.check_at(trace.len(), line.start)?;
        Ok(trace)
    }

    fn set_width(&mut self, width: usize) {
        self.width = width;
        let group = |first: usize| {
            (first..width.min(first + LANES)).fold((0, 0), |(pattern, mask), value| {
                let separator = if value + 1 == width { b';' } else { b',' };
                let shift = LANE_BITS * (value - first);
                (pattern | u64::from(u16::from_le_bytes([b'0', separator])) << shift, mask | 0xfffe << shift)
            })
        };
        self.patterns = (0..width).step_by(LANES).map(group).collect();
    }

    /// Checks and transposes `canonical` in one pass. `None` if it is not in canonical form.
    fn pack(&mut self) -> Option<Trace> {
        let stride = 2 * self.width;
        let len = self.canonical.len() / stride;
        if len * stride != self.canonical.len() {
            return None;
        }
        self.canonical.extend_from_slice(&[0; 8]);
        let column_words = len.div_ceil(64);
        self.words.clear();
        self.words.resize(self.width * column_words, 0);
        for first in (0..len).step_by(LANE_BITS) {
            let steps = LANE_BITS.min(len - first);
            for (group, &(pattern, mask)) in self.patterns.iter().enumerate() {
                let (mut lanes, mut differences) = (0, 0);
                let mut at = first * stride + 8 * group;
                for _ in 0..steps {
                    let word = u64::from_le_bytes(self.canonical.get(at..at + 8)?.try_into().ok()?);
                    differences |= word ^ pattern;
                    lanes = lanes << 1 | word & DIGITS;
                    at += stride;
                }
                if differences & mask != 0 {
                    return None;
                }
                for proposition in group * LANES..self.width.min((group + 1) * LANES) {
                    self.words[proposition * column_words + first / 64] |=
                        (lanes & 0xffff) << (64 - first % 64 - steps);
                    lanes >>= LANE_BITS;
                }
            }
        }
        Some(Trace::from_columns(len, &self.words))
    }

    /// Puts a freely written line into canonical form, or says what is wrong with it.
    fn respell(&mut self, line: Line, text: &str) -> Result<()> {
        self.canonical.clear();
        for (number, step) in line.text.strip_suffix(';').unwrap_or(line.text).split(';').enumerate() {
            let mut width = 0;
            for value in step.split(',').map(lines::trim) {
                let Some(holds) = crate::value::truth(value) else {
                    let cause = format!("expected 0 or 1 in step {}, found {}", number + 1, Quoted(value));
                    return Err(ReadError::malformed(lines::offset_in(text, value), cause));
                };
                self.canonical.extend([b'0' + u8::from(holds), b',']);
                width += 1;
            }
            if width != self.width {
                let (number, found, expected) = (number + 1, counted(width, "value"), self.width);
                let cause =
                    format!("step {number} has {found}, but the first step in the file has {expected}");
                return Err(ReadError::malformed(lines::offset_in(text, step), cause));
            }
            self.canonical.pop();
            self.canonical.push(b';');
        }
        Ok(())
    }
}
