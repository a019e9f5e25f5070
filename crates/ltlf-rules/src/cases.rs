//! The open cases of a stream, in bounded memory.

use std::collections::HashMap;
use std::time::Duration;

use ltlf_automata::{TraceError, Verdict};
use smallvec::SmallVec;

use crate::watch::Progress;
use crate::{Alarm, Watch};

/// One in this many open cases is forgotten when there are too many. More forgets fewer at a time; fewer looks
/// for the oldest less often.
const CROWD_SHARE: usize = 8;

/// An id that is no longer than a UUID lies in the table itself. With many open cases, most of a step's time
/// goes into fetching its case from memory, and this spares one fetch in three.
type Id = SmallVec<[u8; 36]>;

#[derive(Clone, Debug)]
struct Case {
    progress: Progress,
    /// The number of steps of all cases, at its last one.
    touched: u64,
    /// The time of its last step that had one.
    seconds: Option<f64>,
}

/// Follows interleaved cases step by step, from [`Watch::into_cases`].
///
/// A case is forgotten when it is closed, when it has been [idle](Cases::with_idle) for too long, or when
/// [too many](Cases::with_max_open) are open. Its id then starts a new case. Only closing raises alarms.
///
/// ```
/// use ltlf_rules::ltlf_automata::Reasoner;
/// use ltlf_rules::{Cause, RuleSet};
///
/// let rules = RuleSet::of_formulas(["pay R !ship".parse()?]);
/// let mut cases = rules.watch(&Reasoner::new())?.with_end_event("ship").into_cases();
/// assert!(cases.step("o1", &["pay"], None)?.is_empty());
/// assert_eq!(cases.step("o2", &["ship"], None)?[0].cause(), &Cause::Rule(0));
/// assert_eq!(cases.open(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cases {
    watch: Watch,
    /// Ids come from outside, so they get the standard library's keyed hash.
    open: HashMap<Id, Case>,
    alarms: Vec<Alarm>,
    idle_seconds: f64,
    max_open: usize,
    steps: u64,
    /// The step at which to look for idle cases again.
    next_sweep: u64,
    forgotten: u64,
    disordered: u64,
}

impl Cases {
    /// The default limit on open cases. It trades the cases that can be followed at once against memory, of
    /// which a case takes some 400 bytes with 50 rules.
    pub const DEFAULT_MAX_OPEN: usize = 1_000_000;

    pub(crate) fn new(watch: Watch) -> Self {
        Self {
            watch,
            open: HashMap::new(),
            alarms: Vec::new(),
            idle_seconds: f64::INFINITY,
            max_open: Self::DEFAULT_MAX_OPEN,
            steps: 0,
            next_sweep: 0,
            forgotten: 0,
            disordered: 0,
        }
    }

    /// Forgets a case that has had no step for longer than this, by the times that [`Cases::step`] is given.
    #[must_use]
    pub fn with_idle(self, idle: Duration) -> Self {
        Self { idle_seconds: idle.as_secs_f64(), ..self }
    }

    /// Keeps at most this many cases open, and at least one. When another comes, the eighth of them that have
    /// waited longest for a step are forgotten.
    #[must_use]
    pub fn with_max_open(self, cases: usize) -> Self {
        Self { max_open: cases.max(1), ..self }
    }

    /// Adds to `case` a step at which just `names` hold, and returns the alarms that it raises. `seconds` is its
    /// time, from any fixed moment.
    ///
    /// # Errors
    ///
    /// If the step is not in the reasoner's alphabet. It is then left out.
    pub fn step(&mut self, case: &str, names: &[&str], seconds: Option<f64>) -> Result<&[Alarm], TraceError> {
        self.alarms.clear();
        self.steps += 1;
        let idle: f64 = self.idle_seconds;
        let is_idle = |case: &Case| seconds.zip(case.seconds).is_some_and(|(now, last)| now - last > idle);
        let is_end: bool = match self.open.get_mut(case.as_bytes()).filter(|known| !is_idle(known)) {
            Some(known) => {
                let is_end: bool = self.watch.step(&mut known.progress, names.iter(), &mut self.alarms)?;
                self.disordered += u64::from(seconds.is_some() && seconds < known.seconds);
                (known.touched, known.seconds) = (self.steps, seconds.or(known.seconds));
                is_end
            }
            None => {
                let mut progress: Progress = self.watch.start();
                let is_end: bool = self.watch.step(&mut progress, names.iter(), &mut self.alarms)?;
                if self.open.len() >= self.max_open && !is_end && !self.open.contains_key(case.as_bytes()) {
                    self.forget_oldest();
                }
                let idle_one: Option<Case> =
                    self.open.insert(case.as_bytes().into(), Case { progress, touched: self.steps, seconds });
                self.forgotten += u64::from(idle_one.is_some());
                is_end
            }
        };
        if is_end {
            self.end(case);
        }
        // A sweep takes as long as the table is large, and comes as rarely.
        if idle.is_finite() && seconds.is_some() && self.steps >= self.next_sweep {
            self.forget(is_idle);
            self.next_sweep = self.steps + self.open.len().max(self.open.capacity() / CROWD_SHARE) as u64;
        }
        Ok(&self.alarms)
    }

    /// Closes `case` after its last step, as an end event would, and returns the alarms that this raises.
    pub fn close(&mut self, case: &str) -> &[Alarm] {
        self.alarms.clear();
        self.end(case);
        &self.alarms
    }

    /// The verdict of the whole list on `case`, if that is open.
    pub fn verdict(&self, case: &str) -> Option<Verdict> {
        self.open.get(case.as_bytes()).map(|case| self.watch.verdict(&case.progress, false))
    }

    /// The number of cases that are remembered.
    pub fn open(&self) -> usize {
        self.open.len()
    }

    /// The number of cases that were forgotten without being closed.
    pub fn forgotten(&self) -> u64 {
        self.forgotten
    }

    /// The number of steps that were earlier in time than the step before them in their case. They were judged
    /// in the order in which they came.
    pub fn disordered(&self) -> u64 {
        self.disordered
    }

    fn end(&mut self, case: &str) {
        if let Some(case) = self.open.remove(case.as_bytes()) {
            self.watch.close(&case.progress, &mut self.alarms);
        }
    }

    fn forget_oldest(&mut self) {
        let mut touches: Vec<u64> = self.open.values().map(|case| case.touched).collect();
        let newest_to_go: u64 = *touches.select_nth_unstable((self.open.len() - 1) / CROWD_SHARE).1;
        self.forget(|case| case.touched <= newest_to_go);
    }

    fn forget(&mut self, goes: impl Fn(&Case) -> bool) {
        let before: usize = self.open.len();
        self.open.retain(|_, case| !goes(case));
        self.forgotten += (before - self.open.len()) as u64;
    }
}
