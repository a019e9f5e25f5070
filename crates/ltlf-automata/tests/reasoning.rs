//! Automata, comparisons and monitors against brute force with the reference semantics.

use std::collections::HashSet;

use ltlf_automata::{Alphabet, Automaton, Entailment, Formula, Reasoner, State, Verdict};
use ltlf_testkit::{formula, formula_over, seeded};
use proptest::prelude::*;

type Step = Vec<&'static str>;

/// An alphabet, and each of its steps over the names that its formulas use.
#[derive(Clone, Debug)]
struct World {
    alphabet: Alphabet,
    steps: Vec<Step>,
}

const COMPARISONS: [&str; 6] = ["x > 3", "x >= 5", "x < 5", "x = 5", "x = low", "a"];

fn worlds() -> [World; 3] {
    let sets = (0..4).map(|bits| {
        ["a", "b"]
            .into_iter()
            .zip(0..)
            .filter(|(_, bit)| bits >> bit & 1 == 1)
            .map(|(name, _)| name)
            .collect()
    });
    // Missing, `low`, 2, 4, 5 and 6.
    let values: [&[&str]; 6] = [
        &[],
        &["x = low"],
        &["x < 5"],
        &["x < 5", "x > 3"],
        &["x > 3", "x >= 5", "x = 5"],
        &["x > 3", "x >= 5"],
    ];
    [
        World { alphabet: Alphabet::sets(), steps: sets.collect() },
        World { alphabet: Alphabet::events(), steps: vec![vec![], vec!["a"], vec!["b"], vec!["c"]] },
        World {
            alphabet: Alphabet::events(),
            steps: values.iter().flat_map(|value| [value.to_vec(), [value, &["a"][..]].concat()]).collect(),
        },
    ]
}

fn world_and_formulas(count: usize, size: u32) -> impl Strategy<Value = (World, Vec<Formula>)> {
    let [sets, events, values] = worlds();
    let compared = formula_over(prop::sample::select(&COMPARISONS[..]).prop_map(String::from), size);
    prop_oneof![
        (Just(sets), prop::collection::vec(formula(2, size), count)),
        (Just(events), prop::collection::vec(formula(3, size), count)),
        (Just(values), prop::collection::vec(compared, count)),
    ]
}

impl World {
    fn reasoner(&self) -> Reasoner {
        Reasoner::new().with_alphabet(self.alphabet.clone())
    }

    /// Some hundreds of traces: all up to a length, the shortest first.
    fn traces(&self) -> Vec<Vec<Step>> {
        let mut traces: Vec<Vec<Step>> = vec![vec![]];
        let mut extended = 0;
        while traces.len() < 150 || traces[extended].len() < traces[traces.len() - 1].len() {
            let longer: Vec<_> = self
                .steps
                .iter()
                .map(|step| [&traces[extended][..], std::slice::from_ref(step)].concat())
                .collect();
            traces.extend(longer);
            extended += 1;
        }
        traces.split_off(1)
    }

    fn next(&self, automaton: &Automaton, state: State) -> impl Iterator<Item = State> {
        self.steps.iter().map(move |step| automaton.step(state, step).unwrap())
    }
}

fn holds(formula: &Formula, trace: &[Vec<impl AsRef<str>>]) -> bool {
    formula.holds_on_steps(trace).unwrap()
}

fn all(formulas: &[Formula], members: impl IntoIterator<Item = usize>) -> Formula {
    members.into_iter().fold(Formula::constant(true), |all, member| all & formulas[member].clone())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_automaton_accepts_the_traces_of_its_formula((world, formulas) in world_and_formulas(1, 24)) {
        let automaton = world.reasoner().automaton(&formulas[0]).unwrap();
        prop_assert!(!automaton.is_accepting(automaton.initial()));
        for trace in world.traces() {
            let state = trace.iter().fold(automaton.initial(), |state, step| automaton.step(state, step).unwrap());
            prop_assert_eq!(automaton.is_accepting(state), holds(&formulas[0], &trace), "{:?}", trace);
        }
    }

    #[test]
    fn no_two_states_are_alike_and_each_has_its_verdict((world, formulas) in world_and_formulas(1, 24)) {
        let automaton = world.reasoner().automaton(&formulas[0]).unwrap();
        let mut classes: Vec<usize> = automaton.states().map(|state| automaton.is_accepting(state).into()).collect();
        for _ in automaton.states() {
            let signature = |state: State| [state].into_iter().chain(world.next(&automaton, state)).map(|next| classes[next.index()]).collect();
            let signatures: Vec<Vec<usize>> = automaton.states().map(signature).collect();
            classes = signatures.iter().map(|one| signatures.iter().position(|other| one == other).unwrap()).collect();
        }
        prop_assert!(classes.into_iter().eq(0..automaton.states().len()));

        for state in automaton.states() {
            let mut reached = HashSet::from([state]);
            for _ in automaton.states() {
                reached = reached.iter().flat_map(|&state| world.next(&automaton, state).chain([state])).collect();
            }
            let is_certain = reached.iter().all(|&other| automaton.is_accepting(other) == automaton.is_accepting(state));
            let verdict = automaton.verdict(state);
            prop_assert_eq!((verdict.passes(), verdict.is_certain()), (automaton.is_accepting(state), is_certain));
            prop_assert!(state != automaton.initial() || reached.len() == automaton.states().len());
        }
    }

    #[test]
    fn each_step_meets_the_guard_of_its_edge_and_no_other((world, formulas) in world_and_formulas(1, 24)) {
        let automaton = world.reasoner().automaton(&formulas[0]).unwrap();
        for state in automaton.states() {
            let edges = automaton.edges(state).unwrap();
            for step in &world.steps {
                let taken = edges.iter().filter(|edge| holds(edge.guard(), std::slice::from_ref(step)));
                prop_assert!(taken.map(|edge| edge.target()).eq(automaton.step(state, step)));
            }
        }
    }

    #[test]
    fn a_witness_is_real_and_shortest((world, formulas) in world_and_formulas(2, 16)) {
        let comparison = world.reasoner().compare(&formulas[0], &formulas[1]).unwrap();
        let traces = world.traces();
        for (witness, kept, broken) in [(comparison.only_first(), 0, 1), (comparison.only_second(), 1, 0)] {
            let difference = formulas[kept].clone() & !formulas[broken].clone();
            let length = witness.map(|witness| witness.steps().len());
            match traces.iter().find(|trace| holds(&difference, trace)) {
                Some(shortest) => prop_assert_eq!(length, Some(shortest.len())),
                None => prop_assert_eq!(length.is_none(), world.reasoner().automaton(&difference).unwrap().states().len() == 1),
            }
            if let Some(witness) = witness {
                prop_assert!(holds(&difference, witness.steps()));
                let automaton = world.reasoner().automaton(&difference).unwrap();
                prop_assert!(witness.steps().iter().all(|step| automaton.step(automaton.initial(), step).is_ok()));
            }
        }
    }

    #[test]
    fn a_monitor_agrees_with_the_automaton_of_each_member(
        (world, formulas) in world_and_formulas(3, 12),
        picks in prop::collection::vec(any::<prop::sample::Index>(), 1..12),
        is_wide: bool,
    ) {
        // Thirty more levels leave no room for a table of all steps.
        let wide = (0..30).map(|index| format!("\"y{index} > 0\"")).collect::<Vec<_>>().join(" | ").parse().unwrap();
        let members: Vec<Formula> = formulas.into_iter().chain(is_wide.then_some(wide)).collect();
        let monitor = world.reasoner().monitor(&members).unwrap();
        let automata: Vec<Automaton> = members.iter().map(|member| world.reasoner().automaton(member).unwrap()).collect();
        let (mut run, mut states) = (monitor.start(), vec![automata[0].initial(); members.len()]);
        let mut reported = vec![None; members.len()];
        for step in picks.iter().map(|pick| pick.get(&world.steps)) {
            monitor.step_with(&mut run, step, |member, verdict| assert!(reported[member].replace(verdict).is_none())).unwrap();
            states = automata.iter().zip(states).map(|(automaton, state)| automaton.step(state, step).unwrap()).collect();
            let verdicts: Vec<Verdict> = automata.iter().zip(&states).map(|(automaton, &state)| automaton.verdict(state)).collect();
            prop_assert!(run.verdicts().eq(verdicts.iter().copied()));
            prop_assert_eq!(Some(&run.verdict()), verdicts.iter().min());
            prop_assert!(verdicts.iter().map(|&verdict| verdict.is_certain().then_some(verdict)).eq(reported.iter().copied()));
        }
    }

    #[test]
    fn each_goal_of_a_list_has_a_reason_or_a_witness((world, formulas) in world_and_formulas(7, 8)) {
        let (premises, goals) = formulas.split_at(4);
        for (goal, answer) in goals.iter().zip(world.reasoner().entail(premises, goals)) {
            match answer {
                Entailment::Implied(reason) => {
                    let difference = all(premises, reason) & !goal.clone();
                    prop_assert_eq!(world.reasoner().automaton(&difference).unwrap().states().len(), 1);
                }
                Entailment::Refuted(witness) => prop_assert!(holds(&(all(premises, 0..4) & !goal.clone()), witness.steps())),
                Entailment::Undecided(limit) => prop_assert!(false, "{}", limit),
            }
        }
    }

    #[test]
    fn an_audit_leaves_a_consistent_list_with_nothing_to_spare((world, members) in world_and_formulas(5, 8)) {
        let reasoner = world.reasoner();
        let audit = reasoner.audit(&members);
        let mut kept: Vec<usize> = (0..5).collect();
        for group in audit.contradictions() {
            prop_assert_eq!(reasoner.satisfy(&all(&members, group.clone())), Ok(None));
            kept.retain(|member| Some(member) != group.last());
        }
        let consistent = all(&members, kept.clone());
        prop_assert!(holds(&consistent, audit.example().unwrap().steps()));
        for (member, reason) in audit.redundant() {
            prop_assert_eq!(reasoner.counterexample(&all(&members, reason.clone()), &members[*member]), Ok(None));
            kept.retain(|other| other != member);
        }
        prop_assert_eq!(reasoner.counterexample(&all(&members, kept.clone()), &consistent), Ok(None));
        for &member in &kept {
            let others = all(&members, kept.iter().copied().filter(|&other| other != member));
            prop_assert!(reasoner.counterexample(&others, &members[member]).unwrap().is_some());
        }
    }
}
