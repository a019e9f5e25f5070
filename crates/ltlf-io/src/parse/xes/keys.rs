//! The keys of XES attributes: those that are wanted, those that occur, and those of classifiers.

use crate::assemble::labels::FEW_VALUES;
use crate::escape::{Quoted, listed};
use crate::names::{self, folded};

/// Keys and classifiers that are kept, to watch or to suggest. More would slow every event down.
const MOST_KEYS: usize = 40;

/// The values that the open trace or event has for some keys.
#[derive(Default)]
pub(super) struct Slots(Vec<Slot>);

#[derive(Default)]
pub(super) struct Slot {
    pub(super) key: String,
    /// The length of the `case:` that it starts with, or 0.
    prefix: usize,
    /// Empty if the element has none.
    pub(super) value: String,
    /// Whether any element has had the key.
    pub(super) was_found: bool,
}

impl Slots {
    /// The index of the slot for `key`.
    pub(super) fn want(&mut self, key: &str) -> usize {
        self.0.iter().position(|slot| slot.key == key).unwrap_or_else(|| {
            let prefix = key.len() - key.strip_prefix("case:").unwrap_or(key).len();
            self.0.push(Slot { key: key.to_owned(), prefix, ..Slot::default() });
            self.0.len() - 1
        })
    }

    /// Letter case matters only between two keys, and pm4py's `case:` may be left on the wanted one.
    #[inline]
    pub(super) fn offer(&mut self, key: &str, value: &str) {
        for slot in &mut self.0 {
            let is_like = || key.as_bytes().eq_ignore_ascii_case(&slot.key.as_bytes()[slot.prefix..]);
            if key == slot.key || slot.value.is_empty() && is_like() {
                value.clone_into(&mut slot.value);
                slot.was_found = true;
            }
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(|slot| slot.value.clear());
    }
}

impl std::ops::Index<usize> for Slots {
    type Output = Slot;

    fn index(&self, index: usize) -> &Slot {
        &self.0[index]
    }
}

/// The first keys that occur, each with its first distinct values.
#[derive(Default)]
pub(super) struct Seen(Vec<(String, Vec<String>)>);

impl Seen {
    pub(super) fn see(&mut self, key: &str, value: &str) {
        if self.0.len() < MOST_KEYS && self.keys().all(|known| known != key) {
            self.0.push((key.to_owned(), Vec::new()));
        }
        if let Some((_, values)) =
            self.0.iter_mut().find(|(known, values)| known == key && values.len() <= FEW_VALUES)
            && values.iter().all(|known| known != value)
        {
            values.push(value.to_owned());
        }
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(|(key, _)| key.as_str())
    }

    pub(super) fn with_few_values(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|(_, values)| values.len() <= FEW_VALUES).map(|(key, _)| key.as_str())
    }

    /// What to say of a `key` that the `elements` lack.
    pub(super) fn hint(&self, key: &str, elements: &str) -> String {
        match self.keys().find(|known| folded(known) == folded(key)) {
            Some(like) => format!("did you mean {}?", Quoted(like)),
            None => format!("{elements} have {}", listed(self.keys())),
        }
    }
}

/// What a log declares before its traces.
#[derive(Default)]
pub(super) struct Declarations {
    globals: Vec<String>,
    /// The keys that every event is declared to have, each with the value for one that lacks it.
    defaults: Vec<(String, String)>,
    /// The name of each, and its keys as written.
    classifiers: Vec<(String, String)>,
}

impl Declarations {
    pub(super) fn global(&mut self, key: &str, default: Option<&str>) {
        if let Some(value) = default.filter(|_| self.defaults.len() < MOST_KEYS) {
            self.defaults.push((key.to_owned(), value.to_owned()));
        }
        if key.contains(' ') && self.globals.len() < MOST_KEYS {
            self.globals.push(key.to_owned());
        }
    }

    /// The value of an event in `slot`, or else the default for its key.
    pub(super) fn value<'a>(&'a self, slot: &'a Slot) -> &'a str {
        let default = self.defaults.iter().find(|(key, _)| slot.value.is_empty() && *key == slot.key);
        default.map_or(&slot.value, |(_, value)| value)
    }

    pub(super) fn classifier(&mut self, name: &str, keys: &str) {
        if self.classifiers.len() < MOST_KEYS {
            self.classifiers.push((name.to_owned(), keys.to_owned()));
        }
    }

    /// The name and the keys of each classifier.
    pub(super) fn classifiers(&self) -> impl Iterator<Item = (&str, Vec<&str>)> {
        self.classifiers.iter().map(|(name, keys)| (name.as_str(), self.split(keys)))
    }

    /// The keys of the classifier called `name`, or else those that `name` lists.
    pub(super) fn keys_of<'a>(&'a self, name: &'a str) -> Vec<&'a str> {
        let declared = (self.classifiers().find(|(own, _)| *own == name))
            .or_else(|| self.classifiers().find(|(own, _)| folded(own) == folded(name)));
        match declared.filter(|(_, keys)| !keys.is_empty()) {
            Some((_, keys)) => keys,
            None if self.globals.iter().any(|key| key == name) => vec![name],
            None => names::of_classifier(name),
        }
    }

    /// Spaces split keys, except in single quotes or in a key that is declared global.
    fn split<'a>(&self, keys: &'a str) -> Vec<&'a str> {
        let (mut found, mut rest) = (Vec::new(), keys.trim());
        while !rest.is_empty() && found.len() < MOST_KEYS {
            let global =
                self.globals.iter().filter(|key| rest.starts_with(key.as_str())).map(String::len).max();
            let (key, after) = (rest.strip_prefix('\'').and_then(|inside| inside.split_once('\'')))
                .or(global.map(|length| rest.split_at(length)))
                .unwrap_or_else(|| rest.split_once(' ').unwrap_or((rest, "")));
            found.push(key);
            rest = after.trim_start();
        }
        found
    }
}
