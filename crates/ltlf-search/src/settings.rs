//! The settings of a search.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use ltlf_core::{Allowance, Formula, InstructionSet, Operator, OperatorSet, Sample, Template};

use crate::{Cancellation, Stage, Strategy};

/// How much work the search does on a sample whose answer it cannot prove minimal.
///
/// Work is counted in operations, so the answer does not depend on the machine. Large samples get
/// a few times more of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Effort {
    /// A tenth of the normal work.
    Low,
    /// About a second on two cores.
    #[default]
    Normal,
    /// Ten times the normal work, and enough jobs for some thirty cores.
    High,
    /// No limit: until a proof, the timeout or a cancellation.
    Max,
}

/// Each is explained by the method of `Search` that sets it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) operators: OperatorSet,
    pub(crate) effort: Effort,
    pub(crate) work: Option<u64>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) cancellation: Option<Cancellation>,
    pub(crate) memory_limit: usize,
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) stop_at_size: usize,
    pub(crate) start: Option<Formula>,
    pub(crate) sketch: Option<Template>,
    pub(crate) top: usize,
    pub(crate) asks: bool,
    pub(crate) allowance: Option<Allowance>,
    pub(crate) balanced: bool,
    pub(crate) tradeoff: bool,
    pub(crate) skipped: Vec<Stage>,
    pub(crate) added: Vec<Added>,
    pub(crate) instruction_set: InstructionSet,
}

/// Gives a caller's own strategy to each search. It equals only its clones.
#[derive(Clone)]
pub(crate) struct Added(pub(crate) Arc<dyn Fn() -> Arc<dyn Strategy> + Send + Sync>);

impl fmt::Debug for Added {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Added").finish_non_exhaustive()
    }
}

impl PartialEq for Added {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Added {}

// Released settings are unwind safe, and a search that panics keeps none of its state.
impl std::panic::UnwindSafe for Added {}
impl std::panic::RefUnwindSafe for Added {}

impl Default for Settings {
    fn default() -> Self {
        Self {
            operators: OperatorSet::DEFAULT,
            effort: Effort::Normal,
            work: None,
            timeout: None,
            cancellation: None,
            memory_limit: 2 << 30,
            threads: 0,
            seed: 0,
            stop_at_size: 0,
            start: None,
            sketch: None,
            top: 1,
            asks: false,
            allowance: None,
            balanced: false,
            tradeoff: false,
            skipped: Vec::new(),
            added: Vec::new(),
            instruction_set: InstructionSet::best(),
        }
    }
}

impl Settings {
    pub(crate) fn chooses_allowance(&self) -> bool {
        self.allowance == Some(Allowance::Auto)
    }

    /// The operators that a formula on `sample` may have. On lassos either next is as good as the other.
    pub(crate) fn operators_on(&self, sample: &Sample) -> OperatorSet {
        let has_both = sample.is_infinite() && self.operators.iter().any(Operator::is_next);
        if has_both {
            self.operators.with(Operator::StrongNext).with(Operator::WeakNext)
        } else {
            self.operators
        }
    }

    pub(crate) fn runs(&self, stage: Stage) -> bool {
        !self.skipped.contains(&stage)
    }
}
