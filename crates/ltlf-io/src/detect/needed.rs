//! Decides how many cells a row of a table needs.

use super::columns::Kind;
use super::layout::Layout;
use crate::Role;
use crate::assemble::part::Context;
use crate::escape::Quoted;

/// A row that lacks a cell has most likely shifted the others. So it may lack only its last ones, and
/// only if something shows that: they are ignored, no row has them, or a date before them is in place.
pub(super) fn cells(
    layout: &Layout,
    kind: &Kind,
    roles: &[(Role, usize)],
    ignored: &[usize],
    context: &mut Context,
) -> usize {
    let last = roles.iter().copied().max_by_key(|&(_, column)| column);
    let used = last.map_or(0, |(_, column)| column + 1);
    let used = match kind {
        // A short trace needs no empty cells.
        Kind::Steps(steps) if used <= *steps.start() => return *steps.start(),
        Kind::Step { propositions, .. } => used.max(propositions.last().map_or(0, |last| last + 1)),
        _ => used,
    };
    if last.is_some_and(|(role, column)| {
        role == Role::Timestamp && column + 1 == used && layout.holds_dates(column)
    }) {
        return used;
    }
    let is_expected = |column: &usize| {
        !ignored.contains(column) && (!layout.has_header() || !layout.name(*column).is_empty())
    };
    let expected = (0..layout.width()).rfind(is_expected).map_or(0, |column| column + 1);
    let longest = layout.preview.iter().map(|row| row.len()).max().unwrap_or(0);
    if (used..expected).contains(&longest) {
        context.notes.push(format!("the rows end before the column {}", Quoted(layout.name(longest))));
    }
    used.max(expected.min(longest))
}
