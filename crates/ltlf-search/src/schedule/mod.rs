//! From settings and a sample to an outcome.

mod answers;
mod balanced;
mod budget;
mod edits;
mod polish;
mod prover;
mod recorder;
mod rivals;
mod rounds;
mod shares;
mod state;
mod statistics;
#[cfg(test)]
mod tests;
mod tradeoff;
pub(crate) mod tuning;
mod turns;
mod working_set;

use std::ops::ControlFlow;

use ltlf_core::unstable::{ErrorCosts, Halt, Sketch, Symbol, Term, term};
use ltlf_core::{Conflict, Formula, Label, Operator, Sample, Trace};
use ltlf_enum::unstable::Workers;

use self::answers::Answers;
use self::budget::Budget;
pub use self::recorder::Recorder;
pub(crate) use self::state::Observer;
use self::state::{Bound, State};
use self::statistics::Statistics;
use self::tuning::{CATALOGUE_EXAMPLES, QUESTION_RIVALS};
use crate::description::Description;
use crate::front::Point;
use crate::outcome::mark_same_verdicts;
use crate::question::Meanings;
use crate::settings::Settings;
use crate::strategy::uses_only;
use crate::{Answer, Error, Outcome, Question, Stage, StopReason};

/// Runs the default schedule, from `start` if there is one.
pub(crate) fn run(
    settings: &Settings,
    sample: &Sample,
    start: Option<&[Symbol]>,
    observer: Observer,
) -> Result<Outcome, Error> {
    run_within(Budget::start(settings), settings, (sample, start), observer, |state| turns::run(state, start))
}

/// A formula that fits `sample`, and the work of finding it, by a search that is part of another.
fn learn_part(
    settings: &Settings,
    halt: &Halt,
    sample: &Sample,
    start: Option<&[Symbol]>,
) -> Result<(Option<Term>, u64), Error> {
    let start: Option<&[Symbol]> = start.filter(|start| uses_only(start, settings.operators));
    let outcome: Outcome = run_within(
        Budget::until(halt.clone()),
        settings,
        (sample, None),
        &mut |_| ControlFlow::Continue(()),
        |state| turns::run(state, start),
    )?;
    let bind =
        |formula: &Formula| term::bind(formula, sample).map_err(|_| Error::CheckFailed(formula.clone()));
    Ok((outcome.formula().map(bind).transpose()?, outcome.stages.iter().map(|stage| stage.work).sum()))
}

/// Runs `algorithm`, unless the sample needs none, and checks what it found.
pub(crate) fn run_by(
    settings: &Settings,
    sample: &Sample,
    observer: Observer,
    algorithm: impl FnOnce(&mut Recorder) -> StopReason,
) -> Result<Outcome, Error> {
    run_within(Budget::start(settings), settings, (sample, None), observer, |state| {
        Ok(algorithm(&mut Recorder(state)))
    })
}

fn run_within(
    mut budget: Budget,
    settings: &Settings,
    (sample, start): (&Sample, Option<&[Symbol]>),
    observer: Observer,
    algorithm: impl FnOnce(&mut State) -> Result<StopReason, Error>,
) -> Result<Outcome, Error> {
    let settings = &Settings { operators: settings.operators_on(sample), ..settings.clone() };
    let sketch = settings.sketch.as_ref().map(|template| Sketch::new(template, sample, settings.operators));
    let sketch = sketch.transpose().map_err(Error::SketchProposition)?;
    if sketch.as_ref().zip(start).is_some_and(|(sketch, start)| sketch.split(start).is_none()) {
        return Err(Error::StartShape);
    }
    if sample.count(Label::Unlabelled) == sample.len() {
        return Err(Error::NoLabels);
    }
    if settings.asks && sample.is_infinite() {
        return Err(Error::InfiniteQuestion);
    }
    let (costs, examples) =
        ErrorCosts::new(sample, settings.allowance, settings.balanced, settings.instruction_set);
    if costs.unavoidable > 0 && settings.allowance.is_none() {
        let conflicts = sample.conflicts();
        return Err(Error::Conflict {
            positive: sample.trace_name(conflicts[0].positive()[0]).into_owned(),
            negative: sample.trace_name(conflicts[0].negative()[0]).into_owned(),
            unavoidable_errors: conflicts.iter().map(Conflict::unavoidable_errors).sum(),
        });
    }
    let chooses_allowance = settings.chooses_allowance();
    budget.set_work(settings, &examples, costs.allowance() > 0 || chooses_allowance);
    let needs_catalogue: bool = chooses_allowance || examples.items.len() > CATALOGUE_EXAMPLES;
    let description = Description::new(&examples, costs, needs_catalogue.then_some(settings.operators));
    let wanted: usize = settings.top.max(if settings.asks { 1 + QUESTION_RIVALS } else { 1 });
    let meanings: Option<Meanings> = (wanted > 1).then(|| Meanings::of(sample)).flatten();
    let mut state = State {
        settings,
        sample,
        examples: &examples,
        costs,
        sketch: sketch.as_ref(),
        workers: Workers::new(settings.threads),
        answers: Answers::new(
            &examples,
            description,
            (!chooses_allowance).then_some(costs.allowance()),
            (wanted, meanings),
            sketch.is_none(),
        ),
        bound: Bound::new(costs.allowance()),
        budget,
        statistics: Statistics::default(),
        gains: 0,
        last_gain: 0,
        observer,
    };
    let reason = match sufficient_constant(&state).filter(|_| sketch.is_none()) {
        Some(constant) => {
            state.admit(Stage::Start, &[constant.into()], 0);
            StopReason::Minimal
        }
        None => algorithm(&mut state)?,
    };
    conclude(state, reason)
}

/// A constant that makes no avoidable error. Unless the sample has one class, it must be an allowed operator.
fn sufficient_constant(state: &State) -> Option<Operator> {
    let avoidable = state.examples.class_costs();
    let suffices = |&(wrong_class, constant): &(usize, Operator)| {
        state.costs.per_class[wrong_class] == 0
            || (avoidable[wrong_class] == 0 && state.settings.operators.contains(constant))
    };
    [Operator::True, Operator::False].into_iter().enumerate().find(suffices).map(|(_, constant)| constant)
}

fn conclude(state: State, reason: StopReason) -> Result<Outcome, Error> {
    let chosen = state.costs.unavoidable + state.answers.allowance();
    let costs = ErrorCosts {
        allowed: if state.settings.chooses_allowance() { chosen } else { state.costs.allowed },
        ..state.costs
    };
    let check = |point: &Point| Answer::checked(point, state.sample, costs, state.sketch.is_some());
    let points: Vec<&Point> = state.answers.top().collect();
    let mut top: Vec<Answer> = points.iter().copied().map(check).collect::<Result<_, _>>()?;
    let question: Option<Question> = rivals::question(&state, &points, &top);
    top.truncate(state.settings.top);
    if top.len() > 1 {
        mark_same_verdicts(&mut top, |place, _| state.examples.verdicts(&points[place].term));
    }
    let best = match top.first() {
        Some(best) => Some(best.clone()),
        None => closest(&state).map(check).transpose()?,
    };
    let tradeoff = state.answers.front().points().iter().filter(|_| state.settings.tradeoff);
    Ok(Outcome {
        best,
        likelier: state.answers.is_memorised().then(|| check(state.answers.likeliest().0)).transpose()?,
        top: top.into_iter().filter(Answer::fits).collect(),
        tradeoff: tradeoff.map(check).collect::<Result<_, _>>()?,
        question,
        lower_bound: state.lower_bound(),
        stop_reason: if state.costs.is_attainable() { reason } else { StopReason::NoFormulaExists },
        elapsed: state.budget.elapsed(),
        stages: state.statistics.into_stages(),
    })
}

/// The formula with the fewest errors; after an interruption, among those that are quick to check.
fn closest<'s>(state: &'s State) -> Option<&'s Point> {
    /// The nodes times steps that the reference semantics gets through in some 50 ms.
    const QUICK: usize = 50_000_000;
    let steps: usize = state.sample.traces().iter().map(Trace::len).sum();
    let largest = if state.budget.interruption().is_some() { QUICK / steps } else { usize::MAX };
    let points = state.answers.front().points();
    points.iter().rfind(|point| point.term.len() <= largest).or(points.first())
}
