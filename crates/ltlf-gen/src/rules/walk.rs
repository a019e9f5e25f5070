//! Positives and near misses by random walks, which need no automaton of the whole formula.

use super::edits::{Space, Step};
use super::rule::{Rule, Steps};
use crate::random::Random;

/// The most rules in a task.
pub(crate) const MAX_RULES: usize = u64::BITS as usize;

/// Edits to spend on each rule before a walk starts from another trace. More serves rules that
/// hinder each other, and takes longer to give up.
const EDITS_PER_RULE: usize = 100;

/// Walks to start before giving up on a positive, or positives to try for a near miss.
const MAX_STARTS: usize = 100;

/// Edited copies of one positive to try for a near miss.
const TRIES_PER_POSITIVE: usize = 20;

/// A bit for each rule.
pub(super) type Verdicts = u64;

/// Draws the traces of a conjunction or disjunction of rules.
pub(super) struct Walker<'a> {
    space: &'a Space,
    rules: &'a [Rule],
    is_conjunction: bool,
    /// All empty between evaluations.
    columns: Vec<Steps>,
    stack: Vec<Steps>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(space: &'a Space, rules: &'a [Rule], is_conjunction: bool) -> Self {
        debug_assert!((1..=MAX_RULES).contains(&rules.len()));
        Self { space, rules, is_conjunction, columns: vec![0; space.propositions], stack: Vec::new() }
    }

    pub(super) fn all(&self) -> Verdicts {
        Verdicts::MAX >> (MAX_RULES - self.rules.len())
    }

    /// The rules that hold, among those of `asked`.
    fn verdicts(&mut self, steps: &[Step], asked: Verdicts) -> Verdicts {
        self.space.toggle_columns(steps, &mut self.columns);
        let mut verdicts: Verdicts = 0;
        for (index, rule) in self.rules.iter().enumerate().filter(|(index, _)| asked >> index & 1 == 1) {
            verdicts |= Verdicts::from(rule.holds(steps.len(), &self.columns, &mut self.stack)) << index;
        }
        self.space.toggle_columns(steps, &mut self.columns);
        verdicts
    }

    /// The rules that settle the verdict: the broken ones of a conjunction, or the ones that hold
    /// of a disjunction.
    pub(super) fn decisive(&mut self, steps: &[Step]) -> Verdicts {
        self.verdicts(steps, self.all()) ^ if self.is_conjunction { self.all() } else { 0 }
    }

    /// A random trace, edited until it keeps every rule of a conjunction, or a random one of a
    /// disjunction. An edit that breaks a rule already kept is undone.
    pub(super) fn positive(&mut self, random: &mut Random) -> Option<Vec<Step>> {
        let wanted: Verdicts =
            if self.is_conjunction { self.all() } else { 1 << random.below(self.rules.len()) };
        (0..MAX_STARTS).find_map(|_| {
            let mut steps: Vec<Step> = self.space.random_steps(random);
            let mut edited: Vec<Step> = Vec::new();
            let mut kept: Verdicts = self.verdicts(&steps, wanted);
            for _ in 0..EDITS_PER_RULE * wanted.count_ones() as usize {
                if kept == wanted {
                    return Some(steps);
                }
                let broken: &Rule = &self.rules[(wanted & !kept).trailing_zeros() as usize];
                edited.clone_from(&steps);
                self.space.edit(
                    &mut edited,
                    if random.below(3) == 0 { &broken.propositions } else { &[] },
                    random,
                );
                let verdicts: Verdicts = self.verdicts(&edited, wanted);
                if kept & !verdicts == 0 {
                    kept = verdicts;
                    std::mem::swap(&mut steps, &mut edited);
                }
            }
            None
        })
    }

    /// A negative that is at most `distance` edits from a positive.
    pub(super) fn near_miss(&mut self, distance: usize, random: &mut Random) -> Option<Vec<Step>> {
        for _ in 0..MAX_STARTS {
            let positive: Vec<Step> = self.positive(random)?;
            for _ in 0..TRIES_PER_POSITIVE {
                let mut steps: Vec<Step> = positive.clone();
                for _ in 0..=random.below(distance) {
                    self.space.edit(&mut steps, &[], random);
                }
                if (self.decisive(&steps) != 0) == self.is_conjunction {
                    return Some(steps);
                }
            }
        }
        None
    }
}
