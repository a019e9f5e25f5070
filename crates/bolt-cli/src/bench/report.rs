//! The table of a run by family, and the means that it takes.

use std::collections::BTreeMap;
use std::path::Path;

use super::record::Record;
use super::results::Results;
use crate::failure::Result;
use crate::table::Table;
use crate::text::{percent, printable};
use crate::{output, plot};

pub(super) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0_u32), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

pub(super) fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    mean(values.map(f64::ln)).map(f64::exp)
}

pub(super) fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.decimals$}"))
}

/// `items` by family in order of name, and then all of them together.
pub(super) fn by_family<'a, T: Copy>(items: &[T], family: impl Fn(T) -> &'a str) -> Vec<(&'a str, Vec<T>)> {
    let mut families: BTreeMap<_, Vec<T>> = BTreeMap::new();
    for &item in items {
        families.entry(family(item)).or_default().push(item);
    }
    families.into_iter().chain([("all", items.to_vec())]).collect()
}

/// A line with the run's file and settings.
pub(super) fn heading(run: &Results) -> String {
    let settings = run.settings().map_or_else(|| "no results".to_owned(), ToString::to_string);
    printable(&format!("{}: {settings}", run.path.display())) + "\n"
}

pub(super) fn print(runs: &[Results], plot: Option<&Path>) -> Result {
    output::print(
        &runs.iter().map(|run| format!("{}{}", heading(run), table(run))).collect::<Vec<_>>().join("\n"),
    )?;
    let Some(path) = plot else { return Ok(()) };
    let curve = |run: &Results| {
        let solved = run.records.values().filter(|record| record.answer.fits);
        (run.path.display().to_string(), solved.map(|record| record.seconds).collect())
    };
    let tasks = runs.iter().map(|run| run.records.len()).max().unwrap_or(0);
    plot::solved_against_time(path, &runs.iter().map(curve).collect::<Vec<_>>(), tasks)
}

fn table(run: &Results) -> Table {
    let has_fresh = run.settings().is_some_and(|settings| settings.fresh.is_some());
    let mut header = vec!["family", "tasks", "solved", "proved", "time (s)", "size", "size ratio"];
    header.extend(has_fresh.then_some("fresh accuracy"));
    let mut table = Table::new(&header, 0);
    let records: Vec<&Record> = run.records.values().collect();
    for (family, members) in by_family(&records, |record| &record.family) {
        let solved = || members.iter().filter(|record| record.answer.fits);
        let ratio = |record: &&Record| Some(record.solved_size()? as f64 / record.reference_size? as f64);
        let cells = [
            family.to_owned(),
            members.len().to_string(),
            solved().count().to_string(),
            solved().filter(|record| record.answer.minimal).count().to_string(),
            figure(mean(solved().map(|record| record.seconds)), 3),
            figure(mean(solved().filter_map(|record| Some(record.solved_size()? as f64))), 1),
            figure(geometric_mean(solved().filter_map(ratio)), 2),
        ];
        let fresh = has_fresh.then(|| percent(mean(solved().filter_map(|record| record.fresh_accuracy))));
        table.push(cells.into_iter().chain(fresh));
    }
    table
}
