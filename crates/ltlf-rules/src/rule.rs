//! Rules, and lists of them.

use ltlf_automata::{Alphabet, TraceError};
use ltlf_core::unstable::term;
use ltlf_core::{Formula, NamedTemplate, Operator, Sample};

use crate::English;
use crate::instance::{conjuncts, recognise};
use crate::shape::{fill, premise};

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

    /// A rule that somebody wrote, and that so has no evidence.
    pub(crate) fn own(template: String, formula: Formula, text: String, arguments: Vec<Formula>) -> Self {
        Self { template, arguments, negated: false, formula, text, kept: 0, triggered: 0, rejected: 0 }
    }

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

    /// The formula that holds on the traces that put it to the test.
    pub(crate) fn trigger(&self) -> Formula {
        if self.negated || self.is_learned() {
            return Formula::constant(true);
        }
        // A stored rule may have been edited, so its arguments need not fit.
        NamedTemplate::find(&self.template)
            .and_then(|entry| entry.trigger().fill(&self.arguments).ok())
            .or_else(|| recognise(&self.formula).map(|(entry, arguments)| fill(entry.trigger(), &arguments)))
            .or_else(|| premise(&self.formula))
            .unwrap_or_else(|| Formula::constant(true))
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

/// The kind of traces that rules were mined from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
pub(crate) enum Kind {
    Events,
    Sets,
    Lassos,
}

impl Kind {
    pub(crate) fn of(sample: &Sample) -> Self {
        Alphabet::of(sample)
            .map_or(Self::Lassos, |alphabet| if alphabet.is_events() { Self::Events } else { Self::Sets })
    }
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
    /// Without one, the templates tell: see [`RuleSet::alphabet`].
    pub(crate) kind: Option<Kind>,
}

impl RuleSet {
    /// Rules of your own, which a trace must all keep. They have no evidence, and find no name unseen. The text
    /// of each is its formula in [`English`].
    pub fn of_formulas(formulas: impl IntoIterator<Item = Formula>) -> Self {
        let rule = |formula: Formula| {
            let text: String = English::new(&formula).to_string();
            Rule::own(formula.to_string(), formula, text, Vec::new())
        };
        let rules: Vec<Rule> = formulas.into_iter().map(rule).collect();
        Self { join: Join::All, rules, positives: 0, negatives: 0, propositions: Vec::new(), kind: None }
    }

    /// As [`RuleSet::of_formulas`], with a rule for each operand of the outermost `&` of `formula`.
    pub fn of_conjuncts(formula: &Formula) -> Self {
        Self::of_formulas(conjuncts(formula))
    }

    /// The alphabet of the traces that the rules were mined from. Where a stored file does not say, it is events
    /// if all the templates are Declare's, which are made for those.
    ///
    /// # Errors
    ///
    /// If those traces were infinite.
    pub fn alphabet(&self) -> Result<Alphabet, TraceError> {
        let mut templates = self.rules.iter().filter(|rule| !rule.is_learned()).peekable();
        let is_declare =
            |rule: &Rule| NamedTemplate::find(&rule.template).is_some_and(NamedTemplate::is_declare);
        match self.kind {
            Some(Kind::Lassos) => Err(TraceError::Infinite),
            Some(Kind::Events) => Ok(Alphabet::events()),
            None if self.is_mined() && templates.peek().is_some() && templates.all(is_declare) => {
                Ok(Alphabet::events())
            }
            Some(Kind::Sets) | None => Ok(Alphabet::sets()),
        }
    }

    /// The same rules, known to be about traces of this `kind`.
    pub(crate) fn of_kind(self, kind: Kind) -> Self {
        // Declare's templates already say that they are about events, as they do in files that have no kind.
        Self {
            kind: (kind != Kind::Events || self.alphabet() != Ok(Alphabet::events())).then_some(kind),
            ..self
        }
    }

    pub(crate) fn is_mined(&self) -> bool {
        self.positives > 0 || !self.propositions.is_empty()
    }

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
    let connective: Operator = if all { Operator::And } else { Operator::Or };
    term::chain(connective, rules.iter().map(Rule::formula)).unwrap_or_else(|| Formula::constant(all))
}
