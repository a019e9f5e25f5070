//! The step that shows why a trace breaks a formula.
//!
//! Each value of each subformula rests on some steps of the trace, and keeps the latest of them.
//! Of two reasons that each suffice, the earlier is kept. Waiting in vain until the end rests on no
//! step, so an unanswered request is shown at the request.

use ltlf_core::unstable::term;
use ltlf_core::{Formula, Node, Operator, Sample, Trace};

/// A subformula's value at a step, and why. Among equal values, the derived order puts first the
/// reason that is known soonest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Value {
    holds: bool,
    /// Whether it is known only once the trace has ended.
    needs_end: bool,
    step: Option<usize>,
}

impl Value {
    fn at_end(holds: bool) -> Self {
        Self { holds, needs_end: true, step: None }
    }

    fn not(self) -> Self {
        Self { holds: !self.holds, ..self }
    }

    /// A value that rests on both.
    fn with(self, other: Self, holds: bool) -> Self {
        Self { holds, needs_end: self.needs_end || other.needs_end, step: self.step.max(other.step) }
    }

    fn and(self, other: Self) -> Self {
        // `false` sorts first, and is reason enough.
        if self.holds && other.holds { self.with(other, true) } else { self.min(other) }
    }

    fn or(self, other: Self) -> Self {
        self.not().and(other.not()).not()
    }
}

/// The values of `a U b`, or of `a W b` if it `holds_at_end`.
fn until(a: &[Value], b: &[Value], holds_at_end: bool, loop_start: Option<usize>) -> Vec<Value> {
    let end = Value::at_end(holds_at_end);
    let pass = |mut later: Value| {
        let mut values: Vec<Value> = b.to_vec();
        for (value, &a) in values.iter_mut().zip(a).rev() {
            let waits_in_vain: bool = later == end && a.holds && !value.holds;
            later = if waits_in_vain { end } else { value.or(a.and(later)) };
            *value = later;
        }
        values
    };
    // One round of a loop settles the value at its start, which is what follows the last step.
    pass(loop_start.map_or(end, |start| pass(end)[start]))
}

fn values(formula: &Formula, sample: &Sample, trace: &Trace) -> Vec<Value> {
    let constant = |holds: bool| vec![Value { holds, needs_end: false, step: None }; trace.len()];
    let not = |a: &[Value]| a.iter().map(|value| value.not()).collect::<Vec<_>>();
    let until = |a: &[Value], b: &[Value], holds_at_end: bool| until(a, b, holds_at_end, trace.loop_start());
    term::fold_frugally(formula, |node: Node<Vec<Value>>| match node {
        Node::Proposition(name) => {
            let index: Option<usize> = sample.proposition_index(name);
            let holds = |step: usize| index.is_some_and(|index| trace.holds(step, index));
            (0..trace.len())
                .map(|step| Value { holds: holds(step), needs_end: false, step: Some(step) })
                .collect()
        }
        Node::Unary(Operator::Not, a) => not(&a),
        Node::Unary(Operator::Eventually, a) => until(&constant(true), &a, false),
        Node::Unary(Operator::Always, a) => until(&a, &constant(false), true),
        Node::Unary(next, a) => {
            let last: Value =
                trace.loop_start().map_or(Value::at_end(next == Operator::WeakNext), |start| a[start]);
            [&a[1..], &[last]].concat()
        }
        Node::Binary(kind @ (Operator::Until | Operator::WeakUntil), a, b) => {
            until(&a, &b, kind == Operator::WeakUntil)
        }
        Node::Binary(kind @ (Operator::Release | Operator::StrongRelease), a, b) => {
            not(&until(&not(&a), &not(&b), kind == Operator::StrongRelease))
        }
        Node::Binary(connective, a, b) => {
            let combine = |(a, b): (Value, Value)| match connective {
                Operator::And => a.and(b),
                Operator::Or => a.or(b),
                Operator::Implies => a.not().or(b),
                _ => a.with(b, (a.holds == b.holds) == (connective == Operator::Iff)),
            };
            a.into_iter().zip(b).map(combine).collect()
        }
        node => constant(matches!(node, Node::Constant(true))),
    })
}

/// The step that shows the verdict of `formula` on `trace`, if one does.
pub(crate) fn step(formula: &Formula, sample: &Sample, trace: &Trace) -> Option<usize> {
    values(formula, sample, trace)[0].step
}

#[cfg(test)]
mod tests {
    use ltlf_core::{Label, Trace};
    use ltlf_testkit::{NAMES, formula, sample, sample_of, seeded, trace};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn values_are_right_on_lassos(formula in formula(3, 12), steps in trace(3, 1..=6_usize), start in 0..6_usize) {
            let lasso = steps.clone().with_loop(start % steps.len());
            let sample = sample_of(&NAMES, [(true, lasso.clone())]);
            let holds: Vec<bool> = super::values(&formula, &sample, &lasso).iter().map(|value| value.holds).collect();
            prop_assert_eq!(holds, formula.sequence(&sample, 0).unwrap());
        }

        #[test]
        fn values_are_right_and_rest_on_no_later_step(formula in formula(3, 12), mut sample in sample(3, 2..=2, 1..=6_usize)) {
            let [trace, other] = [0, 1].map(|index| sample.traces()[index].clone());
            let values = super::values(&formula, &sample, &trace);
            let holds: Vec<bool> = values.iter().map(|value| value.holds).collect();
            prop_assert_eq!(&holds, &formula.sequence(&sample, 0).unwrap());
            if let (false, Some(step)) = (values[0].needs_end, values[0].step) {
                let prefix = crate::log::occurrences(&trace).filter(|&(at, _)| at <= step);
                let rest = crate::log::occurrences(&other).map(|(at, on)| (at + step + 1, on));
                // As long as the trace, since a constant after a next rests on no step.
                let spliced = Trace::from_occurrences(trace.len() + other.len(), prefix.chain(rest));
                sample.push(Label::Positive, spliced).unwrap();
                prop_assert_eq!(formula.verdicts(&sample).unwrap()[2], holds[0]);
            }
        }
    }
}
