//! Running a list of jobs on several threads, with the results in order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Less work than this is done sooner than threads are woken.
const WORK_WORTH_SHARING: u64 = 1_000_000;

/// The machines whose speed is worked out from the work of each job.
pub const SIMULATED_CORES: [usize; 3] = [8, 32, 64];

/// Threads that start at their first use, since most tasks end before they would pay.
#[derive(Debug)]
pub struct Workers {
    threads: usize,
    pool: OnceLock<Option<ThreadPool>>,
    /// For each of [`SIMULATED_CORES`], the work that it would have taken off the critical path.
    saved: [AtomicU64; SIMULATED_CORES.len()],
}

impl Workers {
    /// The most threads started. No round has work for more.
    const MOST: usize = 256;

    /// `threads` threads, or one for each core if that is 0.
    pub fn new(threads: usize) -> Self {
        Self { threads: threads.min(Self::MOST), pool: OnceLock::new(), saved: Default::default() }
    }

    fn pool_for(&self, work: u64) -> Option<&ThreadPool> {
        let start = || ThreadPoolBuilder::new().num_threads(self.threads).build().ok();
        (work >= WORK_WORTH_SHARING && self.threads != 1).then(|| self.pool.get_or_init(start).as_ref())?
    }

    /// Plays one list of jobs, given the work of each, on the simulated cores: a job goes to the first that is free.
    pub fn simulate(&self, jobs: impl Iterator<Item = u64> + Clone) {
        let total: u64 = jobs.clone().fold(0, u64::saturating_add);
        for (&cores, saved) in SIMULATED_CORES.iter().zip(&self.saved).filter(|_| total >= WORK_WORTH_SHARING)
        {
            let mut ends = BinaryHeap::from(vec![Reverse(0_u64); cores]);
            for work in jobs.clone() {
                ends.peek_mut().into_iter().for_each(|mut end| end.0 = end.0.saturating_add(work));
            }
            saved.fetch_add(total - ends.into_iter().map(|end| end.0).max().unwrap_or(0), Ordering::Relaxed);
        }
    }

    /// The critical path of a search that did `work` in all, on each of [`SIMULATED_CORES`].
    pub fn critical_paths(&self, work: u64) -> [u64; SIMULATED_CORES.len()] {
        self.saved.each_ref().map(|saved| work.saturating_sub(saved.load(Ordering::Relaxed)))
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

#[test]
fn the_critical_path_is_the_serial_work_and_the_busiest_core() {
    const JOB: u64 = WORK_WORTH_SHARING;
    let workers = Workers::new(1);
    workers.simulate([3 * JOB].into_iter().chain([JOB; 40]));
    workers.simulate([JOB / 4; 2].into_iter());
    assert_eq!(workers.critical_paths(45 * JOB), [8 * JOB, 5 * JOB, 5 * JOB]);
}
