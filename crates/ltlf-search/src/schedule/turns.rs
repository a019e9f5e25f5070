//! The default schedule: exact search and the strategies take turns, in rounds of growing work.

use std::sync::Arc;
use std::time::Instant;

use ltlf_core::unstable::{Part, Symbol};
use ltlf_core::{Allowance, OperatorSet};

use super::budget::{NORMAL_WORK, usual_job};
use super::polish::{collect_top, polish};
use super::prover::Prover;
use super::rounds::{Rounds, Strategies};
use super::state::{Bound, State};
use crate::obstruction::{indistinguishable_cost, is_inseparable};
use crate::problem::{Limits, Problem};
use crate::settings::Settings;
use crate::strategies::{
    self, WithinSizes, always_answers, hardest_pair, has_rare_class, is_left_to_invariants,
};
use crate::{Stage, StopReason, Strategy};

/// The budget divided by this is what a proof may take on top of it.
const PROOF_RESERVE: u64 = 3;
/// The rounds that map the trade-off.
const TRADEOFF_ROUNDS: u64 = 4;
/// No one reads a larger rule than this.
const LARGEST_TRADEOFF: usize = 80;

pub(super) fn run(state: &mut State, start: Option<&[Symbol]>) -> StopReason {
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
        return StopReason::NoFormulaExists;
    }
    let mut strategies = strategies::built_in(state.sketch.is_some());
    strategies.extend(settings.added.iter().map(|added| Arc::clone(&added.0)));
    strategies.retain(|strategy| settings.runs(strategy.stage()));

    // Rounds are set up only if exact search does not settle the sample first.
    let mut rounds: Option<Rounds> = None;
    take_turns(state, &mut rounds, &strategies, start, is_impossible);
    search_balanced(state);
    if matches!(state.ending(), None | Some(StopReason::Timeout | StopReason::Cancelled)) {
        rounds.get_or_insert_with(|| Rounds::new(state, None)).finish(state, &strategies);
    }
    if settings.chooses_allowance() {
        prove_chosen_allowance(state);
    }
    let reason = state.ending().unwrap_or(StopReason::EffortSpent);
    polish(state);
    collect_top(state);
    if settings.tradeoff && state.budget.interruption().is_none() {
        map_tradeoff(state, &mut rounds.unwrap_or_else(|| Rounds::new(state, None)));
    }
    match state.answers.best().filter(|_| settings.chooses_allowance() && reason == StopReason::EffortSpent) {
        Some(best) if matches!(best.term[..], [Symbol::Operator(_)]) && state.sketch.is_none() => {
            StopReason::NoSignal
        }
        Some(best) if best.term.len() <= state.lower_bound() => StopReason::Minimal,
        None if is_impossible && !settings.chooses_allowance() => StopReason::NoFormulaExists,
        _ => state.ending().unwrap_or(reason),
    }
}

/// Searches until there is an ending, the budget is spent, or no stage has anything left to do.
fn take_turns<'a>(
    state: &mut State<'a, '_>,
    rounds: &mut Option<Rounds<'a>>,
    strategies: &Strategies,
    start: Option<&[Symbol]>,
    is_impossible: bool,
) {
    let budget = state.budget.work.min(if is_impossible && !state.settings.chooses_allowance() {
        NORMAL_WORK
    } else {
        u64::MAX
    });
    // On a small sample, a proof that is in reach may take the search somewhat past its budget.
    let limit = if state.expects_rules { budget } else { budget.saturating_add(budget / PROOF_RESERVE) };
    let mut prover =
        Prover::new(state, state.settings.operators, state.bound.allowance, limit).filter(|_| !is_impossible);
    while state.ending().is_none() && state.statistics.work() < limit {
        let (spent, target) = (state.statistics.work(), state.target());
        let (left, spare) = (budget.saturating_sub(spent), limit - spent);
        let has_turn = |prover: &Prover| prover.has_turn(state, left, spare);
        if left == 0 || rounds.as_ref().is_some_and(|rounds| has_stalled(state, &rounds.problem)) {
            prover.take_if(|prover| {
                !has_turn(prover) && (state.expects_rules || !prover.may_prove_within(state, spare))
            });
        } else if !prover.as_ref().is_some_and(has_turn) {
            let rounds = rounds.get_or_insert_with(|| Rounds::new(state, start));
            if rounds.run(state, strategies, left, target) {
                look_for_inseparable_pair(state, rounds);
                continue;
            }
        }
        let Some(active) = &mut prover else { return };
        if !active.take_turn(state, spare) || state.bound.is_impossible {
            prover = None;
        }
    }
}

/// Whether the answer has stood for so long that more work is unlikely to better it.
fn has_stalled(state: &State, problem: &Problem) -> bool {
    /// The percentage of the budget that an answer must stand for, if it makes no error and if it makes some.
    const PATIENCE: [u64; 2] = [25, 50];
    /// With fewer examples for each node of the answer, smaller formulas fit by chance, and turn up late.
    const EXAMPLES_PER_NODE: usize = 4;
    let Some(best) = state.answers.best() else { return false };
    let (spent, budget) = (state.statistics.work(), state.budget.work);
    let (patience, stood) = (budget / 100 * PATIENCE[usize::from(best.cost > 0)], spent - state.last_gain);
    if state.expects_rules {
        // An answer that is far from the likeliest formula has most to gain.
        stood > patience.max(state.last_gain) && state.answers.likeliest().0.cost <= state.answers.allowance()
    } else if has_rare_class(state.examples) {
        // By then the invariants have had their longest runs, and what those nearly found has been mended.
        spent > budget.max(NORMAL_WORK) / 10 * 7 && is_left_to_invariants(problem, best.term.len())
    } else {
        let is_lucky = state.examples.items.len() < EXAMPLES_PER_NODE * best.term.len();
        stood > patience.max(NORMAL_WORK / 8 * if is_lucky { 3 } else { 2 }).saturating_add(state.last_gain)
    }
}

/// Where one class is rare, no part of a rule does better than a constant, and a search may never get
/// started. With the classes weighted alike each part gains, and the whole may then be right on both.
fn search_balanced(state: &mut State) {
    /// The other class costs at least this many times as much as a rare one.
    const RARITY: i64 = 8;
    let [negative, positive] = state.examples.class_costs();
    let (rare, common) = (negative.min(positive), negative.max(positive));
    let is_unexplained = rare * RARITY <= common && 2 * state.answers.likeliest().0.cost > rare;
    if is_unexplained
        && state.expects_rules
        && !state.settings.balanced
        && state.ending().is_none()
        && state.settings.runs(Stage::Rules)
    {
        let settings = Settings {
            balanced: true,
            allowance: Some(Allowance::Auto),
            work: Some(state.budget.extra_work()),
            top: 1,
            tradeoff: false,
            added: Vec::new(),
            ..state.settings.clone()
        };
        let began = Instant::now();
        let (term, work) = super::learn_part(&settings, &state.budget.halt, state.sample, None);
        state.statistics.count_run(Stage::Rules, work, began.elapsed());
        if let Some(term) = term {
            state.judge(Stage::Rules, &term);
        }
    }
}

/// Raises the lower bound for the number of errors that the likeliest formula makes.
fn prove_chosen_allowance(state: &mut State) {
    let (allowance, work) = (state.answers.allowance(), state.budget.extra_work() / 4);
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

/// When nothing fits, the operators may be too few. A pair that no small formula separates is the
/// likeliest proof of that.
fn look_for_inseparable_pair(state: &mut State, rounds: &Rounds) {
    let (problem, operators, halt) = (&rounds.problem, state.settings.operators, &state.budget.halt);
    let is_due = state.answers.best().is_none() && problem.allowance == 0 && rounds.number.is_power_of_two();
    let work = usual_job(&problem.examples, rounds.number);
    let limits = Limits { work, target: 0, best_size: 0, stop: &|| halt.is_due() };
    if is_due
        && state.sketch.is_none()
        && !always_answers(operators)
        && let Some(pair) = hardest_pair(problem, &rounds.population.partials, &limits)
        && is_inseparable(&problem.examples, pair, operators, &limits)
    {
        state.bound.is_impossible = true;
    }
}

/// Looks for the fewest errors at each size, up to somewhat past the answer's.
fn map_tradeoff<'a>(state: &mut State<'a, '_>, rounds: &mut Rounds<'a>) {
    let work = state.budget.extra_work();
    // This settles the sizes of the parts exactly.
    rounds.enumerate_parts(state, work);
    let smallest = state.sketch.map_or(rounds.problem.parts.largest() + 1, |sketch| sketch.parts.len());
    let perfect = state.answers.front().fitting(0).map_or(usize::MAX, |point| point.term.len());
    let largest =
        (state.answers.best_size().saturating_mul(3) / 2 + 4).min(perfect - 1).min(LARGEST_TRADEOFF);
    let sizes = std::iter::successors(Some(smallest), |size| Some(size + 1 + size / 16));
    let strategy = WithinSizes(sizes.take_while(|&size| size <= largest).collect(), work / TRADEOFF_ROUNDS);
    if state.settings.runs(strategy.stage()) {
        let strategies: [Arc<dyn Strategy>; 1] = [Arc::new(strategy)];
        for _ in 0..TRADEOFF_ROUNDS {
            rounds.run(state, &strategies, work, 0);
        }
    }
}
