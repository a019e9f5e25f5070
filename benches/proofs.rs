//! Times exact search on one thread: how long it takes to rule out every formula up to each size, on subword
//! tasks of 200 traces of 32 steps.

use std::time::{Duration, Instant};

use bolt::generate::{Family, Parameter, TaskSpec};
use ltlf_enum::{End, Enumerator};

/// The next size takes several times as long, so it is not tried after this.
const ENOUGH: Duration = Duration::from_secs(2);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for propositions in [2, 4, 8, 24] {
        let spec = TaskSpec::new(Family::Subword)
            .with(Parameter::Length, 32)
            .with(Parameter::Propositions, propositions)
            .with(Parameter::Size, 10)
            .with(Parameter::Positives, 100)
            .with(Parameter::Negatives, 100);
        let task = spec.generate()?;
        for size in 6.. {
            let began = Instant::now();
            let end = Enumerator::new().with_threads(1).with_max_size(size).minimum(task.sample()).end();
            println!("{propositions} propositions, size {size}: {:.1?}; {end}", began.elapsed());
            if end != End::MaxSize || began.elapsed() > ENOUGH {
                break;
            }
        }
    }
    Ok(())
}
