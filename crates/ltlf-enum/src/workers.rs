//! Running a list of jobs on several threads, with the results in order.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Less work than this is done sooner than threads are woken.
pub(crate) const WORK_WORTH_SHARING: u64 = 1_000_000;

/// Threads that start at their first use, since most tasks end before they would pay.
#[derive(Debug)]
pub struct Workers {
    threads: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    /// The most threads started. No round has work for more.
    const MOST: usize = 256;

    /// `threads` threads, or one for each core if that is 0.
    pub fn new(threads: usize) -> Self {
        Self { threads: threads.min(Self::MOST), pool: OnceLock::new() }
    }

    fn pool_for(&self, work: u64) -> Option<&ThreadPool> {
        let start = || ThreadPoolBuilder::new().num_threads(self.threads).build().ok();
        (work >= WORK_WORTH_SHARING && self.threads != 1).then(|| self.pool.get_or_init(start).as_ref())?
    }

    /// The threads that would share this much `work`.
    pub(crate) fn threads_for(&self, work: u64) -> usize {
        self.pool_for(work).map_or(1, ThreadPool::current_num_threads)
    }

    /// The result of `run` on each job, up to the first result that `settles` the matter.
    ///
    /// Jobs after that one are left out, and told to stop by the function that they are given, so the
    /// results are the same on any number of threads. The jobs stay on this thread unless their
    /// `work` is worth sharing and threads can be had.
    pub fn map_until<J: Sync, T: Send>(
        &self,
        jobs: &[J],
        work: u64,
        run: impl Fn(&J, &(dyn Fn() -> bool + Sync)) -> T + Sync,
        settles: impl Fn(&T) -> bool + Sync,
    ) -> Vec<T> {
        let settled_by = AtomicUsize::new(usize::MAX);
        let attempt = |(index, job)| {
            let overtaken = || settled_by.load(Ordering::Relaxed) < index;
            let result = (!overtaken()).then(|| run(job, &overtaken))?;
            if settles(&result) {
                settled_by.fetch_min(index, Ordering::Relaxed);
            }
            Some((index, result))
        };
        let mut results: Vec<_> = match self.pool_for(if jobs.len() > 1 { work } else { 0 }) {
            // The bridge hands out the jobs in their order, which a range split in halves would not.
            Some(pool) => pool.install(|| jobs.iter().enumerate().par_bridge().filter_map(attempt).collect()),
            None => jobs.iter().enumerate().map_while(attempt).collect(),
        };
        results.sort_unstable_by_key(|&(index, _)| index);
        results.truncate(settled_by.into_inner().saturating_add(1));
        results.into_iter().map(|(_, result)| result).collect()
    }
}
