//! What a step of a trace can be.

use std::collections::BTreeSet;

use ltlf_core::unstable::Condition;
use ltlf_core::{Sample, Trace};

use crate::TraceError;
use crate::encoding::Encoding;

/// What a step can be: any set of names, or at most one event.
///
/// In both alphabets, a name such as `x > 5` or `resource = desk` compares an attribute. It is not an event,
/// and may hold beside one. An attribute has at most one value at a step, so `x > 5` implies `x > 3`, and
/// `resource = desk` excludes `resource = lab`. The value may be missing, and then no comparison holds.
///
/// ```
/// use ltlf_automata::{Alphabet, Formula, Reasoner};
///
/// let both: Formula = "F(pay & ship)".parse()?;
/// assert!(Reasoner::new().satisfy(&both)?.is_some());
/// assert!(Reasoner::new().with_alphabet(Alphabet::events()).satisfy(&both)?.is_none());
/// assert!(Reasoner::new().satisfy(&r#""x > 5" & !"x > 3""#.parse()?)?.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    is_events: bool,
    plain: BTreeSet<String>,
}

impl Alphabet {
    /// Any set of names may hold at a step. This is the default.
    pub fn sets() -> Self {
        Self::default()
    }

    /// At most one event holds at a step. The step with none stands for every event that is not named.
    pub fn events() -> Self {
        Self { is_events: true, ..Self::default() }
    }

    /// The alphabet that the traces of `sample` are written in. It is [`Alphabet::events`] if every step has
    /// exactly one event. Names that look like comparisons are [plain](Alphabet::with_plain_names) if some
    /// step shows that they are not.
    ///
    /// # Errors
    ///
    /// If the traces are infinite.
    pub fn of(sample: &Sample) -> Result<Self, TraceError> {
        if sample.is_infinite() {
            return Err(TraceError::Infinite);
        }
        let mut alphabet: Self = Self::sets();
        let names: &[String] = sample.propositions();
        let compared: Encoding =
            Encoding::new(names.iter().filter(|name| alphabet.compares(name)), &alphabet);
        for trace in sample.traces().iter().filter(|_| !compared.names().is_empty()) {
            for fault in compared.steps(trace, names).filter_map(Result::err) {
                alphabet.plain.extend(compared.fellows(&fault).map(str::to_owned));
            }
        }
        let is_plain: Vec<bool> = names.iter().map(|name| !alphabet.compares(name)).collect();
        alphabet.is_events = is_plain.contains(&true)
            && !sample.is_empty()
            && sample.traces().iter().all(|trace| has_one_event_a_step(trace, &is_plain));
        Ok(alphabet)
    }

    /// Takes each of `names` for a plain name, even if it looks like a comparison, as the event `status=ok`
    /// does.
    #[must_use]
    pub fn with_plain_names(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.plain.extend(names.into_iter().map(Into::into));
        self
    }

    /// The same alphabet with at most one event a step, or with any set of names. Its plain names stay.
    #[must_use]
    pub fn with_events(self, is_events: bool) -> Self {
        Self { is_events, ..self }
    }

    /// Whether at most one event holds at a step.
    pub fn is_events(&self) -> bool {
        self.is_events
    }

    /// Whether `name` is one of the events, of which at most one holds at a step.
    pub fn is_event(&self, name: &str) -> bool {
        self.is_events && !self.compares(name)
    }

    /// The attribute that `name` compares, and how.
    pub(crate) fn comparison<'a>(&self, name: &'a str) -> Option<(&'a str, Condition<'a>)> {
        Condition::readings(name).next().filter(|_| !self.plain.contains(name))
    }

    fn compares(&self, name: &str) -> bool {
        self.comparison(name).is_some()
    }
}

fn has_one_event_a_step(trace: &Trace, is_event: &[bool]) -> bool {
    let mut seen: Vec<u64> = vec![0; trace.len().div_ceil(64)];
    let mut occurrences: usize = 0;
    for (_, column) in trace.columns().filter(|&(index, _)| is_event[index]) {
        for (seen, word) in seen.iter_mut().zip(column) {
            *seen |= word;
            occurrences += word.count_ones() as usize;
        }
    }
    occurrences == trace.len()
        && seen.iter().map(|word| word.count_ones() as usize).sum::<usize>() == trace.len()
}
