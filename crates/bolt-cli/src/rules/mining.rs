//! Mining from its flags and traces to its findings, whoever shows those.

use std::time::{Duration, Instant};

use bolt::rules::{Error, Findings, Miner, mine_and_learn};
use bolt::{Cancellation, Confusion, Label, Learner, NamedTemplate, Sample, Share, Template};
use clap::Args;

use super::check;
use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::holdout::{self, Split};
use crate::source::{Source, Traces};
use crate::text::suggestions;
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
    /// The seed of the holdout, and of the search for learned formulas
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

/// As [`Share::split`], but without negative traces the unlabelled ones are split as positive.
fn split(sample: &Sample, share: Share, seed: u64) -> Option<Split> {
    if sample.count(Label::Negative) > 0 {
        return share.split(sample, seed);
    }
    let mut positives: Sample = sample.select([]);
    sample.traces().iter().try_for_each(|trace| positives.push(Label::Positive, trace.clone())).ok()?;
    share.split(&positives, seed)
}

/// Mining that is ready to run.
pub(crate) struct Mining<'a> {
    flags: &'a MiningFlags,
    caller: Caller,
    traces: Traces<'a>,
    held: Option<Sample>,
}

impl<'a> Mining<'a> {
    pub(crate) fn new(flags: &'a MiningFlags, source: &'a impl Source, caller: Caller) -> Result<Self> {
        let own = flags
            .template
            .iter()
            .filter_map(|choice| if let Choice::Own(own) = choice { Some(own) } else { None });
        let named: Vec<String> = own.flat_map(Template::propositions).cloned().collect();
        let (traces, held): (Traces<'a>, Option<Sample>) =
            holdout::read(source, &named, |sample| split(sample, flags.holdout?, flags.seed))?;
        if flags.holdout.is_some() && held.is_none() {
            let holdout = caller.option("holdout");
            return Err(Failure::refused(format!("{holdout} must leave traces on both sides")));
        }
        Ok(Self { flags, caller, traces, held })
    }

    /// The findings, and how they fare on the traces held out. The timeout counts from `started`.
    pub(crate) fn run(
        &self,
        plain_declare: bool,
        started: Instant,
        cancellation: Cancellation,
    ) -> Result<(Findings, Option<Confusion>)> {
        let learner: Learner = Learner::new().with_seed(self.flags.seed).with_threads(self.flags.threads);
        let learner = self.traces.operators.into_iter().fold(learner, Learner::with_operators);
        let miner: Miner =
            self.flags.miner(started).with_plain_declare(plain_declare).with_cancel_flag(cancellation.into());
        let sample: &Sample = &self.traces.sample;
        let mined = match self.flags.no_learned {
            true => miner.mine(sample),
            false => mine_and_learn(&miner, &learner, sample),
        };
        let findings: Findings = mined.map_err(|error| match &error {
            Error::UnknownProposition { name, .. } => {
                Failure::refused(format!("{error}{}", suggestions(name, sample.propositions().iter())))
            }
            Error::NoPositives => {
                let [value, no_label] = ["positive_value", "no_label"].map(|name| self.caller.option(name));
                Failure::refused(format!("{error}; see {value} and {no_label}"))
            }
            Error::CheckFailed(_) => Failure::Unmet(error.to_string()),
            _ => Failure::refused(error),
        })?;
        let holdout = self.held.as_ref().map(|held| check::expected(held, &findings.rules().check(held)));
        Ok((findings, holdout))
    }
}

impl MiningFlags {
    fn miner(&self, started: Instant) -> Miner {
        let miner = Miner::new()
            .with_every_instance(self.all)
            .with_all_complete(self.all_complete)
            .with_balanced(self.balanced);
        let time_left: Option<Duration> =
            self.timeout.map(|timeout| timeout.saturating_sub(started.elapsed()));
        let miner = time_left.into_iter().fold(miner, Miner::with_timeout);
        let miner = self.min_support.into_iter().fold(miner, Miner::with_min_support);
        let miner = self.min_confidence.into_iter().fold(miner, Miner::with_min_confidence);
        let miner = self.max_rules.into_iter().fold(miner, Miner::with_max_rules);

        self.template.iter().fold(miner, |miner, choice| match choice {
            Choice::Named(entry) => miner.with_named_template(entry),
            Choice::Own(template) => miner.with_template(template.clone()),
        })
    }
}
