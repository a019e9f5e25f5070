//! Each shortcut of exact search against the search without it.

use std::collections::{BTreeSet, HashSet};

use ltlf_core::unstable::{BitIndex, Costs, Examples, Goal, Halt, Layout};
use ltlf_core::{InstructionSet, OperatorSet, Sample};
use ltlf_testkit::{
    boundary_lengths, coin_traces, finite_or_infinite, formula, operator_set, relabel, sample_of, seeded,
    with_loops,
};
use proptest::prelude::*;

use crate::contexts::Space;
use crate::exact::{Decision, Exact};
use crate::vfb::Levels;
use crate::workers::Workers;

fn stored_up_to(size: usize, examples: &Examples, operators: OperatorSet) -> (Levels, Vec<BitIndex>) {
    let mut levels = Levels::of(examples, &Vec::from_iter(0..examples.propositions), operators);
    (1..size).for_each(|_| levels.grow(usize::MAX, &|| false).unwrap());
    let index =
        |size| BitIndex::new(levels.layout(), levels.tables(), levels.level(size), &Halt::default()).unwrap();
    let indices = (1..=size).map(index).collect();
    (levels, indices)
}

/// Checks that goals leave formulas with the same tables as trying all in every context does,
/// however the jobs are cut, and returns how many.
fn checked_tables(sample: &Sample, operators: OperatorSet, stored: usize, size: usize) -> usize {
    // An error costs 2, so an allowance of 1 allows none, and only turns the goals off.
    let (examples, _) = Examples::of(sample, [2, 2], InstructionSet::best());
    let (layout, costs) = (&examples.layout, &examples.costs);
    let (levels, indices) = stored_up_to(stored, &examples, operators);
    let tables = |allowance: i64, work: u64| -> BTreeSet<u64> {
        let space = Space {
            levels: &levels,
            costs,
            root: Goal::of_root(layout, costs),
            indices: &indices,
            allowance,
        };
        let terms =
            space.jobs(size, work).into_iter().flat_map(|job| space.run(&job, usize::MAX, &|_| false).0);
        terms
            .map(|term| {
                let table = examples.table(&term);
                assert!(term.len() == size && layout.cost(&table, costs) == 0);
                Layout::hash(&table)
            })
            .collect()
    };
    let plain = tables(1, 0);
    for work in [0, u64::MAX] {
        assert!(tables(0, work) == plain, "{operators} after {work}");
    }
    plain.len()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn goals_lose_no_formula(
        traces in prop_oneof![finite_or_infinite(2, 4..=9, 2..=12_usize), finite_or_infinite(2, 8..=30, boundary_lengths())],
        planted in formula(2, 5),
        operators in prop_oneof![operator_set(), Just(OperatorSet::ALL)],
        (stored, size) in prop::sample::select(vec![(2, 5), (3, 6), (4, 6)]),
    ) {
        checked_tables(&relabel(&traces, &planted), operators, stored, size);
    }
}

#[test]
fn large_levels_lose_no_formula() {
    let planted = |text: &str, traces, len| relabel(&coin_traces(2, traces, len, 1), &text.parse().unwrap());
    for (sample, stored) in [
        (planted("a U X(b <-> X a)", 40, 40), 4),
        (planted("X(a R X b)", 12, 7), 6),
        (planted("X a R b", 14, 16), 5),
    ] {
        assert!(checked_tables(&sample, OperatorSet::DEFAULT, stored, 9) > 5);
    }
}

#[test]
fn the_nestings_that_are_skipped_lose_no_verdict_vector() {
    let traces = |lengths: std::ops::Range<usize>| {
        let traces = lengths.flat_map(|len| coin_traces(2, 9, len, len as u64).traces().to_vec());
        sample_of(&["a", "b"], traces.map(|trace| (true, trace)))
    };
    let sets = [
        OperatorSet::ALL,
        "! F X <->".parse().unwrap(),
        "! G X X[!] -> U".parse().unwrap(),
        "! & | R X[!]".parse().unwrap(),
    ];
    for sample in [traces(1..6), traces(3..7), with_loops(&traces(2..6))] {
        let (examples, _) = Examples::of(&sample, [1, 1], InstructionSet::best());
        for operators in sets {
            let (layout, mut seen) = (&examples.layout, HashSet::new());
            let ((all, _), (levels, indices)) =
                (stored_up_to(6, &examples, operators), stored_up_to(2, &examples, operators));
            for id in all.ids() {
                let verdicts =
                    Vec::from_iter((0..layout.traces()).map(|trace| layout.get(all.table(id), trace, 0)));
                let costs = &Costs::new(layout, |trace| (verdicts[trace], 1));
                let space = Space {
                    levels: &levels,
                    costs,
                    root: Goal::of_root(layout, costs),
                    indices: &indices,
                    allowance: 0,
                };
                let finds = |job| !space.run(job, 1, &|_| false).0.is_empty();
                if seen.insert(verdicts) {
                    assert!(space.jobs(all.size(id), 0).iter().any(finds), "{operators}: {:?}", all.term(id));
                }
            }
        }
    }
}

fn hard_sample(traces: usize) -> Sample {
    relabel(&coin_traces(3, traces, 12, 1), &"F(a & X[!](b & X[!] c)) <-> (b U X(a R c))".parse().unwrap())
}

/// The work of ruling out every size up to 10, with a pause after each `budget`, and the number of pauses.
fn rule_out(sample: &Sample, budget: u64) -> (u64, usize) {
    let (examples, _) = Examples::of(sample, [1, 1], InstructionSet::best());
    let (mut exact, mut pauses) = (Exact::new(&examples, OperatorSet::DEFAULT, 0, usize::MAX), 0);
    while exact.size() <= 10 {
        match exact.decide(1, budget, &Workers::new(1), &Halt::default()) {
            Decision::Paused => pauses += 1,
            decision => assert_eq!(decision, Decision::Absent),
        }
    }
    (exact.work(), pauses)
}

/// A shortcut that stops pruning changes no answer, so only the work shows it.
#[test]
fn the_shortcuts_keep_the_work_down() {
    for (sample, most) in [
        (hard_sample(200), 17_200),
        (with_loops(&hard_sample(200)), 58_000),
        (ltlf_testkit::hamming(2, 40, 9), 5_250),
    ] {
        let (work, _) = rule_out(&sample, u64::MAX);
        assert!((most / 2..most).contains(&(work / 1000)), "{work}");
    }
}

#[test]
fn a_search_goes_on_after_a_pause_and_decides_nothing_past_its_limit() {
    let sample = hard_sample(200);
    let ((whole, _), (paused, pauses)) = (rule_out(&sample, u64::MAX), rule_out(&sample, 10_000));
    assert!(pauses > 0 && (whole..whole + whole / 50).contains(&paused), "{whole} {paused} {pauses}");

    let (examples, _) = Examples::of(&sample, [1, 1], InstructionSet::best());
    let mut exact = Exact::new(&examples, OperatorSet::DEFAULT, 0, usize::MAX).with_work_limit(whole / 2);
    while exact.decide(1, u64::MAX, &Workers::new(1), &Halt::default()) == Decision::Absent {}
    assert!(exact.size() == 10 && exact.work() < whole * 4 / 5, "{}", exact.work());
    for _ in 0..1000 {
        assert_eq!(exact.decide(1, u64::MAX, &Workers::new(1), &Halt::default()), Decision::Paused);
    }
}

#[test]
fn a_job_that_is_told_to_stop_does_so_soon() {
    let sample = hard_sample(40);
    let (examples, _) = Examples::of(&sample, [1, 1], InstructionSet::best());
    let ((levels, indices), costs) = (stored_up_to(5, &examples, OperatorSet::DEFAULT), &examples.costs);
    let root = Goal::of_root(&examples.layout, costs);
    let space = Space { levels: &levels, costs, root, indices: &indices, allowance: 0 };
    let longest =
        space.jobs(12, 0).iter().map(|job| space.run(job, usize::MAX, &|work| work > 300_000).1).max();
    assert!((300_000..700_000).contains(&longest.unwrap()), "{longest:?}");
}
