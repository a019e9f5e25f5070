//! The states of a model checker, each of which gives values to variables, as traces.

use foldhash::HashMap;
use ltlf_core::Label;

use crate::assemble::part::{Context, EventLog, Part, READ_AS_FINITE};
use crate::attributes::{self, Collector};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, listed};
use crate::names::Names;
use crate::origin::Spot;
use crate::setting::{ATTRIBUTE, FINITE, IGNORE, Setting};
use crate::{Role, limits};

/// A variable and its value, by their numbers.
pub(super) type Assignment = (u32, u32);

pub(super) struct State {
    pub(super) at: usize,
    pub(super) values: Vec<Assignment>,
}

/// A Boolean variable is a proposition, and any other gives one for each of its values, such as `mode = idle`.
#[derive(Default)]
pub(super) struct Runs {
    variables: Names,
    values: Names,
    /// The id of each trace, its states, and the place of the one that follows the last.
    traces: Vec<(Option<String>, Vec<State>, Option<usize>)>,
    assignments: usize,
}

impl Runs {
    pub(super) fn assignment(&mut self, variable: &str, value: &str, at: usize) -> Result<Assignment> {
        let variable: u32 = self.variables.index(variable);
        limits::COLUMNS.check_at(variable as usize + 1, at)?;
        Ok((variable, self.values.index(value)))
    }

    /// Counts the values of a state that is about to be kept.
    pub(super) fn reserve(&mut self, values: usize, at: usize) -> Result<()> {
        self.assignments += values;
        limits::VALUES.check_at(self.assignments, at)
    }

    pub(super) fn push(&mut self, id: Option<String>, states: Vec<State>, loop_start: Option<usize>) {
        self.traces.push((id, states, loop_start));
    }

    /// The variables that `setting` means by `name`: itself, or else its fields and entries.
    fn named(&self, setting: Setting, name: &str) -> Result<Vec<usize>> {
        let names: &[String] = self.variables.as_slice();
        let is_meant = |own: &str| {
            own.strip_prefix(name)
                .is_some_and(|rest| rest.is_empty() || setting == IGNORE && rest.starts_with(['.', '[']))
        };
        let found: Vec<usize> = (0..names.len()).filter(|&variable| is_meant(&names[variable])).collect();
        if found.is_empty() {
            let cause: String = format!(
                "{setting}: there is no variable {}; the variables are {}",
                Quoted(name),
                listed(names)
            );
            return Err(ReadError::new(ErrorKind::NotFound, cause));
        }
        Ok(found)
    }

    /// A collector for each variable that is an attribute.
    fn collectors(&self, context: &mut Context) -> Result<HashMap<u32, Collector>> {
        let mut collectors: HashMap<u32, Collector> = HashMap::default();
        for (place, request) in attributes::requests(context.options).iter().enumerate() {
            let variable: Option<usize> = match request.is_required {
                true => self.named(ATTRIBUTE, request.name)?.pop(),
                false => self.variables.find(request.name),
            };
            if let Some(variable) = variable {
                collectors.insert(variable as u32, Collector::new(place, request.name));
                context.columns.push((Role::Attribute, request.name.to_owned()));
            }
        }
        Ok(collectors)
    }

    fn loop_starts(&self, context: &mut Context) -> Result<Vec<usize>> {
        let starts: Vec<usize> = self.traces.iter().filter_map(|trace| trace.2).collect();
        if context.options.finite {
            context.notes.extend((!starts.is_empty()).then(|| READ_AS_FINITE.to_owned()));
            return Ok(Vec::new());
        }
        let Some((_, states, _)) = self.traces.iter().find(|trace| trace.2.is_none() && !starts.is_empty())
        else {
            return Ok(starts);
        };
        let cause: String = format!(
            "this trace is finite, but others have a loop, and a sample cannot mix the two kinds; {FINITE} reads each \
             trace as written, once through"
        );
        Err(ReadError::new(ErrorKind::InfiniteTraces, cause).at(states.first().map_or(0, |state| state.at)))
    }

    pub(super) fn into_part(self, context: &mut Context) -> Result<Part> {
        let (variables, values): (&[String], &[String]) = (self.variables.as_slice(), self.values.as_slice());
        let mut is_shown: Vec<bool> = vec![true; variables.len()];
        for name in &context.options.ignored {
            self.named(IGNORE, name)?.into_iter().for_each(|variable| is_shown[variable] = false);
        }
        let mut collectors: HashMap<u32, Collector> = self.collectors(context)?;
        // The propositions of an attribute are chosen later.
        for name in &context.options.attributes {
            self.variables.find(name).into_iter().for_each(|variable| is_shown[variable] = false);
        }
        let (mut log, mut row): (EventLog, usize) = (EventLog::default(), 0);
        let mut rows: Vec<std::ops::Range<usize>> = Vec::new();
        for (id, states, _) in &self.traces {
            for &State { at, values: ref assignments } in states {
                let mut starts_step: bool = true;
                for &(variable, value) in assignments {
                    let (name, value): (&str, &str) =
                        (&variables[variable as usize], &values[value as usize]);
                    collectors.get_mut(&variable).into_iter().for_each(|values| values.set_row(row, value));
                    match value {
                        _ if !is_shown[variable as usize] => {}
                        "FALSE" => _ = log.declare(name, at)?,
                        "TRUE" => log.push_at(name, std::mem::take(&mut starts_step), at)?,
                        _ => {
                            log.push_at(&format!("{name} = {value}"), std::mem::take(&mut starts_step), at)?
                        }
                    }
                }
                if starts_step {
                    log.push_nothing(at)?;
                }
                log.steps.extend(context.options.keeps_origins.then(|| Spot::untimed(at)));
                row += 1;
            }
            if log.end_trace(id.clone(), states.first().map_or(0, |state| state.at), context)? {
                rows.push(row - states.len()..row);
            }
        }
        let traces = rows.into_iter().map(|rows| rows.map(Some)).enumerate();
        let mut collectors: Vec<(u32, Collector)> = collectors.into_iter().collect();
        collectors.sort_unstable_by_key(|&(variable, _)| variable);
        let attributes = collectors
            .into_iter()
            .map(|(_, values)| values.finish(traces.clone(), context))
            .collect::<Result<_>>()?;
        let labels: Vec<Label> = vec![Label::Unlabelled; log.len()];
        Ok(Part { attributes, loop_starts: self.loop_starts(context)?, ..log.into_part(labels) })
    }
}
