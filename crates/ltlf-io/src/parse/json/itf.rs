//! The Informal Trace Format of Apalache and Quint: an object with `states`, and perhaps a `loop`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::records::{is_flattened, nested_key};
use super::scanner::Scanner;
use crate::assemble::part::{Context, Part, check_loop_start};
use crate::error::{ReadError, Result};
use crate::escape::listed;
use crate::limits;
use crate::names::{Names, id_key};
use crate::parse::states::{Assignment, Runs, State};

/// Apalache's own variables start so.
const AUXILIARY: &str = "__";

#[derive(Default)]
struct Reader {
    runs: Runs,
    /// The variables that have a value which gives no proposition.
    skipped: Names,
}

pub(crate) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let (mut scanner, mut reader): (Scanner, Reader) =
        (Scanner::new(text, super::start(text)), Reader::default());
    if scanner.eat(b'[') {
        scanner.items(b']', |scanner| reader.trace(scanner))?;
        scanner.end("the list")?;
    }
    while scanner.peek().is_some() {
        reader.trace(&mut scanner)?;
    }
    if !reader.skipped.as_slice().is_empty() {
        let names: String = listed(reader.skipped.as_slice());
        context.notes.push(format!("lists, tuples and other compound values give no propositions: {names}"));
    }
    reader.runs.into_part(context)
}

impl Reader {
    fn trace(&mut self, scanner: &mut Scanner) -> Result<()> {
        let start: usize = scanner.token_start();
        let (mut states, mut in_loop): (Vec<State>, Option<usize>) = Default::default();
        let mut written: Option<(Cow<str>, usize)> = None;
        scanner.expect(b'{', "a trace with \"vars\" and \"states\"")?;
        scanner.items(b'}', |scanner| match &*scanner.key()? {
            "states" => self.states(scanner, &mut states).map(|first| in_loop = first),
            "loop" => {
                let at: usize = scanner.token_start();
                written = Some((scalar(scanner)?.unwrap_or(Cow::Borrowed("?")), at))
                    .filter(|(text, _)| !text.is_empty());
                Ok(())
            }
            _ => scanner.skip_value(1),
        })?;
        let Some(last) = states.len().checked_sub(1) else {
            return Err(ReadError::malformed(start, "the trace has no \"states\""));
        };
        let loop_start: Option<usize> = match (in_loop, written) {
            // Apalache saves the state before the first one in the loop, and ends on a copy of it.
            (Some(first), _) if first > 0 && states[first - 1].values == states[last].values => {
                states.pop().map(|_| first - 1)
            }
            (Some(first), None) => {
                let cause: &str =
                    "Apalache's loop starts here, but the last state does not repeat the one before this";
                return Err(ReadError::malformed(states[first].at, cause));
            }
            (_, Some((text, at))) => {
                Some(check_loop_start(id_key(&text), states.len()).map_err(|error| error.at(at))?)
            }
            (None, None) => None,
        };
        self.runs.push(None, states, loop_start);
        Ok(())
    }

    /// Reads the list of states, and returns the place of the first that Apalache marks as within the loop.
    fn states(&mut self, scanner: &mut Scanner, states: &mut Vec<State>) -> Result<Option<usize>> {
        // A parameter has its value in the first state alone.
        let mut latest: BTreeMap<Cow<str>, Vec<Assignment>> = BTreeMap::new();
        let mut in_loop: Option<usize> = None;
        scanner.expect(b'[', "a list of states")?;
        scanner.items(b']', |scanner| {
            let at: usize = scanner.token_start();
            scanner.expect(b'{', "a state such as {\"req\": true}")?;
            scanner.items(b'}', |scanner| {
                let (name, mut values): (Cow<str>, Vec<Assignment>) = (scanner.key()?, Vec::new());
                if !name.starts_with(AUXILIARY) && !name.starts_with('#') {
                    self.value(scanner, &name, 1, &mut values)?;
                    latest.insert(name, values);
                } else if scanner.text_of_value(1)? == "true" && name.ends_with("InLoop") {
                    in_loop.get_or_insert(states.len());
                }
                Ok(())
            })?;
            self.runs.reserve(latest.len() + latest.values().map(Vec::len).sum::<usize>(), at)?;
            let mut values: Vec<Assignment> = latest.values().flatten().copied().collect();
            values.sort_unstable();
            states.push(State { at, values });
            Ok(())
        })?;
        Ok(in_loop)
    }

    /// Adds the value of `name`. A field of a record is `name.field`, and an entry of a map or a set is `name[key]`.
    fn value(
        &mut self,
        scanner: &mut Scanner,
        name: &str,
        depth: usize,
        values: &mut Vec<Assignment>,
    ) -> Result<()> {
        let (at, mut inside): (usize, Scanner) = (scanner.token_start(), scanner.clone());
        limits::NESTING.check_at(depth, at)?;
        if let Some(value) = scalar(scanner)? {
            values.push(self.runs.assignment(name, &value, at)?);
            return Ok(());
        } else if !is_flattened(&mut inside, name) {
            self.skipped.index(name);
            return Ok(());
        }
        inside.eat(b'{');
        inside.items(b'}', |inside| match inside.key()? {
            key if key == "#set" || key == "#map" => {
                inside.expect(b'[', "a list")?;
                inside.items(b']', |inside| self.entry(inside, name, key == "#map", depth + 1, values))
            }
            key if key.starts_with('#') => inside.skip_value(depth).map(|()| _ = self.skipped.index(name)),
            key => self.value(inside, &nested_key(name, key), depth + 1, values),
        })
    }

    /// Adds a member of the set `name`, or a key and its value.
    fn entry(
        &mut self,
        scanner: &mut Scanner,
        name: &str,
        is_pair: bool,
        depth: usize,
        values: &mut Vec<Assignment>,
    ) -> Result<()> {
        let at: usize = scanner.token_start();
        if is_pair {
            scanner.expect(b'[', "a key and its value")?;
        }
        let entry: Option<String> = scalar(scanner)?.map(|key| format!("{name}[{key}]"));
        if entry.is_none() {
            self.skipped.index(name);
        }
        if is_pair {
            scanner.expect(b',', "','")?;
            match entry {
                Some(entry) => self.value(scanner, &entry, depth, values)?,
                None => scanner.skip_value(depth)?,
            }
            return scanner.expect(b']', "']'");
        }
        values.extend(entry.map(|entry| self.runs.assignment(&entry, "TRUE", at)).transpose()?);
        Ok(())
    }
}

/// Passes over a value, and returns it as TLA+ writes it, if it is a Boolean, a number or a string.
fn scalar<'a>(scanner: &mut Scanner<'a>) -> Result<Option<Cow<'a, str>>> {
    let (first, mut inside): (Option<u8>, Scanner) = (scanner.peek(), scanner.clone());
    let text: Cow<str> = scanner.text_of_value(1)?;
    Ok(match (first, &*text) {
        (Some(b'{'), _) if inside.eat(b'{') && inside.key().is_ok_and(|key| key == "#bigint") => {
            Some(inside.text_of_value(1)?)
        }
        (Some(b'{' | b'['), _) => None,
        (Some(b't'), "true") => Some("TRUE".into()),
        (Some(b'f'), "false") => Some("FALSE".into()),
        _ => Some(text),
    })
}
