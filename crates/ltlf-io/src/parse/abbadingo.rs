//! Abbadingo: a line of two counts, then `label length symbol...` for each trace.

use crate::assemble::labels::LabelValues;
use crate::assemble::part::{Context, EventLog, Part};
use crate::detect::abbadingo::{self, count};
use crate::error::{ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::lines;
use crate::options::Choice;
use crate::setting::SPLIT;

pub(super) fn parse(text: &str, context: &mut Context) -> Result<Part> {
    let mut lines = lines::filled(text).filter(|line| !line.is_comment());
    let first = lines.next().unwrap_or(lines::Line { text: "", start: 0 });
    let announced = abbadingo::header(first.text).ok_or_else(|| {
        ReadError::malformed(first.start, "expected the number of traces and the size of the alphabet")
    })?;
    let has_labels = abbadingo::has_labels(lines.clone()).unwrap_or(true);
    // FlexFringe declares attributes in the header, and writes them after each symbol.
    let mut symbols = lines
        .clone()
        .flat_map(|line| line.text.split_whitespace().skip(1 + usize::from(has_labels)))
        .peekable();
    let has_data = |symbol: &str| symbol.find('/').is_some_and(|at| at > 0);
    let attribute_marks: &[char] = match symbols.peek().copied() {
        _ if first.text.contains(':') => &[':', '/'],
        // Its data need no declaration.
        Some(example) if context.options.split.is_none() && symbols.all(has_data) => {
            let example: Quoted = Quoted(example);
            context.notes.push(format!("what follows the / of symbols such as {example} is dropped, as FlexFringe's data ({SPLIT} whitespace keeps it)"));
            &['/']
        }
        _ => &[],
    };
    let (mut log, mut labels, mut found) = (EventLog::default(), LabelValues::new(context.options), 0);
    for line in lines {
        let mut fields = line.text.split_whitespace();
        let label = if has_labels { fields.next() } else { None };
        if fields.next().and_then(count) != Some(fields.clone().count()) {
            let symbols = counted(fields.count(), "symbol");
            return Err(ReadError::malformed(
                line.start,
                format!("the line has {symbols}, but gives another length"),
            ));
        }
        for symbol in fields {
            log.push(symbol.split(attribute_marks).next().unwrap_or(symbol), line.start)?;
        }
        found += 1;
        let label = label.filter(|&label| label != "-1" && context.options.label != Choice::Unused);
        if log.end_trace(None, line.start, context)? {
            labels.set(log.len() - 1, label.unwrap_or_default(), line.start)?;
        }
    }
    if found != announced {
        let cause =
            format!("the first line announces {}, but the file has {found}", counted(announced, "trace"));
        return Err(ReadError::malformed(first.start, cause));
    }
    let count = log.len();
    labels.apply(log.into_part(Vec::new()), count, context)
}
