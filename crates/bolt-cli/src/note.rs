//! What a command tells the user beside its result.

use std::fmt;

use crate::text::printable;

/// How much a [`Note`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Something that was assumed or left out.
    Note,
    /// A reason to doubt the result.
    Warning,
}

/// One thing to tell. A command returns a list of them, and its caller decides how they are shown.
///
/// Each text is one printable line. It displays as the terminal shows it, with no final line break.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    severity: Severity,
    text: String,
    details: Vec<String>,
}

impl Note {
    pub(crate) fn new(text: impl AsRef<str>) -> Self {
        Self { severity: Severity::Note, text: printable(text.as_ref()), details: Vec::new() }
    }

    pub(crate) fn warning(text: impl AsRef<str>) -> Self {
        Self { severity: Severity::Warning, ..Self::new(text) }
    }

    pub(crate) fn with_detail(mut self, detail: impl AsRef<str>) -> Self {
        self.details.push(printable(detail.as_ref()));
        self
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What happened.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What explains the text, or says what to try.
    pub fn details(&self) -> &[String] {
        &self.details
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading: &str = match self.severity {
            Severity::Note => "note",
            Severity::Warning => "warning",
        };
        write!(f, "{heading}: {}", self.text)?;
        self.details.iter().try_for_each(|detail| write!(f, "\nnote: {detail}"))
    }
}

#[test]
fn a_name_cannot_forge_a_line() {
    let note = Note::warning("a\nwarning: b").with_detail("c\u{1b}");
    assert_eq!(note.to_string(), "warning: a\\nwarning: b\nnote: c\\u{1b}");
}
