//! Reading a command's traces, with those that test its answer: a share, a file of its own, or folds.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use bolt::{CrossValidation, Folds, Formula, Label, Sample, Share};

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::source::{Source, Traces};

/// Each fold is a whole search, and more of them hardly sharpen the estimate.
pub(crate) const MOST_FOLDS: u64 = 100;

/// How the user asked for the answer to be tested.
pub(crate) struct Plan<'a, S> {
    pub(crate) holdout: Option<Share>,
    pub(crate) folds: Option<usize>,
    pub(crate) test: Option<&'a S>,
    pub(crate) seed: u64,
    /// Whether unlabelled traces count as positive where none is negative.
    pub(crate) presumes_positive: bool,
    pub(crate) caller: Caller,
}

/// The traces to learn from, and those to test on.
pub(crate) struct Trial<'a> {
    pub(crate) traces: Traces<'a>,
    pub(crate) held: Option<Sample>,
    folds: Option<Folds>,
}

/// The answer of each fold, and how they did.
pub(crate) struct Validation {
    pub(crate) formulas: Vec<Formula>,
    pub(crate) result: CrossValidation,
}

impl<S: Source> Plan<'_, S> {
    /// Reads the traces, for formulas over `propositions`. Nothing is held out if the share leaves a side empty.
    ///
    /// The traces are split before thresholds are chosen, so that those held out have no say in them.
    pub(crate) fn read<'a>(&self, source: &'a S, propositions: &[String]) -> Result<Trial<'a>> {
        let [holdout, folds, test]: [String; 3] =
            ["holdout", "folds", "test"].map(|name| self.caller.option(name));
        if [self.holdout.is_some(), self.folds.is_some(), self.test.is_some()]
            .iter()
            .filter(|&&is| is)
            .count()
            > 1
        {
            return Err(Failure::refused(format!("give only one of {holdout}, {test} and {folds}")));
        }
        let mut sides: Option<(Vec<usize>, Vec<usize>)> = None;
        let mut dealt: Option<Folds> = None;
        let learned_from = |sample: &Sample| {
            sides = self.holdout.and_then(|share| share.split(&self.labelled(sample), self.seed));
            dealt = self.folds.and_then(|count| Folds::new(&self.labelled(sample), count, self.seed));
            sides.as_ref().map(|(learned, _)| learned.clone())
        };
        let mut traces: Traces<'a> = source.traces(propositions, learned_from).map_err(Failure::Refused)?;
        match (self.folds, &dealt) {
            (Some(count), None) => {
                return Err(Failure::refused(format!(
                    "{folds} needs a labelled trace for each of its {count} folds"
                )));
            }
            (None, _) => traces.bare = None,
            _ => {}
        }
        let mut held: Option<Sample> =
            self.test.map(|test| self.read_test(test, &traces.sample)).transpose()?;
        if let Some((learned, aside)) = sides {
            held = Some(traces.sample.select(aside));
            traces.sample = Cow::Owned(traces.sample.select(learned));
        }
        Ok(Trial { traces, held, folds: dealt })
    }

    fn presumes_positive(&self, sample: &Sample) -> bool {
        self.presumes_positive && sample.count(Label::Negative) == 0
    }

    /// `sample` with the labels by which it is split.
    fn labelled<'s>(&self, sample: &'s Sample) -> Cow<'s, Sample> {
        if !self.presumes_positive(sample) {
            return Cow::Borrowed(sample);
        }
        let mut positives: Sample = sample.select([]);
        let pushed =
            sample.traces().iter().try_for_each(|trace| positives.push(Label::Positive, trace.clone()));
        pushed.map_or(Cow::Borrowed(sample), |()| Cow::Owned(positives))
    }

    /// The traces of `test` that have a class, with the thresholds of `learned` and none of their own.
    fn read_test(&self, test: &S, learned: &Sample) -> Result<Sample> {
        let all: Cow<Sample> =
            test.traces(learned.propositions(), |_| Some(Vec::new())).map_err(Failure::Refused)?.sample;
        let takes_all: bool = self.presumes_positive(learned);
        let held: Sample =
            all.select((0..all.len()).filter(|&index| takes_all || all.labels()[index] != Label::Unlabelled));
        let fault: &str = if held.is_empty() {
            "have no labels"
        } else if held.is_infinite() != learned.is_infinite() {
            "and those learned from must be all finite or all infinite"
        } else if !learned.propositions().iter().any(|name| held.proposition_index(name).is_some()) {
            "have no proposition in common with those learned from"
        } else {
            return Ok(held);
        };
        Err(Failure::refused(format!("the traces of {} {fault}", self.caller.option("test"))))
    }
}

impl Trial<'_> {
    /// The time for the next search, after `done` others. The answer's own and the folds' share it equally.
    pub(crate) fn time_left(
        &self,
        timeout: Option<Duration>,
        started: Instant,
        done: usize,
    ) -> Option<Duration> {
        let searches: usize = 1 + self.folds.as_ref().map_or(0, Folds::count) - done;
        Some(timeout?.saturating_sub(started.elapsed()) / searches as u32)
    }

    /// Runs the folds, if there are any. `learn` is given the traces to learn from, all the traces, and the
    /// number of searches done. It returns its answer with the verdicts on all, or none to give the folds up.
    pub(crate) fn validate(
        &self,
        mut learn: impl FnMut(&Sample, &Sample, usize) -> Result<Option<(Formula, Vec<bool>)>>,
    ) -> Result<Option<Validation>> {
        let Some(folds) = &self.folds else { return Ok(None) };
        let mut formulas: Vec<Formula> = Vec::new();
        let result: std::result::Result<CrossValidation, Option<Failure>> = folds.validate(|learned| {
            let all: Cow<Sample> = match self.traces.bare.as_deref() {
                Some(bare) => {
                    Cow::Owned(bare.clone().with_attribute_propositions(learned.clone()).into_sample())
                }
                None => Cow::Borrowed(&self.traces.sample),
            };
            let (formula, verdicts): (Formula, Vec<bool>) =
                learn(&all.select(learned), &all, 1 + formulas.len())?.ok_or(None)?;
            formulas.push(formula);
            Ok(verdicts)
        });
        result.map_or_else(
            |failure| failure.map_or(Ok(None), Err),
            |result| Ok(Some(Validation { formulas, result })),
        )
    }

    /// That folds were asked for, and gave no `validation`.
    pub(crate) fn unfinished(&self, validation: Option<&Validation>) -> Option<Note> {
        (self.folds.is_some() && validation.is_none()).then(|| {
            Note::warning("the folds have no scores, since a search was cancelled or left no answer")
        })
    }

    /// That only the positive traces were cut.
    pub(crate) fn leak(&self, caller: Caller) -> Option<Note> {
        let prefix: String = caller.setting("prefix", self.traces.suggested_prefix?);
        let warning: Note = Note::warning(format!(
            "{} cuts only the positive traces, so an answer may detect the cut and predict nothing, however well \
             it scores",
            caller.option("label_event")
        ));
        Some(
            warning.with_detail(format!(
                "to predict the event, read all traces to one length, as with {prefix}"
            )),
        )
    }
}
