//! The description of a task, from which it can be generated again at any time.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use ltlf_core::Formula;

use crate::families::factors::LONGEST_FACTOR;
use crate::family::SAMPLE_DEFAULTS;
use crate::rules::edits::MAX_SIGNALS;
use crate::rules::rule::MAX_LENGTH;
use crate::rules::shapes::{MAX_ARITY, MOTIF_STEPS};
use crate::rules::walk::MAX_RULES;
use crate::sampler::check_sample_size;
use crate::{Family, GenerateError, Parameter, Pattern, Sampler, Task};

/// Traces of events stay small however many there are, so only their names take room.
const MAX_EVENTS: usize = 100_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Origin {
    Family(Family),
    Formula(Formula),
}

/// Everything that determines a task: a family or formula, parameters, noise and a seed.
///
/// Setting a value never fails; [`TaskSpec::generate`] checks them together.
///
/// ```
/// use ltlf_gen::{Parameter, TaskSpec};
///
/// let task = TaskSpec::from_formula("G(request -> F grant)".parse()?)
///     .with(Parameter::Length, 50)
///     .with(Parameter::Positives, 60)
///     .with(Parameter::Negatives, 40)
///     .with_noise(0.05)
///     .generate()?;
/// assert_eq!(task.sample().len(), 100);
/// assert_eq!(task.flipped().len(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct TaskSpec {
    origin: Origin,
    values: BTreeMap<Parameter, usize>,
    pattern: Option<Pattern>,
    lassos: bool,
    noise: f64,
    seed: u64,
    max_nodes: usize,
}

impl TaskSpec {
    /// A task of `family` with its [defaults](Family::defaults), no noise and seed 0.
    pub fn new(family: Family) -> Self {
        let pattern = (family == Family::Fixed).then(Pattern::default);
        Self { pattern, ..Self::with_defaults(Origin::Family(family)) }
    }

    /// A task of traces drawn uniformly from those that `formula` accepts and rejects: by default,
    /// 20 of each with 16 steps. Raising [`Parameter::Propositions`] above the number in the formula
    /// adds irrelevant ones.
    pub fn from_formula(formula: Formula) -> Self {
        Self::with_defaults(Origin::Formula(formula))
    }

    fn with_defaults(origin: Origin) -> Self {
        let values = origin.defaults().into_iter().collect();
        Self {
            origin,
            values,
            pattern: None,
            lassos: false,
            noise: 0.0,
            seed: 0,
            max_nodes: Sampler::DEFAULT_MAX_NODES,
        }
    }

    /// Sets a parameter, which must be one that this kind of task has.
    pub fn with(mut self, parameter: Parameter, value: usize) -> Self {
        self.values.insert(parameter, value);
        self
    }

    /// Chooses the formula of a [`Family::Fixed`] task. The default is [`Pattern::Absence1`].
    pub fn with_pattern(mut self, pattern: Pattern) -> Self {
        self.pattern = Some(pattern);
        self
    }

    /// Makes the traces of a task from a formula infinite: [`Parameter::Length`] steps, and a loop back to
    /// one of them. They are uniform in a class that has a thousandth or so of all such lassos, and come
    /// from a random walk within a rarer one.
    pub fn with_lassos(mut self, lassos: bool) -> Self {
        self.lassos = lassos;
        self
    }

    /// Whether the traces are infinite.
    pub(crate) fn has_lassos(&self) -> bool {
        self.lassos
    }

    /// Flips the labels of this share of the traces, from 0 to 1, rounded to the nearest whole
    /// trace. The traces themselves stay the same.
    pub fn with_noise(mut self, share: f64) -> Self {
        self.noise = share;
        self
    }

    /// Sets the seed of every random choice.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Limits the automaton, as [`SamplerBuilder::with_max_nodes`](crate::SamplerBuilder::with_max_nodes)
    /// does. The limit decides whether there is a task, never which.
    pub fn with_max_nodes(mut self, max_nodes: usize) -> Self {
        self.max_nodes = max_nodes;
        self
    }

    /// The family, or `None` for a task from a formula.
    pub fn family(&self) -> Option<Family> {
        match self.origin {
            Origin::Family(family) => Some(family),
            Origin::Formula(_) => None,
        }
    }

    /// The value of a parameter, unless it has neither a default nor a setting.
    pub fn get(&self, parameter: Parameter) -> Option<usize> {
        self.values.get(&parameter).copied()
    }

    /// Each parameter with its value, defaults included.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = (Parameter, usize)> + '_ {
        self.values.iter().map(|(&parameter, &value)| (parameter, value))
    }

    /// The pattern of a [`Family::Fixed`] task.
    pub fn pattern(&self) -> Option<Pattern> {
        self.pattern
    }

    /// The share of labels to flip.
    pub fn noise(&self) -> f64 {
        self.noise
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A file name without extension, such as `len16_ap3_n20_k4_s7`. Within a family, different
    /// tasks have different stems. A stem does not tell the family, nor a task's own formula.
    pub fn stem(&self) -> String {
        let balanced = self.get(Parameter::Positives) == self.get(Parameter::Negatives);
        let mut fields = Vec::from_iter(self.pattern.map(|pattern| pattern.to_string()));
        for (parameter, value) in self.parameters() {
            let tag = match parameter {
                Parameter::Length => "len",
                Parameter::Propositions => "ap",
                Parameter::Positives if balanced => continue,
                Parameter::Negatives if balanced => "n",
                Parameter::Positives => "pos",
                Parameter::Negatives => "neg",
                Parameter::Size => "k",
                Parameter::Distance => "delta",
                Parameter::Bits | Parameter::Heaps | Parameter::Tokens => parameter.name(),
            };
            fields.push(format!("{tag}{value}"));
        }
        fields.extend(self.lassos.then(|| "lassos".to_owned()));
        if self.flips() > 0 {
            fields.push(format!("flip{}", self.flips()));
        }
        fields.push(format!("s{}", self.seed));
        fields.join("_")
    }

    /// Draws the task.
    ///
    /// # Errors
    ///
    /// If a setting is out of range or does not apply, there are fewer traces than asked for, or
    /// the automaton, its counts or the sample would pass their limits.
    pub fn generate(&self) -> Result<Task, GenerateError> {
        self.validate()?;
        Task::draw(self)
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn max_nodes(&self) -> usize {
        self.max_nodes
    }

    /// The value of a parameter, or zero if the task has no such parameter.
    pub(crate) fn value(&self, parameter: Parameter) -> usize {
        self.get(parameter).unwrap_or(0)
    }

    /// The number of labels to flip.
    pub(crate) fn flips(&self) -> usize {
        (self.noise * self.traces() as f64).round() as usize
    }

    fn traces(&self) -> usize {
        // Only Hamming tasks lack the parameter, and they have one positive trace.
        self.get(Parameter::Positives).unwrap_or(1).saturating_add(self.value(Parameter::Negatives))
    }

    fn validate(&self) -> Result<(), GenerateError> {
        let (family, defaults) = (self.family(), self.origin.defaults());
        if self.pattern.is_some() && family != Some(Family::Fixed) {
            return Err(GenerateError::Inapplicable { setting: "pattern", family });
        }
        if self.lassos && family.is_some() {
            return Err(GenerateError::Inapplicable { setting: "lassos", family });
        }
        // A parameter's range depends only on those before it, which are checked by then.
        for (parameter, value) in self.parameters() {
            if defaults.iter().all(|default| default.0 != parameter) {
                return Err(GenerateError::Inapplicable { setting: parameter.name(), family });
            }
            parameter.check(value, self.range(parameter))?;
        }
        if !(0.0..=1.0).contains(&self.noise) {
            return Err(GenerateError::InvalidNoise(self.noise));
        }
        let (length, propositions) = (self.value(Parameter::Length), self.value(Parameter::Propositions));
        check_sample_size(
            self.traces(),
            length,
            family.map_or(propositions, |f| f.columns(length, propositions)),
        )
    }

    fn range(&self, parameter: Parameter) -> RangeInclusive<usize> {
        let (least, most) = parameter.range().into_inner();
        let (length, propositions) = (self.value(Parameter::Length), self.value(Parameter::Propositions));
        let family = match (&self.origin, parameter) {
            (Origin::Family(family), _) => *family,
            (Origin::Formula(formula), Parameter::Propositions) => {
                let own = formula.propositions().len();
                return own.max(least)..=own.max(most);
            }
            (Origin::Formula(_), _) => return least..=most,
        };
        if Family::RULE_BASED.contains(&family) {
            return match parameter {
                Parameter::Length => MOTIF_STEPS + 1..=MAX_LENGTH,
                Parameter::Propositions => {
                    MAX_ARITY..=if family.has_events() { MAX_EVENTS } else { MAX_SIGNALS }
                }
                Parameter::Size if family == Family::Anchored => least..=length - MOTIF_STEPS,
                Parameter::Size => least..=MAX_RULES,
                Parameter::Distance => least..=length,
                _ => least..=most,
            };
        }
        match (family, parameter) {
            (Family::BooleanFactors, Parameter::Length) => LONGEST_FACTOR..=most,
            (Family::Fixed, Parameter::Propositions) => self.pattern.unwrap_or_default().arity()..=most,
            (Family::OrderedSequence, Parameter::Propositions) => 2..=most,
            (Family::RandomConjuncts, Parameter::Propositions) => Pattern::MAX_ARITY..=most,
            (Family::OrderedSequence, Parameter::Size) => least..=most.min(length + 1),
            (Family::Subword, Parameter::Size) => least..=most.min(length),
            (Family::Subset, Parameter::Size) => least..=most.min(propositions),
            (Family::Hamming, Parameter::Distance) => least..=most.min(length * propositions),
            _ => least..=most,
        }
    }
}

impl Origin {
    fn defaults(&self) -> Vec<(Parameter, usize)> {
        match self {
            Self::Family(family) => family.defaults(),
            Self::Formula(formula) => {
                [SAMPLE_DEFAULTS, &[(Parameter::Propositions, formula.propositions().len().max(1))]].concat()
            }
        }
    }
}
