//! Checking traces against a list of rules.

use ltlf_core::{Sample, Trace};

use crate::absence::Seen;
use crate::evaluator::{Evaluator, Row, common, contains};
use crate::{Join, Rule, RuleSet, witness};

/// A rule that a trace breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breach {
    rule: usize,
    step: Option<usize>,
}

impl Breach {
    /// The rule's index in [`RuleSet::rules`].
    pub fn rule(&self) -> usize {
        self.rule
    }

    /// The step that shows it, counting from 0: where something happens that must not, or where
    /// something is asked for that never comes. A rule such as "`a` occurs" has none.
    pub fn step(&self) -> Option<usize> {
        self.step
    }
}

/// What a list of rules says of one trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    conforms: bool,
    breaches: Vec<Breach>,
    unseen: Vec<(usize, usize)>,
}

impl Verdict {
    /// Whether the trace keeps all of the rules or, for [`Join::Any`], one. Rules that were mined
    /// without negative traces describe all that is normal, so they also allow no unseen proposition.
    pub fn conforms(&self) -> bool {
        self.conforms
    }

    /// The rules that it breaks, in their order.
    pub fn breaches(&self) -> &[Breach] {
        &self.breaches
    }

    /// Each proposition of the trace that held nowhere in the mined traces: the first step at
    /// which it holds, and its index in the checked sample. The earliest comes first.
    pub fn unseen(&self) -> &[(usize, usize)] {
        &self.unseen
    }
}

impl RuleSet {
    /// For each rule, the number of traces of `sample` that put it to the test. The others keep it vacuously.
    ///
    /// An instance of the catalogue has its entry's trigger. Another rule of your own of the form `a -> b` or
    /// `G(a -> b)` is triggered by `a`, and any other by every trace.
    pub fn triggered(&self, sample: &Sample) -> Vec<usize> {
        let evaluator: Evaluator<'_> = Evaluator::new(sample);
        let count = |rule: &Rule| {
            let triggering: Row = evaluator.satisfying(&rule.trigger());
            common(&triggering, &triggering)
        };
        self.rules.iter().map(count).collect()
    }

    /// The verdict on each trace of `sample`. A proposition that the sample lacks holds nowhere.
    pub fn check(&self, sample: &Sample) -> Vec<Verdict> {
        let evaluator = Evaluator::new(sample);
        let keeping: Vec<Row> = self.rules.iter().map(|rule| evaluator.satisfying(&rule.formula)).collect();
        let seen: Seen = self.seen();
        let is_unseen: Vec<bool> =
            sample.propositions().iter().map(|name| self.is_mined() && !seen.contains(name)).collect();
        let verdict = |(index, trace): (usize, &Trace)| {
            let broken = (0..self.rules.len()).filter(|&rule| !contains(&keeping[rule], index));
            let breach =
                |rule: usize| Breach { rule, step: witness::step(&self.rules[rule].formula, sample, trace) };
            let breaches: Vec<Breach> = broken.map(breach).collect();
            let first = |on: usize| Some(((0..trace.len()).find(|&step| trace.holds(step, on))?, on));
            let mut unseen: Vec<(usize, usize)> =
                trace.columns().map(|(on, _)| on).filter(|&on| is_unseen[on]).filter_map(first).collect();
            unseen.sort_unstable();
            let holds: bool = match self.join {
                Join::All => breaches.is_empty(),
                Join::Any => breaches.len() < self.rules.len(),
            };
            Verdict { conforms: holds && (self.negatives > 0 || unseen.is_empty()), breaches, unseen }
        };
        sample.traces().iter().enumerate().map(verdict).collect()
    }
}
