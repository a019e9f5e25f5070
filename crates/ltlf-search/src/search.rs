//! The entry points: all the strategies together, or one at a time.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_core::unstable::{Symbol, Term, term};
use ltlf_core::{Allowance, Formula, InstructionSet, OperatorSet, Sample, Template, UnknownProposition};

use crate::schedule::{self, Recorder};
use crate::settings::{Added, Settings};
use crate::strategies::spell_constant;
use crate::{Effort, Error, Outcome, Progress, Stage, StopReason, Strategy};

/// The work of one strategy alone, unless it is set.
const WORK_ALONE: u64 = 200_000_000;

/// The settings of a search.
///
/// [`Search::learn`] runs all the strategies, beside exact search. Each of the other searches runs one
/// on the calling thread, and returns the smallest formula it met that fits. Every formula is checked by
/// the reference semantics. Equal settings and samples give equal results on every processor, unless a
/// timeout or a cancellation cuts the search short.
///
/// A formula that fails its check is a bug in this crate. [`Search::learn`] returns that as
/// [`Error::CheckFailed`], and the other searches panic with the same message.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Search(Settings);

impl Search {
    /// The default operators, seed 0, no errors, and no limit on time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds with these operators only.
    pub fn with_operators(self, operators: OperatorSet) -> Self {
        Self(Settings { operators, ..self.0 })
    }

    /// Sets the seed of all random choices.
    pub fn with_seed(self, seed: u64) -> Self {
        Self(Settings { seed, ..self.0 })
    }

    /// Sets the work of [`Search::learn`]; [`Effort::Normal`] by default.
    pub fn with_effort(self, effort: Effort) -> Self {
        Self(Settings { effort, ..self.0 })
    }

    /// Sets the work that any search does, in place of the effort; 200 million for one strategy by default.
    /// A unit takes about a nanosecond.
    pub fn with_work(self, work: u64) -> Self {
        Self(Settings { work: Some(work), ..self.0 })
    }

    /// Stops after this long, with the best answer so far.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self(Settings { timeout: Some(timeout), ..self.0 })
    }

    /// Stops soon after `flag` is set, from any thread, with the best answer so far.
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self(Settings { cancellation: Some(flag.into()), ..self.0 })
    }

    /// Lets a formula fit although it makes errors within `allowance`, which [`Allowance::Auto`] chooses.
    pub fn with_max_errors(self, allowance: Allowance) -> Self {
        Self(Settings { allowance: Some(allowance), ..self.0 })
    }

    /// Gives the two classes the same total weight. An allowance is then a share of that weight.
    pub fn with_balanced(self, balanced: bool) -> Self {
        Self(Settings { balanced, ..self.0 })
    }

    /// Keeps the formulas that the search stores within this many bytes; 2 GiB by default.
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self(Settings { memory_limit: bytes, ..self.0 })
    }

    /// Runs the table kernels on this instruction set, and not the processor's best.
    pub fn with_instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self(Settings { instruction_set, ..self.0 })
    }

    /// Stops at the first answer of at most this size.
    pub fn with_stop_at_size(self, size: usize) -> Self {
        Self(Settings { stop_at_size: size, ..self.0 })
    }

    /// Runs [`Search::learn`] on this many threads; 0, the default, means one for each core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self(Settings { threads, ..self.0 })
    }

    /// Makes [`Search::learn`] go on from an earlier answer, which need not fit any more.
    pub fn with_start(self, formula: Formula) -> Self {
        Self(Settings { start: Some(formula), ..self.0 })
    }

    /// Makes [`Search::learn`] look only among the completions of `sketch`. The operators that it has itself
    /// need not be among those allowed. Sizes and bounds then speak of its completions.
    pub fn with_sketch(self, sketch: Template) -> Self {
        Self(Settings { sketch: Some(sketch), ..self.0 })
    }

    /// Looks for up to this many different formulas that fit, for [`Outcome::top`]; 1 by default.
    pub fn with_top(self, count: usize) -> Self {
        Self(Settings { top: count.max(1), ..self.0 })
    }

    /// Also looks for a rival to the answer and a trace that tells the two apart, for [`Outcome::question`].
    pub fn with_question(self, asks: bool) -> Self {
        Self(Settings { asks, ..self.0 })
    }

    /// Also looks for the formula with the fewest errors at each size, for [`Outcome::tradeoff`].
    pub fn with_tradeoff(self, tradeoff: bool) -> Self {
        Self(Settings { tradeoff, ..self.0 })
    }

    /// Makes [`Search::learn`] run `strategy` beside its own. All searches with these settings share it.
    pub fn with_strategy(mut self, strategy: impl Strategy + 'static) -> Self {
        let shared: Arc<dyn Strategy> = Arc::new(strategy);
        self.0.added.push(Added(Arc::new(move || Arc::clone(&shared))));
        self
    }

    /// As [`Search::with_strategy`], but each search calls `make` for a strategy of its own. Use this for
    /// one that remembers what it has found or tried.
    pub fn with_fresh_strategy<S: Strategy + 'static>(
        mut self,
        make: impl Fn() -> S + Send + Sync + 'static,
    ) -> Self {
        self.0.added.push(Added(Arc::new(move || Arc::new(make()))));
        self
    }

    /// Leaves a stage out of [`Search::learn`].
    pub fn without_stage(mut self, stage: Stage) -> Self {
        self.0.skipped.push(stage);
        self
    }

    /// Runs exact search and all the strategies, until the answer is proved minimal or the work is spent.
    ///
    /// # Errors
    ///
    /// If no trace has a label, a trace is in both classes and no errors are allowed, or the formula to
    /// start from or the sketch does not suit the sample or the operators.
    pub fn learn(&self, sample: &Sample) -> Result<Outcome, Error> {
        self.learn_with(sample, |_| ControlFlow::Continue(()))
    }

    /// As [`Search::learn`], and calls `observer` on this thread with each better answer and each higher
    /// lower bound. The observer stops the search by breaking.
    ///
    /// # Errors
    ///
    /// As [`Search::learn`].
    pub fn learn_with(
        &self,
        sample: &Sample,
        mut observer: impl FnMut(&Progress<'_>) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        schedule::run(&self.0, sample, self.start(sample)?.as_deref(), &mut observer)
    }

    fn start(&self, sample: &Sample) -> Result<Option<Term>, Error> {
        let Some(start) = &self.0.start else { return Ok(None) };
        // A sample with one class is answered by a constant, which must serve as a start later.
        let sketched = self.0.sketch.as_ref().map_or(&[][..], term::of_template);
        let is_allowed =
            |operator| self.0.operators_on(sample).contains(operator) || sketched.contains(&operator.into());
        match start.operators().iter().find(|&operator| !is_allowed(operator)) {
            Some(operator) if operator.arity() == 0 && start.size() == 1 => Ok(None),
            Some(operator) => Err(Error::StartOperator(operator)),
            None => term::bind(start, sample).map(Some).map_err(Error::StartProposition),
        }
    }

    /// Simulated annealing on whole formulas.
    pub fn anneal(&self, sample: &Sample) -> Option<Formula> {
        self.alone(Stage::Anneal, sample, None)
    }

    /// Annealing from `start`. If `start` fits, so does the result, and it is no larger. It may keep
    /// operators of `start` that are not among this search's.
    ///
    /// # Errors
    ///
    /// If `start` names a proposition that the sample lacks.
    pub fn shrink(&self, sample: &Sample, start: &Formula) -> Result<Option<Formula>, UnknownProposition> {
        Ok(self.alone(Stage::Shrink, sample, Some(&term::bind(start, sample)?)))
    }

    /// Beam search for patterns such as `F(a & X[!] F(b & X[!] c))`, and for their negations.
    pub fn chains(&self, sample: &Sample) -> Option<Formula> {
        self.alone(Stage::Chains, sample, None)
    }

    /// Looks for equivalences that hold all along one class, if that has at most a few hundred
    /// steps in all. It needs `<->`, `G`, `U` and `!`.
    pub fn invariants(&self, sample: &Sample) -> Option<Formula> {
        self.alone(Stage::Invariants, sample, None)
    }

    /// Learns rule by rule, on a sample of at least 32 distinct traces: a conjunction or disjunction of
    /// many small formulas.
    pub fn rules(&self, sample: &Sample) -> Option<Formula> {
        self.alone(Stage::Rules, sample, None)
    }

    /// A decision tree over single steps, whatever the work. It exists when no trace is in both
    /// classes and the operators have `!`, a next, and one of `&`, `|` and `->`.
    pub fn separator(&self, sample: &Sample) -> Option<Formula> {
        self.clone().with_work(0).alone(Stage::Separator, sample, None)
    }

    fn alone(&self, stage: Stage, sample: &Sample, start: Option<&[Symbol]>) -> Option<Formula> {
        let settings = Settings {
            work: self.0.work.or(Some(WORK_ALONE)),
            threads: 1,
            sketch: None,
            top: 1,
            asks: false,
            tradeoff: false,
            skipped: Stage::SEARCHES.iter().copied().filter(|&other| other != stage).collect(),
            added: Vec::new(),
            ..self.0.clone()
        };
        let formula: Formula =
            answer_alone(schedule::run(&settings, sample, start, &mut |_| ControlFlow::Continue(())))?;
        // The constant that answers a sample of one class may need spelling with the operators.
        match formula.operators().iter().find(|&operator| operator.arity() == 0 && formula.size() == 1) {
            Some(constant) => Some(term::to_formula(
                &spell_constant(constant, settings.operators, sample)?,
                sample.propositions(),
            )),
            None => Some(formula),
        }
    }
}

/// The formula of a search whose signature has no room for an error.
fn answer_alone(result: Result<Outcome, Error>) -> Option<Formula> {
    match result {
        Ok(outcome) => outcome.formula().cloned(),
        // Any formula fits no labels, and none fits a trace that is in both classes.
        Err(Error::NoLabels) => Some(Formula::constant(false)),
        Err(Error::Conflict { .. }) => None,
        Err(error) => panic!("{error}"),
    }
}

/// Runs `algorithm` in place of the schedule, with the limits, the allowance and the observer of `search`.
///
/// # Errors
///
/// As [`Search::learn`], and if `search` has a setting that only the schedule has.
pub fn learn_by(
    search: &Search,
    sample: &Sample,
    mut observer: impl FnMut(&Progress<'_>) -> ControlFlow<()>,
    algorithm: impl FnOnce(&mut Recorder) -> StopReason,
) -> Result<Outcome, Error> {
    let settings = &search.0;
    let only_for_the_schedule = [
        (settings.start.is_some(), "start from a formula"),
        (settings.sketch.is_some(), "complete a sketch"),
        (settings.tradeoff, "map the trade-off"),
        (!settings.skipped.is_empty(), "leave a stage out"),
        (settings.chooses_allowance(), "choose the allowance"),
        (!settings.added.is_empty(), "take a strategy"),
    ];
    match only_for_the_schedule.into_iter().find(|&(is_asked, _)| is_asked) {
        Some((_, what)) => Err(Error::Unsupported(what)),
        None => schedule::run_by(settings, sample, &mut observer, algorithm),
    }
}

#[test]
#[should_panic(expected = "the reference semantics disagrees with the search about true")]
fn a_search_alone_does_not_pass_a_failed_check_off_as_no_answer() {
    answer_alone(Err(Error::CheckFailed(Formula::constant(true))));
}
