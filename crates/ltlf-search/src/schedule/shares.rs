//! The one law for sharing work. In each round a stage is paid its share. It runs when it can pay for its
//! jobs, and a turn that gains is refunded. So a stage that keeps gaining runs in every round, and one
//! that does not falls back to its share, however long its jobs are.

use std::sync::Arc;

use super::tuning::FIRST_CREDIT;
use crate::settings::Settings;
use crate::{Strategy, strategies};

/// A strategy, as part of one search.
pub(super) struct Member {
    pub(super) strategy: Arc<dyn Strategy>,
    /// None for a caller's own, which is promised that each job it plans runs.
    pub(super) account: Option<Account>,
}

impl Member {
    /// The strategies that a search with these `settings` runs.
    pub(super) fn all(settings: &Settings) -> Vec<Self> {
        let built_in = strategies::built_in(settings.sketch.is_some()).into_iter();
        built_in
            .map(|(strategy, share)| Self { strategy, account: Some(Account::new(share, FIRST_CREDIT)) })
            .chain(settings.added.iter().map(|added| Self { strategy: (added.0)(), account: None }))
            .filter(|member| settings.runs(member.strategy.stage()))
            .collect()
    }
}

/// The work that a stage has been paid and has not spent in vain.
#[derive(Clone, Copy, Debug)]
pub(super) struct Account {
    /// Its pay in a round, in percent of a usual job.
    share: u64,
    /// Below zero after jobs that ran over.
    credit: i128,
}

impl Account {
    pub(super) fn new(share: u64, credit: u64) -> Self {
        Self { share, credit: credit.into() }
    }

    /// Pays the share of a round whose usual job takes `usual_work`.
    pub(super) fn earn(&mut self, usual_work: u64) {
        self.credit += i128::from(self.share) * i128::from(usual_work) / 100;
    }

    pub(super) fn can_pay(&self, work: u128) -> bool {
        u128::try_from(self.credit).is_ok_and(|credit| work <= credit)
    }

    /// Charges for a turn of this much `work`, unless it `has_gained`.
    pub(super) fn settle(&mut self, work: u64, has_gained: bool) {
        self.credit -= if has_gained { 0 } else { i128::from(work) };
    }
}
