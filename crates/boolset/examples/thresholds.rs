//! Learns a rule for alarms from a numeric table, out of threshold tests on its columns: first an
//! exact rule, then one that may get a row wrong.

use std::fmt;

use boolset::{Cover, Instance};

const COLUMNS: [&str; 3] = ["temperature", "pressure", "vibration"];

/// Made-up readings, and whether each raised an alarm. The last one is a false alarm.
const TABLE: [([f64; 3], bool); 14] = [
    ([92.0, 3.1, 0.2], true),
    ([88.0, 2.9, 0.4], true),
    ([97.0, 3.6, 0.1], true),
    ([61.0, 1.2, 0.9], true),
    ([70.0, 3.0, 1.3], true),
    ([95.0, 1.4, 0.3], false),
    ([90.0, 2.0, 0.5], false),
    ([64.0, 3.4, 0.2], false),
    ([72.0, 3.2, 0.6], false),
    ([58.0, 1.1, 0.1], false),
    ([66.0, 1.9, 0.4], false),
    ([80.0, 2.2, 0.3], false),
    ([63.0, 1.6, 0.5], false),
    ([65.0, 1.8, 0.3], true),
];

struct Test {
    column: usize,
    at_least: bool,
    threshold: f64,
}

impl Test {
    fn passes(&self, readings: &[f64; 3]) -> bool {
        (readings[self.column] >= self.threshold) == self.at_least
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = if self.at_least { ">=" } else { "<" };
        write!(f, "{} {relation} {}", COLUMNS[self.column], self.threshold)
    }
}

fn main() -> Result<(), boolset::Error> {
    let mut instance = Instance::new(TABLE.iter().map(|&(_, alarm)| alarm));
    for (readings, _) in TABLE {
        for (column, threshold) in readings.into_iter().enumerate() {
            for at_least in [true, false] {
                let test = Test { column, at_least, threshold };
                let rows: Vec<usize> = (0..TABLE.len()).filter(|&row| test.passes(&TABLE[row].0)).collect();
                instance.push(test, 1, rows)?;
            }
        }
    }
    for allowance in [0, 1] {
        let outcome = Cover::new().with_allowance(allowance).solve(&instance);
        println!("{} wrong, weight {}: {}", outcome.cost(), outcome.weight(), outcome.best());
    }
    Ok(())
}
