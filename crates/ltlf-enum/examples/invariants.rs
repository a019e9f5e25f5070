//! Lists the small formulas that hold on every positive trace, those that reject most negatives first.

use std::cmp::Reverse;

use ltlf_enum::Enumerator;
use ltlf_enum::ltlf_core::{Confusion, OperatorSet, Sample};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sample = Sample::from_events(
        ["open read close", "open read write close", "open close", "open write close open close"]
            .map(str::split_whitespace),
        ["open read", "read close", "open close write", "open open close"].map(str::split_whitespace),
    )?;
    let bank = Enumerator::new().with_operators(OperatorSet::SIMPLE).with_max_size(4).bank(&sample);

    let mut invariants = Vec::new();
    for entry in bank.collapse() {
        let counts: Confusion = sample.labels().iter().copied().zip(entry.table().verdicts()).collect();
        if counts.false_negatives() == 0 {
            invariants.push((counts.true_negatives(), entry.formula()));
        }
    }
    invariants.sort_by_key(|&(rejected, _)| Reverse(rejected));
    for (rejected, formula) in invariants {
        println!("{formula:<24} rejects {rejected} negative traces");
    }
    Ok(())
}
