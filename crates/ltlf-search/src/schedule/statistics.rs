//! What each stage has done.

use std::time::Duration;

use crate::{Stage, StageStatistics};

#[derive(Debug, Default)]
pub(super) struct Statistics {
    /// In order of stage.
    stages: Vec<StageStatistics>,
}

impl Statistics {
    fn of(&mut self, stage: Stage) -> &mut StageStatistics {
        let place = self.stages.binary_search_by_key(&stage, |known| known.stage).unwrap_or_else(|place| {
            let idle = StageStatistics { stage, runs: 0, work: 0, time: Duration::ZERO, improvements: 0 };
            self.stages.insert(place, idle);
            place
        });
        &mut self.stages[place]
    }

    pub(super) fn count_run(&mut self, stage: Stage, work: u64, time: Duration) {
        let statistics = self.of(stage);
        statistics.runs += 1;
        statistics.work = statistics.work.saturating_add(work);
        statistics.time += time;
    }

    pub(super) fn count_improvement(&mut self, stage: Stage) {
        self.of(stage).improvements += 1;
    }

    /// The work of all the stages.
    pub(super) fn work(&self) -> u64 {
        self.stages.iter().fold(0, |work, stage| work.saturating_add(stage.work))
    }

    pub(super) fn into_stages(self) -> Vec<StageStatistics> {
        self.stages
    }
}
