//! Good runs with some bad ones among them.

use ltlf_core::{Allowance, Label, Sample};
use ltlf_rules::{Error, Findings, Miner, SetAside};

/// 400 orders, of which one in 40 has a rare but proper `gift`. One in `period` lacks a step or has it twice.
fn orders(period: usize) -> (Sample, Vec<usize>) {
    let damaged: Vec<usize> = (0..400).filter(|index| index % period == period - 1).collect();
    let trace = |index: usize| {
        let middle = [["pay", "pack"], ["pack", "pay"]][index / 3 % 2];
        let mut events =
            [&["order", "check"][..], &middle, &[["post", "van"][index / 7 % 2], "bill", "close"]].concat();
        if index % 40 == 2 {
            events.insert(2, "gift");
        }
        if let Ok(number) = damaged.binary_search(&index) {
            let step: usize = number % 7;
            if number % 3 == 0 {
                events.insert(step, events[step]);
            } else {
                events.remove(step);
            }
        }
        events
    };
    (Sample::from_positive_events((0..400).map(trace)).unwrap(), damaged)
}

fn mine(allowance: &str, sample: &Sample) -> Findings {
    Miner::new().with_max_errors(allowance.parse().unwrap()).mine(sample).unwrap()
}

/// Among much damage, a few traces that are rare in several ways cannot be told from it.
fn assert_finds(aside: &SetAside, damaged: &[usize]) {
    assert!(damaged.iter().all(|trace| aside.traces().contains(trace)), "{:?}", aside.traces());
    assert!(aside.traces().len() <= damaged.len() + damaged.len() / 10, "{:?}", aside.traces());
}

#[test]
fn the_damaged_traces_are_set_aside_and_the_rest_give_the_rules() {
    for period in [5, 100, 1000] {
        let (sample, damaged) = orders(period);
        let findings: Findings = mine("auto", &sample);
        let aside: &SetAside = findings.set_aside().unwrap();
        assert_finds(aside, &damaged);
        assert_eq!(aside.verdicts(), findings.rules().check(&sample.select(aside.traces().iter().copied())));
        assert!(aside.verdicts().iter().all(|verdict| !verdict.breaches().is_empty()));
        let rest: Sample = sample.select((0..400).filter(|index| !aside.traces().contains(index)));
        assert_eq!(findings.rules(), Miner::new().mine(&rest).unwrap().rules());
        assert_eq!(findings.confusion().total(), rest.len());
    }
}

#[test]
fn a_number_or_a_share_is_never_exceeded() {
    let (sample, damaged) = orders(5);
    for (allowance, most) in [("0", 0), ("30", 30), ("10%", 40)] {
        let findings: Findings = mine(allowance, &sample);
        assert!(findings.set_aside().unwrap().traces().len() <= most);
    }
    assert_finds(mine("25%", &sample).set_aside().unwrap(), &damaged);
    assert_eq!(mine("100%", &sample.select([0])).rules().positives(), 1);
}

#[test]
fn the_evidence_counts_every_trace_that_is_not_set_aside() {
    let (sample, _) = orders(5);
    for allowance in ["auto", "30", "100%"] {
        let findings: Findings = mine(allowance, &sample);
        let aside: &[usize] = findings.set_aside().unwrap().traces();
        let rest: Sample = sample.select((0..400).filter(|index| !aside.contains(index)));
        let counts: Vec<_> =
            findings.rules().rules().iter().map(|rule| (rule.kept(), rule.triggered())).collect();
        let expected: Vec<_> =
            findings.rules().triggered(&rest).into_iter().map(|count| (rest.len(), count)).collect();
        assert_eq!((counts, findings.confusion().true_positives()), (expected, rest.len()));
    }
}

#[test]
fn a_shortened_list_still_says_what_each_trace_breaks() {
    let (sample, _) = orders(5);
    let short: Findings =
        Miner::new().with_max_errors(Allowance::Auto).with_max_rules(1).mine(&sample).unwrap();
    assert_eq!((short.rules().rules().len(), short.set_aside()), (1, mine("auto", &sample).set_aside()));
}

#[test]
fn without_an_allowance_a_damaged_log_only_gets_advice() {
    let findings: Findings = Miner::new().mine(&orders(5).0).unwrap();
    assert_eq!((findings.set_aside(), findings.rules().positives()), (None, 400));
    assert!((10.0..=35.0).contains(&findings.seems_damaged().unwrap().percent()));
    assert_eq!(Miner::new().mine(&orders(1000).0).unwrap().seems_damaged(), None);
}

#[test]
fn with_both_classes_auto_changes_nothing_and_a_number_is_refused() {
    let (mut sample, _) = orders(5);
    sample.push_events(Label::Negative, ["close"]).unwrap();
    assert_eq!(mine("auto", &sample), Miner::new().mine(&sample).unwrap());
    let refused = Miner::new().with_max_errors(Allowance::Traces(3)).mine(&sample);
    assert_eq!(refused, Err(Error::AllowanceWithNegatives));
}
