//! From the attributes of XES traces and events to cases and their rows.

use std::cmp::Ordering;

use super::keys::{Declarations, Seen, Slots};
use crate::assemble::cases::Cases;
use crate::assemble::lifecycle::{Lifecycle, Variation};
use crate::assemble::part::{Context, EventLog, Part};
use crate::assemble::{labels, order};
use crate::attributes::{self, Collector, Request};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted, listed};
use crate::names::tidy;
use crate::options::Choice;
use crate::setting::{ATTRIBUTE, CASE, CLASSIFIER, LABEL, Setting, TIMESTAMP};
use crate::{Role, lines, time};

const NAME_KEY: &str = "concept:name";
const TIME_KEY: &str = "time:timestamp";
const LIFECYCLE_KEY: &str = "lifecycle:transition";
/// The second is that of the Process Discovery Contest.
const LABEL_KEYS: [&str; 3] = ["label", "pdc:isPos", "case:label"];
/// Events whose keys are kept, to suggest in a message.
const SAMPLED_EVENTS: usize = 200;

/// A key that might tell events apart, by its slot, and the classifier that has it.
struct Watched {
    slot: usize,
    classifier: String,
    variation: Variation,
}

/// The numbers are indices into `of_trace` and `of_event`.
pub(super) struct Log<'a, 'b> {
    context: &'a mut Context<'b>,
    pub(super) declarations: Declarations,
    /// Events that belong to the log and to no trace.
    pub(super) loose_events: usize,
    of_trace: Slots,
    of_event: Slots,
    trace_keys: Seen,
    event_keys: Seen,
    case: usize,
    labels: Vec<usize>,
    label_of_event: Option<usize>,
    /// Empty until the first trace, before which the classifiers are declared.
    activity: Vec<usize>,
    timestamp: usize,
    transition: usize,
    /// For each request, its slots in a trace and in an event.
    attributes: Vec<(Request<'b>, usize, usize)>,
    watched: Vec<Watched>,
    lifecycle: Lifecycle<'b>,
    cases: Cases<'b>,
    ids: Vec<Option<String>>,
    events: EventLog,
    /// The last time in the open trace, and whether time has gone backwards in any.
    latest: String,
    is_out_of_order: bool,
    /// The events that have the time of the one before.
    ties: usize,
}

impl<'a, 'b> Log<'a, 'b> {
    pub(super) fn new(context: &'a mut Context<'b>) -> Self {
        let options = context.options;
        let (mut of_trace, mut of_event) = (Slots::default(), Slots::default());
        let usual_labels = if context.detects_label() { &LABEL_KEYS[..] } else { &[] };
        let label_keys: Vec<&str> =
            options.label.name().into_iter().chain(usual_labels.iter().copied()).collect();
        let requests = attributes::requests(options);
        let collectors =
            requests.iter().enumerate().map(|(place, request)| Collector::new(place, request.name));
        Self {
            cases: Cases::new(options, collectors.collect()),
            case: of_trace.want(options.case.name().unwrap_or(NAME_KEY)),
            labels: label_keys.iter().map(|key| of_trace.want(key)).collect(),
            label_of_event: label_keys.first().filter(|_| options.label_any).map(|key| of_event.want(key)),
            activity: Vec::new(),
            timestamp: of_event.want(options.timestamp.name().unwrap_or(TIME_KEY)),
            transition: of_event.want(LIFECYCLE_KEY),
            attributes: (requests.into_iter())
                .map(|request| (of_trace.want(request.name), of_event.want(request.name), request))
                .map(|(in_trace, in_event, request)| (request, in_trace, in_event))
                .collect(),
            watched: Vec::new(),
            lifecycle: Lifecycle::new(&options.lifecycle),
            declarations: Declarations::default(),
            loose_events: 0,
            of_trace,
            of_event,
            trace_keys: Seen::default(),
            event_keys: Seen::default(),
            ids: Vec::new(),
            events: EventLog::default(),
            latest: String::new(),
            is_out_of_order: false,
            ties: 0,
            context,
        }
    }

    fn choose_activity(&mut self) {
        let options = self.context.options;
        if let Some(name) = &options.classifier {
            self.activity =
                self.declarations.keys_of(name).into_iter().map(|key| self.of_event.want(key)).collect();
            return;
        }
        let key = options.activity.name().unwrap_or(NAME_KEY);
        self.activity = vec![self.of_event.want(key)];
        let own = format!("{key}+{LIFECYCLE_KEY}");
        let declared = self.declarations.classifiers().filter(|_| options.activity == Choice::Detect);
        // Those that refine the name come first, so that they are the ones suggested.
        let (refining, others): (Vec<_>, Vec<_>) = declared.partition(|(_, keys)| keys.contains(&key));
        for (classifier, keys) in refining.into_iter().chain([(&*own, vec![LIFECYCLE_KEY])]).chain(others) {
            for slot in keys.into_iter().filter(|&other| other != key).map(|key| self.of_event.want(key)) {
                if self.watched.iter().all(|watched| watched.slot != slot) {
                    self.watched.push(Watched {
                        slot,
                        classifier: classifier.to_owned(),
                        variation: Variation::default(),
                    });
                }
            }
        }
    }

    pub(super) fn start_trace(&mut self, at: usize) -> Result<()> {
        if self.cases.len() == 0 {
            self.choose_activity();
        }
        self.latest.clear();
        self.cases.push_case(at)
    }

    /// An attribute of the open event, or else of the open trace.
    #[inline]
    pub(super) fn offer(&mut self, is_of_event: bool, key: &str, value: &str) {
        let value = lines::trim(value);
        if !is_of_event {
            self.of_trace.offer(key, value);
            return self.trace_keys.see(key, value);
        }
        self.of_event.offer(key, value);
        if self.cases.rows() < SAMPLED_EVENTS {
            self.event_keys.see(key, "");
        }
    }

    pub(super) fn end_event(&mut self, at: usize) -> Result<()> {
        let case = self.cases.len() - 1;
        if let Some(slot) = self.label_of_event {
            self.cases.labels.set(case, &self.of_event[slot].value, at)?;
        }
        if self.lifecycle.keeps(&self.of_event[self.transition].value) {
            self.push_event(case, at)?;
        }
        self.of_event.clear();
        Ok(())
    }

    fn push_event(&mut self, case: usize, at: usize) -> Result<()> {
        let (options, slots, row) = (self.context.options, &self.of_event, self.cases.rows());
        if self.activity.iter().all(|&slot| slots[slot].value.is_empty()) {
            return Err(self.lacking_name().at(at));
        }
        let event = match self.activity[..] {
            [slot] => self.events.declare(&slots[slot].value, at)?,
            _ => self.events.declare(
                &self
                    .activity
                    .iter()
                    .map(|&slot| self.declarations.value(&slots[slot]))
                    .collect::<Vec<_>>()
                    .join("+"),
                at,
            )?,
        };
        self.events.events.push(event);
        self.cases.push_row(case, at, || slots[self.timestamp].value.clone())?;
        self.watched.iter_mut().for_each(|watched| watched.variation.see(event, &slots[watched.slot].value));
        for (values, &(_, _, slot)) in self.cases.attributes.iter_mut().zip(&self.attributes) {
            values.set_row(row, &slots[slot].value);
        }
        let time = &slots[self.timestamp];
        match options.timestamp {
            Choice::Named(_) if time.value.is_empty() => {
                let cause =
                    format!("the event has no {}; {TIMESTAMP} names another attribute", Quoted(&time.key));
                return Err(ReadError::malformed(at, cause));
            }
            Choice::Named(_) => self.cases.order.timeline.push(&time.value, at)?,
            Choice::Detect if !self.is_out_of_order && !time.value.is_empty() => {
                let order: Option<Ordering> =
                    if self.latest.is_empty() { None } else { time::compare(&time.value, &self.latest) };
                self.ties += usize::from(order == Some(Ordering::Equal));
                self.is_out_of_order = order == Some(Ordering::Less);
                time.value.clone_into(&mut self.latest);
            }
            Choice::Detect | Choice::Unused => {}
        }
        Ok(())
    }

    #[cold]
    fn lacking_name(&self) -> ReadError {
        let keys = listed(self.activity.iter().map(|&slot| &self.of_event[slot].key));
        if self.context.options.classifier.is_some()
            && self.activity.iter().all(|&slot| !self.of_event[slot].was_found)
        {
            return self.unknown_classifier();
        }
        let setting = Role::Activity.setting();
        if self.context.options.remembered.contains(&setting) && self.cases.rows() == 0 {
            return ReadError::new(ErrorKind::NotFound, format!("{setting}: the first event has no {keys}"));
        }
        ReadError::new(
            ErrorKind::Malformed,
            format!("the event has no {keys}; {setting} names another attribute"),
        )
    }

    fn unknown_classifier(&self) -> ReadError {
        let name = Quoted(self.context.options.classifier.as_deref().unwrap_or_default());
        let (declared, keys) =
            (listed(self.declarations.classifiers().map(|(name, _)| name)), listed(self.event_keys.keys()));
        let cause = format!(
            "{CLASSIFIER}: {name} is no classifier, nor attributes of events; the log declares {declared}, and events have {keys}"
        );
        ReadError::new(ErrorKind::NotFound, cause)
    }

    pub(super) fn end_trace(&mut self, at: usize) -> Result<()> {
        let (case, slots) = (self.cases.len() - 1, &self.of_trace);
        self.ids.push(Some(tidy(&slots[self.case].value).into_owned()).filter(|id| !id.is_empty()));
        if let Some(&slot) = self.labels.iter().find(|&&slot| slots[slot].was_found) {
            self.cases.labels.set(case, &slots[slot].value, at)?;
        }
        for (values, &(_, slot, _)) in self.cases.attributes.iter_mut().zip(&self.attributes) {
            values.set_case(case, &slots[slot].value);
        }
        self.of_trace.clear();
        Ok(())
    }

    /// The key that the labels came from.
    fn label_key(&self) -> Option<&str> {
        let slots = (self.labels.iter().map(|&slot| &self.of_trace[slot]))
            .chain(self.label_of_event.map(|slot| &self.of_event[slot]));
        slots.into_iter().find(|slot| slot.was_found).map(|slot| slot.key.as_str())
    }

    fn has_attribute(&self, &(_, in_trace, in_event): &(Request, usize, usize)) -> bool {
        self.of_trace[in_trace].was_found || self.of_event[in_event].was_found
    }

    /// Refuses a key that the caller named and the log lacks.
    fn check_named_keys(&self) -> Result<()> {
        let options = self.context.options;
        let missing = |setting: Setting, key: &str, elements: &str, hint: String| {
            Err(ReadError::new(
                ErrorKind::NotFound,
                format!("{setting}: no {elements} has the attribute {}; {hint}", Quoted(key)),
            ))
        };
        let of_traces = [
            (CASE, &options.case, self.of_trace[self.case].was_found),
            (LABEL, &options.label, self.label_key().is_some()),
        ];
        for (setting, choice, was_found) in of_traces {
            if let Some(key) = choice.name().filter(|_| !was_found) {
                return missing(setting, key, "trace", self.trace_keys.hint(key, "traces"));
            }
        }
        for wanted in self.attributes.iter().filter(|wanted| wanted.0.is_required) {
            let key = wanted.0.name;
            if !self.has_attribute(wanted) {
                let hint = format!(
                    "{}; {}",
                    self.event_keys.hint(key, "events"),
                    self.trace_keys.hint(key, "traces")
                );
                return missing(ATTRIBUTE, key, "event or trace", hint);
            } else if self.label_key().is_some_and(|label| label.eq_ignore_ascii_case(key)) {
                let cause = format!("{ATTRIBUTE}: {} is the label, which would explain itself", Quoted(key));
                return Err(ReadError::new(ErrorKind::Options, cause));
            }
        }
        let is_declared =
            self.declarations.classifiers().any(|(name, _)| Some(name) == options.classifier.as_deref());
        let lacks_key =
            self.cases.rows() > 0 && self.activity.iter().any(|&slot| !self.of_event[slot].was_found);
        if lacks_key && !is_declared { Err(self.unknown_classifier()) } else { Ok(()) }
    }

    fn columns(&self) -> Vec<(Role, String)> {
        let options = self.context.options;
        let slots = std::iter::once((Role::Case, &self.of_trace[self.case]))
            .chain(self.activity.iter().map(|&slot| (Role::Activity, &self.of_event[slot])))
            .chain(options.lifecycle.first().map(|_| (Role::Lifecycle, &self.of_event[self.transition])))
            .chain(options.timestamp.name().map(|_| (Role::Timestamp, &self.of_event[self.timestamp])));
        let attributes = self.attributes.iter().filter(|wanted| self.has_attribute(wanted));
        (slots.filter(|(_, slot)| slot.was_found).map(|(role, slot)| (role, slot.key.as_str())))
            .chain(self.label_key().map(|key| (Role::Label, key)))
            .chain(attributes.map(|wanted| (Role::Attribute, wanted.0.name)))
            .map(|(role, key)| (role, key.to_owned()))
            .collect()
    }

    fn notes(&self) -> Vec<String> {
        let told_apart = self.watched.iter().filter_map(|Watched { slot, classifier, variation }| {
            variation.note(
                self.events.names.as_slice(),
                &self.of_event[*slot].key,
                classifier,
                *slot == self.transition,
            )
        });
        let mut notes: Vec<String> = told_apart.collect();
        if self.is_out_of_order {
            notes.push(format!(
                "events are in the file's order, not that of time; {TIMESTAMP} {TIME_KEY} sorts them"
            ));
        } else if self.ties > 0 {
            notes.push(order::equal_times(self.ties, self.cases.rows()) + order::AS_IN_THE_FILE);
        }
        if self.loose_events > 0 {
            notes.push(format!(
                "left out {} of the log itself, outside any trace",
                counted(self.loose_events, "event")
            ));
        }
        if self.context.detects_label() && self.label_key().is_none() {
            notes.extend(labels::candidates_note(
                self.trace_keys.with_few_values().filter(|&key| key != NAME_KEY),
            ));
        }
        notes
    }

    pub(super) fn finish(mut self) -> Result<Part> {
        if self.cases.len() > 0 {
            self.check_named_keys()?;
        } else if self.loose_events > 0 {
            let cause = "the log has events but no traces; export it as CSV, with a column for the case";
            return Err(ReadError::new(ErrorKind::Unsupported, cause));
        }
        self.context.columns = self.columns();
        let notes = self.notes();
        self.context.notes.extend(notes);
        let found: Vec<bool> = self.attributes.iter().map(|wanted| self.has_attribute(wanted)).collect();
        let mut found = found.into_iter();
        self.cases.attributes.retain(|_| found.next() == Some(true));
        self.lifecycle.finish(&mut self.context.notes)?;
        self.cases.into_events(self.ids, self.events.names.into_vec(), &self.events.events, self.context)
    }
}
