//! Driving exact search: when it gets a turn, and what its decisions prove.

use std::time::Instant;

use ltlf_core::OperatorSet;
use ltlf_enum::unstable::{Decision, Exact};

use super::budget::NORMAL_WORK;
use super::state::{Bound, State};
use crate::Stage;

/// The work that exact search may do before any other stage starts. Most samples need no more.
const HEAD_START: u64 = 200_000;
/// The share of the other stages' work, in percent, that it gets after that.
const PERCENT: u64 = 15;
/// The head start is divided by this while a larger size will do, and so is the share if that size is far off.
const HASTE: u64 = 5;
/// It goes for a proof once that takes at most this many times the other stages' work.
const PROOF_FACTOR: u64 = 3;
/// After this much of that work most answers have come, and a proof may take all of a normal effort.
const SETTLED: u64 = NORMAL_WORK / 12;

/// An exact search that starts at the lower bound.
pub(super) struct Prover<'a> {
    pub(super) exact: Exact<'a, 'a>,
    allowance: i64,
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
            }
        })
    }

    /// The work that the next size is expected to take.
    pub(super) fn next_work(&self) -> u64 {
        self.exact.forecast(self.exact.size())
    }

    /// The work that it is expected to take to prove the answer minimal, or to reach the size that was asked for.
    fn proof_work(&self, state: &State) -> u64 {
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

    /// Exact search gets a fixed share of the work while some is `left`, and up to `spare` when it is close to a proof.
    pub(super) fn has_turn(&self, state: &State, left: u64, spare: u64) -> bool {
        let (own, next) = (self.exact.work(), self.next_work());
        let (others, proof) = (state.statistics.work() - own, self.proof_work(state));
        let is_hasty = state.settings.stop_at_size > self.exact.size();
        // Only a proof can end a search of the highest effort.
        let percent = match state.budget.work {
            u64::MAX if others > NORMAL_WORK => 100,
            _ if is_hasty && proof > NORMAL_WORK => PERCENT / HASTE,
            _ => PERCENT,
        };
        let share =
            (others / 100 * percent).saturating_add(if is_hasty { HEAD_START / HASTE } else { HEAD_START });
        let has_share = next <= left && own.saturating_add(next) <= share;
        let affordable =
            others.saturating_mul(PROOF_FACTOR).max(if others >= SETTLED { NORMAL_WORK } else { 0 });
        has_share || proof <= affordable.min(spare / 4 * 3)
    }

    /// Works on the next size for `left` at most, and says whether it can go on afterwards.
    pub(super) fn take_turn(&mut self, state: &mut State, left: u64) -> bool {
        let turn = self.next_work().max(HEAD_START).saturating_mul(2);
        match self.decide(state, 1, turn.min(left)) {
            Decision::Absent => state.raise_bound(self.exact.size(), self.exact.work()),
            Decision::Impossible => state.bound.is_impossible = true,
            Decision::Short(_) | Decision::Found(_) => return false,
            Decision::Paused => {}
        }
        true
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
