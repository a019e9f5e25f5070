//! Driving exact search: when it gets a turn, and what its decisions prove.

use std::time::Instant;

use ltlf_core::OperatorSet;
use ltlf_enum::unstable::{Decision, Exact};

use super::shares::Account;
use super::state::{Bound, State};
use super::tuning::{CHOSEN_BOUND_DIVISOR, HEAD_START, share};
use crate::Stage;

/// An exact search that starts at the lower bound.
pub(super) struct Prover<'a> {
    pub(super) exact: Exact<'a, 'a>,
    allowance: i64,
    pub(super) account: Account,
}

impl<'a> Prover<'a> {
    /// A search that does not go much past `work_limit`, unless exact search is turned off.
    pub(super) fn new(
        state: &State<'a, '_>,
        operators: OperatorSet,
        allowance: i64,
        work_limit: u64,
    ) -> Option<Self> {
        let bound = if allowance <= state.bound.allowance { state.bound } else { Bound::new(allowance) };
        state.settings.runs(Stage::Exact).then(|| {
            let exact = Exact::new(state.examples, operators, allowance, state.settings.memory_limit);
            Self {
                exact: exact
                    .with_sketch(state.sketch)
                    .starting_at(bound.size, bound.work)
                    .with_work_limit(work_limit),
                allowance,
                // Whoever asks for a size wants a first answer more than a proof.
                account: Account::new(
                    share::EXACT,
                    if state.settings.stop_at_size > 0 { 0 } else { HEAD_START },
                ),
            }
        })
    }

    /// The work that the next size is expected to take.
    pub(super) fn next_work(&self) -> u64 {
        self.exact.forecast(self.exact.size())
    }

    /// The work that it is expected to take to prove the answer minimal, or to reach the size that was asked for.
    pub(super) fn proof_work(&self, state: &State) -> u64 {
        let fitting = state.answers.front().fitting(self.allowance);
        let asked = Some(state.settings.stop_at_size).filter(|&size| size >= self.exact.size());
        self.exact
            .forecast(fitting.map_or(usize::MAX, |best| best.term.len() - 1).min(asked.unwrap_or(usize::MAX)))
    }

    /// Whether to go on towards a proof that has `work` left. A forecast over several sizes is rough, so a next
    /// size that is cheap is decided first.
    pub(super) fn may_prove_within(&self, state: &State, work: u64) -> bool {
        let proof = self.proof_work(state);
        proof <= work || (proof / 2 <= work && self.next_work() <= work / 8)
    }

    /// Whether it can pay for the next size out of the work that is `left`.
    pub(super) fn can_pay(&self, left: u64) -> bool {
        self.next_work() <= left && self.account.can_pay(self.next_work().into())
    }

    /// Works on the next size for `left` at most, and says whether it can go on afterwards. Its gain is a
    /// higher bound.
    pub(super) fn take_turn(&mut self, state: &mut State, left: u64) -> bool {
        let turn = self.next_work().max(HEAD_START).saturating_mul(2);
        let before: u64 = self.exact.work();
        let decision: Decision = self.decide(state, 1, turn.min(left));
        self.account.settle(self.exact.work() - before, decision == Decision::Absent);
        if decision == Decision::Absent {
            state.raise_bound(self.exact.size(), self.exact.work());
        }
        state.bound.is_impossible |= decision == Decision::Impossible;
        matches!(decision, Decision::Absent | Decision::Paused)
    }

    /// Works on the next size and takes the formulas that it finds, but draws no conclusion.
    pub(super) fn decide(&mut self, state: &mut State, wanted: usize, work: u64) -> Decision {
        let (began, before) = (Instant::now(), self.exact.work());
        let decision = self.exact.decide(wanted, work, &state.workers, &state.budget.halt);
        state.statistics.count_run(Stage::Exact, self.exact.work() - before, began.elapsed());
        if let Decision::Found(terms) = &decision {
            for term in terms {
                match self.allowance {
                    0 => state.admit(Stage::Exact, term, 0),
                    _ => drop(state.judge(Stage::Exact, term)),
                }
            }
        }
        decision
    }
}

/// Raises the lower bound for the number of errors that the likeliest formula makes.
pub(super) fn prove_chosen_allowance(state: &mut State) {
    let (allowance, work) = (state.answers.allowance(), state.budget.extra_work() / CHOSEN_BOUND_DIVISOR);
    if allowance == 0 {
        return;
    }
    state.bound = Bound::new(allowance);
    let Some(mut prover) = Prover::new(state, state.settings.operators, allowance, work) else { return };
    while state.bound.size < state.answers.best_size()
        && prover.exact.work().saturating_add(prover.next_work()) <= work
        && state.budget.interruption().is_none()
        && prover.take_turn(state, work - prover.exact.work())
    {}
}
