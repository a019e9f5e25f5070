//! Every kernel, on every instruction set of this machine, against the reference semantics.

use ltlf_core::unstable::{
    BitIndex, Block, Candidate, Examples, Goal, Halt, Sieve, Step, TableId, Tables, Visit, term,
};
use ltlf_core::{Formula, InstructionSet, Operator, OperatorSet, PackedSample, Sample};
use ltlf_testkit::{all_formulas, boundary_lengths, finite_or_infinite, formula, relabel, seeded};
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// Small formulas, and their tables one after another.
fn bank(sample: &Sample, examples: &Examples, largest: usize) -> (Vec<Formula>, Vec<Block>) {
    let formulas = all_formulas(sample.propositions(), OperatorSet::DEFAULT, largest).concat();
    let tables =
        formulas.iter().flat_map(|formula| examples.table(&term::bind(formula, sample).unwrap())).collect();
    (formulas, tables)
}

fn table_id() -> impl Strategy<Value = TableId> {
    (0..60_usize).prop_map(TableId::at)
}

fn context() -> impl Strategy<Value = Vec<Step>> {
    let operators: Vec<Operator> = OperatorSet::ALL.iter().filter(|operator| operator.arity() > 0).collect();
    let step = (select(operators), any::<bool>(), table_id()).prop_map(|(operator, left, sibling)| Step {
        operator,
        hole_is_left: left || operator.arity() == 1,
        sibling,
    });
    prop::collection::vec(step, 0..6)
}

fn apply(operator: Operator, a: &Formula, b: &Formula) -> Formula {
    Formula::apply(operator, [a, b].into_iter().take(operator.arity()).cloned()).unwrap()
}

fn fill(context: &[Step], formulas: &[Formula], hole: &Formula) -> Formula {
    context.iter().rev().fold(hole.clone(), |inner, step| {
        let sibling = &formulas[step.sibling.index()];
        if step.hole_is_left {
            apply(step.operator, &inner, sibling)
        } else {
            apply(step.operator, sibling, &inner)
        }
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn tables_match_the_reference(sample in finite_or_infinite(3, 1..=40, boundary_lengths()), a in formula(3, 8), b in formula(3, 4)) {
        for operator in OperatorSet::ALL.iter() {
            let formula = apply(operator, &a, &b);
            let sequences: Vec<_> = (0..sample.len()).map(|index| formula.sequence(&sample, index).unwrap()).collect();
            for set in InstructionSet::available() {
                let table = PackedSample::with_instruction_set(&sample, set).table(&formula).unwrap();
                for (index, sequence) in sequences.iter().enumerate() {
                    prop_assert_eq!(&table.sequence(index), sequence, "{} on {}", formula, set);
                }
                prop_assert_eq!(table.verdicts(), formula.verdicts(&sample).unwrap());
                let words = table.packed_verdicts();
                prop_assert!((0..64 * words.len()).all(|bit| (words[bit / 64] >> (bit % 64) & 1 == 1) == sequences.get(bit).is_some_and(|values| values[0])));
                let packed = PackedSample::with_instruction_set(&sample, set);
                let operands = [&a, &b].map(|operand| packed.table(operand).unwrap());
                prop_assert_eq!(packed.apply(operator, &operands.each_ref()[..operator.arity()]).unwrap(), table);
            }
        }
    }

    #[test]
    fn the_mistakes_of_a_large_tree_match_the_reference(sample in finite_or_infinite(2, 1..=30, 1..=9_usize), leaf in formula(2, 4), depth in 0..150_usize) {
        let tree: Formula = format!("({leaf}) <-> {}b", "a <-> ".repeat(depth)).parse().unwrap();
        let (examples, unavoidable) = Examples::of(&sample, [1, 1], InstructionSet::best());
        let cost = examples.cost_of(&examples.mistakes(&term::bind(&tree, &sample).unwrap()));
        prop_assert_eq!(cost + unavoidable, tree.confusion(&sample).unwrap().errors() as i64);
    }

    #[test]
    fn equal_meanings_have_equal_tables(sample in finite_or_infinite(2, 1..=20, boundary_lengths())) {
        let packed = PackedSample::new(&sample);
        let table = |text: &str| packed.table(&text.parse().unwrap()).unwrap();
        for (one, other) in [("a R b", "!(!a U !b)"), ("X a", "!X[!] !a"), ("a W b", "(a U b) | G a"), ("a -> b", "!a | b")] {
            prop_assert_eq!(table(one), table(other));
        }
        prop_assert_ne!(table("a"), table("!a"));
    }

    #[test]
    fn verdict_vectors_match_the_reference(
        sample in prop_oneof![finite_or_infinite(2, 1..=150, 1..=64_usize), finite_or_infinite(2, 1..=70, boundary_lengths())],
        a in formula(2, 4),
        b in formula(2, 4),
    ) {
        for set in InstructionSet::available() {
            let (examples, _) = Examples::of(&sample, [1, 1], set);
            let [left, right] = [&a, &b].map(|formula| examples.table(&term::bind(formula, &sample).unwrap()));
            for operator in OperatorSet::ALL.iter() {
                let verdicts = apply(operator, &a, &b).verdicts(&sample).unwrap();
                let mut expected = vec![0; examples.layout.verdict_words()];
                for (bit, &index) in examples.layout.order().iter().enumerate() {
                    expected[bit / 64] |= u64::from(verdicts[examples.items[index].origin]) << (bit % 64);
                }
                let (mut words, mut tables) = (Vec::new(), left.repeat(4));
                let [lefts, rights] = [[&right[..], &left].concat(), [&right[..], &right].concat()];
                examples.layout.apply_to_pairs(operator, &lefts, &rights, &mut tables);
                examples.layout.push_verdicts(&tables[2 * left.len()..], &mut words);
                prop_assert_eq!(words, expected.repeat(2));
            }
        }
    }

    #[test]
    fn the_sieve_counts_errors_as_the_reference_does(
        sample in prop_oneof![finite_or_infinite(2, 1..=60, boundary_lengths()), finite_or_infinite(2, 1..=60, 1..=3_usize)],
        context in context(),
        picks in prop::collection::vec((any::<Index>(), table_id(), table_id(), 0..150_i64), 1..20),
    ) {
        let operators: Vec<Operator> = OperatorSet::ALL.iter().collect();
        for set in InstructionSet::available() {
            let (examples, unavoidable) = Examples::of(&sample, [2, 3], set);
            let (formulas, tables) = bank(&sample, &examples, 3);
            let candidate = |&(operator, left, right, budget): &(Index, _, _, _)| {
                Candidate { operator: *operator.get(&operators), left, right, budget }
            };
            let mut candidates: Vec<Candidate> = picks.iter().map(candidate).collect();
            let charged = |candidate: &Candidate| {
                let hole = apply(candidate.operator, &formulas[candidate.left.index()], &formulas[candidate.right.index()]);
                let counts = fill(&context, &formulas, &hole).confusion(&sample).unwrap();
                let cost = (2 * counts.false_positives() + 3 * counts.false_negatives()) as i64 - unavoidable;
                Candidate { budget: candidate.budget - cost, ..*candidate }
            };
            let expected: Vec<Candidate> = candidates.iter().map(charged).filter(|candidate| candidate.budget >= 0).collect();
            let visits: Vec<Visit> = (0..examples.layout.groups()).map(|group| Visit { group, reserve: 0 }).collect();
            Sieve::default().run((&examples.layout, &examples.costs), Tables(&tables, &[]), &context, &visits, &mut candidates);
            prop_assert_eq!(candidates, expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn goals_never_rule_out_a_formula_that_fits(
        traces in prop_oneof![finite_or_infinite(2, 1..=40, boundary_lengths()), finite_or_infinite(2, 20..=60, 1..=7_usize)],
        context in context(),
        hole in any::<Index>(),
        unknown in prop_oneof![Just(0), 0..32],
    ) {
        let formulas = all_formulas(traces.propositions(), OperatorSet::DEFAULT, 3).concat();
        let hole = hole.index(formulas.len());
        let sample = relabel(&traces, &fill(&context, &formulas, &formulas[hole]));
        for set in InstructionSet::available() {
            let (examples, _) = Examples::of(&sample, [1, 1], set);
            let (layout, (_, tables)) = (&examples.layout, bank(&sample, &examples, 3));
            let mut goal = Goal::of_root(layout, &examples.costs);
            for (depth, &step) in context.iter().enumerate() {
                let is_open = if unknown >> depth & 1 == 1 && step.operator.arity() == 2 {
                    goal.clone().narrow_alone(layout, step.operator, step.hole_is_left, &mut goal)
                } else {
                    goal.clone().narrow(layout, Tables(&tables, &[]), step, &mut goal)
                };
                prop_assert!(is_open);
            }
            let (ids, mut found) = (TableId::FIRST.up_to(TableId::at(formulas.len())), Vec::new());
            BitIndex::new(layout, &tables, ids.clone(), &Halt::default()).unwrap().find(layout, &goal, (ids, usize::MAX), &mut found);
            goal.retain(layout, &tables, &mut found);
            prop_assert!(found.contains(&TableId::at(hole)));
        }
    }
}

#[test]
fn a_goal_admits_just_what_fits_in_simple_contexts() {
    // Few and short traces, so that all lie in the groups that a goal covers.
    let traces = ltlf_testkit::coin_traces(2, 30, 6, 1);
    let step = |operator, hole_is_left| Step { operator, hole_is_left, sibling: TableId::FIRST };
    let [and, until, before] = [(Operator::And, false), (Operator::Until, false), (Operator::Until, true)]
        .map(|(operator, left)| step(operator, left));
    let [eventually, always] = [Operator::Eventually, Operator::Always].map(Step::unary);
    for context in [
        &[][..],
        &[until],
        &[before],
        &[eventually, and],
        &[always, Step::unary(Operator::WeakNext)],
        &[eventually, and, always],
    ] {
        let formulas = all_formulas(traces.propositions(), OperatorSet::DEFAULT, 5).concat();
        let sample = relabel(&traces, &fill(context, &formulas, &"X (a | b)".parse().unwrap()));
        let fits = |id: &TableId| {
            fill(context, &formulas, &formulas[id.index()]).confusion(&sample).unwrap().errors() == 0
        };
        // The range starts and ends inside a block of the index, and spans more blocks than are read together.
        let (indexed, ids) = (
            TableId::at(3).up_to(TableId::at(formulas.len())),
            TableId::at(70).up_to(TableId::at(formulas.len() - 9)),
        );
        let expected: Vec<TableId> = ids.clone().filter(fits).collect();
        assert!(
            ids.len() > 2560 && (1..ids.len() / 2).contains(&expected.len()),
            "{context:?}: {}",
            expected.len()
        );
        for set in InstructionSet::available() {
            let (examples, _) = Examples::of(&sample, [1, 1], set);
            let (layout, (_, tables)) = (&examples.layout, bank(&sample, &examples, 5));
            let (mut goal, mut found) = (Goal::of_root(layout, &examples.costs), Vec::new());
            context.iter().for_each(|&step| {
                assert!(goal.clone().narrow(layout, Tables(&tables, &[]), step, &mut goal))
            });
            let index = BitIndex::new(layout, &tables, indexed.clone(), &Halt::default()).unwrap();
            index.find(layout, &goal, (ids.clone(), usize::MAX), &mut found);
            assert!(found.len() < ids.len() / 2, "{context:?}");
            goal.retain(layout, &tables, &mut found);
            assert_eq!(found, expected, "{context:?}");
        }
    }
}

#[test]
fn the_index_finds_equal_tables_in_every_block() {
    let sample = relabel(&ltlf_testkit::coin_traces(2, 30, 6, 1), &"a".parse().unwrap());
    let (examples, _) = Examples::of(&sample, [1, 1], InstructionSet::best());
    let (layout, ids) = (&examples.layout, TableId::FIRST.up_to(TableId::at(4096)));
    let tables = examples.table(&term::bind(&"a".parse().unwrap(), &sample).unwrap()).repeat(ids.len());
    let (index, mut found) =
        (BitIndex::new(layout, &tables, ids.clone(), &Halt::default()).unwrap(), Vec::new());
    index.find(layout, &Goal::of_root(layout, &examples.costs), (ids.clone(), usize::MAX), &mut found);
    assert_eq!(found, Vec::from_iter(ids));
}
