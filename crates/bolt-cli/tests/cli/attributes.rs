//! Formulas over attributes: learning them, and using them on another log.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

/// Forty cases, which are positive if a test gives more than 120.
fn log(value: impl Fn(usize) -> usize) -> String {
    let rows = (0..40).map(|case| {
        let (value, label) = (value(case), case % 2);
        format!("c{case},admit,desk,,{label}\nc{case},test,lab,{value},\n")
    });
    format!("case,activity,resource,CRP,label\n{}", rows.collect::<String>())
}

fn usual(case: usize) -> usize {
    if case % 2 == 1 { 122 + case } else { 119 - case }
}

#[test]
fn a_learned_formula_is_evaluated_on_a_new_log() {
    let bolt = Sandbox::new();
    bolt.write("log.csv", log(usual));
    let learned = bolt
        .succeeds("learn log.csv --attribute CRP --attribute resource --operators F")
        .prints("F \"CRP > 120\"\n");
    bolt.write("rule.ltl", learned.stdout);
    bolt.write(
        "new.csv",
        "case,activity,resource,CRP\nx,test,lab,120.5\ny,test,desk,120\nz,admit,desk,\nz,test,lab,\n",
    );
    bolt.succeeds("check new.csv @rule.ltl").prints("x\tholds\ny\tfails\nz\tfails\n");
    let report = bolt.succeeds("explain new.csv '\"resource = desk\"' --trace y --json").json();
    assert_has(&report, json!({"holds": true}));
    bolt.succeeds("check new.csv '\"resource = dsk\"'").says("true at no step: \"resource = dsk\"");
    bolt.refuses("check new.csv '\"CPR > 120\"'", "no proposition \"CPR > 120\"");
    bolt.succeeds("learn log.csv --start-from 'F \"CRP >= 121\"' --operators F").prints("F \"CRP >= 121\"\n");
}

#[test]
fn the_holdout_has_no_say_in_the_thresholds() {
    let bolt = Sandbox::new();
    let learn = |log: String| {
        bolt.write("log.csv", log);
        let run = bolt.succeeds("learn log.csv --attribute CRP --holdout 50% --max-errors 100%");
        run.stderr.lines().find(|line| line.starts_with("40 traces")).unwrap().to_owned()
    };
    // With five values, a sixth is a threshold more exactly when its case is learned from.
    let few = |case: usize| 10 * (1 + case % 5);
    let before = learn(log(few));
    let heard = (0..40).filter(|&odd| learn(log(|case| if case == odd { 99 } else { few(case) })) != before);
    assert_eq!(heard.count(), 20);
}
