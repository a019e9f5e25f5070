//! What a check passes with, and what to say if its verdict may surprise.

use bolt::rules::RuleSet;
use bolt::{Allowance, Confusion, Formula, Label, Operator, Sample, Syntax};
use clap::Args;

use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::operand::Operand;
use crate::rules;
use crate::text::{counted, percent};

// The errors that a check passes with.
#[derive(Args)]
pub(crate) struct Tolerance {
    /// Pass with this many misclassified traces (12), or this share of them (1%)
    #[arg(long, value_name = "N|P%", default_value = "0")]
    max_errors: Allowance,
    /// Give both classes the same total weight; --max-errors is then a share of that weight
    #[arg(long)]
    balanced: bool,
    /// Count each unlabelled trace on which the formula fails as an error, as --rules does
    #[arg(long)]
    must_hold: bool,
}

impl Tolerance {
    pub(crate) fn new(max_errors: Allowance, balanced: bool) -> Self {
        Self { max_errors, balanced, must_hold: false }
    }

    /// The weight of a positive and of a negative trace, where there are so many.
    pub(crate) fn weights(&self, positives: u64, negatives: u64) -> [u64; 2] {
        if self.balanced { [negatives.max(1), positives.max(1)] } else { [1, 1] }
    }

    /// How the errors exceed the allowance, if they do. They are weighed as in `learn`, so that its
    /// answer passes under the same flags.
    pub(crate) fn shortfall(&self, confusion: Confusion, caller: Caller) -> Result<Option<String>> {
        let positives = (confusion.true_positives() + confusion.false_negatives()) as u64;
        let negatives = confusion.total() as u64 - positives;
        let [positive_weight, negative_weight]: [u64; 2] = self.weights(positives, negatives);
        let whole = positives * positive_weight + negatives * negative_weight;
        let wrong = confusion.false_negatives() as u64 * positive_weight
            + confusion.false_positives() as u64 * negative_weight;
        let allowed: u64 = match self.max_errors {
            Allowance::Traces(count) => {
                let traces = confusion.total().max(1) as u128;
                (u128::from(whole) * traces.min(count as u128) / traces) as u64
            }
            Allowance::Share(share) => share.of(whole),
            other => {
                return Err(Failure::refused(format!(
                    "check cannot apply {}",
                    caller.setting("max_errors", other)
                )));
            }
        };
        let errors =
            format!("{} of {} misclassified", confusion.errors(), counted(confusion.total(), "trace"));
        let share = |weight: u64| percent(Some(weight as f64 / whole as f64));
        Ok((wrong > allowed).then(|| match self.balanced {
            true => format!("{errors}, which is {} of the weight, {} allowed", share(wrong), share(allowed)),
            false => format!("{errors}, {allowed} allowed"),
        }))
    }

    /// The class that a formula is expected to give a trace with `label`.
    pub(crate) fn class(&self, label: Label) -> Label {
        if self.must_hold && label == Label::Unlabelled { Label::Positive } else { label }
    }

    /// A line to end the summary with, if `failing` unlabelled traces break a formula and are not counted.
    pub(crate) fn reminder(&self, failing: usize, caller: Caller) -> String {
        let (traces, switch): (String, String) =
            (counted(failing, "unlabelled trace"), caller.switch("must_hold"));
        let note: Note =
            Note::new(format!("the formula fails on {traces}; with {switch}, so would the check"));
        if failing > 0 && !self.must_hold { format!("{note}\n") } else { String::new() }
    }

    /// A line to end the summary with, if the check that came to `confusion` failed only because of a weak next.
    pub(crate) fn hint(&self, operand: &Operand, sample: &Sample, confusion: Confusion) -> String {
        const HINT: &str = "the check would pass with the strong next X[!] in place of X, which also holds at the last \
                            step; in LTLf2DFA, flloat and Scarlet, X is the strong one";
        let passes = |confusion: Confusion| matches!(self.shortfall(confusion, Caller::Shell), Ok(None));
        match !passes(confusion) && self.with_strong_next(operand, sample).is_some_and(passes) {
            true => format!("{}\n", Note::new(HINT)),
            false => String::new(),
        }
    }

    /// How `operand` would do if its author had meant the strong next by `X`.
    fn with_strong_next(&self, operand: &Operand, sample: &Sample) -> Option<Confusion> {
        let formula: Formula = operand.formula();
        if !operand.is_typed() || sample.is_infinite() || !formula.operators().contains(Operator::WeakNext) {
            return None;
        }
        let Operand::Formula(written) = operand else {
            let strong: RuleSet = RuleSet::of_formulas([formula.with_strong_nexts()]);
            return Some(rules::check::expected(sample, &strong.check(sample)));
        };
        // Beside a `WX`, only the plain `X` was meant as strong.
        let strong: Option<Formula> = match written.syntax {
            Syntax::Ltlf2dfa => None,
            _ if written.text.contains("WX") => Formula::parse(&written.text, Syntax::Ltlf2dfa).ok(),
            _ => Some(formula.with_strong_nexts()),
        };
        let classes = sample.labels().iter().map(|&label| self.class(label));
        Some(classes.zip(strong?.verdicts(sample).ok()?).collect())
    }
}
