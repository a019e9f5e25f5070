//! The stored form of a list of rules. Later versions must go on reading it.

use std::collections::BTreeMap;

use ltlf_core::Formula;
use serde::{Deserialize, Serialize};

use crate::rule::Kind;
use crate::{Join, Rule, RuleSet};

/// The version comes first, so that a later one is refused before its other keys are misread.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "a list of rules, with its version")]
pub(crate) struct Stored {
    version: Version,
    /// This and the size follow from the rules, so people may delete a rule from the file.
    #[serde(skip_deserializing)]
    formula: Option<Formula>,
    #[serde(skip_deserializing)]
    size: usize,
    join: Join,
    positives: usize,
    negatives: usize,
    propositions: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    kind: Option<Kind>,
    /// The values of each setting that the log was read with.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    reading: BTreeMap<String, Vec<String>>,
    rules: Vec<Rule>,
}

#[derive(Serialize, Deserialize)]
#[serde(try_from = "u64")]
struct Version(u64);

const VERSION: u64 = 1;

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(version: u64) -> Result<Self, String> {
        if version == VERSION {
            return Ok(Self(version));
        }
        Err(format!("the rules have version {version}, and this release reads version {VERSION}"))
    }
}

impl From<RuleSet> for Stored {
    fn from(set: RuleSet) -> Self {
        let formula: Formula = set.formula();
        let RuleSet { join, rules, positives, negatives, propositions, kind, reading: settings } = set;
        let (version, size) = (Version(VERSION), formula.size());
        let mut reading: BTreeMap<String, Vec<String>> = BTreeMap::new();
        settings.into_iter().for_each(|(name, value)| reading.entry(name).or_default().push(value));
        Self {
            version,
            formula: Some(formula),
            size,
            join,
            positives,
            negatives,
            propositions,
            kind,
            reading,
            rules,
        }
    }
}

impl From<Stored> for RuleSet {
    fn from(Stored { join, positives, negatives, propositions, kind, reading, rules, .. }: Stored) -> Self {
        let settings = reading
            .into_iter()
            .flat_map(|(name, values)| values.into_iter().map(move |value| (name.clone(), value)));
        Self { join, rules, positives, negatives, propositions, kind, reading: settings.collect() }
    }
}
