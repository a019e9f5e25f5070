//! How far to trust an answer: prefixes, test files, folds and intervals.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn a_label_event_without_a_prefix_draws_a_warning() {
    let bolt = Sandbox::new();
    bolt.write("log.txt", "a b stop\na b c fail\na c d\na c d d\n");
    for command in ["learn --effort low", "rules --no-learned"] {
        let line = format!("{command} log.txt -q --label-event stop --label-event fail");
        bolt.succeeds(&line).says("cuts only the positive traces").says("--prefix 2");
        assert!(!bolt.succeeds(&format!("{line} --prefix 2")).stderr.contains("cuts only"));
    }
    bolt.write("live.csv", "case,activity\n1,a\n");
    bolt.refuses("monitor live.csv 'F a' --prefix 2", "--prefix does not apply to a stream");
    bolt.succeeds("monitor live.csv 'G !a' --ignore-event a").says("0 events");
}

#[test]
fn a_test_file_has_the_thresholds_of_the_training_side() {
    let bolt = Sandbox::new();
    bolt.write("old.csv", "case,activity,n,label\n1,a,1,0\n2,a,9000,1\n");
    bolt.write("new.csv", "case,activity,n,label\n1,a,1,0\n2,a,2,1\n3,a,9001,1\n4,a,5,\n");
    let learn = "learn old.csv --case case --attribute n --json";
    let (alone, tested) =
        (bolt.succeeds(learn).json(), bolt.succeeds(&format!("{learn} --test new.csv")).json());
    assert_eq!(alone["formula"], tested["formula"]);
    assert_has(&tested["holdout"], json!({"traces": 3, "errors": 1, "false_negatives": 1}));
    assert!(
        tested["holdout"]["accuracy_interval"].is_array()
            && tested["confusion"]["accuracy_interval"].is_null()
    );
}

#[test]
fn each_fold_chooses_its_own_thresholds() {
    let bolt = Sandbox::new();
    // A cut between 1 and 9000 misses the 2. One chosen from all traces would not.
    bolt.write("log.csv", "case,activity,n,label\n1,a,1,0\n2,a,1,0\n3,a,2,1\n4,a,9000,1\n");
    let run =
        bolt.succeeds("learn log.csv --case case --attribute n --folds 2 --json").says("2 different answers");
    assert_has(&run.json(), json!({"errors": 0, "holdout": null}));
    assert_has(&run.json()["folds"], json!({"agreement": 0.75, "distinct": 2}));
    assert_has(&run.json()["folds"]["holdout"], json!({"traces": 4, "false_negatives": 1}));
}

#[test]
fn a_lead_of_two_traces_in_thirty_may_be_chance() {
    let bolt = Sandbox::new();
    bolt.write("old.txt", "+ a b\n- a a\n".repeat(30));
    bolt.write("new.txt", "+ a b\n".repeat(2) + &"- a a\n".repeat(28));
    for command in ["learn", "rules --no-learned"] {
        bolt.succeeds(&format!("{command} old.txt --test new.txt"))
            .says("[88.65%, 100.00%]")
            .says("may be chance");
        let sure = bolt.succeeds(&format!("{command} old.txt --folds 3")).says("agree on every trace");
        assert!(!sure.stderr.contains("warning"), "{}", sure.stderr);
    }
}

#[test]
fn rules_of_unlabelled_traces_are_tested_too() {
    let bolt = Sandbox::new();
    bolt.write("old.txt", "a b\n".repeat(6));
    bolt.write("new.txt", "a b\nb a\na b z\n");
    bolt.succeeds("rules old.txt --test new.txt").says("held out: kept by 1 of 3 traces [");
    bolt.succeeds("rules old.txt --folds 2").says("kept by 6 of 6 traces [");
}

#[test]
fn a_test_that_cannot_be_made_is_refused() {
    let bolt = Sandbox::new();
    bolt.write("bare.txt", "a b\nb a\n");
    bolt.write("other.txt", "+ x y\n- y x\n");
    for (flags, cause) in [
        ("--folds 1", "--folds"),
        ("--folds 7", "each of its 7 folds"),
        ("--folds 2 --holdout 50%", "only one of"),
        ("--folds 2 --test easy.trace", "only one of"),
        ("--test bare.txt", "have no labels"),
        ("--test other.txt", "no proposition in common"),
        ("- --test -", "only once"),
    ] {
        bolt.refuses(&format!("learn easy.trace {flags}"), cause);
        bolt.refuses(&format!("rules easy.trace {flags}"), cause);
    }
}

#[test]
fn a_question_tells_the_answer_from_its_rival() {
    let bolt = Sandbox::new();
    let run = bolt.succeeds("learn easy.trace --ask --top 2 --effort low --json");
    let report = run.says("label this trace next").says("same verdicts as").json();
    assert_eq!(report["top"][1]["same_verdicts_as"], 1);
    let question = &report["question"];
    bolt.write("asked.json", json!([question["trace"]]).to_string());
    let holds = |formula: &serde_json::Value| {
        let line = format!("check asked.json '{}' --allow-unknown --json", formula.as_str().unwrap());
        bolt.succeeds(&line).json()["verdicts"][0]["holds"].clone()
    };
    assert_eq!(holds(&report["formula"]), question["answer_holds"]);
    assert_ne!(holds(&question["rival"]["formula"]), question["answer_holds"]);
}

#[test]
fn piped_output_writes_each_next() {
    let bolt = Sandbox::new();
    bolt.write("log.txt", "+ a a a b\n- a a a a\n");
    bolt.succeeds("learn log.txt --operators 'X[!]'").prints("X[!] X[!] X[!] b\n");
}
