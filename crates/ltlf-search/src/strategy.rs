//! The one trait behind which every strategy runs, and what a strategy sees.

use std::fmt;

use ltlf_core::unstable::{Examples, Symbol, Term, term};
use ltlf_core::{Formula, Operator, OperatorSet, Sample, Trace};

use crate::description::Description;
use crate::front::{Front, Point};
use crate::population::Population;
use crate::problem::{Findings, Limits, Problem};
use crate::strategies::spell_constant;
use crate::{Error, Stage};

/// A way of finding formulas, which the search runs beside its own.
///
/// The search goes in rounds. In each, every strategy that [applies](Strategy::applies) is asked to
/// [plan](Strategy::plan) some jobs, and all the jobs then [run](Strategy::run) in parallel. Every
/// planned job runs, unless the search ends first. What a job offers is judged by the search, and the
/// other strategies go on from it, so it need not fit.
///
/// The answer stays the same on any number of threads if a job depends only on what [`Job`] shows.
///
/// ```
/// use ltlf_search::ltlf_core::{Formula, Sample};
/// use ltlf_search::{Job, Round, Search, Stage, Strategy};
///
/// /// Tries `G(a -> F b)` for each two propositions.
/// #[derive(Debug)]
/// struct Responses;
///
/// impl Strategy for Responses {
///     fn applies(&self, round: &Round<'_>) -> bool {
///         round.number() == 0
///     }
///
///     fn run(&self, job: &mut Job<'_>) {
///         let names = job.round().sample().propositions();
///         for (a, b) in names.iter().flat_map(|a| names.iter().map(move |b| (a, b))) {
///             job.offer(&Formula::proposition(a).implies(Formula::proposition(b).eventually()).always());
///         }
///     }
/// }
///
/// let sample = Sample::from_events(
///     ["ask get end", "end", "get ask end get", "ask end ask get", "get"].map(str::split_whitespace),
///     ["ask end", "get ask end", "ask get ask", "ask get end ask end"].map(str::split_whitespace),
/// )?;
/// let alone = Stage::SEARCHES.iter().fold(Search::new(), |search, &stage| search.without_stage(stage));
/// let outcome = alone.with_strategy(Responses).learn(&sample)?;
/// assert_eq!(outcome.formula().unwrap().to_string(), "G(ask -> F get)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Strategy: fmt::Debug + Send + Sync {
    /// The stage that its work is counted under, and that turns it off.
    fn stage(&self) -> Stage {
        Stage::Custom
    }

    /// Whether it has anything to do, in this round or a later one. While no strategy applies, exact
    /// search gets all the work.
    fn applies(&self, _round: &Round<'_>) -> bool {
        true
    }

    /// The work that it wants for each of its jobs in this round; by default one job of the usual length.
    fn plan(&self, round: &Round<'_>) -> Vec<u64> {
        vec![round.usual_work()]
    }

    /// Does one of the jobs.
    fn run(&self, job: &mut Job<'_>);

    /// Has one last job, when the search ends without the size that it was after. This comes even after
    /// a timeout or a cancellation, so it is for what takes a few milliseconds.
    fn finish(&self, _job: &mut Job<'_>) {}
}

/// From a sample, a formula to start from, the work and a seed: a formula that fits, and the work done.
pub(crate) type Learn<'a> =
    dyn Fn(&Sample, Option<&[Symbol]>, u64, u64) -> Result<(Option<Term>, u64), Error> + Sync + 'a;

/// The state of a search at the start of a round.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub(crate) sample: &'a Sample,
    pub(crate) operators: OperatorSet,
    /// Runs a whole search on another sample.
    pub(crate) learn: &'a Learn<'a>,
    /// All the examples.
    pub(crate) examples: &'a Examples<'a>,
    /// The best formula at each size, with its cost on all the examples.
    pub(crate) front: &'a Front,
    /// The smallest of those that fits.
    pub(crate) best: Option<&'a Point>,
    /// The working set: some of the examples, if they are many.
    pub(crate) problem: &'a Problem<'a>,
    /// Formulas with their costs on the working set.
    pub(crate) population: &'a Population,
    pub(crate) description: &'a Description,
    /// Whether the allowance is the search's to choose.
    pub(crate) chooses_allowance: bool,
    pub(crate) number: usize,
    pub(crate) usual_work: u64,
    /// How many times over the strategies plan their independent random runs.
    pub(crate) width: usize,
    /// The size of an answer that ends the search.
    pub(crate) target: usize,
}

impl<'a> Round<'a> {
    /// The number of rounds before this one.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The work of a usual job, in units of about a nanosecond. It grows from round to round.
    pub fn usual_work(&self) -> u64 {
        self.usual_work
    }

    /// The traces that are learned from.
    pub fn sample(&self) -> &'a Sample {
        self.sample
    }

    /// The operators that a formula may use.
    pub fn operators(&self) -> OperatorSet {
        self.operators
    }

    /// The smallest formula so far that fits.
    pub fn best(&self) -> Option<Formula> {
        self.best
            .map(|best| term::to_answer(&best.term, self.sample.propositions(), self.sample.is_infinite()))
    }

    /// The size of that formula, or more than any size.
    pub(crate) fn best_size(&self) -> usize {
        self.best.map_or(usize::MAX, |best| best.term.len())
    }
}

impl fmt::Debug for Round<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Round")
            .field("number", &self.number)
            .field("usual_work", &self.usual_work)
            .finish_non_exhaustive()
    }
}

pub(crate) fn uses_only(term: &[Symbol], operators: OperatorSet) -> bool {
    term.iter().all(|symbol| !matches!(*symbol, Symbol::Operator(operator) if !operators.contains(operator)))
}

/// One run of a [`Strategy`].
#[derive(Debug)]
pub struct Job<'a> {
    pub(crate) round: Round<'a>,
    pub(crate) index: usize,
    pub(crate) seed: u64,
    pub(crate) limits: Limits<'a>,
    /// The work done, and formulas with their costs on the working set.
    pub(crate) findings: Findings,
    /// Formulas with their costs on all the examples.
    pub(crate) judged: Front,
    /// Whether it has proved that nothing fits.
    pub(crate) is_impossible: bool,
    /// The error of a search that it ran, which ends this one too.
    pub(crate) failure: Option<Error>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        round: Round<'a>,
        index: usize,
        seed: u64,
        work: u64,
        stop: &'a (dyn Fn() -> bool + Sync),
    ) -> Self {
        let limits = Limits { work, target: round.target, best_size: round.best_size(), stop };
        Self {
            round,
            index,
            seed,
            limits,
            findings: Findings::default(),
            judged: Front::default(),
            is_impossible: false,
            failure: None,
        }
    }

    /// The round that it is part of.
    pub fn round(&self) -> &Round<'a> {
        &self.round
    }

    /// Its place in the strategy's plan.
    pub fn index(&self) -> usize {
        self.index
    }

    /// A seed of its own, for random choices.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Counts `work` that the job did itself, in units of about a nanosecond.
    pub fn spend(&mut self, work: u64) {
        self.findings.work = self.findings.work.saturating_add(work);
    }

    /// Whether to return now: its work is spent, or the search is over. Ask every millisecond or so.
    pub fn should_stop(&self) -> bool {
        self.findings.work >= self.limits.work || (self.limits.stop)()
    }

    /// Hands `formula` to the search, and counts the work of judging it. Says whether it fits. One with
    /// an operator that is not allowed, a proposition that the sample lacks, or another shape than a
    /// sketch asks for, is ignored.
    pub fn offer(&mut self, formula: &Formula) -> bool {
        let Round { sample, operators, problem, .. } = self.round;
        let is_allowed = |term: &Term| match problem.sketch {
            Some(sketch) => sketch.split(term).is_some_and(|(completion, _)| {
                completion.formulas.iter().all(|filling| uses_only(filling, operators))
            }),
            None => uses_only(term, operators),
        };
        let term = term::bind(formula, sample).ok().filter(is_allowed);
        term.is_some_and(|term| self.judge(&term) <= self.round.problem.allowance)
    }

    /// A formula that holds on just those of `traces` that come with `true`, by a whole search of this much
    /// `work` that goes on from `start`. They are traces of the sample or parts of them, and none is in both classes.
    pub(crate) fn learn(
        &mut self,
        traces: impl Iterator<Item = (bool, Trace)>,
        start: Option<&[Symbol]>,
        work: u64,
    ) -> Option<Term> {
        let mut sample: Sample = self.round.sample.select([]);
        for (holds, trace) in traces {
            sample.push(holds.into(), trace).expect("the trace is of the sample's kind");
        }
        let learned: Result<(Option<Term>, u64), Error> = if sample.is_empty() {
            Ok((Some(vec![Operator::True.into()]), 0))
        } else {
            (self.round.learn)(&sample, start, work, self.seed)
        };
        let (term, spent) = learned.map_err(|error| self.failure = Some(error)).ok()?;
        self.spend(spent);
        match term?[..] {
            [Symbol::Operator(constant)] => spell_constant(constant, self.round.operators, self.round.sample),
            ref term => Some(term.to_vec()),
        }
    }

    /// Hands `term` to the search, and returns its cost on all the examples.
    pub(crate) fn judge(&mut self, term: &[Symbol]) -> i64 {
        let examples = self.round.examples;
        let cost = examples.cost_of(&examples.mistakes(term));
        self.spend(examples.work_of(term) + 5 * examples.items.len() as u64);
        self.judged.offer(term, cost);
        cost
    }
}
