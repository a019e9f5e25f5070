//! What a search found.

use std::fmt;
use std::hash::Hash;
use std::time::Duration;

use fxhash::FxHashMap;
use ltlf_core::unstable::{ErrorCosts, term};
use ltlf_core::{Confusion, Formula, Sample};

use crate::front::Point;
use crate::{Error, Question, StageStatistics};

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum StopReason {
    /// The answer is proved minimal.
    Minimal,
    /// The answer is as small as `with_stop_at_size` asked.
    SizeReached,
    /// The effort is spent. More may find a smaller formula.
    EffortSpent,
    /// The paper's algorithm ran to its end, with an answer or without.
    Finished,
    /// It is proved that no formula over the allowed operators fits; given a sketch, that no completion does.
    NoFormulaExists,
    /// The time ran out. For the paper's algorithm: one of its steps used up its share of the time.
    Timeout,
    /// Enumeration could not go on within the memory limit.
    MemoryLimit,
    /// The cancellation handle or the observer stopped it.
    Cancelled,
    /// The allowance was left to the search, and no formula found tells more about the labels than it takes
    /// to write down. The answer is the constant of the larger class, whatever the operators.
    NoSignal,
}

impl StopReason {
    /// The variant's name in snake case, as in the command's JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Minimal => "minimal",
            Self::SizeReached => "size_reached",
            Self::EffortSpent => "effort_spent",
            Self::Finished => "finished",
            Self::NoFormulaExists => "no_formula_exists",
            Self::Timeout => "timeout",
            Self::MemoryLimit => "memory_limit",
            Self::Cancelled => "cancelled",
            Self::NoSignal => "no_signal",
        }
    }
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Minimal => "proved minimal",
            Self::SizeReached => "the size asked for was reached",
            Self::EffortSpent => "the effort was spent",
            Self::Finished => "the algorithm ran to its end",
            Self::NoFormulaExists => "no formula over these operators fits",
            Self::Timeout => "the time ran out",
            Self::MemoryLimit => "the memory limit was reached",
            Self::Cancelled => "cancelled",
            Self::NoSignal => "no formula found explains the labels better than chance would",
        })
    }
}

/// A formula, with how it does by the reference semantics.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Answer {
    pub(crate) formula: Formula,
    pub(crate) fits: bool,
    pub(crate) confusion: Confusion,
    pub(crate) holdout: Option<Confusion>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) same_verdicts_as: Option<usize>,
}

impl Answer {
    /// The answer at `point`, if the reference semantics agrees with the search about its cost.
    pub(crate) fn checked(
        point: &Point,
        sample: &Sample,
        costs: ErrorCosts,
        is_sketched: bool,
    ) -> Result<Self, Error> {
        // A sketch's operands stay where the user put them.
        let term = if is_sketched { point.term.clone() } else { term::nest_left(&point.term) };
        let formula = term::to_answer(&term, sample.propositions(), sample.is_infinite());
        let cost = point.cost + costs.unavoidable;
        match formula.confusion(sample) {
            Ok(confusion) if costs.of(confusion) == cost => Ok(Self {
                formula,
                fits: cost <= costs.allowed,
                confusion,
                holdout: None,
                same_verdicts_as: None,
            }),
            _ => Err(Error::CheckFailed(formula)),
        }
    }

    /// The formula.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Takes the formula.
    pub fn into_formula(self) -> Formula {
        self.formula
    }

    /// The formula's size.
    pub fn size(&self) -> usize {
        self.formula.size()
    }

    /// Whether its errors are within the allowance, which by default is none.
    pub fn fits(&self) -> bool {
        self.fits
    }

    /// The number of traces it misclassifies, among those learned from.
    pub fn errors(&self) -> usize {
        self.confusion.errors()
    }

    /// How it does on the traces learned from.
    pub fn confusion(&self) -> Confusion {
        self.confusion
    }

    /// How it does on the traces that were set aside, if [`Outcome::tested_on`] or a holdout asked for that.
    /// Compare its accuracy with [`Confusion::majority_baseline`].
    pub fn holdout(&self) -> Option<Confusion> {
        self.holdout
    }

    /// The place in [`Outcome::top`] of the first formula with the same verdict on every trace, learned from or
    /// held out, if that is an earlier one. Such formulas do not bear each other out: the sample cannot choose
    /// between them.
    pub fn same_verdicts_as(&self) -> Option<usize> {
        self.same_verdicts_as
    }
}

/// Marks each of `top` whose `verdicts` are those of an earlier one.
pub(crate) fn mark_same_verdicts<V: Eq + Hash>(top: &mut [Answer], verdicts: impl Fn(usize, &Answer) -> V) {
    let mut firsts: FxHashMap<V, usize> = FxHashMap::default();
    for (place, answer) in top.iter_mut().enumerate() {
        let first: usize = *firsts.entry(verdicts(place, answer)).or_insert(place);
        answer.same_verdicts_as = (first < place).then_some(first);
    }
}

/// What a search found, what it proved, and why it ended.
///
/// It displays as a one-line summary, such as `size 17; none below 9; the effort was spent`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Outcome {
    pub(crate) best: Option<Answer>,
    pub(crate) likelier: Option<Answer>,
    pub(crate) top: Vec<Answer>,
    pub(crate) tradeoff: Vec<Answer>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) question: Option<Question>,
    pub(crate) lower_bound: usize,
    pub(crate) stop_reason: StopReason,
    pub(crate) stages: Vec<StageStatistics>,
    pub(crate) elapsed: Duration,
}

impl Outcome {
    /// The smallest formula found that fits or, if the search chose the allowance, the one it expects to do best.
    pub fn formula(&self) -> Option<&Formula> {
        self.best.as_ref().filter(|best| best.fits).map(Answer::formula)
    }

    /// The size of that formula.
    pub fn size(&self) -> Option<usize> {
        self.formula().map(Formula::size)
    }

    /// That formula with its error counts or, if none fits, the one that came closest.
    pub fn best(&self) -> Option<&Answer> {
        self.best.as_ref()
    }

    /// If the answer is too large to have been learned from so few labels, and has memorised them: the smaller
    /// formula that is expected to do best on unseen traces, although it does not fit. It may be a constant.
    pub fn likelier(&self) -> Option<&Answer> {
        self.likelier.as_ref()
    }

    /// Up to `with_top` formulas that fit, smallest first. Any two differ in meaning, though the sample may
    /// not show it: see [`Answer::same_verdicts_as`].
    pub fn top(&self) -> &[Answer] {
        &self.top
    }

    /// With `with_question`, the best rival to the answer and the trace to label next, if a rival was found
    /// before the time ran out.
    pub fn question(&self) -> Option<&Question> {
        self.question.as_ref()
    }

    /// With `with_tradeoff`, the best formula found at each size
    /// that does better than all smaller ones, smallest first.
    pub fn tradeoff(&self) -> &[Answer] {
        &self.tradeoff
    }

    /// It is proved that no formula smaller than this fits.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether it is proved that no smaller formula over the allowed operators fits.
    pub fn is_minimal(&self) -> bool {
        self.size() == Some(self.lower_bound)
    }

    /// This outcome with each answer tested on `held_out`: see [`Answer::holdout`]. A proposition that
    /// `held_out` lacks holds nowhere.
    #[must_use]
    pub fn tested_on(mut self, held_out: &Sample) -> Self {
        let mut held_out = std::borrow::Cow::Borrowed(held_out);
        let rival = self.question.iter_mut().map(|question| &mut question.rival);
        let others = self.top.iter_mut().chain(&mut self.tradeoff).chain(rival);
        for answer in self.best.iter_mut().chain(&mut self.likelier).chain(others) {
            for name in answer.formula.propositions() {
                if held_out.proposition_index(name).is_none() {
                    held_out.to_mut().add_proposition(name);
                }
            }
            answer.holdout = answer.formula.confusion(&held_out).ok();
        }
        if self.top.len() > 1 {
            mark_same_verdicts(&mut self.top, |place, answer| {
                (answer.same_verdicts_as.unwrap_or(place), answer.formula.verdicts(&held_out).ok())
            });
        }
        self
    }

    /// Why the search ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// What each stage that ran did.
    pub fn stages(&self) -> &[StageStatistics] {
        &self.stages
    }

    /// The time the search took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lower_bound, stop_reason, .. } = self;
        match self.size() {
            Some(_) if *stop_reason == StopReason::NoSignal => write!(f, "a constant: {stop_reason}"),
            Some(size) if self.is_minimal() => write!(f, "size {size}; proved minimal"),
            Some(size) => write!(f, "size {size}; none below {lower_bound}; {stop_reason}"),
            None if *stop_reason == StopReason::NoFormulaExists => stop_reason.fmt(f),
            None => write!(f, "no formula found yet; none below size {lower_bound}; {stop_reason}"),
        }
    }
}
