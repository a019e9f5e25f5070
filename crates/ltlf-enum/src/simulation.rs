//! How long a search would take on many cores, worked out from the counted work of its jobs. Only the
//! benchmarks compile this.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::workers::WORK_WORTH_SHARING;

/// The machines that are simulated.
const CORES: [usize; 3] = [8, 32, 64];

thread_local! {
    /// For each machine, the work that it would have taken off the critical path of this thread's search.
    static SAVED: Cell<[u64; CORES.len()]> = Cell::default();
}

/// Plays one list of jobs, given the work of each: a job goes to the first core that is free.
pub fn play(jobs: impl Iterator<Item = u64> + Clone) {
    let (total, mut saved): (u64, [u64; CORES.len()]) = (jobs.clone().sum(), SAVED.get());
    for (&cores, saved) in CORES.iter().zip(&mut saved).filter(|_| total >= WORK_WORTH_SHARING) {
        let mut ends: BinaryHeap<Reverse<u64>> = vec![Reverse(0); cores].into();
        for work in jobs.clone() {
            ends.peek_mut().into_iter().for_each(|mut end| end.0 += work);
        }
        *saved += total - ends.into_iter().map(|end| end.0).max().unwrap_or(0);
    }
    SAVED.set(saved);
}

/// Runs `search`, which returns all the work that it did. Gives each number of cores with that work over
/// the critical path on so many.
pub fn speedups(search: impl FnOnce() -> u64) -> Vec<(usize, f64)> {
    SAVED.take();
    let work: u64 = search();
    let speedup = |saved: u64| work as f64 / work.saturating_sub(saved).max(1) as f64;
    CORES.into_iter().zip(SAVED.take().map(speedup)).collect()
}

#[test]
fn the_critical_path_is_the_serial_work_and_the_busiest_core() {
    const JOB: u64 = WORK_WORTH_SHARING;
    let search = || {
        play([3 * JOB].into_iter().chain([JOB; 40]));
        play([JOB / 4; 2].into_iter());
        45 * JOB
    };
    assert_eq!(speedups(search), [(8, 45.0 / 8.0), (32, 9.0), (64, 9.0)]);
}
