//! **Unstable.** Mining with a learner that shares the miner's settings and may fail, for `bolt`.
//!
//! That crate requires this one's exact version. Anything here may change in any release.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_core::{Formula, Sample};

use crate::{Error, Findings, Miner};

/// What a miner asks of a learner.
#[derive(Debug)]
pub struct Request<'a> {
    /// The traces to tell apart.
    pub sample: &'a Sample,
    /// What is left of the miner's timeout.
    pub timeout: Option<Duration>,
    /// The miner's flag.
    pub cancel_flag: Option<Arc<AtomicBool>>,
    /// Whether the miner gives both classes the same weight.
    pub balanced: bool,
}

/// As [`Miner::mine_with`].
///
/// # Errors
///
/// As [`Miner::mine`], and the first error of `learn`.
pub fn mine_asking(
    miner: &Miner,
    sample: &Sample,
    mut learn: impl FnMut(Request<'_>) -> Result<Vec<Formula>, Error>,
) -> Result<Findings, Error> {
    miner.run(sample, &mut learn)
}
