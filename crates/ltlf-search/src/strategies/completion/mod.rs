//! Completing a sketch by construction: choose what each hole must say of each suffix, and learn that.
//!
//! It is to a sketch what the separator is to a sample. It answers where annealing does not get to no
//! errors, it lets every other strategy find a large filling, and it proves that no completion exists.

mod suffixes;
mod valuation;

use ltlf_core::unstable::{Completion, Examples, Sketch, Symbol, Term};
use ltlf_core::{Operator, Trace};

use self::suffixes::{Suffixes, suffix};
use self::valuation::{GaveUp, Truth, Valuation};
use crate::{Job, Round, Stage, Strategy};

/// The work of a job, in usual ones. A valuation that is cut short is lost.
const LENGTH: u64 = 24;
/// An answer up to this size is left to annealing.
const SMALL_ANSWER: usize = 30;
/// The most steps in the suffixes that a filling is learned from.
const MOST_STEPS: usize = 20_000_000;

#[derive(Debug)]
pub(super) struct Complete;

impl Strategy for Complete {
    fn stage(&self) -> Stage {
        Stage::Separator
    }

    fn applies(&self, round: &Round<'_>) -> bool {
        round.best_size() > SMALL_ANSWER
    }

    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        vec![round.usual_work * LENGTH]
    }

    fn run(&self, job: &mut Job<'_>) {
        let (round, examples) = (job.round, job.round.examples);
        let Some(sketch) = round.problem.sketch.filter(|_| Suffixes::work(examples) <= job.limits.work / 2)
        else {
            return;
        };
        job.spend(Suffixes::work(examples));
        let suffixes = Suffixes::of(examples);
        // The nearer to the best completion the values stay, the less is left to learn.
        let leader = round.population.leader().and_then(|leader| sketch.split(&leader.term));
        let hint = leader.map(|(completion, _)| completion);
        let formulas = hint.as_ref().map_or_else(
            || vec![vec![Operator::True.into()]; sketch.occurrences.len()],
            |hint| hint.formulas.clone(),
        );
        let hints: Vec<bool> =
            formulas.iter().flat_map(|formula| values_of(formula, examples, &suffixes)).collect();

        let others = (0..sketch.operator_fillings()).map(|number| sketch.operators(number));
        for operators in hint.map(|hint| hint.operators).into_iter().chain(others) {
            match solve(job, sketch, &operators, (&suffixes, &hints)) {
                Err(GaveUp) => return,
                Ok(None) => {}
                Ok(Some(values)) => {
                    let by_hole = values
                        .chunks(suffixes.origins.len().max(1))
                        .chain(std::iter::repeat(&[][..]))
                        .zip(&formulas);
                    let work =
                        job.limits.work.saturating_sub(job.findings.work) / formulas.len().max(1) as u64;
                    let learned =
                        by_hole.map(|(values, start)| learn_filling(job, &suffixes, values, start, work));
                    if let Some(formulas) = learned.collect() {
                        job.judge(&sketch.fill(&Completion { formulas, operators }));
                    }
                    return;
                }
            }
        }
        job.is_impossible |= round.problem.allowance == 0 && !round.chooses_allowance;
    }
}

/// The value of `formula` on each suffix.
fn values_of(formula: &[Symbol], examples: &Examples, suffixes: &Suffixes) -> Vec<bool> {
    let table = examples.table(formula);
    suffixes.origins.iter().map(|&(example, step)| examples.layout.get(&table, example, step)).collect()
}

/// Values for the holes that get every example right with these `operators`, unless there are none.
fn solve(
    job: &mut Job,
    sketch: &Sketch,
    operators: &[Operator],
    (suffixes, hints): (&Suffixes, &[bool]),
) -> Result<Option<Vec<Truth>>, GaveUp> {
    /// Work between two looks at the clock.
    const WORK_PER_POLL: u64 = 1 << 18;
    let (examples, mut next_poll) = (job.round.examples, 0);
    job.spend(hints.len() as u64);
    let spend = &mut |work: u64| {
        job.spend(work);
        let is_due = job.findings.work >= next_poll;
        next_poll = if is_due { job.findings.work + WORK_PER_POLL } else { next_poll };
        is_due && job.should_stop()
    };
    let mut valuation = Valuation {
        sketch,
        operators,
        examples,
        suffixes,
        values: vec![Truth::Unknown; hints.len()],
        hints,
        nodes: Vec::new(),
        spend,
    };
    Ok(valuation.solve()?.then_some(valuation.values))
}

/// A formula with these `values` on the suffixes, found from `start`.
fn learn_filling(
    job: &mut Job,
    suffixes: &Suffixes,
    values: &[Truth],
    start: &[Symbol],
    work: u64,
) -> Option<Term> {
    let round = job.round;
    let (mut traces, mut steps): (Vec<(bool, Trace)>, usize) = (Vec::new(), 0);
    for (&value, &(example, step)) in
        values.iter().zip(&suffixes.origins).filter(|(value, _)| **value != Truth::Unknown)
    {
        let trace = suffix(round.examples.items[example].trace, step);
        steps += trace.len();
        if steps > MOST_STEPS || (job.limits.stop)() {
            return None;
        }
        traces.push((value == Truth::True, trace));
    }
    job.spend(30 * steps as u64);
    job.learn(traces.into_iter(), Some(start), work)
}
