//! A search from its flags and traces to its outcome, whoever shows that.

use std::time::{Duration, Instant};

use bolt::{
    Algorithm, Allowance, Confusion, Effort, Error, Formula, Label, Learner, Outcome, Sample, StopReason,
    Template,
};
use clap::Args;

use super::flags::SearchFlags;
use super::report::{Candidate, Conflict, Report, Style};
use super::summary;
use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::formula_argument::Written;
use crate::holdout::{MOST_FOLDS, Plan, Trial, Validation};
use crate::notation::Notation;
use crate::note::Note;
use crate::source::{Source, Traces};
use crate::text::{counted, suggestions};
use crate::tolerance::Tolerance;
use crate::trust;
use crate::values::between;

// What `learn` is asked to find.
#[derive(Args)]
pub(crate) struct TaskFlags {
    #[command(flatten)]
    pub(crate) search: SearchFlags,
    /// Go on from an earlier answer, which need not fit any more; @FILE reads it from a file
    #[arg(long, value_name = "FORMULA", help_heading = "Search")]
    start_from: Option<String>,
    /// Look only for formulas of this shape, such as 'G(? -> F ?)': ? is any formula, ?1 the same one
    /// wherever it occurs, ?u1 a unary operator and ?b1 a binary one
    #[arg(long, value_name = "SKETCH", help_heading = "Search")]
    sketch: Option<Template>,
    /// Show the best rival to the answer, and the trace to label next: a shortest one on which they disagree
    #[arg(long, help_heading = "Search")]
    ask: bool,
    /// Show the formula with the fewest errors at each size
    #[arg(long, help_heading = "Noisy labels")]
    pub(super) tradeoff: bool,
    /// Also learn K times without a K-th of the traces, test on that part, and compare the answers
    #[arg(long, value_name = "K", value_parser = between(2, MOST_FOLDS), help_heading = "Noisy labels")]
    folds: Option<usize>,
}

/// A search that is ready to run.
pub(crate) struct Task<'a> {
    flags: &'a TaskFlags,
    caller: Caller,
    learner: Learner,
    trial: Trial<'a>,
    /// About the traces, and the formula to start from.
    pub(crate) warnings: Vec<Note>,
}

pub(crate) enum Ending {
    /// With the answers of the folds, if those were run.
    Searched(Box<Outcome>, Option<Validation>),
    /// With what `--max-errors auto` would give, at a quick look.
    Conflict(Conflict, Option<Box<Candidate>>),
}

impl<'a> Task<'a> {
    pub(crate) fn new<S: Source>(
        flags: &'a TaskFlags,
        source: &'a S,
        test: Option<&S>,
        caller: Caller,
    ) -> Result<Self> {
        let mut learner =
            flags.search.learner(caller)?.with_tradeoff(flags.tradeoff).with_question(flags.ask);
        let start = flags.start_from.as_deref().map(Written::of_argument).transpose()?;
        let given = [
            start.as_ref().map(|start| start.formula.propositions()),
            flags.sketch.as_ref().map(Template::propositions),
        ];
        let named: &[String] = &given.map(Option::unwrap_or_default).concat();
        let SearchFlags { holdout, seed, .. } = flags.search;
        let plan: Plan<S> =
            Plan { holdout, folds: flags.folds, test, seed, presumes_positive: false, caller };
        let trial: Trial<'a> = plan.read(source, named)?;
        let traces: &Traces = &trial.traces;
        if let (Some(share), None) = (holdout, &trial.held) {
            // The learner says why there is no split.
            learner = learner.with_holdout(share);
        }
        if let Some(operators) = flags.search.operators.or(traces.operators) {
            learner = learner.with_operators(operators);
        }
        let mut warnings: Vec<Note> = trial.leak(caller).into_iter().collect();
        if let Some(start) = start {
            start.require_known(&traces.sample, "")?;
            warnings.extend(start.warning(&traces.sample));
            learner = learner.with_start(start.formula);
        }
        if let Some(sketch) = &flags.sketch {
            let known = traces.sample.propositions();
            if let Some(name) = sketch.propositions().iter().find(|name| !known.contains(name)) {
                let hint = suggestions(name, known.iter());
                return Err(Failure::refused(format!(
                    "in the sketch: the input has no proposition {name:?}{hint}"
                )));
            }
            learner = learner.with_sketch(sketch.clone());
        }
        Ok(Self { flags, caller, learner, trial, warnings })
    }

    /// `search` runs a learner on a sample, and is told whether the user should see its progress. The timeout
    /// counts from `started`.
    pub(crate) fn run(
        &self,
        started: Instant,
        syntax: Notation,
        mut search: impl FnMut(Learner, &Sample, bool) -> std::result::Result<Outcome, Error>,
    ) -> Result<Ending> {
        let (learner, sample): (Learner, &Sample) =
            (self.timed_learner(started, 0), &self.trial.traces.sample);
        match search(learner.clone(), sample, true) {
            Ok(outcome) => {
                let validation: Option<Validation> = match answer(&outcome) {
                    Some(_) => self.validate(started, search)?,
                    None => None,
                };
                Ok(Ending::Searched(
                    self.trial.held.iter().fold(outcome, Outcome::tested_on).into(),
                    validation,
                ))
            }
            Err(Error::Conflict { positive, negative, unavoidable_errors, .. }) => {
                let lenient = learner
                    .with_algorithm(Algorithm::Auto)
                    .with_effort(Effort::Low)
                    .with_max_errors(Allowance::Auto);
                let lenient: Learner = lenient.with_top(1).with_tradeoff(false).with_question(false);
                let outcome: Option<Outcome> = match search(lenient, sample, false) {
                    Err(error @ Error::CheckFailed(_)) => return Err(self.failure(&error)),
                    // Whatever else is wrong with the settings, the conflict comes first.
                    other => other.ok(),
                };
                let likelier = outcome.as_ref().and_then(Outcome::best);
                let likelier = likelier.map(|best| Candidate::new(best, self.style(syntax, false)).into());
                Ok(Ending::Conflict(Conflict { positive, negative, unavoidable_errors }, likelier))
            }
            Err(error) => Err(self.failure(&error)),
        }
    }

    /// How to write the formulas of this task.
    pub(crate) fn style(&self, syntax: Notation, abbreviates: bool) -> Style {
        Style { syntax, is_infinite: self.trial.traces.sample.is_infinite(), abbreviates }
    }

    /// The learner for the search that follows `done` others.
    fn timed_learner(&self, started: Instant, done: usize) -> Learner {
        let time_left: Option<Duration> = self.trial.time_left(self.flags.search.timeout, started, done);
        time_left.into_iter().fold(self.learner.clone(), Learner::with_timeout)
    }

    fn validate(
        &self,
        started: Instant,
        mut search: impl FnMut(Learner, &Sample, bool) -> std::result::Result<Outcome, Error>,
    ) -> Result<Option<Validation>> {
        self.trial.validate(|learned, all, done| {
            let learner: Learner = self.timed_learner(started, done).with_top(1).with_question(false);
            let outcome: Outcome = match search(learner, learned, false) {
                // The thresholds of a fold may be too coarse to tell two traces apart.
                Err(Error::Conflict { .. }) => return Ok(None),
                other => other.map_err(|error| self.failure(&error))?,
            };
            let judged =
                |formula: &Formula| Ok((formula.clone(), formula.verdicts(all).map_err(Failure::refused)?));
            answer(&outcome).map(judged).transpose()
        })
    }

    fn failure(&self, error: &Error) -> Failure {
        let advice = match error {
            Error::NoLabels => {
                let [label, labels, event, positive, negative] =
                    ["label", "labels", "label_event", "positive", "negative"]
                        .map(|name| self.caller.option(name));
                format!("; labels come from {label}, {labels}, {event}, or {positive} and {negative}")
            }
            Error::Unsupported(_) => format!("; use {}", self.caller.setting("algorithm", "auto")),
            Error::StartOperator(_) => format!("; see {}", self.caller.option("operators")),
            Error::CheckFailed(_) => return Failure::Unmet(error.to_string()),
            _ => String::new(),
        };
        Failure::refused(format!("{error}{advice}"))
    }

    pub(crate) fn report(
        &self,
        outcome: &Outcome,
        validation: Option<&Validation>,
        style: Style,
        started: Instant,
    ) -> Report {
        // Who allows errors wants the closest formula. Who allows none must not get a wrong one.
        let shown = outcome.best().filter(|best| best.fits() || self.flags.search.max_errors.is_some());
        Report::new(outcome, shown, validation, style, started.elapsed())
    }

    /// What the user should know even if they asked for quiet.
    pub(crate) fn doubts(
        &self,
        outcome: &Outcome,
        validation: Option<&Validation>,
        report: &Report,
    ) -> Vec<Note> {
        let (found, asked) = (report.top.len(), self.flags.search.top);
        let too_few = || Note::new(format!("found only {found} of the {asked} formulas asked for"));
        let unseen: Option<Confusion> = validation
            .map(|validation| validation.result.confusion())
            .or_else(|| report.shown.as_ref().and(outcome.best())?.holdout());
        let notes: [Option<Note>; 5] = [
            (self.flags.ask && report.fits && report.question.is_none())
                .then(|| Note::new("found no rival to the answer, so there is no trace to ask about")),
            (1..asked).contains(&found).then(too_few),
            summary::doubt(outcome, report, self.flags.sketch.is_some(), self.caller),
            unseen.and_then(|unseen| {
                trust::baseline_warning("the formula", unseen, self.flags.search.balanced, self.caller)
            }),
            self.trial.unfinished(validation),
        ];
        notes.into_iter().flatten().collect()
    }

    /// Why no formula fits, and what to try.
    pub(crate) fn shortfall(&self, outcome: &Outcome) -> String {
        let (caller, reason, bound) = (self.caller, outcome.stop_reason(), outcome.lower_bound());
        let goal = match self.flags.search.max_errors {
            Some(most) => format!("meets {}", caller.setting("max_errors", most)),
            None => "fits".to_owned(),
        };
        let sought = if self.flags.sketch.is_some() { "completion of the sketch" } else { "formula" };
        if reason == StopReason::NoFormulaExists {
            if let Some(conflict) = self.conflict_past_the_allowance() {
                return format!("no {sought} exists that {goal}: {}", conflict.cause(caller));
            }
            return format!(
                "no {sought} exists that {goal} with these operators; allow more errors or operators"
            );
        }
        let advice = match reason {
            StopReason::EffortSpent => format!("; try a higher {}", caller.option("effort")),
            StopReason::Timeout => format!("; try a longer {}", caller.option("timeout")),
            StopReason::MemoryLimit => format!("; try more {}", caller.option("memory")),
            StopReason::Finished => format!("; try {}", caller.setting("algorithm", "auto")),
            _ => String::new(),
        };
        format!("no {sought} found yet that {goal}; none below size {bound}; {reason}{advice}")
    }

    /// The traces that are in both classes, if they alone make too many errors, so that no operator would help.
    fn conflict_past_the_allowance(&self) -> Option<Conflict> {
        let sample: &Sample = &self.trial.traces.sample;
        let conflicts: Vec<bolt::Conflict> = sample.conflicts();
        let tolerance: Tolerance = Tolerance::new(self.flags.search.max_errors?, self.flags.search.balanced);
        let [positives, negatives]: [usize; 2] =
            [Label::Positive, Label::Negative].map(|class| sample.count(class));
        let weights: [u64; 2] = tolerance.weights(positives as u64, negatives as u64);
        let mut holds: Vec<bool> = sample.labels().iter().map(|&label| label == Label::Positive).collect();
        for conflict in &conflicts {
            let (positive, negative): (&[usize], &[usize]) = (conflict.positive(), conflict.negative());
            let best: bool = positive.len() as u64 * weights[0] > negative.len() as u64 * weights[1];
            positive.iter().chain(negative).for_each(|&trace| holds[trace] = best);
        }
        let best: Confusion = sample.labels().iter().copied().zip(holds).collect();
        tolerance.shortfall(best, self.caller).ok()??;
        let [positive, negative]: [String; 2] = [conflicts.first()?.positive(), conflicts[0].negative()]
            .map(|copies| sample.trace_name(copies[0]).into_owned());
        Some(Conflict { positive, negative, unavoidable_errors: best.errors() })
    }
}

/// The closest formula of a search that was not cancelled.
fn answer(outcome: &Outcome) -> Option<&Formula> {
    Some(outcome.best().filter(|_| outcome.stop_reason() != StopReason::Cancelled)?.formula())
}

impl Conflict {
    pub(crate) fn reason(&self, caller: Caller) -> String {
        format!("no formula exists: {}", self.cause(caller))
    }

    fn cause(&self, caller: Caller) -> String {
        let Self { positive, negative, unavoidable_errors: count } = self;
        format!(
            "the positive trace {positive:?} and the negative trace {negative:?} are the same; \
             traces in both classes make {} unavoidable; use {} for the formula that should do best on new traces",
            counted(*count, "error"),
            caller.setting("max_errors", "auto")
        )
    }
}
