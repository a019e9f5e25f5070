//! Simulates many cores, on the task files given as arguments: the work of a search at high effort over its
//! critical path. Only the tasks that normal effort leaves unproved count.

use bolt::{Effort, Learner};
use ltlf_enum::unstable::speedups;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut tasks: Vec<Vec<(usize, f64)>> = Vec::new();
    for path in std::env::args().skip(1) {
        let dataset = bolt::io::read(&path)?;
        if !Learner::new().learn(dataset.sample())?.is_minimal() {
            tasks.push(speedups(|| {
                let outcome = Learner::new().with_effort(Effort::High).learn(dataset.sample());
                outcome.expect("normal effort took the task").stages().iter().map(|stage| stage.work()).sum()
            }));
            println!("{path}: {:.1?}", tasks[tasks.len() - 1]);
        }
    }
    for (place, &(cores, _)) in tasks.first().into_iter().flatten().enumerate() {
        let speedups = tasks.iter().map(|task| task[place].1);
        let mean = (speedups.clone().map(f64::ln).sum::<f64>() / tasks.len() as f64).exp();
        let least = speedups.fold(f64::INFINITY, f64::min);
        println!("{cores} cores, {} tasks: geometric mean {mean:.1}, least {least:.1}", tasks.len());
    }
    Ok(())
}
