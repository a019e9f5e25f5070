//! What the miner and its learner pass to each other.
#![cfg(feature = "rules")]

use bolt::rules::{Error, Interrupted, Miner, mine_and_learn};
use bolt::{Label, Learner, Sample};

/// The class is whether the third event is `a`, which no template says.
fn third_is_a() -> Sample {
    let mut sample = Sample::default();
    for number in 0..256 {
        let events = (0..8).map(|step| ["a", "b"][number >> step & 1]);
        sample.push_events(Label::from(number & 0b100 == 0), events).unwrap();
    }
    sample
}

#[test]
fn an_error_of_the_learner_surfaces() {
    let learner = Learner::new().with_start("F absent".parse().unwrap());
    let reason = learner.learn(&third_is_a()).unwrap_err().to_string();
    assert_eq!(mine_and_learn(&Miner::new(), &learner, &third_is_a()), Err(Error::Learner(reason)));
}

#[test]
fn a_miner_that_is_out_of_time_starts_no_search() {
    let failing = Learner::new().with_start("F absent".parse().unwrap());
    let miner = Miner::new().with_timeout(std::time::Duration::ZERO);
    let findings = mine_and_learn(&miner, &failing, &third_is_a()).unwrap();
    assert_eq!(findings.interrupted(), Some(Interrupted::Deadline));
}
