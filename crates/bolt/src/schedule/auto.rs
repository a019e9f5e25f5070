//! The default schedule: exact and guided search take turns, in rounds of growing work.

use ltlf_core::term::{Symbol, Term};
use ltlf_enum::exact::Exact;
use ltlf_search::obstruction::blind_cost;

use super::extras;
use super::fallback::{mend, separate};
use super::guided::Guided;
use super::ledger::Ledger;
use crate::{Effort, Stage, StopReason};

/// The work of [`Effort::Normal`] on a small sample.
const NORMAL_WORK: u64 = 1_200_000_000;
/// Samples with tables up to this many blocks are small: 200 traces of 64 steps.
pub(super) const SMALL_BLOCKS: u64 = 25;
/// The most that a large sample multiplies the work by: without an allowance, when the search runs
/// on a subset, and with one.
const LARGEST_FACTORS: [u64; 2] = [2, 3];
/// The work that exact search may do before any other stage starts. Most samples need no more.
const EXACT_HEAD_START: u64 = 200_000;
/// The share of the other stages' work, in percent, that exact search gets after that.
const EXACT_PERCENT: u64 = 15;
/// Exact search goes for a proof once that takes at most this many times the other stages' work.
const PROOF_FACTOR: u64 = 3;
/// About the work of the separator, for each example.
const SEPARATOR_WORK_PER_EXAMPLE: u64 = 2000;

/// The work that the search for the answer may do.
pub(super) fn budget(ledger: &Ledger) -> u64 {
    let largest_factor = LARGEST_FACTORS[usize::from(ledger.allowance() > 0)];
    let normal =
        NORMAL_WORK * (ledger.examples.layout.blocks() as u64 / SMALL_BLOCKS).clamp(1, largest_factor);
    match ledger.settings.effort {
        Effort::Low => normal / 10,
        Effort::Normal => normal,
        Effort::High => normal * 10,
        Effort::Max => u64::MAX,
    }
}

pub(super) fn run(ledger: &mut Ledger, start: Option<Term>) -> StopReason {
    let settings = ledger.settings;
    if let Some(start) = &start {
        ledger.judge(Stage::Start, start);
    }
    let impossible = blind_cost(ledger.examples, settings.operators) > ledger.allowance();
    // With an allowance, the closest formula is still worth finding.
    if impossible && settings.allowance.is_none() && !settings.tradeoff {
        return StopReason::NoFormulaExists;
    }
    let mut guided = None;
    take_turns(ledger, &mut guided, start.as_deref(), impossible);
    // Even when time is up: any answer beats none.
    separate(ledger);
    mend(ledger);
    // Whoever asks for a size wants the first answer that has it.
    if ledger.record() > settings.stop_at_size {
        extras::polish(ledger);
    }
    extras::collect_top(ledger);
    if settings.tradeoff && ledger.interruption().is_none() {
        guided.unwrap_or_else(|| Guided::new(ledger, None)).map_tradeoff(ledger, extras::budget(ledger));
    }
    if impossible { StopReason::NoFormulaExists } else { ledger.ending().unwrap_or(StopReason::EffortSpent) }
}

/// Searches until there is an ending, the budget is spent, or no stage is left. The guided stages
/// are set up only if exact search does not settle the sample first.
fn take_turns<'a>(
    ledger: &mut Ledger<'a, '_>,
    guided: &mut Option<Guided<'a>>,
    start: Option<&[Symbol]>,
    impossible: bool,
) {
    let budget = budget(ledger).min(if impossible { NORMAL_WORK } else { u64::MAX });
    let has_guided = [Stage::Anneal, Stage::Shrink, Stage::Cover, Stage::Chains]
        .into_iter()
        .any(|stage| ledger.runs(stage));
    let mut exact = (ledger.runs(Stage::Exact) && !impossible)
        .then(|| ledger.resume_exact(ledger.settings.operators, ledger.allowance()));
    let mut next_mending = budget.min(NORMAL_WORK) / 3;
    while ledger.ending().is_none() && ledger.work() < budget && (has_guided || exact.is_some()) {
        if let Some(search) = exact.as_mut().filter(|exact| is_exacts_turn(ledger, exact, budget)) {
            let turn = search.forecast(search.size()).max(EXACT_HEAD_START).saturating_mul(2);
            if ledger.advance(search, turn.min(budget - ledger.work())).is_some() {
                exact = None;
            }
            continue;
        }
        let left = budget - ledger.work();
        guided.get_or_insert_with(|| Guided::new(ledger, start)).round(ledger, left);
        // On a large sample, the other stages first get as long as the separator would take.
        if ledger.work() >= SEPARATOR_WORK_PER_EXAMPLE * ledger.examples.items.len() as u64 {
            separate(ledger);
        }
        // A patch made now leaves time to shrink it.
        if ledger.work() >= next_mending {
            next_mending = ledger.work().saturating_mul(2);
            mend(ledger);
        }
    }
}

/// Exact search gets a fixed share of the work, and more when it is close to a proof.
fn is_exacts_turn(ledger: &Ledger, exact: &Exact, budget: u64) -> bool {
    let (left, others) = (budget - ledger.work(), ledger.work() - exact.work());
    let (next, proof) = (exact.forecast(exact.size()), exact.forecast(ledger.record() - 1));
    // Only a proof can end a search of the highest effort.
    let percent = if budget == u64::MAX && others > NORMAL_WORK { 100 } else { EXACT_PERCENT };
    let has_share =
        next <= left && exact.work().saturating_add(next) <= EXACT_HEAD_START + others / 100 * percent;
    has_share || (proof <= left / 4 * 3 && proof <= PROOF_FACTOR * others)
}
