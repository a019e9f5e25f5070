//! Mining from its flags and traces to its findings, whoever shows those.

use std::time::{Duration, Instant};

use bolt::rules::{Error, Findings, Interrupted, Miner, Rule, Verdict, mine_and_learn};
use bolt::{
    Allowance, Cancellation, Confusion, Label, Learner, NamedTemplate, Operator, Sample, Share, Template,
};
use clap::Args;

use super::damaged::Damaged;
use super::{check, report};
use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::holdout::{MOST_FOLDS, Plan, Trial, Validation};
use crate::note::Note;
use crate::source::Source;
use crate::text::suggestions;
use crate::trust;
use crate::values::{self, between, share};

// Which rules to mine.
#[derive(Args)]
pub(crate) struct MiningFlags {
    /// In place of the catalogue: a shape such as 'G(?x -> F ?y)', or a name such as response (repeatable)
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true, value_parser = template)]
    template: Vec<Choice>,
    /// List every instance that holds, implied and vacuous ones too
    #[arg(long)]
    all: bool,
    /// Give only the first N rules
    #[arg(long, value_name = "N", value_parser = between(1, u64::from(u32::MAX)))]
    max_rules: Option<usize>,
    /// Add no learned formula where the templates fail to tell two classes apart
    #[arg(long)]
    no_learned: bool,
    /// Give the best rules so far this long after the process began
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = values::seconds)]
    timeout: Option<Duration>,
    /// The number of threads that search for learned formulas; 0 is one for each core
    #[arg(long, value_name = "N", default_value = "0", value_parser = values::threads())]
    threads: usize,

    /// Set aside the traces that seem damaged (auto), or at most this many (12) or this share (5%)
    #[arg(long, value_name = "N|P%|auto", help_heading = "Noise")]
    max_errors: Option<Allowance>,
    /// A rule holds if this share of the positive traces keep it (95% or 0.95)
    #[arg(long, value_name = "P%", value_parser = share, help_heading = "Noise")]
    min_support: Option<Share>,
    /// A rule holds if this share of those that trigger it keep it
    #[arg(long, value_name = "P%", value_parser = share, help_heading = "Noise")]
    min_confidence: Option<Share>,
    /// Give the two classes the same total weight
    #[arg(long, help_heading = "Noise")]
    balanced: bool,
    /// Take no trace to be cut short
    #[arg(long, help_heading = "Noise")]
    all_complete: bool,
    /// Set this share of each class aside, and test the rules on it
    #[arg(long, value_name = "P%", value_parser = share, help_heading = "Noise")]
    holdout: Option<Share>,
    /// Also mine K times without a K-th of the traces, test on that part, and compare the answers
    #[arg(long, value_name = "K", value_parser = between(2, MOST_FOLDS), help_heading = "Noise")]
    folds: Option<usize>,
    /// The seed of the holdout and the folds, and of the search for learned formulas
    #[arg(long, value_name = "N", default_value = "0", help_heading = "Noise")]
    seed: u64,
}

#[derive(Clone)]
enum Choice {
    Named(&'static NamedTemplate),
    Own(Template),
}

fn template(text: &str) -> std::result::Result<Choice, String> {
    /// Bounds such as `F[0:9999]` make a short text a huge template, which every instance would pay for.
    const LARGEST: usize = 1000;
    if let Some(entry) = NamedTemplate::find(&text.to_lowercase().replace([' ', '_'], "-")) {
        return Ok(Choice::Named(entry));
    }
    if !text.contains('?') {
        let near = suggestions(text, NamedTemplate::all().iter().map(NamedTemplate::name));
        return Err(format!("it has no hole, such as ?x, and is not a name in the catalogue{near}"));
    }
    match text.parse::<Template>() {
        Ok(template) if template.size() > LARGEST => {
            Err(format!("a template may have at most {LARGEST} nodes"))
        }
        parsed => parsed.map(Choice::Own).map_err(|error| error.to_string()),
    }
}

/// The rules, and how they fare on unseen traces.
pub(crate) struct Mined {
    pub(crate) findings: Findings,
    pub(super) reading: Vec<(&'static str, String)>,
    pub(super) set_aside: Option<Vec<Damaged>>,
    pub(crate) holdout: Option<Confusion>,
    pub(crate) validation: Option<Validation>,
}

/// Mining that is ready to run.
pub(crate) struct Mining<'a> {
    flags: &'a MiningFlags,
    caller: Caller,
    trial: Trial<'a>,
    reading: Vec<(&'static str, String)>,
}

impl<'a> Mining<'a> {
    pub(crate) fn new<S: Source>(
        flags: &'a MiningFlags,
        source: &'a S,
        test: Option<&S>,
        caller: Caller,
    ) -> Result<Self> {
        let own = flags
            .template
            .iter()
            .filter_map(|choice| if let Choice::Own(own) = choice { Some(own) } else { None });
        let named: Vec<String> = own.flat_map(Template::propositions).cloned().collect();
        let MiningFlags { holdout, folds, seed, .. } = *flags;
        let trial: Trial<'a> =
            Plan { holdout, folds, test, seed, presumes_positive: true, caller }.read(source, &named)?;
        if holdout.is_some() && trial.held.is_none() {
            let holdout = caller.option("holdout");
            return Err(Failure::refused(format!("{holdout} must leave traces on both sides")));
        }
        Ok(Self { flags, caller, trial, reading: source.to_remember() })
    }

    /// The findings, and how they fare on the traces held out. The timeout counts from `started`.
    pub(crate) fn run(
        &self,
        plain_declare: bool,
        started: Instant,
        cancellation: Cancellation,
    ) -> Result<Mined> {
        let miner: Miner =
            self.flags.miner().with_plain_declare(plain_declare).with_cancel_flag(cancellation.into());
        let mine = |sample: &Sample, done: usize| {
            let time_left: Option<Duration> = self.trial.time_left(self.flags.timeout, started, done);
            self.mine(&time_left.into_iter().fold(miner.clone(), Miner::with_timeout), sample)
        };
        let findings: Findings = mine(&self.trial.traces.sample, 0)?;
        let holdout: Option<Confusion> =
            self.trial.held.as_ref().map(|held| check::expected(held, &findings.rules().check(held)));
        let validation: Option<Validation> = self.trial.validate(|learned, all, done| {
            // A class of one trace is missing from one fold.
            if learned.count(Label::Negative) == learned.len() {
                return Ok(None);
            }
            let fold: Findings = mine(learned, done)?;
            let judged =
                || (fold.rules().formula(), fold.rules().check(all).iter().map(Verdict::conforms).collect());
            Ok((fold.interrupted() != Some(Interrupted::Cancelled)).then(judged))
        })?;
        let set_aside: Option<Vec<Damaged>> =
            findings.set_aside().map(|aside| Damaged::all_of(aside, &self.trial.traces.sample));
        Ok(Mined { findings, reading: self.reading.clone(), set_aside, holdout, validation })
    }

    /// What the user should know even if they asked for quiet.
    pub(crate) fn warnings(&self, Mined { findings, holdout, validation, .. }: &Mined) -> Vec<Note> {
        let unseen: Option<Confusion> =
            validation.as_ref().map(|validation| validation.result.confusion()).or(*holdout);
        // With one class, the baseline is always right.
        let baseline: Option<Note> = unseen
            .filter(|unseen| unseen.balanced_accuracy().is_some())
            .and_then(|unseen| trust::baseline_warning("the list", unseen, self.flags.balanced, self.caller));
        let of_trial: [Option<Note>; 4] = [
            self.weak_next(findings),
            self.trial.leak(self.caller),
            baseline,
            self.trial.unfinished(validation.as_ref()),
        ];
        report::warnings(findings, self.caller).into_iter().chain(of_trial.into_iter().flatten()).collect()
    }

    /// People who write `X` in a template often mean that a next step must come.
    fn weak_next(&self, findings: &Findings) -> Option<Note> {
        let is_weak = |rule: &&Rule| rule.formula().operators().contains(Operator::WeakNext);
        // The catalogue's weak nexts are meant so, even if the user has spelled out one of its templates.
        let is_own = |rule: &Rule| {
            let spells = |entry: &NamedTemplate| {
                entry.template().fill(rule.arguments()).as_ref() == Ok(rule.formula())
            };
            !rule.is_learned() && !rule.is_negated() && !NamedTemplate::all().iter().any(spells)
        };
        let applies: bool = !self.trial.traces.sample.is_infinite()
            && findings.rules().rules().iter().filter(is_weak).any(is_own);
        applies.then(|| Note::new("X holds at the last step, whatever follows it; X[!] asks for a next step"))
    }

    fn mine(&self, miner: &Miner, sample: &Sample) -> Result<Findings> {
        let learner: Learner = Learner::new().with_seed(self.flags.seed).with_threads(self.flags.threads);
        let learner = self.trial.traces.operators.into_iter().fold(learner, Learner::with_operators);
        let mined = match self.flags.no_learned {
            true => miner.mine(sample),
            false => mine_and_learn(miner, &learner, sample),
        };
        mined.map_err(|error| match &error {
            Error::UnknownProposition { name, .. } => {
                Failure::refused(format!("{error}{}", suggestions(name, sample.propositions().iter())))
            }
            Error::NoPositives => {
                let [value, no_label] = ["positive_value", "no_label"].map(|name| self.caller.option(name));
                Failure::refused(format!("{error}; see {value} and {no_label}"))
            }
            Error::AllowanceWithNegatives => {
                Failure::refused(format!("for {}: {error}", self.caller.option("max_errors")))
            }
            Error::CheckFailed(_) => Failure::Unmet(error.to_string()),
            _ => Failure::refused(error),
        })
    }
}

impl MiningFlags {
    fn miner(&self) -> Miner {
        let miner = Miner::new()
            .with_every_instance(self.all)
            .with_all_complete(self.all_complete)
            .with_balanced(self.balanced);
        let miner = self.max_errors.into_iter().fold(miner, Miner::with_max_errors);
        let miner = self.min_support.into_iter().fold(miner, Miner::with_min_support);
        let miner = self.min_confidence.into_iter().fold(miner, Miner::with_min_confidence);
        let miner = self.max_rules.into_iter().fold(miner, Miner::with_max_rules);

        self.template.iter().fold(miner, |miner, choice| match choice {
            Choice::Named(entry) => miner.with_named_template(entry),
            Choice::Own(template) => miner.with_template(template.clone()),
        })
    }
}
