//! Learns a rule for each table in a folder, and measures it on rows that it has not seen.
//!
//! Run with `cargo run --release -p boolset --example tables FOLDER`. A table is a text file, plain
//! or gzipped, with a row of 0s and 1s a line and the class first. Even rows train and odd rows
//! test. Each column and its complement is a set of weight 1.

use std::error::Error;
use std::io::Read;
use std::path::{Path, PathBuf};

use boolset::{DescriptionLength, Expr, Fit, Instance, MdlCover, Node};

/// The share of the bits that naming a set would take if all were as likely. Columns overlap, so it
/// is below 1. Cross-validation within the training rows does best from 0.7 to 0.85.
const PRICE_FACTOR: f64 = 0.8;

/// The class, then the columns.
type Row = Vec<bool>;

fn read_table(path: &Path) -> Result<Vec<Row>, Box<dyn Error>> {
    let mut text = String::new();
    let mut file = std::fs::File::open(path)?;
    match path.extension() {
        Some(extension) if extension == "gz" => {
            flate2::read::GzDecoder::new(file).read_to_string(&mut text)?
        }
        _ => file.read_to_string(&mut text)?,
    };
    let mut rows: Vec<Row> = Vec::new();
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        let cells = line.split_whitespace().map(|cell| matches!(cell, "0" | "1").then_some(cell == "1"));
        let row: Row =
            cells.collect::<Option<Row>>().ok_or(format!("line {number}: a cell is not 0 or 1"))?;
        if rows.first().is_some_and(|first| first.len() != row.len()) {
            return Err(
                format!("line {number}: expected {} cells, found {}", rows[0].len(), row.len()).into()
            );
        }
        rows.push(row);
    }
    if rows.len() < 2 { Err("a table needs two rows or more".into()) } else { Ok(rows) }
}

/// Set `2c` holds the rows with a 0 in column `c`, and set `2c + 1` those with a 1.
fn holds(set: usize, row: &Row) -> bool {
    row[1 + set / 2] == (set % 2 == 1)
}

fn learn(rows: &[&Row]) -> Result<Fit, boolset::Error> {
    let mut instance: Instance<()> = Instance::new(rows.iter().map(|row| row[0]));
    let sets: usize = 2 * (rows[0].len() - 1);
    for set in 0..sets {
        instance.push((), 1, (0..rows.len()).filter(|&row| holds(set, rows[row])))?;
    }
    // A set and its connective weigh 2.
    let length = DescriptionLength::new(PRICE_FACTOR * (sets.max(2) as f64).log2() / 2.0);
    Ok(MdlCover::new(length).solve(&instance))
}

fn accuracy(expr: &Expr<usize>, rows: &[&Row]) -> f64 {
    let verdict = |row: &Row| {
        expr.fold(|node| match node {
            Node::Constant(value) => value,
            Node::Item(&set) => holds(set, row),
            Node::Binary(connective, left, right) => connective.apply(left, right),
        })
    };
    rows.iter().filter(|row| verdict(row) == row[0]).count() as f64 / rows.len() as f64
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder: String = std::env::args().nth(1).ok_or("give a folder of tables")?;
    let mut paths: Vec<PathBuf> = std::fs::read_dir(&folder)
        .map_err(|error| format!("{folder}: {error}"))?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<_>>()?;
    paths.sort();
    if paths.is_empty() {
        return Err(format!("{folder}: no tables").into());
    }
    let (mut accuracies, mut log_weights) = (0.0, 0.0);
    for path in &paths {
        let table: Vec<Row> = read_table(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let [train, test] = [0, 1].map(|first| Vec::from_iter(table.iter().skip(first).step_by(2)));
        let fit: Fit = learn(&train)?;
        let percent: f64 = 100.0 * accuracy(fit.expr(), &test);
        println!("{percent:5.1}%  weight {:3}  {:?}", fit.weight(), path.file_name().unwrap_or_default());
        accuracies += percent;
        log_weights += (fit.weight().max(1) as f64).ln();
    }
    let tables = paths.len() as f64;
    println!(
        "mean accuracy {:.2}%, geometric mean weight {:.1}",
        accuracies / tables,
        (log_weights / tables).exp()
    );
    Ok(())
}
