//! The lines of a program's log, as rows whose columns are the named groups of a regular expression.

use std::borrow::Cow;

use regex_lite::{CaptureLocations, Regex};

use super::table::{self, cells, records::Records};
use crate::assemble::part::{Context, Part};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::options::Options;
use crate::setting::LINE_PATTERN;
use crate::{Reader, lines};

/// Without a pattern, all of a line is its message.
const WHOLE_LINE: &str = "(?<message>.+)";

impl Reader {
    /// Reads each input as the lines of a log. The named groups of the regular expression are the columns of a
    /// table, and get their roles by their names: `case`, `activity` or `message`, `time`, `label`. Any other may be
    /// an [attribute](Reader::with_attribute). A line that does not match is left out, and counted in a note.
    ///
    /// ```
    /// let log = "10:00:00 sshd[101]: opened port 22\n10:00:05 sshd[101]: closed\n";
    /// let reader = ltlf_io::Reader::new().with_line_pattern(r"(?<time>\S+) sshd\[(?<case>\d+)\]: (?<message>.*)");
    /// let sample = reader.with_mask(true).read_bytes(log)?.into_sample();
    /// assert_eq!(sample.propositions(), ["closed", "opened port <*>"]);
    /// assert_eq!(sample.traces()[0].id(), Some("101"));
    /// # Ok::<(), ltlf_io::ReadError>(())
    /// ```
    pub fn with_line_pattern(mut self, pattern: impl Into<String>) -> Self {
        self.options.line_pattern = Some(pattern.into());
        self
    }
}

pub(super) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let mut records: Records = Records::default();
    let mut pattern: LinePattern = LinePattern::new(context.options, &mut records)?;
    pattern.read(text, &mut records)?;
    if let Some(error) = pattern.mismatch().filter(|_| records.is_empty()) {
        return Err(error);
    } else if let Some(first) = &pattern.first_unmatched {
        let lines: String = counted(pattern.unmatched, "line");
        context
            .notes
            .push(format!("left out {lines} that {LINE_PATTERN} does not match, such as {}", Quoted(first)));
    }
    table::of_records(&records, context)
}

pub(crate) struct LinePattern {
    regex: Regex,
    found: CaptureLocations,
    /// The column and the number of each named group.
    groups: Vec<(usize, usize)>,
    unmatched: usize,
    pub(crate) first_unmatched: Option<String>,
}

impl LinePattern {
    /// Gives `records` a column for each named group.
    pub(crate) fn new(options: &Options, records: &mut Records) -> Result<Self> {
        let regex: Regex =
            cells::compiled(LINE_PATTERN, options.line_pattern.as_deref().unwrap_or(WHOLE_LINE))?;
        let mut groups: Vec<(usize, usize)> = Vec::new();
        for (group, name) in
            regex.capture_names().enumerate().filter_map(|(group, name)| Some((group, name?)))
        {
            groups.extend(records.column(name, 0)?.map(|column| (column, group)));
        }
        if groups.is_empty() {
            let cause: String = format!(
                r"{LINE_PATTERN} needs named groups, as in '(?<time>\S+) (?<case>\S+) (?<message>.*)'"
            );
            return Err(ReadError::new(ErrorKind::Options, cause));
        }
        Ok(Self { found: regex.capture_locations(), regex, groups, unmatched: 0, first_unmatched: None })
    }

    /// Adds a row for each line of `text` that matches.
    pub(crate) fn read(&mut self, text: &str, records: &mut Records) -> Result<()> {
        for line in lines::filled(text) {
            // A pattern may count on the spaces around a line, such as those before an empty message.
            let rest: &str = &text[line.start..];
            let whole: &str = &rest[..memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
            let spellings = [line.text, whole].into_iter().take(1 + usize::from(whole != line.text));
            let Some(written) = spellings
                .map(as_shown)
                .find(|line| self.regex.captures_read(&mut self.found, line).is_some())
            else {
                self.unmatched += 1;
                self.first_unmatched.get_or_insert_with(|| line.text.to_owned());
                continue;
            };
            let cell = |&(column, group): &(usize, usize)| {
                self.found.get(group).map(|(start, end)| (column, &written[start..end]))
            };
            records.push(self.groups.iter().filter_map(cell), text, line.start)?;
        }
        Ok(())
    }

    /// The error for an input that has lines, of which none matches.
    pub(crate) fn mismatch(&self) -> Option<ReadError> {
        let first: Quoted = Quoted(self.first_unmatched.as_ref()?);
        Some(ReadError::new(
            ErrorKind::NotFound,
            format!("{LINE_PATTERN} matches no line; the first is {first}"),
        ))
    }
}

/// `line` as a terminal shows it, which is what a pattern is written for: without the codes of colours, and with
/// plain spaces.
fn as_shown(line: &str) -> Cow<'_, str> {
    const SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];
    if line.is_ascii() && memchr::memchr(0x1b, line.as_bytes()).is_none() {
        return line.into();
    }
    let mut pieces = line.split("\x1b[");
    let first: Option<&str> = pieces.next();
    let texts =
        pieces.map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, text)| text));
    first.into_iter().chain(texts).collect::<String>().replace(SPACES, " ").into()
}
