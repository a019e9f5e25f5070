//! An account of what was read, for the user to check.

use std::fmt;

use ltlf_core::{Label, OperatorSet, Sample};

use crate::escape::{Printable, Quoted, counted, listed};
use crate::setting::{self, Setting};
use crate::{Encoding, Format};

/// What a column of a table, or an attribute in XES, is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The id of the trace.
    Case,
    /// The name of the event.
    Activity,
    /// The time or number by which the steps of a trace are sorted.
    Timestamp,
    /// All events of the trace.
    Sequence,
    /// The class of the trace.
    Label,
    /// The transition of an activity's lifecycle, by which events are kept or left out.
    Lifecycle,
    /// A value that gives propositions.
    Attribute,
    /// The number or time that orders the steps whose timestamps are equal.
    TieBreak,
    /// The number of traces that a row stands for.
    Count,
}

/// Its name in lower case.
impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Case => "case",
            Self::Activity => "activity",
            Self::Timestamp => "timestamp",
            Self::Sequence => "sequence",
            Self::Label => "label",
            Self::Lifecycle => "lifecycle",
            Self::Attribute => "attribute",
            Self::TieBreak => "tie-break",
            Self::Count => "count",
        })
    }
}

impl Role {
    /// The setting that names its column.
    pub(crate) fn setting(self) -> Setting {
        match self {
            Self::Case => setting::CASE,
            Self::Activity => setting::ACTIVITY,
            Self::Timestamp => setting::TIMESTAMP,
            Self::Sequence => setting::SEQUENCE,
            Self::Label => setting::LABEL,
            Self::Lifecycle => setting::LIFECYCLE,
            Self::Attribute => setting::ATTRIBUTE,
            Self::TieBreak => setting::TIE_BREAK,
            Self::Count => setting::COUNT,
        }
    }
}

/// How one input was read. It displays as one line, and one more for each note.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileDescription {
    pub(crate) name: Option<String>,
    pub(crate) format: Format,
    pub(crate) encoding: Encoding,
    pub(crate) gzipped: bool,
    pub(crate) traces: usize,
    pub(crate) dropped: usize,
    pub(crate) columns: Vec<(Role, String)>,
    pub(crate) notes: Vec<String>,
}

impl FileDescription {
    /// The name of the input, unescaped.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The format that it was read as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The encoding that it was read in.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether it was gzipped.
    pub fn is_gzipped(&self) -> bool {
        self.gzipped
    }

    /// The number of traces that it added to the sample.
    pub fn traces(&self) -> usize {
        self.traces
    }

    /// The number of empty traces that were left out.
    pub fn dropped(&self) -> usize {
        self.dropped
    }

    /// The first column or attribute used for `role`: its unescaped name, or its number if it has none.
    pub fn column(&self, role: Role) -> Option<&str> {
        self.columns.iter().find(|column| column.0 == role).map(|column| column.1.as_str())
    }

    /// What was assumed, skipped or changed, as escaped sentences whose wording may change.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }

    /// The notes, and one for the traces that were dropped.
    fn all_notes(&self) -> impl Iterator<Item = String> {
        let dropped = || format!("left out {}", counted(self.dropped, "empty trace"));
        self.notes.iter().cloned().chain((self.dropped > 0).then(dropped))
    }
}

impl fmt::Display for FileDescription {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}, {}", Printable(self.name().unwrap_or("input")), self.format, self.encoding)?;
        if self.gzipped {
            f.write_str(", gzipped")?;
        }
        for (index, (role, name)) in self.columns.iter().enumerate() {
            write!(f, "{} {role} {}", if index == 0 { ";" } else { "," }, Quoted(name))?;
        }
        self.all_notes().try_for_each(|note| write!(f, "\n  note: {note}"))
    }
}

/// What a [`Dataset`](crate::Dataset) holds and how it was read.
///
/// It displays as a few lines with no final line break. Text from the input is escaped.
///
/// ```
/// let dataset = ltlf_io::Reader::new().read_bytes("1,0;0,1\n---\n0,0\n")?;
/// assert_eq!(
///     dataset.description().to_string(),
///     "input: trace, UTF-8\n\
///      2 traces (1 positive, 1 negative) of 1 to 2 steps; 2 propositions: \"p\", \"q\"",
/// );
/// # Ok::<(), ltlf_io::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Description<'a> {
    pub(crate) sample: &'a Sample,
    pub(crate) operators: Option<OperatorSet>,
    pub(crate) files: &'a [FileDescription],
    pub(crate) notes: &'a [String],
}

impl<'a> Description<'a> {
    /// How each input was read, in the order they were given.
    pub fn files(&self) -> &'a [FileDescription] {
        self.files
    }

    /// Every note that it displays: those of each input, and then those about the sample as a whole.
    /// They are escaped sentences whose wording may change.
    pub fn notes(&self) -> impl Iterator<Item = String> + use<'a> {
        self.files.iter().flat_map(FileDescription::all_notes).chain(self.notes.iter().cloned())
    }
}

impl fmt::Display for Description<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|file| writeln!(f, "{file}"))?;
        self.notes.iter().try_for_each(|note| writeln!(f, "  note: {note}"))?;
        let sample = self.sample;
        write!(
            f,
            "{} (",
            counted(sample.len(), if sample.is_infinite() { "infinite trace" } else { "trace" })
        )?;
        let (positive, negative) = (sample.count(Label::Positive), sample.count(Label::Negative));
        match sample.len() - positive - negative {
            0 => write!(f, "{positive} positive, {negative} negative")?,
            _ if positive + negative == 0 => f.write_str("unlabelled")?,
            others => write!(f, "{positive} positive, {negative} negative, {others} unlabelled")?,
        }
        let lengths = sample.traces().iter().map(|trace| trace.len());
        match (lengths.clone().min().unwrap_or(0), lengths.max().unwrap_or(0)) {
            (shortest, longest) if shortest == longest => write!(f, ") of {}", counted(longest, "step"))?,
            (shortest, longest) => write!(f, ") of {shortest} to {longest} steps")?,
        }
        let names = sample.propositions();
        write!(f, "; {}: {}", counted(names.len(), "proposition"), listed(names))?;
        self.operators.map_or(Ok(()), |operators| write!(f, "\noperators listed in the file: {operators}"))
    }
}
