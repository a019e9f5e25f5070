//! Names of events and cases: one spelling for each, and their natural order.

use std::borrow::Cow;
use std::cmp::Ordering;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::lines;

/// `raw` without the differences that nobody can see: padding, no-break spaces, and accents stored
/// as separate characters.
pub(crate) fn tidy(raw: &str) -> Cow<'_, str> {
    let name = lines::trim(raw);
    if name.is_ascii() {
        return name.into();
    }
    name.nfc().map(|c| if matches!(c, '\u{a0}' | '\u{202f}') { ' ' } else { c }).collect::<String>().into()
}

/// The name of a column or attribute, without letter case, spaces and punctuation.
pub(crate) fn folded(name: &str) -> String {
    tidy(name).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The last part of a nested name such as `properties.time`, folded.
pub(crate) fn leaf(name: &str) -> String {
    folded(name.rsplit('.').next().unwrap_or(name))
}

/// The words of a name such as `created_at` or `startTimeMs`, in lower case.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut was_lower): (String, bool) = (String::new(), false);
    for c in name.chars() {
        spaced.extend((c.is_uppercase() && was_lower).then_some(' '));
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
        was_lower = c.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// What ids are compared by. Tools write the id `1` as `1.0` once its column has had a gap.
#[inline]
pub(crate) fn id_key(id: &str) -> &str {
    let is_whole =
        |whole: &&str| !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    id.trim_end_matches('0')
        .strip_suffix('.')
        .filter(|whole| whole.len() + 1 < id.len())
        .filter(is_whole)
        .unwrap_or(id)
}

/// The id that the values of several columns make together. No other values make the same one.
pub(crate) fn joint_id<'a>(values: impl Iterator<Item = &'a str>) -> String {
    let escaped = |value: &str| id_key(value).replace('\\', "\\\\").replace('+', "\\+");
    values.map(escaped).collect::<Vec<String>>().join("+")
}

/// The first two of `names` that differ only as a slip of the hand would make them.
pub(crate) fn twins<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<(&'a str, &'a str)> {
    let mut by_look = HashMap::default();
    let look =
        |name: &str| -> String { name.trim_end_matches('.').nfkc().flat_map(char::to_lowercase).collect() };
    names.into_iter().find_map(|name| Some((by_look.insert(look(name), name)?, name)))
}

/// The columns or attributes that a classifier lists: between `+`, or else commas, or else spaces.
pub(crate) fn of_classifier(list: &str) -> Vec<&str> {
    let separator = ['+', ','].into_iter().find(|&sign| list.contains(sign)).unwrap_or(' ');
    list.trim().split(separator).map(lines::trim).collect()
}

/// Numbers the distinct tidy names in order of first use.
#[derive(Default)]
pub(crate) struct Names {
    /// Holds untidy spellings too, so that each is tidied once.
    indices: HashMap<Box<str>, u32>,
    names: Vec<String>,
}

impl Names {
    /// Callers keep the count within a limit far below `u32::MAX`.
    #[inline]
    pub(crate) fn index(&mut self, raw: &str) -> u32 {
        self.indices.get(raw).copied().unwrap_or_else(|| self.insert(raw, |name| name))
    }

    /// As [`Names::index`], where ids with one [`id_key`] have one number, and the first of their spellings.
    #[inline]
    pub(crate) fn index_of_id(&mut self, raw: &str) -> u32 {
        self.indices.get(raw).copied().unwrap_or_else(|| self.insert(raw, id_key))
    }

    /// The number of `raw`, if it has one.
    #[inline]
    pub(crate) fn find(&self, raw: &str) -> Option<usize> {
        self.indices.get(raw).or_else(|| self.indices.get(&*tidy(raw))).map(|&index| index as usize)
    }

    fn insert(&mut self, raw: &str, key: fn(&str) -> &str) -> u32 {
        let name = tidy(raw);
        let key: &str = key(&name);
        let index = *self.indices.entry(key.into()).or_insert_with(|| {
            self.names.push(name.to_string());
            (self.names.len() - 1) as u32
        });
        if key != raw {
            self.indices.insert(raw.into(), index);
        }
        index
    }

    pub(crate) fn as_slice(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn into_vec(self) -> Vec<String> {
        self.names
    }
}

/// Orders as people do: `e2` before `e10`, and letter case only as a last resort.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}

/// A key for each run of digits and each other byte. Numbers compare by length, then by digits.
fn pieces(name: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
    name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|piece| {
        if piece[0].is_ascii_digit() {
            let digits = &piece[piece.iter().take_while(|&&digit| digit == b'0').count()..];
            (b'0', digits.len(), digits)
        } else {
            (piece[0].to_ascii_lowercase(), 0, &[][..])
        }
    })
}
