//! Infinite traces of a formula: uniform where a class is common, and by a random walk where it is rare.

use fxhash::FxHashSet;
use ltlf_core::{Formula, Label, Sample, Trace};

use crate::GenerateError;
use crate::random::Random;
use crate::sampler::check_sample_size;

/// Uniform draws in a row after which a class counts as rare. More keeps rarer classes uniform.
const UNIFORM_TRIES: usize = 2000;

/// The longest lasso that a walk starts from, and how many are tried. A formula that few long lassos
/// satisfy still has a fair share of the short ones.
const LONGEST_START: usize = 8;
const START_TRIES: usize = 50_000;

/// The most edits between two traces of a walk. More makes long traces less alike, and is slower.
const MAX_EDITS: usize = 500;

/// Repeats in a row after which a class counts as exhausted.
const MAX_REPEATS: usize = 200;

pub(crate) struct Lassos {
    pub(crate) formula: Formula,
    pub(crate) propositions: Vec<String>,
    pub(crate) length: usize,
}

/// A lasso that can be edited: the values of each step in turn, and the start of its loop.
#[derive(Clone)]
struct Draft {
    values: Vec<bool>,
    loop_start: usize,
}

impl Lassos {
    /// Positive and then negative traces. No two are the same infinite word, and none is in `seen`.
    pub(crate) fn draw(
        &self,
        positives: usize,
        negatives: usize,
        mut seen: FxHashSet<Trace>,
        random: &mut Random,
    ) -> Result<Sample, GenerateError> {
        check_sample_size(positives.saturating_add(negatives), self.length, self.propositions.len())?;
        let mut sample = Sample::new(&self.propositions)?;
        for (label, requested) in [(Label::Positive, positives), (Label::Negative, negatives)] {
            let mut walker: Option<Draft> = None;
            for found in 0..requested {
                let drafts = (0..MAX_REPEATS).map_while(|_| self.next(label, &mut walker, random));
                let unseen: Option<Trace> =
                    drafts.map(|draft| self.trace(&draft)).find(|trace| seen.insert(trace.clone()));
                sample
                    .push(label, unseen.ok_or(GenerateError::TracesExhausted { label, requested, found })?)?;
            }
        }
        Ok(sample)
    }

    /// A lasso of the class. `walker` is set once uniform draws have failed.
    fn next(&self, label: Label, walker: &mut Option<Draft>, random: &mut Random) -> Option<Draft> {
        let fits = |draft: &Draft| self.label(draft) == label;
        if walker.is_none() {
            let uniform = (0..UNIFORM_TRIES).map(|_| self.uniform(self.length, random)).find(fits);
            if uniform.is_some() {
                return uniform;
            }
            let short = |attempt: usize| self.uniform(1 + attempt % LONGEST_START.min(self.length), random);
            *walker = Some(self.unrolled((0..START_TRIES).map(short).find(fits)?));
        }
        let draft: &mut Draft = walker.as_mut()?;
        for _ in 0..MAX_EDITS.min(2 * draft.values.len()) {
            let mut edited: Draft = draft.clone();
            // Two values at once, since a rule often ties one to another.
            for _ in 0..=random.below(2) {
                match edited.values.get_mut(random.below(draft.values.len() + self.propositions.len())) {
                    Some(value) => *value ^= true,
                    None => edited.loop_start = random.below(self.length),
                }
            }
            if fits(&edited) {
                *draft = edited;
            }
        }
        Some(draft.clone())
    }

    fn uniform(&self, length: usize, random: &mut Random) -> Draft {
        let values = (0..length * self.propositions.len()).map(|_| random.below(2) == 1).collect();
        Draft { values, loop_start: random.below(length) }
    }

    /// The same infinite word, written with the full number of steps.
    fn unrolled(&self, mut draft: Draft) -> Draft {
        let width: usize = self.propositions.len();
        while draft.values.len() < self.length * width {
            draft.values.extend_from_within(draft.loop_start * width..(draft.loop_start + 1) * width);
            draft.loop_start += 1;
        }
        draft
    }

    fn trace(&self, draft: &Draft) -> Trace {
        let width: usize = self.propositions.len();
        let holding = (0..draft.values.len()).filter(|&place| draft.values[place]);
        let occurrences = holding.map(|place| (place / width, place % width));
        Trace::from_occurrences(draft.values.len() / width, occurrences).with_loop(draft.loop_start)
    }

    fn label(&self, draft: &Draft) -> Label {
        let mut alone = Sample::new(&self.propositions).expect("the names made a sample before");
        alone.push(Label::Unlabelled, self.trace(draft)).expect("the trace has a step");
        Label::from(self.formula.sequence(&alone, 0).expect("the sample has the formula's propositions")[0])
    }
}
