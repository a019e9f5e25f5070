//! `bolt generate`: benchmark tasks and suites.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use bolt::generate::{Family, GenerateError, Parameter, Pattern, Suite, Task, TaskSpec};
use bolt::io::{Metadata, Writer};
use bolt::{Label, Sample, Share};
use clap::builder::TypedValueParser;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::convert::{self, Destination, Target};
use crate::failure::{Failure, Result};
use crate::formula_argument::Written;
use crate::place::is_standard_output;
use crate::text::{counted, printable};
use crate::{output, overwrite, values};

const EXAMPLES: &str = "\
Examples:
  bolt generate subword --size 5 --length 32 --seed 7 -o task.json
  bolt generate formula 'G(request -> F grant)' --positives 500 --negatives 500 --noise 5%
  bolt generate process --size 12 --propositions 24 -o train.csv --test test.csv
  bolt generate suite tasks
  bolt generate suite tasks --full";

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = "bolt generate <FAMILY> [OPTIONS]
       bolt generate formula <FORMULA> [OPTIONS]
       bolt generate suite <DIR> [OPTIONS]")]
pub(crate) struct Generate {
    /// A family, or formula, or suite
    #[arg(value_name = "FAMILY", value_parser = kinds())]
    kind: Kind,
    /// After formula, the formula or @FILE; after suite, the folder to fill
    #[arg(value_name = "FORMULA|DIR")]
    operand: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Also write unseen traces of the same formula, without noise
    #[arg(long, value_name = "FILE")]
    test: Option<PathBuf>,
    /// The traces of each class in the test file
    #[arg(long, value_name = "N", default_value = "500", requires = "test")]
    test_size: usize,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// Flip this share of the labels: 5% or 0.05
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = noise)]
    noise: f64,
    /// Draw infinite traces of the formula, each with a loop back to one of its steps
    #[arg(long)]
    lassos: bool,
    /// Write the suite on the paper's scale, of over 15,000 tasks
    #[arg(long)]
    full: bool,
    /// The most decision-diagram nodes in a formula's automaton [default: 4000000]
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,
    /// Keep standard error for faults
    #[arg(short, long)]
    quiet: bool,
    /// The formula of a fixed task [default: absence1]
    #[arg(long, value_name = "NAME", value_parser = values::named(Pattern::ALL, Pattern::name), help_heading = PARAMETERS)]
    pattern: Option<Pattern>,
    #[command(flatten)]
    parameters: Parameters,
}

const PARAMETERS: &str = "Parameters (each family has its own defaults)";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Family(Family),
    Formula,
    Suite,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    let families =
        Family::ALL.iter().chain(Family::RULE_BASED).map(|&family| (family.name(), Kind::Family(family)));
    values::one_of(families.chain([("formula", Kind::Formula), ("suite", Kind::Suite)]))
}

fn noise(text: &str) -> std::result::Result<f64, &'static str> {
    let share = text.parse::<Share>().map(|share| share.percent() / 100.0).or_else(|_| text.parse());
    share.ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected 0% to 100%, or 0 to 1")
}

/// The parameters that were given. There is a flag for each one that the library has.
struct Parameters(Vec<(Parameter, usize)>);

fn describe(parameter: Parameter) -> &'static str {
    match parameter {
        Parameter::Length => "The steps in every trace, or in the longest of a rule-based family",
        Parameter::Propositions => "The propositions, whether or not the formula uses them all",
        Parameter::Positives => "The positive traces, before noise",
        Parameter::Negatives => "The negative traces, before noise",
        Parameter::Size => "The letters, conjuncts, factors or rules in the formula, or a motif's offset",
        Parameter::Distance => {
            "The most bits in which a negative hamming trace differs, or edits in a near miss"
        }
        Parameter::Bits => "The width of a counter",
        Parameter::Heaps => "The heaps in nim",
        Parameter::Tokens => "The tokens that each heap starts with",
        other => other.name(),
    }
}

impl Args for Parameters {
    fn augment_args(command: Command) -> Command {
        command.args(Parameter::ALL.iter().map(|&parameter| {
            let flag = Arg::new(parameter.name()).long(parameter.name()).value_name("N");
            flag.value_parser(value_parser!(usize)).help(describe(parameter)).help_heading(PARAMETERS)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Parameters {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |&parameter: &Parameter| Some((parameter, *matches.get_one(parameter.name())?));
        Ok(Self(Parameter::ALL.iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

impl Generate {
    pub(crate) fn run(self) -> Result {
        let mut spec = match (self.kind, &self.operand) {
            (Kind::Suite, Some(folder)) => return self.write_suite(folder),
            (Kind::Suite, None) => return Err(Failure::refused("give the folder: bolt generate suite DIR")),
            _ if self.full => return Err(Failure::refused("--full is for bolt generate suite")),
            (Kind::Formula, Some(text)) => {
                let text = text.to_str().ok_or_else(|| Failure::refused("the formula is not UTF-8"))?;
                TaskSpec::from_formula(Written::of_argument(text)?.formula)
            }
            (Kind::Formula, None) => {
                return Err(Failure::refused("give the formula: bolt generate formula 'F a'"));
            }
            (Kind::Family(family), None) => TaskSpec::new(family),
            (Kind::Family(_), Some(extra)) => {
                return Err(Failure::at(extra, "unexpected; -o names the file to write"));
            }
        };
        spec = self.parameters.0.iter().fold(spec, |spec, &(parameter, value)| spec.with(parameter, value));
        spec = self.pattern.into_iter().fold(spec, TaskSpec::with_pattern).with_seed(self.seed);
        self.write_task(spec.with_lassos(self.lassos))
    }

    fn write_task(&self, spec: TaskSpec) -> Result {
        let path: Option<&Path> = self.destination.output.as_deref();
        // Dense formats take a cell for every event at every step, which is too much for wide tasks.
        let target: Option<Target> = match self.destination.target() {
            Err(_) if spec.family().is_some_and(Family::has_events) && path.is_some_and(is_csv) => None,
            target => Some(target?),
        };
        if let Some(test) = &self.test {
            if is_standard_output(test) && path.is_none_or(is_standard_output) {
                return Err(Failure::at(test, "the task itself is written there"));
            }
            if path.is_some_and(|path| !is_standard_output(path) && path.extension() != test.extension()) {
                return Err(Failure::at(
                    test,
                    "give it the extension of the task's file, whose format it has",
                ));
            }
        }
        let task: Task = self.draw(spec).map_err(Failure::refused)?;
        let fresh =
            |_| task.fresh_sample(self.test_size, self.test_size, self.seed).map_err(Failure::refused);
        let test: Option<Sample> = self.test.as_ref().map(fresh).transpose()?;
        let formula: String = task.formula().map(ToString::to_string).unwrap_or_default();
        let write = |sample: &Sample, writer: Option<Writer>, path: Option<&Path>| match writer {
            Some(writer) => convert::write(sample, &writer, path),
            None => output::save(path, |stream| write_sequences(sample, stream)),
        };
        write(task.sample(), target.map(|target| writer(&task, target)), path)?;
        if let Some(test) = test {
            let writer =
                target.map(|target| target.writer().with_metadata("generating_formula", formula.clone()));
            write(&test, writer, self.test.as_deref())?;
        }
        // A table has no place for the formula.
        if target.is_none() { output::print(&format!("{formula}\n")) } else { Ok(()) }
    }

    fn draw(&self, spec: TaskSpec) -> std::result::Result<Task, String> {
        let spec = self.max_nodes.into_iter().fold(spec, TaskSpec::with_max_nodes).with_noise(self.noise);
        spec.generate().map_err(|error| match error {
            GenerateError::AutomatonTooLarge { .. } => format!("{error} (--max-nodes)"),
            _ => error.to_string(),
        })
    }

    fn write_suite(&self, folder: &Path) -> Result {
        let given = (self.parameters.0.first().map(|(parameter, _)| parameter.name()))
            .or(self.pattern.map(|_| "pattern"))
            .or(self.lassos.then_some("lassos"))
            .or(self.test.as_ref().map(|_| "test"))
            .or(self.destination.output.as_ref().map(|_| "output"));
        if let Some(flag) = given {
            return Err(Failure::refused(format!("--{flag} is for a single task, not for a suite")));
        }
        let target = self.destination.target()?;
        let suite = if self.full { Suite::full(self.seed) } else { Suite::small(self.seed) };
        let tasks = suite.len();
        let path_of = |spec: &TaskSpec| {
            folder.join(family_name(spec)).join(spec.stem()).with_extension(target.extension())
        };
        suite.clone().try_for_each(|spec| overwrite::check_kind(&path_of(&spec), overwrite::Kind::Task))?;
        #[cfg(feature = "progress")]
        let suite = crate::progress_bar::new(tasks, self.quiet).wrap_iter(suite.into_iter());
        for spec in suite {
            let family = folder.join(family_name(&spec));
            fs::create_dir_all(&family)
                .map_err(|error| Failure::at(&family, format!("cannot create: {error}")))?;
            let task = self.draw(spec).map_err(|cause| Failure::at(&family, cause))?;
            convert::write(task.sample(), &writer(&task, target), Some(&path_of(task.spec())))?;
        }
        if !self.quiet {
            output::tell(&printable(&format!("wrote {} to {}", counted(tasks, "task"), folder.display())));
        }
        Ok(())
    }
}

fn is_csv(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"))
}

/// A line for each trace of events. Generated names need no quoting.
fn write_sequences(sample: &Sample, stream: &mut dyn Write) -> io::Result<()> {
    let mut stream = BufWriter::new(stream);
    writeln!(stream, "label,sequence")?;
    for (label, trace) in sample.iter() {
        let events = (0..trace.len()).flat_map(|step| trace.step(step));
        let names: Vec<&str> = events.map(|event| sample.propositions()[event].as_str()).collect();
        writeln!(stream, "{},{}", u8::from(label == Label::Positive), names.join(";"))?;
    }
    stream.flush()
}

fn family_name(spec: &TaskSpec) -> &'static str {
    spec.family().map_or("formula", Family::name)
}

/// A writer with all that `bolt bench` needs to make the task again.
fn writer(task: &Task, target: Target) -> Writer {
    let spec = task.spec();
    let parameters = spec.parameters().map(|(parameter, value)| (parameter.name(), value));
    let writer = (target.writer())
        .with_metadata("name", spec.stem())
        .with_metadata("family", family_name(spec))
        .with_metadata("generating_formula", task.formula().map(ToString::to_string).unwrap_or_default())
        .with_metadata("generating_seed", spec.seed().to_string())
        .with_metadata("parameters", Metadata::object(parameters))
        .with_metadata("flipped_labels", task.flipped().len());
    spec.pattern().into_iter().fold(writer, |writer, pattern| writer.with_metadata("pattern", pattern.name()))
}
