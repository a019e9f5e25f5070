//! The order in which stages run, and how their results become an outcome.

mod auto;
mod cover;
mod extras;
mod fallback;
mod guided;
mod ledger;
mod paper;
mod pricing;

use std::ops::ControlFlow;
use std::time::Instant;

use ltlf_core::halt::Halt;
use ltlf_core::term::Term;
use ltlf_core::{Label, Operator, Sample, Trace};
use ltlf_enum::levels::Shortfall;
use ltlf_search::front::Point;

use self::ledger::Ledger;
pub(crate) use self::pricing::Pricing;
use crate::{Algorithm, Answer, Error, Learner, Outcome, Progress, Stage, StopReason, holdout};

pub(crate) type Observer<'a> = &'a mut dyn FnMut(&Progress<'_>) -> ControlFlow<()>;

pub(crate) fn run(settings: &Learner, sample: &Sample, observer: Observer) -> Result<Outcome, Error> {
    let began = Instant::now();
    let halt = Halt::new(settings.cancellation.clone().map(|handle| handle.0), settings.timeout);
    let start = validate(settings, sample)?;
    let split = settings.holdout.map(|share| holdout::split(sample, share, settings.seed)).transpose()?;
    let (sample, held_out) = split.as_ref().map_or((sample, None), |(learned, held)| (learned, Some(held)));

    let (pricing, examples) = Pricing::new(settings, sample)?;
    let mut ledger = Ledger::new(settings, (sample, &examples), pricing, (began, halt), observer);
    let stop_reason = search(&mut ledger, start);

    let check = |point| pricing.check(point, sample, held_out);
    let top: Vec<Answer> = ledger.top().map(check).collect::<Result<_, _>>()?;
    let best = match top.first() {
        Some(best) => Some(best.clone()),
        None => closest(&ledger, sample).map(check).transpose()?,
    };
    let tradeoff =
        ledger.front().points().iter().filter(|_| settings.tradeoff).map(check).collect::<Result<_, _>>()?;
    Ok(Outcome {
        best,
        top: top.into_iter().filter(Answer::fits).collect(),
        tradeoff,
        lower_bound: ledger.lower_bound(),
        stop_reason: if pricing.is_attainable() { stop_reason } else { StopReason::NoFormulaExists },
        stages: ledger.into_statistics(),
        elapsed: began.elapsed(),
    })
}

/// The formula with the fewest errors; after an interruption, among those that are quick to check.
fn closest<'l>(ledger: &'l Ledger, sample: &Sample) -> Option<&'l Point> {
    /// The nodes times steps that the reference semantics gets through in some 50 ms.
    const QUICK: usize = 50_000_000;
    let steps: usize = sample.traces().iter().map(Trace::len).sum();
    let largest = if ledger.interruption().is_some() { QUICK / steps } else { usize::MAX };
    let points = ledger.front().points();
    points.iter().rfind(|point| point.term.len() <= largest).or(points.first())
}

/// Refuses settings that do not suit each other or the sample, and returns the term to start from.
fn validate(settings: &Learner, sample: &Sample) -> Result<Option<Term>, Error> {
    if sample.count(Label::Unlabelled) == sample.len() {
        return Err(Error::NoLabels);
    }
    let only_for_auto = [
        (settings.start.is_some(), "start from a formula"),
        (settings.tradeoff, "map the trade-off"),
        (!settings.skipped.is_empty(), "leave a stage out"),
    ];
    if let Some(&(_, what)) =
        only_for_auto.iter().find(|(asked, _)| *asked && settings.algorithm != Algorithm::Auto)
    {
        return Err(Error::Unsupported(what));
    }
    let Some(start) = &settings.start else { return Ok(None) };
    // A sample with one class is answered by a constant, which must serve as a start later.
    match start.operators().iter().find(|&operator| !settings.operators.contains(operator)) {
        Some(operator) if operator.arity() == 0 && start.size() == 1 => Ok(None),
        Some(operator) => Err(Error::StartOperator(operator)),
        None => start.bind(sample).map(Some).map_err(Error::StartProposition),
    }
}

fn search(ledger: &mut Ledger, start: Option<Term>) -> StopReason {
    for (constant, wrong_class) in
        [Operator::True, Operator::False].into_iter().zip(ledger.examples.class_costs())
    {
        if wrong_class == 0 {
            ledger.admit(Stage::Start, &[constant.into()], 0);
            return StopReason::Minimal;
        }
    }
    let settings = ledger.settings;
    let reason = match settings.algorithm {
        Algorithm::Auto => return auto::run(ledger, start),
        Algorithm::Paper(paper) => paper::run(ledger, paper),
        Algorithm::Exact => {
            let mut exact = ledger.resume_exact(settings.operators, ledger.allowance());
            loop {
                let shortfall = ledger.advance(&mut exact, u64::MAX);
                match ledger.ending() {
                    Some(reason) => break reason,
                    None if shortfall == Some(Shortfall::Memory) => break StopReason::MemoryLimit,
                    None => {}
                }
            }
        }
    };
    if settings.algorithm == Algorithm::Exact {
        extras::polish(ledger);
    }
    extras::collect_top(ledger);
    reason
}
