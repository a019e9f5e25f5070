//! Finds the list that holds the events, in JSON records that hold lists of objects.

use foldhash::HashMap;

use super::vocabulary;
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, listed};
use crate::names::{Names, folded, leaf, of_classifier};
use crate::options::Options;
use crate::parse::json::scanner::Scanner;
use crate::parse::json::{self, records};
use crate::setting::ACTIVITY;
use crate::{Role, limits, value};

/// Objects of one list that its keys are judged on; more would only cost time.
const SAMPLED_OBJECTS: usize = 200;

/// Where the rows are.
#[derive(Debug, Default)]
pub(crate) struct Nesting {
    /// The keys of the lists that lead to them. With none, the outermost records are the rows.
    pub(crate) path: Vec<String>,
    /// The key of their event, if they have one.
    pub(crate) activity: Option<String>,
    /// Whether the caller named that key after its list, as in `events.name`.
    pub(crate) is_qualified: bool,
    pub(crate) has_spans: bool,
}

/// The objects of all the lists at one path.
#[derive(Default)]
struct Level {
    parent: usize,
    depth: usize,
    list: String,
    objects: usize,
    keys: Names,
    /// For each key, whether it has had a value that is not 0 or 1.
    is_varied: Vec<bool>,
}

#[derive(Default)]
struct Survey {
    /// The outermost records come first.
    levels: Vec<Level>,
    places: HashMap<(usize, String), usize>,
}

/// A level that may hold the events, with the place of their key. The least is the likeliest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    rank: usize,
    depth: usize,
    level: usize,
    key: usize,
}

/// The rows are the outermost objects that have the best name for an event. Failing that, they are the innermost
/// that have signals.
pub(crate) fn choose(text: &str, options: &Options, notes: &mut Vec<String>) -> Result<Nesting> {
    let survey: Survey = Survey::of(text);
    let levels: &[Level] = &survey.levels;
    let classified: Vec<&str> = options
        .classifier
        .iter()
        .flat_map(|names| of_classifier(names).into_iter().chain([&**names]))
        .collect();
    let named = options.activity.name().or(options.sequence.name()).into_iter().chain(classified);
    let by_name =
        named.map(|name| survey.claims(|level| level.named(name))).filter(|claims| !claims.is_empty());
    // A classifier may take one part from a record around the events.
    let by_name: Option<Vec<Claim>> = by_name.max_by_key(|claims| claims[0].depth);
    let is_named: bool = by_name.is_some();
    let claims: Vec<Claim> = by_name.unwrap_or_else(|| survey.claims(|level| level.usual(options)));
    let Some(&best) = claims.first() else {
        let path: Vec<String> = survey.path(survey.with_signals(options));
        notes.extend(path.last().map(|list| format!("each object of the list {} is a row", Quoted(list))));
        return Ok(Nesting { path, ..Nesting::default() });
    };
    let qualified = |claim: &Claim| {
        format!("{}.{}", levels[claim.level].list, levels[claim.level].keys.as_slice()[claim.key])
    };
    let equals: Vec<String> = claims
        .iter()
        .filter(|claim| (claim.rank, claim.depth) == (best.rank, best.depth))
        .map(qualified)
        .collect();
    if equals.len() > 1 {
        let cause: String =
            format!("several lists could hold the events; give {ACTIVITY} one of {}", listed(equals));
        return Err(ReadError::new(ErrorKind::Ambiguous, cause));
    }
    let level: &Level = &levels[best.level];
    let has_spans: bool = vocabulary::span(&level.folded()).is_some_and(|(_, name, _)| name == best.key);
    let path: Vec<String> = survey.path(best.level);
    let mut unread = claims.iter().filter(|claim| !path.starts_with(&survey.path(claim.level)));
    if let Some(claim) = unread.next().filter(|_| !has_spans) {
        let (list, key): (Quoted, String) = (Quoted(&levels[claim.level].list), qualified(claim));
        notes.push(format!(
            "the list {list} may hold events too; {ACTIVITY} {} reads those in place of these",
            Quoted(&key)
        ));
    }
    let activity: Option<String> = Some(level.keys.as_slice()[best.key].clone());
    Ok(Nesting { path, activity, is_qualified: is_named && best.rank > 0, has_spans })
}

/// Whether the key `name` is that of a case.
pub(crate) fn names_case(name: &str, options: &Options) -> bool {
    let name: String = folded(name);
    options.case.name().map_or_else(|| vocabulary::is_usual(Role::Case, &name), |case| folded(case) == name)
}

impl Level {
    fn folded(&self) -> Vec<String> {
        self.keys.as_slice().iter().map(|key| folded(key)).collect()
    }

    /// The rank and the place of the key that the caller calls `name`, alone or after its list.
    fn named(&self, name: &str) -> Option<(usize, usize)> {
        let (keys, name): (Vec<String>, String) = (self.folded(), folded(name));
        let names = [Some(&*name), name.strip_prefix(&folded(&self.list))].into_iter().enumerate();
        names
            .filter_map(|(rank, name)| Some((rank, keys.iter().position(|key| Some(&**key) == name)?)))
            .next()
    }

    /// The rank and the place of the key that has the most usual name for an event, or for a sequence of them.
    fn usual(&self, options: &Options) -> Option<(usize, usize)> {
        /// More than any role has tiers.
        const TIERS: usize = 10;
        let keys: Vec<String> = self.folded();
        if let Some((_, name, _)) = vocabulary::span(&keys) {
            return Some((0, name));
        }
        let rank = |place: usize| {
            let key: &str = &keys[place];
            let tiers: [Option<usize>; 4] = [
                vocabulary::tier(Role::Activity, key),
                vocabulary::tier(Role::Sequence, key).filter(|_| key != "trace"),
                vocabulary::MESSAGE.contains(&key).then_some(0).filter(|_| options.mask),
                vocabulary::tier(Role::Activity, &leaf(&self.keys.as_slice()[place])),
            ];
            tiers.into_iter().zip(1..).find_map(|(tier, kind)| Some((kind * TIERS + tier?, place)))
        };
        let is_ignored = |place: usize| options.ignored.iter().any(|name| folded(name) == keys[place]);
        (0..keys.len()).filter(|&place| self.is_varied[place] && !is_ignored(place)).filter_map(rank).min()
    }
}

impl Survey {
    /// Damage ends it early, and is reported when the records are read.
    fn of(text: &str) -> Self {
        let mut survey: Self = Self { levels: vec![Level::default()], ..Self::default() };
        let mut scanner: Scanner = Scanner::new(text, json::start(text));
        while let Some(byte) = scanner.peek().filter(|_| survey.levels[0].objects < SAMPLED_OBJECTS) {
            if matches!(byte, b'[' | b',' | b']') {
                scanner.eat(byte);
            } else if survey.item(&mut scanner, 0, 1).is_err() {
                break;
            }
        }
        survey
    }

    fn item(&mut self, scanner: &mut Scanner, level: usize, depth: usize) -> Result<()> {
        self.levels[level].objects += 1;
        let is_known: bool = self.levels[level].objects > SAMPLED_OBJECTS;
        if is_known || scanner.peek() != Some(b'{') {
            scanner.skip_value(depth)
        } else {
            self.object(scanner, level, "", depth)
        }
    }

    fn object(&mut self, scanner: &mut Scanner, level: usize, prefix: &str, depth: usize) -> Result<()> {
        limits::NESTING.check(depth)?;
        scanner.eat(b'{');
        scanner.items(b'}', |scanner| {
            let key: String = records::nested_key(prefix, scanner.key()?).into_owned();
            let (start, mut inside): (usize, Scanner) = (scanner.token_start(), scanner.clone());
            let first_item: Option<u8> = inside.eat(b'[').then(|| inside.peek()).flatten();
            if records::is_flattened(scanner, &key) {
                return self.object(scanner, level, &key, depth + 1);
            } else if first_item == Some(b'{') {
                let inner: usize = self.inner(level, key)?;
                scanner.eat(b'[');
                return scanner.items(b']', |scanner| self.item(scanner, inner, depth + 1));
            }
            scanner.skip_value(depth)?;
            if first_item != Some(b']') && scanner.since(start) != "null" {
                let Level { keys, is_varied, .. } = &mut self.levels[level];
                let place: usize = keys.index(&key) as usize;
                is_varied.resize(keys.as_slice().len(), false);
                is_varied[place] |= value::truth(scanner.since(start).trim_matches('"')).is_none();
                limits::COLUMNS.check(is_varied.len())?;
            }
            Ok(())
        })
    }

    /// The level of the `list` in the objects of `parent`.
    fn inner(&mut self, parent: usize, list: String) -> Result<usize> {
        limits::COLUMNS.check(self.levels.len())?;
        Ok(*self.places.entry((parent, list.clone())).or_insert_with(|| {
            self.levels.push(Level {
                parent,
                depth: self.levels[parent].depth + 1,
                list,
                ..Level::default()
            });
            self.levels.len() - 1
        }))
    }

    /// The levels that have a `key`, the likeliest first.
    fn claims(&self, key: impl Fn(&Level) -> Option<(usize, usize)>) -> Vec<Claim> {
        let claim = |(place, level): (usize, &Level)| {
            key(level).map(|(rank, key)| Claim { rank, depth: level.depth, level: place, key })
        };
        let mut claims: Vec<Claim> = self.levels.iter().enumerate().filter_map(claim).collect();
        claims.sort_unstable();
        claims
    }

    /// The innermost level that has a 0/1 value or an attribute, and if possible a time too.
    fn with_signals(&self, options: &Options) -> usize {
        let wanted: Vec<String> =
            crate::attributes::requests(options).iter().map(|request| folded(request.name)).collect();
        let merit = |level: &Level| {
            let keys: Vec<String> = level.folded();
            let has_role = |key: &str| {
                [Role::Case, Role::Label, Role::Timestamp].iter().any(|&role| vocabulary::is_usual(role, key))
            };
            let is_signal =
                |&(key, &is_varied): &(&String, &bool)| wanted.contains(key) || !is_varied && !has_role(key);
            let signals: usize = keys.iter().zip(&level.is_varied).filter(is_signal).count();
            let has_time: bool = keys.iter().any(|key| vocabulary::is_usual(Role::Timestamp, key));
            (signals > 0 && has_time, signals > 0, level.depth, signals)
        };
        (0..self.levels.len()).rev().max_by_key(|&level| merit(&self.levels[level])).unwrap_or(0)
    }

    fn path(&self, level: usize) -> Vec<String> {
        let levels = std::iter::successors(Some(level), |&level| Some(self.levels[level].parent))
            .take_while(|&level| level > 0);
        let mut path: Vec<String> = levels.map(|level| self.levels[level].list.clone()).collect();
        path.reverse();
        path
    }
}
