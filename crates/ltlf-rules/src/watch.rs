//! Judging traces that may go on: when does a breach become certain?

use ltlf_automata::{Monitor, Reasoner, Run, TraceError, Undecided, Verdict};
use ltlf_core::{Sample, Trace};

use crate::absence::Seen;
use crate::{Cases, Join, RuleSet, log};

/// The unseen names that one trace remembers, so that each raises one alarm. More spares repeats in a trace
/// with many; fewer bounds its memory more tightly.
const REMEMBERED_NAMES: usize = 64;

/// What an [`Alarm`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The rule at this index, which settles the whole list.
    Rule(usize),
    /// All the rules together, where no one of them settles the list.
    List,
    /// A name that held nowhere in the traces that the rules were mined from.
    Unseen(String),
}

/// A verdict that has become certain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alarm {
    cause: Cause,
    step: usize,
    is_at_end: bool,
}

impl Alarm {
    /// What it is about.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }

    /// The step that made it certain, counting from 0.
    pub fn step(&self) -> usize {
        self.step
    }

    /// Whether it is certain only because the trace was closed at that step.
    pub fn is_at_end(&self) -> bool {
        self.is_at_end
    }
}

/// Where one trace stands, from [`Watch::check`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Standing {
    verdict: Verdict,
    alarms: Vec<Alarm>,
    end: Option<usize>,
}

impl Standing {
    /// The verdict of the whole list. That of a closed trace is certain.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Its alarms, the earliest first.
    pub fn alarms(&self) -> &[Alarm] {
        &self.alarms
    }

    /// The step of its first end event, counting from 0, if it has one. Later steps are not judged.
    pub fn end(&self) -> Option<usize> {
        self.end
    }
}

/// What is remembered of one open trace.
#[derive(Clone, Debug)]
pub(crate) struct Progress {
    run: Run,
    unseen: Vec<String>,
    /// Whether the alarm for the whole list has been raised.
    is_reported: bool,
}

/// A list of rules for traces that may go on, from [`RuleSet::watch`]. It raises an [`Alarm`] only when no
/// further step could prevent it.
///
/// Each rule has its own automaton. So rules that can each still be kept, but not all together, are pending
/// until one of them is violated.
///
/// ```
/// use ltlf_core::Sample;
/// use ltlf_rules::ltlf_automata::{Alphabet, Reasoner, Verdict};
/// use ltlf_rules::RuleSet;
///
/// let sample = Sample::from_events([vec!["order"], vec!["order", "close"]], [["order", "pay"]])?;
/// let rules = RuleSet::of_formulas(["G(order -> F pay)".parse()?]);
/// let watch = rules.watch(&Reasoner::new().with_alphabet(Alphabet::of(&sample)?))?.with_end_event("close");
/// let verdicts: Vec<Verdict> = watch.check(&sample)?.iter().map(|trace| trace.verdict()).collect();
/// assert_eq!(verdicts, [Verdict::Pending, Verdict::Violated, Verdict::Holds]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Watch {
    monitor: Monitor,
    join: Join,
    /// The names that may hold, if any other is a breach.
    allowed: Option<Seen>,
    end_events: Vec<String>,
    alarming: Verdict,
}

impl RuleSet {
    /// Builds the automata that judge open traces. As in [`RuleSet::check`], rules that were mined without
    /// negative traces allow no unseen name.
    ///
    /// # Errors
    ///
    /// If a limit of `reasoner` is reached.
    pub fn watch(&self, reasoner: &Reasoner) -> Result<Watch, Undecided> {
        Ok(Watch {
            monitor: reasoner.monitor(self.rules.iter().map(|rule| &rule.formula))?,
            join: self.join,
            allowed: (self.is_mined() && self.negatives == 0).then(|| self.seen()),
            end_events: Vec::new(),
            alarming: Verdict::Violated,
        })
    }
}

impl Watch {
    /// Adds a name whose step is the last of its trace. What is pending after that step is violated.
    pub fn with_end_event(mut self, name: impl Into<String>) -> Self {
        self.end_events.push(name.into());
        self
    }

    /// Raises alarms when the list is satisfied, in place of violated. That is for a list that describes the
    /// bad traces.
    pub fn with_alarm_on_satisfied(self, on_satisfied: bool) -> Self {
        Self { alarming: if on_satisfied { Verdict::Satisfied } else { Verdict::Violated }, ..self }
    }

    /// Where each trace of `sample` stands.
    ///
    /// # Errors
    ///
    /// If the traces are infinite, or a step is not in the reasoner's alphabet.
    pub fn check(&self, sample: &Sample) -> Result<Vec<Standing>, TraceError> {
        if sample.is_infinite() {
            return Err(TraceError::Infinite);
        }
        sample.traces().iter().map(|trace| self.standing(trace, sample.propositions())).collect()
    }

    fn standing(&self, trace: &Trace, names: &[String]) -> Result<Standing, TraceError> {
        let mut occurrences: Vec<(usize, usize)> = log::occurrences(trace).collect();
        occurrences.sort_unstable();
        let (mut progress, mut alarms): (Progress, Vec<Alarm>) = (self.start(), Vec::new());
        let mut rest: &[(usize, usize)] = &occurrences;
        for step in 0..trace.len() {
            let own: &[(usize, usize)];
            (own, rest) = rest.split_at(rest.iter().take_while(|occurrence| occurrence.0 == step).count());
            if self.step(&mut progress, own.iter().map(|&(_, name)| &names[name]), &mut alarms)? {
                return Ok(Standing { verdict: self.close(&progress, &mut alarms), alarms, end: Some(step) });
            }
        }
        Ok(Standing { verdict: self.verdict(&progress, false), alarms, end: None })
    }

    /// Follows many traces at once, whose steps come in any interleaving.
    pub fn into_cases(self) -> Cases {
        Cases::new(self)
    }

    pub(crate) fn start(&self) -> Progress {
        Progress { run: self.monitor.start(), unseen: Vec::new(), is_reported: false }
    }

    /// Adds the alarms of one more step, and returns whether it has an end event.
    #[inline]
    pub(crate) fn step(
        &self,
        progress: &mut Progress,
        names: impl Iterator<Item = impl AsRef<str>> + Clone,
        alarms: &mut Vec<Alarm>,
    ) -> Result<bool, TraceError> {
        let step: usize = progress.run.steps();
        let mut raise = |cause: Cause| alarms.push(Alarm { cause, step, is_at_end: false });
        let one_suffices: bool = self.one_suffices(progress);
        self.monitor.step_with(&mut progress.run, names.clone(), |rule, verdict| {
            if one_suffices && verdict == self.alarming {
                raise(Cause::Rule(rule));
            }
        })?;
        let mut is_end: bool = false;
        for name in names {
            let name: &str = name.as_ref();
            is_end |= self.end_events.iter().any(|end| end == name);
            if self.allowed.as_ref().is_some_and(|allowed| !allowed.contains(name))
                && !progress.unseen.iter().any(|unseen| unseen == name)
            {
                progress.unseen.extend((progress.unseen.len() < REMEMBERED_NAMES).then(|| name.to_owned()));
                if self.alarming == Verdict::Violated {
                    raise(Cause::Unseen(name.to_owned()));
                }
            }
        }
        if !one_suffices && !progress.is_reported && self.verdict(progress, false) == self.alarming {
            progress.is_reported = true;
            raise(Cause::List);
        }
        Ok(is_end)
    }

    /// Adds the alarms of ending the trace, which has a step, and returns its last verdict.
    pub(crate) fn close(&self, progress: &Progress, alarms: &mut Vec<Alarm>) -> Verdict {
        let alarm = |cause: Cause| Alarm { cause, step: progress.run.steps() - 1, is_at_end: true };
        let verdict: Verdict = self.verdict(progress, true);
        if self.one_suffices(progress) {
            let settled = progress
                .run
                .verdicts()
                .enumerate()
                .filter(|(_, own)| !own.is_certain() && own.closed() == self.alarming);
            alarms.extend(settled.map(|(rule, _)| alarm(Cause::Rule(rule))));
        } else if !progress.is_reported && verdict == self.alarming {
            alarms.push(alarm(Cause::List));
        }
        verdict
    }

    pub(crate) fn verdict(&self, progress: &Progress, is_closed: bool) -> Verdict {
        let of_rules: Verdict = match self.join {
            Join::All => progress.run.verdict(),
            Join::Any => progress.run.verdicts().max().unwrap_or(Verdict::Violated),
        };
        match (&self.allowed, is_closed) {
            _ if !progress.unseen.is_empty() => Verdict::Violated,
            (_, true) => of_rules.closed(),
            // An unseen name may still come.
            (Some(_), false) => of_rules.min(Verdict::Holds),
            (None, false) => of_rules,
        }
    }

    /// Whether one rule with the alarming verdict gives it to the whole list.
    #[inline]
    fn one_suffices(&self, progress: &Progress) -> bool {
        (self.join == Join::All) == (self.alarming == Verdict::Violated)
            || progress.run.verdicts().len() == 1 && self.allowed.is_none()
    }
}
