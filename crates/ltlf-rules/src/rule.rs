//! Rules, and lists of them.

use ltlf_core::Formula;

/// A formula, what it says, and the evidence for it in the traces that it was mined from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rule {
    pub(crate) template: String,
    pub(crate) arguments: Vec<Formula>,
    pub(crate) negated: bool,
    pub(crate) formula: Formula,
    pub(crate) text: String,
    pub(crate) kept: usize,
    pub(crate) triggered: usize,
    pub(crate) rejected: usize,
}

impl Rule {
    /// What stands for the template of a learned formula.
    pub(crate) const LEARNED: &str = "learned";

    /// The name of its template in the catalogue, the text of your own template, or `learned`.
    pub fn template(&self) -> &str {
        &self.template
    }

    /// What fills each hole of the template.
    pub fn arguments(&self) -> &[Formula] {
        &self.arguments
    }

    /// Whether the rule says that the filled template does not hold.
    pub fn is_negated(&self) -> bool {
        self.negated
    }

    /// Whether the formula came from a learner, and not from a template.
    pub fn is_learned(&self) -> bool {
        self.template == Self::LEARNED
    }

    /// The formula. A trace keeps the rule if this holds on it.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The rule in English. Names are spelled as in formulas.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of positive traces that keep it, vacuously or not.
    pub fn kept(&self) -> usize {
        self.kept
    }

    /// The number of positive traces that put it to the test.
    pub fn triggered(&self) -> usize {
        self.triggered
    }

    /// The number of negative traces that break it.
    pub fn rejected(&self) -> usize {
        self.rejected
    }
}

/// How the rules of a list make one verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Join {
    /// A trace is positive if it keeps all of them.
    All,
    /// A trace is positive if it keeps any of them.
    Any,
}

/// A list of rules, the most informative first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "crate::stored::Stored", from = "crate::stored::Stored"))]
pub struct RuleSet {
    pub(crate) join: Join,
    pub(crate) rules: Vec<Rule>,
    pub(crate) positives: usize,
    pub(crate) negatives: usize,
    pub(crate) propositions: Vec<String>,
}

impl RuleSet {
    /// The rules.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Whether a positive trace keeps all of the rules, or any.
    pub fn join(&self) -> Join {
        self.join
    }

    /// The whole list as one formula.
    pub fn formula(&self) -> Formula {
        joined(self.join, &self.rules)
    }

    /// The number of positive traces that the evidence is counted on. Without negative traces, the
    /// unlabelled ones count as positive.
    pub fn positives(&self) -> usize {
        self.positives
    }

    /// The number of negative traces that the evidence is counted on.
    pub fn negatives(&self) -> usize {
        self.negatives
    }

    /// The propositions that hold somewhere in the traces that were mined.
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }
}

pub(crate) fn joined(join: Join, rules: &[Rule]) -> Formula {
    let all: bool = join == Join::All;
    let formulas = rules.iter().map(|rule| rule.formula.clone());
    formulas.reduce(|a, b| if all { a & b } else { a | b }).unwrap_or_else(|| Formula::constant(all))
}
