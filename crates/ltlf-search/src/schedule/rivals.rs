//! Answers beside the best one, and the trace that would decide between it and the next.

use ltlf_core::unstable::{Symbol, Term};
use ltlf_enum::unstable::Decision;

use super::edits::edits;
use super::prover::Prover;
use super::state::State;
use super::tuning::{
    FINDS_PER_ALTERNATIVE, LARGEST_ALTERNATIVE, QUESTION_RIVALS, QUESTION_VISITS, WORK_PER_TWIN,
};
use crate::front::Point;
use crate::question::Meanings;
use crate::{Answer, Question, Stage};

/// Looks for the other answers that are wanted.
pub(super) fn collect_top(state: &mut State) {
    if state.answers.wanted > 1 && state.answers.best().is_some() {
        enumerate(state);
        edit(state);
    }
}

/// Enumerates on from the lower bound until the formulas asked for are sure to be the smallest with their
/// tables, or the work for that is spent.
fn enumerate(state: &mut State) {
    let (wanted, work): (usize, u64) = (state.answers.wanted, state.budget.extra_work());
    let Some(mut prover) = Prover::new(state, state.settings.operators, state.answers.allowance(), work)
    else {
        return;
    };
    while state.answers.has_room(prover.exact.size())
        && prover.exact.work().saturating_add(prover.next_work()) <= work
        && state.budget.interruption().is_none()
        && !prover.exact.has_seen_every_behaviour()
    {
        let (finds, left): (usize, u64) =
            (wanted.saturating_mul(FINDS_PER_ALTERNATIVE), work - prover.exact.work());
        if !matches!(prover.decide(state, finds, left), Decision::Found(_) | Decision::Absent) {
            return;
        }
    }
}

/// Tries small edits of the answers. Every search keeps one formula for each table, so only this finds those
/// that the sample cannot tell from another at any step.
fn edit(state: &mut State) {
    let (examples, operators) = (state.examples, state.settings.operators);
    let answers: Vec<Term> =
        state.answers.top().filter(|point| !point.is_constant()).map(|point| point.term.clone()).collect();
    let mut left: u64 = state.budget.extra_work() / 2;
    for growth in 0..=2 {
        // Any proposition may replace another, but only those of the answers are joined to them.
        let is_named = |name: &Symbol| state.answers.top().any(|point| point.term.contains(name));
        let names: Term = state.propositions().filter(|name| growth == 0 || is_named(name)).collect();
        for answer in answers.iter().filter(|answer| answer.len() + growth <= LARGEST_ALTERNATIVE) {
            for edited in edits(answer, growth, operators, &names) {
                if left == 0 || !state.answers.has_room(edited.len()) || state.budget.interruption().is_some()
                {
                    break;
                }
                let cost: i64 = examples.cost_of(&examples.mistakes(&edited));
                left = left.saturating_sub(examples.work_of(&edited));
                if cost <= state.answers.allowance() {
                    left = left.saturating_sub(WORK_PER_TWIN);
                    state.admit(Stage::Start, &edited, cost);
                }
            }
        }
    }
}

/// The first rival among `top`, which are the answers at these `points`, that can be told from the best, with the trace that does it.
pub(super) fn question(state: &State, points: &[&Point], top: &[Answer]) -> Option<Question> {
    let meanings: &Meanings = state.answers.meanings.as_ref().filter(|_| state.settings.asks)?;
    let rivals = points.iter().zip(top).skip(1).take(QUESTION_RIVALS);
    rivals.take_while(|_| state.budget.interruption().is_none()).find_map(|(point, rival)| {
        let (trace, answer_holds) = meanings.disagreement([&points[0].term, &point.term], QUESTION_VISITS)?;
        Some(Question { rival: rival.clone(), trace, answer_holds })
    })
}
