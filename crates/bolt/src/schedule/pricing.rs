//! What errors cost and how much is allowed, and the check of an answer against that.

use ltlf_core::examples::Examples;
use ltlf_core::term::nest_left;
use ltlf_core::{Conflict, Formula, Label, Sample};
use ltlf_search::front::Point;

use crate::{Answer, Error, Learner};

/// The price of errors on one sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pricing {
    /// The cost of an error on a negative trace, and on a positive one.
    class_costs: [i64; 2],
    /// The cost that every formula pays. The searches count only what comes on top.
    unavoidable: i64,
    allowed: i64,
}

impl Pricing {
    pub(super) fn new<'a>(settings: &Learner, sample: &'a Sample) -> Result<(Self, Examples<'a>), Error> {
        let [negative, positive] = [Label::Negative, Label::Positive].map(|label| sample.count(label) as i64);
        let class_costs = if settings.balanced { [positive.max(1), negative.max(1)] } else { [1, 1] };
        let (examples, unavoidable) = Examples::of(sample, class_costs, settings.instruction_set);
        if unavoidable > 0 && settings.allowance.is_none() {
            let conflicts = sample.conflicts();
            return Err(Error::Conflict {
                positive: sample.trace_name(conflicts[0].positive()[0]).into_owned(),
                negative: sample.trace_name(conflicts[0].negative()[0]).into_owned(),
                unavoidable_errors: conflicts.iter().map(Conflict::unavoidable_errors).sum(),
            });
        }
        let total = negative * class_costs[0] + positive * class_costs[1];
        let allowed =
            settings.allowance.map_or(0, |allowance| allowance.cost(total, (negative + positive) as usize));
        Ok((Self { class_costs, unavoidable, allowed }, examples))
    }

    /// Whether the traces in both classes leave room for a formula that fits.
    pub(super) fn is_attainable(self) -> bool {
        self.unavoidable <= self.allowed
    }

    /// What the avoidable errors of an answer may cost.
    pub(super) fn allowance(self) -> i64 {
        (self.allowed - self.unavoidable).max(0)
    }

    /// The answer at `point`, if the reference semantics agrees with the search about its cost.
    pub(crate) fn check(
        self,
        point: &Point,
        sample: &Sample,
        held_out: Option<&Sample>,
    ) -> Result<Answer, Error> {
        let formula = Formula::from_term(&nest_left(&point.term), sample.propositions());
        let cost = point.cost + self.unavoidable;
        let agreed = formula.confusion(sample).ok().filter(|counts| {
            counts.false_positives() as i64 * self.class_costs[0]
                + counts.false_negatives() as i64 * self.class_costs[1]
                == cost
        });
        let Some(confusion) = agreed else { return Err(Error::CheckFailed(formula)) };
        let holdout = held_out.and_then(|held_out| formula.confusion(held_out).ok());
        Ok(Answer { formula, fits: cost <= self.allowed, confusion, holdout })
    }
}
