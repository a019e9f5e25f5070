//! What a task's file says about where it came from, to measure an answer against. The search never
//! sees any of it.

use std::fs;
use std::path::Path;

use bolt::generate::{Sampler, Task, TaskSpec};
use bolt::io::Reader;
use bolt::{Formula, Sample};
use serde::Deserialize;
use serde_json::Value;

/// Not a seed that tasks tend to have, whose traces the sampler would draw again.
const FRESH_SEED: u64 = 0x0066_7265_7368;

/// The keys of benchmark JSON beside the traces. Other tools fill them freely, so any type is taken.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Reference {
    family: Value,
    pattern: Value,
    parameters: Value,
    generating_seed: Value,
    generating_formula: Value,
    smallest_known_formula: Value,
    flipped_labels: Value,
}

impl Reference {
    /// It is empty unless the file is plain JSON.
    pub(super) fn read(path: &Path) -> Self {
        fs::read(path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    pub(super) fn family(&self) -> Option<&str> {
        self.family.as_str()
    }

    /// The size of the smallest formula that the file gives.
    pub(super) fn size(&self) -> Option<usize> {
        [&self.smallest_known_formula, &self.generating_formula]
            .into_iter()
            .filter_map(formula)
            .map(|known| known.size())
            .min()
    }

    /// The accuracy of `learned` on `count` new traces of each class, or why there is none.
    pub(super) fn fresh_accuracy(
        &self,
        learned: &str,
        task: &Path,
        reader: &Reader,
        count: usize,
    ) -> Result<f64, String> {
        let generating = formula(&self.generating_formula).ok_or("the task has no generating formula")?;
        let sample = reader.read_path(task).map_err(|error| error.reason().to_owned())?.into_sample();
        let flipped = self.flipped_labels.as_u64().unwrap_or(0);
        if !generating.confusion(&sample).is_ok_and(|confusion| confusion.errors() as u64 == flipped) {
            return Err("the generating formula does not give the task's labels".to_owned());
        }
        let fresh = match self.remake(sample.is_infinite()).filter(|task| task.formula() == Some(&generating))
        {
            Some(task) => task.fresh_sample(count, count, FRESH_SEED),
            None if sample.is_infinite() => {
                return Err("new lassos are drawn only for tasks that bolt generate made".to_owned());
            }
            None => uniform(&generating, &sample, count),
        };
        let fresh = fresh.map_err(|error| error.to_string())?;
        let learned = learned.parse::<Formula>().map_err(|error| error.to_string())?;
        let confusion = learned.confusion(&fresh).map_err(|error| error.to_string())?;
        confusion.accuracy().ok_or_else(|| "no trace was drawn".to_owned())
    }

    /// The task again, if `bolt generate` made it. It can draw traces as its own were drawn.
    fn remake(&self, lassos: bool) -> Option<Task> {
        let mut spec = match self.family()? {
            "formula" => TaskSpec::from_formula(formula(&self.generating_formula)?),
            family => TaskSpec::new(family.parse().ok()?),
        };
        for (name, value) in self.parameters.as_object()? {
            spec = spec.with(name.parse().ok()?, value.as_u64()?.try_into().ok()?);
        }
        if let Some(pattern) = self.pattern.as_str() {
            spec = spec.with_pattern(pattern.parse().ok()?);
        }
        spec.with_lassos(lassos).with_seed(self.generating_seed.as_str()?.parse().ok()?).generate().ok()
    }
}

fn uniform(formula: &Formula, like: &Sample, count: usize) -> Result<Sample, bolt::generate::GenerateError> {
    let length = like.traces().iter().map(|trace| trace.len()).max().unwrap_or(1);
    Sampler::builder(formula, length)
        .with_propositions(like.propositions())
        .build()?
        .draw(count, count, FRESH_SEED)
}

fn formula(value: &Value) -> Option<Formula> {
    let text = value.as_str()?;
    // The paper's generator of ordered sequences closes one parenthesis too many.
    text.parse().ok().or_else(|| text.strip_suffix(')')?.parse().ok())
}
