//! `bolt explain`: where each subformula holds along one trace.

use std::collections::HashSet;
use std::ops::Range;

use bolt::{Formula, Sample};
use clap::Args;
use serde::Serialize;

use crate::caller::Caller;
use crate::check::is_positive;
use crate::failure::{Failure, Result};
use crate::formula_argument::FormulaOnInput;
use crate::input::Files;
use crate::operand::Operand;
use crate::text::{counted, printable, shortened, spreadsheet_safe, suggestions};
use crate::{output, rules, values};

/// The most nodes shown. Each is evaluated on its own, so all of a huge formula would take long.
const MOST_NODES: usize = 500;
/// Fewer are shown once their subformulas have this many nodes together, since each is written out.
const MOST_WRITTEN_NODES: usize = 2_000_000;
/// The most blocks of one column a step. Past that, one block of wider columns is easier to read.
const MOST_BLOCKS: usize = 4;
/// The characters shown of a subformula or a step. The JSON has whole subformulas.
const SHOWN_CHARACTERS: usize = 100;
/// The columns from one number on the ruler to the next.
const RULER_PITCH: usize = 10;

const USAGE: &str = "bolt explain [OPTIONS] [FILE]... <FORMULA> --trace <ID>
       bolt explain [OPTIONS] [FILE]... --rules <RULES> --trace <ID>";

const EXAMPLES: &str = "\
Examples:
  bolt explain log.csv 'G(request -> F grant)' --trace case-17
  bolt explain long.txt 'a U b' --index 3 --steps 1000-1100
  bolt explain new.csv --rules rules.json --trace case-17";

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
#[command(mut_arg("steps", |steps| steps.conflicts_with("json")))]
pub(crate) struct Explain {
    #[command(flatten)]
    view: View,
    #[command(flatten)]
    subject: FormulaOnInput,
}

// Which trace to explain, and how much of it to draw.
#[derive(Args)]
pub(crate) struct View {
    /// The trace's id, as check prints it; not needed if there is only one trace
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    trace: Option<String>,
    /// The trace's place in the input, from 1
    #[arg(long, value_name = "N", conflicts_with = "trace")]
    index: Option<usize>,
    /// Draw only these steps, counted from 1
    #[arg(long, value_name = "FIRST-LAST", value_parser = window)]
    steps: Option<Range<usize>>,
    /// The columns of the timeline
    #[arg(long, value_name = "N", default_value = "60", value_parser = values::between(10, 10_000))]
    width: usize,
}

fn window(text: &str) -> std::result::Result<Range<usize>, &'static str> {
    let bounds = || {
        let (first, last) = text.split_once('-')?;
        Some(first.parse::<usize>().ok()?.checked_sub(1)?..last.parse().ok()?)
    };
    bounds()
        .filter(|steps| !steps.is_empty())
        .ok_or("expected a first and a last step from 1, such as 100-160")
}

#[derive(Serialize)]
pub(crate) struct Report {
    id: String,
    index: usize,
    positive: Option<bool>,
    length: usize,
    /// The step, from 1, that follows the last on an infinite trace.
    #[serde(skip_serializing_if = "Option::is_none")]
    loop_start: Option<usize>,
    pub(crate) holds: bool,
    subformulas: Vec<Row>,
    /// The number of inner nodes that were left out.
    omitted: usize,
}

#[derive(Serialize)]
struct Row {
    formula: String,
    /// The first and last step, from 1, of each stretch on which it holds.
    holds_at: Vec<[usize; 2]>,
    #[serde(skip)]
    values: Vec<bool>,
}

impl Row {
    fn new(formula: &Formula, values: Vec<bool>) -> Self {
        let mut end = 0;
        let stretch = |run: &[bool]| {
            end += run.len();
            run[0].then_some([end - run.len() + 1, end])
        };
        let holds_at = values.chunk_by(PartialEq::eq).filter_map(stretch).collect();
        Self { formula: formula.to_string(), holds_at, values }
    }
}

impl Report {
    /// The rows of the last `parts`, of which there are `count`, on the only trace of `one`. That was at `index`.
    pub(crate) fn new(
        count: usize,
        parts: impl DoubleEndedIterator<Item = Formula>,
        one: &Sample,
        index: usize,
    ) -> Result<Self> {
        let mut written: usize = 0;
        let has_room = |part: &Formula| {
            let before: usize = written;
            written += part.size();
            before == 0 || written <= MOST_WRITTEN_NODES
        };
        let outermost: Vec<Formula> = parts.rev().take(MOST_NODES).take_while(has_room).collect();
        let mut seen = HashSet::new();
        let row = |part: &Formula| Ok(Row::new(part, part.sequence(one, 0).map_err(Failure::refused)?));
        let rows: Vec<_> =
            outermost.iter().rev().filter(|&part| seen.insert(part)).map(row).collect::<Result<_>>()?;
        Ok(Self {
            id: one.trace_name(0).into_owned(),
            index: index + 1,
            positive: is_positive(one.labels()[0]),
            length: one.traces()[0].len(),
            loop_start: one.traces()[0].loop_start().map(|start| start + 1),
            holds: rows.last().is_some_and(|whole| whole.values[0]),
            subformulas: rows,
            omitted: count - outermost.len(),
        })
    }
}

impl Explain {
    pub(crate) fn run(self) -> Result {
        let (view, is_json): (&View, bool) = (&self.view, self.subject.json);
        let (mut operand, files): (Operand, Files) = self.subject.split()?;
        let sample: Sample = self.subject.sample(&mut operand, &files)?;
        match operand {
            Operand::Formula(written) => {
                let report: Report = view.report(&written.formula, &sample, Caller::Shell)?;
                if is_json {
                    output::print_json(&report)
                } else {
                    output::print(&view.draw(&report, &sample, Caller::Shell)?)
                }
            }
            Operand::Rules(set) => {
                let report = rules::explain::Report::new(view, &set, &sample, Caller::Shell)?;
                if is_json {
                    output::print_json(&report)
                } else {
                    output::print(&report.draw(view, &sample, Caller::Shell)?)
                }
            }
        }
    }
}

impl View {
    pub(crate) fn report(&self, formula: &Formula, sample: &Sample, caller: Caller) -> Result<Report> {
        let index = self.find(sample, caller)?;
        Report::new(formula.size(), formula.subformulas(), &sample.select([index]), index)
    }

    pub(crate) fn find(&self, sample: &Sample, caller: Caller) -> Result<usize> {
        let traces = counted(sample.len(), "trace");
        let names = (0..sample.len()).map(|index| sample.trace_name(index));
        let first = sample.trace_name(0);
        let cause = match (&self.trace, self.index) {
            (Some(id), _) => {
                let is_meant =
                    |name: &str| name == id || printable(name) == *id || spreadsheet_safe(name) == *id;
                let named = names.clone().enumerate().filter(|(_, name)| is_meant(name));
                match named.map(|(index, _)| index + 1).collect::<Vec<_>>()[..] {
                    [place] => return Ok(place - 1),
                    [] => format!(
                        "no trace has the id {id:?}{}; the first is {first:?}",
                        suggestions(id, names)
                    ),
                    [one, other, ..] => {
                        let [one, other] = [one, other].map(|place| caller.setting("index", place));
                        format!("several traces have the id {id:?}; use {one} or {other}")
                    }
                }
            }
            (None, Some(place)) if (1..=sample.len()).contains(&place) => return Ok(place - 1),
            (None, Some(place)) => {
                format!("there is no trace {place}: {} counts {traces} from 1", caller.option("index"))
            }
            (None, None) if sample.len() == 1 => return Ok(0),
            (None, None) => format!(
                "the input has {traces}; choose one with {}, such as {first:?}",
                caller.option("trace")
            ),
        };
        Err(Failure::Refused(cause))
    }

    pub(crate) fn draw(&self, report: &Report, sample: &Sample, caller: Caller) -> Result<String> {
        self.draw_under(
            if report.holds { "the formula holds" } else { "the formula fails" },
            report,
            sample,
            caller,
        )
    }

    /// The timeline, under a heading that ends with `verdict`.
    pub(crate) fn draw_under(
        &self,
        verdict: &str,
        report: &Report,
        sample: &Sample,
        caller: Caller,
    ) -> Result<String> {
        let length = counted(report.length, "step");
        let steps =
            self.steps.clone().map_or(0..report.length, |steps| steps.start..steps.end.min(report.length));
        if steps.is_empty() {
            let option = caller.option("steps");
            return Err(Failure::refused(format!("{option} starts past the end: the trace has {length}")));
        }
        let class =
            report.positive.map_or("unlabelled", |positive| if positive { "positive" } else { "negative" });
        let looping = report.loop_start.map(|start| format!(", then again from step {start} for ever"));
        let looping = looping.unwrap_or_default();
        let mut text = format!("trace {} ({class}, {length}{looping}): {verdict}\n", printable(&report.id));
        if steps.len() <= self.width {
            text += &events(sample, report.index - 1, steps.clone());
        }
        let scale =
            if steps.len() <= MOST_BLOCKS * self.width { 1 } else { steps.len().div_ceil(self.width) };
        for start in steps.clone().step_by(self.width * scale) {
            text += &block(report, start..steps.end.min(start + self.width * scale), scale);
        }
        text += &match scale {
            1 => "\n# holds from that step, . does not\n".to_owned(),
            _ => format!(
                "\na column is {scale} steps: # holds at all, + at some, . at none; {} zooms in\n",
                caller.setting("steps", "FIRST-LAST")
            ),
        };
        if report.omitted > 0 {
            text += &format!("left out: {} of the formula\n", counted(report.omitted, "inner node"));
        }
        Ok(text)
    }
}

/// What holds at each step, with a run of equal steps on one line.
fn events(sample: &Sample, index: usize, steps: Range<usize>) -> String {
    let names =
        |step| sample.traces()[index].step(step).map(|name| sample.propositions()[name].as_str()).collect();
    let numbered: Vec<(usize, Vec<&str>)> = steps.map(|step| (step + 1, names(step))).collect();
    let line = |run: &[(usize, Vec<&str>)]| {
        let (first, names) = &run[0];
        let place =
            if run.len() == 1 { first.to_string() } else { format!("{first}-{}", first + run.len() - 1) };
        let names = if names.is_empty() { "(nothing)".to_owned() } else { names.join(", ") };
        format!("{place:>7}  {}\n", printable(&shortened(&names, SHOWN_CHARACTERS)))
    };
    "\n".to_owned() + &numbered.chunk_by(|a, b| a.1 == b.1).map(line).collect::<String>()
}

/// A ruler, and under it a line for each row with `scale` steps to a column.
fn block(report: &Report, steps: Range<usize>, scale: usize) -> String {
    let marks = steps.clone().step_by(RULER_PITCH * scale).map(|step| format!("{:<RULER_PITCH$}", step + 1));
    let mut text = format!("\n{}\n", marks.collect::<String>().trim_end());
    if let Some(start) = report.loop_start {
        let columns = steps.clone().step_by(scale);
        text.extend(columns.map(|first| if start <= steps.end.min(first + scale) { '~' } else { ' ' }));
        text += "  (the loop)\n";
    }
    for row in &report.subformulas {
        text.extend(row.values[steps.clone()].chunks(scale).map(|column| {
            match (column.contains(&true), column.contains(&false)) {
                (true, false) => '#',
                (true, true) => '+',
                (false, _) => '.',
            }
        }));
        text += &format!("  {}\n", shortened(&row.formula, SHOWN_CHARACTERS));
    }
    text
}
