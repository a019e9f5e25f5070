//! The families whose formula is many small rules, and whose negatives are near misses.

pub(crate) mod edits;
pub(crate) mod rule;
pub(crate) mod shapes;
pub(crate) mod walk;

use fxhash::FxHashSet;
use ltlf_core::{Formula, Label, Operator, Sample, Trace};

use crate::families::notation::letter;
use crate::random::{Purpose, Random};
use crate::sampler::check_sample_size;
use crate::{Family, GenerateError, Parameter, TaskSpec};
use edits::{Space, Step};
use rule::{Rule, Steps};
use walk::{Verdicts, Walker};

/// Candidates to try for each rule. More serves many rules over few propositions; fewer reports
/// hopeless parameters sooner.
const MAX_CANDIDATES: usize = 200;

/// Positives drawn to see that every rule matters, and the edited copies tried of each. Fewer
/// admits only rules that often matter.
const PROBES: usize = 40;
const EDITS_PER_PROBE: usize = 30;

/// Random traces on which each proposition of a candidate gets its chance to change the verdict.
const RELEVANCE_PROBES: usize = 400;

/// Repeats in a row after which a class counts as exhausted.
const MAX_REPEATS: usize = 1000;

/// The rules of a task, and how to draw its traces.
pub(crate) struct RuleSet {
    family: Family,
    space: Space,
    rules: Vec<Rule>,
    distance: usize,
}

impl RuleSet {
    /// The rules of a validated specification of one of [`Family::RULE_BASED`].
    pub(crate) fn new(family: Family, spec: &TaskSpec) -> Result<Self, GenerateError> {
        let [length, propositions, size, distance] =
            [Parameter::Length, Parameter::Propositions, Parameter::Size, Parameter::Distance]
                .map(|p| spec.value(p));
        let (shortest, count) =
            if family == Family::Anchored { (length, 1) } else { (length.div_ceil(3), size) };
        let space = Space {
            has_events: family.has_events(),
            propositions,
            lengths: shortest..=length,
            salient: Vec::new(),
        };
        let mut set = Self { family, space, rules: Vec::new(), distance };
        let random = &mut Random::new(spec.seed(), Purpose::Formula);
        while set.rules.len() < count {
            let mut admit =
                |_| set.admit(Rule::new(shapes::random_rule(family, propositions, size, random)), random);
            if !(0..MAX_CANDIDATES).any(&mut admit) {
                return Err(GenerateError::TooManyRules { found: set.rules.len() });
            }
        }
        Ok(set)
    }

    pub(crate) fn formula(&self) -> Formula {
        let operator: Operator = if self.is_conjunction() { Operator::And } else { Operator::Or };
        let join = |left, right| Formula::apply(operator, [left, right]).expect("two operands");
        self.rules.iter().map(|rule| rule.formula.clone()).reduce(join).expect("a task has a rule")
    }

    /// Distinct positive and then negative traces, none of which is in `seen`.
    pub(crate) fn draw(
        &self,
        positives: usize,
        negatives: usize,
        mut seen: FxHashSet<Trace>,
        random: &mut Random,
    ) -> Result<Sample, GenerateError> {
        let (length, propositions) = (*self.space.lengths.end(), self.space.propositions);
        check_sample_size(
            positives.saturating_add(negatives),
            length,
            self.family.columns(length, propositions),
        )?;
        let mut sample = Sample::new((0..propositions).map(letter))?;
        let mut walker = Walker::new(&self.space, &self.rules, self.is_conjunction());
        for (label, requested) in [(Label::Positive, positives), (Label::Negative, negatives)] {
            for found in 0..requested {
                let draw = |_| match label {
                    Label::Positive => walker.positive(random),
                    _ => walker.near_miss(self.distance, random),
                };
                let mut traces = (0..MAX_REPEATS).filter_map(draw).map(|steps| self.space.trace(&steps));
                let unseen: Option<Trace> = traces.find(|trace| seen.insert(trace.clone()));
                sample
                    .push(label, unseen.ok_or(GenerateError::TracesExhausted { label, requested, found })?)?;
            }
        }
        Ok(sample)
    }

    fn is_conjunction(&self) -> bool {
        self.family != Family::Episodes
    }

    /// Adds `candidate` if no part of it, and no rule of the set, would be idle.
    fn admit(&mut self, candidate: Rule, random: &mut Random) -> bool {
        let salient: usize = self.space.salient.len();
        if self.family == Family::Wide {
            self.space.salient.extend(&candidate.propositions);
        }
        let is_lean: bool = self.uses_every_proposition(&candidate, random);
        self.rules.push(candidate);
        let is_admitted: bool = is_lean && self.every_rule_matters(random);
        if !is_admitted {
            self.rules.pop();
            self.space.salient.truncate(salient);
        }
        is_admitted
    }

    /// Whether erasing any one proposition changes the rule's verdict on some random trace.
    fn uses_every_proposition(&self, rule: &Rule, random: &mut Random) -> bool {
        // With the rule's events made common, the test does not depend on how many others there are.
        let space = Space { salient: rule.propositions.clone(), ..self.space.clone() };
        let (mut columns, mut stack) = (vec![0; space.propositions], Vec::new());
        let mut idle: Vec<usize> = rule.propositions.clone();
        (0..RELEVANCE_PROBES).any(|_| {
            let steps: Vec<Step> = space.random_steps(random);
            space.toggle_columns(&steps, &mut columns);
            let verdict: bool = rule.holds(steps.len(), &columns, &mut stack);
            idle.retain(|&proposition| {
                let column: Steps = std::mem::take(&mut columns[proposition]);
                let unchanged: bool = rule.holds(steps.len(), &columns, &mut stack) == verdict;
                columns[proposition] = column;
                unchanged
            });
            space.toggle_columns(&steps, &mut columns);
            idle.is_empty()
        })
    }

    /// Whether both classes can be drawn, and each rule alone settles the verdict on some trace
    /// within an edit of a positive.
    fn every_rule_matters(&self, random: &mut Random) -> bool {
        let mut walker = Walker::new(&self.space, &self.rules, self.is_conjunction());
        let mut alone: Verdicts = 0;
        for _ in 0..PROBES {
            let Some(positive) = walker.positive(random) else { return false };
            for index in (0..self.rules.len()).flat_map(|index| [index; EDITS_PER_PROBE]) {
                if alone >> index & 1 == 0 {
                    let mut steps: Vec<Step> = positive.clone();
                    self.space.edit(&mut steps, &[], random);
                    let decisive: Verdicts = walker.decisive(&steps);
                    alone |= if decisive.is_power_of_two() { decisive } else { 0 };
                }
            }
        }
        alone == walker.all() && (0..PROBES / 4).all(|_| walker.near_miss(self.distance, random).is_some())
    }
}
