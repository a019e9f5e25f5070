//! Recognises rules that hold, and yet mislead or say nothing.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use fxhash::FxHashMap;
use ltlf_automata::{Alphabet, Reasoner};
use ltlf_core::unstable::{Condition, Symbol, term};
use ltlf_core::{Formula, Operator};

use crate::Rule;
use crate::candidate::Candidate;
use crate::evaluator::{Evaluator, Row, common, difference};
use crate::shape::with_nexts_of;

/// The work that the automata may spend on one rule, after which it is kept. A template's instance needs far less.
const MOST_WORK: u64 = 200_000;

/// Judges the rules that were weighed on the traces of `whole`.
pub(crate) struct Triviality<'a> {
    whole: &'a Evaluator<'a>,
    /// None for infinite traces, which the automata do not read.
    alphabet: OnceCell<Option<Alphabet>>,
    /// All events are alike, so one answer serves each rule about them that differs only in its names.
    of_events: RefCell<FxHashMap<Vec<Symbol>, bool>>,
}

impl<'a> Triviality<'a> {
    pub(crate) fn new(whole: &'a Evaluator<'a>) -> Self {
        Self { whole, alphabet: OnceCell::new(), of_events: RefCell::default() }
    }

    /// Whether `rule`, which is `candidate`, follows from what its names mean: from arithmetic, or from there being
    /// one value of an attribute, or one event, at a step.
    pub(crate) fn is_tautology(&self, candidate: &Candidate<'_>, rule: &Rule) -> bool {
        let mut subjects: BTreeMap<Option<&str>, Vec<Formula>> = BTreeMap::new();
        for name in rule.formula.propositions() {
            let attribute: Option<&str> = Condition::readings(name).next().map(|reading| reading.0);
            subjects.entry(attribute).or_default().push(Formula::proposition(name));
        }
        // Declare's templates are made for events, so none is trivial on those.
        let is_declare: bool = candidate.shape.entry.is_some_and(|entry| entry.is_declare());
        subjects.retain(|attribute, names| names.len() > 1 && (attribute.is_some() || !is_declare));
        if subjects.is_empty() {
            return false;
        }
        let Some(alphabet) = self.alphabet.get_or_init(|| Alphabet::of(self.whole.sample).ok()) else {
            return false;
        };
        subjects.retain(|attribute, _| attribute.is_some() || alphabet.is_events());
        if subjects.is_empty() {
            return false;
        }
        // The automata allow for other values, and missing ones, which the log may not have.
        let one_of = |names: Vec<Formula>| Some(names.into_iter().reduce(|a, b| a | b)?.always());
        let given = subjects
            .into_values()
            .filter_map(one_of)
            .filter(|one_of| self.keep(&self.whole.positives, one_of));
        let premise: Formula = given.fold(Formula::constant(true), |a, b| a & b);
        let claim: Formula = premise.implies(rule.formula.clone());
        let is_valid = || {
            let reasoner: Reasoner =
                Reasoner::new().with_alphabet(alphabet.clone()).with_work_limit(MOST_WORK);
            matches!(reasoner.counterexample(&Formula::constant(true), &claim), Ok(None))
        };
        match claim.propositions().iter().all(|name| alphabet.is_event(name)) {
            true => *self.of_events.borrow_mut().entry(term::of(&claim).to_vec()).or_insert_with(is_valid),
            false => is_valid(),
        }
    }

    /// Whether `rule` relates several propositions, and every trace that has one of them breaks it. Its exceptions
    /// are then few only because that one is rare.
    pub(crate) fn rests_on_rarity(&self, rule: &Rule) -> bool {
        let names: &[String] = rule.formula.propositions();
        if names.len() < 2 || rule.kept == self.whole.positive_count() {
            return false;
        }
        let keeping: Row = self.keeping(&rule.formula);
        names.iter().any(|name| {
            let having: Row = self.keeping(&Formula::proposition(name).eventually());
            common(&having, &having) > 0 && common(&having, &keeping) == 0
        })
    }

    /// Whether `rule`, of the caller's own template, is kept whatever stands after its weak nexts, although a hole
    /// is only there. It then names an event that no trace lasts long enough to put to the test.
    pub(crate) fn rests_on_the_end(&self, candidate: &Candidate<'_>, rule: &Rule) -> bool {
        if candidate.shape.is_named || !rule.formula.operators().contains(Operator::WeakNext) {
            return false;
        }
        let blind: [Formula; 2] = [false, true].map(|value| with_nexts_of(&rule.formula, value));
        let mut chosen = rule.arguments.iter().flat_map(Formula::propositions);
        chosen.any(|name| !blind[0].propositions().contains(name)) && {
            let keeping: Row = self.keeping(&rule.formula);
            blind.iter().all(|blind| self.keep(&keeping, blind))
        }
    }

    /// The positive traces on which `formula` holds.
    fn keeping(&self, formula: &Formula) -> Row {
        difference(&self.whole.satisfying(formula), &self.whole.negatives)
    }

    /// Whether `formula` holds on all of `traces`.
    fn keep(&self, traces: &[u64], formula: &Formula) -> bool {
        common(traces, &self.whole.satisfying(formula)) == common(traces, traces)
    }
}
