//! Keeps events by their lifecycle transition, and notices what would tell events of one name apart.

use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted, listed};
use crate::names::Names;
use crate::setting::{CLASSIFIER, LIFECYCLE};
use crate::{lines, value};

/// What the XES standard assumes of an event that names no transition.
const DEFAULT_TRANSITION: &str = "complete";

pub(crate) struct Lifecycle<'a> {
    wanted: &'a [String],
    seen: Names,
    skipped: usize,
    /// The events that name no transition.
    unmarked: usize,
}

impl<'a> Lifecycle<'a> {
    /// With nothing `wanted`, all events are kept.
    pub(crate) fn new(wanted: &'a [String]) -> Self {
        Self { wanted, seen: Names::default(), skipped: 0, unmarked: 0 }
    }

    #[inline]
    pub(crate) fn keeps(&mut self, transition: &str) -> bool {
        if self.wanted.is_empty() {
            return true;
        }
        let transition = Some(lines::trim(transition)).filter(|name| !value::is_missing(name));
        self.unmarked += usize::from(transition.is_none());
        let transition = transition.unwrap_or(DEFAULT_TRANSITION);
        self.seen.index(transition);
        let is_wanted = self.wanted.iter().any(|wanted| wanted.eq_ignore_ascii_case(transition));
        self.skipped += usize::from(!is_wanted);
        is_wanted
    }

    pub(crate) fn finish(self, notes: &mut Vec<String>) -> Result<()> {
        let seen = self.seen.as_slice();
        let occurs = |wanted: &String| seen.iter().any(|name| name.eq_ignore_ascii_case(wanted));
        if !seen.is_empty() && !self.wanted.iter().any(occurs) {
            let (wanted, seen) = (listed(self.wanted), listed(seen));
            let cause =
                format!("{LIFECYCLE}: no event has the transition {wanted}; the transitions are {seen}");
            return Err(ReadError::new(ErrorKind::NotFound, cause));
        }
        if self.unmarked > 0 {
            let events: String = counted(self.unmarked, "event");
            notes.push(format!("{LIFECYCLE} takes {events} with no transition for {DEFAULT_TRANSITION}"));
        }
        if self.skipped > 0 {
            notes.push(format!("left out {} of other transitions", counted(self.skipped, "event")));
        }
        Ok(())
    }
}

/// Watches one column or attribute for two events of one name, or two rows of one case, that differ in it.
#[derive(Default)]
pub(crate) struct Variation {
    /// The first value of each event type or case.
    first: Vec<Option<Box<str>>>,
    /// One that has had two.
    pub(crate) varying: Option<usize>,
}

impl Variation {
    #[inline]
    pub(crate) fn see(&mut self, event: u32, value: &str) {
        let event = event as usize;
        if self.varying.is_some() || value.is_empty() {
            return;
        }
        if self.first.len() <= event {
            self.first.resize(event + 1, None);
        }
        let first = self.first[event].get_or_insert_with(|| value.into());
        self.varying = (!first.eq_ignore_ascii_case(value)).then_some(event);
    }

    /// What to tell the user if the value, called `key`, varies. `classifier` would take it into the names.
    pub(crate) fn note(
        &self,
        names: &[String],
        key: &str,
        classifier: &str,
        is_lifecycle: bool,
    ) -> Option<String> {
        let (event, key, classifier) = (Quoted(&names[self.varying?]), Quoted(key), Quoted(classifier));
        let filter =
            if is_lifecycle { format!(", and {LIFECYCLE} complete keeps only those") } else { String::new() };
        Some(format!(
            "events such as {event} differ in {key}, but are read as one; {CLASSIFIER} {classifier} tells them apart{filter}"
        ))
    }
}
