//! What follows the search for an answer: a plainer one, and one without idle parts.

use ltlf_core::unstable::term::awkwardness;
use ltlf_core::unstable::{Symbol, Term};
use ltlf_core::{Operator, OperatorSet};
use ltlf_enum::unstable::Decision;

use super::edits::{edits, prunings, swaps};
use super::prover::Prover;
use super::state::State;
use super::tuning::{PLAINER_WORK, PRUNING_DIVISOR, RIVALS};
use crate::Stage;
use crate::front::Point;

/// Among formulas as small as the answer, looks for one with fewer errors, then plainer operators.
pub(super) fn polish(state: &mut State) {
    let operators = state.settings.operators;
    let search = |state: &mut State, operators: OperatorSet, allowance: i64, work: u64| {
        Prover::new(state, operators, allowance, work.saturating_mul(2)).is_some_and(|mut prover| {
            prover.next_work() <= work
                && state.budget.interruption().is_none()
                && matches!(prover.decide(state, RIVALS, work), Decision::Found(_))
        })
    };
    // Whoever asks for a size wants the first answer that has it.
    if state.answers.best_size() <= state.settings.stop_at_size {
        return;
    } else if state.answers.best_size() <= state.lower_bound() {
        while let Some(cost) = state.answers.best().map(|best| best.cost).filter(|&cost| cost > 0)
            && search(state, operators, cost - 1, state.budget.extra_work() / 2)
            && state.answers.best().is_some_and(|best| best.cost < cost)
        {}
        let plain = operators
            .iter()
            .filter(|&operator| OperatorSet::SIMPLE.contains(operator) || operator.arity() == 0);
        // An until is as plain as a formula that needs one gets.
        let untils =
            |term: &[Symbol]| term.iter().filter(|&&symbol| symbol == Operator::Until.into()).count();
        if let Some(best) = state.answers.best().filter(|best| awkwardness(&best.term) > untils(&best.term)) {
            search(state, plain.collect(), best.cost, PLAINER_WORK);
        }
    }
    swap_operators(state);
}

/// Takes parts out of the likeliest formula, and tries other symbols in it, while that shortens its description.
/// The strategies leave this undone, since they aim at fewer errors than it makes.
pub(super) fn prune(state: &mut State) {
    let (examples, operators) = (state.examples, state.settings.operators);
    let mut left: u64 = state.budget.extra_work() / PRUNING_DIVISOR;
    let names: Term = state.propositions().collect();
    let mut tried: Term = Term::new();
    while state.answers.likeliest().0.term != tried {
        tried = state.answers.likeliest().0.term.clone();
        for edited in prunings(&tried).chain(swaps(&tried)).chain(edits(&tried, 0, operators, &names)) {
            if left == 0 || state.budget.interruption().is_some() {
                return;
            }
            left = left.saturating_sub(2 * examples.work_of(&edited));
            state.judge(Stage::Start, &edited);
            if state.answers.likeliest().0.term != tried {
                break;
            }
        }
    }
}

/// Tries a plainer operator at each node of the answer.
fn swap_operators(state: &mut State) {
    let Some(Point { mut term, mut cost }) = state.answers.best().cloned() else { return };
    let examples = state.examples;
    let mut tries = PLAINER_WORK / examples.work_of(&term);
    for node in 0..term.len() {
        for operator in state.settings.operators.of_arity(term[node].arity()) {
            if awkwardness(&[operator.into()]) >= awkwardness(&[term[node]]) {
                continue;
            } else if tries == 0 || state.budget.interruption().is_some() {
                return;
            }
            tries -= 1;
            let before = std::mem::replace(&mut term[node], operator.into());
            match examples.cost_of(&examples.mistakes(&term)) {
                worse if worse > cost || state.sketch.is_some_and(|sketch| sketch.split(&term).is_none()) => {
                    term[node] = before
                }
                no_worse => {
                    cost = no_worse;
                    state.admit(Stage::Start, &term, cost);
                }
            }
        }
    }
}
