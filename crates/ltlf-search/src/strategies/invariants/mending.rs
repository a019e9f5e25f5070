//! Rejecting the few traces that slip through a sequence of invariants.
//!
//! Among thousands of traces, some always slip through where one invariant hands over to the next. No other
//! strategy would mend that: beside a class of one trace, a constant makes fewer errors and hides the formula.

use ltlf_core::Operator;
use ltlf_core::unstable::{Example, Term};

use crate::front::Point;
use crate::{Job, Round};

/// The nodes that a formula for those traces is reckoned to take, and those more for each. With less, work
/// goes to mending invariants that cannot give a smaller answer.
const MENDING_NODES: usize = 6;
const NODES_PER_ERROR: usize = 3;

/// Joins the most promising formula of `job`, which is about the rare `class`, with one for its errors.
pub(super) fn mend(job: &mut Job, class: bool) {
    let Round { examples, problem, operators, .. } = job.round;
    let connective: Operator = if class { Operator::And } else { Operator::Or };
    let mended_size = |point: &Point| match (point.cost - problem.allowance).max(0) / problem.unit_cost {
        0 => point.term.len(),
        errors => point.term.len() + MENDING_NODES + NODES_PER_ERROR * errors as usize,
    };
    let Some(near) = job.judged.points().iter().min_by_key(|point| mended_size(point)).cloned() else {
        return;
    };
    if near.cost <= problem.allowance
        || mended_size(&near) >= job.round.best_size()
        || !operators.contains(connective)
    {
        return;
    }
    let mut left: Vec<&Example> = examples.items.iter().filter(|item| item.positive == class).collect();
    let slipped = examples.mistakes(&near.term).into_iter().map(|index| &examples.items[index]);
    left.extend(slipped.filter(|item| item.positive != class));
    // The search for these may mend in its turn. With ever fewer examples, that ends.
    if 2 * left.len() <= examples.items.len() {
        let traces = left.iter().map(|item| (item.positive, item.trace.clone()));
        if let Some(rest) = job.learn(traces, None, job.limits.work) {
            let joined: Term = [near.term, rest, vec![connective.into()]].concat();
            job.judge(&joined);
        }
    }
}
