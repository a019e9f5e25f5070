//! What follows the search for the smallest answer: a plainer one, and others beside it.

use ltlf_core::term::{Symbol, awkwardness};
use ltlf_core::{Operator, OperatorSet};
use ltlf_enum::exact::Decision;

use ltlf_search::front::Point;

use super::auto;
use super::ledger::Ledger;
use crate::Stage;

/// The most work that an extra takes, which counts when the effort has no limit.
const MOST_WORK: u64 = 20_000_000_000;
/// Formulas asked for, for each one wanted: many that exact search finds are rewordings.
const FINDS_PER_ALTERNATIVE: usize = 32;
/// Formulas compared when the choice is among equally small ones.
const RIVALS: usize = 16;
/// The most work that a search for a plainer answer may be forecast to take.
const PLAINER_WORK: u64 = 10_000_000;

/// The work that one extra may do.
pub(super) fn budget(ledger: &Ledger) -> u64 {
    (auto::budget(ledger) / 2).min(MOST_WORK)
}

/// Among formulas as small as the answer, looks for one with fewer errors, then plainer operators.
pub(super) fn polish(ledger: &mut Ledger) {
    let settings = ledger.settings;
    let search = |ledger: &mut Ledger, operators, allowance, budget| {
        let mut exact = ledger.resume_exact(operators, allowance);
        let affordable = exact.forecast(exact.size()) <= budget
            && ledger.runs(Stage::Exact)
            && ledger.interruption().is_none();
        affordable && matches!(ledger.decide(&mut exact, RIVALS, budget), Decision::Found(_))
    };
    if ledger.record() <= ledger.lower_bound() {
        while let Some(cost) = ledger.best().map(|best| best.cost).filter(|&cost| cost > 0)
            && search(ledger, settings.operators, cost - 1, budget(ledger) / 2)
        {}
        let plain = settings
            .operators
            .iter()
            .filter(|&operator| OperatorSet::SIMPLE.contains(operator) || operator.arity() == 0);
        let plain: OperatorSet = plain.collect();
        // An until is as plain as a formula that needs one gets.
        let untils =
            |term: &[Symbol]| term.iter().filter(|&&symbol| symbol == Operator::Until.into()).count();
        if let Some(best) = ledger.best().filter(|best| awkwardness(&best.term) > untils(&best.term)) {
            search(ledger, plain, best.cost, PLAINER_WORK);
        }
    }
    swap_operators(ledger);
}

/// Tries a plainer operator at each node of the answer.
fn swap_operators(ledger: &mut Ledger) {
    let Some(Point { mut term, mut cost }) = ledger.best().cloned() else { return };
    let examples = ledger.examples;
    let mut tries = PLAINER_WORK / examples.work_of(&term);
    for node in 0..term.len() {
        for operator in ledger.settings.operators.of_arity(term[node].arity()) {
            if awkwardness(&[operator.into()]) >= awkwardness(&[term[node]]) {
                continue;
            } else if tries == 0 || ledger.interruption().is_some() {
                return;
            }
            tries -= 1;
            let before = std::mem::replace(&mut term[node], operator.into());
            match examples.cost_of(&examples.mistakes(&term)) {
                worse if worse > cost => term[node] = before,
                no_worse => {
                    cost = no_worse;
                    ledger.admit(Stage::Start, &term, cost);
                }
            }
        }
    }
}

/// Enumerates on from the lower bound until the formulas asked for are sure to be the smallest.
pub(super) fn collect_top(ledger: &mut Ledger) {
    let (settings, budget) = (ledger.settings, budget(ledger));
    if settings.top == 1 || ledger.best().is_none() || !ledger.runs(Stage::Exact) {
        return;
    }
    let mut exact = ledger.resume_exact(settings.operators, ledger.allowance());
    while ledger.top().nth(settings.top - 1).is_none_or(|last| last.term.len() > exact.size())
        && exact.work().saturating_add(exact.forecast(exact.size())) <= budget
        && ledger.interruption().is_none()
        && !exact.has_seen_every_behaviour()
    {
        let (wanted, left) = (settings.top.saturating_mul(FINDS_PER_ALTERNATIVE), budget - exact.work());
        if !matches!(ledger.decide(&mut exact, wanted, left), Decision::Found(_) | Decision::Absent) {
            return;
        }
    }
}
