//! Learns a rule for each table in a folder, and measures it on rows that it has not seen.
//!
//! Run with `cargo run --release -p boolset --example tables FOLDER`. A table is a text file, plain
//! or gzipped, with a row of 0s and 1s a line and the class first. Even rows train and odd rows
//! test. Each column and its complement is a set of weight 1.

use std::error::Error;
use std::io::Read;
use std::path::{Path, PathBuf};

use boolset::{Expr, Fit, Instance, MdlCover};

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

/// A column, and the value that it has in the rows of the set.
type Literal = (usize, bool);

fn learn(rows: &[&Row]) -> Result<(Expr<Literal>, u64), boolset::Error> {
    let mut instance: Instance<Literal> = Instance::new(rows.iter().map(|row| row[0]));
    for column in 1..rows[0].len() {
        instance.push((column, true), 1, (0..rows.len()).filter(|&row| rows[row][column]))?;
    }
    instance.push_complements(0, |&(column, _)| (column, false))?;
    let fit: Fit = MdlCover::default().solve(&instance);
    Ok((fit.expr().clone().map(|set| instance.items()[set]), fit.weight()))
}

fn accuracy(expr: &Expr<Literal>, rows: &[&Row]) -> f64 {
    let is_right = |row: &&&Row| expr.holds(|&(column, value)| row[column] == value) == row[0];
    rows.iter().filter(is_right).count() as f64 / rows.len() as f64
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
        let (expr, weight): (Expr<Literal>, u64) = learn(&train)?;
        let percent: f64 = 100.0 * accuracy(&expr, &test);
        println!("{percent:5.1}%  weight {weight:3}  {:?}", path.file_name().unwrap_or_default());
        accuracies += percent;
        log_weights += (weight.max(1) as f64).ln();
    }
    let tables = paths.len() as f64;
    println!(
        "mean accuracy {:.2}%, geometric mean weight {:.1}",
        accuracies / tables,
        (log_weights / tables).exp()
    );
    Ok(())
}
