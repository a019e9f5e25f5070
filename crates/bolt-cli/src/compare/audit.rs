//! One list against itself.

use bolt::automata::{Audit, Reasoner, Undecided};
use bolt::rules::RuleSet;
use serde::Serialize;

use super::{Answer, Member, cited, numbered};
use crate::caller::Caller;
use crate::reasoning::{alphabet_name, undecided};
use crate::text::{counted, printable};

/// Rules count from 1.
#[derive(Serialize)]
pub(crate) struct Report {
    alphabet: &'static str,
    rules: Vec<Member>,
    satisfiable: Option<bool>,
    /// A trace that keeps all the rules.
    witness: Option<Vec<Vec<String>>>,
    contradictions: Vec<Vec<usize>>,
    redundant: Vec<Redundant>,
    undecided: Vec<usize>,
}

#[derive(Serialize)]
struct Redundant {
    rule: usize,
    by: Vec<usize>,
}

pub(super) fn answer(rules: &RuleSet, reasoner: &Reasoner, caller: Caller) -> Answer {
    let audit: Audit = rules.audit(reasoner);
    let is_contradictory: bool = !audit.contradictions().is_empty();
    let report: Report = Report {
        alphabet: alphabet_name(reasoner.alphabet()),
        rules: Member::all_of(rules),
        satisfiable: (is_contradictory || audit.example().is_ok()).then_some(!is_contradictory),
        witness: audit.example().ok().filter(|_| !is_contradictory).map(|witness| witness.steps().to_vec()),
        contradictions: audit.contradictions().iter().map(|group| numbered(group)).collect(),
        redundant: audit
            .redundant()
            .iter()
            .map(|(rule, by)| Redundant { rule: rule + 1, by: numbered(by) })
            .collect(),
        undecided: audit.undecided().iter().map(|(rule, _)| rule + 1).collect(),
    };
    let doubt = |(subject, limit): (String, Undecided)| format!("{subject} is {}", undecided(limit, caller));
    let of_all: Option<(String, Undecided)> =
        audit.example().err().map(|limit| ("whether the rules can all be kept".to_owned(), limit));
    let of_some: Option<(String, Undecided)> = audit
        .undecided()
        .first()
        .map(|&(_, limit)| (format!("the redundancy of {}", cited(&report.undecided)), limit));
    let (groups, redundant): (usize, usize) = (report.contradictions.len(), report.redundant.len());
    Answer {
        text: report.lines(),
        report: super::Report::Audit(report),
        notes: Vec::new(),
        finding: (groups + redundant > 0).then(|| {
            format!("found {} and {}", counted(groups, "contradiction"), counted(redundant, "redundant rule"))
        }),
        doubt: of_all.or(of_some).map(doubt),
        witnesses: Vec::new(),
    }
}

impl Report {
    fn lines(&self) -> String {
        let mut text: String = match self.satisfiable {
            Some(true) => "consistent\n".to_owned(),
            Some(false) => "contradictory\n".to_owned(),
            None => "undecided\n".to_owned(),
        };
        for group in &self.contradictions {
            text += &format!("no trace keeps {}\n", cited(group));
            text.extend(
                group.iter().map(|&rule| format!("  {rule}: {}\n", printable(&self.rules[rule - 1].text))),
            );
        }
        for Redundant { rule, by } in &self.redundant {
            let reason: String = if by.is_empty() {
                "it holds on every trace".to_owned()
            } else {
                format!("it follows from {}", cited(by))
            };
            text += &self.rules[rule - 1].lines("redundant: rule", &reason);
        }
        text
    }
}
