//! Running a list of jobs on several threads, with the results in order.

use std::sync::OnceLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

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

    /// The result of `run` on each job. The jobs start in their order, and run on this thread
    /// unless they are `worth_sharing` and threads can be had.
    pub fn map<J: Sync, T: Send>(
        &self,
        jobs: &[J],
        worth_sharing: bool,
        run: impl Fn(usize, &J) -> T + Sync,
    ) -> Vec<T> {
        let start = || ThreadPoolBuilder::new().num_threads(self.threads).build().ok();
        let shared = worth_sharing && self.threads != 1 && jobs.len() > 1;
        let Some(pool) = shared.then(|| self.pool.get_or_init(start).as_ref()).flatten() else {
            return jobs.iter().enumerate().map(|(index, job)| run(index, job)).collect();
        };
        let numbered = jobs.iter().enumerate().par_bridge();
        let mut results: Vec<_> =
            pool.install(|| numbered.map(|(index, job)| (index, run(index, job))).collect());
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
