//! `bolt learn` on clean samples.

use std::collections::HashSet;
use std::fs::File;

use serde_json::json;

use crate::sandbox::{EASY, MAKE_HARD, Run, Sandbox, assert_has};

#[test]
fn the_formula_alone_goes_to_standard_output() {
    let bolt = Sandbox::new();
    bolt.succeeds("learn easy.trace")
        .prints("F b\n")
        .says("3 positive, 3 negative")
        .says("size 2; proved minimal");
    assert_eq!(bolt.succeeds("learn easy.trace --quiet").prints("F b\n").stderr, "");
    let piped = bolt.command("learn -").stdin(File::open(bolt.path("easy.trace")).unwrap()).output().unwrap();
    Run::from(piped).exits(0).prints("F b\n").says("standard input");
}

#[test]
fn every_algorithm_reports_the_same_json() {
    let bolt = Sandbox::new();
    for flags in
        ["", "--algorithm exact", "--algorithm paper", "--instruction-set portable --threads 1 --memory 64M"]
    {
        let report = bolt.succeeds(&format!("learn easy.trace --json {flags}")).json();
        assert_has(
            &report,
            json!({"formula": "F b", "size": 2, "lower_bound": 2, "minimal": true, "errors": 0,
                   "stop_reason": "minimal", "fits": true, "holdout": null, "conflict": null}),
        );
        assert_has(&report["confusion"], json!({"true_positives": 3, "true_negatives": 3}));
        assert!(report["seconds"].is_f64());
    }
}

#[test]
fn the_flag_overrides_the_files_operators() {
    let bolt = Sandbox::new();
    bolt.write("always.trace", EASY.replace("All Operators", "G,!"));
    bolt.succeeds("learn always.trace").prints("!G !b\n");
    bolt.succeeds("learn always.trace --operators simple").prints("F b\n");
}

#[test]
fn none_exists_is_told_from_none_found_yet() {
    let bolt = Sandbox::new();
    bolt.run("learn easy.trace --operators &,|").exits(1).prints("").says("no formula exists");
    let report = bolt.run("learn easy.trace --operators &,| --json").exits(1).json();
    assert_has(
        &report,
        json!({"formula": null, "size": null, "errors": null, "stop_reason": "no_formula_exists"}),
    );
    bolt.succeeds(MAKE_HARD);
    bolt.run("learn hard.json --algorithm exact --timeout 0.05")
        .exits(1)
        .prints("")
        .says("no formula found yet");
    let report =
        bolt.run("learn hard.json --algorithm exact --memory 64K --json").exits(1).says("--memory").json();
    assert_has(&report, json!({"formula": null, "minimal": false, "stop_reason": "memory_limit"}));
}

#[test]
fn limits_give_the_best_answer_so_far() {
    let bolt = Sandbox::new();
    bolt.succeeds(MAKE_HARD);
    for (flags, reason) in [("--timeout 0.1", "timeout"), ("--stop-at-size 5000", "size_reached")] {
        let report =
            bolt.succeeds(&format!("learn hard.json --effort max --json {flags}")).says("none below").json();
        assert_has(&report, json!({"minimal": false, "stop_reason": reason}));
        bolt.write("answer", report["formula"].as_str().unwrap());
        bolt.succeeds("check hard.json @answer");
    }
}

#[test]
fn a_search_goes_on_from_an_earlier_answer() {
    let bolt = Sandbox::new();
    let report = bolt.succeeds("learn easy.trace --start-from 'F F F b' --stop-at-size 4 --json").json();
    assert_has(&report["stages"][0], json!({"stage": "start", "improvements": 1}));
    bolt.succeeds("learn easy.trace --start-from 'G a'").prints("F b\n");
    bolt.refuses("learn easy.trace --start-from 'F z'", "at character 3: the input has no proposition \"z\"");
    bolt.refuses("learn easy.trace --start-from 'a W b'", "--operators");
    bolt.refuses("learn easy.trace --start-from a --algorithm exact", "--algorithm auto");
}

#[test]
fn top_prints_different_formulas_that_fit() {
    let bolt = Sandbox::new();
    let printed = bolt.succeeds("learn easy.trace --top 3 --effort low").stdout;
    assert!(printed.starts_with("F b\n"));
    assert_eq!(printed.lines().collect::<HashSet<_>>().len(), 3);
    for formula in printed.lines() {
        bolt.succeeds(&format!("check easy.trace '{formula}'"));
    }
}

#[test]
fn other_syntaxes_say_what_they_renamed() {
    let bolt = Sandbox::new();
    bolt.write("named.trace", EASY.replace("a,b", "a,ER Triage"));
    bolt.succeeds("learn named.trace").prints("F \"ER Triage\"\n");
    bolt.succeeds("learn easy.trace --syntax english").prints("b occurs\n");
    bolt.succeeds("learn easy.trace --syntax unicode").prints("◇ b\n");
    bolt.succeeds("learn easy.trace --syntax latex").prints("\\mathop{\\mathbf{F}} \\mbox{\\ttfamily b}\n");
    let run = bolt
        .succeeds("learn named.trace --syntax ltlf2dfa -q --json")
        .says("er_triage stands for \"ER Triage\"");
    assert_has(&run.json(), json!({"formula": "F(er_triage)", "renamed": {"ER Triage": "er_triage"}}));
}

#[test]
fn a_stage_that_is_left_out_does_not_run() {
    let bolt = Sandbox::new();
    bolt.succeeds("learn easy.trace --stats").says("\nexact ");
    let run = bolt.succeeds("learn easy.trace --stats --without exact --without cover --stop-at-size 2");
    assert!(!run.says("improvements").stderr.contains("\nexact "));
}

#[test]
fn the_original_tools_calls_reach_the_cover() {
    let bolt = Sandbox::new();
    bolt.succeeds("easy.trace 8 10 beam-search 100 70").prints("F b\n");
    bolt.succeeds("generate subset --size 3 -o subset.trace");
    for method in ["beam-search 100 70", "enum 10 10", "set-cover 5 0"] {
        bolt.write(
            "answer",
            bolt.succeeds(&format!("subset.trace 2 10 {method}")).says("none below 3").stdout,
        );
        bolt.succeeds("check subset.trace @answer");
    }
    bolt.refuses("easy.trace 8 10 beam 100 70", "beam-search");
    bolt.refuses("easy.trace 8", "SWITCH_SIZE");
}

#[test]
fn bad_flags_are_refused_with_the_cause() {
    let bolt = Sandbox::new();
    for (flags, cause) in [
        ("--operators F,Q", "unknown operator \"Q\""),
        ("--operators ''", "no operator is listed"),
        ("--timeout -1", "expected seconds"),
        ("--timeout nan", "expected seconds"),
        ("--memory 512", "add a unit"),
        ("--top 0", "--top"),
        ("--holdout 30", "such as 30%"),
        ("--holdout 100%", "the holdout must"),
        ("--max-errors 0.5", "a number of traces"),
        ("--beam-width 5", "--beam-width needs --algorithm paper"),
        ("--algorithm paper --without cover", "--without needs"),
        ("--instruction-set mmx", "portable"),
        ("--plot easy.trace", "must end in .svg"),
        ("--plot nowhere/plot.svg", "folder does not exist"),
    ] {
        bolt.refuses(&format!("learn easy.trace {flags}"), cause);
    }
}
