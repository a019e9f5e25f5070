//! Tasks of infinite traces.

use std::collections::HashSet;

use ltlf_gen::{Family, GenerateError, Parameter, TaskSpec};

fn spec(formula: &str) -> TaskSpec {
    TaskSpec::from_formula(formula.parse().unwrap()).with_lassos(true)
}

#[test]
fn common_and_rare_classes_give_distinct_words_with_the_formulas_labels() {
    for formula in ["G(a -> F b)", "G a & G F b & G F !b", "!G(a <-> X !a) | F !b & G c"] {
        let task =
            spec(formula).with(Parameter::Length, 24).with(Parameter::Propositions, 4).generate().unwrap();
        let fresh = task.fresh_sample(5, 5, 1).unwrap();
        let mut words = HashSet::new();
        for sample in [task.sample(), &fresh] {
            assert!(sample.is_infinite());
            assert_eq!(task.formula().unwrap().confusion(sample).unwrap().errors(), 0, "{formula}");
            assert!(sample.traces().iter().all(|trace| trace.len() == 24 && words.insert(trace.clone())));
        }
        assert_eq!(words.len(), 50);
    }
}

#[test]
fn impossible_requests_are_refused() {
    for formula in ["G a", "G F a & F G !a"] {
        assert!(matches!(spec(formula).generate(), Err(GenerateError::TracesExhausted { .. })), "{formula}");
    }
    let family = TaskSpec::new(Family::Subword).with_lassos(true).generate();
    assert!(matches!(family, Err(GenerateError::Inapplicable { setting: "lassos", .. })));
}
