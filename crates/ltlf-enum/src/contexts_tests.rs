//! The search by goals, indices and classes against trying every formula in every context.

use std::collections::BTreeSet;

use ltlf_core::unstable::{BitIndex, Examples, Goal, Halt, Layout};
use ltlf_core::{InstructionSet, OperatorSet, Sample};
use ltlf_testkit::{
    boundary_lengths, coin_traces, finite_or_infinite, formula, operator_set, relabel, seeded,
};
use proptest::prelude::*;

use crate::contexts::Space;
use crate::vfb::Levels;

/// Checks that both find formulas with the same tables, however the jobs are cut, and returns how many.
fn checked_tables(sample: &Sample, operators: OperatorSet, stored: usize, size: usize) -> usize {
    // An error costs 2, so an allowance of 1 allows none, and only turns the goals off.
    let (examples, _) = Examples::of(sample, [2, 2], InstructionSet::best());
    let (layout, costs, halt) = (&examples.layout, &examples.costs, Halt::new(None, None));
    let mut levels = Levels::of(&examples, &Vec::from_iter(0..examples.propositions), operators);
    (1..stored).for_each(|_| levels.grow(usize::MAX, &|| false).unwrap());
    let index = |size| BitIndex::new(layout, levels.tables(), levels.level(size), &halt).unwrap();
    let indices: Vec<BitIndex> = (1..=stored).map(index).collect();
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
