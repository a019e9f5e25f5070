//! The rule-based families.

use std::collections::HashSet;

use ltlf_core::{Formula, Label, Node, Operator, Sample};
use ltlf_gen::Parameter::{Distance, Length, Negatives, Positives, Propositions, Size};
use ltlf_gen::{Family, GenerateError, Parameter, TaskSpec};

fn small(family: Family) -> TaskSpec {
    TaskSpec::new(family).with(Positives, 30).with(Negatives, 50)
}

/// The operands of the outermost run of `operator`.
fn rules(formula: &Formula, operator: Operator) -> Vec<Formula> {
    let mut subformulas = formula.subformulas();
    formula.fold(|node: Node<'_, Vec<Formula>>| {
        let own = subformulas.next().unwrap();
        match node {
            Node::Binary(found, left, right) if found == operator => [left, right].concat(),
            _ => vec![own],
        }
    })
}

fn assert_sound(spec: &TaskSpec, formula: &Formula, sample: &Sample) {
    assert_eq!(formula.confusion(sample).unwrap().errors(), 0, "{spec:?}");
    assert_eq!(Some(sample.propositions().len()), spec.get(Propositions));
    for trace in sample.traces() {
        assert!(Some(trace.len()) <= spec.get(Length), "{spec:?}");
        let has_events = (0..trace.len()).all(|step| trace.step(step).count() == 1);
        assert!(has_events || !spec.family().unwrap().has_events(), "{spec:?}");
    }
}

#[test]
fn tasks_and_their_fresh_samples_are_distinct_traces_labelled_by_the_formula() {
    for (&family, seed) in Family::RULE_BASED.iter().cycle().zip(0..21) {
        assert_eq!(family.name().parse(), Ok(family));
        let spec = small(family).with_seed(seed);
        let task = spec.generate().unwrap();
        let fresh = task.fresh_sample(20, 20, 0).unwrap();
        for sample in [task.sample(), &fresh] {
            assert_sound(&spec, task.formula().unwrap(), sample);
        }
        assert_eq!((task.sample().count(Label::Positive), fresh.count(Label::Positive)), (30, 20));
        assert_eq!(task.sample().traces().iter().chain(fresh.traces()).collect::<HashSet<_>>().len(), 120);
    }
}

/// A changed digest means that published tasks can no longer be made again from their seeds. The
/// catalogue may grow, and must not change them.
#[test]
fn a_seed_gives_the_same_task_everywhere() {
    let digest = |&family: &Family| {
        let sample = small(family).with_seed(7).generate().unwrap().into_sample();
        let cells =
            sample.traces().iter().flat_map(|trace| (0..trace.len()).flat_map(|step| trace.step(step)));
        cells.fold(1_u32, |hash, proposition| hash.wrapping_mul(31).wrapping_add(proposition as u32))
    };
    assert_eq!(
        Vec::from_iter(Family::RULE_BASED.iter().map(digest)),
        [1480797567, 1463573330, 3455321717, 698257491, 342282053, 2804904071, 3760430684]
    );
}

#[test]
fn every_rule_alone_settles_some_trace() {
    for (family, size, propositions, operator) in [
        (Family::Process, 8, 16, Operator::And),
        (Family::RandomSpecification, 3, 6, Operator::And),
        (Family::Wide, 3, 5000, Operator::And),
        (Family::Episodes, 4, 12, Operator::Or),
    ] {
        let spec = TaskSpec::new(family).with(Size, size).with(Propositions, propositions);
        let task = spec.with(Negatives, 2000).generate().unwrap();
        let rules = rules(task.formula().unwrap(), operator);
        let verdicts = Vec::from_iter(rules.iter().map(|rule| rule.verdicts(task.sample()).unwrap()));
        let alone = (0..task.sample().len()).filter_map(|trace| {
            let mut decisive =
                (0..rules.len()).filter(|&rule| verdicts[rule][trace] == (operator == Operator::Or));
            decisive.next().filter(|_| decisive.next().is_none())
        });
        assert_eq!((rules.len(), alone.collect::<HashSet<_>>().len()), (size, size), "{family}");
    }
}

#[test]
fn a_negative_is_one_edit_from_a_positive() {
    // The traces of an anchored task have one length, so an edit changes a step or swaps two.
    let task = small(Family::Anchored).with(Length, 12).with(Size, 4).with(Distance, 1).generate().unwrap();
    let names = task.sample().propositions();
    for trace in &task.sample().traces()[30..] {
        let events = Vec::from_iter((0..12).flat_map(|step| trace.step(step)).map(|event| &names[event]));
        let neighbours =
            (0..12).flat_map(|step| names.iter().map(move |name| (step, name))).flat_map(|(step, name)| {
                let [mut changed, mut swapped] = [events.clone(), events.clone()];
                changed[step] = name;
                swapped.swap(step.saturating_sub(1), step);
                [changed, swapped]
            });
        assert!(
            neighbours
                .into_iter()
                .any(|events| task.formula().unwrap().holds_on_events(events) == Some(true))
        );
    }
}

#[test]
fn extreme_parameters_give_a_sound_task_or_an_error() {
    for &family in Family::RULE_BASED {
        for &parameter in Parameter::ALL {
            for value in [0, 1, 4, 128, usize::MAX] {
                let spec = small(family).with(Size, 1).with(parameter, value);
                match spec.generate() {
                    Ok(task) => assert_sound(&spec, task.formula().unwrap(), task.sample()),
                    Err(error) => assert!(parameter != Length || value != 128, "{family}: {error}"),
                }
            }
        }
    }
    let tiny = small(Family::Process).with(Length, 4).with(Propositions, 4);
    assert!(matches!(tiny.clone().with(Size, 64).generate(), Err(GenerateError::TooManyRules { .. })));
    let crowded = tiny.with(Size, 1).with(Positives, 400).generate();
    assert!(matches!(crowded, Err(GenerateError::TracesExhausted { label: Label::Positive, .. })));
}
