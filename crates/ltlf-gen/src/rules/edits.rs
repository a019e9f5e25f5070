//! Random traces, and the edits that turn them into positives and near misses.

use std::ops::RangeInclusive;

use ltlf_core::Trace;

use super::rule::Steps;
use crate::random::Random;

/// The most propositions that may hold together.
pub(crate) const MAX_SIGNALS: usize = u64::BITS as usize;

/// Among many events, those that the rules name take one step in this many. Fewer triggers the
/// rules more often.
const SALIENT_ODDS: usize = 5;

/// The index of the step's one event, or a bit for each signal that holds.
pub(super) type Step = u64;

/// The traces of a task, before any rule.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) has_events: bool,
    pub(super) propositions: usize,
    pub(super) lengths: RangeInclusive<usize>,
    /// Events that are far commoner than the others, if any are.
    pub(super) salient: Vec<usize>,
}

impl Space {
    pub(super) fn random_steps(&self, random: &mut Random) -> Vec<Step> {
        let length: usize = self.lengths.start() + random.below(self.lengths.clone().count());
        (0..length).map(|_| self.random_step(random)).collect()
    }

    fn random_step(&self, random: &mut Random) -> Step {
        if !self.has_events {
            // A signal holds with a chance of 5 in 16.
            let bits: u64 = random.word() & (random.word() | random.word() & random.word());
            bits & u64::MAX >> (MAX_SIGNALS - self.propositions)
        } else if !self.salient.is_empty() && random.below(SALIENT_ODDS) == 0 {
            random.pick(&self.salient) as Step
        } else {
            random.below(self.propositions) as Step
        }
    }

    /// Deletes, inserts, changes or swaps steps, within the lengths. A new step shows a change in
    /// one of the propositions of `focus`, if there are any.
    pub(super) fn edit(&self, steps: &mut Vec<Step>, focus: &[usize], random: &mut Random) {
        let place: usize = random.below(steps.len());
        match random.below(4) {
            0 if steps.len() > *self.lengths.start() => drop(steps.remove(place)),
            1 if steps.len() < *self.lengths.end() => {
                let step: Step = self.changed(self.random_step(random), focus, random);
                steps.insert(random.below(steps.len() + 1), step);
            }
            2 if place > 0 => steps.swap(place - 1, place),
            _ => steps[place] = self.changed(steps[place], focus, random),
        }
    }

    fn changed(&self, step: Step, focus: &[usize], random: &mut Random) -> Step {
        match (self.has_events, focus) {
            (true, []) => self.random_step(random),
            (true, _) => random.pick(focus) as Step,
            (false, []) => step ^ 1 << random.below(self.propositions),
            (false, _) => step ^ 1 << random.pick(focus),
        }
    }

    /// Calls `visit` with each step's number and each proposition that holds there.
    fn each_occurrence(&self, steps: &[Step], mut visit: impl FnMut(usize, usize)) {
        for (place, &step) in steps.iter().enumerate() {
            if self.has_events {
                visit(place, step as usize);
                continue;
            }
            let mut signals: u64 = step;
            while signals != 0 {
                visit(place, signals.trailing_zeros() as usize);
                signals &= signals - 1;
            }
        }
    }

    /// Writes a trace into empty columns, or erases it again. Neither reads the absent events.
    pub(super) fn toggle_columns(&self, steps: &[Step], columns: &mut [Steps]) {
        self.each_occurrence(steps, |place, proposition| {
            columns[proposition] ^= 1 << (steps.len() - 1 - place)
        });
    }

    pub(super) fn trace(&self, steps: &[Step]) -> Trace {
        let mut occurrences: Vec<(usize, usize)> = Vec::new();
        self.each_occurrence(steps, |place, proposition| occurrences.push((place, proposition)));
        Trace::from_occurrences(steps.len(), occurrences)
    }
}
