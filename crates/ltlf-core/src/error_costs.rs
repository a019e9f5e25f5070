//! What errors cost on one sample, and how much of that is allowed.

use crate::examples::Examples;
use crate::{Allowance, Confusion, InstructionSet, Label, Sample};

/// The price of errors on one sample.
#[derive(Clone, Copy, Debug)]
pub struct ErrorCosts {
    /// The cost of an error on a negative trace, and on a positive one.
    pub per_trace: [i64; 2],
    /// The cost of all the negative traces, and of all the positive ones.
    pub per_class: [i64; 2],
    /// The cost that every formula pays, for traces in both classes. Searches count only what comes on top.
    pub unavoidable: i64,
    /// The cost that an answer may have in all.
    pub allowed: i64,
}

impl ErrorCosts {
    /// The costs on `sample`, and its examples. If `balanced`, both classes cost the same in all.
    pub fn new(
        sample: &Sample,
        allowance: Option<Allowance>,
        balanced: bool,
        instruction_set: InstructionSet,
    ) -> (Self, Examples<'_>) {
        let [negative, positive] = [Label::Negative, Label::Positive].map(|label| sample.count(label) as i64);
        let per_trace = if balanced { [positive.max(1), negative.max(1)] } else { [1, 1] };
        let (examples, unavoidable) = Examples::of(sample, per_trace, instruction_set);
        let per_class = [negative * per_trace[0], positive * per_trace[1]];
        let (total, traces) = (per_class[0] + per_class[1], (negative + positive).max(1));
        let allowed = match allowance {
            None => 0,
            Some(Allowance::Auto) => unavoidable,
            Some(Allowance::Traces(count)) => {
                (i128::from(total) * count.min(traces as usize) as i128 / i128::from(traces)) as i64
            }
            Some(Allowance::Share(share)) => share.of(total as u64) as i64,
        };
        (Self { per_trace, per_class, unavoidable, allowed }, examples)
    }

    /// Whether the traces in both classes leave room for a formula that fits.
    pub fn is_attainable(self) -> bool {
        self.unavoidable <= self.allowed
    }

    /// What the avoidable errors of an answer may cost.
    pub fn allowance(self) -> i64 {
        (self.allowed - self.unavoidable).max(0)
    }

    /// The cost of all the errors that `counts` has.
    pub fn of(self, counts: Confusion) -> i64 {
        counts.false_positives() as i64 * self.per_trace[0]
            + counts.false_negatives() as i64 * self.per_trace[1]
    }
}
