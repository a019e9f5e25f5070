//! The names and default parameters of the benchmark families.

use std::fmt;
use std::str::FromStr;

use crate::{Parameter, UnknownName};

/// A kind of benchmark task. Below, `k` is [`Parameter::Size`].
///
/// ```
/// use ltlf_gen::{Family, Parameter};
///
/// let family: Family = "single-counter".parse()?;
/// assert!(family.defaults().contains(&(Parameter::Bits, 2)));
/// # Ok::<(), ltlf_gen::UnknownName>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Family {
    /// One of nine common specifications, chosen by a [`Pattern`](crate::Pattern).
    Fixed,
    /// One random positive trace, and negatives that differ from it in a few bits. It has no formula.
    Hamming,
    /// `a U (b U (c ...))` with `k` letters.
    OrderedSequence,
    /// `F(a & X[!] F(b & ...))` with `k` letters.
    Subword,
    /// `F a & F b & ...` with `k` different letters.
    Subset,
    /// A binary counter that must come back to zero.
    SingleCounter,
    /// Two binary counters, one of which must catch the other.
    DoubleCounter,
    /// A game of Nim that the system must win.
    Nim,
    /// The conjunction of `k` random [`Pattern`](crate::Pattern)s over random propositions.
    RandomConjuncts,
    /// A random and-or tree of `k` factors such as `F(a & X[!](b & X[!] c))`.
    BooleanFactors,
    /// The conjunction of `k` Declare constraints over events.
    Process,
    /// The disjunction of `k` episodes over events, such as `F(a & X[!](b & F c))`.
    Episodes,
    /// The conjunction of `k` specification patterns over signals.
    Specification,
    /// A motif of three events that starts `k` steps into the trace.
    Anchored,
    /// The conjunction of `k` Declare constraints, among a great many events that they do not name.
    Wide,
    /// The conjunction of `k` small random formulas over events.
    RandomProcess,
    /// The conjunction of `k` small random formulas over signals.
    RandomSpecification,
}

impl Family {
    /// The paper's ten families, all of which are in a [`Suite`](crate::Suite).
    pub const ALL: &[Self] = &[
        Self::Fixed,
        Self::Hamming,
        Self::OrderedSequence,
        Self::Subword,
        Self::Subset,
        Self::SingleCounter,
        Self::DoubleCounter,
        Self::Nim,
        Self::RandomConjuncts,
        Self::BooleanFactors,
    ];

    /// The other families. Their formula is made of small rules, their traces may differ in length,
    /// and each negative is a positive after a few random edits.
    pub const RULE_BASED: &[Self] = &[
        Self::Process,
        Self::Episodes,
        Self::Specification,
        Self::Anchored,
        Self::Wide,
        Self::RandomProcess,
        Self::RandomSpecification,
    ];

    /// Whether exactly one proposition holds at each step of its traces.
    pub const fn has_events(self) -> bool {
        matches!(self, Self::Process | Self::Episodes | Self::Anchored | Self::Wide | Self::RandomProcess)
    }

    /// The most propositions that occur in one trace.
    pub(crate) fn columns(self, length: usize, propositions: usize) -> usize {
        if self.has_events() { propositions.min(length) } else { propositions }
    }

    /// The name that it parses from and displays as, such as `ordered-sequence`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Fixed => "fixed",
            Self::Hamming => "hamming",
            Self::OrderedSequence => "ordered-sequence",
            Self::Subword => "subword",
            Self::Subset => "subset",
            Self::SingleCounter => "single-counter",
            Self::DoubleCounter => "double-counter",
            Self::Nim => "nim",
            Self::RandomConjuncts => "random-conjuncts",
            Self::BooleanFactors => "boolean-factors",
            Self::Process => "process",
            Self::Episodes => "episodes",
            Self::Specification => "specification",
            Self::Anchored => "anchored",
            Self::Wide => "wide",
            Self::RandomProcess => "random-process",
            Self::RandomSpecification => "random-specification",
        }
    }

    /// The parameters that the family has, each with its default value.
    pub fn defaults(self) -> Vec<(Parameter, usize)> {
        use Parameter::{Bits, Distance, Heaps, Length, Negatives, Positives, Propositions, Size, Tokens};
        let own: &[_] = match self {
            Self::Fixed => &[(Propositions, 3)],
            Self::Hamming => &[(Propositions, 3), (Distance, 2)],
            Self::OrderedSequence => &[(Propositions, 4), (Size, 5)],
            Self::Subword => &[(Propositions, 3), (Size, 4)],
            Self::Subset => &[(Propositions, 6), (Size, 3)],
            Self::SingleCounter | Self::DoubleCounter => &[(Bits, 2)],
            Self::Nim => &[(Heaps, 1), (Tokens, 2)],
            Self::RandomConjuncts | Self::BooleanFactors => &[(Propositions, 4), (Size, 3)],
            Self::Process | Self::RandomProcess => &[(Length, 24), (Propositions, 12), (Size, 5)],
            Self::Episodes => &[(Length, 24), (Propositions, 12), (Size, 3)],
            Self::Specification | Self::RandomSpecification => &[(Length, 24), (Propositions, 6), (Size, 2)],
            Self::Anchored => &[(Length, 60), (Propositions, 4), (Size, 25)],
            Self::Wide => &[(Length, 32), (Propositions, 500), (Size, 2)],
        };
        let rule_based: &[_] = &[(Positives, 500), (Negatives, 500), (Distance, 3)];
        let mut defaults =
            [if Self::RULE_BASED.contains(&self) { rule_based } else { SAMPLE_DEFAULTS }, own].concat();
        defaults.retain(|&default| (self, default.0) != (Self::Hamming, Positives));
        defaults.sort_unstable();
        defaults
    }
}

/// The shortest traces and the middle sample size of the paper's suite.
pub(crate) const SAMPLE_DEFAULTS: &[(Parameter, usize)] =
    &[(Parameter::Length, 16), (Parameter::Positives, 20), (Parameter::Negatives, 20)];

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::look_up("family", &[Self::ALL, Self::RULE_BASED].concat(), Self::name, name)
    }
}
