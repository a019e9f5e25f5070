//! Proposes branches, as in "each `a` is followed by `b` or `c`", without trying every set of events.
//!
//! Each activation of a rule has a *window*: the steps at which a target may answer it. A branch
//! must have an event in every window, so it is a hitting set. Proposals are only guesses: their
//! formulas are evaluated like any other's.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ltlf_core::{Label, Sample};

use crate::candidate::{Candidate, Filler};
use crate::evaluator::{Row, common};
use crate::limit::Phase;
use crate::log;
use crate::shape::Shape;
use crate::space::Space;

/// The activations of one rule that are looked at. More find rarer alternatives.
const MOST_ACTIVATIONS: usize = 2048;
/// The events that may branch. Time and memory grow with the square.
const MOST_EVENTS: usize = 200;
/// The widest branch. Some wide set hits all long windows by chance.
const WIDEST: usize = 3;
/// The same where a window is one step, so that there is only one set to find.
const WIDEST_ADJACENT: usize = 12;
/// The sets of each width that are proposed, and that are widened.
const BEAM: usize = 32;
/// Each event of a branch must alone answer this many activations, unless they are few. Where one
/// alternative was seen just once, others are likely to be unseen.
const LEAST_NEED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Adjacent,
    /// Up to the next activation.
    Alternate,
    /// To the end of the trace.
    Onwards,
    /// Both ways.
    Anywhere,
}

/// How far the windows of `shape` reach, and whether they look back.
fn window(shape: &Shape) -> Option<(Reach, bool)> {
    Some(match shape.name.as_str() {
        "init" | "chain-response" => (Reach::Adjacent, false),
        "end" | "chain-precedence" | "weak-chain-precedence" => (Reach::Adjacent, true),
        "alternate-response" => (Reach::Alternate, false),
        "alternate-precedence" => (Reach::Alternate, true),
        "existence" | "response" => (Reach::Onwards, false),
        "precedence" => (Reach::Onwards, true),
        "responded-existence" => (Reach::Anywhere, false),
        _ => return None,
    })
}

/// The shares of the activations that a branch may leave unanswered.
#[derive(Clone, Copy)]
pub(crate) struct Misses {
    /// A branch with more is not proposed.
    pub(crate) tolerated: f64,
    /// A branch with no more is not widened.
    pub(crate) negligible: f64,
}

/// Instances of `shape` with a branch over its range in `space`, which the traces with `label` nearly keep.
pub(crate) fn propose<'a>(
    shape: &'a Shape,
    space: &Space<'_>,
    (sample, label): (&Sample, Label),
    misses: Misses,
) -> Vec<Candidate<'a>> {
    let (Some(hole), Some((reach, looks_back))) = (shape.branching_hole(), window(shape)) else {
        return Vec::new();
    };
    let frequencies: Vec<usize> = log::frequencies(sample, label);
    let mut events: Vec<usize> = space.range(shape);
    events.sort_by_key(|&event| Reverse(frequencies[event]));
    events.truncate(MOST_EVENTS);
    events.sort_unstable();

    // A template with one hole is activated once, before the first step.
    let is_unary: bool = shape.holes() == 1;
    let empty = Windows { count: 0, hit_by: vec![Row::new(); events.len()] };
    let mut windows: Vec<Windows> = vec![empty; if is_unary { 1 } else { events.len() }];
    let members = sample.iter().filter(|&(other, _)| log::class(other) == label);
    for (_, trace) in space.limit.cut(Phase::Proposing, members) {
        let place = |(step, event): (usize, usize)| {
            Some((events.binary_search(&event).ok()?, if looks_back { trace.len() - step } else { step + 1 }))
        };
        let mut places: Vec<(usize, usize)> = log::occurrences(trace).filter_map(place).collect();
        // On a lasso, an answer may come in the next round of the loop.
        if let Some(start) = trace.loop_start().filter(|_| !looks_back) {
            let looping = places.iter().filter(|place| place.1 > start);
            places.extend(looping.map(|&(event, at)| (event, at + trace.len() - start)).collect::<Vec<_>>());
        }
        places.sort_unstable();
        let runs: Vec<&[(usize, usize)]> = places.chunk_by(|a, b| a.0 == b.0).collect();
        let start: [&[(usize, usize)]; 1] = [&[(0, 0)]];
        for &run in space.limit.cut(Phase::Proposing, if is_unary { &start[..] } else { &runs[..] }) {
            let written: usize = run.partition_point(|place| place.1 <= trace.len());
            for (index, &(activation, at)) in run[..written].iter().enumerate() {
                let (after, up_to) = match reach {
                    Reach::Adjacent => (at, at + 1),
                    Reach::Alternate => (at, run.get(index + 1).map_or(usize::MAX, |next| next.1)),
                    // The last activation has the smallest window, and so speaks for the others.
                    _ if index + 1 < written => continue,
                    Reach::Onwards => (at, usize::MAX),
                    Reach::Anywhere => (0, usize::MAX),
                };
                let inside = runs.iter().filter(|other| {
                    let next = other.get(other.partition_point(|place| place.1 <= after));
                    next.is_some_and(|next| next.1 <= up_to && (is_unary || next.0 != activation))
                });
                windows[activation].push(inside.map(|other| other[0].0));
            }
        }
    }

    let widest: usize = if reach == Reach::Adjacent { WIDEST_ADJACENT } else { WIDEST };
    let mut proposals: Vec<Candidate<'a>> = Vec::new();
    for (activation, windows) in space.limit.cut(Phase::Proposing, &windows).enumerate() {
        for set in windows.hitting_sets(widest, misses) {
            let mut fillers: Vec<Filler> =
                vec![Filler::Branch(set.iter().map(|&event| events[event]).collect())];
            if !is_unary {
                fillers.insert(1 - hole, Filler::Proposition(events[activation]));
            }
            proposals.push(Candidate { shape, fillers });
        }
    }
    proposals
}

/// The windows of one activating event.
#[derive(Clone)]
struct Windows {
    count: usize,
    /// For each event, the windows that it is in.
    hit_by: Vec<Row>,
}

/// A set of the beam with one more event. The derived order puts the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Widening {
    rank: (usize, usize),
    set: usize,
    event: usize,
}

impl Windows {
    fn push(&mut self, events: impl Iterator<Item = usize>) {
        if self.count == MOST_ACTIVATIONS {
            return;
        }
        if self.count.is_multiple_of(64) {
            self.hit_by.iter_mut().for_each(|row| row.push(0));
        }
        events.for_each(|event| self.hit_by[event][self.count / 64] |= 1 << (self.count % 64));
        self.count += 1;
    }

    /// The windows that some of `events` is in, and those that several are in.
    fn hit(&self, events: &[usize]) -> [Row; 2] {
        let [mut once, mut twice] = [(); 2].map(|()| vec![0; self.count.div_ceil(64)]);
        for &event in events {
            for ((once, twice), word) in once.iter_mut().zip(&mut twice).zip(&self.hit_by[event]) {
                *twice |= *once & word;
                *once |= word;
            }
        }
        [once, twice]
    }

    /// A beam search by width. True alternatives exclude each other, so overlap counts against a set.
    fn hitting_sets(&self, widest: usize, misses: Misses) -> Vec<Vec<usize>> {
        let [tolerated, negligible] =
            [misses.tolerated, misses.negligible].map(|share| (share * self.count as f64) as usize);
        let need: usize = (self.count / 8).clamp(1, LEAST_NEED);
        let sizes: Vec<usize> = self.hit_by.iter().map(|row| common(row, row)).collect();
        let is_partial = |&event: &usize| sizes[event] >= need && self.count - sizes[event] > negligible;
        let partial: Vec<usize> = (0..sizes.len()).filter(is_partial).collect();
        let best = |beam: &[Vec<usize>], widenings: Vec<Reverse<Widening>>| {
            let (mut queue, mut sets) = (BinaryHeap::from(widenings), Vec::<Vec<usize>>::new());
            while let Some(Reverse(Widening { set, event, .. })) = queue.pop().filter(|_| sets.len() < BEAM) {
                let mut events: Vec<usize> = [&beam[set][..], &[event]].concat();
                events.sort_unstable();
                let [_, twice] = self.hit(&events);
                let is_needed = |&event: &usize| sizes[event] - common(&self.hit_by[event], &twice) >= need;
                if events.iter().all(is_needed) && !sets.contains(&events) {
                    sets.push(events);
                }
            }
            sets
        };
        let mut beam: Vec<Vec<usize>> = partial.iter().map(|&event| vec![event]).collect();
        let mut found: Vec<Vec<usize>> = Vec::new();
        for width in 2..=widest {
            let (mut complete, mut open) = (Vec::new(), Vec::new());
            for (set, events) in beam.iter().enumerate() {
                let [hit, _] = self.hit(events);
                let (covered, total) =
                    (common(&hit, &hit), events.iter().map(|&event| sizes[event]).sum::<usize>());
                for &event in partial.iter().filter(|&&event| width > 2 || event > events[0]) {
                    let gain: usize = sizes[event] - common(&hit, &self.hit_by[event]);
                    let (missed, overlap) =
                        (self.count - covered - gain, total + sizes[event] - covered - gain);
                    let ranked = |rank| Reverse(Widening { rank, set, event });
                    if gain >= need && missed <= tolerated {
                        complete.push(ranked((missed, overlap)));
                    }
                    if gain >= need && missed > negligible && width < widest {
                        open.push(ranked((missed + overlap, missed)));
                    }
                }
            }
            found.extend(best(&beam, complete));
            beam = best(&beam, open);
        }
        found
    }
}

#[test]
fn every_branching_template_has_a_window() {
    for shape in ltlf_core::NamedTemplate::all().iter().map(Shape::named) {
        assert_eq!(window(&shape).is_some(), shape.branching_hole().is_some(), "{}", shape.name);
    }
}
