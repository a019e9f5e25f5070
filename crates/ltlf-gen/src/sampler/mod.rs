//! Uniform sampling of the traces that a formula accepts or rejects.

mod automaton;
mod count;
mod ranking;

use std::fmt;

use fxhash::FxHashSet;
use ltlf_core::{Formula, Label, Sample, Trace};

use self::automaton::{Automaton, Request};
pub use self::count::TraceCount;
use self::ranking::Ranking;
use crate::random::{Purpose, Random};
use crate::{GenerateError, Parameter};

/// The most 64-bit words (512 MiB) that a table of counts, or a sample, may take. It trades the
/// largest request served against the memory that a mistyped one can claim.
const MAX_WORDS: u64 = 1 << 26;

/// What a trace costs besides its columns, in words: its header, its rank and its hash entry.
const TRACE_OVERHEAD: u64 = 16;

/// Counts and draws the traces of one length that a formula accepts or rejects.
///
/// A step gives each proposition any value, and every trace of a class is equally likely. Building
/// a sampler compiles the formula to an automaton and counts its runs; keep it to draw many times.
///
/// ```
/// use ltlf_core::Label;
/// use ltlf_gen::Sampler;
///
/// let formula = "G(request -> F grant)".parse()?;
/// let sampler = Sampler::builder(&formula, 2).with_propositions(["grant", "idle"]).build()?;
/// assert_eq!(sampler.propositions(), ["grant", "idle", "request"]);
/// assert_eq!(sampler.accepted().to_string(), "44");
///
/// assert_eq!(sampler.draw(44, 5, 0)?.count(Label::Positive), 44);
/// assert!(sampler.draw(45, 5, 0).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Sampler {
    /// The propositions, and no trace.
    blank: Sample,
    ranking: Ranking,
}

/// The settings of a [`Sampler`], from [`Sampler::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SamplerBuilder<'a> {
    formula: &'a Formula,
    length: usize,
    propositions: Vec<String>,
    max_nodes: usize,
}

impl SamplerBuilder<'_> {
    /// Puts these propositions first in the samples, in this order. The formula need not use them,
    /// and its other propositions follow.
    pub fn with_propositions(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.propositions = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }

    /// Limits the decision-diagram nodes made in building the automaton, and with them its memory
    /// and work. The default is [`Sampler::DEFAULT_MAX_NODES`].
    pub fn with_max_nodes(mut self, max_nodes: usize) -> Self {
        self.max_nodes = max_nodes;
        self
    }

    /// Compiles the formula and counts its traces.
    ///
    /// # Errors
    ///
    /// If the length is not from 1 to 100,000, a proposition is named twice, the automaton passes
    /// the node limit, or its counts would take more than 512 MiB or 2^32 word operations.
    pub fn build(self) -> Result<Sampler, GenerateError> {
        let Self { formula, length, propositions, max_nodes } = self;
        Parameter::Length.check(length, Parameter::Length.range())?;
        let mut blank = Sample::new(propositions)?;
        let mut by_level: Vec<usize> =
            formula.propositions().iter().map(|name| blank.add_proposition(name)).collect();
        let used: FxHashSet<usize> = by_level.iter().copied().collect();
        by_level.extend((0..blank.propositions().len()).filter(|index| !used.contains(index)));
        let request: Request = Request { formula, propositions: by_level.len(), length, max_nodes };
        Ok(Sampler { blank, ranking: Ranking::new(Automaton::compile(&request)?, by_level) })
    }
}

impl Sampler {
    /// The default limit on decision-diagram nodes. It trades the largest automaton that can be
    /// built against the memory, a few hundred MiB, spent before a formula is refused.
    pub const DEFAULT_MAX_NODES: usize = 4_000_000;

    /// A sampler of traces of `length` steps over the formula's own propositions.
    ///
    /// # Errors
    ///
    /// As [`SamplerBuilder::build`].
    pub fn new(formula: &Formula, length: usize) -> Result<Self, GenerateError> {
        Self::builder(formula, length).build()
    }

    /// Starts a sampler with more propositions or another limit.
    pub fn builder(formula: &Formula, length: usize) -> SamplerBuilder<'_> {
        SamplerBuilder { formula, length, propositions: Vec::new(), max_nodes: Self::DEFAULT_MAX_NODES }
    }

    /// The names of the samples' propositions, by index.
    pub fn propositions(&self) -> &[String] {
        self.blank.propositions()
    }

    /// The number of steps in every trace.
    pub fn length(&self) -> usize {
        self.ranking.length()
    }

    /// The number of traces on which the formula holds.
    pub fn accepted(&self) -> TraceCount {
        self.ranking.count(true)
    }

    /// The number of traces on which the formula does not hold.
    pub fn rejected(&self) -> TraceCount {
        self.ranking.count(false)
    }

    /// A sample of `positives` accepted traces and then `negatives` rejected ones, drawn uniformly
    /// without replacement.
    ///
    /// # Errors
    ///
    /// If a class has fewer traces than asked for, or the sample would take more than 512 MiB.
    pub fn draw(&self, positives: usize, negatives: usize, seed: u64) -> Result<Sample, GenerateError> {
        check_sample_size(positives.saturating_add(negatives), self.length(), self.propositions().len())?;
        let (mut random, none) = (Random::new(seed, Purpose::Traces), FxHashSet::default());
        let positive = self.draw_class(true, positives, &none, &mut random)?;
        self.assemble(positive, self.draw_class(false, negatives, &none, &mut random)?)
    }

    pub(crate) fn nodes_spent(&self) -> usize {
        self.ranking.automaton().nodes_spent()
    }

    /// Fails unless the class has `requested` traces besides `avoided` known ones.
    pub(crate) fn check_class(
        &self,
        accepted: bool,
        requested: usize,
        avoided: usize,
    ) -> Result<(), GenerateError> {
        let available = self.ranking.count(accepted).saturating_usize() - avoided;
        if requested > available {
            let (label, length) = (accepted.into(), self.length());
            return Err(GenerateError::NotEnoughTraces { label, length, requested, available });
        }
        Ok(())
    }

    /// `count` distinct traces of one class, none of them in `avoided`, which is part of that class.
    pub(crate) fn draw_class(
        &self,
        accepted: bool,
        count: usize,
        avoided: &FxHashSet<Trace>,
        random: &mut Random,
    ) -> Result<Vec<Trace>, GenerateError> {
        self.check_class(accepted, count, avoided.len())?;
        if count == 0 {
            return Ok(Vec::new());
        }
        // With one spare for each avoided trace, enough are left whichever ranks come up.
        let (bound, wanted) = (self.ranking.count(accepted).0, count + avoided.len());
        let mut seen = FxHashSet::default();
        let candidates = std::iter::repeat_with(|| random.below_big(&bound));
        let ranks = candidates.filter(move |rank| seen.insert(rank.clone())).take(wanted).collect();
        let traces = self.ranking.traces(accepted, ranks);
        Ok(traces.into_iter().filter(|trace| !avoided.contains(trace)).take(count).collect())
    }

    pub(crate) fn assemble(
        &self,
        positive: Vec<Trace>,
        negative: Vec<Trace>,
    ) -> Result<Sample, GenerateError> {
        let mut sample = self.blank.clone();
        positive.into_iter().try_for_each(|trace| sample.push(Label::Positive, trace))?;
        negative.into_iter().try_for_each(|trace| sample.push(Label::Negative, trace))?;
        Ok(sample)
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler")
            .field("propositions", &self.propositions())
            .field("length", &self.length())
            .field("states", &self.ranking.automaton().states())
            .finish_non_exhaustive()
    }
}

/// Refuses a sample that would pass the memory limit.
pub(crate) fn check_sample_size(
    traces: usize,
    length: usize,
    propositions: usize,
) -> Result<(), GenerateError> {
    let trace_words = (length.div_ceil(64) as u64 + 1) * propositions as u64 + TRACE_OVERHEAD;
    if trace_words.saturating_mul(traces as u64) > MAX_WORDS {
        return Err(GenerateError::SampleTooLarge { max_mebibytes: (MAX_WORDS * 8) >> 20 });
    }
    Ok(())
}
