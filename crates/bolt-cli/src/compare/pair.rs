//! Two formulas or lists against each other.

use bolt::automata::{Reasoner, Relation, Undecided, Witness};
use bolt::rules::{Change, Changes, RuleSet};
use serde::Serialize;

use super::{Answer, Member, cited, numbered, readable};
use crate::caller::Caller;
use crate::operand::Operand;
use crate::reasoning::{alphabet_name, undecided};
use crate::text::counted;

const UNDECIDED: &str = "undecided";

/// A trace that keeps one operand and breaks the other.
type Difference = Result<Option<Witness>, Undecided>;

#[derive(Serialize)]
pub(crate) struct Report {
    relation: &'static str,
    alphabet: &'static str,
    only_first: Steps,
    only_second: Steps,
    #[serde(skip_serializing_if = "Option::is_none")]
    first: Option<Vec<Entry>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second: Option<Vec<Entry>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Steps {
    Decided(Option<Vec<Vec<String>>>),
    /// A word, so that it is neither a trace nor null.
    Undecided(&'static str),
}

/// How a rule stands to the other list.
#[derive(Serialize)]
struct Entry {
    #[serde(flatten)]
    member: Member,
    change: &'static str,
    implied: Option<bool>,
    by: Option<Vec<usize>>,
    witness: Option<Vec<Vec<String>>>,
}

/// One of the two operands.
#[derive(Clone, Copy)]
struct Side {
    name: &'static str,
    other: &'static str,
    /// What its rule is, if the other list does not imply it.
    unmatched: &'static str,
}

const SIDES: [Side; 2] = [
    Side { name: "first", other: "second", unmatched: "lost" },
    Side { name: "second", other: "first", unmatched: "new" },
];

pub(super) fn answer(first: &Operand, second: &Operand, reasoner: &Reasoner, caller: Caller) -> Answer {
    let mut lists: Option<([RuleSet; 2], Changes)> = None;
    let differences: [Difference; 2] = if let (Operand::Formula(a), Operand::Formula(b)) = (first, second) {
        [reasoner.counterexample(&a.formula, &b.formula), reasoner.counterexample(&b.formula, &a.formula)]
    } else {
        let sets: [RuleSet; 2] = [first.rules(), second.rules()];
        let changes: Changes = sets[0].compare(&sets[1], reasoner);
        let (_, changes) = lists.insert((sets, changes));
        [changes.only_first(), changes.only_second()].map(|found| found.map(Option::<&Witness>::cloned))
    };
    let relation: &str = match &differences {
        [Ok(only_first), Ok(only_second)] => {
            Relation::new(only_first.is_none(), only_second.is_none()).name()
        }
        _ => UNDECIDED,
    };
    let mut text: String = format!("{relation}\n");
    let mut witnesses: Vec<(String, bool, Witness)> = Vec::new();
    let mut limit: Option<Undecided> =
        differences.iter().find_map(|difference| difference.as_ref().err().copied());
    let mut entries: [Option<Vec<Entry>>; 2] = [None, None];
    for (index, side) in SIDES.into_iter().enumerate() {
        let Some((sets, changes)) = &lists else {
            match &differences[index] {
                Ok(None) => {}
                Ok(Some(witness)) => {
                    text += &format!("only the {} holds on {}\n", side.name, readable(witness));
                    witnesses.push((format!("only-{}", side.name), index == 0, witness.clone()));
                }
                Err(_) => {
                    text += &format!("undecided: whether the {} implies the {}\n", side.name, side.other)
                }
            }
            continue;
        };
        let (members, changes): (Vec<Member>, &[Change]) =
            (Member::all_of(&sets[index]), [changes.first(), changes.second()][index]);
        let listed: &mut Vec<Entry> = entries[index].insert(Vec::new());
        for (member, change) in members.into_iter().zip(changes) {
            match change {
                Change::Unmatched(witness) => witnesses.push((
                    format!("{}-{}", side.unmatched, member.rule),
                    index == 1,
                    witness.clone(),
                )),
                Change::Undecided(reached) => limit = Some(*reached),
                _ => {}
            }
            let entry: Entry = Entry::new(member, change, side);
            text += &entry.lines(change, side);
            listed.push(entry);
        }
    }
    let mut finding: String = "they are not equivalent".to_owned();
    if let [Some(first), Some(second)] = &entries {
        let count =
            |word: &str, entries: &[Entry]| entries.iter().filter(|entry| entry.change == word).count();
        let [same, reworded, new]: [usize; 3] = ["same", "reworded", "new"].map(|word| count(word, second));
        finding += &format!(
            ": {} the same, {reworded} reworded, {} lost, {new} new",
            counted(same, "rule"),
            count("lost", first)
        );
    }
    let open: usize = entries.iter().flatten().flatten().filter(|entry| entry.implied.is_none()).count();
    let subject: String = if lists.is_some() {
        format!("for {}, the answer", counted(open, "rule"))
    } else {
        "the answer".to_owned()
    };
    let [only_first, only_second]: [Steps; 2] = differences.map(|difference| match difference {
        Ok(witness) => Steps::Decided(witness.map(|witness| witness.steps().to_vec())),
        Err(_) => Steps::Undecided(UNDECIDED),
    });
    let [first, second]: [Option<Vec<Entry>>; 2] = entries;
    let alphabet: &str = alphabet_name(reasoner.alphabet());
    Answer {
        report: super::Report::Pair(Report { relation, alphabet, only_first, only_second, first, second }),
        text,
        notes: Vec::new(),
        finding: (!witnesses.is_empty()).then_some(finding),
        doubt: limit.map(|limit| format!("{subject} is {}", undecided(limit, caller))),
        witnesses,
    }
}

impl Entry {
    fn new(member: Member, change: &Change, side: Side) -> Self {
        let (word, witness): (&str, Option<&Witness>) = match change {
            Change::Same(_) => ("same", None),
            Change::Reworded(_) => ("reworded", None),
            Change::Implied(_) => ("implied", None),
            Change::Unmatched(witness) => (side.unmatched, Some(witness)),
            _ => (UNDECIDED, None),
        };
        Self {
            member,
            change: word,
            implied: (word != UNDECIDED).then_some(witness.is_none()),
            by: change.reason().map(numbered),
            witness: witness.map(|witness| witness.steps().to_vec()),
        }
    }

    /// A rule that both lists have gets none, and one that was reworded is told of once.
    fn lines(&self, change: &Change, Side { name, other, unmatched }: Side) -> String {
        let reason: String = cited(self.by.as_deref().unwrap_or_default());
        let detail: String = match change {
            Change::Same(_) => return String::new(),
            Change::Reworded(_) if unmatched == "lost" => return String::new(),
            Change::Reworded(_) => format!("it means the same as the {other}'s {reason}"),
            Change::Implied(rules) if rules.is_empty() => "it holds on every trace".to_owned(),
            Change::Implied(_) => format!("it follows from the {other}'s {reason}"),
            Change::Unmatched(witness) => format!("the {other} allows {}", readable(witness)),
            _ => format!("the {other} may or may not imply it"),
        };
        self.member.lines(&format!("{}: the {name}'s rule", self.change), &detail)
    }
}
