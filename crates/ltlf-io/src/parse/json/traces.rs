//! The trace objects of benchmark JSON, whose keys may come in any order.

use std::borrow::Cow;

use foldhash::HashMap;
use ltlf_core::Trace;

use super::column;
use super::scanner::Scanner;
use crate::error::{ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::limits;

/// Reads traces over the keys of the first one. `atomic_propositions` usually comes after them.
#[derive(Default)]
pub(super) struct TraceReader<'a> {
    keys: Vec<Key<'a>>,
    indices: HashMap<Cow<'a, str>, usize>,
    /// The columns of the current trace as they came, and the key of each.
    words: Vec<u64>,
    order: Vec<usize>,
    sorted_words: Vec<u64>,
    count: usize,
}

struct Key<'a> {
    name: Cow<'a, str>,
    /// As the first trace wrote it, from the opening quote to the colon.
    written: &'a [u8],
    /// The number of the last trace that had it.
    seen_in: usize,
}

impl<'a> TraceReader<'a> {
    pub(super) fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.keys.iter().map(|key| &*key.name)
    }

    /// The trace at the scanner, which may be empty.
    pub(super) fn read(&mut self, scanner: &mut Scanner<'a>) -> Result<Trace> {
        let start = scanner.token_start();
        scanner.expect(b'{', "a trace such as {\"a\": [0, 1]}")?;
        self.count += 1;
        limits::check_traces(self.count, start)?;
        self.words.clear();
        self.order.clear();
        let (is_first, mut len, mut in_order) = (self.keys.is_empty(), 0, true);
        scanner.items(b'}', |scanner| {
            let at = scanner.token_start();
            let index = self.key(scanner, is_first)?;
            let steps = column::read(scanner, &mut self.words)?;
            if steps != len && !self.order.is_empty() {
                return Err(self.ragged(index, steps, len).at(at));
            }
            in_order &= index == self.order.len();
            self.order.push(index);
            len = steps;
            Ok(())
        })?;
        limits::STEPS.check_at(len, start)?;
        if len == 0 {
            return Ok(Trace::new(0));
        }
        if self.order.len() < self.keys.len()
            && let Some(key) = self.keys.iter().find(|key| key.seen_in != self.count)
        {
            return Err(ReadError::malformed(
                start,
                format!("the trace has no values for {}", Quoted(&key.name)),
            ));
        }
        if in_order {
            return Ok(Trace::from_columns(len, &self.words));
        }
        let width = len.div_ceil(64);
        self.sorted_words.resize(self.words.len(), 0);
        for (column, index) in self.words.chunks_exact(width).zip(&self.order) {
            self.sorted_words[index * width..][..width].copy_from_slice(column);
        }
        Ok(Trace::from_columns(len, &self.sorted_words))
    }

    #[inline]
    fn key(&mut self, scanner: &mut Scanner<'a>, is_first: bool) -> Result<usize> {
        let (start, mut index) = (scanner.at, self.order.len());
        match self.keys.get(index) {
            Some(expected) if scanner.bytes()[start..].starts_with(expected.written) => {
                scanner.at += expected.written.len();
            }
            _ => index = self.unexpected_key(scanner, is_first)?,
        }
        let key = &mut self.keys[index];
        if std::mem::replace(&mut key.seen_in, self.count) == self.count {
            return Err(ReadError::malformed(start, format!("the trace has {} twice", Quoted(&key.name))));
        }
        Ok(index)
    }

    fn unexpected_key(&mut self, scanner: &mut Scanner<'a>, is_first: bool) -> Result<usize> {
        let start = scanner.at;
        let name = scanner.key()?;
        if let Some(&index) = self.indices.get(&name) {
            return Ok(index);
        }
        if !is_first {
            let cause =
                format!("the trace has the proposition {}, which the first trace lacks", Quoted(&name));
            return Err(ReadError::malformed(start, cause));
        }
        limits::PROPOSITIONS.check_at(self.keys.len() + 1, start)?;
        self.indices.insert(name.clone(), self.keys.len());
        self.keys.push(Key { name, written: &scanner.bytes()[start..scanner.at], seen_in: 0 });
        Ok(self.keys.len() - 1)
    }

    #[cold]
    fn ragged(&self, index: usize, steps: usize, len: usize) -> ReadError {
        let (name, first) = (Quoted(&self.keys[index].name), Quoted(&self.keys[self.order[0]].name));
        let cause =
            format!("{name} has {}, but {first} in the same trace has {len}", counted(steps, "value"));
        ReadError::new(crate::ErrorKind::Malformed, cause)
    }
}
