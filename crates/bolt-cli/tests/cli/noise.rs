//! `bolt learn` on labels that no small formula fits.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has, rows};

#[test]
fn a_trace_in_both_classes_is_named_with_the_way_out() {
    let bolt = Sandbox::new();
    bolt.run("learn noisy.csv").exits(1).prints("").says("\"t1\"").says("\"t5\"").says("--max-errors auto");
    assert_has(
        &bolt.run("learn noisy.csv --json").exits(1).json(),
        json!({"formula": null, "size": null, "minimal": false, "errors": null, "stop_reason": "no_formula_exists",
               "conflict": {"positive": "t1", "negative": "t5", "unavoidable_errors": 1}}),
    );
}

#[test]
fn an_allowance_is_a_count_or_a_share() {
    let bolt = Sandbox::new();
    for allowance in ["1", "12.5%"] {
        let run = bolt.succeeds(&format!("learn noisy.csv --max-errors {allowance}"));
        run.prints("F b\n").says("1 error on 8 traces (1 false positive, 0 false negatives)");
    }
}

#[test]
fn an_unmet_allowance_prints_the_closest_formula_and_fails() {
    let bolt = Sandbox::new();
    bolt.run("learn noisy.csv --max-errors 0")
        .exits(1)
        .prints("F b\n")
        .says("1 error")
        .says("--max-errors 0");
    let report = bolt.run("learn noisy.csv --max-errors 12% --json").exits(1).json();
    assert_has(&report, json!({"formula": "F b", "errors": 1, "fits": false, "minimal": false}));
}

#[test]
fn balancing_makes_the_rare_class_count() {
    let bolt = Sandbox::new();
    bolt.write("rare.txt", "a b a\n");
    bolt.write("usual.txt", "a a\n".repeat(9));
    let learn = "learn --positive rare.txt --negative usual.txt --max-errors 10% --json";
    assert_has(&bolt.succeeds(learn).json(), json!({"size": 1, "errors": 1}));
    assert_has(&bolt.succeeds(&format!("{learn} --balanced")).json(), json!({"size": 2, "errors": 0}));
}

#[test]
fn a_plot_implies_the_tradeoff() {
    let bolt = Sandbox::new();
    let run = bolt.succeeds("learn noisy.csv --max-errors 1 --plot errors.svg --effort low --json");
    assert_has(&run.json()["tradeoff"][0], json!({"size": 1, "errors": 3, "fits": false}));
    assert_has(&run.json()["tradeoff"][1], json!({"size": 2, "errors": 1, "fits": true}));
    assert!(rows(&run.stderr).contains(&"2 1 87.50% F b".to_owned()), "{}", run.stderr);
    // Two points, and two entries in the legend.
    assert_eq!(bolt.read("errors.svg").matches("<circle").count(), 4);
}

#[test]
fn the_holdout_stands_beside_the_baseline() {
    let bolt = Sandbox::new();
    bolt.write("rare.txt", "a b a\n".repeat(4));
    bolt.write("usual.txt", "a a\n".repeat(12));
    let learn = "learn --positive rare.txt --negative usual.txt --holdout 0.5 --json";
    let good = bolt
        .succeeds(learn)
        .says("held out 8: accuracy 100.00% [67.56%, 100.00%] (majority-class baseline 75.00%)");
    assert_has(
        &good.json()["holdout"],
        json!({"traces": 8, "recall": 1.0, "baseline": 0.75, "beats_baseline": true}),
    );
    good.says("may be chance");
    let useless = bolt.succeeds(&format!("{learn} --max-errors 25% --quiet")).says("does NOT beat");
    assert_has(
        &useless.json()["holdout"],
        json!({"accuracy": 0.75, "precision": null, "beats_baseline": false}),
    );
}

#[test]
fn a_memorised_sample_is_not_passed_off_as_a_rule() {
    let bolt = Sandbox::new();
    bolt.succeeds(
        "generate formula 'F(a & b & c)' --length 6 --positives 100 --negatives 100 --noise 8% -o noisy.json",
    );
    let exact =
        bolt.succeeds("learn noisy.json --effort low --json").says("memorised").says("--max-errors auto");
    assert_has(&exact.json()["likelier"], json!({"size": 6, "errors": 16}));
    let auto = bolt.succeeds("learn noisy.json --effort low --json --max-errors auto").json();
    assert_has(&auto, json!({"size": 6, "errors": 16, "likelier": null}));
}

#[test]
fn labels_without_signal_give_a_constant_and_the_reason() {
    let bolt = Sandbox::new();
    bolt.succeeds(
        "generate formula 'F(a & b & c)' --positives 100 --negatives 100 --noise 50% -o coins.json",
    );
    let run =
        bolt.succeeds("learn coins.json --effort low --json --max-errors auto").says("better than chance");
    assert_has(&run.json(), json!({"size": 1, "stop_reason": "no_signal"}));
}
