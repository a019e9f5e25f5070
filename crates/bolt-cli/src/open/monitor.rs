//! `bolt monitor`: each breach of a stream, as soon as it is certain.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bolt::Cancellation;
use bolt::automata::Alphabet;
use bolt::io::{Event, Reader, Role, Stream};
use bolt::rules::{Alarm, Cases, RuleSet, Watch};
use clap::Args;
use serde::Serialize;

use super::Breach;
use crate::failure::{Failure, Result};
use crate::input::{self, ReadingFlags};
use crate::note::Note;
use crate::operand::Operand;
use crate::text::{counted, suggestions};
use crate::{output, rules, values};

const USAGE: &str = "bolt monitor [OPTIONS] [FILE] <FORMULA>
       bolt monitor [OPTIONS] [FILE] --rules <RULES.json>";

const EXAMPLES: &str = "\
Examples:
  tail -n +1 -f log.csv | bolt monitor --rules rules.json --end-event close --idle 2h
  bolt monitor events.jsonl 'G(request -> F grant)' --end-event logout --json
  bolt monitor log.csv @fraud.ltl --alarm satisfied

It reads a table with one step a row, or JSON lines, and takes the rows in the order in which they come.
Standard output has a line for each alarm: the case, the step, the rule, its text, the event, its time and
its line. The exit status is 1 if there was an alarm.";

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
pub(crate) struct Monitor {
    /// The input (standard input by default), then a formula in Spot's syntax or @FILE with formulas or rules
    #[arg(value_name = "[FILE] FORMULA", num_args = 1..=2, required_unless_present = "rules")]
    operands: Vec<PathBuf>,
    /// In place of a formula, the rules that bolt rules --json wrote
    #[arg(long, value_name = "RULES.json")]
    rules: Option<PathBuf>,
    #[command(flatten)]
    cases: CaseFlags,
    /// In a table of 0 and 1, read a proposition that has no column as never holding
    #[arg(long)]
    allow_unknown: bool,
    /// Print one JSON object for each alarm
    #[arg(long)]
    json: bool,
    /// Keep standard error for faults and warnings
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    reading: ReadingFlags,
}

// What raises an alarm, and when a case is forgotten.
#[derive(Args)]
pub(crate) struct CaseFlags {
    /// An event that closes its case, so that what is pending then fails (repeatable)
    #[arg(long, value_name = "NAME")]
    end_event: Vec<String>,
    /// The verdict that raises an alarm; satisfied is for a formula or list that describes the bad cases
    #[arg(long, value_name = "VERDICT", default_value = "violated", value_parser = values::one_of([("violated", false), ("satisfied", true)]), action = clap::ArgAction::Set)]
    alarm: bool,
    /// Forget a case that has had no event for this long, such as 30min or 2d; by the timestamps, if there are any
    #[arg(long, value_name = "DURATION", value_parser = values::duration)]
    idle: Option<Duration>,
    /// Keep at most this many cases open; those that have waited longest are forgotten
    #[arg(long, value_name = "N", default_value_t = Cases::DEFAULT_MAX_OPEN, value_parser = values::between(1, u32::MAX.into()))]
    max_open: usize,
}

impl CaseFlags {
    pub(crate) fn cases(
        &self,
        rules: &RuleSet,
        alphabet: Alphabet,
        cancellation: Cancellation,
    ) -> Result<Cases> {
        let watch: Watch =
            super::watch(rules, alphabet, &self.end_event, cancellation)?.with_alarm_on_satisfied(self.alarm);
        Ok(self.idle.into_iter().fold(watch.into_cases().with_max_open(self.max_open), Cases::with_idle))
    }
}

#[derive(Serialize)]
struct Record<'a> {
    id: &'a str,
    state: &'static str,
    #[serde(flatten)]
    breach: &'a Breach<'a>,
}

/// What has happened so far.
struct Session<'a> {
    command: &'a Monitor,
    rules: &'a RuleSet,
    cases: Cases,
    is_events: bool,
    file: Option<&'a str>,
    /// The names of the rules and the end events that have not held yet, which may be slips.
    awaited: BTreeSet<&'a str>,
    events: usize,
    alarms: usize,
    /// The lines that are yet to be printed.
    lines: String,
    fault: Option<Failure>,
    /// The line of the first event that was out of order, until it is told of.
    disorder: Option<usize>,
}

impl Monitor {
    pub(crate) fn run(self) -> Result {
        let (operand, path): (Operand, &Path) = self.operands()?;
        let (rules, names): (RuleSet, Vec<String>) =
            (operand.rules(), operand.formula().propositions().to_vec());
        let reader: Reader = names.iter().fold(self.reading.reader(), Reader::with_proposition);
        let mut stream: Stream = reader.open(input::at(path)).map_err(Failure::refused)?;
        if !self.quiet {
            output::tell(&stream.description().to_string());
        }
        let alphabet: Alphabet = self.alphabet(&stream, &names, &rules)?;
        let mut session: Session = Session {
            command: &self,
            rules: &rules,
            is_events: alphabet.is_events(),
            cases: self.cases.cases(&rules, alphabet, Cancellation::new())?,
            file: path.to_str().filter(|&path| path != "-"),
            awaited: names.iter().chain(&self.cases.end_event).map(String::as_str).collect(),
            events: 0,
            alarms: 0,
            lines: String::new(),
            fault: None,
            disorder: None,
        };
        session.follow(&mut stream)?;
        if !self.quiet {
            session.sum_up();
        }
        if session.alarms == 0 { Ok(()) } else { Err(Failure::Unmet(counted(session.alarms, "alarm"))) }
    }

    fn operands(&self) -> Result<(Operand, &Path)> {
        let (operand, files): (Operand, &[PathBuf]) = match (&self.rules, self.operands.split_last()) {
            (Some(path), _) => (Operand::Rules(rules::check::read(path)?), &self.operands),
            (None, Some((last, files))) => (
                Operand::of_argument(
                    last.to_str().ok_or_else(|| Failure::refused("the formula is not UTF-8"))?,
                )?,
                files,
            ),
            (None, None) => return Err(Failure::refused("give a formula, or --rules")),
        };
        match files {
            [] => Ok((operand, Path::new("-"))),
            [file] => Ok((operand, file)),
            _ => Err(Failure::refused("monitor reads one input, and --rules takes the place of the formula")),
        }
    }

    /// Only a name that compares a column is a comparison. An event may still come, and a column cannot.
    fn alphabet(&self, stream: &Stream, names: &[String], rules: &RuleSet) -> Result<Alphabet> {
        let plain = names.iter().filter(|&name| stream.comparisons().all(|compared| compared != name));
        let doubted = plain.clone().filter(|_| !self.allow_unknown);
        output::tell_notes(crate::unknown::in_stream(doubted, rules, stream.propositions().as_deref()));
        let Some(columns) = stream.propositions() else {
            let compares = |name: &&String| name.contains(['<', '>']) || name.contains(" = ");
            let lacks = |name: &String| {
                Note::warning(format!("there is no column for {name:?}, so it is taken for an event"))
            };
            output::tell_notes(plain.clone().filter(compares).map(lacks));
            return Ok(Alphabet::events().with_plain_names(plain));
        };
        // Mined rules get only the warning.
        let is_strict: bool = !self.allow_unknown && rules.positives() == 0;
        if let Some(name) = plain.clone().find(|name| is_strict && !columns.contains(&name.as_str())) {
            let near: String = suggestions(name, columns.iter());
            return Err(Failure::refused(format!(
                "the input has no column {name:?}{near}; --allow-unknown reads it as never holding"
            )));
        }
        Ok(Alphabet::sets().with_plain_names(plain))
    }
}

impl Session<'_> {
    /// Reads until the input ends, or until nobody reads the output.
    fn follow(&mut self, stream: &mut Stream) -> Result {
        let started: Instant = Instant::now();
        let has_times: bool = stream.description().column(Role::Timestamp).is_some();
        let mut told: usize = stream.description().notes().count();
        let mut is_crowd_told: bool = self.command.cases.idle.is_some();
        loop {
            let mut arrival: Option<f64> = None;
            let goes_on: std::result::Result<bool, bolt::io::ReadError> = stream.read(|event| {
                let clock = || *arrival.get_or_insert_with(|| started.elapsed().as_secs_f64());
                self.judge(event, event.seconds().or((!has_times).then(clock)));
            });
            let is_heard: bool = output::print_unless_closed(&std::mem::take(&mut self.lines))?;
            output::tell_notes(
                stream.description().notes().skip(told).filter(|_| !self.command.quiet).map(Note::new),
            );
            told = stream.description().notes().count();
            output::tell_notes(self.disorder.take().map(|line| {
                Note::warning(format!(
                    "the event on line {line} is earlier than the one before it in its case"
                ))
                .with_detail("monitor takes events in the order in which they come; check --open sorts them")
            }));
            if self.cases.forgotten() > 0 && !std::mem::replace(&mut is_crowd_told, true) {
                let note: Note = Note::warning("too many cases are open, so the oldest are forgotten");
                output::tell_notes([
                    note.with_detail("--end-event and --idle free cases, and --max-open allows more")
                ]);
            }
            self.fault.take().map_or(Ok(()), Err)?;
            if !goes_on.map_err(Failure::refused)? || !is_heard {
                return Ok(());
            }
        }
    }

    fn judge(&mut self, event: &Event, seconds: Option<f64>) {
        if self.fault.is_some() {
            return;
        }
        self.events += 1;
        event.names().iter().for_each(|&name| _ = self.awaited.remove(name));
        let was_in_order: bool = self.cases.disordered() == 0;
        let alarms: &[Alarm] =
            self.cases.step(event.case(), event.names(), seconds).unwrap_or_else(|error| {
                self.fault = Some(Failure::refused(format!(
                    "{}: line {}: {error}",
                    self.file.unwrap_or("standard input"),
                    event.line()
                )));
                &[]
            });
        for alarm in alarms {
            let breach: Breach =
                Breach::new(alarm, self.rules, event.names().iter().copied(), self.is_events);
            let breach: Breach =
                Breach { time: event.time(), file: self.file, line: Some(event.line()), ..breach };
            let state: &str = if self.command.cases.alarm { "satisfied" } else { "violated" };
            self.lines += &match self.command.json {
                true => output::json_line(&Record { id: event.case(), state, breach: &breach })
                    .unwrap_or_default(),
                false => breach.line(event.case()),
            };
            self.alarms += 1;
        }
        if was_in_order && self.cases.disordered() > 0 {
            self.disorder = Some(event.line());
        }
    }

    fn sum_up(&self) {
        /// More would bury the summary, after a short stream and a long list.
        const MOST_NAMES: usize = 8;
        if !self.awaited.is_empty() {
            let names: Vec<String> =
                self.awaited.iter().take(MOST_NAMES).map(|name| format!("{name:?}")).collect();
            let more: &str = if self.awaited.len() > MOST_NAMES { ", ..." } else { "" };
            output::tell_notes([Note::new(format!("true at no step: {}{more}", names.join(", ")))]);
        }
        let (events, open): (String, String) =
            (counted(self.events, "event"), counted(self.cases.open(), "case"));
        let counts: [(u64, &str); 2] =
            [(self.cases.forgotten(), "forgotten"), (self.cases.disordered(), "out of order")];
        let others =
            counts.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!(", {count} {what}"));
        output::tell(&format!("{events}; {open} still open{}", others.collect::<String>()));
    }
}
