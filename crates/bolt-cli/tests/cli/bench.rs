//! `bolt bench`.

use std::fs::File;

use serde_json::{Value, json};

use crate::sandbox::{EASY, MAKE_HARD, Sandbox, assert_has, rows};

/// Made-up results in format version 1. Never edit the file: users' stored results look like it.
const VERSION_1: &str = include_str!("../data/results-v1.jsonl");

fn with_suite() -> Sandbox {
    let bolt = Sandbox::new();
    bolt.write("tasks/plain/easy.trace", EASY);
    bolt.write("tasks/notes.md", "not a task");
    bolt.succeeds("generate fixed --pattern existence1 -o tasks/exists.json");
    bolt.succeeds("generate formula 'a U b' -o tasks/until.json");
    bolt
}

fn records(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_run_records_each_task_and_prints_the_table() {
    let bolt = with_suite();
    let table = rows(&bolt.succeeds("bench tasks --fresh 50 --algorithm exact --plot solved.svg").stdout);
    assert!(table[5].starts_with("all 3 3 3 ") && table[5].ends_with(" 2.3 1.00 100.00%"), "{table:?}");
    let records = records(&bolt.read("results.jsonl"));
    assert_has(
        &records[0],
        json!({"version": 1, "task": "exists.json", "family": "fixed", "formula": "F var0", "reference_size": 2,
               "fresh_accuracy": 1.0}),
    );
    assert_has(&records[1], json!({"task": "plain/easy.trace", "family": "plain", "fresh_accuracy": null}));
    assert_has(&records[1]["settings"], json!({"timeout_ms": 60_000, "flags": ["--algorithm=exact"]}));
    assert!(bolt.read("solved.svg").contains("3 solved: results.jsonl"));
}

#[test]
fn fresh_traces_expose_a_formula_that_only_fits_its_sample() {
    let bolt = Sandbox::new();
    let task = json!({"positive_traces": [{"a": [1], "b": [1]}], "negative_traces": [{"a": [0], "b": [1]}],
                      "atomic_propositions": ["a", "b"], "generating_formula": "(a <-> b))"});
    bolt.write("tasks/foreign.json", task.to_string());
    bolt.succeeds("bench tasks --fresh 2");
    assert_has(
        &records(&bolt.read("results.jsonl"))[0],
        json!({"formula": "a", "fresh_accuracy": 0.5, "reference_size": 3}),
    );
}

#[test]
fn flags_and_limits_reach_the_search() {
    let bolt = Sandbox::new();
    bolt.write("tasks/easy.trace", EASY);
    bolt.write("hard/notes.md", "");
    bolt.succeeds(&MAKE_HARD.replace("hard.json", "hard/task.json"));
    bolt.succeeds("bench tasks --operators G,!");
    assert_has(&records(&bolt.read("results.jsonl"))[0], json!({"formula": "!G !b"}));
    bolt.succeeds("bench hard --algorithm exact --timeout 0.05 -o hard.jsonl");
    assert_has(&records(&bolt.read("hard.jsonl"))[0], json!({"fits": false, "stop_reason": "timeout"}));
}

#[test]
fn an_interrupted_run_resumes_with_nothing_lost() {
    let bolt = with_suite();
    bolt.succeeds("bench tasks");
    let whole = bolt.read("results.jsonl");
    let two_lines = whole.trim_end().rfind('\n').unwrap();
    for cut in [two_lines, two_lines + 1, two_lines + 4, whole.len() - 9] {
        bolt.write("results.jsonl", &whole[..cut]);
        bolt.succeeds("bench tasks").says("1 task to run, 2 already");
        assert!(bolt.read("results.jsonl").starts_with(&whole[..two_lines]));
        assert_eq!(records(&bolt.read("results.jsonl")).len(), 3);
    }
}

#[test]
fn a_result_file_holds_one_run_of_one_suite() {
    let bolt = with_suite();
    bolt.succeeds("bench tasks --seed 1 --threads 1");
    let stored = bolt.read("results.jsonl");
    bolt.succeeds("bench tasks --threads=1 --effort normal --seed 1 --memory 2G").says("0 tasks to run");
    bolt.refuses("bench tasks --seed 2 --threads 1", "cannot mix settings");
    bolt.write("tasks/plain/easy.trace", EASY.replace("a,b", "c,d"));
    bolt.refuses("bench tasks --seed 1 --threads 1", "two different tasks");
    assert_eq!(bolt.read("results.jsonl"), stored);

    bolt.write("notes", "keep me");
    bolt.refuses("bench tasks -o notes", "line 1: not a result");
    assert_eq!(bolt.read("notes"), "keep me");
    let held = File::create(bolt.path("busy.jsonl")).unwrap();
    held.lock().unwrap();
    bolt.refuses("bench tasks -o busy.jsonl", "another run");
}

#[test]
fn shards_merge_into_the_whole() {
    let bolt = with_suite();
    bolt.succeeds("bench tasks --shard 1/2").says("2 tasks to run");
    bolt.succeeds("bench tasks --shard 2/2").says("1 task to run");
    let parts = "results-1-of-2.jsonl results-2-of-2.jsonl results-1-of-2.jsonl";
    assert_eq!(records(&bolt.succeeds(&format!("bench merge {parts}")).stdout).len(), 3);
    bolt.succeeds(&format!("bench merge {parts} -o results.jsonl"));
    bolt.succeeds("bench tasks").says("0 tasks to run, 3 already");
    bolt.write("old.jsonl", VERSION_1);
    bolt.refuses("bench merge results.jsonl old.jsonl", "cannot mix settings");
    bolt.refuses("bench merge results.jsonl -o old.jsonl", "cannot mix settings");
    bolt.refuses("bench compare results.jsonl old.jsonl", "no task in common");
    bolt.refuses("bench tasks --shard 0/2", "from 1 to N");
}

#[test]
fn a_malformed_task_does_not_stop_the_others() {
    let bolt = with_suite();
    bolt.write("tasks/broken.json", "{\"positive_traces\": [");
    bolt.run("bench tasks").exits(2).says("skipped broken.json");
    assert_eq!(records(&bolt.read("results.jsonl")).len(), 3);
    bolt.write("empty/notes.md", "");
    bolt.refuses("bench empty", "no task here");
    bolt.refuses("bench absent", "cannot list");
}

#[test]
fn version_1_results_open() {
    let bolt = Sandbox::new();
    bolt.write("old.jsonl", VERSION_1);
    assert_eq!(
        rows(&bolt.succeeds("bench report old.jsonl").stdout),
        [
            "old.jsonl: bolt 0.1.0 --timeout=60 --memory=2048M --fresh=100 --algorithm=paper",
            "family tasks solved proved time (s) size size ratio fresh accuracy",
            "hamming 1 0 0 - - - -",
            "subset 2 2 1 1.000 5.0 0.50 95.00%",
            "all 3 2 1 1.000 5.0 0.50 95.00%",
        ]
    );
    bolt.write("future.jsonl", "{\"version\":2}\n");
    bolt.refuses("bench report future.jsonl", "format version 2");
    bolt.write("empty.jsonl", "");
    bolt.succeeds("bench report empty.jsonl --plot empty.svg");
}

#[test]
fn two_runs_are_compared_and_names_stay_text() {
    let bolt = Sandbox::new();
    bolt.write("a.jsonl", VERSION_1);
    bolt.write("b&c.jsonl", VERSION_1.replace("\"size\":8", "\"size\":2").replace(":1.5,", ":0.375,"));
    let table = rows(&bolt.succeeds("bench compare a.jsonl b&c.jsonl --plot times.svg").stdout);
    assert_eq!(table.last().unwrap(), "all 3 2 2 2.00 0.50 0 1 95.00% 95.00%");
    let plot = bolt.read("times.svg");
    assert!(plot.contains("b&amp;c.jsonl") && plot.contains("smaller formula in B (1)"));
}
