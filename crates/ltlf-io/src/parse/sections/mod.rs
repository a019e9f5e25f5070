//! Files of sections split by `---`: positive traces, negative traces, operators and names.

pub(crate) mod operators;
mod steps;
pub(crate) mod trace;
pub(crate) mod words;

use foldhash::HashSet;
use ltlf_core::{Label, OperatorSet};

use crate::assemble::part::Context;
use crate::error::{ErrorKind, ReadError, Result};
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
struct Sections<'a> {
    labels: Vec<Label>,
    operators: Option<OperatorSet>,
    /// The declared names and where they start.
    names: Option<(Vec<&'a str>, usize)>,
    is_infinite: bool,
}

/// Hands each trace to `read_trace`, without its loop, and reads the other sections.
/// `read_trace` returns whether it kept the trace.
fn read<'a>(
    text: &'a str,
    context: &mut Context,
    mut read_trace: impl FnMut(Line<'a>, &mut Context) -> Result<bool>,
) -> Result<Sections<'a>> {
    let mut sections = Sections { labels: Vec::new(), operators: None, names: None, is_infinite: false };
    let (mut section, mut later) = (0, [Vec::new(), Vec::new(), Vec::new()]);
    let first_names = crate::detect::names_before_steps(text);
    let start = first_names.map_or(0, |(_, start)| start);
    for mut line in lines::filled(text).skip_while(|line| line.start < start) {
        if is_separator(line.text) {
            section += 1;
        } else if line.is_comment() {
            continue;
        } else if section < 2 {
            if let Some(steps) = without_loop(line.text) {
                sections.mark_infinite(line, "the trace ends in a loop (\"::\")", context)?;
                line.text = steps;
            }
            if read_trace(line, context)? {
                sections.labels.push(Label::from(section == 0));
                limits::check_traces(sections.labels.len(), line.start)?;
            }
        } else {
            later[(section - 2).min(2)].push(line);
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
        return Ok(sections);
    }
    let [operators, names, rest] = later;
    if let Some(&line) = operators.iter().find(|line| operators::marks_infinite(line.text)) {
        sections.mark_infinite(line, "the third section has \"prop\" or a formula", context)?;
    }
    match names[..] {
        [] => {}
        [line] if is_depth(line.text) => {
            sections.mark_infinite(line, "the fourth section is a depth", context)?
        }
        _ => sections.names = Some((read_names(&names)?, names[0].start)),
    }
    if let Some(&line) = rest.first() {
        sections.mark_infinite(line, "there is a fifth section", context)?;
    }
    sections.operators = operators::read(&operators, sections.is_infinite, &mut context.notes)?;
    Ok(sections)
}

impl Sections<'_> {
    fn mark_infinite(&mut self, line: Line, sign: &str, context: &mut Context) -> Result<()> {
        if !context.options.finite {
            let cause = format!(
                "{sign}, as in Flie's and ATLAS's files of infinite traces, which are not LTLf; \
                 {FINITE} reads each trace as written, once through"
            );
            return Err(ReadError::new(ErrorKind::InfiniteTraces, cause).at(line.start));
        }
        if !std::mem::replace(&mut self.is_infinite, true) {
            context.notes.push("infinite traces are read as written, once through".into());
        }
        Ok(())
    }
}

/// The steps of a trace that ends in `::k`.
fn without_loop(line: &str) -> Option<&str> {
    let before_number = line.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
    before_number.strip_suffix("::").map(str::trim_end)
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
