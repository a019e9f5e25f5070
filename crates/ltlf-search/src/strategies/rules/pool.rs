//! The rules that the cover chooses among.

use std::sync::Arc;

use boolset::{Connective, Expr, Instance, Node};
use fxhash::FxHashMap;
use ltlf_core::Operator;
use ltlf_core::unstable::{Examples, Term, hash_words};
use ltlf_enum::unstable::instance;

use crate::description::Description;
use crate::spelling::join_sharing_nexts;

/// A formula, with its verdicts on all the examples.
#[derive(Debug)]
pub(super) struct Rule {
    pub(super) term: Term,
    pub(super) row: Vec<u64>,
    weight: u32,
    hash: u64,
}

impl Rule {
    pub(super) fn new(term: Term, examples: &Examples, description: &Description) -> Arc<Self> {
        let row = examples.verdicts(&term);
        Arc::new(Self {
            weight: description.rule_bits(&term),
            hash: hash_words(row.iter().copied()),
            term,
            row,
        })
    }
}

/// A Boolean combination of rules.
pub(super) type RuleSet = Expr<Arc<Rule>>;

/// The formula that `rules` stands for, unless it is a constant.
pub(super) fn spell(rules: &RuleSet) -> Option<Term> {
    let join = |(operands, connective): (Vec<Term>, Option<Operator>)| {
        join_sharing_nexts(operands, connective.unwrap_or(Operator::And))
    };
    let root = rules.fold(|node: Node<_, (Vec<Term>, Option<Operator>)>| match node {
        Node::Constant(_) => (Vec::new(), None),
        Node::Item(rule) => (vec![rule.term.clone()], None),
        Node::Binary(connective, left, right) => {
            let operator = Some(if connective == Connective::Union { Operator::Or } else { Operator::And });
            let flatten = |side: (Vec<Term>, Option<Operator>)| {
                if side.1 == operator { side.0 } else { vec![join(side)] }
            };
            ([flatten(left), flatten(right)].concat(), operator)
        }
    });
    Some(join(root)).filter(|term| !term.is_empty())
}

/// The lightest rule met for each verdict vector, oldest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Pool {
    rules: Vec<Arc<Rule>>,
    /// The place of each rule by the hash of its verdicts. A collision only loses a rule.
    places: FxHashMap<u64, usize>,
}

impl Pool {
    pub(super) fn len(&self) -> usize {
        self.rules.len()
    }

    /// Adds `rule`, unless one with its verdicts is as light, and returns the place of whichever stays.
    pub(super) fn insert(&mut self, rule: &Arc<Rule>) -> usize {
        let place = *self.places.entry(rule.hash).or_insert_with(|| {
            self.rules.push(Arc::clone(rule));
            self.rules.len() - 1
        });
        let rank = |rule: &Rule| (rule.weight, rule.term.len());
        if rank(rule) < rank(&self.rules[place]) {
            self.rules[place] = Arc::clone(rule);
        }
        place
    }

    /// Forgets all but the newest `count` rules.
    pub(super) fn keep_newest(&mut self, count: usize) {
        if self.rules.len() > count {
            self.rules.drain(..self.rules.len() - count);
            self.places = self.rules.iter().enumerate().map(|(place, rule)| (rule.hash, place)).collect();
        }
    }

    /// The instance whose sets are the rules, each at its place.
    pub(super) fn instance(&self, examples: &Examples) -> Instance<Arc<Rule>> {
        let rows = self.rules.iter().map(|rule| rule.row.as_slice()).collect::<Vec<_>>().concat();
        instance(examples, self.rules.clone(), self.rules.iter().map(|rule| rule.weight).collect(), rows)
    }
}
