//! Lists of readable rules: the crate `ltlf-rules`, and its miner with a [`Learner`] to call on.

pub use ltlf_rules::*;

use crate::{Allowance, Formula, Learner, Sample};

/// As [`Miner::mine`]. Where no template tells two classes apart, `learner` looks for a formula
/// that does, and that formula joins the list. Its allowance for errors is set here, and its
/// timeout applies to each of a few searches.
///
/// ```
/// use bolt::rules::{Miner, mine_and_learn};
/// use bolt::{Label, Learner, Sample};
///
/// // The class is whether the third event is `a`.
/// let mut sample = Sample::default();
/// for number in 0..256 {
///     let events = (0..8).map(|step| ["a", "b"][number >> step & 1]);
///     sample.push_events(Label::from(number & 0b100 == 0), events)?;
/// }
/// let rules = mine_and_learn(&Miner::new(), &Learner::new(), &sample)?.into_rules();
/// assert!(rules.rules()[0].is_learned());
/// assert_eq!(rules.formula().size(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As [`Miner::mine`]. A search that fails adds no formula.
pub fn mine_and_learn(miner: &Miner, learner: &Learner, sample: &Sample) -> Result<Findings, Error> {
    let learner: Learner = learner.clone().with_max_errors(Allowance::Auto);
    miner.mine_with(sample, |unexplained: &Sample| -> Vec<Formula> {
        let Ok(outcome) = learner.learn(unexplained) else { return Vec::new() };
        outcome.best().iter().map(|answer| answer.formula().clone()).collect()
    })
}
