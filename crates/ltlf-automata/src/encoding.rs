//! Steps as bits, in such a way that any bits spell a step of the alphabet.
//!
//! Names that constrain each other share a *variable*: one for all events, and one for each attribute. Each
//! name holds on a range of its variable's values, and none holds on 0. A value is written in binary, one
//! level of the diagrams for each bit, so a test for one of a thousand events takes ten nodes. A number
//! too large to be a value lies in no range, and so means what 0 does. Nothing else in the crate then needs
//! to know that some sets of names are not steps.

use std::ops::Range;

use ltlf_core::unstable::{Condition, Term, term};
use ltlf_core::{Formula, Sample, Trace};
use smallvec::{SmallVec, smallvec};

use crate::bdd::{Bdd, Diagrams, FALSE, TRUE};
use crate::values::{groups, ranges};
use crate::{Alphabet, TraceError, Undecided};

/// A step, as the bit at each level.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Code(SmallVec<[u64; 2]>);

impl Code {
    #[inline]
    pub(crate) fn bit(&self, level: u32) -> bool {
        self.0[level as usize / 64] >> (level % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn set(&mut self, level: u32) {
        self.0[level as usize / 64] |= 1 << (level % 64);
    }

    /// The step whose first 64 levels are the bits of `number`, from the lowest.
    pub(crate) fn from_number(number: u64) -> Self {
        Self(smallvec![number])
    }

    #[inline]
    pub(crate) fn number(&self) -> u64 {
        self.0[0]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// The bits of the value, the highest first.
    pub(crate) levels: Range<u32>,
    pub(crate) names: Vec<usize>,
    /// For each value, how many names hold on it.
    holding: Vec<usize>,
}

impl Variable {
    pub(crate) fn values(&self) -> Range<usize> {
        0..self.holding.len()
    }

    #[inline]
    pub(crate) fn write(&self, value: usize, code: &mut Code) {
        let bits = self.levels.clone().rev().enumerate();
        bits.filter(|(bit, _)| value >> bit & 1 == 1).for_each(|(_, level)| code.set(level));
    }

    fn read(&self, code: &Code) -> usize {
        self.levels.clone().fold(0, |value, level| value << 1 | usize::from(code.bit(level)))
    }
}

/// Names of one variable that are not those of any of its values.
pub(crate) struct Fault(Vec<usize>);

#[derive(Clone, Debug)]
pub(crate) struct Encoding {
    /// The names, in order of first use, and no trace.
    names: Sample,
    /// For each name, its variable and the values on which it holds.
    places: Vec<(usize, Range<usize>)>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) is_events: bool,
}

impl Encoding {
    pub(crate) fn of<'a>(formulas: impl IntoIterator<Item = &'a Formula>, alphabet: &Alphabet) -> Self {
        Self::new(formulas.into_iter().flat_map(Formula::propositions), alphabet)
    }

    pub(crate) fn new<'a>(used: impl Iterator<Item = &'a String>, alphabet: &Alphabet) -> Self {
        let mut names: Sample = Sample::default();
        used.for_each(|name| _ = names.add_proposition(name));
        let comparisons: Vec<Option<(&str, Condition)>> =
            names.propositions().iter().map(|name| alphabet.comparison(name)).collect();
        let mut places: Vec<(usize, Range<usize>)> = vec![(0, 0..0); comparisons.len()];
        let mut variables: Vec<Variable> = Vec::new();
        for group in groups(&comparisons, alphabet.is_events()) {
            let conditions: Option<Vec<Condition>> =
                group.iter().map(|&name| Some(comparisons[name]?.1)).collect();
            let ranges: Vec<Range<usize>> = match conditions {
                Some(conditions) => ranges(&conditions),
                None => (1..=group.len()).map(|value| value..value + 1).collect(),
            };
            let mut holding: Vec<usize> = vec![0; ranges.iter().map(|range| range.end).max().unwrap_or(0)];
            for (&name, range) in group.iter().zip(ranges) {
                holding[range.clone()].iter_mut().for_each(|count| *count += 1);
                places[name] = (variables.len(), range);
            }
            let first: u32 = variables.last().map_or(0, |variable| variable.levels.end);
            let levels: Range<u32> = first..first + holding.len().next_power_of_two().ilog2();
            variables.push(Variable { levels, names: group, holding });
        }
        Self { names, places, variables, is_events: alphabet.is_events() }
    }

    pub(crate) fn names(&self) -> &[String] {
        self.names.propositions()
    }

    pub(crate) fn levels(&self) -> u32 {
        self.variables.last().map_or(0, |variable| variable.levels.end)
    }

    /// The values of its variable on which `name` holds.
    pub(crate) fn range(&self, name: usize) -> Range<usize> {
        self.places[name].1.clone()
    }

    /// One of the formulas that this was made of, over the indices of the names.
    pub(crate) fn term(&self, formula: &Formula) -> Term {
        term::bind(formula, &self.names).expect("the encoding has the formula's names")
    }

    /// The steps at which `name` holds.
    pub(crate) fn function(&self, diagrams: &mut Diagrams, name: u32) -> Result<Bdd, Undecided> {
        let (variable, range): &(usize, Range<usize>) = &self.places[name as usize];
        let levels: &Range<u32> = &self.variables[*variable].levels;
        let mut at_least = |bound: usize| -> Result<Bdd, Undecided> {
            let mut rest: Bdd = TRUE;
            for (bit, level) in levels.clone().rev().enumerate() {
                let is_set: Bdd = diagrams.variable(level)?;
                rest = if bound >> bit & 1 == 1 {
                    diagrams.and(is_set, rest)?
                } else {
                    diagrams.or(is_set, rest)?
                };
            }
            Ok(if bound >> levels.len() == 0 { rest } else { FALSE })
        };
        let (from_start, from_end): (Bdd, Bdd) = (at_least(range.start)?, at_least(range.end)?);
        diagrams.ite(from_end, FALSE, from_start)
    }

    /// The step at which no name holds.
    #[inline]
    pub(crate) fn blank(&self) -> Code {
        Code(smallvec![0; self.levels() as usize / 64 + 1])
    }

    /// The step at which just `names` hold. Those that no formula uses make no difference.
    #[inline]
    pub(crate) fn encode(
        &self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Code, TraceError> {
        let mut indices: SmallVec<[usize; 8]> =
            names.into_iter().filter_map(|name| self.names.proposition_index(name.as_ref())).collect();
        self.encode_indices(&mut indices).map_err(|fault| self.explain(&fault))
    }

    fn encode_indices(&self, names: &mut [usize]) -> Result<Code, Fault> {
        names.sort_unstable_by_key(|&name| (self.places[name].0, name));
        let mut code: Code = self.blank();
        for group in names.chunk_by(|&a, &b| self.places[a].0 == self.places[b].0) {
            let variable: &Variable = &self.variables[self.places[group[0]].0];
            let count: usize = group.chunk_by(usize::eq).count();
            let value: Option<usize> = self.common(group).find(|&value| variable.holding[value] == count);
            variable.write(value.ok_or_else(|| Fault(group.to_vec()))?, &mut code);
        }
        Ok(code)
    }

    /// The values on which all of `names`, which share a variable, hold.
    fn common(&self, names: &[usize]) -> Range<usize> {
        let ranges = names.iter().map(|&name| self.range(name));
        ranges.fold(0..usize::MAX, |a, b| a.start.max(b.start)..a.end.min(b.end))
    }

    pub(crate) fn explain(&self, Fault(holding): &Fault) -> TraceError {
        let value: Option<usize> = self.common(holding).next();
        let lacking = (self.variables[self.places[holding[0]].0].names.iter())
            .filter(|name| !holding.contains(name))
            .filter(|&&name| value.is_some_and(|value| self.range(name).contains(&value)));
        let spell = |&name: &usize| self.names()[name].clone();
        TraceError::ImpossibleStep {
            holding: holding.iter().map(spell).collect(),
            lacking: lacking.map(spell).collect(),
        }
    }

    /// All names of the variable that is at fault.
    pub(crate) fn fellows(&self, Fault(holding): &Fault) -> impl Iterator<Item = &str> {
        self.variables[self.places[holding[0]].0].names.iter().map(|&name| self.names()[name].as_str())
    }

    /// The names that hold at a step.
    pub(crate) fn decode(&self, code: &Code) -> Vec<String> {
        let holds =
            |(variable, range): &(usize, Range<usize>)| range.contains(&self.variables[*variable].read(code));
        self.names()
            .iter()
            .zip(&self.places)
            .filter(|(_, place)| holds(place))
            .map(|(name, _)| name.clone())
            .collect()
    }

    /// The steps of a trace whose propositions have `names`.
    pub(crate) fn steps(&self, trace: &Trace, names: &[String]) -> impl Iterator<Item = Result<Code, Fault>> {
        let mut steps: Vec<SmallVec<[usize; 2]>> = vec![SmallVec::new(); trace.len()];
        for (proposition, column) in trace.columns() {
            let Some(name) = self.names.proposition_index(&names[proposition]) else { continue };
            for (steps, mut word) in steps.chunks_mut(64).zip(column.iter().copied()) {
                while word != 0 {
                    steps[63 - word.trailing_zeros() as usize].push(name);
                    word &= word - 1;
                }
            }
        }
        steps.into_iter().map(|mut names| self.encode_indices(&mut names))
    }
}
