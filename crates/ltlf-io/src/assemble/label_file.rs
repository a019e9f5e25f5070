//! Labels from a table of their own, joined to the traces by id.

use foldhash::HashMap;
use ltlf_core::Label;

use super::labels::LabelValues;
use super::part::{Context, Part};
use crate::detect::layout::Layout;
use crate::detect::{self, foreign};
use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::{Quoted, counted};
use crate::names::{id_key, tidy};
use crate::parse::table::{self, cells};
use crate::{FileDescription, Role};

/// Labels the traces of `parts` from the table `text`, and returns its distinct label values.
pub(super) fn join(
    text: &str,
    parts: &mut [(Part, FileDescription)],
    context: &mut Context,
) -> Result<Vec<String>> {
    foreign::check_text(text)?;
    let mut places: HashMap<&str, usize> = HashMap::default();
    let mut place_of = |id| {
        let next = places.len();
        *places.entry(id).or_insert(next)
    };
    let of_trace: Vec<Option<usize>> =
        parts.iter().flat_map(|(part, _)| part.ids()).map(|id| id.map(id_key).map(&mut place_of)).collect();
    let Some(example) = parts.iter().flat_map(|(part, _)| part.ids()).flatten().next() else {
        return Err(ReadError::new(ErrorKind::Options, "the traces have no ids to find their labels by"));
    };
    let place = |cell: &str| places.get(id_key(&tidy(cell))).copied();
    let mut layout = Layout::of_label_file(text, context.options, |cell| place(cell).is_some())
        .ok_or_else(|| ReadError::new(ErrorKind::NoTraces, "there is no label to read"))?;
    layout.check_quotes()?;
    let columns = parts.iter().take(1).flat_map(|(_, file)| &file.columns);
    let of_logs: Vec<&str> =
        columns.filter(|column| column.0 == Role::Case).map(|column| column.1.as_str()).collect();
    let (case, label): (Vec<usize>, usize) =
        detect::label::in_own_table(&layout, &of_logs, |cell| place(cell).is_some(), context)?;
    let needed: usize = case.iter().fold(label, |last, &column| last.max(column)) + 1;
    let (mut labels, mut joined, mut strangers) = (LabelValues::new(context.options), 0, 0);
    context.notes.extend(table::for_each_row(&layout, needed, |row| {
        let Some(place) = place(&cells::id(row, &case)) else {
            strangers += 1;
            labels.mention(row.cell(label));
            return Ok(());
        };
        joined += 1;
        labels.set(place, row.cell(label), row.start)
    })?);
    if joined == 0 {
        let (own, wanted) = (Quoted(layout.column(case[0]).next().unwrap_or_default()), Quoted(example));
        let cause =
            format!("no row has the id of a trace: the first is {own}, and the first trace is {wanted}");
        return Err(ReadError::new(ErrorKind::NotFound, cause));
    }
    if strangers > 0 {
        context.notes.push(format!("skipped {} whose id no trace has", counted(strangers, "row")));
    }
    let (classes, values) = labels.classes(places.len(), context)?;
    let mut classes =
        of_trace.into_iter().map(|place| place.map_or(Label::Unlabelled, |place| classes[place]));
    for (part, file) in parts {
        if part.labels.iter().any(|&label| label != Label::Unlabelled) {
            file.notes.push("the table of labels replaces those in the file".into());
        }
        part.labels = classes.by_ref().take(part.labels.len()).collect();
        let missing = part.labels.iter().filter(|&&label| label == Label::Unlabelled).count();
        if missing > 0 {
            file.notes.push(format!("the table of labels has none for {}", counted(missing, "trace")));
        }
    }
    Ok(values)
}
