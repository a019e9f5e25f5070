//! Mapping the trade-off: the fewest errors at each size.

use ltlf_search::anneal::Aim;

use super::jobs::{self, Job, Task};
use super::{Guided, plan};
use crate::schedule::ledger::Ledger;

/// Every other pass starts from the formulas found so far.
const PASSES: u64 = 4;
/// No one reads a larger rule than this.
const LARGEST: usize = 80;

impl<'a> Guided<'a> {
    /// Spends `work` on the sizes up to somewhat past the answer's.
    pub(in crate::schedule) fn map_tradeoff(&mut self, ledger: &mut Ledger<'a, '_>, work: u64) {
        // This settles the sizes of the parts exactly.
        self.stock(ledger, work);
        let perfect = ledger.front().fitting(0).map_or(usize::MAX, |point| point.term.len());
        let largest = (ledger.record().saturating_mul(3) / 2 + 4).min(perfect - 1).min(LARGEST);
        let sizes =
            std::iter::successors(Some(self.ground.parts.largest() + 1), |size| Some(size + 1 + size / 16));
        let sizes: Vec<usize> = sizes.take_while(|&size| size <= largest).collect();
        for pass in 0..PASSES {
            let job = |&size: &usize| {
                let start = self.population.front.points().iter().rfind(|point| point.term.len() <= size);
                let aim =
                    Aim::Within(size, start.filter(|_| pass % 2 == 1).map(|point| point.term.as_slice()));
                // Small sizes have few formulas, and need little of the work.
                let work = (work / PASSES / sizes.len() as u64).min(plan::FIRST_RUN << size.min(30) >> 3);
                Job { task: Task::Anneal(aim), work, seed: self.dice.bits() }
            };
            let reports = jobs::run(ledger, &self.ground, &sizes.iter().map(job).collect::<Vec<_>>(), 0);
            self.merge(ledger, &reports);
        }
    }
}
