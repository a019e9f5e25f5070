//! The kernels that the beam runs on, against plain loops, on every instruction set at hand.

use fearless_simd::Level as InstructionSet;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::level::{Level, Mistakes, Pairing};
use crate::domination::Dominators;
use crate::restriction::Restriction;
use crate::score::Scorer;
use crate::{Connective, Connectives, Instance, bits};

fn instruction_sets() -> Vec<InstructionSet> {
    let best = InstructionSet::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let lesser = [best.as_sse4_2().map(InstructionSet::Sse4_2), best.as_avx2().map(InstructionSet::Avx2)];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let lesser: [Option<InstructionSet>; 0] = [];
    [InstructionSet::baseline(), best].into_iter().chain(lesser.into_iter().flatten()).collect()
}

/// Words that are often empty, full or sparse, so that inclusions occur.
fn word() -> impl Strategy<Value = u64> {
    prop_oneof![Just(0), Just(u64::MAX), 0..16_u64, any::<u64>(), any::<u64>()]
}

fn instances() -> impl Strategy<Value = Instance<()>> {
    (2..=450_usize, prop_oneof![Just(1..=1), Just(0..=1), Just(0..=3), Just(0..=u32::MAX)], any::<bool>())
        .prop_flat_map(|(elements, costs, sorted)| {
            let sets = vec((1..=3_u32, vec(word(), elements.div_ceil(64))), 1..30);
            (vec(any::<bool>(), elements), vec(costs, elements), sets, Just(sorted))
        })
        .prop_map(|(labels, costs, mut sets, sorted)| {
            if sorted {
                sets.sort();
            }
            let mut instance = Instance::new(labels).with_costs(costs).unwrap();
            for (weight, row) in sets {
                instance.push_row((), weight, &row).unwrap();
            }
            instance
        })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn scores_and_restrictions_match_plain_loops(instance in instances(), mask in vec(word(), 8)) {
        let whole = instance.problem();
        let [positives, negatives] = [whole.positives(), whole.negatives()].map(|class| bits::intersection(class, &mask));
        let problem = whole.over(positives, negatives);
        let restriction = Restriction::new(&problem);
        let mut restricted = vec![0; restriction.words()];
        for (_, _, row) in problem.sets() {
            restriction.restrict(row, &mut restricted);
            let elements = problem.elements();
            let members = bits::elements(&elements).enumerate().filter(|(_, e)| row[e / 64] >> (e % 64) & 1 == 1);
            prop_assert!(bits::elements(&restricted).eq(members.map(|(renumbered, _)| renumbered)));
            prop_assert_eq!(restriction.scorer.cost(&restricted), problem.cost(row));
        }
        for simd in instruction_sets() {
            let scorer = Scorer { simd, ..Scorer::new(problem.positives(), &problem.elements(), problem.costs) };
            let mut costs = Vec::new();
            for batch in problem.family.batches_up_to(u64::MAX) {
                let least = scorer.score(problem.family, &batch, &mut costs);
                let expected: Vec<u64> = batch.sets().map(|set| problem.cost(problem.family.row(set))).collect();
                prop_assert_eq!(&costs, &expected);
                prop_assert_eq!(Some(least), expected.into_iter().min());
            }
        }
    }

    #[test]
    fn dominators_match_a_plain_list(rows in (1..=5_usize).prop_flat_map(|words| vec(vec(word(), words), 1..120))) {
        for simd in instruction_sets() {
            let mut dominators = Dominators::new(&Scorer { simd, ..Scorer::new(&rows[0], &rows[0], None) });
            for (index, row) in rows.iter().enumerate() {
                let expected = rows[..index].iter().any(|earlier| bits::is_subset(earlier, row));
                prop_assert_eq!(dominators.dominate(row), expected);
                if !expected {
                    dominators.insert(row);
                }
            }
        }
    }

    /// Whatever is found has the right cost, and whatever is left out is too costly or dominated.
    #[test]
    fn pair_scores_match_plain_combinations(instance in instances(), percent in 0..=100_i64, partners in 0..30_usize) {
        let problem = instance.problem();
        let restriction = Restriction::new(&problem);
        let cost_in = |class: &[u64], row: &[u64]| problem.total_cost(&bits::intersection(&problem.mistakes(row), class)) as i64;
        let rows: Vec<&[u64]> = problem.sets().map(|(_, _, row)| row).collect();
        let mut level = Level::new(1, 0, restriction.words());
        let mut restricted = vec![0; restriction.words()];
        for row in &rows {
            restriction.restrict(row, &mut restricted);
            let (positives, negatives) = (cost_in(problem.positives(), row), cost_in(problem.negatives(), row));
            level.push(&restricted, Mistakes { positives, negatives });
        }
        let threshold = problem.total_cost(&problem.elements()) as i64 * percent / 100;
        let partners = partners.min(rows.len());
        let own = rows.len() - 1;
        for simd in instruction_sets() {
            let pairing = Pairing {
                scorer: &Scorer { simd, ..restriction.scorer.clone() },
                connectives: Connectives::ALL,
                negatives: problem.total_cost(problem.negatives()) as i64,
                row: level.row(own),
                mistakes: level.mistakes(own),
                partners,
                threshold,
            };
            let mut found = Vec::new();
            level.combine(&pairing, &mut found);
            prop_assert!(found.iter().all(|found| found.partner < partners && found.cost < threshold));
            let forms = Connectives::ALL.iter().map(|c| (c, false)).chain([(Connective::Implication, true)]);
            for ((connective, swapped), partner) in forms.flat_map(|form| (0..partners).map(move |p| (form, p))) {
                let (left, right) = if swapped { (rows[partner], rows[own]) } else { (rows[own], rows[partner]) };
                let row = bits::zip(left, right, |l, r| connective.apply_to_words(l, r));
                let cost = problem.cost(&row) as i64;
                let beats = |other: &[u64]| bits::is_subset(&problem.mistakes(other), &problem.mistakes(&row));
                let dominated = beats(left) || beats(right)
                    || connective == Connective::Equivalence && beats(&bits::intersection(left, right));
                match found.iter().find(|f| (f.partner, f.connective, f.swapped) == (partner, connective, swapped)) {
                    Some(found) => prop_assert_eq!(found.cost, cost),
                    None => prop_assert!(cost >= threshold || dominated),
                }
            }
        }
    }
}
