//! The default schedule: exact search and the strategies take turns, and the one law for stopping.

use ltlf_core::OperatorSet;
use ltlf_core::unstable::{Part, Symbol};

use super::balanced::search_balanced;
use super::polish::{polish, prune};
use super::prover::{Prover, prove_chosen_allowance};
use super::rivals::collect_top;
use super::rounds::Rounds;
use super::shares::Member;
use super::state::State;
use super::tradeoff::map_tradeoff;
use super::tuning::{NORMAL_WORK, PATIENCE, PROOF_FACTOR};
use crate::strategies::indistinguishable_cost;
use crate::{Error, Stage, StopReason};

pub(super) fn run(state: &mut State, start: Option<&[Symbol]>) -> Result<StopReason, Error> {
    let settings = state.settings;
    if let Some(start) = start {
        state.judge(Stage::Start, start);
    }
    let sketched = state.sketch.iter().flat_map(|sketch| &sketch.parts).filter_map(|part| match part {
        Part::Given(Symbol::Operator(operator)) => Some(*operator),
        _ => None,
    });
    let operators = sketched.fold(settings.operators, OperatorSet::with);
    let is_impossible = indistinguishable_cost(state.examples, operators) > state.bound.allowance;
    // With an allowance, the closest formula is still worth finding.
    if is_impossible && settings.allowance.is_none() && !settings.tradeoff {
        return Ok(StopReason::NoFormulaExists);
    }
    let mut members: Vec<Member> = Member::all(settings);

    // Rounds are set up only if exact search does not settle the sample first.
    let mut rounds: Option<Rounds> = None;
    take_turns(state, &mut rounds, &mut members, start, is_impossible)?;
    search_balanced(state)?;
    if matches!(state.ending(), None | Some(StopReason::Timeout | StopReason::Cancelled)) {
        rounds.get_or_insert_with(|| Rounds::new(state, None)).finish(state, &members)?;
    }
    if settings.chooses_allowance() {
        prune(state);
        state.answers.prefer_smaller();
        prove_chosen_allowance(state);
    }
    let reason = state.ending().unwrap_or(StopReason::EffortSpent);
    polish(state);
    collect_top(state);
    if settings.tradeoff && state.budget.interruption().is_none() {
        map_tradeoff(state, &mut rounds.unwrap_or_else(|| Rounds::new(state, None)))?;
    }
    let chosen =
        state.answers.best().filter(|_| settings.chooses_allowance() && reason == StopReason::EffortSpent);
    Ok(match chosen {
        Some(best) if best.is_constant() && state.sketch.is_none() => StopReason::NoSignal,
        Some(best) if best.term.len() <= state.lower_bound() => StopReason::Minimal,
        None if is_impossible && !settings.chooses_allowance() => StopReason::NoFormulaExists,
        _ => state.ending().unwrap_or(reason),
    })
}

/// Searches until the answer meets the bound, or the gains have dried up and no proof is in reach.
fn take_turns<'a>(
    state: &mut State<'a, '_>,
    rounds: &mut Option<Rounds<'a>>,
    members: &mut [Member],
    start: Option<&[Symbol]>,
    is_impossible: bool,
) -> Result<(), Error> {
    // Where nothing can fit, no proof will end a search of the highest effort.
    let is_hopeless: bool = is_impossible && !state.settings.chooses_allowance();
    let budget: u64 = state.budget.work.min(if is_hopeless { NORMAL_WORK } else { u64::MAX });
    let mut prover: Option<Prover> =
        Prover::new(state, state.settings.operators, state.bound.allowance, budget)
            .filter(|_| !is_impossible);
    while state.ending().is_none() && state.statistics.work() < budget {
        let spent: u64 = state.statistics.work();
        let left: u64 = budget - spent;
        let has_turn = |prover: &Prover| {
            let loan: u64 = (spent - prover.exact.work()).saturating_mul(PROOF_FACTOR);
            prover.can_pay(left) || prover.proof_work(state) <= loan.min(left)
        };
        if rounds.is_some() && has_dried_up(state) {
            prover.take_if(|prover| !prover.may_prove_within(state, left));
        } else if !prover.as_ref().is_some_and(has_turn) {
            let rounds: &mut Rounds = rounds.get_or_insert_with(|| Rounds::new(state, start));
            if let Some(pay) = rounds.run(state, members, left, state.target())? {
                prover.iter_mut().for_each(|prover| prover.account.earn(pay));
                continue;
            }
        }
        let Some(active) = &mut prover else { break };
        if !active.take_turn(state, left) {
            prover = None;
        }
    }
    Ok(())
}

/// Whether there is an answer, and no gain for as long as the last one took to come, and for the patience.
fn has_dried_up(state: &State) -> bool {
    let is_explained: bool = state.answers.likeliest().0.cost == 0;
    let patience: u64 = state.budget.work.max(NORMAL_WORK) / 100 * PATIENCE[usize::from(!is_explained)];
    let stood: u64 = state.statistics.work() - state.last_gain;
    state.answers.best().is_some() && stood > patience.max(state.last_gain)
}
