//! `bolt learn`: from files to a formula.

mod flags;
mod report;
mod summary;
mod watch;

use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use bolt::{Algorithm, Allowance, Effort, Error, Outcome, StopReason, Syntax, Template};
use clap::Args;

pub(crate) use self::flags::SearchFlags;
use self::report::{Candidate, Conflict, Report};
use crate::failure::{Failure, Result};
use crate::formula_argument::Written;
use crate::input::InputFlags;
use crate::text::{counted, suggestions};
use crate::{memory, output, plot, values};

const EXAMPLES: &str = "\
Examples:
  bolt learn task.json
  bolt learn task.trace --algorithm paper --timeout 60
  bolt learn --positive good.txt --negative bad.txt --top 5
  bolt learn counterexamples.trace --sketch 'G(request -> ?)'
  bolt learn log.csv --label outcome --positive-value failed --max-errors auto --holdout 30%
  bolt learn log.xes.gz --label-event Refund --max-errors 5% --operators simple --plot tradeoff.svg

The formula alone goes to standard output. Ctrl-C gives the best answer so far.";

const SYNTAXES: [(&str, Syntax); 4] = [
    ("spot", Syntax::Spot),
    ("ltlf2dfa", Syntax::Ltlf2dfa),
    ("unicode", Syntax::Unicode),
    ("latex", Syntax::Latex),
];

#[derive(Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Output")]
pub(crate) struct Learn {
    /// Files of traces, in any format and gzipped or not; - is standard input
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,
    /// How to write formulas
    #[arg(long, value_name = "NAME", default_value = "spot", value_parser = values::one_of(SYNTAXES))]
    syntax: Syntax,
    /// Print one JSON object in place of the formula
    #[arg(long)]
    json: bool,
    /// Keep standard error for faults and warnings
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    search: SearchFlags,
    /// Go on from an earlier answer, which need not fit any more; @FILE reads it from a file
    #[arg(long, value_name = "FORMULA", help_heading = "Search")]
    start_from: Option<String>,
    /// Look only for formulas of this shape, such as 'G(? -> F ?)': ? is any formula, ?1 the same one
    /// wherever it occurs, ?u1 a unary operator and ?b1 a binary one
    #[arg(long, value_name = "SKETCH", help_heading = "Search")]
    sketch: Option<Template>,
    /// Show the formula with the fewest errors at each size
    #[arg(long, help_heading = "Noisy labels")]
    tradeoff: bool,
    /// Draw errors against size; implies --tradeoff
    #[arg(long, value_name = "FILE.svg", value_parser = values::svg_path, help_heading = "Noisy labels")]
    plot: Option<PathBuf>,
    /// Show the work and time of each stage
    #[arg(long, help_heading = "Measuring")]
    stats: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl Learn {
    pub(crate) fn run(self, started: Instant) -> Result {
        let mut learner = self.search.learner()?.with_tradeoff(self.tradeoff || self.plot.is_some());
        let start = self.start_from.as_deref().map(Written::parse).transpose()?;
        let given = [
            start.as_ref().map(|start| start.formula.propositions()),
            self.sketch.as_ref().map(Template::propositions),
        ];
        let named: &[String] = &given.map(Option::unwrap_or_default).concat();
        // The traces are split before thresholds are chosen, so that those held out have no say in them.
        let mut sides: Option<(Vec<usize>, Vec<usize>)> = None;
        // The end of the process frees it faster than dropping it trace by trace.
        let dataset = ManuallyDrop::new(self.input.read_for(&self.files, self.quiet, named, |sample| {
            sides = self.search.holdout?.split(sample, self.search.seed);
            sides.as_ref().map(|(learned, _)| learned.clone())
        })?);
        if let Some(operators) = self.search.operators.or(dataset.operators()) {
            learner = learner.with_operators(operators);
        }
        if let Some(start) = start {
            start.require_known(dataset.sample(), "")?;
            learner = learner.with_start(start.formula);
        }
        if let Some(sketch) = &self.sketch {
            let known = dataset.sample().propositions();
            if let Some(name) = sketch.propositions().iter().find(|name| !known.contains(name)) {
                let hint = suggestions(name, known.iter());
                return Err(Failure::refused(format!(
                    "in the sketch: the input has no proposition {name:?}{hint}"
                )));
            }
            learner = learner.with_sketch(sketch.clone());
        }
        if let Some(timeout) = self.search.timeout {
            learner = learner.with_timeout(timeout.saturating_sub(started.elapsed()));
        }
        let sample = dataset.sample();
        let outcome = match (sides, self.search.holdout) {
            (Some((learned, held)), _) => watch::learn(learner.clone(), &sample.select(learned), self.quiet)
                .map(|outcome| outcome.tested_on(&sample.select(held))),
            // The learner says why there is no split.
            (None, Some(share)) => watch::learn(learner.clone().with_holdout(share), sample, self.quiet),
            (None, None) => watch::learn(learner.clone(), sample, self.quiet),
        };
        match outcome {
            Ok(outcome) => self.present(&outcome, started),
            Err(Error::Conflict { positive, negative, unavoidable_errors, .. }) => {
                // A quick look at what --max-errors auto would give.
                let lenient = learner
                    .with_algorithm(Algorithm::Auto)
                    .with_effort(Effort::Low)
                    .with_max_errors(Allowance::Auto);
                let outcome =
                    watch::learn(lenient.with_top(1).with_tradeoff(false), dataset.sample(), true).ok();
                let likelier =
                    outcome.as_ref().and_then(Outcome::best).map(|best| Candidate::new(best, self.syntax));
                self.present_conflict(Conflict { positive, negative, unavoidable_errors }, likelier, started)
            }
            Err(error @ Error::NoLabels) => Err(Failure::refused(format!(
                "{error}; labels come from --label, --labels, --label-event, or --positive and --negative"
            ))),
            Err(error @ Error::Unsupported(_)) => {
                Err(Failure::refused(format!("{error}; use --algorithm auto")))
            }
            Err(error @ Error::StartOperator(_)) => {
                Err(Failure::refused(format!("{error}; see --operators")))
            }
            Err(error @ Error::CheckFailed(_)) => Err(Failure::Unmet(error.to_string())),
            Err(error) => Err(Failure::refused(error)),
        }
    }

    fn present(&self, outcome: &Outcome, started: Instant) -> Result {
        // Who allows errors wants the closest formula. Who allows none must not get a wrong one.
        let shown = outcome.best().filter(|best| best.fits() || self.search.max_errors.is_some());
        let mut report = Report::new(outcome, shown, self.syntax, started.elapsed());
        if self.stats {
            report.peak_memory = memory::peak(std::process::id());
        }
        if self.json {
            output::print_json(&report)?;
        } else {
            output::print(
                &report.printed().map(|answer| format!("{}\n", answer.formula)).collect::<String>(),
            )?;
        }
        let mut summary = summary::renamings(&report);
        if !self.quiet {
            summary += &summary::findings(outcome, &report, self.search.balanced);
        }
        if (1..self.search.top).contains(&report.top.len()) {
            summary += &format!(
                "note: found only {} of the {} formulas asked for\n",
                report.top.len(),
                self.search.top
            );
        }
        summary += &summary::doubts(outcome, &report, self.sketch.is_some());
        summary += &summary::baseline_warning(&report, self.search.balanced);
        if self.stats {
            summary += &summary::stages(&report);
        }
        if !summary.is_empty() {
            output::tell(&summary);
        }
        if let Some(path) = &self.plot {
            plot::tradeoff(path, outcome.tradeoff())?;
        }
        if report.fits { Ok(()) } else { Err(Failure::Unmet(self.shortfall(outcome))) }
    }

    /// Why no formula fits, and what to try.
    fn shortfall(&self, outcome: &Outcome) -> String {
        let (reason, bound) = (outcome.stop_reason(), outcome.lower_bound());
        let goal = self
            .search
            .max_errors
            .map_or_else(|| "fits".to_owned(), |most| format!("meets --max-errors {most}"));
        let sought = if self.sketch.is_some() { "completion of the sketch" } else { "formula" };
        if reason == StopReason::NoFormulaExists {
            return format!(
                "no {sought} exists that {goal} with these operators; allow more errors or operators"
            );
        }
        let advice = match reason {
            StopReason::EffortSpent => "; try a higher --effort",
            StopReason::Timeout => "; try a longer --timeout",
            StopReason::MemoryLimit => "; try more --memory",
            StopReason::Finished => "; try --algorithm auto",
            _ => "",
        };
        format!("no {sought} found yet that {goal}; none below size {bound}; {reason}{advice}")
    }

    fn present_conflict(&self, conflict: Conflict, likelier: Option<Candidate>, started: Instant) -> Result {
        let Conflict { positive, negative, unavoidable_errors: count } = &conflict;
        let reason = format!(
            "no formula exists: the positive trace {positive:?} and the negative trace {negative:?} are the same; \
             traces in both classes make {} unavoidable; use --max-errors auto for the formula that should do best on new traces",
            counted(*count, "error")
        );
        if let Some(likelier) = &likelier {
            output::tell(&format!("note: the best small formula {}", summary::small_formula(likelier)));
        }
        if self.json {
            output::print_json(&Report::of_conflict(conflict, likelier, started.elapsed()))?;
        }
        Err(Failure::Unmet(reason))
    }
}
