//! Two runs side by side, on the tasks that both have.

use std::path::Path;

use super::record::Record;
use super::report::{by_family, figure, geometric_mean, heading, mean};
use super::results::Results;
use crate::failure::{Failure, Result};
use crate::note::Note;
use crate::output;
use crate::plot::{self, Pair};
use crate::table::Table;
use crate::text::{counted, percent};

pub(super) fn print(a: &Results, b: &Results, plot: Option<&Path>) -> Result {
    let pairs: Vec<[&Record; 2]> = (a.records.values())
        .filter_map(|first| Some([first, b.records.get(&first.task)?]))
        .filter(|[first, second]| first.digest == second.digest)
        .collect();
    if pairs.is_empty() {
        return Err(Failure::refused("the two files have no task in common"));
    }
    let unpaired = a.records.len() + b.records.len() - 2 * pairs.len();
    if unpaired > 0 {
        let results: String = counted(unpaired, "result");
        output::tell_notes([Note::new(format!("left out {results} of tasks that the other file lacks"))]);
    }
    output::print(&format!("A is {}B is {}{}", heading(a), heading(b), table(&pairs)))?;
    let Some(path) = plot else { return Ok(()) };
    let point = |pair: &[&Record; 2]| Pair {
        seconds: pair.map(|run| run.seconds),
        sizes: pair.map(Record::solved_size),
    };
    let names = [a, b].map(|run| run.path.display().to_string());
    plot::run_against_run(path, [&names[0], &names[1]], &pairs.iter().map(point).collect::<Vec<_>>())
}

fn table(pairs: &[[&Record; 2]]) -> Table {
    let accuracies = |[a, b]: &[&Record; 2]| Some([a.fresh_accuracy?, b.fresh_accuracy?]);
    let has_fresh = pairs.iter().any(|pair| accuracies(pair).is_some());
    let mut header =
        vec!["family", "tasks", "solved A", "solved B", "time A/B", "size B/A", "smaller A", "smaller B"];
    header.extend(["fresh A", "fresh B"].into_iter().filter(|_| has_fresh));
    let mut table = Table::new(&header, 0);
    for (family, members) in by_family(pairs, |[a, _]| &a.family) {
        let solved = |run: usize| members.iter().filter(|pair| pair[run].answer.fits).count().to_string();
        let both = || members.iter().filter(|pair| pair.iter().all(|run| run.answer.fits));
        let sizes = || members.iter().filter_map(|[a, b]| a.solved_size().zip(b.solved_size()));
        let fresh = |run: usize| percent(mean(members.iter().filter_map(accuracies).map(|pair| pair[run])));
        let cells = [
            family.to_owned(),
            members.len().to_string(),
            solved(0),
            solved(1),
            figure(geometric_mean(both().map(|[a, b]| a.seconds / b.seconds)), 2),
            figure(geometric_mean(sizes().map(|(a, b)| b as f64 / a as f64)), 2),
            sizes().filter(|(a, b)| a < b).count().to_string(),
            sizes().filter(|(a, b)| b < a).count().to_string(),
        ];
        table.push(cells.into_iter().chain((0..2).filter(|_| has_fresh).map(fresh)));
    }
    table
}
