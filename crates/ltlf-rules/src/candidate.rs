//! An instance of a template, before it is chosen.

use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, Sample};

use crate::sentence::sentence;
use crate::shape::{Shape, fill, negation, with_plain_next};
use crate::{English, Rule};

/// What fills a hole. Propositions are indices into those of the sample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Filler {
    Proposition(usize),
    Negated(usize),
    /// Any of two or more propositions, in ascending order.
    Branch(Box<[usize]>),
}

impl Filler {
    pub(crate) fn propositions(&self) -> &[usize] {
        match self {
            Self::Proposition(only) | Self::Negated(only) => std::slice::from_ref(only),
            Self::Branch(choices) => choices,
        }
    }

    fn size(&self) -> usize {
        2 * self.propositions().len() - 1 + usize::from(matches!(self, Self::Negated(_)))
    }

    fn formula(&self, sample: &Sample) -> Formula {
        let choices =
            self.propositions().iter().map(|&index| Formula::proposition(&sample.propositions()[index]));
        let any: Formula = choices.reduce(|a, b| a | b).expect("a filler has a proposition");
        if matches!(self, Self::Negated(_)) { !any } else { any }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Candidate<'a> {
    pub(crate) shape: &'a Shape,
    pub(crate) fillers: Vec<Filler>,
}

impl Candidate<'_> {
    /// The size of its formula.
    pub(crate) fn size(&self) -> usize {
        let size = |symbol: &Symbol| match *symbol {
            Symbol::Proposition(leaf) => self.fillers.get(leaf as usize).map_or(1, Filler::size),
            Symbol::Operator(_) => 1,
        };
        term::of_template(&self.shape.template).iter().map(size).sum()
    }

    /// The number of propositions that were chosen to make it.
    pub(crate) fn choices(&self) -> usize {
        self.fillers.iter().map(|filler| filler.propositions().len()).sum()
    }

    /// Whether it is smaller than `other`, and speaks of no other proposition.
    pub(crate) fn is_simpler_than(&self, other: &Candidate<'_>) -> bool {
        let is_shared = |proposition: &usize| {
            other.fillers.iter().any(|filler| filler.propositions().contains(proposition))
        };
        self.fillers.iter().flat_map(Filler::propositions).all(is_shared) && self.size() < other.size()
    }

    /// The number of its holes that have a negated proposition.
    pub(crate) fn negations(&self) -> usize {
        self.fillers.iter().filter(|filler| matches!(filler, Filler::Negated(_))).count()
    }

    /// The rule, or its negation, with no evidence yet; and its trigger.
    pub(crate) fn draft(&self, sample: &Sample, negated: bool) -> (Rule, Formula) {
        let arguments: Vec<Formula> = self.fillers.iter().map(|filler| filler.formula(sample)).collect();
        let formula: Formula = fill(&self.shape.template, &arguments);
        let (formula, trigger): (Formula, Formula) = match negated {
            true => (negation(&formula), Formula::constant(true)),
            false => (formula, self.shape.trigger(&arguments)),
        };
        let formula: Formula = if sample.is_infinite() { with_plain_next(&formula) } else { formula };
        let text: String = match self.shape.entry {
            Some(entry) => sentence(entry, &arguments, negated, sample.is_infinite()),
            None => English::new(&formula).with_infinite(sample.is_infinite()).to_string(),
        };
        let template: String = self.shape.name.clone();
        (Rule { template, arguments, negated, formula, text, kept: 0, triggered: 0, rejected: 0 }, trigger)
    }
}

/// As [`Candidate::draft`], for a formula from a learner.
pub(crate) fn draft_learned(formula: Formula, sample: &Sample) -> (Rule, Formula) {
    let text: String = format!("(learned) {}", English::new(&formula).with_infinite(sample.is_infinite()));
    let rule = Rule {
        template: Rule::LEARNED.to_owned(),
        arguments: Vec::new(),
        negated: false,
        formula,
        text,
        kept: 0,
        triggered: 0,
        rejected: 0,
    };
    (rule, Formula::constant(true))
}
