//! Notices a case that goes on in a later file. The two are not joined, since many files each count from 1.

use foldhash::HashMap;
use ltlf_core::Label;

use super::part::Part;
use crate::escape::{Quoted, counted};
use crate::names::id_key;
use crate::{FileDescription, Role};

/// Adds a note to each file that has the id of a trace in an earlier one, unless their classes differ.
pub(super) fn note(parts: &mut [(Part, FileDescription)]) {
    if parts.len() < 2 {
        return;
    }
    // For each id, the first file that has it, and its label there.
    let mut first: HashMap<&str, (usize, Label)> = HashMap::default();
    let mut notes: Vec<(usize, String)> = Vec::new();
    for (place, (part, _)) in
        parts.iter().enumerate().filter(|(_, (_, file))| file.column(Role::Case).is_some())
    {
        let ids = || part.ids().zip(&part.labels).filter_map(|(id, &label)| Some((id?, label)));
        let mut split = ids().filter_map(|(id, label)| {
            let &(earlier, class) = first.get(id_key(id))?;
            (class == label || [class, label].contains(&Label::Unlabelled)).then_some((id, earlier))
        });
        if let Some((id, earlier)) = split.next() {
            let (id, other) = (Quoted(id), Quoted(parts[earlier].1.name().unwrap_or("an earlier input")));
            let count: String = counted(1 + split.count(), "id");
            notes.push((place, format!(
                "the file shares {count} with earlier ones, such as {id} with {other}, and each is a separate trace here; \
                 if a case goes on from file to file, join the files into one"
            )));
        }
        if place + 1 < parts.len() {
            ids().for_each(|(id, label)| _ = first.entry(id_key(id)).or_insert((place, label)));
        }
    }
    notes.into_iter().for_each(|(place, note)| parts[place].1.notes.push(note));
}
