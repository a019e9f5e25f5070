//! `bolt convert`.

use serde_json::json;

use crate::sandbox::{EASY, Sandbox, assert_has};

#[test]
fn a_sample_survives_both_formats() {
    let bolt = Sandbox::new();
    let task = bolt.succeeds("convert easy.trace").json();
    assert_has(&task, json!({"atomic_propositions": ["a", "b"]}));
    assert_has(&task["positive_traces"][1], json!({"a": [0, 0], "b": [1, 0]}));
    bolt.succeeds("convert easy.trace -o easy.json").prints("");
    bolt.succeeds("convert easy.json -o back.trace");
    assert_eq!(bolt.read("back.trace"), EASY);
    bolt.succeeds("convert easy.json --to trace").prints(EASY);
}

#[test]
fn a_refusal_leaves_the_old_file() {
    let bolt = Sandbox::new();
    bolt.refuses("convert noisy.csv --no-label -o easy.trace", "has no label");
    assert_eq!(bolt.read("easy.trace"), EASY);
    bolt.refuses("convert easy.trace -o out.csv", "not .csv");
    bolt.refuses("convert easy.trace -o nowhere/out.json", "cannot write");
}
