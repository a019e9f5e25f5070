//! A task's formula together with the way its traces are drawn.

use fxhash::FxHashSet;
use ltlf_core::{Formula, Sample, Trace};

use crate::families::factors::Factors;
use crate::families::nim::Nim;
use crate::families::notation::{letter, parse};
use crate::families::sequence::{OrderedSequence, Subset, Subword};
use crate::families::{Plantable, conjuncts, counter};
use crate::lassos::Lassos;
use crate::random::{Purpose, Random};
use crate::rules::RuleSet;
use crate::sampler::check_sample_size;
use crate::spec::Origin;
use crate::{Family, GenerateError, Parameter, Sampler, TaskSpec};

/// Repeats in a row after which planting counts as having run dry, and the uniform sampler makes up
/// the rest. More keeps to the family's distribution for longer on very short traces.
const MAX_REPEATS: usize = 64;

pub(crate) enum Source {
    Sampled(Box<Sampled>),
    Rules(RuleSet),
    Lassos(Lassos),
}

impl Source {
    /// The source of a validated specification, or `None` if its family has no formula.
    pub(crate) fn new(spec: &TaskSpec) -> Result<Option<Self>, GenerateError> {
        if let (Origin::Formula(formula), true) = (spec.origin(), spec.has_lassos()) {
            let (propositions, length) = (padded_propositions(spec, formula), spec.value(Parameter::Length));
            return Ok(Some(Self::Lassos(Lassos { formula: formula.clone(), propositions, length })));
        }
        Ok(match spec.family().filter(|family| Family::RULE_BASED.contains(family)) {
            Some(family) => Some(Self::Rules(RuleSet::new(family, spec)?)),
            None => Sampled::new(spec)?.map(|sampled| Self::Sampled(Box::new(sampled))),
        })
    }

    pub(crate) fn into_formula(self) -> Formula {
        match self {
            Self::Sampled(sampled) => sampled.formula,
            Self::Rules(rules) => rules.formula(),
            Self::Lassos(lassos) => lassos.formula,
        }
    }

    /// Distinct positive and then negative traces, none of which is in `known`.
    pub(crate) fn draw(
        &self,
        positives: usize,
        negatives: usize,
        known: Known,
        random: &mut Random,
    ) -> Result<Sample, GenerateError> {
        match self {
            Self::Sampled(sampled) => sampled.draw(positives, negatives, known, random),
            Self::Rules(rules) => rules.draw(positives, negatives, known.into_set(), random),
            Self::Lassos(lassos) => lassos.draw(positives, negatives, known.into_set(), random),
        }
    }
}

/// A formula whose traces come from its automaton.
pub(crate) struct Sampled {
    formula: Formula,
    sampler: Sampler,
    planter: Option<Box<dyn Plantable>>,
}

impl Sampled {
    fn new(spec: &TaskSpec) -> Result<Option<Self>, GenerateError> {
        let family = match spec.origin() {
            Origin::Family(family) => *family,
            Origin::Formula(formula) => {
                return Self::uniform(spec, formula.clone(), padded_propositions(spec, formula)).map(Some);
            }
        };
        let random = &mut Random::new(spec.seed(), Purpose::Formula);
        let [size, propositions, bits, heaps, tokens] =
            [Parameter::Size, Parameter::Propositions, Parameter::Bits, Parameter::Heaps, Parameter::Tokens]
                .map(|parameter| spec.value(parameter));
        let game = |text: String| Self::uniform(spec, parse(&text), Vec::new());
        let source = match family {
            Family::Fixed => {
                let name = |index| format!("var{index}");
                let text = spec.pattern().unwrap_or_default().text(std::array::from_fn(name));
                Self::uniform(spec, parse(&text), (0..propositions).map(name).collect())
            }
            Family::OrderedSequence => {
                Self::planted(spec, OrderedSequence::random(size, propositions, random))
            }
            Family::Subword => Self::planted(spec, Subword::random(size, propositions, random)),
            Family::Subset => Self::planted(spec, Subset::random(size, propositions, random)),
            Family::BooleanFactors => Self::planted(spec, Factors::random(size, propositions, random)),
            Family::SingleCounter => game(counter::single(bits)),
            Family::DoubleCounter => game(counter::double(bits)),
            Family::Nim => game(Nim { heaps, tokens }.text()),
            Family::RandomConjuncts => Self::usable_conjunction(spec, random),
            _ => return Ok(None),
        };
        source.map(Some)
    }

    fn uniform(spec: &TaskSpec, formula: Formula, propositions: Vec<String>) -> Result<Self, GenerateError> {
        let sampler = Sampler::builder(&formula, spec.value(Parameter::Length))
            .with_propositions(propositions)
            .with_max_nodes(spec.max_nodes())
            .build()?;
        Ok(Self { formula, sampler, planter: None })
    }

    fn over_letters(spec: &TaskSpec, text: &str) -> Result<Self, GenerateError> {
        Self::uniform(spec, parse(text), (0..spec.value(Parameter::Propositions)).map(letter).collect())
    }

    fn planted(spec: &TaskSpec, planter: impl Plantable + 'static) -> Result<Self, GenerateError> {
        let source = Self::over_letters(spec, &planter.text())?;
        Ok(Self { planter: Some(Box::new(planter)), ..source })
    }

    fn usable_conjunction(spec: &TaskSpec, random: &mut Random) -> Result<Self, GenerateError> {
        let [size, propositions, positives, negatives] =
            [Parameter::Size, Parameter::Propositions, Parameter::Positives, Parameter::Negatives]
                .map(|parameter| spec.value(parameter));
        // The attempts share the node limit, or many large automata in a row would take for ever.
        let (mut attempts, mut nodes_spent) = (0, 0);
        while attempts < conjuncts::MAX_ATTEMPTS && nodes_spent <= spec.max_nodes() {
            let source = Self::over_letters(spec, &conjuncts::random(size, propositions, random))?;
            let has = |accepted, count| source.sampler.check_class(accepted, count, 0).is_ok();
            if has(true, positives) && has(false, negatives) {
                return Ok(source);
            }
            attempts += 1;
            nodes_spent = source.sampler.nodes_spent().saturating_add(nodes_spent);
        }
        Err(GenerateError::NoUsableConjunction { attempts })
    }

    fn draw(
        &self,
        positives: usize,
        negatives: usize,
        known: Known,
        random: &mut Random,
    ) -> Result<Sample, GenerateError> {
        let (length, propositions) = (self.sampler.length(), self.sampler.propositions().len());
        let Known { accepted: mut seen, rejected } = known;
        check_sample_size(positives.saturating_add(negatives), length, propositions)?;
        self.sampler.check_class(true, positives, seen.len())?;
        let mut positive = Vec::new();
        if let Some(planter) = &self.planter {
            let mut plant_unseen = || {
                let mut tries = (0..MAX_REPEATS).map(|_| planter.plant(length, propositions, random));
                tries.find(|trace| seen.insert(trace.clone()))
            };
            positive.extend((0..positives).map_while(|_| plant_unseen()));
        }
        positive.extend(self.sampler.draw_class(true, positives - positive.len(), &seen, random)?);
        self.sampler.assemble(positive, self.sampler.draw_class(false, negatives, &rejected, random)?)
    }
}

/// Traces not to draw again, by the formula's verdict on them.
#[derive(Default)]
pub(crate) struct Known {
    pub(crate) accepted: FxHashSet<Trace>,
    pub(crate) rejected: FxHashSet<Trace>,
}

impl Known {
    fn into_set(self) -> FxHashSet<Trace> {
        self.accepted.into_iter().chain(self.rejected).collect()
    }
}

/// The formula's propositions, then unused letters up to the number asked for.
fn padded_propositions(spec: &TaskSpec, formula: &Formula) -> Vec<String> {
    let own = formula.propositions();
    let spare = (0..).map(letter).filter(|name| !own.contains(name));
    own.iter().cloned().chain(spare).take(spec.value(Parameter::Propositions)).collect()
}
