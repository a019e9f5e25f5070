//! Reading a command's traces, with some of them set aside to test its answer on.

use std::borrow::Cow;

use bolt::Sample;

use crate::failure::{Failure, Result};
use crate::source::{Source, Traces};

/// The indices of the traces to learn from, and of those held out.
pub(crate) type Split = (Vec<usize>, Vec<usize>);

/// The traces to learn from, for formulas over `propositions`, and those that `split` holds out, if it does.
///
/// The traces are split before thresholds are chosen, so that those held out have no say in them.
pub(crate) fn read<'a>(
    source: &'a impl Source,
    propositions: &[String],
    split: impl FnOnce(&Sample) -> Option<Split>,
) -> Result<(Traces<'a>, Option<Sample>)> {
    let mut sides: Option<Split> = None;
    let learned_from = |sample: &Sample| {
        sides = split(sample);
        sides.as_ref().map(|(learned, _)| learned.clone())
    };
    let all: Traces<'a> = source.traces(propositions, learned_from).map_err(Failure::Refused)?;
    let Some((learned, held)) = sides else { return Ok((all, None)) };
    let [learned, held]: [Sample; 2] = [learned, held].map(|side| all.sample.select(side));
    Ok((Traces { sample: Cow::Owned(learned), operators: all.operators }, Some(held)))
}
