//! The traces that NuSMV and nuXmv print. A state lists only what changed, and the last state of a lasso repeats the
//! one at which its loop starts.

use std::collections::BTreeMap;

use super::states::{Assignment, Runs, State};
use crate::assemble::part::{Context, Part};
use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::lines::{self, Line};
use crate::setting::FINITE;

const LOOP_MARK: &str = "-- Loop starts here";

/// A line such as `-> State: 1.2 <-`.
pub(crate) struct Heading<'a> {
    is_state: bool,
    trace: &'a str,
    step: usize,
}

impl<'a> Heading<'a> {
    pub(crate) fn read(line: &'a str) -> Option<Self> {
        let (kind, number): (&str, &str) = line.strip_prefix("->")?.strip_suffix("<-")?.split_once(':')?;
        let (trace, step): (&str, &str) = number.trim().split_once('.')?;
        let is_state: bool = kind.trim() == "State";
        (is_state || kind.trim() == "Input").then_some(Self { is_state, trace, step: step.parse().ok()? })
    }
}

/// The trace that is being read.
#[derive(Default)]
struct Run<'a> {
    id: &'a str,
    /// The latest values of the inputs, and of the variables of states.
    values: [BTreeMap<u32, u32>; 2],
    /// The heading above the lines that are being read, and its place.
    open: Option<(Heading<'a>, usize)>,
    states: Vec<State>,
    /// The inputs that lead from each state to the next. To a formula, they hold at the earlier one.
    inputs: BTreeMap<usize, Vec<Assignment>>,
    /// The first state with a loop mark, and the place of that. Each marked state equals the last, and the first
    /// gives the loop that has all the others in it.
    mark: Option<(usize, usize)>,
    /// A line that belongs to no trace, and so must come after the end of this one.
    stray: Option<Line<'a>>,
}

pub(super) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let (mut runs, mut run, mut mark): (Runs, Run, Option<usize>) = Default::default();
    for line in lines::filled(text) {
        if let Some(heading) = Heading::read(line.text) {
            run.close(&mut runs)?;
            if heading.trace != run.id || heading.step == 1 && !run.states.is_empty() {
                std::mem::replace(&mut run, Run { id: heading.trace, ..Run::default() })
                    .finish(&mut runs, context)?;
            }
            run.check_next(&heading, line)?;
            if let Some(at) = mark.take_if(|_| heading.is_state) {
                run.mark.get_or_insert((run.states.len(), at));
            }
            run.open = Some((heading, line.start));
        } else if line.text.eq_ignore_ascii_case(LOOP_MARK) {
            mark = Some(line.start);
        } else if run.open.is_some() {
            run.read(line, &mut runs)?;
        }
    }
    if let Some(at) = mark {
        return Err(ReadError::malformed(
            at,
            "no state follows the start of the loop; the trace is cut short",
        ));
    }
    run.close(&mut runs)?;
    run.finish(&mut runs, context)?;
    runs.into_part(context)
}

fn unexpected(line: Line) -> ReadError {
    ReadError::malformed(
        line.start,
        format!("expected a value such as \"req = TRUE\", found {}", Quoted(line.text)),
    )
}

impl<'a> Run<'a> {
    fn check_next(&self, heading: &Heading, line: Line) -> Result<()> {
        self.stray.map_or(Ok(()), |stray| Err(unexpected(stray)))?;
        if heading.step != self.states.len() + 1 {
            let (expected, found): (usize, usize) = (self.states.len() + 1, heading.step);
            return Err(ReadError::malformed(
                line.start,
                format!("expected state {expected} of the trace, found state {found}"),
            ));
        }
        Ok(())
    }

    /// Reads a line below a heading.
    fn read(&mut self, line: Line<'a>, runs: &mut Runs) -> Result<()> {
        let sides: Option<(&str, &str)> =
            line.text.split_once('=').map(|(name, value)| (lines::trim(name), lines::trim(value)));
        match sides.filter(|(name, _)| !name.is_empty() && !name.contains(char::is_whitespace)) {
            _ if line.text.starts_with("--") => {}
            Some((name, value)) if self.stray.is_none() && !value.is_empty() => {
                let (variable, value): Assignment = runs.assignment(name, value, line.start)?;
                let is_state: bool = self.open.as_ref().is_some_and(|(heading, _)| heading.is_state);
                self.values[usize::from(is_state)].insert(variable, value);
            }
            Some(_) => return Err(unexpected(self.stray.unwrap_or(line))),
            None => _ = self.stray.get_or_insert(line),
        }
        Ok(())
    }

    /// Keeps the values that hold after the lines below the last heading.
    fn close(&mut self, runs: &mut Runs) -> Result<()> {
        let Some((Heading { is_state, step, .. }, at)) = self.open.take() else { return Ok(()) };
        let latest: &BTreeMap<u32, u32> = &self.values[usize::from(is_state)];
        runs.reserve(latest.len(), at)?;
        let values: Vec<Assignment> = latest.iter().map(|(&variable, &value)| (variable, value)).collect();
        if is_state {
            self.states.push(State { at, values });
        } else if step > 1 {
            self.inputs.insert(step - 2, values);
        }
        Ok(())
    }

    fn finish(mut self, runs: &mut Runs, context: &Context) -> Result<()> {
        let Some(last) = self.states.len().checked_sub(1) else { return Ok(()) };
        if let Some((start, at)) = self.mark {
            if start < last && self.states[start].values == self.states[last].values {
                self.states.pop();
            } else if !context.options.finite {
                let cause: String = format!(
                    "the last state does not repeat the one at which the loop starts, so the trace may be cut short; \
                     {FINITE} reads it as written"
                );
                return Err(ReadError::malformed(at, cause));
            }
        }
        for (place, state) in self.states.iter_mut().enumerate() {
            state.values.extend(self.inputs.remove(&place).unwrap_or_default());
        }
        runs.push(Some(self.id.to_owned()), self.states, self.mark.map(|(start, _)| start));
        Ok(())
    }
}
