//! Scoring batches of sets ahead of a solver, on several threads.
//!
//! A solver reads the family in order, and what it keeps depends on what it has kept. But most batches
//! hold nothing good enough, and a preview of each one's best score lets it pass over those. So the
//! answer and the work counted are those of one thread.

use crate::Budget;
use crate::family::{Batch, Family, Group};

/// The batches of `group`, each with its `preview` if `budget` allows threads and they would pay.
#[cfg(feature = "rayon")]
pub(crate) fn previewed<'a, T: Send, P: Fn(&Batch<'_>, &mut [Vec<u64>; 2]) -> T + Sync>(
    family: &'a Family,
    group: &Group,
    budget: &Budget<'_>,
    preview: P,
) -> impl Iterator<Item = (Batch<'a>, Option<T>)> + use<'a, T, P> {
    use rayon::prelude::*;

    /// Batches previewed at a time for each thread. More waste more when the solver stops early.
    const BATCHES_PER_THREAD: usize = 256;
    /// Fewer batches are scored sooner than threads are woken.
    const FEWEST: usize = 64;
    let mut batches: Vec<Batch<'a>> = Vec::new();
    let (mut rest, is_parallel) = (family.batches(group), budget.is_parallel);
    let mut wave = Vec::new().into_iter().zip(Vec::new());
    std::iter::from_fn(move || {
        if !is_parallel {
            return Some((rest.next()?, None));
        }
        wave.next().or_else(|| {
            batches.extend(rest.by_ref().take(BATCHES_PER_THREAD * rayon::current_num_threads()));
            let previews: Vec<Option<T>> = if batches.len() < FEWEST {
                batches.iter().map(|_| None).collect()
            } else {
                let preview = |room: &mut _, batch| Some(preview(batch, room));
                batches.par_iter().map_init(Default::default, preview).collect()
            };
            wave = std::mem::take(&mut batches).into_iter().zip(previews);
            wave.next()
        })
    })
}

/// The batches of `group`, with no preview.
#[cfg(not(feature = "rayon"))]
pub(crate) fn previewed<'a, T, P: Fn(&Batch<'_>, &mut [Vec<u64>; 2]) -> T>(
    family: &'a Family,
    group: &Group,
    _: &Budget<'_>,
    _: P,
) -> impl Iterator<Item = (Batch<'a>, Option<T>)> + use<'a, T, P> {
    family.batches(group).map(|batch| (batch, None))
}
