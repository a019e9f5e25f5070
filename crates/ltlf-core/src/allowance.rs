//! How many errors an answer may make.

use std::fmt;
use std::str::FromStr;

/// A share from 0% to 100%, exact to a ten-millionth of a percent. As text it ends in `%`.
///
/// ```
/// let share: ltlf_core::Share = "0.3%".parse()?;
/// assert_eq!(share, ltlf_core::Share::from_percent(0.3).unwrap());
/// assert_eq!(share.of(1000), 3);
/// # Ok::<(), ltlf_core::ParseShareError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(into = "String", try_from = "String")
)]
pub struct Share {
    billionths: u32,
}

impl Share {
    const PER_PERCENT: f64 = 1e7;

    /// `percent` in a hundred, if that is from 0 to 100.
    pub fn from_percent(percent: f64) -> Option<Self> {
        (0.0..=100.0)
            .contains(&percent)
            .then(|| Self { billionths: (percent * Self::PER_PERCENT).round() as u32 })
    }

    /// The share as a number from 0 to 100.
    pub fn percent(self) -> f64 {
        f64::from(self.billionths) / Self::PER_PERCENT
    }

    /// This share of `whole`, rounded down.
    pub fn of(self, whole: u64) -> u64 {
        (u128::from(whole) * u128::from(self.billionths) / 1_000_000_000) as u64
    }
}

/// The errors that an answer may make. Each copy of a trace counts. As text: `12`, `1%` or `auto`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Allowance {
    /// This many traces.
    Traces(usize),
    /// This share of the traces that are learned from.
    Share(Share),
    /// As many as the formula makes that is expected to do best on unseen traces: the one that gives
    /// the shortest description of the labels. Enumeration alone cannot choose, and allows only the
    /// errors that traces in both classes make unavoidable.
    Auto,
}

/// Text that is not a [`Share`] or an [`Allowance`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not {expected}")]
pub struct ParseShareError {
    text: String,
    expected: &'static str,
}

impl FromStr for Share {
    type Err = ParseShareError;

    fn from_str(text: &str) -> Result<Self, ParseShareError> {
        let share = text
            .trim()
            .strip_suffix('%')
            .and_then(|percent| Self::from_percent(percent.trim().parse().ok()?));
        share.ok_or_else(|| ParseShareError {
            text: text.to_owned(),
            expected: "a share from 0% to 100%, such as 30%",
        })
    }
}

impl FromStr for Allowance {
    type Err = ParseShareError;

    fn from_str(text: &str) -> Result<Self, ParseShareError> {
        let expected = "auto, a number of traces such as 12, or a share up to 100% such as 0.5%";
        if text.trim().eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        let share = |_| text.parse().map(Self::Share).map_err(|error| ParseShareError { expected, ..error });
        text.trim().parse().map(Self::Traces).or_else(share)
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%", self.percent())
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Traces(count) => count.fmt(f),
            Self::Share(share) => share.fmt(f),
            Self::Auto => f.write_str("auto"),
        }
    }
}

impl From<Share> for String {
    fn from(share: Share) -> Self {
        share.to_string()
    }
}

impl TryFrom<String> for Share {
    type Error = ParseShareError;

    fn try_from(text: String) -> Result<Self, ParseShareError> {
        text.parse()
    }
}
