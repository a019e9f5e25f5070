//! Traces that may go on: `bolt check --open` for a file, and `bolt monitor` for a stream.

pub(crate) mod check;
pub(crate) mod monitor;

use std::borrow::Cow;

use bolt::Cancellation;
use bolt::automata::{Alphabet, Reasoner};
use bolt::rules::{Alarm, Cause, Join, RuleSet, Watch};
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::text::spreadsheet_safe;

/// The memory for the automata of one list. More admits larger rules; less refuses a hopeless one sooner.
const MEMORY_LIMIT: usize = 512 << 20;

/// The watch for `rules`, whose traces end at `end_events`.
fn watch(
    rules: &RuleSet,
    alphabet: Alphabet,
    end_events: &[String],
    cancellation: Cancellation,
) -> Result<Watch> {
    rules.alphabet().map_err(|error| Failure::refused(format!("where the rules were mined, {error}")))?;
    let reasoner: Reasoner = Reasoner::new()
        .with_alphabet(alphabet)
        .with_memory_limit(MEMORY_LIMIT)
        .with_cancel_flag(cancellation.into());
    let too_large = |_| {
        Failure::refused(
            "the automaton of a formula is too large; if it is a conjunction, give its parts as a list of rules, \
             such as @FILE with one on each line",
        )
    };
    Ok(end_events.iter().fold(rules.watch(&reasoner).map_err(too_large)?, Watch::with_end_event))
}

/// An alarm, with what happened at its step. Rules, steps and lines count from 1.
#[derive(Clone, Serialize)]
pub(crate) struct Breach<'a> {
    rule: Option<usize>,
    /// The name that the rules never saw, if that is the cause.
    name: Option<String>,
    text: Cow<'a, str>,
    step: usize,
    at_end: bool,
    event: Option<String>,
    time: Option<String>,
    file: Option<&'a str>,
    line: Option<usize>,
}

impl<'a> Breach<'a> {
    /// It has no place yet. Of `names`, which hold at its step, an event is the first.
    pub(crate) fn new<'b>(
        alarm: &Alarm,
        rules: &'a RuleSet,
        names: impl Iterator<Item = &'b str>,
        is_event: bool,
    ) -> Self {
        let (rule, name, text): (Option<usize>, Option<String>, Cow<str>) = match alarm.cause() {
            &Cause::Rule(rule) => (Some(rule + 1), None, rules.rules()[rule].text().into()),
            Cause::Unseen(name) => (None, Some(name.clone()), format!("the rules never saw {name:?}").into()),
            _ if rules.join() == Join::Any => (None, None, "every rule is broken".into()),
            _ => (None, None, "every rule is kept".into()),
        };
        let event: String =
            names.take(if is_event { 1 } else { usize::MAX }).collect::<Vec<&str>>().join(", ");
        let (step, at_end, event): (usize, bool, Option<String>) =
            (alarm.step() + 1, alarm.is_at_end(), (!event.is_empty()).then_some(event));
        Self { rule, name, text, step, at_end, event, time: None, file: None, line: None }
    }

    /// The event, the time and the line, each after a tab.
    fn place(&self) -> String {
        let line: Option<String> = self.line.map(|line| format!("line {line}"));
        let cell = |cell: &Option<String>| {
            format!("\t{}", cell.as_deref().map_or_else(|| "-".to_owned(), spreadsheet_safe))
        };
        [&self.event, &self.time, &line].map(cell).concat()
    }

    /// The line of `check --rules`, and then its place.
    fn line(&self, id: &str) -> String {
        let rule: String = self.rule.map_or_else(|| "-".to_owned(), |rule| format!("rule {rule}"));
        let text: String = spreadsheet_safe(&self.text);
        let when: &str = if self.at_end { "at the end: " } else { "" };
        format!("{}\tstep {}\t{rule}\t{when}{text}{}\n", spreadsheet_safe(id), self.step, self.place())
    }
}
