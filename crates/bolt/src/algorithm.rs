//! Which search to run.

/// A way to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// All the stages, in rounds of growing work, until the answer is proved minimal or the
    /// [`Effort`](crate::Effort) is spent.
    #[default]
    Auto,
    /// Enumeration alone. Its answer is minimal, but past size 12 or so only a limit ends it.
    Exact,
    /// Algorithm 1 of *LTLf Learning Meets Boolean Set Cover*: enumeration up to a size, then
    /// Boolean combinations of what was enumerated.
    Paper(PaperSettings),
}

/// The settings of [`Algorithm::Paper`]. The defaults are the paper's, but for domination, for which it
/// names no setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[must_use]
pub struct PaperSettings {
    #[cfg_attr(feature = "serde", serde(deserialize_with = "at_least_one"))]
    pub(crate) switch_size: usize,
    pub(crate) domination_top: usize,
    #[cfg_attr(feature = "serde", serde(deserialize_with = "at_least_one"))]
    pub(crate) beam_width: usize,
    pub(crate) split_weight: usize,
    pub(crate) solver: CoverSolver,
}

/// A stored setting is clamped as the builder clamps it.
#[cfg(feature = "serde")]
fn at_least_one<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
    <usize as serde::Deserialize>::deserialize(deserializer).map(|count| count.max(1))
}

/// What [`Algorithm::Paper`] runs on each part of its divide and conquer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum CoverSolver {
    /// The paper's beam search.
    #[default]
    Beam,
    /// Every Boolean combination, by weight.
    Exhaustive,
    /// A greedy cover.
    Greedy,
}

impl Default for PaperSettings {
    fn default() -> Self {
        Self {
            switch_size: 8,
            domination_top: 10,
            beam_width: 100,
            split_weight: 70,
            solver: CoverSolver::Beam,
        }
    }
}

impl PaperSettings {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Enumerates formulas up to this size before it switches to the cover; 8 by default.
    pub fn with_switch_size(self, switch_size: usize) -> Self {
        Self { switch_size: switch_size.max(1), ..self }
    }

    /// Tests domination against this many best sets of each weight; 10 by default.
    pub fn with_domination_top(self, domination_top: usize) -> Self {
        Self { domination_top, ..self }
    }

    /// Keeps this many combinations of each weight in the beam; 100 by default.
    pub fn with_beam_width(self, beam_width: usize) -> Self {
        Self { beam_width: beam_width.max(1), ..self }
    }

    /// Splits a problem that the solver cannot solve within this weight; 70 by default.
    pub fn with_split_weight(self, split_weight: usize) -> Self {
        Self { split_weight, ..self }
    }

    /// Sets the solver; the beam search by default.
    pub fn with_solver(self, solver: CoverSolver) -> Self {
        Self { solver, ..self }
    }
}
