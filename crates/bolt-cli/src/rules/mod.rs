//! `bolt rules`: from files to a list of rules.

pub(crate) mod check;
mod report;

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use bolt::rules::{Error, Findings, Miner, RuleSet, mine_and_learn};
use bolt::{Confusion, Label, Learner, NamedTemplate, Sample, Share, Template};
use clap::Args;

use crate::failure::{Failure, Result};
use crate::input::InputFlags;
use crate::output;
use crate::text::suggestions;
use crate::values::between;

const EXAMPLES: &str = "\
Examples:
  bolt rules log.xes --max-rules 20
  bolt rules log.csv --min-confidence 95% --dot rules.dot
  bolt rules log.csv --label outcome --holdout 30%
  bolt rules log.txt --template 'G(?x -> F ?y)' --all
  bolt rules normal.txt --json > rules.json && bolt check new.txt --rules rules.json

Without negative traces: the rules that hold, the most informative first.
With both classes: a short list that tells them apart.";

#[derive(Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Rules")]
pub(crate) struct Rules {
    /// Files of traces, in any format and gzipped or not; - is standard input
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,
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

    /// A rule holds if this share of the positive traces keep it (95% or 0.95)
    #[arg(long, value_name = "P%", value_parser = share, help_heading = "Noise")]
    min_support: Option<Share>,
    /// A rule holds if this share of those that trigger it keep it
    #[arg(long, value_name = "P%", value_parser = share, help_heading = "Noise")]
    min_confidence: Option<Share>,
    /// Take no trace to be cut short
    #[arg(long, help_heading = "Noise")]
    all_complete: bool,
    /// Set this share of each class aside, and test the rules on it
    #[arg(long, value_name = "P%", value_parser = share, help_heading = "Noise")]
    holdout: Option<Share>,
    /// The seed of the holdout, and of the search for learned formulas
    #[arg(long, value_name = "N", default_value = "0", help_heading = "Noise")]
    seed: u64,

    /// Print one JSON object, which bolt check --rules reads
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Keep to plain Declare, and write a model for Declare4Py or RuM; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    decl: Option<PathBuf>,
    /// Write a drawing for Graphviz; - is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    dot: Option<PathBuf>,
    /// Keep standard error for faults and warnings
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
    #[command(flatten)]
    input: InputFlags,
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

/// Other miners take these shares as fractions, so both spellings work.
fn share(text: &str) -> std::result::Result<Share, &'static str> {
    let fraction = || Share::from_percent(100.0 * text.parse::<f64>().ok()?);
    text.parse().ok().or_else(fraction).ok_or("expected a share up to 100%, as 95% or 0.95")
}

/// As [`Share::split`], but without negative traces the unlabelled ones are split as positive.
fn split(sample: &Sample, share: Share, seed: u64) -> Option<(Vec<usize>, Vec<usize>)> {
    if sample.count(Label::Negative) > 0 {
        return share.split(sample, seed);
    }
    let mut positives: Sample = sample.select([]);
    sample.traces().iter().try_for_each(|trace| positives.push(Label::Positive, trace.clone())).ok()?;
    share.split(&positives, seed)
}

impl Rules {
    pub(crate) fn run(self) -> Result {
        let to_standard_output =
            [&self.decl, &self.dot].into_iter().flatten().filter(|&path| path == "-").count();
        if to_standard_output + usize::from(self.json) > 1 {
            return Err(Failure::refused("only one of --json, --decl and --dot can go to standard output"));
        }
        let own = self
            .template
            .iter()
            .filter_map(|choice| if let Choice::Own(own) = choice { Some(own) } else { None });
        let named: Vec<String> = own.flat_map(Template::propositions).cloned().collect();
        let mut sides: Option<(Vec<usize>, Vec<usize>)> = None;
        // The end of the process frees it faster than dropping it trace by trace.
        let dataset = ManuallyDrop::new(self.input.read_for(&self.files, self.quiet, &named, |sample| {
            sides = split(sample, self.holdout?, self.seed);
            sides.as_ref().map(|(mined, _)| mined.clone())
        })?);
        if self.holdout.is_some() && sides.is_none() {
            return Err(Failure::refused("--holdout must leave traces on both sides"));
        }
        let sides: Option<[Sample; 2]> =
            sides.map(|(mined, held)| [mined, held].map(|side| dataset.sample().select(side)));
        let mut learner = Learner::new().with_seed(self.seed);
        if let Some(operators) = dataset.operators() {
            learner = learner.with_operators(operators);
        }
        let findings: Findings =
            self.mine(&learner, sides.as_ref().map_or(dataset.sample(), |[mined, _]| mined))?;
        let rules: &RuleSet = findings.rules();
        let holdout: Option<Confusion> = sides.map(|[_, held]| check::expected(&held, &rules.check(&held)));
        if let Some(path) = &self.decl {
            let model: String =
                rules.to_decl().map_err(|error| Failure::refused(format!("for --decl, {error}")))?;
            output::save(Some(path), |file| file.write_all(model.as_bytes()))?;
        }
        if let Some(path) = &self.dot {
            output::save(Some(path), |file| file.write_all(rules.to_dot().as_bytes()))?;
        }
        if self.json {
            output::print_json(&report::Json::new(&findings, holdout))?;
        } else if to_standard_output == 0 {
            output::print(&report::lines(rules))?;
        }
        let summary: String = if self.quiet { String::new() } else { report::summary(&findings, holdout) };
        let summary: String = summary + &report::warnings(&findings);
        if !summary.is_empty() {
            output::tell(&summary);
        }
        Ok(())
    }

    fn miner(&self) -> Miner {
        let miner = Miner::new()
            .with_every_instance(self.all)
            .with_all_complete(self.all_complete)
            .with_plain_declare(self.decl.is_some());
        let miner = self.min_support.into_iter().fold(miner, Miner::with_min_support);
        let miner = self.min_confidence.into_iter().fold(miner, Miner::with_min_confidence);
        let miner = self.max_rules.into_iter().fold(miner, Miner::with_max_rules);

        self.template.iter().fold(miner, |miner, choice| match choice {
            Choice::Named(entry) => miner.with_named_template(entry),
            Choice::Own(template) => miner.with_template(template.clone()),
        })
    }

    fn mine(&self, learner: &Learner, sample: &Sample) -> Result<Findings> {
        let miner: Miner = self.miner();
        let mined =
            if self.no_learned { miner.mine(sample) } else { mine_and_learn(&miner, learner, sample) };
        mined.map_err(|error| match &error {
            Error::UnknownProposition { name, .. } => {
                Failure::refused(format!("{error}{}", suggestions(name, sample.propositions().iter())))
            }
            Error::NoPositives => Failure::refused(format!("{error}; see --positive-value and --no-label")),
            _ => Failure::refused(error),
        })
    }
}
