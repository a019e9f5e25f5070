//! What two lists of rules say of each other, and what one says of itself.

use ltlf_automata::{Audit, Entailment, Reasoner, Relation, Undecided, Witness};
use ltlf_core::Formula;

use crate::{Join, RuleSet};

/// How a rule stands to another list. Indices are into that list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// The other list has the same formula.
    Same(usize),
    /// The other list has a rule that means the same in other words.
    Reworded(usize),
    /// It follows from these rules of the other list. With none, it holds on every trace.
    Implied(Vec<usize>),
    /// This trace keeps all of the other list, and breaks the rule. The rule is new, or it was lost.
    Unmatched(Witness),
    /// A limit was reached first.
    Undecided(Undecided),
}

impl Change {
    /// The rules of the other list that imply it, if it is known to be implied.
    pub fn reason(&self) -> Option<&[usize]> {
        match self {
            Self::Same(rule) | Self::Reworded(rule) => Some(std::slice::from_ref(rule)),
            Self::Implied(rules) => Some(rules),
            Self::Unmatched(_) | Self::Undecided(_) => None,
        }
    }
}

/// How each rule of two lists stands to the other list, from [`RuleSet::compare`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Changes {
    first: Vec<Change>,
    second: Vec<Change>,
}

impl Changes {
    /// For each rule of the first list, how it stands to the second.
    pub fn first(&self) -> &[Change] {
        &self.first
    }

    /// For each rule of the second list, how it stands to the first.
    pub fn second(&self) -> &[Change] {
        &self.second
    }

    /// The shortest of the traces found that keep the first list and break the second, if there is one.
    ///
    /// # Errors
    ///
    /// If none was found, and some rule of the second list is undecided.
    pub fn only_first(&self) -> Result<Option<&Witness>, Undecided> {
        shortest(&self.second)
    }

    /// The same for a trace that keeps the second list and breaks the first.
    ///
    /// # Errors
    ///
    /// If none was found, and some rule of the first list is undecided.
    pub fn only_second(&self) -> Result<Option<&Witness>, Undecided> {
        shortest(&self.first)
    }

    /// How the first list stands to the second.
    ///
    /// # Errors
    ///
    /// If that depends on a rule that is undecided.
    pub fn relation(&self) -> Result<Relation, Undecided> {
        Ok(Relation::new(self.only_first()?.is_none(), self.only_second()?.is_none()))
    }
}

fn shortest(changes: &[Change]) -> Result<Option<&Witness>, Undecided> {
    let mut found: Result<Option<&Witness>, Undecided> = Ok(None);
    for change in changes {
        found = match (change, found) {
            (Change::Unmatched(witness), Ok(Some(best))) if best.steps().len() <= witness.steps().len() => {
                found
            }
            (Change::Unmatched(witness), _) => Ok(Some(witness)),
            (&Change::Undecided(limit), Ok(None)) => Err(limit),
            _ => found,
        };
    }
    found
}

/// The work of one look at whether two rules mean the same. More finds it of larger rules, which are
/// otherwise only said to be implied; less is quicker on long lists of them.
const REWORDING_WORK: u64 = 1 << 16;

impl RuleSet {
    /// The formulas that a positive trace keeps all of: those of the rules, or else their one disjunction.
    /// [`RuleSet::compare`] and [`RuleSet::audit`] speak of these.
    pub fn conjuncts(&self) -> Vec<Formula> {
        match self.join {
            Join::All => self.rules.iter().map(|rule| rule.formula.clone()).collect(),
            Join::Any => vec![self.formula()],
        }
    }

    /// Which rules of each list follow from the other list, and from which of its rules. A list of
    /// [alternatives](Join::Any) counts as one rule. Each direction has the reasoner's limits to itself.
    ///
    /// ```
    /// use ltlf_rules::ltlf_automata::Reasoner;
    /// use ltlf_rules::{Change, RuleSet};
    ///
    /// let old = RuleSet::of_formulas(["F order".parse()?, "G(order -> F pay)".parse()?]);
    /// let new = RuleSet::of_formulas(["!G !order".parse()?, "F pay".parse()?]);
    /// let changes = old.compare(&new, &Reasoner::new());
    /// assert_eq!(changes.second(), [Change::Reworded(0), Change::Implied(vec![0, 1])]);
    /// assert!(matches!(changes.first()[1], Change::Unmatched(_)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compare(&self, other: &Self, reasoner: &Reasoner) -> Changes {
        let (first, second): (Vec<Formula>, Vec<Formula>) = (self.conjuncts(), other.conjuncts());
        let mut changes: Changes =
            Changes { first: entail(&second, &first, reasoner), second: entail(&first, &second, reasoner) };
        let quick: Reasoner = reasoner.clone().with_work_limit(REWORDING_WORK);
        let is_alike = |a: &Formula, b: &Formula| {
            a.propositions().iter().any(|name| b.propositions().contains(name))
                && quick.compare(a, b).is_ok_and(|comparison| comparison.relation() == Relation::Equivalent)
        };
        let reword = |own: &[Formula], changes: &mut [Change], others: &[Formula], theirs: &[Change]| {
            for (rule, change) in
                own.iter().zip(changes).filter(|(_, change)| matches!(change, Change::Implied(_)))
            {
                let mut implied = (0..others.len()).filter(|&index| theirs[index].reason().is_some());
                if let Some(index) = implied.find(|&index| is_alike(rule, &others[index])) {
                    *change = Change::Reworded(index);
                }
            }
        };
        reword(&first, &mut changes.first, &second, &changes.second);
        reword(&second, &mut changes.second, &first, &changes.first);
        changes
    }

    /// The rules that contradict each other, and those that follow from the others. A list of
    /// [alternatives](Join::Any) counts as one rule.
    pub fn audit(&self, reasoner: &Reasoner) -> Audit {
        reasoner.audit(&self.conjuncts())
    }
}

fn entail(premises: &[Formula], goals: &[Formula], reasoner: &Reasoner) -> Vec<Change> {
    let fresh: Vec<Formula> = goals.iter().filter(|goal| !premises.contains(goal)).cloned().collect();
    let mut answers = reasoner.entail(premises, &fresh).into_iter().map(|answer| match answer {
        Entailment::Implied(reason) => Change::Implied(reason),
        Entailment::Refuted(witness) => Change::Unmatched(witness),
        Entailment::Undecided(limit) => Change::Undecided(limit),
    });
    let same = |goal: &Formula| premises.iter().position(|premise| premise == goal).map(Change::Same);
    goals.iter().filter_map(|goal| same(goal).or_else(|| answers.next())).collect()
}
