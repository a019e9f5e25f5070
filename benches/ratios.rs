//! Measures how much collapse and domination shrink the formulas of size 8 or less, on the task
//! files given as arguments. Like the paper, it reports arithmetic means.

use bolt::Label;
use boolset::{Domination, Instance};
use ltlf_enum::{End, Enumerator};

const SIZE: usize = 8;
const TOPS: [usize; 5] = [3, 5, 10, 25, 50];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut ratios = Vec::new();
    for path in std::env::args().skip(1) {
        let dataset = bolt::io::read(&path)?;
        let (sample, enumerator) =
            (dataset.sample(), Enumerator::new().with_max_size(SIZE).with_memory_limit(4 << 30));
        // Only a task that enumeration does not solve reaches the cover.
        if enumerator.minimum(sample).end() != End::MaxSize {
            continue;
        }
        let bank = enumerator.bank(sample);
        if bank.end() != End::MaxSize {
            eprintln!("{path}: left out, as its bank does not fit in memory");
            continue;
        }
        let mut instance = Instance::new(sample.labels().iter().map(|&label| label == Label::Positive));
        for entry in bank.collapse() {
            let verdicts = entry.table().verdicts();
            instance.push((), entry.size() as u32, (0..verdicts.len()).filter(|&trace| verdicts[trace]))?;
        }
        let collapsed = instance.set_count() as f64;
        let dominated = TOPS.map(|top| {
            let mut reduced = instance.clone();
            reduced.remove_dominated(Domination::Top(top));
            collapsed / reduced.set_count() as f64
        });
        let collapse = bank.entries().len() as f64 / collapsed;
        println!("{path}: collapse {collapse:.2}, domination {dominated:.2?}");
        ratios.push((collapse, dominated));
    }
    let tasks = ratios.len() as f64;
    println!("{tasks} tasks: collapse {:.2}", ratios.iter().map(|ratio| ratio.0).sum::<f64>() / tasks);
    for (index, top) in TOPS.into_iter().enumerate() {
        println!(
            "domination at k = {top}: {:.2}",
            ratios.iter().map(|ratio| ratio.1[index]).sum::<f64>() / tasks
        );
    }
    Ok(())
}
