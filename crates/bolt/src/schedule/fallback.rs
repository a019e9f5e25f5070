//! The answers that need no search: a decision tree, alone or on top of a formula that nearly fits.

use std::time::Instant;

use ltlf_search::patch::{patch, to_mend};
use ltlf_search::separator::separator;

use super::ledger::Ledger;
use crate::{Stage, StopReason};

/// The nodes that a tree is reckoned to spend on each example it mends. Fewer would try patches
/// that are no smaller than a tree for the whole sample.
const NODES_PER_MENDED: usize = 8;

/// Runs the separator, once, if there is no answer yet.
pub(super) fn separate(ledger: &mut Ledger) {
    let is_open = ledger.best().is_none() && ledger.ending() != Some(StopReason::NoFormulaExists);
    if !is_open || !ledger.runs(Stage::Separator) || ledger.has_run(Stage::Separator) {
        return;
    }
    let began = Instant::now();
    let harvest = separator(ledger.examples, ledger.settings.operators, &|| ledger.interruption().is_some());
    ledger.charge(Stage::Separator, harvest.work, began.elapsed());
    for point in harvest.front.points() {
        ledger.admit(Stage::Separator, &point.term, point.cost);
    }
}

/// Patches the best formula that does not fit, if that looks smaller than the answer.
pub(super) fn mend(ledger: &mut Ledger) {
    let (examples, allowance, began) = (ledger.examples, ledger.allowance(), Instant::now());
    let Some(nearest) = ledger.front().points().iter().rfind(|point| point.cost > allowance) else { return };
    if ledger.ending().is_some() || !ledger.runs(Stage::Separator) {
        return;
    }
    let mend = to_mend(examples, examples.mistakes(&nearest.term), allowance);
    if nearest.term.len() + NODES_PER_MENDED * mend.len() < ledger.record()
        && let Some((term, work)) =
            patch(examples, &nearest.term, &mend, ledger.settings.operators, &|| ledger.halt.is_due())
    {
        ledger.charge(Stage::Separator, work, began.elapsed());
        ledger.judge(Stage::Separator, &term);
    }
}
