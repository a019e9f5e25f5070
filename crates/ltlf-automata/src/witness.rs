//! A trace that answers a question.

use std::fmt;

use ltlf_core::Formula;

use crate::encoding::{Code, Encoding};

/// A trace of at least one step that shows an answer. It displays as `{a, b} {} {c}`.
///
/// [`Formula::holds_on_steps`] and [`Sample::push_sets`](ltlf_core::Sample::push_sets) take its
/// [`steps`](Witness::steps).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Witness {
    steps: Vec<Vec<String>>,
}

impl Witness {
    pub(crate) fn new(word: &[Code], encoding: &Encoding) -> Self {
        Self { steps: word.iter().map(|step| encoding.decode(step)).collect() }
    }

    /// The names that hold at each step. Over events, a step without one is any event that no formula names.
    pub fn steps(&self) -> &[Vec<String>] {
        &self.steps
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.steps.iter().enumerate() {
            let names: Vec<String> = step.iter().map(|name| Formula::proposition(name).to_string()).collect();
            write!(f, "{}{{{}}}", if index == 0 { "" } else { " " }, names.join(", "))?;
        }
        Ok(())
    }
}
