//! Tells Abbadingo files from lines of numbered events.

use crate::lines::{self, Line};

/// Lines whose lengths are checked; more would only cost time.
const SAMPLED_LINES: usize = 50;
/// So many lines hardly give their own lengths by chance. With fewer, the header must count them rightly.
const TELLING_LINES: usize = 3;

/// A count, without the attributes that FlexFringe puts after it.
pub(crate) fn count(field: &str) -> Option<usize> {
    field.split(':').next()?.parse().ok()
}

/// The number of traces, if `line` is that and the size of the alphabet.
pub(crate) fn header(line: &str) -> Option<usize> {
    let mut fields = line.split_whitespace().map(count);
    let (traces, _) = (fields.next()??, fields.next()??);
    fields.next().is_none().then_some(traces)
}

/// Whether a label stands before the length, as it does not in PAutomaC's files. `None` unless nearly
/// all `lines` give their length in one of the two places.
pub(crate) fn has_labels<'a>(lines: impl Iterator<Item = Line<'a>> + Clone) -> Option<bool> {
    let lines = lines.take(SAMPLED_LINES);
    [true, false].into_iter().find(|&has_labels| {
        let giving = lines.clone().filter(|line| {
            let mut fields = line.text.split_whitespace().skip(usize::from(has_labels));
            fields.next().and_then(count) == Some(fields.count())
        });
        3 * giving.count() > 2 * lines.clone().count()
    })
}

pub(super) fn fits(text: &str) -> bool {
    let mut lines = lines::filled(text).filter(|line| !line.is_comment());
    let Some(traces) = lines.next().and_then(|line| header(line.text)) else { return false };
    let found = lines.clone().take(TELLING_LINES + 1).count();
    let is_labelled = |line: Line| matches!(line.text.split_whitespace().next(), Some("1" | "0" | "-1"));
    let is_telling =
        found > TELLING_LINES || found == traces && (found > 1 || lines.clone().all(is_labelled));
    is_telling && has_labels(lines).is_some()
}
