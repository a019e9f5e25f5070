//! The default schedule: exact and guided search take turns, in rounds of growing work.

use std::time::Instant;

use ltlf_core::term::Term;
use ltlf_enum::exact::Exact;
use ltlf_search::knob;
use ltlf_search::obstruction::blind_cost;
use ltlf_search::separator::separator;

use super::extras;
use super::guided::Guided;
use super::ledger::Ledger;
use crate::{Effort, Stage, StopReason};

/// The work of [`Effort::Normal`] on a small sample.
const NORMAL_WORK: u64 = 1_500_000_000;
/// Samples with tables up to this many blocks are small: 200 traces of 64 steps.
const SMALL_BLOCKS: u64 = 25;
/// The most that a large sample multiplies the work by: without an allowance, when the search runs
/// on a subset, and with one.
const LARGEST_FACTORS: [u64; 2] = [2, 3];
/// The work that exact search does before any other stage starts; most samples need no more.
const EXACT_HEAD_START: u64 = 1_500_000;

/// About the work of the separator, for each example.
const SEPARATOR_WORK_PER_EXAMPLE: u64 = 2000;

/// The work that the search for the answer may do.
pub(super) fn budget(ledger: &Ledger) -> u64 {
    let largest_factor = LARGEST_FACTORS[usize::from(ledger.allowance() > 0)];
    let factor = (ledger.examples.layout.blocks() as u64 / SMALL_BLOCKS).clamp(1, largest_factor);
    let normal = (NORMAL_WORK as f64 * knob!(BUDGET, 1.0)) as u64 * factor;
    match ledger.settings.effort {
        Effort::Low => normal / 10,
        Effort::Normal => normal,
        Effort::High => normal * 10,
        Effort::Max => u64::MAX,
    }
}

pub(super) fn run(ledger: &mut Ledger, start: Option<Term>) -> StopReason {
    let (settings, examples) = (ledger.settings, ledger.examples);
    if let Some(start) = &start {
        ledger.judge(Stage::Start, start);
    }
    // With an allowance, the closest formula is still worth finding.
    let impossible = blind_cost(examples, settings.operators) > ledger.allowance();
    if impossible && settings.allowance.is_none() && !settings.tradeoff {
        return StopReason::NoFormulaExists;
    }
    let budget = budget(ledger).min(if impossible { NORMAL_WORK } else { u64::MAX });
    let new_exact = || ledger.resume_exact(settings.operators, ledger.allowance());
    let mut exact = (ledger.runs(Stage::Exact) && !impossible).then(new_exact);
    let mut guided: Option<Guided> = None;
    let mut separated = !ledger.runs(Stage::Separator);

    let reason = loop {
        while let Some(search) = exact.as_mut().filter(|exact| is_exacts_turn(ledger, exact, budget)) {
            if ledger.advance(search, 2 * search.forecast(search.size()).max(EXACT_HEAD_START)).is_some() {
                exact = None;
            }
        }
        if ledger.ending().is_none() && ledger.work() < budget {
            let guided = guided.get_or_insert_with(|| Guided::new(ledger, start.as_deref()));
            if !guided.round(ledger, budget - ledger.work()) && exact.is_none() {
                break if ledger.runs(Stage::Exact) && !impossible {
                    StopReason::MemoryLimit
                } else {
                    StopReason::EffortSpent
                };
            }
        }
        // On a large sample, the other stages first get as long as the separator would take.
        if ledger.work() >= SEPARATOR_WORK_PER_EXAMPLE * examples.items.len() as u64
            && !std::mem::replace(&mut separated, true)
        {
            separate(ledger);
        }
        match ledger.ending() {
            Some(reason) => break reason,
            None if ledger.work() >= budget => break StopReason::EffortSpent,
            None => {}
        }
    };
    // Even when time is up: any answer beats none.
    if !separated {
        separate(ledger);
    }
    // Whoever asks for a size wants the first answer that has it.
    if ledger.record() > settings.stop_at_size {
        extras::polish(ledger);
    }
    extras::collect_top(ledger);
    if settings.tradeoff && ledger.interruption().is_none() {
        guided.unwrap_or_else(|| Guided::new(ledger, None)).map_tradeoff(ledger, extras::budget(ledger));
    }
    if impossible {
        return StopReason::NoFormulaExists;
    }
    // The extras may have met a smaller answer, or been cut short.
    ledger.ending().unwrap_or(reason)
}

fn separate(ledger: &mut Ledger) {
    if ledger.best().is_some() || ledger.ending() == Some(StopReason::NoFormulaExists) {
        return;
    }
    let began = Instant::now();
    let harvest = separator(ledger.examples, ledger.settings.operators, &|| ledger.halt.is_due());
    ledger.charge(Stage::Separator, harvest.work, began.elapsed());
    for point in harvest.front.points() {
        ledger.admit(Stage::Separator, &point.term, point.cost);
    }
}

/// Exact search gets a fixed share of the work, and more when it is close to a proof.
fn is_exacts_turn(ledger: &Ledger, exact: &Exact, budget: u64) -> bool {
    let (spent, forecast) = (ledger.work(), exact.forecast(exact.size()));
    if ledger.ending().is_some() || spent >= budget {
        return false;
    }
    let others = spent - exact.work();
    // Only a proof can end a search of the highest effort.
    let share = if budget == u64::MAX && spent > NORMAL_WORK { 1.0 } else { knob!(EXACT_SHARE, 0.15) };
    let has_share =
        exact.work().saturating_add(forecast) <= knob!(HEAD, 2e5) as u64 + (others as f64 * share) as u64;
    let proof = exact.forecast(ledger.record() - 1);
    let near_proof = proof <= (budget - spent) / 4 * 3 && proof <= knob!(PROOF, 3.0) as u64 * others;
    (has_share && forecast <= budget - spent) || near_proof
}
