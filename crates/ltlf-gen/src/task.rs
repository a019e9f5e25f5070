//! A generated task: its sample, its formula and its label noise.

use ltlf_core::{Formula, Label, Sample};

use crate::Parameter::{Negatives, Positives};
use crate::families::hamming;
use crate::random::{Purpose, Random};
use crate::source::{Known, Source};
use crate::{GenerateError, TaskSpec};

/// A sample to learn from, with what generated it. [`TaskSpec::generate`] makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    spec: TaskSpec,
    sample: Sample,
    formula: Option<Formula>,
    flipped: Vec<usize>,
}

impl Task {
    /// The task of a validated specification.
    pub(crate) fn draw(spec: &TaskSpec) -> Result<Self, GenerateError> {
        let random = &mut Random::new(spec.seed(), Purpose::Traces);
        let source = Source::new(spec)?;
        let clean = match &source {
            Some(source) => {
                source.draw(spec.value(Positives), spec.value(Negatives), Known::default(), random)?
            }
            None => hamming::draw(spec, random)?,
        };
        let flipped = Random::new(spec.seed(), Purpose::Noise).ascending(spec.flips(), clean.len());
        let sample = if flipped.is_empty() { clean } else { flip_labels(&clean, &flipped)? };
        Ok(Self { spec: spec.clone(), sample, formula: source.map(Source::into_formula), flipped })
    }

    /// The specification, which has the task's family, parameters, seed and file stem.
    pub fn spec(&self) -> &TaskSpec {
        &self.spec
    }

    /// The traces, all distinct: those drawn as positive, then those drawn as negative.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The sample, without the rest.
    pub fn into_sample(self) -> Sample {
        self.sample
    }

    /// The formula that labelled the traces before noise. Only Hamming tasks have none.
    /// A smaller formula may well separate the sample too.
    pub fn formula(&self) -> Option<&Formula> {
        self.formula.as_ref()
    }

    /// The indices of the traces whose label the noise flipped, in ascending order.
    pub fn flipped(&self) -> &[usize] {
        &self.flipped
    }

    /// Traces to measure generalisation on: drawn as the task's own were, distinct from them and
    /// from each other, and labelled by its formula without noise.
    ///
    /// # Errors
    ///
    /// If the task has no formula, too few unseen traces exist, or the sample would take more than
    /// 512 MiB.
    pub fn fresh_sample(
        &self,
        positives: usize,
        negatives: usize,
        seed: u64,
    ) -> Result<Sample, GenerateError> {
        let source = Source::new(&self.spec)?.ok_or(GenerateError::NoFormula)?;
        let (accepted, rejected) = self.sample.traces().split_at(self.spec.value(Positives));
        let known = Known {
            accepted: accepted.iter().cloned().collect(),
            rejected: rejected.iter().cloned().collect(),
        };
        source.draw(positives, negatives, known, &mut Random::new(seed, Purpose::FreshTraces))
    }
}

fn flip_labels(clean: &Sample, ascending_indices: &[usize]) -> Result<Sample, GenerateError> {
    let mut noisy = Sample::new(clean.propositions())?;
    for (index, (label, trace)) in clean.iter().enumerate() {
        let flip = ascending_indices.binary_search(&index).is_ok();
        noisy.push(Label::from((label == Label::Positive) != flip), trace.clone())?;
    }
    Ok(noisy)
}
