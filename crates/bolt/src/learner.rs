//! The settings of a search, and its entry points.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ltlf_enum::{End, Enumerator};
use ltlf_search::Search;
use ltlf_search::unstable::{Recorder, learn_by};

use crate::paper::{self, Paper};
use crate::{
    Algorithm, Allowance, Cancellation, Effort, Error, Formula, InstructionSet, OperatorSet, Outcome,
    Progress, Sample, Share, Stage, StopReason, Strategy, Template,
};

/// Learns formulas from samples.
///
/// The same sample, settings and seed give the same formula on any number of threads and any
/// processor, unless a timeout or a cancellation cuts the search short.
///
/// ```
/// use std::time::Duration;
///
/// use bolt::{Effort, Learner, OperatorSet, Sample};
///
/// let sample = Sample::from_events([["a", "a", "b"], ["b", "c", "c"]], [["a", "c", "b"], ["c", "b", "b"]])?;
/// let learner = Learner::new().with_operators(OperatorSet::SIMPLE).with_effort(Effort::High).with_timeout(Duration::from_secs(60));
/// assert_eq!(learner.learn(&sample)?.formula().unwrap().to_string(), "a U b");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Learner {
    algorithm: Algorithm,
    search: Search,
    enumerator: Enumerator,
    holdout: Option<Share>,
    // The paper's cover needs these too.
    timeout: Option<Duration>,
    cancellation: Option<Cancellation>,
    memory_limit: usize,
    seed: u64,
}

impl Default for Learner {
    fn default() -> Self {
        let learner = Self {
            algorithm: Algorithm::Auto,
            search: Search::new(),
            enumerator: Enumerator::new(),
            holdout: None,
            timeout: None,
            cancellation: None,
            memory_limit: 0,
            seed: 0,
        };
        learner.with_memory_limit(2 << 30)
    }
}

impl Learner {
    /// A learner with the default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the algorithm; [`Algorithm::Auto`] by default.
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Builds formulas from these operators only; [`OperatorSet::DEFAULT`] by default. A sample with
    /// only one class gets `true` or `false` whatever the set.
    pub fn with_operators(self, operators: OperatorSet) -> Self {
        Self {
            search: self.search.with_operators(operators),
            enumerator: self.enumerator.with_operators(operators),
            ..self
        }
    }

    /// Sets how much work to do; [`Effort::Normal`] by default.
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { search: self.search.with_effort(effort), ..self }
    }

    /// Returns the best answer so far after this long, if the search has not ended by then. The
    /// check of that answer comes on top: about a nanosecond for each node and each step of the sample.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self {
            search: self.search.with_timeout(timeout),
            enumerator: self.enumerator.with_timeout(timeout),
            timeout: Some(timeout),
            ..self
        }
    }

    /// Keeps the formulas that the search stores within this many bytes; 2 GiB by default. The
    /// sample and a few megabytes for each thread come on top. At the limit, enumeration ends and
    /// the other stages go on.
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self {
            search: self.search.with_memory_limit(bytes),
            enumerator: self.enumerator.with_memory_limit(bytes),
            memory_limit: bytes,
            ..self
        }
    }

    /// Uses this many threads; 0, the default, means one for each core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self {
            search: self.search.with_threads(threads),
            enumerator: self.enumerator.with_threads(threads),
            ..self
        }
    }

    /// Sets the seed of all random choices, the holdout's among them; 0 by default.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { search: self.search.with_seed(seed), seed, ..self }
    }

    /// Stops at the first answer of at most this size.
    pub fn with_stop_at_size(self, size: usize) -> Self {
        Self { search: self.search.with_stop_at_size(size), ..self }
    }

    /// Goes on from an earlier answer, which need not fit any more. If it fits, the new answer is
    /// no larger.
    pub fn with_start(self, formula: Formula) -> Self {
        Self { search: self.search.with_start(formula), ..self }
    }

    /// Looks only among the completions of `sketch`: the formulas that come of filling its holes, with its
    /// operands in their order. Its own operators need not be among those allowed. Sizes, the lower bound
    /// and minimality then speak of its completions.
    ///
    /// ```
    /// use bolt::{Learner, Sample};
    ///
    /// let sample = Sample::from_events(
    ///     ["ask get end", "end", "get ask end get"].map(str::split_whitespace),
    ///     ["ask end", "get ask end", "ask get ask"].map(str::split_whitespace),
    /// )?;
    /// let outcome = Learner::new().with_sketch("G(? -> F ?)".parse()?).learn(&sample)?;
    /// assert_eq!(outcome.formula().unwrap().to_string(), "G(ask -> F get)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_sketch(self, sketch: Template) -> Self {
        Self { search: self.search.with_sketch(sketch), ..self }
    }

    /// Looks for up to this many different formulas that fit, for [`Outcome::top`]; 1 by default.
    pub fn with_top(self, count: usize) -> Self {
        Self { search: self.search.with_top(count), ..self }
    }

    /// Also looks for the trace to label next: a shortest one on which the answer and its best rival disagree.
    /// See [`Outcome::question`]. The traces must be finite.
    ///
    /// ```
    /// use bolt::{Learner, Sample};
    ///
    /// // Nothing in this sample says whether `a` or `b` is what matters.
    /// let sample = Sample::from_sets([[vec!["a", "b"]]], [[Vec::<&str>::new()]])?;
    /// let outcome = Learner::new().with_question(true).learn(&sample)?;
    /// assert_eq!(outcome.formula().unwrap().to_string(), "a");
    /// assert_eq!(outcome.question().unwrap().to_string(), "on {a} the answer holds, and b fails");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_question(self, asks: bool) -> Self {
        Self { search: self.search.with_question(asks), ..self }
    }

    /// Looks for the smallest formula whose errors are within `allowance`. If the traces that are in
    /// both classes exceed it, [`Outcome::best`] is a formula with no other error.
    ///
    /// With [`Allowance::Auto`] it looks for the formula expected to do best on unseen traces, and the lower
    /// bound speaks of the formulas with no more errors than that one.
    pub fn with_max_errors(self, allowance: Allowance) -> Self {
        Self { search: self.search.with_max_errors(allowance), ..self }
    }

    /// Gives the two classes the same total weight, so that an error on the rarer one counts for
    /// more. An allowance is then a share of that weight: `n` traces are `n` of average weight.
    pub fn with_balanced(self, balanced: bool) -> Self {
        Self {
            search: self.search.with_balanced(balanced),
            enumerator: self.enumerator.with_balanced(balanced),
            ..self
        }
    }

    /// Also looks for the formula with the fewest errors at each size, for [`Outcome::tradeoff`].
    pub fn with_tradeoff(self, tradeoff: bool) -> Self {
        Self { search: self.search.with_tradeoff(tradeoff), ..self }
    }

    /// Sets this share of each class aside, learns on the rest, and tests each answer on it: see
    /// [`Answer::holdout`](crate::Answer::holdout). Copies of a trace may fall on both sides.
    pub fn with_holdout(self, share: Share) -> Self {
        Self { holdout: Some(share), ..self }
    }

    /// Leaves a stage out of [`Algorithm::Auto`], to measure what it adds.
    pub fn without_stage(self, stage: Stage) -> Self {
        Self { search: self.search.without_stage(stage), ..self }
    }

    /// Adds a strategy of your own to [`Algorithm::Auto`]. All searches with these settings share it. The
    /// `strategy` example has one.
    pub fn with_strategy(self, strategy: impl Strategy + 'static) -> Self {
        Self { search: self.search.with_strategy(strategy), ..self }
    }

    /// As [`Learner::with_strategy`], but each search calls `make` for a strategy of its own. Use this for
    /// one that remembers what it has found or tried.
    pub fn with_fresh_strategy<S: Strategy + 'static>(
        self,
        make: impl Fn() -> S + Send + Sync + 'static,
    ) -> Self {
        Self { search: self.search.with_fresh_strategy(make), ..self }
    }

    /// Runs the table kernels on this instruction set, and not the processor's best.
    pub fn with_instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self {
            search: self.search.with_instruction_set(instruction_set),
            enumerator: self.enumerator.with_instruction_set(instruction_set),
            ..self
        }
    }

    /// Lets `cancellation` stop the search.
    pub fn with_cancellation(self, cancellation: Cancellation) -> Self {
        let flag: Arc<AtomicBool> = cancellation.clone().into();
        Self {
            search: self.search.with_cancel_flag(Arc::clone(&flag)),
            enumerator: self.enumerator.with_cancel_flag(Arc::clone(&flag)),
            cancellation: Some(cancellation),
            ..self
        }
    }

    /// Searches for a small formula that holds on the positive traces and fails on the negative ones.
    ///
    /// With the default algorithm and operators there is always a formula, unless a timeout or a
    /// cancellation comes within the first moments on a sample of many thousands of traces.
    ///
    /// # Errors
    ///
    /// If no trace has a label, a trace is in both classes and no errors are allowed, or a setting
    /// does not suit the sample or the algorithm.
    pub fn learn(&self, sample: &Sample) -> Result<Outcome, Error> {
        self.learn_with(sample, |_| ControlFlow::Continue(()))
    }

    /// As [`Learner::learn`], and calls `observer` on this thread with each smaller answer and each
    /// higher lower bound. The observer stops the search by breaking.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let sample = bolt::Sample::from_events([["a", "b", "c"]], [["a", "c", "b"]])?;
    /// let mut bounds = Vec::new();
    /// bolt::Learner::new().learn_with(&sample, |progress| {
    ///     bounds.push((progress.lower_bound(), progress.size()));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(bounds, [(2, None), (2, Some(2))]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Learner::learn`].
    pub fn learn_with(
        &self,
        sample: &Sample,
        observer: impl FnMut(&Progress<'_>) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        let Some(share) = self.holdout else { return self.run(sample, observer) };
        let has_labels = sample.count(crate::Label::Unlabelled) < sample.len();
        let (learned, held) = share.split(sample, self.seed).ok_or(if has_labels {
            Error::Holdout
        } else {
            Error::NoLabels
        })?;
        Ok(self.run(&sample.select(learned), observer)?.tested_on(&sample.select(held)))
    }

    fn run(
        &self,
        sample: &Sample,
        observer: impl FnMut(&Progress<'_>) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        let enumerator = |recorder: &Recorder| self.enumerator.clone().with_max_errors(recorder.allowance());
        match self.algorithm {
            Algorithm::Auto => self.search.learn_with(sample, observer),
            Algorithm::Exact => learn_by(&self.search, sample, observer, |recorder| {
                let reason = match paper::enumerate(&enumerator(recorder), sample, recorder) {
                    End::Exhausted => StopReason::NoFormulaExists,
                    end => recorder.ending().unwrap_or(paper::stop_reason(end)),
                };
                recorder.polish();
                recorder.collect_top();
                reason
            }),
            Algorithm::Paper(settings) => learn_by(&self.search, sample, observer, |recorder| {
                let Self { timeout, memory_limit, seed, .. } = *self;
                let (enumerator, cancellation) = (enumerator(recorder), self.cancellation.as_ref());
                let reason = Paper { settings, enumerator, timeout, cancellation, memory_limit, seed }
                    .run(sample, recorder);
                recorder.collect_top();
                reason
            }),
        }
    }
}
