//! One line of a result file.
//!
//! Stored files must open in every later release: a new key needs a default, and no key may change
//! its meaning. Unknown keys are skipped, so older releases read newer files of the same version.

use std::fmt;

use serde::{Deserialize, Serialize};

pub(super) const VERSION: u64 = 1;

/// How every line starts, by which a torn one is told from a file of another kind.
pub(super) const OPENING: &[u8] = b"{\"version\":";

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) version: u64,
    /// The path below the suite's folder, with forward slashes.
    pub(super) task: String,
    pub(super) family: String,
    /// A hash of the task's file.
    pub(super) digest: String,
    pub(super) settings: Settings,
    pub(super) seconds: f64,
    #[serde(flatten)]
    pub(super) answer: Answer,
    pub(super) reference_size: Option<usize>,
    pub(super) fresh_accuracy: Option<f64>,
}

/// The part of `bolt learn --json` that is kept.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Answer {
    pub(super) fits: bool,
    pub(super) formula: Option<String>,
    pub(super) size: Option<usize>,
    pub(super) lower_bound: usize,
    pub(super) minimal: bool,
    pub(super) errors: Option<usize>,
    pub(super) stop_reason: String,
    pub(super) peak_memory: Option<u64>,
}

/// All that must agree for two results to belong to one run.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Settings {
    pub(super) bolt: String,
    pub(super) timeout_ms: u64,
    pub(super) memory: u64,
    pub(super) fresh: Option<usize>,
    /// The other flags for `bolt learn`, in a fixed order.
    pub(super) flags: Vec<String>,
}

impl Record {
    pub(super) fn parse(line: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }
        let malformed = |error: serde_json::Error| {
            format!("not a result of bolt bench: {}", error.to_string().replace("line 1 ", ""))
        };
        match serde_json::from_slice::<Versioned>(line).map_err(malformed)?.version {
            VERSION => serde_json::from_slice(line).map_err(malformed),
            other => Err(format!("format version {other}; this release reads version {VERSION}")),
        }
    }

    /// The size of the formula, if the task was solved.
    pub(super) fn solved_size(&self) -> Option<usize> {
        self.answer.size.filter(|_| self.answer.fits)
    }
}

impl Settings {
    pub(super) fn timeout_seconds(&self) -> f64 {
        self.timeout_ms as f64 / 1000.0
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bolt {} --timeout={} ", self.bolt, self.timeout_seconds())?;
        match self.memory % (1 << 20) {
            0 => write!(f, "--memory={}M", self.memory >> 20)?,
            _ => write!(f, "--memory={}B", self.memory)?,
        }
        self.fresh.iter().try_for_each(|traces| write!(f, " --fresh={traces}"))?;
        self.flags.iter().try_for_each(|flag| write!(f, " {flag}"))
    }
}
