//! Files and frames through the command's reader.

use std::ops::Range;
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use bolt::io::{Dataset, Input, ReadError, Reader};
use bolt::rules::RuleSet;
use bolt_cli::unstable::{self as command, Keywords, Value};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::exception::{of_command, value_error};
use crate::frame::{self, Column};

/// What was read and how. It is kept because a formula may compare a column that nobody had asked for.
pub(crate) struct Reading {
    reader: Reader,
    origins: Vec<Origin>,
    /// Whether [`Dataset::with_attribute_propositions`] has anything to add.
    pub(crate) has_attributes: bool,
}

struct Origin {
    /// The keyword that it was given by: `positive`, `negative`, `labels`, or else none.
    role: String,
    name: String,
    content: Content,
}

enum Content {
    /// With its [`version`] when it was first read.
    File(PathBuf, Option<(u64, SystemTime)>),
    Frame(String),
}

/// The length and the time of the last change, unless it is no regular file.
fn version(path: &Path) -> Option<(u64, SystemTime)> {
    let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((file.len(), file.modified().ok()?))
}

impl Reading {
    /// Each of `inputs` is a role, a name, and a path or the columns of a frame.
    pub(crate) fn new(
        inputs: Vec<(String, String, Bound<'_, PyAny>)>,
        keywords: &Keywords,
    ) -> PyResult<Self> {
        let mut reader = command::reader(keywords).map_err(of_command)?;
        let mut origins = Vec::new();
        for (role, name, given) in inputs {
            let content = if given.is_instance_of::<PyList>() {
                Content::Frame(frame::to_csv(given.py(), &name, &given.extract::<Vec<Column>>()?)?)
            } else {
                let path: PathBuf = path::absolute(given.extract::<PathBuf>()?)?;
                Content::File(path.clone(), version(&path))
            };
            origins.push(Origin { role, name, content });
        }
        // These settings apply to all inputs alike, so beside a file they are left to detection.
        if origins.iter().all(|origin| matches!(origin.content, Content::Frame(_))) {
            reader = reader.with_delimiter(',').with_header(true);
        }
        let has_attributes =
            keywords.iter().any(|(name, value)| name == "attribute" && !matches!(value, Value::Default));
        Ok(Self { reader, origins, has_attributes })
    }

    pub(crate) fn read(&self) -> PyResult<Dataset> {
        self.reader.read(self.inputs()).map_err(|error| match error.io_error() {
            // PyO3 picks the subclass of `OSError` by the kind.
            Some(cause) => io::Error::new(cause.kind(), error.to_string()).into(),
            None => value_error(self.message(&error)),
        })
    }

    pub(crate) fn to_remember(&self) -> Vec<(&'static str, String)> {
        self.reader.to_remember()
    }

    /// The traces as `rules` remember reading theirs, unless they were read so.
    pub(crate) fn as_remembered(
        &self,
        rules: &RuleSet,
        keeps_origins: bool,
    ) -> Result<Option<Dataset>, String> {
        let reader: Reader = command::remembering(self.reader.clone(), rules)?;
        if reader.to_remember() == self.to_remember() {
            return Ok(None);
        }
        let dataset: Dataset = self.read_with(
            reader,
            rules.formula().propositions(),
            keeps_origins,
            "reading as the rules remember",
        )?;
        let all: Range<usize> = 0..dataset.sample().len();
        Ok(Some(dataset.with_attribute_propositions(all)))
    }

    /// The same traces, with those of `propositions` that compare an attribute, and perhaps their origins.
    pub(crate) fn read_again(&self, propositions: &[String], keeps_origins: bool) -> Result<Dataset, String> {
        self.read_with(self.reader.clone(), propositions, keeps_origins, "comparing an attribute")
    }

    /// Reads the inputs once more, for a `purpose`.
    fn read_with(
        &self,
        reader: Reader,
        propositions: &[String],
        keeps_origins: bool,
        purpose: &str,
    ) -> Result<Dataset, String> {
        let has_changed = |origin: &&Origin| match &origin.content {
            Content::File(path, first) => first.is_none() || *first != version(path),
            Content::Frame(_) => false,
        };
        if let Some(Origin { name, .. }) = self.origins.iter().find(has_changed) {
            return Err(format!("{name}: {purpose} needs the file, which has changed since read()"));
        }
        let reader = propositions.iter().fold(reader.with_origins(keeps_origins), Reader::with_proposition);
        reader.read(self.inputs()).map_err(|error| self.message(&error))
    }

    fn inputs(&self) -> impl Iterator<Item = Input<'_>> {
        self.origins.iter().map(|Origin { role, name, content }| {
            let input = match content {
                Content::File(path, _) => Input::path(path),
                Content::Frame(csv) => Input::bytes(csv),
            };
            match (role.as_str(), input.with_name(name)) {
                ("positive", input) => input.positive(),
                ("negative", input) => input.negative(),
                ("labels", input) => input.labels(),
                (_, input) => input,
            }
        })
    }

    /// A frame has rows and no lines.
    fn message(&self, error: &ReadError) -> String {
        let origin = self.origins.iter().find(|origin| error.file() == Some(&origin.name));
        let (Some(Origin { name, content: Content::Frame(csv), .. }), Some(place)) = (origin, error.place())
        else {
            return error.to_string();
        };
        let row = frame::row_of_line(csv, place.line()).map(|row| format!(".iloc[{row}]"));
        format!("{name}{}: {}", row.unwrap_or_default(), error.reason())
    }
}
