//! Running the tasks that a result file still lacks.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use bolt::StopReason;
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command};

use super::child::{self, Ending};
use super::record::{Record, Settings, VERSION};
use super::reference::Reference;
use super::results::Journal;
use super::tasks::{self, Shard, TaskFile};
use crate::caller::Caller;
use crate::failure::{Failure, Result};
use crate::input::ReadingFlags;
use crate::learn::SearchFlags;
use crate::note::Note;
use crate::text::{counted, printable};
use crate::{output, progress_bar, values};

/// The paper's limit.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Args)]
pub(super) struct Run {
    /// A folder of tasks; each folder in it is a family
    #[arg(value_name = "DIR", required = true)]
    suite: Option<PathBuf>,
    /// The result file to add to [default: results.jsonl, or results-I-of-N.jsonl]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Run only the Ith of N equal parts, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Test each answer on N new traces of each class of the task's generating formula
    #[arg(long, value_name = "N", value_parser = values::between(1, 1_000_000))]
    fresh: Option<usize>,
    /// Draw tasks solved against time
    #[arg(long, value_name = "FILE.svg", value_parser = values::svg_path)]
    plot: Option<PathBuf>,
    /// Keep standard error for faults
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    reading: ReadingFlags,
}

/// The flags for `bolt learn` that were given another value than their default, by name, so that
/// the order in which they were typed makes no difference. The limits are stored apart.
fn learn_flags(given: &ArgMatches) -> Vec<String> {
    let shared = ReadingFlags::augment_args(SearchFlags::augment_args(Command::new("learn")));
    let mut flags = Vec::new();
    for flag in shared.get_arguments() {
        let id = flag.get_id().as_str();
        if given.value_source(id) != Some(ValueSource::CommandLine) || matches!(id, "timeout" | "memory") {
            continue;
        }
        let name = flag.get_long().unwrap_or(id);
        if flag.get_action().takes_values() {
            let values = given.get_raw(id).into_iter().flatten();
            let unusual =
                values.filter(|&value| flag.get_default_values().iter().all(|default| **default != *value));
            flags.extend(unusual.map(|value| format!("--{name}={}", value.display())));
        } else {
            flags.push(format!("--{name}"));
        }
    }
    flags.sort();
    flags
}

impl Run {
    pub(super) fn run(self, given: &ArgMatches) -> Result {
        // Flags that do not go together would fail on every task.
        drop(self.search.learner(Caller::Shell)?);
        let settings = Settings {
            bolt: env!("CARGO_PKG_VERSION").to_owned(),
            timeout_ms: self.search.timeout.unwrap_or(DEFAULT_TIMEOUT).as_micros().div_ceil(1000) as u64,
            memory: self.search.memory,
            fresh: self.fresh,
            flags: learn_flags(given),
        };
        let suite =
            tasks::find(self.suite.as_deref().ok_or_else(|| Failure::refused("give a folder of tasks"))?)?;
        let path = self.output.clone().unwrap_or_else(|| match self.shard {
            Some(Shard { number, count }) => format!("results-{number}-of-{count}.jsonl").into(),
            None => "results.jsonl".into(),
        });
        let mut journal = Journal::open(&path)?;

        let Shard { number, count } = self.shard.unwrap_or(Shard { number: 1, count: 1 });
        let (mut pending, mut done) = (Vec::new(), 0);
        for task in suite.iter().skip(number - 1).step_by(count) {
            let digest = task.digest()?;
            match journal.results.has(&task.name, &digest, &settings) {
                Ok(true) => done += 1,
                Ok(false) => pending.push((task, digest)),
                Err(cause) => return Err(Failure::at(&path, format!("{cause}; give another --output"))),
            }
        }
        if !self.quiet {
            let tasks: String = counted(pending.len(), "task");
            output::tell(&printable(&format!("{tasks} to run, {done} already in {}", path.display())));
        }

        let refused = self.work_through(pending, &settings, &mut journal)?;
        super::report::print(&[journal.results], self.plot.as_deref())?;
        match refused {
            0 => Ok(()),
            _ => Err(Failure::refused(format!(
                "no result for {} that learn refused",
                counted(refused, "task")
            ))),
        }
    }

    /// Returns the number of tasks that were refused. They get no record, so a mended one runs next time.
    fn work_through(
        &self,
        pending: Vec<(&TaskFile, String)>,
        settings: &Settings,
        journal: &mut Journal,
    ) -> Result<usize> {
        let bar = progress_bar::new(pending.len(), self.quiet);
        let mut refused = 0;
        let mut untested: BTreeMap<String, usize> = BTreeMap::new();
        for (task, digest) in bar.wrap_iter(pending.into_iter()) {
            bar.set_message(printable(&task.name));
            let ending = child::learn(&task.path, settings);
            let (answer, seconds) = match ending
                .map_err(|error| Failure::at(&task.path, format!("cannot run: {error}")))?
            {
                Ending::Ran { answer, .. } if answer.stop_reason == StopReason::Cancelled.name() => {
                    return Err(Failure::Unmet("interrupted; the same command resumes the run".to_owned()));
                }
                Ending::Ran { answer, seconds } => (answer, seconds),
                Ending::Refused(cause) => {
                    bar.suspend(|| output::tell(&printable(&format!("skipped {}: {cause}", task.name))));
                    refused += 1;
                    continue;
                }
            };
            let reference = Reference::read(&task.path);
            let tested =
                answer.formula.as_deref().filter(|_| answer.fits).zip(self.fresh).map(|(learned, count)| {
                    reference.fresh_accuracy(learned, &task.path, &self.reading.reader(), count)
                });
            let fresh_accuracy = tested
                .and_then(|tested| tested.map_err(|cause| *untested.entry(cause).or_default() += 1).ok());
            journal.append(Record {
                version: VERSION,
                task: task.name.clone(),
                family: task.folder().or(reference.family()).unwrap_or("other").to_owned(),
                digest,
                settings: settings.clone(),
                seconds,
                answer,
                reference_size: reference.size(),
                fresh_accuracy,
            })?;
        }
        bar.finish_and_clear();
        let note =
            |(cause, tasks)| Note::new(format!("no fresh accuracy for {}: {cause}", counted(tasks, "task")));
        output::tell_notes(untested.into_iter().filter(|_| !self.quiet).map(note));
        Ok(refused)
    }
}
