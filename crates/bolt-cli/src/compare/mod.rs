//! `bolt compare`: what two formulas or lists of rules say of each other, or one of itself.

mod audit;
mod pair;

use std::path::PathBuf;

use bolt::automata::{Alphabet, Reasoner, Witness};
use bolt::io::Writer;
use bolt::rules::{Join, RuleSet};
use bolt::{Cancellation, Label, Sample};
use clap::Args;
use serde::Serialize;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::operand::Operand;
use crate::reasoning::ReasoningFlags;
use crate::text::printable;
use crate::{convert, output};

const EXAMPLES: &str = "\
Examples:
  bolt compare 'a U b' 'F b'
  bolt compare 'G(order -> F pay)' @rule.ltl --events --witness witness.json
  bolt compare @january.json @february.json
  bolt compare @rules.json

With two arguments: whether the first is equivalent to the second, stronger, weaker or neither.
With one: its contradictory and its redundant rules.
Exit status: 0 equivalent, or nothing found; 1 different, or something found; 2 undecided, or bad input.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Compare {
    /// One or two of: a formula in Spot's syntax; @FILE with a formula, with one a line, or with the rules
    /// that bolt rules --json wrote
    #[arg(value_name = "FORMULA|@FILE", required = true, num_args = 1..=2)]
    operands: Vec<String>,
    /// Write the traces that tell the two apart, for bolt check; those that keep the first are positive
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Keep standard error for faults
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    reasoning: ReasoningFlags,
}

/// What a comparison found, in each form that a caller may want.
pub(crate) struct Answer {
    pub(crate) report: Report,
    pub(crate) text: String,
    pub(crate) notes: Vec<Note>,
    /// Why the status is 1, if it is.
    finding: Option<String>,
    /// The limit that left something open.
    pub(crate) doubt: Option<String>,
    /// Each witness, with its name and whether it keeps the first operand.
    witnesses: Vec<(String, bool, Witness)>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Report {
    Pair(pair::Report),
    Audit(audit::Report),
}

/// One of the conjuncts of a list.
#[derive(Clone, Serialize)]
struct Member {
    /// From 1.
    rule: usize,
    formula: String,
    text: String,
}

impl Member {
    fn all_of(rules: &RuleSet) -> Vec<Self> {
        let alternatives: String =
            rules.rules().iter().map(|rule| rule.text()).collect::<Vec<&str>>().join("; or ");
        let text = |index: usize| {
            match rules.join() {
                Join::Any => alternatives.clone(),
                // Whoever wrote a list looks for its members by their formulas.
                _ if rules.positives() == 0 => rules.rules()[index].formula().to_string(),
                _ => rules.rules()[index].text().to_owned(),
            }
        };
        let conjuncts = rules.conjuncts().into_iter().enumerate();
        conjuncts
            .map(|(index, formula)| Self { rule: index + 1, formula: formula.to_string(), text: text(index) })
            .collect()
    }

    /// A line that says what it is, and one below with `detail`.
    fn lines(&self, heading: &str, detail: &str) -> String {
        format!("{heading} {}: {}\n  {detail}\n", self.rule, printable(&self.text))
    }
}

/// `rule 1` or `rules 1, 4`, of numbers from 1.
fn cited(numbers: &[usize]) -> String {
    let listed: Vec<String> = numbers.iter().map(usize::to_string).collect();
    format!("rule{} {}", if numbers.len() == 1 { "" } else { "s" }, listed.join(", "))
}

fn numbered(indices: &[usize]) -> Vec<usize> {
    indices.iter().map(|index| index + 1).collect()
}

/// A file of this one trace, in the format `json-lists`.
pub(crate) fn readable(witness: &Witness) -> String {
    let step = |names: &Vec<String>| match &names[..] {
        [event] => serde_json::json!(event),
        _ => serde_json::json!(names),
    };
    let trace: Vec<serde_json::Value> = witness.steps().iter().map(step).collect();
    output::json_line(&[trace]).unwrap_or_default().trim_end().to_owned()
}

/// Compares two `operands`, or audits one.
pub(crate) fn answer(
    operands: &[Operand],
    flags: &ReasoningFlags,
    cancellation: Cancellation,
    caller: Caller,
) -> Result<Answer> {
    let (alphabet, note): (Alphabet, Option<Note>) = flags.alphabet.choose(operands, caller)?;
    let reasoner: Reasoner = flags.reasoner(alphabet, operands.len() as u32, cancellation);
    let mut answer: Answer = match operands {
        [Operand::Formula(written)] => {
            audit::answer(&RuleSet::of_conjuncts(&written.formula), &reasoner, caller)
        }
        [Operand::Rules(rules)] => audit::answer(rules, &reasoner, caller),
        [first, second] => pair::answer(first, second, &reasoner, caller),
        _ => return Err(Failure::refused("give one or two formulas or lists of rules")),
    };
    answer.notes.extend(note);
    if operands.iter().any(|operand| matches!(operand, Operand::Rules(rules) if rules.join() == Join::Any)) {
        answer.notes.push(Note::new("a list of alternatives counts as one rule"));
    }
    Ok(answer)
}

impl Compare {
    pub(crate) fn run(self) -> Result {
        if self.witness.as_ref().is_some_and(|path| path == "-" || self.operands.len() == 1) {
            return Err(Failure::refused(
                "--witness takes a file, and needs two formulas or lists to tell apart",
            ));
        }
        let operands: Vec<Operand> =
            self.operands.iter().map(|text| Operand::of_argument(text)).collect::<Result<_>>()?;
        let answer: Answer = answer(&operands, &self.reasoning, Cancellation::new(), Caller::Shell)?;
        output::tell_notes(answer.notes.into_iter().filter(|_| !self.quiet));
        if self.json {
            output::print_json(&answer.report)?
        } else {
            output::print(&answer.text)?
        }
        match (self.witness, &answer.witnesses[..]) {
            (None, _) => {}
            (Some(path), []) => output::tell_notes([Note::warning(format!(
                "there is no witness, so {} is not written",
                path.display()
            ))]),
            (Some(path), witnesses) => {
                convert::write(&sample_of(witnesses, &operands)?, &Writer::json(), Some(&path))?
            }
        }
        match (answer.finding, answer.doubt) {
            (Some(finding), doubt) => {
                output::tell_notes(doubt.map(Note::warning));
                Err(Failure::Unmet(finding))
            }
            (None, doubt) => doubt.map_or(Ok(()), |doubt| Err(Failure::Refused(doubt))),
        }
    }
}

/// It has every name of `operands`, so that `check` misses none.
fn sample_of(witnesses: &[(String, bool, Witness)], operands: &[Operand]) -> Result<Sample> {
    let mut steps: Sample = Sample::default();
    for operand in operands {
        operand.formula().propositions().iter().for_each(|name| _ = steps.add_proposition(name));
    }
    let mut named: Sample = steps.clone();
    for (index, (id, keeps_first, witness)) in witnesses.iter().enumerate() {
        let label: Label = Label::from(*keeps_first);
        steps.push_sets(label, witness.steps()).map_err(Failure::refused)?;
        named.push(label, steps.traces()[index].clone().with_id(id)).map_err(Failure::refused)?;
    }
    Ok(named)
}
