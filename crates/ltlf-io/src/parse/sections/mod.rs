//! Files of sections split by `---`: positive traces, negative traces, operators and names.

pub(crate) mod operators;
mod own_formula;
mod steps;
pub(crate) mod trace;
pub(crate) mod words;

use foldhash::HashSet;
use ltlf_core::{Label, OperatorSet};

use crate::assemble::part::{Context, READ_AS_FINITE, check_loop_start};
use crate::error::{ReadError, Result};
use crate::escape::Quoted;
use crate::limits;
use crate::lines::{self, Line};
use crate::setting::FINITE;

pub(crate) fn is_separator(line: &str) -> bool {
    line.len() >= 3 && line.bytes().all(|byte| byte == b'-')
}

/// Whether the fourth section is a formula depth, as in `2`, `-1` or `[5]`, and not a name.
pub(crate) fn is_depth(line: &str) -> bool {
    line.trim_matches(['[', ']', ' ']).parse::<i64>().is_ok()
}

/// What a file says besides its traces.
#[derive(Default)]
struct Sections<'a> {
    labels: Vec<Label>,
    operators: Option<OperatorSet>,
    /// The declared names and where they start.
    names: Option<(Vec<&'a str>, usize)>,
    /// Whether it is a file of infinite traces, even if they are to be read as finite.
    is_infinite: bool,
    loop_starts: Vec<usize>,
    /// The formula that the traces were made from.
    formula: Option<&'a str>,
    /// The place of the note that they are taken for lassos, if none has a loop of its own.
    guess: Option<usize>,
}

/// Hands each trace to `read_trace`, without its loop, and reads the other sections.
/// `read_trace` returns the number of its steps, which is 0 if it left the trace out.
fn read<'a>(
    text: &'a str,
    context: &mut Context,
    mut read_trace: impl FnMut(Line<'a>, &mut Context) -> Result<usize>,
) -> Result<Sections<'a>> {
    let mut sections = Sections::default();
    let (mut section, mut later) = (0, [const { Vec::new() }; 4]);
    let first_names = crate::detect::names_before_steps(text);
    let start = first_names.map_or(0, |(_, start)| start);
    for mut line in lines::filled(text).skip_while(|line| line.start < start) {
        if is_separator(line.text) {
            section += 1;
        } else if line.is_comment() {
            continue;
        } else if section < 2 {
            let (steps, loop_start) = split_loop(line.text);
            line.text = steps;
            sections.is_infinite |= loop_start.is_some();
            let steps = read_trace(line, context)?;
            if steps > 0 {
                let written = loop_start.filter(|_| !context.options.finite);
                let start = written.map_or(Ok(0), |start| {
                    check_loop_start(start, steps).map_err(|error| error.at(lines::offset_in(text, start)))
                })?;
                sections.loop_starts.push(start);
                sections.labels.push(Label::from(section == 0));
                limits::check_traces(sections.labels.len(), line.start)?;
            }
        } else {
            later[(section - 2).min(3)].push(line);
        }
    }
    if section == 0 {
        sections.labels.fill(Label::Unlabelled);
    }
    if let Some((line, _)) = first_names {
        if later.iter().any(|section| !section.is_empty()) {
            context.notes.push("skipped the sections after the traces, which hold SySLite's settings".into());
        }
        sections.names = Some((read_names(&[line])?, line.start));
    } else {
        sections.read_later(later, context)?;
    }
    if !sections.is_infinite || context.options.finite {
        sections.loop_starts.clear();
    }
    if sections.is_infinite && context.options.finite {
        context.notes.push(READ_AS_FINITE.into());
    }
    Ok(sections)
}

impl<'a> Sections<'a> {
    /// Reads the sections after the traces. The last of them stands for all that follow it.
    fn read_later(&mut self, later: [Vec<Line<'a>>; 4], context: &mut Context) -> Result<()> {
        let [operators, names, formula, constraints] = later;
        let has_depth = matches!(names[..], [line] if is_depth(line.text));
        if !has_depth && !names.is_empty() {
            self.names = Some((read_names(&names)?, names[0].start));
        }
        self.formula = formula
            .first()
            .or(operators.iter().find(|line| operators::is_formula(line.text)))
            .map(|line| line.text);
        let signs = [
            (
                operators.iter().any(|line| operators::marks_infinite(line.text)),
                "\"prop\" or a formula in its third section",
            ),
            (has_depth, "a depth in its fourth section"),
            (!formula.is_empty() || !constraints.is_empty(), "more than four sections"),
        ];
        if let Some((_, sign)) = signs.into_iter().find(|&(shows, _)| shows)
            && !std::mem::replace(&mut self.is_infinite, true)
            && !context.options.finite
        {
            self.guess = Some(context.notes.len());
            context.notes.push(format!(
                "each trace loops back to its start, since the file has {sign}, as Flie's and ATLAS's do \
                 ({FINITE} overrides)"
            ));
        }
        if !constraints.is_empty() {
            context.notes.push("ignored the constraints after the fifth section".into());
        }
        self.operators = operators::read(&operators, self.is_infinite, &mut context.notes)?;
        Ok(())
    }
}

/// The steps of a trace, and the `k` of a `::k` at its end.
pub(crate) fn split_loop(line: &str) -> (&str, Option<&str>) {
    let before_number = line.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
    match before_number.strip_suffix("::") {
        Some(steps) => (steps.trim_end(), Some(line[before_number.len()..].trim())),
        None => (line, None),
    }
}

fn read_names<'a>(section: &[Line<'a>]) -> Result<Vec<&'a str>> {
    let (mut names, mut seen) = (Vec::new(), HashSet::default());
    for line in section {
        for name in line.text.split_terminator(',').map(lines::trim) {
            if name.is_empty() {
                return Err(ReadError::malformed(line.start, "the list of propositions has an empty name"));
            }
            if !seen.insert(name) {
                let cause = format!("the proposition {} is named twice", Quoted(name));
                return Err(ReadError::malformed(line.start, cause));
            }
            names.push(name);
            limits::PROPOSITIONS.check_at(names.len(), line.start)?;
        }
    }
    Ok(names)
}
