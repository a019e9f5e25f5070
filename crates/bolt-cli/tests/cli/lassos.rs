//! Infinite traces and sketches, through each command.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn generated_lassos_are_learned_checked_converted_and_benchmarked() {
    let bolt = Sandbox::new();
    bolt.write("tasks/.keep", "");
    bolt.succeeds("generate formula 'G(a -> X b)' --lassos --length 70 --positives 30 -o tasks/task.json");
    bolt.succeeds("convert tasks/task.json -o task.trace").says("50 infinite traces");
    for algorithm in ["auto", "paper", "exact"] {
        let answer = bolt.succeeds(&format!("learn task.trace --json --algorithm {algorithm}")).json();
        assert_has(&answer, json!({"formula": "G(a -> X b)", "minimal": true}));
    }
    bolt.succeeds("check task.trace 'G(a -> X[!] b)'");
    bolt.run("check task.trace 'G(a -> X[!] b)' --finite").exits(1);
    assert_eq!(bolt.succeeds("rules task.trace --json").json()["errors"], 0);
    bolt.succeeds("bench tasks --fresh 10");
    assert!(bolt.read("results.jsonl").contains(r#""fresh_accuracy":1.0"#));
    bolt.refuses("generate subword --lassos", "no lassos");
}

#[test]
fn two_spellings_of_one_word_are_a_conflict() {
    let bolt = Sandbox::new();
    bolt.write("both.trace", "1;0::0\n---\n1;0;1::1\n");
    let conflict = json!({"positive": "1", "negative": "2", "unavoidable_errors": 1});
    assert_eq!(bolt.run("learn both.trace --json").exits(1).json()["conflict"], conflict);
    assert_eq!(bolt.succeeds("explain both.trace x0 --index 2 --json").json()["loop_start"], 2);
}

#[test]
fn a_sketch_that_cannot_be_met_says_why() {
    let bolt = Sandbox::new();
    bolt.run("learn easy.trace --sketch 'a & ?'")
        .exits(1)
        .prints("")
        .says("no completion of the sketch exists");
    bolt.refuses("learn easy.trace --sketch 'c U ?'", "no proposition \"c\"");
    bolt.refuses("learn easy.trace --sketch 'F ?' --algorithm paper", "sketch");
}
