//! Lists of readable rules: the crate `ltlf-rules`, and its miner with a [`Learner`] to call on.

use ltlf_rules::unstable::{Request, mine_asking};
pub use ltlf_rules::{
    Alarm, Breach, Cases, Cause, Change, Changes, English, Error, Findings, Interrupted, Join, LineError,
    Miner, Rule, RuleSet, SetAside, Standing, Verdict, Watch,
};

use crate::{Allowance, Learner, Outcome, Sample};

/// As [`Miner::mine`]. Where no template tells two classes apart, `learner` looks for a formula
/// that does, and that formula joins the list. Its allowance for errors is set here.
///
/// The miner's timeout, cancellation flag and balance, where it has them, take the place of the learner's, and
/// so apply to the whole call. Otherwise the learner's own timeout applies to each of a few searches.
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
/// As [`Miner::mine`]. If a search fails, the error is [`Error::Learner`] or [`Error::CheckFailed`].
pub fn mine_and_learn(miner: &Miner, learner: &Learner, sample: &Sample) -> Result<Findings, Error> {
    mine_asking(miner, sample, |request: Request<'_>| {
        let mut learner: Learner = learner.clone().with_max_errors(Allowance::Auto);
        learner = request.timeout.into_iter().fold(learner, Learner::with_timeout);
        learner = request.cancel_flag.map(Into::into).into_iter().fold(learner, Learner::with_cancellation);
        if request.balanced {
            learner = learner.with_balanced(true);
        }
        let outcome: Outcome = learner.learn(request.sample).map_err(of_learner)?;
        Ok(outcome.best().iter().map(|answer| answer.formula().clone()).collect())
    })
}

/// `ltlf-rules` does not depend on the search, so its error cannot hold the search's own.
fn of_learner(error: crate::Error) -> Error {
    match error {
        crate::Error::CheckFailed(formula) => Error::CheckFailed(formula),
        other => Error::Learner(other.to_string()),
    }
}

#[test]
fn a_failed_check_keeps_its_kind() {
    let formula = crate::Formula::proposition("a");
    assert_eq!(of_learner(crate::Error::CheckFailed(formula.clone())), Error::CheckFailed(formula));
}
