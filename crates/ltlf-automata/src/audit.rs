//! The contradictory and the redundant members of one list.

use ltlf_core::Formula;

use crate::budget::Budget;
use crate::encoding::Encoding;
use crate::entailment::{Conjuncts, Theory, translate};
use crate::machine::Machine;
use crate::{Entailment, Reasoner, Undecided, Witness};

/// What is wrong with a list of formulas that should all hold, from [`Reasoner::audit`]. Members are given by
/// their indices, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Audit {
    contradictions: Vec<Vec<usize>>,
    example: Result<Witness, Undecided>,
    redundant: Vec<(usize, Vec<usize>)>,
    undecided: Vec<(usize, Undecided)>,
}

impl Audit {
    /// Groups of members that no trace keeps together. The last member of each is set aside before the audit
    /// goes on, so the rest of it is about the other members.
    pub fn contradictions(&self) -> &[Vec<usize>] {
        &self.contradictions
    }

    /// A trace that keeps all members but those set aside, which shows that there is no further contradiction.
    ///
    /// # Errors
    ///
    /// If a limit was reached before one was found.
    pub fn example(&self) -> Result<&Witness, Undecided> {
        self.example.as_ref().map_err(|&limit| limit)
    }

    /// Each member that follows from others, with those others. The list means the same without all of them.
    pub fn redundant(&self) -> &[(usize, Vec<usize>)] {
        &self.redundant
    }

    /// The members that may or may not be redundant, each with the limit that was reached.
    pub fn undecided(&self) -> &[(usize, Undecided)] {
        &self.undecided
    }
}

impl Reasoner {
    /// Finds the members of a list that contradict each other, and those that add nothing to the others.
    ///
    /// ```
    /// use ltlf_automata::{Formula, Reasoner};
    ///
    /// let rules = ["F order", "G(order -> F pay)", "F pay", "G !order"];
    /// let rules: Vec<Formula> = rules.into_iter().map(str::parse).collect::<Result<_, _>>()?;
    /// let audit = Reasoner::new().audit(&rules);
    /// assert_eq!(audit.contradictions(), [[0, 3]]);
    /// assert_eq!(audit.redundant(), [(2, vec![0, 1])]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn audit(&self, members: &[Formula]) -> Audit {
        let (encoding, budget): (Encoding, Budget) =
            (Encoding::of(members, &self.alphabet), self.list_budget());
        let members: Vec<Conjuncts> = translate(members, &encoding, &budget);
        let mut theory: Theory = Theory::new(&members, &encoding, &budget);
        let mut contradictions: Vec<Vec<usize>> = Vec::new();
        let falsehood: [Conjuncts; 1] = [Ok(vec![Machine::constant(false)])];
        let example: Result<Witness, Undecided> = loop {
            match budget.turn(budget.left() / 2, || theory.settle(&falsehood, false)).swap_remove(0) {
                Entailment::Implied(reason) => {
                    reason.last().into_iter().for_each(|&member| theory.is_kept[member] = false);
                    contradictions.push(reason);
                }
                Entailment::Refuted(witness) => break Ok(witness),
                Entailment::Undecided(limit) => break Err(limit),
            }
        };
        let is_audited: Vec<bool> = theory.is_kept.clone();
        let mut audit: Audit =
            Audit { contradictions, example, redundant: Vec::new(), undecided: Vec::new() };
        let answers = theory.settle(&members, true).into_iter().enumerate();
        for (member, answer) in answers.filter(|&(member, _)| is_audited[member]) {
            match answer {
                Entailment::Implied(reason) => audit.redundant.push((member, reason)),
                Entailment::Undecided(limit) => audit.undecided.push((member, limit)),
                Entailment::Refuted(_) => {}
            }
        }
        audit
    }
}
